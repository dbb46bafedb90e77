"""Mean CIEDE2000 against real mixes that each model was not fitted to."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from paintmix.calibration.drawing import encoded, figure
from paintmix.calibration.fitting.constants import OPEN_SETS, fit_constants
from paintmix.calibration.fitting.dataset import Dataset
from paintmix.calibration.fitting.gslc import refit
from paintmix.calibration.fitting.pigment import fit_pigment
from paintmix.colorimetry import Array, delta_e
from paintmix.models import MODELS
from paintmix.models.base import Model
from paintmix.models.pigment import Pigment

from . import peers
from .common import OLD_HOLLAND, even_pairs, load, table

_TITLES = ("Old Holland", "Liquitex", "Kimera", "Revigo", "Hyperdoc")
_SEEDS = range(10, 15)  # none was used in choosing the priors
Fitter = Callable[[Dataset], Model]


def run(arguments: Namespace) -> None:
    threadpool_limits(1)
    sets = [load(arguments.data, name) for name in (OLD_HOLLAND, *OPEN_SETS)]
    # Even the constants that a calibration starts from are fitted without the set that is scored.
    unseen = [fit_constants([other for other in sets[1:] if other is not data]) for data in sets]
    fitters = [partial(_pigment, constants) for constants in unseen]
    rows: dict[str, list[list[Array | None]]] = {
        "Mixbox": [[peers.by_mixbox(data)] for data in sets],
        "spectral.js": [[peers.by_spectral_js(data)] for data in sets],
        "coloraide": [[peers.by_coloraide(data)] for data in sets],
        **{
            f"`{name}`, published": [[data.predict(MODELS[name])] for data in sets] for name in ("gslc-rgb", "gslc-xyz")
        },
        "`pigment`, no profile": [[data.predict(Pigment(own))] for data, own in zip(sets, unseen, strict=True)],
        "`gslc-rgb`, calibrated": [[data.held_out(_matrix, seed) for seed in _SEEDS] for data in sets],
        "`pigment`, calibrated": [
            [data.held_out(fitter, seed) for seed in _SEEDS] for data, fitter in zip(sets, fitters, strict=True)
        ],
    }
    table(
        "Mean ΔE00 on mixes not fitted", ["", *_TITLES, "Mean"], [_row(name, sets, own) for name, own in rows.items()]
    )
    calibrated = rows["`pigment`, calibrated"]
    spans = [[data.error(each).mean for each in own] for data, own in zip(sets, calibrated, strict=True)]
    table(
        "The calibrated pigment model",
        ["", *_TITLES],
        [
            ["Range over five splits", *(f"{min(span):.2f}-{max(span):.2f}" for span in spans)],
            ["Within the stated 90th percentile", *map(_coverage, sets, fitters)],
        ],
    )
    oils = sets[0]
    pairs = even_pairs(oils)
    rest = oils.take(~pairs)
    ours = rest.predict(fitters[0](oils.take(pairs)))
    stated = oils.take(pairs).error(oils.take(pairs).held_out(fitters[0], 0)).p90
    table(
        f"Old Holland: fitted to the {pairs.sum()} 1:1 pairs, scored on the other {len(rest)}",
        ["pigment", "Mixbox", "Within the stated 90th percentile"],
        [
            [
                rest.error(ours).mean,
                rest.error(peers.by_mixbox(rest)).mean,
                f"{(delta_e(ours, rest.measured) <= stated).mean():.0%}",
            ]
        ],
    )
    if arguments.picture:
        _draw(oils, {"paintmix, calibrated": calibrated[0][0], "Mixbox": rows["Mixbox"][0][0]}, arguments.picture)


def _pigment(constants: Sequence[float], data: Dataset) -> Model:
    return fit_pigment(data, constants)[0]


def _matrix(data: Dataset) -> Model:
    return refit(MODELS["gslc-rgb"], data, False) or MODELS["gslc-rgb"]


def _row(name: str, sets: list[Dataset], predictions: list[list[Array | None]]) -> list[object]:
    if predictions[0][0] is None:
        return [name, *["not installed"] * (len(sets) + 1)]
    means = [
        float(np.mean([data.error(each).mean for each in own])) for data, own in zip(sets, predictions, strict=True)
    ]
    return [name, *means, float(np.mean(means))]


def _coverage(data: Dataset, fitter: Fitter) -> str:
    """A profile is made without a fold, states its 90th percentile, and is then tried on that fold."""
    within = 0
    for held in data.folds(_SEEDS[0]):
        known, new = data.take(~held), data.take(held)
        stated = known.error(known.held_out(fitter, 0)).p90
        within += (delta_e(new.predict(fitter(known)), new.measured) <= stated).sum()
    return f"{within / len(data):.0%}"


def _draw(data: Dataset, predictions: dict[str, Array], path: Path) -> None:
    """Every 1:1 pair, with the measured colour between the two predictions."""
    pairs = even_pairs(data)
    (ours, our_colors), (theirs, their_colors) = predictions.items()
    shown = data.take(pairs)
    rows = {
        f"{ours}\nΔE00 {shown.error(our_colors[pairs]).mean:.1f}": our_colors[pairs],
        "Real paint": shown.measured,
        f"{theirs}\nΔE00 {shown.error(their_colors[pairs]).mean:.1f}": their_colors[pairs],
    }
    with figure(11, 2.4) as drawn:
        axes = drawn.add_axes(
            (0.15, 0.03, 0.84, 0.83), title="The 28 1:1 pairs of eight Old Holland oils, each held out"
        )
        axes.imshow(np.array(list(rows.values())) / 255, aspect="auto", interpolation="nearest")
        axes.vlines(np.arange(len(shown) + 1) - 0.5, -0.5, 2.5, "white", linewidth=2)
        axes.set(xticks=[], yticks=range(3), yticklabels=list(rows), frame_on=False)
        axes.tick_params(length=0)
        path.write_bytes(encoded(drawn, "png", 110))
