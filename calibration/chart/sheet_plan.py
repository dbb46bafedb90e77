"""Where things lie on the printed sheet, in mm from its top left, and how a large chart is cut into pages.

The reader finds the cells by these figures, so they are a stored format: a sheet that is laid out otherwise needs
markers with other numbers. There are two editions. The first had one page and a smaller code, and is still read.
"""

from __future__ import annotations

import hashlib
import itertools
import math
from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np

from paintmix.color.colorimetry import Array

from .geometry import SQUARE
from .layout import PAGES, Layout

EDGE = 10.0
MARKER = 11.0
#: Bare paper around a marker or the code, without which they cannot be found.
QUIET = 4.0
#: Where the paints' names start.
LEGEND_TOP = EDGE + MARKER + QUIET + 2
#: The width and height of the box to paint, as shares of its cell.
BOX = np.array([0.86, 0.72])
#: The least side of a box, in mm. A brush cannot keep within a smaller one.
LEAST_BOX = 15.0
#: The top left and bottom right (2, 2) of the box to paint in a barred cell, as shares of the cell.
COAT_BOX = np.array([[0.07, 0.16], [0.65, 0.84]])
#: The top left and bottom right (2, 2) of the bar, whose right end stays bare, as shares of the cell.
BAR = np.array([[0.07, 0.5], [0.93, 0.84]])
#: The greatest width of a cell, in mm.
_LARGEST_CELL = 38.0
#: The greatest height of a cell, as a multiple of its width.
_TALLEST_CELL = 1.25
#: The side of the code in each edition.
CODE = {1: 36.0, 2: 48.0}
#: In the first edition the grid lay below the names, which stood in three columns with lines this far apart.
_FIRST_LEGEND_LINE = 3.6
#: The number of the first marker, by the sheet's edition.
_FIRST_MARKER = {1: 60, 2: 100}
#: How many tags a marker can carry, by the sheet's edition.
_TAGS = {1: 1, 2: 64}


class Marker(NamedTuple):
    """What a marker's number says. `place` counts clockwise from the top left.

    The four tags of a page are a fingerprint of what is on it, which can be read where its code cannot.
    """

    edition: int
    page: str
    place: int
    tag: int


#: The markers in use, by their ArUco numbers.
MARKERS = {
    first + i: Marker(edition, *fields)
    for edition, first in _FIRST_MARKER.items()
    for i, fields in enumerate(itertools.product(PAGES, range(4), range(_TAGS[edition])))
}


def marker_set() -> cv2.aruco.Dictionary:
    """The ArUco markers that those numbers stand for."""
    return cv2.aruco.getPredefinedDictionary(cv2.aruco.DICT_5X5_1000)


def tags_of(fingerprint: str, index: int) -> list[int]:
    """The tags of a layout's page, counted from 0."""
    return [byte % _TAGS[2] for byte in hashlib.sha256(f"{fingerprint}:{index}".encode()).digest()[:4]]


def top_markers(page: str) -> Array:
    """The corners of the two upper markers, which lie alike on every sheet of a size."""
    return np.asarray(np.array([[EDGE, EDGE], [PAGES[page][0] - EDGE - MARKER, EDGE]])[:, None] + SQUARE * MARKER)


def code_corner(page: str, edition: int = 2) -> Array:
    """The top left of the code, which lies beside the upper right marker."""
    return np.array([PAGES[page][0] - EDGE - MARKER - QUIET - CODE[edition], EDGE])


@dataclass(frozen=True)
class SheetPlan:
    """`origin` is the grid's top left and `cell` a cell's width and height. `markers` has the four corners of each."""

    origin: Array
    cell: Array
    markers: Array


def plan_sheet(layout: Layout, page: str, edition: int = 2) -> SheetPlan:
    """The largest grid that fits under the heading, with the lower markers just below it."""
    (width, height) = PAGES[page]
    (rows, columns) = layout.shape
    top = EDGE + CODE[edition] + QUIET
    if edition == 1:
        top = max(top, LEGEND_TOP + math.ceil(len(layout.paints) / 3) * _FIRST_LEGEND_LINE)
    across = min(_LARGEST_CELL, (width - 2 * EDGE) / columns)
    down = min(_TALLEST_CELL * across, (height - EDGE - MARKER - QUIET - top) / rows)
    upper = top_markers(page)
    lower = upper[::-1] + np.array([0, top + rows * down + QUIET - EDGE])
    origin = np.array([(width - columns * across) / 2, top])
    return SheetPlan(origin, np.array([across, down]), np.concatenate([upper, lower]))


def pages_of(layout: Layout, page: str) -> list[Layout]:
    """The layout cut into as few even blocks as leave its boxes large enough, in reading order. None is bare."""
    width, height = PAGES[page]
    room = np.array([width - 2 * EDGE, height - 2 * (EDGE + QUIET) - MARKER - CODE[2]])
    least_cell = LEAST_BOX / (COAT_BOX[1] - COAT_BOX[0] if layout.barred else BOX)
    most_columns, most_rows = room // least_cell
    rows, columns = (
        [range(run[0], run[-1] + 1) for run in np.array_split(range(count), math.ceil(count / most))]
        for count, most in zip(layout.shape, (most_rows, most_columns), strict=True)
    )
    if len(rows) == len(columns) == 1:
        return [layout]
    blocks = (layout.block(down, across) for down in rows for across in columns)
    return [block for block in blocks if block.cells]
