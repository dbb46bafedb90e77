"""Where a chart's cells are in a picture: found unaided, or from corners that the user gives."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import cv2
import numpy as np

from paintmix.colorimetry import Array
from paintmix.errors import PaintmixError, shown
from paintmix.palette import Palette

from .blobs import WORK_SIDE, Blobs, find_blobs
from .geometry import SQUARE, area, between, in_box, project
from .lattice import Lattice, find_lattices, lattice_within
from .layout import Layout
from .paper import Paper, find_paper
from .placing import MisfitError, Placement, Survey, best_agreement, check_sense, place, same_shape

HOW_TO_GIVE_CORNERS = (
    "Or give the corners of the whole grid in pixels, as --corners X,Y X,Y X,Y X,Y (corners= in code): "
    "the chart's top left, top right, bottom right and bottom left."
)
_RAGGED = 0.2
_TRIES = 6


@dataclass(frozen=True)
class Location:
    """`lattice` is in the layout's own rows and columns, and in pixels of a picture `scale` times smaller."""

    lattice: Lattice
    paper: Paper | None
    scale: float
    notes: tuple[str, ...] = ()


def locate(pixels: Array, layout: Layout, corners: Array | None, palette: Palette) -> Location:
    """Find the cells, or stop and say why not."""
    scale = max(pixels.shape[:2]) / WORK_SIDE
    size = np.maximum(8, np.rint(np.array(pixels.shape[1::-1]) / scale)).astype(int).tolist()
    image = cv2.resize(pixels, size, interpolation=cv2.INTER_AREA if scale > 1 else cv2.INTER_CUBIC)
    blobs = find_blobs(image)
    lattices = find_lattices(blobs) if len(blobs.areas) > 1 else []
    extent = np.array(layout.shape[::-1])
    if corners is None:
        placement, notes = _unaided(image, blobs, lattices, layout, palette)
        matrix = between(SQUARE * extent, project(placement.survey.lattice.matrix, placement.corners))
        known = placement.patches
    else:
        matrix, notes = between(SQUARE * extent, corners / scale), []
        known = np.zeros((0, 2), int), np.zeros(0, int)
    lattice, paper = lattice_within(blobs, matrix, layout.shape, *known), find_paper(image, matrix, extent)
    if corners is not None:
        _check_given(Survey(image, lattice, paper, extent, pad=0), lattices, blobs, layout, palette)
    return Location(lattice, paper, scale, tuple(notes))


def checked_corners(corners: Iterable[object], size: Array) -> Array:
    """Four points, each two numbers or "X,Y", that go clockwise round a convex shape in a picture of `size`."""
    try:
        points = np.array([point.split(",") if isinstance(point, str) else point for point in corners], float)
    except (TypeError, ValueError):
        points = np.empty(0)
    if points.shape != (4, 2) or not np.isfinite(points).all():
        raise PaintmixError(f"{shown(corners)} is not four corners. Give X,Y in pixels for each, such as 63,52.")
    if (abs(points / size - 0.5) > 0.65).any():
        raise PaintmixError(f"A corner lies outside the picture, which is {size[0]} by {size[1]} pixels.")
    turns = [area(points[[i - 2, i - 1, i, i]]) for i in range(4)]
    if min(turns) <= 0:
        raise PaintmixError("The corners are out of order. Give top left, top right, bottom right, then bottom left.")
    return points


def _unaided(
    image: Array, blobs: Blobs, lattices: list[Lattice], layout: Layout, palette: Palette
) -> tuple[Placement, list[str]]:
    """Where cells are uneven, lattices grown from different seeds may differ by a column. The best fit wins."""
    fits: list[tuple[Placement, list[str]]] = []
    failures: list[tuple[Survey, MisfitError]] = []
    for lattice in lattices[:_TRIES]:
        size = lattice.sites.max(axis=0) + 1
        if not all(_may_replace(lattice, failed) for failed, _ in failures):
            continue
        survey = Survey(image, lattice, find_paper(image, lattice.matrix, size), size)
        if survey.patch.sum() < 2:
            continue  # tiles, ruled paper or lettering
        try:
            placement, notes = place(survey, layout, palette)
            if lattice.raggedness > _RAGGED or _has_strays(blobs, placement):
                raise MisfitError("no grid was found: the patches do not lie in regular rows and columns.")
        except MisfitError as error:
            failures.append((survey, error))
            continue
        # Among enough lattices one will fit the wrong layout, so a second choice has to explain more than the first.
        if all(
            survey.patch.sum() >= 0.85 * failed.patch.sum() and placement.agreement > best_agreement(failed, layout)
            for failed, _ in failures
        ):
            fits.append((placement, notes))
            if placement.agreement >= len(layout.cells) - 2:
                break
    if fits:
        return max(fits, key=lambda fit: fit[0].agreement)
    cause = failures[0][1] if failures else "no grid of painted cells was found. Photograph the chart flat and whole."
    raise PaintmixError(f"{cause} {HOW_TO_GIVE_CORNERS}")


def _may_replace(lattice: Lattice, failed: Survey) -> bool:
    """Whether a lattice is about as large as one that failed, and has the same axes or is far larger.

    Along its diagonals, a triangle with the pure paints in a column looks like one with them on the long side.
    """
    patches = failed.patch.sum()
    middle = lattice.sites.mean(axis=0) + SQUARE
    cell = project(np.linalg.inv(failed.lattice.matrix), project(lattice.matrix, middle))
    same_axes = abs(cell - cell[0] - SQUARE).max() < 0.35
    return bool(len(lattice.blobs) >= (0.8 * patches if same_axes else 2 * len(failed.lattice.blobs)))


def _has_strays(blobs: Blobs, placement: Placement) -> bool:
    """Whether many clear patches of the cells' own size lie around the grid, off its lattice."""
    lattice = placement.survey.lattice
    spots = project(np.linalg.inv(lattice.matrix), blobs.centers)
    low, high = placement.corners.min(axis=0), placement.corners.max(axis=0)
    alike = abs(np.log(blobs.areas / np.median(blobs.areas[lattice.blobs]))) < 0.5
    near = in_box(spots, low - 3, high + 3) & ~in_box(spots, low, high)
    strays = alike & near & (blobs.votes >= np.median(blobs.votes[lattice.blobs]) / 2)
    strays[lattice.blobs] = False
    return bool(strays.sum() > max(1, len(placement.layout.cells) / 3))


def _check_given(survey: Survey, lattices: list[Lattice], blobs: Blobs, layout: Layout, palette: Palette) -> None:
    """Corners are trusted, unless what lies between them is plainly another chart."""
    matrix, extent = survey.lattice.matrix, np.array(layout.shape[::-1])
    for found in lattices[:1]:
        spots = project(np.linalg.inv(matrix), blobs.centers[found.blobs])
        within = in_box(spots, 0, extent)
        if within.sum() >= max(6, len(layout.cells) / 3) and found.raggedness < _RAGGED:
            steps = np.linalg.lstsq(np.column_stack([found.sites, np.ones(len(spots))])[within], spots[within])[0][:2]
            counts = extent / abs(steps).max(axis=0).clip(1e-3)
            # Corners drawn tight around the outer patches leave out up to a gutter.
            if ((counts - extent > 0.6) | (counts - extent < -0.75)).any():
                raise PaintmixError(
                    f"between those corners lie about {counts[1]:.0f} rows and {counts[0]:.0f} columns, "
                    f"which does not fit {layout}. Check --paints, --layout and the corners."
                )
    given = Placement(survey, layout, 0, (0, 0))
    if not survey.visible[given.where].all():
        raise PaintmixError("some cells between those corners lie outside the picture. Check the corners.")
    bare = np.prod(layout.shape) - len(layout.cells)
    if given.missing.mean() > 0.5 or given.extra > max(2, bare / 2):
        raise PaintmixError(
            f"what lies between those corners does not fit {layout}: {given.missing.sum()} cells have no paint, and "
            f"{given.extra} patches have no cell. Check --layout, and that the first corner is the chart's top left."
        )
    if layout.name:
        rivals = [Placement(survey, other, 0, (0, 0)) for other in same_shape(layout)]
        rivals = [rival for rival in rivals if rival.agreement >= given.agreement]
        if any(rival.agreement > given.agreement + len(layout.cells) / 3 for rival in rivals):
            raise PaintmixError(f"the painted cells do not fit {layout}. Check --layout and the corners.")
        check_sense(given, rivals, palette)
