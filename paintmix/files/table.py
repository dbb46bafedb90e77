"""Tables, however they were saved: delimited text or .xlsx in, CSV that is safe in a spreadsheet out."""

from __future__ import annotations

import csv
import io
import itertools
import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from .. import limits
from ..errors import PaintmixError
from .disk import archive, read_bytes, warn
from .encoding import decode

_DELIMITERS = "\t;,|"
_HEADER_WITHIN = 50
# A spreadsheet runs a cell that starts like this. One more apostrophe in front keeps it text, and reads back exactly.
_FORMULA = re.compile(r"'*[=+\-@]")

IsHeader = Callable[[Sequence[str]], bool]


class Row(NamedTuple):
    """A row that is not empty: its line in the file, and its trimmed cells up to the last that holds anything."""

    line: int
    cells: tuple[str, ...]

    def cell(self, column: int | None) -> str:
        """The text in a column, or ""."""
        return self.cells[column] if column is not None and column < len(self.cells) else ""


class Table(NamedTuple):
    """`header` is None where none was found. `title` is the text above it."""

    title: str
    header: Row | None
    rows: list[Row]


def read_table(file: Path, is_header: IsHeader, encoding: str | None = None) -> Table:
    """Read the table in a file."""
    return parse_table(read_bytes(file), is_header, encoding, file)


def parse_table(data: bytes, is_header: IsHeader, encoding: str | None, file: object) -> Table:
    """Read a table from bytes. `is_header` recognises its header row, which also settles the delimiter."""
    if data.startswith(b"PK\x03\x04"):
        rows = _workbook(data, is_header, file)
    elif data.startswith(b"\xd0\xcf\x11\xe0"):
        raise PaintmixError("this is an old .xls or a password-protected workbook. Save it as .xlsx or CSV.")
    else:
        rows = _delimited(decode(data, encoding, file), is_header)
    if not rows:
        raise PaintmixError("it is empty.")
    at = _header_index(rows, is_header)
    if at is None:
        return Table("", None, rows)
    title = " ".join(cell for row in rows[:at] for cell in row.cells)
    return Table(title, rows[at], [row for row in rows[at + 1 :] if row.cells != rows[at].cells])


def to_csv(rows: Iterable[Sequence[object]]) -> str:
    """CSV text. Cells that a spreadsheet would run are marked as text, and a byte-order mark protects accents."""
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(
        [f"'{cell}" if isinstance(cell, str) and cell != "-" and _FORMULA.match(cell) else cell for cell in row]
        for row in rows
    )
    text = out.getvalue()
    return text if text.isascii() else "\ufeff" + text


def _header_index(rows: Sequence[Row], is_header: IsHeader) -> int | None:
    """The widest candidate wins, so that a title such as "Paints" is not taken for the header."""
    found = [i for i, row in enumerate(rows[:_HEADER_WITHIN]) if is_header(row.cells)]
    return max(found, key=lambda i: min(2, sum(map(bool, rows[i].cells))), default=None)


def _rows(numbered: Iterable[tuple[int, Sequence[str]]]) -> Iterator[Row]:
    kept = seen = 0
    for line, raw in numbered:
        seen += len(raw) + 1
        limits.check(seen, limits.TABLE_CELLS, "cells", "Copy the table alone into a new file.")
        cells = [cell.strip().strip("\ufeff\u200b") for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            kept += 1
            limits.check(kept, limits.TABLE_ROWS, "rows", "Split the file.")
            limits.check(len(cells), limits.TABLE_COLUMNS, "columns", "Drop those that are not needed.")
            yield Row(line, tuple(cell[1:] if cell[:1] == "'" and _FORMULA.match(cell) else cell for cell in cells))


def _split(text: str, delimiter: str, strict: bool) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=strict)
    line = 1
    try:
        for cells in reader:
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise PaintmixError(
            f'line {line}: a quote is misplaced or never closed ({error}). Inside a quoted cell, write " as "".'
        ) from None


def _delimited(text: str, is_header: IsHeader) -> list[Row]:
    declared = re.match(r'"?sep=([^\r\n"])"?[^\r\n]*', text, re.IGNORECASE)
    if declared:
        text, delimiter = text[declared.end() :], declared[1]
    else:
        delimiter = _delimiter(text[:100_000], is_header)
    # Spaces between a closing quote and the delimiter are harmless, but the strict reader would stop at them.
    text = re.sub(f'"[ \xa0]+(?={re.escape(delimiter)}|[\r\n]|$)', '"', text)
    return list(_rows(_split(text, delimiter, strict=True)))


def _delimiter(text: str, is_header: IsHeader) -> str:
    """The delimiter that reveals a header, else the first that splits most rows cleanly, else one that splits none."""
    trials = {d: list(itertools.islice(_rows(_split(text, d, False)), _HEADER_WITHIN)) for d in _DELIMITERS}
    found = {d: rows[at] for d, rows in trials.items() if (at := _header_index(rows, is_header)) is not None}
    for delimiter, header in found.items():
        if len(header.cells) > 1:
            return delimiter
    lines = [line for line in text.splitlines()[: 2 * _HEADER_WITHIN] if line.strip()]
    for delimiter, rows in trials.items():
        whole = all(cell.count("(") == cell.count(")") for row in rows for cell in row.cells)
        split = sum(len(row.cells) > 1 for row in rows)
        trailing = sum(line.rstrip(" ").endswith(delimiter) for line in lines)
        if whole and (f'"{delimiter}"' in text or 2 * split >= len(rows) > 0 or 2 * trailing > len(lines)):
            return delimiter
    return "\t"


def _workbook(data: bytes, is_header: IsHeader, file: object) -> list[Row]:
    import openpyxl

    with archive(data, "an .xlsx workbook"), warnings.catch_warnings(action="ignore"):
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        sheets = {}
        for sheet in sorted(book.worksheets, key=lambda sheet: sheet is not book.active)[:20]:
            sheet.reset_dimensions()
            values = enumerate(sheet.iter_rows(values_only=True), 1)
            rows = list(_rows((line, [_cell_text(value) for value in row]) for line, row in values))
            if rows and sheet.sheet_state == "visible":
                sheets[sheet.title] = rows
    usable = [name for name, rows in sheets.items() if _header_index(rows, is_header) is not None] or list(sheets)
    if len(usable) > 1:
        warn(file, f"{len(usable)} sheets hold tables, and only {usable[0]!r} was read. Save the one you want last.")
    return sheets[usable[0]] if usable else []


def _cell_text(value: object) -> str:
    return "" if value is None else f"{value:.12g}" if isinstance(value, float) else str(value)
