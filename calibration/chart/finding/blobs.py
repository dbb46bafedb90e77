"""Flat, roughly rectangular patches in a picture: the candidates for cells."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import cv2
import numpy as np
from scipy.spatial import KDTree

from paintmix.color.colorimetry import Array

from ..geometry import pick

# No one smoothing or edge threshold suits both thin gutters and grainy paint, so every pairing is tried.
_SMOOTHING = ((3, 1.0), (5, 1.8), (11, 2.5), (17, 3.0))  # median window and Gaussian σ, in pixels
_EDGES = (0.2, 0.35, 0.6, 1.0, 1.7, 3.0)  # CIELAB units a pixel
#: The most sightings of patches that are kept.
_MOST_BLOBS = 20_000
#: A patch's least area, in pixels.
_SMALLEST = 60
#: A patch's largest area, as a share of the picture.
_LARGEST = 0.4
#: A patch fills at least this share of its convex hull.
_SOLID = 0.7
#: A patch's convex hull fills at least this share of its bounding rectangle.
_RECTANGULAR = 0.68
#: The largest aspect ratio of a patch's bounding rectangle.
_LONGEST = 5
#: Two sightings of one patch have centres within this share of its side.
_SAME_PLACE = 0.15
#: Two sightings of one patch have areas within this ratio.
_SAME_AREA = 0.6
#: A patch contrasts with a point around it if they differ by this CIELAB distance.
_CONTRAST = 4
#: A patch contrasts with at least this share of the points around it.
_CONTRASTING_SHARE = 0.45
#: How far outside a patch those points lie, in pixels.
_GAPS = (3, 6, 10)
#: Bare paper has less chroma than this.
_PAPER_CHROMA = 7
#: Bare paper is within this much L* of the lightest thing around it.
_PAPER_LIGHTNESS = 3
#: How far past the page's outline a patch's centre may lie, in pixels.
_OVERHANG = 8
#: Twelve points around a square.
_RIM = np.array([(x, y) for x in (-1, -0.4, 0.4, 1) for y in (-1, -0.4, 0.4, 1) if 1 in (abs(x), abs(y))])


class Blobs(NamedTuple):
    """Each patch's centre, its two sides as vectors `(n, 2, 2)`, its area and Lab colour, and its sightings."""

    centers: Array
    sides: Array
    areas: Array
    lab: Array
    votes: Array

    def take(self, chosen: Array) -> Blobs:
        """Some of them."""
        return Blobs(*(field[chosen] for field in self))


def find_blobs(image: Array, page: Array | None = None) -> Blobs:
    """Patches at every scale. One spot may have several, nested; the lattice picks among them.

    Given the outline of a white `page`, it leaves out what lies beyond it, and bare paper between the patches.
    """
    found = [row for flat in _flat_areas(image) for row in _rectangles(flat)]
    rows = np.array(sorted(found, key=lambda row: -row[6])[:_MOST_BLOBS]).reshape(-1, 7)
    centers = rows[:, :2]
    sides = rows[:, 2:6].reshape(-1, 2, 2)
    lab = _lab(cv2.blur(image, (3, 3)))
    colors = np.median(pick(lab, centers[:, None] + _RIM @ sides / 4), axis=1)
    seen = Blobs(centers, sides, rows[:, 6], colors, np.ones(len(rows), int))
    stands_out, is_paper = _against_surroundings(lab, seen)
    if page is None:
        return _merged(seen.take(stands_out))
    blobs = _merged(seen.take(stands_out & ~is_paper))
    outline = page.astype(np.float32)
    depths = np.array([cv2.pointPolygonTest(outline, center, True) for center in blobs.centers.tolist()])
    return blobs.take(depths > -_OVERHANG)


def _merged(seen: Blobs) -> Blobs:
    """One patch for each that was seen in several passes. They come largest first."""
    tree = KDTree(seen.centers)
    is_free = np.ones(len(seen.areas), bool)
    kept = []
    votes = []
    for i, (center, area) in enumerate(zip(seen.centers, seen.areas, strict=True)):
        if is_free[i]:
            near = np.array(tree.query_ball_point(center, _SAME_PLACE * np.sqrt(area)))
            same = near[is_free[near] & (seen.areas[near] > _SAME_AREA * area)]
            is_free[same] = False
            kept.append(i)
            votes.append(len(same))
    return seen.take(np.array(kept, int))._replace(votes=np.array(votes))


def _against_surroundings(lab: Array, blobs: Blobs) -> tuple[Array, Array]:
    """Whether another colour lies around each patch, as it does not around a calm spot in a table's grain; and whether
    the patch looks like bare paper, as where two gutters cross.
    """
    grown = [blobs.sides * (0.5 + gap / np.linalg.norm(blobs.sides, axis=2, keepdims=True)) for gap in _GAPS]
    spots = blobs.centers[:, None] + _RIM @ np.array(grown)
    own = blobs.lab
    around = pick(lab, spots)
    differs = np.linalg.norm(around - own[:, None], axis=3).max(axis=0) > _CONTRAST
    is_cut_off = (spots[-1] != spots[-1].clip(0, lab.shape[1::-1])).any(axis=2)
    stands_out = (differs | is_cut_off & differs.any(axis=1, keepdims=True)).mean(axis=1) > _CONTRASTING_SHARE
    is_lightest = own[:, 0] > around[..., 0].max(axis=(0, 2)) - _PAPER_LIGHTNESS
    return stands_out, is_lightest & (np.hypot(own[:, 1], own[:, 2]) < _PAPER_CHROMA)


def _lab(image: Array) -> Array:
    return np.asarray(cv2.cvtColor(image.astype(np.float32) / 255, cv2.COLOR_RGB2Lab))


def _flat_areas(image: Array) -> Iterator[Array]:
    for window, sigma in _SMOOTHING:
        lab = cv2.GaussianBlur(_lab(cv2.medianBlur(image, window)), (0, 0), sigma)
        dx = cv2.Sobel(lab, -1, 1, 0, scale=1 / 8)
        dy = cv2.Sobel(lab, -1, 0, 1, scale=1 / 8)
        slope = np.sqrt(cv2.transform(dx * dx + dy * dy, np.ones((1, 3))))
        for edge in _EDGES:
            # Opening cuts the necks where two cells touch.
            yield cv2.morphologyEx(
                (slope < edge).astype(np.uint8), cv2.MORPH_OPEN, np.ones((min(window + 2, 13),) * 2, np.uint8)
            )


def _rectangles(flat: Array) -> Iterator[tuple[float, ...]]:
    contours, family = cv2.findContours(flat, cv2.RETR_CCOMP, cv2.CHAIN_APPROX_SIMPLE)
    for i, contour in enumerate(contours):
        area = cv2.contourArea(contour)
        if family[0, i, 3] >= 0 or not _SMALLEST <= area <= _LARGEST * flat.size:
            continue
        (_, _), (width, height), angle = cv2.minAreaRect(contour)
        hull = cv2.moments(cv2.convexHull(contour))
        if (
            area > _SOLID * hull["m00"]
            and hull["m00"] > _RECTANGULAR * width * height
            and max(width, height) < _LONGEST * min(width, height)
        ):
            cos = np.cos(np.radians(angle))
            sin = np.sin(np.radians(angle))
            center = hull["m10"] / hull["m00"] + 0.5, hull["m01"] / hull["m00"] + 0.5
            yield (*center, width * cos, width * sin, -height * sin, height * cos, hull["m00"])
