"""The measured mixtures, and the charts that the benchmarks make of them."""

from __future__ import annotations

import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np

from paintmix import Paint, Palette
from paintmix.calibration import Measurements, read_measurements
from paintmix.color.colorimetry import Array, to_lab
from paintmix.inference.dataset import Dataset

OLD_HOLLAND = "old-holland-oil"
WATERCOLOUR = "ntu-watercolour"
#: The sets that nothing shipped is fitted to, by their titles.
UNSEEN = {
    "Old Holland": OLD_HOLLAND,
    "Liquitex": "liquitex-acrylic",
    "Grillini": "grillini-oil",
    "LBNL": "lbnl-acrylic",
}


def read(folder: Path, name: str) -> Measurements:
    """One set. `folder` holds `mixtures/`."""
    with warnings.catch_warnings(action="ignore"):
        return read_measurements(folder / "mixtures" / f"{name}.csv")


def load(folder: Path, name: str) -> Dataset:
    """The same as arrays."""
    return Dataset.of(read(folder, name))


def untied(data: Dataset) -> Dataset:
    """With no paint tied to a pigment, so that only its colour is known."""
    return replace(data, paints=Palette(Paint(paint.name, paint.rgb, "", "") for paint in data.paints))


def even_pairs(data: Dataset) -> Array:
    """Which mixes are two paints at 1:1."""
    return (data.weights == 0.5).sum(axis=1) == 2


def pairs(data: Dataset) -> Array:
    """Which mixes are of two paints."""
    return (data.weights > 0).sum(axis=1) == 2


def white_of(data: Dataset) -> int:
    """The lightest paint."""
    return int(to_lab(data.colors)[:, 0].argmax())


def one_tint_each(data: Dataset) -> Array:
    """For each paint, its mix with white that is nearest to 1:1."""
    white = white_of(data)
    chosen = np.zeros(len(data), bool)
    for paint in set(range(len(data.paints))) - {white}:
        rows = np.flatnonzero(pairs(data) & (data.weights[:, [white, paint]] > 0).all(axis=1))
        if len(rows):
            chosen[rows[abs(data.weights[rows, paint] - 0.5).argmin()]] = True
    return chosen
