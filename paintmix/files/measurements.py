"""Measurements, to and from tables."""

from __future__ import annotations

from .. import limits
from ..errors import PaintmixError, shown
from ..gslc import Vector
from ..measurements import FLAGS, Measurement, Measurements
from ..notation import Parts, format_recipe, names_in, needs_quotes, parse_recipe
from ..palette import Palette, make_paint, with_colors_among
from .columns import Columns, Instrument, color_columns, is_color_header, number, read_colors, vector
from .disk import PathLike, located, reading, write_atomic
from .table import Row, read_table, to_csv

#: In the `source` column: a colour that came from a palette, not from a swatch; and a chart that was simulated.
PALETTE, SIMULATED = "palette", "simulated"


def load_measurements(path: PathLike, encoding: str | None, instrument: Instrument | None) -> Measurements:
    """Read a table with a `recipe` and a colour in each row."""
    with reading(path) as file:
        table = read_table(file, is_color_header, encoding)
        columns = color_columns(table, "recipe")
        limits.check(len(table.rows), limits.MEASUREMENTS, "measurements", "Split the file.")
        label = columns.label("recipe")
        names = names_in(row.cell(label) for row in table.rows)
        swatches, listed = [], []
        for row, color in zip(table.rows, read_colors(table, columns, instrument), strict=True):
            with located(f"line {row.line}"):
                if not row.cell(label):
                    raise PaintmixError("the recipe is empty. Fill it in or drop the row.")
                if color is None:
                    raise PaintmixError(f"{shown(row.cell(label))} has no colour. Fill it in or drop the row.")
                swatch = _swatch(row, columns, checked_parts(parse_recipe(row.cell(label), names)), color)
            if swatch.source == PALETTE and len(swatch.parts) == 1:
                listed.append(make_paint(swatch.parts[0][0], color))
            else:
                swatches.append(swatch)
        return Measurements(tuple(swatches), Palette(listed), simulated=any(s.source == SIMULATED for s in swatches))


def checked_parts(parts: Parts) -> Parts:
    """A swatch's recipe, without the paints of which it has none."""
    used = tuple((make_paint(name).name, amount) for name, amount in parts if amount > 0)
    if not used:
        raise PaintmixError("every part of the recipe is zero. Make at least one positive.")
    if not all(1e-9 <= amount <= 1e9 for _, amount in used):
        raise PaintmixError("a part of the recipe is too large or too small. Keep parts between 1e-9 and 1e9.")
    return used


def _swatch(row: Row, columns: Columns, parts: Parts, color: Vector) -> Measurement:
    sigma = vector(row, columns, columns.sigma) if any(row.cell(i) for i in columns.sigma) else None
    if sigma and not 0 <= min(sigma) <= max(sigma) <= 255:
        raise PaintmixError(f"σ is {shown(sigma)}, and it must be from 0 to 255.")
    flag = row.cell(columns.at("flag")).lower()
    if flag and flag not in FLAGS:
        raise PaintmixError(f"the flag {shown(flag)} is not known. Leave it empty, or use {', '.join(FLAGS)}.")
    place = [row.cell(columns.at(role)) for role in ("row", "column")]
    cell = None
    if all(text[:1].isdigit() for text in place):
        down, across = (round(number(text, "the position")) for text in place)
        cell = (down, across) if 0 < min(down, across) <= max(down, across) < 10**6 else None
    return Measurement(parts, color, sigma, cell, flag, row.cell(columns.at("source")))


def write_measurements(measurements: Measurements, path: PathLike) -> None:
    """Write CSV that `load_measurements` reads back."""
    used = {name for swatch in measurements for name, _ in swatch.parts}
    pure = Palette({s.parts[0][0]: None for s in measurements if len(s.parts) == 1 and not s.flag})
    listed = [
        Measurement(((paint.name, 1),), paint.rgb, source=PALETTE)
        for paint in with_colors_among(measurements.palette, used)
        if paint.name not in pure
    ]
    quote = needs_quotes(used)
    rows: list[tuple[object, ...]] = [
        ("recipe", "r", "g", "b", "sigma_r", "sigma_g", "sigma_b", "row", "column", "flag", "source")
    ]
    for s in (*measurements, *listed):
        recipe = format_recipe(s.parts, quote=quote)
        rows.append((recipe, *s.color, *(s.sigma or ("",) * 3), *(s.cell or ("", "")), s.flag, s.source))
    write_atomic(path, to_csv(rows))
