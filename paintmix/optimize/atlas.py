"""The distance from one target to all of sRGB, for searches long enough to repay mapping it.

A coarse atlas sifts recipes cheaply. A fine one is for long searches: interval arithmetic is loose on large boxes, most
of all among the blues, and the fine atlas is exact for each of its small blocks of colours.
"""

from __future__ import annotations

import itertools

import numpy as np

from paintmix.color.colorimetry import Array, lab_delta_e, to_lab

from .delta_e_bounds import least_delta_e

#: The side of a block, in sRGB levels, in the atlas that is exact for each block.
FINE = 4
#: The side of a block in the atlas that sifts very many recipes.
COARSE = 8
#: The side of a block in the atlas that sifts fewer.
COARSEST = 16
#: Blocks bounded at once.
_BLOCKS_AT_ONCE = 4096
#: Blocks whose every colour is measured at once.
_EXACT_AT_ONCE = 256


class Atlas:
    """A table of lower bounds on the CIEDE2000 from a Lab `target` to each block of sRGB.

    Blocks that are surely further than `cutoff` keep their rough bound.
    Coarse blocks reach a level past their bounds, so that a colour worked out in single precision may be looked up.
    """

    def __init__(self, target: Array, cutoff: float, block: int = FINE) -> None:
        self._block = block
        self._side = 256 // block
        origins = np.indices((self._side,) * 3).reshape(3, -1).T * block
        overlap = 0 if block == FINE else 1
        floors = np.concatenate([
            least_delta_e(target, (low - overlap).clip(0), (low + block - 1 + overlap).clip(0, 255), cutoff)
            for low in np.split(origins, len(origins) // _BLOCKS_AT_ONCE)
        ])  # fmt: skip
        if block == FINE:
            near = np.flatnonzero(floors <= cutoff)
            within = np.indices((block,) * 3).reshape(3, -1).T
            for some in np.array_split(near, 1 + len(near) // _EXACT_AT_ONCE):
                floors[some] = lab_delta_e(target, to_lab(origins[some, None] + within)).min(axis=1)
        # Level k holds the least of the cube of 2^k blocks a side that starts at each block.
        levels = [floors.reshape((self._side,) * 3)]
        for step in 2 ** np.arange(self._side.bit_length() - 1):
            least = levels[-1]
            for axis in range(3):
                least = np.minimum(least, least.take(np.arange(self._side) + step, axis, mode="clip"))
            levels.append(least)
        self._levels = np.array(levels)

    def floor(self, low: Array, high: Array) -> Array:
        """Bound from below the distance to each box of levels `(n, 3)`, by eight cubes that cover it."""
        first = low.T.astype(int) // self._block
        last = high.T.astype(int) // self._block
        level = np.maximum(0, np.frexp((last - first).max(axis=0))[1] - 1)
        ends = zip(first, np.maximum(first, last + 1 - (1 << level)), strict=True)
        return np.asarray(np.min([self._levels[level, r, g, b] for r, g, b in itertools.product(*ends)], axis=0))

    def floor_at(self, levels: Array) -> Array:
        """Bound from below the distance to each of the colours `(3, n)`, which need not be clipped or rounded."""
        red, green, blue = (levels.clip(0, 255) * (1 / self._block)).astype(np.int32)
        return np.asarray(self._levels[0].take((red * self._side + green) * self._side + blue, mode="clip"))
