"""What a card of each size gains on real mixes, and whether one chosen for a painting beats a general one for it."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from paintmix.calibration.chart.cards import SIZES, mixes_on
from paintmix.color.colorimetry import Array, delta_e, to_lab
from paintmix.inference.dataset import Dataset
from paintmix.inference.design import expected_miss, informative
from paintmix.inference.fit import fit_pigment
from paintmix.inference.posterior import Inflation, Posterior
from paintmix.models import MODELS

from .common import sample_photos, table
from .data import UNSEEN, WATERCOLOUR, load, pairs

_SETS = {**UNSEEN, "Watercolour": WATERCOLOUR}
#: The piles of a painting.
_PILES = 8
#: A photo is sampled at every so many pixels.
_STRIDE = 8


def compare_cards(folder: Path) -> None:
    """Print both tables. A card holds mixes of two paints, and only those that a set measured can be tried."""
    sets = [load(folder, name) for name in _SETS.values()]
    _print_sizes(sets)
    _print_paintings(sets)


def _print_sizes(sets: list[Dataset]) -> None:
    scored = []
    misses = []
    forecasts = []
    for data in sets:
        posterior = Posterior.from_colors(list(data.paints))
        among = np.flatnonzero(pairs(data))
        # At least a third of the set is left to score on.
        counts = [min(mixes_on(size, list(data.paints)), len(among), 2 * len(data) // 3) for size in SIZES]
        cards = [among[:0], *(among[informative(posterior, data.weights[among], count)] for count in counts)]
        rest = np.setdiff1d(np.arange(len(data)), np.concatenate(cards))
        scored.append(len(rest))
        misses.append([_miss(data, card, rest) for card in cards])
        forecasts.append([expected_miss(posterior, data.weights[c], data.weights[rest], Inflation()) for c in cards])
    rows: list[list[object]] = [["Mixes scored", *scored, "", "", ""]]
    gains, promised = (1 - (np.array(each) / np.array(each)[:, :1]).mean(axis=0) for each in (misses, forecasts))
    for i, title in enumerate(["The pure paints alone", *SIZES.values()]):
        own = [each[i] for each in misses]
        rows.append([title, *own, float(np.mean(own)), f"{gains[i]:.0%}", f"{promised[i]:.0%}"])
    table("Mean ΔE00 on the mixes that are on no card", ["Card", *_SETS, "Mean", "Gain", "Forecast gain"], rows)


def _print_paintings(sets: list[Dataset]) -> None:
    results = [np.array([_for_a_painting(data, piles) for piles in _paintings(data)]) for data in sets]
    rows: list[list[object]] = [["Paintings", *map(len, results), "", ""]]
    together = np.concatenate(results)
    titles = [
        "The pure paints alone",
        *(f"{SIZES[size]}, {way}" for size in ("small", "medium") for way in ("general", "its tubes", "its piles")),
    ]
    for i, title in enumerate(titles):
        own = [float(each[:, i].mean()) for each in results]
        general = i - (i - 1) % 3 if i else 0
        wins = f"{(together[:, i] < together[:, general]).sum()} of {len(together)}" if i != general else ""
        rows.append([title, *own, float(np.mean(own)), wins])
    table("Mean ΔE00 on a painting's piles, which are on no card", ["Card", *_SETS, "Mean", "Beats general"], rows)


def _paintings(data: Dataset) -> Iterator[Array]:
    """For each sample photo and each of its quarters, the real mixes that are the nearest to most of its pixels."""
    mixes = to_lab(data.measured)
    for photo in sample_photos().values():
        lab = to_lab(photo[::_STRIDE, ::_STRIDE].astype(float))
        nearest = np.linalg.norm(lab[:, :, None] - mixes, axis=3).argmin(axis=2)
        quarters = [quarter for half in np.array_split(nearest, 2) for quarter in np.array_split(half, 2, axis=1)]
        for part in (nearest, *quarters):
            areas = np.bincount(part.ravel())
            yield np.argsort(-areas, kind="stable")[: min(_PILES, np.count_nonzero(areas))]


def _for_a_painting(data: Dataset, piles: Array) -> list[float]:
    """The piles' miss with no mixes, and at two sizes with a card for the box, for their tubes, and for themselves."""
    posterior = Posterior.from_colors(list(data.paints))
    among = np.setdiff1d(np.flatnonzero(pairs(data)), piles)
    is_used = data.weights[piles].any(axis=0)
    own = among[~data.weights[among][:, ~is_used].any(axis=1)]
    cards = [among[:0]]
    for size in ("small", "medium"):
        tubes = [paint for paint, used in zip(data.paints, is_used, strict=True) if used]
        count = min(mixes_on(size, tubes), len(own))
        cards += [
            among[informative(posterior, data.weights[among], count)],
            own[informative(posterior, data.weights[own], count, cover=False)],
            own[informative(posterior, data.weights[own], count, cover=False, targets=data.weights[piles])],
        ]
    return [_miss(data, card, piles) for card in cards]


def _miss(data: Dataset, card: Array, scored: Array) -> float:
    model = fit_pigment(data.take(card))[0] if len(card) else MODELS["pigment"]
    rest = data.take(scored)
    return float(delta_e(rest.predict(model), rest.measured).mean())
