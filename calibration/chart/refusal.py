"""A picture that cannot be read, with what was found in it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from paintmix.color.colorimetry import Array
from paintmix.errors import PaintmixError

HOW_TO_GIVE_CORNERS = (
    "Or give the corners of the whole grid in pixels, as --corners X,Y X,Y X,Y X,Y (corners= in code): "
    "the chart's top left, top right, bottom right and bottom left."
)


class UnreadChartError(PaintmixError):
    """`patches` are the outlines of the patches found, and `blocks` those of the grids to choose from, in pixels."""

    patches: Array = np.zeros((0, 4, 2))
    blocks: Sequence[Array] = ()
