"""How colours look: what looks the same, what is white, the names of hues, and how one colour differs from another."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from .colorimetry import Array, lab_difference, to_lab

#: In CIEDE2000. Two colours this close cannot be told apart, even where they touch.
MATCH = 1.0
#: Two colours this close look the same.
SAME = 2.0
#: Two colours this close differ only when they are seen side by side.
CLOSE = 4.0
#: A colour that is further than this from another is plainly not it.
REACH = 5.0

#: The CIELAB hue angle, in degrees, of each hue that a painter names.
HUES = {"red": 25, "orange": 58, "yellow": 92, "green": 145, "blue": 268, "violet": 320}
#: The word for a move towards a hue.
_TOWARDS = {"red": "redder", "yellow": "yellower", "green": "greener", "blue": "bluer", "violet": "more violet"}
#: A colour within this many degrees of one of those hues is of that hue, so cannot move towards it.
_OWN_HUE = 18
#: Below this chroma a colour has no hue to speak of.
_GREY = 12.0
#: A kind of difference is named if it is at least this share of the largest kind.
_WORTH_NAMING = 0.45


class _Family(NamedTuple):
    """A range of CIELAB hue angles, with other names for its deep and dull colours, and for its light and soft ones.

    A colour is deep below the L* `deep_below`, and then dull if its chroma passes its L* by less than `dull_below`.
    A lighter one is soft below the chroma `soft_below`.
    """

    first_hue: float
    name: str
    deep: str
    soft: str
    deep_below: float = 0
    dull_below: float = 0
    soft_below: float = 0


_FAMILIES = (
    _Family(345, "Reds", "Reds", "Pinks", deep_below=58, soft_below=60),
    _Family(30, "Reds", "Browns", "Pinks", deep_below=55, dull_below=10, soft_below=45),
    _Family(44, "Oranges", "Browns", "Tans", deep_below=55, dull_below=12, soft_below=42),
    _Family(78, "Yellows", "Browns", "Creams", deep_below=58, dull_below=20, soft_below=28),
    _Family(93, "Yellows", "Olives", "Creams", deep_below=66, dull_below=20, soft_below=24),
    _Family(108, "Greens", "Greens", "Greens"),
    _Family(195, "Blues", "Blues", "Blues"),
    _Family(309, "Violets", "Violets", "Violets"),
)
#: A colour with less L* and less chroma than this is a dark, whatever its hue.
_DARK = 18.0
#: A colour with less chroma than this is a grey.
_NO_FAMILY = 8.0


class Whiteness(NamedTuple):
    """The least L* and the most chroma that pass for white."""

    lightness: float
    chroma: float


#: A white that is clean enough to judge the light by.
PURE_WHITE = Whiteness(90, 8)
#: Any white paint, warm and off-whites included.
WHITE_PAINT = Whiteness(80, 15)
#: White paint in a photo whose light is not known.
WHITE_IN_A_PHOTO = Whiteness(80, 25)


def looks_white(lab: Array, whiteness: Whiteness) -> Array:
    """Tell which CIELAB colours `(..., 3)` pass for white."""
    return np.asarray((lab[..., 0] > whiteness.lightness) & (np.hypot(lab[..., 1], lab[..., 2]) < whiteness.chroma))


def is_white(color: Sequence[float]) -> bool:
    """Tell whether an sRGB colour passes for white paint."""
    return bool(looks_white(to_lab(np.array(color, float)), WHITE_PAINT))


def nearest_hue(a: float, b: float, among: Iterable[str] = HUES) -> str:
    """Name the hue that a direction in the a*b* plane points to."""
    angle = np.degrees(np.arctan2(b, a))
    return min(among, key=lambda name: abs((HUES[name] - angle + 180) % 360 - 180))


def family_of(color: Sequence[float]) -> str:
    """Name a colour's family as a painter would, such as "Greens" or "Browns"."""
    lab = to_lab(np.array(color, float))
    lightness, a, b = lab
    chroma = np.hypot(a, b)
    if looks_white(lab, PURE_WHITE):
        return "Whites"
    if lightness < _DARK and chroma < _DARK:
        return "Darks"
    if chroma < _NO_FAMILY:
        return "Greys"
    hue = np.degrees(np.arctan2(b, a))
    family = min(_FAMILIES, key=lambda family: (hue - family.first_hue) % 360)
    if lightness < family.deep_below and chroma < lightness + family.dull_below:
        return family.deep
    return family.soft if lightness >= family.deep_below and chroma < family.soft_below else family.name


def shift(start: Array, end: Array) -> list[str]:
    """Name the ways in which one sRGB colour moves to another, such as ["darker", "bluer"]."""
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
    if in_hue >= least and is_grey:
        words.append(_TOWARDS[nearest_hue(move.real, move.imag, _TOWARDS)])
    elif in_hue >= least:
        words.append(_TOWARDS[_next_hue(middle, (move * middle.conjugate()).imag > 0)])
    return words


def either_way(one: Array, other: Array) -> str:
    """The shift towards each of two colours, such as "bluer or yellower"."""
    first = shift(other, one)
    second = shift(one, other)
    between = ", or " if len(first) > 1 else " or "
    return " and ".join(first) + between + " and ".join(second)


def _next_hue(color: complex, is_anticlockwise: bool) -> str:
    sign = 1 if is_anticlockwise else -1
    return min(_TOWARDS, key=lambda name: (sign * (HUES[name] - np.angle(color, deg=True)) - _OWN_HUE) % 360)
