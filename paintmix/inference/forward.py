"""The forward model: the spectral model's mixes as a function of its unknowns, with their Jacobians.

`optics` `(paints, 2 * BANDS)` is log K and then log S. `weights` `(n, paints)` is each paint's share of each mix.
A name `by_x` is a derivative with respect to x.
"""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from paintmix.color.colorimetry import Array, lab_difference, to_lab
from paintmix.models.spectral import FIBRES, PAPER
from paintmix.models.spectral_arrays import band_reflectance, seen_levels, to_seen
from paintmix.optics.camera import Camera
from paintmix.optics.kubelka_munk import layer_ks
from paintmix.optics.upsampling import BANDS

#: The step of the finite differences, in log K/S and in the camera's settings.
_DIFFERENCE_STEP = 1e-6
#: What is predicted of a swatch: its three levels, then the L* of each band, as an instrument would read that.
OUTPUTS = 3 + BANDS
#: The step of the finite differences in sRGB levels.
_LEVEL_STEP = 1e-3
_LEVEL_STEPS = np.concatenate([np.zeros((1, 3)), _LEVEL_STEP * np.eye(3)])[:, None]
#: The lowest sRGB level that a prediction may reach before it is clipped.
_LOWEST = -400
#: The highest such level.
_HIGHEST = 400


class OutputJacobians(NamedTuple):
    """Mixes' outputs, and their Jacobians.

    Attributes:
        outputs: `(n, outputs)`.
        by_log_ks: With respect to each band's log K/S, `(n, outputs, BANDS)`.
        by_camera: With respect to the camera's settings, `(n, outputs, settings)`.
    """

    outputs: Array
    by_log_ks: Array
    by_camera: Array


class Jacobians(NamedTuple):
    """The Jacobians `(n, outputs, ·)` of swatches' outputs with respect to the unknowns.

    Those are the log optics of the paints that the swatches hold, the camera's settings, and the log of each amount.
    """

    by_optics: Array
    by_camera: Array
    by_amounts: Array


def band_lightness(reflectance: Array) -> Array:
    """Convert reflectance to about L* + 16, so that a band's residual is on the scale of a colour's."""
    return 116 * np.cbrt(np.maximum(reflectance, 0) + 0.005)


def mixture_ks(optics: Array, weights: Array, thins: Array | None = None) -> Array:
    """Compute the apparent K/S `(n, BANDS)` of mixes, by two-constant Kubelka-Munk theory.

    `thins` marks the paints that are clear. A mix that holds one is a wash, and any other is opaque.
    """
    if thins is None or not thins.any():
        totals = weights @ np.exp(optics)
        return np.asarray(totals[:, :BANDS] / totals[:, BANDS:])
    absorb, scatter, clear = (terms.sum(axis=1) for terms in _terms(optics, weights, thins))
    return _apparent_ks(absorb, scatter, clear)


def _terms(optics: Array, weights: Array, thins: Array | None) -> tuple[Array, Array, Array]:
    """What each paint adds to each mix's K, S and clearness: each `(n, paints, BANDS)`."""
    terms = weights[:, :, None] * np.exp(optics)
    absorb = terms[..., :BANDS]
    scatter = terms[..., BANDS:]
    if thins is None or not thins.any():
        return absorb, scatter, np.zeros((len(weights), 1, 1))
    return absorb, scatter * np.where(thins, FIBRES, 1)[:, None], scatter * thins[:, None]


def _apparent_ks(absorb: Array, scatter: Array, clear: Array) -> Array:
    """Compute K/S, or for a clear mix the K/S of an opaque paint that looks like its wash on paper."""
    wash = layer_ks(absorb, scatter, 1 / np.maximum(clear, 1e-9), PAPER)
    return np.where(clear > 0, wash, absorb / np.maximum(scatter, 1e-30))


def outputs(camera: Camera, ks: Array, count: int = 3) -> Array:
    """Predict the outputs `(n, count)` for K/S `(n, BANDS)`: three sRGB levels, and then any bands' lightness."""
    bands = band_reflectance(camera, ks.T)
    levels = seen_levels(camera, to_seen(camera) @ bands)
    return levels.T if count == 3 else np.vstack([levels, band_lightness(camera.flare + camera.gain * bands)]).T


def output_jacobians(settings: Array, ks: Array, count: int = 3) -> OutputJacobians:
    """Differentiate `outputs` at K/S `(n, BANDS)` and these camera settings, by forward differences."""
    camera, *perturbed_cameras = _cameras(tuple(settings.tolist()))
    perturbed = ks * (1 + _DIFFERENCE_STEP * np.eye(BANDS + 1, BANDS, -1))[:, None]
    moved = outputs(camera, perturbed.reshape(-1, BANDS), count).reshape(BANDS + 1, len(ks), count)
    others = np.array([outputs(each, ks, count) for each in perturbed_cameras])
    by_log_ks, by_camera = ((each - moved[0]).transpose(1, 2, 0) / _DIFFERENCE_STEP for each in (moved[1:], others))
    return OutputJacobians(moved[0], by_log_ks, by_camera)


@lru_cache(8)
def _cameras(settings: tuple[float, ...]) -> list[Camera]:
    """Make the camera with these settings, and then one with each setting perturbed."""
    return [
        Camera(each) for each in (settings + _DIFFERENCE_STEP * np.eye(len(settings) + 1, len(settings), -1)).tolist()
    ]


def ks_jacobian(optics: Array, weights: Array, thins: Array | None = None) -> Array:
    """Differentiate mixes' log K/S by each paint's log K and log S in the same band: `(n, paints, 2, BANDS)`."""
    terms = _terms(optics, weights, thins)
    totals = [each.sum(axis=1) for each in terms]
    by_log: list[Array | float] = [1.0, -1.0, 0.0]
    if thins is not None and thins.any():
        perturbed = ([total * (1 + _DIFFERENCE_STEP * (i == j)) for j, total in enumerate(totals)] for i in range(3))
        ks = _apparent_ks(totals[0], totals[1], totals[2])
        by_log = [np.log(_apparent_ks(k, s, c) / ks) / _DIFFERENCE_STEP for k, s, c in perturbed]
    by_absorb, by_scatter, by_clear = (
        each * (derivative / np.maximum(total, 1e-30))[:, None]
        for each, total, derivative in zip(terms, totals, by_log, strict=True)
    )
    return np.stack([by_absorb, by_scatter + by_clear], axis=2)


def by_optics(by_log_ks: Array, ks_by_optics: Array) -> Array:
    """Chain `by_log_ks` with `ks_jacobian` into the Jacobian by log optics, `(n, outputs, paints × 2 × BANDS)`."""
    return (by_log_ks[:, :, None, None, :] * ks_by_optics[:, None]).reshape(*by_log_ks.shape[:2], -1)


def by_amounts(by_log_ks: Array, ks_by_optics: Array) -> Array:
    """Chain `by_log_ks` with `ks_jacobian` into the Jacobian by each paint's log amount, `(n, outputs, paints)`."""
    return np.asarray(by_log_ks @ ks_by_optics.sum(axis=2).transpose(0, 2, 1))


def residual(predicted: Array, measured: Array) -> Array:
    """Compute the residual `(..., 3)` between sRGB levels `(..., 3)`: a vector whose length is their CIEDE2000.

    A channel measured at exactly 0 or 255 was clipped, so any value past it fits.
    """
    low = np.where(abs(measured) < 0.5, 0, _LOWEST)
    high = np.where(abs(measured - 255) < 0.5, 255, _HIGHEST)
    return lab_difference(to_lab(measured), to_lab(predicted.clip(low, high)))


def residual_and_jacobian(predicted: Array, measured: Array) -> tuple[Array, Array]:
    """Compute the residuals `(n, 3)` of `residual`, and their Jacobian `(n, 3, 3)` by the predicted sRGB levels."""
    residuals = residual(predicted + _LEVEL_STEPS, measured)
    return residuals[0], ((residuals[1:] - residuals[0]) / _LEVEL_STEP).transpose(1, 2, 0)
