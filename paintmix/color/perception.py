"""How one colour differs from another, in a painter's words."""

from __future__ import annotations

import numpy as np

from .colorimetry import Array, lab_difference, to_lab

#: CIELAB hue angles, and the word for a move towards each.
_HUES = {25: "redder", 95: "yellower", 145: "greener", 265: "bluer", 320: "more violet"}
#: A colour within this many degrees of one of those hues is of that hue, so cannot move towards it.
_OWN_HUE = 18
#: Below this chroma a colour has no hue to speak of.
_GREY = 12.0
#: A kind of difference is named if it is at least this share of the largest kind.
_WORTH_NAMING = 0.45


def shift(start: Array, end: Array) -> str:
    """From one colour's levels to another's, such as "darker and bluer"."""
    first, last = to_lab(np.array([start, end], float))
    middle = complex(*(first + last)[1:]) / 2
    move = complex(*(last - first)[1:])
    is_lighter = last[0] > first[0]
    is_grey = abs(middle) < _GREY
    in_lightness, in_chroma, in_hue = abs(lab_difference(first, last))
    if is_grey:
        in_hue = np.hypot(in_chroma, in_hue)
        in_chroma = 0.0
    least = _WORTH_NAMING * max(in_lightness, in_chroma, in_hue)
    is_brighter = (move * middle.conjugate()).real > 0
    words = []
    if in_lightness >= least:
        is_tint = not is_grey and in_chroma > 0.2 * in_lightness and is_lighter != is_brighter
        words.append((("darker", "lighter"), ("deeper", "paler"))[int(is_tint)][int(is_lighter)])
    elif in_chroma >= least:
        words.append("more vivid" if is_brighter else "duller")
    if in_hue >= least:
        words.append(_nearest_hue(move) if is_grey else _next_hue(middle, (move * middle.conjugate()).imag > 0))
    return " and ".join(words)


def either_way(one: Array, other: Array) -> str:
    """The shift towards each of two colours, such as "bluer or yellower"."""
    first = shift(other, one)
    second = shift(one, other)
    return f"{first}, or {second}" if " and " in first else f"{first} or {second}"


def _nearest_hue(move: complex) -> str:
    return _HUES[min(_HUES, key=lambda hue: abs((hue - np.angle(move, deg=True) + 180) % 360 - 180))]


def _next_hue(color: complex, is_anticlockwise: bool) -> str:
    sign = 1 if is_anticlockwise else -1
    return _HUES[min(_HUES, key=lambda hue: (sign * (hue - np.angle(color, deg=True)) - _OWN_HUE) % 360)]
