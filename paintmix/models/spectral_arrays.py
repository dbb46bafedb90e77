"""The spectral model's formulas for arrays, with bands or channels on the first axis."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from paintmix.color.colorimetry import Array, FloatType, from_linear, to_linear
from paintmix.optics.camera import NEWTON_STEPS, Camera
from paintmix.optics.kubelka_munk import ks_to_reflectance, reflectance_to_ks
from paintmix.optics.upsampling import BANDS, BASIS, Basis
from paintmix.optics.upsampling_arrays import from_colors


@lru_cache(64)
def to_seen(camera: Camera, basis: Basis = BASIS) -> Array:
    """The matrix from the bands' reflectance to the light that the camera sees, before its flare."""
    return np.array(camera.sensitivity(basis.table.to_light))


def bands_of(camera: Camera, ratio: Array, basis: Basis = BASIS) -> Array:
    """The reflectance for a K/S."""
    return ks_to_reflectance(ratio if camera.bend == 1 else ratio**camera.bend, basis.surface)


def seen_levels(camera: Camera, light: Array) -> Array:
    """The sRGB levels, not clipped, that the camera records for this light."""
    if camera.is_true:
        return from_linear(light)
    levels = from_linear(light + camera.flare)
    return camera.tone(levels, levels.clip(0, 255))


def levels_of(camera: Camera, ratio: Array, basis: Basis) -> Array:
    """The same for a K/S `(BANDS, n)`."""
    return seen_levels(camera, to_seen(camera, basis).astype(ratio.dtype) @ bands_of(camera, ratio, basis))


def encode(camera: Camera, basis: Basis, colors: Array, dtype: FloatType) -> Array:
    """The latents of bare colours `(3, n)`."""
    reflectance, scatter = from_colors(colors if camera.is_true else _true_colors(camera, colors, dtype), dtype, basis)
    latents = np.zeros((2 * BANDS + 7, colors.shape[1]), dtype)
    ratio = reflectance_to_ks(reflectance, basis.surface)
    ratio = ratio if camera.bend == 1 else ratio ** (1 / camera.bend)
    latents[:BANDS] = ratio * scatter
    latents[BANDS : 2 * BANDS] = scatter
    if not camera.is_true:
        latents[2 * BANDS : 2 * BANDS + 3] = gaps_between(colors, levels_of(camera, ratio, basis))
    return latents


def gaps_between(colors: Array, seen: Array) -> Array:
    """The levels that colours have beyond those `seen` of their optics. A channel clipped at 0 or 255 has none."""
    runs_past = ((colors == 0) & (seen < 0)) | ((colors == 255) & (seen > 255))
    return np.where(runs_past, 0, colors - seen)


def untoned_light(camera: Camera, seen: Array) -> Array:
    """The light that the camera records as these levels, by Newton's method."""
    levels = seen
    for _ in range(NEWTON_STEPS):
        levels = (levels - (camera.tone(levels, levels) - seen) / camera.slope(levels)).clip(0, 255)
    return to_linear(levels)


def _true_colors(camera: Camera, seen: Array, dtype: FloatType) -> Array:
    """`Camera.true_color`. Whole levels are worked out once each."""
    if seen.dtype.kind == "f":
        light = untoned_light(camera, seen.astype(dtype))
    else:
        light = untoned_light(camera, np.arange(256, dtype=dtype)).take(seen)
    light = np.linalg.inv(camera.matrix).astype(dtype) @ (light - camera.flare)
    return from_linear(light).clip(0, 255)
