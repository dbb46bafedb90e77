"""Where a chart's cells are in a picture: found unaided, or from its corners."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from paintmix import limits
from paintmix.color.colorimetry import Array
from paintmix.errors import PaintmixError, quote_value
from paintmix.paints.palette import Palette

from ..geometry import SQUARE, area, between, in_box, project
from ..layout import Layout
from ..paper import Paper
from ..refusal import HOW_TO_GIVE_CORNERS, UnreadChartError
from .alternatives import meant, mistaken
from .blobs import Blobs, find_blobs
from .choosing import Choice, MisfitError, better_layout, choose, clash_notes, contradiction_of
from .faults import fault_of
from .growing import find_lattices
from .lattice import Lattice, lattice_within
from .page import View, page_views, view_around, whole_view
from .placement import OUTSIDE, Evidence, Placement
from .survey import Survey, find_surveys, ground_of, painted_patches

#: A fit with patches for this share of its cells is taken without looking at the picture in another way.
_CONVINCING = 0.75
#: What is looked at around given corners, as a share of their size.
_AROUND_CORNERS = 0.2
#: Corners drawn tight around the patches, or one wide gap, may put the count of lines out by this much.
_MISCOUNT = 0.75
#: The count is right whatever the spacing says, if this share of the cells has a patch.
_WELL_SEEN = 0.85


@dataclass(frozen=True)
class Location:
    """`lattice` is in the rows and columns of `layout`, and it and `paper` are in the pixels of `view`.

    `is_printed` says that the chart is on a sheet of our own, whose paper is white and whose marks are black.
    """

    view: View
    layout: Layout
    lattice: Lattice
    paper: Paper | None
    notes: tuple[str, ...] = ()
    is_printed: bool = False


@dataclass(frozen=True)
class _Fit:
    """Where a layout fits in one view. `outlines` are of the patches there, in the picture's pixels."""

    choice: Choice
    view: View
    blobs: Blobs
    outlines: Array

    @property
    def share(self) -> float:
        """About how many of the layout's cells have their patch."""
        return max(block.coverage / len(block.layout.cells) for block in self.choice.blocks)

    def block(self, number: int | None) -> tuple[Placement, list[str]]:
        """The block that the painter chose, or else the one that fits clearly best, with its notes."""
        blocks = self.choice.blocks
        count = len(self.choice.blocks)
        index = self.choice.best if number is None else number - 1
        if index is not None and 0 <= index < count:
            notes = list(self.choice.notes[index])
            if number is None and count > 1:
                notes.append(f"Of {count} blocks on this page, block {index + 1} fits best. --block N reads another.")
            return blocks[index], notes
        if number is None:
            refusal = UnreadChartError(f"{count} blocks on this page fit. Choose one with --block 1 to {count}.")
        else:
            refusal = UnreadChartError(f"there is no block {number}: the layout fits {count} on this page.")
        refusal.patches = self.outlines
        refusal.blocks = [project(self.view.to_picture, b.corners) for b in blocks]
        raise refusal


def locate(pixels: Array, layout: Layout, palette: Palette, block: int | None = None) -> Location:
    """Find the cells on the page, or failing that anywhere in the picture; or stop and say why not."""
    failures: list[tuple[MisfitError, Array]] = []
    fits: list[_Fit] = []
    for view in _views(pixels):
        blobs = find_blobs(view.image, view.page)
        surveys = find_surveys(view.image, blobs, len(layout.cells))
        patches = painted_patches(blobs, surveys)
        outlines, evidence = _outlines(patches, view), _evidence(patches, layout, palette, view, pixels)
        try:
            fits.append(_Fit(choose(surveys, layout, evidence), view, blobs, outlines))
        except MisfitError as error:
            failures.append((error, outlines))
        if fits and fits[-1].share > _CONVINCING:
            break
    if not fits:
        cause, outlines = max(failures, key=lambda failure: (failure[0].is_specific, abs(area(failure[1])).sum()))
        refusal = UnreadChartError(f"{cause} {HOW_TO_GIVE_CORNERS}")
        refusal.patches = outlines
        raise refusal
    fit = max(fits, key=lambda fit: fit.share)
    placement, notes = fit.block(block)
    layout = placement.layout
    matrix = between(SQUARE * layout.shape[::-1], placement.corners)
    lattice = lattice_within(fit.blobs, matrix, layout.shape, *placement.patches)
    paper = ground_of(fit.view.image, lattice, layout)
    return Location(fit.view, layout, lattice, paper, tuple(notes))


def locate_within(pixels: Array, layout: Layout, corners: Array, palette: Palette, *, is_printed: bool) -> Location:
    """Find the cells between these corners. They are obeyed, and what speaks against them becomes a note.

    A sheet of our own is refused only if most of its paints cannot be what it names.
    """
    view = view_around(pixels, corners, _AROUND_CORNERS)
    corners = project(np.linalg.inv(view.to_picture), corners)
    blobs = find_blobs(view.image, corners)

    def lattice_for(layout: Layout) -> Lattice:
        matrix = between(SQUARE * layout.shape[::-1], corners)
        return lattice_within(blobs, matrix, layout.shape, np.zeros((0, 2), int), np.zeros(0, int))

    options = [layout] if is_printed or layout.barred else meant(layout, range(3, limits.CHART_SIDE // 2))
    layout = max(options, key=lambda option: 2 * len(lattice_for(option).sites) - len(option.cells))
    lattice = lattice_for(layout)
    paper = ground_of(view.image, lattice, layout)
    survey = Survey(view.image, lattice, paper, np.array(layout.shape[::-1]), border=0)
    patches = painted_patches(blobs, [survey])
    given = Placement(survey, layout, 0, (0, 0), _evidence(patches, layout, palette, view, pixels))
    centers = project(view.to_picture @ lattice.matrix, survey.spots[given.where])
    if not in_box(centers, 0, pixels.shape[1::-1]).all():
        raise PaintmixError("some cells lie outside the picture. Photograph the whole chart, or check the corners.")
    wrong = given.clashes.painted
    if is_printed and len(wrong.found) - 1 >= wrong.judged / 2:
        refusal = UnreadChartError(
            f"most paints on this sheet are not those that it names: {wrong}. "
            "If you painted it otherwise, say how with --layout, and give --corners too."
        )
        refusal.patches = _outlines(patches, view)
        raise refusal
    doubt = "" if is_printed else _doubt_of(given, blobs)
    notes = [f"The corners were used as given, but {doubt}"] if doubt else clash_notes(wrong)
    return Location(view, layout, lattice, paper, tuple(notes))


def checked_corners(corners: Iterable[object], size: Array) -> Array:
    """Four points, each two numbers or "X,Y", that go clockwise round a convex shape in a picture of `size`."""
    try:
        points = np.array([point.split(",") if isinstance(point, str) else point for point in corners], float)
    except (TypeError, ValueError):
        points = np.empty(0)
    if points.shape != (4, 2) or not np.isfinite(points).all():
        raise PaintmixError(f"{quote_value(corners)} is not four corners. Give X,Y in pixels for each, such as 63,52.")
    if not in_box(points / size, -OUTSIDE, 1 + OUTSIDE).all():
        raise PaintmixError(f"A corner lies outside the picture, which is {size[0]} by {size[1]} pixels.")
    turns = [area(points[[i - 2, i - 1, i, i]]) for i in range(4)]
    if min(turns) <= 0:
        raise PaintmixError("The corners are out of order. Give top left, top right, bottom right, then bottom left.")
    return points


def _views(pixels: Array) -> Iterator[View]:
    """A chart on dark card, or one that fills the picture, has no white page."""
    yield from page_views(pixels)
    yield whole_view(pixels)


def _outlines(patches: Blobs, view: View) -> Array:
    return project(view.to_picture, patches.centers[:, None] + (SQUARE - 0.5) @ patches.sides)


def _evidence(patches: Blobs, layout: Layout, palette: Palette, view: View, pixels: Array) -> Evidence:
    mixes = sum(len(parts) > 1 for parts in layout.cells.values())
    return Evidence(patches, palette, mixes, np.diag([1 / pixels.shape[1], 1 / pixels.shape[0], 1]) @ view.to_picture)


def _doubt_of(given: Placement, blobs: Blobs) -> str:
    layout = given.layout
    survey = given.survey
    counts = _lines_between(blobs, survey.lattice.matrix, layout)
    if counts and survey.seen[given.where].mean() < _WELL_SEEN:
        return f"between them lie about {counts[0]} rows and {counts[1]} columns, which does not fit {layout}."
    others = [other for other in mistaken(layout, ()) if other.shape == layout.shape]
    rivals = [Placement(survey, other, 0, (0, 0), given.evidence) for other in others]
    if cause := contradiction_of(given):
        advice = better_layout(given, rivals) or "check the order of the corners, and of --paints."
        return f"{cause} Do not trust it: {advice}"
    if fault := fault_of(given):
        return f"what lies between them does not fit {layout}: {fault}. Check that the first is the chart's top left."
    return better_layout(given, rivals)


def _lines_between(blobs: Blobs, matrix: Array, layout: Layout) -> tuple[int, int] | None:
    """The rows and columns that the patches' own spacing gives, if those are not the layout's."""
    extent = np.array(layout.shape[::-1])
    for found in find_lattices(blobs)[:1]:
        if len(found.blobs) >= max(6, len(layout.cells) / 3):
            spots = project(np.linalg.inv(matrix), blobs.centers[found.blobs])
            steps = np.linalg.lstsq(np.column_stack([found.sites, np.ones(len(spots))]), spots)[0][:2]
            counts = extent / abs(steps).max(axis=0).clip(1e-3)
            if (abs(counts - extent) > _MISCOUNT).any():
                return round(counts[1]), round(counts[0])
    return None
