"""`Choice`: what a plan chose, which is all that must be kept to make the same plan again."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from paintmix.color.notation import Color
from paintmix.gslc import Vector
from paintmix.paints.pile import Pile, measurable_parts, needed_for


class Made(NamedTuple):
    """A mix that the painter has made, and by eye brought to its planned colour.

    If they corrected it, `tubes` are the parts that they really took, and `base` those of the pile that it starts from.
    """

    mix: int
    tubes: tuple[tuple[str, int], ...] = ()
    base: int = 0

    @classmethod
    def of(cls, mix: int, amounts: Mapping[str | int, float]) -> Made:
        """Record a corrected mix, from its amounts of tubes and of an earlier pile."""
        parts = Pile(dict(zip(amounts, measurable_parts(list(amounts.values())), strict=True)))
        return cls(mix, tuple(parts.tubes.items()), sum(parts.earlier.values()))

    def instead_of(self, planned: Pile) -> Pile:
        """Give the pile as it was really mixed."""
        if not self.tubes or (self.base and not planned.earlier):
            return planned
        earlier = dict.fromkeys(planned.earlier if self.base else (), self.base)
        return Pile(dict([*earlier.items(), *self.tubes]), self.mix)


class Choice(NamedTuple):
    """A plan's mixes, apart from their amounts and their places.

    Attributes:
        centres: The CIELAB colours that the picture is divided among.
        accents: How many of the first centres are accents or pins, whose regions may be small.
        numbers: The mix of each centre, from 0.
        mixes: Each mix's colour and tubes.
        piles: How they are mixed. A choice that was stored without these has each mix made of its own tubes.
        pins: Each pinned colour, with its mix.
        made: The mixes that are on the palette. Those are never dropped or renumbered.
        places: Where washes in layers go, as `shapes.packed` writes it. One that is made keeps its places.
    """

    centres: tuple[Vector, ...]
    accents: int
    numbers: tuple[int, ...]
    mixes: tuple[tuple[Color, tuple[str, ...]], ...]
    piles: tuple[Pile, ...] = ()
    pins: tuple[tuple[Color, int], ...] = ()
    made: tuple[Made, ...] = ()
    places: str = ""

    def with_made(self, mix: int, made: Made | None) -> Choice:
        """Record how a mix was made, or with None that it was not."""
        others = [each for each in self.made if each.mix != mix]
        return self._replace(made=tuple(sorted([*others, made] if made else others)))

    def with_only(self, used: Sequence[int]) -> Choice:
        """Keep these mixes, numbered afresh in this order. Another that they are made from is then a premix."""
        numbers = {mix: number for number, mix in enumerate(used)}
        kept = [i for i, mix in enumerate(self.numbers) if mix in numbers]
        piles = needed_for(self.piles, used)
        return Choice(
            tuple(self.centres[i] for i in kept),
            sum(i < self.accents for i in kept),
            tuple(numbers[self.numbers[i]] for i in kept),
            tuple(self.mixes[mix] for mix in used),
            tuple(pile if pile.mix is None else Pile(pile.parts, numbers.get(pile.mix)) for pile in piles),
            tuple((color, numbers[mix]) for color, mix in self.pins),
        )
