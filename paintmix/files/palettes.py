"""Palettes and lists of paints, to and from files."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from paintmix.core import limits
from paintmix.core.color import from_notation, rounded
from paintmix.core.errors import PaintmixError, quote_value, quote_values, suggestion
from paintmix.core.models.ties import with_library_color
from paintmix.core.names import name_key, printable
from paintmix.core.palette import BUILTIN, Paint, Palette, make_paint
from paintmix.core.pigments.boxes import READY, ready_palette
from paintmix.core.pigments.library import all_pigments
from paintmix.gslc import Vector

from . import swatch_formats
from .color_table import UNKNOWN, ColorTable, Instrument, no_header
from .disk import PathLike, as_path, errors_at, read_bytes, reading, warn
from .encoding import decode
from .headings import Columns, is_color_header
from .rows import Row, Table
from .saving import write_atomic
from .shapes import with_header
from .table import parse_table, to_csv

#: The endings of the palette files that can be read.
SUFFIXES = (".csv", ".xlsx", ".gpl", ".kpl", ".ase", ".aco", ".swatches", ".json", ".md", ".txt")
#: In a `pigment` column, these undo the tie that a paint's name would make.
_NO_PIGMENT = ("none", "no", "-")


class _Entry(NamedTuple):
    """A paint, where it is in the file, and what else could tell it from another of its name, best first."""

    place: str
    paint: Paint
    qualifiers: tuple[str, ...] = ()


def load_palette(path: PathLike | None = None, *, encoding: str | None = None) -> Palette:
    """Read a palette: a table with `name` and `hex` or `r,g,b`, or a drawing program's swatches.

    Or name a ready one: "artists" is the whole library of pigments, and "split-primary", "zorn", "earth",
    "watercolour" and "apple-barrel" are small boxes. A file of that name comes first.
    With no path, the built-in palette. `encoding` is needed only where a code page cannot be inferred.
    """
    return BUILTIN if path is None else read_palette(path, encoding)


def read_palette(
    path: PathLike, encoding: str | None = None, instrument: Instrument | None = None, *, names_suffice: bool = False
) -> Palette:
    """`load_palette`. With `names_suffice` it reads a list of paints, where colours and the header are optional."""
    ready = ready_palette(path) if isinstance(path, str) and not os.path.isfile(path) else None
    if ready is not None:
        return ready
    if isinstance(path, str) and re.fullmatch(r"[\w -]+", path) and not os.path.exists(path):
        hint = suggestion(path, READY) or f" The ready palettes are {', '.join(READY)}."
        raise PaintmixError(f"{printable(path)}: there is no such file.{hint}")
    with reading(path) as file:
        data = read_bytes(file)
        swatches = _swatches(data, encoding, file)
        if swatches is not None:
            return _collect((_named(*swatch) for swatch in swatches), repeats=not names_suffice)
        table = with_header(parse_table(data, _is_list_header if names_suffice else is_color_header, encoding, file))
        if table.header is None and not names_suffice:
            return _pigments_by_name(data, encoding, file, table)
        if table.header is None:
            return _collect(_headless(table, file), repeats=False)
        entries = list(_headed(ColorTable(table, "name", file), instrument, names_suffice))
        return _collect(_told_apart(entries, file), repeats=not names_suffice)


def write_palette(palette: Palette, path: PathLike) -> None:
    """Write a palette as .csv or .gpl."""
    write_atomic(path, palette_text(palette, path))


def palette_text(palette: Palette, path: PathLike) -> str:
    """A palette in the format that the name of its file asks for."""
    file = as_path(path)
    if file.suffix.lower() == ".gpl":
        lost = [paint.name for paint in palette if paint.rgb is None]
        if lost:
            warn(file, f"a .gpl cannot list a paint with no colour, so it leaves out {quote_values(lost)}.")
        return swatch_formats.write_gpl(palette, file.stem)
    if file.suffix.lower() == ".csv":
        columns = {"name": list(palette.names), "hex": [p.color.hex if p.color else UNKNOWN for p in palette]}
        if any(paint.code for paint in palette):
            columns["code"] = [paint.code for paint in palette]
        if any(paint.pigment is not None for paint in palette):
            columns["pigment"] = [pigment_cell(paint) for paint in palette]
        return to_csv([list(columns), *zip(*columns.values(), strict=True)])
    raise PaintmixError(
        f"{quote_value(str(file))}: a palette is written as .csv or .gpl. End the name with one of them."
    )


def stated_pigment(table: ColorTable, row: Row) -> str | None:
    """A row's `Paint.pigment`, from a `pigment` column that is not itself the paints' names."""
    text = table.cell(row, "pigment") if table.columns.at("pigment") != table.label else ""
    return "" if text.lower() in _NO_PIGMENT else text or None


def pigment_cell(paint: Paint) -> str:
    """The inverse of `stated_pigment`."""
    return _NO_PIGMENT[0] if paint.pigment == "" else paint.pigment or ""


def _swatches(data: bytes, encoding: str | None, file: Path) -> Iterator[swatch_formats.Entry] | None:
    """The entries of a drawing program's palette, or None if the file is not one."""
    suffix = file.suffix.lower()
    if suffix == ".ase" or data.startswith(b"ASEF\0"):
        return swatch_formats.read_ase(data, file)
    if suffix == ".aco":
        return swatch_formats.read_aco(data, file)
    if suffix == ".kpl":
        return swatch_formats.read_krita(data)
    if suffix == ".swatches":
        return swatch_formats.read_procreate(data, file)
    if suffix == ".gpl" or b"GIMP Palette" in data[:16]:
        return swatch_formats.read_gpl(decode(data, encoding, file))
    return None


def _pigments_by_name(data: bytes, encoding: str | None, file: Path, colorless: Table) -> Palette:
    """A list with no colours is a palette if its paints are the library's."""
    table = parse_table(data, _is_list_header, encoding, file)
    names = [cell for row in table.rows for cell in row.cells[: None if len(table.rows) == 1 else 1]]
    if table.header is not None:
        return _collect(_headed(ColorTable(table, "name", file), None, names_suffice=False), repeats=True)
    if not any(with_library_color(Paint(name)).rgb for name in names):
        raise no_header(colorless, "name")
    entries = []
    for place, paint, _ in _headless(table, file):
        with errors_at(place):
            entries.append(_Entry(place, _with_color(paint)))
    return _collect(entries, repeats=True)


def _with_color(paint: Paint) -> Paint:
    known = with_library_color(paint)
    if known.rgb is None:
        hint = suggestion(paint.label, (pigment.name for pigment in all_pigments()))
        raise PaintmixError(
            f'{quote_value(paint.name)} has no colour, and is no library pigment.{hint} Give its hex, or "{UNKNOWN}".'
        )
    return known


def _is_list_header(cells: Sequence[str]) -> bool:
    return Columns(cells).label() is not None


def _headed(table: ColorTable, instrument: Instrument | None, names_suffice: bool) -> Iterator[_Entry]:
    is_unnamed = not any(row.cell(table.label) for row in table.rows)
    sets = table.columns.every("set")
    for row, found in zip(table.rows, table.readings(instrument), strict=True):
        place, name, code = f"line {row.line}", row.cell(table.label), table.cell(row, "code")
        if found and is_unnamed:
            yield _named(place, "", found.color)
            continue
        with errors_at(place):
            paint = make_paint(name, found.color if found else None, code, stated_pigment(table, row))
            if found is None and not names_suffice and table.cell(row, "hex").lower() != UNKNOWN:
                paint = _with_color(paint)
        qualifiers = [row.cell(i) for i in sets] + ([] if table.columns.at("code") is None else [code])
        yield _Entry(place, paint, tuple(qualifiers))
    table.note_unused(roles=["ratio"])


def _told_apart(entries: list[_Entry], file: Path) -> Iterator[_Entry]:
    """Paints of one name and several colours, each with its set or its code after its name."""
    namesakes: dict[str, list[_Entry]] = {}
    for entry in entries:
        namesakes.setdefault(name_key(entry.paint.label), []).append(entry)
    suffixes = {key: _suffixes(group) for key, group in namesakes.items() if len({e.paint.rgb for e in group}) > 1}
    renamed = []
    for entry in entries:
        suffix = suffixes.get(name_key(entry.paint.label), {}).get(entry)
        if suffix:
            renamed.append(f"{entry.paint.name} ({suffix})")
            entry = entry._replace(paint=entry.paint.named(renamed[-1]))
        yield entry
    if renamed:
        warn(file, f"paints of one name were told apart, as {quote_values(renamed, 2)}.")


def _suffixes(group: list[_Entry]) -> dict[_Entry, str]:
    """The least that tells these paints apart: one qualifier, or all of them, or at last their places."""
    if not group[0].qualifiers:
        return {}
    options = [*zip(*(entry.qualifiers for entry in group), strict=True)]
    options.append(tuple(", ".join(filter(None, entry.qualifiers)) for entry in group))
    for option in options:
        colors = {(name_key(suffix), entry.paint.rgb) for suffix, entry in zip(option, group, strict=True)}
        if all(option) and len(colors) == len({suffix for suffix, _ in colors}):
            return dict(zip(group, option, strict=True))
    return {entry: entry.place for entry in group}


def _headless(table: Table, file: Path) -> Iterator[_Entry]:
    """Names down the page, each perhaps with its hex, or names along one line."""
    rows = table.rows
    if len(rows) > 2 and rows[1].line > rows[0].line + 1 and rows[-1].line - rows[1].line == len(rows) - 2:
        warn(file, f"line {rows[0].line} stands apart, so {quote_value(rows[0].cells[0])} was taken for a title.")
        rows = rows[1:]
    for row in rows:
        place, cells = f"line {row.line}", [cell for cell in row.cells if cell]
        with errors_at(place):
            color = from_notation(",".join(cells[1:]), 255) if len(cells) in (2, 4) and len(rows) > 1 else None
            if len(cells) > 1 and len(rows) > 1 and color is None:
                raise PaintmixError('there are several columns and no header. Head the paints\' column "name".')
            entries = [_Entry(place, make_paint(name, color)) for name in (cells if len(rows) == 1 else cells[:1])]
        yield from entries


def _named(place: str, name: str, color: Vector) -> _Entry:
    """A swatch may go unnamed. Its hex then names it."""
    with errors_at(place):
        if name_key(name) in ("", "untitled", "unnamed"):
            return _Entry(place, make_paint(rounded(color).hex, rounded(color)))
        return _Entry(place, make_paint(name, color))


def _collect(entries: Iterable[_Entry], *, repeats: bool) -> Palette:
    seen: dict[str, tuple[str, Paint]] = {}
    for place, paint, _ in entries:
        with errors_at(place):
            name = paint.label
            earlier, twin = seen.setdefault(name_key(name), (place, paint))
            if twin.rgb != paint.rgb:
                raise PaintmixError(f"{quote_value(name)} has a different colour at {earlier}. Rename or drop one.")
            if twin is not paint and not repeats:
                raise PaintmixError(f"{quote_value(name)} is already listed at {earlier}. Rename or drop one.")
            limits.check(len(seen), limits.PALETTE_PAINTS, "paints", "Split the palette.")
    if not seen:
        raise PaintmixError("it holds no paints.")
    return Palette(paint for _, paint in seen.values())
