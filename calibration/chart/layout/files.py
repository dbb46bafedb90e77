"""Layout files: a spreadsheet with a recipe in each cell."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from paintmix import limits
from paintmix.errors import PaintmixError, quote_value
from paintmix.io.disk import File, PathLike, as_file, as_path, errors_at, reading, warn
from paintmix.io.frames import grid_bytes
from paintmix.io.recipe_text import NamedAmounts, names_in, parse_recipe
from paintmix.io.rows import Row
from paintmix.io.table import read_table
from paintmix.names import name_key
from paintmix.paints.palette import Palette
from paintmix.paints.sources import TableLike
from paintmix.profile.measurement_tables import checked_parts

from .grid import BARE, ON_BAR, ROUGHLY, Cell, Layout, check_paint_count
from .ladders import even_steps

#: An amount that is not known, as in "Blue + White:?".
_UNKNOWN = re.compile(r"\s*:\s*\?(?=\s*(\+|$))")
#: The rows that a layout file may have beyond those of the largest chart.
_TITLE_LINES = 5


def chart_files(sheet: PathLike) -> tuple[Path, Path, Path]:
    """The sheet, and beside it its layout and its checklist."""
    file = as_path(sheet)
    if file.suffix.lower() not in (".pdf", ".png"):
        raise PaintmixError(
            f"{quote_value(str(file))}: a chart is written as .pdf or .png. End the name with one of them."
        )
    return file, file.with_suffix(".layout.csv"), file.with_suffix(".checklist.txt")


def layout_file(given: TableLike | File) -> File:
    """Take a layout as a file. Of a DataFrame, only the cells count."""
    return as_file(given, frame_bytes=grid_bytes)


def read_layout(path: TableLike | File, known: Palette, encoding: str | None = None) -> Layout:
    """Read a grid of recipes. Rows and columns that are wholly empty are dropped."""
    with reading(layout_file(path)) as file:
        rows = read_table(file, lambda cells: False, encoding).rows
        limits.check(len(rows), limits.CHART_SIDE + _TITLE_LINES, "rows", "Split the chart.")
        rows = _without_title(rows, file)
        columns = sorted({c for row in rows for c, text in enumerate(row.cells) if text})
        limits.check(max(len(rows), len(columns)), limits.CHART_SIDE, "cells on a side", "Split the chart.")
        spelling = {name_key(name): name for name in known.names}
        texts = {(r, c): row.cell(column) for r, row in enumerate(rows) for c, column in enumerate(columns)}
        names = names_in([_recipe_text(text) for text in texts.values() if text not in ("", BARE)], known.names)
        used: dict[str, None] = {}

        def recipes(row: Row) -> Iterator[NamedAmounts]:
            for column in columns:
                with errors_at(f"line {row.line}, column {column + 1}"):
                    text = row.cell(column)
                    parts = () if text in ("", BARE) else checked_parts(parse_recipe(_recipe_text(text), names))
                used.update((spelling.setdefault(name_key(name), name), None) for name, _ in parts)
                yield tuple((spelling[name_key(name)], amount) for name, amount in parts)

        grid = [list(recipes(row)) for row in rows]
        mixes = [(r, c) for r, c in texts if len(grid[r][c]) > 1]
        barred = frozenset(cell for cell, text in texts.items() if text.endswith(ON_BAR))
        if not mixes and len(used) < 2:
            raise PaintmixError('it holds no mixes. A layout has a recipe in each cell, such as "Red:1 + White:4".')
        check_paint_count(len(used))
        _note_remarks(grid, rows, columns, known, file)
        _space_out(grid, [cell for cell in mixes if _UNKNOWN.search(texts[cell])])
        by_eye = frozenset(cell for cell in mixes if _recipe_text(texts[cell]) != texts[cell].removesuffix(ON_BAR))
        return Layout(tuple(map(tuple, grid)), tuple(used), by_eye=by_eye, barred=barred)


def _recipe_text(text: str) -> str:
    """A cell without the marks that say that it was mixed by eye, or lies on the black bar."""
    text = text.removesuffix(ON_BAR)
    return _UNKNOWN.sub("", text.removeprefix(ROUGHLY)) if "+" in text else text


def _space_out(grid: list[list[NamedAmounts]], unknown: Sequence[Cell]) -> None:
    """Give cells of two paints in unknown parts evenly spaced ones, as the steps of a ladder.

    It leads away from the pure cell just before it, or towards the one just after it, or else away from the paint that
    is named first.
    """
    ladders: dict[frozenset[str], list[Cell]] = {}
    for row, column in unknown:
        ladders.setdefault(frozenset(name for name, _ in grid[row][column]), []).append((row, column))
    pure = {(r, c): parts[0][0] for r, line in enumerate(grid) for c, parts in enumerate(line) if len(parts) == 1}
    for paints, cells in ladders.items():
        if len(paints) != 2:
            continue
        (top, left) = cells[0]
        (bottom, right) = cells[-1]
        down, across = (0, 1) if top == bottom else (1, 0)
        start, end = dict.fromkeys(name for name, _ in grid[top][left])
        if pure.get((top - down, left - across)) == end or pure.get((bottom + down, right + across)) == start:
            start, end = end, start
        for (row, column), (own, other) in zip(cells, even_steps(len(cells)), strict=True):
            grid[row][column] = (start, own), (end, other)


def _note_remarks(
    grid: Sequence[Sequence[NamedAmounts]], rows: Sequence[Row], columns: Sequence[int], known: Palette, file: object
) -> None:
    """Name the cells that may hold a remark: a name in no mix, or one used once that only adds words to another.

    A card has all its pure paints before its mixes, and there it is usual for a paint to be in no mix.
    """
    recipes = [parts for row in grid for parts in row]
    mixed = {name for parts in recipes if len(parts) > 1 for name, _ in parts}
    uses = Counter(name for parts in recipes for name, _ in parts)
    is_mix = [len(parts) > 1 for parts in recipes if parts]
    is_card = is_mix == sorted(is_mix)
    for row, cells in zip(rows, grid, strict=True):
        for column, parts in zip(columns, cells, strict=True):
            for name, _ in parts:
                adds_words = uses[name] == 1 and any(name.startswith(f"{other} ") for other in uses)
                if name not in known and not is_card and (name not in mixed or adds_words):
                    where = f"line {row.line}, column {column + 1}"
                    warn(file, f"{where}: {quote_value(name)} was taken for a paint. If it is a remark, take it out.")


def _without_title(rows: list[Row], file: object) -> list[Row]:
    """A title is a lone cell at the top that no recipe below mentions. A plain column of paints has none."""
    if all(sum(map(bool, row.cells)) == 1 and "+" not in "".join(row.cells) for row in rows):
        return rows
    first = [text for text in rows[0].cells if text]
    below = name_key("\0".join(text for row in rows[1:] for text in row.cells))
    head = name_key(first[0].replace('"', "").split("+")[0].rpartition(":")[0] or first[0].split("+")[0].strip('"'))
    if len(rows) > 1 and len(first) == 1 and first[0] != BARE and head not in below:
        warn(
            file, f"line {rows[0].line} names no paint of the chart, so {quote_value(first[0])} was taken for a title."
        )
        return _without_title(rows[1:], file)
    return rows
