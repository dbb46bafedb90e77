"""The canvas or the paper that a plan is painted on. Lengths are in millimetres."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from paintmix import limits
from paintmix.errors import PaintmixError, quote_value

INCH = 25.4
_UNITS = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": INCH, "inch": INCH, "inches": INCH, '"': INCH, "″": INCH}
_NUMBER = r"(\d{1,6}(?:[.,]\d{1,3})?)"
_UNIT = f"({'|'.join(_UNITS)})"
_LENGTH = re.compile(rf"\s*{_NUMBER}\s*{_UNIT}\s*", re.IGNORECASE)
_SIZE = re.compile(rf"\s*{_NUMBER}\s*{_UNIT}?\s*(?:[x×*]|by)\s*{_NUMBER}\s*{_UNIT}\s*", re.IGNORECASE)
#: The sizes of paper that go by a name (ISO 216 and ANSI).
PAPERS = {
    "a5": (148.0, 210.0),
    "a4": (210.0, 297.0),
    "a3": (297.0, 420.0),
    "a2": (420.0, 594.0),
    "a1": (594.0, 841.0),
    "letter": (8.5 * INCH, 11 * INCH),
}
_SHORTEST_SIDE = 50.0
#: A picture whose side is longer than this is painted with larger brushes, and not in more detail.
_LONGEST_DETAILED = 1000.0


class Canvas(NamedTuple):
    """A canvas's width and height in millimetres, and the unit that its owner measures in."""

    width: float
    height: float
    unit: str = "cm"

    def turned_for(self, shape: tuple[int, ...]) -> Canvas:
        """Turn the canvas the way that a picture of this `(height, width)` lies."""
        lies_across = (shape[1] - shape[0]) * (self.width - self.height) < 0
        return Canvas(self.height, self.width, self.unit) if lies_across else self

    def covered_by(self, shape: tuple[int, ...]) -> Canvas:
        """Give the size of a picture of this `(height, width)`, as large as it fits on the canvas either way round."""
        turned = self.turned_for(shape)
        scale = min(turned.width / shape[1], turned.height / shape[0])
        return Canvas(scale * shape[1], scale * shape[0], self.unit)

    def filled_by(self, area: Sequence[float]) -> list[int]:
        """Give the largest middle part of an area that has the canvas's shape. Each is left, top, right and bottom."""
        left, top, right, bottom = area
        scale = min((right - left) / self.width, (bottom - top) / self.height)
        across = round((right - left - scale * self.width) / 2)
        down = round((bottom - top - scale * self.height) / 2)
        return [round(left + across), round(top + down), round(right - across), round(bottom - down)]

    def in_words(self, length: float) -> str:
        """Write a length in the canvas's unit, such as "5 cm"."""
        return f"{self._number(length)} {self.unit}"

    def _number(self, length: float) -> str:
        return f"{round(length / _UNITS[self.unit], 1):g}"

    def __str__(self) -> str:
        return f"{self._number(self.width)} × {self.in_words(self.height)}"


def parse_size(text: object) -> Canvas:
    """Read a size such as "40x50cm", "16 x 20 in" or "A3"."""
    if isinstance(text, str) and (paper := PAPERS.get(text.strip().lower())):
        return Canvas(*paper)
    match = _SIZE.fullmatch(text) if isinstance(text, str) else None
    if not match:
        raise PaintmixError(f"{quote_value(text)} is not a size. Give one with its unit, as in 40x50cm, 16x20in or A3.")
    width = _millimetres(match[1], match[2] or match[4])
    height = _millimetres(match[3], match[4])
    check_length(width, _SHORTEST_SIDE, text)
    check_length(height, _SHORTEST_SIDE, text)
    return Canvas(width, height, "in" if _UNITS[match[4].lower()] == INCH else "cm")


def parse_length(text: str) -> float:
    """Read a length such as "5cm" or "2 in", and give it in millimetres."""
    match = _LENGTH.fullmatch(text)
    if not match:
        raise PaintmixError(f"{quote_value(text)} is not a length. Give one with its unit, as in 5cm or 2in.")
    return _millimetres(match[1], match[2])


def check_length(length: float, least: float, text: object) -> None:
    """Refuse a length that was read from `text`, if it is under `least` or longer than any canvas."""
    most = limits.CANVAS_CENTIMETRES
    if not least <= length <= 10 * most:
        raise PaintmixError(f"{quote_value(text)} is past the limit. Keep within {least / 10:g} to {most} cm.")


def _millimetres(number: str, unit: str) -> float:
    return float(number.replace(",", ".")) * _UNITS[unit.lower()]


def pixels_a_millimetre(shape: tuple[int, ...], canvas: Canvas | None, usual_side: float) -> float:
    """Give the scale at which a picture of this `(height, width)` is painted.

    With no `canvas`, it has the area of a square of the `usual_side`.
    """
    side = usual_side
    if canvas is not None:
        covered = canvas.covered_by(shape)
        side = min(math.sqrt(covered.width * covered.height), _LONGEST_DETAILED)
    return math.sqrt(shape[0] * shape[1]) / side
