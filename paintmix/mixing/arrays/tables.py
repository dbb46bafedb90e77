"""Table look-ups and matrix products for 8-bit pixels `(n, 3)`. Each is here because the benchmark shows its gain."""

from __future__ import annotations

from functools import cache

import numpy as np

from paintmix.color.colorimetry import Array, from_linear, to_linear

#: Linear light is looked up in this many steps, which is within 0.007 of a level.
LIGHT_STEPS = 1 << 18
#: Products are made in batches of this many multiplications, since BLAS starts threads of its own for much larger ones.
_ONE_THREAD_PRODUCT = 46_080
#: So many pixels are multiplied as one row, since BLAS is slow on rows of three.
_PIXELS_A_ROW = 4


@cache
def _light_of_two_bytes() -> Array:
    pairs = np.arange(1 << 16, dtype=np.uint16).view(np.uint8)
    return to_linear(np.arange(256.0)).astype(np.float32)[pairs].view(np.uint64)


@cache
def _level_of_light() -> Array:
    return np.rint(from_linear((np.arange(LIGHT_STEPS + 1, dtype=np.float32) + 0.5) / LIGHT_STEPS)).astype(np.uint8)


def light_of_bytes(pixels: Array) -> Array:
    """Linear light as float32. Two channels are looked up at once."""
    flat = np.ascontiguousarray(pixels, np.uint8).reshape(-1)
    even = np.append(flat, np.uint8(0)) if flat.size % 2 else flat
    return _light_of_two_bytes().take(even.view(np.uint16), mode="wrap").view(np.float32)[: flat.size].reshape(-1, 3)


def store_light(steps: Array, target: Array) -> None:
    """Write linear light, in units of 1 / LIGHT_STEPS, as sRGB bytes."""
    steps.clip(0, LIGHT_STEPS, out=steps)
    # Not "wrap", which takes for ever over the index that a NaN becomes.
    _level_of_light().take(steps.astype(np.intp), mode="clip", out=target)


class Transform:
    """`matrix @ pixel` for each row of a float32 array, on the calling thread alone."""

    def __init__(self, matrix: Array) -> None:
        self.group = _PIXELS_A_ROW if matrix.shape[1] == 3 else 1
        self.single = np.ascontiguousarray(matrix.T, np.float32)
        self.grouped = self.single if self.group == 1 else np.kron(np.eye(self.group, dtype=np.float32), self.single)
        self.batch = _ONE_THREAD_PRODUCT // self.grouped.size

    def __call__(self, rows: Array) -> Array:
        out = np.empty((len(rows), self.single.shape[1]), np.float32)
        whole = len(rows) - len(rows) % (self.batch * self.group)
        inputs, outputs = self.grouped.shape
        np.matmul(
            rows[:whole].reshape(-1, self.batch, inputs), self.grouped, out=out[:whole].reshape(-1, self.batch, outputs)
        )
        np.matmul(rows[whole:], self.single, out=out[whole:])
        return out
