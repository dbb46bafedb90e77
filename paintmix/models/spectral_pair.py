"""Single colours and opaque latents by the uncalibrated spectral model, each job in one loop over the bands.

This is `Spectral.encode`, `reflectance_to_ks` and `ks_to_reflectance` written out, which is three times faster.
A test holds them equal.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import sqrt

from paintmix.gslc import Vector, clip, from_linear, unclipped_level
from paintmix.optics import upsampling
from paintmix.optics.kubelka_munk import CEILING, FLOOR, INTERNAL
from paintmix.optics.upsampling import BANDS

_ESCAPING = 1 - INTERNAL
_HALF_SQUARE = _ESCAPING**2 / 2
_SPAN = CEILING - FLOOR
_OFFSET = 2 * BANDS

#: Colours or latents, each with its part.
Terms = Sequence[tuple[Sequence[float], float]]


def bare_latent(color: Sequence[float]) -> tuple[float, ...]:
    """Encode an sRGB colour, 0-255, of no known pigment. It has no offset, anchor or clearness."""
    bands, t, u, v = upsampling.table().locate(color)
    absorb = []
    scatter = []
    for r0, r1, r2, r3, s0, s1, s2, s3 in bands:
        own = FLOOR + _SPAN * (r0 + t * r1 + u * r2 + v * r3)
        own_scatter = s0 + t * s1 + u * s2 + v * s3
        absorbed = _ESCAPING * (1.0 - own)
        absorb.append(own_scatter * (absorbed * absorbed / (2.0 * own * (_ESCAPING + INTERNAL * own))))
        scatter.append(own_scatter)
    return (*absorb, *scatter, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)


def mix_pair(c1: Sequence[float], c2: Sequence[float], w1: float, w2: float) -> Vector:
    """Mix two sRGB colours, 0-255, by weights that sum to 1.

    In each band, r and s are the first colour's reflectance and S over its tetrahedron, and q and p the second's.
    """
    table = upsampling.table()
    one, t, u, v = table.locate(c1)
    other, x, y, z = table.locate(c2)
    red = green = blue = 0.0
    for (r0, r1, r2, r3, s0, s1, s2, s3), (q0, q1, q2, q3, p0, p1, p2, p3), (to_red, to_green, to_blue) in zip(  # noqa: B905
        one, other, table.band_lights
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


def mix_opaque(colors: Terms, latents: Terms, total: float) -> Vector:
    """Mix sRGB colours, and latents as `mix_latent_pair` takes them. Each comes with its part of `total`."""
    table = upsampling.table()
    located = []
    for color, part in colors:
        bands, t, u, v = table.locate(color)
        located.append((bands, t, u, v, part / total))
    escaping = _ESCAPING / INTERNAL  # INTERNAL is taken out of the inner loop
    red = green = blue = 0.0
    for band, (to_red, to_green, to_blue) in enumerate(table.band_lights):
        absorb = scatter = 0.0
        for bands, t, u, v, weight in located:
            r0, r1, r2, r3, s0, s1, s2, s3 = bands[band]
            own = FLOOR + _SPAN * (r0 + t * r1 + u * r2 + v * r3)
            own_scatter = weight * (s0 + t * s1 + u * s2 + v * s3)
            scatter += own_scatter
            absorbed = 1.0 - own
            absorb += own_scatter * absorbed * absorbed / (own * (escaping + own))
        absorb *= _HALF_SQUARE / INTERNAL
        if latents:
            for latent, part in latents:
                absorb += part / total * latent[band]
                scatter += part / total * latent[BANDS + band]
        ks = absorb / scatter
        reflectance = _ESCAPING / (_ESCAPING + ks + sqrt(ks * (ks + 2.0)))
        red += to_red * reflectance
        green += to_green * reflectance
        blue += to_blue * reflectance
    red = unclipped_level((red - FLOOR) / _SPAN)
    green = unclipped_level((green - FLOOR) / _SPAN)
    blue = unclipped_level((blue - FLOOR) / _SPAN)
    for latent, part in latents:
        red += part / total * latent[_OFFSET]
        green += part / total * latent[_OFFSET + 1]
        blue += part / total * latent[_OFFSET + 2]
    return clip(red, green, blue)


def mix_latent_pair(one: Sequence[float], other: Sequence[float], w1: float, w2: float) -> Vector:
    """Mix two latents that are not clear and have no anchor, into sRGB levels. Each is K, then S, then its offset."""
    red = green = blue = 0.0
    for k1, k2, s1, s2, to_red, to_green, to_blue in zip(
        one, other, one[BANDS:], other[BANDS:], *upsampling.table().to_light, strict=False
    ):
        ks = (w1 * k1 + w2 * k2) / (w1 * s1 + w2 * s2)
        light = _ESCAPING / (_ESCAPING + ks + sqrt(ks * (ks + 2.0))) - FLOOR
        red += to_red * light
        green += to_green * light
        blue += to_blue * light
    return clip(
        unclipped_level(red / _SPAN) + (w1 * one[_OFFSET] + w2 * other[_OFFSET]),
        unclipped_level(green / _SPAN) + (w1 * one[_OFFSET + 1] + w2 * other[_OFFSET + 1]),
        unclipped_level(blue / _SPAN) + (w1 * one[_OFFSET + 2] + w2 * other[_OFFSET + 2]),
    )
