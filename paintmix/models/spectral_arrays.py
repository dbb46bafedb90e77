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
    """Return the matrix `(3, BANDS)` from reflectance to the linear light that the camera sees, before its flare."""
    return np.array(camera.sensitivity(basis.table.to_light))


def band_reflectance(camera: Camera, ks: Array, basis: Basis = BASIS) -> Array:
    """Convert K/S to reflectance of the same shape, after raising it to the camera's `bend`."""
    return ks_to_reflectance(ks if camera.bend == 1 else ks**camera.bend, basis.surface)


def seen_levels(camera: Camera, light: Array) -> Array:
    """Convert linear light to the sRGB levels, not clipped, that the camera records: add flare, encode, and tone."""
    if camera.is_true:
        return from_linear(light)
    levels = from_linear(light + camera.flare)
    return camera.tone(levels, levels.clip(0, 255))


def ks_to_levels(camera: Camera, ks: Array, basis: Basis) -> Array:
    """Convert K/S `(BANDS, n)` to the sRGB levels `(3, n)`, not clipped, that the camera records."""
    return seen_levels(camera, to_seen(camera, basis).astype(ks.dtype) @ band_reflectance(camera, ks, basis))


def encode(camera: Camera, basis: Basis, colors: Array, dtype: FloatType) -> Array:
    """Upsample bare sRGB colours `(3, n)`, 0-255, to latents `(size, n)`."""
    reflectance, scatter = from_colors(colors if camera.is_true else _true_colors(camera, colors, dtype), dtype, basis)
    latents = np.zeros((2 * BANDS + 7, colors.shape[1]), dtype)
    ks = reflectance_to_ks(reflectance, basis.surface)
    ks = ks if camera.bend == 1 else ks ** (1 / camera.bend)
    latents[:BANDS] = ks * scatter
    latents[BANDS : 2 * BANDS] = scatter
    if not camera.is_true:
        latents[2 * BANDS : 2 * BANDS + 3] = gaps_between(colors, ks_to_levels(camera, ks, basis))
    return latents


def gaps_between(colors: Array, seen: Array) -> Array:
    """The levels that colours have beyond those `seen` of their optics. A channel clipped at 0 or 255 has none."""
    runs_past = ((colors == 0) & (seen < 0)) | ((colors == 255) & (seen > 255))
    return np.where(runs_past, 0, colors - seen)


def untoned_light(camera: Camera, seen: Array) -> Array:
    """Invert the camera's tone curve by Newton's method, from sRGB levels to linear light with its flare."""
    levels = seen
    for _ in range(NEWTON_STEPS):
        levels = (levels - (camera.tone(levels, levels) - seen) / camera.slope(levels)).clip(0, 255)
    return to_linear(levels)


def _true_colors(camera: Camera, seen: Array, dtype: FloatType) -> Array:
    """Apply `Camera.true_color` to levels `(3, n)`. Whole levels are worked out once each."""
    if seen.dtype.kind == "f":
        light = untoned_light(camera, seen.astype(dtype))
    else:
        light = untoned_light(camera, np.arange(256, dtype=dtype)).take(seen)
    light = np.linalg.inv(camera.matrix).astype(dtype) @ (light - camera.flare)
    return from_linear(light).clip(0, 255)
