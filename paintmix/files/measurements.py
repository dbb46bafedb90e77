"""Measurements, to and from tables."""

from __future__ import annotations

from collections.abc import Sequence

from .. import limits
from ..errors import PaintmixError, shown
from ..measurements import FLAGS, WAVELENGTHS, Measurement, Measurements
from ..notation import Parts, format_recipe, needs_quotes
from ..palette import Palette, make_paint, with_colors_among
from .color_table import ColorTable, Instrument, Reading
from .disk import PathLike, located, reading
from .headings import Columns
from .recipe_columns import read_recipes
from .rows import Row, number
from .saving import write_atomic
from .table import read_table, to_csv

#: In the `source` column: a colour that came from a palette, not from a swatch; and a chart that was simulated.
PALETTE, SIMULATED = "palette", "simulated"


def load_measurements(path: PathLike, encoding: str | None, instrument: Instrument | None) -> Measurements:
    """Read a table with a `recipe` and a colour in each row."""
    with reading(path) as file:
        table = ColorTable(read_table(file, _is_header, encoding), "recipe", file)
        limits.check(len(table.rows), limits.MEASUREMENTS, "measurements", "Split the file.")
        swatches, listed = [], []
        for row, parts, color in zip(table.rows, read_recipes(table), table.readings(instrument), strict=True):
            with located(f"line {row.line}"):
                if color is None:
                    raise PaintmixError(f"{shown(format_recipe(parts))} has no colour. Fill it in or drop the row.")
                swatch = _swatch(row, table, checked_parts(parts), color)
            if swatch.source == PALETTE and len(swatch.parts) == 1:
                listed.append(make_paint(swatch.parts[0][0], swatch.color))
            else:
                swatches.append(swatch)
        return Measurements(tuple(swatches), Palette(listed), simulated=any(s.source == SIMULATED for s in swatches))


def checked_parts(parts: Parts) -> Parts:
    """A swatch's recipe, without the paints of which it has none."""
    used = tuple((make_paint(name).label, amount) for name, amount in parts if amount > 0)
    if not used:
        raise PaintmixError("every part of the recipe is zero. Make at least one positive.")
    if not all(1e-9 <= amount <= 1e9 for _, amount in used):
        raise PaintmixError("a part of the recipe is too large or too small. Keep parts between 1e-9 and 1e9.")
    return used


def _is_header(cells: Sequence[str]) -> bool:
    """With a column for each paint there may be no label."""
    columns = Columns(cells)
    named_as_colors = columns.keys.count("white") + columns.keys.count("blue")
    return columns.has_color and (columns.label() is not None or len(columns.unknown) + named_as_colors >= 2)


def _swatch(row: Row, table: ColorTable, parts: Parts, color: Reading) -> Measurement:
    sigma = table.vector(row, table.columns.sigma) if any(row.cell(i) for i in table.columns.sigma) else None
    if sigma and not 0 <= min(sigma) <= max(sigma) <= 255:
        raise PaintmixError(f"σ is {shown(sigma)}, and it must be from 0 to 255.")
    flag = table.cell(row, "flag").lower()
    if flag and flag not in FLAGS:
        raise PaintmixError(f"the flag {shown(flag)} is not known. Leave it empty, or use {', '.join(FLAGS)}.")
    place = [table.cell(row, role) for role in ("row", "column")]
    cell = None
    if all(text[:1].isdigit() for text in place):
        down, across = (round(number(text, "the position")) for text in place)
        cell = (down, across) if 0 < min(down, across) <= max(down, across) < 10**6 else None
    return Measurement(
        parts, color.color, sigma, cell, flag, table.cell(row, "source"), color.unclipped, color.spectrum
    )


def write_measurements(measurements: Measurements, path: PathLike) -> None:
    """Write CSV that `load_measurements` reads back."""
    write_atomic(path, measurements_csv(measurements))


def measurements_csv(measurements: Measurements) -> str:
    """The text of that file. It has columns for an instrument's readings only if there are any."""
    used = {name for swatch in measurements for name, _ in swatch.parts}
    pure = Palette({s.parts[0][0]: None for s in measurements if len(s.parts) == 1 and not s.flag})
    listed = [
        Measurement(((paint.label, 1),), paint.known_rgb(), source=PALETTE)
        for paint in with_colors_among(measurements.palette, used)
        if paint.name not in pure
    ]
    quote = needs_quotes(used)
    beyond = ("unclipped_r", "unclipped_g", "unclipped_b") if any(s.unclipped for s in measurements) else ()
    bands = WAVELENGTHS if any(s.spectrum for s in measurements) else ()
    rows: list[tuple[object, ...]] = [
        ("recipe", "r", "g", "b", "sigma_r", "sigma_g", "sigma_b", "row", "column", "flag", "source", *beyond, *bands)
    ]
    for s in (*measurements, *listed):
        place = (*(s.cell or ("", "")), s.flag, s.source)
        instrument = (*(s.unclipped or [""] * len(beyond)), *(s.spectrum or [""] * len(bands)))
        rows.append((format_recipe(s.parts, quote=quote), *s.color, *(s.sigma or ("",) * 3), *place, *instrument))
    return to_csv(rows)
