"""Mean CIEDE2000 against real mixes that each model was not fitted to."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from paintmix import Paint, Palette
from paintmix.calibration.fitting.gslc import refit
from paintmix.color.colorimetry import Array, delta_e, to_lab
from paintmix.inference.dataset import Dataset
from paintmix.inference.design import informative
from paintmix.inference.fit import fit_pigment
from paintmix.inference.posterior import Posterior
from paintmix.models import MODELS
from paintmix.models.base import Model
from paintmix.pigments.identify import identify_pigment

from . import peers
from .cards import compare_cards
from .common import table
from .data import OLD_HOLLAND, UNSEEN, WATERCOLOUR, even_pairs, load, one_tint_each, pairs, untied, white_of

_SEEDS = range(11, 16)
_DARK = 35  # L* under which a paint is dark, and the chroma over which its tint has a colour to keep
_COLOURED = 8
PIGMENT = MODELS["pigment"]


def run(arguments: Namespace) -> None:
    sets = [load(arguments.data, name) for name in UNSEEN.values()]
    rows: dict[str, Callable[[Dataset], float]] = {
        "Mixbox": lambda data: _mean(data, peers.by_mixbox(data)),
        "spectral.js": lambda data: _mean(data, peers.by_spectral_js(data)),
        "coloraide": lambda data: _mean(data, peers.by_coloraide(data)),
        "`gslc-rgb`, published": lambda data: _mean(data, data.predict(MODELS["gslc-rgb"])),
        "`gslc-xyz`, published": lambda data: _mean(data, data.predict(MODELS["gslc-xyz"])),
        "`pigment`, colours alone (target 8.8)": lambda data: _mean(data, untied(data).predict(PIGMENT)),
        "`pigment`, colours and names": lambda data: _mean(data, data.predict(PIGMENT)),
        "`gslc-rgb`, 5-fold": lambda data: _cross_validated(data, _matrix),
        "`pigment`, 5-fold (Old Holland's target 2.2)": lambda data: _cross_validated(data, _pigment),
        "Chroma kept in dark paints' tints, by colour (target 0.8)": lambda data: _chroma_kept(untied(data)),
        "The same, by colour and name (target 0.8)": _chroma_kept,
    }
    _compare("Mean ΔE00 on every mix", rows, sets)
    compare_names(sets)
    compare_one_tint(sets)

    oils = load(arguments.data, OLD_HOLLAND)
    washes = load(arguments.data, WATERCOLOUR)
    alone = pairs(washes) & (washes.weights[:, washes.paints.names.index("Water")] > 0)
    table(
        "Other charts",
        ["Fitted to", "Target", "Mean ΔE00 on the other mixes"],
        [
            ["Old Holland's 28 1:1 pairs", 3.8, _learnt_from(oils, even_pairs(oils))],
            [f"The {alone.sum()} watercolour washes of one paint", 5.0, _learnt_from(washes, alone)],
            [f"Nothing: the other {(~alone).sum()}, by name and colour", "", _no_profile(washes, ~alone)],
            ["Nothing: only those of them that hold water", "", _no_profile(washes, ~pairs(washes))],
        ],
    )
    _chosen_mixes(oils)
    compare_cards(arguments.data)


def compare_names(sets: Sequence[Dataset]) -> None:
    """Print names beside colours, on the mixes that names alone can predict."""
    rows: dict[str, Callable[[Dataset], float]] = {
        "Mixes scored": lambda data: int(_in_library(data).sum()),
        "Names alone (target 7.0)": lambda data: _mean(_by_name(data), _by_name(data).predict(PIGMENT)),
        "Colours alone": lambda data: _no_profile(untied(data), _in_library(data)),
        "Colours and names": lambda data: _no_profile(data, _in_library(data)),
    }
    _compare("Mean ΔE00 of `pigment` on the mixes whose paints are all in the library", rows, sets)


def compare_one_tint(sets: Sequence[Dataset]) -> None:
    """Print a chart of one tint a paint beside no chart, on the mixes that are not on it."""
    rows: dict[str, Callable[[Dataset], float]] = {
        "Mixes scored": lambda data: int((~one_tint_each(data)).sum()),
        "No chart, colours alone": lambda data: _no_profile(untied(data), ~one_tint_each(data)),
        "No chart, colours and names": lambda data: _no_profile(data, ~one_tint_each(data)),
        "One tint a paint, without names": lambda data: _learnt_from(untied(data), one_tint_each(data)),
        "One tint a paint (target 7.5)": lambda data: _learnt_from(data, one_tint_each(data)),
    }
    _compare("Mean ΔE00 of `pigment` on the mixes that a chart of one tint a paint leaves", rows, sets)


def _compare(title: str, rows: dict[str, Callable[[Dataset], float]], sets: Sequence[Dataset]) -> None:
    scores = {label: [score(data) for data in sets] for label, score in rows.items()}
    table(title, ["", *UNSEEN, "Mean"], ([label, *own, float(np.mean(own))] for label, own in scores.items()))


def _chosen_mixes(oils: Dataset) -> None:
    """A chart holds mixes of two paints, and only those that this set measured can be tried."""
    random = np.random.default_rng(0)
    posterior = Posterior.from_colors(list(oils.paints))
    among = np.flatnonzero(pairs(oils))
    rows = []
    for count in (8, 16, 24, 32, 48):
        charts = [among[informative(posterior, oils.weights[among], count)]]
        charts += [random.choice(among, count, replace=False) for _ in range(20)]
        chosen, *drawn = (_learnt_from(oils, np.isin(np.arange(len(oils)), chart)) for chart in charts)
        rows.append([count, chosen, float(np.mean(drawn))])
    table("Old Holland's 8 paints (target 3.0 for 24 chosen mixes)", ["Mixes", "Chosen", "Random, mean of 20"], rows)


def _mean(data: Dataset, predicted: Array | None) -> float:
    return np.nan if predicted is None else float(delta_e(predicted, data.measured).mean())


def _pigment(data: Dataset) -> Model:
    return fit_pigment(data)[0]


def _matrix(data: Dataset) -> Model:
    return refit(MODELS["gslc-rgb"], data, False) or MODELS["gslc-rgb"]


def _no_profile(data: Dataset, scored: Array) -> float:
    return _mean(data.take(scored), data.take(scored).predict(PIGMENT))


def _learnt_from(data: Dataset, painted: Array) -> float:
    rest = data.take(~painted)
    return _mean(rest, rest.predict(_pigment(data.take(painted))))


def _cross_validated(data: Dataset, fit: Callable[[Dataset], Model]) -> float:
    return float(np.mean([_mean(data, data.held_out(fit, seed)) for seed in _SEEDS]))


def _in_library(data: Dataset) -> Array:
    """Which mixes hold only paints that the library knows by name."""
    is_unknown = np.array([identify_pigment(Paint(paint.name)) is None for paint in data.paints])
    return ~data.weights[:, is_unknown].any(axis=1)


def _by_name(data: Dataset) -> Dataset:
    """The mixes whose paints are all tied to the library, with the library's paints in place of the measured ones."""
    pigments = [identify_pigment(Paint(paint.name)) for paint in data.paints]  # with no colour, which would set a blend
    known = np.array([pigment is not None for pigment in pigments])
    rows = data.take(_in_library(data))
    return replace(rows, paints=Palette(each.paint for each in pigments if each), weights=rows.weights[:, known])


def _chroma_kept(data: Dataset) -> float:
    def chroma(colors: Array) -> Array:
        return np.hypot(*to_lab(colors)[:, 1:].T)

    is_dark = to_lab(data.colors)[:, 0] < _DARK
    is_tint = pairs(data) & (data.weights[:, white_of(data)] > 0) & data.weights[:, is_dark].any(axis=1)
    tints = data.take(is_tint & (chroma(data.measured) > _COLOURED))
    return float(chroma(tints.predict(PIGMENT)).sum() / chroma(tints.measured).sum())
