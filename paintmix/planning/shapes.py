"""Where each of some washes goes, in shapes that are large and simple enough for a brush.

Each place takes one stack of washes. The energy is its miss, plus a charge wherever a wash's presence differs from that
around it. That is lowered by mean-field annealing on a coarse grid, with Gaussian filtering (Krähenbühl and Koltun,
2011).
"""

from __future__ import annotations

import io
import math
from base64 import b64decode, b64encode
from collections.abc import Mapping

import numpy as np
from PIL import Image

from paintmix.color.colorimetry import Array

from .canvas import Canvas, pixels_a_millimetre
from .morphology import filled_in, regions_of, without_slivers
from .photo import stretched
from .wash_search import DEEPEST, stacks_of

#: The reach of the first wash's pull on its surroundings, and the last's: a big brush, and then a smaller one. Each is
#: a share of the side of a square of the picture's area.
_REACH = (0.02, 0.01)
#: The miss, in CIEDE2000, that a place would rather bear than differ from all around it in one wash.
_COHESION = 5.0
#: Each step of the annealing: its temperature in CIEDE2000, and how many times as far the pull then reaches.
_ANNEALING = np.geomspace((4, 3), (0.7, 1), 14).tolist()
#: Edges are rounded over this share of that side.
_ROUNDING = 0.006
#: With no canvas, a picture has the area of a square of this many millimetres, as a quarter sheet within a border has.
_USUAL_SIDE = 300.0
#: The side of the smallest island or hole in a wash, in millimetres.
_SMALLEST = 10.5
#: Edges of washes that run closer than this many millimetres are painted as one.
_ONE_EDGE = 5.0
#: In the focus, one may have this share of that area.
_IN_FOCUS = 0.3
#: The miss, in CIEDE2000, that is charged for moving a wash that has been laid. No gain could pay for it.
_IMMOVABLE = 500.0


def presence_of(misses: Array, washes: int, laid: Mapping[int, Array]) -> Array:
    """Give each wash's presence `(washes, height, width)`, 0-1, from the `misses` `(stacks, height, width)`.

    Washes that are `laid` already keep their masks.
    """
    holds = _holding(washes).astype(np.float32)
    for number, mask in laid.items():
        misses = misses + np.float32(_IMMOVABLE) * (holds[:, number, None, None] != stretched(mask, misses.shape[1:]))
    side = math.sqrt(misses[0].size)
    reaches = side * np.geomspace(*_REACH, washes)
    energy = _blurred(misses, reaches[-1]).reshape(len(holds), -1)
    for temperature, spread in _ANNEALING:
        odds = np.exp((energy.min(axis=0) - energy) / temperature)
        presence = (holds.T @ odds / odds.sum(axis=0)).reshape(washes, *misses.shape[1:])
        around = np.array([_blurred(own, spread * reach).ravel() for own, reach in zip(presence, reaches, strict=True)])
        energy = misses.reshape(len(holds), -1) - _COHESION * holds @ (2 * around - 1)
    return np.asarray(presence)


def masks_of(presence: Array, laid: Mapping[int, Array], painted: Array, focus: Array, canvas: Canvas | None) -> Array:
    """Enlarge each wash's presence to a mask of the shape of `painted`, with smooth edges and no specks."""
    side = math.sqrt(presence[0].size)
    size = painted.shape[1], painted.shape[0]
    smooth = _blurred(presence, _ROUNDING * side)
    levels = np.array([Image.fromarray(each).resize(size, Image.Resampling.BICUBIC) for each in smooth])
    for number, mask in laid.items():
        levels[number] = 2 * mask  # above any other's, so that it is never the one to give way
    masks = (levels > 0.5) & painted
    scale = pixels_a_millimetre(painted.shape, canvas, _USUAL_SIDE)
    weights = np.where(focus, 1 / _IN_FOCUS, 1) / (_SMALLEST * scale) ** 2
    for mask in masks:
        mask |= _specks(~mask, weights) & painted
    while (too_deep := masks.sum(axis=0) > DEEPEST).any():
        faintest = np.where(masks[:, too_deep], levels[:, too_deep], np.inf).argmin(axis=0)
        masks[(faintest, *np.nonzero(too_deep))] = False
    stacks = without_slivers(stack_indices(masks), _ONE_EDGE * scale, ~painted)
    holds = _holding(len(masks)).T
    # A speck may be all that covers a hole in another wash, so its place takes the washes around it.
    specks = np.any([_specks(mask, weights) for mask in holds[:, stacks]], axis=0)
    return np.array([mask & ~_specks(mask, weights) for mask in holds[:, filled_in(stacks, specks, ~painted)]])


def stack_indices(masks: Array) -> Array:
    """Give each pixel's index in `stacks_of`."""
    indices = np.zeros(1 << len(masks), np.int16)
    for index, stack in enumerate(stacks_of(len(masks))):
        indices[sum(1 << number for number in stack)] = index
    return np.asarray(indices[np.tensordot(1 << np.arange(len(masks), dtype=np.int16), masks, 1)])


def packed(masks: Array) -> str:
    """Write masks `(washes, height, width)` as text: a PNG in base 64, with each mask below the one before."""
    file = io.BytesIO()
    Image.fromarray(np.vstack(list(masks))).save(file, "PNG")
    return b64encode(file.getvalue()).decode()


def unpacked(text: str, washes: int, shape: tuple[int, ...]) -> Array | None:
    """Read what `packed` wrote. Give None if that is not so many masks of this `(height, width)`."""
    try:
        with Image.open(io.BytesIO(b64decode(text)), formats=["PNG"]) as image:
            if image.size == (shape[1], washes * shape[0]):
                return np.asarray(image.convert("1")).reshape(washes, *shape[:2])
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        pass  # the shapes can be found again
    return None


def _holding(washes: int) -> Array:
    """Mark which washes each stack holds, `(stacks, washes)`."""
    return np.array([[number in stack for number in range(washes)] for stack in stacks_of(washes)])


def _specks(mask: Array, weights: Array) -> Array:
    """Mark the patches of a mask whose `weights` sum to less than 1."""
    regions = regions_of(mask)
    return np.asarray(mask & (np.bincount(regions.ravel(), weights.ravel()) < 1)[regions])


def _blurred(planes: Array, sigma: float) -> Array:
    """Blur `(..., height, width)` by a Gaussian, which for small planes is quickest as two products of matrices."""
    down, across = (_gaussian(length, sigma) for length in planes.shape[-2:])
    return np.asarray(down @ planes @ across.T)


def _gaussian(length: int, sigma: float) -> Array:
    distances = (np.arange(length)[:, None] - np.arange(length)) / sigma
    weights = np.exp(-(distances**2) / 2) * (abs(distances) < 4)
    return np.asarray(weights / weights.sum(axis=1, keepdims=True), np.float32)
