"""Reading our own sheet with no options, after seeded, simulated damage of the kinds that a painted sheet meets."""

from __future__ import annotations

import io
import os
import tempfile
from argparse import Namespace
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from unittest import mock

import numpy as np
from PIL import Image

from paintmix import PaintmixError, Palette, load_palette
from paintmix.calibration.chart.geometry import project
from paintmix.calibration.chart.identifying import Stated
from paintmix.calibration.chart.layout import PAGES, Layout, named_layout
from paintmix.calibration.chart.planning import informative_layout
from paintmix.calibration.chart.printed import remember
from paintmix.calibration.chart.reading import Hints, measure
from paintmix.calibration.chart.sheet import draw_sheet
from paintmix.calibration.chart.sheet_plan import pages_of, plan_sheet
from paintmix.calibration.chart.simulating import paint_page, simulated_mixes
from paintmix.color.colorimetry import Array, delta_e
from paintmix.io.images import Picture
from tools.damage import messaged, on_desk, rippled, smudged, under_lamp

from .common import table

_SEEDS = 20
_DPI = 200
#: The most that a ripple moves a point, in mm; and the CIEDE2000 within which nine cells in ten must be read.
_RIPPLE = 0.7
_SAME_COLOR = 3.0
_DAMAGE = ("Rippled", "Smudged", "Cut at a corner", "All three")
_OUTCOMES = ("Right", "Colours off", "Refused")


def run(arguments: Namespace) -> None:
    with ProcessPoolExecutor(2) as pool:
        results = list(pool.map(trials, range(_SEEDS)))
    for i, where in enumerate(("on the computer that printed it (target: 95% right)", "on another, with no file")):
        counts = {kind: Counter(each[kind][i] for each in results) for kind in _DAMAGE}
        rows = [[kind, *(count[outcome] for outcome in _OUTCOMES)] for kind, count in counts.items()]
        table(f"Simulated sheets, under a lamp and shrunk to 1600 pixels, read {where}", ["Damage", *_OUTCOMES], rows)


def trials(seed: int) -> dict[str, list[str]]:
    """For each kind of damage to one sheet: the outcome where the sheet is remembered, and where it is not."""
    random = np.random.default_rng(seed)
    library = list(load_palette("artists"))
    size = list(PAGES)[seed % len(PAGES)]
    paints = Palette(library[i] for i in random.choice(len(library), random.integers(6, 17), replace=False))
    layout = named_layout("upper", paints.names) if seed % 2 else informative_layout(paints, 3 * len(paints))
    index = int(random.integers(len(pages_of(layout, size))))
    block = pages_of(layout, size)[index]
    colors = {cell: 0.96 * color for cell, color in simulated_mixes(block, paints, seed).items()}
    printed = np.array(Image.open(io.BytesIO(draw_sheet(layout, size, "png", _DPI)[index])).convert("RGB"))
    page = paint_page(printed, plan_sheet(block, size), colors, _DPI / 25.4, seed)
    photos = {kind: _photographed(page, block, size, kind, random) for kind in _DAMAGE}
    outcomes: dict[str, list[str]] = {kind: [] for kind in _DAMAGE}
    for is_remembered in (True, False):
        with tempfile.TemporaryDirectory() as home, mock.patch.dict(os.environ, XDG_DATA_HOME=home, HOME=home):
            if is_remembered:
                remember(layout)
            for kind, photo in photos.items():
                outcomes[kind].append(_outcome(photo, Path(home) / "photo.jpg", block, np.array([*colors.values()])))
    return outcomes


def _photographed(page: Array, block: Layout, size: str, kind: str, random: np.random.Generator) -> Array:
    if kind in ("Smudged", "All three"):
        page = smudged(page, random, 4)
    if kind in ("Rippled", "All three"):
        page = rippled(page, random, random.uniform(0.5, 1) * _RIPPLE / PAGES[size][0])
    photo, matrix = on_desk(page, random, 0.06, 12)
    if kind in ("Cut at a corner", "All three"):
        markers = project(matrix, plan_sheet(block, size).markers.mean(axis=1) * _DPI / 25.4)
        place = random.integers(4)
        # All that lies beyond the middle of one marker is lost, as where the frame cuts across a corner.
        outward = np.sign(markers[place] - markers.mean(axis=0))
        y, x = np.ogrid[: photo.shape[0], : photo.shape[1]]
        photo[(x - markers[place, 0]) * outward[0] + (y - markers[place, 1]) * outward[1] > 0] = 60
    return messaged(under_lamp(messaged(photo, 1600, 95), random))


def _outcome(photo: Array, file: Path, block: Layout, colors: Array) -> str:
    try:
        read = measure(Picture(photo), file, Stated(None, None, Palette()), Hints()).measurements
    except PaintmixError:
        return "Refused"
    if [swatch.parts for swatch in read] != list(block.cells.values()):
        return "Colours off"
    misses = delta_e([swatch.color for swatch in read], colors)
    return "Right" if np.quantile(misses, 0.9) <= _SAME_COLOR else "Colours off"
