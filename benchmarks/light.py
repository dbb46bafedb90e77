"""Whether the stated error allows for a photo's light, on simulated sheets; and what correcting does to real photos."""

from __future__ import annotations

import io
from argparse import Namespace
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
from PIL import Image

from paintmix import PaintmixError, Palette, load_palette
from paintmix.calibration import calibrate
from paintmix.calibration.chart.identifying import Stated
from paintmix.calibration.chart.layout.grid import listed_layout
from paintmix.calibration.chart.planning import informative_layout
from paintmix.calibration.chart.reading import MOST_PIXELS, Hints, measure
from paintmix.calibration.chart.sheet import draw_sheet
from paintmix.calibration.chart.sheet_plan import plan_sheet
from paintmix.calibration.chart.simulating import paint_page, simulated_mixes
from paintmix.color.colorimetry import Array, delta_e
from paintmix.inference.prediction import predict
from paintmix.io.images import Picture, read_image
from paintmix.io.recipe_text import NamedAmounts
from paintmix.paints.mixture import Mixture
from tools.damage import exposed, messaged, on_desk, shadowed, under_lamp

from .common import table
from .photos import _PHOTOS

_SEEDS = 8
_DPI = 150
_PAINTS = 7
_NEW_MIXES = 40
_DAMAGE: dict[str, Callable[[Array, np.random.Generator], Array]] = {
    "None": lambda pixels, random: pixels,
    "Dim": lambda pixels, random: exposed(pixels, random.uniform(0.4, 0.85)),
    "Overexposed": lambda pixels, random: exposed(pixels, random.uniform(1.15, 2)),
    "Shadow": lambda pixels, random: shadowed(pixels, random, random.uniform(0.005, 0.04)),
    "Lamp": under_lamp,
    "Lamp, overexposed": lambda pixels, random: exposed(under_lamp(pixels, random), random.uniform(1.3, 1.8)),
}


def run(arguments: Namespace) -> None:
    with ProcessPoolExecutor(2) as pool:
        results = list(pool.map(trials, range(_SEEDS)))
        real = list(pool.map(held_out, [arguments.data / "charts" / f"{name}.jpg" for name in _PHOTOS]))
    rows = []
    for kind in _DAMAGE:
        read = [each[kind] for each in results if kind in each]
        misses, bounds = np.concatenate(read, axis=1) if read else np.full((2, 1), np.nan)
        least = min((float((miss <= bound).mean()) for miss, bound in read), default=np.nan)
        figures = f"{misses.mean():.1f}", f"{bounds.mean():.1f}", f"{(misses <= bounds).mean():.0%}", f"{least:.0%}"
        rows.append([kind, _SEEDS - len(read), *figures])
    table(
        f"New mixes against their true colours, from {_SEEDS} simulated sheets (target: 80% within the stated p90)",
        ["Simulated damage", "Refused", "Mean ΔE00", "Mean p90", "Within it", "On the worst sheet"],
        rows,
    )
    table("Held-out ΔE00 on real photos", ["Photo", "Left as it is", "Light judged"], real)


def trials(seed: int) -> dict[str, Array]:
    """For each kind of damage with which one sheet is read: the misses of new mixes, and their stated bounds."""
    random = np.random.default_rng(seed)
    library = load_palette("artists")
    colored = [name for name in library.names if "White" not in name]
    paints = Palette(library[name] for name in [*random.choice(colored, _PAINTS - 1, replace=False), "Titanium White"])
    layout = informative_layout(paints, 3 * _PAINTS)
    new = [_recipe(layout.paints, random) for _ in range(_NEW_MIXES)]
    both = simulated_mixes(listed_layout([*layout.cells.values(), *new], layout.paints), paints, seed)
    painted, true = np.split(0.96 * np.array([*both.values()]), [len(layout.cells)])
    printed = np.array(Image.open(io.BytesIO(draw_sheet(layout, "a4", "png", _DPI)[0])).convert("RGB"))
    colors = dict(zip(layout.cells, painted, strict=True))
    photo = messaged(
        on_desk(paint_page(printed, plan_sheet(layout, "a4"), colors, _DPI / 25.4, seed), random, 0.04, 8)[0], 2000, 95
    )
    results = {}
    for kind, damage in _DAMAGE.items():
        picture = Picture(messaged(damage(photo, random), 2000, 88))
        try:
            read = measure(picture, "photo.jpg", Stated(None, None, Palette()), Hints()).measurements
            profile = calibrate(read, models="pigment")
        except PaintmixError:
            continue
        answers = [
            predict(Mixture([(profile.paints[name], part) for name, part in parts]), "pigment", profile)
            for parts in new
        ]
        misses = delta_e([answer.color for answer in answers], true)
        results[kind] = np.array([misses, [answer.expected.p90 for answer in answers]])
    return results


def held_out(file: Path) -> list[str]:
    """One real photo's held-out error, without and with its light judged."""
    layout = file.with_suffix(".layout.csv")
    stated = Stated(layout, None, Palette()) if layout.exists() else Stated("lower", 6, Palette())
    picture = read_image(file, MOST_PIXELS)
    corners = _PHOTOS[file.stem].split()
    readings = [measure(picture, file, stated, Hints(corners, correct_light=correct)) for correct in (False, None)]
    return [file.stem, *(f"{calibrate(r.measurements, models='pigment').fit().held_out.mean:.2f}" for r in readings)]


def _recipe(paints: tuple[str, ...], random: np.random.Generator) -> NamedAmounts:
    names = random.choice(paints, random.integers(2, 4), replace=False).tolist()
    return tuple((name, float(random.integers(1, 5))) for name in names)
