"""`Pile`: what a painter really mixes, from tubes and from piles that they mixed before."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class Pile:
    """One heap of paint on the palette. Piles come in a sequence, in the order of mixing.

    Attributes:
        parts: Whole parts of each tube, by its name, and of each earlier pile, by its index in the sequence.
        mix: The index of the recipe that it is, or None for a premix that is not painted.
    """

    parts: dict[str | int, int]
    mix: int | None = None

    @property
    def total(self) -> int:
        """All its parts."""
        return sum(self.parts.values())

    @property
    def tubes(self) -> dict[str, int]:
        """The parts that come straight from tubes."""
        return {source: part for source, part in self.parts.items() if isinstance(source, str)}

    @property
    def earlier(self) -> dict[int, int]:
        """The parts that come from earlier piles."""
        return {source: part for source, part in self.parts.items() if isinstance(source, int)}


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


def _in_whole_parts(shares: dict[str, Fraction]) -> dict[str, int]:
    whole = math.lcm(*(share.denominator for share in shares.values()))
    return {tube: int(share * whole) for tube, share in shares.items()}
