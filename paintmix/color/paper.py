"""White paper as the measure of a photo's light, for the chart reader and for a colour that is pointed at.

A camera records the light times what a surface reflects. White paper reflects a known share of every channel, so
dividing by the paper as it was seen leaves a surface's own colour (von Kries's adaptation, in linear sRGB).
"""

from __future__ import annotations

import numpy as np

from .colorimetry import Array, linear_to_lab, to_linear

#: The sRGB level of white paper in neutral light.
PAPER_LEVEL = 245.0
#: The share of the light that it reflects.
PAPER_REFLECTANCE = float(to_linear(np.array(PAPER_LEVEL)))
#: The light is uneven if the paper's L* ranges by more than this.
UNEVEN = 4
#: No exposure leaves white paper darker than this L*.
_DARKEST_WHITE = 35
#: A colour is lighter than the paper if it reflects this many times as much in some channel.
_LIGHTER = 1.3
#: A ground is toned, and not white, if this share of the colours around it is lighter.
_LIGHTER_SHARE = 0.08
#: Along the Planckian locus, ln(R/G) is about this many times ln(G/B) in linear sRGB.
_LOCUS_SLOPE = 0.62
#: The ln(R/B) of a blue sky and of a dim filament, to a camera that balances neither.
_LAMP_WARMTH = (-1.2, 2.6)
#: No lamp for living in is greener or pinker than this, as the logarithm of green's gain off the locus.
_LAMP_TINT = 0.3


def tint_difference(light: Array, other: Array) -> Array:
    """How far two linear colours differ however bright they are: the range of their channels' log ratios."""
    red, green, blue = np.moveaxis(np.log(light / other), -1, 0)
    return np.asarray(np.maximum(np.maximum(red, green), blue) - np.minimum(np.minimum(red, green), blue))


def is_too_dark(paper: Array) -> bool:
    """Whether a ground of these linear colours `(..., 3)` is nowhere light enough to be white paper."""
    return bool(linear_to_lab(paper)[..., 0].max() <= _DARKEST_WHITE)


def is_outshone(paper: Array, colors: Array) -> bool:
    """Whether too many linear `colors` `(..., 3)` are lighter than the `paper` beside them for that to be white."""
    return bool((colors > _LIGHTER * paper).any(axis=-1).mean() >= _LIGHTER_SHARE)


def could_be_lamplight(paper: Array) -> bool:
    """Whether some lamp or sky gives white paper this linear colour `(3,)`."""
    red, green, blue = np.log(paper)
    greenness = green - (red + _LOCUS_SLOPE * blue) / (1 + _LOCUS_SLOPE)
    return bool(_LAMP_WARMTH[0] < red - blue < _LAMP_WARMTH[1] and abs(greenness) < _LAMP_TINT)
