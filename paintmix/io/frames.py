"""A pandas DataFrame as the table that a spreadsheet would save, so that one reader serves both."""

from __future__ import annotations

import csv
import io
import itertools
from collections.abc import Iterable, Iterator, Mapping
from numbers import Integral, Real
from typing import TypeGuard

from paintmix import limits
from paintmix.errors import PaintmixError, quote_value
from paintmix.paints.sources import Frame

from .headings import Columns
from .memory_files import text_as_bytes

_WAY_OUT = "Give only the rows and the columns that are needed."


def is_frame(given: object) -> TypeGuard[Frame]:
    """Tell whether something is a DataFrame, without loading pandas."""
    return all(hasattr(type(given), member) for member in ("columns", "index", "iloc"))


def table_bytes(frame: Frame) -> bytes:
    """Write a frame under its columns' labels, unless they only count. An index that says anything comes first."""
    _check_size(frame)
    header = [_heading(label) for label in frame.columns]
    columns = _columns(frame)
    for level in reversed(range(frame.index.nlevels)):
        labels = frame.index.get_level_values(level)
        heading = _heading(labels.name)
        if not heading and labels.inferred_type in ("string", "categorical") and Columns(header).label() is None:
            heading = "name"
        if heading and heading not in header:
            header.insert(0, heading)
            columns.insert(0, _cells(labels))
    rows = zip(*columns, strict=True)
    return _delimited(rows if _only_counts(frame.columns) else itertools.chain([header], rows))


def grid_bytes(frame: Frame) -> bytes:
    """Write a frame's cells alone, for a layout, which has no header."""
    _check_size(frame)
    for label in map(str, frame.columns):
        if "+" in label or label.startswith("Unnamed: "):
            raise PaintmixError(
                f"a column is labelled {quote_value(label)}, so the first row was taken for a header. "
                "A layout has none: read it with header=None."
            )
    return _delimited(zip(*_columns(frame), strict=True))


def _check_size(frame: Frame) -> None:
    limits.check(len(frame.index), limits.TABLE_ROWS, "rows", _WAY_OUT)
    limits.check(len(frame.columns), limits.TABLE_COLUMNS, "columns", _WAY_OUT)
    limits.check(len(frame.index) * len(frame.columns), limits.TABLE_CELLS, "cells", _WAY_OUT)


def _only_counts(labels: Iterable[object]) -> bool:
    """Tell whether labels are those that pandas gives columns that have none. Wavelengths start far higher."""
    numbers = [int(label) for label in labels if isinstance(label, Integral)]
    return len(numbers) == len(list(labels)) and min(numbers, default=0) < 100


def _heading(label: object) -> str:
    """Give a column's label as text. Of several levels, it is the last that says anything."""
    if isinstance(label, tuple):
        return next(filter(None, map(_heading, reversed(label))), "")
    return "" if label is None or str(label).startswith("Unnamed: ") else _text(label)


def _columns(frame: Frame) -> list[Iterator[str]]:
    return [_cells(frame.iloc[:, column]) for column in range(len(frame.columns))]


def _cells(column: Iterable[object]) -> Iterator[str]:
    """Give a Series or an Index as text. NaN, None, NA and NaT are empty cells."""
    missing = column.isna()  # type: ignore[attr-defined]
    return ("" if is_missing else _text(value) for value, is_missing in zip(column, missing, strict=True))


def _text(value: object) -> str:
    """Give a cell as it would be typed. pandas makes floats of whole numbers in a column that has a gap."""
    if isinstance(value, Real) and not isinstance(value, Integral):
        return f"{float(value):.12g}"
    if isinstance(value, Mapping):
        return " + ".join('"{}":{}'.format(str(name).replace('"', '""'), _text(part)) for name, part in value.items())
    if isinstance(value, tuple | list) or getattr(value, "ndim", 0) == 1:
        return ", ".join(map(str, value))  # type: ignore[call-overload]
    return value.decode("utf-8", "replace") if isinstance(value, bytes) else str(value)


def _delimited(rows: Iterable[Iterable[str]]) -> bytes:
    """Join cells with tabs, each in quotes, so that the reader can take no other sign for the delimiter."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", quoting=csv.QUOTE_ALL, lineterminator="\n")
    for row in rows:
        writer.writerow(row)
        limits.check(text.tell(), limits.FILE_BYTES, "bytes or more", _WAY_OUT)
    return text_as_bytes(text.getvalue())
