"""Spectral upsampling for arrays of colours: `upsampling.from_color`, vectorised."""

from __future__ import annotations

from functools import cache

import numpy as np

from paintmix.color.colorimetry import Array, FloatType, linearize

from .upsampling import BASIS, Basis


@cache
def node_optics(dtype: FloatType, basis: Basis = BASIS) -> tuple[Array, Array]:
    """Return the reflectance and S of the table's nodes, each `(nodes, BANDS)`."""
    own = basis.table
    return np.array([own.reflectance(node) for node in range(len(own.scatter))], dtype), np.array(own.scatter, dtype)


def corners(light: Array, axis: Array) -> tuple[Array, Array]:
    """Find the nodes of each colour's tetrahedron and their barycentric weights, both `(n, 4)`.

    `light` `(n, 3)` is linear sRGB, and `axis` is the nodes' positions along each channel.
    """
    cell = np.sum([light >= node for node in axis[1:-1]], axis=0)
    red, green, blue = ((light - axis.take(cell)) / np.diff(axis).take(cell)).T
    by_red = len(axis) ** 2
    by_green = len(axis)
    most = np.maximum(np.maximum(red, green), blue)
    least = np.minimum(np.minimum(red, green), blue)
    middle = red + green + blue - most - least
    # The walk from the first corner goes along the axes in order of how far the colour lies on each.
    first_step = np.where(red == most, by_red, np.where(green == most, by_green, 1))
    last_step = np.where(blue == least, 1, np.where(green == least, by_green, by_red))
    start = cell[:, 0] * by_red + cell[:, 1] * by_green + cell[:, 2]
    end = start + by_red + by_green + 1
    nodes = np.stack([start, start + first_step, end - last_step, end], axis=1)
    return nodes, np.stack([1 - most, most - middle, middle - least, least], axis=1)


def from_colors(colors: Array, dtype: FloatType, basis: Basis) -> tuple[Array, Array]:
    """Upsample sRGB colours `(3, n)`, 0-255, to reflectance and S, each `(BANDS, n)`."""
    nodes, weights = corners(linearize(colors.T, dtype), np.array(basis.table.axis, dtype))
    reflectance, scatter = (
        np.einsum("nc,ncb->nb", weights, values.take(nodes, axis=0)).T for values in node_optics(dtype, basis)
    )
    return reflectance, scatter
