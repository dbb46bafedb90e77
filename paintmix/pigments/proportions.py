"""The proportions of a blend of known pigments, from how it looks. Only the standard library is used."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from math import dist, exp, hypot, inf, log
from operator import mul, truediv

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


@lru_cache(4096)
def fitted_parts(expected: Composition, pure: Vector, tint: Vector | None = None) -> tuple[Composition, float]:
    """The most probable proportions for a pure colour and perhaps its tint, both Lab; and how improbable those are.

    It is a compass search (Hooke and Jeeves, 1961) on the logs of the shares. A dark colour says little of a blend's
    proportions, so each share is held near the one expected.
    """
    pigments = [pigment for pigment, _ in expected]
    start = [log(share) for _, share in expected]

    absorbs = list(zip(*(pigment.absorb for pigment in pigments), strict=True))
    scatters = list(zip(*(pigment.scatter for pigment in pigments), strict=True))
    tried: set[tuple[float, ...]] = set()

    def shares(logs: Sequence[float]) -> list[float]:
        weights = list(map(exp, logs))
        total = sum(weights)
        return [weight / total for weight in weights]

    def cost(logs: list[float], least: float) -> float:
        """Twice the negative log posterior; or infinity, as soon as it is plain that it cannot be under `least`."""
        prior = dist(logs, start) ** 2 / _SHARE_SIGMA**2
        if prior > least or tuple(logs) in tried:
            return inf
        tried.add(tuple(logs))
        own = shares(logs)
        absorb = [sum(map(mul, own, band)) for band in absorbs]
        scatter = [sum(map(mul, own, band)) for band in scatters]
        light = light_of_paint(absorb, scatter)
        misses = min([cie94(pure, lab_of_light(light, gloss)) for gloss in (GLOSSES[:1] if tint else GLOSSES)]) ** 2
        if tint and misses / _COLOR_SIGMA**2 + prior <= least:
            misses += cie94(tint, lab_of_light(light_of_paint(absorb, scatter, _TINT))) ** 2
        return misses / _COLOR_SIGMA**2 + prior

    best = cost(start, inf), start
    for step in _STEPS if len(expected) > 1 else ():
        for _ in range(_MOST_MOVES):
            before = best
            for i in range(len(start)):
                logs = best[1]
                for move in (-step, step):
                    trial = [*logs[:i], logs[i] + move, *logs[i + 1 :]]
                    best = min(best, (cost(trial, best[0]), trial))
            if best is before:
                break
    return tuple(zip(pigments, shares(best[1]), strict=True)), best[0]


def tinted(pigment: Pigment) -> Pigment:
    """Blend a paint with as much titanium white as its tint has."""
    shares = {own: share / (1 + _TINT) for own, share in pigment.parts or ((pigment, 1.0),)}
    shares[titanium_white()] = shares.get(titanium_white(), 0) + _TINT / (1 + _TINT)
    return as_blend(tuple(shares.items()))


@lru_cache(4096)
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
    if white:
        own = titanium_white()
        absorb = [k + white * white_k for k, white_k in zip(absorb, own.absorb, strict=True)]
        scatter = [s + white * white_s for s, white_s in zip(scatter, own.scatter, strict=True)]
    return light_from(list(map(ks_to_reflectance, map(truediv, absorb, scatter))))


def lab_of(rgb: Sequence[float]) -> Vector:
    """sRGB as CIELAB. `colorimetry.to_lab` is the same for arrays, and needs NumPy."""
    return _lab(to_xyz(rgb))


def lab_of_light(light: Vector, gloss: float = 0) -> Vector:
    """The same for linear sRGB, which is clipped, with some gloss."""
    red, green, blue = light
    red = gloss + red if red > 0 else gloss
    green = gloss + green if green > 0 else gloss
    blue = gloss + blue if blue > 0 else gloss
    return _lab(apply(M65, red if red < 1 else 1, green if green < 1 else 1, blue if blue < 1 else 1))


def cie94(one: Vector, other: Vector) -> float:
    """The colour difference of CIE 116-1995 for graphic arts, made symmetric by taking the mean chroma."""
    lightness, a, b = one
    other_lightness, other_a, other_b = other
    chroma = hypot(a, b)
    other_chroma = hypot(other_a, other_b)
    d_chroma = chroma - other_chroma
    mean = (chroma + other_chroma) / 2
    d_hue_squared = (a - other_a) ** 2 + (b - other_b) ** 2 - d_chroma**2
    d_hue = d_hue_squared**0.5 if d_hue_squared > 0 else 0
    return hypot(lightness - other_lightness, d_chroma / (1 + 0.045 * mean), d_hue / (1 + 0.015 * mean))


def _lab(xyz: Vector) -> Vector:
    x = _compressed(xyz[0] / _WHITE[0])
    y = _compressed(xyz[1] / _WHITE[1])
    z = _compressed(xyz[2] / _WHITE[2])
    return 116 * y - 16, 500 * (x - y), 200 * (y - z)


def _compressed(ratio: float) -> float:
    """CIELAB's cube root, with its straight part near black."""
    root: float = ratio ** (1 / 3) if ratio > 216 / 24389 else ratio * 841 / 108 + 4 / 29
    return root


def _strength(pigment: Pigment) -> float:
    """Its mean K, with a little for its S, so that a white counts as weak but not as nothing."""
    return (sum(pigment.absorb) + 0.3 * sum(pigment.scatter)) / len(pigment.absorb)
