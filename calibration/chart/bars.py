"""Barred boxes: one coat across paper and printed black, as on a drawdown card, which shows how well a paint hides."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from paintmix.color.colorimetry import Array, delta_e, to_lab
from paintmix.paints.palette import Paint
from paintmix.pigments.identify import is_thinner

from .layout import Layout
from .sampling import Samples, sample_boxes

#: The centres (3, 2) of what is sampled in `sheet_plan.COAT_BOX` and `BAR`, as shares of the cell: the coat on the
#: paper, the coat on the bar, and the bare end of the bar.
_CENTERS = np.array([[0.36, 0.33], [0.36, 0.67], [0.82, 0.67]])
#: The width and height (3, 2) of each of those samples, as shares of the cell.
_SIZES = np.array([[0.46, 0.22], [0.46, 0.22], [0.13, 0.22]])
#: Printed black is below this L*.
_LIGHTEST_BAR = 45
#: Half of a box looks bare if it is within this CIEDE2000 of its ground.
_BARE = 3


def with_black_bar(layout: Layout) -> Layout:
    """With a barred box for each paint but Water and Medium."""
    return layout.with_bars([name for name in layout.paints if not is_thinner(Paint(name, None))])


def sample_bars(
    image: Array, matrix: Array, sites: Array, gains: Callable[[Array], Array] | None, paper: Array
) -> tuple[Samples, Array, Array]:
    """Two rows for each site, the coat on the paper and then on the bar: their samples, grounds and flags.

    Edges of paint over black cannot be seen, so these are sampled where they were printed. The bar's colour is the
    median of all the bare ends, of which a few may have been painted over.
    """
    centers = sites[:, None] + _CENTERS
    sizes = np.tile(_SIZES, (len(sites), 1, 1))
    ends = sample_boxes(image, matrix, centers[:, 2], sizes[:, 2], gains, paper)
    bar = np.median(ends.colors, axis=0)
    coats = sample_boxes(
        image, matrix, centers[:, :2].reshape(-1, 2), sizes[:, :2].reshape(-1, 2), gains, paper.repeat(2, axis=0)
    )
    grounds = np.stack([paper, np.broadcast_to(bar, paper.shape)], axis=1).reshape(-1, 3)
    # White does not show on the paper, nor a clear paint on the bar, so a box is bare only if both halves are.
    bare = (delta_e(coats.colors, grounds) < _BARE).reshape(-1, 2).all(axis=1).repeat(2)
    no_bar = np.full(len(grounds), to_lab(bar)[0] > _LIGHTEST_BAR)
    return coats, grounds, np.select([no_bar, bare, coats.glare], ["excluded", "unpainted", "glare"], "")
