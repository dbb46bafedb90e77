"""What a search is after. A goal keeps the best recipe so far for each set of paints, and says what would beat it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from ..colorimetry import Array

TIE = 1e-7
#: The closest recipe is exact. The runners-up may miss their own best by this much CIEDE2000, and 5%.
SLACK = 0.3


class Found(NamedTuple):
    """A recipe: positions in the palette, and their parts. Tuples order as closest, then simplest."""

    delta_e: float
    size: int
    total: int
    paints: tuple[int, ...]
    parts: tuple[int, ...]


class Goal(ABC):
    """`sets` has a column of palette positions for each set of paints; `owner` always indexes those columns."""

    def __init__(self, sets: Array) -> None:
        self.sets = sets
        self.delta_e = np.full(sets.shape[1], np.inf)
        self.parts = np.zeros(sets.shape, int)

    @abstractmethod
    def worst(self, owner: Array) -> Array:
        """A recipe is worth keeping only if it is closer than this."""

    def cutoff(self, owner: Array) -> Array:
        """A recipe is worth seeking only if it is closer than this."""
        return self.worst(owner)

    @abstractmethod
    def offer(self, owner: Array, parts: Array, delta_e: Array) -> None:
        """Keep whichever of these recipes are improvements."""

    def _keep(self, owner: Array, parts: Array, delta_e: Array, wanted: Array, keys: tuple[Array, Array]) -> None:
        order = np.flatnonzero(wanted)
        order = order[np.lexsort([key[order] for key in reversed(keys)])]
        best = order[np.unique(owner[order], return_index=True)[1]]
        self.delta_e[owner[best]], self.parts[:, owner[best]] = delta_e[best], parts[:, best]

    def found(self, count: int) -> list[Found]:
        """The closest of the recipes kept."""
        kept = np.flatnonzero(self.parts[0])
        kept = kept[np.lexsort([self.parts[:, kept].sum(axis=0), self.delta_e[kept].round(7)])[:count]]
        return [
            Found(round(float(self.delta_e[i]), 7), len(parts), sum(parts), tuple(self.sets[:, i].tolist()), parts)
            for i in kept
            for parts in [tuple(self.parts[:, i].tolist())]
        ]


class Closest(Goal):
    """The `count` closest sets, counting those already `kept`. A set must beat every kept set that lies within it."""

    def __init__(self, sets: Array, kept: list[Found], count: int) -> None:
        super().__init__(sets)
        self.earlier, self.count = [found.delta_e for found in kept], count
        for found in kept:
            holds = np.isin(sets, found.paints).sum(axis=0) == found.size
            self.delta_e[holds] = np.minimum(self.delta_e[holds], found.delta_e)
        self._rank()

    def _rank(self) -> None:
        ranked = np.sort([*self.earlier, *self.delta_e[self.parts[0] > 0], *[np.inf] * self.count])
        self.leader, self.bar = ranked[0], ranked[self.count - 1]

    def worst(self, owner: Array) -> Array:
        return np.minimum(self.delta_e[owner], self.bar) - TIE

    def cutoff(self, owner: Array) -> Array:
        return np.maximum(self.leader - TIE, 0.95 * self.worst(owner) - SLACK)

    def offer(self, owner: Array, parts: Array, delta_e: Array) -> None:
        self._keep(owner, parts, delta_e, delta_e < self.worst(owner), (delta_e, parts.sum(axis=0)))
        self._rank()


class Simplest(Goal):
    """The fewest parts, up to `most_parts`, that come `within` a distance of the target."""

    def __init__(self, sets: Array, within: float, most_parts: int) -> None:
        super().__init__(sets)
        self.within, self.most_parts = within + TIE, most_parts

    def worst(self, owner: Array) -> Array:
        return np.full(owner.shape, self.within)

    def offer(self, owner: Array, parts: Array, delta_e: Array) -> None:
        total = parts.sum(axis=0)
        wanted = (delta_e < self.within) & (total <= self.most_parts)
        if wanted.any():
            fewest = total[wanted].min()
            if fewest < self.most_parts:
                self.most_parts, self.parts[:], self.delta_e[:] = fewest, 0, np.inf
            self._keep(
                owner, parts, delta_e, wanted & (total == fewest) & (delta_e < self.delta_e[owner]), (delta_e, total)
            )
