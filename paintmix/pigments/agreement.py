"""Whether a tube's name agrees with its codes, and with the colour of the paint that it is taken for."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from math import atan2, degrees, hypot

from .library import Pigment, find_pigment, read_name, table_rows
from .proportions import looks_of
from .spelling import words_of

#: Pigments of one chemistry, whose shades makers sell under each other's codes.
_FAMILIES = {
    "cadmium": {"PY35", "PY37", "PO20", "PR108"},
    "cobalt": {"PB28", "PB35", "PB36", "PB72", "PB73", "PB74", "PG19", "PG26", "PG50"},
    "iron oxide": {"PY42", "PY43", "PR101", "PR102", "PBr6", "PBr7"},
    "quinacridone": {"PV19", "PV42", "PR122", "PR202", "PR206", "PR207", "PR209", "PO48", "PO49"},
}
#: The CIELAB hue angles that each word may mean, in degrees anticlockwise from the first. Model-labelled, and generous.
_HUE_ANGLES = {
    "yellow": (55, 115),
    "orange": (35, 80),
    "red": (345, 55),
    "scarlet": (15, 55),
    "crimson": (345, 40),
    "rose": (325, 50),
    "pink": (315, 65),
    "magenta": (315, 20),
    "violet": (285, 10),
    "blue": (205, 305),
    "turquoise": (170, 255),
    "teal": (170, 255),
    "lime": (95, 130),
    "chartreuse": (95, 130),
    "green": (90, 205),
    "brown": (15, 95),
}
#: A grey, a black or a white has less chroma than this.
_NEUTRAL_CHROMA = 20.0
_NEUTRALS = frozenset(("grey", "black", "white"))
#: A paint with less L* than this is not pale.
_PALE_LIGHTNESS = 40.0
_PALE_WORDS = frozenset(("light", "pastel", "tint", "pink", "opera"))


def is_white(code: str) -> bool:
    """Whether a Colour Index code is a white's."""
    return code.startswith("PW")


def codes_agree(named: Pigment, codes: Sequence[str], is_guess: bool) -> bool:
    """Whether a paint of this name may hold these codes: it is sold under them, or they are of its chemical family.

    What a paint is sold under says nothing of a name that is only near to its own. A tint must hold a white.
    """
    own = _bases(named.all_codes)
    white = sum(share for pigment, share in named.parts if is_white(pigment.code))
    if white > 1 / 2 and not any(map(is_white, codes)):
        return False
    if not named.parts:
        own = own.union(*(family for family in _FAMILIES.values() if family & own))
    return _bases(codes) <= own | (set() if is_guess else _sold_under(named.name))


def as_sold(named: Pigment, label: str, codes: Sequence[str]) -> Pigment:
    """Give the "Hue" of a pigment that tubes of its name no longer hold, unless the label says that this one does."""
    sold = _sold_under(named.name)
    is_held = _bases(named.all_codes) & (sold | _bases(codes))
    if not sold or is_held or "genuine" in label.casefold():
        return named
    return find_pigment(f"{named.name} Hue") or named


def is_too_dark(label: str, pigment: Pigment) -> bool:
    """Whether a label calls a dark paint pale, and is not a name that a grade of it is known to be sold under."""
    named, is_guess = read_name(label)
    if not words_of(label) & _PALE_WORDS or (named and not is_guess):
        return False
    sold = _sold_under(label)
    is_grade = named is not None and "light" in words_of(label) and sold and sold <= _bases(pigment.all_codes)
    return not is_grade and looks_of(pigment)[0][0] < _PALE_LIGHTNESS


def has_other_hue(label: str, pigment: Pigment) -> bool:
    """Whether a label names hues, of which neither the paint nor its tint has any."""
    words = words_of(label)
    named = [_HUE_ANGLES[word] for word in words if word in _HUE_ANGLES]
    looks = looks_of(pigment)
    if words & _NEUTRALS and hypot(*looks[0][1:]) < _NEUTRAL_CHROMA:
        return False
    angles = [degrees(atan2(b, a)) for _, a, b in looks]
    is_within = any((angle - start) % 360 <= (end - start) % 360 for start, end in named for angle in angles)
    return bool(named or words & _NEUTRALS) and not is_within


def _bases(codes: Sequence[str]) -> set[str]:
    """Drop the crystal forms of some codes: PB15:3 is PB15."""
    return {code.partition(":")[0] for code in codes}


def _sold_under(name: str) -> set[str]:
    return _sold().get(" ".join(sorted(words_of(name))), set())


@cache
def _sold() -> dict[str, set[str]]:
    return {name: set(codes) for name, _, codes in table_rows("sold_under.txt")}
