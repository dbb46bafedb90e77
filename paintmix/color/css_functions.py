"""The colour functions of CSS Color Module Level 4, such as `hsl()` and `oklch()`.

A mix of single colours may load no third-party module, so the few formulas are here. The tests compare them with
coloraide's.
"""

from __future__ import annotations

import colorsys
import math
import re

from paintmix.errors import PaintmixError, quote_value
from paintmix.gslc import Matrix, Vector, apply, from_linear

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
    "color": ((1, 1, 1), "srgb 0 0.21 0.48"),
}
_SAME: Matrix = ((1, 0, 0), (0, 1, 0), (0, 0, 1))
FROM_P3: Matrix = ((1.2249402, -0.2249402, 0.0), (-0.042057, 1.042057, 0.0), (-0.0196376, -0.078636, 1.0982736))
_FROM_XYZ: Matrix = (
    (3.2409699, -1.5373832, -0.4986108),
    (-0.9692436, 1.8759675, 0.0415551),
    (0.0556301, -0.203977, 1.0569715),
)
#: The spaces of `color()`: the exponent of each one's curve, or None for sRGB's curve; and its light as linear sRGB.
_SPACES: dict[str, tuple[float | None, Matrix]] = {
    "srgb": (None, _SAME),
    "srgb-linear": (1, _SAME),
    "display-p3": (None, FROM_P3),
    "display-p3-linear": (1, FROM_P3),
    "a98-rgb": (563 / 256, ((1.3983557, -0.3983557, 0.0), (0.0, 1.0, 0.0), (0.0, -0.042929, 1.042929))),
    "prophoto-rgb": (
        1.8,
        ((2.0343675, -0.7276345, -0.3067331), (-0.2288268, 1.2317534, -0.0029266), (-0.0085584, -0.1532682, 1.1618266)),
    ),
    "rec2020": (
        2.4,
        ((1.660491, -0.5876411, -0.0728499), (-0.1245505, 1.1328999, -0.0083494), (-0.0181508, -0.1005789, 1.1187297)),
    ),
    "xyz": (1, _FROM_XYZ),
    "xyz-d65": (1, _FROM_XYZ),
    "xyz-d50": (
        1,
        ((3.1341359, -1.617386, -0.4906622), (-0.9787955, 1.9162544, 0.0334429), (0.0719554, -0.2289768, 1.405386)),
    ),
}
_DEGREES = {"": 1.0, "deg": 1.0, "grad": 0.9, "rad": 180 / math.pi, "turn": 360.0}
_TERM = re.compile(r"([-+]?(?:\d{1,9}(?:\.\d*)?|\.\d+)(?:e[-+]?\d{1,2})?)(%|deg|grad|rad|turn|)")


def read_function(word: str, text: str) -> Vector:
    """The sRGB levels of `word`, which is `text` in lower case. A colour beyond sRGB is clipped."""
    name, _, body = word.partition("(")
    name = name.removesuffix("a")
    full_scales, example = _FUNCTIONS[name]
    terms = re.sub("[,/]", " ", body.removesuffix(")")).split()
    space = terms.pop(0) if name == "color" and terms else ""
    if name == "color" and space not in _SPACES:
        raise PaintmixError(f"{quote_value(text)} is not a colour: color() starts with one of {', '.join(_SPACES)}.")
    values = [_value(term, full) for term, full in zip(terms, (*full_scales, 1), strict=False)]
    numbers = [value for value in values if value is not None]
    if len(terms) not in (3, 4) or len(numbers) < len(terms):
        raise PaintmixError(f"{quote_value(text)} is not a colour: write it like {name}({example}).")
    if numbers[3:] not in ([], [1], [255]):
        raise PaintmixError(f"{quote_value(text)} has an alpha channel, and paint has none. Leave it out.")
    return _from_space(space, numbers[:3]) if space else _to_levels(name, *numbers[:3])


def _from_space(space: str, signals: list[float]) -> Vector:
    exponent, matrix = _SPACES[space]

    def ks_to_reflectance(signal: float) -> float:
        if exponent is None:
            return signal / 12.92 if signal <= 0.04045 else math.pow((signal + 0.055) / 1.055, 2.4)
        return signal / 16 if space == "prophoto-rgb" and signal <= 1 / 32 else math.pow(signal, exponent)

    r, g, b = apply(matrix, *(math.copysign(ks_to_reflectance(abs(signal)), signal) for signal in signals))
    return round(from_linear(r), 9), round(from_linear(g), 9), round(from_linear(b), 9)


def _value(term: str, full: float | None) -> float | None:
    match = _TERM.fullmatch("0" if term == "none" else term)
    if match is None:
        return None
    number = int(match[1]) if match[1].isdigit() else float(match[1])
    unit = match[2]
    if full is None:
        return number * _DEGREES[unit] if unit in _DEGREES else None
    return {"": number, "%": number * full / 100}.get(unit)


def _to_levels(name: str, first: float, second: float, third: float) -> Vector:
    if name == "rgb":
        # A level that rounding leaves just past the range is clamped. More than that is a slip, and is refused.
        r, g, b = (min(max(level, 0), 255) if -1 < level < 256 else level for level in (first, second, third))
        return r, g, b
    if name in ("hsl", "hwb"):
        return _from_hue(name, first / 360 % 1, min(max(second / 100, 0), 1), min(max(third / 100, 0), 1))
    first = min(max(first, 0), 1 if name.startswith("ok") else 100)
    if name.endswith("lch"):
        second = max(second, 0)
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
