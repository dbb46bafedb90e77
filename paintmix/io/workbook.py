"""The table in an .xlsx workbook."""

from __future__ import annotations

import datetime
import io
import re
import zipfile

from paintmix import limits

from .disk import archive, warn
from .rows import IsHeader, Row, header_index, trimmed_rows

_MOST_SHEETS = 20
_CHUNK_BYTES = 1 << 20
_ROW_START = re.compile(rb"<(?:\w{1,20}:)?row[ />]")
#: The XML tags that one row may hold, since openpyxl builds a whole row in memory.
_TAGS_IN_A_ROW = 8 * 16_384  # a spreadsheet has 16,384 columns
#: The XML tags that each of these parts may hold, since openpyxl builds it whole in memory.
_TAGS_IN_A_PART = {"sharedStrings": 2_000_000, "styles": 400_000, "workbook": 100_000, "Content_Types": 100_000}
#: The rows that a sheet may hold.
_ROWS_IN_A_SHEET = 1_048_576  # as in Excel
#: The day that a spreadsheet counts its dates and times from.
_DAY_ZERO = datetime.datetime(1899, 12, 31)

_WAY_OUT = "Copy the table alone into a new file."


def workbook_rows(data: bytes, is_header: IsHeader, file: object) -> list[Row]:
    """The rows of the visible sheet that holds a table; of several, the active one's."""
    import openpyxl

    with archive(data, "an .xlsx workbook") as zipped:
        tags = {name: _counted_tags(zipped, name) for name in zipped.namelist() if name.endswith((".xml", ".rels"))}
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
        visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        first: list[Row] = []
        for sheet in sorted(visible, key=lambda sheet: sheet is not book.active)[:_MOST_SHEETS]:
            # A cell with a value takes four tags.
            cells = tags.get(getattr(sheet, "_worksheet_path", ""), 0) // 4
            limits.check(cells, limits.TABLE_CELLS, "cells", _WAY_OUT)
            sheet.reset_dimensions()
            numbered = enumerate(sheet.iter_rows(), 1)
            texts = ((line, [_cell_text(cell.value, cell.number_format) for cell in row]) for line, row in numbered)
            rows = list(trimmed_rows(texts))
            first = first or rows
            if header_index(rows, is_header) is not None:
                first = rows
                break
        if len(visible) > 1 and first:
            title = sheet.title if first is rows else "the first with anything in it"
            warn(file, f"it has {len(visible)} sheets, and only one was read: {title}. Save the one you want last.")
    return first


def _counted_tags(zipped: zipfile.ZipFile, name: str) -> int:
    """The tags in one part of the workbook. A part that would take too much memory to parse is refused."""
    tags = rows = in_this_row = 0
    with zipped.open(name) as stream:
        while chunk := stream.read(_CHUNK_BYTES):
            counts = [piece.count(b"<") for piece in _ROW_START.split(chunk)]
            tags += sum(counts)
            rows += len(counts) - 1
            counts[0] += in_this_row
            in_this_row = counts[-1]
            if "worksheets/" in name or rows:
                limits.check(max(counts), _TAGS_IN_A_ROW, "XML tags in one row", _WAY_OUT)
                limits.check(rows, _ROWS_IN_A_SHEET, "rows", _WAY_OUT)
    for part, most in _TAGS_IN_A_PART.items():
        if part in name:
            limits.check(tags, most, f"XML tags in its {part}", _WAY_OUT)
    return tags


def _cell_text(value: object, number_format: str | None) -> str:
    """A cell as it was typed. A spreadsheet takes the ratio 1:4 for a time of day, and 30:1 for a duration."""
    if isinstance(value, datetime.datetime) and value.year == 1900:
        value -= _DAY_ZERO
    if isinstance(value, datetime.time):
        value = datetime.timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60}" + (f":{seconds}" if seconds else "")
    if isinstance(value, int | float) and re.search(r"[0#] ?%", number_format or ""):
        return f"{100 * value:.12g}%"
    return "" if value is None else f"{value:.12g}" if isinstance(value, float) else str(value)
