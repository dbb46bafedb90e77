"""Error against the number of mixes painted: the informative choice beside random ones, on Old Holland."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Sequence

import numpy as np
from threadpoolctl import threadpool_limits

from paintmix.calibration.fitting.design import informative
from paintmix.calibration.fitting.pigment import fit_pigment

from .common import OLD_HOLLAND, load, table


def run(arguments: Namespace) -> None:
    threadpool_limits(1)
    data, random = load(arguments.data, OLD_HOLLAND), np.random.default_rng(0)
    # A chart holds mixes of two paints, and only those that this set measured can be tried.
    pairs = np.flatnonzero((data.weights > 0).sum(axis=1) == 2)

    def error(chosen: Sequence[int]) -> float:
        rest = data.take(np.setdiff1d(np.arange(len(data)), chosen))
        return rest.error(rest.predict(fit_pigment(data.take(np.array(chosen)))[0])).mean

    def at_random(among: Sequence[int], count: int) -> float:
        return float(np.mean([error(random.choice(among, count, replace=False)) for _ in range(20)]))

    rows = []
    for count in (8, 16, 24, 32, 48):
        chosen = pairs[informative(data.paints, data.weights[pairs], count)]
        rows.append([count, count // len(data.paints), error(chosen), at_random(pairs, count)])
    table(
        f"Mean ΔE00 on the other mixes; each choice is among the {len(pairs)} mixes of two paints",
        ["Mixes painted", "For each paint", "Chosen", "Random, mean of 20"],
        rows,
    )
