"""From spectra at every 10 nm to the model's few bands."""

from __future__ import annotations

from functools import cache

import numpy as np
from scipy.optimize import least_squares

from paintmix.calibration.colour_library import spectral_weights
from paintmix.color.colorimetry import Array, lab_difference, linear_to_lab
from paintmix.optics import kubelka_munk as km
from paintmix.profile.measurements import WAVELENGTHS

from .sources import Optics

#: The first wavelength of each band, in nm. They are narrow where yellows and reds have their edges.
STARTS = (400, 450, 480, 510, 540, 570, 590, 620)
#: The parts of white in each tint (5, 1) that the bands are fitted to.
_PARTS_OF_WHITE = np.array([0, 0.5, 3, 20, 150])[:, None]
_LOG_SLACK = 0.25  # σ of a band's log K or log S about its average, against a CIEDE2000 of 1 in each tint


@cache
def fine_to_light() -> Array:
    """Reflectance at WAVELENGTHS to linear sRGB, scaled so that a flat spectrum is exactly grey."""
    weights = spectral_weights(WAVELENGTHS)
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


def _members() -> Array:
    return np.asarray(np.searchsorted(STARTS, WAVELENGTHS, side="right") - 1 == np.arange(len(STARTS))[:, None])


def to_light() -> Array:
    """The bands' reflectance to linear sRGB, `(3, bands)`, to five decimals with rows that still sum to 1."""
    weights = (fine_to_light() @ _members().T).round(5)
    weights[np.arange(3), weights.argmax(axis=1)] += 1 - weights.sum(axis=1)
    return weights.round(5)


def averaging() -> Array:
    """A spectrum to the bands' reflectance, `(bands, wavelengths)`, each wavelength by how much the eye sees of it."""
    seen = _members() * abs(fine_to_light()).sum(axis=0)
    return np.asarray(seen / seen.sum(axis=1, keepdims=True))


def in_bands(pigment: Optics, white: Optics) -> Optics:
    """K and S in bands that give the same masstone and the same tints as the whole spectrum does."""
    average = averaging()
    weights = to_light()

    def tints(own: Optics, other: Optics) -> Array:
        absorb, scatter = (mine + _PARTS_OF_WHITE * theirs for mine, theirs in zip(own, other, strict=True))
        return np.asarray(km.ks_to_reflectance(absorb / scatter))

    def averaged(optics: Optics) -> Array:
        return np.log(optics) @ average.T

    wanted = linear_to_lab(tints(pigment, white) @ fine_to_light().T)
    start = averaged(pigment)
    band_white = Optics(*np.exp(averaged(white)))

    def residuals(logs: Array) -> Array:
        seen = linear_to_lab(tints(Optics(*np.exp(logs.reshape(2, -1))), band_white) @ weights.T)
        return np.concatenate([lab_difference(wanted, seen).ravel(), (logs - start.ravel()) / _LOG_SLACK])

    return Optics(*np.exp(least_squares(residuals, start.ravel()).x.reshape(2, -1)))
