"""Reading measurements from a table."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean

from paintmix import limits
from paintmix.color.notation import from_notation
from paintmix.errors import PaintmixError, quote_value, suggestion
from paintmix.gslc import Vector
from paintmix.io.amount_columns import is_nothing
from paintmix.io.color_table import ColorRead, ColorTable, Instrument
from paintmix.io.disk import errors_at, reading
from paintmix.io.headings import Columns
from paintmix.io.palettes import stated_pigment
from paintmix.io.recipe_columns import read_recipes
from paintmix.io.recipe_text import NamedAmounts, format_recipe
from paintmix.io.rows import Row, number
from paintmix.io.table import read_table
from paintmix.names import name_key
from paintmix.paints.palette import Palette, make_paint
from paintmix.paints.sources import TableLike

from .measurements import FLAGS, PALETTE, SIMULATED, Measurement, Measurements


def load_measurements(path: TableLike, encoding: str | None, instrument: Instrument | None) -> Measurements:
    """Read a table with a `recipe` and a colour in each row."""
    with reading(path) as file:
        table = ColorTable(read_table(file, _is_header, encoding), "recipe", file)
        limits.check(len(table.rows), limits.MEASUREMENTS, "measurements", "Split the file.")
        read = {}
        listed = []
        recipes = read_recipes(table)
        for row, parts, color in zip(table.rows, recipes, table.readings(instrument), strict=True):
            with errors_at(f"line {row.line}"):
                if color is None:
                    raise PaintmixError(
                        f"{quote_value(format_recipe(parts))} has no colour. Fill it in or drop the row."
                    )
                swatch = read[row] = _swatch(row, table, checked_parts(parts), color)
            stated = stated_pigment(table, row)
            if len(swatch.parts) == 1 and (swatch.source == PALETTE or stated is not None):
                listed.append(
                    make_paint(swatch.parts[0][0], swatch.color if swatch.source == PALETTE else None, "", stated)
                )
        swatches = [s for s in _with_grounds(read, table) if s.source != PALETTE or len(s.parts) > 1]
        return Measurements(
            tuple(swatches),
            Palette({paint.label: paint for paint in listed}.values()),
            simulated=any(s.source == SIMULATED for s in swatches),
        )


def _with_grounds(read: dict[Row, Measurement], table: ColorTable) -> list[Measurement]:
    """The swatches, with the ground and the thickness of each that is a coat."""
    grounds = {row: text for row in read if (text := table.cell(row, "over")) and not _is_no_ground(text)}
    pure: dict[str, list[Measurement]] = {}
    for row, swatch in read.items():
        if len(swatch.parts) == 1 and not swatch.flag and row not in grounds:
            pure.setdefault(name_key(swatch.parts[0][0]), []).append(swatch)
    coats = {}
    for row, text in grounds.items():
        with errors_at(f"line {row.line}"):
            count = number(table.cell(row, "coats") or "1", "the number of coats")
            if not 0 < count < limits.COATS:
                raise PaintmixError(f"there are {count:g} coats. Give more than 0 and fewer than {limits.COATS:,}.")
            coats[row] = replace(read[row], over=_ground(text, pure), coats=count)
    return list((read | coats).values())


def _is_no_ground(text: str) -> bool:
    return is_nothing(text) and "0" not in text  # 000000 is black


def _ground(text: str, pure: dict[str, list[Measurement]]) -> Vector:
    """The colour of a paint's own swatches, or a colour that is written out."""
    if own := pure.get(name_key(text)):
        r, g, b = map(fmean, zip(*(swatch.color for swatch in own), strict=True))
        return r, g, b
    color = from_notation(text, 255)
    if color is None:
        near = suggestion(text, [swatches[0].parts[0][0] for swatches in pure.values()])
        raise PaintmixError(
            f"the ground {quote_value(text)} is not a colour, or a paint with a swatch of its own in this table.{near} "
            "Give the bare ground's colour as #rrggbb, or clear the cell if the swatch hides it."
        )
    return color


def checked_parts(parts: NamedAmounts) -> NamedAmounts:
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
    named_as_colors = columns.keys.count("blue") + (columns.keys.count("white") if columns.readings else 0)
    return columns.has_color and (columns.label() is not None or len(columns.unknown) + named_as_colors >= 2)


def _swatch(row: Row, table: ColorTable, parts: NamedAmounts, color: ColorRead) -> Measurement:
    sigma = table.vector(row, table.columns.sigma) if any(row.cell(i) for i in table.columns.sigma) else None
    if sigma and not 0 <= min(sigma) <= max(sigma) <= 255:
        raise PaintmixError(f"σ is {quote_value(sigma)}, and it must be from 0 to 255.")
    flag = table.cell(row, "flag").lower()
    if flag and flag not in FLAGS:
        raise PaintmixError(f"the flag {quote_value(flag)} is not known. Leave it empty, or use {', '.join(FLAGS)}.")
    place = [table.cell(row, role) for role in ("row", "column")]
    cell = None
    if all(text[:1].isdigit() for text in place):
        down, across = (round(number(text, "the position")) for text in place)
        cell = (down, across) if 0 < min(down, across) <= max(down, across) < 10**6 else None
    doubt = number(table.cell(row, "doubt") or "0", "the doubt")
    if not 0 <= doubt <= 200:
        raise PaintmixError(f"the doubt is {doubt:g}, and it must be a ΔE from 0 to 200.")
    by_eye = table.cell(row, "by eye").lower() not in ("", "no", "false", "0")
    source = table.cell(row, "source")
    return Measurement(parts, color.color, sigma, cell, flag, source, color.unclipped, color.spectrum, doubt, by_eye)
