"""A reference photo with a cursor on it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from textual.message import Message

from paintmix.core.color import Color
from paintmix.core.colorimetry import Array
from paintmix.search.photo import color_at

from .canvas import PictureView
from .text import arrows


class Photo(PictureView):
    """Moving the cursor picks the colour under it."""

    BINDINGS = [*arrows("move")]
    place = np.array([0.5, 0.5])

    @dataclass
    class Picked(Message):
        """The colour under the cursor."""

        color: Color

    def marks(self) -> Mapping[tuple[int, int], str]:
        return {self.cell_of(self.place): "✚"}

    def pointed(self, x: int, y: int) -> None:
        self._move_to(self.place_of(x, y))

    def action_move(self, dx: int, dy: int) -> None:
        self._move_to(self.place + self.step * (dx, dy))

    def _move_to(self, place: Array) -> None:
        if self.picture is not None:
            self.place = place.clip(0, 1)
            self.refresh()
            self.post_message(self.Picked(color_at(self.picture, self.place[0], self.place[1], self.step[0] / 2)))
