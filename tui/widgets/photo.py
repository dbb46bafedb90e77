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
from paintmix.errors import PaintmixError
from paintmix.io.paper_light import Place
from paintmix.io.photograph import Photograph
from paintmix.notes import Note
from paintmix.planning.photo import WHOLE, Area

from ..reference import ZOOMS, Viewpoint
from .canvas import PictureView
from .text import ARROWS, arrows

_LEFT_BUTTON = 1
#: A screen with a photo binds this too, so that the key works wherever the focus is.
MARK_WHITE = Binding("W", "white", "Mark white paper in the photo, or remove the mark", show=False)


class Photo(PictureView):
    """A photo whose cursor picks the colour under it. Photos that share a `Viewpoint` show the same place.

    Colours are read from `photograph`, of which the picture on show is the part `frame`. W marks white paper in it.
    """

    BINDINGS = [
        *arrows("move"),
        *(Binding(f"ctrl+{key}", f"pan{way}", show=False) for key, way in ARROWS.items()),
        Binding("plus,equals_sign", "zoom(1)", show=False),
        Binding("minus", "zoom(-1)", show=False),
        Binding("0", f"zoom({-len(ZOOMS)})", show=False),
        MARK_WHITE,
    ]

    @dataclass
    class Picked(Message):
        """The colour under the cursor, and why the photo cannot tell it, or ""."""

        color: Color
        fault: str = ""

    @dataclass
    class WhiteMarked(Message):
        """White paper was marked, or its mark removed. The owner is to show this `photograph`."""

        photograph: Photograph

        @property
        def said(self) -> str:
            """What to tell the painter."""
            if self.photograph.white is None:
                return str(Note("white removed"))
            return " ".join(map(str, [Note("white marked"), *(self.photograph.doubts or [Note("how to unmark")])]))

    @dataclass
    class WhiteRefused(Message):
        """What was pointed at cannot tell the light."""

        error: PaintmixError

    class Zoomed(Message):
        """The zoom changed."""

    def __init__(self, view: Viewpoint | None = None) -> None:
        super().__init__()
        self.view = view or Viewpoint()
        self.photograph: Photograph | None = None
        self.frame: Area = WHOLE
        self._held: Array | None = None

    def open(self, photograph: Photograph) -> None:
        """Show all of a photo, in neutral light if white is marked in it."""
        self.photograph = photograph
        self.show(photograph.neutral().pixels)

    def framing(self) -> tuple[float, Array]:
        return self.view.zoom, self.view.centre

    def marks(self) -> Mapping[tuple[int, int], str]:
        if self.picture is None:
            return {}
        cursor = self.cell_of(self.view.place)
        white = self._white_cell()
        return {cursor: "✚"} | ({} if white is None else {white: "▣" if white == cursor else "□"})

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

    def action_white(self) -> None:
        if self.photograph is None:
            return
        is_on_mark = self._white_cell() == self.cell_of(self.view.place)
        try:
            self.post_message(self.WhiteMarked(self.photograph.with_white(None if is_on_mark else self.spot[0])))
        except PaintmixError as error:
            self.post_message(self.WhiteRefused(error))

    def move_to(self, place: Array) -> None:
        """Put the cursor here. The picture follows if that is out of sight."""
        if self.picture is not None and self.photograph is not None:
            place = self.view.place = place.clip(0, 1)
            reach = self._reach() - self.step / 2
            self._pan_to(self.view.centre.clip(place - reach, place + reach))
            self.refresh()
            fault = "" if self.photograph.light is None else self.photograph.fault_at(*self.spot)
            self.post_message(self.Picked(self.photograph.color_at(*self.spot), fault))

    @property
    def spot(self) -> tuple[Place, float]:
        """The cursor's place, and how far its cell reaches, as fractions of the whole photograph."""
        start, end = np.reshape(self.frame, (2, 2))
        x, y = (start + self.view.place * (end - start)).tolist()
        return (x, y), float(self.step[0] / 2 * (end - start)[0])

    def _white_cell(self) -> tuple[int, int] | None:
        """The cell of the white paper's mark, unless there is none or it is cropped away."""
        if self.photograph is None or self.photograph.white is None:
            return None
        start, end = np.reshape(self.frame, (2, 2))
        place = (self.photograph.white - start) / (end - start)
        return self.cell_of(place) if ((place >= 0) & (place <= 1)).all() else None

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
