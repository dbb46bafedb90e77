"""The priors on a paint, and on a camera, before any swatch is seen.

A paint's unknowns are log K for each band, then log S for each. Its prior is a Gaussian around the uncalibrated
model's optics. The spread is built from the ways in which real tubes differ, each with its σ in natural logarithms.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from paintmix.color.colorimetry import Array
from paintmix.color.perception import is_white
from paintmix.models.spectral import Spectral
from paintmix.optics.camera import LIMITS
from paintmix.optics.upsampling import BANDS
from paintmix.paints.palette import Paint
from paintmix.pigments.identify import identify_pigment, is_library_paint

SIZE = 2 * BANDS


class Spread(NamedTuple):
    """The prior σ of each way in which one kind of paint may differ from its uncalibrated optics."""

    load: float  # K and S together: how much pigment the tube holds
    scatter: float  # S alone: filler, and the binder's refractive index
    contrast: float  # the depth of K's troughs, as a share of that depth
    shift: float  # K's spectrum moved along the wavelengths, in bands
    absorb_bands: float  # smooth changes along the spectrum in K
    scatter_bands: float  # in S
    both_bands: float  # and in both at once, which leave the masstone as it is


_BARE = Spread(
    load=0.55,
    scatter=0.45,
    contrast=0.15,
    shift=0.35,
    absorb_bands=0.6,
    scatter_bands=0.6,
    both_bands=0.4,
)
_ESTIMATED = Spread(0.42, 0.45, 0.15, 0.3, 0.5, 0.55, 0.35)
_MEASURED = _ESTIMATED._replace(load=0.35)
#: Makers blend a convenience colour from other pigments, and in other proportions, than the typical ones.
_BLEND = Spread(0.65, 0.5, 0.2, 0.4, 0.7, 0.6, 0.4)
_WHITE = Spread(0.6, 0.7, 0, 0, 0.4, 0.12, 0.12)
_TITANIUM = _WHITE._replace(load=0.3)
#: How much paint a wash leaves depends on the brush and the paper. Its clearness is the same in every band.
_THINNER = Spread(1.0, 0.5, 0, 0, 0.5, 0.01, 0.01)
#: What a whole box of coloured paints shares, by its medium and its maker.
_BOX = Spread(0.3, 0.25, 0.1, 0, 0, 0, 0)
#: The length scale, in bands, of the squared-exponential kernel for changes along the spectrum.
_LENGTH_SCALE = 1.0
#: Gloss and the ground lighten a deep masstone, so such a paint scatters less than its swatch suggests: by this log.
_LESS_SCATTER = 1.4
#: A paint is wholly deep if its darkest sRGB level is under the first of these, and not at all if it is over the
#: second.
_DEEP_LEVELS = 80, 140

#: σ of a tube's colour about the library's, on each axis of CIEDE2000.
LIBRARY_DOUBT = 4.0
#: That σ for a blend of pigments.
_BLEND_DOUBT = 6.0

#: The prior mean of each of the camera's settings.
CAMERA_MEAN = np.array([0.006 if name == "flare" else 0 for name in LIMITS])
_CAMERA_SIGMAS = {
    "flare": 0.012,
    "exposure": 0.08,
    "saturation": 0.1,
    "narrowness": 0.7,
    "lift": 0.07,
    "contrast": 0.07,
}
#: The prior σ of each of the camera's settings.
CAMERA_SIGMA = np.array([_CAMERA_SIGMAS.get(name, 0.03) for name in LIMITS])


def depth(color: Sequence[float]) -> float:
    """From 0 for a pale paint to 1 for one with a channel so dark that gloss is much of it."""
    return float(np.interp(min(color), _DEEP_LEVELS, (1, 0)))


def library_doubt(paint: Paint) -> float:
    """How far a tube may be from its colour if that is the library's, on each axis of CIEDE2000; else 0."""
    pigment = identify_pigment(paint) if is_library_paint(paint) else None
    return 0.0 if pigment is None else _BLEND_DOUBT if pigment.parts else LIBRARY_DOUBT


def paint_prior(paints: Sequence[Paint], as_listed: bool = False) -> tuple[Array, Array]:
    """Build the Gaussian prior on log optics: its mean `(paints, SIZE)`, and the covariance of that flattened.

    With `as_listed`, the mean has exactly each paint's colour, with no allowance for gloss.
    """
    means = np.log([Spectral().optics(paint) for paint in paints])
    covariance = np.zeros((means.size, means.size))
    shared = np.zeros((len(paints), SIZE, 3))
    for i, (paint, mean) in enumerate(zip(paints, means, strict=True)):
        spread = _spread_of(paint)
        factor = _covariance_factor(mean, spread)
        own = slice(i * SIZE, (i + 1) * SIZE)
        covariance[own, own] = factor @ factor.T
        if spread.contrast:
            mean[BANDS:] -= 0 if as_listed else _LESS_SCATTER * depth(paint.known_rgb())
            shared[i] = _covariance_factor(mean, _BOX)[:, :3]
    together = shared.reshape(-1, 3)
    return means, covariance + together @ together.T


def _spread_of(paint: Paint) -> Spread:
    pigment = identify_pigment(paint)
    if pigment is not None and pigment.is_thinner:
        return _THINNER
    if is_white(paint.known_rgb()):
        return _WHITE if pigment is None else _TITANIUM
    if pigment is not None and pigment.parts:
        return _BLEND
    return _BARE if pigment is None else _MEASURED if pigment.measured else _ESTIMATED


def _covariance_factor(mean: Array, spread: Spread) -> Array:
    """Build F `(SIZE, ·)` such that a paint's prior covariance is F Fᵀ. Its columns are independent changes of 1σ."""
    log_absorb = mean[:BANDS]
    bands = np.arange(BANDS)
    # Nine tenths smooth, and the rest each band's own.
    kernel = 0.9 * np.exp(-0.5 * ((bands[:, None] - bands) / _LENGTH_SCALE) ** 2) + 0.1 * np.eye(BANDS)
    smooth = np.linalg.cholesky(kernel)
    ones = np.ones((BANDS, 1))
    troughs = (log_absorb - log_absorb.max())[:, None]
    slope = np.gradient(log_absorb)[:, None]
    in_absorb = (ones, 0 * ones, troughs, slope, smooth, 0 * smooth, smooth)
    in_scatter = (ones, ones, 0 * ones, 0 * ones, 0 * smooth, smooth, smooth)
    return np.hstack([sigma * np.vstack(both) for sigma, *both in zip(spread, in_absorb, in_scatter, strict=True)])
