"""A palette's mixes as strings: runs from light to dark that come from one mother colour."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from paintmix.color.colorimetry import to_lab
from paintmix.color.notation import Color
from paintmix.color.perception import family_of
from paintmix.notes import listed
from paintmix.paints.pile import Pile


class String(NamedTuple):
    """A `title` such as "Oranges and browns", the `mixes` from light to dark, and the `mother` among them."""

    title: str
    mixes: tuple[int, ...]
    mother: int


def strings_of(piles: Sequence[Pile], colors: Sequence[Color]) -> list[String]:
    """Group mixes by their mother, with the palest string first. A mix that has no pile is a string alone."""
    mothers = list(range(len(colors)))
    anchors: list[int | None] = []  # each pile's mother, which a premix of tubes lacks
    for pile in piles:
        sources = [anchors[index] for index in pile.earlier]
        anchors.append(next((mother for mother in sources if mother is not None), pile.mix))
        if pile.mix is not None and (mother := anchors[-1]) is not None:
            mothers[pile.mix] = mother
    members: dict[int, list[int]] = {}
    lightness = to_lab(colors)[:, 0]
    for mix in sorted(range(len(colors)), key=lambda mix: -lightness[mix]):
        members.setdefault(mothers[mix], []).append(mix)
    return [String(_title([colors[mix] for mix in mixes]), tuple(mixes), mother) for mother, mixes in members.items()]


def _title(colors: Sequence[Color]) -> str:
    return listed(dict.fromkeys(map(family_of, colors))).capitalize()
