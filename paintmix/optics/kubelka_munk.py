"""Kubelka and Munk's theory of a layer of paint (1931), with Saunderson's correction for its surface (1942).

K is absorption and S is scattering. Both add in proportion when paints are mixed. Their ratio K/S, `ks`, sets the
`reflectance` of an opaque layer. `light` is reflectance on the scale of linear sRGB, where white is 1.
These functions take numbers or arrays alike.
"""

from __future__ import annotations

from collections import namedtuple
from math import e

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeVar

    from paintmix.color.colorimetry import Array

    Values = TypeVar("Values", float, Array)

#: `internal` is Saunderson's k₂: the share of the light on its way out that the surface sends back into the paint.
#: `floor` and `ceiling` are the reflectance of sRGB's black and white. Neither is perfect, or a trace of one would
#: swamp any other paint.
Surface = namedtuple("Surface", "internal floor ceiling")
SURFACE = INTERNAL, FLOOR, CEILING = Surface(0.4, 0.008, 0.88)


def reflectance_to_ks(light: Values, surface: Surface = SURFACE) -> Values:
    """Convert reflectance, on the scale of linear sRGB (0-1), to the K/S of an opaque layer.

    K/S = (1 − R)² / 2R (Kubelka and Munk, 1931), where R = r / (1 − k₂ + k₂ r) lies under a surface that shows the
    reflectance r (Saunderson, 1942, with k₁ = 0).
    """
    internal, floor, ceiling = surface
    reflectance = floor + (ceiling - floor) * light
    absorbed = (1 - internal) * (1 - reflectance)
    ks: Values = absorbed * absorbed / (2 * reflectance * (1 - internal + internal * reflectance))
    return ks


def ks_to_reflectance(ks: Values, surface: Surface = SURFACE) -> Values:
    """Convert an opaque layer's K/S to reflectance on the scale of linear sRGB: `reflectance_to_ks` inverted."""
    internal, floor, ceiling = surface
    # In steps that reuse one array, since the recipe search spends most of its time here.
    divisor = ks + 2
    divisor *= ks
    divisor **= 0.5
    divisor += ks
    divisor += 1 - internal
    light: Values = (1 - internal) / (ceiling - floor) / divisor
    light -= floor / (ceiling - floor)
    return light


def ks_to_internal_reflectance(ks: Values) -> Values:
    """Convert K/S to R∞ = 1 + K/S − √((K/S)² + 2 K/S), the reflectance under the surface of an opaque layer."""
    reflectance: Values = 1 / (1 + ks + (ks * (ks + 2)) ** 0.5)
    return reflectance


def layer_ks(absorb: Values, scatter: Values, thickness: Values | float, ground: Values | float) -> Values:
    """The K/S of an opaque paint that looks like a coat of this one, over a `ground` of that K/S.

    It is Kubelka's hyperbolic solution (1948), written with tanh so that it holds for no thickness and no scattering:
    R = (Rg + t (S − Rg (K + S))) / (1 + t (K + S − Rg S)), where t = tanh(g X) / g and g = √(K (K + 2S)).

    `absorb` is K, `scatter` is S, and `thickness` is X, in any units in which KX and SX are pure numbers.
    """
    ground_reflectance = ks_to_internal_reflectance(ground + 0 * absorb)
    g = (absorb * (absorb + 2 * scatter)) ** 0.5 + 1e-12
    attenuation = e ** (-2 * g * thickness)
    t = (1 - attenuation) / (1 + attenuation) / g
    reflectance = (
        abs(ground_reflectance + t * (scatter - ground_reflectance * (absorb + scatter)))
        / (1 + t * (absorb + scatter - ground_reflectance * scatter))
        + 1e-9
    )
    ks: Values = (1 - reflectance) ** 2 / (2 * reflectance)
    return ks
