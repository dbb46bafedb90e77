"""The five-band model's formulas for arrays, with bands or channels on the first axis."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from paintmix.color.colorimetry import Array, FloatType, linearize
from paintmix.gslc import M65

from .five_bands_constants import Constants


def encode(c: Constants, to_bands: Sequence[Sequence[float]], colors: Array, dtype: FloatType) -> Array:
    """`FiveBands.encode` for bare colours `(3, n)`."""
    colors = np.ascontiguousarray(colors)
    light = linearize(colors, dtype)
    levels = colors.astype(dtype)
    by_hue = np.array([c.by_red - c.by_green / 2, c.by_green, -c.by_red - c.by_green / 2], dtype) / 255
    log_strength = c.by_light * np.sqrt(np.array(M65[1], dtype) @ light + 0.001) + by_hue @ levels
    least = levels.min(axis=0)
    most = levels.max(axis=0)
    primary = np.square(np.square(np.square((2 * most + least - levels.sum(axis=0)) / 255)))
    log_strength += c.by_chroma / 255 * (most - least) + c.by_primary * primary
    reflectance = (np.array(to_bands, dtype) * (c.ceiling - c.floor)) @ light
    reflectance += c.floor
    scatter = reflectance**c.scatter * np.exp(log_strength)
    ks = ((1 - reflectance) ** 2 / (2 * reflectance)) ** (1 / c.bend)
    return np.concatenate([scatter * ks, scatter, np.zeros_like(light)])


def band_reflectance(c: Constants, ks: Array) -> Array:
    """K/S as reflectance, on the scale where sRGB runs from 0 to 1."""
    ks = ks if c.bend == 1 else ks**c.bend
    bands = np.sqrt(ks * (ks + 2))
    bands += ks
    bands += 1
    np.divide(1 / (c.ceiling - c.floor), bands, out=bands)
    bands -= c.floor / (c.ceiling - c.floor)
    return np.asarray(bands)
