"""Spectral upsampling by tables, for 8-bit images. Bands are on the last axis here.

Interpolating in a tetrahedron is a walk from a cell's first corner along one edge for each channel. Which edge depends
only on whether each other channel lies further along its own.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

import numpy as np

from paintmix.color.colorimetry import Array, to_linear
from paintmix.optics import upsampling
from paintmix.optics.kubelka_munk import CEILING, FLOOR
from paintmix.optics.upsampling_arrays import node_optics

from .tables import as_indices, repeated

#: A place holds its cell in the lowest bits, and above them how far along the cell it lies.
_CELL_BITS = 3
#: `Tetrahedra` takes linear light in units of one over this.
TRUE_LIGHT_STEPS = 1 << 16
#: `Tetrahedra` gives reflectance on the scale of linear sRGB, in units of one over this, so that it can index a table.
REFLECTANCE_STEPS = 1 << 17


def _locate(light: Array, basis: upsampling.Basis) -> tuple[Array, Array]:
    """Find the cell of the grid's axis in which linear light lies, and how far along it, from 0 to 1."""
    axis = np.array(basis.table.axis)
    cell = (np.searchsorted(axis, light, side="right") - 1).clip(0, len(axis) - 2)
    return cell, (light - axis[cell]) / np.diff(axis)[cell]


class Edges:
    """Upsampling for whole levels: for each channel, what its edge adds to the reflectance r and to S.

    A value is the sum of three table entries, and needs no multiplication.
    """

    def __init__(self, basis: upsampling.Basis) -> None:
        self.side = len(basis.table.axis)
        cell, along = _locate(to_linear(np.arange(256.0)), basis)
        self.places = (np.unique(along, return_inverse=True)[1] << _CELL_BITS | cell).astype(np.uint16)
        bands, scatter = (values.reshape(*[self.side] * 3, -1) for values in node_optics(np.dtype(float), basis))
        self.reflectance = _edge_tables(FLOOR + (CEILING - FLOOR) * bands, cell, along)
        self.scatter = _edge_tables(scatter, cell, along)

    def optics(self, pixels: Array) -> tuple[Array, Array]:
        """Look up r and S, each `(n, BANDS)`, for levels `(n, 3)`."""
        levels = np.ascontiguousarray(pixels.T, np.uint16)
        red, green, blue = places = self.places.take(levels, mode="wrap")
        red_cell, green_cell, blue_cell = places & ((1 << _CELL_BITS) - 1)
        green_before_red = green > red
        blue_before_red = blue > red
        blue_before_green = blue > green
        side = self.side
        halves = 2 * (self.side - 1)
        rows = (
            (levels[0] * halves + 2 * green_cell + green_before_red) * halves + 2 * blue_cell + blue_before_red,
            (levels[1] * side + red_cell + ~green_before_red) * side + blue_cell + blue_before_green,
            (levels[2] * side + red_cell + ~blue_before_red) * side + green_cell + ~blue_before_green,
        )
        indices = [row.astype(np.intp) for row in rows]
        return _sum_of_rows(self.reflectance, indices), _sum_of_rows(self.scatter, indices)


def _edge_tables(nodes: Array, cell: Array, along: Array) -> list[Array]:
    """Rows by level, then by the nodes of the other two channels. Red's are by half cells, and add the corner."""
    nodes = nodes.astype(np.float32)
    along = along.astype(np.float32)[:, None, None, None]
    red, green, blue = (along * np.diff(np.moveaxis(nodes, channel, 0), axis=0)[cell] for channel in range(3))
    halves = np.arange(2 * (len(nodes) - 1))
    first = halves // 2
    reached = (halves + 1) // 2
    red = nodes[np.ix_(cell, first, first)] + red[:, reached][:, :, reached]
    return [np.ascontiguousarray(table).reshape(-1, upsampling.BANDS) for table in (red, green, blue)]


def _sum_of_rows(tables: Sequence[Array], indices: Sequence[Array]) -> Array:
    total = tables[0].take(indices[0], axis=0, mode="wrap")
    total += tables[1].take(indices[1], axis=0, mode="wrap")
    total += tables[2].take(indices[2], axis=0, mode="wrap")
    return total


class Tetrahedra:
    """Upsampling for any light, since a profile's camera moves colours off the whole levels.

    Within a tetrahedron reflectance and S are affine in the light. The tables hold their slopes and intercepts.
    """

    def __init__(self, basis: upsampling.Basis) -> None:
        axis = np.array(basis.table.axis) * TRUE_LIGHT_STEPS
        side = len(axis)
        self.cells = side - 1
        cell, along = _locate((np.arange(TRUE_LIGHT_STEPS + 1) + 0.5) / TRUE_LIGHT_STEPS, basis)
        self.places = (along.clip(0, 1) * (0xFFFF >> _CELL_BITS)).astype(np.uint16) << _CELL_BITS
        self.places |= cell.astype(np.uint16)
        bands, scatter = node_optics(np.dtype(float), basis)
        nodes = np.hstack([bands * REFLECTANCE_STEPS, scatter])
        strides = np.array([side * side, side, 1])
        cells = np.indices([self.cells] * 3).reshape(3, -1)
        first = strides @ cells
        # By cell, then by three bits for the channels' order; then each channel's slope, and last the intercept.
        terms = np.empty((len(first), 8, 4, nodes.shape[1]))
        terms[:, :, 3] = nodes[first, None]
        for order in range(8):
            green_red = order >> 2
            blue_red = order >> 1 & 1
            blue_green = order & 1
            walked = np.array(
                [[0, green_red, blue_red], [1 - green_red, 0, blue_green], [1 - blue_red, 1 - blue_green, 0]]
            )
            for channel, start in enumerate(walked @ strides):
                edge = nodes[first + start + strides[channel]] - nodes[first + start]
                slope = edge / np.diff(axis)[cells[channel], None]
                terms[:, order, channel] = slope
                terms[:, order, 3] -= slope * axis[cells[channel], None]
        by_term = terms.reshape(-1, 4, 2, upsampling.BANDS).transpose(2, 1, 0, 3)
        self.reflectance, self.scatter = np.ascontiguousarray(by_term, np.float32)

    def optics(self, light: Array) -> tuple[Array, Array]:
        """Interpolate reflectance and S, each `(n, BANDS)`, for linear light `(3, n)` from 0 to TRUE_LIGHT_STEPS."""
        rows = self._rows(light)
        reflectance = self.reflectance[3].take(rows, axis=0, mode="wrap")
        scatter = self.scatter[3].take(rows, axis=0, mode="wrap")
        term = np.empty_like(scatter)
        for channel in range(3):
            own = repeated(light[channel], upsampling.BANDS)
            for total, slopes in ((reflectance, self.reflectance), (scatter, self.scatter)):
                slopes[channel].take(rows, axis=0, mode="wrap", out=term)
                term *= own
                total += term
        return reflectance, scatter

    def _rows(self, light: Array) -> Array:
        """Find each colour's tetrahedron. One on a face may be given either side's, since the two agree there."""
        red, green, blue = places = self.places.take(as_indices(light), mode="wrap")
        red_cell, green_cell, blue_cell = places & ((1 << _CELL_BITS) - 1)
        rows = (red_cell * self.cells + green_cell) * self.cells + blue_cell
        for is_before in (green > red, blue > red, blue > green):
            rows += rows
            rows += is_before
        return np.asarray(rows, np.intp)


edges_of = cache(Edges)
tetrahedra_of = cache(Tetrahedra)
