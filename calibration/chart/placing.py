"""Laying a layout over a lattice: where it goes, which way up, and whether it fits what is painted at all."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import ndimage

from paintmix import limits
from paintmix.colorimetry import Array, to_lab
from paintmix.errors import PaintmixError
from paintmix.palette import Palette

from .coherence import incoherence, misnaming, twin_misfit, weights_of
from .geometry import SQUARE, in_box, pick, project
from .lattice import Lattice
from .layout import MARK_OUT, MARK_SIZE, NAMED, Layout, named_layout
from .paper import Paper, apart

_PAD = 3
_PAINTED = 3.5  # distance from the paper's colour
_CLEARLY = 0.8  # one reading must be this much more coherent than another to overrule it
#: With fewer cells than this, one layout easily passes for another.
ENOUGH_CELLS = 10


class MisfitError(PaintmixError):
    """A grid was found, and the layout does not fit it."""


class Survey:
    """What each site of a lattice, and of a border around it, shows. Arrays are by row and column."""

    def __init__(self, image: Array, lattice: Lattice, paper: Paper | None, size: Array, pad: int = _PAD) -> None:
        self.image, self.lattice, self.pad = image, lattice, pad
        shape = (size + 2 * pad)[::-1].tolist()
        sites = np.indices(shape)[::-1].reshape(2, -1).T - pad
        spots = (sites + 0.5 + lattice.drift(sites)).reshape(*shape, 2)
        own = tuple((lattice.sites + pad).T[::-1])
        spots[own] = lattice.sites + 0.5 + lattice.offsets
        self.blobs = np.full(shape, -1)
        self.blobs[own] = lattice.blobs
        self.seen = self.blobs >= 0
        self.lab, self.visible = self.look(spots, 0.3)
        self.pictured = self.visible.copy()
        ground = None if paper is None else paper.lab(project(lattice.matrix, spots))
        self.painted = self.visible & (True if ground is None else apart(self.lab, ground) > _PAINTED)
        self.patch = self.painted & self.seen & ~self._in_a_field()
        if pad:
            self._drop_background()

    def look(self, spots: Array, width: float) -> tuple[Array, Array]:
        """The Lab colour of small squares at these grid points, and whether each is within the picture."""
        square = (np.indices((7, 7)).reshape(2, -1).T / 6 - 0.5) * width
        pixels = project(self.lattice.matrix, spots[..., None, :] + square)
        inside = in_box(pixels, 0, self.image.shape[1::-1]).all(axis=-1)
        return to_lab(np.median(pick(self.image, pixels), axis=-2)), np.asarray(inside)

    def _in_a_field(self) -> Array:
        """Sites with the colour of two neighbours that are no patch: a piece of a margin, perhaps."""
        steps = [(1, 0), (-1, 0), (1, 1), (-1, 1)]
        loose = self.visible & ~self.seen
        return np.sum([np.roll(loose, *s) & (apart(np.roll(self.lab, *s), self.lab) < 2) for s in steps], axis=0) >= 2

    def _drop_background(self) -> None:
        """Discount sites that share the colour of what lies far outside the grid: a table, or a lid."""
        loose = self.painted & ~self.seen
        rim = loose.copy()
        rim[1:-1, 1:-1] = False
        alike = (apart(self.lab[:, :, None], self.lab[rim]) < 6).any(axis=2)
        self.visible &= ~ndimage.binary_propagation(rim, mask=loose & alike)
        self.painted &= self.visible
        self.patch &= ~ndimage.binary_propagation(rim, mask=alike)


@dataclass
class Placement:
    """A layout turned `turns` quarters anticlockwise, with its frame's top left at row and column `at` of a survey."""

    survey: Survey
    layout: Layout
    turns: int
    at: tuple[int, int]

    @cached_property
    def where(self) -> tuple[Array, Array]:
        """The survey's row and column for each of the layout's cells."""
        return tuple(self.frame[:, *np.array(list(self.layout.cells)).T])

    @cached_property
    def frame(self) -> Array:
        """The same for its whole grid: `(2, rows, columns)`."""
        turned = np.indices(self.layout.shape[:: -1 if self.turns % 2 else 1]) + np.array(self.at)[:, None, None]
        return np.rot90(turned, -self.turns, axes=(1, 2))

    @property
    def corners(self) -> Array:
        """Of the frame, in the lattice's coordinates, from the layout's own top left."""
        size = self.layout.shape[:: 1 if self.turns % 2 else -1]
        return np.roll(SQUARE * size + self.at[::-1] - self.survey.pad, self.turns, axis=0)

    @property
    def missing(self) -> Array:
        """Which of the layout's cells look bare."""
        return ~self.survey.painted[self.where]

    @property
    def patches(self) -> tuple[Array, Array]:
        """The layout's columns and rows at which a patch was seen, and those patches."""
        blobs = self.survey.blobs[self.where]
        return np.array(list(self.layout.cells))[blobs >= 0, ::-1], blobs[blobs >= 0]

    @cached_property
    def used(self) -> Array:
        """Which of the survey's sites have a cell."""
        used = np.zeros_like(self.survey.seen)
        used[self.where] = True
        return used

    @property
    def extra(self) -> int:
        """How many painted patches in or next to the frame the layout has no cell for."""
        top, left = np.maximum(0, np.array(self.at) - 1)
        bottom, right = self.frame.max(axis=(1, 2)) + 2
        return int((self.survey.patch & ~self.used)[top:bottom, left:right].sum())

    @property
    def agreement(self) -> int:
        """Patches explained, less patches unexplained and cells that look bare."""
        return int(self.survey.patch[self.where].sum() - self.extra - self.missing.sum())

    @cached_property
    def incoherence(self) -> float:
        """See `coherence.incoherence`."""
        return incoherence(weights_of(self.layout), self.survey.lab[self.where])

    @cached_property
    def twin_misfit(self) -> float | None:
        """See `coherence.twin_misfit`."""
        return twin_misfit(weights_of(self.layout), self.survey.lab[self.where])

    def misnaming(self, palette: Palette) -> float | None:
        """See `coherence.misnaming`."""
        return misnaming(self.layout, weights_of(self.layout), self.survey.lab[self.where], palette)

    @property
    def is_marked(self) -> bool:
        """Whether the printed sheet's one solid corner mark is at this placement's top left."""
        outward = np.sign(self.corners - self.corners.mean(axis=0))
        lab, visible = self.survey.look(self.corners + MARK_OUT * outward, MARK_SIZE / 2)
        return bool(visible.all() and lab[0, 0] < 0.55 * lab[1:, 0].min() and np.ptp(lab[1:, 0]) < 25)


def placements(survey: Survey, layout: Layout) -> list[Placement]:
    """The placements that fit about as well as any, the best first."""
    mask = np.array([[bool(parts) for parts in row] for row in layout.grid], float)
    gain = np.select([survey.patch, survey.painted, survey.seen, survey.visible], [2, 0.5, -0.3, -1], -5)
    scored = []
    for turns in range(4):
        turned = np.rot90(mask, turns)
        if all(np.less_equal(turned.shape, gain.shape)):
            scores = np.einsum("rcij,ij->rc", np.lib.stride_tricks.sliding_window_view(gain, turned.shape), turned)
            scored += [(scores[r, c], turns, (r, c)) for r, c in np.argwhere(scores > scores.max() - 0.6).tolist()[:6]]
    scored.sort(key=lambda entry: (-entry[0], entry[1]))
    return [Placement(survey, layout, turns, at) for score, turns, at in scored if score > scored[0][0] - 0.6]


def best_agreement(survey: Survey, layout: Layout) -> int:
    """How well this layout, or any that it may be mistaken for, explains the patches."""
    layouts = (layout, *_other_layouts(survey, layout))
    return max((found.agreement for each in layouts for found in placements(survey, each)), default=0)


def place(survey: Survey, layout: Layout, palette: Palette) -> tuple[Placement, list[str]]:
    """The one placement that the picture supports, and notes on any doubt."""
    options = placements(survey, layout)
    others = [found for other in _other_layouts(survey, layout) for found in placements(survey, other)]
    rival = max(others, key=lambda other: (other.agreement, -other.incoherence), default=None)
    if not options or not _covers(options[0]) or (rival and rival.agreement > options[0].agreement + 1):
        raise MisfitError(_describe_misfit(survey, layout, options, rival))
    chosen, notes = _orient(options, palette)
    check_sense(chosen, [other for other in others if other.agreement >= chosen.agreement - 1], palette)
    return chosen, notes


def check_sense(chosen: Placement, rivals: list[Placement], palette: Palette) -> None:
    """Refuse a placement if another layout of the same shape explains the colours, or the names, far better."""
    if len(chosen.layout.paints) < 3:
        return
    clearly = _CLEARLY if len(chosen.layout.cells) >= ENOUGH_CELLS else 0.6
    for rival in sorted(rivals, key=lambda rival: (round(rival.incoherence, 3), rival.turns)):
        looks = str(rival.layout) if rival.layout.name else "the layout mirrored"
        twins = (
            rival.twin_misfit
            and chosen.twin_misfit
            and rival.twin_misfit < 0.85 * clearly / _CLEARLY * chosen.twin_misfit
        )
        if rival.incoherence < (1.1 if twins else clearly) * chosen.incoherence:
            raise MisfitError(f"the colours do not fit {chosen.layout}: they look like {looks}. Check --layout.")
        same = rival.layout.paints == chosen.layout.paints and rival.incoherence * _CLEARLY < chosen.incoherence
        if same and _named_better(rival, chosen, palette, 0.55):
            raise MisfitError(
                f"the colours do not fit the paints' names as {chosen.layout}. "
                f"They fit {looks}, or the paints in reverse order. Check --layout and the order of --paints."
            )
    lab = chosen.survey.lab[chosen.where]
    unrelated = max(15, 0.7 * np.linalg.norm(lab[:, None] - lab[None], axis=2).mean())
    if chosen.layout.name and (chosen.twin_misfit or 0) > unrelated:
        raise MisfitError(f"the colours do not fit {chosen.layout}: its two triangles are unrelated. Check --layout.")


def same_shape(layout: Layout) -> Iterator[Layout]:
    """Layouts that a painter may have confused with this one."""
    if layout.name:
        yield from (named_layout(name, layout.paints) for name in NAMED if name != layout.name)
    else:
        yield Layout(tuple(row[::-1] for row in layout.grid), layout.paints)


def _other_layouts(survey: Survey, layout: Layout) -> Iterator[Layout]:
    yield from same_shape(layout)
    if layout.name and survey.patch.any():
        extent = int(np.ptp(np.argwhere(survey.patch), axis=0).max()) + 1
        for count in {extent, extent + 1, len(layout.paints) - 1} - {len(layout.paints)}:
            if 2 <= count <= limits.CHART_PAINTS:
                yield from (
                    named_layout(name, [str(i) for i in range(count)])
                    for name in {layout.name, "upper", "full", "first-column"}
                )


def _covers(placement: Placement) -> bool:
    """Whether nearly all that is painted has a cell, and every row and column of the layout has paint."""
    survey, layout = placement.survey, placement.layout
    cells = np.array(list(layout.cells))
    bare_lines = any((np.bincount(lines) >= 3)[np.bincount(lines, ~placement.missing) == 0].any() for lines in cells.T)
    return bool(
        survey.visible[placement.where].all()
        and survey.seen[placement.where].mean() >= 0.34
        and placement.extra <= (len(cells) >= ENOUGH_CELLS) * max(1, min(layout.shape) // 4)
        and placement.missing.mean() < 0.35
        and not bare_lines
        and not _runs_off_the_paper(placement)
    )


def _runs_off_the_paper(placement: Placement) -> bool:
    """Whether an outer row or column has no patch, and only the colour of what lies around the grid."""
    survey, used = placement.survey, placement.used
    ring = survey.lab[ndimage.binary_dilation(used, np.ones((3, 3))) & ~used & survey.pictured]
    for line in (placement.frame[:, 0], placement.frame[:, -1], placement.frame[:, :, 0], placement.frame[:, :, -1]):
        cells = tuple(line[:, used[tuple(line)]])
        if len(cells[0]) >= 3 and not survey.patch[cells].any():
            alike = apart(ring, np.median(survey.lab[cells], axis=0)) < 5
            if alike.sum() >= 2:
                return True
    return False


def _describe_misfit(survey: Survey, layout: Layout, options: list[Placement], rival: Placement | None) -> str:
    if rival and rival.layout.name and _covers(rival) and not rival.extra:
        return f"what is painted does not fit {layout}: it looks like {rival.layout}. Check --paints and --layout."
    rows, columns = np.ptp(np.argwhere(survey.patch), axis=0) + 1
    found = f"the most regular part has {survey.patch.sum()} patches in {rows} rows and {columns} columns"
    if options:
        found += (
            f", leaving {options[0].missing.sum()} cells without paint and {options[0].extra} patches without a cell"
        )
    return f"no grid was found that fits {layout}: {found}. Check --paints and --layout."


def _orient(options: list[Placement], palette: Palette) -> tuple[Placement, list[str]]:
    """Choose by the corner mark, then the mixing, then the names. Failing those, take the picture as upright."""
    options = [option for option in options if option.is_marked] or options
    least = min(option.incoherence for option in options)
    clearly = 0.87 if len(options[0].layout.cells) >= ENOUGH_CELLS else _CLEARLY
    options = [option for option in options if option.incoherence * clearly < least]
    options = [option for option in options if not any(_named_better(other, option, palette, 0.8) for other in options)]
    upright = [option for option in options if option.turns == 0]
    if len(options) > 1 and len(upright) != 1:
        raise MisfitError("nothing shows which way up the chart is, or where it starts. Turn the picture upright.")
    chosen = (upright or options)[0]
    if len(options) > 1:
        return chosen, ["Nothing shows which way up this chart is, so it was read upright. Check the paints' colours."]
    turned = ("", "a quarter turn to the left", "upside down", "a quarter turn to the right")[chosen.turns]
    return chosen, [f"The chart was read as lying {turned}. Check that the paints' colours fit their names."] * bool(
        turned
    )


def _named_better(one: Placement, other: Placement, palette: Palette, ratio: float) -> bool:
    near, far = one.misnaming(palette), other.misnaming(palette)
    return near is not None and far is not None and near < ratio * far and far - near > 5
