"""The lattices in a picture that are worth trying a layout on."""

from __future__ import annotations

import numpy as np

from paintmix.core.colorimetry import Array

from ..geometry import SQUARE, in_box, project
from ..layout import Layout
from ..paper import Paper, find_paper
from ..shadows import with_shadows
from .blobs import Blobs
from .gaps import with_uneven_gaps
from .growing import find_lattices
from .lattice import Lattice
from .survey import Survey, is_paint

#: So many lattices are looked at, if they have patches for this share of the layout's cells.
_MOST_LATTICES, _LEAST_SHARE = 8, 0.3
#: Two lattices have the same axes if a cell of one is within this of a cell of the other, in cells.
_SAME_AXES = 0.35
#: In the place of a better lattice, one has to cover this share of its area: with the same axes, and with others.
_AS_FULL, _FULLER = 0.75, 1.3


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
    return paper and with_shadows(paper, image, lattice.matrix, size, sites + 0.5 + lattice.drift(sites), usual)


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
