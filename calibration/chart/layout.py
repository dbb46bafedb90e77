"""Which recipe is in which cell. This needs none of the scientific libraries."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from paintmix import limits
from paintmix.errors import PaintmixError, shown, suggestion
from paintmix.files.disk import PathLike, as_path, located, reading, warn
from paintmix.files.measurements import checked_parts
from paintmix.files.palettes import read_palette
from paintmix.files.rows import Row
from paintmix.files.saving import write_atomic
from paintmix.files.table import read_table, to_csv
from paintmix.names import name_key
from paintmix.notation import Parts, format_recipe, names_in, needs_quotes, parse_recipe
from paintmix.palette import Paint, Palette, make_paint

Cell = tuple[int, int]
PaintsLike = int | Iterable[str | Paint] | PathLike | None
#: In a layout file: a cell that is left bare. It keeps a row or column that would otherwise be dropped as empty.
BARE = "-"
#: The printed sheet's sizes in mm.
PAGES = {"a4": (210.0, 297.0), "letter": (215.9, 279.4), "8x10": (203.2, 254.0)}
#: The printed sheet's corner marks: how far their centres lie outside the grid, and their width, in cells.
MARK_OUT, MARK_SIZE = 0.3, 0.36

#: For each named layout, the paints in the cell at a row and column. One listed three times has three parts.
NAMED: dict[str, Callable[[int, int], tuple[int, ...]]] = {
    "upper": lambda r, c: (r, c) if r <= c else (),
    "lower": lambda r, c: (r, c) if r >= c else (),
    "full": lambda r, c: (r, c),
    # Which paint leads alternates, so that each is seen both strong and weak, and the chart has a right way up.
    "ratios": lambda r, c: (r, c) if r <= c else (r, r, r, c) if (r + c) % 2 else (r, c, c, c),
    "first-column": lambda r, c: (r,) if c == 0 else (r, c - 1) if c <= r else (),
}


@dataclass(frozen=True)
class Layout:
    """A grid of recipes, with () for a bare cell. `name` is that of a named layout, or ""."""

    grid: tuple[tuple[Parts, ...], ...]
    paints: tuple[str, ...]
    name: str = ""

    @property
    def shape(self) -> Cell:
        """Rows and columns."""
        return len(self.grid), len(self.grid[0])

    @cached_property
    def cells(self) -> dict[Cell, Parts]:
        """The cells to paint, counted from 0, in reading order."""
        return {(r, c): parts for r, row in enumerate(self.grid) for c, parts in enumerate(row) if parts}

    def __str__(self) -> str:
        if self.name:
            return f'{len(self.paints)} paints in the "{self.name}" layout'
        return f"a layout of {self.shape[0]} rows and {self.shape[1]} columns"

    def save(self, path: PathLike) -> None:
        """Write the layout as CSV."""
        write_atomic(path, self.to_csv())

    def to_csv(self) -> str:
        """The text of a layout file. A row or column with no paint is kept by a dash in its first cell."""
        quote = needs_quotes(self.paints)
        texts = [[format_recipe(parts, quote=quote) if parts else "" for parts in row] for row in self.grid]
        for row in texts:
            row[0] = row[0] if any(row) else BARE
        for column in range(self.shape[1]):
            if not any(row[column] for row in texts):
                texts[0][column] = BARE
        return to_csv(texts)


def named_layout(name: str, paints: Sequence[str]) -> Layout:
    """One of NAMED, for these paints."""

    def recipe(used: tuple[int, ...]) -> Parts:
        return tuple((paints[i], float(used.count(i)) if len(set(used)) > 1 else 1.0) for i in dict.fromkeys(used))

    side = range(len(paints))
    return Layout(tuple(tuple(recipe(NAMED[name](r, c)) for c in side) for r in side), tuple(paints), name)


def listed_layout(recipes: Sequence[Parts], paints: Sequence[str]) -> Layout:
    """Recipes in reading order, on a grid that suits an upright page."""
    columns = max(2, round((len(recipes) / 1.1) ** 0.5))
    columns += len(recipes) % columns == 0  # a short last row shows which way up the chart is
    padded = [*recipes, *[()] * (-len(recipes) % columns)]
    return Layout(tuple(tuple(padded[at : at + columns]) for at in range(0, len(padded), columns)), tuple(paints))


def chart_files(sheet: PathLike) -> tuple[Path, Path, Path]:
    """The sheet, and beside it its layout and its checklist."""
    file = as_path(sheet)
    if file.suffix.lower() not in (".pdf", ".png"):
        raise PaintmixError(f"{shown(str(file))}: a chart is written as .pdf or .png. End the name with one of them.")
    return file, file.with_suffix(".layout.csv"), file.with_suffix(".checklist.txt")


def chart_paints(paints: PaintsLike, encoding: str | None = None) -> Palette:
    """A chart's paints from a count, names, a palette or a file that lists them. Colours are kept where given."""
    if isinstance(paints, str | os.PathLike):
        listed = read_palette(paints, encoding, names_suffice=True)
    elif isinstance(paints, Iterable):
        entries = [paint if isinstance(paint, Paint) else make_paint(paint) for paint in paints]
        listed = Palette(entries)
        if len(listed) < len(entries):
            twice = next(paint for i, paint in enumerate(entries) if paint.name in Palette(entries[:i]))
            raise PaintmixError(f"{shown(twice.name)} is listed twice. Give each paint its own name.")
    elif paints is not None and hasattr(paints, "__index__"):
        _check_count(int(paints))
        listed = Palette({f"Paint {i + 1}": None for i in range(paints)})
    else:
        raise PaintmixError("Say which paints are on the chart: --paints with their number, or a file of their names.")
    _check_count(len(listed))
    return listed


def resolve_layout(
    layout: PathLike, paints: PaintsLike, encoding: str | None = None, palette: Palette | None = None
) -> tuple[Layout, Palette]:
    """The layout that a name or a file means, and the paints as listed. Unlisted, they are the palette's."""
    if isinstance(layout, str) and layout.strip().lower() in NAMED:
        listed = chart_paints(palette or None if paints is None else paints, encoding)
        return named_layout(layout.strip().lower(), listed.names), listed
    if isinstance(layout, str) and not os.path.splitext(layout)[1] and not os.path.exists(layout):
        raise PaintmixError(
            f"There is no layout {shown(layout)}.{suggestion(layout, NAMED)} Use {', '.join(NAMED)} or a CSV file."
        )
    listed = Palette() if paints is None else chart_paints(paints, encoding)
    found = read_layout(layout, listed.plus(palette or ()), encoding)
    pure = {parts[0][0] for parts in found.cells.values() if len(parts) == 1}
    if listed and len(listed) not in (len(found.paints), len(pure)) and not set(found.paints) <= set(listed.names):
        raise PaintmixError(f"{len(listed)} paints were given, but the layout names {len(found.paints)}.")
    return found, listed


def read_layout(path: PathLike, known: Palette, encoding: str | None = None) -> Layout:
    """Read a grid of recipes. Rows and columns that are wholly empty are dropped."""
    with reading(path) as file:
        rows = read_table(file, lambda cells: False, encoding).rows
        limits.check(len(rows), limits.CHART_SIDE + 5, "rows", "Split the chart.")
        rows = _without_title(rows, file)
        columns = sorted({c for row in rows for c, text in enumerate(row.cells) if text})
        limits.check(max(len(rows), len(columns)), limits.CHART_SIDE, "cells on a side", "Split the chart.")
        spelling = {name_key(name): name for name in known.names}
        texts = [text for row in rows for text in row.cells if text not in ("", BARE)]
        names = names_in(texts, known.names)
        used: dict[str, None] = {}

        def recipes(row: Row) -> Iterator[Parts]:
            for column in columns:
                with located(f"line {row.line}, column {column + 1}"):
                    text = row.cell(column)
                    parts = () if text in ("", BARE) else checked_parts(parse_recipe(text, names))
                used.update((spelling.setdefault(name_key(name), name), None) for name, _ in parts)
                yield tuple((spelling[name_key(name)], amount) for name, amount in parts)

        grid = tuple(tuple(recipes(row)) for row in rows)
        if not any(len(parts) > 1 for row in grid for parts in row):
            raise PaintmixError('it holds no mixes. A layout has a recipe in each cell, such as "Red:1 + White:4".')
        _check_count(len(used))
        _note_remarks(grid, rows, columns, known, file)
        return Layout(grid, tuple(used))


def _note_remarks(
    grid: Sequence[Sequence[Parts]], rows: Sequence[Row], columns: Sequence[int], known: Palette, file: object
) -> None:
    """Name the cells that may hold a remark: a name in no mix, or one used once that only adds words to another."""
    recipes = [parts for row in grid for parts in row]
    mixed = {name for parts in recipes if len(parts) > 1 for name, _ in parts}
    uses = Counter(name for parts in recipes for name, _ in parts)
    for row, cells in zip(rows, grid, strict=True):
        for column, parts in zip(columns, cells, strict=True):
            for name, _ in parts:
                adds_words = uses[name] == 1 and any(name.startswith(f"{other} ") for other in uses)
                if name not in known and (name not in mixed or adds_words):
                    where = f"line {row.line}, column {column + 1}"
                    warn(file, f"{where}: {shown(name)} was taken for a paint. If it is a remark, take it out.")


def _without_title(rows: list[Row], file: object) -> list[Row]:
    """A title is a lone cell at the top that no recipe below mentions."""
    first = [text for text in rows[0].cells if text]
    below = name_key("\0".join(text for row in rows[1:] for text in row.cells))
    head = name_key(first[0].replace('"', "").split("+")[0].rpartition(":")[0] or first[0].split("+")[0].strip('"'))
    if len(rows) > 1 and len(first) == 1 and first[0] != BARE and head not in below:
        warn(file, f"line {rows[0].line} names no paint of the chart, so {shown(first[0])} was taken for a title.")
        return _without_title(rows[1:], file)
    return rows


def _check_count(count: int) -> None:
    if not 2 <= count <= limits.CHART_PAINTS:
        raise PaintmixError(f"A chart has 2 to {limits.CHART_PAINTS} paints, not {shown(count)}.")
