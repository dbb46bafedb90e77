"""The posterior over some paints' optics, and so how far each mix of them may be from its prediction.

The posterior is the Gaussian at the fit's optimum (Laplace's approximation). A mix's residual takes its covariance from
that through the model's Jacobian (the delta method), and its mean length and 90th percentile from seeded draws.
A residual is a vector of three whose length is CIEDE2000, so its covariance is in CIEDE2000 squared.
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
from .forward import residual_and_jacobian
from .priors import SIZE

#: A paint is neutral if it is a white, or if, tinted or shaded to a middle tone, it has less than this chroma.
_GREY_CHROMA = 8.0
#: A neutral paint's spectrum is thought to tilt by this share of what a coloured paint's may.
_GREY_TILT = 0.12
#: How many Monte Carlo draws give a residual's mean length and 90th percentile.
_DRAWS = 400
#: Student's ν of a residual. The priors are themselves unsure, so large residuals are commoner than a Gaussian says.
_STUDENT_NU = 10
#: A linear model overstates a wide spread, since colours saturate. A σ is softened so that it cannot pass this.
_WIDEST = 50.0
#: The spread as stated counts as this many held-out mixes' worth of evidence.
_STATED_COUNT = 6


class Sensitivity(NamedTuple):
    """Mixes' colours, and the Jacobians of their residuals.

    Attributes:
        levels: sRGB, not clipped, `(n, 3)`.
        by_unknown: With respect to the log optics and then the camera's settings, `(n, 3, unknowns)`.
        by_amount: With respect to the log of each paint's amount, `(n, 3, paints)`.
    """

    levels: Array
    by_unknown: Array
    by_amount: Array


@dataclass(frozen=True)
class Posterior:
    """A Gaussian over the paints' log optics, flattened, and then the camera's settings.

    Attributes:
        optics: The mean of log K and then log S, `(paints, SIZE)`.
        camera: The mean of the camera's settings.
        covariance: Of both, `(unknowns, unknowns)`.
        noise: σ of a swatch, on each axis of CIEDE2000.
        thins: Which paints are clear, `(paints,)`.
    """

    paints: tuple[Paint, ...]
    optics: Array
    camera: Array
    covariance: Array
    noise: float
    thins: Array

    @classmethod
    def of(cls, fit: MapEstimate) -> Posterior:
        """Take Laplace's approximation at a fit's current estimate."""
        return cls(
            tuple(fit.data.paints), fit.unknowns.optics, fit.unknowns.camera, fit.covariance, fit.noise, fit.thins
        )

    @classmethod
    def from_colors(cls, paints: Sequence[Paint]) -> Posterior:
        """Condition the prior on the paints' own colours and pigments alone, with no mixes."""
        numbered = Palette(Paint(str(i), p.rgb, "", pigment_name(p)) for i, p in enumerate(paints))
        pure = tuple(Measurement(((paint.label, 1),), paint.known_rgb()) for paint in numbered)
        data = Dataset(numbered, pure, (), np.zeros((0, len(paints))), np.zeros(0, int))
        fit = MapEstimate(data, Spectral(), UNSEEN_NOISE).linearise()
        return cls(tuple(paints), fit.unknowns.optics, fit.unknowns.camera, fit.covariance, fit.noise, fit.thins)

    def about(self, paints: Sequence[Paint]) -> Posterior:
        """Marginalise to these paints. One that the posterior lacks is known by its colour, and is independent."""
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
        """Predict the sRGB levels `(n, 3)`, not clipped, of mixes with these shares `(n, paints)`."""
        return forward.outputs(Camera(self.camera.tolist()), forward.mixture_ks(self.optics, weights, self.thins))

    def sensitivity(self, weights: Array) -> Sensitivity:
        """Linearise the model at mixes with these shares `(n, paints)`."""
        jacobians = forward.output_jacobians(self.camera, forward.mixture_ks(self.optics, weights, self.thins))
        ks_by_optics = forward.ks_jacobian(self.optics, weights, self.thins)
        by_level = residual_and_jacobian(jacobians.outputs, jacobians.outputs.clip(0, 255))[1]
        by_log_ks = by_level @ jacobians.by_log_ks
        by_unknown = np.concatenate(
            [forward.by_optics(by_log_ks, ks_by_optics), by_level @ jacobians.by_camera], axis=2
        )
        return Sensitivity(jacobians.outputs, by_unknown, forward.by_amounts(by_log_ks, ks_by_optics))

    def predictive_covariance(self, by_unknown: Array) -> Array:
        """Propagate the posterior through Jacobians `(n, 3, unknowns)` to J Σ Jᵀ, `(n, 3, 3)`, with no swatch noise."""
        cross_covariance = (by_unknown.reshape(-1, len(self.covariance)) @ self.covariance).reshape(by_unknown.shape)
        return np.asarray(cross_covariance @ by_unknown.transpose(0, 2, 1))

    def covariance_given_camera(self, by_unknown: Array) -> Array:
        """Condition `predictive_covariance` on the camera (a Schur complement), for the part that a painter sees."""
        camera = slice(self.optics.size, None)
        shared = by_unknown @ self.covariance[:, camera]
        explained = shared @ np.linalg.solve(self.covariance[camera, camera], shared.transpose(0, 2, 1))
        return np.asarray(self.predictive_covariance(by_unknown) - explained)

    def swatch_noise(self, by_amount: Array) -> Array:
        """Compute the covariance `(n, 3, 3)` of painting and reading one swatch, slips in measuring included."""
        return self.noise**2 * (np.eye(3) + SLIP**2 * by_amount @ by_amount.transpose(0, 2, 1))

    def keeping_greys(self, is_guessed: Sequence[bool]) -> Posterior:
        """Narrow the posterior, so that each neutral paint in `is_guessed` is unsure in strength but hardly in hue.

        The priors let any paint's spectrum tilt, which suits a coloured one. A black's or a white's does not.
        """
        log_ks = self.optics[:, :BANDS] - self.optics[:, BANDS:]
        tints = to_lab(forward.outputs(Camera(), np.exp(log_ks - log_ks.mean(axis=1, keepdims=True))).clip(0, 255))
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
    """Draw `(_DRAWS, 3)` seeded, antithetic samples of a standard multivariate Student-t."""
    random = np.random.default_rng(0)
    half = random.standard_normal((_DRAWS // 2, 3)) / np.sqrt(
        random.chisquare(_STUDENT_NU, (_DRAWS // 2, 1)) / _STUDENT_NU
    )
    return np.concatenate([half, -half])


def residual_covariance(posterior: Posterior, sensitivity: Sensitivity, inflation: Inflation) -> Array:
    """Compute the covariance `(n, 3, 3)` of each mix's residual: the posterior's part plus a swatch's noise."""
    unknown = posterior.predictive_covariance(sensitivity.by_unknown) * inflation.unknown**2
    unknown /= 1 + np.trace(unknown, axis1=1, axis2=2)[:, None, None] / _WIDEST**2
    return unknown + posterior.swatch_noise(sensitivity.by_amount) * inflation.noise**2


def typical_and_p90(covariances: Array, offsets: Array | float = 0.0) -> tuple[Array, Array]:
    """Estimate the mean and the 90th percentile of residuals' lengths, each `(n,)`, in CIEDE2000.

    `covariances` is `(n, 3, 3)`, and `offsets` `(n, 1, 3)` is any bias that is known beforehand.
    """
    residuals = _draws() @ np.linalg.cholesky(covariances + 1e-9 * np.eye(3)).transpose(0, 2, 1) + offsets
    lengths = np.linalg.norm(residuals, axis=2)
    return lengths.mean(axis=1), np.quantile(lengths, 0.9, axis=1)


def inflation_from(errors: Array, stated: Array, tests_new_pairs: bool) -> Inflation:
    """Estimate the inflation from held-out mixes' errors and those stated for them, both `(n,)` in CIEDE2000.

    Few mixes move it little. Held-out ratios of a painted pair say nothing of other pairs, so they cannot narrow the
    posterior.
    """
    factor = float((np.sum(errors / stated) + _STATED_COUNT) / (len(errors) + _STATED_COUNT))
    return Inflation(round(factor if tests_new_pairs else max(1.0, factor), 3), round(factor, 3))
