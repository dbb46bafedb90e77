"""Cutting a picture into regions that are large enough to paint, and finding their outlines and their middles."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from PIL import Image, ImageFilter

from paintmix.color.colorimetry import Array, from_lab, to_lab, to_uniform
from paintmix.io.images import Picture

from .choosing import typical_colors
from .photo import Colors, colors_of

#: The finest brush, as a share of the side of a square of the picture's area.
_BRUSH = 0.002
#: The side of the smallest region, likewise.
_SMALLEST = 0.018
#: An accent's region, a stark one or one in the focus may have this share of the smallest area.
_ACCENT_AREA = 0.25
#: A region is stark, as an eye is, if it differs by this CIEDE2000 from all around it.
_STARK = 26.0
_MERGING_ROUNDS = 8
#: The label of a pixel that is not painted.
BARE = -1


def without_specks(picture: Picture) -> Picture:
    """A picture without what is too fine for any brush."""
    if _side(picture.pixels) * _BRUSH < 0.4:
        return picture
    return replace(picture, pixels=np.asarray(Image.fromarray(picture.pixels).filter(ImageFilter.MedianFilter(3))))


def label(
    even: Array, centres: Array, accents: int = 0, bare: Array | None = None, focus: Array | None = None
) -> Array:
    """Give each pixel the centre that it is painted with. Both are in `to_uniform`. The first `accents` matter most.

    Each centre's miss is blurred before the least is taken (cost-volume filtering; Rhemann et al., 2011), which smooths
    an edge without inventing a colour along it. Small regions then join the neighbour that is most like them.
    Pixels that are `bare` get the label -1, and regions in the `focus` may be smaller.
    """
    side = _side(even)
    planes = np.ascontiguousarray(even.transpose(2, 0, 1), np.float32)
    least = np.full(even.shape[:2], 255, np.uint8)
    labels = np.zeros(even.shape[:2], np.uint8)
    for i, centre in enumerate(centres.astype(np.float32)):
        miss = np.sqrt(((planes - centre[:, None, None]) ** 2).sum(axis=0))
        miss = miss if bare is None else miss * ~bare
        levels = Image.fromarray(np.minimum(254 * miss / (miss + 12), 254).astype(np.uint8))
        blurred = np.asarray(levels.filter(ImageFilter.GaussianBlur(_BRUSH * side)))
        labels[blurred < least] = i
        least = np.minimum(least, blurred)
    areas = (_SMALLEST * side) ** 2 * np.where(np.arange(len(centres)) < accents, _ACCENT_AREA, 1)
    weights = np.ones(labels.shape) if focus is None else np.where(focus, 1 / _ACCENT_AREA, 1)
    labels = _merged(labels, np.linalg.norm(centres[:, None] - centres, axis=2), areas, weights).astype(np.int8)
    return labels if bare is None else np.where(bare, BARE, labels).astype(np.int8)


def regions_of(labels: Array) -> Array:
    """A number from 0 up for each patch of one label. Runs along the rows are joined by hooking and pointer jumping."""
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


def outline(labels: Array) -> Array:
    """Which pixels have another label to their right or below."""
    edges = np.zeros(labels.shape, bool)
    edges[:, :-1] |= labels[:, 1:] != labels[:, :-1]
    edges[:-1] |= labels[1:] != labels[:-1]
    return edges


def middles(labels: Array) -> list[tuple[int, int, int, int]]:
    """For each painted region: its label, the x and y of its roomiest place, and the room there in pixels."""
    inside = np.pad(~outline(labels)[1:-1, 1:-1], 1)
    room = np.zeros(labels.shape, np.uint8)
    for _ in range(math.ceil(2 * _SMALLEST * _side(labels)) if min(labels.shape) > 2 else 0):
        room += inside
        inside = (
            inside & np.roll(inside, 1, 0) & np.roll(inside, -1, 0) & np.roll(inside, 1, 1) & np.roll(inside, -1, 1)
        )
    regions = regions_of(labels).ravel()
    (y, x) = np.indices(labels.shape).reshape(2, -1)
    sizes = np.bincount(regions)
    off_centre = sum((axis - (np.bincount(regions, axis) / sizes)[regions]) ** 2 for axis in (x, y))
    score = room.ravel() - off_centre / labels.size / 8
    best = np.full(len(sizes), -np.inf)
    np.maximum.at(best, regions, score)
    places = np.flatnonzero(score == best[regions])
    places = places[np.unique(regions[places], return_index=True)[1]].tolist()
    return [(int(labels.flat[i]), int(x[i]), int(y[i]), int(room.flat[i])) for i in places if labels.flat[i] != BARE]


def value_study(picture: Picture, values: int = 4) -> Array:
    """The picture in a few greys and in simple shapes."""
    colors = colors_of(picture)
    greys = typical_colors(Colors(colors.lab * [1, 0, 0], colors.shares), values).lab
    labels = label(to_uniform(to_lab(without_specks(picture).pixels) * [1, 0, 0]), to_uniform(greys))
    return np.asarray(np.rint(from_lab(greys)).clip(0, 255).astype(np.uint8)[labels])


def _merged(labels: Array, unlike: Array, least_areas: Array, weights: Array) -> Array:
    for _ in range(_MERGING_ROUNDS):
        regions = regions_of(labels)
        sizes = np.bincount(regions.ravel(), weights.ravel())
        own = np.zeros(regions.max() + 1, np.uint8)
        own[regions] = labels
        across = regions[:, 1:] != regions[:, :-1]
        down = regions[1:] != regions[:-1]
        one = np.concatenate([regions[:, 1:][across], regions[1:][down]])
        other = np.concatenate([regions[:, :-1][across], regions[:-1][down]])
        small = np.concatenate([one, other])
        neighbour = np.concatenate([other, one])
        # A region joins only a larger one, so that no two swap their labels.
        rank = sizes + np.arange(len(sizes)) / len(sizes)
        joins = (sizes[small] < np.asarray(least_areas)[own[small]]) & (rank[neighbour] > rank[small])
        if not joins.any():
            break
        small = small[joins]
        neighbour = neighbour[joins]
        order = np.lexsort([unlike[own[small], own[neighbour]], small])
        firsts = order[np.unique(small[order], return_index=True)[1]]
        small = small[firsts]
        neighbour = neighbour[firsts]
        stays = (unlike[own[small], own[neighbour]] > _STARK) & (sizes[small] >= _ACCENT_AREA * np.max(least_areas))
        if stays.all():
            break
        own[small[~stays]] = own[neighbour[~stays]]
        labels = own[regions]
    return labels


def _side(pixels: Array) -> float:
    return math.sqrt(pixels.shape[0] * pixels.shape[1])
