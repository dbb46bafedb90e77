"""Single colours: the result types, and reading a colour from numbers or notation."""

from __future__ import annotations

from collections import namedtuple
from collections.abc import Sequence

from .errors import PaintmixError, shown
from .gslc import Vector

FORMS = "#rrggbb, #rgb, rgb(0,53,123), 0,53,123, three numbers or a paint's name"
ALPHA_HINT = "Paint has no alpha: give red, green and blue only, and say how much of each paint with parts."
AMBIGUOUS_HINT = "Pass scale=1 if these are 0-1 values, or scale=255 if the colour really is almost black."
_HEX_DIGITS = frozenset("0123456789abcdef")


class Color(namedtuple("Color", "r g b")):
    """An sRGB colour as three ints, 0-255."""

    __slots__ = ()

    @property
    def hex(self) -> str:
        """The colour as `#rrggbb`."""
        return "#{:02x}{:02x}{:02x}".format(*self)


class UnitColor(namedtuple("UnitColor", "r g b")):
    """An sRGB colour as three floats, 0-1: the result under `scale=1`."""

    __slots__ = ()

    @property
    def hex(self) -> str:
        """The nearest `#rrggbb`."""
        return rounded([value * 255 for value in self]).hex


def rounded(rgb: Sequence[float]) -> Color:
    """The nearest Color to three levels in 0-255."""
    return Color(round(rgb[0]), round(rgb[1]), round(rgb[2]))


def from_numbers(values: Sequence[object], scale: float | None = None) -> Vector:
    """Check three numbers and give them on 0-255."""
    if len(values) != 3:
        hint = ALPHA_HINT if len(values) == 4 else "Give red, green and blue."
        raise PaintmixError(f"{shown(values)} has {len(values)} values, and a colour has 3. {hint}")
    r, g, b = (as_number(value, f"The colour {shown(values)}") for value in values)
    top = scale or 255
    if not (0 <= r <= top and 0 <= g <= top and 0 <= b <= top):
        raise PaintmixError(f"{shown(values)} is out of range: each channel must be from 0 to {top:g}.")
    if scale is None and 0 < max(r, g, b) <= 1 and not all(hasattr(value, "__index__") for value in values):
        raise PaintmixError(f"{shown(values)} is ambiguous, since numbers are read as 0-255. {AMBIGUOUS_HINT}")
    return (r * 255, g * 255, b * 255) if scale == 1 else (r, g, b)


def as_number(value: object, owner: str) -> float:
    """`value` as a finite float. Text and booleans are not numbers."""
    if hasattr(value, "__float__") and not isinstance(value, str | bytes) and "bool" not in type(value).__name__:
        try:
            number = float(value)
        except (TypeError, ValueError, OverflowError):
            pass
        else:
            if number - number == 0:
                return number
    raise PaintmixError(f"{owner} holds {shown(value)}, which is not a finite number.")


def from_notation(text: str, scale: float | None = None) -> Vector | None:
    """Read hex, `rgb(...)` or `r,g,b`. None when the text is in none of these forms, so may be a name."""
    word = text.strip().lower()
    digits = word.removeprefix("#")
    marked = digits != word
    if _HEX_DIGITS.issuperset(digits):
        if len(digits) == 6 or (marked and len(digits) == 3):
            r, g, b = bytes.fromhex(digits if len(digits) == 6 else "".join(digit * 2 for digit in digits))
            return r, g, b
        if len(digits) == 8 or (marked and len(digits) == 4):
            raise PaintmixError(f"{shown(text)} has an alpha channel. {ALPHA_HINT}")
    if marked:
        raise PaintmixError(f"{shown(text)} is not a hex colour: write 3 or 6 digits from 0-9 and a-f after the #.")
    if word.startswith(("rgb(", "rgba(")):
        numbers = _numbers(word.partition("(")[2].removesuffix(")").replace("/", " "))
        if numbers is None:
            raise PaintmixError(f"{shown(text)} is not an RGB colour: write it like rgb(0,53,123).")
        return from_numbers(numbers, None if scale is None else 255)
    numbers = _numbers(word.removeprefix("(").removesuffix(")"))
    return from_numbers(numbers, scale) if numbers and len(numbers) > 1 else None


def _numbers(text: str) -> tuple[float, ...] | None:
    try:
        return tuple(int(word) if word.isdigit() else float(word) for word in text.replace(",", " ").split())
    except ValueError:
        return None
