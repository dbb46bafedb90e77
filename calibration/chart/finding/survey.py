"""What each site of a lattice shows: paint, bare paper, or what lies around the sheet."""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from paintmix.core.colorimetry import Array, to_lab

from ..geometry import SQUARE, area, in_box, pick, positions, project
from ..paper import Paper, paper_distance
from .lattice import Lattice

#: The sites looked at around a lattice, since a row of pale cells may show no patch.
BORDER = 3
#: Distances from the paper, or between two sites: past the first is paint, and within the others is one surface.
_PAINTED, _SAME_MARGIN, _SAME_BACKGROUND = 3.5, 2, 6
#: The side of the square that gives a site's colour, in cells.
_LOOK = 0.3


def is_paint(paper: Paper | None, lab: Array, pixels: Array) -> Array:
    """Whether colours seen at these points differ from the paper there."""
    return np.ones(pixels.shape[:-1], bool) if paper is None else paper_distance(lab, paper.lab(pixels)) > _PAINTED


class Survey:
    """Arrays are by row and column, and take in a `border` around the lattice's `size`.

    A site is `seen` if it has a patch, `pictured` if it is within the picture, and `visible` if it is also on the
    sheet. It is `painted` if it differs from the paper, and a `patch` if it is both seen and painted.
    """

    def __init__(self, image: Array, lattice: Lattice, paper: Paper | None, size: Array, border: int = BORDER) -> None:
        self.image, self.lattice, self.paper, self.border = image, lattice, paper, border
        shape = (size + 2 * border)[::-1].tolist()
        sites = positions(shape).reshape(-1, 2) - border
        self.spots = (sites + 0.5 + lattice.drift(sites)).reshape(*shape, 2)
        own = tuple((lattice.sites + border).T[::-1])
        self.spots[own] = lattice.sites + 0.5 + lattice.offsets
        cell_area = abs(area(project(lattice.matrix, size / 2 + SQUARE)))
        self.patch_area = float(cell_area * (np.median(lattice.sizes.prod(axis=1)) if len(lattice.sizes) else 1))
        self.blobs = np.full(shape, -1)
        self.blobs[own] = lattice.blobs
        self.seen = self.blobs >= 0
        self.lab, self.pictured = self.look(self.spots, _LOOK)
        pixels = project(lattice.matrix, self.spots)
        self.visible, self.painted = self.pictured.copy(), self.pictured & is_paint(paper, self.lab, pixels)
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
        unseen, alike = self.visible & ~self.seen, np.zeros(self.seen.shape, int)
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
