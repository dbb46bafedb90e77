"""Branch and bound over whole parts.

A cell is a range of ratios between the paints of a set. The model bounds the colours in it, and `least_delta_e` bounds
their distance from the target. A cell that cannot beat what is already found is dropped and any other is split, so the
closest recipe is the one that trying them all would give.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Sequence
from math import comb

import numpy as np

from paintmix.color.colorimetry import Array, lab_delta_e, to_lab
from paintmix.gslc import Vector
from paintmix.models.base import Model

from .atlas import COARSE, COARSEST, Atlas
from .cells import Cells
from .delta_e_bounds import least_delta_e, rough_floor
from .goals import SLACK, Closest, Found, Goal, Simplest

#: Cells bounded at once.
_BATCH = 1024
#: Recipes mixed at once.
_BLOCK = 8192
#: Cells held at once.
_LEVEL = 200_000
#: Cells bounded, after which a fine atlas pays.
_LONG_SEARCH = 300_000
#: Fewer cells than this are split again before they are bounded.
_FEW_CELLS = 128
#: Recipes in a batch of sets, past which the coarsest atlas pays.
_SIFTED = 30_000
#: Recipes in a batch of sets, past which the coarse atlas pays.
_MUCH_SIFTED = 1_000_000
#: The CIEDE2000 by which the search for the simplest recipe reaches further.
_SIEVE_SLACK = 1.0
#: A set of up to this many recipes costs less to mix, by one matrix product, than to bound.
_SMALL_SET = 600


class BranchAndBound:
    """The exact search for one target. `latents` has a column for each paint, and `required` index those to use."""

    def __init__(
        self,
        model: Model,
        latents: Array,
        target: Vector,
        required: Sequence[int],
        max_parts: int,
        progress: Callable[[], object] | None = None,
    ) -> None:
        self.model = model
        self.latents = latents
        self.target = to_lab(np.array(target, float))
        self.required = tuple(required)
        self.max_parts = max_parts
        self.optional = [i for i in range(latents.shape[1]) if i not in required]
        self._progress = progress or (lambda: None)
        self._bounded = 0
        self._atlas: Atlas | None = None
        self._sieve: Atlas | None = None

    def closest(self, max_paints: int, count: int) -> list[Found]:
        """Find the best recipe of each of the `count` best sets of paints. The closest comes first."""
        kept: list[Found] = []
        for sets in self._sets(max_paints):
            goal = Closest(sets, kept, count)
            self._explore(goal, self.max_parts)
            kept = sorted(kept + goal.found(count))[:count]
        return [self._plainer(found, SLACK if i else 0) for i, found in enumerate(kept)]

    def simplest(self, than: Found, within: float) -> Found | None:
        """Find the recipe of fewest paints, then fewest parts, that is `within` reach and not of `than`'s paints."""
        best = None
        for sets in self._sets(than.size):
            if best and best.size < len(sets):
                break
            if len(sets) == than.size:
                sets = sets[:, ~np.isin(sets, than.paints).all(axis=0)]
            most = best.total if best else than.total - 1 if len(sets) == than.size else self.max_parts
            found = self._fewest_parts(sets, within, most)
            best = min(filter(None, (found, best)), key=lambda each: (each.total, each), default=None)
        return best

    def _plainer(self, found: Found, slack: float) -> Found:
        """Find the fewest parts of the same paints that come as close, since many ratios round to one colour."""
        if _is_small(found.size, self.max_parts):
            return found
        return self._fewest_parts(np.array([found.paints]).T, found.delta_e + slack, found.total) or found

    def _fewest_parts(self, sets: Array, within: float, most: int) -> Found | None:
        for limit in sorted({min(most, step) for step in (12, 48, 192, most)}):
            goal = Simplest(sets, within, limit)
            self._explore(goal, limit)
            for found in goal.found(1):
                return found
        return None

    def _sets(self, max_paints: int) -> Iterator[Array]:
        """Yield batches of sets of paints as columns, the smallest sets first."""
        for size in range(max(1, len(self.required)), min(max_paints, self.max_parts) + 1):
            choices = itertools.combinations(self.optional, size - len(self.required))
            flat = itertools.chain.from_iterable(map(self.required.__add__, choices))
            while len(batch := np.fromiter(itertools.islice(flat, _BLOCK * size), np.intp)):
                yield batch.reshape(-1, size).T

    def _explore(self, goal: Goal, max_parts: int) -> None:
        size, count = goal.sets.shape
        owners = np.arange(count)
        if size > max_parts or not count or goal.cutoff(owners).max() <= 0:
            return
        recipes = count * comb(max_parts, size)
        if self._sieve is None and _is_small(size, max_parts) and recipes > _SIFTED:
            reach = float(goal.worst(owners).max()) + _SIEVE_SLACK
            self._sieve = Atlas(self.target, reach, COARSE if recipes > _MUCH_SIFTED else COARSEST)
        extremes = 1.0 + np.eye(size)[:, :, None] * (max_parts - size)
        floors = self._floor(goal, owners, extremes)
        owners = np.flatnonzero(floors < goal.cutoff(owners))
        owners = owners[np.argsort(floors[owners])]
        if _is_small(size, max_parts):
            self._try_whole(goal, owners, floors[owners], max_parts)
        else:
            self._branch(goal, Cells.covering(owners, size, max_parts), max_parts)

    def _branch(self, goal: Goal, every: Cells, max_parts: int) -> None:
        """Split a level at a time, so that good recipes are known before any cell is cut fine."""
        stack = [every]
        while stack:
            level = stack.pop()
            if len(level.owner) > _LEVEL:
                stack += [level.take(part) for part in np.s_[_LEVEL // 2 :, : _LEVEL // 2]]
                continue
            if not len(level.owner) or goal.cutoff(level.owner).max() <= 0:
                continue
            batches = [level.take(np.s_[at : at + _BATCH]) for at in range(0, len(level.owner), _BATCH)]
            floors = np.concatenate([self._floor(goal, cells.owner, cells.corners()) for cells in batches])
            alive = np.flatnonzero(floors < goal.cutoff(level.owner))
            alive = alive[np.argsort(floors[alive])]
            self._try(goal, *level.take(alive).middles(max_parts))
            cells = level.take(alive[floors[alive] < goal.cutoff(level.owner[alive])])
            sparse = cells.sparse(max_parts)
            leaves = np.flatnonzero(sparse)
            step = 32 * _BLOCK // max_parts
            for at in range(0, len(leaves), step):
                self._try(goal, *cells.take(leaves[at : at + step]).recipes(max_parts))
            cells = cells.take(~sparse).split()
            for _ in goal.sets:  # a round has a fixed cost, so a few cells are split further at once
                cells = cells.split() if len(cells.owner) < _FEW_CELLS else cells
            stack.append(cells)

    def _try(self, goal: Goal, owner: Array, parts: Array) -> None:
        for start in range(0, len(owner), _BLOCK):
            some = owner[start : start + _BLOCK]
            theirs = parts[:, start : start + _BLOCK]
            self._offer(goal, some, theirs, self.model.mix_sets(self.latents, goal.sets[:, some], theirs))

    def _try_whole(self, goal: Goal, owners: Array, floors: Array, max_parts: int) -> None:
        """Try every recipe of these sets, in order, until the rest cannot win."""
        size = len(goal.sets)
        ends = np.array(list(itertools.combinations(range(1, max_parts + 1 if size > 1 else 2), size))).T
        parts = np.diff(ends, axis=0, prepend=0)
        parts = parts[:, np.gcd.reduce(parts) == 1]
        weights = parts / parts.sum(axis=0)
        step = _BLOCK // parts.shape[1]
        while len(owners):
            owner = owners[:step]
            sets, splits = self._sifted(goal, owner, weights)
            self._try(goal, owner[sets], parts[:, splits])
            alive = step + np.flatnonzero(floors[step:] < goal.cutoff(owners[step:]))
            owners = owners[alive]
            floors = floors[alive]

    def _sifted(self, goal: Goal, owner: Array, weights: Array) -> tuple[Array, Array]:
        """Pick the pairs of a set and its weights that could be worth keeping, by a look in single precision."""
        self._progress()
        could_be = np.ones((len(owner), weights.shape[1]), bool)
        if self._sieve is not None:
            own = self.latents.astype(np.float32).take(goal.sets[:, owner].T, axis=1)
            rough = weights.astype(np.float32)
            latents = (own.reshape(-1, len(rough)) @ rough).reshape(len(own), -1)
            with np.errstate(over="ignore"):
                levels = self.model.decode_array(latents, np.tile((rough * rough).sum(axis=0), len(owner)))
            could_be = self._sieve.floor_at(levels).reshape(could_be.shape) <= goal.worst(owner)[:, None]
        sets, splits = np.nonzero(could_be)
        return sets, splits

    def _offer(self, goal: Goal, owner: Array, parts: Array, colors: Array) -> None:
        self._progress()
        lab = to_lab(np.rint(colors).astype(np.uint8))
        near = np.flatnonzero(rough_floor(self.target, lab)[1] <= goal.worst(owner) ** 2)
        if len(near):
            parts = parts[:, near]
            goal.offer(owner[near], parts // np.gcd.reduce(parts), lab_delta_e(self.target, lab[near]))

    def _floor(self, goal: Goal, owner: Array, corners: Array) -> Array:
        """Bound from below the distance of every recipe in the hull of `corners`, as parts `(size, m, n or 1)`."""
        self._progress()
        weights = corners / corners.sum(axis=0)
        own = self.latents.take(goal.sets[:, owner], axis=1)
        is_shared = weights.shape[2] == 1  # one matrix product then does for all the sets
        latents = weights[:, :, 0].T @ own if is_shared else np.einsum("lkn,kmn->lmn", own, weights)
        least = weights.min(axis=1)
        spare = 1 - least.sum(axis=0)
        least_purity = (least**2).sum(axis=0) + 2 * spare * least.min(axis=0) + spare**2 / len(least)
        darkest, lightest = self.model.bounds(latents, (least_purity, (weights**2).sum(axis=0).max(axis=0)))
        low, high = np.rint(np.clip([darkest.T - 1e-6, lightest.T + 1e-6], 0, 255)).astype(np.uint8)
        cutoff = goal.cutoff(owner)
        if self._sieve is not None and _is_small(len(weights), self.max_parts):
            return self._sieve.floor(low, high)
        self._bounded += len(owner)
        if self._atlas is None and self._bounded > _LONG_SEARCH and not _is_small(len(weights), self.max_parts):
            self._atlas = Atlas(self.target, cutoff.max())
        floors = np.zeros(len(owner)) if self._atlas is None else self._atlas.floor(low, high)
        near = np.flatnonzero(floors < cutoff)
        floors[near] = np.maximum(floors[near], least_delta_e(self.target, low[near], high[near], cutoff[near]))
        return floors


def _is_small(size: int, max_parts: int) -> bool:
    return size == 1 or comb(max_parts, size) <= _SMALL_SET
