"""Correcting a batch with no profile: on simulated paints, and on pairs of real Old Holland mixes."""

from __future__ import annotations

import time
from argparse import Namespace
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np

from paintmix import Palette, correct_mix, find_recipes
from paintmix.core.colorimetry import Array, delta_e
from paintmix.core.models import MODELS
from paintmix.core.models.base import Model
from paintmix.learning.batches import Experience
from paintmix.learning.dataset import Dataset
from paintmix.learning.fit import fit_pigment

from .common import table
from .data import OLD_HOLLAND, UNSEEN, load, untied

_TARGETS, _ROUNDS, _READING_NOISE = 25, 3, 1.0  # the noise is in sRGB levels


def run(arguments: Namespace) -> None:
    rows = [[title, *_simulated(arguments.data, name)] for title, name in UNSEEN.items()]
    table(
        "SIMULATED: the true paints are a fit to each set, and only their colours are given. Median ΔE00 from the "
        "target (targets: 2.5 after two corrections, 1.5 after three)",
        ["True paints", "First recipe", "After 1", "After 2", "After 3", "Paint used / first batch", "Longest call, s"],
        rows,
    )
    oils = load(arguments.data, OLD_HOLLAND)
    table(
        "Real paint: mean ΔE00 on an Old Holland mix that could be made by adding to another (target 4.5)",
        ["Paints known by", "Pairs", "Not knowing the first", "Shifted by its miss", "Learning from it"],
        [["Colour", *_real_pairs(untied(oils))], ["Colour and name", *_real_pairs(oils)]],
    )


def _simulated(folder: Path, name: str) -> list[float]:
    data, random = load(folder, name), np.random.default_rng(0)
    truth, box = fit_pigment(data)[0], untied(data).paints
    outcomes = np.array(
        [list(_session(truth, box, data.weights[row], random)) for row in random.permutation(len(data))[:_TARGETS]]
    )
    return [*np.median(outcomes[:, :-1], axis=0).tolist(), outcomes[:, -1].max()]


def _session(truth: Model, box: Palette, recipe: Array, random: np.random.Generator) -> Iterator[float]:
    """The miss of each batch, then the paint used, then the longest that a correction took."""

    def mixed(parts: Mapping[str, float]) -> Array:
        shares = np.array(list(parts.values())) / sum(parts.values())
        return np.array(truth.blend([truth.encode_paint(box[name]) for name in parts], shares.tolist()))

    target = mixed({name: share for name, share in zip(box.names, recipe, strict=True) if share}).tolist()
    parts: Mapping[str, float] = find_recipes(target, box, max_parts=24, count=1)[0].parts
    tried, first, added, longest = [], sum(parts.values()), 0.0, 0.0
    yield float(delta_e(mixed(parts), target))
    for _ in range(_ROUNDS):
        tried.append(
            (parts, (mixed(parts) + random.normal(0, _READING_NOISE, 3)).clip(0, 255).round().astype(int).tolist())
        )
        start = time.perf_counter()
        correction = correct_mix(target, tried, box)[0]
        longest, parts = max(longest, time.perf_counter() - start), correction.parts
        added += sum(correction.add.values())
        yield float(delta_e(mixed(parts), target))
    yield from (1 + added / first, longest)


def _real_pairs(data: Dataset) -> list[object]:
    """The second is at least 40% the first, and 3 to 15 from it."""
    guessed, paints, misses = data.predict(MODELS["pigment"]), list(data.paints), []
    for first, shares in enumerate(data.weights):
        kept = (data.weights[:, shares > 0] / shares[shares > 0]).min(axis=1)
        distance = delta_e(data.measured, data.measured[first])
        seconds = np.flatnonzero((kept >= 0.4) & (distance >= 3) & (distance <= 15))
        if len(seconds):
            batch = [(paint, share) for paint, share in zip(paints, shares, strict=True) if share]
            learnt = Experience(paints, [(batch, tuple(data.measured[first]))], None).levels(data.weights[seconds])
            shifted = (guessed[seconds] + data.measured[first] - guessed[first]).clip(0, 255)
            misses.append([delta_e(each, data.measured[seconds]) for each in (guessed[seconds], shifted, learnt)])
    every = np.concatenate(misses, axis=1)
    return [every.shape[1], *every.mean(axis=1).tolist()]
