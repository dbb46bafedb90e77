"""Table look-ups and matrix products for 8-bit pixels `(n, 3)`. Each is here because the benchmark shows its gain."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

import numpy as np

from paintmix.color.colorimetry import Array, from_linear, to_linear

#: Linear light is looked up in this many steps, which is within 0.007 of a level.
LIGHT_STEPS = 1 << 18
#: Products are made in batches of this many multiplications, since BLAS starts threads of its own for much larger ones.
_ONE_THREAD_PRODUCT = 46_080
#: Values may stray a little past their range, so an `EvenTable` has this many more steps at each end.
_SPARE_STEPS = 512
#: A `LogTable`'s index has this many bits.
_LOG_TABLE_BITS = 19
#: So many pixels are multiplied as one row, since BLAS is slow on short rows.
_PIXELS_A_ROW = 4


class ByteTable:
    """A float32 for each of the 256 levels. Two bytes are looked up at once."""

    def __init__(self, values: Array) -> None:
        pairs = np.arange(1 << 16, dtype=np.uint16).view(np.uint8)
        self.of_pairs = values.astype(np.float32)[pairs].view(np.uint64)

    def __call__(self, pixels: Array) -> Array:
        flat = np.ascontiguousarray(pixels, np.uint8).reshape(-1)
        even = np.append(flat, np.uint8(0)) if flat.size % 2 else flat
        return self.of_pairs.take(even.view(np.uint16), mode="wrap").view(np.float32)[: flat.size].reshape(-1, 3)


class EvenTable:
    """A function of float32 from `low` to `high`, with an entry for each whole step."""

    def __init__(self, function: Callable[[Array], Array], low: float, high: float) -> None:
        first = min(int(low), 0) - _SPARE_STEPS
        steps = np.roll(np.arange(first, int(high) + _SPARE_STEPS, dtype=np.float32), first)
        self.table = function(steps + np.sign(steps) / 2)  # the middles, since an index is rounded towards 0

    def __call__(self, values: Array) -> Array:
        """Replace the values by their results."""
        return self.table.take(as_indices(values), mode="wrap", out=values)


class LogTable:
    """A function of positive float32. Beyond `low` and `high` it is level.

    The index is the number's own leading bits, so the steps are even on a logarithmic scale, at no logarithm's cost.
    """

    def __init__(self, function: Callable[[Array], Array], low: float, high: float) -> None:
        self.first, last = np.array([low, high], np.float32).view(np.int32)
        self.shift = int(last - self.first).bit_length() - _LOG_TABLE_BITS
        middles = np.arange(self.first, last + 1, 1 << self.shift, dtype=np.int32) + (1 << self.shift - 1)
        self.table = function(middles.view(np.float32))

    def __call__(self, values: Array) -> Array:
        """Replace the values by their results."""
        bits = values.view(np.int32)
        bits -= self.first
        bits >>= self.shift
        return self.table.take(bits.astype(np.intp), mode="clip", out=values)


def repeated(weight: Array, times: int) -> Array:
    """Repeat `(n,)` to `(n, times)`, since NumPy broadcasts slowly along a short axis. One number is left as it is."""
    return weight.repeat(times).reshape(-1, times) if weight.ndim else weight


def as_indices(values: Array) -> Array:
    """Round float32 towards 0, as indices. By way of int32 is quicker than directly."""
    return values.astype(np.int32).astype(np.intp)


@cache
def _light_of_levels() -> ByteTable:
    return ByteTable(to_linear(np.arange(256.0)))


@cache
def _level_of_light() -> Array:
    return np.rint(from_linear((np.arange(LIGHT_STEPS + 1, dtype=np.float32) + 0.5) / LIGHT_STEPS)).astype(np.uint8)


def light_of_bytes(pixels: Array) -> Array:
    """Linear light as float32."""
    return _light_of_levels()(pixels)


def store_light(steps: Array, target: Array) -> None:
    """Write linear light, in units of 1 / LIGHT_STEPS, as sRGB bytes."""
    steps.clip(0, LIGHT_STEPS, out=steps)
    # Not "wrap", which takes for ever over the index that a NaN becomes.
    _level_of_light().take(steps.astype(np.intp), mode="clip", out=target)


class Transform:
    """`matrix @ pixel` for each row of a float32 array, on the calling thread alone."""

    def __init__(self, matrix: Array) -> None:
        self.single = np.ascontiguousarray(matrix.T, np.float32)
        self.grouped = np.kron(np.eye(_PIXELS_A_ROW, dtype=np.float32), self.single)
        self.batch = _ONE_THREAD_PRODUCT // self.grouped.size

    def __call__(self, rows: Array) -> Array:
        out = np.empty((len(rows), self.single.shape[1]), np.float32)
        whole = len(rows) - len(rows) % (self.batch * _PIXELS_A_ROW)
        inputs, outputs = self.grouped.shape
        np.matmul(
            rows[:whole].reshape(-1, self.batch, inputs), self.grouped, out=out[:whole].reshape(-1, self.batch, outputs)
        )
        np.matmul(rows[whole:], self.single, out=out[whole:])
        return out
