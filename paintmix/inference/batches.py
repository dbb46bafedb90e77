"""What the batches that a painter has mixed so far say of their paints, and of the next batch."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from paintmix.color.colorimetry import Array
from paintmix.gslc import Vector
from paintmix.models.spectral import Spectral
from paintmix.paints.mixture import Mixture
from paintmix.paints.palette import Paint, Palette
from paintmix.profile.measurements import BATCH, Measurement, Measurements
from paintmix.profile.profile import Profile, spectral_of

from .dataset import Dataset
from .fit import BATCH_NOISE, UNSEEN_NOISE, MapEstimate
from .posterior import Posterior
from .priors import library_doubt
from .training import posterior_of, sound_swatches

#: A batch: its paints with their amounts, and the colour that it came out.
Tried = tuple[Mixture, Vector]

#: The noise of reading a batch's colour, on each axis of CIEDE2000.
_READING_NOISE = 0.4
#: The prior σ of the Gaussian process, which is what the model still gets wrong, on each axis of CIEDE2000.
_KERNEL_SIGMA = 2.0
#: The kernel's length scale. The distance between two recipes is that between the square roots of their shares, after
#: each paint is weighted by its effect on the colour.
_LENGTH_SCALE = 2.0


def as_measurements(tried: Sequence[Tried]) -> Measurements:
    """Convert batches to swatches, with their paints' colours as the palette."""
    used = [[(paint, part) for paint, part in mixture if part > 0] for mixture, _ in tried]
    swatches = tuple(
        Measurement(tuple((paint.label, part) for paint, part in mixture), color, source=BATCH)
        for mixture, (_, color) in zip(used, tried, strict=True)
    )
    paints = {paint.label: paint.named(paint.label) for mixture in used for paint, _ in mixture}
    return Measurements(swatches, Palette(paints.values()))


class BatchPosterior:
    """The posterior over `paints` after seeing the batches, with a Gaussian process on the residuals that remain.

    The process corrects predictions for recipes near a batch (Rasmussen and Williams, Gaussian Processes for Machine
    Learning, 2006, eqs. 2.25 and 2.26). `amounts` `(batches, paints)` and sRGB `colors` `(batches, 3)` are its data.
    """

    def __init__(self, paints: Sequence[Paint], tried: Sequence[Tried], profile: Profile | None) -> None:
        self.posterior = Posterior.of(_fitted(tried, profile)).about([paint.named(paint.label) for paint in paints])
        columns = {paint.label: i for i, paint in enumerate(paints)}
        self.amounts = np.zeros((len(tried), len(paints)))
        for row, (mixture, _) in zip(self.amounts, tried, strict=True):
            for paint, part in mixture:
                row[columns[paint.label]] += part
        self.colors = np.array([color for _, color in tried], float)
        self._strength = np.exp(self.posterior.optics).reshape(len(paints), 2, -1).mean(axis=2).sum(axis=1) ** 0.5
        gram = self._kernel(self.amounts) + (_READING_NOISE / _KERNEL_SIGMA) ** 2 * np.eye(len(tried))
        self._inverse_gram = np.linalg.inv(gram)
        self._batches_by_unknown = self.posterior.sensitivity(self.amounts).by_unknown
        self._dual_coefficients = self._inverse_gram @ (self.colors - self.posterior.levels(self.amounts).clip(0, 255))

    def levels(self, amounts: Array) -> Array:
        """Predict the sRGB levels `(n, 3)`, clipped, of mixes with these amounts `(n, paints)`."""
        return np.asarray(
            (self.posterior.levels(amounts).clip(0, 255) + self._kernel(amounts) @ self._dual_coefficients).clip(0, 255)
        )

    def covariance(self, amounts: Array) -> Array:
        """Compute the covariance `(n, 3, 3)` of the residuals of mixes `(n, paints)`, in CIEDE2000 squared.

        What a mix shares with nearby batches has been observed, so it is taken out of the Jacobian.
        """
        shares = amounts / amounts.sum(axis=1, keepdims=True)
        sensitivity = self.posterior.sensitivity(shares)
        kernel = self._kernel(amounts)
        kriging_weights = kernel @ self._inverse_gram
        by_unknown = sensitivity.by_unknown - np.einsum("nt,tmu->nmu", kriging_weights, self._batches_by_unknown)
        local_variance = _READING_NOISE**2 + _KERNEL_SIGMA**2 * (1 - (kriging_weights * kernel).sum(axis=1))
        return np.asarray(self.posterior.predictive_covariance(by_unknown) + local_variance[:, None, None] * np.eye(3))

    def _kernel(self, amounts: Array) -> Array:
        """Evaluate the exponential kernel `(n, batches)`: 1 for a batch's own recipe, and less for others."""
        own, seen = (each * self._strength for each in (amounts, self.amounts))
        own, seen = (np.sqrt(each / each.sum(axis=1, keepdims=True)) for each in (own, seen))
        return np.asarray(np.exp(-np.sqrt(np.maximum(0, 2 - 2 * own @ seen.T)) / _LENGTH_SCALE))


def _fitted(tried: Sequence[Tried], profile: Profile | None) -> MapEstimate:
    """Fit the paints to the batches, taking their parts as exact, and to any swatches of the profile."""
    batches = as_measurements(tried)
    # A listed colour counts as a swatch here, since it is all that holds a paint to its own colour.
    listed = [
        Measurement(((p.label, 1),), p.known_rgb(), doubt=library_doubt(p))
        for p in batches.palette
        if profile is None or p.label not in profile.paints
    ]
    earlier, paints = ((), Palette()) if profile is None else (sound_swatches(profile), profile.paints)
    data = Dataset.of(Measurements((*earlier, *listed, *batches), paints.plus(batches.palette)), paints.names)
    stored = None if profile is None else spectral_of(profile)
    noise = UNSEEN_NOISE if profile is None else posterior_of(profile).noise
    fit = MapEstimate(data, stored or Spectral(), noise)
    is_batch = np.zeros(len(fit.swatches.weights), bool)
    is_batch[: len(data)] = data.index >= len(earlier) + len(listed)
    fit.swatches = replace(
        fit.swatches,
        emphasis=fit.swatches.emphasis * np.where(is_batch, noise / BATCH_NOISE, 1)[:, None],
        exact=is_batch,
    )
    return fit.run()
