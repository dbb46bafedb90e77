"""How a photo is being looked at."""

from __future__ import annotations

import numpy as np

from paintmix.core.colorimetry import Array


class View:
    """`centre` is the place in the middle of the screen, and `place` the cursor's. Both are fractions of the photo."""

    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        """The whole photo, with the cursor in its middle."""
        self.zoom: float = 1
        self.centre: Array = np.array([0.5, 0.5])
        self.place: Array = np.array([0.5, 0.5])
