"""Kubelka and Munk's theory of a layer of paint (1931), with Saunderson's correction for its surface (1942).

K is absorption and S is scattering. Both add in proportion when paints are mixed. Their `ratio` K/S sets the
`reflectance` of an opaque layer. `light` is reflectance on the scale of linear sRGB, where white is 1.
These functions take numbers or arrays alike, except `film_reflectance`.
"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeVar

    from ..colorimetry import Array

    Values = TypeVar("Values", float, Array)

#: Saunderson's k₂: the share of the light on its way out that the surface sends back into the paint.
INTERNAL = 0.4
#: The reflectance of sRGB's black and white. Neither is perfect, or a trace of one would swamp any other paint.
FLOOR, CEILING = 0.008, 0.88


def ratio_of(light: Values) -> Values:
    """K/S = (1 − R)² / 2R, where R = r / (1 − k₂ + k₂ r) lies under a surface that shows the reflectance r."""
    reflectance = FLOOR + (CEILING - FLOOR) * light
    absorbed = (1 - INTERNAL) * (1 - reflectance)
    return absorbed * absorbed / (2 * reflectance * (1 - INTERNAL + INTERNAL * reflectance))


def light_of(ratio: Values) -> Values:
    """The inverse of `ratio_of`."""
    # In steps that reuse one array, since the recipe search spends most of its time here.
    divisor = ratio + 2
    divisor *= ratio
    divisor **= 0.5
    divisor += ratio
    divisor += 1 - INTERNAL
    light: Values = (1 - INTERNAL) / (CEILING - FLOOR) / divisor
    light -= FLOOR / (CEILING - FLOOR)
    return light


def film_reflectance(absorb: Array, scatter: Array, ground: Array) -> Array:
    """The light from a film of unit thickness that does not hide its ground: Kubelka's hyperbolic solution (1948)."""
    import numpy as np

    ground_ratio, a = ratio_of(ground), 1 + absorb / scatter
    below = 1 / (1 + ground_ratio + np.sqrt(ground_ratio * (ground_ratio + 2)))
    b = np.sqrt(a * a - 1)
    b_coth = b / np.tanh(b * scatter)
    inside = (1 - below * (a - b_coth)) / (a - below + b_coth)
    return np.asarray(light_of((1 - inside) ** 2 / (2 * inside)))
