"""A hand-made card of pure paints: one swatch of each, in a row, a column or several lines."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from paintmix.color.colorimetry import Array, from_lab
from paintmix.errors import quote_values
from paintmix.gslc import Vector
from paintmix.inference.priors import LIBRARY_DOUBT
from paintmix.io.images import Picture
from paintmix.paints.palette import Paint, Palette, with_colors_among
from paintmix.pigments.identify import is_thinner, usual_paint
from paintmix.profile.measurements import Measurement

from .coherence import clashes, looks_of, misnaming
from .finding.blobs import Blobs, find_blobs
from .finding.choosing import clash_notes
from .finding.page import View, page_views, view_around, whole_view
from .finding.scattered import reading_orders, swatches_among
from .geometry import SQUARE, project
from .layout import Layout
from .loose import Spots, measure_spots
from .measuring import Reading, as_vector, is_a_white
from .refusal import UnreadChartError

#: What is looked at around the swatches for bare paper, as a share of their extent.
_BORDER = 0.15
#: The side of the square that is sampled, as a share of a swatch's shorter side. It fits within a round one.
_SAMPLED = 0.7
#: Another order than reading order must bring the paints this much nearer to their names, in mean CIEDE2000.
_CLEARLY_NEARER = 5.0

_IN_ORDER = "It was read as one swatch of each paint, {}. Check that the paints' colours fit their names."
_UNSEEN = "No swatch of {} shows against the paper, so its usual colour is taken."


def read_swatch_card(
    picture: Picture,
    names: Sequence[str],
    source: str,
    palette: Palette,
    corners: Array | None = None,
    correct: bool | None = None,
    paper: Vector | None = None,
) -> Reading:
    """Measure one swatch of each of these paints. Water has none, and white need not show against the paper."""
    paints = [name for name in names if not is_thinner(Paint(name, None))]
    colored = [name for name in paints if not is_a_white(name, palette)]
    view, swatches = _find(picture.pixels, corners, len(paints), len(colored))
    shown = paints if len(swatches.areas) == len(paints) else colored
    row = Layout((tuple(((name, 1.0),) for name in shown),), tuple(shown))
    lines, way = _best_order(swatches, row, palette)
    swatches = swatches.take(np.concatenate(lines))
    outlines = _outlines(swatches, view)
    wrong = clashes(row, swatches.lab, np.zeros(len(shown), bool), palette)
    if len(wrong.found) > 1:
        cause = f"as one swatch of each paint, the reading contradicts itself: {wrong}."
        raise _refusal(f"{cause} Check the names and order of the paints.", outlines)

    near = view_around(picture.pixels, outlines.reshape(-1, 2), _BORDER)
    within = project(np.linalg.inv(near.to_picture), outlines)
    half_widths = _SAMPLED / 2 * np.linalg.norm(np.diff(within, axis=1), axis=2).min(axis=1)
    spots = Spots(near, within.mean(axis=1), half_widths)
    reading = measure_spots(picture, spots, list(row.cells.values()), source, palette, correct, paper)
    cells = [(number, place) for number, line in enumerate(lines, 1) for place in range(1, len(line) + 1)]
    measured = [replace(swatch, cell=cell) for swatch, cell in zip(reading.measurements, cells, strict=True)]
    unseen = [name for name in paints if name not in shown]
    measured += [Measurement(((n, 1.0),), _usual_color(n, palette), source=source, doubt=LIBRARY_DOUBT) for n in unseen]
    notes = [_IN_ORDER.format(way), *clash_notes(wrong), *[_UNSEEN.format(quote_values(unseen))] * bool(unseen)]
    measurements = replace(
        reading.measurements,
        swatches=tuple(measured),
        palette=with_colors_among(palette, paints),
        notes=(*notes, *reading.measurements.notes),
    )
    nowhere = np.broadcast_to(reading.corners[0] / picture.scale, (len(unseen), 4, 2))
    return replace(reading, measurements=measurements, boxes=np.concatenate([reading.boxes, nowhere]))


def _find(pixels: Array, corners: Array | None, paints: int, colored: int) -> tuple[View, Blobs]:
    """Find a view with a swatch for each of the paints, or for each that is not white."""
    if corners is None:
        views = list(page_views(pixels)) or [whole_view(pixels)]
    else:
        around = view_around(pixels, corners, _BORDER)
        views = [replace(around, page=project(np.linalg.inv(around.to_picture), corners))]
    seen = []
    for view in views:
        swatches = swatches_among(find_blobs(view.image, view.page))
        if len(swatches.areas) in {paints, colored} - {0}:
            return view, swatches
        seen.append(_outlines(swatches, view))
    outlines = min(seen, key=lambda each: abs(len(each) - paints))
    raise _refusal(
        f"{len(outlines)} swatches were found for {paints} paints. A card of pure paints has one of each, with bare "
        "paper between them. Check --paints. Loose swatches are read in the studio, one by one.",
        outlines,
    )


def _best_order(swatches: Blobs, row: Layout, palette: Palette) -> tuple[list[list[int]], str]:
    """Choose reading order, unless the paints' names clearly call for another. Gives the lines, and that in words."""
    orders = list(reading_orders(swatches))
    weights = np.eye(len(row.paints))
    misses = [misnaming(row, weights, swatches.lab[np.concatenate(lines)], palette) for lines in orders]
    if min(misses) > misses[0] - _CLEARLY_NEARER:
        return orders[0], "row by row from the top left"
    return orders[int(np.argmin(misses))], "in the order that fits their names, which is not row by row"


def _usual_color(name: str, palette: Palette) -> Vector:
    usual = usual_paint(palette.get(name) or Paint(name, None)).rgb
    looks = looks_of(name, palette)
    assert looks is not None
    return usual or as_vector(from_lab(looks)[0].clip(0, 255))


def _outlines(swatches: Blobs, view: View) -> Array:
    return project(view.to_picture, swatches.centers[:, None] + (SQUARE - 0.5) @ swatches.sides)


def _refusal(cause: str, outlines: Array) -> UnreadChartError:
    refusal = UnreadChartError(cause)
    refusal.patches = outlines
    return refusal
