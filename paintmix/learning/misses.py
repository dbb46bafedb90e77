"""How far a predicted colour is from a measured one, as a vector whose length is their CIEDE2000."""

from __future__ import annotations

import numpy as np

from paintmix.core.colorimetry import Array, lab_difference, to_lab

_NUDGE = 1e-3  # levels
_NUDGES = np.concatenate([np.zeros((1, 3)), _NUDGE * np.eye(3)])[:, None]
#: How far beyond sRGB a prediction may run before it is clipped, in levels.
_LOWEST, _HIGHEST = -400, 400


def miss(predicted: Array, measured: Array) -> Array:
    """Both are levels `(..., 3)`. A channel measured at exactly 0 or 255 was clipped, so any value past it fits."""
    low = np.where(abs(measured) < 0.5, 0, _LOWEST)
    high = np.where(abs(measured - 255) < 0.5, 255, _HIGHEST)
    return lab_difference(to_lab(measured), to_lab(predicted.clip(low, high)))


def miss_and_slope(predicted: Array, measured: Array) -> tuple[Array, Array]:
    """The misses `(n, 3)`, and how each changes with each predicted level, `(n, 3, 3)`."""
    misses = miss(predicted + _NUDGES, measured)
    return misses[0], ((misses[1:] - misses[0]) / _NUDGE).transpose(1, 2, 0)
