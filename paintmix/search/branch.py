"""Branch and bound over whole parts.

A box is a range of parts for each paint of a set. The model bounds the colours in it, and `least_delta_e` bounds their
distance from the target. A box that cannot beat what is already found is dropped and any other is split, so the result
is what trying every recipe would give.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..colorimetry import Array, lab_delta_e, to_lab
from ..gslc import Vector
from ..models.base import Model
from ..palette import Paint
from .distance import least_delta_e

_BATCH = 4096
_TIE = 1e-7
_FEW_BOXES = 400


class Found(NamedTuple):
    """A recipe: positions in the palette, and their parts. Tuples order as closest, then simplest."""

    delta_e: float
    size: int
    total: int
    paints: tuple[int, ...]
    parts: tuple[int, ...]


def latents_for(model: Model, paints: Sequence[Paint]) -> Array:
    """Each paint's latent, as columns."""
    return np.array([model.encode(paint.rgb, paint.name) for paint in paints]).T.copy()


def mix_many(model: Model, latents: Array, sets: Array, parts: Array) -> Array:
    """The clipped colours `(n, 3)` of recipes given as columns of palette positions and of parts."""
    weights = parts / parts.sum(axis=0)
    total = latents[:, sets[0]] * weights[0]
    for paints, weight in zip(sets[1:], weights[1:], strict=True):
        total += latents[:, paints] * weight
    return model.decode_array(total, (weights * weights).sum(axis=0)).clip(0, 255).T


class Search:
    """The recipes for one target. `required` are positions in `paints` that every recipe must use."""

    def __init__(
        self, model: Model, paints: Sequence[Paint], target: Vector, required: Sequence[int], max_parts: int
    ) -> None:
        self.model, self.latents = model, latents_for(model, paints)
        self.target = to_lab(np.array(target, float))
        self.required, self.max_parts = tuple(required), max_parts
        self.optional = [i for i in range(len(paints)) if i not in required]

    def closest(self, max_paints: int, count: int) -> list[Found]:
        """The best recipe of each of the `count` best sets of paints. A set must beat every smaller set within it."""
        kept: list[Found] = []
        for sets in self._sets(max_paints):
            goal = _Closest(sets, kept, count)
            self._explore(sets, goal)
            kept = sorted(kept + goal.found())[:count]
        return kept

    def simplest(self, than: Found, within: float) -> Found | None:
        """Of recipes within `within` that use other paints than `than`: fewest paints, then fewest parts."""
        best = None
        for sets in self._sets(than.size):
            if best and best.size < len(sets):
                break
            if len(sets) == than.size:
                sets = sets[:, (np.sort(sets, axis=0).T != sorted(than.paints)).any(axis=1)]
            most = best.total if best else than.total - 1 if len(sets) == than.size else self.max_parts
            goal = _Simplest(sets, within, most)
            self._explore(sets, goal)
            best = min([*goal.found(), *([best] if best else [])], key=lambda f: (f.total, f), default=None)
        return best

    def _sets(self, max_paints: int) -> Iterator[Array]:
        """Batches of sets of paints as columns, the smallest sets first."""
        for size in range(max(1, len(self.required)), min(max_paints, self.max_parts) + 1):
            choices = (self.required + rest for rest in itertools.combinations(self.optional, size - len(self.required)))
            while batch := list(itertools.islice(choices, 2 * _BATCH)):
                yield np.array(batch).T

    def _explore(self, sets: Array, goal: _Goal) -> None:
        size, count = sets.shape
        low = np.ones((size, count), int)
        stack = [(np.arange(count), low, low * (self.max_parts - size + 1 if size > 1 else 1))]
        while stack:
            owner, low, high = stack.pop()
            if len(owner) > _BATCH:
                stack += [(owner[part], low[:, part], high[:, part]) for part in _halves(len(owner))]
                continue
            wide = (low < high).any(axis=0)
            self._try(sets, owner[~wide], low[:, ~wide], goal)
            owner, low, high = owner[wide], low[:, wide], high[:, wide]
            if not len(owner):
                continue
            floor = self._floor(sets[:, owner], low, high, goal.cutoff(owner))
            alive = np.flatnonzero(goal.wants(owner, floor, low.sum(axis=0)))
            alive = alive[np.argsort(-floor[alive])]  # the most promising go on the top of the stack
            sample = alive[-_FEW_BOXES:]
            self._try(sets, owner[sample], self._middle(low[:, sample], high[:, sample]), goal)
            alive = alive[goal.wants(owner[alive], floor[alive], low[:, alive].sum(axis=0))]
            boxes = self._split(owner[alive], low[:, alive], high[:, alive])
            for _ in range(size):  # a round has a fixed cost, so a few boxes are split further at once
                boxes = self._split(*boxes) if len(boxes[0]) < _FEW_BOXES else boxes
            stack.append(boxes)

    def _try(self, sets: Array, owner: Array, parts: Array, goal: _Goal) -> None:
        if len(owner):
            colors = np.rint(mix_many(self.model, self.latents, sets[:, owner], parts)).astype(int)
            goal.offer(owner, parts // np.gcd.reduce(parts), lab_delta_e(self.target, to_lab(colors)))

    def _floor(self, sets: Array, low: Array, high: Array, cutoff: Array | float) -> Array:
        corners = np.zeros((len(self.latents), 1, sets.shape[1]))
        totals = squares = np.zeros((1, sets.shape[1]))
        for paints, ends in zip(sets, np.stack([low, high], axis=1).astype(float), strict=True):
            own = self.latents[:, paints][:, None] * ends
            corners = (corners[:, :, None] + own[:, None]).reshape(len(corners), -1, len(paints))
            totals = (totals[:, None] + ends).reshape(-1, len(paints))
            squares = (squares[:, None] + ends * ends).reshape(-1, len(paints))
        corners /= totals
        least_share = low / (high.sum(axis=0) - high + low)
        spare = 1 - least_share.sum(axis=0)
        least_purity = (least_share**2).sum(axis=0) + 2 * spare * least_share.min(axis=0) + spare**2 / len(low)
        darkest, lightest = self.model.bounds(corners, (least_purity, (squares / totals**2).max(axis=0)))
        levels = np.rint(np.clip([darkest.T - 1e-6, lightest.T + 1e-6], 0, 255)).astype(np.uint8)
        return least_delta_e(self.target, levels[0], levels[1], cutoff)

    def _middle(self, low: Array, high: Array) -> Array:
        """A recipe near the centre of each box, within the limit on parts."""
        extra = np.sqrt(low * high) - low
        room = (self.max_parts - low.sum(axis=0)) / np.maximum(extra.sum(axis=0), 1e-9)
        return low + (extra * np.minimum(1, room)).astype(int)

    def _split(self, owner: Array, low: Array, high: Array) -> tuple[Array, Array, Array]:
        """Halve each box across the paint whose parts span the largest ratio."""
        widest, each = (high / low).argmax(axis=0), np.arange(len(owner))
        cut = np.sqrt(low[widest, each] * high[widest, each]).astype(int)
        owner, low, high = np.repeat(owner, 2), np.repeat(low, 2, axis=1), np.repeat(high, 2, axis=1)
        high[widest, 2 * each], low[widest, 2 * each + 1] = cut, cut + 1
        high = np.minimum(high, self.max_parts - low.sum(axis=0) + low)
        real = (low <= high).all(axis=0)
        return owner[real], low[:, real], high[:, real]


def _halves(length: int) -> tuple[slice, slice]:
    return slice(length // 2), slice(length // 2, None)


class _Goal:
    """What a search is after, and the best recipe so far for each set of paints."""

    def __init__(self, sets: Array) -> None:
        self.sets = sets
        self.delta_e = np.full(sets.shape[1], np.inf)
        self.parts = np.zeros(sets.shape, int)

    def cutoff(self, owner: Array) -> Array | float:
        """No recipe further than this is of interest."""
        raise NotImplementedError

    def wants(self, owner: Array, delta_e: Array, total: Array) -> Array:
        """Whether recipes this close and this simple would be an improvement."""
        raise NotImplementedError

    def offer(self, owner: Array, parts: Array, delta_e: Array) -> None:
        """Keep whichever of these recipes are improvements."""
        raise NotImplementedError

    def _keep(self, owner: Array, parts: Array, delta_e: Array, keys: tuple[Array, Array]) -> None:
        wanted = np.flatnonzero(self.wants(owner, delta_e, parts.sum(axis=0)))
        wanted = wanted[np.lexsort([key[wanted] for key in reversed(keys)])]
        best = wanted[np.unique(owner[wanted], return_index=True)[1]]
        self.delta_e[owner[best]], self.parts[:, owner[best]] = delta_e[best], parts[:, best]

    def found(self) -> list[Found]:
        """The recipes kept."""
        return [
            Found(round(float(self.delta_e[i]), 7), len(parts), sum(parts), tuple(self.sets[:, i].tolist()), parts)
            for i in np.flatnonzero(self.parts[0])
            for parts in [tuple(self.parts[:, i].tolist())]
        ]


class _Closest(_Goal):
    def __init__(self, sets: Array, kept: list[Found], count: int) -> None:
        super().__init__(sets)
        self.earlier, self.count = [found.delta_e for found in kept], count
        for found in kept:
            holds = np.isin(sets, found.paints).sum(axis=0) == found.size
            self.delta_e[holds] = np.minimum(self.delta_e[holds], found.delta_e)
        self._raise_bar()

    def _raise_bar(self) -> None:
        leaders = np.sort([*self.earlier, *self.delta_e[self.parts[0] > 0]])
        self.bar = leaders[self.count - 1] if len(leaders) >= self.count else np.inf

    def cutoff(self, owner: Array) -> Array:
        return np.minimum(self.delta_e[owner], self.bar) + _TIE

    def wants(self, owner: Array, delta_e: Array, total: Array) -> Array:
        cutoff = self.cutoff(owner)
        return (delta_e < cutoff - 2 * _TIE) | ((delta_e < cutoff) & (total < self.parts[:, owner].sum(axis=0)))

    def offer(self, owner: Array, parts: Array, delta_e: Array) -> None:
        self._keep(owner, parts, delta_e, (delta_e, parts.sum(axis=0)))
        self._raise_bar()


class _Simplest(_Goal):
    def __init__(self, sets: Array, within: float, most_parts: int) -> None:
        super().__init__(sets)
        self.within, self.most_parts = within, most_parts

    def cutoff(self, owner: Array) -> float:
        return self.within

    def wants(self, owner: Array, delta_e: Array, total: Array) -> Array:
        return (total <= self.most_parts) & (delta_e <= self.within) & (
            (total < self.most_parts) | (delta_e < self.delta_e[owner]) | (self.parts[:, owner].sum(axis=0) > total)
        )  # fmt: skip

    def offer(self, owner: Array, parts: Array, delta_e: Array) -> None:
        self._keep(owner, parts, delta_e, (parts.sum(axis=0), delta_e))
        self.most_parts = self.parts.sum(axis=0).min(where=self.parts[0] > 0, initial=self.most_parts)
