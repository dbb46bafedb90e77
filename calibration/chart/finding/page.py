"""The sheet of paper in a picture, so that a desk, a hand or a paintbox is never taken for a patch."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import cv2
import numpy as np

from paintmix.color.colorimetry import Array, from_linear, to_linear

from ..geometry import affine, project
from ..paper import tint_difference

#: The long side of the picture that the grid is sought in, in pixels.
WORK_SIDE = 1100
#: The long side of the picture that the page is sought in, in pixels.
_SMALL_SIDE = 440
#: The lightest share of a picture, which is taken to be paper.
_LIGHTEST = 0.02
#: How far paper may be from the paper's colour in tint.
_SAME_TINT = 0.2
#: How far the paper's tint may drift where two lights mix.
_DRIFTED_TINT = 0.55
#: The least share of the light that is left on lit paper.
_LIT = 0.62
#: The least share of the light that is left on paper in a shadow.
_SHADED = 0.2
#: The logarithm of the light changes by less than this from pixel to pixel, where there is no edge.
_NO_EDGE = 0.045
#: Two outlines whose areas are within this share are of one page.
_SAME_PAGE = 0.03
#: A page takes up at least this share of the picture.
_SMALLEST_PAGE = 0.02
#: Bare paper takes up at least this share of the page.
_LEAST_BARE = 0.1
#: Left around the page, as a share of its size, for cells at its edge or in a deep shadow.
_BORDER = 0.12


@dataclass(frozen=True)
class View:
    """A part of a picture at the size in which the grid is sought. `to_picture` takes its pixels to the picture's.

    Its linear light was divided by `lamp`, so that paper is neutral. `page` outlines the paper, if that was found.
    """

    image: Array
    to_picture: Array
    lamp: Array
    page: Array | None = None


def whole_view(pixels: Array) -> View:
    """All of a picture, as it is."""
    return _view(pixels, np.zeros(2), np.array(pixels.shape[1::-1]), np.ones(3))


def page_views(pixels: Array) -> Iterator[View]:
    """The light sheet that has most on it, by each idea of how far its bare paper reaches.

    That is first wherever the lit paper goes on without an edge; then only where it is lit, since a pale desk may have
    no edge; then wherever it has the paper's tint, since a hard shadow has one.
    """
    small = _resized(pixels, _SMALL_SIDE)
    light = to_linear(cv2.medianBlur(small, 3).astype(np.float32)).clip(1e-3)
    paper = _paper_color(light)
    tint = tint_difference(light, paper)
    share_of_light = (light / paper).min(axis=2)
    is_lit, is_shaded = ((tint < _SAME_TINT) & (share_of_light > least) for least in (_LIT, _SHADED))
    is_joined = _smoothly_joined(light, is_lit, (tint < _DRIFTED_TINT) & (share_of_light > _SHADED))
    areas: list[float] = []
    for is_bare in (is_joined, is_lit, is_shaded):
        outline = _fullest_sheet(is_bare)
        area = 0.0 if outline is None else cv2.contourArea(outline.astype(np.float32))
        if outline is None or any(abs(area - other) < _SAME_PAGE * other for other in areas):
            continue
        areas.append(area)
        outline = outline * pixels.shape[1::-1] / small.shape[1::-1]
        border = _BORDER * np.ptp(outline, axis=0)
        view = _view(pixels, outline.min(axis=0) - border, outline.max(axis=0) + border, paper / paper.max())
        yield replace(view, page=project(np.linalg.inv(view.to_picture), outline))


def view_around(pixels: Array, corners: Array, border: float) -> View:
    """What lies within these corners and a `border` around them, as a share of their size."""
    margin = border * np.ptp(corners, axis=0)
    low = corners.min(axis=0) - margin
    high = corners.max(axis=0) + margin
    plain = _view(pixels, low, high, np.ones(3)).image
    paper = _paper_color(to_linear(_resized(plain, _SMALL_SIDE).astype(np.float32)).clip(1e-3))
    return _view(pixels, low, high, paper / paper.max())


def _paper_color(light: Array) -> Array:
    """The colour of what is light in all three channels at once, as paper is under any lamp and no paint but white."""
    whiteness = (light / np.quantile(light, 1 - _LIGHTEST, axis=(0, 1))).min(axis=2)
    return np.median(light[whiteness >= np.quantile(whiteness, 1 - 2 * _LIGHTEST)], axis=0)


def _smoothly_joined(light: Array, seeds: Array, allowed: Array) -> Array:
    level = cv2.GaussianBlur(np.log(light.min(axis=2)), (0, 0), 0.8)
    slope = np.hypot(cv2.Sobel(level, -1, 1, 0), cv2.Sobel(level, -1, 0, 1)) / 8
    is_smooth = allowed & (slope < _NO_EDGE)
    _, stretch = cv2.connectedComponents(is_smooth.astype(np.uint8), connectivity=4)
    return np.asarray(seeds | (is_smooth & np.isin(stretch, np.unique(stretch[seeds & is_smooth]))))


def _fullest_sheet(is_bare: Array) -> Array | None:
    """The convex outline of the stretch of paper with the most painted or written within it."""
    joined = cv2.morphologyEx(is_bare.astype(np.uint8), cv2.MORPH_CLOSE, np.ones((3, 3), np.uint8))
    best = None
    most_covered = 0.0
    for contour in cv2.findContours(joined, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        hull = cv2.convexHull(contour)
        if cv2.contourArea(hull) < _SMALLEST_PAGE * is_bare.size:
            continue
        within = is_bare[cv2.fillConvexPoly(np.zeros_like(joined), hull, 1) > 0]
        if within.mean() >= _LEAST_BARE and (~within).sum() > most_covered:
            best = hull[:, 0] + 0.5
            most_covered = (~within).sum()
    return best


def _view(pixels: Array, low: Array, high: Array, lamp: Array) -> View:
    size = np.array(pixels.shape[1::-1])
    left, top = np.clip(low, 0, size - 8).astype(int)
    right, bottom = np.clip(high, (left + 8, top + 8), size).astype(int)
    image = _resized(pixels[top:bottom, left:right], WORK_SIDE)
    balanced = from_linear(to_linear(np.arange(256.0))[:, None] / lamp).clip(0, 255).round().astype(np.uint8)
    scale = np.array([right - left, bottom - top]) / image.shape[1::-1]
    return View(cv2.LUT(image, balanced[:, None]), affine(scale, (left, top)), lamp)


def _resized(pixels: Array, side: int) -> Array:
    scale = max(pixels.shape[:2]) / side
    size = np.maximum(8, np.rint(np.array(pixels.shape[1::-1]) / scale)).astype(int).tolist()
    return np.asarray(cv2.resize(pixels, size, interpolation=cv2.INTER_AREA if scale > 1 else cv2.INTER_CUBIC))
