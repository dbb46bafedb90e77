"""Which paints to add to a batch, and how much of each."""

from __future__ import annotations

import itertools
from collections.abc import Sequence

import numpy as np

from paintmix.color.colorimetry import Array, lab_delta_e, to_lab
from paintmix.inference.batches import BatchPosterior
from paintmix.optimize.beam_search import beam_search
from paintmix.optimize.local_search import pattern_search

from .cost import ADDITION, DOUBLING, TUBE, matching_cost, miss_to_expect

#: The least of one paint that may be added, as a share of the batch.
_LEAST = 0.002
#: The most.
_MOST = 40.0
#: A tint or a wash is changed by far less: this share of what is not white or water.
_LEAST_OF_TINT = 0.01
#: No addition is less than this share of the batch.
_LEAST_OF_ALL = 1e-5
#: The ratio between neighbouring amounts of the coarse grid.
_COARSE_STEP = 2.7
#: How many times the pattern search halves its step.
_HALVINGS = 6
#: How many sets of paints are refined.
_REFINED = 60
#: How many of those have one more paint tried with them.
_EXTENDED = 8
_MOST_PAIRS = 1200
#: The share of a correction's variance that counts against it. A bold one also teaches, for the next.
_CAUTION = 0.3


class Additions:
    """The search, for the last of the batches.

    An addition is a row with each paint's amount, as a share of that batch. `is_pale` marks the whites and thinners.
    `vagueness` is the doubt in a colour that was given in words, in CIEDE2000. No match can be predicted from those.
    """

    def __init__(
        self, batch_posterior: BatchPosterior, target: Sequence[float], is_pale: Array, vagueness: float = 0.0
    ) -> None:
        self.vagueness = vagueness
        self.batch_posterior = batch_posterior
        self.target = to_lab(np.array(target, float))
        self.batch = batch_posterior.amounts[-1] / batch_posterior.amounts[-1].sum()
        tint = 1 - float(self.batch @ is_pale)
        self.least = min(_LEAST, max(_LEAST_OF_ALL, _LEAST_OF_TINT * tint))
        self.coarse = np.geomspace(self.least, _MOST, 1 + round(np.log(_MOST / self.least) / np.log(_COARSE_STEP)))

    def best(self, max_paints: int) -> Array:
        """An addition for each of the most promising sets of paints, best first.

        Being sure counts, as being close does.
        """
        rounds = beam_search(
            np.zeros(len(self.batch)),
            self._grown,
            lambda additions: self.cost(np.array(additions), with_doubt=True),
            [_EXTENDED] * min(max_paints, len(self.batch)),
        )
        every = np.concatenate(list(rounds))
        return self._ranked(every, self.cost(every, with_doubt=True))

    def strengths(self) -> Array:
        """How far a little of each paint moves the batch, in CIEDE2000."""
        labs = to_lab(
            self.batch_posterior.levels(np.vstack([self.batch, self.batch + 10 * self.least * np.eye(len(self.batch))]))
        )
        return lab_delta_e(labs[0], labs[1:])

    def misses(self, additions: Array) -> Array:
        """How far each leaves the batch from the target, in CIEDE2000."""
        return lab_delta_e(self.target, to_lab(self.batch_posterior.levels(self.batch + additions)))

    def cost(self, additions: Array, *, with_doubt: bool = False) -> Array:
        """Give each one's cost: its miss, its additions and new tubes, and the paint that it wastes."""
        miss = self.misses(additions)
        if with_doubt:
            variance = np.trace(self.batch_posterior.covariance(self.batch + additions), axis1=1, axis2=2)
            doubt = np.sqrt(_CAUTION * variance + self.vagueness**2)
            miss = miss_to_expect(miss, doubt) if self.vagueness else matching_cost(miss, doubt)
        work = (additions > 0) @ (ADDITION + TUBE * (self.batch == 0))
        return np.asarray(miss + work + DOUBLING * np.log2(1 + additions.sum(axis=1)))

    def _grown(self, parents: Sequence[Array]) -> list[Array]:
        """Give the best additions that have one paint more than these."""
        additions = np.array(parents)
        size = np.count_nonzero(additions[0]) + 1
        starts = self._pairs(additions) if size == 2 else self._with_one_more(additions)
        return list(self._refined(self._ranked(starts, self.cost(starts))[:_REFINED]))

    def _ranked(self, additions: Array, costs: Array) -> Array:
        """The best addition of each set of paints, best first."""
        additions = additions[np.argsort(costs, kind="stable")]
        sets = np.ascontiguousarray(np.packbits(additions > 0, axis=1))
        return additions[np.sort(np.unique(sets.view(f"V{sets.shape[1]}"), return_index=True)[1])]

    def _with_one_more(self, additions: Array) -> Array:
        rows = []
        for addition, paint in itertools.product(additions, range(len(self.batch))):
            if not addition[paint]:
                rows.append(np.tile(addition, (len(self.coarse), 1)))
                rows[-1][:, paint] = self.coarse
        return np.concatenate(rows)

    def _pairs(self, singles: Array) -> Array:
        """Every pair on a coarse grid. In a large box, one of each pair is in the batch or does well alone."""
        pairs = list(itertools.combinations(range(len(self.batch)), 2))
        amounts = self.coarse
        if len(pairs) * len(amounts) ** 2 > _MOST_PAIRS * 36:
            leading = {*np.flatnonzero(self.batch).tolist(), *singles.argmax(axis=1).tolist()}
            pairs = [pair for pair in pairs if leading.intersection(pair)][:_MOST_PAIRS]
            amounts = self.coarse[::2]
        grid = np.array(list(itertools.product(amounts, repeat=2)))
        additions = np.zeros((len(pairs), len(grid), len(self.batch)))
        for rows, pair in zip(additions, pairs, strict=True):
            rows[:, pair] = grid
        return additions.reshape(-1, len(self.batch))

    def _refined(self, additions: Array) -> Array:
        """Improve the amounts of additions of one size, in steps that shrink from half the coarse grid's."""
        paints = np.nonzero(additions)[1].reshape(len(additions), 1, -1)

        def as_additions(amounts: Array) -> Array:
            rows = np.zeros((*amounts.shape[:2], len(self.batch)))
            np.put_along_axis(rows, paints, amounts, axis=2)
            return rows.reshape(-1, len(self.batch))

        amounts, _ = pattern_search(
            lambda trials: self.cost(as_additions(trials)).reshape(trials.shape[:2]),
            np.take_along_axis(additions, paints[:, 0], axis=1),
            np.log(_COARSE_STEP) * 0.5 ** np.arange(1, _HALVINGS + 1).repeat(2),
            lambda trials: trials.clip(self.least, _MOST),
        )
        return as_additions(amounts[:, None])
