"""Which cells to keep out of the fit. One that looks like the paper may be unpainted, or may be white paint."""

from __future__ import annotations

import numpy as np

from paintmix.colorimetry import Array, lab_delta_e
from paintmix.palette import Palette

from .coherence import looks_of, mixed, paint_colors, weights_of
from .layout import Layout
from .paper import apart

_STRENGTHS = np.exp(np.arange(-3, 3.1, 0.5))


def flag_cells(layout: Layout, lab: Array, ground: Array, glare: Array, palette: Palette) -> Array:
    """For each cell "unpainted", "glare" or "". A bare or blown-out look is let be if the recipe should look so."""
    weights = weights_of(layout)
    blank = apart(lab, ground) < 3
    blown = (lab[:, 0] > 98) & (lab[:, 0] > ground[:, 0] + 2) & (np.hypot(lab[:, 1], lab[:, 2]) < 4)
    sound = ~(blank | blown | glare)
    if not sound.any():
        return np.full(len(lab), "unpainted")
    paints = paint_colors(weights[sound], lab[sound])
    pure, plausible = weights.max(axis=1) == 1, np.zeros(len(lab), bool)
    for i in np.flatnonzero(pure & ~sound):
        paint = int(weights[i].argmax())
        looks, mixes = looks_of(layout.paints[paint], palette), sound & (weights[:, paint] > 0)
        trial = paints.copy()
        trial[paint] = lab[i]
        if looks is not None:
            plausible[i] = (apart(looks, lab[i]) < 15).any()
        elif mixes.any():
            as_seen, as_implied = (_misfit(each, paint, weights[mixes], lab[mixes]) for each in (trial, paints))
            plausible[i] = as_seen < max(6, 1.3 * as_implied)
        paints = trial if plausible[i] else paints
    plausible |= ~pure & (lab_delta_e(weights @ paints, lab) < 12)
    return np.select([glare | (blown & ~plausible), blank & ~plausible], ["glare", "unpainted"], "")


def _misfit(paints: Array, paint: int, weights: Array, lab: Array) -> float:
    """How far a paint's mixes are from what these colours predict, each at the strength that suits it best."""
    scaled = weights * np.where(np.arange(len(paints)) == paint, _STRENGTHS[:, None, None], 1)
    predicted = mixed(paints, scaled.reshape(-1, len(paints))).reshape(len(_STRENGTHS), -1, 3)
    return float(lab_delta_e(predicted, lab).min(axis=0).mean())
