"""A scanned chart, with where it was sampled and its corners to nudge."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np
from rich.style import Style
from textual.binding import Binding
from textual.message import Message

from paintmix.color.colorimetry import Array

from .canvas import PictureView
from .text import arrows, on

_STEP = 0.005


class ScanView(PictureView):
    """A scan with its chart's `corners` and sampled spots, which are fractions of the picture."""

    BINDINGS = [
        *arrows("nudge", far=8),
        Binding("space", "next_corner", "Next corner"),
        Binding("t", "turn", "Turn"),
        Binding("enter", "confirm", "Read again"),
    ]

    class Nudged(Message):
        """The user moved a corner."""

    class Confirmed(Message):
        """The user wants the chart read by these corners."""

    corners = np.zeros((4, 2))
    corner = 0
    _spots: Sequence[tuple[Array, bool]] = ()

    def mark(self, corners: Array | None, spots: Sequence[tuple[Array, bool]] = ()) -> None:
        """Show the corners, or a first guess at them, and each sampled spot with whether it is sound."""
        self.corners = np.array([[0.1, 0.1], [0.9, 0.1], [0.9, 0.9], [0.1, 0.9]]) if corners is None else corners
        self._spots = spots
        self.refresh()

    def marks(self) -> Mapping[tuple[int, int], str]:
        if self.picture is None:
            return {}
        spots = {self.cell_of(place): "·" if sound else "×" for place, sound in self._spots}
        return spots | {self.cell_of(corner): str(i) for i, corner in enumerate(self.corners, 1)}

    def mark_style(self, mark: str, under: tuple[int, ...]) -> Style:
        if mark == str(self.corner + 1):
            return on((0, 208, 255)) + Style(bold=True, underline=True)
        return on(under if mark == "·" else (0, 0, 0))

    def pointed(self, x: int, y: int) -> None:
        place = self.place_of(x, y)
        self.corner = int(np.linalg.norm(self.corners - place, axis=1).argmin())
        self._move_to(place)

    def action_nudge(self, dx: int, dy: int) -> None:
        self._move_to(self.corners[self.corner] + np.array([dx, dy]) * _STEP)

    def action_next_corner(self) -> None:
        self.corner = (self.corner + 1) % 4
        self.refresh()

    def action_turn(self) -> None:
        self.corners = np.roll(self.corners, -1, axis=0)
        self._move_to(self.corners[self.corner])

    def action_confirm(self) -> None:
        self.post_message(self.Confirmed())

    def _move_to(self, place: Array) -> None:
        if self.picture is not None:
            self.corners[self.corner] = place.clip(-0.1, 1.1)
            self.mark(self.corners)
            self.post_message(self.Nudged())
