"""How to mix given proportions by hand: in small whole numbers, and by way of a thinned mix for a trace of paint."""

from __future__ import annotations

import itertools
import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from paintmix.color.colorimetry import Array, lab_delta_e, to_lab
from paintmix.color.perception import SAME
from paintmix.inference.prediction import tint_of
from paintmix.models.base import Model
from paintmix.paints.palette import Paint
from paintmix.paints.totals import Batch, amount_in_words, least_measurable
from paintmix.pigments.identify import is_thinner

#: Nobody measures one part in more than this many.
_WIDEST_RATIO = 24
#: The parts that one stage may have in all, and how many of those may be of a thinned mix.
_TOTALS = (*range(2, 25), *range(26, 49, 2))
_THINNED = (1, 2, 3)
#: A batch of no more than this many of the least that can be measured is counted out in those.
_MOST_GRAINS = 100
#: What is charged against a method, in CIEDE2000: for each part of the bulk paint (three times that for any other), and
#: for each thinned mix. Whoever counts drops would rather not waste any on thinning.
_PER_PART = 0.01
_PER_THINNING = 0.7
_PER_THINNING_IN_DROPS = 1.4
#: A method whose colour does not look the same is charged this much more.
_FOR_A_MISS = 2.0
_PURSUED = 8


class Stage(NamedTuple):
    """One mix: whole amounts of each paint, and of the mix that was made before it."""

    counts: tuple[int, ...]
    thinned: int = 0

    @property
    def total(self) -> int:
        """All that is in it."""
        return sum(self.counts) + self.thinned


#: The stages in the order in which they are mixed.
Method = tuple[Stage, ...]


def parts_of(method: Method) -> list[int]:
    """What a method leaves in the last mix, exactly and in lowest terms."""
    shares = [Fraction(0)] * len(method[0].counts)
    for stage in method:
        shares = [(own + stage.thinned * share) / stage.total for own, share in zip(stage.counts, shares, strict=True)]
    whole = math.lcm(*(share.denominator for share in shares))
    return [int(share * whole) for share in shares]


def is_direct(parts: Sequence[float]) -> bool:
    """Whether these parts can be measured out as they stand."""
    return sum(parts) <= min(_WIDEST_RATIO * min(parts), _MOST_GRAINS)


def grains_in(batch: Batch | None) -> int | None:
    """How many drops, eighths of a spoon or the like a batch is, if that is so few that rounding to them shows."""
    if batch is None:
        return None
    grains = batch.total / least_measurable(batch.unit)
    return max(1, round(grains)) if batch.is_counted or grains <= _MOST_GRAINS else None


class _Partial(NamedTuple):
    """A method's later stages, and the mix that must come before them: its `wanted` shares, and its `weight` in all."""

    stages: Method
    wanted: Array
    weight: float
    measured: Array
    effort: float


def find_method(model: Model, latents: Array, shares: Array, goal: Array, grains: int | None = None) -> Method:
    """The method near these shares that best trades its miss from `goal`, in Lab, against its effort.

    It is built backwards. Each stage measures the paints that there is enough of, and takes the rest from a mix of them
    with the bulk paint, which is then planned in the same way. With `grains`, the last stage has exactly that many.
    """
    if len(shares) == 1:
        return (Stage((grains or 1,)),)
    bulk = int(shares.argmax())
    per_thinning = _PER_THINNING_IN_DROPS if grains else _PER_THINNING
    pending = [_Partial((), shares / shares.sum(), 1.0, 0 * shares, 0.0)]
    done = []
    while pending:  # each stage adds to the effort, so in the end none is worth pursuing
        ranked = []
        per_part = _PER_PART * (3 if grains and pending[0].stages else 1)
        for later in pending:
            counts, thinned, traces = _stages(later.wanted, bulk, None if later.stages else grains)
            totals = counts.sum(axis=1) + thinned
            wanted = traces / np.maximum(thinned, 1)[:, None]
            wanted[:, bulk] = 1 - wanted.sum(axis=1)
            weight = later.weight * thinned / totals
            measured = later.measured + later.weight * counts / totals[:, None]
            mixes = measured + weight[:, None] * wanted
            levels = model.decode_array(latents @ mixes.T, (mixes**2).sum(axis=1)).clip(0, 255).T
            miss = lab_delta_e(goal, to_lab(np.rint(levels)))
            effort = later.effort + per_part * (3 * totals - 2 * counts[:, bulk]) + per_thinning * (thinned > 0)
            cost = miss + _FOR_A_MISS * (miss > SAME) + effort + _effort_left(wanted, per_thinning) * (thinned > 0)
            for i in {*np.argsort(cost)[:_PURSUED].tolist(), int(np.where(thinned, np.inf, cost).argmin())}:
                stages = (Stage(tuple(counts[i].tolist()), int(thinned[i])), *later.stages)
                ranked.append((cost[i], _Partial(stages, wanted[i], weight[i], measured[i], effort[i])))
        ranked.sort(key=lambda each: each[0])
        done += [(cost, each.stages) for cost, each in ranked if not each.weight]
        best = min((cost for cost, _ in done), default=math.inf)
        pending = [each for cost, each in ranked if each.weight and cost < best][:_PURSUED]
    return min(done)[1]


def _effort_left(wanted: Array, per_thinning: float) -> Array:
    """About what it will take to make each of these mixes."""
    dilution = 1 / np.where(wanted > 0, wanted, 1).min(axis=1)
    thinnings = np.ceil(np.log(dilution) / np.log(_WIDEST_RATIO)).clip(1) - 1
    return np.asarray(per_thinning * thinnings + _PER_PART * (thinnings + 1) * dilution ** (1 / (thinnings + 1)))


def _stages(wanted: Array, bulk: int, grains: int | None) -> tuple[Array, Array, Array]:
    """Ways to make a mix of about these shares: whole counts, the count of a thinned mix, and the paint within that."""
    if grains:  # with only one total, each amount is tried rounded either way, and a small one both thinned and not
        leanings = itertools.product((-0.4, 0.4), repeat=len(wanted))
        options = [
            (grains, *each, *lean) for lean in leanings for each in itertools.product(range(1, 7), (0, 0.5, 1.7))
        ]
    else:
        options = [(total, thinned, 0.7, *[0] * len(wanted)) for total in _TOTALS for thinned in _THINNED]
    table = np.array(options)
    totals = table[:, 0]
    thinned = table[:, 1]
    least = table[:, 2:3]
    leaning = table[:, 3:]
    amounts = totals[:, None] * wanted * (np.arange(len(wanted)) != bulk)
    traces = np.where(amounts < least, amounts, 0)
    counts = np.where(amounts > traces, np.rint(amounts + leaning).clip(1), 0)
    thinned = np.where(traces.any(axis=1), thinned, 0)
    counts[:, bulk] = totals - thinned - counts.sum(axis=1)
    every = np.column_stack([counts, thinned])
    can_be = (counts[:, bulk] >= (thinned == 0)) & (traces.sum(axis=1) <= 0.8 * thinned)
    if not grains:
        can_be &= totals <= _WIDEST_RATIO * np.where(every > 0, every, np.inf).min(axis=1)
    rows = np.flatnonzero(can_be)
    if not len(rows):  # too few grains for so many paints, so all of them come from a larger mix
        return np.zeros((1, len(wanted)), int), totals[:1].astype(int), amounts[:1]
    rows = rows[np.unique(every[rows], axis=0, return_index=True)[1]]
    return counts[rows].astype(int), thinned[rows].astype(int), traces[rows]


def in_words(method: Method, paints: Sequence[Paint], batch: Batch | None) -> tuple[str, ...]:
    """A method as sentences. The pale or weak paint comes first, since a strong one is soon overdone."""
    order = sorted(range(len(paints)), key=lambda i: _strength(paints[i]))
    *thinnings, last = method
    if len(paints) == 1 and is_thinner(paints[0]):
        return ("Leave the ground bare.",)
    if len(paints) == 1:
        amount = f"{amount_in_words(_scaled(last.total, last.total, batch), batch.unit)} " if batch else ""
        return (f"Use {amount}{paints[0].label} as it is.",)
    unit = batch.unit if batch else ""
    bulk = int(np.argmax(parts_of(method)))
    steps: list[str] = []
    needed = _scaled(last.thinned, last.total, batch)
    for stage in reversed(thinnings):  # each makes enough for the next
        part = math.ceil(needed / stage.total / _least_part(batch) - 1e-9) * _least_part(batch)
        amounts = {i: amount_in_words(stage.counts[i] * part, unit) for i in order if stage.counts[i]}
        terms = {i: f"{amount} {paints[i].label}" for i, amount in amounts.items()}
        needed = stage.thinned * part
        thinner = terms.pop(bulk, "")
        strong = [f"{amount_in_words(needed, unit)} of that"] * bool(needed) + [*terms.values()]
        is_thinned = thinner and (any(last.counts) or stage is not thinnings[-1])
        every = _listed([*filter(None, [thinner]), *strong])
        steps.insert(0, f"Thin {_listed(strong)} with {thinner}." if is_thinned else f"Mix {every}.")
    named = [(last.counts[i], paints[i].label) for i in order] + [(last.thinned, "of the thinned mix")]
    named = [(count, name) for count, name in named if count]
    first, *rest = (f"{amount_in_words(_scaled(count, last.total, batch), unit)} {name}" for count, name in named)
    if not rest:
        return (*steps, f"Take {first.replace('the thinned mix', 'that')}.")
    slowly = "" if batch and batch.is_counted and named[-1][0] == 1 else ", little by little"
    start = f"{'In a clean place, start' if thinnings else 'Start'} with {first}."
    return (*steps, start, *(f"Mix in {term}." for term in rest[:-1]), f"Add {rest[-1]}{slowly}.")


def measured_out(parts: Mapping[str, int], batch: Batch) -> dict[str, float]:
    """How much of each paint a batch holds when it is mixed by the steps, which round what they name."""
    if grains_in(batch) or not is_direct(list(parts.values())):
        return batch.amounts(parts)
    return {name: _scaled(part, sum(parts.values()), batch) for name, part in parts.items()}


def _least_part(batch: Batch | None) -> float:
    """The smallest part of a thinned mix. Whoever makes a bucketful has no scale that weighs drops."""
    if batch is None:
        return 1
    least = least_measurable(batch.unit)
    return least if grains_in(batch) else max(least, float(f"{batch.total / _MOST_GRAINS:.1g}"))


def _scaled(count: int, total: int, batch: Batch | None) -> float:
    if batch is None:
        return count
    grain = least_measurable(batch.unit)
    if grains_in(batch):
        return count * grain
    grain = max(grain, 10.0 ** math.floor(math.log10(batch.total / _MOST_GRAINS)))
    return round(count / total * batch.total / grain) * grain


def _strength(paint: Paint) -> float:
    """How far a paint darkens white. A yellow goes in early however vivid it is, since it cannot swamp a mix."""
    return -np.inf if is_thinner(paint) else -float(to_lab(np.array(tint_of(paint, None) or (255, 255, 255)))[0])


def _listed(terms: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(terms[:-1]), terms[-1])))
