"""sRGB, CIELAB and CIEDE2000 on NumPy arrays. Colours are `(..., 3)`; sRGB is 0-255 and the white is D65.

"Sharma" is Sharma, Wu and Dalal, "The CIEDE2000 color-difference formula: implementation notes, supplementary test
data, and mathematical observations", Color Research and Application 30 (2005), 21-30.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from paintmix.gslc import M65

from .css_functions import FROM_D50, FROM_P3

#: NumPy's annotations cannot follow an array's type or shape through arithmetic, so docstrings give those.
Array = NDArray[Any]
FloatType = np.dtype[np.floating[Any]]

#: XYZ of D65, from its chromaticity x = 0.3127, y = 0.3290.
_WHITE = np.array([0.3127 / 0.3290, 1.0, (1 - 0.3127 - 0.3290) / 0.3290])
#: From linear sRGB to X/Xn, Y/Yn and Z/Zn.
_TO_RELATIVE_XYZ = np.array(M65) / _WHITE[:, None]
#: The level at which sRGB's straight toe meets its power curve: 255 × 0.04045.
_KNEE = 10.31475
#: The factor on a* in `to_uniform`. CIEDE2000's, 1 + G, runs from 1 for vivid colours to 1.5 for greys.
_UNIFORM_A_STRETCH = 1.25


def to_linear(levels: Array) -> Array:
    """Decode sRGB levels, 0-255, to linear light, 0-1 (IEC 61966-2-1).

    For v = level / 255 the standard gives v / 12.92 up to 0.04045, and ((v + 0.055) / 1.055)^2.4 above it. Here the
    255 is folded into the constants: 3294.6 = 255 × 12.92, 14.025 = 255 × 0.055, and 269.025 = 255 × 1.055.
    """
    return np.where(levels <= _KNEE, levels / 3294.6, ((np.maximum(levels, _KNEE) + 14.025) / 269.025) ** 2.4)


def from_linear(light: Array) -> Array:
    """Encode linear light as sRGB levels: `to_linear` inverted. Values outside 0-1 continue the curve, unclipped."""
    levels = np.log(np.maximum(light, _KNEE / 3294.6))
    levels *= 1 / 2.4
    np.exp(levels, out=levels)
    levels *= 269.025
    levels -= 14.025
    # The straight toe lies above the curve past the knee, and the curve is held level before it.
    return np.minimum(levels, light * 3294.6, out=levels)


_LINEAR_TABLE = to_linear(np.arange(256.0))
_LINEAR_TABLES = {np.dtype(kind): _LINEAR_TABLE.astype(kind) for kind in (np.float32, np.float64)}


def linearize(levels: Array, dtype: FloatType) -> Array:
    """`to_linear` in the given precision, through a table where the levels are integers."""
    if levels.dtype.kind == "f":
        return to_linear(levels.astype(dtype, copy=False))
    return _LINEAR_TABLES[dtype].take(levels, mode="wrap")


def to_lab(rgb: ArrayLike) -> Array:
    """Convert sRGB levels `(..., 3)`, 0-255, to CIELAB."""
    return linear_to_lab(linearize(np.asarray(rgb), np.dtype(np.float64)))


def linear_to_lab(light: Array) -> Array:
    """Convert linear sRGB `(..., 3)`, 0-1, to CIELAB (CIE 15:2004, section 8.2.1). 841 / 108 is (29 / 6)² / 3."""
    t = light @ _TO_RELATIVE_XYZ.T
    f = np.where(t > (6 / 29) ** 3, np.cbrt(t), t * (841 / 108) + 4 / 29)
    x = f[..., 0]
    y = f[..., 1]
    z = f[..., 2]
    return np.stack([116 * y - 16, 500 * (x - y), 200 * (y - z)], axis=-1)


def from_display_p3(levels: ArrayLike) -> Array:
    """Convert Display P3 levels `(..., 3)`, 0-255, to sRGB levels, not clipped."""
    return from_linear(to_linear(np.asarray(levels, float)) @ np.array(FROM_P3).T)


def from_lab(lab: ArrayLike) -> Array:
    """Convert CIELAB `(..., 3)` to sRGB levels, not clipped."""
    return from_linear(_relative_xyz(lab) @ np.linalg.inv(_TO_RELATIVE_XYZ).T)


def from_d50_lab(lab: ArrayLike) -> Array:
    """Convert CIELAB `(..., 3)` with a D50 white, as Adobe stores it, to sRGB levels, not clipped."""
    return from_linear(_relative_xyz(lab) @ np.array(FROM_D50).T)


def _relative_xyz(lab: ArrayLike) -> Array:
    lightness, a, b = np.moveaxis(np.asarray(lab, float), -1, 0)
    y = (lightness + 16) / 116
    f = np.stack([y + a / 500, y, y - b / 200], axis=-1)
    relative: Array = np.where(f > 6 / 29, f**3, (f - 4 / 29) * (108 / 841))
    return relative


def chroma_weight(chroma: Array) -> Array:
    """Compute √(C⁷ / (C⁷ + 25⁷)), which CIEDE2000 uses in G and in R_C (Sharma, eqs. 4 and 17)."""
    square = chroma * chroma
    seventh = square * square * square * chroma
    weight: Array = np.sqrt(seventh / (seventh + 25.0**7))
    return weight


def lightness_scale(lightness: Array) -> Array:
    """Compute CIEDE2000's S_L for a mean L* (Sharma, eq. 18)."""
    off = (lightness - 50) ** 2
    scale: Array = 1 + 0.015 * off / np.sqrt(20 + off)
    return scale


def hue_weight(hue: Array) -> Array:
    """Compute CIEDE2000's T for a mean hue in radians (Sharma, eq. 15, whose angles are 30°, 6° and 63°)."""
    weight: Array = (
        1
        - 0.17 * np.cos(hue - np.pi / 6)
        + 0.24 * np.cos(2 * hue)
        + 0.32 * np.cos(3 * hue + np.pi / 30)
        - 0.20 * np.cos(4 * hue - 0.35 * np.pi)
    )
    return weight


#: The hue, in radians, at which CIEDE2000's rotation term is greatest (Sharma, eq. 16).
BLUE = float(np.radians(275))


def rotation(chroma: Array, from_blue: Array) -> Array:
    """Compute CIEDE2000's R_T for a mean hue that lies `from_blue` radians from BLUE (Sharma, eqs. 16, 17 and 21).

    π / 3 is twice the 30° of eq. 16, and 7.2 / π is one over its 25°.
    """
    factor: Array = -2 * chroma_weight(chroma) * np.sin(np.pi / 3 * np.exp(-((from_blue * (7.2 / np.pi)) ** 2)))
    return factor


def lab_difference(lab1: Array, lab2: Array) -> Array:
    """Compute the difference of CIELAB colours `(..., 3)` as a vector `(..., 3)` whose length is their CIEDE2000.

    It is Sharma's eq. 22, with k_L = k_C = k_H = 1. Completing the square folds the cross term R_T into the axes of
    chroma and hue, so that the vector can be a residual in least squares.
    """
    l1, a1, b1 = np.moveaxis(lab1, -1, 0)
    l2, a2, b2 = np.moveaxis(lab2, -1, 0)
    # a′ = (1 + G) a*, and C′: eqs. 2-6.
    stretch = 1.5 - 0.5 * chroma_weight((np.sqrt(a1 * a1 + b1 * b1) + np.sqrt(a2 * a2 + b2 * b2)) / 2)
    a1 = a1 * stretch
    a2 = a2 * stretch
    c1 = np.sqrt(a1 * a1 + b1 * b1)
    c2 = np.sqrt(a2 * a2 + b2 * b2)
    # Δh′ and the mean hue, from the angle between the colours, which needs no cases: eqs. 7, 10 and 14.
    hue_difference = np.arctan2(a1 * b2 - a2 * b1, a1 * a2 + b1 * b2)
    hue = (np.arctan2(b1, a1) + hue_difference / 2) % (2 * np.pi)
    chroma = (c1 + c2) / 2
    # ΔC′ / S_C (eqs. 9 and 19), and ΔH′ / S_H (eqs. 11 and 20).
    d_chroma = (c2 - c1) / (1 + 0.045 * chroma)
    d_hue = 2 * np.sqrt(c1 * c2) * np.sin(hue_difference / 2) / (1 + 0.015 * chroma * hue_weight(hue))
    half_rotation = rotation(chroma, hue - BLUE) / 2
    # ΔL′ / S_L: eqs. 8, 12 and 18.
    d_lightness = (l2 - l1) / lightness_scale((l1 + l2) / 2)
    return np.stack(
        [d_lightness, d_chroma + half_rotation * d_hue, np.sqrt(1 - half_rotation * half_rotation) * d_hue], axis=-1
    )


def to_uniform(lab: Array) -> Array:
    """Map CIELAB `(..., 3)` to a space where plain distance is close to CIEDE2000, for clustering and neighbours.

    As in DIN99, lightness and chroma are divided by their scales and integrated. Part of the stretch of a* is kept.
    """
    a = lab[..., 1] * _UNIFORM_A_STRETCH
    b = lab[..., 2]
    chroma = np.sqrt(a * a + b * b) + 1e-9
    factor = np.log1p(0.045 * chroma) / (0.045 * chroma)
    off = lab[..., 0] - 50
    return np.stack([np.copysign(np.log1p(0.013 * abs(off)), off) / 0.013, a * factor, b * factor], axis=-1)


def from_uniform(uniform: Array) -> Array:
    """The inverse of `to_uniform`."""
    lightness, a, b = np.moveaxis(uniform, -1, 0)
    chroma = np.sqrt(a * a + b * b) + 1e-9
    factor = np.expm1(0.045 * chroma) / (0.045 * chroma)
    off = np.copysign(np.expm1(0.013 * abs(lightness)), lightness) / 0.013
    return np.stack([off + 50, a * factor / _UNIFORM_A_STRETCH, b * factor], axis=-1)


def lab_delta_e(lab1: Array, lab2: Array) -> Array:
    """Compute CIEDE2000 `(...)` between CIELAB colours `(..., 3)` (Sharma, eq. 22)."""
    difference = lab_difference(lab1, lab2)
    distance: Array = np.sqrt(np.einsum("...i,...i", difference, difference))
    return distance


def delta_e(rgb1: ArrayLike, rgb2: ArrayLike) -> Array:
    """Compute CIEDE2000 `(...)` between sRGB colours `(..., 3)`, 0-255."""
    return lab_delta_e(to_lab(rgb1), to_lab(rgb2))
