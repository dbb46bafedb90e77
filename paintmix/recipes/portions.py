"""How much of each tube and pile to measure out, so that every pile covers those that are made from it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from paintmix.paints.pile import Pile
from paintmix.paints.totals import Batch, least_measurable, measurable

from .method import MOST_GRAINS

#: An amount of this many of the finest measures may be rounded to them without changing the colour.
_FINE_ENOUGH = 4
#: The share of all the paint that may be left over so that small piles can be measured.
_MOST_WASTE = 0.25
_TINY = 1e-9


class Portion(NamedTuple):
    """A pile as it is measured out.

    Attributes:
        amounts: How much of each of the pile's sources.
        unit: That of `amounts`. It is "" for parts, which a pile too small to measure keeps, even with a total.
        makes: How much the pile comes to, in the total's unit, or in parts where there is no total.
        left_over: How much of that is not needed.
    """

    amounts: dict[str | int, float]
    unit: str
    makes: float
    left_over: float = 0.0


def portions_of(piles: Sequence[Pile], batch: Batch | None, shares: Mapping[int, float]) -> list[Portion]:
    """Measure out piles. `batch` is all the paint that is wanted, and `shares` has each mix's share of it."""
    needed = [0.0 if pile.mix is None or batch is None else batch.total * shares[pile.mix] for pile in piles]
    portions: list[Portion] = []
    for index, pile in reversed(list(enumerate(piles))):
        if batch is None:
            times = max(1, math.ceil(needed[index] / pile.total)) if pile.mix is None else 1
            portion = Portion(_times(pile, times), "", times * pile.total)
        else:
            portion = _measured(pile, needed[index], batch, _MOST_WASTE * batch.total / len(piles))
        for source in pile.earlier:
            needed[source] += portion.makes * portion.amounts[source] / sum(portion.amounts.values())
        portions.insert(0, portion)
    return portions


def _measured(pile: Pile, needed: float, batch: Batch, most_waste: float) -> Portion:
    least = least_measurable(batch.unit)
    grain = least if batch.is_counted else max(least, 10.0 ** math.floor(math.log10(batch.total / MOST_GRAINS)))
    part = needed / pile.total
    whole_part = max(1, math.ceil(part / grain - _TINY)) * grain
    waste = max(0.0, round(whole_part * pile.total - needed, 6))
    can_round = (
        pile.mix is not None and not batch.is_counted and part * min(pile.parts.values()) >= _FINE_ENOUGH * grain
    )
    if waste and can_round:
        exact = _times(pile, part)
        amounts = {source: round(measurable(amount, batch.unit) / grain) * grain for source, amount in exact.items()}
        return Portion(amounts, batch.unit, sum(amounts.values()))
    if batch.is_counted or waste <= most_waste:
        return Portion(_times(pile, whole_part), batch.unit, whole_part * pile.total, waste)
    return Portion(_times(pile, 1), "", needed)


def _times(pile: Pile, part: float) -> dict[str | int, float]:
    return {source: count * part for source, count in pile.parts.items()}
