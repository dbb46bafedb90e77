"""The error that is stated for a mix, whichever model predicted it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from paintmix.core.blending import mix_paints
from paintmix.core.color import Color, rounded
from paintmix.core.colorimetry import Array, to_lab
from paintmix.core.models import get_model
from paintmix.core.models.base import Model
from paintmix.core.models.spectral import Spectral
from paintmix.core.palette import Mixture, Paint
from paintmix.painter.profile import Profile, spectral_of

from . import spread
from .belief import Belief
from .expected import Expected
from .misses import miss
from .profiles import ENOUGH_MIXES, belief_of

#: The range of a mix is shown to this many σ either way, which holds nine in ten along its least certain direction.
_RANGE_SIGMAS = 1.65


def expected(mixture: Mixture, model: Model, profile: Profile | None) -> Expected:
    """The pigment model's spread for these paints in these parts, plus any distance from its answer to this model's."""
    amounts: dict[Paint, float] = {}
    most = max(part for _, part in mixture)
    for paint, part in mixture:
        amounts[paint] = amounts.get(paint, 0.0) + part / most
    paints = tuple(sorted((p for p in amounts if amounts[p] > 0), key=lambda p: (p.name or "", p.known_rgb())))
    weights = np.array([[amounts[paint] for paint in paints]])
    weights /= weights.sum()
    belief = _from_colors(paints) if profile is None else belief_of(profile).about(paints)
    is_calibrated = profile is not None and all(paint in profile.paints for paint in paints)
    widening = spread.Widening() if profile is None else spread.Widening(*profile.widening)
    if not is_calibrated:
        widening = widening._replace(unknown=max(widening.unknown, 1.0))
    own = belief.sensitivity(weights)

    best = _best_guess(paints, weights, own.levels[0], profile)
    if len(paints) == 1:  # its own colour is all that is known of a paint, and nothing is measured out
        covariance = belief.swatch_noise(0 * own.by_amount) * widening.noise**2 / 4
    else:
        covariance = spread.covariance(belief, own, widening)
    offset: Array | float = 0.0
    if not isinstance(model, Spectral):
        predicted = mix_paints(model, [paint for paint, _ in mixture], [part for _, part in mixture])
        offset = miss(np.array(predicted), best)
    typical, p90 = spread.typical_and_p90(covariance, offset)
    ends = belief.extremes(weights, own, _RANGE_SIGMAS * widening.unknown * (len(paints) > 1))
    caveat = "" if profile is None else _caveat(paints, weights[0], profile)
    extremes = _dark_and_light(ends.clip(0, 255) + best - own.levels.clip(0, 255))
    return Expected(round(float(typical[0]), 3), round(float(p90[0]), 3), is_calibrated, caveat, extremes)


@lru_cache(256)
def _from_colors(paints: tuple[Paint, ...]) -> Belief:
    return Belief.from_colors(paints)


def _best_guess(paints: Sequence[Paint], weights: Array, believed: Array, profile: Profile | None) -> Array:
    """The pigment model's colour, which has its anchors, if the profile holds one."""
    has_spectral = profile is None or spectral_of(profile) is not None
    if has_spectral or len(paints) == 1:
        return np.array(
            mix_paints(get_model("pigment", profile if has_spectral else None), paints, weights[0].tolist())
        )
    return believed.clip(0, 255)


def _dark_and_light(ends: Array) -> tuple[Color, ...]:
    ends = ends.clip(0, 255)
    return tuple(rounded(end) for end in ends[np.argsort(to_lab(ends)[:, 0])].tolist())


def _caveat(paints: Sequence[Paint], shares: Array, profile: Profile) -> str:
    if any(paint not in profile.paints for paint in paints):
        return "One colour is not in the profile, so its strength is a guess."
    names = [paint.label for paint in paints]
    if not profile.mixed_together(names):
        return "These paints were never mixed together on your chart, so this is less sure."
    if not profile.within_painted(zip(names, shares.tolist(), strict=True)):
        return "Beyond the ratios that were painted, so this is less sure."
    if profile.fit().held_out.count < ENOUGH_MIXES:
        return "The profile has too few mixes for its error to be more than a rough guide."
    return ""
