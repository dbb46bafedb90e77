"""Cutting a picture into regions that are large enough to paint."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from PIL import Image, ImageFilter

from paintmix.color.colorimetry import Array, from_lab, to_lab, to_uniform
from paintmix.io.images import Picture
from paintmix.released import old_names

from .canvas import Canvas, pixels_a_millimetre
from .choosing import typical_colors
from .morphology import BARE, dilated, neighbours, regions_of, widths_of, without_slivers
from .photo import Colors, colors_of

#: With no canvas, a picture has the area of a square of this many millimetres, as one of 40 by 50 cm has.
_USUAL_SIDE = 450.0
#: Edges are smoothed over this many millimetres.
_SMOOTHING = 0.9
#: The width of the finest brush, in millimetres. Every region is that wide somewhere, and so holds its number.
#: The focus is painted with a finer one, in proportion to its smaller regions.
_BRUSH = 4.4
#: The side of a square of the smallest region's area, in millimetres.
_SMALLEST = 8.1
#: An accent's region, a stark one or one in the focus may have this share of the smallest area.
_ACCENT_AREA = 0.25
#: A region is stark, as an eye is, if it differs by this CIEDE2000 from all around it.
_STARK = 26.0
_MERGING_ROUNDS = 8

__getattr__ = old_names(__name__)


def without_specks(picture: Picture) -> Picture:
    """A picture without what is too fine for any brush."""
    if _SMOOTHING * pixels_a_millimetre(picture.pixels.shape, None, _USUAL_SIDE) < 0.4:
        return picture
    return replace(picture, pixels=np.asarray(Image.fromarray(picture.pixels).filter(ImageFilter.MedianFilter(3))))


def label(
    even: Array,
    centres: Array,
    accents: int = 0,
    bare: Array | None = None,
    focus: Array | None = None,
    canvas: Canvas | None = None,
) -> Array:
    """Give each pixel the centre that it is painted with. Both are in `to_uniform`. The first `accents` matter most.

    Each centre's miss is blurred before the least is taken (cost-volume filtering; Rhemann et al., 2011), which smooths
    an edge without inventing a colour along it. Small regions then join the neighbour that is most like them.
    Pixels that are `bare` get the label -1, and regions in the `focus` may be smaller. The `canvas` says how small.
    """
    scale = pixels_a_millimetre(even.shape, canvas, _USUAL_SIDE)
    bare = np.zeros(even.shape[:2], bool) if bare is None else bare
    planes = np.ascontiguousarray(even.transpose(2, 0, 1), np.float32)
    least = np.full(even.shape[:2], 255, np.uint8)
    labels = np.zeros(even.shape[:2], np.uint8)
    for i, centre in enumerate(centres.astype(np.float32)):
        miss = np.sqrt(((planes - centre[:, None, None]) ** 2).sum(axis=0)) * ~bare
        levels = Image.fromarray(np.minimum(254 * miss / (miss + 12), 254).astype(np.uint8))
        blurred = np.asarray(levels.filter(ImageFilter.GaussianBlur(_SMOOTHING * scale)))
        labels[blurred < least] = i
        least = np.minimum(least, blurred)
    areas = (_SMALLEST * scale) ** 2 * np.where(np.arange(len(centres)) < accents, _ACCENT_AREA, 1)
    weights = np.ones(labels.shape) if focus is None else np.where(focus, 1 / _ACCENT_AREA, 1)
    unlike = np.linalg.norm(centres[:, None] - centres, axis=2)
    brush = (_BRUSH * scale / np.sqrt(weights)).astype(np.float32)
    labels = _lines_widened(_merged(labels, unlike, areas, weights), unlike, brush, ~bare)
    return without_slivers(np.where(bare, BARE, labels.astype(np.int8)), brush, bare)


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
        small, neighbour = neighbours(regions)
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


def _lines_widened(labels: Array, unlike: Array, width: Array, painted: Array) -> Array:
    """Widen each stark region that is finer than the brush to its `width` there, in pixels, as painting would."""
    regions = regions_of(labels)
    one, other = neighbours(regions)
    own = np.zeros(regions.max() + 1, np.uint8)
    own[regions] = labels
    contrast = np.full(len(own), np.inf)
    np.minimum.at(contrast, one, unlike[own[one], own[other]])
    widths = np.where(contrast > _STARK, widths_of(regions, width.max()), np.inf).astype(np.float32)
    lacking = width - widths[regions]
    while (lacking > 0).any():
        labels = dilated(labels, lacking > 0, painted)[0]
        lacking = dilated(lacking, lacking > 0, painted)[0] - 2
    return labels
