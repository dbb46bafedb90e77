"""Points, homographies, and pictures seen through them. Grid coordinates are (column, row), one unit to a cell."""

from __future__ import annotations

from collections.abc import Sequence

import cv2
import numpy as np
from numpy.typing import ArrayLike

from paintmix.color.colorimetry import Array

#: A square's corners in the order that users give them: top left, top right, bottom right, bottom left.
SQUARE = np.array([[0.0, 0.0], [1, 0], [1, 1], [0, 1]])


def project(matrix: Array, points: ArrayLike) -> Array:
    """Points `(..., 2)` through a homography."""
    moved = np.asarray(points, float) @ matrix[:, :2].T + matrix[:, 2]
    return np.asarray(moved[..., :2] / np.maximum(moved[..., 2:], 1e-9))


def between(source: Array, target: Array) -> Array:
    """The homography that takes four corners to four others."""
    return np.asarray(cv2.getPerspectiveTransform(source.astype(np.float32), target.astype(np.float32)))


def affine(scale: ArrayLike, offset: ArrayLike = 0) -> Array:
    """The homography of `point * scale + offset`."""
    matrix = np.eye(3)
    matrix[[0, 1], [0, 1]] = scale
    matrix[:2, 2] = offset
    return matrix


def area(corners: Array) -> Array:
    """Of quadrilaterals `(..., 4, 2)`; positive if clockwise on the screen."""
    one = corners[..., 2, :] - corners[..., 0, :]
    other = corners[..., 3, :] - corners[..., 1, :]
    return np.asarray((one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0]) / 2)


def in_box(points: Array, low: ArrayLike, high: ArrayLike) -> Array:
    """Which points lie within a rectangle."""
    return np.asarray((np.greater_equal(points, low) & np.less(points, high)).all(axis=-1))


def positions(shape: Sequence[int]) -> Array:
    """The (x, y) of every pixel of a picture with this height and width."""
    return np.moveaxis(np.indices(shape)[::-1], 0, -1)


def pick(image: Array, points: Array) -> Array:
    """The pixels at points `(..., 2)`. A point outside the image takes the nearest one on its edge."""
    x, y = np.moveaxis(points.clip(0, np.array(image.shape[1::-1]) - 1).astype(int), -1, 0)
    return image[y, x]


def rectify(image: Array, matrix: Array, origin: ArrayLike, size: ArrayLike, density: float) -> tuple[Array, Array]:
    """A part of the grid seen square on, at `density` pixels to a cell, and a mask of what lies within the image.

    Pixels are picked, not blended, so that their spread is the scan's own.
    """
    view = matrix @ affine(1 / density, np.asarray(origin) + 0.5 / density)
    width, height = np.maximum(1, np.rint(np.asarray(size) * density)).astype(int).tolist()
    spots = project(view, positions((height, width)))
    return pick(image, spots), in_box(spots, 0, image.shape[1::-1])
