"""Whether "auto" reaches what the paints can, on colours from photos and on the paints' own mixes, and how quickly."""

from __future__ import annotations

import time
from argparse import Namespace

import numpy as np

from paintmix import Palette, find_recipes, load_palette, mix
from paintmix.color.colorimetry import Array, lab_delta_e, to_lab

from .common import random_palette, sample_photos, table

_TARGETS = 90
_SAMPLED = 400_000


def run(arguments: Namespace) -> None:
    random = np.random.default_rng(0)
    pixels = np.concatenate([photo.reshape(-1, 3) for photo in sample_photos().values()])
    boxes = {name: load_palette(name) for name in ("split-primary", "watercolour", "zorn")}
    rows = []
    for name, box in (boxes | {"16 simulated paints": random_palette(16)}).items():
        mixes = _mixes(box, random)
        lab = to_lab(mixes)
        for kind, colors in (("Photos", pixels), ("Its own mixes", mixes)):
            rows.append([name, kind, *_scores(box, random.choice(colors, _TARGETS), lab)])
    header = ["Box", "Targets", "Reachable", "Of those within 2: usual limits", "auto", "Called out of reach"]
    table(
        "Reachable colours (targets: 95% within ΔE00 2, none called out of reach; about 0.1 s, and 1 s at worst)",
        [*header, "Median s", "Worst s", "Median against the usual limits"],
        rows,
    )


def _mixes(box: Palette, random: np.random.Generator) -> Array:
    """Random mixes of up to four paints, down to one part in 1,000. They say what is reachable without any search."""
    parts = np.exp(random.uniform(-1, 0, (len(box), _SAMPLED)) * random.choice([2, 4, 7], _SAMPLED))
    parts *= random.random(parts.shape).argsort(axis=0) < random.choice([2, 3, 4], _SAMPLED)
    return np.asarray(mix(box.names, list(parts), palette=box, model="pigment", scale=1) * 255).round().astype(np.uint8)


def _scores(box: Palette, targets: Array, mixes: Array) -> list[object]:
    outcomes = []
    for target in targets.tolist():
        start = time.perf_counter()
        usual = find_recipes(target, box)[0]
        middle = time.perf_counter()
        recipes = find_recipes(target, box, max_parts="auto", max_paints="auto")
        seconds = middle - start, time.perf_counter() - middle
        best = next(recipe for recipe in recipes if recipe.recommended)
        lab = to_lab(np.array(target))
        sampled = lab_delta_e(lab, mixes[abs(mixes[:, 0] - lab[0]) < 4]).min(initial=np.inf)
        outcomes.append((min(sampled, recipes[0].delta_e), usual.delta_e, best.delta_e, best.out_of_reach, *seconds))
    nearest, usual_miss, miss, refused, usual_time, auto_time = np.array(outcomes).T
    can = nearest <= 2
    shares = (f"{share.mean():.0%}" for share in (can, usual_miss[can] <= 2, miss[can] <= 2))
    median = float(np.median(auto_time))
    return [*shares, int(refused[can].sum()), median, auto_time.max(), f"{median / np.median(usual_time):.1f}×"]
