"""Every pile that one or two additions make of a tube or of an earlier pile, in parts that are easy to measure."""

from __future__ import annotations

import itertools
from functools import cache
from typing import NamedTuple

import numpy as np

from paintmix.box.box import Box
from paintmix.color.colorimetry import Array, to_lab, to_uniform
from paintmix.recipes.cost import pile_work
from paintmix.recipes.method import ratios
from paintmix.recipes.washes import FLOWING, WATER_PARTS

#: The finest ratio in a pile is one part to this many of all the rest.
FINEST = 12
#: A pile is made from another only if it takes at least this share of the colour that is added, white aside.
_LEAST_OF_PARENT = 0.5
#: The ratios of a wash's two tubes.
_PAIRS = ((1, 1), (2, 1), (3, 1), (5, 1), (8, 1), (12, 1))


class Derivations(NamedTuple):
    """Piles, one to a row.

    Attributes:
        base: Its parts of the earlier pile, or 0.
        counts: Its parts of each tube, `(n, tubes)`.
        shares: Each tube's share of it in all, `(n, tubes)`.
        points: Its colour, in the coordinates of `to_uniform`, `(n, 3)`.
        work: The work of mixing it.
    """

    base: Array
    counts: Array
    shares: Array
    points: Array
    work: Array

    def take(self, rows: Array | slice) -> Derivations:
        """Pick some of the piles."""
        return Derivations(*(column[rows] for column in self))


@cache
def _patterns(tubes: int, has_base: bool) -> tuple[Array, Array]:
    """The `base` and the `counts` of every pile of up to three things."""
    rows = []
    for size in (1, 2) if has_base else (1, 2, 3):
        parts = ratios(size + has_base, FINEST)
        for chosen in itertools.combinations(range(1, tubes + 1), size):
            rows.append(np.zeros((len(parts), tubes + 1), np.int8))
            rows[-1][:, [0] * has_base + list(chosen)] = parts
    table = np.concatenate(rows)
    return table[:, 0], table[:, 1:]


@cache
def wash_patterns(tubes: int, water: int) -> Array:
    """List the parts `(n, tubes)` of every wash of one or two tubes that flows. `water` is that column."""
    colors = np.delete(np.eye(tubes, dtype=int), water, axis=0)
    pairs = (a * one + b * other for one, other in itertools.permutations(colors, 2) for a, b in _PAIRS)
    paints = np.unique([*colors, *pairs], axis=0)
    washes = np.repeat(paints, len(WATER_PARTS), axis=0)
    washes[:, water] = np.tile(WATER_PARTS, len(paints))
    return np.asarray(washes[washes[:, water] >= FLOWING * np.repeat(paints.sum(axis=1), len(WATER_PARTS))])


class Deriver:
    """Mixes the piles of one small box. Its `lightener` is the position of its white, or of its water."""

    def __init__(self, box: Box) -> None:
        self.box = box
        thinner = box.wash_thinner
        self._in_washes = thinner is not None
        lightness = to_lab([paint.known_rgb() for paint in box.paints])[:, 0]
        self.lightener = int(lightness.argmax()) if thinner is None else box.paints.index(thinner)

    def from_tubes(self) -> Derivations:
        """List the piles that start from a tube."""
        tubes = len(self.box.paints)
        if self._in_washes and tubes > 1:
            counts = np.vstack([wash_patterns(tubes, self.lightener), np.eye(tubes, dtype=int)[self.lightener]])
            return self.mixed(np.zeros(len(counts), int), counts, np.zeros(tubes))
        return self._paintable(*_patterns(tubes, False), np.zeros(tubes))

    def from_pile(self, shares: Array) -> Derivations:
        """List the piles that start from one with these shares of the tubes."""
        base, counts = _patterns(len(shares), True)
        color = counts.sum(axis=1) - counts[:, self.lightener]
        is_related = base >= _LEAST_OF_PARENT * color
        return self._paintable(base[is_related], counts[is_related], shares)

    def premixes(self) -> Derivations:
        """List the palest tint that one pile can make of each tube."""
        tubes = np.delete(np.eye(len(self.box.paints), dtype=int), self.lightener, axis=0)
        tubes[:, self.lightener] = FINEST
        return self.mixed(np.zeros(len(tubes), int), tubes, np.zeros(tubes.shape[1]))

    def mixed(self, base: Array, counts: Array, parent: Array) -> Derivations:
        """Predict piles of so many parts of a `parent`, which has these shares of the tubes, and of each tube."""
        total = base + counts.sum(axis=1)
        shares = (base[:, None] * parent + counts) / total[:, None]
        points = to_uniform(to_lab(self.box.colors(shares))).astype(np.float32)
        additions = np.count_nonzero(counts, axis=1) + (base > 0) - 1
        poured = counts[:, self.lightener] * self._in_washes  # water is poured in one go, and not counted out
        return Derivations(base, counts, shares, points, pile_work(additions, total - poured))

    def _paintable(self, base: Array, counts: Array, parent: Array) -> Derivations:
        if self._in_washes:
            water = base * parent[self.lightener] + counts[:, self.lightener]
            flows = water >= FLOWING * (base + counts.sum(axis=1) - water)
            return self.mixed(base[flows], counts[flows], parent)
        return self.mixed(base, counts, parent)
