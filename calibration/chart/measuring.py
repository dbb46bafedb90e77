"""From the cells as located to their measurements, with what the painter should know of them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from paintmix.color.colorimetry import Array, from_linear, to_lab, to_linear
from paintmix.color.perception import PURE_WHITE, looks_white
from paintmix.errors import PaintmixError
from paintmix.gslc import Vector
from paintmix.io.images import Picture
from paintmix.paints.palette import Palette, with_colors_among
from paintmix.profile.measurements import REPAINT_DOUBT, Measurement, Measurements

from .bars import sample_bars
from .coherence import looks_mixed, looks_of, weights_of
from .finding.faults import ENOUGH_CELLS
from .finding.locating import Location
from .flagging import flag_cells
from .geometry import SQUARE, pick, positions, project
from .identifying import PageOfSheet
from .layout import NAMED, Cell, Layout
from .lighting import Lighting, doubt_of, judge_exposure, judge_light
from .sampling import Samples, sample
from .shadows import on_own_sheet
from .sheet_plan import BOX

#: A cell whose light leaves this much CIEDE2000 in doubt is named.
_UNCORRECTED = 2.5
#: A measured doubt is never quite 0, which stands for one that is not known.
_LEAST_DOUBT = 0.01
#: A grid whose opposite sides differ by this share of its size was seen by a camera, and not by a scanner.
_TILTED = 0.01
#: A page of our own with no more cells than this is read even if they are bare, since the other pages need it.
_FEW_CELLS = 2
#: Where a cell is looked at for a first idea of its colour, in cells from its centre.
_MIDDLE = (positions((9, 9)).reshape(-1, 2) / 8 - 0.5) / 4
#: The most rows that the note on a shadow names.
_MOST_ROWS = 8

_NOT_MIXES = "The cells do not look like mixes of their paints. Check --layout, and the overlay."
_NO_BAR = (
    "The bare ends of the black bar do not look black, so the coats across it were left out. "
    "Photograph the sheet without glare, and with its four corner marks."
)


@dataclass(frozen=True)
class Reading:
    """A chart as read. `corners` are in the file's pixels; `boxes`, which were sampled, in those of `picture`.

    `is_incoherent` says that the cells' colours cannot be mixes of their paints.
    """

    measurements: Measurements
    picture: Picture
    corners: Array
    boxes: Array
    buffer: float
    page: PageOfSheet | None = None
    is_incoherent: bool = False


def measure_cells(
    picture: Picture, found: Location, source: str, palette: Palette, correct: bool | None, paper: Vector | None
) -> Reading:
    """Sample each cell in corrected light, and judge how far it can be trusted."""
    matrix = found.view.to_picture @ found.lattice.matrix
    frame = project(matrix, SQUARE * found.layout.shape[::-1])
    lit = _LitGrid(picture.pixels, matrix, found, _light_on(picture, found, frame, palette, correct, paper))
    parts = [_plain_cells(lit, palette)] if found.layout.without_bars().cells else []
    parts += [_barred_cells(lit)] if found.layout.barred else []
    swatches = []
    shaded = set()
    for part in parts:
        in_shadow, by_shadow = lit.light.shadow(project(found.lattice.matrix, part.outlines))
        by_shadow = doubt_of(part.samples.colors, by_shadow[:, None])
        by_light = np.hypot(by_shadow, doubt_of(part.samples.colors, lit.light.unsure))
        for i, (row, column) in enumerate(part.cells):
            swatch = Measurement(
                found.layout.cells[row, column],
                as_vector(part.samples.colors[i]),
                as_vector(part.samples.sigmas[i]),
                (row + 1, column + 1),
                str(part.flags[i]),
                source,
                by_eye=(row, column) in found.layout.by_eye,
                over=None if part.grounds is None else as_vector(part.grounds[i]),
            )
            swatches.append(with_doubt(swatch, float(part.samples.doubts[i]), float(by_light[i])))
            if in_shadow[i] or by_shadow[i] > _UNCORRECTED:
                shaded.add((row, column))
    notes = [*picture.notes, *found.notes]
    # A plain "the light was corrected" would belie the note on a shadow.
    notes += lit.light.notes if not shaded or lit.light.target is None or np.any(lit.light.unsure) else ()
    notes += [_shadow_note(shaded)] if shaded else []
    notes += [note for part in parts for note in part.notes]
    measurements = Measurements(tuple(swatches), with_colors_among(palette, found.layout.paints), tuple(notes))
    boxes = project(matrix, np.concatenate([part.samples.boxes for part in parts]))
    is_incoherent = any(part.is_incoherent for part in parts)
    corners = frame * picture.scale
    return Reading(measurements, picture, corners, boxes, parts[0].samples.buffer, is_incoherent=is_incoherent)


def as_vector(values: Array) -> Vector:
    """Three levels as they are stored."""
    x, y, z = values.round(2).tolist()
    return x, y, z


def with_doubt(swatch: Measurement, unevenness: float, by_light: float) -> Measurement:
    """With the larger of two doubts, in CIEDE2000.

    A swatch is repainted for a large doubt only if it has a σ. Where the light is to blame, the paint's σ is not known.
    """
    doubt = max(_LEAST_DOUBT, round(max(unevenness, by_light), 2))
    is_the_lights = doubt > REPAINT_DOUBT and by_light > _UNCORRECTED
    return replace(swatch, doubt=doubt, sigma=None if is_the_lights else swatch.sigma)


@dataclass(frozen=True)
class _LitGrid:
    """A located chart and its light. `matrix` takes points of the grid to the picture's pixels."""

    pixels: Array
    matrix: Array
    found: Location
    light: Lighting

    def gains(self, points: Array) -> Array:
        return self.light.gains(project(self.found.lattice.matrix, points))

    def paper(self, points: Array) -> Array:
        """The ground's levels, once corrected."""
        ground = self.light.ground(project(self.found.lattice.matrix, points))
        return from_linear(ground * self.gains(points)).clip(0, 255)

    @property
    def correction(self) -> Callable[[Array], Array] | None:
        return None if self.light.target is None else self.gains


class _Sampled(NamedTuple):
    """Some cells as sampled. `outlines` are where the light on each is judged, and `grounds` what a coat lies over."""

    cells: list[Cell]
    samples: Samples
    outlines: Array
    flags: Array
    notes: list[str]
    grounds: Array | None = None
    is_incoherent: bool = False


def _light_on(
    picture: Picture, found: Location, frame: Array, palette: Palette, correct: bool | None, true_color: Vector | None
) -> Lighting:
    layout = found.layout
    lattice = found.lattice
    paper = found.paper
    if paper and found.is_printed:
        paper = on_own_sheet(paper, found.view.image, lattice.matrix, np.array(layout.shape[::-1]))
    sites = np.array(list(layout.cells))[:, ::-1]
    centers = lattice.centers(sites)
    middles = project(found.view.to_picture @ lattice.matrix, centers[:, None] + _MIDDLE)
    spots = project(lattice.matrix, centers)
    colors = to_linear(np.median(pick(picture.pixels, middles), axis=1))
    whites = np.array([len(parts) == 1 and is_a_white(parts[0][0], palette) for parts in layout.cells.values()])
    seen = Lighting(paper, found.view.lamp)
    light = judge_light(seen, spots, colors, correct, true_color, is_printed=found.is_printed, whites=whites)
    is_tilted = np.linalg.norm(frame[0] - frame[1] + frame[2] - frame[3]) > _TILTED * np.ptp(frame, axis=0).max()
    return judge_exposure(light, spots, colors, picture.pixels, is_printed=found.is_printed, is_tilted=bool(is_tilted))


def is_a_white(name: str, palette: Palette) -> bool:
    """Whether a paint's colour in the palette, or else its name, says that it is white."""
    looks = looks_of(name, palette)
    return looks is not None and bool(looks_white(looks, PURE_WHITE).any())


def _plain_cells(lit: _LitGrid, palette: Palette) -> _Sampled:
    layout = lit.found.layout.without_bars()
    lattice = lit.found.lattice
    barred = lit.found.layout.barred
    if barred:
        lattice = lattice.only(lattice.blobs[[(row, column) not in barred for column, row in lattice.sites.tolist()]])
    sites = np.array(list(layout.cells))[:, ::-1]
    centers = lattice.centers(sites)
    ground = lit.paper(centers)
    samples = sample(lit.pixels, lit.matrix, lattice, sites, lit.correction, ground)
    lab = to_lab(samples.colors)
    flags = flag_cells(layout, lab, to_lab(ground), samples.glare, palette)
    if (flags != "").mean() > 0.5 and (len(flags) > _FEW_CELLS or not lit.found.is_printed):
        raise PaintmixError("most cells are bare or glaring. Check --layout, the corners and the light.")
    outlines = centers[:, None] + (SQUARE - 0.5) * (BOX if lit.found.is_printed else 1)
    is_incoherent = looks_mixed(weights_of(layout), lab) is False
    notes = _layout_notes(layout, is_incoherent)
    return _Sampled(list(layout.cells), samples, outlines, flags, notes, is_incoherent=is_incoherent)


def _barred_cells(lit: _LitGrid) -> _Sampled:
    barred = sorted(lit.found.layout.barred)
    sites = np.array(barred)[:, ::-1]
    coats, grounds, flags = sample_bars(lit.pixels, lit.matrix, sites, lit.correction, lit.paper(sites + 0.5))
    return _Sampled(sorted(2 * barred), coats, coats.boxes, flags, [_NO_BAR] if "excluded" in flags else [], grounds)


def _shadow_note(cells: set[Cell]) -> str:
    places = []
    for row, in_row in groupby(sorted(cells), key=lambda cell: cell[0]):
        columns = [str(column + 1) for _, column in in_row]
        places.append(f"row {row + 1}, column{'s' * (len(columns) > 1)} {', '.join(columns)}")
    more = f"; and {len(places) - _MOST_ROWS} more rows" if len(places) > _MOST_ROWS else ""
    return (
        "A shadow could not be taken out of these cells for certain, so they are trusted less: "
        f"{'; '.join(places[:_MOST_ROWS])}{more}. Do not repaint them: photograph the chart again in even light."
    )


def _layout_notes(layout: Layout, is_incoherent: bool) -> list[str]:
    notes = []
    if layout.by_eye:
        notes.append(f"{len(layout.by_eye)} cells have no measured parts, so those are fitted, in their order.")
    if layout.name in NAMED and len(layout.cells) < ENOUGH_CELLS:
        notes.append(
            "So few cells cannot show that the layout is right. Check that the paints' colours fit their names."
        )
    if is_incoherent:
        notes.append(_NOT_MIXES)
    return notes
