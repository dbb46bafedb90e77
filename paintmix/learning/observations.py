"""Swatches as the pigment model's fit sees them: mixes and pure paints alike, as rows of arrays."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from paintmix.core.colorimetry import Array
from paintmix.core.models.camera import Camera
from paintmix.core.models.guess import BANDS, table
from paintmix.core.models.spectral import COAT, PAPER, Spectral
from paintmix.painter.measurements import BATCH, Measurement

from .forward import OUTPUTS, band_lightness
from .priors import depth

#: A pure swatch has no error of mixing, so a pale one's noise is this share of a mix's. A deep one's is larger,
#: since its gloss is its own.
_PALE_NOISE, _DEEP_NOISE = 0.8, 1.8
#: A band's L* counts this much beside an axis of CIEDE2000. Eight bands cannot follow a spectrum exactly.
_BAND_WEIGHT = 0.5


@dataclass(frozen=True)
class Observations:
    """`weights` are each paint's share. `observed` and its `emphasis` in the fit have a column for each output.

    `doubt` is a swatch's own extra noise, in CIEDE2000.

    A swatch's parts are measured with the usual slips, unless they were judged `by_eye` or are taken as `exact`.
    `is_batch` marks the kept batches. One with a `thickness` is a coat `over` a ground of that colour.
    """

    weights: Array
    observed: Array
    emphasis: Array
    doubt: Array
    by_eye: Array
    exact: Array
    is_batch: Array
    thickness: Array
    over: Array

    @classmethod
    def of(cls, swatches: Sequence[Measurement], weights: Array) -> Observations:
        """The bands are left out unless some swatch has a spectrum."""
        observed, emphasis = np.zeros((2, len(swatches), OUTPUTS))
        for i, swatch in enumerate(swatches):
            observed[i, :3], emphasis[i, :3] = swatch.unclipped or swatch.color, 1
            if swatch.spectrum:
                observed[i, -BANDS:] = band_lightness(np.array(table().averaging) @ swatch.spectrum)
                emphasis[i, -BANDS:] = _BAND_WEIGHT
            if weights[i].max() == 1 and not swatch.over:
                emphasis[i] /= _PALE_NOISE + (_DEEP_NOISE - _PALE_NOISE) * depth(swatch.color)
        count = OUTPUTS if emphasis[:, -1].any() else 3
        doubt, by_eye = (
            np.array([swatch.doubt for swatch in swatches]),
            np.array([swatch.by_eye for swatch in swatches], bool),
        )
        is_batch = np.array([swatch.source == BATCH and not swatch.over for swatch in swatches], bool)
        exact = np.zeros_like(by_eye)
        thickness = np.array([COAT * swatch.coats if swatch.over else 0.0 for swatch in swatches])
        over = np.array([swatch.over or (0, 0, 0) for swatch in swatches], float).reshape(-1, 3)
        return cls(weights, observed[:, :count], emphasis[:, :count], doubt, by_eye, exact, is_batch, thickness, over)

    def grounds(self, camera: Camera) -> Array:
        """The K/S `(n, BANDS)` under each swatch. A coat's ground was seen by the same camera as the coat."""
        model, is_coat = Spectral(camera), self.thickness > 0
        ratios = np.full((len(is_coat), BANDS), PAPER)
        ratios[is_coat] = model.ratios_array(model.encode_array(self.over[is_coat].T, np.dtype(np.float64))).T
        return ratios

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
            slips[rows, first], slips[rows, second] = (odds - stated) / 2, (stated - odds) / 2
        return slips
