"""Where things lie on the printed sheet, in mm from its top left.

The reader finds the cells by these figures, so they are a stored format: a sheet that is laid out otherwise needs
markers with other numbers.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import cv2
import numpy as np

from paintmix.core.colorimetry import Array

from .geometry import SQUARE
from .layout import PAGES, Layout

EDGE = 10.0
MARKER = 11.0
CODE = 36.0
#: Bare paper around a marker or the code, without which they cannot be found.
QUIET = 4.0
LEGEND_COLUMNS, LEGEND_LINE = 3, 3.6
#: Where the paints' names start.
LEGEND_TOP = EDGE + MARKER + QUIET + 2
#: In a barred cell, as shares of it: the top left and bottom right of the box to paint, and of the bar, whose right end
#: stays bare.
COAT_BOX, BAR = np.array([[0.07, 0.16], [0.65, 0.84]]), np.array([[0.07, 0.5], [0.93, 0.84]])
_LARGEST_CELL = 38.0
_TALLEST_CELL = 1.25  # of its width
#: The markers of the first page size are these and the next three, clockwise from the top left; and so on.
_FIRST_MARKER = 60


def marker_set() -> cv2.aruco.Dictionary:
    """The ArUco markers in use."""
    return cv2.aruco.getPredefinedDictionary(cv2.aruco.DICT_5X5_100)


def marker_numbers(page: str) -> range:
    """The markers of a page size, clockwise from the top left."""
    first = _FIRST_MARKER + 4 * list(PAGES).index(page)
    return range(first, first + 4)


def top_markers(page: str) -> Array:
    """The corners of the two upper markers, which lie alike on every sheet of a size."""
    return np.asarray(np.array([[EDGE, EDGE], [PAGES[page][0] - EDGE - MARKER, EDGE]])[:, None] + SQUARE * MARKER)


def code_corner(page: str) -> Array:
    """The top left of the code, which lies beside the upper right marker."""
    return np.array([PAGES[page][0] - EDGE - MARKER - QUIET - CODE, EDGE])


@dataclass(frozen=True)
class SheetPlan:
    """`origin` is the grid's top left and `cell` a cell's width and height. `markers` has the four corners of each."""

    origin: Array
    cell: Array
    markers: Array


def plan_sheet(layout: Layout, page: str) -> SheetPlan:
    """The largest grid that fits under the heading, with the lower markers just below it."""
    (width, height), (rows, columns) = PAGES[page], layout.shape
    legend_end = LEGEND_TOP + math.ceil(len(layout.paints) / LEGEND_COLUMNS) * LEGEND_LINE
    top = max(EDGE + CODE + QUIET, legend_end)
    across = min(_LARGEST_CELL, (width - 2 * EDGE) / columns)
    down = min(_TALLEST_CELL * across, (height - EDGE - MARKER - QUIET - top) / rows)
    upper = top_markers(page)
    lower = upper[::-1] + np.array([0, top + rows * down + QUIET - EDGE])
    origin = np.array([(width - columns * across) / 2, top])
    return SheetPlan(origin, np.array([across, down]), np.concatenate([upper, lower]))
