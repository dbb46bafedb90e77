"""The colour functions of CSS Color Module Level 4, such as `hsl()` and `oklch()`.

A mix of single colours may load no third-party module, so the few formulas are here. The tests compare them with
coloraide's.
"""

from __future__ import annotations

import colorsys
import math
import re

from paintmix.gslc import Matrix, Vector, apply, from_linear

from .errors import PaintmixError, quote_value

#: XYZ relative to a D50 white, as linear sRGB, by Bradford adaptation.
FROM_D50: Matrix = (
    (3.0218879, -1.6171927, -0.4048520),
    (-0.9435277, 1.9160784, 0.0275485),
    (0.0694517, -0.2290022, 1.1596250),
)
# Björn Ottosson's Oklab: to the cube roots of the cone responses, and from those responses to linear sRGB.
_OKLAB_TO_CONES: Matrix = ((1, 0.39633778, 0.21580376), (1, -0.10556135, -0.06385417), (1, -0.08948418, -1.29148555))
_CONES_TO_RGB: Matrix = (
    (4.07674166, -3.30771159, 0.23096993),
    (-1.26843800, 2.60975740, -0.34131940),
    (-0.00419609, -0.70341861, 1.70761470),
)
#: For each function: what 100% means in each place, or None where the place holds an angle; and an example.
_FUNCTIONS: dict[str, tuple[tuple[float | None, ...], str]] = {
    "rgb": ((255, 255, 255), "0,53,123"),
    "hsl": ((None, 100, 100), "214 100% 24%"),
    "hwb": ((None, 100, 100), "214 0% 52%"),
    "lab": ((100, 125, 125), "23 9 -45"),
    "lch": ((100, 150, None), "23 46 281"),
    "oklab": ((1, 0.4, 0.4), "0.35 -0.03 -0.13"),
    "oklch": ((1, 0.4, None), "0.35 0.13 258"),
}
_DEGREES = {"": 1.0, "deg": 1.0, "grad": 0.9, "rad": 180 / math.pi, "turn": 360.0}
_TERM = re.compile(r"([-+]?(?:\d{1,9}(?:\.\d*)?|\.\d+)(?:e[-+]?\d{1,2})?)(%|deg|grad|rad|turn|)")


def read_function(word: str, text: str) -> Vector:
    """The sRGB levels of `word`, which is `text` in lower case. A colour beyond sRGB is clipped."""
    name, _, body = word.partition("(")
    name = name.removesuffix("a")
    full_scales, example = _FUNCTIONS[name]
    terms = re.sub("[,/]", " ", body.removesuffix(")")).split()
    values = [_value(term, full) for term, full in zip(terms, (*full_scales, 1), strict=False)]
    numbers = [value for value in values if value is not None]
    if len(terms) not in (3, 4) or len(numbers) < len(terms):
        raise PaintmixError(f"{quote_value(text)} is not a colour: write it like {name}({example}).")
    if numbers[3:] not in ([], [1], [255]):
        raise PaintmixError(f"{quote_value(text)} has an alpha channel, and paint has none. Leave it out.")
    return _to_levels(name, *numbers[:3])


def _value(term: str, full: float | None) -> float | None:
    match = _TERM.fullmatch("0" if term == "none" else term)
    if match is None:
        return None
    number, unit = int(match[1]) if match[1].isdigit() else float(match[1]), match[2]
    if full is None:
        return number * _DEGREES[unit] if unit in _DEGREES else None
    return {"": number, "%": number * full / 100}.get(unit)


def _to_levels(name: str, first: float, second: float, third: float) -> Vector:
    if name == "rgb":
        return first, second, third
    if name in ("hsl", "hwb"):
        return _from_hue(name, first / 360 % 1, min(max(second / 100, 0), 1), min(max(third / 100, 0), 1))
    if name.endswith("lch"):
        second, third = second * math.cos(math.radians(third)), second * math.sin(math.radians(third))
    if name.startswith("ok"):
        light = apply(_CONES_TO_RGB, *(root**3 for root in apply(_OKLAB_TO_CONES, first, second, third)))
    else:
        middle = (first + 16) / 116
        roots = middle + second / 500, middle, middle - third / 200
        light = apply(FROM_D50, *(f**3 if f > 6 / 29 else (f - 4 / 29) * 108 / 841 for f in roots))
    return from_linear(light[0]), from_linear(light[1]), from_linear(light[2])


def _from_hue(name: str, hue: float, second: float, third: float) -> Vector:
    if name == "hsl":
        r, g, b = colorsys.hls_to_rgb(hue, third, second)
    else:
        white, black = (share / max(1, second + third) for share in (second, third))
        r, g, b = (white + (1 - white - black) * pure for pure in colorsys.hsv_to_rgb(hue, 1, 1))
    return round(255 * r, 9), round(255 * g, 9), round(255 * b, 9)
