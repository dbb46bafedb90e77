"""Speed and memory, as ratios to a peer in the same run. All paints and scans here are simulated."""

from __future__ import annotations

import itertools
import math
import subprocess
import sys
import tempfile
import tracemalloc
from argparse import Namespace
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import mixbox
import numpy as np
from PIL import Image

from paintmix import Palette, find_recipes, gslc, predict_mix
from paintmix.calibration import calibrate
from paintmix.calibration.chart.layout import named_layout
from paintmix.calibration.chart.simulating import Scene, render, simulated_mixes
from paintmix.colorimetry import Array, delta_e

from .common import in_fresh_python, race, random_palette, simulated_measurements, table

Rows = Iterator[tuple[str, str, str]]
_BLUE, _GOLD = (35, 62, 153), (254, 195, 57)


def run(arguments: Namespace) -> None:
    table(
        "Speed",
        ["Work", "Target", "Measured"],
        itertools.chain(_pairs(), _arrays(), _import(), _search(), _fits(), _scans()),
    )


def _pairs() -> Rows:
    jobs = [lambda: mixbox.lerp(_BLUE, _GOLD, 0.5), lambda: predict_mix(_BLUE, _GOLD)]
    jobs += [
        lambda: predict_mix(_BLUE, _GOLD, model="pigment"),
        lambda: predict_mix(_BLUE, _GOLD, parts=(2, 1), model="pigment"),
    ]
    peer, rgb, even, uneven = race(*jobs, rounds=15, calls=3000)
    yield "One pair, `gslc-rgb`, against pymixbox `lerp`", "≥ 5×", f"{peer / rgb:.1f}× ({rgb * 1e6:.1f} µs)"
    yield "The same, `pigment`, at 1:1 and 2:1", "≥ 1×", f"{peer / even:.1f}× and {peer / uneven:.1f}×"


def _plain_rgb(one: Array, other: Array) -> Array:
    return np.rint(np.clip(np.sqrt(one.astype(float) * other) @ np.array(gslc.THETA_RGB).T, 0, 255)).astype(np.uint8)


def _plain_xyz(one: Array, other: Array) -> Array:
    def to_xyz(image: Array) -> Array:
        c = image / 255
        return np.where(c <= 0.04045, c / 12.92, ((c + 0.055) / 1.055) ** 2.4) @ np.array(gslc.M65).T

    back = np.linalg.inv(gslc.M65) @ gslc.THETA_XYZ
    c = np.clip(np.sqrt(to_xyz(one) * to_xyz(other)) @ back.T, 0, 1)
    return np.rint(255 * np.where(c <= 0.0031308, 12.92 * c, 1.055 * c ** (1 / 2.4) - 0.055)).astype(np.uint8)


def _arrays() -> Rows:
    images = np.random.default_rng(0).integers(256, size=(2, 2160, 3840, 3), dtype=np.uint8)
    for model, plain, target in (("gslc-rgb", _plain_rgb, 2.5), ("gslc-xyz", _plain_xyz, 6)):
        peer, ours = race(partial(plain, *images), partial(predict_mix, *images, model=model))
        yield (
            f"Two 4K images, `{model}`, against plain NumPy",
            f"≥ {target}×",
            f"{peer / ours:.1f}× ({ours * 1e3:.0f} ms)",
        )
    (peer,) = race(partial(mixbox.lerp, _BLUE, _GOLD, 0.5), calls=3000)
    (ours,) = race(partial(predict_mix, *images, model="pigment"), rounds=3)
    yield "The same, `pigment`, against `lerp` for each pixel", "≥ 100×", f"{peer * images[0].size / 3 / ours:.0f}×"
    peaks = []
    for pair, model in itertools.product((images, images.repeat(10, axis=1)), ("gslc-rgb", "gslc-xyz", "pigment")):
        tracemalloc.start()
        size = predict_mix(*pair, model=model).nbytes
        peaks.append((tracemalloc.get_traced_memory()[1] - size) / 1e6)
        tracemalloc.stop()
    yield (
        "Memory beyond inputs and output, at 4K and ten times that",
        "≤ 32 MB",
        f"{max(peaks[:3]):.1f} and {max(peaks[3:]):.1f} MB",
    )


def _import() -> Rows:
    def seconds(code: str) -> float:
        timed = f"import time; start = time.perf_counter(); {code}; print(time.perf_counter() - start)"
        return min(float(subprocess.check_output([sys.executable, "-c", timed])) for _ in range(7))

    ours = seconds("import paintmix; paintmix.predict_mix('#233e99', '#fec339')")
    yield "`import paintmix` and one mix, against `import numpy`", "≤ 0.5", f"{ours / seconds('import numpy'):.2f}"


def _search_by_mixbox(palette: Palette, target: tuple[int, ...]) -> float:
    """The same recipes. Each paint's latent is computed once, and the distances all at once."""
    latents, colors = [mixbox.rgb_to_latent(paint.color) for paint in palette], []
    for size in (1, 2, 3):
        splits = [p for p in itertools.product(range(1, 13), repeat=size) if sum(p) <= 12 and math.gcd(*p) == 1]
        weights = [[part / sum(split) for part in split] for split in splits]
        for chosen in itertools.combinations(latents, size):
            columns = list(zip(*chosen, strict=True))
            for row in weights:
                colors.append(mixbox.latent_to_rgb([sum(w * z for w, z in zip(row, c, strict=True)) for c in columns]))
    return float(delta_e(colors, target).min())


def _search() -> Rows:
    targets = [tuple(row) for row in np.random.default_rng(1).integers(20, 236, (12, 3)).tolist()]

    def times(paints: int, rounds: int = 1, **limits: int) -> Array:
        return np.array(
            race(*(partial(find_recipes, t, random_palette(paints), **limits) for t in targets), rounds=rounds)
        )

    (peer,), ours = race(partial(_search_by_mixbox, random_palette(16), targets[0]), rounds=3), times(16, 3)
    yield "Recipes from 16 paints, against a pymixbox loop", "≥ 50×", f"{peer / ours.mean():.0f}×"
    yield (
        "Each further target, median and worst",
        "about 50 ms",
        f"{np.median(ours) * 1e3:.0f} and {ours.max() * 1e3:.0f} ms",
    )
    for title, seconds in (
        ("up to 200 parts", times(16, max_parts=200)),
        ("4 paints in up to 60 parts", times(16, max_paints=4, max_parts=60)),
        ("100 paints", times(100)),
    ):
        yield f"The same, {title}", "a few seconds", f"{np.median(seconds):.2f} and {seconds.max():.2f} s"
    code = f"import paintmix; paintmix.find_recipes({targets[0]}, { {p.name: p.rgb for p in random_palette(100)} })"
    yield "Memory for 100 paints", "< 1 GB", f"{in_fresh_python(code)[1]:.0f} MB"


def _fits() -> Rows:
    sixteen = simulated_measurements(16)
    only, every = race(
        partial(calibrate, sixteen, models=["gslc-rgb", "gslc-xyz"]), partial(calibrate, sixteen), rounds=3
    )
    yield "`calibrate` alone on 16 paints, against GSLC only", "≤ 2×", f"{every / only:.1f}× ({every:.2f} s)"
    yield (
        "`calibrate` on 32 paints",
        "< 60 s",
        f"{race(partial(calibrate, simulated_measurements(32)), rounds=1)[0]:.1f} s",
    )


def _scans() -> Rows:
    palette = random_palette(16)
    layout = named_layout("upper", palette.names)
    pixels, _ = render(layout.shape, simulated_mixes(layout, palette), Scene((135, 190), spill=0.1, skew=1))
    with tempfile.TemporaryDirectory() as folder:
        scan, huge = f"{folder}/scan.png", f"{folder}/huge.tif"
        Image.fromarray(pixels).resize((2480, 3508)).save(scan)
        Image.fromarray(pixels).resize((9921, 14031)).save(huge)

        def command(file: str, *more: str) -> str:
            words = ["calibrate", file, "--paints", "16", "-o", str(Path(folder, "profile.json")), "--force", *more]
            return f"from paintmix.cli import main; assert main({words}) == 0"

        floor = f"import colour, cv2, sklearn.linear_model, PIL.Image; PIL.Image.open({scan!r}).load()"
        codes = floor, command(scan), command(scan, "--model", "gslc-rgb", "--model", "gslc-xyz")
        peer, ours, only = np.min([[in_fresh_python(code) for code in codes] for _ in range(3)], axis=0)
        measured = f"{ours[0] / peer[0]:.1f}× ({ours[0]:.1f} s), {ours[1]:.0f} MB"
        yield "A4 at 300 dpi to a profile, against imports and decoding", "≤ 4×, < 1 GB", measured
        yield "That command, against GSLC only", "≤ 2×", f"{ours[0] / only[0]:.1f}×"
        seconds, memory = in_fresh_python(command(huge))
        yield "A4 at 1200 dpi to a profile", "< 2 GB", f"{memory:.0f} MB ({seconds:.1f} s)"
