"""What a profile that begins from kept batches predicts of other real mixes, and how truly it states its error."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator

import numpy as np

from paintmix import keep_batches
from paintmix.core.colorimetry import delta_e
from paintmix.learning.dataset import Dataset
from paintmix.learning.prediction import predict

from .common import table
from .data import UNSEEN, load, untied

_KEPT, _PROFILES, _MOST_SCORED = (1, 3, 8), 12, 8


def run(arguments: Namespace) -> None:
    named = [load(arguments.data, name) for name in UNSEEN.values()]
    random, rows = np.random.default_rng(0), []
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


def _outcomes(data: Dataset, order: list[int], count: int) -> Iterator[tuple[float, float, float, float]]:
    """Keep the first mixes. For each other, its miss without and with them, and the mean and the bound stated."""
    kept, others = order[:count], order[count:]
    profile = keep_batches([(dict(data.mixes[row].parts), data.mixes[row].color) for row in kept], data.paints)
    is_unused = ~data.weights[kept].any(axis=0)
    scored = [data.mixes[row] for row in others if not data.weights[row, is_unused].any()]
    for swatch in scored[:_MOST_SCORED]:
        before = predict([(data.paints[name], part) for name, part in swatch.parts], "pigment", None)
        after = predict([(profile.paints[name], part) for name, part in swatch.parts], "pigment", profile)
        yield (
            float(delta_e(before.color, swatch.color)),
            float(delta_e(after.color, swatch.color)),
            after.expected.typical,
            after.expected.p90,
        )
