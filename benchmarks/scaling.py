"""What ten times the input costs. All data here is simulated."""

from __future__ import annotations

import tempfile
from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from PIL import Image

from paintmix import find_recipes, load_palette, load_profile, predict_mix
from paintmix.calibration import Measurements, calibrate, read_chart, read_measurements
from paintmix.calibration.chart.layout import named_layout
from paintmix.calibration.chart.simulating import Scene, render, simulated_mixes
from paintmix.io.palettes import write_palette

from .common import race, random_palette, simulated_measurements, table

Job = Callable[[], object]


def run(arguments: Namespace) -> None:
    cases = {
        "Palette of 1,000 paints": _palette,
        "Table of 544 measurements": _table,
        "Profile of 544 measurements": _profile,
        "Fit of 544 measurements": lambda _, times: partial(calibrate, _measurements(times)),
        "Scan of 8 megapixels": _scan,
        "Arrays of 2 megapixels": lambda _, times: partial(
            predict_mix, np.full((2_000_000 * times, 3), 99, "u1"), "red"
        ),
        "Recipes from 10 paints (1,000 times the sets)": lambda _, times: partial(
            find_recipes, "#6b8e23", random_palette(10 * times)
        ),
    }
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for title, make in cases.items():
            usual, large = race(*(make(Path(folder, f"{times}"), times) for times in (1, 10)), rounds=2)
            rows.append([title, f"{usual:.3f} s", f"{large / usual:.1f}×"])
    table("Scaling", ["Input", "Time", "Ten times as much costs"], rows)


def _measurements(times: int) -> Measurements:
    measurements = simulated_measurements(16)
    return replace(measurements, swatches=measurements.swatches * 4 * times)


def _palette(stem: Path, times: int) -> Job:
    write_palette(random_palette(1000 * times), stem.with_suffix(".csv"))
    return partial(load_palette, stem.with_suffix(".csv"))


def _table(stem: Path, times: int) -> Job:
    _measurements(times).save(stem.with_suffix(".csv"))
    return partial(read_measurements, stem.with_suffix(".csv"))


def _profile(stem: Path, times: int) -> Job:
    calibrate(_measurements(times), models="gslc-rgb").save(stem.with_suffix(".json"))
    return partial(load_profile, stem.with_suffix(".json"))


def _scan(stem: Path, times: int) -> Job:
    palette = random_palette(8)
    layout = named_layout("upper", palette.names)
    side = round((8e6 * times) ** 0.5)
    Image.fromarray(render(layout.shape, simulated_mixes(layout, palette), Scene())[0]).resize((side, side)).save(
        stem.with_suffix(".tif")
    )
    return partial(read_chart, stem.with_suffix(".tif"), 8)
