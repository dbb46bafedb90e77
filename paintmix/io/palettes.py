"""Reading and writing palettes and lists of paints.

A file in one of `swatch_formats.SWATCH_FORMATS` goes to that format's reader, and any other to `table.parse_table`.
Both ways give `ListedTube`s, which `tubes.gathered` makes into a `Palette`.
"""

from __future__ import annotations

import os
import re
from collections.abc import Sequence

from paintmix import limits
from paintmix.color.notation import rounded
from paintmix.errors import PaintmixError, quote_value, quote_values, suggestion
from paintmix.gslc import Vector
from paintmix.names import name_key, printable
from paintmix.paints.marks import CHOICES, UNMARKED, Marks
from paintmix.paints.palette import BUILTIN, Paint, Palette, make_paint
from paintmix.paints.sources import TableLike
from paintmix.pigments.boxes import READY, ready_palette
from paintmix.pigments.spelling import codes_in

from .bad_rows import BadRows
from .color_table import UNKNOWN, ColorTable, Instrument, no_header
from .disk import File, PathLike, as_path, errors_at, read_bytes, reading, warn
from .headings import Columns, is_color_header
from .mark_columns import MarkColumns
from .markdown import list_items
from .rows import Row, Table
from .saving import write_atomic
from .shapes import with_header
from .swatch_formats import SWATCH_FORMATS, SwatchFile, format_of, write_gpl
from .table import parse_table, to_csv
from .tubes import ListedTube, gathered, is_known, listed_tubes

#: The endings of the palette files that can be read.
SUFFIXES = (".csv", ".xlsx", *(each.suffix for each in SWATCH_FORMATS if each.suffix), ".json", ".md", ".txt")
#: In a `pigment` column, these undo the tie that a paint's name would make.
_NO_PIGMENT = ("none", "no", "-")
#: What notes and errors call text that is in no file.
_PASTED = "The list"


def load_palette(path: TableLike | None = None, *, encoding: str | None = None) -> Palette:
    """Read a palette: a table with `name` and `hex` or `r,g,b`, a list of tubes, or a drawing program's swatches.

    Tubes that the library knows need only their names, or their labels' codes. Any other is listed with no colour, and
    is named in a warning.

    Args:
        path: A path, an open stream, the file's bytes, or a pandas DataFrame. It may also name a ready palette:
            "artists" is every pigment of the library, "blends" is every typical blend, and "split-primary", "zorn",
            "earth", "watercolour" and "apple-barrel" are small boxes. A file of that name comes first. None gives the
            built-in palette.
        encoding: The file's code page, such as "cp1250". It is needed only where that cannot be inferred.

    Returns:
        The paints, in the file's order.

    Raises:
        PaintmixError: If the file cannot be read, or has no good row.

    Example:
        >>> from io import StringIO
        >>> paints = load_palette(StringIO("name,hex\\nSky,#6ea0e1\\nSand,#d9c08c\\n"))
        >>> paints.names
        ('Sky', 'Sand')
        >>> len(load_palette("zorn"))
        4
    """
    return BUILTIN if path is None else read_palette(path, encoding)


def read_palette(
    path: TableLike | File,
    encoding: str | None = None,
    instrument: Instrument | None = None,
    *,
    names_suffice: bool = False,
) -> Palette:
    """Read a palette from a file, or by a ready palette's name, as `load_palette` does.

    `instrument` converts CIELAB and spectral readings. With `names_suffice`, colours and the header are optional.
    """
    ready = ready_palette(path) if isinstance(path, str) and not os.path.isfile(path) else None
    if ready is not None:
        return ready
    if isinstance(path, str) and re.fullmatch(r"[\w -]+", path) and not os.path.exists(path):
        hint = suggestion(path, READY) or f" The ready palettes are {', '.join(READY)}."
        raise PaintmixError(f"{printable(path)}: there is no such file.{hint}")
    with reading(path) as file:
        return _parsed(read_bytes(file), encoding, file, file.suffix.lower(), instrument, names_suffice)


def read_palette_text(text: str) -> Palette:
    """Read a palette from a list or a table that was pasted. Its notes are PaintmixWarnings, as a file's are."""
    data = text.encode("utf-8", "replace")
    with errors_at(_PASTED):
        limits.check(len(data), limits.FILE_BYTES, "bytes", "Paste fewer paints at a time.")
        return _parsed(data, "utf-8", _PASTED, suffix="", instrument=None, names_suffice=False)


def write_palette(palette: Palette, path: PathLike) -> None:
    """Write a palette as .csv or .gpl."""
    write_atomic(path, palette_text(palette, path))


def palette_text(palette: Palette, path: PathLike) -> str:
    """Return a palette as the text of a .csv or a .gpl file, whichever `path` ends with."""
    file = as_path(path)
    if file.suffix.lower() == ".gpl":
        lost = [paint.name for paint in palette if paint.rgb is None]
        if lost:
            warn(file, f"a .gpl cannot list a paint with no colour, so it leaves out {quote_values(lost)}.")
        return write_gpl(palette, file.stem)
    if file.suffix.lower() == ".csv":
        columns = {"name": list(palette.names), "hex": [p.color.hex if p.color else UNKNOWN for p in palette]}
        if any(paint.code for paint in palette):
            columns["code"] = [paint.code for paint in palette]
        if any(paint.pigment is not None for paint in palette):
            columns["pigment"] = [pigment_cell(paint) for paint in palette]
        for mark in CHOICES:
            cells = [paint.marks._asdict()[mark] for paint in palette]
            if any(cells):
                columns[mark] = cells
        return to_csv([list(columns), *zip(*columns.values(), strict=True)])
    raise PaintmixError(
        f"{quote_value(str(file))}: a palette is written as .csv or .gpl. End the name with one of them."
    )


def stated_pigment(table: ColorTable, row: Row) -> str | None:
    """Read a row's `Paint.pigment`: None if it states none, and "" if it says that there is none.

    A `pigment` column that holds the paints' names states nothing.
    """
    text = table.cell(row, "pigment") if table.columns.at("pigment") != table.label else ""
    return "" if text.lower() in _NO_PIGMENT else text or None


def pigment_cell(paint: Paint) -> str:
    """Return what to write in a paint's `pigment` cell, for `stated_pigment` to read back."""
    return _NO_PIGMENT[0] if paint.pigment == "" else paint.pigment or ""


def _parsed(
    data: bytes, encoding: str | None, file: object, suffix: str, instrument: Instrument | None, names_suffice: bool
) -> Palette:
    """Parse a file's bytes as a drawing program's swatches, or else as a table."""
    swatch_format = format_of(data, suffix)
    if swatch_format is None:
        bad_rows = BadRows(is_lenient=not names_suffice)  # on a chart, a lost row would shift the others
        entries = _tabled(data, encoding, file, instrument, names_suffice, bad_rows)
        bad_rows.report(file, has_good_row=any(entry.paint.rgb or is_known(entry.paint.label) for entry in entries))
    else:
        entries = [_named(*swatch) for swatch in swatch_format.read(SwatchFile(data, file, encoding))]
    return gathered(entries, file, names_suffice=names_suffice)


def _tabled(
    data: bytes,
    encoding: str | None,
    file: object,
    instrument: Instrument | None,
    names_suffice: bool,
    bad_rows: BadRows,
) -> list[ListedTube]:
    """Parse the tubes of a table with colours, of one with names and perhaps codes, or of a plain list."""
    table = parse_table(data, _is_list_header if names_suffice else is_color_header, encoding, file)
    if table.header is None and not names_suffice:
        table = parse_table(data, _is_partial_header, encoding, file)
    if table.header is None or len(table.header.cells) == 1:
        table = _without_markdown(table, data, encoding, file)
    if table.header is None:
        shaped = with_header(table)
        above = [row for row in table.rows if shaped.header and shaped.rows and row.line < shaped.rows[0].line]
        # Tubes with no colour may stand above the first that has one, where a title would.
        if shaped.header is None or any(is_known(row.cells[0]) for row in above):
            return _listed(table, file, names_suffice, bad_rows)
        table = shaped
    elif Columns(table.header.cells).label() is None:
        header, *rows = (Row(row.line, ("", *row.cells)) for row in (table.header, *table.rows))
        table = Table(table.title, Row(header.line, ("name", *header.cells[1:])), rows)
    return _headed(ColorTable(table, "name", file, bad_rows), instrument)


def _without_markdown(table: Table, data: bytes, encoding: str | None, file: object) -> Table:
    """Take the marks off a list. What passed for a header of one cell may be one of the list's own headings."""
    rows = table.rows if table.header is None else [table.header, *table.rows]
    if list_items(rows) == rows:
        return table
    if table.title:
        rows = parse_table(data, lambda _: False, encoding, file).rows
    return Table("", None, list_items(rows))


def _is_list_header(cells: Sequence[str]) -> bool:
    """Tell whether a row is a header with a column of names."""
    return Columns(cells).label() is not None


def _is_partial_header(cells: Sequence[str]) -> bool:
    """Tell whether a row heads names with no colours, or an instrument's readings with no names."""
    if any(re.fullmatch(r"#[\da-fA-F]{6}", cell) for cell in cells):  # a row whose kind is "paint" heads nothing
        return False
    columns = Columns(cells)
    return columns.label() is not None or (bool(columns.readings or columns.spectrum) and not cells[0].isdigit())


def _listed(table: Table, file: object, names_suffice: bool, bad_rows: BadRows) -> list[ListedTube]:
    """Read a table with no header as a list of tubes. Several columns that name no known tube are refused."""
    is_wide = len(table.rows) > 1 and len(table.rows[0].cells) > 1
    labels = (label for row in table.rows for label in (row.cells[0], ", ".join(row.cells)))
    if is_wide and not names_suffice and not any(map(is_known, labels)) and not _has_hex(table):
        raise no_header(table, "name")
    return list(listed_tubes(table.rows, file, bad_rows))


def _has_hex(table: Table) -> bool:
    """Tell whether most rows are a name and a hex."""
    return 2 * sum(len(row.cells) == 2 and row.cells[1].startswith("#") for row in table.rows) > len(table.rows)


def _headed(table: ColorTable, instrument: Instrument | None) -> list[ListedTube]:
    """Make a tube of each row of a table that has a header."""
    is_unnamed = not any(row.cell(table.label) for row in table.rows)
    marked = MarkColumns(table)
    sets = list(dict.fromkeys([*table.columns.every("set"), *marked.qualifiers]))
    coded = _code_columns(table)
    inks = table.ink_columns()
    colors = table.from_inks(inks) if inks else [found and found.color for found in table.readings(instrument)]
    tubes = []
    for row, color in zip(table.rows, colors, strict=True):
        if row in table.bad_rows:
            continue
        place = f"line {row.line}"
        name = row.cell(table.label)
        code = table.cell(row, "code")
        if color and is_unnamed:
            tubes.append(_named(place, "", color, marked.marks(row)))
            continue
        stated = stated_pigment(table, row)
        if color is None and table.cell(row, "pigment") == "-":  # in a list of tubes, a dash is a gap
            stated = None
        if stated != "":
            stated = ", ".join(row.cell(i) for i in coded if codes_in(row.cell(i))) or stated
        qualifiers = [row.cell(i) for i in sets] + ([] if table.columns.at("code") is None else [code])
        wants_color = color is None and table.cell(row, "hex").lower() != UNKNOWN
        with table.catching(row):
            tubes.append(
                ListedTube(
                    place, make_paint(name, color, code, stated, marked.marks(row)), tuple(qualifiers), wants_color
                )
            )
    marked.note_unread()
    table.note_unused([*coded, *inks, *marked.at], roles=["ratio"])
    return tubes


def _code_columns(table: ColorTable) -> list[int]:
    """Find the columns of Colour Index codes by what they hold, since they are headed in many ways."""
    columns = table.columns
    found = []
    keys = {"index", *(columns.keys[i] for i in (*columns.unknown, *columns.every("pigment")))}
    for i in (i for i, key in enumerate(columns.keys) if key in keys):
        cells = [cell for row in table.rows if (cell := row.cell(i)) not in ("", "-")]
        if i != table.label and cells and 2 * sum(bool(codes_in(cell)) for cell in cells) >= len(cells):
            found.append(i)
    return found


def _named(place: str, name: str, color: Vector, marks: Marks = UNMARKED) -> ListedTube:
    """Make a tube of a swatch. One with no name is named by its hex."""
    with errors_at(place):
        if name_key(name) in ("", "untitled", "unnamed"):
            return ListedTube(place, make_paint(rounded(color).hex, rounded(color), marks=marks))
        return ListedTube(place, make_paint(name, color, marks=marks))
