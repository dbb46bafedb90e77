"""From the covariance of a miss to the sizes that it typically and rarely has."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np

from paintmix.core.colorimetry import Array

from .belief import Belief, Sensitivity

_DRAWS = 400
#: Student's ν of a miss. The priors are themselves unsure, so large misses are commoner than a Gaussian says.
_TAILS = 10
#: A linear model overstates a wide spread, since colours saturate. A σ is softened so that it cannot pass this.
_WIDEST = 50.0
#: The spread as stated counts as this many held-out mixes' worth of evidence.
_STATED_COUNT = 6


class Widening(NamedTuple):
    """Factors on the σ from not knowing the paints, and on the σ of a swatch's noise."""

    unknown: float = 1.0
    noise: float = 1.0


@cache
def _draws() -> Array:
    random = np.random.default_rng(0)
    half = random.standard_normal((_DRAWS // 2, 3)) / np.sqrt(random.chisquare(_TAILS, (_DRAWS // 2, 1)) / _TAILS)
    return np.concatenate([half, -half])


def covariance(belief: Belief, own: Sensitivity, widening: Widening) -> Array:
    """Of each mix's miss, `(n, 3, 3)`."""
    unknown = belief.unknown(own.by_unknown) * widening.unknown**2
    unknown /= 1 + np.trace(unknown, axis1=1, axis2=2)[:, None, None] / _WIDEST**2
    return unknown + belief.swatch_noise(own.by_amount) * widening.noise**2


def typical_and_p90(covariances: Array, offsets: Array | float = 0.0) -> tuple[Array, Array]:
    """The mean and the 90th percentile of each miss's length. `offsets` `(n, 1, 3)` is any miss known beforehand."""
    misses = _draws() @ np.linalg.cholesky(covariances + 1e-9 * np.eye(3)).transpose(0, 2, 1) + offsets
    lengths = np.linalg.norm(misses, axis=2)
    return lengths.mean(axis=1), np.quantile(lengths, 0.9, axis=1)


def widening_from(misses: Array, stated: Array, tests_new_pairs: bool) -> Widening:
    """By how much held-out mixes missed against what was stated for them. Few mixes move it little.

    Held-out ratios of a painted pair say nothing of other pairs, so they cannot narrow what is unknown.
    """
    factor = float((np.sum(misses / stated) + _STATED_COUNT) / (len(misses) + _STATED_COUNT))
    return Widening(round(factor if tests_new_pairs else max(1.0, factor), 3), round(factor, 3))
