"""Parts a mix's miss into what other amounts of the same paints would remove, and what they would leave.

A miss `m` is put right by the change `d` in the log of each amount that minimises |m + Jd|² + |cd|² (ridge
regression), where `J` is how the colour moves with those logs. `d` and what it leaves are both linear in `m`, so their
covariances follow from that of `m`.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from paintmix.core.colorimetry import Array

#: `c`: changing an amount by a factor of e must gain this much CIEDE2000. It keeps changes where `J` still holds.
_COST = 2.0
#: σ of the log of an amount where the colour hardly depends on it, so that the ridge alone would call it sure.
_UNFELT = 0.7
#: Nine in ten of a miss's Student distribution lie within this many σ either way.
_SIGMAS = 1.81


class Parted(NamedTuple):
    """`ranges` is how far the log of each amount may be off either way, nine times in ten, and is 0 for the bulk paint.

    `swing` is the change in those logs, as rare as that, which moves the colour most. `to_left` takes a miss to the
    part of it that no amounts remove.
    """

    ranges: Array
    swing: Array
    to_left: Array


def part(covariance: Array, by_amount: Array, bulk: int) -> Parted:
    """Of one mix, whose miss has this covariance `(3, 3)` and these slopes `(3, paints)`. The bulk paint is held."""
    is_free = np.arange(by_amount.shape[1]) != bulk
    slopes = by_amount * is_free
    inverse = np.linalg.inv(slopes.T @ slopes + _COST**2 * np.eye(len(is_free)))
    to_change = inverse @ slopes.T
    changes = to_change @ covariance @ to_change.T
    unfelt = (_UNFELT * _COST**2) ** 2 * (inverse**2).sum(axis=1)
    to_left = np.eye(3) - slopes @ to_change
    variances, axes = np.linalg.eigh(slopes @ changes @ slopes.T)
    swing = changes @ slopes.T @ axes[:, -1] / np.sqrt(abs(variances[-1]) + 1e-12)
    ranges = np.sqrt(changes.diagonal() + unfelt) * is_free
    return Parted(_SIGMAS * ranges, _SIGMAS * swing, to_left)
