"""A layout laid over a lattice, and the one score that says how well it fits there.

The score is in cells: a cell with its patch counts 1. The rest is weighed against that.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from paintmix.color.colorimetry import Array
from paintmix.paints.palette import Palette

from ..coherence import Clashes, clashes, given_color, incoherence, misnaming, twin_misfit, weights_of
from ..geometry import SQUARE, in_box, project
from ..layout import Layout
from .blobs import Blobs
from .survey import Survey, is_paint

#: What a cell counts where it has a patch; other paint; a pale patch; bare paper; the desk; or is out of the picture.
_WORTH = (1.0, 0.25, -0.15, -0.5, -1.5, -2.5)
#: What a patch in or next to the grid counts if the layout has no cell for it.
_LEFT_OVER = -1.0
#: The weight of the logarithm of the colours' misfit, before 1 is added for each mix.
_COLOR_WEIGHT = 3
#: The most mixes that add to that weight.
_MOST_MIXES = 12
#: The weight of the logarithm of how far the paints are from their names.
_NAME_WEIGHT = 7.0
#: The CIEDE2000 that is added to that distance before its logarithm is taken.
_NAME_SLACK = 5.0
#: What a paint counts whose name its own cell rules out, and a corner far off the picture.
_CLASH = -2.0
#: One such paint may be an oddly named tube. A reading contradicts itself if the others are this share of those judged.
_MOST_CLASHES = 0.11
#: A corner may lie this far off the picture at no cost, as a share of the picture's side.
OUTSIDE = 0.15
#: A corner this far off the picture costs a whole `_CLASH`, as a share of the picture's side.
_FAR_OUTSIDE = 0.3
#: What a placement scores for lying upright.
UPRIGHT = 1.5
#: What a placement scores for starting at the solid corner mark of a sheet without a code.
_MARKED = 10.0
#: How far the corner mark's centre lies outside the grid, in cells.
_MARK_OUT = 0.3
#: The corner mark's width, in cells.
_MARK_SIZE = 0.36
#: The corner mark has less than this share of the paper's L*.
_MARK_LIGHTNESS = 0.55
#: A patch belongs to a cell whose centre is within this, in cells.
_SAME_CELL = 0.45
#: A patch that belongs to no cell is left over if it is within this of the grid, in cells.
_NEXT_TO = 0.95
#: A patch with this many times the usual area is two cells of like colour.
_TWO_CELLS = 1.2
#: How far a patch of two cells may lie from the centre of either, in cells.
_BETWEEN_CELLS = 0.7
#: One with less than this share of the usual area is a label or a blot.
_SMALLEST_CELL = 0.4
#: Of the places where a layout could lie, those within this many cells of the best are looked at.
_SHORTLIST = 2.0


@dataclass(frozen=True)
class Evidence:
    """What every placement in a picture is judged by: its painted patches, and the paints' known colours.

    `to_shares` takes the pixels that are looked at to shares of the picture's width and height.
    """

    patches: Blobs
    palette: Palette
    mixes: int
    to_shares: Array


@dataclass(eq=False)
class Placement:
    """A layout turned `turns` quarters anticlockwise, with its frame's top left at row and column `at` of a survey."""

    survey: Survey
    layout: Layout
    turns: int
    at: tuple[int, int]
    evidence: Evidence

    @cached_property
    def where(self) -> tuple[Array, Array]:
        """The survey's row and column for each of the layout's cells."""
        turned = np.indices(self.layout.shape[::-1] if self.turns % 2 else self.layout.shape)
        frame = np.rot90(turned + np.array(self.at)[:, None, None], -self.turns, axes=(1, 2))
        rows, columns = frame[:, *np.array(list(self.layout.cells)).T]
        return rows, columns

    @property
    def frame(self) -> Array:
        """The grid's corners in the lattice's coordinates, from the layout's own top left."""
        size = self.layout.shape if self.turns % 2 else self.layout.shape[::-1]
        return np.asarray(np.roll(SQUARE * size + self.at[::-1] - self.survey.border, self.turns, axis=0))

    @property
    def corners(self) -> Array:
        """The same in pixels."""
        return project(self.survey.lattice.matrix, self.frame)

    @property
    def missing(self) -> Array:
        """Which of the layout's cells look bare."""
        return np.asarray(~self.survey.painted[self.where])

    @property
    def patches(self) -> tuple[Array, Array]:
        """The layout's columns and rows at which a patch was seen, and those patches."""
        blobs = self.survey.blobs[self.where]
        return np.array(list(self.layout.cells))[blobs >= 0, ::-1], blobs[blobs >= 0]

    @cached_property
    def left_over(self) -> Array:
        """The patches in or next to the grid that the layout has no cell for, in the lattice's coordinates."""
        patches = self._could_be_cells
        spots = project(np.linalg.inv(self.survey.lattice.matrix), patches.centers)
        is_near = in_box(spots, self.frame.min(axis=0) - _NEXT_TO, self.frame.max(axis=0) + _NEXT_TO)
        distances = abs(spots[:, None] - self.survey.spots[self.where]).max(axis=2).min(axis=1)
        is_two_cells = patches.areas > _TWO_CELLS * self.survey.patch_area
        return np.asarray(spots[is_near & (distances > np.where(is_two_cells, _BETWEEN_CELLS, _SAME_CELL))])

    @property
    def elsewhere(self) -> int:
        """How many patches lie elsewhere on the page."""
        spots = project(np.linalg.inv(self.survey.lattice.matrix), self._could_be_cells.centers)
        return int((~in_box(spots, self.frame.min(axis=0), self.frame.max(axis=0))).sum())

    @cached_property
    def coverage(self) -> float:
        """The part of the score that the shapes give."""
        return float(_worth(self.survey)[self.where].sum() + _LEFT_OVER * len(self.left_over))

    @cached_property
    def score(self) -> float:
        """How well the shapes, the mixing and the paints' names all agree with this placement."""
        weights = weights_of(self.layout)
        lab = self.survey.lab[self.where]
        color_weight = _COLOR_WEIGHT + min(self.evidence.mixes, _MOST_MIXES)
        misfit = incoherence(weights, lab)
        twins = twin_misfit(weights, lab) if self.layout.name in ("full", "ratios") else None
        colors = -color_weight * np.log(misfit if twins is None else misfit * twins)
        lie = UPRIGHT * (self.turns == 0) + _MARKED * self._is_marked + _CLASH * self.overhang
        return float(self.coverage + colors + self.naming + lie)

    @cached_property
    def naming(self) -> float:
        """The part of the score that the paints' names give."""
        miss = misnaming(self.layout, weights_of(self.layout), self.survey.lab[self.where], self.evidence.palette)
        return float(-_NAME_WEIGHT * np.log(miss + _NAME_SLACK) + _CLASH * len(self.clashes.found))

    @cached_property
    def clashes(self) -> Clashes:
        """The paints that cannot be what their cells show."""
        return clashes(self.layout, self.survey.lab[self.where], self.missing, self.evidence.palette)

    @property
    def overhang(self) -> float:
        """How far a corner lies off the picture: 0 if by little, and 1 if too far."""
        off = abs(project(self.evidence.to_shares, self.corners) - 0.5).max() - 0.5
        return float(max(off - OUTSIDE, 0) / (_FAR_OUTSIDE - OUTSIDE))

    @property
    def contradiction(self) -> float:
        """How far this reading speaks against itself. Past 1 it cannot be right.

        No odd name explains a bare cell, so that counts twice unless the palette gives the colour that it lacks.
        """
        found = self.clashes.found
        palette = self.evidence.palette
        lost = [clash for clash in found if clash.is_bare and not given_color(clash.paint, palette)]
        return max(len(found) + len(lost) - 1, 0) / max(self.clashes.judged, 1) / _MOST_CLASHES + self.overhang

    def overlaps(self, other: Placement) -> bool:
        """Whether the two have much of the picture in common."""
        spots = self._cells_of(other)
        return bool(in_box(spots, self.frame.min(axis=0), self.frame.max(axis=0)).mean() > 0.2)

    def reads_as(self, other: Placement) -> bool:
        """Whether the two give the same recipes to the same places."""
        spots = self._cells_of(other)
        distances = abs(spots[:, None] - self.survey.spots[self.where]).max(axis=2)
        own = weights_of(self.layout)[distances.argmin(axis=1)]
        others = weights_of(other.layout)
        return bool(distances.min(axis=1).max() < _SAME_CELL and own.shape == others.shape and np.allclose(own, others))

    def _cells_of(self, other: Placement) -> Array:
        """Where another placement's cells lie, in this lattice's coordinates."""
        pixels = project(other.survey.lattice.matrix, other.survey.spots[other.where])
        return project(np.linalg.inv(self.survey.lattice.matrix), pixels)

    @cached_property
    def _could_be_cells(self) -> Blobs:
        patches = self.evidence.patches
        is_large = patches.areas > _SMALLEST_CELL * self.survey.patch_area
        return patches.take(is_large & is_paint(self.survey.paper, patches.lab, patches.centers))

    @property
    def _is_marked(self) -> bool:
        outward = np.sign(self.frame - self.frame.mean(axis=0))
        lab, is_pictured = self.survey.look(self.frame + _MARK_OUT * outward, _MARK_SIZE / 2)
        mark = lab[0]
        others = lab[1:, 0]
        is_black = mark[0] < _MARK_LIGHTNESS * others.min() and np.hypot(mark[1], mark[2]) < 15
        return bool(is_pictured.all() and is_black and np.ptp(others) < 25)


def placements(survey: Survey, layout: Layout, evidence: Evidence) -> list[Placement]:
    """The places and turns at which a layout's cells fall on most paint."""
    has_cell = np.array([[bool(parts) for parts in row] for row in layout.grid], float)
    worth = _worth(survey)
    found: list[tuple[float, int, tuple[int, int]]] = []
    for turns in range(4):
        turned = np.rot90(has_cell, turns)
        if np.less_equal(turned.shape, worth.shape).all():
            sums = np.einsum("rcij,ij->rc", sliding_window_view(worth, turned.shape), turned)
            best = np.argwhere(sums > sums.max() - _SHORTLIST).tolist()
            found += [(sums[row, column], turns, (row, column)) for row, column in best]
    most = max((total for total, _, _ in found), default=0.0)
    return [Placement(survey, layout, turns, at, evidence) for total, turns, at in found if total > most - _SHORTLIST]


def _worth(survey: Survey) -> Array:
    kinds = [survey.patch, survey.painted, survey.seen, survey.visible, survey.pictured]
    return np.select(kinds, _WORTH[:-1], _WORTH[-1])
