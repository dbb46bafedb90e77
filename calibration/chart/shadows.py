"""Following a shadow across a chart, by the bare paper between and around its cells.

The paper's own samples give the light where they are. Under the cells it is filled in as a membrane stretched between
them, which is the solution of Laplace's equation.
"""

from __future__ import annotations

from dataclasses import replace

import cv2
import numpy as np
from scipy import ndimage

from paintmix.color.colorimetry import Array, linearize

from .geometry import SQUARE, affine, area, in_box, positions, project, rectify
from .paper import Paper, Shade, tint_difference
from .sheet_plan import BOX

#: How far around the grid to look for shadows, in cells.
_MARGIN = 0.6
#: The most pixels to a cell at which shadows are sought.
_MOST_DENSITY = 48
#: The most pixels on a side at which shadows are sought.
_MOST_SIDE = 560
#: Shaded paper keeps its tint within this.
_SAME_TINT = 0.22
#: The least logarithm of the paper's light over the smooth field.
_DARKEST = -1.9
#: The greatest logarithm of the paper's light over the smooth field.
_LIGHTEST = 1.2
#: The logarithm of the light changes by less than this over a cell's width across a shadow's edge, and more at a
#: stroke's.
_SOFT_EDGE = 4.0
#: The logarithm of the light at a shadow's edge changes by less than this from one sample to the next.
_SOFT_STEP = 0.1
#: Paper is evenly lit if the logarithm of its light is within this of the smooth field.
_EVEN = 0.05
#: Paper is shaded if the logarithm of its light is further than this from the smooth field.
_SHADED = 0.12
#: A shadow is followed if this share of the paper is shaded.
_SHADED_SHARE = 0.015
#: Paper narrower than this, in samples, is blurred with its cells.
_THINNEST = 2
#: Only paper this wide, in samples, is proof of a shadow.
_BROAD = 5
#: Half the side of a cell's middle, which is never taken for paper, in cells.
_MIDDLE = 0.25
#: A gutter lies further than this from a cell's centre, in cells.
_GUTTER = 0.4
#: The least area of a stretch of paper, in cells.
_LEAST_STRETCH = 0.12
#: The share of a stretch that has to be evenly lit, or in the gutters, to show that it is paper.
_SOME = 0.12
#: Darker marks up to this wide, in cells, are lettering, pencil lines or a gutter too thin to show its own colour.
_MARK_WIDTH = 0.15
#: The light is known between bare paper that lies within this on either side, in cells.
_CLOSE = 0.9
#: Elsewhere it may be off by this share of its range around.
_UNSEEN = 0.8
#: How far a second light may tint the paper of our own sheet, where the paper's place is known.
_SHEET_TINT = 0.6
#: How wide a label or a run of paint may be on our own sheet, in cells.
_LABEL_WIDTH = 0.3
#: Our own sheet's bare paper is taken this far beside the grid, in cells.
_BESIDE = 0.2
#: At least this share of what should be bare on our own sheet must be so.
_LEAST_BARE = 0.25


class _Departure:
    """A grid and its margin seen square on, as the logarithm of its light over the paper's smooth field."""

    def __init__(self, paper: Paper, image: Array, matrix: Array, size: Array) -> None:
        self.paper = paper
        self.density = min(_MOST_DENSITY, _MOST_SIDE / (size.max() + 2 * _MARGIN))
        smoothed = _without_grain(image, matrix, size, self.density)
        view, is_pictured = rectify(smoothed, matrix, (-_MARGIN, -_MARGIN), size + 2 * _MARGIN, self.density)
        self.spots = (positions(is_pictured.shape) + 0.5) / self.density - _MARGIN
        self.from_pixels = affine(self.density, _MARGIN * self.density) @ np.linalg.inv(matrix)
        light = linearize(view, np.dtype(np.float32)).clip(1e-3)
        smooth = paper.light(project(matrix, self.spots)).astype(np.float32)
        self.by_channel = np.log(light / smooth)
        self.tint = tint_difference(light, smooth)
        self.level = self.by_channel.mean(axis=2)
        self.is_in_range = is_pictured & (self.level > _DARKEST) & (self.level < _LIGHTEST)

    def followed(self, is_bare: Array) -> Paper:
        """The paper with the shade that these samples show."""
        filled = cv2.GaussianBlur(_membrane(self.by_channel, is_bare), (0, 0), 1.0)
        doubt = _doubt(filled.mean(axis=2), is_bare, self.density)
        return replace(self.paper, shade=Shade(self.from_pixels, filled, doubt))


def with_shadows(paper: Paper, image: Array, matrix: Array, size: Array, patches: Array, patch_size: Array) -> Paper:
    """The paper with its shade, if a shadow falls on the grid. `patches` are the painted cells' centres, in cells."""
    seen = _Departure(paper, image, matrix, size)
    level = seen.level
    density = seen.density
    middles = _middles(patches, patch_size, level.shape, density)
    is_bare = _bare(seen.is_in_range & (seen.tint < _SAME_TINT), level, seen.spots, size, middles, density)
    unmarked = _without_marks(level, is_bare, density)
    is_broad = _opened(is_bare, _BROAD)
    if (abs(unmarked[is_broad]) > _SHADED).sum() <= _SHADED_SHARE * is_broad.sum():
        return paper
    is_bare &= level > unmarked - _EVEN
    return seen.followed(is_bare) if is_bare.any() else paper


def on_own_sheet(paper: Paper, image: Array, matrix: Array, size: Array) -> Paper:
    """The same for a sheet that we printed, which is bare beside its grid and around the labels between its rows."""
    seen = _Departure(replace(paper, shade=None), image, matrix, size)
    x, y = np.moveaxis(seen.spots, -1, 0)
    half_band = (1 - BOX[1]) / 2
    is_near = in_box(seen.spots, (-_BESIDE, -half_band), size + np.array([_BESIDE, half_band]))
    should_be_bare = is_near & ((abs(y - y.round()) < half_band) | (x < 0) | (x > size[0]))
    is_bare = should_be_bare & seen.is_in_range & (seen.tint < _SHEET_TINT)
    # A closing whose second step also keeps to these samples, so that paint along a band's edge is lifted too.
    width = round(_LABEL_WIDTH * seen.density) | 1
    lightest = ndimage.maximum_filter(np.where(is_bare, seen.level, -np.inf), width)
    unmarked = ndimage.minimum_filter(np.where(is_bare, lightest, np.inf), width)
    is_bare &= seen.level > unmarked - _EVEN
    if is_bare.sum() <= _LEAST_BARE * should_be_bare.sum():
        return paper
    is_even = (abs(unmarked[is_bare]) > _EVEN).mean() <= _SHADED_SHARE
    return seen.paper if is_even else seen.followed(is_bare)


def _without_grain(image: Array, matrix: Array, size: Array, density: float) -> Array:
    """Smoothed to about the size of a sample, so that the weave of a canvas does not look like an edge."""
    pitch = np.sqrt(abs(area(project(matrix, size / 2 + SQUARE))))
    return np.asarray(cv2.GaussianBlur(cv2.medianBlur(image, 3), (0, 0), min(4.0, max(0.5, 0.45 * pitch / density))))


def _middles(patches: Array, patch_size: Array, shape: tuple[int, ...], density: float) -> Array:
    middles = np.zeros(shape, np.uint8)
    half = np.clip(patch_size / 2, _MIDDLE, _GUTTER)
    for center in patches + _MARGIN:
        low, high = np.rint((center + np.array([-half, half])) * density).astype(int).tolist()
        cv2.rectangle(middles, low, high, 1, -1)
    return middles > 0


def _bare(could_be_paper: Array, level: Array, spots: Array, size: Array, middles: Array, density: float) -> Array:
    """The smooth stretches that hold evenly lit paper, or run between the cells. A grey cell or a desk does neither."""
    slope = np.hypot(cv2.Sobel(level, -1, 1, 0), cv2.Sobel(level, -1, 0, 1)) * density / 8
    is_smooth = could_be_paper & (slope < min(_SOFT_EDGE, _SOFT_STEP * density))
    is_smooth = _opened(is_smooth, _THINNEST)
    count, stretch = cv2.connectedComponents(is_smooth.astype(np.uint8), connectivity=4)

    def share(marked: Array) -> Array:
        return np.asarray(np.bincount(stretch[marked], minlength=count) / np.bincount(stretch.ravel()).clip(1))

    off_center = abs(spots % 1 - 0.5)
    is_gutter = in_box(spots, 0.5, size - 0.5) & (off_center.max(axis=2) > _GUTTER)
    is_in_a_cell = in_box(spots, 0, size) & (off_center.max(axis=2) < _MIDDLE)
    is_lit = share(abs(level) < _EVEN) > _SOME
    runs_between = share(is_gutter) > share(is_in_a_cell) + _SOME
    is_wide = np.bincount(stretch.ravel()) > _LEAST_STRETCH * density**2
    is_paper = (is_lit | runs_between) & is_wide & (share(middles) < _SOME)
    return np.asarray(is_paper[stretch] & is_smooth & ~middles)


def _opened(mask: Array, width: int) -> Array:
    return np.asarray(ndimage.binary_opening(mask, np.ones((width, width), bool)))


def _without_marks(level: Array, is_bare: Array, density: float) -> Array:
    """A morphological closing over the bare samples alone. It lifts narrow dips, and leaves an edge where it is."""
    window = np.ones((2 * round(_MARK_WIDTH * density / 2) + 1,) * 2, np.uint8)
    lightest = cv2.dilate(np.where(is_bare, level, -np.inf).astype(np.float32), window)
    return np.asarray(cv2.erode(lightest, window))


def _membrane(values: Array, is_known: Array) -> Array:
    """Fill in what is not known, by relaxation from a coarse picture to a fine one."""
    weight = is_known.astype(np.float32)
    if min(is_known.shape) <= 4:
        filled = np.broadcast_to(values[is_known].mean(axis=0), values.shape).astype(np.float32)
    else:
        half = (is_known.shape[1] + 1) // 2, (is_known.shape[0] + 1) // 2
        known = cv2.resize(weight, half, interpolation=cv2.INTER_AREA)
        sums = cv2.resize(values * weight[..., None], half, interpolation=cv2.INTER_AREA)
        filled = cv2.resize(_membrane(sums / known.clip(1e-6)[..., None], known > 0), is_known.shape[::-1])
    for _ in range(8):
        filled = cv2.blur(np.where(is_known[..., None], values, filled), (3, 3))
    return np.asarray(filled)


def _doubt(level: Array, is_bare: Array, density: float) -> Array:
    """Where bare paper does not lie close on two opposite sides, the light may be anything that it is around."""
    reach = round(_CLOSE * density)
    is_between = np.zeros_like(is_bare)
    for axis in (0, 1):
        before, after = (
            ndimage.maximum_filter1d(is_bare, 2 * (reach // 2) + 1, axis, origin=side * (reach // 2))
            for side in (1, -1)
        )
        is_between |= before & after
    distance = cv2.distanceTransform((~is_bare).astype(np.uint8), cv2.DIST_L2, 3) / density
    window = 2 * round((1 + float(distance.max())) * density) + 1
    spread = ndimage.maximum_filter(level, window) - ndimage.minimum_filter(level, window)
    return np.asarray(np.where(cv2.blur(is_between.astype(np.float32), (reach, reach)) > _SOME, 0, _UNSEEN * spread))
