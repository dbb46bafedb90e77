"""From the cells as located to their measurements, with what the painter should know of them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from paintmix.core.colorimetry import Array, delta_e, from_linear, to_lab, to_linear
from paintmix.core.errors import PaintmixError
from paintmix.core.palette import Palette, with_colors_among
from paintmix.files.images import Picture
from paintmix.gslc import Vector
from paintmix.painter.measurements import Measurement, Measurements

from .bars import sample_bars
from .coherence import looks_mixed, weights_of
from .finding.faults import ENOUGH_CELLS
from .finding.locating import Location
from .flagging import flag_cells
from .geometry import SQUARE, pick, project
from .layout import NAMED, Layout
from .lighting import Lighting, judge_light
from .sampling import sample

#: A cell whose light leaves this much CIEDE2000 in doubt is named.
_UNCORRECTED = 2.5
#: Where a shadow's edge runs under the paint is a guess. It leaves in doubt this share of the light's range over the
#: cell.
_EDGE_DOUBT = 0.3
#: A measured doubt is never quite 0, which stands for one that is not known.
LEAST_DOUBT = 0.01
_MOST_NAMED = 12
_NO_BAR = (
    "The bare ends of the black bar do not look black, so the coats across it were left out. "
    "Photograph the sheet without glare, and with its four corner marks."
)


@dataclass(frozen=True)
class Reading:
    """A chart as read. `corners` are in the file's pixels; `boxes`, which were sampled, in those of `picture`."""

    measurements: Measurements
    picture: Picture
    corners: Array
    boxes: Array
    buffer: float


def measure_cells(
    picture: Picture, found: Location, source: str, palette: Palette, correct: bool | None, paper: Vector | None
) -> Reading:
    """Sample each cell in corrected light, and judge how far it can be trusted."""
    layout, lattice, barred = found.layout.without_bars(), found.lattice, sorted(found.layout.barred)
    if barred:
        lattice = lattice.only(lattice.blobs[[(row, column) not in barred for column, row in lattice.sites.tolist()]])
    sites = np.array(list(layout.cells))[:, ::-1]
    matrix = found.view.to_picture @ lattice.matrix
    centers = sites + 0.5 + lattice.drift(sites)
    spots = project(lattice.matrix, centers)
    rough = np.median(pick(picture.pixels, project(matrix, centers[:, None] + (SQUARE - 0.5) / 4)), axis=1)
    light = judge_light(found.paper, found.view.lamp, spots, to_linear(rough), correct, paper)

    def gains(points: Array) -> Array:
        return light.gains(project(lattice.matrix, points))

    def paper_at(points: Array) -> Array:
        return from_linear(light.ground(project(lattice.matrix, points)) * gains(points)).clip(0, 255)

    ground, correction = paper_at(centers), None if light.target is None else gains
    samples = sample(picture.pixels, matrix, lattice, sites, correction, ground)
    lab = to_lab(samples.colors)
    flags = flag_cells(layout, lab, to_lab(ground), samples.glare, palette)
    if (flags != "").mean() > 0.5:
        raise PaintmixError("most cells are bare or glaring. Check --layout, the corners and the light.")
    by_light = _doubt_by_light(light, project(lattice.matrix, centers[:, None] + SQUARE - 0.5), samples.colors)
    doubts = np.maximum(samples.doubts, by_light).round(2).clip(LEAST_DOUBT).tolist()
    swatches = tuple(
        Measurement(
            parts,
            as_vector(samples.colors[i]),
            as_vector(samples.sigmas[i]),
            (row + 1, column + 1),
            str(flags[i]),
            source,
            doubt=doubts[i],
            by_eye=(row, column) in layout.by_eye,
        )
        for i, ((row, column), parts) in enumerate(layout.cells.items())
    )
    shaded = [cell for cell, doubt in zip(layout.cells, by_light, strict=True) if doubt > _UNCORRECTED]
    light_notes = (_shadow_note(shaded),) if shaded else light.notes
    notes = (*picture.notes, *found.notes, *light_notes, *_layout_notes(layout, lab))
    boxes = samples.boxes
    if barred:
        places = np.array(barred)[:, ::-1]
        coats, grounds, faults = sample_bars(picture.pixels, matrix, places, correction, paper_at(places + 0.5))
        by_light = _doubt_by_light(light, project(lattice.matrix, coats.boxes), coats.colors)
        doubts = np.maximum(coats.doubts, by_light).round(2).clip(LEAST_DOUBT).tolist()
        swatches += tuple(
            Measurement(
                found.layout.cells[row, column],
                as_vector(coats.colors[i]),
                as_vector(coats.sigmas[i]),
                (row + 1, column + 1),
                str(faults[i]),
                source,
                doubt=doubts[i],
                over=as_vector(grounds[i]),
            )
            for i, (row, column) in enumerate(sorted(2 * barred))
        )
        boxes = np.concatenate([boxes, coats.boxes])
        notes += (_NO_BAR,) if "excluded" in faults else ()
    measurements = Measurements(swatches, with_colors_among(palette, layout.paints), notes)
    frame = project(matrix, SQUARE * layout.shape[::-1]) * picture.scale
    return Reading(measurements, picture, frame, project(matrix, boxes), samples.buffer)


def as_vector(values: Array) -> Vector:
    """Three levels as they are stored."""
    x, y, z = values.round(2).tolist()
    return x, y, z


def _doubt_by_light(light: Lighting, patches: Array, colors: Array) -> Array:
    """In CIEDE2000: where the light on a cell is not known, or a shadow's edge crosses it."""
    if light.paper is None or light.paper.shade is None or light.target is None:
        return np.zeros(len(colors))
    across = np.ptp(np.log(light.ground(patches)).mean(axis=2), axis=1)
    unknown = np.exp(-np.maximum(light.paper.doubt(patches.mean(axis=1)), _EDGE_DOUBT * across))[:, None]
    return delta_e(colors, from_linear(to_linear(colors) * unknown))


def _shadow_note(cells: list[tuple[int, int]]) -> str:
    places = "; ".join(f"row {row + 1}, column {column + 1}" for row, column in cells[:_MOST_NAMED])
    more = f"; and {len(cells) - _MOST_NAMED} more" if len(cells) > _MOST_NAMED else ""
    return (
        f"A shadow could not be taken out of these cells, so they are trusted less: {places}{more}. "
        "Photograph the chart again in even light."
    )


def _layout_notes(layout: Layout, lab: Array) -> list[str]:
    notes = []
    if layout.by_eye:
        notes.append(f"{len(layout.by_eye)} cells have no measured parts, so those are fitted, in their order.")
    if layout.name in NAMED and len(lab) < ENOUGH_CELLS:
        notes.append(
            "So few cells cannot show that the layout is right. Check that the paints' colours fit their names."
        )
    if looks_mixed(weights_of(layout), lab) is False:
        notes.append("The cells do not look like mixes of their paints. Check --layout, and the overlay.")
    return notes
