"""The uncalibrated pigment model on 8-bit images, as fast as NumPy can. A test holds it to the general form.

Interpolating in a tetrahedron is a walk from a cell's first corner along one edge for each channel. Which edge depends
only on whether each other channel lies further along its own. So a value is the sum of three table entries, one for
each channel, and needs no multiplication. Bands are on the last axis here.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

import numpy as np

from paintmix.core.colorimetry import Array, from_linear, to_linear
from paintmix.core.models import guess
from paintmix.core.models.guess_arrays import node_optics
from paintmix.core.models.kubelka_munk import CEILING, FLOOR, INTERNAL
from paintmix.core.models.spectral import ABSORB, ANCHOR, FADE, OFFSET, SCATTER, Spectral
from paintmix.core.palette import Paint

from .blocks import Block, Index
from .general import Mixer
from .tables import LIGHT_STEPS, Transform, store_light

_ESCAPING = 1 - INTERNAL
#: `ratio_of` is this times (1 − r)² / (r (r + _ESCAPING / INTERNAL)). K is kept without the factor until the end.
_RATIO_FACTOR = _ESCAPING**2 / (2 * INTERNAL)
#: A level's place holds its cell in the lowest bits, and above them how far along the cell it lies, as a rank.
_CELL_BITS = 4


class _Edges:
    """For each channel, what its edge adds to the reflectance r and to S."""

    def __init__(self) -> None:
        axis = np.array(guess.table().axis)
        light, self.side = to_linear(np.arange(256.0)), len(axis)
        cell = (np.searchsorted(axis, light, side="right") - 1).clip(0, self.side - 2)
        along = (light - axis[cell]) / np.diff(axis)[cell]
        self.places = (np.unique(along, return_inverse=True)[1] << _CELL_BITS | cell).astype(np.uint16)
        bands, scatter = (values.reshape(*[self.side] * 3, -1) for values in node_optics(np.dtype(np.float64)))
        self.reflectance = _edge_tables(FLOOR + (CEILING - FLOOR) * bands, cell, along)
        self.scatter = _edge_tables(scatter, cell, along)

    def optics(self, pixels: Array) -> tuple[Array, Array]:
        """r and S, each `(n, BANDS)`."""
        levels = np.ascontiguousarray(pixels.T, np.uint16)
        red, green, blue = places = self.places.take(levels, mode="wrap")
        red_cell, green_cell, blue_cell = places & ((1 << _CELL_BITS) - 1)
        green_before_red, blue_before_red, blue_before_green = green > red, blue > red, blue > green
        side, halves = self.side, 2 * (self.side - 1)
        rows = (
            (levels[0] * halves + 2 * green_cell + green_before_red) * halves + 2 * blue_cell + blue_before_red,
            (levels[1] * side + red_cell + ~green_before_red) * side + blue_cell + blue_before_green,
            (levels[2] * side + red_cell + ~blue_before_red) * side + green_cell + ~blue_before_green,
        )
        indices = [row.astype(np.intp) for row in rows]
        return _sum_of_rows(self.reflectance, indices), _sum_of_rows(self.scatter, indices)


def _edge_tables(nodes: Array, cell: Array, along: Array) -> list[Array]:
    """Rows by level, then by the nodes of the other two channels. Red's are by half cells, and add the corner."""
    nodes, along = nodes.astype(np.float32), along.astype(np.float32)[:, None, None, None]
    red, green, blue = (along * np.diff(np.moveaxis(nodes, channel, 0), axis=0)[cell] for channel in range(3))
    halves = np.arange(2 * (len(nodes) - 1))
    first, reached = halves // 2, (halves + 1) // 2
    red = nodes[np.ix_(cell, first, first)] + red[:, reached][:, :, reached]
    return [np.ascontiguousarray(table).reshape(-1, guess.BANDS) for table in (red, green, blue)]


def _sum_of_rows(tables: Sequence[Array], indices: Sequence[Array]) -> Array:
    total = tables[0].take(indices[0], axis=0, mode="wrap")
    total += tables[1].take(indices[1], axis=0, mode="wrap")
    total += tables[2].take(indices[2], axis=0, mode="wrap")
    return total


_edges = cache(_Edges)


class SpectralMixer(Mixer):
    """The equations are those of `kubelka_munk`, worked in place."""

    def __init__(self, model: Spectral, sources: Sequence[Paint | Array], amounts: Sequence[Array], out: Array) -> None:
        super().__init__(model, sources, amounts, out)
        self.edges = _edges()
        self.to_light = Transform(np.array(guess.table().to_light) * _ESCAPING * LIGHT_STEPS / (CEILING - FLOOR))

    @property
    def block(self) -> Block:
        return Block(16_384, 200 + 24 * len(self.amounts))

    def fill(self, index: Index) -> None:
        weights = self.weights(index)
        first, *others = self.images
        absorb, scatter = self._weighted_optics(first, index, weights[first])
        for i in others:
            own_absorb, own_scatter = self._weighted_optics(i, index, weights[i])
            absorb += own_absorb
            scatter += own_scatter
        for i, latent in self.latents.items():
            absorb += weights[i][..., None] * (latent[ABSORB] / _RATIO_FACTOR)
            scatter += weights[i][..., None] * latent[SCATTER]
        steps = self._light(absorb, scatter)
        if not self.latents:
            store_light(steps, self.out[index].reshape(-1, 3))
            return
        levels = from_linear(steps / LIGHT_STEPS)
        for i, latent in self.latents.items():
            levels += weights[i][..., None] * latent[OFFSET]
            if latent[ANCHOR].any():
                levels += (weights[i] * self.purity(weights) ** FADE)[..., None] * latent[ANCHOR]
        self.store(levels, index)

    def _weighted_optics(self, i: int, index: Index, weight: Array) -> tuple[Array, Array]:
        reflectance, scatter = self.edges.optics(self.pixels(i, index))
        if not self.is_even_pair:
            scatter *= weight[..., None]
        absorb = 1 - reflectance
        absorb *= absorb
        absorb /= reflectance
        reflectance += _ESCAPING / INTERNAL
        absorb /= reflectance
        absorb *= scatter
        return absorb, scatter

    def _light(self, absorb: Array, scatter: Array) -> Array:
        """In units of 1 / LIGHT_STEPS. It uses up both arrays."""
        ratio = np.divide(absorb, scatter, out=absorb)
        ratio *= _RATIO_FACTOR
        divisor = np.add(ratio, 2, out=scatter)
        divisor *= ratio
        np.sqrt(divisor, out=divisor)
        divisor += ratio
        divisor += _ESCAPING
        steps = self.to_light(np.divide(1, divisor, out=divisor))
        steps -= FLOOR * LIGHT_STEPS / (CEILING - FLOOR)
        return steps
