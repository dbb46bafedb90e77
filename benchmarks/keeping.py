"""What a profile that begins from kept batches predicts of other real mixes, and how truly it states its error."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from paintmix import Paint, Palette
from paintmix.color.colorimetry import delta_e
from paintmix.inference.dataset import Dataset
from paintmix.inference.plausibility import question_about
from paintmix.inference.prediction import mixed_color, predict
from paintmix.paints.mixture import Mixture
from paintmix.pigments.identify import identify_pigment
from paintmix.profile.profile import Profile
from paintmix.recipes.keeping import keep_batches

from .common import table
from .data import UNSEEN, load, untied

_KEPT = (1, 3, 8)
_PROFILES = 12
_MOST_SCORED = 8


def run(arguments: Namespace) -> None:
    named = [load(arguments.data, name) for name in UNSEEN.values()]
    random = np.random.default_rng(0)
    rows = []
    for count in _KEPT:
        outcomes = [
            outcome
            for data in [*named, *map(untied, named)] * _PROFILES
            for outcome in _outcomes(data, random.permutation(len(data)).tolist(), count)
        ]
        before, after, typical, p90 = np.array(outcomes).T
        rows.append([count, len(after), before.mean(), after.mean(), typical.mean(), f"{(after <= p90).mean():.0%}"])
    table(
        "Random real mixes kept as batches: mean ΔE00 on other mixes of their paints (target: 85-95% within)",
        ["Batches", "Mixes", "With no profile", "With them kept", "Mean stated", "Within their 90th percentile"],
        rows,
    )
    library = list(map(_in_library_colors, named))
    table(
        "The same with the library's colours: ΔE00 by which unmeasured paints move (target: pure ones within 5)",
        ["Batches", "Pure, worst", "With 2% of another paint, mean", "Unmixed pairs, worst", "Miss on own batches"],
        [_drift(library, random, count) for count in _KEPT],
    )
    table(
        "Readings that are questioned (target: almost no real ones)",
        ["Paints known by", "Mixes", "Real", "Swapped for a colour 30 or more away"],
        [["Their colours", *_questioned(named, random)], ["The library", *_questioned(library, random)]],
    )


def _in_library_colors(data: Dataset) -> Dataset:
    """With each paint that the library knows in the library's colour."""
    ties = [(paint, identify_pigment(paint)) for paint in data.paints]
    return replace(data, paints=Palette(tie.paint.named(paint.label) if tie else paint for paint, tie in ties))


def _drift(sets: list[Dataset], random: np.random.Generator, count: int) -> list[float]:
    pure = []
    nearly = []
    unmixed = [0.0]
    own = []
    for data in sets * 3:
        kept = [data.mixes[row] for row in random.permutation(len(data))[:count]]
        profile = keep_batches([(dict(swatch.parts), swatch.color) for swatch in kept], data.paints, trust=True)
        pure += [_moved({name: 1}, data.paints, profile) for name in data.paints.names]
        idle = [name for name in data.paints.names if not profile.has_seen(name)]
        unmixed += [_moved({first: 1, second: 1}, data.paints, profile) for first, second in pairwise(idle)]
        for swatch in kept:
            (first, _), (second, _), *_ = swatch.parts
            nearly.append(_moved({first: 49, second: 1}, data.paints, profile))
            own.append(
                delta_e(mixed_color(Mixture(_mixture(swatch.parts, profile.paints)), "pigment", profile), swatch.color)
            )
    return [count, max(pure), float(np.mean(nearly)), max(unmixed), float(np.mean(own))]


def _moved(parts: dict[str, float], paints: Palette, profile: Profile) -> float:
    before = mixed_color(Mixture(_mixture(parts.items(), paints)), "pigment", None)
    return float(delta_e(before, mixed_color(Mixture(_mixture(parts.items(), profile.paints)), "pigment", profile)))


def _mixture(parts: Iterable[tuple[str, float]], paints: Palette) -> list[tuple[Paint, float]]:
    return [(paints[name], part) for name, part in parts]


def _questioned(sets: list[Dataset], random: np.random.Generator) -> list[object]:
    real = []
    swapped = []
    for data in sets:
        for swatch in data.mixes:
            mixture = _mixture(swatch.parts, data.paints)
            other = data.mixes[random.integers(len(data))].color
            real.append(bool(question_about([(mixture, swatch.color)], None)))
            if delta_e(other, swatch.color) >= 30:
                swapped.append(bool(question_about([(mixture, other)], None)))
    return [len(real), f"{np.mean(real):.1%}", f"{np.mean(swapped):.0%}"]


def _outcomes(data: Dataset, order: list[int], count: int) -> Iterator[tuple[float, float, float, float]]:
    """Keep the first mixes. For each other, its miss without and with them, and the mean and the bound stated."""
    kept = order[:count]
    others = order[count:]
    profile = keep_batches(
        [(dict(data.mixes[row].parts), data.mixes[row].color) for row in kept], data.paints, trust=True
    )
    is_unused = ~data.weights[kept].any(axis=0)
    scored = [data.mixes[row] for row in others if not data.weights[row, is_unused].any()]
    for swatch in scored[:_MOST_SCORED]:
        before = predict(Mixture([(data.paints[name], part) for name, part in swatch.parts]), "pigment", None)
        after = predict(Mixture([(profile.paints[name], part) for name, part in swatch.parts]), "pigment", profile)
        yield (
            float(delta_e(before.color, swatch.color)),
            float(delta_e(after.color, swatch.color)),
            after.expected.typical,
            after.expected.p90,
        )
