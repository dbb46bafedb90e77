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
#: What the model still gets wrong is about this large, and alike for recipes within this distance of each other.
#: The distance is between the square roots of their shares, after each paint is weighted by its effect on the colour.
_LOCAL_ERROR = 2.0
_LOCAL_REACH = 2.0


def as_measurements(tried: Sequence[Tried]) -> Measurements:
    """The batches as swatches, with their paints' colours as the palette."""
    used = [[(paint, part) for paint, part in mixture if part > 0] for mixture, _ in tried]
    swatches = tuple(
        Measurement(tuple((paint.label, part) for paint, part in mixture), color, source=BATCH)
        for mixture, (_, color) in zip(used, tried, strict=True)
    )
    paints = {paint.label: paint.named(paint.label) for mixture in used for paint, _ in mixture}
    return Measurements(swatches, Palette(paints.values()))


class BatchPosterior:
    """A posterior about `paints` that has seen the batches, and has what it still misses of them put right nearby."""

    def __init__(self, paints: Sequence[Paint], tried: Sequence[Tried], profile: Profile | None) -> None:
        self.posterior = Posterior.of(_fitted(tried, profile)).about([paint.named(paint.label) for paint in paints])
        columns = {paint.label: i for i, paint in enumerate(paints)}
        self.amounts = np.zeros((len(tried), len(paints)))
        for row, (mixture, _) in zip(self.amounts, tried, strict=True):
            for paint, part in mixture:
                row[columns[paint.label]] += part
        self.colors = np.array([color for _, color in tried], float)
        self._strength = np.exp(self.posterior.optics).reshape(len(paints), 2, -1).mean(axis=2).sum(axis=1) ** 0.5
        seen = self._alike(self.amounts) + (_READING_NOISE / _LOCAL_ERROR) ** 2 * np.eye(len(tried))
        self._unmix = np.linalg.inv(seen)
        self._batches_by_unknown = self.posterior.sensitivity(self.amounts).by_unknown
        self._gaps = self._unmix @ (self.colors - self.posterior.levels(self.amounts).clip(0, 255))

    def levels(self, amounts: Array) -> Array:
        """The colours of mixes with these amounts `(n, paints)`."""
        return np.asarray(
            (self.posterior.levels(amounts).clip(0, 255) + self._alike(amounts) @ self._gaps).clip(0, 255)
        )

    def covariance(self, amounts: Array) -> Array:
        """Of each one's miss, `(n, 3, 3)`. What the nearby batches share with it has been seen, so is not unknown."""
        shares = amounts / amounts.sum(axis=1, keepdims=True)
        own = self.posterior.sensitivity(shares)
        alike = self._alike(amounts)
        borrowed = alike @ self._unmix
        by_unknown = own.by_unknown - np.einsum("nt,tmu->nmu", borrowed, self._batches_by_unknown)
        local = _READING_NOISE**2 + _LOCAL_ERROR**2 * (1 - (borrowed * alike).sum(axis=1))
        return np.asarray(self.posterior.unknown(by_unknown) + local[:, None, None] * np.eye(3))

    def _alike(self, amounts: Array) -> Array:
        """From 1 for the same recipe as a batch towards 0 for an unrelated one: `(n, batches)`."""
        own, seen = (each * self._strength for each in (amounts, self.amounts))
        own, seen = (np.sqrt(each / each.sum(axis=1, keepdims=True)) for each in (own, seen))
        return np.asarray(np.exp(-np.sqrt(np.maximum(0, 2 - 2 * own @ seen.T)) / _LOCAL_REACH))


def _fitted(tried: Sequence[Tried], profile: Profile | None) -> MapEstimate:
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
