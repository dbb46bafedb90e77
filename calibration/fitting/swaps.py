"""Neighbouring cells of a chart that were painted in each other's places.

A paint with few mixes bends to fit a wrong one, so such cells often pass as sound one at a time. Pairs that resemble
each other's predictions are therefore fitted both ways, and judged by the ratio of the two posteriors.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from paintmix.color.colorimetry import Array, delta_e
from paintmix.inference.dataset import Dataset
from paintmix.inference.fit import MapEstimate
from paintmix.inference.training import Learnt
from paintmix.paints.palette import Paint
from paintmix.pigments.identify import usual_paint
from paintmix.profile.measurements import Measurements

#: One pair of neighbours in a thousand is taken to be swapped. A fit's cost is −2 ln of its posterior.
_EVIDENCE = 2 * math.log(1000)
#: A pair is tried if it comes this much nearer to its predictions when swapped, in CIEDE2000 for the two.
_NEARER = 10.0
#: The most pairs that are tried.
_MOST_TRIED = 4


def swapped_back(measurements: Measurements, data: Dataset, learnt: Learnt) -> Measurements:
    """With such cells' recipes exchanged, and a note of each pair. The very same measurements if there are none."""
    pairs = sorted(_likely_pairs(measurements, _expected(measurements, data, learnt)), reverse=True)[:_MOST_TRIED]
    if not pairs:
        return measurements
    noise = MapEstimate(data).run().noise
    moved = set[int]()
    cost = _cost(measurements, noise)
    for _, i, j in pairs:
        if moved.isdisjoint((i, j)):
            trial = _exchanged(measurements, i, j)
            if (lower := _cost(trial, noise)) < cost - _EVIDENCE:
                measurements = trial
                cost = lower
                moved = moved | {i, j}
    return measurements


def _expected(measurements: Measurements, data: Dataset, learnt: Learnt) -> dict[int, Array]:
    """What each swatch should look like, not judging by itself: a mix by the others, and a pure paint by its name.

    Suspects are left out of the fit already, and amounts judged by eye say too little of a cell's colour.
    """
    expected = dict(zip(data.index.tolist(), learnt.held_out, strict=True))
    for i in data.index[learnt.suspects].tolist():
        del expected[i]
    for i, swatch in enumerate(measurements):
        if len(swatch.parts) == 1 and not swatch.flag and not swatch.over:
            usual = usual_paint(Paint(swatch.parts[0][0])).rgb
            if usual:
                expected[i] = np.array(usual)
    return {i: color for i, color in expected.items() if not measurements[i].by_eye}


def _likely_pairs(measurements: Measurements, expected: dict[int, Array]) -> Iterator[tuple[float, int, int]]:
    """Cells side by side or one above the other, with how much nearer a swap would bring them."""
    at = {(measurements[i].source, *cell): i for i in expected if (cell := measurements[i].cell)}
    for (source, row, column), i in at.items():
        for j in (at.get((source, row, column + 1)), at.get((source, row + 1, column))):
            if j is not None:
                seen = np.array([measurements[i].color, measurements[j].color])
                own = np.array([expected[i], expected[j]])
                nearer = float(delta_e(seen, own).sum() - delta_e(seen, own[::-1]).sum())
                if nearer > _NEARER:
                    yield nearer, i, j


def _exchanged(measurements: Measurements, i: int, j: int) -> Measurements:
    swatches = list(measurements)
    one = measurements[i]
    other = measurements[j]
    swatches[i] = replace(other, parts=one.parts)
    swatches[j] = replace(one, parts=other.parts)
    note = f"{one.label} and {other.label} seem to be in each other's places, and were read that way. Check them."
    return replace(measurements, swatches=tuple(swatches), notes=(*measurements.notes, note))


def _cost(measurements: Measurements, noise: float) -> float:
    return MapEstimate(Dataset.of(measurements), noise=noise).run().cost
