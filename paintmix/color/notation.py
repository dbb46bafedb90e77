"""Single colours: the result types, and reading a colour from numbers or notation."""

from __future__ import annotations

from collections import namedtuple
from collections.abc import Iterable, Sequence
from math import isfinite

from paintmix.errors import PaintmixError, quote_value
from paintmix.gslc import Vector

FORMS = "#rrggbb, #rgb, rgb(0,53,123), 0,53,123, three numbers or a paint's name"
ALPHA_HINT = "A paint's own colour has no alpha: give red, green and blue only."

#: A channel may lie out of range by this share of it, which is a few roundings in float32.
_ROUNDING = 5e-7
#: What the number for full red, green or blue may be.
SCALES = (1, 255, 65535)
_HEX_DIGITS = frozenset("0123456789abcdef")
_CSS_FUNCTIONS = ("rgb(", "rgba(", "hsl(", "hsla(", "hwb(", "lab(", "lch(", "oklab(", "oklch(", "color(")

TYPE_CHECKING = False  # importing `typing` would cost more than the rest of this package
if TYPE_CHECKING:
    from typing import NamedTuple, TypeGuard

    class _WholeChannels(NamedTuple):
        r: int
        g: int
        b: int

    class _UnitChannels(NamedTuple):
        r: float
        g: float
        b: float

    class _AlphaChannels(NamedTuple):
        r: float
        g: float
        b: float
        a: float

else:
    _AlphaChannels = namedtuple("AlphaColor", "r g b a")
    _WholeChannels = namedtuple("Color", "r g b")
    _UnitChannels = namedtuple("UnitColor", "r g b")


class Color(_WholeChannels):
    """An sRGB colour as a named tuple of three ints, 0-255. It is what mixing single colours gives.

    Args:
        r, g, b: Red, green and blue, from 0 to 255. Under `scale=65535` a mix gives a Color whose channels run to that.

    Attributes:
        hex: The colour as `#rrggbb`.

    Example:
        >>> blue = Color(0, 53, 123)
        >>> blue.hex
        '#00357b'
        >>> blue.g
        53
    """

    __slots__ = ()

    @property
    def hex(self) -> str:
        """The colour as `#rrggbb`."""
        return "#{:02x}{:02x}{:02x}".format(*self)

    def _repr_html_(self) -> str:
        return _drawn(self.hex)


class DeepColor(Color):
    """An sRGB colour as three ints, 0-65535: the result under `scale=65535`."""

    __slots__ = ()

    @property
    def hex(self) -> str:
        """The nearest `#rrggbb`."""
        return rounded([value / 257 for value in self]).hex


class UnitColor(_UnitChannels):
    """An sRGB colour as three floats, 0-1, which is what mixing gives under `scale=1`.

    It is a named tuple, and matplotlib takes it as a colour.

    Args:
        r, g, b: Red, green and blue, from 0 to 1, not rounded.

    Attributes:
        hex: The nearest `#rrggbb`.

    Example:
        >>> UnitColor(0.0, 0.2, 1.0).hex
        '#0033ff'
    """

    __slots__ = ()

    @property
    def hex(self) -> str:
        """The nearest `#rrggbb`."""
        return rounded([value * 255 for value in self]).hex

    def _repr_html_(self) -> str:
        return _drawn(self.hex)


class AlphaColor(_AlphaChannels):
    """An sRGB colour and its straight alpha, as a named tuple of four ints, 0-255.

    Mixing gives one if some colour is not opaque, or if you pass `alpha=True`. Under `scale=1` or `scale=65535` the
    four channels of that result are on that scale.

    Args:
        r, g, b: Red, green and blue, from 0 to 255, not premultiplied.
        a: The opacity, from 0 for clear to 255 for opaque.

    Attributes:
        hex: The nearest `#rrggbbaa`.

    Example:
        >>> veil = AlphaColor(0, 53, 123, 51)
        >>> veil.hex, veil.a
        ('#00357b33', 51)
    """

    __slots__ = ()
    _top = 255

    @property
    def hex(self) -> str:
        """The nearest `#rrggbbaa`."""
        return "#" + bytes(round(value * 255 / self._top) for value in self).hex()

    def _repr_html_(self) -> str:
        return _drawn(self.hex)


class DeepAlphaColor(AlphaColor):
    """The same as ints, 0-65535."""

    __slots__ = ()
    _top = 65535


class UnitAlphaColor(AlphaColor):
    """The same as floats, 0-1."""

    __slots__ = ()
    _top = 1


def _drawn(hex_color: str) -> str:
    from paintmix.support.notebook import swatch

    return swatch(hex_color, hex_color)


def rounded(rgb: Sequence[float]) -> Color:
    """The nearest Color to three levels in 0-255."""
    return Color(round(rgb[0]), round(rgb[1]), round(rgb[2]))


class AmbiguousScaleError(PaintmixError):
    """Numbers that are read as 0-255 all lie within 0-1. `has_scale` is whether the call takes a `scale`."""

    def __init__(self, subject: str, has_scale: bool = True) -> None:
        super().__init__(subject, has_scale)
        self.subject = subject
        self.has_scale = has_scale

    def __str__(self) -> str:
        if self.has_scale:
            remedy = "Pass scale=1 if these are 0-1 values, or scale=255 if the colour really is almost black."
        else:
            remedy = "Multiply 0-1 values by 255, or give whole numbers if the colour really is almost black."
        return f"{self.subject} is ambiguous, since numbers are read as 0-255. {remedy}"


def checked_scale(scale: float | None) -> float | None:
    """The `scale` argument."""
    if scale is not None and (not isinstance(scale, int | float) or scale is True or scale not in SCALES):
        raise PaintmixError(f"scale={quote_value(scale)} is not known. Use 1, 255 or 65535: the number for full red.")
    return scale


def on_scale(rgb: Sequence[float], scale: float | None) -> Color | UnitColor:
    """Three levels in 0-255, as a result on the caller's scale."""
    if scale == 1:
        return UnitColor(*(level / 255 for level in rgb))
    if scale == 65535:
        return DeepColor(*(round(level * 257) for level in rgb))
    return rounded(rgb)


def with_alpha(rgb: Sequence[float], opacity: float, scale: float | None) -> AlphaColor:
    """`on_scale`, with an opacity of 0-1."""
    r, g, b = on_scale(rgb, scale)
    if scale == 1:
        return UnitAlphaColor(r, g, b, opacity)
    return (DeepAlphaColor if scale == 65535 else AlphaColor)(r, g, b, round(opacity * (scale or 255)))


def split_alpha(color: object, scale: float | None) -> tuple[object, float]:
    """A single colour without its alpha, and that alpha on 0-1. Anything else is left as it is, and is opaque."""
    if isinstance(color, str):
        return _split_text(color)
    if not isinstance(color, tuple | list) or len(color) != 4 or is_nested(color):
        return color, 1.0
    top = scale or 255
    alpha = _snapped(_channel(color[3], color), top)
    if not 0 <= alpha <= top:
        raise PaintmixError(f"{quote_value(color)} is out of range: its alpha must be from 0 to {top:g}.")
    if scale is None and 0 < alpha <= 1 and not hasattr(color[3], "__index__"):
        raise PaintmixError(
            f"{quote_value(color)} is ambiguous, since its alpha is read as 0-255. "
            "Give all four on 0-255, or all four on 0-1 with scale=1."
        )
    return color[:3], alpha / top


def _split_text(text: str) -> tuple[str, float]:
    word = text.strip().lower()
    digits = word.removeprefix("#")
    if len(digits) == 8 and _HEX_DIGITS.issuperset(digits):
        return f"#{digits[:6]}", int(digits[6:], 16) / 255
    if len(digits) == 4 and digits != word and _HEX_DIGITS.issuperset(digits):
        return f"#{digits[:3]}", int(digits[3], 16) / 15
    if word.startswith(_CSS_FUNCTIONS) and word.endswith(")") and ("/" in word or word.count(",") == 3):
        rest, _, last = word[:-1].rpartition("/" if "/" in word else ",")
        numbers = _numbers(last.strip().removesuffix("%"))
        if numbers and len(numbers) == 1 and 0 <= (opacity := numbers[0] / (100 if "%" in last else 1)) <= 1:
            return f"{rest.rstrip()})", opacity
    return text, 1.0


def _snapped(value: float, top: float) -> float:
    """`value`, or the end of its range if only rounding has put it outside."""
    within = min(max(value, 0.0), float(top))
    return within if abs(value - within) <= top * _ROUNDING else value


def from_numbers(values: Sequence[object], scale: float | None = None) -> Vector:
    """Check three numbers and give them on 0-255. A fourth is allowed if it is an alpha that says opaque."""
    top = scale or 255
    if len(values) == 4 and _snapped(_channel(values[3], values), top) == top:
        values = list(values)[:3]
    if len(values) != 3:
        hint = ALPHA_HINT if len(values) == 4 else "Give red, green and blue."
        raise PaintmixError(f"{quote_value(values)} has {len(values)} values, and a colour has 3. {hint}")
    r, g, b = [_channel(value, values) for value in values]
    if not (0 <= r <= top and 0 <= g <= top and 0 <= b <= top):
        r, g, b = (_snapped(value, top) for value in (r, g, b))
        if min(r, g, b) < 0 or max(r, g, b) > top:
            raise PaintmixError(f"{quote_value(values)} is out of range: each channel must be from 0 to {top:g}.")
    if scale is None and 0 < max(r, g, b) <= 1 and not all(hasattr(value, "__index__") for value in values):
        raise AmbiguousScaleError(quote_value(values))
    return (r, g, b) if top == 255 else (r * 255 / top, g * 255 / top, b * 255 / top)


def _channel(value: object, color: object) -> float:
    """`as_number`, which words the colour only if it may be at fault, since that costs more than a mix."""
    if isinstance(value, float) and isfinite(value):
        return float(value)
    if type(value) is int and 0 <= value <= SCALES[-1]:
        return float(value)
    return as_number(value, f"The colour {quote_value(color)}")


def from_unscaled(color: object) -> Vector | None:
    """Read notation or three numbers, for a call that takes no `scale`. None for anything else."""
    try:
        if isinstance(color, str):
            return from_notation(color)
        return from_numbers(tuple(color)) if is_iterable(color) else None
    except AmbiguousScaleError as error:
        raise AmbiguousScaleError(error.subject, has_scale=False) from None


def check_levels(colors: Sequence[Sequence[float]], what: str) -> None:
    """Refuse colours on 0-255 if most lie within 0-1. One paint may be that dark, but not a set."""
    dark = sum(0 < max(color) <= 1 for color in colors)
    if dark > max(1, len(colors) / 2):
        raise PaintmixError(f"The colours of {what} lie within 0-1, and they are read as 0-255. Multiply them by 255.")


def as_number(value: object, owner: str) -> float:
    """`value` as a finite float. Text and booleans are not numbers."""
    if type(value) is float and isfinite(value):
        return value
    if hasattr(value, "__float__") and not isinstance(value, str | bytes) and "bool" not in type(value).__name__:
        try:
            number = float(value)
        except (TypeError, ValueError, OverflowError):
            pass
        else:
            if isfinite(number):
                return number
    raise PaintmixError(f"{owner} holds {quote_value(value)}, which is not a finite number.")


def from_notation(text: str, scale: float | None = None) -> Vector | None:
    """Read hex, a CSS function such as `hsl(...)`, or `r,g,b`. None for other text, which may be a name."""
    word = text.strip().lower()
    digits = word.removeprefix("#")
    if digits != word or (len(digits) in (6, 8) and _HEX_DIGITS.issuperset(digits)):
        return _from_hex(digits, text)
    if word.startswith(_CSS_FUNCTIONS):
        from .css_functions import read_function

        levels = read_function(word, text)
        is_doubtful = scale is None and word.startswith("rgb") and "%" not in word
        return from_unscaled(levels) if is_doubtful else from_numbers(levels, 255)  # CSS has one scale only
    numbers = _numbers(word.removeprefix("(").removesuffix(")"))
    return from_numbers(numbers, scale) if numbers and len(numbers) > 1 else None


def _from_hex(digits: str, text: str) -> Vector:
    if len(digits) not in (3, 4, 6, 8) or not _HEX_DIGITS.issuperset(digits):
        raise PaintmixError(
            f"{quote_value(text)} is not a hex colour: write 3 or 6 digits from 0-9 and a-f after the #."
        )
    r, g, b, *alpha = bytes.fromhex(digits if len(digits) >= 6 else "".join(digit * 2 for digit in digits))
    if alpha not in ([], [255]):
        raise PaintmixError(f"{quote_value(text)} has an alpha channel. {ALPHA_HINT}")
    return r, g, b


def _numbers(text: str) -> tuple[float, ...] | None:
    try:
        return tuple(int(word) if word.isdigit() else float(word) for word in text.replace(",", " ").split())
    except ValueError:
        return None


def checked_part(amount: object) -> float:
    """One entry of `parts`."""
    number = as_number(amount, "parts")
    if number < 0:
        raise PaintmixError(f"parts holds {quote_value(amount)}, which is negative. Give zero or more of each paint.")
    return number


def is_nested(values: Sequence[object]) -> bool:
    """Whether a sequence holds colours, as rows or as `#` and hex, and not the channels of one."""
    if not values or isinstance(first := values[0], int | float):
        return False
    if isinstance(first, str):
        return type(values) in (tuple, list) and first.startswith("#")  # a Paint's name may be hex
    return isinstance(first, Sequence) or is_array(first)


def is_iterable(value: object) -> TypeGuard[Iterable[object]]:
    """Whether `value` can be looped over. An array with no axes claims that it can."""
    return isinstance(value, Iterable) and getattr(value, "ndim", 1) != 0


def is_array(value: object) -> bool:
    """Whether `value` holds many colours, or many parts, rather than being one."""
    axes = getattr(value, "ndim", None)
    if axes is None:
        return hasattr(value, "__array_interface__") and not isinstance(value, type)
    return isinstance(axes, int) and axes > 0
