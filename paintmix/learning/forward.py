"""The spectral model as a function of its unknowns, with its derivatives."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from paintmix.core.colorimetry import Array
from paintmix.core.models.camera import Camera
from paintmix.core.models.guess import BANDS
from paintmix.core.models.spectral_arrays import bands_of, seen_levels, to_seen

_NUDGE = 1e-6
#: What is predicted of a swatch: its three levels, then the L* of each band, as an instrument would read that.
OUTPUTS = 3 + BANDS


class Slopes(NamedTuple):
    """How each output `(n, outputs)` changes with each band's log K/S, and with each of the camera's settings."""

    outputs: Array
    by_ratio: Array
    by_camera: Array


def band_lightness(reflectance: Array) -> Array:
    """About L*, so that a band's miss is on the scale of a colour's."""
    return 116 * np.cbrt(np.maximum(reflectance, 0) + 0.005)


def ratios(optics: Array, weights: Array) -> Array:
    """K/S `(n, BANDS)` of mixes with these shares `(n, paints)` of paints with these log optics."""
    totals = weights @ np.exp(optics)
    return np.asarray(totals[:, :BANDS] / totals[:, BANDS:])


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


def pulls(optics: Array, weights: Array) -> Array:
    """How each mix's log K/S changes with each paint's log K and log S in the same band: `(n, paints, 2, BANDS)`."""
    shares = weights[:, :, None] * np.exp(optics)
    shares /= shares.sum(axis=1, keepdims=True)
    return np.asarray(shares.reshape(*weights.shape, 2, BANDS) * np.array([[1], [-1]]))


def by_optics(by_ratio: Array, pull: Array) -> Array:
    """The chain rule: `(n, outputs, paints × SIZE)`."""
    return (by_ratio[:, :, None, None, :] * pull[:, None]).reshape(*by_ratio.shape[:2], -1)


def by_amounts(by_ratio: Array, pull: Array) -> Array:
    """The same for the log of each paint's amount: `(n, outputs, paints)`."""
    return np.asarray(by_ratio @ pull.sum(axis=2).transpose(0, 2, 1))
