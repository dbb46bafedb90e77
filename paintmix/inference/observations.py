"""Swatches as the pigment model's fit sees them: mixes and pure paints alike, as rows of arrays."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from paintmix.color.colorimetry import Array
from paintmix.optics.upsampling import BANDS, table
from paintmix.profile.measurements import BATCH, Measurement

from .forward import OUTPUTS, band_lightness
from .priors import depth

#: A pure swatch has no error of mixing, so a pale one's noise is this share of a mix's. A deep one's is larger,
#: since its gloss is its own.
_PALE_NOISE = 0.8
_DEEP_NOISE = 1.8
#: A band's L* counts this much beside an axis of CIEDE2000. Eight bands cannot follow a spectrum exactly.
_BAND_WEIGHT = 0.5


@dataclass(frozen=True)
class Observations:
    """`weights` are each paint's share. `observed` and its `emphasis` in the fit have a column for each output.

    `doubt` is a swatch's own extra noise, in CIEDE2000.

    A swatch's parts are measured with the usual slips, unless they were judged `by_eye` or are taken as `exact`.
    `is_batch` marks the kept batches, and `is_coat` the coats over a ground.
    """

    weights: Array
    observed: Array
    emphasis: Array
    doubt: Array
    by_eye: Array
    exact: Array
    is_batch: Array
    is_coat: Array

    @classmethod
    def of(cls, swatches: Sequence[Measurement], weights: Array) -> Observations:
        """The bands are left out unless some swatch has a spectrum."""
        observed, emphasis = np.zeros((2, len(swatches), OUTPUTS))
        for i, swatch in enumerate(swatches):
            observed[i, :3] = swatch.unclipped or swatch.color
            emphasis[i, :3] = 1
            if swatch.spectrum:
                observed[i, -BANDS:] = band_lightness(np.array(table().averaging) @ swatch.spectrum)
                emphasis[i, -BANDS:] = _BAND_WEIGHT
            if weights[i].max() == 1 and not swatch.over:
                emphasis[i] /= _PALE_NOISE + (_DEEP_NOISE - _PALE_NOISE) * depth(swatch.color)
        count = OUTPUTS if emphasis[:, -1].any() else 3
        doubt = np.array([swatch.doubt for swatch in swatches])
        by_eye = np.array([swatch.by_eye for swatch in swatches], bool)
        is_batch = np.array([swatch.source == BATCH and not swatch.over for swatch in swatches], bool)
        exact = np.zeros_like(by_eye)
        is_coat = np.array([bool(swatch.over) for swatch in swatches], bool)
        return cls(weights, observed[:, :count], emphasis[:, :count], doubt, by_eye, exact, is_batch, is_coat)

    @property
    def outputs(self) -> int:
        """How many outputs are compared."""
        return int(self.observed.shape[1])

    @property
    def readings(self) -> Array:
        """How many numbers each swatch gives."""
        return np.asarray((self.emphasis > 0).sum(axis=1))

    def in_order(self, slips: Array) -> Array:
        """The slips, changed so that a ladder of two paints mixed by eye keeps the order of its steps."""
        slips = slips.copy()
        steps = np.flatnonzero(self.by_eye & ((self.weights > 0).sum(axis=1) == 2))
        pairs = np.nonzero(self.weights[steps])[1].reshape(-1, 2)
        for first, second in np.unique(pairs, axis=0):
            rows = steps[(pairs == (first, second)).all(axis=1)]
            stated = np.log(self.weights[rows, first] / self.weights[rows, second])
            odds = np.empty(len(rows))
            odds[np.argsort(stated)] = np.sort(stated + slips[rows, first] - slips[rows, second])
            slips[rows, first] = (odds - stated) / 2
            slips[rows, second] = (stated - odds) / 2
        return slips
