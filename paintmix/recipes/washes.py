"""Washes as watercolourists speak of them: their water, their strength, and a pair that is balanced by eye."""

from __future__ import annotations

import math

import numpy as np

from paintmix.box.box import Box
from paintmix.color.colorimetry import delta_e
from paintmix.paints.palette import Paint

#: A wash flows if it has at least this many parts of water to one of paint.
FLOWING = 3
#: Round numbers of parts of water.
WATER_PARTS = (3, 4, 6, 8, 10, 12, 15, 20, 25, 30, 40, 50, 60, 80, 100, 150, 200, 300, 500)
#: Each strength, with the least parts of water that it has to one of paint.
_STRENGTHS = {"tea": 80, "coffee": 25, "milk": 8, "cream": FLOWING, "butter": 0}
#: In cubic millimetres.
_TEASPOON = 5_000
_UNEVEN = ((32, 1), (24, 1), (16, 1), (12, 1), (8, 1), (6, 1), (4, 1), (3, 1), (2, 1), (3, 2))
#: The ratios that a pair may be balanced in, from most of the first paint to most of the second.
_RATIOS = (*_UNEVEN, (1, 1), *((second, first) for first, second in reversed(_UNEVEN)))


def strength_of(paint: float, water: float) -> str:
    """Name the strength of a wash of so many parts of paint and of water."""
    return next(word for word, least in _STRENGTHS.items() if water >= least * paint)


def bead_in_a_teaspoon(paint: float, water: float) -> float:
    """Give the width, to half a millimetre, of the ball of paint that a teaspoon of water takes in this ratio."""
    return max(0.5, round(2 * math.cbrt(6 / math.pi * _TEASPOON * paint / water)) / 2)


def balanced_parts(one: Paint, other: Paint, water: Paint, dilution: float, box: Box) -> tuple[int, int]:
    """Find the ratio of two paints whose wash looks midway between theirs, as the middle of a `ramp` does.

    `dilution` is the parts of water to one of paint.
    """
    parts = np.array([(1, 0), *_RATIOS, (0, 1)])
    weights = np.column_stack([parts, dilution * parts.sum(axis=1)])
    latents = box.model.latents_of([one, other, water])
    path = box.model.mix_weights(latents, weights / weights.sum(axis=1, keepdims=True))
    travelled = delta_e(path[1:], path[:-1]).cumsum()
    off_centre = abs(travelled[:-1] - travelled[-1] / 2)
    evenest_first = np.argsort(parts[1:-1].sum(axis=1), kind="stable")
    return _RATIOS[evenest_first[off_centre[evenest_first].round().argmin()]]
