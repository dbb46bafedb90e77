"""Choosing the mixes that teach the pigment model most.

With the model linearised around its prior, each candidate mix would shrink the variance of the predictions for all the
others by a known amount. The best is taken, and so on: a greedy Bayesian I-optimal design.
"""

from __future__ import annotations

import itertools
from dataclasses import replace

import numpy as np

from paintmix.colorimetry import Array, to_lab
from paintmix.models import MODELS, fitted
from paintmix.palette import Palette

from .dataset import Dataset
from .optics import Optics

_NOISE = 1.5  # CIEDE2000 on each axis
_RATIOS = ((1, 1), (3, 1), (1, 3))
_TINTS = ((1, 9), (1, 24))


def informative(paints: Palette, candidates: Array, count: int) -> list[int]:
    """Which `count` rows of `candidates`, the parts of each paint, to paint."""
    weights = candidates / candidates.sum(axis=1, keepdims=True)
    blank = np.zeros((len(weights), 3))
    data = Dataset(paints, np.zeros((len(paints), 3)), weights, blank, blank, np.arange(len(weights)))
    optics = Optics(replace(data, measured=data.predict(MODELS["pigment"]).clip(1, 254)), fitted.PIGMENT)
    rows = optics.jacobian(0 * optics.prior).toarray() * optics.prior / _NOISE
    importance = rows.T @ rows
    # Rows times the posterior covariance, and that times the importance. Each choice updates both by rank three.
    spread, weighed = rows.copy(), rows @ importance
    chosen: list[int] = []
    for _ in range(count):
        each = (len(weights), 3, -1)
        across = spread.reshape(each).transpose(0, 2, 1)
        surprise = np.eye(3) + rows.reshape(each) @ across
        gains = np.trace(np.linalg.solve(surprise, weighed.reshape(each) @ across), axis1=1, axis2=2)
        gains[chosen] = -np.inf
        unmixed = ~weights[chosen].any(axis=0)
        if 2 * (count - len(chosen)) <= unmixed.sum() + 1:  # every paint must get a mix while there is room
            fresh = (weights[:, unmixed] > 0).sum(axis=1)
            gains[fresh < fresh.max()] = -np.inf
        chosen.append(int(gains.argmax()))
        own = slice(3 * chosen[-1], 3 * chosen[-1] + 3)
        share = rows @ spread[own].T @ np.linalg.inv(surprise[chosen[-1]])
        spread -= share @ spread[own]
        weighed -= share @ weighed[own]
    return chosen


def paintable(paints: Palette) -> Array:
    """Parts that are easy to measure out: every pair at three ratios, and paler tints with a white."""
    white = white_of(paints)
    rows = []
    for pair in itertools.combinations(range(len(paints)), 2):
        tints = _TINTS if pair[1] == white else [tint[::-1] for tint in _TINTS] if pair[0] == white else ()
        for parts in (*_RATIOS, *tints):
            rows.append(np.zeros(len(paints)))
            rows[-1][list(pair)] = parts
    return np.array(rows)


def white_of(paints: Palette) -> int | None:
    """The position of the lightest paint that passes for white."""
    lab = to_lab(np.array([paint.rgb for paint in paints], float))
    lightness = np.where(np.hypot(lab[:, 1], lab[:, 2]) < 15, lab[:, 0], 0)
    return int(lightness.argmax()) if lightness.max() > 80 else None
