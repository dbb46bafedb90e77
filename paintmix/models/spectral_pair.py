"""Two colours, or two latents, by the uncalibrated spectral model, in one loop.

This is `Spectral.encode`, `reflectance_to_ks` and `ks_to_reflectance` written out, which is three times faster.
A test holds them equal.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import sqrt

from paintmix.gslc import Vector, clip, from_linear, unclipped_level
from paintmix.optics import upsampling
from paintmix.optics.kubelka_munk import CEILING, FLOOR, INTERNAL

_ESCAPING = 1 - INTERNAL
_HALF_SQUARE = _ESCAPING**2 / 2
_SPAN = CEILING - FLOOR


def mix_pair(c1: Sequence[float], c2: Sequence[float], w1: float, w2: float) -> Vector:
    """Mix two sRGB colours, 0-255, by weights that sum to 1.

    In each band, r and s are the first colour's reflectance and S over its tetrahedron, and q and p the second's.
    """
    table = upsampling.table()
    one, t, u, v = table.locate(c1)
    other, x, y, z = table.locate(c2)
    red = green = blue = 0.0
    for (r0, r1, r2, r3, s0, s1, s2, s3), (q0, q1, q2, q3, p0, p1, p2, p3), to_red, to_green, to_blue in zip(
        one, other, *table.to_light, strict=False
    ):
        first = FLOOR + _SPAN * (r0 + t * r1 + u * r2 + v * r3)
        second = FLOOR + _SPAN * (q0 + x * q1 + y * q2 + z * q3)
        scatter1 = w1 * (s0 + t * s1 + u * s2 + v * s3)
        scatter2 = w2 * (p0 + x * p1 + y * p2 + z * p3)
        absorb = scatter1 * (1.0 - first) * (1.0 - first) / (first * (_ESCAPING + INTERNAL * first))
        absorb += scatter2 * (1.0 - second) * (1.0 - second) / (second * (_ESCAPING + INTERNAL * second))
        ks = _HALF_SQUARE * absorb / (scatter1 + scatter2)
        reflectance = _ESCAPING / (_ESCAPING + ks + sqrt(ks * (ks + 2.0)))
        red += to_red * reflectance
        green += to_green * reflectance
        blue += to_blue * reflectance
    return (
        from_linear((red - FLOOR) / _SPAN),
        from_linear((green - FLOOR) / _SPAN),
        from_linear((blue - FLOOR) / _SPAN),
    )


def mix_latent_pair(one: Sequence[float], other: Sequence[float], w1: float, w2: float) -> Vector:
    """Mix two latents that are not clear and have no anchor, into sRGB levels. Each is K, then S, then its offset."""
    bands = upsampling.BANDS
    red = green = blue = 0.0
    for k1, k2, s1, s2, to_red, to_green, to_blue in zip(
        one, other, one[bands:], other[bands:], *upsampling.table().to_light, strict=False
    ):
        ks = (w1 * k1 + w2 * k2) / (w1 * s1 + w2 * s2)
        light = _ESCAPING / (_ESCAPING + ks + sqrt(ks * (ks + 2.0))) - FLOOR
        red += to_red * light
        green += to_green * light
        blue += to_blue * light
    offset = 2 * bands
    return clip(
        unclipped_level(red / _SPAN) + (w1 * one[offset] + w2 * other[offset]),
        unclipped_level(green / _SPAN) + (w1 * one[offset + 1] + w2 * other[offset + 1]),
        unclipped_level(blue / _SPAN) + (w1 * one[offset + 2] + w2 * other[offset + 2]),
    )
