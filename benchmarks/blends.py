"""Whether a label's codes help, on simulated blends: their mixes by colour alone, and by codes and colour."""

from __future__ import annotations

from argparse import Namespace

import numpy as np

from paintmix import Paint, mix
from paintmix.color.colorimetry import Array, delta_e
from paintmix.models import get_model
from paintmix.pigments.library import all_pigments, find_pigment, titanium_white

from .common import table

_BLENDS = 300
#: Each blend is mixed with these, in these parts to one of its own.
_MIXED_WITH = (("Titanium White", 4), ("Titanium White", 20), ("Cadmium Yellow Medium", 2), ("Ultramarine Blue", 1))
#: σ of the log of a maker's load of each pigment, of each band's K, and of the levels of a colour picked by eye.
_LOAD = 0.35
_BANDS = 0.15
_PICKING = 4.0


def run(arguments: Namespace) -> None:
    random = np.random.default_rng(0)
    rows = [
        [title, *np.mean([_misses(random, size, has_white) for _ in range(_BLENDS)], axis=0).tolist()]
        for title, size, has_white in (("Two pigments", 2, False), ("Three", 3, False), ("Two and white", 2, True))
    ]
    table(
        "Simulated blends: mean ΔE00 of their mixes (target: codes and colour beat the colour alone)",
        ["Blend", "Colour alone", "Codes alone", "Codes and colour"],
        rows,
    )


def _misses(random: np.random.Generator, size: int, has_white: bool) -> list[float]:
    colored = [pigment for pigment in all_pigments() if not pigment.code.startswith("PW")]
    pigments = [colored[i] for i in random.permutation(len(colored))[:size]] + [titanium_white()] * has_white
    shares = np.exp(random.normal(0, 1, len(pigments)))
    optics = np.array([[*pigment.absorb, *pigment.scatter] for pigment in pigments])
    optics *= np.exp(random.normal(0, _LOAD, (len(pigments), 1)))
    optics[:, :8] *= np.exp(random.normal(0, _BANDS, (len(pigments), 8)))
    true = shares @ optics / shares.sum()
    picked = tuple((_color(true) + random.normal(0, _PICKING, 3)).clip(0, 255).round().tolist())
    codes = " + ".join(pigment.code for pigment in pigments)
    misses = []
    for tube in (Paint("Tube", picked, "", ""), Paint("Tube", None, "", codes), Paint("Tube", picked, "", codes)):
        own = []
        for name, parts in _MIXED_WITH:
            other = find_pigment(name)
            assert other
            real = _color(true + parts * np.array([*other.absorb, *other.scatter]))
            own.append(delta_e(mix(["Tube", name], [1, parts], palette=[tube], model="pigment"), real))
        misses.append(float(np.mean(own)))
    return misses


def _color(optics: Array) -> Array:
    return np.array(get_model("pigment").decode([*optics.tolist(), *[0] * 7], 0.5))
