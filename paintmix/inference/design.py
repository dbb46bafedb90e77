"""Choosing the mixes that teach most.

With the model linearised, each candidate mix would shrink the variance of the predictions for the mixes that matter by
a known amount. The best is taken, and so on: a greedy Bayesian I-optimal design.
"""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from paintmix.color.colorimetry import Array, to_lab
from paintmix.color.perception import is_white
from paintmix.io.recipe_text import NamedAmounts
from paintmix.paints.palette import Paint
from paintmix.pigments.identify import is_thinner, is_water
from paintmix.profile.profile import Profile

from .posterior import Inflation, Posterior, residual_covariance, typical_and_p90
from .training import once_a_profile, posterior_of

_RATIOS = ((1, 1), (3, 1), (1, 3))
#: The paler mixes of a paint with a white or a thinner.
_TINTS = ((1, 9), (1, 24))
#: The parts of one paint and of Water in its washes.
_WASHES = ((1, 5), (1, 20), (1, 60), (1, 200))
#: The parts of Water to each part of paint, where two paints are mixed.
_WATER_IN_A_MIX = 20
#: Advice on what to paint next weighs at most this many mixes, which a box of some 20 paints reaches.
_MOST_CANDIDATES = 600
#: It names this many.
_SUGGESTED = 3


def informative(
    posterior: Posterior, candidates: Array, count: int, cover: bool = True, targets: Array | None = None
) -> list[int]:
    """Choose which `count` rows of `candidates`, the parts of each paint, to paint.

    They teach most about the `targets`, which are such rows too, and by default the candidates themselves. With
    `cover`, each paint gets a mix, if there are enough to go round.
    """
    weights = _shares(candidates)
    sensitivity = posterior.sensitivity(weights)
    noise = posterior.swatch_noise(sensitivity.by_amount)
    shape = sensitivity.by_unknown.shape
    rows = sensitivity.by_unknown.reshape(-1, shape[2])
    wanted = rows if targets is None else posterior.sensitivity(_shares(targets)).by_unknown.reshape(-1, shape[2])
    cover = cover and 2 * count >= candidates.shape[1]
    # Rows times the covariance, and that times how much each unknown matters. Each choice updates both by rank three.
    cross_covariance = rows @ posterior.covariance
    weighed = cross_covariance @ (wanted.T @ wanted)
    chosen: list[int] = []
    for _ in range(count):
        across = cross_covariance.reshape(shape).transpose(0, 2, 1)
        innovation_covariance = noise + sensitivity.by_unknown @ across
        gains = np.trace(np.linalg.solve(innovation_covariance, weighed.reshape(shape) @ across), axis1=1, axis2=2)
        gains[chosen] = -np.inf
        unmixed = ~weights[chosen].any(axis=0)
        if cover and 2 * (count - len(chosen)) <= unmixed.sum() + 1:
            fresh = (weights[:, unmixed] > 0).sum(axis=1)
            gains[fresh < fresh.max()] = -np.inf
        chosen.append(int(gains.argmax()))
        taken = slice(3 * chosen[-1], 3 * chosen[-1] + 3)
        kalman_gain = rows @ cross_covariance[taken].T @ np.linalg.inv(innovation_covariance[chosen[-1]])
        cross_covariance -= kalman_gain @ cross_covariance[taken]
        weighed -= kalman_gain @ weighed[taken]
    return chosen


def expected_miss(posterior: Posterior, painted: Array, targets: Array, inflation: Inflation) -> float:
    """Forecast the mean CIEDE2000 on the `targets`, once the mixes `painted` are measured. Both are rows of parts.

    A linear model's posterior covariance does not depend on what is measured, so it is known beforehand (preposterior
    analysis: Raiffa and Schlaifer, 1961).
    """
    covariance = posterior.covariance
    if len(painted):
        sensitivity = posterior.sensitivity(_shares(painted))
        for jacobian, noise in zip(sensitivity.by_unknown, posterior.swatch_noise(sensitivity.by_amount), strict=True):
            cross_covariance = jacobian @ covariance
            innovation_covariance = noise + cross_covariance @ jacobian.T
            covariance = covariance - cross_covariance.T @ np.linalg.solve(innovation_covariance, cross_covariance)
    after = replace(posterior, covariance=covariance)
    return float(typical_and_p90(residual_covariance(after, after.sensitivity(_shares(targets)), inflation))[0].mean())


def _shares(parts: Array) -> Array:
    return np.asarray(parts / parts.sum(axis=1, keepdims=True))


def paintable(paints: Sequence[Paint]) -> Array:
    """Parts that are easy to measure out: every pair at three ratios, and paler tints with a white or a thinner.

    In a box with Water every mix is a wash, since watercolour from the tube is too dark to read.
    """
    palers = {white_of(paints), *(i for i, paint in enumerate(paints) if is_thinner(paint))}
    water = next((i for i, paint in enumerate(paints) if is_water(paint)), None)
    rows = []
    for first, second in itertools.combinations(range(len(paints)), 2):
        if first in palers and (second not in palers or first == water):
            first, second = second, first
        for parts in _WASHES if second == water else _RATIOS + _TINTS * (second in palers):
            row = np.zeros(len(paints))
            row[[first, second]] = parts
            if water not in (None, second):
                row[water] = _WATER_IN_A_MIX * sum(parts)
            rows.append(row)
    return np.array(rows)


def white_of(paints: Sequence[Paint]) -> int | None:
    """The position of the lightest paint that passes for white."""
    whites = [i for i, paint in enumerate(paints) if is_white(paint.known_rgb())]
    return max(whites, key=lambda i: to_lab(np.array(paints[i].known_rgb(), float))[0], default=None)


def as_parts(paints: Sequence[Paint], row: Array) -> NamedAmounts:
    """A row of `paintable` as a recipe."""
    return tuple((paints[i].label, float(row[i])) for i in np.flatnonzero(row).tolist())


@once_a_profile
def next_mixes(profile: Profile) -> list[NamedAmounts]:
    """The mixes, not yet painted, that would most improve a profile, best first."""
    posterior = posterior_of(profile)
    rows = paintable(posterior.paints)
    rows = rows[[profile.measured(as_parts(posterior.paints, row)) is None for row in rows]]
    if len(rows) > _MOST_CANDIDATES:
        rows = rows[np.sort(np.random.default_rng(0).permutation(len(rows))[:_MOST_CANDIDATES])]
    chosen = informative(posterior, rows, min(_SUGGESTED, len(rows)), cover=False) if len(rows) else []
    return [as_parts(posterior.paints, rows[i]) for i in chosen]
