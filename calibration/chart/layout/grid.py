"""A grid of recipes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from paintmix import limits
from paintmix.errors import PaintmixError, quote_value
from paintmix.io.disk import PathLike
from paintmix.io.recipe_text import NamedAmounts, format_recipe, needs_quotes
from paintmix.io.saving import write_atomic
from paintmix.io.table import to_csv

#: A row and a column, counted from 0.
Cell = tuple[int, int]
#: In a layout file: a cell that is left bare. It keeps a row or column that would otherwise be dropped as empty.
BARE = "-"
#: In a layout file, before a recipe: its parts were judged by eye.
ROUGHLY = "~ "
#: In a layout file, after a paint: its box has a black bar, and gets one coat.
ON_BAR = " (on the black bar)"
#: The printed sheet's sizes in mm.
PAGES = {"a4": (210.0, 297.0), "letter": (215.9, 279.4), "8x10": (203.2, 254.0)}


@dataclass(frozen=True)
class Layout:
    """A grid of recipes, with () for a bare cell.

    A named layout has its `name`, and the paints as they were `listed` for it. The parts of the cells in `by_eye` were
    not measured, and only give their order. Each cell in `barred` is one coat of a paint, across paper and a black bar.
    """

    grid: tuple[tuple[NamedAmounts, ...], ...]
    paints: tuple[str, ...]
    name: str = ""
    by_eye: frozenset[Cell] = frozenset()
    listed: tuple[str, ...] = ()
    barred: frozenset[Cell] = frozenset()

    @property
    def shape(self) -> Cell:
        """Rows and columns."""
        return len(self.grid), len(self.grid[0])

    @cached_property
    def cells(self) -> dict[Cell, NamedAmounts]:
        """The cells to paint, in reading order."""
        return {(r, c): parts for r, row in enumerate(self.grid) for c, parts in enumerate(row) if parts}

    @property
    def is_pure(self) -> bool:
        """Whether it holds only plain swatches of pure paints."""
        return not self.barred and all(len(parts) == 1 for parts in self.cells.values())

    def __str__(self) -> str:
        if self.name:
            return f'{len(self.listed)} paints in the "{self.name}" layout'
        return f"a layout of {self.shape[0]} rows and {self.shape[1]} columns"

    def with_bars(self, paints: Sequence[str]) -> Layout:
        """With a barred box for each of these paints, in further rows. One that has such boxes is left as it is."""
        if self.barred:
            return self
        rows, columns = self.shape
        boxes: list[NamedAmounts] = [((paint, 1.0),) for paint in paints]
        boxes += [()] * (-len(paints) % columns)
        grid = *self.grid, *(tuple(boxes[at : at + columns]) for at in range(0, len(boxes), columns))
        barred = frozenset((rows + i // columns, i % columns) for i in range(len(paints)))
        return replace(self, grid=grid, barred=barred)

    def without_bars(self) -> Layout:
        """With its barred cells left bare."""
        grid = tuple(
            tuple(() if (r, c) in self.barred else parts for c, parts in enumerate(row))
            for r, row in enumerate(self.grid)
        )
        return replace(self, grid=grid, barred=frozenset())

    def block(self, rows: range, columns: range) -> Layout:
        """Just these rows and columns, with the paints that are in them."""

        def within(cells: frozenset[Cell]) -> frozenset[Cell]:
            return frozenset((r - rows.start, c - columns.start) for r, c in cells if r in rows and c in columns)

        grid = tuple(tuple(self.grid[r][c] for c in columns) for r in rows)
        used = {name for row in grid for parts in row for name, _ in parts}
        paints = tuple(name for name in self.paints if name in used)
        return Layout(grid, paints, by_eye=within(self.by_eye), barred=within(self.barred))

    def transposed(self) -> Layout:
        """With its rows as columns."""
        by_eye = frozenset((column, row) for row, column in self.by_eye)
        barred = frozenset((column, row) for row, column in self.barred)
        return replace(self, grid=tuple(zip(*self.grid, strict=True)), by_eye=by_eye, barred=barred)

    def mirrored(self) -> Layout:
        """With its columns from right to left."""
        by_eye = frozenset((row, self.shape[1] - 1 - column) for row, column in self.by_eye)
        barred = frozenset((row, self.shape[1] - 1 - column) for row, column in self.barred)
        return replace(self, grid=tuple(row[::-1] for row in self.grid), by_eye=by_eye, barred=barred)

    def save(self, path: PathLike) -> None:
        """Write the layout as CSV."""
        write_atomic(path, self.to_csv())

    def to_csv(self) -> str:
        """The text of a layout file. A row or column with no paint is kept by a dash in its first cell."""
        quote = needs_quotes(self.paints)
        texts = [[format_recipe(parts, quote=quote) if parts else "" for parts in row] for row in self.grid]
        for row, column in self.by_eye:
            texts[row][column] = ROUGHLY + texts[row][column]
        for row, column in self.barred:
            texts[row][column] += ON_BAR
        for line in texts:
            line[0] = line[0] if any(line) else BARE
        for column in range(self.shape[1]):
            if not any(line[column] for line in texts):
                texts[0][column] = BARE
        return to_csv(texts)


def listed_layout(recipes: Sequence[NamedAmounts], paints: Sequence[str]) -> Layout:
    """Recipes in reading order, on a grid that suits an upright page."""
    columns = max(2, round((len(recipes) / 1.1) ** 0.5))
    columns += len(recipes) % columns == 0  # a short last row shows which way up the chart is
    padded = [*recipes, *[()] * (-len(recipes) % columns)]
    return Layout(tuple(tuple(padded[at : at + columns]) for at in range(0, len(padded), columns)), tuple(paints))


def check_paint_count(count: int) -> None:
    """Refuse too few paints for a chart, or too many."""
    if not 2 <= count <= limits.CHART_PAINTS:
        raise PaintmixError(f"A chart has 2 to {limits.CHART_PAINTS} paints, not {quote_value(count)}.")
