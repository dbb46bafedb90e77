"""How to reach given proportions by hand: piles of small whole numbers, with a premix for a trace of paint."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from paintmix.color.colorimetry import Array
from paintmix.paints.pile import Pile
from paintmix.paints.totals import Batch, least_measurable

from .cost import PREMIX, pile_work, waste_of

#: Nobody measures one part in more than this many.
WIDEST_RATIO = 24
#: The parts that one pile may have in all.
_TOTALS = (*range(2, 25), *range(26, 49, 2))
#: How many of those may be of a premix.
_THINNED = (1, 2, 3)
#: A batch of no more than this many of the least that can be measured is counted out in those.
MOST_GRAINS = 100
#: How many methods go on to another premix.
_PURSUED = 8


class _Stage(NamedTuple):
    """A pile while it is searched for: whole counts of each paint, and of the pile that is made before it."""

    counts: tuple[int, ...]
    thinned: int = 0


@cache
def ratios(size: int, finest: int) -> Array:
    """List the ratios of so many things, `(n, size)`. None is finer than 1 to `finest`, or needs many parts."""
    counts = [1, 2, 3, 4, 5, 6, 8, 10, *range(12, finest + 1, 4)]
    return np.array([
        parts
        for parts in itertools.product(counts, repeat=size)
        if math.gcd(*parts) == 1 and sum(parts) <= (finest + 1 if min(parts) == 1 else 9)
    ])  # fmt: skip


def is_direct(parts: Sequence[float]) -> bool:
    """Whether these parts can be measured out as they stand."""
    return sum(parts) <= min(WIDEST_RATIO * min(parts), MOST_GRAINS)


def grains_in(batch: Batch | None) -> int | None:
    """How many drops, eighths of a spoon or the like a batch is, if that is so few that rounding to them shows."""
    if batch is None:
        return None
    grains = batch.total / least_measurable(batch.unit)
    return max(1, round(grains)) if batch.is_counted or grains <= MOST_GRAINS else None


class _Partial(NamedTuple):
    """A method's later stages, and the mix that must come before them: its `wanted` shares, and its `weight` in all."""

    stages: tuple[_Stage, ...]
    wanted: Array
    weight: float
    measured: Array
    work: float


def find_method(
    cost_of: Callable[[Array], Array], names: Sequence[str], shares: Array, grains: int | None = None
) -> tuple[Pile, ...]:
    """Find the piles that make about these `shares` of the paints, at the least cost.

    `cost_of` takes mixes `(n, paints)` to their cost before any work, and gives infinity for one that will not do.

    It is built backwards. Each stage measures the paints that there is enough of, and takes the rest from a mix of them
    with the bulk paint, which is then planned in the same way. With `grains`, the last stage has exactly that many.
    """
    if len(shares) == 1:
        return (Pile({names[0]: grains or 1}, 0),)
    bulk = int(shares.argmax())
    pending = [_Partial((), shares / shares.sum(), 1.0, 0 * shares, 0.0)]
    done = []
    while pending:  # each stage adds to the work, so in the end none is worth pursuing
        ranked = []
        for later in pending:
            counts, thinned, traces = _stages(later.wanted, bulk, None if later.stages else grains)
            totals = counts.sum(axis=1) + thinned
            wanted = traces / np.maximum(thinned, 1)[:, None]
            wanted[:, bulk] = 1 - wanted.sum(axis=1)
            weight = later.weight * thinned / totals
            measured = later.measured + later.weight * counts / totals[:, None]
            mixes = measured + weight[:, None] * wanted
            additions = np.count_nonzero(counts, axis=1) + (thinned > 0) - 1
            work = later.work + pile_work(additions, totals) + PREMIX * (thinned > 0)
            cost = cost_of(mixes) + work + least_work(wanted) * (thinned > 0)
            for i in {*np.argsort(cost)[:_PURSUED].tolist(), int(np.where(thinned, np.inf, cost).argmin())}:
                stages = (_Stage(tuple(counts[i].tolist()), int(thinned[i])), *later.stages)
                ranked.append((cost[i], _Partial(stages, wanted[i], weight[i], measured[i], work[i])))
        ranked.sort(key=lambda each: each[0])
        finished = [(cost, each.stages) for cost, each in ranked if not each.weight]
        done += [(cost + waste_of(_as_piles(stages, names), grains), stages) for cost, stages in finished]
        best = min((cost for cost, _ in done), default=math.inf)
        pending = [each for cost, each in ranked if each.weight and cost < best][:_PURSUED]
    return _as_piles(min(done)[1], names)


def _as_piles(stages: Sequence[_Stage], names: Sequence[str]) -> tuple[Pile, ...]:
    piles = []
    for index, (counts, thinned) in enumerate(stages):
        sources: list[str | int] = [*names, index - 1]
        parts = {source: count for source, count in zip(sources, (*counts, thinned), strict=True) if count}
        piles.append(Pile(parts, 0 if index == len(stages) - 1 else None))
    return tuple(piles)


def least_work(shares: Array) -> Array:
    """Estimate the work of mixes with these shares `(n, paints)`, before their piles are known."""
    dilution = 1 / np.where(shares > 0, shares, 1).min(axis=1)
    premixes = np.ceil(np.log(dilution) / np.log(WIDEST_RATIO)).clip(1) - 1
    parts = (premixes + 1) * dilution ** (1 / (premixes + 1))
    return np.asarray(pile_work(np.count_nonzero(shares, axis=1) - 1 + premixes, parts) + PREMIX * premixes)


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
        can_be &= totals <= WIDEST_RATIO * np.where(every > 0, every, np.inf).min(axis=1)
    rows = np.flatnonzero(can_be)
    if not len(rows):  # too few grains for so many paints, so all of them come from a larger mix
        return np.zeros((1, len(wanted)), int), totals[:1].astype(int), amounts[:1]
    rows = rows[np.unique(every[rows], axis=0, return_index=True)[1]]
    return counts[rows].astype(int), thinned[rows].astype(int), traces[rows]
