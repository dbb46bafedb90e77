"""Fit the uncalibrated pigment model's constants, and write `paintmix/models/fitted.py`.

    python -m paintmix.calibration.fitting.constants DATA_FOLDER > fitted.py

Only the four openly licensed sets are read. docs/models.md credits them.
"""

from __future__ import annotations

import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from scipy.optimize import least_squares

from paintmix.colorimetry import Array, delta_e, to_lab
from paintmix.gslc import M65
from paintmix.models import MODELS
from paintmix.models.pigment import Constants, Pigment

from ..instrument import read_measurements
from .dataset import Dataset
from .optics import miss, shifted

OPEN_SETS = ("liquitex-acrylic", "kimera-acrylic", "revigo-oil", "hyperdoc-gum")
# The data hardly tells one ceiling from another. A low one is fixed, since it keeps ramps gentle next to screen white.
_START = Constants._make([0.03, 0.75, 0.5, 0.5] + [0.0] * 12 + [1.0])
_PRIOR = np.array([1, 1e-6, 1, 1, *[0.08] * 6, 0.5, 2, 2, 1e-6, 1e-6, 2, 1e-6]) / 0.8  # σ of each shift from _START
# What painters expect of screen primaries, which no data set holds: two colours, then the range of CIELAB hue, the
# least chroma and the least lightness of their mix.
_EXPECTED = np.array([
    [0, 0, 255, 255, 255, 0, 135, 165, 36, 40],  # green
    [22, 61, 199, 255, 226, 0, 130, 165, 30, 40],  # green
    [255, 0, 0, 255, 255, 0, 55, 75, 50, 50],  # orange
    [255, 0, 0, 0, 0, 255, 312, 340, 34, 20],  # purple
    [255, 0, 0, 255, 255, 255, -10, 32, 25, 62],  # pink
    [0, 0, 0, 0, 0, 255, 280, 312, 31, 4],  # dark blue
])  # fmt: skip

_YELLOW, _WHITE = (255, 255, 0), (255, 255, 255)

_FILE = '''"""Written by `python -m paintmix.calibration.fitting.constants`. Do not edit.

Fitted to measurements by areebairfan08 (MIT), Michal Iwanicki (CC BY 4.0), Geldof et al. 2018 (CC0) and Reichert et al.
2025 (CC BY 4.0). docs/models.md has the sources.
"""

PIGMENT = (
{}
)

#: Mean and 90th-percentile CIEDE2000 without a profile, averaged over those sets, each scored by a fit to the others.
ERRORS = {}
'''


def fit_constants(sets: Sequence[Dataset]) -> list[float]:
    """The constants that best predict these sets from their paints' colours alone. Each set counts equally."""
    labs = [to_lab(data.measured) for data in sets]

    def residuals(shifts: Array) -> Array:
        model = Pigment(shifted(_START, shifts * _PRIOR))
        terms = [shifts, 0.5 * _unexpected(model)]
        for data, lab in zip(sets, labs, strict=True):
            misses = miss(data.predict(model), data.measured, lab)
            # Squared, these are about the misses' lengths, so the mean CIEDE2000 is what is minimised.
            misses /= ((misses**2).sum(axis=1, keepdims=True) + 4) ** 0.25
            terms.append(misses.ravel() * 6 / np.sqrt(len(data) * len(sets)))
        return np.concatenate(terms)

    return [round(value, 4) + 0.0 for value in shifted(_START, least_squares(residuals, 0 * _PRIOR).x * _PRIOR)]


def _unexpected(model: Pigment) -> Array:
    """By how much the model breaks each expectation."""
    mixes = model.pair_array(_EXPECTED[:, :3], _EXPECTED[:, 3:6], np.dtype(float)).clip(0, 255)
    light, a, b = to_lab(mixes).T
    least_hue, most_hue, least_chroma, least_light = _EXPECTED[:, 6:].T
    off_hue = abs((np.degrees(np.arctan2(b, a)) - (least_hue + most_hue) / 2 + 180) % 360 - 180)
    # No band may darken the result as it lightens, so that adding white only ever lightens.
    darkening = 400 * (0.01 - np.array(M65[1]) @ model.from_bands)
    # Nor may clipping do so, where it bites hardest: as yellow starts to take white.
    tints = to_lab([model.blend_two(model.encode(_YELLOW), model.encode(_WHITE), 1 - w, w) for w in (0, 0.2)])
    darkening = np.append(darkening, 200 * (0.02 - tints[1, 0] + tints[0, 0]))
    faults = [off_hue - (most_hue - least_hue) / 2, least_chroma - np.hypot(a, b), least_light - light, darkening]
    return np.maximum(0, np.concatenate(faults))


def source(folder: Path) -> str:
    """The text of `fitted.py`."""
    sets = [Dataset.of(read_measurements(folder / f"{name}.csv")) for name in OPEN_SETS]
    errors: dict[str, list[tuple[float, float]]] = {name: [] for name in MODELS}
    for data in sets:
        unseen = Pigment(fit_constants([other for other in sets if other is not data]))
        for name, model in (MODELS | {"pigment": unseen}).items():
            misses = delta_e(data.predict(model), data.measured)
            errors[name].append((misses.mean(), np.quantile(misses, 0.9)))
    lines = [f"    {value},  # {name}" for name, value in zip(Constants._fields, fit_constants(sets), strict=True)]
    means = {name: tuple(np.mean(pairs, axis=0).round(1).tolist()) for name, pairs in errors.items()}
    return _FILE.format("\n".join(lines), str(means).replace("'", '"'))


if __name__ == "__main__":
    print(source(Path(sys.argv[1])), end="")
