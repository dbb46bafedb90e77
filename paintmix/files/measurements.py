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
from .palettes import pigment_cell, stated_pigment
from .recipe_columns import read_recipes
from .rows import Row, number
from .saving import write_atomic
from .table import read_table, to_csv

#: In the `source` column: a colour that came from a palette, not from a swatch; and a chart that was simulated.
PALETTE, SIMULATED = "palette", "simulated"
_USUAL_COLUMNS = ("recipe", "r", "g", "b", "sigma_r", "sigma_g", "sigma_b", "row", "column", "flag", "source")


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
            stated = stated_pigment(table, row)
            if len(swatch.parts) == 1 and (swatch.source == PALETTE or stated is not None):
                listed.append(
                    make_paint(swatch.parts[0][0], swatch.color if swatch.source == PALETTE else None, "", stated)
                )
            if swatch.source != PALETTE or len(swatch.parts) > 1:
                swatches.append(swatch)
        return Measurements(
            tuple(swatches),
            Palette({paint.label: paint for paint in listed}.values()),
            simulated=any(s.source == SIMULATED for s in swatches),
        )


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
    doubt = number(table.cell(row, "doubt") or "0", "the doubt")
    if not 0 <= doubt <= 200:
        raise PaintmixError(f"the doubt is {doubt:g}, and it must be a ΔE from 0 to 200.")
    by_eye = table.cell(row, "by eye").lower() not in ("", "no", "false", "0")
    source = table.cell(row, "source")
    return Measurement(parts, color.color, sigma, cell, flag, source, color.unclipped, color.spectrum, doubt, by_eye)


def write_measurements(measurements: Measurements, path: PathLike) -> None:
    """Write CSV that `load_measurements` reads back."""
    write_atomic(path, measurements_csv(measurements))


def measurements_csv(measurements: Measurements) -> str:
    """The text of that file. Columns beyond the usual are there only if some swatch fills them."""
    used = {name for swatch in measurements for name, _ in swatch.parts}
    pure = Palette({s.parts[0][0]: None for s in measurements if len(s.parts) == 1 and not s.flag})
    paints = with_colors_among(measurements.palette, used)
    listed = [
        Measurement(((paint.label, 1),), paint.rgb, source=PALETTE)
        for paint in paints
        if paint.rgb and paint.name not in pure
    ]
    quote = needs_quotes(used)
    rows: list[dict[object, object]] = []
    for s in (*measurements, *listed):
        tied = paints.get(s.parts[0][0]) if len(s.parts) == 1 else None
        row: dict[object, object] = {
            "recipe": format_recipe(s.parts, quote=quote),
            **dict(zip("rgb", s.color, strict=True)),
        }
        row |= zip(("sigma_r", "sigma_g", "sigma_b"), s.sigma or (), strict=False)
        row |= zip(("row", "column"), s.cell or (), strict=False)
        row |= {"flag": s.flag, "source": s.source, "doubt": s.doubt or "", "by_eye": "yes" if s.by_eye else ""}
        row["pigment"] = pigment_cell(tied) if tied else ""
        row |= zip(("unclipped_r", "unclipped_g", "unclipped_b"), s.unclipped or (), strict=False)
        row |= zip(WAVELENGTHS, s.spectrum or (), strict=False)
        rows.append(row)
    filled = (key for row in rows for key, value in row.items() if value != "")
    header = list(dict.fromkeys([*_USUAL_COLUMNS, *filled]))
    return to_csv([header, *([row.get(key, "") for key in header] for row in rows)])
