"""The picture on the Plan page."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np
from PIL import Image

from paintmix.color.colorimetry import Array

from ..store import Pin
from .photo import Photo


class PlanView(Photo):
    """A photo, or a version of it, with its pins."""

    pins: Sequence[Pin] = ()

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
        return {**super().marks(), **{self._cell(pin): "◈" if self.is_at(pin) else "◆" for pin in self.pins}}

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
