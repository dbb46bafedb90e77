"""The rows of a table, and the numbers in their cells."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from paintmix import limits
from paintmix.errors import PaintmixError, quote_value

#: A spreadsheet runs a cell that starts like this. One more apostrophe in front keeps it text, and reads back exactly.
FORMULA = re.compile(r"'*[=+\-@]")
#: The header is sought among this many rows.
HEADER_WITHIN = 50

IsHeader = Callable[[Sequence[str]], bool]


class Row(NamedTuple):
    """A row that is not empty: its line in the file, and its trimmed cells up to the last that holds anything."""

    line: int
    cells: tuple[str, ...]

    def cell(self, column: int | None) -> str:
        """The text in a column, or ""."""
        return self.cells[column] if column is not None and column < len(self.cells) else ""


class Table(NamedTuple):
    """`header` is None where none was found. `title` is the text above the table and below it."""

    title: str
    header: Row | None
    rows: list[Row]


def trimmed_rows(numbered: Iterable[tuple[int, Sequence[str]]]) -> Iterator[Row]:
    """The rows that hold anything, within the limits."""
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
            yield Row(line, tuple(cell[1:] if cell[:1] == "'" and FORMULA.match(cell) else cell for cell in cells))


def header_index(rows: Sequence[Row], is_header: IsHeader) -> int | None:
    """Which row is the header. The widest candidate wins, so that a title such as "Paints" is not taken for it."""
    found = [i for i, row in enumerate(rows[:HEADER_WITHIN]) if is_header(row.cells)]
    return max(found, key=lambda i: min(2, sum(map(bool, rows[i].cells))), default=None)


def optional_number(text: str) -> float | None:
    """A cell's number, with a decimal point or a decimal comma, or None if it holds none."""
    cleaned = unicodedata.normalize("NFKC", text).replace("−", "-").replace(",", ".").lstrip("'")
    if re.fullmatch(r"[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?", cleaned) and math.isfinite(float(cleaned)):
        return float(cleaned)
    return None


def number(text: str, what: str) -> float:
    """A cell's number, which it must hold."""
    value = optional_number(text)
    if value is None:
        raise PaintmixError(f"{what} is {quote_value(text) if text else 'empty'}, and it must be a number.")
    return value
