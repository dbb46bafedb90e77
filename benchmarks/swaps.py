"""Whether cells in each other's places are noticed, and sound charts left alone: real paint on simulated charts."""

from __future__ import annotations

from argparse import Namespace
from dataclasses import replace

import numpy as np

from paintmix.calibration import Measurements, calibrate
from paintmix.color.colorimetry import delta_e

from .common import table
from .data import UNSEEN, WATERCOLOUR, read

_CHARTS = 20
_COLUMNS = 6
#: Cells that are nearer than this, in CIEDE2000, are not swapped.
_PLAIN = 10


def run(arguments: Namespace) -> None:
    random = np.random.default_rng(1)
    rows = []
    for name in (*UNSEEN.values(), WATERCOLOUR):
        charts = [_chart(read(arguments.data, name), random) for _ in range(_CHARTS)]
        changed = sum(calibrate(chart, models="pigment").measurements.swatches != chart.swatches for chart in charts)
        outcomes = [_outcome(chart, random) for chart in charts]
        rows.append([name, changed, *(outcomes.count(kind) for kind in ("mended", "suspect", "missed", "wrong"))])
    header = ["Set", "Sound charts changed", "Swap put right", "Named as suspect", "Missed", "Other cells moved"]
    table(f"{_CHARTS} charts of three mixes a paint, as they are and with two neighbours swapped", header, rows)


def _chart(measurements: Measurements, random: np.random.Generator) -> Measurements:
    pure = [swatch for swatch in measurements if len(swatch.parts) == 1]
    mixes = [swatch for swatch in measurements if len(swatch.parts) > 1]
    count = 3 * len({name for swatch in measurements for name, _ in swatch.parts})
    cells = [*pure, *(mixes[i] for i in sorted(random.permutation(len(mixes))[:count]))]
    placed = (replace(swatch, cell=(1 + i // _COLUMNS, 1 + i % _COLUMNS)) for i, swatch in enumerate(cells))
    return replace(measurements, swatches=tuple(placed))


def _outcome(chart: Measurements, random: np.random.Generator) -> str:
    cells = list(chart)
    beside = [i for i in range(len(cells) - 1) if (i + 1) % _COLUMNS]
    i = random.choice([i for i in beside if delta_e(cells[i].color, cells[i + 1].color) >= _PLAIN])
    one, other = cells[i : i + 2]
    cells[i : i + 2] = replace(other, parts=one.parts, cell=one.cell), replace(one, parts=other.parts, cell=other.cell)
    profile = calibrate(replace(chart, swatches=tuple(cells)), models="pigment")
    if profile.measurements.swatches == tuple(cells):
        return "suspect" if {i, i + 1} & set(profile.suspects) else "missed"
    return "mended" if [s.color for s in profile.measurements] == [s.color for s in chart] else "wrong"
