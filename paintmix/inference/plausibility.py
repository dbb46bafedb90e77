"""Whether a batch's paints can have made the colour that was read from it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from paintmix.color.colorimetry import Array, lab_difference, to_lab
from paintmix.color.notation import rounded
from paintmix.color.perception import is_white
from paintmix.gslc import Vector
from paintmix.models.spectral import Spectral
from paintmix.notes import listed
from paintmix.paints.mixture import Mixture
from paintmix.pigments.library import titanium_white
from paintmix.pigments.short_names import short_names
from paintmix.profile.profile import Profile, spectral_of

from .batches import Tried

_DRAWS = 600
#: Each paint may be this many times stronger or weaker than is thought.
_STRENGTH = 4.0
#: A thin coat lets the ground through, as up to this share of white would.
_THIN_COAT = 0.3
#: A reading further than this from every such mix is questioned. It is CIEDE2000 with kL = 2, as for textiles, since
#: gloss and exposure move lightness most.
_FURTHEST = 20.0
_AXES = np.array([2, 1, 1])
#: So is one that is lighter than the white in it, by this much L*.
_LIGHTER = 5.0


def question_about(tried: Sequence[Tried], profile: Profile | None) -> str:
    """A sentence about the latest batch whose paints cannot have made its colour, or "" if all can."""
    model = (None if profile is None else spectral_of(profile)) or Spectral()
    for mixture, color in reversed(tried):
        if fault := _fault(mixture, color, model):
            names = listed(short_names(paint.label for paint in mixture.paints).values())
            return f"{names} can hardly have made {rounded(color).hex}{fault}. Check the paints and the reading."
    return ""


def _fault(mixture: Mixture, color: Vector, model: Spectral) -> str:
    colors = [paint.known_rgb() for paint, _ in mixture]
    read = to_lab(np.array(color, float))
    lightest = to_lab(np.array(colors, float))[:, 0].max()
    if len(set(colors)) > 1 and any(map(is_white, colors)) and read[0] > lightest + _LIGHTER:
        return ", which is lighter than any of them"
    possible = _possible(mixture, model)
    if np.linalg.norm(lab_difference(read, to_lab(possible)) / _AXES, axis=1).min() > _FURTHEST:
        return f": it should be nearer {rounded(possible[0].tolist()).hex}"
    return ""


def _possible(mixture: Mixture, model: Spectral) -> Array:
    """The colour that is predicted, then those of the same recipe with other strengths and thinner coats."""
    random = np.random.default_rng(0)
    parts = np.array([part for _, part in mixture]) * _STRENGTH ** random.uniform(-1, 1, (_DRAWS, len(mixture)))
    parts[0] = [part for _, part in mixture]
    ground = parts.sum(axis=1) * _THIN_COAT * np.linspace(0, 1, _DRAWS) ** 4
    weights = np.column_stack([parts, ground])
    weights /= weights.sum(axis=1, keepdims=True)
    paints = [*(paint for paint, _ in mixture), titanium_white().paint]
    latents = np.array([model.encode_paint(paint) for paint in paints])
    return model.decode_array((weights @ latents).T, (weights**2).sum(axis=1)).clip(0, 255).T
