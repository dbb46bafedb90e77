"""The published GSLC models of Alexander Messick's "Mixing Paint": mix = Θ @ sqrt(c1 * c2).

This file needs only the standard library, so it can be copied into another program as it is. Colours are sRGB,
0-255, and are not checked. Results are clipped to that range and not rounded.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import sqrt

Vector = tuple[float, float, float]
Matrix = tuple[Vector, Vector, Vector]

#: Θ for gamma-encoded RGB, and the published ± (1σ) of each coefficient.
THETA_RGB: Matrix = ((0.812, 0.292, 0.077), (0.065, 0.917, 0.108), (0.096, -0.075, 0.955))
SIGMA_RGB: Matrix = ((0.023, 0.042, 0.041), (0.014, 0.029, 0.031), (0.015, 0.031, 0.032))

#: Θ for CIEXYZ on 0-1, and its published ±.
THETA_XYZ: Matrix = ((0.882, 0.095, 0.044), (-0.058, 1.021, 0.098), (0.211, -0.307, 1.037))
SIGMA_XYZ: Matrix = ((0.078, 0.085, 0.026), (0.089, 0.100, 0.037), (0.096, 0.105, 0.042))

#: Linear sRGB to CIEXYZ, to the paper's four decimals.
M65: Matrix = ((0.4124, 0.3576, 0.1805), (0.2126, 0.7152, 0.0722), (0.0193, 0.1192, 0.9505))


def inverse(matrix: Matrix) -> Matrix:
    """The inverse of a 3×3 matrix."""
    (a, b, c), (d, e, f), (g, h, i) = matrix
    k = 1 / (a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g))
    return (
        (k * (e * i - f * h), k * (c * h - b * i), k * (b * f - c * e)),
        (k * (f * g - d * i), k * (a * i - c * g), k * (c * d - a * f)),
        (k * (d * h - e * g), k * (b * g - a * h), k * (a * e - b * d)),
    )


M65_INVERSE = inverse(M65)


def apply(matrix: Matrix, x: float, y: float, z: float) -> Vector:
    """`matrix @ (x, y, z)`."""
    (a, b, c), (d, e, f), (g, h, i) = matrix
    return a * x + b * y + c * z, d * x + e * y + f * z, g * x + h * y + i * z


def to_linear(level: float) -> float:
    """An sRGB level, 0-255, as linear light, 0-1."""
    return level / 3294.6 if level <= 10.31475 else ((level + 14.025) / 269.025) ** 2.4


def from_linear(light: float) -> float:
    """Linear light as an sRGB level, clipped to 0-255."""
    if light <= 10.31475 / 3294.6:
        return light * 3294.6 if light > 0.0 else 0.0
    return 269.025 * light ** (1 / 2.4) - 14.025 if light < 1.0 else 255.0


def unclipped_level(light: float) -> float:
    """`from_linear`, with the curve continued beyond black and white."""
    return light * 3294.6 if light <= 10.31475 / 3294.6 else 269.025 * light ** (1 / 2.4) - 14.025


def to_xyz(color: Sequence[float]) -> Vector:
    """sRGB as CIEXYZ, 0-1."""
    return apply(M65, to_linear(color[0]), to_linear(color[1]), to_linear(color[2]))


def from_xyz(x: float, y: float, z: float) -> Vector:
    """CIEXYZ as sRGB, clipped in linear light."""
    r, g, b = apply(M65_INVERSE, x, y, z)
    return from_linear(r), from_linear(g), from_linear(b)


def clip(r: float, g: float, b: float) -> Vector:
    """Three levels held to 0-255."""
    return (
        0.0 if r < 0.0 else 255.0 if r > 255.0 else r,
        0.0 if g < 0.0 else 255.0 if g > 255.0 else g,
        0.0 if b < 0.0 else 255.0 if b > 255.0 else b,
    )


def mix_rgb(c1: Sequence[float], c2: Sequence[float], theta: Matrix = THETA_RGB) -> Vector:
    """Mix two sRGB colours of 0-255 at 1:1 by the RGB model, with the published Θ or your own. It does not round.

    >>> [round(level) for level in mix_rgb((35, 62, 153), (254, 195, 57))]
    [116, 117, 90]
    """
    r, g, b = apply(theta, sqrt(c1[0] * c2[0]), sqrt(c1[1] * c2[1]), sqrt(c1[2] * c2[2]))
    return clip(r, g, b)


def mix_xyz(c1: Sequence[float], c2: Sequence[float], theta: Matrix = THETA_XYZ) -> Vector:
    """Mix as `mix_rgb` does, but by the CIEXYZ model. The colours, in and out, are still sRGB of 0-255."""
    (x1, y1, z1), (x2, y2, z2) = to_xyz(c1), to_xyz(c2)
    return from_xyz(*apply(theta, sqrt(x1 * x2), sqrt(y1 * y2), sqrt(z1 * z2)))
