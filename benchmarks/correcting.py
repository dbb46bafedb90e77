"""Correcting a batch with no profile: on simulated paints, and on pairs of real Old Holland mixes."""

from __future__ import annotations

import time
from argparse import Namespace
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np

from paintmix import Palette, correct_mix, find_recipes
from paintmix.color.colorimetry import Array, delta_e, to_lab
from paintmix.inference.batches import BatchPosterior
from paintmix.inference.dataset import Dataset
from paintmix.inference.fit import fit_pigment
from paintmix.models import MODELS
from paintmix.models.base import Model

from .common import table
from .data import OLD_HOLLAND, UNSEEN, load, untied

_TARGETS = 25  # the noise is in sRGB levels
_ROUNDS = 3
_READING_NOISE = 1.0
_ROUNDS_IN_WORDS = 6
#: The simulated painter sees a miss of this ΔE00, and misjudges its size by about this factor.
_SEEN = 1.5
_MISJUDGED = 1.4

#: What a painter reports of a batch's colour, given the target.
Report = Callable[[Array, Array, np.random.Generator], str | Sequence[float]]


def run(arguments: Namespace) -> None:
    rows = [[title, *_simulated(arguments.data, name, _reading, _ROUNDS)] for title, name in UNSEEN.items()]
    table(
        "SIMULATED: the true paints are a fit to each set, and only their colours are given. Median ΔE00 from the "
        "target (targets: 2.5 after two corrections, 1.5 after three)",
        ["True paints", "First recipe", "After 1", "After 2", "After 3", "Paint used / first batch", "Longest call, s"],
        rows,
    )
    table(
        "SIMULATED paints and painter, who only names the one or two plainest faults. Median ΔE00 from the target",
        [
            "True paints",
            "First recipe",
            *(f"After {n + 1}" for n in range(_ROUNDS_IN_WORDS)),
            "Paint used",
            "Longest, s",
        ],
        [[title, *_simulated(arguments.data, name, _in_words, _ROUNDS_IN_WORDS)] for title, name in UNSEEN.items()],
    )
    oils = load(arguments.data, OLD_HOLLAND)
    table(
        "Real paint: mean ΔE00 on an Old Holland mix that could be made by adding to another (target 4.5)",
        ["Paints known by", "Pairs", "Not knowing the first", "Shifted by its miss", "Learning from it"],
        [["Colour", *_real_pairs(untied(oils))], ["Colour and name", *_real_pairs(oils)]],
    )


def _reading(color: Array, target: Array, random: np.random.Generator) -> Sequence[float]:
    return [int(level) for level in (color + random.normal(0, _READING_NOISE, 3)).clip(0, 255).round()]


def _in_words(color: Array, target: Array, random: np.random.Generator) -> str:
    """The painter judges along CIELAB's axes and chroma, which are not the directions that paintmix gives the words."""
    miss = float(delta_e(color, target))
    got = to_lab(color)
    wanted = to_lab(target)
    if miss < _SEEN:
        return "right"
    (lighter, redder, yellower) = got - wanted
    chroma = np.hypot(*wanted[1:])
    stronger = np.hypot(*got[1:]) - chroma
    weight = 1 / (1 + 0.03 * chroma)
    tints = [(redder * weight, "red", "green"), (yellower * weight, "yellow", "blue")]
    if chroma > 10 and abs(stronger) > 0.8 * np.hypot(redder, yellower):
        tints = [(stronger * weight, "vivid", "dull")]
    faults = sorted([(lighter, "light", "dark"), *tints], key=lambda fault: -abs(fault[0]))
    whole = np.linalg.norm([fault[0] for fault in faults])
    said = []
    for amount, more, less in faults[:2]:
        if abs(amount) >= 0.5 * abs(faults[0][0]):
            size = miss * abs(amount) / whole * _MISJUDGED ** random.normal()
            said.append(f"{'a little ' if size < 3 else 'much ' if size > 8 else ''}too {more if amount > 0 else less}")
    return " and ".join(said)


def _simulated(folder: Path, name: str, report: Report, rounds: int) -> list[float]:
    data = load(folder, name)
    random = np.random.default_rng(0)
    truth = fit_pigment(data)[0]
    box = untied(data).paints
    outcomes = np.array(
        [
            list(_session(truth, box, data.weights[row], random, report, rounds))
            for row in random.permutation(len(data))[:_TARGETS]
        ]
    )
    return [*np.median(outcomes[:, :-1], axis=0).tolist(), outcomes[:, -1].max()]


def _session(
    truth: Model, box: Palette, recipe: Array, random: np.random.Generator, report: Report, rounds: int
) -> Iterator[float]:
    """The miss of each batch, then the paint used, then the longest that a correction took."""

    def mixed(parts: Mapping[str, float]) -> Array:
        shares = np.array(list(parts.values())) / sum(parts.values())
        return np.array(truth.blend([truth.encode_paint(box[name]) for name in parts], shares.tolist()))

    target = mixed({name: share for name, share in zip(box.names, recipe, strict=True) if share}).tolist()
    parts: Mapping[str, float] = find_recipes(target, box, max_parts=24, count=1)[0].parts
    tried = []
    first = sum(parts.values())
    added = 0.0
    longest = 0.0
    yield float(delta_e(mixed(parts), target))
    for _ in range(rounds):
        tried.append((parts, report(mixed(parts), np.array(target), random)))
        start = time.perf_counter()
        correction = correct_mix(target, tried, box)[0]
        longest = max(longest, time.perf_counter() - start)
        parts = correction.parts
        added += sum(dose.fresh for dose in correction._dosing.doses) if correction._dosing else 0
        yield float(delta_e(mixed(parts), target))
    yield from (1 + added / first, longest)


def _real_pairs(data: Dataset) -> list[object]:
    """The second is at least 40% the first, and 3 to 15 from it."""
    guessed = data.predict(MODELS["pigment"])
    paints = list(data.paints)
    misses = []
    for first, shares in enumerate(data.weights):
        kept = (data.weights[:, shares > 0] / shares[shares > 0]).min(axis=1)
        distance = delta_e(data.measured, data.measured[first])
        seconds = np.flatnonzero((kept >= 0.4) & (distance >= 3) & (distance <= 15))
        if len(seconds):
            batch = [(paint, share) for paint, share in zip(paints, shares, strict=True) if share]
            learnt = BatchPosterior(paints, [(batch, tuple(data.measured[first]))], None).levels(data.weights[seconds])
            shifted = (guessed[seconds] + data.measured[first] - guessed[first]).clip(0, 255)
            misses.append([delta_e(each, data.measured[seconds]) for each in (guessed[seconds], shifted, learnt)])
    every = np.concatenate(misses, axis=1)
    return [every.shape[1], *every.mean(axis=1).tolist()]
