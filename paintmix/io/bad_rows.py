"""Passing over the rows of a palette that cannot be read, so that one slip does not lose the rest."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator

from paintmix.errors import PaintmixError, quote_value

from .disk import errors_at, warn
from .rows import Row

#: The most rows whose faults a note spells out.
_MOST_NAMED = 20


class BadRows:
    """The rows that could not be read. Unless it `is_lenient`, the first of them stops the reading."""

    def __init__(self, *, is_lenient: bool = False) -> None:
        self._is_lenient = is_lenient
        self._faults: dict[Row, tuple[str, PaintmixError]] = {}

    def __contains__(self, row: Row) -> bool:
        return row in self._faults

    @contextlib.contextmanager
    def catching(self, row: Row, name: str) -> Iterator[None]:
        """Put the row's line before a PaintmixError raised inside. If lenient, keep the error and leave the block."""
        try:
            with errors_at(f"line {row.line}"):
                yield
        except PaintmixError as error:
            if not self._is_lenient:
                raise
            self._faults.setdefault(row, (name, error))

    def report(self, file: object, *, has_good_row: bool) -> None:
        """Name the bad rows in one note. Raise the first one's error if no row was good."""
        faults = [self._faults[row] for row in sorted(self._faults)]
        if not faults:
            return
        if not has_good_row:
            raise faults[0][1]
        named = [f"{quote_value(name) if name else 'A row'} was left out, at {error}" for name, error in faults]
        more = f" {len(named) - _MOST_NAMED} more rows were left out." if len(named) > _MOST_NAMED else ""
        warn(file, " ".join(named[:_MOST_NAMED]) + f"{more} The other paints were read.")
