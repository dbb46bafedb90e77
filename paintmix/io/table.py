"""Reading a table from text or .xlsx, and writing CSV that is safe to open in a spreadsheet.

Delimited text is split here, a workbook in `workbook.py`, and any other text format in `text_tables.py`.
"""

from __future__ import annotations

import csv
import io
import itertools
import os
import re
from collections.abc import Iterable, Iterator, Sequence

from paintmix.errors import PaintmixError

from .disk import File, read_bytes
from .encoding import decode
from .headings import Columns
from .rows import FORMULA, HEADER_WITHIN, IsHeader, Row, Table, header_index, trimmed_rows
from .text_tables import marked_up_rows
from .workbook import workbook_rows

_DELIMITERS = "\t;,|"
# The lines around a block of code, which come with a table that is copied from a chat or a web page.
_FENCE = re.compile(r"^```\w*[ \t]*(?=\r?$)", re.MULTILINE)
#: The start of a cell that holds a colour, and not a name.
_COLOR_VALUE = re.compile(r"'?(#|0x|[\da-f]{3,8}$|unknown$|[a-z]*\(|[\d.,; ]+$)", re.IGNORECASE)
# What instruments write under their table, in the first cell of a row.
_FOOTER_KEY = re.compile(
    r"(illuminant|observer|white ?point|folder|device|instrument|exported|measurement mode|serial)\b", re.IGNORECASE
)
#: The formats that are refused by name, by a pattern for how their files start.
_SIGNATURES = {
    rb"\xd0\xcf\x11\xe0": "an old .xls or a password-protected workbook",
    rb"%PDF": "a PDF",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP|....ftyp": "a picture",
    rb"RIFF....PAL |JASC-PAL": "a .pal palette",
    rb"8BCB": "an Adobe colour book",
    rb"8BPS": "a Photoshop document",
    rb"bplist|\x04\x0bstreamtyped": "an Apple colour list or property list",
    rb"SQLite format": "an SQLite database",
    rb"\x1f\x8b|7z\xbc\xaf|Rar!": "a compressed archive",
    rb"\{\\rtf": "a rich text document",
    rb"(\xef\xbb\xbf)?\s*(<\?xml[^>]*>\s*)?<(\w+:)?CxF": "a CxF colour exchange file",
    rb"(?i:(\xef\xbb\xbf)?\s*<(!doctype html|html|table))": "a web page",
    rb"(\xef\xbb\xbf)?\s*<\?xml": "an XML file",
    rb"PK\x03\x04.{26}mimetypeapplication/vnd.oasis.opendocument": "an OpenDocument file",
}
#: The refused formats that start with nothing of their own, by their file ending.
_SUFFIXES = {
    ".act": "a Photoshop colour table",
    ".afpalette": "an Affinity palette",
    ".cls": "a Clip Studio colour set",
    ".cpl": "a Corel palette",
    ".docx": "a Word document",
    ".numbers": "an Apple Numbers document",
    ".ods": "an OpenDocument spreadsheet",
    ".pages": "an Apple Pages document",
    ".xlsb": "a binary Excel workbook",
    ".zip": "a zip archive",
}


def read_table(file: File, is_header: IsHeader, encoding: str | None = None) -> Table:
    """Read the table in a file."""
    return parse_table(read_bytes(file), is_header, encoding, file)


def parse_table(data: bytes, is_header: IsHeader, encoding: str | None, file: object) -> Table:
    """Read a table from bytes, and split it into its title, header and body.

    `is_header` recognises the header row, which also settles the delimiter. `file` is only the name that notes use.
    """
    refuse_foreign(data, file)
    if data.startswith(b"PK\x03\x04"):
        rows = workbook_rows(data, is_header, file)
    else:
        text = _FENCE.sub("", decode(data, encoding, file))
        marked_up = marked_up_rows(text, file)
        rows = _delimited(text, is_header) if marked_up is None else list(trimmed_rows(marked_up))
    if not rows:
        raise PaintmixError("it is empty.")
    at = header_index(rows, is_header)
    if at is None:
        return Table("", None, rows)
    body = [row for row in rows[at + 1 :] if row.cells != rows[at].cells]
    end = _footer_start(body)
    title = " ".join(cell for row in rows[:at] + body[end:] for cell in row.cells)
    return Table(title, _with_names_marked(rows[at], body[:end]), body[:end])


def to_csv(rows: Iterable[Sequence[object]]) -> str:
    """Format rows as CSV text.

    Cells that a spreadsheet would run are marked as text, and a byte-order mark protects accents.
    """
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(
        [f"'{cell}" if isinstance(cell, str) and cell != "-" and FORMULA.match(cell) else cell for cell in row]
        for row in rows
    )
    text = out.getvalue()
    return text if text.isascii() else "\ufeff" + text


def _with_names_marked(header: Row, rows: Sequence[Row]) -> Row:
    """Rename a "Colour" column of words to "Colour name", unless another column is headed as the names."""
    columns = Columns(header.cells)
    at = columns.at("hex")
    if at is None or columns.keys[at] not in ("color", "colors") or columns.label() != columns.at("weak name"):
        return header
    if any(_COLOR_VALUE.match(row.cell(at)) for row in rows):
        return header
    return header._replace(cells=(*header.cells[:at], "Colour name", *header.cells[at + 1 :]))


def _footer_start(rows: Sequence[Row]) -> int:
    """Find the index of the first row of an instrument's footer, or `len(rows)` if there is none.

    A footer is closing rows of a key and a value, of which at least one has a key that instruments write.
    """
    start = len(rows)
    while start and sum(map(bool, rows[start - 1].cells)) <= 2 and not rows[start - 1].cells[-1].startswith("#"):
        start -= 1
    keyed = next((i for i in range(start, len(rows)) if _FOOTER_KEY.match(rows[i].cells[0])), None)
    if keyed is None:
        return len(rows)
    gaps = [i for i in range(max(1, start), keyed + 1) if rows[i].line > rows[i - 1].line + 1]
    return gaps[-1] if gaps else keyed


def _split(text: str, delimiter: str, strict: bool) -> Iterator[tuple[int, list[str]]]:
    """Yield the line number and the cells of each row of delimited text."""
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
    """Split delimited text into rows, by the delimiter of its `sep=` line or else by one that is inferred."""
    declared = re.match(r'"?sep=([^\r\n"])"?[^\r\n]*', text, re.IGNORECASE)
    if declared:
        text = text[declared.end() :]
        delimiter = declared[1]
    else:
        delimiter = _delimiter(text[:100_000], is_header)
    # Spaces between a closing quote and the delimiter are harmless, but the strict reader would stop at them.
    text = re.sub(f'"[ \xa0]+(?={re.escape(delimiter)}|[\r\n]|$)', '"', text)
    return list(trimmed_rows(_split(text, delimiter, strict=True)))


def _delimiter(text: str, is_header: IsHeader) -> str:
    """Infer the delimiter: one that reveals a header, else the first that splits most rows cleanly, else a tab."""
    trials = {d: list(itertools.islice(trimmed_rows(_split(text, d, False)), HEADER_WITHIN)) for d in _DELIMITERS}
    found = {d: rows[at] for d, rows in trials.items() if (at := header_index(rows, is_header)) is not None}
    for delimiter, header in found.items():
        if len(header.cells) > 1:
            return delimiter
    lines = [line for line in text.splitlines()[: 2 * HEADER_WITHIN] if line.strip()]
    for delimiter, rows in trials.items():
        whole = all(cell.count("(") == cell.count(")") for row in rows for cell in row.cells)
        split = sum(len(row.cells) > 1 for row in rows)
        trailing = sum(line.rstrip(" ").endswith(delimiter) for line in lines)
        if whole and (f'"{delimiter}"' in text or 2 * split >= len(rows) > 0 or 2 * trailing > len(lines)):
            return delimiter
    return "\t"


def refuse_foreign(data: bytes, file: object) -> None:
    """Raise a PaintmixError that names the format, if the file is of a known kind that is not a table."""
    by_start = (name for pattern, name in _SIGNATURES.items() if re.match(pattern, data[:500], re.DOTALL))
    name = next(by_start, None) or _SUFFIXES.get(os.path.splitext(str(file))[1].lower())
    if name:
        raise PaintmixError(f"this is {name}, which paintmix does not read as a table. Save it as CSV or .xlsx.")
