"""Which cells to keep out of the fit. One that looks like the paper may be unpainted, or may be white paint."""

from __future__ import annotations

import numpy as np

from paintmix.color.colorimetry import Array, lab_delta_e
from paintmix.paints.palette import Palette

from .coherence import looks_of, mixed, paint_colors, weights_of
from .layout import Layout
from .paper import paper_distance

#: The tinting strengths tried for a paint that may be white.
_STRENGTHS = np.exp(np.arange(-3, 3.1, 0.5))
#: A cell within this distance of the paper looks bare.
_BARE = 3
#: A cell that looks blown out is above this L*.
_BLOWN = 98
#: A cell that looks blown out is this much L* above the paper.
_OVER_PAPER = 2
#: A cell that looks blown out is below this chroma.
_NEUTRAL = 4
#: A suspect pure cell is plausible within this `paper_distance` of the colour that its name calls for.
_LIKE_NAME = 15
#: A suspect mix is plausible within this CIEDE2000 of what its recipe should give.
_LIKE_RECIPE = 12
#: A suspect pure cell is also plausible if its mixes fit it within this CIEDE2000.
_FITS_MIXES = 6
#: It is plausible, too, if their misfit is within this factor of that for the colour that they imply.
_AS_WELL = 1.3


def flag_cells(layout: Layout, lab: Array, ground: Array, glare: Array, palette: Palette) -> Array:
    """For each cell "unpainted", "glare" or "". A bare or blown-out look is let be if the recipe should look so."""
    weights = weights_of(layout)
    blank = paper_distance(lab, ground) < _BARE
    blown = (
        (lab[:, 0] > _BLOWN) & (lab[:, 0] > ground[:, 0] + _OVER_PAPER) & (np.hypot(lab[:, 1], lab[:, 2]) < _NEUTRAL)
    )
    sound = ~(blank | blown | glare)
    paints = paint_colors(weights[sound], lab[sound]) if sound.any() else np.zeros((len(layout.paints), 3))
    for paint in np.flatnonzero(~weights[sound].any(axis=0)).tolist():  # in no sound cell, so go by its name
        if (looks := looks_of(layout.paints[paint], palette)) is not None:
            paints[paint] = looks[-1]
    pure = weights.max(axis=1) == 1
    plausible = np.zeros(len(lab), bool)
    for i in np.flatnonzero(pure & ~sound):
        paint = int(weights[i].argmax())
        looks = looks_of(layout.paints[paint], palette)
        mixes = sound & (weights[:, paint] > 0)
        trial = paints.copy()
        trial[paint] = lab[i]
        if looks is not None:
            plausible[i] = (paper_distance(looks, lab[i]) < _LIKE_NAME).any()
        elif mixes.any():
            as_seen, as_implied = (_misfit(each, paint, weights[mixes], lab[mixes]) for each in (trial, paints))
            plausible[i] = as_seen < max(_FITS_MIXES, _AS_WELL * as_implied)
        paints = trial if plausible[i] else paints
    plausible |= ~pure & (lab_delta_e(weights @ paints, lab) < _LIKE_RECIPE)
    return np.select([glare | (blown & ~plausible), blank & ~plausible], ["glare", "unpainted"], "")


def _misfit(paints: Array, paint: int, weights: Array, lab: Array) -> float:
    """How far a paint's mixes are from what these colours predict, each at the strength that suits it best."""
    scaled = weights * np.where(np.arange(len(paints)) == paint, _STRENGTHS[:, None, None], 1)
    predicted = mixed(paints, scaled.reshape(-1, len(paints))).reshape(len(_STRENGTHS), -1, 3)
    return float(lab_delta_e(predicted, lab).min(axis=0).mean())
