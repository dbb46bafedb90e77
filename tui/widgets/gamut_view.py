"""The hue and chroma that some paints can reach."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from paintmix.color.colorimetry import Array, to_lab
from paintmix.color.notation import Color
from paintmix.optimize.gamut import Gamut, position
from paintmix.paints.palette import Paint

from .canvas import Canvas, ground

_BAND = 5.0
_OTHER_LIGHTNESS = (62, 62, 62)


class GamutView(Canvas):
    """A map of the hues and chromas that the paints reach.

    Greys lie at the centre. At one lightness, what only other lightnesses reach is dark grey.
    """

    gamut: Gamut | None = None
    paints: Sequence[Paint] = ()
    chosen: Paint | None = None
    target = Color(0, 0, 0)
    lightness = 50
    one_lightness = False

    def pixels(self, width: int, height: int) -> Array:
        pixels = ground(width, height)
        if self.gamut is not None:
            left, size = self._frame()
            square = pixels[:size, left : left + size]
            picture, reached = self.gamut.view(size, self._reach(), self.lightness, None)
            if self.one_lightness:
                square[reached] = _OTHER_LIGHTNESS
                picture, reached = self.gamut.view(size, self._reach(), self.lightness, _BAND)
            square[reached] = picture[reached]
        return pixels

    def marks(self) -> Mapping[tuple[int, int], str]:
        left, size = self._frame()
        colors = np.array([(128, 128, 128), *(paint.rgb for paint in self.paints), self.target], float)
        x, y = position(to_lab(colors), size, self._reach())
        cells = list(zip((x + left).tolist(), (y // 2).tolist(), strict=True))
        marks = dict(zip(cells, f"·{'○' * len(self.paints)}✚", strict=True))
        return marks | {cell: "●" for cell, paint in zip(cells[1:], self.paints, strict=False) if paint == self.chosen}

    def _frame(self) -> tuple[int, int]:
        size = max(1, min(self.size.width, 2 * self.size.height))
        return (self.size.width - size) // 2, size

    def _reach(self) -> float:
        reached = 0 if self.gamut is None else abs(self.gamut.lab[:, 1:]).max()
        return float(max(40, reached, abs(to_lab(np.array(self.target))[1:]).max())) * 1.05
