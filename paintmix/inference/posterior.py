"""What is known of some paints, and so how far each mix of them may be from its prediction.

The posterior is the Gaussian at the fit's optimum (Laplace's approximation). A mix's miss takes its covariance from that
through the model's slopes (the delta method), and its mean and 90th percentile from seeded draws.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np

from paintmix.color.colorimetry import Array, to_lab
from paintmix.color.perception import is_white
from paintmix.models.spectral import Spectral
from paintmix.optics.camera import Camera
from paintmix.optics.upsampling import BANDS
from paintmix.paints.palette import Paint, Palette
from paintmix.pigments.identify import pigment_name
from paintmix.profile.measurements import Measurement

from . import forward
from .dataset import Dataset
from .fit import SLIP, UNSEEN_NOISE, MapEstimate
from .forward import miss_and_slope
from .priors import SIZE

#: A paint is neutral if it is a white, or if, tinted or shaded to a middle tone, it has less than this chroma.
_GREY_CHROMA = 8.0
#: A neutral paint's spectrum is thought to tilt by this share of what a coloured paint's may.
_GREY_TILT = 0.12
_DRAWS = 400
#: Student's ν of a miss. The priors are themselves unsure, so large misses are commoner than a Gaussian says.
_TAILS = 10
#: A linear model overstates a wide spread, since colours saturate. A σ is softened so that it cannot pass this.
_WIDEST = 50.0
#: The spread as stated counts as this many held-out mixes' worth of evidence.
_STATED_COUNT = 6


class Sensitivity(NamedTuple):
    """Some mixes' levels `(n, 3)`, and how their misses change with every unknown and with the log of each amount."""

    levels: Array
    by_unknown: Array
    by_amount: Array


@dataclass(frozen=True)
class Posterior:
    """A Gaussian over the paints' log optics, flattened, and then the camera's settings."""

    paints: tuple[Paint, ...]
    optics: Array
    camera: Array
    covariance: Array
    noise: float
    thins: Array

    @classmethod
    def of(cls, fit: MapEstimate) -> Posterior:
        """What a fit has learnt."""
        return cls(
            tuple(fit.data.paints), fit.unknowns.optics, fit.unknowns.camera, fit.covariance, fit.noise, fit.thins
        )

    @classmethod
    def from_colors(cls, paints: Sequence[Paint]) -> Posterior:
        """What the paints' colours and pigments alone tell."""
        numbered = Palette(Paint(str(i), p.rgb, "", pigment_name(p)) for i, p in enumerate(paints))
        pure = tuple(Measurement(((paint.label, 1),), paint.known_rgb()) for paint in numbered)
        data = Dataset(numbered, pure, (), np.zeros((0, len(paints))), np.zeros(0, int))
        fit = MapEstimate(data, Spectral(), UNSEEN_NOISE).linearise()
        return cls(tuple(paints), fit.unknowns.optics, fit.unknowns.camera, fit.covariance, fit.noise, fit.thins)

    def about(self, paints: Sequence[Paint]) -> Posterior:
        """The same for just these paints. One that it does not hold is known by its colour, and is independent."""
        places = {paint.name: i for i, paint in enumerate(self.paints) if paint.name}
        known = [i for i, paint in enumerate(paints) if paint.name in places]
        others = [i for i in range(len(paints)) if i not in known]
        optics = np.zeros((len(paints), SIZE))
        covariance = np.zeros((optics.size + len(self.camera),) * 2)
        theirs = [places[paints[i].label] for i in known]
        optics[known] = self.optics[theirs]
        thins = np.zeros(len(paints), bool)
        thins[known] = self.thins[theirs]
        camera = np.arange(-len(self.camera), 0)
        here, there = (np.concatenate([_columns(each), camera]) for each in (known, theirs))
        covariance[np.ix_(here, here)] = self.covariance[np.ix_(there, there)]
        if others:
            guessed = Posterior.from_colors([paints[i] for i in others])
            model = Spectral(Camera(self.camera.tolist()))
            optics[others] = np.log([model.optics(paints[i]) for i in others])
            thins[others] = guessed.thins
            size = guessed.optics.size
            covariance[np.ix_(_columns(others), _columns(others))] = guessed.covariance[:size, :size]
        return Posterior(tuple(paints), optics, self.camera, covariance, self.noise, thins)

    def levels(self, weights: Array) -> Array:
        """The colours, not clipped, of mixes with these shares `(n, paints)`."""
        return forward.outputs(Camera(self.camera.tolist()), forward.ratios(self.optics, weights, self.thins))

    def sensitivity(self, weights: Array) -> Sensitivity:
        """Linearised at these mixes."""
        slopes = forward.slopes(self.camera, forward.ratios(self.optics, weights, self.thins))
        pull = forward.pulls(self.optics, weights, self.thins)
        by_level = miss_and_slope(slopes.outputs, slopes.outputs.clip(0, 255))[1]
        by_ratio = by_level @ slopes.by_ratio
        by_unknown = np.concatenate([forward.by_optics(by_ratio, pull), by_level @ slopes.by_camera], axis=2)
        return Sensitivity(slopes.outputs, by_unknown, forward.by_amounts(by_ratio, pull))

    def unknown(self, by_unknown: Array) -> Array:
        """The covariance `(n, 3, 3)` of each miss that comes from not knowing the paints."""
        spread = (by_unknown.reshape(-1, len(self.covariance)) @ self.covariance).reshape(by_unknown.shape)
        return np.asarray(spread @ by_unknown.transpose(0, 2, 1))

    def of_paints(self, by_unknown: Array) -> Array:
        """The same if the camera were known, which is the part that a painter would see (a Schur complement)."""
        camera = slice(self.optics.size, None)
        shared = by_unknown @ self.covariance[:, camera]
        explained = shared @ np.linalg.solve(self.covariance[camera, camera], shared.transpose(0, 2, 1))
        return np.asarray(self.unknown(by_unknown) - explained)

    def swatch_noise(self, by_amount: Array) -> Array:
        """The same from painting and reading one swatch, slips in measuring included."""
        return self.noise**2 * (np.eye(3) + SLIP**2 * by_amount @ by_amount.transpose(0, 2, 1))

    def keeping_greys(self, is_guessed: Sequence[bool]) -> Posterior:
        """With each neutral paint among these doubtful in its strength, but hardly in its hue.

        The priors let any paint's spectrum tilt, which suits a coloured one. A black's or a white's does not.
        """
        ratio = self.optics[:, :BANDS] - self.optics[:, BANDS:]
        tints = to_lab(forward.outputs(Camera(), np.exp(ratio - ratio.mean(axis=1, keepdims=True))).clip(0, 255))
        is_pale = [is_white(paint.known_rgb()) for paint in self.paints]
        is_grey = ((np.hypot(tints[:, 1], tints[:, 2]) < _GREY_CHROMA) | is_pale) & is_guessed
        flatten = np.kron(np.eye(2), _GREY_TILT * np.eye(BANDS) + (1 - _GREY_TILT) / BANDS)
        covariance = self.covariance.copy()
        for i in np.flatnonzero(is_grey):
            own = slice(i * SIZE, (i + 1) * SIZE)
            covariance[own] = flatten @ covariance[own]
            covariance[:, own] = covariance[:, own] @ flatten
        return replace(self, covariance=covariance)


def _columns(paints: Sequence[int]) -> Array:
    return np.asarray((np.array(paints, int)[:, None] * SIZE + np.arange(SIZE)).ravel())


class Inflation(NamedTuple):
    """Factors on the σ from not knowing the paints, and on the σ of a swatch's noise."""

    unknown: float = 1.0
    noise: float = 1.0


@cache
def _draws() -> Array:
    random = np.random.default_rng(0)
    half = random.standard_normal((_DRAWS // 2, 3)) / np.sqrt(random.chisquare(_TAILS, (_DRAWS // 2, 1)) / _TAILS)
    return np.concatenate([half, -half])


def miss_covariance(posterior: Posterior, own: Sensitivity, widening: Inflation) -> Array:
    """Of each mix's miss, `(n, 3, 3)`."""
    unknown = posterior.unknown(own.by_unknown) * widening.unknown**2
    unknown /= 1 + np.trace(unknown, axis1=1, axis2=2)[:, None, None] / _WIDEST**2
    return unknown + posterior.swatch_noise(own.by_amount) * widening.noise**2


def typical_and_p90(covariances: Array, offsets: Array | float = 0.0) -> tuple[Array, Array]:
    """The mean and the 90th percentile of each miss's length. `offsets` `(n, 1, 3)` is any miss known beforehand."""
    misses = _draws() @ np.linalg.cholesky(covariances + 1e-9 * np.eye(3)).transpose(0, 2, 1) + offsets
    lengths = np.linalg.norm(misses, axis=2)
    return lengths.mean(axis=1), np.quantile(lengths, 0.9, axis=1)


def inflation_from(misses: Array, stated: Array, tests_new_pairs: bool) -> Inflation:
    """By how much held-out mixes missed against what was stated for them. Few mixes move it little.

    Held-out ratios of a painted pair say nothing of other pairs, so they cannot narrow what is unknown.
    """
    factor = float((np.sum(misses / stated) + _STATED_COUNT) / (len(misses) + _STATED_COUNT))
    return Inflation(round(factor if tests_new_pairs else max(1.0, factor), 3), round(factor, 3))
