"""Two names or hex colours with no profile or palette, as programs mix them in a loop.

This skips the general checks, and remembers what names mean. A test holds it equal to the general path.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from paintmix.box.ingredients import single
from paintmix.color.notation import Color, from_notation
from paintmix.errors import PaintmixError
from paintmix.models import DEFAULT, MODELS
from paintmix.models.spectral import CLEAR
from paintmix.models.spectral_pair import mix_latent_pair
from paintmix.paints.palette import Paint

_NUMBERS = (int, float)
_LEAST = 1e-15
_MOST = 1e15
_REMEMBERED = 1024
_LONGEST = 100
_SPECTRAL = MODELS["pigment"]


def mix_texts(c1: str, c2: str, parts: object, model: str | None) -> Color | None:
    """The mix, or None for anything unusual or wrong, which is left to the general path."""
    try:
        if parts is None:
            p1 = p2 = 1
        elif type(parts) is tuple or type(parts) is list:
            p1, p2 = parts
        else:
            return None
        if not (type(p1) in _NUMBERS and type(p2) in _NUMBERS and _LEAST < p1 < _MOST and _LEAST < p2 < _MOST):
            return None
        chosen = MODELS[DEFAULT if model is None else model]
        w1, w2 = p1 / (p1 + p2), p2 / (p1 + p2)
        one: Sequence[float]
        other: Sequence[float]
        if len(c1) == 7 == len(c2) and c1[0] == "#" == c2[0]:
            r1, g1, b1, r2, g2, b2 = bytes.fromhex(c1[1:] + c2[1:])
            one, other = (r1, g1, b1), (r2, g2, b2)
        elif len(c1) > _LONGEST or len(c2) > _LONGEST:
            return None
        else:
            (first, is_css1), (second, is_css2) = _meaning(c1), _meaning(c2)
            if first.pigment or second.pigment:
                if is_css1 or is_css2:  # beside a pigment, a CSS name may mean a tube
                    return None
                if model is None:
                    chosen = _SPECTRAL
            if chosen is _SPECTRAL and (first.name or second.name):
                one, other = _latent(c1), _latent(c2)
                if one[CLEAR] or other[CLEAR]:
                    r, g, b = chosen.blend((one, other), (w1, w2))
                else:
                    r, g, b = mix_latent_pair(one, other, w1, w2)
                return tuple.__new__(Color, (round(r), round(g), round(b)))
            one, other = first.known_rgb(), second.known_rgb()
    except (PaintmixError, ValueError, KeyError, TypeError):
        return None
    r, g, b = chosen.pair(one, other) if p1 == p2 else chosen.mix_two(one, other, w1, w2)
    return tuple.__new__(Color, (round(r), round(g), round(b)))


@lru_cache(_REMEMBERED)
def _meaning(text: str) -> tuple[Paint, bool]:
    """The paint, and whether it is a CSS name's."""
    paint = single(text, None)
    assert paint is not None  # text is never an array
    return paint, not paint.name and not from_notation(text)


@lru_cache(_REMEMBERED)
def _latent(text: str) -> Sequence[float]:
    return _SPECTRAL.encode_paint(_meaning(text)[0])
