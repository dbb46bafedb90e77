"""Whether the shapes in a picture rule a placement out, whatever its score."""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from paintmix.color.colorimetry import Array

from ..geometry import in_box, project
from ..layout import Layout
from ..paper import paper_distance
from .placement import Placement
from .survey import is_paint

#: With fewer cells than this, one layout easily passes for another.
ENOUGH_CELLS = 10
#: A grid's patches typically lie within this of where their neighbours put them, in cells.
_RAGGED = 0.2
#: At least this share of a layout's cells show a patch.
_LEAST_SEEN = 0.34
#: Less than this share of a layout's cells look bare.
_MOST_BARE = 0.35
#: Two sites within this distance show one surface.
_SAME_SURFACE = 5
#: Patches along this share of a side are a line of cells.
_LINE_SHARE = 0.6
#: The narrowest gutter that is seen, in cells.
_GUTTER = 0.04
#: From a cell's edge to the middle of the next, in cells from its centre.
_PAST_THE_CELL = np.arange(0.4, 1.0, _GUTTER)


def fault_of(placement: Placement) -> str:
    """Why the shapes do not bear a placement out, or ""."""
    survey = placement.survey
    layout = placement.layout
    missing = placement.missing
    if not survey.pictured[placement.where].all():
        return "some of its cells would lie outside the picture"
    if not survey.visible[placement.where].all():
        return "some of its cells would lie off the paper"
    if _leaves_out_cells(placement):
        return f"{len(placement.left_over)} patches would have no cell"
    if _paint_runs_on(placement):
        return "the paint runs on past its last cells"
    if missing.mean() >= _MOST_BARE or _has_line_of(layout, missing):
        return f"{missing.sum()} cells would have no paint"
    unseen = ~survey.seen[placement.where]
    if unseen.mean() > 1 - _LEAST_SEEN or _ends_in_background(placement):
        return f"{unseen.sum()} cells would have no patch"
    if survey.lattice.only(survey.blobs[placement.where]).raggedness > _RAGGED:
        return "the patches do not lie in regular rows and columns"
    return ""


def _leaves_out_cells(placement: Placement) -> bool:
    """Whether the patches left over are more than stray marks: several within the grid, or a line along one side."""
    spots = placement.left_over
    (low, high) = np.sort(placement.frame, axis=0)[[0, -1]]
    if len(placement.layout.cells) < ENOUGH_CELLS:
        return len(spots) > 0
    along_sides = np.array([(spots < low).sum(axis=0), (spots > high).sum(axis=0)])
    is_a_line = along_sides >= np.maximum(2, (high - low)[::-1] * _LINE_SHARE)
    return bool(is_a_line.any() or in_box(spots, low, high).sum() > max(1, min(placement.layout.shape) // 4))


def _paint_runs_on(placement: Placement) -> bool:
    """Whether paint goes on unbroken from half the cells of a side. Steps that touch and look alike show no patch."""
    survey = placement.survey
    if survey.paper is None or not survey.border:
        return False
    sites = np.column_stack(placement.where)
    for outward in np.array([(1, 0), (-1, 0), (0, 1), (0, -1)]):
        edge = sites[sites @ outward == (sites @ outward).max()]
        beyond = (edge + outward).clip(0, np.array(survey.visible.shape) - 1)
        path = survey.spots[*edge.T][:, None] + _PAST_THE_CELL[:, None] * outward[::-1]
        lab, is_pictured = survey.look(path, _GUTTER)
        is_unbroken = (is_pictured & is_paint(survey.paper, lab, project(survey.lattice.matrix, path))).all(axis=1)
        is_unbroken &= (paper_distance(lab[:, 1:], lab[:, :-1]) < _SAME_SURFACE).all(axis=1)
        if (is_unbroken & survey.visible[*beyond.T]).mean() >= 0.5:
            return True
    return False


def _has_line_of(layout: Layout, is_so: Array) -> bool:
    """Whether this holds of all the cells in a row or column of three or more."""
    lines = np.array(list(layout.cells)).T
    return any(((np.bincount(line) >= 3) & (np.bincount(line, ~is_so) == 0)).any() for line in lines)


def _ends_in_background(placement: Placement) -> bool:
    """Whether an outer row or column has no patch, and only the colour of what lies around the grid."""
    survey = placement.survey
    cells = np.array(list(placement.layout.cells))
    used = np.zeros_like(survey.seen)
    used[placement.where] = True
    ring = survey.lab[ndimage.binary_dilation(used, np.ones((3, 3))) & ~used & survey.pictured]
    lab = survey.lab[placement.where]
    is_patch = survey.patch[placement.where]
    for line in (lines == end for lines in cells.T for end in (lines.min(), lines.max())):
        alike = paper_distance(ring, np.median(lab[line], axis=0)) < _SAME_SURFACE
        if line.sum() >= 3 and not is_patch[line].any() and alike.sum() >= 2:
            return True
    return False
