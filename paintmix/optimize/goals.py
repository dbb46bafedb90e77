"""What a search is after. A goal keeps the best recipe so far for each set of paints, and says what would beat it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from paintmix.color.colorimetry import Array

#: Distances that differ by less than this CIEDE2000 are equal.
TIE = 1e-7
#: The closest recipe is exact. The runners-up may miss their own best by this much CIEDE2000, and 5%.
SLACK = 0.3
#: The handicap, in CIEDE2000, of a recipe that does no better than some of its own paints.
PADDING = 3.0


class Found(NamedTuple):
    """A recipe: positions in the palette, and their parts. Tuples order as best, then simplest."""

    rank: float
    size: int
    total: int
    paints: tuple[int, ...]
    parts: tuple[int, ...]
    delta_e: float


class Goal(ABC):
    """The incumbents of a search: the best recipe so far for each set of paints.

    `sets` has a column of palette positions for each set, and `owner` always indexes those columns.
    """

    def __init__(self, sets: Array) -> None:
        self.sets = sets
        self.delta_e = np.full(sets.shape[1], np.inf)
        self.to_beat = np.full(sets.shape[1], np.inf)
        self.parts = np.zeros(sets.shape, int)

    @property
    def ranks(self) -> Array:
        """Each set's distance, with its handicap."""
        return np.asarray((self.delta_e + PADDING * (self.delta_e >= self.to_beat)).round(7))

    @abstractmethod
    def worst(self, owner: Array) -> Array:
        """Give the distance that a recipe of each set must beat to be worth keeping."""

    def cutoff(self, owner: Array) -> Array:
        """Give the distance that a recipe of each set must beat to be worth seeking."""
        return self.worst(owner)

    @abstractmethod
    def offer(self, owner: Array, parts: Array, delta_e: Array) -> None:
        """Keep whichever of these recipes are improvements."""

    def _keep(self, owner: Array, parts: Array, delta_e: Array, wanted: Array, keys: tuple[Array, Array]) -> None:
        order = np.flatnonzero(wanted)
        order = order[np.lexsort([key[order] for key in reversed(keys)])]
        best = order[np.unique(owner[order], return_index=True)[1]]
        self.delta_e[owner[best]] = delta_e[best]
        self.parts[:, owner[best]] = parts[:, best]

    def found(self, count: int) -> list[Found]:
        """List the best of the recipes kept."""
        kept = np.flatnonzero(self.parts[0])
        ranks = self.ranks
        kept = kept[np.lexsort([self.parts[:, kept].sum(axis=0), ranks[kept]])[:count]]
        return [
            Found(ranks[i], len(parts), sum(parts), tuple(self.sets[:, i].tolist()), parts, float(self.delta_e[i]))
            for i in kept
            for parts in [tuple(self.parts[:, i].tolist())]
        ]


class Closest(Goal):
    """The `count` best sets, counting those already `kept`.

    A set that does no better than a kept set within it is only that recipe padded, and ranks behind by PADDING.
    """

    def __init__(self, sets: Array, kept: list[Found], count: int) -> None:
        super().__init__(sets)
        self.earlier = [found.rank for found in kept]
        self.count = count
        for found in kept:
            holds = np.isin(sets, found.paints).sum(axis=0) == found.size
            self.to_beat[holds] = np.minimum(self.to_beat[holds], found.delta_e - TIE)
        self._raise_bar()

    def _raise_bar(self) -> None:
        ranked = np.sort([*self.earlier, *self.ranks[self.parts[0] > 0], *[np.inf] * self.count])
        self.leader = ranked[0]
        self.bar = ranked[self.count - 1]

    def worst(self, owner: Array) -> Array:
        within_bar = np.maximum(np.minimum(self.bar, self.to_beat[owner]), self.bar - PADDING)
        return np.asarray(np.minimum(self.delta_e[owner], within_bar) - TIE)

    def cutoff(self, owner: Array) -> Array:
        return np.asarray(np.maximum(self.leader - 2 * TIE, 0.95 * self.worst(owner) - SLACK))

    def offer(self, owner: Array, parts: Array, delta_e: Array) -> None:
        self._keep(owner, parts, delta_e, delta_e < self.worst(owner), (delta_e, parts.sum(axis=0)))
        self._raise_bar()


class Simplest(Goal):
    """The fewest parts, up to `most_parts`, that come `within` a distance of the target."""

    def __init__(self, sets: Array, within: float, most_parts: int) -> None:
        super().__init__(sets)
        self.within = within + TIE
        self.most_parts = most_parts

    def worst(self, owner: Array) -> Array:
        return np.full(owner.shape, self.within)

    def offer(self, owner: Array, parts: Array, delta_e: Array) -> None:
        total = parts.sum(axis=0)
        wanted = (delta_e < self.within) & (total <= self.most_parts)
        if wanted.any():
            fewest = total[wanted].min()
            if fewest < self.most_parts:
                self.most_parts = fewest
                self.parts[:] = 0
                self.delta_e[:] = np.inf
            self._keep(
                owner, parts, delta_e, wanted & (total == fewest) & (delta_e < self.delta_e[owner]), (delta_e, total)
            )
