"""`read_chart`."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from threadpoolctl import threadpool_limits

from paintmix.colorimetry import Array, from_linear, to_lab
from paintmix.errors import PaintmixError
from paintmix.files.disk import PathLike, as_path, check_outputs, located
from paintmix.files.images import Picture, read_image
from paintmix.gslc import Vector
from paintmix.ingredients import as_palette, one_color
from paintmix.measurements import Measurement, Measurements
from paintmix.palette import Palette, PaletteLike, with_colors_among

from ..progress import Progress, silent
from .coherence import incoherence, weights_of
from .flagging import flag_cells
from .geometry import SQUARE, affine, project
from .layout import Layout, PaintsLike, resolve_layout
from .locating import HOW_TO_GIVE_CORNERS, checked_corners, locate
from .overlay import draw_overlay, save_overlay
from .paper import Paper
from .placing import ENOUGH_CELLS
from .sampling import sample

#: Larger pictures are averaged down first. This leaves 32 paints some 80 pixels to a cell.
MOST_PIXELS = 14_000_000


@dataclass(frozen=True)
class Reading:
    """A chart as read. `corners` are in the file's pixels; `boxes`, which were sampled, in those of `picture`."""

    measurements: Measurements
    picture: Picture
    corners: Array
    boxes: Array
    buffer: float


def read_chart(
    path: PathLike,
    paints: PaintsLike = None,
    layout: PathLike = "upper",
    corners: Iterable[object] | None = None,
    *,
    palette: PaletteLike | None = None,
    correct_light: bool = False,
    paper: object = None,
    overlay: PathLike | None = None,
    progress: Progress = silent,
) -> Measurements:
    """Measure every cell of a scanned or photographed chart.

    Args:
        path: The picture.
        paints: Their names in the chart's order, a file that lists them, or their number. A layout file names its own.
        layout: "upper", "lower", "full", "ratios", "first-column", or a layout file.
        corners: Of the whole grid, as (x, y) pixels: top left, top right, bottom right, bottom left.
        palette: Colours for paints that have no pure cell.
        correct_light: Even out the light and remove its cast, by the bare paper.
        paper: The paper's true colour, if it is not white. Giving it turns the correction on.
        overlay: A PNG file to write, which shows what was sampled.
        progress: Called with each step and the share done.

    Raises:
        PaintmixError: If no grid is found, or it does not fit the paints and the layout.
    """
    check_outputs([overlay], [path])
    colors = Palette() if palette is None else as_palette(palette)
    grid, listed = resolve_layout(layout, paints, None, colors)
    known = colors.plus(listed)
    progress("Opening the picture", 0.0)
    reading = measure(read_image(path, MOST_PIXELS), path, grid, corners, known, correct_light, paper, progress)
    if overlay is not None:
        save_overlay(draw_overlay(reading), overlay)
    return reading.measurements


def measure(
    picture: Picture,
    path: PathLike,
    layout: Layout,
    corners: Iterable[object] | None,
    palette: Palette,
    correct_light: bool = False,
    paper: object = None,
    progress: Progress = silent,
) -> Reading:
    """`read_chart`, for a picture that is already open."""
    true_paper = None if paper is None else one_color(paper, None).rgb
    size = np.array(picture.pixels.shape[1::-1]) * picture.scale
    given = None if corners is None else checked_corners(corners, size) / picture.scale
    cells = np.array(list(layout.cells))
    with located(as_path(path)), threadpool_limits(1):
        _check_has_color(picture.pixels)
        progress("Finding the grid", 0.3)
        found = locate(picture.pixels, layout, given, palette)
        progress("Measuring the cells", 0.7)
        spots = project(found.lattice.matrix, cells[:, ::-1] + 0.5)
        gains, light_notes = _light(found.paper, spots, correct_light, true_paper)
        ground = np.ones((len(cells), 3)) if found.paper is None else found.paper.light(spots)
        matrix = affine(found.scale) @ found.lattice.matrix
        samples = sample(picture.pixels, matrix, found.lattice, cells[:, ::-1], gains, from_linear(ground))
        lab = to_lab(samples.colors)
        flags = flag_cells(layout, lab, to_lab(from_linear(ground * gains).clip(0, 255)), samples.glare, palette)
        if (flags != "").mean() > 0.5:
            raise PaintmixError(f"most cells are bare or glaring. Check --layout and the light. {HOW_TO_GIVE_CORNERS}")
    swatches = tuple(
        Measurement(parts, _vector(color), _vector(sigma), (row + 1, column + 1), str(flag), as_path(path).name)
        for ((row, column), parts), color, sigma, flag in zip(
            layout.cells.items(), samples.colors, samples.sigmas, flags, strict=True
        )
    )
    notes = (*picture.notes, *found.notes, *light_notes, *_doubts(layout, lab))
    colors = with_colors_among(palette, layout.paints)
    frame = project(matrix, SQUARE * layout.shape[::-1]) * picture.scale
    boxes = project(matrix, samples.boxes)
    return Reading(Measurements(swatches, colors, notes), picture, frame, boxes, samples.buffer)


def _check_has_color(pixels: Array) -> None:
    if min(pixels.shape[:2]) < 16:
        raise PaintmixError("the picture is too small to hold a chart. Scan it at 300 dpi.")
    some = pixels[:: 1 + len(pixels) // 300, :: 1 + pixels.shape[1] // 300]
    if np.ptp(some, axis=2).max() <= 1 and np.ptp(some) > 40:
        raise PaintmixError("this image is greyscale, so it holds no colours. Scan or photograph in colour.")


def _light(paper: Paper | None, spots: Array, correct: bool, true_paper: Vector | None) -> tuple[Array, list[str]]:
    """The gains for each cell, and what to say about the light."""
    usable = paper is not None and (true_paper is not None or paper.is_white(spots))
    if not correct and true_paper is None:
        faults = paper.faults(spots) if paper and usable else []
        note = f"This picture needs its light corrected: {' and '.join(faults)}. Use --correct-light."
        return np.ones((len(spots), 3)), [note] if faults else []
    if paper is None or not usable:
        raise PaintmixError(
            "too little bare white paper shows to correct the light by. Leave some around the chart, "
            "or give the ground's own colour with --paper."
        )
    return paper.gains(spots, true_paper), ["Uneven light and colour cast were corrected by the bare paper."]


def _doubts(layout: Layout, lab: Array) -> list[str]:
    weights = weights_of(layout)
    if layout.name and len(lab) < ENOUGH_CELLS:
        return ["So few cells cannot show that the layout is right. Check that the paints' colours fit their names."]
    if len(lab) < max(15, 2.5 * len(layout.paints)):
        return []
    random = np.random.default_rng(0)
    shuffled = np.mean([incoherence(weights, random.permutation(lab)) for _ in range(5)])
    if incoherence(weights, lab) < 0.8 * shuffled:
        return []
    return ["The cells do not look like mixes of their paints. Check --layout, and the overlay, before you trust this."]


def _vector(values: Array) -> Vector:
    x, y, z = values.round(2).tolist()
    return x, y, z
