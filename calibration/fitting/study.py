"""The paper's study: every colour space × combination × symmetry × completeness, scored in-sample.

Mixes other than 1:1 pairs enter by their weighted mean. Every fit is scored on the real channel values.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator

import numpy as np
from matplotlib.colors import rgb_to_hsv

from paintmix.color.colorimetry import Array, to_lab, to_linear
from paintmix.gslc import M65
from paintmix.inference.dataset import Dataset
from paintmix.profile.profile import StudyScore

from .gslc import DRAWS, as_numbers, geometric_mean, regress, scores, summary

#: The paper's stand-in for zero under a logarithm.
EPSILON = 1e-16
#: Each space's channels.
SPACES = {
    "RGB": "RGB",
    "CMY": "CMY",
    "CMYK": "CMYK",
    "HSV": "HSV",
    "XYV": "XYV",
    "CIEXYZ": "XYZ",
    "CIELAB": ("L*", "a*", "b*"),
}
#: Combination, symmetry and completeness, in the order of the paper's table.
METHODS = [
    (combination, symmetry, complete)
    for complete, combination, symmetry in itertools.product(
        (True, False), ("linear", "geometric"), ("arithmetic", "geometric")
    )
]
#: Fewer mixes than this would fit a channel exactly.
LEAST_MIXES = 5
#: The colour spaces whose coordinates may be negative.
_SIGNED = ("XYV", "CIELAB")


def run_study(data: Dataset, seed: int) -> Iterator[StudyScore]:
    """Every fit that the spaces allow."""
    paints, mixes = (_in_spaces(colors) for colors in data.resampled(DRAWS, seed))
    for space in SPACES:
        means = {"arithmetic": data.weights @ paints[space]}
        if space not in _SIGNED:
            means["geometric"] = geometric_mean(data.weights, paints[space])
        for combination, symmetry, complete in METHODS:
            if space not in _SIGNED or "geometric" not in (combination, symmetry):
                predicted = _fitted(means[symmetry], mixes[space], combination == "geometric", complete)
                r2, r2_sigma = map(as_numbers, summary(scores(predicted, mixes[space])[0]))
                yield StudyScore(space, combination, symmetry, complete, r2, r2_sigma)


def _fitted(inputs: Array, outputs: Array, geometric: bool, complete: bool) -> Array:
    if geometric:
        logs = [np.log(np.maximum(values, EPSILON)) for values in (inputs, outputs)]
        return np.exp(np.minimum(_fitted(logs[0], logs[1], False, complete), 50))
    # Coefficients that sum to 1 leave the last channel as a base that the others are measured from.
    base = inputs[..., -1:] if complete else 0
    inputs = inputs[..., :-1] - base if complete else inputs
    return base + inputs @ regress(inputs, outputs - base).transpose(0, 2, 1)


def _in_spaces(rgb: Array) -> dict[str, Array]:
    xyz = to_linear(rgb) @ np.array(M65).T
    cmy = 1 - rgb / 255
    black = cmy.min(axis=-1, keepdims=True)
    inks = np.divide(cmy - black, 1 - black, out=np.zeros_like(cmy), where=black < 1)  # black has no C, M or Y
    turns, saturation, value = np.moveaxis(rgb_to_hsv(rgb / 255), -1, 0)
    hue = 2 * np.pi * turns
    return {
        "RGB": rgb,
        "CMY": cmy,
        "CMYK": np.concatenate([inks, black], axis=-1),
        "HSV": np.stack([hue, saturation, value], axis=-1),
        "XYV": np.stack([saturation * np.cos(hue), saturation * np.sin(hue), value], axis=-1),
        "CIEXYZ": xyz,
        "CIELAB": to_lab(rgb),
    }
