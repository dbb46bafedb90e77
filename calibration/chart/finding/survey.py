"""The lattices that are worth trying a layout on, and what each site shows: paint, bare paper, or the desk."""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from paintmix.color.colorimetry import Array, to_lab

from ..geometry import SQUARE, area, in_box, pick, positions, project
from ..layout import Layout
from ..paper import Paper, find_paper, paper_distance
from ..shadows import with_shadows
from .blobs import Blobs
from .gaps import with_uneven_gaps
from .growing import find_lattices
from .lattice import Lattice

#: The sites looked at around a lattice, since a row of pale cells may show no patch.
BORDER = 3
#: A colour that is further than this `paper_distance` from the paper is paint.
_PAINTED = 3.5
#: Two neighbouring sites within this `paper_distance` are one stretch of margin.
_SAME_MARGIN = 2
#: A site within this `paper_distance` of one on the rim is the same background.
_SAME_BACKGROUND = 6
#: The side of the square that gives a site's colour, in cells.
_LOOK = 0.3
#: The most lattices that are looked at.
_MOST_LATTICES = 8
#: A lattice is looked at if it has patches for this share of the layout's cells.
_LEAST_SHARE = 0.3
#: Two lattices have the same axes if a cell of one is within this of a cell of the other, in cells.
_SAME_AXES = 0.35
#: In the place of a better lattice with the same axes, one has to cover this share of its area.
_AS_FULL = 0.75
#: In the place of a better lattice with other axes, one has to cover this many times its area.
_FULLER = 1.3


def is_paint(paper: Paper | None, lab: Array, pixels: Array) -> Array:
    """Whether colours seen at these points differ from the paper there."""
    return np.ones(pixels.shape[:-1], bool) if paper is None else paper_distance(lab, paper.lab(pixels)) > _PAINTED


class Survey:
    """Arrays are by row and column, and take in a `border` around the lattice's `size`.

    A site is `seen` if it has a patch, `pictured` if it is within the picture, and `visible` if it is also on the
    sheet. It is `painted` if it differs from the paper, and a `patch` if it is both seen and painted.
    """

    def __init__(self, image: Array, lattice: Lattice, paper: Paper | None, size: Array, border: int = BORDER) -> None:
        self.image = image
        self.lattice = lattice
        self.paper = paper
        self.border = border
        shape = (size + 2 * border)[::-1].tolist()
        sites = positions(shape).reshape(-1, 2) - border
        self.spots = lattice.centers(sites).reshape(*shape, 2)
        own = tuple((lattice.sites + border).T[::-1])
        self.spots[own] = lattice.sites + 0.5 + lattice.offsets
        cell_area = abs(area(project(lattice.matrix, size / 2 + SQUARE)))
        self.patch_area = float(cell_area * (np.median(lattice.sizes.prod(axis=1)) if len(lattice.sizes) else 1))
        self.blobs = np.full(shape, -1)
        self.blobs[own] = lattice.blobs
        self.seen = self.blobs >= 0
        self.lab, self.pictured = self.look(self.spots, _LOOK)
        pixels = project(lattice.matrix, self.spots)
        self.visible = self.pictured.copy()
        self.painted = self.pictured & is_paint(paper, self.lab, pixels)
        if paper is not None:
            self.lab = paper.in_even_light(self.lab, pixels)
        self.patch = self.painted & self.seen & ~self._is_margin()
        if border:
            self._drop_background()

    def look(self, spots: Array, width: float) -> tuple[Array, Array]:
        """The Lab colour of small squares at these grid points, and whether each is within the picture."""
        square = (positions((7, 7)).reshape(-1, 2) / 6 - 0.5) * width
        pixels = project(self.lattice.matrix, spots[..., None, :] + square)
        inside = in_box(pixels, 0, self.image.shape[1::-1]).all(axis=-1)
        return to_lab(np.median(pick(self.image, pixels), axis=-2)), np.asarray(inside)

    def _is_margin(self) -> Array:
        """Sites with the colour of two neighbours that are no patch."""
        unseen = self.visible & ~self.seen
        alike = np.zeros(self.seen.shape, int)
        for step in ((1, 0), (-1, 0), (1, 1), (-1, 1)):
            alike += np.roll(unseen, *step) & (paper_distance(np.roll(self.lab, *step), self.lab) < _SAME_MARGIN)
        return alike >= 2

    def _drop_background(self) -> None:
        """Discount sites that share the colour of what lies far outside the grid: a table, or a scanner's lid."""
        unseen = self.painted & ~self.seen
        rim = unseen.copy()
        rim[1:-1, 1:-1] = False
        alike = (paper_distance(self.lab[:, :, None], self.lab[rim]) < _SAME_BACKGROUND).any(axis=2)
        self.visible &= ~ndimage.binary_propagation(rim, mask=unseen & alike)
        self.painted &= self.visible


def find_surveys(image: Array, blobs: Blobs, cells: int) -> list[Survey]:
    """A survey of each lattice that could hold a layout of so many cells, and of the best one in any case."""
    kept: list[Lattice] = []
    for lattice in find_lattices(blobs)[:_MOST_LATTICES]:
        is_large = len(lattice.blobs) >= _LEAST_SHARE * cells
        if not kept or (is_large and not any(_lies_among(lattice, better, blobs) for better in kept)):
            kept.append(lattice)
    surveys = []
    for lattice in kept:
        paper = ground_of(image, lattice)
        for variant in with_uneven_gaps(blobs, lattice, is_paint(paper, blobs.lab, blobs.centers)):
            surveys.append(Survey(image, variant, paper, variant.sites.max(axis=0) + 1))
    return [survey for survey in surveys if survey.patch.sum() > 1]  # the others are tiles, ruled paper or lettering


def ground_of(image: Array, lattice: Lattice, layout: Layout | None = None) -> Paper | None:
    """The paper around a lattice, or around a layout on it, with any shadow."""
    size = lattice.sites.max(axis=0) + 1 if layout is None else np.array(layout.shape[::-1])
    sites = lattice.sites if layout is None else np.array(list(layout.cells))[:, ::-1]
    paper = find_paper(image, lattice.matrix, size)
    usual = np.median(lattice.sizes, axis=0) if len(lattice.sizes) else np.zeros(2)
    return paper and with_shadows(paper, image, lattice.matrix, size, lattice.centers(sites), usual)


def painted_patches(blobs: Blobs, surveys: list[Survey]) -> Blobs:
    """The painted patches of all the surveys, one to a place."""
    kept: list[int] = []
    for blob in dict.fromkeys(blob for survey in surveys for blob in survey.blobs[survey.patch].tolist()):
        distances = np.linalg.norm(blobs.centers[kept] - blobs.centers[blob], axis=1)
        if (distances > np.sqrt(blobs.areas[kept]) / 2).all():
            kept.append(blob)
    return blobs.take(np.array(kept, int))


def _lies_among(lattice: Lattice, better: Lattice, blobs: Blobs) -> bool:
    """Whether a lattice is only the grain between a better one's patches, or runs another way through them.

    Along its diagonals, a triangle with the pure paints in a column looks like one with them on the long side.
    """
    cell = project(np.linalg.inv(better.matrix), project(lattice.matrix, lattice.sites.mean(axis=0) + SQUARE))
    if not in_box(cell.mean(axis=0), 0, better.sites.max(axis=0) + 1):
        return False
    has_same_axes = abs(cell - cell[0] - SQUARE).max() < _SAME_AXES
    fullness = blobs.areas[lattice.blobs].sum() / blobs.areas[better.blobs].sum()
    return bool(fullness < (_AS_FULL if has_same_axes else _FULLER))
