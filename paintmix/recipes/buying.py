"""In what way a colour lies beyond some paints, and which one more tube would bring it in."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from paintmix.box.box import Box
from paintmix.color.colorimetry import Array, lab_difference, to_lab
from paintmix.color.notation import Color
from paintmix.color.perception import SAME, is_white, nearest_hue
from paintmix.notes import Note
from paintmix.optimize.least_squares import LeastSquares
from paintmix.paints.palette import Paint
from paintmix.pigments.boxes import COMMON
from paintmix.pigments.identify import identify_pigment, is_thinner
from paintmix.pigments.library import all_pigments

#: A tube is worth naming if it takes away this share of the miss.
_WORTH_BUYING = 0.3
#: The CIEDE2000 that is charged for each paint that a new tube must be mixed with.
_PER_PAINT = 0.15
#: The same for a tube that is seldom owned.
_FOR_RARITY = 0.4
#: The weights of lightness, chroma and hue in `hue_first`.
_HUE_FIRST = (0.8, 0.6, 1.0)


@dataclass(frozen=True)
class Shortfall:
    """The target is `way`, such as "too vivid", for the paints. With the library's `tube` it would be `delta_e` off.

    `tube` is "" where none would help much. `or_water` says that the box has nothing at all to make a colour paler.
    """

    way: str
    tube: str = ""
    delta_e: float = 0.0
    or_water: bool = False

    def __str__(self) -> str:
        if not self.tube:
            return str(Note("no tube helps", way=self.way))
        advice = Note(
            "tube brings it in" if self.delta_e <= SAME else "tube brings it closer", way=self.way, tube=self.tube
        )
        return str(Note("or water", advice=advice) if self.or_water else advice)


def shortfall_of(target: Array, nearest: Color, box: Box, progress: Callable[[], object]) -> Shortfall:
    """Say how a box falls short of a `target` in CIELAB, when the closest that it comes is `nearest`."""
    paints = box.paints
    model = box.model
    difference = lab_difference(to_lab(np.array(nearest)), target)
    tubes = tubes_to_buy(box)
    solver = LeastSquares(model, model.latents_of([*paints, *tubes]), target, progress)
    rarity = np.array([0.0] * len(paints) + [_FOR_RARITY * (tube.label not in COMMON) for tube in tubes])
    offers = [(np.inf, "", np.inf)]
    for mixes in solver.grow([[len(paints) + i] for i in range(len(tubes))], range(len(paints)), 3) if tubes else ():
        costs = np.maximum(mixes.delta_e, SAME / 2) + _PER_PAINT * len(mixes.sets) + rarity[mixes.sets[0]]
        best = costs.argmin()
        offers.append((costs[best], tubes[mixes.sets[0, best] - len(paints)].label, float(mixes.delta_e[best])))
    _, tube, distance = min(offers)
    ways = _ways(target, to_lab(np.array(nearest)), difference)
    way = " and ".join(f"too {each}" for each in ways)
    is_worth_it = distance <= (1 - _WORTH_BUYING) * np.linalg.norm(difference)
    has_paler = any(is_thinner(paint) or is_white(paint.known_rgb()) for paint in paints)
    or_water = "light" in ways and not has_paler and not box.medium
    return Shortfall(way, tube, round(distance, 3), or_water) if is_worth_it else Shortfall(way)


def hue_first(target: Array, lab: Array) -> Array:
    """How Lab colours differ from a target that is far away, where a painter would keep its hue and give up its chroma.

    CIEDE2000 is made for small differences. Over large ones it may put a grey nearer to a violet than a mauve is.
    """
    hue = np.arctan2(target[2], target[1])
    axes = np.array([[1, 0, 0], [0, np.cos(hue), np.sin(hue)], [0, -np.sin(hue), np.cos(hue)]])
    return np.asarray((lab - target) @ axes.T * _HUE_FIRST)


def tubes_to_buy(box: Box) -> list[Paint]:
    """List the library's paints that a box lacks. Whoever paints in washes is not offered a white."""
    owned = {identify_pigment(paint) for paint in box.paints}
    takes_white = box.wash_thinner is None
    return [
        pigment.paint
        for pigment in all_pigments()
        if pigment not in owned and pigment.name not in box.names and (takes_white or not is_white(pigment.color))
    ]


def _ways(target: Array, nearest: Array, difference: Array) -> list[str]:
    """The larger parts of the miss, in words. A turn of hue is named for the hue that the target leans to."""
    lightness, chroma, turn = difference
    hue = nearest_hue(*(target - nearest)[1:])
    ways = {
        "light" if lightness > 0 else "dark": abs(lightness),
        "vivid" if chroma > 0 else "neutral": abs(chroma),
        hue: abs(turn),
    }
    largest = sorted((way for way in ways if ways[way] >= 0.7 * max(ways.values())), key=ways.__getitem__, reverse=True)
    return largest[:2]
