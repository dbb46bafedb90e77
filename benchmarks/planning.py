"""Plans beside Pillow's quantizer and k-means, which may use any colours; their work; and their time and memory."""

from __future__ import annotations

import tempfile
import time
import timeit
from argparse import Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from PIL import Image
from sklearn.cluster import KMeans
from threadpoolctl import threadpool_limits

from paintmix import find_recipes, plan_painting, plan_washes, preview
from paintmix.color.colorimetry import Array, delta_e, lab_delta_e, to_lab
from paintmix.paints.palette import PaletteLike
from paintmix.planning.regions import regions_of

from .common import in_fresh_python, race, sample_photos, table

_MIXES = 12
_EVERY = 3
EARTHS = [
    "Titanium White",
    "Cadmium Yellow Medium",
    "Yellow Ochre",
    "Cadmium Red Medium",
    "Quinacridone Rose",
    "Burnt Sienna",
    "Burnt Umber",
    "Ultramarine Blue",
    "Phthalo Blue Green Shade",
    "Viridian",
    "Ivory Black",
]
_OTHER_PHOTOS = ("sketchbook-on-desk", "tints-and-shades")


def run(arguments: Namespace) -> None:
    photos = sample_photos()
    for name in _OTHER_PHOTOS if arguments.data else ():
        with Image.open(arguments.data / "charts" / f"{name}.jpg") as image:
            image.thumbnail((640, 640))
            photos[name] = np.asarray(image.convert("RGB"))
    rows = []
    for name, photo in photos.items():
        quantized = Image.fromarray(photo).quantize(_MIXES).getpalette() or []
        lab = to_lab(photo[::_EVERY, ::_EVERY]).reshape(-1, 3)
        free = _nearest(lab, KMeans(_MIXES, n_init=3, random_state=0).fit(lab).cluster_centers_)
        pillow = _nearest(lab, to_lab(np.reshape(quantized, (-1, 3))[:_MIXES]))
        for box in ("split-primary", "earth", "watercolour"):
            plan = plan_painting(photo, box, mixes=_MIXES)
            ours = _nearest(lab, to_lab([recipe.color for recipe in plan.recipes]))
            previewed = float(delta_e(preview(photo, box), photo).mean())
            rows.append([name, box, previewed, ours, pillow, free, f"{ours / free:.2f}×", plan.delta_e])
    table(
        "Mean ΔE00 (targets with split-primary: a preview within 3, and mixes within 1.2× of k-means)",
        ["Photo", "Box", "Preview", "Each pixel to its nearest mix", "Pillow", "k-means", "Ratio", "In regions"],
        rows,
    )
    _work(photos, arguments.data)
    _layers(photos)
    _costs(photos["china"])
    _threads(photos["china"])


def _work(photos: dict[str, Array], data: Path | None) -> None:
    boxes: dict[str, PaletteLike] = {"11 tubes with earths": EARTHS, "split-primary": "split-primary"}
    boxes |= {"An oil box's labels": data / "faults" / "oil-labels.txt"} if data else {}
    rows = []
    for title, box in boxes.items():
        for name, photo in photos.items():
            plan = plan_painting(photo, box, mixes=_MIXES)
            lab = to_lab(photo[::_EVERY, ::_EVERY]).reshape(-1, 3)
            additions = sum(len(pile.parts) - 1 for pile in plan.piles)
            tubes = {tube for pile in plan.piles for tube in pile.tubes}
            finest = max(pile.total / min(pile.parts.values()) - 1 for pile in plan.piles)
            miss = _nearest(lab, to_lab([recipe.color for recipe in plan.recipes]))
            rows.append([title, name, len(plan.strings), additions, len(tubes), f"1:{finest:.0f}", miss])
    table(
        "The work of 12 mixes (targets: at most 17 additions, 8 tubes and 1:12)",
        ["Box", "Photo", "Strings", "Additions", "Tubes", "Finest ratio", "Each pixel to its nearest mix"],
        rows,
    )


def _layers(photos: dict[str, Array]) -> None:
    rows = []
    for name, photo in photos.items():
        plan = plan_washes(photo, "watercolour")
        shapes = [len(np.unique(regions_of(mask)[mask])) for mask in plan.masks]
        layered, apart = race(
            partial(plan_washes, photo, "watercolour"), partial(plan_painting, photo, "watercolour"), rounds=1
        )
        separate = plan_painting(photo, "watercolour").delta_e
        rows.append([name, plan.delta_e, separate, f"{plan.shares[0]:.0%}", max(shapes), f"{layered / apart:.1f}×"])
    table(
        "Six washes in layers (target: a mean ΔE00 of 9 over the first three)",
        [
            "Photo",
            "ΔE00",
            "Twelve separate washes",
            "The first wash covers",
            "Most shapes in a wash",
            "Time against those",
        ],
        rows,
    )


def _nearest(lab: Array, colors: Array) -> float:
    return float(lab_delta_e(lab[:, None], colors).min(axis=1).mean())


def _costs(photo: Array) -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "photo.jpg")
        page = Path(folder, "plan.html")
        words = ["plan", str(file), "--palette", "split-primary", "-o", str(page)]
        jobs = {
            "Pillow's quantizer": f"from PIL import Image; Image.open({str(file)!r}).quantize({_MIXES})",
            "`preview`": f"import paintmix; paintmix.preview({str(file)!r}, 'split-primary')",
            "The whole page": f"from paintmix.cli import main; main({words})",
            "The same, in layers": f"from paintmix.cli import main; main({[*words, '--layers']})",
        }
        for size in ((1265, 949), (4000, 3000)):
            Image.fromarray(photo).resize(size, Image.Resampling.LANCZOS).save(file, quality=92)
            costs = {title: min(in_fresh_python(code) for _ in range(2)) for title, code in jobs.items()}
            peer = costs["Pillow's quantizer"][0]
            rows += [
                [f"{size[0] * size[1] / 1e6:.1f}", title, seconds, f"{seconds / peer:.1f}×", round(memory)]
                for title, (seconds, memory) in costs.items()
            ]
    table(
        "An enlarged photo, in a new process (targets at 12 MP: 2 s to preview, 6 s for the page, under 600 MB)",
        ["MP", "Work", "Seconds", "Against Pillow", "MB"],
        rows,
    )


def _threads(photo: Array) -> None:
    jobs = {
        "A plan": lambda: plan_painting(photo, "split-primary"),
        "Recipes from the whole library": lambda: find_recipes("#7d8f5a", "artists"),
    }
    rows = []
    for title, job in jobs.items():
        usual = _cpu_seconds(job)
        with threadpool_limits(1):
            single = _cpu_seconds(job)
        rows.append([title, usual, single, f"{usual / single:.2f}×"])
    table("CPU seconds by BLAS's threads (target: 1×)", ["Work", "Its default", "One", "Ratio"], rows)


def _cpu_seconds(job: Callable[[], object]) -> float:
    return min(timeit.repeat(job, timer=time.process_time, repeat=3, number=1))
