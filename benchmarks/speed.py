"""Speed and memory, as ratios to a peer in the same run. All paints and scans here are simulated."""

from __future__ import annotations

import itertools
import math
import os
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

from paintmix import Palette, find_recipes, load_palette, predict_mix
from paintmix.calibration import calibrate, read_chart
from paintmix.calibration.chart.layout import named_layout
from paintmix.calibration.chart.simulating import Scene, render, simulated_mixes
from paintmix.color.colorimetry import Array, delta_e
from tools.damage import on_desk

from . import speed_arrays, speed_module, speed_scalar, speed_shader
from .common import in_fresh_python, race, random_palette, simulated_measurements, table

Rows = Iterator[tuple[str, str, str]]
_BLUE = (35, 62, 153)
_GOLD = (254, 195, 57)
_IMAGE_TARGETS = {"gslc-rgb": 3, "gslc-xyz": 8, "pigment": 50}


def run(arguments: Namespace) -> None:
    parts = [_pairs, speed_scalar.rows, _arrays, speed_arrays.rows, speed_module.rows, speed_shader.rows]
    parts += [_import, _search, _fits, _scans]
    table(
        "Speed",
        ["Work", "Target", "Measured"],
        itertools.chain(*(rows() for rows in parts)),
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


def _arrays() -> Rows:
    """Random pixels, which are the worst case for the tables' cache."""
    images = one, other = np.random.default_rng(0).integers(256, size=(2, 2160, 3840, 3), dtype=np.uint8)
    mask = np.random.default_rng(1).random((2160, 3840), np.float32)
    brush = partial(predict_mix, one, "Ultramarine Blue", parts=(1 - mask, mask))
    jobs = [partial(job, model=model) for job in (partial(predict_mix, *images), brush) for model in _IMAGE_TARGETS]
    floor, *times = race(lambda: (one >> 1) + (other >> 1), *jobs, rounds=7)
    for (model, target), pair in zip(_IMAGE_TARGETS.items(), times, strict=False):
        title = f"Two 4K images, `{model}`, against their uint8 average"
        yield title, f"≤ {target}×", f"{pair / floor:.1f}× ({pair * 1e3:.0f} ms)"
    for model, masked in zip(_IMAGE_TARGETS, times[3:], strict=True):
        yield f"One paint over a 4K image by a mask, `{model}`", "", f"{masked / floor:.0f}× ({masked * 1e3:.0f} ms)"
    peaks = []
    for job in jobs:
        tracemalloc.start()
        size = job(threads=64).nbytes
        peaks.append((tracemalloc.get_traced_memory()[1] - size) / 1e6)
        tracemalloc.stop()
    yield "Memory beyond inputs and output, with 64 threads allowed", "≤ 32 MB", f"{max(peaks):.0f} MB"


def _import() -> Rows:
    def seconds(code: str) -> float:
        timed = f"import time; start = time.perf_counter(); {code}; print(time.perf_counter() - start)"
        cached = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}  # as an installed package is
        return min(float(subprocess.check_output([sys.executable, "-c", timed], env=cached)) for _ in range(7))

    ours = seconds("import paintmix; paintmix.predict_mix('#233e99', '#fec339')")
    yield "`import paintmix` and one mix, against `import numpy`", "≤ 0.5", f"{ours / seconds('import numpy'):.2f}"


def _search_by_mixbox(palette: Palette, target: tuple[int, ...]) -> float:
    """The same recipes. Each paint's latent is computed once, and the distances all at once."""
    latents = [mixbox.rgb_to_latent(paint.color) for paint in palette]
    colors = []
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

    (peer,) = race(partial(_search_by_mixbox, random_palette(16), targets[0]), rounds=3)
    ours = times(16, 3)
    yield "Recipes from 16 paints, against a pymixbox loop", "≥ 50×", f"{peer / ours.mean():.0f}×"
    yield (
        "Each further target, median and worst",
        "about 50 ms",
        f"{np.median(ours) * 1e3:.0f} and {ours.max() * 1e3:.0f} ms",
    )
    library = np.array(race(*(partial(find_recipes, target, load_palette("artists")) for target in targets), rounds=1))
    yield "The same, the whole pigment library", "< 1 s", f"{np.median(library):.2f} and {library.max():.2f} s"
    for title, seconds in (
        ("up to 200 parts", times(16, max_parts=200)),
        ("4 paints in up to 60 parts", times(16, max_paints=4, max_parts=60)),
        ("100 paints", times(100)),
    ):
        yield f"The same, {title}", "a few seconds", f"{np.median(seconds):.2f} and {seconds.max():.2f} s"
    code = f"import paintmix; paintmix.find_recipes({targets[0]}, { {p.name: p.rgb for p in random_palette(100)} })"
    yield "Memory for 100 paints", "< 1 GB", f"{in_fresh_python(code)[1]:.0f} MB"


def _fits() -> Rows:
    for count, target in ((16, "a few seconds"), (32, "< 60 s")):
        (seconds,) = race(partial(calibrate, simulated_measurements(count)), rounds=1)
        yield f"`calibrate` on every pair of {count} paints", target, f"{seconds:.1f} s"


def _scans() -> Rows:
    palette = random_palette(16)
    layout = named_layout("upper", palette.names)
    pixels, _ = render(layout.shape, simulated_mixes(layout, palette), Scene((135, 190), spill=0.1, skew=1))
    with tempfile.TemporaryDirectory() as folder:
        scan = f"{folder}/scan.png"
        huge = f"{folder}/huge.tif"
        Image.fromarray(pixels).resize((2480, 3508)).save(scan)
        Image.fromarray(pixels).resize((9921, 14031)).save(huge)

        def command(file: str) -> str:
            words = ["calibrate", file, "--paints", "16", "-o", str(Path(folder, "profile.json")), "--force"]
            return f"from paintmix.cli import main; assert main({words}) == 0"

        floor = f"import colour, cv2, sklearn.linear_model, PIL.Image; PIL.Image.open({scan!r}).load()"
        peer, ours = np.min([[in_fresh_python(code) for code in (floor, command(scan))] for _ in range(3)], axis=0)
        measured = f"{ours[0] / peer[0]:.1f}× ({ours[0]:.1f} s), {ours[1]:.0f} MB"
        yield "A4 at 300 dpi to a profile, against imports and decoding", "≤ 4×, < 1 GB", measured
        photo = f"{folder}/photo.jpg"
        Image.fromarray(on_desk(pixels, np.random.default_rng(0), 0.05, 10)[0]).resize((3024, 4032)).save(photo)
        decoding, reading = race(lambda: Image.open(photo).load(), partial(read_chart, photo, 16), rounds=3)
        memory = in_fresh_python(f"from paintmix.calibration import read_chart; read_chart({photo!r}, 16)")[1]
        measured = f"{reading / decoding:.0f}× ({reading:.1f} s), {memory:.0f} MB"
        yield "Reading a 12 MP photo on a desk, against decoding it", "< 1 GB", measured
        seconds, memory = in_fresh_python(command(huge))
        yield "A4 at 1200 dpi to a profile", "< 2 GB", f"{memory:.0f} MB ({seconds:.1f} s)"
