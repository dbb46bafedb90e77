"""`Pile`: what a painter really mixes, from tubes and from piles that they mixed before."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

#: The share by which an amount that is measured by hand may be off.
_BY_HAND = 0.06


@dataclass(frozen=True)
class Pile:
    """One heap of paint on the palette. Piles come in a sequence, in the order of mixing.

    Attributes:
        parts: Whole parts of each tube, by its name, and of each earlier pile, by its index in the sequence.
        mix: The index of the recipe that it is, or None for a premix that is not painted.

    Example:
        >>> tint = Pile({"White": 9, 0: 1})
        >>> tint.total, tint.tubes, tint.earlier
        (10, {'White': 9}, {0: 1})
    """

    parts: dict[str | int, int]
    mix: int | None = None

    @property
    def total(self) -> int:
        """The sum of its parts."""
        return sum(self.parts.values())

    @property
    def tubes(self) -> dict[str, int]:
        """The parts that come straight from tubes."""
        return {source: part for source, part in self.parts.items() if isinstance(source, str)}

    @property
    def earlier(self) -> dict[int, int]:
        """The parts that come from earlier piles."""
        return {source: part for source, part in self.parts.items() if isinstance(source, int)}

    def moved(self, places: Mapping[int, int]) -> Pile:
        """Give the same pile in another sequence, where the earlier piles have these new indices."""
        parts = {places[source] if isinstance(source, int) else source: part for source, part in self.parts.items()}
        return Pile(parts, self.mix)


def tubes_in(piles: Sequence[Pile]) -> list[dict[str, int]]:
    """Work out the tubes that each pile holds in all, exactly and in lowest terms.

    >>> tubes_in([Pile({"Blue": 1, "White": 4}), Pile({"White": 9, 0: 1})])[-1]
    {'White': 49, 'Blue': 1}
    """
    shares: list[dict[str, Fraction]] = []
    for pile in piles:
        own: dict[str, Fraction] = {}
        for source, part in pile.parts.items():
            held = {source: Fraction(1)} if isinstance(source, str) else shares[source]
            for tube, share in held.items():
                own[tube] = own.get(tube, 0) + share * Fraction(part, pile.total)
        shares.append(own)
    return [_in_whole_parts(own) for own in shares]


def needed_for(piles: Sequence[Pile], mixes: Iterable[int]) -> list[Pile]:
    """Take the piles of these mixes and all that they are made from, in the same order."""
    wanted = set(mixes)
    needed = {index for index, pile in enumerate(piles) if pile.mix in wanted}
    for index in reversed(range(len(piles))):
        needed.update(piles[index].earlier if index in needed else ())
    places = {index: place for place, index in enumerate(sorted(needed))}
    return [piles[index].moved(places) for index in places]


def _in_whole_parts(shares: dict[str, Fraction]) -> dict[str, int]:
    whole = math.lcm(*(share.denominator for share in shares.values()))
    return {tube: int(share * whole) for tube, share in shares.items()}


def measurable_parts(amounts: Sequence[float]) -> list[int]:
    """Round amounts to the smallest whole parts that keep each within what a knife can measure.

    >>> measurable_parts([4.257, 1.4, 0.7])
    [6, 2, 1]
    """
    for least in itertools.count(1):
        scaled = [amount * least / min(amounts) for amount in amounts]
        if all(abs(value - round(value)) <= _BY_HAND * value for value in scaled):
            break
    return [round(value) for value in scaled]
