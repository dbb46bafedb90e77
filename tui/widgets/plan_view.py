"""The picture on the Plan page."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np
from PIL import Image

from paintmix.color.colorimetry import Array
from paintmix.planning.photo import Area

from ..store import Pin
from .photo import Photo


class PlanView(Photo):
    """A photo, or a version of it, with its pins, its focus, and an area that is being marked."""

    pins: Sequence[Pin] = ()
    focus_area: Area | None = None
    #: The first corner of the area that is being marked. The cursor is the other.
    corner: Array | None = None

    def display_as(self, picture: Array | None, is_flat: bool, pins: Sequence[Pin]) -> None:
        """Show a picture with its pins.

        A flat picture's colours are not averaged, which would show mixes that are not in it.
        """
        self.pins = pins
        self.resampling = Image.Resampling.NEAREST if is_flat else Image.Resampling.BOX
        if picture is not self.picture:
            self.show(picture)
        self.refresh()

    def marks(self) -> Mapping[tuple[int, int], str]:
        area = self.focus_area if self.corner is None else self.marked_area()
        pins = {self._cell(pin): "◈" if self.is_at(pin) else "◆" for pin in self.pins}
        return {**(self._frame_of(area) if area else {}), **super().marks(), **pins}

    def marked_area(self) -> Area | None:
        """The area between the first corner and the cursor, or None if those are in one row or column."""
        if self.corner is None or np.equal(self.cell_of(self.corner), self.cell_of(self.view.place)).any():
            return None
        corners = np.sort([self.corner, self.view.place], axis=0) + np.outer([-0.5, 0.5], self.step)
        left, top, right, bottom = corners.clip(0, 1).ravel().tolist()
        return left, top, right, bottom

    def _frame_of(self, area: Area) -> dict[tuple[int, int], str]:
        left, top = self.cell_of(np.array(area[:2]) + self.step / 2)
        right, bottom = self.cell_of(np.array(area[2:]) - self.step / 2)
        return {(left, top): "┌", (right, top): "┐", (left, bottom): "└", (right, bottom): "┘"}

    def is_at(self, pin: Pin) -> bool:
        """Whether the cursor is on a pin."""
        return self._cell(pin) == self.cell_of(self.view.place)

    def label_in(self, labels: Array) -> int:
        """The label under the cursor."""
        row, column = np.minimum(self.view.place[::-1] * labels.shape, np.array(labels.shape) - 1).astype(int)
        return int(labels[row, column])

    def go_to(self, place: Array) -> None:
        """Move the cursor without picking."""
        with self.prevent(self.Picked):
            self.move_to(place)

    def _cell(self, pin: Pin) -> tuple[int, int]:
        return self.cell_of(np.array([pin.x, pin.y]))
