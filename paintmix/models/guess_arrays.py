"""`guess.from_color` for arrays of colours."""

from __future__ import annotations

from functools import cache

import numpy as np

from ..colorimetry import Array, FloatType, linearize
from .guess import table


@cache
def _nodes(dtype: FloatType) -> tuple[Array, Array]:
    own = table()
    return np.array([own.reflectance(node) for node in range(len(own.scatter))], dtype), np.array(own.scatter, dtype)


def corners(light: Array, axis: Array) -> tuple[Array, Array]:
    """The four nodes of each colour's tetrahedron, and its weight on each: both `(n, 4)`. `light` is `(n, 3)`."""
    cell = (np.searchsorted(axis, light, side="right") - 1).clip(0, len(axis) - 2)
    along = (light - axis[cell]) / np.diff(axis)[cell]
    strides, order = len(axis) ** np.array([2, 1, 0]), np.argsort(-along, axis=1)
    nodes = np.cumsum(np.column_stack([cell @ strides, strides[order]]), axis=1)
    return nodes, -np.diff(np.take_along_axis(along, order, axis=1), axis=1, prepend=1, append=0).astype(light.dtype)


def from_colors(colors: Array, dtype: FloatType) -> tuple[Array, Array]:
    """Reflectance and S, each `(BANDS, n)`, for sRGB colours `(3, n)`."""
    nodes, weights = corners(linearize(colors.T, dtype), np.array(table().axis, dtype))
    reflectance, scatter = (np.einsum("nc,ncb->bn", weights, values[nodes]) for values in _nodes(dtype))
    return reflectance, scatter
