"""`correct_mix` and `keep_batches`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from paintmix.core import limits
from paintmix.core.color import Color, checked_part, rounded
from paintmix.core.colorimetry import Array, delta_e
from paintmix.core.errors import PaintmixError, quote_value
from paintmix.core.models import get_model
from paintmix.core.palette import BUILTIN, Paint, Palette, PaletteLike
from paintmix.files.notation import parse_recipe, term_in_words
from paintmix.gslc import Vector
from paintmix.ingredients import KnownNames, one_color, one_rgb
from paintmix.learning import spread
from paintmix.learning.batches import Experience, Tried, as_measurements
from paintmix.learning.expected import Expected
from paintmix.learning.profiles import assemble, learn_pigments, mixes_of
from paintmix.painter.profile import Profile

from .additions import Additions
from .recipes import REACH
from .stock import stock_of, whole_number

#: A batch this close to the target, in CIEDE2000, matches it.
MATCH = 1.0
#: One more paint must bring a batch this much closer to be worth adding.
_WORTH_A_PAINT = 0.25
#: The shares of a batch that are easy to take, and how large it may grow before only a share of it is kept.
_KEEPS, _MOST_GROWTH = (1.0, 0.75, 0.5, 1 / 3, 0.25, 0.2, 0.1, 0.05, 0.02), 2.0
_GROWTH_WHEN_DIVIDED = 1.5

#: A batch as a caller gives it: a dict of paint to amount, or recipe text; and its colour.
Batch = tuple[Mapping[str, float] | str, str | Paint | Sequence[float]]


@dataclass(frozen=True)
class Correction:
    """Go on with the share `keep` of the batch, and `add` these amounts, in the batch's units.

    `parts` is all that is then in it, and `color` how it should look, `delta_e` from the target. `matches` says that
    the batch needs nothing, and `out_of_reach` that no addition brings it near.
    """

    keep: float
    add: dict[str, float]
    parts: dict[str, float]
    color: Color
    delta_e: float
    expected: Expected
    matches: bool = False
    out_of_reach: bool = False

    def __str__(self) -> str:
        return self.instruction()

    def instruction(self, unit: str = "") -> str:
        """What to do, as a sentence. With no unit, the amounts are in the recipe's own parts."""
        if self.matches:
            return "It already matches. Add nothing."
        if not self.add:
            return "None of these paints would bring it closer."
        amounts = " and ".join(term_in_words(name, amount, unit) for name, amount in self.add.items())
        return f"Add {amounts}." if self.keep == 1 else f"Go on with {self.keep:.0%} of the batch, and add {amounts}."


def correct_mix(
    target: str | Paint | Sequence[float],
    tried: Iterable[Batch],
    palette: PaletteLike | None = None,
    *,
    profile: Profile | None = None,
    max_paints: int = 2,
    count: int = 3,
) -> list[Correction]:
    """Find what to add to a batch of paint to bring it to a colour.

    Args:
        target: The colour that is wanted.
        tried: Each batch so far, as a dict of paint to amount and the colour that it came out. The last is in hand.
        palette: The paints that may be added, besides those in the batches. By default they are the profile's, or the
            built-in ones if the batches use those.
        profile: What is already known of the paints.
        max_paints: Paints to add at once, 1 to 4.
        count: Corrections to return, at most.

    Returns:
        The corrections, best first: close, sure and with little waste.
    """
    get_model(None, profile)
    max_paints = whole_number(max_paints, "max_paints", limits.RECIPE_PAINTS)
    count = whole_number(count, "count", limits.RECIPE_COUNT)
    known, stock = stock_of(palette, profile)
    wanted, batches = one_rgb(target, known), _resolved(tried, known)
    used = {paint.label: paint for mixture, _ in batches for paint, _ in mixture}
    if palette is None and profile is None and not any(paint in BUILTIN for paint in used.values()):
        stock = Palette()  # a painter who names their own tubes does not own the paper's
    paints = list(({paint.label: paint for paint in stock if paint.rgb} | used).values())
    limits.check(len(paints), limits.PROFILE_PAINTS, "paints to correct with", "Give a palette of those that you own.")

    experience = Experience(paints, batches, profile)
    describe = _Describer(experience, paints, wanted, profile)
    as_it_is = describe(np.zeros(len(paints)))
    if as_it_is.delta_e <= MATCH:
        return [replace(as_it_is, matches=True)]
    additions = Additions(experience, wanted).best(max_paints)
    helpful: list[Correction] = []
    for each in map(describe, additions[: 3 * count + 6]):
        plainer = [other for other in (as_it_is, *helpful) if set(other.add) <= set(each.add)]
        if each.delta_e < min(other.delta_e for other in plainer) - _WORTH_A_PAINT:
            helpful.append(each)
    corrections = helpful[:count] or [as_it_is]
    out_of_reach = min(each.delta_e for each in helpful or corrections) > REACH
    return [replace(each, out_of_reach=out_of_reach) for each in corrections]


def keep_batches(
    tried: Iterable[Batch], palette: PaletteLike | None = None, *, profile: Profile | None = None
) -> Profile:
    """A profile that has learnt from these batches, as well as from all that `profile` holds.

    The pigment model is refitted, and becomes the default. This needs none of the calibration libraries.
    """
    get_model(None, profile)
    batches = as_measurements(_resolved(tried, stock_of(palette, profile)[0]))
    measurements = batches if profile is None else profile.measurements + batches
    if profile is not None:  # its own colours and ties stand
        listed = [paint for paint in batches.palette if paint.label not in profile.paints]
        measurements = replace(measurements, palette=profile.measurements.palette.plus(listed))
    limits.check(len(measurements), limits.MEASUREMENTS, "measurements", "Start a new profile.")
    data = mixes_of(measurements)
    learnt = learn_pigments(data)
    matrices = () if profile is None else tuple(fit for fit in profile.fits if fit.model.name != "pigment")
    made = assemble(measurements, data, (*matrices, learnt.fit), "pigment", learnt.held_out, learnt)
    return replace(made, study=profile.study if profile else ())


class _Describer:
    """Turns an addition into amounts that a person can measure, and says what they should give."""

    def __init__(
        self, experience: Experience, paints: Sequence[Paint], target: Vector, profile: Profile | None
    ) -> None:
        self.experience, self.paints, self.target, self.profile = experience, paints, target, profile

    def __call__(self, addition: Array) -> Correction:
        batch, growth = self.experience.amounts[-1], 1 + addition.sum()
        fitting = (keep for keep in _KEEPS if keep * growth <= _GROWTH_WHEN_DIVIDED)
        keep = 1.0 if growth <= _MOST_GROWTH else next(fitting, _KEEPS[-1])
        added = np.array([float(f"{amount:.2g}") for amount in addition * keep * batch.sum()])
        amounts = (keep * batch + added)[None]
        color = rounded((self.experience.levels(amounts)[0] if added.any() else self.experience.colors[-1]).tolist())
        typical, p90 = spread.typical_and_p90(self.experience.covariance(amounts))
        parts = self._by_name(amounts[0])
        is_calibrated = self.profile is not None and all(name in self.profile.paints for name in parts)
        is_new = (added > 0) & ~self.experience.amounts.any(axis=0)
        caveat = "This brings in a paint that no batch has shown yet, so add a part of it first."
        expected = Expected(
            round(float(typical[0]), 3),
            round(float(p90[0]), 3),
            is_calibrated,
            caveat if is_new.any() and not is_calibrated else "",
        )
        return Correction(keep, self._by_name(added), parts, color, float(delta_e(color, self.target)), expected)

    def _by_name(self, amounts: Array) -> dict[str, float]:
        return {self.paints[i].label: float(f"{amounts[i]:.10g}") for i in np.argsort(-amounts).tolist() if amounts[i]}


def _resolved(tried: Iterable[Batch], known: Palette | None) -> list[Tried]:
    entries = list(tried) if isinstance(tried, Iterable) else []
    if not entries:
        raise PaintmixError("tried must list at least one batch, as ({paint: amount}, the colour that came out).")
    limits.check(len(entries), limits.BATCHES, "batches", "Keep the earlier ones in a profile.")
    batches: list[Tried] = []
    for entry in entries:
        if not isinstance(entry, tuple | list) or len(entry) != 2 or not isinstance(entry[0], Mapping | str):
            raise PaintmixError(
                f"{quote_value(entry)} is not a batch. Give ({{paint: amount}}, the colour that came out)."
            )
        recipe, color = entry
        terms = parse_recipe(recipe, KnownNames(known)) if isinstance(recipe, str) else recipe.items()
        mixture = [(one_color(name, known), checked_part(amount)) for name, amount in terms]
        if not any(amount for _, amount in mixture):
            raise PaintmixError(f"The batch {quote_value(recipe)} holds no paint. Make at least one amount positive.")
        if not all(amount == 0 or 1e-9 <= amount <= 1e9 for _, amount in mixture):
            raise PaintmixError(
                f"An amount in {quote_value(recipe)} is too large or too small. Keep them from 1e-9 to 1e9."
            )
        batches.append(([term for term in mixture if term[1]], one_rgb(color, known)))
    return batches
