"""Whether the error stated for each mix is true, on thin charts made from every set and with no chart."""

from __future__ import annotations

import itertools
from argparse import Namespace
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.optimize import least_squares

from paintmix import Profile
from paintmix.calibration import Measurements
from paintmix.color.colorimetry import Array, delta_e
from paintmix.inference.dataset import Dataset
from paintmix.inference.expected import LIKELY
from paintmix.inference.forward import residual
from paintmix.inference.prediction import predict
from paintmix.inference.training import assemble, learn_pigments
from paintmix.models import get_model
from paintmix.paints.mixture import Mixture
from paintmix.paints.palette import Paint

from .common import table
from .data import UNSEEN, WATERCOLOUR, one_tint_each, pairs, read, untied, white_of

_SETS = (*UNSEEN.values(), WATERCOLOUR, "kimera-acrylic", "revigo-oil", "hyperdoc-gum")
_CHARTS_OF_A_KIND = 4
_MOST_SCORED = 30
#: A mix's paints did make its colour if some amounts of them are predicted within this CIEDE2000 of it.
_MADE = 4.0


def run(arguments: Namespace) -> None:
    by_kind = defaultdict(list)
    by_set = defaultdict(list)
    random = np.random.default_rng(0)
    for name in _SETS:
        measurements = read(arguments.data, name)
        data = Dataset.of(measurements)
        trials = [("No profile, colours alone", untied(data), None), ("No profile, with names", data, None)] * 2
        for kind, painted, scored in _charts(data, random):
            if painted.any() and scored.any():
                trials.append((kind, data.take(scored), _profile(measurements, data, painted)))
        for kind, unseen, profile in trials:
            outcomes = _outcomes(unseen.take(random.permutation(len(unseen))[:_MOST_SCORED]), profile)
            by_kind[kind].append(outcomes)
            by_set[name].append(outcomes)
    every = np.concatenate([each for outcomes in by_kind.values() for each in outcomes])
    header = ["", "Mixes", "Within their 90th percentile", "Mean miss", "Mean stated", "90th percentile / mean miss"]
    for groups in (by_kind, by_set):
        rows = [_row(title, np.concatenate(outcomes)) for title, outcomes in groups.items()]
        table(
            "Stated errors (targets: 85-95% in all, 80% in each kind, a ratio of 2.5)",
            header,
            [*rows, _row("All", every)],
        )
    fifths = np.array_split(every[np.argsort(every[:, 1])], 5)
    table("By how sure they were said to be", header, [_row(f"Fifth {i}", own) for i, own in enumerate(fifths, 1)])
    header = ["", "Ranges", "Amounts given none", "In the range", "In the words' range"]
    header += ["Median factor of a mix's widest range"]
    header += ['"Can make it" said', "and true", "True when not said"]
    for groups in (by_kind, by_set):
        rows = [_amounts_row(title, np.concatenate(outcomes)) for title, outcomes in groups.items()]
        table("Amounts found for a real mix's colour from its true paints", header, [*rows, _amounts_row("All", every)])


def _charts(data: Dataset, random: np.random.Generator) -> Iterator[tuple[str, Array, Array]]:
    """Each kind of chart: which mixes are painted, and which others are of the same paints."""
    count = len(data.paints)
    white = white_of(data)
    is_used = data.weights > 0
    tints = pairs(data) & is_used[:, white]
    yield "One tint a paint", one_tint_each(data), ~one_tint_each(data)
    yield "Every tint", tints, ~tints

    def within(paints: tuple[int, ...]) -> Array:
        return ~np.delete(is_used, paints, axis=1).any(axis=1)

    def some_of(options: list[Array]) -> list[Array]:
        return [options[i] for i in random.permutation(len(options))[:_CHARTS_OF_A_KIND]]

    others = [paint for paint in range(count) if paint != white]
    ladders = (within((white, *two)) for two in itertools.combinations(others, 2))
    for own in some_of(
        [own for own in ladders if (own & ~tints).any() and is_used[own & tints].any(axis=0).sum() == 3]
    ):
        yield "Two ladders", own & tints, own & ~tints
    for size in (3, 4):
        for own in some_of(
            [own for own in map(within, itertools.combinations(range(min(count, 16)), size)) if own.sum() > 4]
        ):
            painted = np.isin(
                np.arange(len(data)), random.permutation(np.flatnonzero(own))[: min(3 * size, own.sum() // 2)]
            )
            yield f"{size} paints", painted, own & ~painted
    for mixes in (6, 12, 24, 48):
        painted = np.isin(np.arange(len(data)), random.permutation(len(data))[: min(mixes, len(data) * 2 // 3)])
        yield "Random mixes", painted, ~painted


def _profile(measurements: Measurements, data: Dataset, painted: Array) -> Profile:
    """As `calibrate` makes it, of the pigment model alone."""
    unpainted = set(data.index[~painted].tolist())
    chart = replace(measurements, swatches=tuple(s for i, s in enumerate(measurements) if i not in unpainted))
    own = replace(data.take(painted), index=Dataset.of(chart).index)
    chart = replace(chart, palette=data.paints)
    learnt = learn_pigments(own)
    return assemble(chart, own, (learnt.fit,), "pigment", learnt.held_out, learnt)


def _outcomes(unseen: Dataset, profile: Profile | None) -> Array:
    """Each mix's real miss, the mean and the 90th percentile that were stated for it, and then `_asked_for`."""
    paints = unseen.paints if profile is None else profile.paints
    rows = []
    for swatch in unseen.mixes:
        mixture = [(paints[name], part) for name, part in swatch.parts if part > 0]
        prediction = predict(mixture, "pigment", profile)
        stated = prediction.expected.typical, prediction.expected.p90
        asked = _asked_for(np.array(swatch.color), mixture, profile)
        rows.append((delta_e(prediction.color, swatch.color), *stated, *asked))
    return np.array(rows)


def _asked_for(color: Array, truth: list[tuple[Paint, float]], profile: Profile | None) -> tuple[float, ...]:
    """Find amounts of a real mix's paints for its colour, from equal parts, and hold them against the true ones.

    Gives how many ranges were stated, how many amounts got none, how many ranges held the true amount, how many of the
    likelier ranges did, the widest factor (NaN with no range), whether the paints were said to make it, and the miss
    left.
    """
    model = get_model("pigment", profile)
    paints = [paint for paint, _ in truth]
    latents = np.array([model.encode_paint(paint) for paint in paints])

    def misses(logs: Array) -> Array:
        shares = np.exp(logs) / np.exp(logs).sum()
        levels = model.decode_array((shares @ latents)[:, None], shares @ shares)[:, 0].clip(0, 255)
        return np.concatenate([residual(levels, color), 0.05 * logs])

    found = least_squares(misses, np.zeros(len(paints)), bounds=(-6, 6), ftol=1e-3)
    expected = predict(Mixture(list(zip(paints, np.exp(found.x).tolist(), strict=True))), "pigment", profile).expected
    factors = np.array([part for _, part in truth]) / np.exp(found.x)
    needed = dict(zip((paint.label for paint in paints), factors / factors[found.x.argmax()], strict=True))
    off = np.abs(np.log([needed[name] for name, _, _ in expected.amounts]))
    most = np.log([high for _, _, high in expected.amounts])
    held = (off <= most).sum()
    likely = (off <= most * LIKELY).sum()
    widest = max((high for _, _, high in expected.amounts), default=np.nan)
    left = float(np.linalg.norm(found.fun[:3]))
    return len(off), len(expected.traces), held, likely, widest, expected.can_make_it, left


def _amounts_row(title: str, outcomes: Array) -> list[object]:
    stated, traces, held, likely, widest, said, left = outcomes.T[3:]
    is_said = said > 0
    is_made = left <= _MADE
    held_of = [f"{own.sum() / stated.sum():.0%}" for own in (held, likely)]
    true = [f"{is_made[own].mean():.0%}" if own.any() else "" for own in (is_said, ~is_said)]
    return [title, int(stated.sum()), int(traces.sum()), *held_of, np.nanmedian(widest), f"{said.mean():.0%}", *true]


def _row(title: str, outcomes: Array) -> list[object]:
    miss, typical, p90 = outcomes.T[:3]
    return [title, len(miss), f"{(miss <= p90).mean():.0%}", miss.mean(), typical.mean(), p90.mean() / miss.mean()]
