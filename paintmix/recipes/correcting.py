"""`correct_mix`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from math import hypot

import numpy as np

from paintmix import limits
from paintmix.box.box import Box
from paintmix.color.colorimetry import Array, delta_e
from paintmix.color.notation import Color, rounded
from paintmix.color.origin import derived_from
from paintmix.color.perception import MATCH, REACH, SAME, is_white
from paintmix.gslc import Vector
from paintmix.inference.batches import BatchPosterior, Tried
from paintmix.inference.expected import Expected
from paintmix.inference.posterior import typical_and_p90
from paintmix.inference.prediction import predict
from paintmix.io.recipe_text import unit_in
from paintmix.notes import Note
from paintmix.paints.palette import BUILTIN, Paint, Palette, PaletteLike
from paintmix.pigments.identify import is_thinner, is_water
from paintmix.profile.profile import Profile
from paintmix.support.arguments import checked_text, is_collection

from .additions import Additions
from .cost import ADDITION
from .doses import Dose, Doser, Dosing
from .feedback import color_meant, says_right, share_unsaid
from .keeping import Batch as Batch
from .keeping import keep_batches as keep_batches
from .keeping import question_about, resolved_batches, words_in

_UNITS = '"drops" or "ml"'


@dataclass(frozen=True)
class Correction:
    """What to add to a batch to bring it to a colour. `correct_mix` gives these.

    Attributes:
        keep: The share of the batch to go on with, from 0 to 1.
        add: How much of each paint ends in the batch by the steps, in the batch's units.
        parts: All that is then in the batch, ready to be given as the next one tried.
        color: How it should then look.
        delta_e: That colour's CIEDE2000 from the target.
        expected: How far real paint may be from that colour.
        matches: Whether the batch needs nothing.
        out_of_reach: Whether no addition brings it near.
        steps: What to do, in sentences and in amounts that can be measured.
        question: A doubt about the colour that was given, to put to the painter first. It is usually empty.

    Example:
        >>> batch = {"Titanium White": 8, "Ultramarine Blue": 1}
        >>> correct_mix("#7f9be2", [(batch, "#7f9be2")])[0].matches
        True
    """

    keep: float
    add: dict[str, float]
    parts: dict[str, float]
    color: Color
    delta_e: float
    expected: Expected
    matches: bool = False
    out_of_reach: bool = False
    steps: tuple[str, ...] = ()
    question: str = ""
    _dosing: Dosing | None = field(default=None, repr=False, compare=False)

    def __str__(self) -> str:
        return self.instruction()

    def instruction(self, unit: str = "") -> str:
        """Say what to do, as one text.

        Args:
            unit: A word for the amounts, such as "ml". It only renames them: give `correct_mix` the unit to round to.
        """
        checked_text(unit, "unit", _UNITS)
        if self.matches:
            return str(Note("matches"))
        if self.steps and not (unit and self._dosing):
            return " ".join(self.steps)
        if not self.add:
            return str(Note("nothing helps"))
        dosing = self._dosing or Dosing(self.keep, tuple(Dose(name, amount) for name, amount in self.add.items()))
        return " ".join(dosing.steps(unit))


def correct_mix(
    target: str | Paint | Sequence[float] | Array,
    tried: Iterable[Batch],
    palette: PaletteLike | None = None,
    *,
    profile: Profile | None = None,
    max_paints: int = 2,
    count: int = 3,
    unit: str = "",
) -> list[Correction]:
    """Find what to add to a batch of paint to bring it to a colour.

    Args:
        target: The colour that is wanted.
        tried: Each batch so far, as a dict of paint to amount and the colour that it came out. The last is in hand.
            A colour may be words, such as "too dark", "a little too green and too dull" or "right".
        palette: The paints that may be added, besides those in the batches. By default they are the profile's, or the
            built-in ones if the batches use those.
        profile: What is already known of the paints.
        max_paints: Paints to add at once, 1 to 4. One that another is thinned with counts.
        count: Corrections to return, at most.
        unit: What the last batch's amounts are in, such as "drops" or "ml". By default they are parts. Recipe text
            that names its own unit is always in that.

    Returns:
        The corrections, best first: close, sure and with little waste.

    Example:
        >>> batch = {"Titanium White": 8, "Ultramarine Blue": 1}
        >>> list(correct_mix("#a8bdee", [(batch, "#7f9be2")])[0].add)
        ['Titanium White']
    """
    box = Box.of(palette, profile)
    max_paints = limits.whole_number(max_paints, "max_paints", limits.RECIPE_PAINTS)
    count = limits.whole_number(count, "count", limits.RECIPE_COUNT)
    checked_text(unit, "unit", _UNITS)
    known = box.known
    stock = box.palette
    wanted = box.rgb(target)
    entries = list(tried) if is_collection(tried) else []
    batches, words = _read(entries, wanted, known)
    used = {paint.label: paint for mixture, _ in batches for paint, _ in mixture}
    if palette is None and profile is None and not any(paint in BUILTIN for paint in used.values()):
        stock = Palette()  # a painter who names their own tubes does not own the paper's
    box = box.holding(({paint.label: paint for paint in stock} | used).values())
    box = box.ordinary(used.values()).covering(used.values())
    paints = box.paints
    limits.check(
        len(paints), limits.CORRECTION_PAINTS, "paints to correct with", "Give a palette of those that you own."
    )
    recipe = entries[-1][0]
    unit = (unit_in(recipe) if isinstance(recipe, str) else "") or unit.strip()

    # An earlier fault in words has no size to learn from. It has set the size of the last one.
    is_fault = [bool(said) and not says_right(said) for said in words]
    sized = [batch for batch, fault in zip(batches[:-1], is_fault, strict=False) if not fault]
    adviser = _Adviser(BatchPosterior(paints, [*sized, batches[-1]], profile), box, wanted, set(used))
    corrections = adviser.corrections(max_paints, count, unit, faults=words[-1] * is_fault[-1])
    if is_fault[-1]:
        corrections = [
            replace(each, expected=_widened(each.expected, adviser.as_it_is.delta_e)) for each in corrections
        ]
    read = [batch for batch, said in zip(batches, words, strict=True) if not said]
    question = question_about(batches[-1:] if words[-1] else read, profile)
    last_reading = target if words[-1] else entries[-1][1]
    return [replace(each, question=question, color=derived_from(last_reading, each.color)) for each in corrections]


def _read(entries: Sequence[Batch], target: Vector, known: Palette | None) -> tuple[list[Tried], list[str]]:
    """The batches with a colour for each, and the words that gave it, if any did."""
    limits.check(len(entries), limits.BATCHES, "batches", "Keep the earlier ones in a profile.")
    colored: list[Batch] = []
    words: list[str] = []
    for entry in entries:
        said = words_in(entry, known)
        if said:
            ((mixture, _),) = resolved_batches([(entry[0], target)], known)
            extremes = predict(mixture, "pigment", None).expected.extremes
            colored.append((entry[0], target if says_right(said) else color_meant(said, target, words, extremes)))
        else:
            colored.append(entry)
        words.append(said)
    return resolved_batches(colored, known), words


def _widened(expected: Expected, fault: float) -> Expected:
    """Words give the size of a fault only to about half of itself."""
    return replace(
        expected, typical=round(hypot(expected.typical, fault / 2), 3), p90=round(hypot(expected.p90, fault), 3)
    )


def _is_pale(paint: Paint) -> bool:
    return is_thinner(paint) or is_white(paint.known_rgb())


class _Adviser:
    """Turns the best additions into amounts that a person can measure, and says what they should give."""

    def __init__(
        self,
        batch_posterior: BatchPosterior,
        box: Box,
        target: Vector,
        used: set[str],
    ) -> None:
        self.batch_posterior = batch_posterior
        self.target = target
        self.profile = box.profile
        self.short_names = [box.short_names[name] for name in box.names]
        paints = box.paints
        self.used = used
        self.names = [paint.label for paint in paints]
        self.is_pale = np.array([_is_pale(paint) for paint in paints])
        self.is_wash = any(is_water(paint) for paint in paints if paint.label in used)
        self.as_it_is = self._described(1.0, np.zeros(len(paints)))

    def corrections(self, max_paints: int, count: int, unit: str, faults: str) -> list[Correction]:
        """List those that pay for their work, the cheapest first, or else the batch as it is.

        A batch matches if it looks the same and nothing pays. One that does not is worth any addition that helps.
        `faults` are the painter's words for it, if any. A wash's lightness cannot change without its chroma and
        hue, so what the words leave unsaid of one is taken to be about as unsure as their faults are large.
        """
        miss = self.as_it_is.delta_e
        may_match = not faults and miss <= SAME
        if may_match and miss <= MATCH:
            return [replace(self.as_it_is, matches=True)]
        vagueness = miss * share_unsaid(faults) if faults and self.is_wash else 0.0
        search = Additions(self.batch_posterior, self.target, self.is_pale, vagueness)
        additions = search.best(max_paints)[: 3 * count + 6]
        doser = Doser(search, self.short_names, self.is_pale, unit, max_paints, self.is_wash)
        to_beat = float(search.cost(0 * additions[:1], with_doubt=True)[0]) if may_match else np.inf
        helpful: list[Correction] = []
        for cost, dosing in sorted(filter(None, map(doser.best, additions)), key=lambda found: found[0]):
            each = self._described(*doser.outcome(dosing))
            is_padded = any(set(other.add) <= set(each.add) for other in helpful)
            if cost < to_beat and each.delta_e < miss - ADDITION and not is_padded:
                helpful.append(replace(each, steps=dosing.steps(unit) + self._if_laid(each), _dosing=dosing))
        if may_match and not helpful:
            return [replace(self.as_it_is, matches=True)]
        nearest = min(float(search.misses(additions).min()), *(each.delta_e for each in (self.as_it_is, *helpful)))
        if not helpful:
            is_too_small = nearest < self.as_it_is.delta_e - MATCH
            helpful = [replace(self.as_it_is, steps=(str(Note("batch too small")),) if is_too_small else ())]
        return [replace(each, out_of_reach=nearest > REACH) for each in helpful[:count]]

    def _if_laid(self, correction: Correction) -> tuple[str, ...]:
        """Say what to do instead with a wash that only wants more of its own paints, and is on the paper already."""
        own = {name for name, is_pale in zip(self.names, self.is_pale, strict=True) if not is_pale} & self.used
        return (str(Note("lay it again")),) if self.is_wash and set(correction.add) <= own else ()

    def _described(self, keep: float, added: Array) -> Correction:
        amounts = (keep * self.batch_posterior.amounts[-1] + added)[None]
        color = rounded(
            (self.batch_posterior.levels(amounts)[0] if added.any() else self.batch_posterior.colors[-1]).tolist()
        )
        typical, p90 = typical_and_p90(self.batch_posterior.covariance(amounts))
        parts = self._by_name(amounts[0])
        add = self._by_name(added)
        is_calibrated = self.profile is not None and all(map(self.profile.has_seen, parts))
        caveat = str(Note("unseen paint"))
        expected = Expected(
            round(float(typical[0]), 3),
            round(float(p90[0]), 3),
            is_calibrated,
            "" if is_calibrated or self.used.issuperset(add) else caveat,
        )
        return Correction(keep, add, parts, color, float(delta_e(color, self.target)), expected)

    def _by_name(self, amounts: Array) -> dict[str, float]:
        return {self.names[i]: float(f"{amounts[i]:.10g}") for i in np.argsort(-amounts).tolist() if amounts[i]}
