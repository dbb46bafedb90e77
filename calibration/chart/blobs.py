"""Flat, roughly rectangular patches in a picture: the candidates for cells."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import cv2
import numpy as np
from scipy.spatial import KDTree

from paintmix.colorimetry import Array

from .geometry import pick

#: The long side of the picture that the grid is sought in.
WORK_SIDE = 1100
# No one smoothing or edge threshold suits both thin gutters and grainy paint, so every pairing is tried.
_SMOOTHING = ((3, 1.0), (5, 1.8), (11, 2.5), (17, 3.0))  # median window, Gaussian σ
_EDGES = (0.2, 0.35, 0.6, 1.0, 1.7, 3.0)  # CIELAB units a pixel
_MOST = 20_000


class Blobs(NamedTuple):
    """Each patch's centre, its two sides as vectors `(n, 2, 2)`, its area, and in how many passes it was seen."""

    centers: Array
    sides: Array
    areas: Array
    votes: Array


def find_blobs(image: Array) -> Blobs:
    """Patches at every scale. One spot may have several, nested; the lattice picks among them."""
    found = [row for flat in _flat_areas(image) for row in _rectangles(flat)]
    rows = np.array(sorted(found, key=lambda row: -row[6])[:_MOST]).reshape(-1, 7)
    rows = rows[_stands_out(image, rows)]
    tree, free, kept, votes = KDTree(rows[:, :2]), np.ones(len(rows), bool), [], []
    for i, row in enumerate(rows):
        if free[i]:
            near = np.array(tree.query_ball_point(row[:2], 0.15 * np.sqrt(row[6])))
            twins = near[free[near] & (rows[near, 6] > 0.6 * row[6])]
            free[twins] = False
            kept.append(i)
            votes.append(len(twins))
    rows = rows[kept]
    return Blobs(rows[:, :2], rows[:, 2:6].reshape(-1, 2, 2), rows[:, 6], np.array(votes))


def _stands_out(image: Array, rows: Array) -> Array:
    """Whether another colour lies around each patch, as it does not around a calm spot in a table's grain."""
    lab = _lab(cv2.blur(image, (3, 3)))
    sides = rows[:, 2:6].reshape(-1, 2, 2)
    rim = np.array([(x, y) for x in (-1, -0.4, 0.4, 1) for y in (-1, -0.4, 0.4, 1) if 1 in (abs(x), abs(y))])
    grown = [sides * (0.5 + gap / np.linalg.norm(sides, axis=2, keepdims=True)) for gap in (3, 6, 10)]
    spots = rows[:, None, :2] + rim @ np.array([sides * 0.25, *grown])
    inside, *around = pick(lab, spots)
    contrast = np.linalg.norm(around - np.median(inside, axis=1, keepdims=True), axis=3).max(axis=0)
    cut_off = (spots[-1] != spots[-1].clip(0, image.shape[1::-1])).any(axis=2)
    return ((contrast > 4) | cut_off & (contrast > 4).any(axis=1, keepdims=True)).mean(axis=1) > 0.45


def _lab(image: Array) -> Array:
    return cv2.cvtColor(image.astype(np.float32) / 255, cv2.COLOR_RGB2Lab)


def _flat_areas(image: Array) -> Iterator[Array]:
    for window, sigma in _SMOOTHING:
        lab = cv2.GaussianBlur(_lab(cv2.medianBlur(image, window)), (0, 0), sigma)
        dx, dy = cv2.Sobel(lab, -1, 1, 0, scale=1 / 8), cv2.Sobel(lab, -1, 0, 1, scale=1 / 8)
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
        if family[0, i, 3] >= 0 or not 60 <= area <= flat.size / 2.5:
            continue
        (_, _), (width, height), angle = cv2.minAreaRect(contour)
        hull = cv2.moments(cv2.convexHull(contour))
        if (
            area > 0.7 * hull["m00"]
            and hull["m00"] > 0.68 * width * height
            and max(width, height) < 5 * min(width, height)
        ):
            cos, sin = np.cos(np.radians(angle)), np.sin(np.radians(angle))
            center = hull["m10"] / hull["m00"] + 0.5, hull["m01"] / hull["m00"] + 0.5
            yield (*center, width * cos, width * sin, -height * sin, height * cos, hull["m00"])
