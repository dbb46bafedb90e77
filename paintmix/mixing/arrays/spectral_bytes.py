"""The pigment model on 8-bit images, as fast as NumPy can. A test holds it to the general form.

The equations are those of `kubelka_munk` and `spectral_arrays`, worked in place. Bands are on the last axis here.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache, reduce
from typing import Protocol

import numpy as np

from paintmix.color.colorimetry import Array, from_linear
from paintmix.models.spectral import ABSORB, ANCHOR, CLEAR, FADE, OFFSET, PAPER, SCATTER, Spectral
from paintmix.models.spectral_arrays import band_reflectance, seen_levels, to_seen, untoned_light
from paintmix.optics.camera import Camera
from paintmix.optics.kubelka_munk import CEILING, FLOOR, INTERNAL, layer_ks, reflectance_to_ks
from paintmix.optics.upsampling import BANDS, Basis
from paintmix.paints.palette import Paint

from .blocks import Block, Index
from .general import Mixer
from .tables import LIGHT_STEPS, ByteTable, EvenTable, LogTable, Transform, repeated, store_light
from .upsampling_tables import REFLECTANCE_STEPS, TRUE_LIGHT_STEPS, edges_of, tetrahedra_of

_ESCAPING = 1 - INTERNAL
#: A smaller offset, in levels, is lost in float32.
_LEAST_GAP = 1e-4
#: Beyond these, a change of K/S moves reflectance by less than 0.0002.
_LEAST_KS = 2.0**-27
_MOST_KS = 2.0**13
#: All the light that a camera can see is looked up in this many steps. For a usual one that is within 0.02 of a level.
_SEEN_STEPS = 1 << 18


class _View(Protocol):
    """The way from an image's levels to optics and back."""

    #: What K/S from `upsample` must be multiplied by.
    ks_factor: float
    block: Block

    def upsample(self, pixels: Array) -> tuple[Array, Array, Array | None]:
        """Find K/S and S, each `(n, BANDS)`, and any offset `(n, 3)`, for levels `(n, 3)`."""

    def levels(self, ks: Array, spare: Array) -> Array:
        """Convert K/S `(n, BANDS)` to levels `(n, 3)`, not clipped. It may use up both arrays."""


class _TrueView:
    """With no camera. Levels are whole, and the formulas have no powers, so they are quicker than tables."""

    #: `reflectance_to_ks` is this times (1 − r)² / (r (r + _ESCAPING / INTERNAL)).
    ks_factor = _ESCAPING**2 / (2 * INTERNAL)
    block = Block(16_384, 260)

    def __init__(self, basis: Basis) -> None:
        self.edges = edges_of(basis)
        self.to_light = Transform(to_seen(Camera(), basis) * LIGHT_STEPS / (CEILING - FLOOR))

    def upsample(self, pixels: Array) -> tuple[Array, Array, None]:
        reflectance, scatter = self.edges.optics(pixels)
        ks = 1 - reflectance
        ks *= ks
        ks /= reflectance
        reflectance += _ESCAPING / INTERNAL
        ks /= reflectance
        return ks, scatter, None

    def light_steps(self, ks: Array, spare: Array) -> Array:
        """Convert K/S `(n, BANDS)` to linear light `(n, 3)`, in units of 1 / LIGHT_STEPS. It uses up `spare`."""
        divisor = np.add(ks, 2, out=spare)
        divisor *= ks
        np.sqrt(divisor, out=divisor)
        divisor += ks
        divisor += _ESCAPING
        steps = self.to_light(np.divide(_ESCAPING, divisor, out=divisor))
        steps -= FLOOR * LIGHT_STEPS / (CEILING - FLOOR)
        return steps

    def levels(self, ks: Array, spare: Array) -> Array:
        light = self.light_steps(ks, spare)
        light *= 1 / LIGHT_STEPS
        return from_linear(light)


class _CameraView:
    """Through a profile's camera. Each curve with a power in it is a table, which is several times quicker."""

    ks_factor = 1.0
    block = Block(24_576, 300)

    def __init__(self, camera: Camera, basis: Basis) -> None:
        self.tetrahedra = tetrahedra_of(basis)
        self.light_of_levels = ByteTable(untoned_light(camera, np.arange(256.0)) - camera.flare)
        self.to_true = (np.linalg.inv(camera.matrix) * TRUE_LIGHT_STEPS).astype(np.float32)
        self.ks_of_reflectance = EvenTable(
            lambda steps: reflectance_to_ks(steps / REFLECTANCE_STEPS) ** (1 / camera.bend),
            low=0,
            high=REFLECTANCE_STEPS,
        )
        self.reflectance_of_ks = LogTable(
            lambda ks: band_reflectance(camera, ks, basis) * REFLECTANCE_STEPS,
            low=_LEAST_KS ** (1 / camera.bend),
            high=_MOST_KS ** (1 / camera.bend),
        )
        to_light = to_seen(camera, basis)
        # A fitted paint may reflect nothing or everything, which is past sRGB's black and white.
        centre = to_light.sum(axis=1) * (0.5 - FLOOR) / (CEILING - FLOOR)
        reach = abs(to_light).sum(axis=1) * 0.5 / (CEILING - FLOOR)
        darkest = (centre - reach).min()
        lightest = (centre + reach).max()
        step = float(lightest - darkest) / _SEEN_STEPS
        self.to_light = Transform(to_light / step / REFLECTANCE_STEPS)
        self.level_of_light = EvenTable(
            lambda steps: seen_levels(camera, steps * step), low=darkest / step, high=lightest / step
        )

    def upsample(self, pixels: Array) -> tuple[Array, Array, Array]:
        levels = np.ascontiguousarray(pixels, np.uint8)
        light = self.to_true @ self.light_of_levels(levels).T
        reflectance, scatter = self.tetrahedra.optics(light.clip(0, TRUE_LIGHT_STEPS, out=light))
        gap = self._seen(reflectance)
        np.subtract(levels, gap, out=gap)
        # There is no gap where the optics run past the end at which a channel is clipped.
        gap *= levels != (gap < 0) * np.uint8(255)
        return self.ks_of_reflectance(reflectance), scatter, gap

    def levels(self, ks: Array, spare: Array) -> Array:
        return self._seen(self.reflectance_of_ks(ks))

    def _seen(self, reflectance: Array) -> Array:
        """The levels `(n, 3)`, not clipped, that the camera records."""
        return self.level_of_light(self.to_light(reflectance))


@lru_cache(4)
def _view_through(camera: Camera, basis: Basis) -> _View:
    """Kept for the next call. A camera's tables take about 4 MB."""
    return _TrueView(basis) if camera.is_true else _CameraView(camera, basis)


class SpectralMixer(Mixer):
    """Sums K and S over the images and the paints, and then their gaps."""

    def __init__(self, model: Spectral, sources: Sequence[Paint | Array], amounts: Sequence[Array], out: Array) -> None:
        super().__init__(model, sources, amounts, out)
        self.view = _view_through(model.camera, model.basis)  # built here, and not by several threads at once

    @property
    def block(self) -> Block:
        pixels, size = self.view.block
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
            absorb += np.dot(weight, latent[None, ABSORB] / self.view.ks_factor)
            scatter += np.dot(weight, latent[None, SCATTER])
            if abs(latent[OFFSET]).max() > _LEAST_GAP:
                gaps.append(np.dot(weight, latent[None, OFFSET]))
            if latent[ANCHOR].any():
                faded = weights[i] * self.purity(weights) ** FADE
                gaps.append(np.dot(faded.reshape(-1, 1), latent[None, ANCHOR]))
        ks = self._apparent_ks(absorb, scatter, weights)
        if isinstance(self.view, _TrueView) and not gaps:
            store_light(self.view.light_steps(ks, scatter), self.out[index].reshape(-1, 3))
        else:
            self.store(reduce(np.add, gaps, self.view.levels(ks, scatter)), index)

    def _weighted_optics(self, i: int, index: Index, weight: Array) -> tuple[Array, Array, list[Array]]:
        """An image's K, S and any offset, each times its weight."""
        absorb, scatter, gap = self.view.upsample(self.pixels(i, index))
        if not self.is_even_pair:
            scatter *= repeated(weight, BANDS)
        absorb *= scatter
        if gap is None:
            return absorb, scatter, []
        gap *= repeated(weight, 3)
        return absorb, scatter, [gap]

    def _apparent_ks(self, absorb: Array, scatter: Array, weights: Sequence[Array]) -> Array:
        """The K/S that the mix seems to have: its own, or that of its wash. It uses up `absorb`."""
        if self.view.ks_factor != 1:
            absorb *= self.view.ks_factor
        thinners = [weights[i] * latent[CLEAR] for i, latent in self.latents.items() if latent[CLEAR]]
        if not thinners:
            return np.divide(absorb, scatter, out=absorb)
        clear = repeated(np.asarray(reduce(np.add, thinners)), BANDS)
        wash = layer_ks(absorb, scatter, 1 / np.maximum(clear, 1e-20), PAPER)
        return np.where(clear > 0, wash, absorb / scatter)
