"""Tinting strength, as a painter would test it: how much white fades a paint to a standard pale tint."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from paintmix.color.colorimetry import Array, delta_e
from paintmix.inference.design import white_of
from paintmix.models import MODELS
from paintmix.models.base import Model
from paintmix.paints.palette import Paint
from paintmix.pigments.identify import is_thinner
from paintmix.profile.profile import Profile

#: The parts of white in the tints that are shown.
TINTS = (1, 3, 9, 27)
#: The standard tint's CIEDE2000 from the white.
DEPTH = 20
#: The parts of white to one of paint among which the standard tint is sought.
_WHITES = np.geomspace(0.01, 10_000, 600)


class Strength(NamedTuple):
    """`whites` is the parts of white for one of the paint; `guessed` is the same from its colour alone."""

    paint: Paint
    whites: float
    guessed: float
    tints: Array


def tinting_strengths(profile: Profile) -> tuple[Paint, list[Strength]]:
    """The white used, a stand-in if the profile has none, and every other paint's strength, the strongest first."""
    at = white_of(list(profile.paints))
    white = Paint(None, (245, 245, 245)) if at is None else profile.paints[at]
    model = profile.fit("pigment").model
    strengths = [
        Strength(
            paint,
            _whites_to_fade(model, paint, white),
            _whites_to_fade(MODELS["pigment"], paint, white),
            _tints(model, paint, white, np.array(TINTS)),
        )
        for paint in profile.paints
        if paint != white and not is_thinner(paint)
    ]
    return white, sorted(strengths, key=lambda strength: -strength.whites)


def _tints(model: Model, paint: Paint, white: Paint, whites: Array) -> Array:
    sets = np.arange(2).repeat(len(whites)).reshape(2, -1)
    return model.mix_sets(model.latents_of([paint, white]), sets, np.array([np.ones(len(whites)), whites]))


def _whites_to_fade(model: Model, paint: Paint, white: Paint) -> float:
    return float(_WHITES[delta_e(_tints(model, paint, white, _WHITES), white.known_rgb()) >= DEPTH].max(initial=0))
