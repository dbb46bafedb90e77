"""The printable sheet. Labels lie between the boxes, so that none shows through thin paint. Lengths are in mm."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Iterator, Sequence

import cv2
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch, Rectangle
from matplotlib.path import Path

from paintmix.color.colorimetry import Array
from paintmix.errors import PaintmixError, quote_value, quote_values
from paintmix.io.disk import warn
from paintmix.names import printable

from ..drawing import as_pdf, as_png, can_print, figure
from . import sheet_plan as plan
from .geometry import SQUARE
from .labels import LETTERS, POINTS, cell_labels, fitted_labels
from .layout import PAGES, Layout
from .sheet_code import code_text, fingerprint

#: The most lines in a column of the paints' names.
_LEGEND_LINES = 11
#: The distance between those lines, in mm.
_LEGEND_LINE = 3.2

_INK = "#444444"
#: The squares on a side of a corner marker, with its border.
_MARKER_SQUARES = 7

_ADVICE = (
    "Fill each box with the mix below it, in equal parts unless it says otherwise.\n"
    "When it is dry, photograph the whole page, with its corner marks and code."
)
_BAR_ADVICE = "Boxes with a black bar: brush ONE even coat over the whole box, and leave the end of the bar bare."


def draw_sheet(layout: Layout, page: str, kind: str, dpi: int = 300) -> list[bytes]:
    """The sheet as one "pdf", or as a "png" for each page."""
    if page not in PAGES:
        raise PaintmixError(f"There is no page size {quote_value(page)}. Use {', '.join(PAGES)}.")
    unprintable = [name for name in layout.paints if not can_print(printable(name))]
    if unprintable:
        warn("the sheet", f"no font here can print {quote_values(unprintable)}, so go by the numbers in the checklist.")
    with contextlib.ExitStack() as stack:
        pages = [stack.enter_context(page_figure(layout, page, i)) for i in range(len(plan.pages_of(layout, page)))]
        return [as_pdf(pages)] if kind == "pdf" else [as_png(drawn, dpi) for drawn in pages]


@contextlib.contextmanager
def page_figure(layout: Layout, page: str, index: int) -> Iterator[Figure]:
    """One of a layout's pages, counted from 0."""
    (width, height) = PAGES[page]
    blocks = plan.pages_of(layout, page)
    sheet = plan.plan_sheet(blocks[index], page)
    tags = plan.tags_of(fingerprint(layout), index)
    numbers = {marker: number for number, marker in plan.MARKERS.items()}
    with figure(width / 25.4, height / 25.4) as drawn:
        axes = drawn.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(height, 0))
        axes.set_axis_off()
        _draw_heading(axes, layout.paints, page, f", page {index + 1} of {len(blocks)}" if len(blocks) > 1 else "")
        _draw_grid(axes, blocks[index], layout.paints, sheet)
        _draw_bars(axes, blocks[index], sheet)
        for place, corners in enumerate(sheet.markers):
            number = numbers[plan.Marker(2, page, place, tags[place])]
            marker = cv2.aruco.generateImageMarker(plan.marker_set(), number, _MARKER_SQUARES)
            _draw_squares(axes, marker, corners[0], plan.MARKER)
        _draw_squares(axes, _qr_code(code_text(layout)), plan.code_corner(page), plan.CODE[2])
        yield drawn


def _qr_code(text: str) -> Array:
    """One pixel to a square, without a border."""
    settings = cv2.QRCodeEncoder_Params()
    settings.correction_level = cv2.QRCodeEncoder_CORRECT_LEVEL_M
    code = np.asarray(cv2.QRCodeEncoder.create(settings).encode(text))
    border = int(np.argwhere(code == 0).min())
    return code[border : len(code) - border, border : len(code) - border]


def _draw_squares(axes: Axes, pixels: Array, corner: Array, side: float) -> None:
    """The black pixels, as one shape, so that no seam shows between them."""
    squares = corner + (np.argwhere(pixels == 0)[:, None, ::-1] + SQUARE) * side / len(pixels)
    axes.add_artist(PathPatch(Path.make_compound_path_from_polys(squares), facecolor="black", linewidth=0))


def _draw_heading(axes: Axes, paints: Sequence[str], page: str, which: str) -> None:
    """The title and the numbered paints."""
    left = plan.EDGE + plan.MARKER + plan.QUIET
    axes.text(left, plan.EDGE + 4, f"paintmix chart{which}", size=13, weight="bold")
    axes.text(left, plan.EDGE + 6, _ADVICE, size=LETTERS, color=_INK, va="top")
    lines = math.ceil(len(paints) / math.ceil(len(paints) / _LEGEND_LINES))
    width = (plan.code_corner(page)[0] - plan.QUIET - plan.EDGE) / math.ceil(len(paints) / lines)
    for i, label in enumerate(fitted_labels(paints, width - 1).values()):
        axes.text(plan.EDGE + i // lines * width, plan.LEGEND_TOP + i % lines * _LEGEND_LINE, label, size=LETTERS)


def _draw_grid(axes: Axes, layout: Layout, paints: Sequence[str], sheet: plan.SheetPlan) -> None:
    cells = np.array(list(layout.without_bars().cells)).reshape(-1, 2)
    corners = sheet.origin + (cells[:, ::-1] + (1 - plan.BOX) / 2) * sheet.cell
    boxes = [Rectangle((x, y), *(plan.BOX * sheet.cell)) for x, y in corners]
    axes.add_collection(PatchCollection(boxes, facecolor="none", edgecolor="#999999", linewidth=0.4))
    (left, top) = sheet.origin
    (across, down) = sheet.cell
    labels = cell_labels(layout, paints, across - 1)
    for (row, column), lines in labels.items():
        # A label keeps as far from the paint as it can, but stays nearer to its own box than to the next.
        spare = (1 - plan.BOX[1]) * down - len(lines) * LETTERS / POINTS
        x = left + (column + 0.5) * across
        y = top + (row + (1 + plan.BOX[1]) / 2) * down + 0.35 * spare
        axes.text(x, y, "\n".join(lines), size=LETTERS, ha="center", va="top", color=_INK, linespacing=1.0)


def _draw_bars(axes: Axes, layout: Layout, sheet: plan.SheetPlan) -> None:
    """The barred boxes, and between the lower markers how to paint them."""
    for row, column in sorted(layout.barred):
        bar, box = (sheet.origin + (part + np.array([column, row])) * sheet.cell for part in (plan.BAR, plan.COAT_BOX))
        axes.add_artist(Rectangle(tuple(bar[0]), *(bar[1] - bar[0]), facecolor="black", linewidth=0))
        axes.add_artist(Rectangle(tuple(box[0]), *(box[1] - box[0]), fill=False, edgecolor="#999999", linewidth=0.6))
    if layout.barred:
        x, y = sheet.markers[2:].mean(axis=(0, 1))
        axes.text(x, y, _BAR_ADVICE, size=8, color=_INK, ha="center", va="center")
