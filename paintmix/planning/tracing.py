"""An outline to trace: where it lies on a canvas, its grid, and the sheets that it is printed on.

Lengths are in millimetres, from the canvas's top left.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np

from paintmix.notes import Note

from .canvas import INCH, PAPERS, Canvas, check_length, parse_length
from .outline import Number, Outline, outline_of, working_labels
from .plan import Plan

#: Most printers cannot print this near to the paper's edge.
MARGIN = 10.0
#: Neighbouring sheets both print a strip of this width, which holds the marks to join them by.
OVERLAP = 10.0
LINE_WIDTH = 0.2
LINE_COLOR = "#404040"
GRID_COLOR = "#7db4e6"
#: The size of the largest number. A larger one is no easier to read, and harder to cover with paint.
_LARGEST_NUMBER = 4.0
_FINEST_GRID = 5.0
#: The places that each of a strip's two marks may take, as shares of its length.
_ALONG = np.array([np.linspace(0.15, 0.35, 9), np.linspace(0.85, 0.65, 9)])
#: The spacings from which a grid's is chosen, by the canvas's unit.
_SPACINGS = {"cm": (10, 20, 25, 50, 100, 200, 250, 500), "in": tuple(INCH * n for n in (0.5, 1, 2, 3, 4, 6, 12))}
#: A chosen spacing gives about this many squares along the longer side.
_SQUARES = 9


class Sheet(NamedTuple):
    """One printed sheet: its name, such as "B1", and the left and top of its part of the canvas."""

    name: str
    left: float
    top: float


@dataclass(frozen=True)
class Tracing:
    """An outline in the middle of a canvas.

    Attributes:
        grid: The spacing of a grid, if there is one.
        paper: The width and height of each printed sheet.
    """

    outline: Outline
    canvas: Canvas
    grid: float | None
    paper: tuple[float, float]

    @property
    def picture(self) -> Canvas:
        """The size of the outline itself."""
        return self.canvas.covered_by((self.outline.height, self.outline.width))

    @property
    def scale(self) -> float:
        """Millimetres to a pixel of the outline."""
        return self.picture.width / self.outline.width

    @property
    def corner(self) -> tuple[float, float]:
        """The left and top of the outline."""
        return (self.canvas.width - self.picture.width) / 2, (self.canvas.height - self.picture.height) / 2

    @property
    def numbers(self) -> list[Number]:
        """The outline's numbers, at a size for paper. They are in its pixels."""
        return [each._replace(size=min(each.size, _LARGEST_NUMBER / self.scale)) for each in self.outline.numbers]

    @property
    def grid_lines(self) -> list[tuple[float, float, float, float]]:
        """The x and y of both ends of each line, which are measured from the canvas's corner as a ruler would."""
        width, height, _ = self.canvas
        if self.grid is None:
            return []
        down = [(x, 0.0, x, height) for x in np.arange(self.grid, width, self.grid).tolist()]
        return down + [(0.0, y, width, y) for y in np.arange(self.grid, height, self.grid).tolist()]

    @property
    def marks(self) -> list[tuple[float, float]]:
        """The x and y of two registration marks in each strip that two sheets share, clear of the numbers."""
        numbers = self.scale * np.reshape([(each.x, each.y) for each in self.numbers], (-1, 2)) + self.corner
        places = []
        for sheet in self.sheets:
            across = min(self.paper[0] - 2 * MARGIN, self.canvas.width - sheet.left)
            down = min(self.paper[1] - 2 * MARGIN, self.canvas.height - sheet.top)
            middle = np.full(_ALONG.shape, OVERLAP / 2)
            at_left = list(np.dstack([middle, _ALONG * down])) if sheet.left else []
            at_top = list(np.dstack([_ALONG * across, middle])) if sheet.top else []
            for on_sheet in (*at_left, *at_top):
                options = np.add(on_sheet, (sheet.left, sheet.top))
                clearance = np.linalg.norm(options[:, None] - numbers, axis=2).min(axis=1, initial=2 * OVERLAP)
                x, y = options[clearance.argmax()].tolist()
                places.append((x, y))
        return places

    def in_words(self, is_tiled: bool) -> list[Note]:
        """Say how the outline lies on its canvas, and how to print it."""
        notes = [Note("outline", size=self.picture)]
        notes += [Note("in the middle", canvas=self.canvas)] if not self.fills_canvas else []
        sheets = "one sheet" if len(self.sheets) == 1 else f"{len(self.sheets)} sheets"
        return [*notes, Note("tiled", sheets=sheets) if is_tiled else Note("no key")]

    @property
    def fills_canvas(self) -> bool:
        """Whether the picture has the canvas's shape, to a millimetre on each side."""
        return max(self.corner) < 1

    @property
    def sheets(self) -> list[Sheet]:
        """The sheets that cover the canvas, row by row. A letter names the row."""
        lefts = _starts(self.canvas.width, self.paper[0])
        tops = _starts(self.canvas.height, self.paper[1])
        return [
            Sheet(f"{ascii_uppercase[row]}{column + 1}", left, top)
            for row, top in enumerate(tops)
            for column, left in enumerate(lefts)
        ]


def _starts(length: float, paper: float) -> list[float]:
    step = paper - 2 * MARGIN - OVERLAP
    return [i * step for i in range(math.ceil(round((length - OVERLAP) / step, 6)))]


def grid_spacing(text: str) -> float:
    """Read the spacing of a grid, such as "5cm"."""
    spacing = parse_length(text)
    check_length(spacing, _FINEST_GRID, text)
    return spacing


def tracing_of(plan: Plan, size: Canvas | None = None, page: str = "a4", grid: float | bool = False) -> Tracing:
    """Lay a plan's outline on a canvas, which is turned to suit it.

    Args:
        size: The canvas. With none, the outline fills one page.
        page: One of `PAPERS`. It is turned whichever way takes fewer sheets.
        grid: The spacing of a grid, or True to have one chosen.
    """
    outline = outline_of(working_labels(plan), plan.stacks, repeat=True)
    shape = outline.height, outline.width
    short, long = PAPERS[page]
    printable_area = Canvas(short - 2 * MARGIN, long - 2 * MARGIN, "in" if page == "letter" else "cm")
    canvas = printable_area.covered_by(shape) if size is None else size.turned_for(shape)
    if grid is True:
        wanted = max(canvas.width, canvas.height) / _SQUARES
        grid = min(_SPACINGS[canvas.unit], key=lambda spacing: abs(math.log(spacing / wanted)))
    papers = [(long, short), (short, long)] if canvas.width > canvas.height else [(short, long), (long, short)]
    return min((Tracing(outline, canvas, grid or None, paper) for paper in papers), key=lambda each: len(each.sheets))
