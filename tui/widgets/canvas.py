"""Pixels in the terminal, two to a cell."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from PIL import Image
from rich.color import Color
from rich.segment import Segment
from rich.style import Style
from textual import events
from textual.geometry import Region, Size
from textual.strip import Strip
from textual.widget import Widget

from paintmix.color.colorimetry import Array

from .text import GROUND, on


class Pointable(Widget):
    """A widget that follows the mouse while a button is held."""

    ALLOW_SELECT = False

    def pointed(self, x: int, y: int) -> None:
        """The mouse is down on this cell."""

    def on_mouse_down(self, event: events.MouseDown) -> None:
        self.capture_mouse()
        self._point(event)

    def on_mouse_move(self, event: events.MouseMove) -> None:
        if self.app.mouse_captured is self:
            self._point(event)

    def on_mouse_up(self) -> None:
        self.release_mouse()

    def _point(self, event: events.MouseEvent) -> None:
        self.pointed(*event.get_content_offset_capture(self).clamp(*self.size))


class Canvas(Pointable):
    """A widget drawn in pixels. A subclass gives the pixels, and characters to set on them."""

    _drawn: tuple[Size, Array, list[Strip]] | None = None
    _marks: Mapping[tuple[int, int], str] = {}

    def pixels(self, width: int, height: int) -> Array:
        """Give the pixels to draw, as `(height, width, 3)` levels."""
        return ground(width, height)

    def marks(self) -> Mapping[tuple[int, int], str]:
        """A character for some cells, by column and row."""
        return {}

    def mark_style(self, mark: str, under: tuple[int, ...]) -> Style:
        """How a mark is drawn on a pixel."""
        return on(under)

    def redraw(self) -> None:
        """Draw the pixels afresh. Where only the marks have changed, `refresh` is enough."""
        self._drawn = None
        self.refresh()

    def render_lines(self, crop: Region) -> list[Strip]:
        self._marks = self.marks() if self.size.area else {}
        return super().render_lines(crop)

    def render_line(self, y: int) -> Strip:
        if self._drawn is None or self._drawn[0] != self.size:
            pixels = self.pixels(max(1, self.size.width), 2 * max(1, self.size.height))
            self._drawn = self.size, pixels, [_strip(*pair) for pair in zip(pixels[::2], pixels[1::2], strict=True)]
        _, pixels, strips = self._drawn
        if y >= len(strips):
            return Strip.blank(self.size.width)
        segments = list(strips[y])
        for (x, row), mark in self._marks.items():
            if row == y and 0 <= x < len(segments):
                segments[x] = Segment(mark, self.mark_style(mark, tuple(pixels[2 * y, x].tolist())))
        return Strip(segments, len(segments))


class PictureView(Canvas, can_focus=True):
    """A picture, by default whole and centred. Places in it are fractions of its width and height."""

    picture: Array | None = None
    resampling = Image.Resampling.BOX

    def framing(self) -> tuple[float, Array]:
        """The zoom, and the place to have in the middle."""
        return 1, np.array([0.5, 0.5])

    def show(self, picture: Array | None) -> None:
        """Replace the picture."""
        self.picture = picture
        self.redraw()

    def pixels(self, width: int, height: int) -> Array:
        pixels = ground(width, height)
        if self.picture is not None:
            corner, size = map(np.array, self._frame())
            seen = np.array([corner, corner + size]).clip(0, [width, height])
            (left, top), (right, bottom) = seen.tolist()
            box = tuple(((seen - corner) / size * self.picture.shape[1::-1]).ravel().tolist())
            small = Image.fromarray(self.picture).resize((right - left, bottom - top), self.resampling, box)
            pixels[top:bottom, left:right] = np.asarray(small)
        return pixels

    @property
    def step(self) -> Array:
        """The size of one cell, as a fraction of the picture."""
        return np.asarray(np.array([1, 2]) / self._frame()[1])

    def cell_of(self, place: Array) -> tuple[int, int]:
        """The cell that shows a place."""
        corner, size = self._frame()
        x, y = corner + np.clip(place * size, 0, np.array(size) - 1)
        return int(x), int(y) // 2

    def place_of(self, x: int, y: int) -> Array:
        """The place that a cell shows."""
        corner, size = self._frame()
        return np.asarray(np.clip((np.array([x + 0.5, 2 * y + 1]) - corner) / size, 0, 1))

    def _frame(self) -> tuple[tuple[int, int], tuple[int, int]]:
        room = np.maximum(1, [self.size.width, 2 * self.size.height])
        own = room if self.picture is None else np.array(self.picture.shape[1::-1])
        zoom, centre = self.framing()
        size = np.maximum(1, own * (room / own).min() * zoom).astype(int)
        panned = np.rint(room / 2 - centre * size).clip(room - size, 0)
        left, top = np.where(size > room, panned, (room - size) // [2, 4] * [1, 2]).astype(int).tolist()
        return (left, top), (int(size[0]), int(size[1]))


def ground(width: int, height: int) -> Array:
    """Pixels of the neutral ground."""
    return np.full((height, width, 3), GROUND, np.uint8)


def _strip(upper: Array, lower: Array) -> Strip:
    return Strip(
        Segment(" " if top == bottom else "▀", Style.from_color(Color.from_rgb(*top), Color.from_rgb(*bottom)))
        for top, bottom in zip(upper.tolist(), lower.tolist(), strict=True)
    )
