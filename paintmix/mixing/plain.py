"""Plain colours, as a program mixes them in a loop: three ints or text, with no profile, palette, scale or alpha.

This skips the general checks, and remembers what names mean. Anything unusual or wrong gives None, and is left to the
general path, which explains it. A test holds the two equal.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from math import fsum

from paintmix.box.ingredients import single
from paintmix.color.notation import Color, from_notation, rounded
from paintmix.errors import PaintmixError
from paintmix.models import DEFAULT, MODELS
from paintmix.models.base import Model
from paintmix.models.spectral import CLEAR
from paintmix.models.spectral_pair import bare_latent, mix_latent_pair, mix_opaque
from paintmix.paints.palette import Paint

_SEQUENCES = (tuple, list)
_NUMBERS = (int, float)
#: Parts below this can be added with no overflow.
_MOST = 1e15
_REMEMBERED = 1024
_LONGEST = 100
_MODELS: dict[str | None, Model] = {None: MODELS[DEFAULT]} | dict(MODELS.items())
_SPECTRAL = MODELS["pigment"]
# `round` and `Color` look these up on every call, which would be a fifth of the time of the quickest mix.
_round = float.__round__
_new = tuple.__new__


def mix_two(c1: object, c2: object, parts: object, model: str | None) -> Color | None:
    """`mix_many` for two colours, with no loop."""
    try:
        if type(parts) is tuple or type(parts) is list:
            p1, p2 = parts
        elif parts is None:
            p1 = p2 = 1
        else:
            return None
        if not (type(p1) in _NUMBERS and type(p2) in _NUMBERS):
            return None
        chosen = _MODELS[model]
        total = p1 + p2
        one: Sequence[float]
        other: Sequence[float]
        if not (p1 > 0 and p2 > 0 and total < _MOST):
            return mix_many((c1, c2), parts, model)
        if isinstance(c1, _SEQUENCES) and isinstance(c2, _SEQUENCES):
            r1, g1, b1 = one = c1
            r2, g2, b2 = other = c2
            if not (
                type(r1) is int and type(g1) is int and type(b1) is int
                and type(r2) is int and type(g2) is int and type(b2) is int
                and not (r1 | g1 | b1 | r2 | g2 | b2) >> 8
            ):  # fmt: skip
                return None
        elif type(c1) is not str or type(c2) is not str:
            return mix_many((c1, c2), parts, model)
        elif len(c1) == 7 == len(c2) and c1[0] == "#" == c2[0]:
            r1, g1, b1, r2, g2, b2 = bytes.fromhex(c1[1:] + c2[1:])
            one = (r1, g1, b1)
            other = (r2, g2, b2)
        elif len(c1) > _LONGEST or len(c2) > _LONGEST:
            return None
        else:
            first, is_css1 = _meaning(c1)
            second, is_css2 = _meaning(c2)
            if first.pigment or second.pigment:
                if is_css1 or is_css2:  # beside a pigment, a CSS name may mean a tube
                    return None
                if model is None:
                    chosen = _SPECTRAL
            if chosen is _SPECTRAL and (first.name or second.name):
                one = _latent(c1)
                other = _latent(c2)
                if one[CLEAR] or other[CLEAR]:
                    return rounded(chosen.blend((one, other), (p1 / total, p2 / total)))
                r, g, b = mix_latent_pair(one, other, p1 / total, p2 / total)
                return _new(Color, (_round(r), _round(g), _round(b)))
            one = first.known_rgb()
            other = second.known_rgb()
    except (PaintmixError, ValueError, KeyError, TypeError, OverflowError):
        return None
    r, g, b = chosen.pair(one, other) if p1 == p2 else chosen.mix_two(one, other, p1 / total, p2 / total)
    return _new(Color, (_round(r), _round(g), _round(b)))


def mix_many(colors: Sequence[object], parts: object, model: str | None) -> Color | None:
    """The mix of any number of colours. Names are taken only under the pigment model, and then not Water's or CSS's."""
    if parts is None:
        parts = [1] * len(colors)
    if not isinstance(parts, _SEQUENCES) or len(parts) != len(colors):
        return None
    bare: list[tuple[Sequence[float], float]] = []
    named: list[tuple[Sequence[float], float]] = []
    try:
        chosen = _MODELS[model]
        for color, part in zip(colors, parts):  # noqa: B905
            if type(part) not in _NUMBERS or not 0 <= part < _MOST:
                return None
            if isinstance(color, _SEQUENCES):
                r, g, b = color
                if not (type(r) is int and type(g) is int and type(b) is int and not (r | g | b) >> 8):
                    return None
            elif type(color) is not str or len(color) > _LONGEST:
                return None
            elif len(color) == 7 and color[0] == "#":
                r, g, b = bytes.fromhex(color[1:])
            else:
                paint, _ = _meaning(color)
                if model is None and paint.pigment:
                    chosen = _SPECTRAL
                if not paint.name or chosen is not _SPECTRAL or (latent := _latent(color))[CLEAR]:
                    return None
                named.append((latent, part))
                continue
            if part:
                bare.append(((r, g, b), part))
    except (PaintmixError, ValueError, KeyError, TypeError):
        return None
    total = fsum(parts)
    if not total:
        return None
    if len(bare) == 1 and not named:
        return _new(Color, bare[0][0])
    # Sorted, so that even rounding cannot depend on the order.
    bare.sort()
    named.sort()
    if chosen is _SPECTRAL:
        red, green, blue = mix_opaque(bare, named, total)
    elif len(bare) == 2:
        return None
    else:
        red, green, blue = chosen.blend([chosen.encode(rgb) for rgb, _ in bare], [part / total for _, part in bare])
    return _new(Color, (_round(red), _round(green), _round(blue)))


@lru_cache(_REMEMBERED)
def _meaning(text: str) -> tuple[Paint, bool]:
    """The paint, and whether it is a CSS name's."""
    if len(text) == 7 and text[0] == "#":
        r, g, b = bytes.fromhex(text[1:])
        return Paint(None, (r, g, b)), False
    paint = single(text, None)
    assert paint is not None  # text is never an array
    return paint, not paint.name and not from_notation(text)


@lru_cache(_REMEMBERED)
def _latent(text: str) -> Sequence[float]:
    paint, _ = _meaning(text)
    return _SPECTRAL.encode_paint(paint) if paint.name else bare_latent(paint.known_rgb())
