"""The printable sheet. Labels lie between the boxes, so that none shows through thin paint. Lengths are in mm."""

from __future__ import annotations

import math

import cv2
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.patches import PathPatch, Rectangle
from matplotlib.path import Path

from paintmix.core.colorimetry import Array
from paintmix.core.errors import PaintmixError, quote_value, quote_values
from paintmix.core.names import printable
from paintmix.files.disk import warn
from paintmix.files.notation import Parts

from ..drawing import can_print, encoded, figure
from . import sheet_plan as plan
from .geometry import SQUARE
from .labels import short_labels
from .layout import PAGES, Layout
from .sheet_code import code_text

_BOX = np.array([0.86, 0.68])  # of a cell
_ROOM_FOR_NAMES, _LETTERS_A_MM = 19.0, 0.85
_POINTS = 72 / 25.4
_INK = "#444444"
#: A code of up to this many characters has room for the stronger correction of errors.
_ROOM_FOR_REPAIR = 311
_MARKER_SQUARES = 7
_ADVICE = (
    "Fill each box evenly with the mix named below it, and leave the rest bare.\n"
    "When it is dry, photograph the whole sheet with its four corner marks and its code."
)
_BAR_ADVICE = "Boxes with a black bar: brush ONE even coat over the whole box, and leave the end of the bar bare."
#: In a smaller cell a brush cannot spare the end of the bar.
_LEAST_BARRED_CELL = 10.0


def draw_sheet(layout: Layout, page: str, kind: str) -> bytes:
    """The sheet as "pdf" or "png"."""
    if page not in PAGES:
        raise PaintmixError(f"There is no page size {quote_value(page)}. Use {', '.join(PAGES)}.")
    unprintable = [name for name in layout.paints if not can_print(printable(name))]
    if unprintable:
        warn("the sheet", f"no font here can print {quote_values(unprintable)}, so go by the numbers in the checklist.")
    width, height = PAGES[page]
    sheet = plan.plan_sheet(layout, page)
    if layout.barred and sheet.cell.min() < _LEAST_BARRED_CELL:
        raise PaintmixError(
            f"This chart's cells are {sheet.cell.min():.1f} mm, and a black bar needs {_LEAST_BARRED_CELL:g}. "
            "Use fewer paints, or choose fewer mixes with --swatches."
        )
    with figure(width / 25.4, height / 25.4) as drawn:
        axes = drawn.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(height, 0))
        axes.set_axis_off()
        _draw_heading(axes, layout, page)
        _draw_grid(axes, layout, sheet)
        _draw_bars(axes, layout, sheet)
        for number, corners in zip(plan.marker_numbers(page), sheet.markers, strict=True):
            marker = cv2.aruco.generateImageMarker(plan.marker_set(), number, _MARKER_SQUARES)
            _draw_squares(axes, marker, corners[0], plan.MARKER)
        _draw_squares(axes, _qr_code(code_text(layout)), plan.code_corner(page), plan.CODE)
        return encoded(drawn, kind, 300)


def _qr_code(text: str) -> Array:
    """One pixel to a square, without a border."""
    settings = cv2.QRCodeEncoder_Params()
    has_room = len(text) <= _ROOM_FOR_REPAIR
    settings.correction_level = cv2.QRCodeEncoder_CORRECT_LEVEL_M if has_room else cv2.QRCodeEncoder_CORRECT_LEVEL_L
    code = np.asarray(cv2.QRCodeEncoder.create(settings).encode(text))
    border = int(np.argwhere(code == 0).min())
    return code[border : len(code) - border, border : len(code) - border]


def _draw_squares(axes: Axes, pixels: Array, corner: Array, side: float) -> None:
    """The black pixels, as one shape, so that no seam shows between them."""
    squares = corner + (np.argwhere(pixels == 0)[:, None, ::-1] + SQUARE) * side / len(pixels)
    axes.add_artist(PathPatch(Path.make_compound_path_from_polys(squares), facecolor="black", linewidth=0))


def _draw_heading(axes: Axes, layout: Layout, page: str) -> None:
    """The title and the numbered paints."""
    left = plan.EDGE + plan.MARKER + plan.QUIET
    axes.text(left, plan.EDGE + 4, "paintmix chart", size=13, weight="bold")
    axes.text(left, plan.EDGE + 6, _ADVICE, size=7, color=_INK, va="top")
    lines = math.ceil(len(layout.paints) / plan.LEGEND_COLUMNS)
    column_width = (plan.code_corner(page)[0] - plan.QUIET - plan.EDGE) / plan.LEGEND_COLUMNS
    for i, label in enumerate(short_labels(layout.paints, 30, can_print).values()):
        axes.text(plan.EDGE + i // lines * column_width, plan.LEGEND_TOP + i % lines * plan.LEGEND_LINE, label, size=6)


def _draw_grid(axes: Axes, layout: Layout, sheet: plan.SheetPlan) -> None:
    corners = sheet.origin + (np.array(list(layout.without_bars().cells))[:, ::-1] + (1 - _BOX) / 2) * sheet.cell
    boxes = [Rectangle((x, y), *(_BOX * sheet.cell)) for x, y in corners]
    axes.add_collection(PatchCollection(boxes, facecolor="none", edgecolor="#999999", linewidth=0.4))
    (left, top), (across, down) = sheet.origin, sheet.cell
    labels = short_labels(layout.paints, max(20, round(across * _LETTERS_A_MM)), can_print)
    gutter = (1 - _BOX[1]) * down
    for (row, column), parts in layout.cells.items():
        lines = _label(parts, labels, across)
        size = min(7, _POINTS * 0.72 * gutter / len(lines), _POINTS * 1.65 * across / max(map(len, lines)))
        x, y = left + (column + 0.5) * across, top + (row + 1) * down - 0.4 * gutter
        axes.text(x, y, "\n".join(lines), size=size, ha="center", va="top", color=_INK, linespacing=1.1)


def _draw_bars(axes: Axes, layout: Layout, sheet: plan.SheetPlan) -> None:
    """The barred boxes, and between the lower markers how to paint them."""
    for row, column in sorted(layout.barred):
        bar, box = (sheet.origin + (part + np.array([column, row])) * sheet.cell for part in (plan.BAR, plan.COAT_BOX))
        axes.add_artist(Rectangle(tuple(bar[0]), *(bar[1] - bar[0]), facecolor="black", linewidth=0))
        axes.add_artist(Rectangle(tuple(box[0]), *(box[1] - box[0]), fill=False, edgecolor="#999999", linewidth=0.6))
    if layout.barred:
        x, y = sheet.markers[2:].mean(axis=(0, 1))
        axes.text(x, y, _BAR_ADVICE, size=8, color=_INK, ha="center", va="center")


def _label(parts: Parts, labels: dict[str, str], width: float) -> list[str]:
    """Names where there is room, else the paints' numbers."""
    even = len({amount for _, amount in parts}) == 1
    if width >= _ROOM_FOR_NAMES and len(parts) <= 2:
        return [("" if even else f"{amount:g} × ") + labels[name] for name, amount in parts]
    numbers = "+".join(labels[name].split()[0] for name, _ in parts)
    return [numbers] if even else [numbers, ":".join(f"{amount:g}" for _, amount in parts)]
