"""Timing, memory, simulated paints and tables."""

from __future__ import annotations

import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence

import numpy as np
from matplotlib.cbook import get_sample_data
from PIL import Image
from sklearn.datasets import load_sample_image

from paintmix import Palette
from paintmix.calibration import Measurement, Measurements
from paintmix.calibration.chart.layout import named_layout
from paintmix.calibration.chart.simulating import simulated_mixes
from paintmix.color.colorimetry import Array


def table(title: str, header: Sequence[object], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table."""
    print(f"\n{title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print(
            "| " + " | ".join(f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in row) + " |",
            flush=True,
        )


def race(*jobs: Callable[[], object], rounds: int = 5, calls: int = 1) -> list[float]:
    """Each job's best seconds a call. They take turns, so that a busy moment slows them all."""
    best = [np.inf] * len(jobs)
    for _ in range(rounds):
        for i, job in enumerate(jobs):
            start = time.perf_counter()
            for _ in range(calls):
                job()
            best[i] = min(best[i], (time.perf_counter() - start) / calls)
    return best


def in_fresh_python(code: str) -> tuple[float, float]:
    """Seconds and peak resident MB of some code in a new process. The memory is read from Linux's /proc."""
    peak = "print([line.split()[1] for line in open('/proc/self/status') if 'VmHWM' in line][0])"
    start = time.perf_counter()
    output = subprocess.run([sys.executable, "-c", f"{code}\n{peak}"], check=True, stdout=subprocess.PIPE, text=True)
    return time.perf_counter() - start, int(output.stdout.split()[-1]) / 1000


def random_palette(count: int) -> Palette:
    """Simulated paints: a white, a black, and random colours."""
    colors = np.random.default_rng(0).integers(15, 245, (count - 2, 3)).tolist()
    return Palette({f"Paint {i}": color for i, color in enumerate([*colors, (25, 25, 25), (248, 248, 244)], 1)})


def simulated_measurements(count: int) -> Measurements:
    """Every pair of that many simulated paints."""
    palette = random_palette(count)
    layout = named_layout("upper", palette.names)
    colors = simulated_mixes(layout, palette)
    swatches = (Measurement(parts, tuple(colors[cell].tolist()), (3, 3, 3)) for cell, parts in layout.cells.items())
    return Measurements(tuple(swatches), simulated=True)


def sample_photos() -> dict[str, Array]:
    """The three photographs that scikit-learn and matplotlib ship."""
    with get_sample_data("grace_hopper.jpg") as file:
        hopper = np.asarray(Image.open(file))
    return {"china": load_sample_image("china.jpg"), "flower": load_sample_image("flower.jpg"), "hopper": hopper}
