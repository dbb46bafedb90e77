"""Measuring and reshaping a map of labels `(height, width)`: its connected regions, and the room in each."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from paintmix.color.colorimetry import Array

#: The label of a pixel that is not painted.
BARE = -1
#: Room is measured up to this share of the side of a square of the picture's area.
_AMPLE_ROOM = 0.036
#: Each pixel that has a neighbour on one side, and that neighbour: above, below, left and right.
_BESIDE = (
    (np.s_[1:], np.s_[:-1]),
    (np.s_[:-1], np.s_[1:]),
    (np.s_[:, 1:], np.s_[:, :-1]),
    (np.s_[:, :-1], np.s_[:, 1:]),
)


def regions_of(labels: Array) -> Array:
    """Number the connected components from 0 up. Runs along the rows are joined by hooking and pointer jumping."""
    starts = np.ones(labels.shape, bool)
    starts[:, 1:] = labels[:, 1:] != labels[:, :-1]
    runs = starts.cumsum().reshape(labels.shape) - 1
    touch = (labels[1:] == labels[:-1]) & (starts[1:] | starts[:-1])
    upper = runs[:-1][touch]
    lower = runs[1:][touch]
    root = np.arange(runs[-1, -1] + 1)
    while (root[upper] != root[lower]).any():
        np.minimum.at(root, np.maximum(root[upper], root[lower]), np.minimum(root[upper], root[lower]))
        while (root[root] != root).any():
            root = root[root]
    return np.asarray(np.unique(root, return_inverse=True)[1][runs])


def neighbours(regions: Array) -> tuple[Array, Array]:
    """List the regions on either side of each step of border. Every pair comes both ways round."""
    across = regions[:, 1:] != regions[:, :-1]
    down = regions[1:] != regions[:-1]
    one = np.concatenate([regions[:, 1:][across], regions[1:][down]])
    other = np.concatenate([regions[:, :-1][across], regions[:-1][down]])
    return np.concatenate([one, other]), np.concatenate([other, one])


def edges_of(labels: Array) -> Array:
    """Mark the pixels that have another label to their right or below."""
    edges = np.zeros(labels.shape, bool)
    edges[:, :-1] |= labels[:, 1:] != labels[:, :-1]
    edges[:-1] |= labels[1:] != labels[:-1]
    return edges


def room_at(labels: Array, ample: float) -> Array:
    """Give each pixel's distance to its region's border, in pixels, up to `ample` or a little more.

    This is the Euclidean distance transform, taken down the columns and then along the rows.
    """
    reach = math.ceil(ample)
    is_inner = ~(edges_of(labels) | np.flip(edges_of(np.flip(labels))))
    is_inner[[0, -1]] = False
    is_inner[:, [0, -1]] = False
    down = np.zeros(labels.shape, np.uint16)
    for _ in range(reach):
        down += is_inner
        is_inner[1:-1] &= is_inner[:-2] & is_inner[2:]
    down *= down
    squares = down.copy()
    for step in range(1, reach):
        np.minimum(squares[:, step:], down[:, :-step] + step**2, out=squares[:, step:])
        np.minimum(squares[:, :-step], down[:, step:] + step**2, out=squares[:, :-step])
    return np.asarray(np.sqrt(squares, dtype=np.float32) + 0.5)


def widths_of(regions: Array, ample: float) -> Array:
    """Give the diameter of the largest disc in each region, in pixels, up to `ample` or a little more."""
    room = np.zeros(regions.max() + 1, np.float32)
    np.maximum.at(room, regions.ravel(), room_at(regions, ample / 2).ravel())
    return np.asarray(2 * room + 0.5)  # a disc that is centred between two pixels is up to one pixel wider


class Middle(NamedTuple):
    """The roomiest place of a region, and the room there in pixels."""

    label: int
    x: int
    y: int
    room: float


def middles(labels: Array, cell: int | None = None) -> list[Middle]:
    """Find the middle of each painted region; or of each part of one that lies in a square `cell` of a grid."""
    room = room_at(labels, _AMPLE_ROOM * math.sqrt(labels.size)).ravel()
    regions = regions_of(labels).ravel()
    (y, x) = np.indices(labels.shape).reshape(2, -1)
    if cell is not None:
        columns = labels.shape[1] // cell + 1
        parts = regions * columns * (labels.shape[0] // cell + 1) + y // cell * columns + x // cell
        regions = (np.bincount(parts) > 0).cumsum()[parts] - 1
    sizes = np.bincount(regions)
    off_centre = sum((axis - (np.bincount(regions, axis) / sizes)[regions]) ** 2 for axis in (x, y))
    score = room - off_centre / labels.size / 8
    best = np.full(len(sizes), -np.inf)
    np.maximum.at(best, regions, score)
    places = np.flatnonzero(score == best[regions])
    places = places[np.unique(regions[places], return_index=True)[1]].tolist()
    found = (Middle(int(labels.flat[i]), int(x[i]), int(y[i]), float(room[i])) for i in places)
    return [middle for middle in found if middle.label != BARE]


def dilated(labels: Array, growing: Array, into: Array) -> tuple[Array, Array]:
    """Spread the labels of the `growing` pixels by one step, over those of `into`. Gives the new labels and growing."""
    labels = labels.copy()
    growing = growing.copy()
    for here, beside in _BESIDE:
        taken = growing[beside] & ~growing[here] & into[here]
        labels[here][taken] = labels[beside][taken]
        growing[here] |= taken
    return labels, growing


def without_slivers(labels: Array, least_width: float | Array, fixed: Array) -> Array:
    """Share out among its neighbours each region that is nowhere `least_width` pixels wide. `fixed` pixels stay.

    That width may be given for each pixel, and a region then needs only the least of its own.
    """
    regions = regions_of(labels)
    is_wide_enough = widths_of(regions, float(np.max(least_width)))[regions] >= least_width
    slivers = (np.bincount(regions.ravel(), is_wide_enough.ravel()) == 0)[regions]
    return filled_in(labels, slivers, fixed)


def filled_in(labels: Array, holes: Array, fixed: Array) -> Array:
    """Give the `holes` the labels that lie nearest around them. `fixed` pixels neither change nor spread."""
    holes = holes & ~fixed
    settled = ~holes & ~fixed
    count = 0
    while count < settled.sum() and (holes & ~settled).any():
        count = settled.sum()
        labels, settled = dilated(labels, settled, holes)
    return labels
