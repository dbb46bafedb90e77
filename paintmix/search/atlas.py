"""The distance from one target to all of sRGB, for searches long enough to repay mapping it.

Interval arithmetic is loose on large boxes, most of all among the blues. This is exact for each small block of colours.
"""

from __future__ import annotations

import itertools

import numpy as np

from ..colorimetry import Array, lab_delta_e, to_lab
from .distance import least_delta_e

_BLOCK = 4
_SIDE = 256 // _BLOCK


class Atlas:
    """Blocks that are surely further than `cutoff` keep their rough floor."""

    def __init__(self, target: Array, cutoff: float) -> None:
        origins = np.indices((_SIDE,) * 3).reshape(3, -1).T * _BLOCK
        floors = np.concatenate(
            [least_delta_e(target, low, low + _BLOCK - 1, cutoff) for low in np.split(origins, _SIDE)]
        )
        near, within = np.flatnonzero(floors <= cutoff), np.indices((_BLOCK,) * 3).reshape(3, -1).T
        for some in np.array_split(near, 1 + len(near) // 256):
            floors[some] = lab_delta_e(target, to_lab(origins[some, None] + within)).min(axis=1)
        # Level k holds the least of the cube of 2^k blocks a side that starts at each block.
        levels = [floors.reshape((_SIDE,) * 3)]
        for step in 2 ** np.arange(_SIDE.bit_length() - 1):
            least = levels[-1]
            for axis in range(3):
                least = np.minimum(least, least.take(np.arange(_SIDE) + step, axis, mode="clip"))
            levels.append(least)
        self._levels = np.array(levels)

    def floor(self, low: Array, high: Array) -> Array:
        """A floor under the distance to each box, from eight cubes that cover it."""
        first, last = low.T.astype(int) // _BLOCK, high.T.astype(int) // _BLOCK
        level = np.maximum(0, np.frexp((last - first).max(axis=0))[1] - 1)
        ends = zip(first, np.maximum(first, last + 1 - (1 << level)), strict=True)
        return np.min([self._levels[level, r, g, b] for r, g, b in itertools.product(*ends)], axis=0)
