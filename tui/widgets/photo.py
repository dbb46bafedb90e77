"""A reference photo with a cursor on it, which can be zoomed and panned."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from textual import events
from textual.binding import Binding
from textual.message import Message

from paintmix.color.colorimetry import Array
from paintmix.color.notation import Color
from paintmix.io.photo_colors import color_at

from ..reference import ZOOMS, Viewpoint
from .canvas import PictureView
from .text import ARROWS, arrows

_LEFT_BUTTON = 1


class Photo(PictureView):
    """A photo whose cursor picks the colour under it. Photos that share a `Viewpoint` show the same place."""

    BINDINGS = [
        *arrows("move"),
        *(Binding(f"ctrl+{key}", f"pan{way}", show=False) for key, way in ARROWS.items()),
        Binding("plus,equals_sign", "zoom(1)", show=False),
        Binding("minus", "zoom(-1)", show=False),
        Binding("0", f"zoom({-len(ZOOMS)})", show=False),
    ]

    @dataclass
    class Picked(Message):
        """The colour under the cursor."""

        color: Color

    class Zoomed(Message):
        """The zoom changed."""

    def __init__(self, view: Viewpoint | None = None) -> None:
        super().__init__()
        self.view = view or Viewpoint()
        self._held: Array | None = None

    def framing(self) -> tuple[float, Array]:
        return self.view.zoom, self.view.centre

    def marks(self) -> Mapping[tuple[int, int], str]:
        return {} if self.picture is None else {self.cell_of(self.view.place): "✚"}

    def pointed(self, x: int, y: int) -> None:
        if self._held is None:
            self.move_to(self.place_of(x, y))
        else:
            self._pan_to(self._held + (self._middle() - (x, y)) * self.step)

    def on_mouse_down(self, event: events.MouseDown) -> None:
        """The left button points, and any other drags the picture."""
        self._held = None if event.button <= _LEFT_BUTTON else self.place_of(event.x, event.y)

    def on_mouse_scroll_up(self, event: events.MouseScrollUp) -> None:
        self._zoom(1, self.place_of(event.x, event.y))

    def on_mouse_scroll_down(self, event: events.MouseScrollDown) -> None:
        self._zoom(-1, self.place_of(event.x, event.y))

    def on_show(self) -> None:
        self.redraw()

    def action_move(self, dx: int, dy: int) -> None:
        self.move_to(self.view.place + self.step * (dx, dy))

    def action_pan(self, dx: int, dy: int) -> None:
        self._pan_to(self.view.centre + self._reach() * (dx, dy) / 2)

    def action_zoom(self, by: int) -> None:
        self._zoom(by, self.view.place)

    def move_to(self, place: Array) -> None:
        """Put the cursor here. The picture follows if that is out of sight."""
        if self.picture is not None:
            place = self.view.place = place.clip(0, 1)
            reach = self._reach() - self.step / 2
            self._pan_to(self.view.centre.clip(place - reach, place + reach))
            self.refresh()
            self.post_message(self.Picked(self.color_in(self.picture)))

    def color_in(self, pixels: Array) -> Color:
        """The colour under the cursor, in any version of the picture."""
        return color_at(pixels, self.view.place[0], self.view.place[1], self.step[0] / 2)

    def _middle(self) -> Array:
        return np.asarray((np.array(self.size) - 1) / 2)

    def _reach(self) -> Array:
        """The distance from the middle of the widget to its edge, as a fraction of the picture."""
        return np.asarray(np.array(self.size) * self.step / 2)

    def _pan_to(self, centre: Array) -> None:
        reach = np.minimum(self._reach(), 0.5)
        centre = centre.clip(reach, 1 - reach)
        if (centre != self.view.centre).any():
            self.view.centre = centre
            self.redraw()

    def _zoom(self, by: int, about: Array) -> None:
        """Change the zoom, keeping the place `about` where it is on the screen."""
        before = self.view.zoom
        self.view.zoom = ZOOMS[max(0, min(ZOOMS.index(before) + by, len(ZOOMS) - 1))]
        self._pan_to(about + (self.view.centre - about) * before / self.view.zoom)
        self.redraw()
        self.post_message(self.Zoomed())
