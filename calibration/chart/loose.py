"""Loose swatches, which lie in no grid: the painter points at each one and names its recipe."""

from __future__ import annotations

from collections.abc import Sequence

import cv2
import numpy as np

from paintmix.color.colorimetry import Array, to_lab, to_linear
from paintmix.io.images import Picture
from paintmix.io.recipe_text import NamedAmounts
from paintmix.paints.palette import Palette, with_colors_among
from paintmix.profile.measurements import Measurement, Measurements

from .finding.page import view_around
from .geometry import SQUARE, affine, pick, project, rectify
from .lighting import Lighting, doubt_of, judge_exposure, judge_light
from .measuring import as_vector, with_doubt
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
    centers = np.array([center for center, _ in extents])
    half_widths = np.array([half for _, half in extents])

    # The paper is sought as it is around a grid, here one of cells twice as wide as a swatch.
    cell = 4 * float(np.median(half_widths))
    size = np.ceil(np.array(view.image.shape[1::-1]) / cell).clip(1, 40).astype(int)
    grid = affine(view.image.shape[1::-1] / size)
    paper = find_paper(view.image, grid, size)
    paper = paper and with_shadows(paper, view.image, grid, size, project(np.linalg.inv(grid), centers), np.zeros(2))
    rough = to_linear(pick(picture.pixels, project(view.to_picture, centers)).astype(float))
    light = judge_light(Lighting(paper, view.lamp), centers, rough)
    light = judge_exposure(light, centers, rough, picture.pixels)

    measured = []
    for (_, parts), center, half, gain in zip(swatches, centers, half_widths, light.gains(centers), strict=True):
        pixels = rectify(
            picture.pixels, view.to_picture @ affine(2 * half, center - half), (0, 0), (1, 1), _SAMPLES_A_SIDE
        )[0]
        color, sigma, doubt = measure_patch(corrected(pixels, gain[None, None]), BUFFERS[0])
        by_light = float(doubt_of(color, light.unsure))
        measured.append(
            with_doubt(Measurement(parts, as_vector(color), as_vector(sigma), source=source), doubt, by_light)
        )
    names = [name for _, parts in swatches for name, _ in parts]
    return Measurements(tuple(measured), with_colors_among(palette, names), (*picture.notes, *light.notes))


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
