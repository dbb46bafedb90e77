"""Which pigment a painter's own paint is. A tie is only a starting point, and a doubtful one is not made."""

from __future__ import annotations

from functools import lru_cache
from math import hypot

from paintmix.gslc import Vector, from_linear, to_xyz

from ..palette import Paint
from ..pigments.library import Pigment, all_pigments, by_words, find_pigment, with_code
from ..pigments.spelling import codes_in, words_of
from . import guess, kubelka_munk

#: Words by which a maker says that a paint only looks like the pigment that it is named after.
_IMITATIONS = frozenset(["hue", "imitation", "imit", "free", "tint", "tone", "substitute", "nuance", "ton", "mixture"])
#: A name with one of these left over is some other paint, as Cobalt Green is not Cobalt.
_OTHER_PAINTS = frozenset(
    [
        "white",
        "yellow",
        "orange",
        "red",
        "crimson",
        "scarlet",
        "rose",
        "pink",
        "magenta",
        "violet",
        "blue",
        "turquoise",
        "teal",
        "green",
        "brown",
        "grey",
        "gray",
        "black",
        "gold",
        "golden",
        "buff",
        "unbleached",
        "iridescent",
        "fluorescent",
        "metallic",
        "interference",
        "pearl",
    ]
)
#: A pigment's own colours: its masstone in a thick layer or a thin one, which the ground lightens as this much white
#: would; and with the reflectance that gloss adds.
_THIN_LAYERS, _GLOSSES = (0, 0.02, 0.06, 0.15, 0.4, 1), (0, 0.012, 0.035)
#: In oil a transparent pigment scatters this much less, and looks nearly black.
_IN_OIL = 0.25
#: A colour further than this CIE94 from all of those is not that pigment.
_FURTHEST = 14.0
_USUAL = {"white": "Titanium White", "black": "Mars Black"}
#: A paint that is only called Water is taken for a thinner if it has less chroma than this, and more L*.
_PAPER_CHROMA, _PAPER_LIGHTNESS = 10.0, 60.0


def tie_of(paint: Paint) -> Pigment | None:
    """By the paint's `pigment` if that is set, and else by its name."""
    return _tie(paint.name or "", paint.pigment, paint.rgb)


def pigment_name(paint: Paint) -> str:
    """The name of the pigment that a paint is tied to, or ""."""
    pigment = tie_of(paint)
    return "" if pigment is None else pigment.name


def is_thinner(paint: Paint) -> bool:
    """Whether a paint is water or medium."""
    pigment = tie_of(paint)
    return pigment is not None and pigment.is_thinner


def with_library_color(paint: Paint) -> Paint:
    """A paint that has no colour takes its pigment's, if it has one. It keeps its name."""
    pigment = None if paint.rgb else tie_of(paint)
    return paint if pigment is None else Paint(paint.name, pigment.color, paint.code, pigment.name)


def usual_paint(paint: Paint) -> Paint:
    """`with_library_color`; and any other white or black takes the colour of the usual one, without its pigment."""
    known = with_library_color(paint)
    hues = words_of(paint.label) & _OTHER_PAINTS
    usual = find_pigment(_USUAL[next(iter(hues))]) if len(hues) == 1 and hues <= set(_USUAL) else None
    return known if known.rgb or usual is None else Paint(paint.name, usual.color, paint.code, paint.pigment)


@lru_cache(4096)
def _tie(name: str, stated: str | None, rgb: Vector | None) -> Pigment | None:
    if stated is None and _IMITATIONS & words_of(name):
        return None
    candidates = _named(name) if stated is None else _stated(stated, name)
    if rgb is None or not candidates or (stated and candidates[0].is_thinner):
        return next(iter(candidates), None)
    if candidates[0].is_thinner:  # a paint may be called Water for its colour
        lightness, a, b = _lab(rgb)
        return candidates[0] if lightness > _PAPER_LIGHTNESS and hypot(a, b) < _PAPER_CHROMA else None
    nearest = min(candidates, key=lambda pigment: _distance(pigment, rgb))
    return nearest if _distance(nearest, rgb) <= _FURTHEST else None


def _stated(stated: str, name: str) -> list[Pigment]:
    """A `pigment` column holds a name or a code. Several codes are a blend, which is no one pigment."""
    codes = codes_in(stated)
    if len(codes) == 1:
        coded = with_code(codes[0])
        return [pigment for pigment in _named(stated) + _named(name) if pigment in coded][:1] or coded
    found = None if codes else find_pigment(stated)
    return [found] if found else []


def _named(name: str) -> list[Pigment]:
    """The pigment whose longest name lies within this one, which may add a maker and a number."""
    words, codes = words_of(name), codes_in(name)
    within = max((own for own in by_words() if own <= words), key=len, default=frozenset())
    found = by_words().get(within)
    if found and (words - within if found.is_thinner else (words - within) & _OTHER_PAINTS):
        found = None
    if found and len(within) == 1 and words - within and len(found.name.split()) > 1 and not codes:
        found = None  # one word, such as Titanium, says too little among others
    if not codes:
        return [found] if found else []
    coded = with_code(codes[0]) if len(codes) == 1 else []
    return [found] if found in coded and found else coded


def _distance(pigment: Pigment, rgb: Vector) -> float:
    white, (lightness, a, b) = all_pigments()[0], _lab(rgb)
    chroma, distances = hypot(a, b), []
    for scatter_share, thin in ((_IN_OIL, 0), *((1, thin) for thin in _THIN_LAYERS)):
        bands = [
            kubelka_munk.light_of((k + thin * white_k) / (s * scatter_share + thin))
            for k, s, white_k in zip(pigment.absorb, pigment.scatter, white.absorb, strict=True)
        ]
        light = guess.light_from(bands)
        for gloss in _GLOSSES:
            own_lightness, own_a, own_b = _lab(tuple(from_linear(gloss + max(0, value)) for value in light))
            d_chroma = chroma - hypot(own_a, own_b)
            d_hue = max(0, (a - own_a) ** 2 + (b - own_b) ** 2 - d_chroma**2) ** 0.5
            mean = (chroma + hypot(own_a, own_b)) / 2
            distances.append(
                hypot(lightness - own_lightness, d_chroma / (1 + 0.045 * mean), d_hue / (1 + 0.015 * mean))
            )
    return min(distances)


def _lab(rgb: tuple[float, ...]) -> Vector:
    relative = (own / white for own, white in zip(to_xyz(rgb), to_xyz((255, 255, 255)), strict=True))
    x, y, z = (t ** (1 / 3) if t > 216 / 24389 else t * 841 / 108 + 4 / 29 for t in relative)
    return 116 * y - 16, 500 * (x - y), 200 * (y - z)
