"""Whether a picture's light needs correcting, the correction, and what to tell the painter."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from paintmix.core.colorimetry import Array, from_linear, linear_to_lab, to_linear
from paintmix.core.errors import PaintmixError
from paintmix.gslc import Vector

from .paper import Paper

#: The level that a correction gives to white paper, unless it was photographed lighter still.
_WHITE_LEVEL = 245.0
#: The light is at fault if the paper's L* ranges by more than this, its chroma passes this, or its L* stays below this.
_UNEVEN, _CAST, _DIM = 4, 6, 87
#: The ground is toned, and not white, if this share of the cells reflects this many times as much in some channel.
_LIGHTER_SHARE, _LIGHTER = 0.08, 1.3
#: No exposure leaves white paper darker than this L*.
_DARKEST_WHITE = 35
_NO_PAPER = (
    "too little bare white paper shows to correct the light by. Leave some around the chart, "
    "or give the ground's own colour with --paper."
)


@dataclass(frozen=True)
class Lighting:
    """The light on a ground. `paper` was seen in a view whose light had been divided by `lamp`.

    `target` is the linear colour that the ground is brought to, or None if the picture is left as it is.
    """

    paper: Paper | None
    lamp: Array
    target: Array | None = None
    notes: tuple[str, ...] = ()

    def ground(self, pixels: Array) -> Array:
        """The ground's linear colour at these points of the view, as photographed."""
        return np.ones((*pixels.shape[:-1], 3)) if self.paper is None else self.paper.light(pixels) * self.lamp

    def gains(self, pixels: Array) -> Array:
        """What to multiply linear light by at these points."""
        return np.ones((*pixels.shape[:-1], 3)) if self.target is None else self.target / self.ground(pixels)


def judge_light(
    paper: Paper | None, lamp: Array, spots: Array, colors: Array, correct: bool | None, true_color: Vector | None
) -> Lighting:
    """Decide on a correction for cells of these linear `colors` at these `spots`.

    With `correct` None it is made where it is needed. A `true_color` of the ground always makes it.
    """
    as_it_is = Lighting(paper, lamp)
    if paper is None:
        if correct or true_color is not None:
            raise PaintmixError(_NO_PAPER)
        note = "No bare paper shows, so the light could not be checked. A shadow or a lamp would go into the colours."
        return Lighting(None, lamp, None, (note,))
    ground = as_it_is.ground(spots)
    if true_color is not None:
        target = to_linear(np.array(true_color, float))
        return Lighting(paper, lamp, target, ("The light was corrected by the ground's own colour.",))
    is_white = _is_white(ground, colors)
    faults = " and ".join(_faults(ground, paper))
    if correct is False and is_white:
        note = f"This picture needs its light corrected: {faults}. Use --correct-light."
        return Lighting(paper, lamp, None, (note,) if faults else ())
    if not is_white:
        if correct:
            raise PaintmixError(_NO_PAPER)
        note = (
            "The ground is not white, so a lamp, a shadow or the exposure could not be corrected. "
            "If the light was poor, give the ground's own colour with --paper."
        )
        return Lighting(paper, lamp, None, (note,))
    if not faults and not correct:
        return as_it_is
    white = max(float(to_linear(np.array(_WHITE_LEVEL))), float(ground.max()))
    note = f"The light was corrected, taking the paper to be white: {faults or 'it needed little'}."
    return Lighting(paper, lamp, np.full(3, white), (note,))


def _is_white(ground: Array, colors: Array) -> bool:
    is_lighter = (colors > _LIGHTER * ground).any(axis=1)
    return bool(linear_to_lab(ground)[:, 0].max() > _DARKEST_WHITE and is_lighter.mean() < _LIGHTER_SHARE)


def _faults(ground: Array, paper: Paper) -> list[str]:
    lightness, a, b = linear_to_lab(ground).T
    faults = []
    if np.ptp(lightness) > _UNEVEN:
        what = "the light is uneven" if paper.shade is None else "a shadow lies on the chart"
        faults.append(f"{what} (the paper runs from L* {lightness.min():.0f} to {lightness.max():.0f})")
    if np.hypot(a.mean(), b.mean()) > _CAST:
        faults.append("the paper has a colour cast")
    if linear_to_lab(ground.max(axis=1, keepdims=True).repeat(3, axis=1))[:, 0].max() < _DIM:
        faults.append(f"the paper looks grey (level {from_linear(ground).mean():.0f} of 255)")
    return faults
