"""A lamp's reflection on our own sheet. It adds light, which bare paper hardly shows and the black markers do."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from paintmix.color.colorimetry import Array, delta_e, from_linear, to_linear

from .finding.markers import Sheet
from .geometry import SQUARE, between, rectify
from .measuring import Reading, with_doubt

#: Printed black reflects at most this share of what paper does, even from an inkjet on plain paper.
_LIGHTEST_INK = 0.08
#: A marker that is lighter than the blackest by this share of the paper has a sheen on it.
_SHEEN = 0.025

_NOTE = (
    "A reflection greys the black of the corner marks, so the dark cells near them are trusted less. "
    "Do not repaint them: photograph the sheet again, with the light to one side."
)


def with_sheen(reading: Reading, sheet: Sheet) -> Reading:
    """The reading with each cell doubted by the sheen on the markers nearest to it."""
    blacks = np.array([_black_of(reading.picture.pixels, corners) for corners in sheet.markers.values()])
    sheens = blacks - min(blacks.min(), _LIGHTEST_INK)
    if sheens.max() < _SHEEN:
        return reading
    markers = np.array([corners.mean(axis=0) for corners in sheet.markers.values()])
    nearness = 1 / ((reading.boxes.mean(axis=1)[:, None] - markers) ** 2).sum(axis=2)
    # The reflection is seldom brightest just at a marker, so twice theirs is allowed for.
    added = 2 * nearness @ sheens / nearness.sum(axis=1)
    colors = np.array([swatch.color for swatch in reading.measurements])
    doubts = delta_e(colors, from_linear((to_linear(colors) - added[:, None]).clip(0))).tolist()
    swatches = tuple(with_doubt(each, each.doubt, own) for each, own in zip(reading.measurements, doubts, strict=True))
    measurements = replace(reading.measurements, swatches=swatches, notes=(_NOTE, *reading.measurements.notes))
    return replace(reading, measurements=measurements)


def _black_of(pixels: Array, corners: Array) -> float:
    """A marker's light as a share of the paper's around it. Blur greys its edges, so its darkest part is taken."""
    view = rectify(pixels, between(SQUARE, corners), (-0.2, -0.2), (1.4, 1.4), 40)[0]
    black, paper = np.quantile(to_linear(view.astype(float)).mean(axis=2), [0.12, 0.85])
    return float(black / max(paper, 1e-3))
