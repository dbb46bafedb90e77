"""Simulated boxes of paint and their mixes, made from the library's pigments, for teaching the guess."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from paintmix.color.colorimetry import Array
from paintmix.optics import kubelka_munk as km

_BOXES = 700
_PAINTS_IN_A_BOX = 6
_MIXES_IN_A_BOX = 14
#: How many times as often as the others a pigment is drawn, by the start of its name. Nearly every box has ultramarine.
_POPULARITY = {
    "Ultramarine Blue": 16,
    **dict.fromkeys(("Phthalo", "Cadmium", "Hansa", "Burnt", "Alizarin", "Yellow Ochre"), 2),
}
#: The share of tubes that are a blend of two pigments.
_BLENDED = 0.4
#: The share of tubes that hold some white.
_WHITENED = 0.08
#: The share of boxes that are seen in thin films.
_THIN = 0.55
#: The share of boxes that are seen with their gloss.
_GLOSSY = 0.7
#: The most reflectance that gloss adds.
_MOST_GLOSS = 0.04
#: σ of the logarithm of a paint's load of pigment.
_LOAD = 0.4
#: σ of the logarithm of each band's K.
_BAND = 0.15
#: The mean and σ of the log of a paint's scattering, against the library's. Oil wets a pigment, so that it scatters
#: less.
_SCATTER = -0.6, 0.8
#: The same for a white's strength. Many are titanium cut with zinc or filler.
_WHITE_STRENGTH = -0.2, 0.35
#: The share of whites that are zinc or lead, which are greyer than titanium.
_WEAK_WHITES = 0.3
#: The scattering of such a white, as a share of titanium's.
_WEAK_SCATTER = 0.25


class Population(NamedTuple):
    """Each paint's reflectance as seen, and each mix: its paints `(n, 3)`, their shares, and its reflectance."""

    paints: Array
    members: Array
    shares: Array
    mixes: Array


def simulate(names: list[str], optics: Array) -> Population:
    """`optics` is `(pigments, 2, bands)`, with titanium white first and the other whites named so."""
    random = np.random.default_rng(0)
    shape = _BOXES, _PAINTS_IN_A_BOX
    odds = np.array([_odds(name) for name in names])
    first, second = optics[random.choice(len(names), (2, *shape), p=odds / odds.sum())]

    def sometimes(share: float, low: float, high: float) -> Array:
        """For some paints an amount that is even on a log scale, and for the rest none."""
        amounts = np.exp(random.uniform(np.log(low), np.log(high), shape)) * (random.random(shape) < share)
        return amounts[..., None, None]

    blend = sometimes(_BLENDED, 0.03, 1)
    white = sometimes(_WHITENED, 0.05, 30)
    tubes = (first + blend * second) / (1 + blend)
    tubes[:, :, 1] *= np.exp(random.normal(*_SCATTER, (*shape, 1)))
    tubes[:, :, 0] *= np.exp(random.normal(0, _BAND, tubes[:, :, 0].shape))
    tubes = (tubes + white * optics[0]) / (1 + white) * np.exp(random.normal(0, _LOAD, (*shape, 1, 1)))
    tubes[:, 0] = optics[0] * np.exp(random.normal(*_WHITE_STRENGTH, (_BOXES, 1, 1)))
    tubes[:, 0, 0] *= np.exp(random.uniform(-1.5, 1.5, (_BOXES, 1)))
    weak = random.random(_BOXES) < _WEAK_WHITES
    tubes[weak, 0, 1] *= _WEAK_SCATTER
    tubes[weak, 0, 0] *= np.exp(random.uniform(-1.5, 1.5, (weak.sum(), 1)))

    members = np.argsort(random.random((_BOXES, _MIXES_IN_A_BOX, _PAINTS_IN_A_BOX)), axis=2)[..., :3]
    parts = np.exp(random.normal(0, 0.7, members.shape)) * np.where(members == 0, 2.5, 1)
    parts[..., 2] *= random.random(members.shape[:2]) < 0.3
    shares = parts / parts.sum(axis=2, keepdims=True)
    mixed = (tubes[np.arange(_BOXES)[:, None, None], members] * shares[..., None, None]).sum(axis=2)

    # The ground under a thin film lightens it as a little white would.
    ground = sometimes(_THIN, 0.03, 0.3)[:, :1] * optics[0]
    gloss = (random.uniform(0, _MOST_GLOSS, _BOXES) * (random.random(_BOXES) < _GLOSSY))[:, None, None]

    def seen(layers: Array) -> Array:
        absorb, scatter = np.moveaxis(layers + ground, 2, 0)
        return np.asarray(
            (gloss + (1 - gloss) * km.ks_to_reflectance(absorb / scatter)).reshape(-1, optics.shape[2]).clip(0, 1)
        )

    members = members + _PAINTS_IN_A_BOX * np.arange(_BOXES)[:, None, None]
    return Population(seen(tubes), members.reshape(-1, 3), shares.reshape(-1, 3), seen(mixed))


def _odds(name: str) -> int:
    """Each box has one white, which is not drawn."""
    return 0 if "White" in name else next((odds for start, odds in _POPULARITY.items() if name.startswith(start)), 1)
