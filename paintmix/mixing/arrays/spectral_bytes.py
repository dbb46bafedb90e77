"""The pigment model on 8-bit images, as fast as NumPy can. A test holds it to the general form.

Interpolating in a tetrahedron is a walk from a cell's first corner along one edge for each channel. Which edge depends
only on whether each other channel lies further along its own. So a value is the sum of three table entries, one for
each channel, and needs no multiplication. A profile's camera moves colours off the whole levels, so
there the edges are multiplied out. Bands are on the last axis here.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, lru_cache, reduce

import numpy as np

from paintmix.color.colorimetry import Array, to_linear
from paintmix.models.spectral import ABSORB, ANCHOR, CLEAR, FADE, OFFSET, PAPER, SCATTER, Spectral
from paintmix.models.spectral_arrays import seen_levels, to_seen, untoned_light
from paintmix.optics import upsampling
from paintmix.optics.camera import Camera
from paintmix.optics.kubelka_munk import CEILING, FLOOR, INTERNAL, layer_ks
from paintmix.optics.upsampling_arrays import node_optics
from paintmix.paints.palette import Paint

from .blocks import Block, Index
from .general import Mixer
from .tables import LIGHT_STEPS, Transform, store_light

_ESCAPING = 1 - INTERNAL
#: `reflectance_to_ks` is this times (1 − r)² / (r (r + _ESCAPING / INTERNAL)).
#: K is kept without the factor until the end.
_KS_FACTOR = _ESCAPING**2 / (2 * INTERNAL)
#: A level's place holds its cell in the lowest bits, and above them how far along the cell it lies, as a rank.
_CELL_BITS = 4
#: A smaller offset, in levels, is lost in float32.
_LEAST_GAP = 1e-4


class _Edges:
    """For each channel, what its edge adds to the reflectance r and to S."""

    def __init__(self, basis: upsampling.Basis) -> None:
        axis = np.array(basis.table.axis)
        light = to_linear(np.arange(256.0))
        self.side = len(axis)
        cell = (np.searchsorted(axis, light, side="right") - 1).clip(0, self.side - 2)
        along = (light - axis[cell]) / np.diff(axis)[cell]
        self.places = (np.unique(along, return_inverse=True)[1] << _CELL_BITS | cell).astype(np.uint16)
        bands, scatter = (values.reshape(*[self.side] * 3, -1) for values in node_optics(np.dtype(float), basis))
        self.reflectance = _edge_tables(FLOOR + (CEILING - FLOOR) * bands, cell, along)
        self.scatter = _edge_tables(scatter, cell, along)

    def optics(self, pixels: Array) -> tuple[Array, Array]:
        """r and S, each `(n, BANDS)`."""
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


class _Cells:
    """The same for colours seen by a camera. Its tables hold whole edges, with a row for each tetrahedron."""

    def __init__(self, basis: upsampling.Basis) -> None:
        axis = np.array(basis.table.axis)
        self.axis = axis[:-1].astype(np.float32)
        self.steepness = (1 / np.diff(axis)).astype(np.float32)
        side = len(axis)
        bands, scatter = node_optics(np.dtype(float), basis)
        nodes = np.hstack([FLOOR + (CEILING - FLOOR) * bands, scatter])
        strides = np.array([side * side, side, 1])
        first = np.indices([side - 1] * 3).reshape(3, -1).T @ strides
        # By cell, then by three bits for the channels' order; then each channel's edge, and last the first corner.
        matrices = np.empty((len(first), 8, 4, nodes.shape[1]), np.float32)
        matrices[:, :, 3] = nodes[first, None]
        for order in range(8):
            green_red = order >> 2
            blue_red = order >> 1 & 1
            blue_green = order & 1
            walked = np.array(
                [[0, green_red, blue_red], [1 - green_red, 0, blue_green], [1 - blue_red, 1 - blue_green, 0]]
            )
            for channel, start in enumerate(walked @ strides):
                matrices[:, order, channel] = nodes[first + start + strides[channel]] - nodes[first + start]
        by_term = matrices.reshape(-1, 4, 2, upsampling.BANDS).transpose(2, 1, 0, 3)
        self.reflectance, self.scatter = np.ascontiguousarray(by_term)

    def optics(self, light: Array) -> tuple[Array, Array]:
        """r and S, each `(n, BANDS)`, for linear light `(3, n)` within 0-1."""
        counts = np.zeros(light.shape, np.uint8)
        for node in self.axis[1:]:
            counts += (light >= node).view(np.uint8)
        cell = counts.astype(np.intp)
        side = len(self.axis)
        red, green, blue = (light - self.axis.take(cell, mode="wrap")) * self.steepness.take(cell, mode="wrap")
        order = (green > red) * np.uint8(4) + (blue > red) * np.uint8(2) + (blue > green)
        rows = ((cell[0] * side + cell[1]) * side + cell[2]) * 8 + order
        reflectance, scatter = (
            tables[3].take(rows, axis=0, mode="wrap") for tables in (self.reflectance, self.scatter)
        )
        edge = np.empty_like(scatter)
        for channel, along in enumerate(map(_by_band, (red, green, blue))):
            for total, tables in ((reflectance, self.reflectance), (scatter, self.scatter)):
                tables[channel].take(rows, axis=0, mode="wrap", out=edge)
                edge *= along
                total += edge
        return reflectance, scatter


_edges = cache(_Edges)
_cells = cache(_Cells)


@lru_cache(16)
def _camera_tables(camera: Camera, basis: upsampling.Basis) -> tuple[Array, Array, Transform, Array]:
    """Each level's light without the flare; the matrix to true light; that from r to seen light, and its black."""
    seen = to_seen(camera, basis) * LIGHT_STEPS / (CEILING - FLOOR)
    light = untoned_light(camera, np.arange(256.0)) - camera.flare
    black = (FLOOR * seen.sum(axis=1) / LIGHT_STEPS).astype(np.float32)[:, None]
    return light.astype(np.float32), np.linalg.inv(camera.matrix).astype(np.float32), Transform(seen), black


def _raise_to(values: Array, power: float) -> None:
    """In place, by way of the logarithm, which NumPy does faster than a power."""
    if power != 1:
        with np.errstate(divide="ignore"):
            np.log(values, out=values)
        values *= power
        np.exp(values, out=values)


def _by_band(weight: Array) -> Array:
    """Repeated in full, since NumPy broadcasts slowly along a short axis."""
    return weight.repeat(upsampling.BANDS).reshape(-1, upsampling.BANDS) if weight.ndim else weight


class SpectralMixer(Mixer):
    """The equations are those of `kubelka_munk` and `spectral_arrays`, worked in place."""

    def __init__(self, model: Spectral, sources: Sequence[Paint | Array], amounts: Sequence[Array], out: Array) -> None:
        super().__init__(model, sources, amounts, out)
        self.camera = model.camera
        self.basis = model.basis
        self.is_true = model.camera.is_true
        self.light_of_level, self.to_true, self.to_light, self.black = _camera_tables(model.camera, model.basis)
        self.factor = _KS_FACTOR ** (1 / model.camera.bend)
        # Built here, and not by several threads at once.
        self.table = _edges(model.basis) if self.is_true else _cells(model.basis)

    @property
    def block(self) -> Block:
        pixels, size = (16_384, 260) if self.is_true else (20_480, 450)
        for_wash = 250 if any(latent[CLEAR] for latent in self.latents.values()) else 0
        return Block(pixels, size + for_wash + 24 * len(self.amounts))

    def fill(self, index: Index) -> None:
        weights = self.weights(index)
        first, *others = self.images
        absorb, scatter, gaps = self._weighted_optics(first, index, weights[first])
        for i in others:
            own_absorb, own_scatter, own_gaps = self._weighted_optics(i, index, weights[i])
            absorb += own_absorb
            scatter += own_scatter
            gaps += own_gaps
        for i, latent in self.latents.items():
            weight = weights[i].reshape(-1, 1)
            absorb += np.dot(weight, latent[None, ABSORB] / self.factor)
            scatter += np.dot(weight, latent[None, SCATTER])
            if abs(latent[OFFSET]).max() > _LEAST_GAP:
                gaps.append(latent[OFFSET, None] * weights[i])
            if latent[ANCHOR].any():
                gaps.append(latent[ANCHOR, None] * (weights[i] * self.purity(weights) ** FADE))
        steps = self.to_light(self._reflectance(self._ratio(absorb, scatter, weights), scatter))
        if self.is_true and not gaps:
            steps -= FLOOR * LIGHT_STEPS / (CEILING - FLOOR)
            store_light(steps, self.out[index].reshape(-1, 3))
        else:
            self.store(reduce(np.add, gaps, self._levels(steps)).T, index)

    def _weighted_optics(self, i: int, index: Index, weight: Array) -> tuple[Array, Array, list[Array]]:
        """An image's K, S and any offset, each times its weight."""
        pixels = self.pixels(i, index)
        gaps = []
        if isinstance(self.table, _Edges):
            reflectance, scatter = self.table.optics(pixels)
        else:
            levels = np.ascontiguousarray(pixels.T)
            light = self.to_true @ self.light_of_level.take(levels, mode="wrap")
            reflectance, scatter = self.table.optics(light.clip(0, 1, out=light))
            gap = levels - self._levels(self.to_light(reflectance))
            gap *= ((levels != 0) | (gap < 0)) & ((levels != 255) | (gap > 0))  # none where the optics run past an end
            gap *= weight
            gaps.append(gap)
        if not self.is_even_pair:
            scatter *= _by_band(weight)
        absorb = 1 - reflectance
        absorb *= absorb
        absorb /= reflectance
        reflectance += _ESCAPING / INTERNAL
        absorb /= reflectance
        _raise_to(absorb, 1 / self.camera.bend)
        absorb *= scatter
        return absorb, scatter, gaps

    def _ratio(self, absorb: Array, scatter: Array, weights: Sequence[Array]) -> Array:
        """The K/S that the mix seems to have: its own, or that of its wash. It uses up `absorb`."""
        absorb *= self.factor
        thinners = [weights[i] * latent[CLEAR] for i, latent in self.latents.items() if latent[CLEAR]]
        if not thinners:
            return np.divide(absorb, scatter, out=absorb)
        clear = _by_band(np.asarray(reduce(np.add, thinners)))
        wash = layer_ks(absorb, scatter, 1 / np.maximum(clear, 1e-20), PAPER)
        return np.where(clear > 0, wash, absorb / scatter)

    def _reflectance(self, ks: Array, spare: Array) -> Array:
        """r. It uses up both arrays."""
        _raise_to(ks, self.camera.bend)
        divisor = np.add(ks, 2, out=spare)
        divisor *= ks
        np.sqrt(divisor, out=divisor)
        divisor += ks
        divisor += _ESCAPING
        return np.asarray(np.divide(_ESCAPING, divisor, out=divisor))

    def _levels(self, steps: Array) -> Array:
        """The levels `(3, n)`, not clipped, that the camera records for the result of `to_light`."""
        light = np.ascontiguousarray(steps.T)
        light *= 1 / LIGHT_STEPS
        light -= self.black
        return seen_levels(self.camera, light)
