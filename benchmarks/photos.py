"""Reading real photos of charts unaided, as they are and under seeded, simulated damage."""

from __future__ import annotations

import io
from argparse import Namespace
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import cv2
import numpy as np
from PIL import Image

from paintmix import PaintmixError, Palette
from paintmix.calibration.chart.geometry import affine, project
from paintmix.calibration.chart.identifying import Stated
from paintmix.calibration.chart.measuring import Reading
from paintmix.calibration.chart.reading import MOST_PIXELS, Hints, measure
from paintmix.color.colorimetry import Array, delta_e
from paintmix.io.images import Picture, read_image
from tools.damage import on_desk, shadowed, under_lamp

from .common import table

#: Each photo's grid corners, model-labelled. Read by these, it gives the places and colours to compare with.
_PHOTOS = {
    "tint-ladder": "63,52 2617,38 2565,1958 63,1947",
    "sketchbook-on-desk": "133,46 520,46 527,309 127,314",
    "uneven-columns": "105,279 2472,198 2467,1827 93,1827",
    "value-ladders": "14,192 398,187 407,582 18,577",
    "tints-and-shades": "14,79 2992,95 2992,2141 27,2141",
    "two-paint-ladders": "66,44 1100,40 1144,583 79,583",
}
_SEEDS = 4
_SIDE = 1600
#: A cell is in its place within this share of the way to its nearest neighbour, and has its colour within this ΔE00.
_IN_PLACE = 0.4
_SAME_COLOR = 3.0
#: Notes that tell the painter not to trust the colours.
_WARNINGS = ("could not", "Check")
_OUTCOMES = ("Right", "Colours off, and said so", "Colours off in silence", "Misplaced", "Refused")

Damage = Callable[[Array, np.random.Generator], tuple[Array, Array]]


def _everything(pixels: Array, random: np.random.Generator) -> tuple[Array, Array]:
    pixels, matrix = on_desk(shadowed(pixels, random, 0.02), random, 0.06, 15)
    return under_lamp(pixels, random), matrix


_DAMAGE: dict[str, Damage] = {
    "None": lambda pixels, random: (pixels, np.eye(3)),
    "Desk": lambda pixels, random: on_desk(pixels, random, 0.01, 3),
    "Desk and tilt": lambda pixels, random: on_desk(pixels, random, 0.08, 25),
    "Shadow": lambda pixels, random: (shadowed(pixels, random, random.uniform(0.008, 0.04)), np.eye(3)),
    "Lamp": lambda pixels, random: (under_lamp(pixels, random), np.eye(3)),
    "All at once": _everything,
}


def run(arguments: Namespace) -> None:
    with ProcessPoolExecutor(2) as pool:
        results = list(pool.map(trials, [arguments.data / "charts" / f"{name}.jpg" for name in _PHOTOS]))
    by_damage = {kind: Counter(outcome for each in results for outcome in each[kind]) for kind in _DAMAGE}
    by_damage["All"] = sum(by_damage.values(), Counter())
    by_photo = [Counter(outcome for outcomes in each.values() for outcome in outcomes) for each in results]
    for heading, counts in (("Simulated damage", by_damage), ("Photo", dict(zip(_PHOTOS, by_photo, strict=True)))):
        table(
            f"Right: every cell in place, nine in ten within ΔE00 {_SAME_COLOR:g} (targets: 95%; none silently wrong)",
            [heading, *_OUTCOMES],
            [[name, *(count[outcome] for outcome in _OUTCOMES)] for name, count in counts.items()],
        )


def trials(file: Path) -> dict[str, list[str]]:
    """One photo's outcomes, by kind of damage."""
    layout = file.with_suffix(".layout.csv")
    stated = Stated(layout, None, Palette()) if layout.exists() else Stated("lower", 6, Palette())
    original = read_image(file, MOST_PIXELS)
    clean = measure(original, file, stated, Hints(_PHOTOS[file.stem].split()))
    scale = _SIDE / max(original.pixels.shape)
    pixels = cv2.resize(original.pixels, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    outcomes: dict[str, list[str]] = {kind: [] for kind in _DAMAGE}
    for number, (kind, damage) in enumerate(_DAMAGE.items()):
        for seed in range(_SEEDS if number else 1):
            damaged, matrix = damage(pixels, np.random.default_rng([seed, number, len(file.stem)]))
            try:
                read = measure(_as_jpeg(damaged), file, stated, Hints())
                outcomes[kind].append(_outcome(read, clean, matrix @ affine(scale)))
            except PaintmixError:
                outcomes[kind].append("Refused")
    return outcomes


def _as_jpeg(pixels: Array) -> Picture:
    data = io.BytesIO()
    Image.fromarray(pixels).save(data, "JPEG", quality=88)
    return Picture(np.array(Image.open(data)))


def _outcome(read: Reading, clean: Reading, matrix: Array) -> str:
    true = clean.boxes.mean(axis=1)
    found = project(np.linalg.inv(matrix), read.boxes.mean(axis=1))
    nearest = np.sort(np.linalg.norm(true[:, None] - true, axis=2), axis=1)[:, 1]
    if (np.linalg.norm(found - true, axis=1) > _IN_PLACE * nearest).any():
        return "Misplaced"
    misses = delta_e(*([swatch.color for swatch in each.measurements] for each in (read, clean)))
    if np.quantile(misses, 0.9) <= _SAME_COLOR:
        return "Right"
    is_warned = any(word in note for word in _WARNINGS for note in read.measurements.notes)
    is_covered = (misses <= np.maximum(_SAME_COLOR, [swatch.doubt for swatch in read.measurements])).mean() >= 0.9
    return "Colours off, and said so" if is_warned or is_covered else "Colours off in silence"
