"""The spectral model's mixes as a function of its unknowns, with their derivatives."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from paintmix.color.colorimetry import Array, lab_difference, to_lab
from paintmix.models.spectral import FIBRES, PAPER
from paintmix.models.spectral_arrays import bands_of, seen_levels, to_seen
from paintmix.optics.camera import Camera
from paintmix.optics.kubelka_munk import layer_ks
from paintmix.optics.upsampling import BANDS

_NUDGE = 1e-6
#: What is predicted of a swatch: its three levels, then the L* of each band, as an instrument would read that.
OUTPUTS = 3 + BANDS
_LEVEL_NUDGE = 1e-3  # levels
_NUDGES = np.concatenate([np.zeros((1, 3)), _LEVEL_NUDGE * np.eye(3)])[:, None]
#: How far beyond sRGB a prediction may run before it is clipped, in levels.
_LOWEST = -400
_HIGHEST = 400


class Slopes(NamedTuple):
    """How each output `(n, outputs)` changes with each band's log K/S, and with each of the camera's settings."""

    outputs: Array
    by_ratio: Array
    by_camera: Array


class Jacobians(NamedTuple):
    """How swatches' outputs `(n, outputs, ·)` change with the unknowns.

    Those are the log optics of the paints that the swatches hold, the camera's settings, and the log of each amount.
    """

    by_optics: Array
    by_camera: Array
    by_amounts: Array


def band_lightness(reflectance: Array) -> Array:
    """About L*, so that a band's miss is on the scale of a colour's."""
    return 116 * np.cbrt(np.maximum(reflectance, 0) + 0.005)


def ratios(optics: Array, weights: Array, thins: Array | None = None) -> Array:
    """The K/S `(n, BANDS)` that mixes seem to have, with these shares `(n, paints)` of paints with these log optics.

    `thins` marks the paints that are clear. A mix that holds one is a wash, and any other is opaque.
    """
    if thins is None or not thins.any():
        totals = weights @ np.exp(optics)
        return np.asarray(totals[:, :BANDS] / totals[:, BANDS:])
    absorb, scatter, clear = (terms.sum(axis=1) for terms in _terms(optics, weights, thins))
    return _seeming(absorb, scatter, clear)


def _terms(optics: Array, weights: Array, thins: Array | None) -> tuple[Array, Array, Array]:
    """What each paint adds to each mix's K, S and clearness: each `(n, paints, BANDS)`."""
    terms = weights[:, :, None] * np.exp(optics)
    absorb = terms[..., :BANDS]
    scatter = terms[..., BANDS:]
    if thins is None or not thins.any():
        return absorb, scatter, np.zeros((len(weights), 1, 1))
    return absorb, scatter * np.where(thins, FIBRES, 1)[:, None], scatter * thins[:, None]


def _seeming(absorb: Array, scatter: Array, clear: Array) -> Array:
    wash = layer_ks(absorb, scatter, 1 / np.maximum(clear, 1e-9), PAPER)
    return np.where(clear > 0, wash, absorb / np.maximum(scatter, 1e-30))


def outputs(camera: Camera, ratio: Array, count: int = 3) -> Array:
    """The first `count` outputs for each K/S."""
    bands = bands_of(camera, ratio.T)
    levels = seen_levels(camera, to_seen(camera) @ bands)
    return levels.T if count == 3 else np.vstack([levels, band_lightness(camera.flare + camera.gain * bands)]).T


def slopes(settings: Array, ratio: Array, count: int = 3) -> Slopes:
    """By finite differences."""
    camera, *turned = _cameras(tuple(settings.tolist()))
    nudged = ratio * (1 + _NUDGE * np.eye(BANDS + 1, BANDS, -1))[:, None]
    moved = outputs(camera, nudged.reshape(-1, BANDS), count).reshape(BANDS + 1, len(ratio), count)
    others = np.array([outputs(each, ratio, count) for each in turned])
    by_ratio, by_camera = ((each - moved[0]).transpose(1, 2, 0) / _NUDGE for each in (moved[1:], others))
    return Slopes(moved[0], by_ratio, by_camera)


@lru_cache(8)
def _cameras(settings: tuple[float, ...]) -> list[Camera]:
    """With these settings, and then with each one nudged."""
    return [Camera(each) for each in (settings + _NUDGE * np.eye(len(settings) + 1, len(settings), -1)).tolist()]


def pulls(optics: Array, weights: Array, thins: Array | None = None) -> Array:
    """How each mix's log K/S changes with each paint's log K and log S in the same band: `(n, paints, 2, BANDS)`."""
    terms = _terms(optics, weights, thins)
    totals = [each.sum(axis=1) for each in terms]
    by_log: list[Array | float] = [1.0, -1.0, 0.0]
    if thins is not None and thins.any():
        nudged = ([total * (1 + _NUDGE * (i == j)) for j, total in enumerate(totals)] for i in range(3))
        ratio = _seeming(totals[0], totals[1], totals[2])
        by_log = [np.log(_seeming(k, s, c) / ratio) / _NUDGE for k, s, c in nudged]
    by_absorb, by_scatter, by_clear = (
        each * (slope / np.maximum(total, 1e-30))[:, None]
        for each, total, slope in zip(terms, totals, by_log, strict=True)
    )
    return np.stack([by_absorb, by_scatter + by_clear], axis=2)


def by_optics(by_ratio: Array, pull: Array) -> Array:
    """The chain rule: `(n, outputs, paints × SIZE)`."""
    return (by_ratio[:, :, None, None, :] * pull[:, None]).reshape(*by_ratio.shape[:2], -1)


def by_amounts(by_ratio: Array, pull: Array) -> Array:
    """The same for the log of each paint's amount: `(n, outputs, paints)`."""
    return np.asarray(by_ratio @ pull.sum(axis=2).transpose(0, 2, 1))


def miss(predicted: Array, measured: Array) -> Array:
    """A vector whose length is the CIEDE2000 between levels `(..., 3)`.

    A channel measured at exactly 0 or 255 was clipped, so any value past it fits.
    """
    low = np.where(abs(measured) < 0.5, 0, _LOWEST)
    high = np.where(abs(measured - 255) < 0.5, 255, _HIGHEST)
    return lab_difference(to_lab(measured), to_lab(predicted.clip(low, high)))


def miss_and_slope(predicted: Array, measured: Array) -> tuple[Array, Array]:
    """The misses `(n, 3)`, and how each changes with each predicted level, `(n, 3, 3)`."""
    misses = miss(predicted + _NUDGES, measured)
    return misses[0], ((misses[1:] - misses[0]) / _LEVEL_NUDGE).transpose(1, 2, 0)
