"""Pattern search (Hooke and Jeeves, 1961) on the logarithms of amounts, for many starts at once."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable

import numpy as np

from paintmix.color.colorimetry import Array


def pattern_search(
    cost: Callable[[Array], Array], starts: Array, steps: Iterable[float], feasible: Callable[[Array], Array]
) -> tuple[Array, Array]:
    """Improve each row of positive amounts, and give the rows with their costs.

    Args:
        cost: Takes trials `(n, tries, k)` to their costs `(n, tries)`.
        starts: The amounts, `(n, k)`.
        steps: For each round, the log of the factor by which every amount is tried larger and smaller.
        feasible: Moves trials to the nearest that are allowed.
    """
    moves = np.array(list(itertools.product((0, -1, 1), repeat=starts.shape[1])))
    amounts = starts
    least = np.full(len(starts), np.inf)
    for step in steps:
        trials = feasible(amounts[:, None] * np.exp(step * moves))
        costs = cost(trials)
        amounts = trials[np.arange(len(trials)), costs.argmin(axis=1)]
        least = costs.min(axis=1)
    return amounts, least
