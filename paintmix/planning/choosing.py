"""The colours that a picture's mixes should aim at, among those that the paints can make.

It is Lloyd's k-means (1982), seeded by k-means++ (Arthur and Vassilvitskii, 2007), with each centre moved to the
nearest mix at every step. Colours are in `colorimetry.to_uniform`, where plain distance is close to CIEDE2000.
"""

from __future__ import annotations

import numpy as np

from paintmix.color.colorimetry import Array, from_uniform, to_uniform
from paintmix.optimize.gamut import Gamut, nearest_rows
from paintmix.recipes.cost import ADDITION

from .photo import Colors

_STARTS = 4
_ROUNDS = 12
_ROUNDS_IN_PAINT = 6
#: A colour is an accent if its mix misses it by this much in hue and chroma.
_PLAINLY_MISSED = 6.0
#: Colours within this distance of an accent are part of it.
_ALIKE = 5.0
#: They must cover this share of the picture.
_LEAST_AREA = 0.0003
#: One mix in this many may go to accents.
_MIXES_AN_ACCENT = 4
#: Together they may add this share to the mean miss.
_WORTH = 0.03
#: A glaring one may add this share.
_WORTH_IF_GLARING = 0.25
#: An accent is glaring if it is missed by this much.
_GLARING = 20.0
_UNSEEN = 0.05


def choose(colors: Colors, solid: Colors, gamut: Gamut, count: int, pins: Array) -> tuple[Array, int]:
    """Up to `count` mixes as Lab, and how many of the first of them are pins or accents, which the rest give way to.

    `solid` are the colours of the picture without its specks, which is where accents are looked for.
    """
    points = to_uniform(colors.lab)
    fixed = to_uniform(gamut.closest(pins).lab)
    random = np.random.default_rng(0)
    starts = (_seeded(points, colors.shares, fixed, count, random) for _ in range(_STARTS))
    free = [_moved(points, colors.shares, start, len(fixed), None) for start in starts]
    centres = min(free, key=lambda each: _mean_miss(points, colors.shares, each))
    centres = _moved(points, colors.shares, centres, len(fixed), gamut)
    held = len(fixed)
    centres = _those_that_pay(points, colors.shares, centres, held, ADDITION / count)
    paintable = to_uniform(gamut.lab[gamut.nearest(solid.lab)])
    plain = _mean_miss(points, colors.shares, centres)
    for _ in range(count // _MIXES_AN_ACCENT):
        accent, glare = _accent(paintable, solid.shares, centres)
        if accent is None or held >= count - 1:
            break
        others = centres if len(centres) < count else _without_least_needed(points, colors.shares, centres, held)
        trial = _moved(points, colors.shares, np.insert(others, held, accent, axis=0), held + 1, gamut)
        worth = _WORTH_IF_GLARING if glare > _GLARING else _WORTH
        if _mean_miss(points, colors.shares, trial) > (1 + worth) * plain + _UNSEEN:
            break
        centres = trial
        held = held + 1
    return from_uniform(centres), held


def typical_colors(colors: Colors, count: int) -> Colors:
    """A picture's colours, boiled down to at most this many."""
    points = to_uniform(colors.lab)
    start = _seeded(points, colors.shares, points[:0], count, np.random.default_rng(0))
    centres = _moved(points, colors.shares, start, 0, None)
    return Colors(from_uniform(centres), np.bincount(nearest_rows(points, centres), colors.shares, len(centres)))


def _seeded(points: Array, weights: Array, fixed: Array, count: int, random: np.random.Generator) -> Array:
    """Each new centre is drawn where the picture is worst served. There are fewer if it has no more colours."""
    centres = list(fixed) or [points[random.choice(len(points), p=weights / weights.sum())]]
    apart = np.min([np.linalg.norm(points - centre, axis=1) for centre in centres], axis=0)
    while len(centres) < count and (odds := weights * apart**2 * (apart > 1.5)).any():
        centres.append(points[random.choice(len(points), p=odds / odds.sum())])
        apart = np.minimum(apart, np.linalg.norm(points - centres[-1], axis=1))
    return np.array(centres)


def _moved(points: Array, weights: Array, centres: Array, held: int, gamut: Gamut | None) -> Array:
    """The first `held` stay. Weighing each colour down by its distance (Weiszfeld, 1937) minimises the mean miss."""
    centres = centres.copy()
    for _ in range(_ROUNDS if gamut is None else _ROUNDS_IN_PAINT):
        own = nearest_rows(points, centres)
        pull = weights / (np.linalg.norm(points - centres[own], axis=1) + 3)
        totals = np.bincount(own, pull, len(centres))
        moves = (totals > 0) & (np.arange(len(centres)) >= held)
        sums = np.array([np.bincount(own, pull * axis, len(centres)) for axis in points.T]).T
        centres[moves] = sums[moves] / totals[moves, None]
        if gamut is not None:
            centres[held:] = to_uniform(gamut.closest(from_uniform(centres[held:])).lab)
            centres = _without_twins(points, weights, centres, held, gamut)
    return centres


def _without_twins(points: Array, weights: Array, centres: Array, held: int, gamut: Gamut) -> Array:
    """Centres that the gamut has pressed together are one mix, so one of them goes where it gains most."""
    apart = np.linalg.norm(centres[:, None] - centres, axis=2) + 1e3 * np.tri(len(centres)).T
    twins = [i for i in range(held, len(centres)) if apart[i].min() < 2.5]
    if twins:
        some = np.argsort(-weights, kind="stable")[: 2000 : 1 + min(len(points), 2000) // 100]
        offers = to_uniform(gamut.lab[gamut.nearest(from_uniform(points[some]))])
        to_offers = np.linalg.norm(points[:, None] - offers, axis=2)
        for i in twins:
            now = np.linalg.norm(points[:, None] - np.delete(centres, i, axis=0), axis=2).min(axis=1)
            centres[i] = offers[(weights @ np.minimum(now[:, None], to_offers)).argmin()]
    return centres


def _mean_miss(points: Array, weights: Array, centres: Array) -> float:
    return float(weights @ np.linalg.norm(points - centres[nearest_rows(points, centres)], axis=1))


def _those_that_pay(points: Array, weights: Array, centres: Array, held: int, work: float) -> Array:
    """Drop centres for as long as that adds less to the mean miss than the `work` that it saves."""
    while len(centres) > max(1, held):
        fewer = _without_least_needed(points, weights, centres, held)
        if _mean_miss(points, weights, fewer) > _mean_miss(points, weights, centres) + work:
            break
        centres = fewer
    return centres


def _without_least_needed(points: Array, weights: Array, centres: Array, held: int) -> Array:
    options = [np.delete(centres, i, axis=0) for i in range(held, len(centres))]
    return min(options, key=lambda each: _mean_miss(points, weights, each))


def _accent(points: Array, weights: Array, centres: Array) -> tuple[Array | None, float]:
    """The small patch of colour that the mixes most plainly lose, such as lips or a red boat; and by how much."""
    lost = np.linalg.norm((points - centres[nearest_rows(points, centres)])[:, 1:], axis=1)
    rows = np.flatnonzero(lost > _PLAINLY_MISSED)
    rows = rows[np.argsort(-weights[rows], kind="stable")[:1000]]
    near = (np.linalg.norm(points[rows, None] - points[rows], axis=2) < _ALIKE) * weights[rows]
    scores = (near.sum(axis=1) >= _LEAST_AREA) * near.sum(axis=1) ** 0.5 * (lost[rows] - _PLAINLY_MISSED / 2) ** 2
    if not scores.any():
        return None, 0.0
    best = near[scores.argmax()]
    return best @ points[rows] / best.sum(), float(best @ lost[rows] / best.sum())
