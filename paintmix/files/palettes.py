"""Palettes and lists of paints, to and from files."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from .. import limits
from ..color import from_notation, rounded
from ..errors import PaintmixError, shown
from ..gslc import Vector
from ..names import name_key
from ..palette import BUILTIN, Paint, Palette, make_paint
from . import swatch_formats
from .columns import UNKNOWN, Columns, Instrument, color_columns, is_color_header, read_colors
from .disk import PathLike, as_path, located, read_bytes, reading, warn, write_atomic
from .encoding import decode
from .table import Table, parse_table, to_csv

_Placed = tuple[str, str, Vector | None, str]  # where in the file, name, colour, code


def load_palette(path: PathLike | None = None, *, encoding: str | None = None) -> Palette:
    """Read a palette: CSV or .xlsx with `name` and `hex` or `r,g,b`; .gpl; .ase; or .swatches.

    With no path, the built-in palette. `encoding` is needed only where a code page cannot be inferred.
    """
    return BUILTIN if path is None else read_palette(path, encoding)


def read_palette(
    path: PathLike, encoding: str | None = None, instrument: Instrument | None = None, *, names_suffice: bool = False
) -> Palette:
    """`load_palette`. With `names_suffice` it reads a list of paints, where colours and the header are optional."""
    with reading(path) as file:
        data = read_bytes(file)
        suffix = file.suffix.lower()
        entries: Iterable[_Placed]
        if suffix == ".ase" or data.startswith(b"ASEF\0"):
            entries = _name_all(swatch_formats.read_ase(data, file))
        elif suffix == ".swatches":
            entries = _name_all(swatch_formats.read_procreate(data, file))
        elif suffix == ".gpl" or b"GIMP Palette" in data[:16]:
            entries = _name_all(swatch_formats.read_gpl(decode(data, encoding, file)))
        else:
            table = parse_table(data, _is_list_header if names_suffice else is_color_header, encoding, file)
            headless = names_suffice and table.header is None
            entries = _headless(table, file) if headless else _headed(table, instrument, names_suffice)
        return _collect(entries, repeats=not names_suffice)


def write_palette(palette: Palette, path: PathLike) -> None:
    """Write a palette as .csv or .gpl."""
    file = as_path(path)
    if file.suffix.lower() == ".gpl":
        lost = [shown(paint.name) for paint in palette if paint.rgb is None]
        if lost:
            warn(file, f"a .gpl cannot list a paint with no colour, so it leaves out {', '.join(lost)}.")
        write_atomic(file, swatch_formats.write_gpl(palette, file.stem))
    elif file.suffix.lower() == ".csv":
        rows = [("name", "hex", "code")] + [(p.name, p.color.hex if p.color else UNKNOWN, p.code) for p in palette]
        width = 3 if any(paint.code for paint in palette) else 2
        write_atomic(file, to_csv(row[:width] for row in rows))
    else:
        raise PaintmixError(f"{shown(str(file))}: a palette is written as .csv or .gpl. End the name with one of them.")


def _is_list_header(cells: Sequence[str]) -> bool:
    return Columns(cells).label() is not None


def _headed(table: Table, instrument: Instrument | None, names_suffice: bool) -> Iterator[_Placed]:
    columns = color_columns(table, "name")
    for row, color in zip(table.rows, read_colors(table, columns, instrument), strict=True):
        name = row.cell(columns.label())
        if color is None and not names_suffice and row.cell(columns.at("hex")).lower() != UNKNOWN:
            raise PaintmixError(f'line {row.line}: {shown(name)} has no colour. Give one, or "{UNKNOWN}" as its hex.')
        yield f"line {row.line}", name, color, row.cell(columns.at("code"))


def _headless(table: Table, file: Path) -> Iterator[_Placed]:
    """Names down the page, each perhaps with its hex, or names along one line."""
    rows = table.rows
    if len(rows) > 2 and rows[1].line > rows[0].line + 1 and rows[-1].line - rows[1].line == len(rows) - 2:
        warn(file, f"line {rows[0].line} stands apart, so {shown(rows[0].cells[0])} was taken for a title.")
        rows = rows[1:]
    for row in rows:
        place, cells = f"line {row.line}", [cell for cell in row.cells if cell]
        with located(place):
            color = from_notation(",".join(cells[1:]), 255) if len(cells) in (2, 4) and len(rows) > 1 else None
            if len(cells) > 1 and len(rows) > 1 and color is None:
                raise PaintmixError('there are several columns and no header. Head the paints\' column "name".')
        for name in cells if len(rows) == 1 else cells[:1]:
            yield place, name, color, ""


def _name_all(entries: Iterable[swatch_formats.Entry]) -> Iterator[_Placed]:
    """Drawing programs let a swatch go unnamed. Its hex then names it."""
    for place, name, color in entries:
        unnamed = name_key(name) in ("", "untitled", "unnamed")
        yield place, rounded(color).hex if unnamed else name, rounded(color) if unnamed else color, ""


def _collect(entries: Iterable[_Placed], *, repeats: bool) -> Palette:
    seen: dict[str, tuple[str, Paint]] = {}
    for place, name, color, code in entries:
        with located(place):
            paint = make_paint(name, color, code)
            earlier, twin = seen.setdefault(name_key(name), (place, paint))
            if twin.rgb != paint.rgb:
                raise PaintmixError(f"{shown(name)} has a different colour at {earlier}. Rename or drop one.")
            if twin is not paint and not repeats:
                raise PaintmixError(f"{shown(name)} is already listed at {earlier}. Rename or drop one.")
            limits.check(len(seen), limits.PALETTE_PAINTS, "paints", "Split the palette.")
    if not seen:
        raise PaintmixError("it holds no paints.")
    return Palette(paint for _, paint in seen.values())
