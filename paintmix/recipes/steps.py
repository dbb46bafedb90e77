"""The steps that a painter follows to mix some piles. Every page shows a recipe by what is made here."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import count
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np

from paintmix.box.box import Box
from paintmix.color.colorimetry import to_lab
from paintmix.inference.prediction import mixed_color
from paintmix.notes import Note
from paintmix.paints.mixture import Mixture
from paintmix.paints.pile import Pile, tubes_in
from paintmix.paints.totals import Batch, amount_in_words, measurable
from paintmix.pigments.identify import is_thinner, is_water
from paintmix.pigments.library import titanium_white

from .method import grains_in, is_direct
from .portions import Portion, portions_of
from .washes import bead_in_a_teaspoon, strength_of

#: Up to this share of the largest amount in a pile is only a touch.
_TOUCH = 0.3


class Source(NamedTuple):
    """Something that goes into a mix: its `key` in `Pile.parts`, its name in the steps, and how much of it."""

    key: str | int
    name: str
    amount: float
    #: The tubes that it holds, in whole parts.
    tubes: Mapping[str, int]


class Measured(NamedTuple):
    """A mix as its steps measure it out. The `unit` is "" for parts."""

    sources: tuple[Source, ...] = ()
    unit: str = ""


class Instructions(NamedTuple):
    """How to make one mix, with any premixes that it is the first to need.

    Attributes:
        steps: What to do.
        summary: The same amounts in brief, with an entry for each pile.
        gradual: The tubes whose amounts the steps let a painter creep up on.
        amount: How much the steps make, or "" where no total was given.
        measured: What goes into the mix's own pile.
        strength: A wash's, such as "tea"; or "".
    """

    steps: list[Note]
    summary: list[Note]
    gradual: tuple[str, ...]
    amount: str
    measured: Measured
    strength: str


def instructions_for(
    piles: Sequence[Pile],
    box: Box,
    batch: Batch | None = None,
    shares: Mapping[int, float] | None = None,
    names: Mapping[int, Note] | None = None,
) -> dict[int, Instructions]:
    """Give the instructions for each mix among these piles, by its `Pile.mix`.

    Args:
        batch: All the paint that is wanted.
        shares: Each mix's share of that. By default there is one mix, which has it all.
        names: What to call each mix. By default it is called by its number.
    """
    writer = _Writer(piles, box, batch, portions_of(piles, batch, shares or {0: 1.0}), names or {})
    return {pile.mix: writer.instructions(index) for index, pile in enumerate(piles) if pile.mix is not None}


class _Writer:
    """It is asked for the mixes in their order, and explains each premix once."""

    def __init__(
        self,
        piles: Sequence[Pile],
        box: Box,
        batch: Batch | None,
        portions: Sequence[Portion],
        names: Mapping[int, Note],
    ) -> None:
        self.piles = piles
        self.box = box
        self.batch = batch
        self.portions = portions
        self.tubes = tubes_in(piles)
        letters = (letter * times for times in count(1) for letter in ascii_uppercase)
        self.names = [
            Note("premix", letter=next(letters))
            if pile.mix is None
            else names.get(pile.mix, Note("wash" if box.wash_thinner else "numbered", number=pile.mix + 1))
            for pile in piles
        ]
        self._explained: set[int] = set()

    def instructions(self, index: int) -> Instructions:
        premixes = self._new_premixes(index)
        sources = self._in_order(index)
        steps = [self._premixing(premix) for premix in premixes]
        steps += self._mixing(index, sources, is_after_premix=bool(premixes))
        steps += self._in_parts(index, sources)
        steps += self._in_beads(index, sources)
        strength = self._wash_strength(index)
        steps += [Note("too thick" if strength == "butter" else "as thick as", strength=strength)] if strength else []
        steps += [note for each in (index, *premixes) for note in self._of_amount(each)]
        summary = [Note("pile", name=self.names[each], things=self._brief(each)) for each in premixes]
        summary.append(Note("last pile", things=self._brief(index)))
        is_gradual = any(step.code == "add slowly" for step in steps)
        measured = Measured(tuple(self._source(index, key) for key in sources), self.portions[index].unit)
        gradual = tuple(tube for tube in measured.sources[-1].tubes if is_gradual and tube != sources[0])
        return Instructions(steps, summary, gradual, self._amount(index), measured, strength)

    def _source(self, index: int, key: str | int) -> Source:
        tubes = {key: 1} if isinstance(key, str) else self.tubes[key]
        return Source(key, str(self._name(key)), self.portions[index].amounts[key], tubes)

    def _amount(self, index: int) -> str:
        if self.batch is None:
            return ""
        return amount_in_words(measurable(self.portions[index].makes, self.batch.unit), self.batch.unit)

    def _new_premixes(self, index: int) -> list[int]:
        found: list[int] = []
        for source in self.piles[index].earlier:
            if self.piles[source].mix is None and source not in self._explained:
                self._explained.add(source)
                found += [*self._new_premixes(source), source]
        return found

    def _mixing(self, index: int, sources: Sequence[str | int], is_after_premix: bool) -> list[Note]:
        portion = self.portions[index]
        first, *rest = (self._some(index, source) for source in sources)
        if not rest and isinstance(sources[0], int):
            return [Note("take", thing=first)]
        if not rest and is_thinner(self.box.palette[sources[0]]):
            return [Note("leave bare")]
        if not rest:
            return [Note("use as it is", thing=first if portion.unit else self._name(sources[0]))]
        is_one_drop = self.batch is not None and self.batch.is_counted and portion.amounts[sources[-1]] == 1
        return [
            Note("start afresh" if is_after_premix else "start", thing=first),
            *(Note("mix in", thing=thing) for thing in rest[:-1]),
            Note("add" if is_one_drop else "add slowly", thing=rest[-1]),
        ]

    def _in_parts(self, index: int, sources: Sequence[str | int]) -> list[Note]:
        """Give the ratio behind amounts that are weighed or poured, since a knife goes by that."""
        if self.batch is None or grains_in(self.batch) or not self.portions[index].unit or len(sources) < 2:
            return []
        return [Note("in parts", ratio=" : ".join(str(self.piles[index].parts[source]) for source in sources))]

    def _in_beads(self, index: int, sources: Sequence[str | int]) -> list[Note]:
        """Give a wash whose parts are too many to count as the beads of paint for a spoon of water."""
        parts = self.piles[index].parts
        first, *paints = sources
        is_wash = isinstance(first, str) and is_water(self.box.palette[first])
        if not is_wash or is_direct(list(parts.values())) or self.piles[index].earlier:
            return []
        beads = [
            Note("bead", width=f"{bead_in_a_teaspoon(parts[paint], parts[first]):g}", paint=self._name(paint))
            for paint in paints
        ]
        return [Note("in beads", beads=beads)]

    def _wash_strength(self, index: int) -> str:
        paints = {self.box.palette[name]: part for name, part in self.tubes[index].items()}
        water = sum(part for each, part in paints.items() if is_water(each))
        paint = sum(paints.values()) - water
        thinner = self.box.wash_thinner
        is_neat = thinner is not None and is_water(thinner) and not any(map(is_thinner, paints))
        return strength_of(paint, water) if paint and (water or is_neat) else ""

    def _premixing(self, index: int) -> Note:
        parts = self.piles[index].parts
        bulk = max(self._in_order(index), key=parts.__getitem__)
        others = [self._some(index, source) for source in self._in_order(index) if source != bulk]
        return Note("make premix", name=self.names[index], things=others, bulk=self._some(index, bulk))

    def _of_amount(self, index: int) -> list[Note]:
        """Say what the amounts alone do not: how much a pile in parts must come to, or what is left over."""
        portion = self.portions[index]
        name = self.names[index] if self.piles[index].mix is None else Note("it")
        if self.batch is None:
            children = [self.names[i] for i, pile in enumerate(self.piles) if index in pile.earlier]
            return [Note("make extra", children=children)] if children and self.piles[index].mix is not None else []
        unit = self.batch.unit
        if portion.unit != unit:
            return [Note("need about", name=name, amount=self._amount(index))]
        left = measurable(round(portion.left_over, 1) or portion.left_over, unit)
        is_worth_saying = portion.left_over >= 0.75 * left > 0  # less than the least measure is not
        return [Note("left over", name=name, amount=amount_in_words(left, unit))] if is_worth_saying else []

    def _brief(self, index: int) -> str:
        portion = self.portions[index]
        if len(portion.amounts) == 1 and not portion.unit:
            return str(self._name(next(iter(portion.amounts))))
        amounts = {
            source: amount_in_words(amount, portion.unit) if portion.unit else f"{amount:g}"
            for source, amount in portion.amounts.items()
        }
        return " + ".join(str(self._named(source, amounts[source])) for source in self._in_order(index))

    def _some(self, index: int, source: str | int) -> Note:
        portion = self.portions[index]
        return self._named(source, amount_in_words(portion.amounts[source], portion.unit))

    def _named(self, source: str | int, amount: str) -> Note:
        return Note("some" if isinstance(source, str) else "some of", amount=amount, paint=self._name(source))

    def _name(self, source: str | int) -> str | Note:
        return self.box.short_names[source] if isinstance(source, str) else self.names[source]

    def _in_order(self, index: int) -> list[str | int]:
        """Put the weak paint first, since a strong one is soon overdone.

        But a pile never starts with a touch of something, and a little of a premix goes in last of all.
        """
        parts = self.piles[index].parts
        most = max(parts.values())

        def rank(source: str | int) -> tuple[int, float]:
            if isinstance(source, str):
                return 0, self._strength(source)
            return -1 if parts[source] == most else self.piles[source].mix is None, self._strength(source)

        ordered = sorted(parts, key=rank)
        first = next(source for source in ordered if parts[source] > _TOUCH * most)
        return [first, *(source for source in ordered if source != first)]

    def _strength(self, source: str | int) -> float:
        """How far it darkens white. A yellow goes in early however vivid it is, since it cannot swamp a mix."""
        tubes = {source: 1} if isinstance(source, str) else self.tubes[source]
        mixture = [(self.box.palette[name], part) for name, part in tubes.items()]
        if all(is_thinner(paint) for paint, _ in mixture):
            return -np.inf
        tint = mixed_color(Mixture([*mixture, (titanium_white().paint, 4 * sum(tubes.values()))]), "pigment", None)
        return -float(to_lab(np.array(tint))[0])
