"""Recipes on real paint: ask for a held-out mix's measured colour, and see whether its own recipe comes back."""

from __future__ import annotations

from argparse import Namespace
from dataclasses import replace

import numpy as np

from paintmix import find_recipes
from paintmix.calibration import calibrate
from paintmix.inference.dataset import Dataset

from .common import table
from .data import OLD_HOLLAND, read

_PARTS = 128  # the set's palest tint is 1:127


def run(arguments: Namespace) -> None:
    measurements = read(arguments.data, OLD_HOLLAND)
    data = Dataset.of(measurements)
    outcomes: dict[int, list[tuple[bool, bool, float]]] = {2: [], 3: []}
    for held in data.folds(0):
        known = tuple(swatch for i, swatch in enumerate(measurements) if i not in data.index[held])
        profile = calibrate(replace(measurements, swatches=known), models="pigment")
        for swatch in (measurements[i] for i in data.index[held] if len(measurements[i].parts) in outcomes):
            true = dict(swatch.parts)
            recipes = find_recipes(swatch.color, profile=profile, max_parts=_PARTS)
            own = next((recipe.parts for recipe in recipes if recipe.parts.keys() == true.keys()), {})
            off = max(
                (abs(own[name] / sum(own.values()) - true[name] / sum(true.values())) for name in own), default=np.nan
            )
            outcomes[len(true)].append((recipes[0].parts.keys() == true.keys(), bool(own), 100 * off))
    rows = []
    for size, results in outcomes.items():
        first, among, off = np.array(results).T
        shares = (f"{np.nanquantile(off, q):.0f} points" for q in (0.5, 0.9))
        rows.append([size, len(results), f"{first.mean():.0%}", f"{among.mean():.0%}", *shares])
    table(
        f"Old Holland, 5-fold by set of paints, up to 3 paints and {_PARTS} parts",
        ["Paints", "Mixes", "True paints first", "Among the five", "Worst share off by, median", "90th percentile"],
        rows,
    )
