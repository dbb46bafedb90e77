"""Reading simulated charts of the Old Holland colours, unaided, under seeded damage."""

from __future__ import annotations

import tempfile
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

import numpy as np
from PIL import Image

from paintmix import PaintmixError
from paintmix.calibration import read_chart
from paintmix.calibration.chart.layout import named_layout
from paintmix.calibration.chart.simulating import Scene, render
from paintmix.color.colorimetry import delta_e

from .common import table
from .data import OLD_HOLLAND, even_pairs, load

_TRIALS = 25
_SCENES: dict[str, Callable[[np.random.Generator], Scene]] = {
    "Tight crop, no gutters": lambda r: Scene((100, 125), gutter=0, margin=0, wobble=0.01, spill=0.3, weave=4),
    "Flatbed, skewed": lambda r: Scene(
        (110, 110),
        r.choice([0, 0.1, 0.25]),
        spill=0.1,
        blots=0.05,
        table=1,
        table_color=(30,) * 3,
        skew=r.uniform(-5, 5),
    ),
    "Phone, even light": lambda r: Scene(
        (110, 90), r.choice([0.05, 0.3]), 0.04, noise=3, table=1, skew=r.uniform(-12, 12), perspective=0.09
    ),
    "Phone, uneven warm light, corrected": lambda r: Scene(
        (110, 90), 0.15, 0.04, table=1, skew=r.uniform(-12, 12), perspective=0.09, vignette=0.3, cast=(0.9, 0.8, 0.65)
    ),
    "Small, grainy, blotted, grey, corrected": lambda r: Scene(
        (52, 42), 0.07, 0.03, 0.15, 0.12, grain=0.08, margin=0.5, vignette=0.35, cast=(0.65, 0.65, 0.66)
    ),
}


def run(arguments: Namespace) -> None:
    data = load(arguments.data, OLD_HOLLAND)
    names = data.paints.names
    colors = {frozenset([paint.name]): paint.rgb for paint in data.paints}
    pairs = data.take(even_pairs(data))
    for weights, color in zip(pairs.weights, pairs.measured, strict=True):
        colors[frozenset(names[i] for i in np.flatnonzero(weights))] = color
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "chart.jpg")
        for title, make_scene in _SCENES.items():
            errors = []
            refused = 0
            miscounted = 0
            for seed in range(_TRIALS):
                random = np.random.default_rng(seed)
                order = random.permutation(names).tolist()
                scene = make_scene(random)
                layout = named_layout(("upper", "first-column", "full")[seed % 3], order)
                cells = {cell: colors[frozenset(name for name, _ in parts)] for cell, parts in layout.cells.items()}
                pixels = np.rot90(render(layout.shape, cells, scene, seed)[0], random.integers(4))
                Image.fromarray(pixels).save(file, quality=int(random.integers(60, 95)))
                try:
                    read = read_chart(file, order, layout.name, correct_light=scene.vignette > 0)
                    errors.append(delta_e([swatch.color for swatch in read], list(cells.values())).mean())
                except PaintmixError:
                    refused += 1
                miscounted += _is_refused(file, len(order) + (-1) ** seed, layout.name)
            good = [error for error in errors if error < 5]
            rows.append([title, len(good), refused, len(errors) - len(good), float(np.mean(good)), miscounted])
    table(
        f"Simulated pictures, {_TRIALS} of each kind: random paint order, layout, quarter turns and JPEG quality",
        ["Picture", "Read", "Refused", "Misread", "Mean ΔE00", "Wrong count refused"],
        rows,
    )


def _is_refused(file: Path, paints: int, layout: str) -> bool:
    try:
        read_chart(file, paints, layout)
    except PaintmixError:
        return True
    return False
