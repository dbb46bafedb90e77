"""The proportions of a blend of known pigments, from how it looks. Only the standard library is used."""

from __future__ import annotations

from collections.abc import Sequence
from math import exp, hypot, log

from paintmix.color.notation import Color, rounded
from paintmix.gslc import M65, Vector, apply, from_linear, to_xyz
from paintmix.optics.kubelka_munk import ks_to_reflectance
from paintmix.optics.upsampling import light_from

from .library import Composition, Pigment, blend_of, summed, titanium_white

#: The reflectance that gloss may add to a tube's colour.
GLOSSES = (0, 0.012, 0.035)
#: A tint is one part of paint in this many of white.
_TINT = 4
#: σ of a colour that was typed or picked, in CIE94.
_COLOR_SIGMA = 2.5
#: σ of the log of a share, about the share that was expected.
_SHARE_SIGMA = 1.3
#: The steps of the search, in the log of a share.
_STEPS = (1.0, 0.4, 0.15)
#: The most moves that are made with each size of step.
_MOST_MOVES = 8
#: The XYZ of sRGB's white.
_WHITE = to_xyz((255, 255, 255))


def expected_parts(pigments: Sequence[Pigment], main: Pigment | None) -> Composition:
    """With nothing else to go on, each pigment shows about as much as the next, and the `main` one far more."""
    weights = [
        (6 if pigment is main else 1.5 if i == 0 else 1) / _strength(pigment) for i, pigment in enumerate(pigments)
    ]
    return tuple((pigment, weight / sum(weights)) for pigment, weight in zip(pigments, weights, strict=True))


def fitted_parts(expected: Composition, pure: Vector, tint: Vector | None = None) -> tuple[Composition, float]:
    """The most probable proportions for a pure colour and perhaps its tint, both Lab; and how improbable those are.

    It is a compass search (Hooke and Jeeves, 1961) on the logs of the shares. A dark colour says little of a blend's
    proportions, so each share is held near the one expected.
    """
    pigments = [pigment for pigment, _ in expected]
    start = [log(share) for _, share in expected]

    def parts(logs: Sequence[float]) -> Composition:
        total = sum(map(exp, logs))
        return tuple((pigment, exp(own) / total) for pigment, own in zip(pigments, logs, strict=True))

    def cost(logs: Sequence[float]) -> float:
        absorb, scatter = summed(parts(logs))
        light = light_of_paint(absorb, scatter)
        misses = min(cie94(pure, lab_of_light(light, gloss)) for gloss in (GLOSSES[:1] if tint else GLOSSES)) ** 2
        if tint:
            misses += cie94(tint, lab_of_light(light_of_paint(absorb, scatter, _TINT))) ** 2
        return misses / _COLOR_SIGMA**2 + sum((a - b) ** 2 for a, b in zip(logs, start, strict=True)) / _SHARE_SIGMA**2

    best = cost(start), start
    for step in _STEPS if len(expected) > 1 else ():
        for _ in range(_MOST_MOVES):
            before = best
            for i in range(len(start)):
                trials = [[own + way * step * (i == j) for j, own in enumerate(best[1])] for way in (-1, 1)]
                best = min(best, *((cost(trial), trial) for trial in trials))
            if best is before:
                break
    return parts(best[1]), best[0]


def looks_of(pigment: Pigment) -> tuple[Vector, Vector]:
    """Its pure colour and its tint, as Lab."""
    pure, tint = (lab_of_light(light_of_paint(pigment.absorb, pigment.scatter, white)) for white in (0, _TINT))
    return pure, tint


def as_blend(parts: Composition, name: str = "") -> Pigment:
    """These parts as one pigment, with the colour that they give. By default its name lists them."""
    if len(parts) == 1:
        return parts[0][0]
    return blend_of(parts, name or " + ".join(pigment.name for pigment, _ in parts), color_of(parts))


def color_of(parts: Composition) -> Color:
    """The pure colour of a blend."""
    return rounded([from_linear(light) for light in light_of_paint(*summed(parts))])


def light_of_paint(absorb: Sequence[float], scatter: Sequence[float], white: float = 0) -> Vector:
    """The linear sRGB of one part of a paint in some parts of titanium white."""
    own = titanium_white()
    bands = zip(absorb, scatter, own.absorb, own.scatter, strict=True)
    return light_from(
        [ks_to_reflectance((k + white * white_k) / (s + white * white_s)) for k, s, white_k, white_s in bands]
    )


def lab_of(rgb: Sequence[float]) -> Vector:
    """sRGB as CIELAB. `colorimetry.to_lab` is the same for arrays, and needs NumPy."""
    return _lab(to_xyz(rgb))


def lab_of_light(light: Vector, gloss: float = 0) -> Vector:
    """The same for linear sRGB, which is clipped, with some gloss."""
    return _lab(apply(M65, *(min(1, gloss + max(0, value)) for value in light)))


def cie94(one: Vector, other: Vector) -> float:
    """The colour difference of CIE 116-1995 for graphic arts, made symmetric by taking the mean chroma."""
    chromas = hypot(*one[1:]), hypot(*other[1:])
    d_chroma = chromas[0] - chromas[1]
    mean = sum(chromas) / 2
    d_hue = max(0, (one[1] - other[1]) ** 2 + (one[2] - other[2]) ** 2 - d_chroma**2) ** 0.5
    return hypot(one[0] - other[0], d_chroma / (1 + 0.045 * mean), d_hue / (1 + 0.015 * mean))


def _lab(xyz: Vector) -> Vector:
    relative = (own / white for own, white in zip(xyz, _WHITE, strict=True))
    x, y, z = (t ** (1 / 3) if t > 216 / 24389 else t * 841 / 108 + 4 / 29 for t in relative)
    return 116 * y - 16, 500 * (x - y), 200 * (y - z)


def _strength(pigment: Pigment) -> float:
    """Its mean K, with a little for its S, so that a white counts as weak but not as nothing."""
    return (sum(pigment.absorb) + 0.3 * sum(pigment.scatter)) / len(pigment.absorb)
