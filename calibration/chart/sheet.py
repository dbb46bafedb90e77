"""The printable sheet. Labels lie between the boxes, so that none shows through thin paint. Lengths are in mm."""

from __future__ import annotations

import math

from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.patches import Rectangle

from paintmix.errors import PaintmixError, listed, shown
from paintmix.files.disk import warn
from paintmix.names import plain
from paintmix.notation import Parts

from ..drawing import can_print, encoded, figure
from .labels import short_labels
from .layout import MARK_OUT, MARK_SIZE, PAGES, Layout

_EDGE = 10.0
_BOX = (0.86, 0.68)  # of a cell
_LARGEST_CELL = 38.0
_ROOM_FOR_NAMES = 19.0
_LEGEND_COLUMNS, _LEGEND_LINE = 4, 3.8
_POINTS = 72 / 25.4
_INK = "#444444"


def draw_sheet(layout: Layout, page: str, kind: str) -> bytes:
    """The sheet as "pdf" or "png"."""
    if page not in PAGES:
        raise PaintmixError(f"There is no page size {shown(page)}. Use {', '.join(PAGES)}.")
    unprintable = [name for name in layout.paints if not can_print(plain(name))]
    if unprintable:
        warn("the sheet", f"no font here can print {listed(unprintable)}, so go by the numbers in the checklist.")
    width, height = PAGES[page]
    with figure(width / 25.4, height / 25.4) as drawn:
        axes = drawn.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(height, 0))
        axes.set_axis_off()
        top = _draw_heading(axes, layout, width)
        _draw_grid(axes, layout, top, width, height)
        return encoded(drawn, kind, 300)


def _draw_heading(axes: Axes, layout: Layout, width: float) -> float:
    """The title and the numbered paints. Gives where they end."""
    axes.text(_EDGE, _EDGE + 4, "paintmix chart", size=13, weight="bold")
    advice = "Fill each box evenly with the mix named below it. Leave the rest bare, and let it dry before you scan."
    axes.text(_EDGE, _EDGE + 9, advice, size=7.5, color=_INK)
    lines = math.ceil(len(layout.paints) / _LEGEND_COLUMNS)
    for i, label in enumerate(short_labels(layout.paints, 32, can_print).values()):
        x, y = _EDGE + i // lines * (width - 2 * _EDGE) / _LEGEND_COLUMNS, _EDGE + 15 + i % lines * _LEGEND_LINE
        axes.text(x, y, label, size=6.5)
    return _EDGE + 16 + lines * _LEGEND_LINE


def _draw_grid(axes: Axes, layout: Layout, top: float, width: float, height: float) -> None:
    rows, columns = layout.shape
    out = MARK_OUT + MARK_SIZE / 2
    across = min(_LARGEST_CELL, (width - 2 * _EDGE) / (columns + 2 * out))
    down = min(1.25 * across, (height - _EDGE - top) / (rows + 2 * out))
    left, top = (width - columns * across) / 2, top + out * down

    def box(column: float, row: float, size: tuple[float, float]) -> Rectangle:
        corner = left + (column - size[0] / 2) * across, top + (row - size[1] / 2) * down
        return Rectangle(corner, size[0] * across, size[1] * down)

    boxes = [box(column + 0.5, row + 0.5, _BOX) for row, column in layout.cells]
    axes.add_collection(PatchCollection(boxes, facecolor="none", edgecolor="#999999", linewidth=0.4))
    axes.add_patch(box(-MARK_OUT, -MARK_OUT, (MARK_SIZE, MARK_SIZE))).set_color("black")
    for x, y in ((columns + MARK_OUT, -MARK_OUT), (columns + MARK_OUT, rows + MARK_OUT), (-MARK_OUT, rows + MARK_OUT)):
        axes.plot(left + x * across, top + y * down, "k+", markersize=_POINTS * min(5, MARK_SIZE * down), mew=0.4)
    labels = short_labels(layout.paints, 20, can_print)
    for (row, column), parts in layout.cells.items():
        lines = _label(parts, labels, across)
        gutter = (1 - _BOX[1]) * down
        size = min(7, _POINTS * 0.72 * gutter / len(lines), _POINTS * 1.65 * across / max(map(len, lines)))
        x, y = left + (column + 0.5) * across, top + (row + 1) * down - 0.4 * gutter
        axes.text(x, y, "\n".join(lines), size=size, ha="center", va="top", color=_INK, linespacing=1.1)


def _label(parts: Parts, labels: dict[str, str], width: float) -> list[str]:
    """Names where there is room, else the paints' numbers."""
    even = len({amount for _, amount in parts}) == 1
    if width >= _ROOM_FOR_NAMES and len(parts) <= 2:
        return [("" if even else f"{amount:g} × ") + labels[name] for name, amount in parts]
    numbers = "+".join(labels[name].split()[0] for name, _ in parts)
    return [numbers] if even else [numbers, ":".join(f"{amount:g}" for _, amount in parts)]
