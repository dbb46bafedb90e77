"""`read_chart`."""

from __future__ import annotations

import contextlib
import operator
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from PIL import Image
from threadpoolctl import threadpool_limits

from paintmix.box.ingredients import as_palette, one_color
from paintmix.color.colorimetry import Array
from paintmix.errors import PaintmixError, quote_value
from paintmix.io.disk import File, PathLike, as_file, check_outputs, errors_at, is_file_like, warn
from paintmix.io.images import ImageLike, Picture, as_image, read_image
from paintmix.io.memory_files import MemoryFile
from paintmix.paints.palette import Palette, PaletteLike
from paintmix.paints.sources import TableLike
from paintmix.profile.measurements import Measurements
from paintmix.support.arguments import checked_flag, checked_progress, is_collection

from ..progress import Progress, silent
from .finding.locating import Location, checked_corners, locate, locate_within
from .finding.markers import Sheet, find_sheet
from .identifying import Identity, Stated, identify, missing_pages
from .layout import Layout, PaintsLike
from .layout.files import layout_file
from .measuring import Reading, measure_cells
from .overlay import draw_found, draw_overlay, save_overlay
from .refusal import UnreadChartError
from .sheen import with_sheen
from .swatch_card import read_swatch_card

#: Larger pictures are averaged down first. This leaves 32 paints some 80 pixels to a cell.
MOST_PIXELS = 14_000_000
#: The shortest side of a picture that can be read, in pixels.
_LEAST_SIDE = 16

_NOT_AS_PRINTED = (
    "the colours in this sheet's boxes cannot be the mixes that it names. If you painted them in another order, write "
    "that in its layout file, and give the file as --layout, with --corners too."
)
_OVERRULED = "This sheet was printed for another layout. It was read by the one given."
#: The channels of a greyscale picture agree within this many levels.
_NO_COLOR = 1
#: A picture is called greyscale, and not blank, only if it ranges over this many levels.
_SOME_CONTRAST = 40


@dataclass(frozen=True)
class Hints:
    """How the painter wants a picture read. Each is as `read_chart` takes it."""

    corners: Iterable[object] | None = None
    block: int | None = None
    correct_light: bool | None = None
    paper: object = None


def read_chart(
    path: ImageLike,
    paints: PaintsLike = None,
    layout: TableLike | None = None,
    corners: Iterable[object] | None = None,
    *,
    palette: PaletteLike | None = None,
    correct_light: bool | None = None,
    paper: object = None,
    overlay: PathLike | None = None,
    progress: Progress | None = silent,
    block: int | None = None,
) -> Measurements:
    """Measure every cell of a scanned or photographed chart. A sheet that paintmix printed needs nothing else.

    Args:
        path: The picture: a path, an open stream, the file's bytes, a Pillow image, or an array
            `(height, width, 3)` of sRGB. OpenCV's arrays have blue first, so reverse their last axis.
        paints: Their names in the chart's order, a file that lists them, or their number. A layout file names its own.
        layout: A layout's name, such as "full" or "tints", or a layout file or DataFrame. By default it is the
            sheet's own; or else "pure" if there is just one swatch for each paint, and otherwise "upper".
        corners: The grid's corners, as (x, y) pixels: top left, top right, bottom right, bottom left.
        palette: Colours for paints that have no pure cell.
        correct_light: Whether to even out the light and remove its cast, by the bare paper. None does so if needed.
        paper: The paper's true colour, if it is not white. Giving it turns the correction on.
        overlay: A PNG file to write, which shows what was sampled, or what was found in a picture that is refused.
        progress: Called with each step and the share done.
        block: Which of several blocks on the page to read, counted from 1 in reading order.

    Returns:
        A swatch for each painted cell, ready for `calibrate`. Its `notes` tell of doubts, and of corrected light.

    Raises:
        PaintmixError: If no grid is found, or it does not fit the paints and the layout.

    Example:
        >>> from paintmix.calibration import read_chart
        >>> swatches = read_chart("scan.png", ["Lemon", "Scarlet", "Cobalt", "Viridian", "Umber", "White"])
        >>> len(swatches)
        21
        >>> swatches[1].label
        'Lemon:1 + Scarlet:1 (row 1, column 2)'
    """
    progress = checked_progress(progress)
    correct_light = None if correct_light is None else checked_flag(correct_light, "correct_light")
    hints = Hints(corners, _checked_block(block), correct_light, paper)
    stated = _stated(layout, paints, palette)
    image = as_image(path)
    file = MemoryFile("the picture", b"") if isinstance(image, Image.Image) else image
    check_outputs([overlay], [str(file)])
    progress("Opening the picture", 0.0)
    picture = read_image(image, MOST_PIXELS)
    try:
        reading = measure(picture, file, stated, hints, progress)
    except UnreadChartError as refusal:
        if overlay is not None:
            save_overlay(draw_found(picture, refusal), overlay)
        raise
    if overlay is not None:
        save_overlay(draw_overlay(reading), overlay)
    for note in missing_pages([reading.page]):
        warn(file, f"{note} Join the readings with +.")
    return reading.measurements


def _stated(layout: TableLike | File | None, paints: PaintsLike, palette: PaletteLike | None) -> Stated:
    """Take in a caller's streams and iterators, which can be read only once, while a layout may be resolved again."""
    if layout is not None and not isinstance(layout, str):
        layout = layout_file(layout)
    if is_file_like(paints):
        paints = paints if isinstance(paints, str) else as_file(paints)
    elif is_collection(paints):
        paints = list(paints)
    return Stated(layout, paints, Palette() if palette is None else as_palette(palette))


def measure(
    picture: Picture, path: PathLike | File, stated: Stated, hints: Hints, progress: Progress = silent
) -> Reading:
    """`read_chart`, for a picture that is already open."""
    file = as_file(path)
    true_paper = None if hints.paper is None else one_color(hints.paper, None).rgb
    with threadpool_limits(1):
        progress("Finding the grid", 0.3)
        with errors_at(file):
            _check_has_color(picture.pixels)
            sheet = find_sheet(picture.pixels)
        size = np.array(picture.pixels.shape[1::-1]) * picture.scale
        corners = None if hints.corners is None else checked_corners(hints.corners, size) / picture.scale
        identity = _of_sheet(sheet, stated, file, corners is not None) if sheet else Identity(*stated.resolve())

        def as_card(names: Sequence[str]) -> Reading:
            palette = identity.palette
            return read_swatch_card(picture, names, file.name, palette, corners, hints.correct_light, true_paper)

        def as_grid() -> Reading:
            found = _find(picture.pixels, sheet, identity, corners, hints.block)
            progress("Measuring the cells", 0.7)
            return measure_cells(picture, found, file.name, identity.palette, hints.correct_light, true_paper)

        with errors_at(file):
            if sheet is None and identity.layout.is_pure:
                return as_card([parts[0][0] for parts in identity.layout.cells.values()])
            if sheet is None and stated.layout is None and corners is None:
                return _grid_or_card(identity.layout, as_grid, as_card)
            reading = as_grid()
    if identity.is_as_printed and hints.corners is None and reading.is_incoherent:
        refusal = UnreadChartError(f"{file}: {_NOT_AS_PRINTED}")
        refusal.patches = reading.boxes
        raise refusal
    return replace(with_sheen(reading, sheet) if sheet else reading, page=identity.page)


def _grid_or_card(
    usual: Layout, as_grid: Callable[[], Reading], as_card: Callable[[Sequence[str]], Reading]
) -> Reading:
    """Read a chart whose layout nobody gave as the usual one, unless it has only a swatch for each paint."""
    paints = len(usual.paints)
    try:
        reading = as_grid()
    except UnreadChartError as no_grid:
        try:
            return as_card(usual.paints)
        except UnreadChartError as no_card:
            if not 0 < 2 * len(no_card.patches) < paints + len(usual.cells):
                raise no_grid from None
            refusal = UnreadChartError(f"{no_grid} Nor is it a card of pure paints: {no_card}")
            refusal.patches = no_card.patches
            raise refusal from None
    if sum(not swatch.flag for swatch in reading.measurements) <= paints:
        with contextlib.suppress(UnreadChartError):
            return as_card(usual.paints)
    return reading


def _find(pixels: Array, sheet: Sheet | None, identity: Identity, corners: Array | None, block: int | None) -> Location:
    layout = identity.layout
    palette = identity.palette
    if corners is not None:
        found = locate_within(pixels, layout, corners, palette, is_printed=False)
    elif sheet and (marked := sheet.corners(layout)) is not None:
        found = locate_within(pixels, layout, marked, palette, is_printed=identity.is_as_printed)
    else:
        found = locate(pixels, layout, palette, _checked_block(block))
    return replace(found, notes=(*identity.notes, *found.notes), is_printed=sheet is not None)


def _of_sheet(sheet: Sheet, stated: Stated, file: File, has_corners: bool) -> Identity:
    """What a printed sheet holds. A painter who gives its corners and its layout overrules it."""
    try:
        with errors_at(file):
            return identify(sheet, stated, file)
    except PaintmixError:
        if not has_corners or not stated.names_a_chart:
            raise
        return Identity(*stated.resolve(), notes=(_OVERRULED,))


def _checked_block(block: int | None) -> int | None:
    try:
        return None if block is None else operator.index(block)
    except TypeError:
        raise PaintmixError(f"{quote_value(block)} is not a block's number. Count them from 1.") from None


def _check_has_color(pixels: Array) -> None:
    if min(pixels.shape[:2]) < _LEAST_SIDE:
        raise PaintmixError("the picture is too small to hold a chart. Scan it at 300 dpi.")
    some = pixels[:: 1 + len(pixels) // 300, :: 1 + pixels.shape[1] // 300]
    if np.ptp(some, axis=2).max() <= _NO_COLOR and np.ptp(some) > _SOME_CONTRAST:
        raise PaintmixError("this image is greyscale, so it holds no colours. Scan or photograph in colour.")
