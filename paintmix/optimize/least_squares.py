"""The closest mixes in any proportions, with no limit on their parts.

Sets of paints grow by one paint at a time, and only the most promising go on (a beam search). The proportions within
every set are found together, by Levenberg and Marquardt's method on their logarithms. Unlike `branch_and_bound`, this
proves nothing, and it is quick however pale the target.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from paintmix.color.colorimetry import Array, lab_difference, to_lab
from paintmix.models.base import Model

#: No paint is less than this share of the largest.
LEAST_SHARE = 1 / 5000
#: A new paint is first tried at each of these ratios to the rest.
_DOSES = np.geomspace(1 / 2000, 200, 7)
#: How many sets of one size are tried.
_TRIED = 1000
#: How many of the sets tried are refined in full.
_FINISHED = 120
#: Iterations for each set that is tried.
_FIRST_STEPS = 3
#: Further iterations for each set that is refined in full.
_LAST_STEPS = 7
#: The relative step of the finite differences that give the Jacobian.
_NUDGE = 1e-4
#: One iteration changes the logarithm of a share by at most this.
_LONGEST_STEP = 2.0


class Mixes(NamedTuple):
    """Mixes of one number of paints, as columns of palette positions and of shares, the closest first."""

    sets: Array
    shares: Array
    delta_e: Array

    def take(self, which: Array | slice) -> Mixes:
        """Select some of the mixes."""
        return Mixes(*(field[..., which] for field in self))

    def closest(self, count: int) -> Mixes:
        """Keep the best mix of each of the `count` best sets."""
        order = np.argsort(self.delta_e, kind="stable")
        firsts = np.unique(np.sort(self.sets[:, order], axis=0), axis=1, return_index=True)[1]
        return self.take(order[np.sort(firsts)[:count]])


class LeastSquares:
    """The least-squares search for one `target`, in Lab.

    `latents` has a column for each paint, and `difference` gives the three residuals of a colour.
    To refine many mixes towards as many colours, `target` may have a row for each.
    """

    def __init__(
        self,
        model: Model,
        latents: Array,
        target: Array,
        progress: Callable[[], object] = lambda: None,
        difference: Callable[[Array, Array], Array] = lab_difference,
    ) -> None:
        self.model = model
        self.latents = latents
        self.target = target
        self._progress = progress
        self._difference = difference

    def grow(self, starts: Sequence[Sequence[int]], pool: Sequence[int], max_paints: int) -> Iterator[Mixes]:
        """Yield the best mixes of each size: first the sets `starts`, then those with paints of `pool` added."""
        sets = np.array(starts).T
        mixes = self.refined(self.mixes(sets, np.full(sets.shape, 1 / len(sets))), _FIRST_STEPS + _LAST_STEPS)
        mixes = mixes.closest(len(starts))
        while len(mixes.delta_e):
            yield mixes
            if len(mixes.sets) >= max_paints:
                return
            parents = mixes.take(np.s_[: max(20, 2 * _TRIED // max(1, len(pool)))])
            tried = self.refined(self._with_one_more(parents, np.array(pool, int)).closest(_TRIED), _FIRST_STEPS)
            mixes = self.refined(tried.closest(_FINISHED), _LAST_STEPS).closest(_FINISHED)

    def _with_one_more(self, parents: Mixes, pool: Array) -> Mixes:
        """Extend each mix by each paint that it lacks, at the best of a few doses."""
        parent, added = np.nonzero((parents.sets[:, :, None] != pool).all(axis=0))
        sets = np.vstack([parents.sets[:, parent], pool[added]])
        shares = np.vstack([parents.shares[:, parent].repeat(len(_DOSES), axis=1), np.tile(_DOSES, len(parent))])
        trials = self.mixes(sets.repeat(len(_DOSES), axis=1), shares / shares.sum(axis=0))
        best = trials.delta_e.reshape(-1, len(_DOSES)).argmin(axis=1)
        return trials.take(np.arange(len(parent)) * len(_DOSES) + best)

    def refined(self, mixes: Mixes, steps: int) -> Mixes:
        """Improve the proportions of each mix by `steps` iterations of Levenberg-Marquardt."""
        sets, shares, delta_e = mixes
        size, count = sets.shape
        if size == 1 or not count:
            return mixes
        residuals = self._residuals(sets, shares)
        damping = np.full(count, 0.5)
        nudges = 1 + _NUDGE * np.eye(size)[:, :, None]
        for _ in range(steps):
            nudged = self._residuals(np.tile(sets, size), (shares[:, None] * nudges).reshape(size, -1))
            jacobian_t = ((nudged.reshape(size, count, 3) - residuals) / _NUDGE).transpose(1, 0, 2)
            # Gauss-Newton approximates the Hessian as JᵀJ, and the damping shortens the step.
            hessian = jacobian_t @ jacobian_t.transpose(0, 2, 1) + damping[:, None, None] * np.eye(size)
            step = -np.linalg.solve(hessian, jacobian_t @ residuals[..., None])[..., 0].T
            step /= np.maximum(1, abs(step).max(axis=0) / _LONGEST_STEP)
            trial = shares * np.exp(step)
            trial = np.maximum(trial, trial.max(axis=0) * LEAST_SHARE)
            trial_residuals = self._residuals(sets, trial)
            distance = np.linalg.norm(trial_residuals, axis=1)
            is_better = distance < delta_e
            shares = np.where(is_better, trial / trial.sum(axis=0), shares)
            delta_e = np.minimum(distance, delta_e)
            residuals = np.where(is_better[:, None], trial_residuals, residuals)
            damping = np.where(is_better, damping / 3, np.maximum(damping * 8, 4))
        return Mixes(sets, shares, delta_e)

    def mixes(self, sets: Array, shares: Array) -> Mixes:
        """Measure the distance of each mix from the target. `sets` and `shares` are `(size, n)`."""
        return Mixes(sets, shares, np.linalg.norm(self._residuals(sets, shares), axis=1))

    def _residuals(self, sets: Array, shares: Array) -> Array:
        self._progress()
        lab = to_lab(self.model.mix_sets(self.latents, sets, shares))
        return self._difference(self.target, lab.reshape(-1, *self.target.shape)).reshape(-1, 3)
