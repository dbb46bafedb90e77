"""Loose swatches, which lie in no grid: the painter points at each one and names its recipe."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np

from paintmix.color.colorimetry import Array, to_lab, to_linear
from paintmix.gslc import Vector
from paintmix.io.images import Picture
from paintmix.io.recipe_text import NamedAmounts
from paintmix.paints.palette import Palette, with_colors_among
from paintmix.profile.measurements import Measurement, Measurements

from .finding.page import View, view_around
from .geometry import SQUARE, affine, pick, project, rectify
from .lighting import Lighting, doubt_of, judge_exposure, judge_light
from .measuring import Reading, as_vector, is_a_white, with_doubt
from .paper import find_paper
from .sampling import BUFFERS, corrected, measure_patch
from .shadows import with_shadows

#: A swatch reaches as far as its colour stays within this CIELAB distance of the spot pointed at.
_SAME_PAINT = 9
#: A swatch's middle is sought within this of the spot that was given, in the view's pixels.
_SEARCH = 25
#: The least and the greatest half-width of a swatch, in the view's pixels.
_HALF_WIDTHS = (3.0, 60.0)
#: Around the swatches, what is looked at for bare paper, as a share of the picture.
_BORDER = 0.08
#: A swatch is sampled at this many points on a side.
_SAMPLES_A_SIDE = 48


class Spots(NamedTuple):
    """The `centers` and `half_widths` of squares that lie within swatches, in the pixels of `view`."""

    view: View
    centers: Array
    half_widths: Array


def measure_swatches(
    picture: Picture, swatches: Sequence[tuple[Array, NamedAmounts]], source: str, palette: Palette
) -> Measurements:
    """Measure swatches, each given as a spot in the picture's pixels and a recipe. Poor light is corrected."""
    spots = np.array([spot for spot, _ in swatches], float)
    border = _BORDER * max(picture.pixels.shape)
    low = spots.min(axis=0) - border
    high = spots.max(axis=0) + border
    view = view_around(picture.pixels, low + SQUARE * (high - low), 0.0)
    lab = to_lab(cv2.medianBlur(view.image, 5))
    extents = [_extent(lab, spot) for spot in project(np.linalg.inv(view.to_picture), spots)]
    found = Spots(view, np.array([center for center, _ in extents]), np.array([half for _, half in extents]))
    return measure_spots(picture, found, [parts for _, parts in swatches], source, palette).measurements


def measure_spots(
    picture: Picture,
    spots: Spots,
    recipes: Sequence[NamedAmounts],
    source: str,
    palette: Palette,
    correct: bool | None = None,
    true_paper: Vector | None = None,
) -> Reading:
    """Sample a swatch of each recipe, in light that is judged by the paper around them."""
    view, centers, half_widths = spots
    # The paper is sought as it is around a grid, here one of cells twice as wide as a swatch.
    cell = 4 * float(np.median(half_widths))
    size = np.ceil(np.array(view.image.shape[1::-1]) / cell).clip(1, 40).astype(int)
    grid = affine(view.image.shape[1::-1] / size)
    paper = find_paper(view.image, grid, size)
    in_cells = project(np.linalg.inv(grid), centers)
    paper = paper and with_shadows(paper, view.image, grid, size, in_cells, cell / 2 / grid.diagonal()[:2])
    rough = to_linear(pick(picture.pixels, project(view.to_picture, centers)).astype(float))
    whites = np.array([len(parts) == 1 and is_a_white(parts[0][0], palette) for parts in recipes])
    light = judge_light(Lighting(paper, view.lamp), centers, rough, correct, true_paper, whites=whites)
    light = judge_exposure(light, centers, rough, picture.pixels)

    squares = centers[:, None] + (2 * SQUARE - 1) * half_widths[:, None, None]
    by_shadow = light.shadow(squares)[1]
    measured = []
    for i, (parts, gain) in enumerate(zip(recipes, light.gains(centers), strict=True)):
        to_picture = view.to_picture @ affine(2 * half_widths[i], squares[i, 0])
        pixels = rectify(picture.pixels, to_picture, (0, 0), (1, 1), _SAMPLES_A_SIDE)[0]
        color, sigma, doubt = measure_patch(corrected(pixels, gain[None, None]), BUFFERS[0])
        by_light = float(np.hypot(doubt_of(color, light.unsure), doubt_of(color, by_shadow[i])))
        measured.append(
            with_doubt(Measurement(parts, as_vector(color), as_vector(sigma), source=source), doubt, by_light)
        )
    names = [name for parts in recipes for name, _ in parts]
    measurements = Measurements(tuple(measured), with_colors_among(palette, names), (*picture.notes, *light.notes))
    frame = project(view.to_picture, SQUARE * view.image.shape[1::-1])
    return Reading(measurements, picture, frame * picture.scale, project(view.to_picture, squares), BUFFERS[0])


def _extent(lab: Array, spot: Array) -> tuple[Array, float]:
    """The centre and half-width of the largest square of the paint at a spot, near that spot."""
    color = np.median(pick(lab, spot + (SQUARE - 0.5) * 4), axis=0)
    is_alike = (np.linalg.norm(lab - color, axis=2) < _SAME_PAINT).astype(np.uint8)
    is_alike = cv2.morphologyEx(is_alike, cv2.MORPH_CLOSE, np.ones((3, 3), np.uint8))
    _, region = cv2.connectedComponents(is_alike, connectivity=4)
    is_own = (region == pick(region, spot)) & (is_alike > 0)
    depth = cv2.distanceTransform(np.pad(is_own, 1).astype(np.uint8), cv2.DIST_C, 3)[1:-1, 1:-1]
    near = spot + np.argwhere(np.ones((2 * _SEARCH + 1,) * 2)) - _SEARCH
    depths = pick(depth, near)
    best = int((depths - 0.01 * np.linalg.norm(near - spot, axis=1)).argmax())
    return near[best], float(np.clip(depths[best] - 1, *_HALF_WIDTHS))
