"""The layouts that have a name."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from paintmix.core.errors import PaintmixError, quote_value
from paintmix.files.notation import Parts

from .grid import Layout
from .ladders import USUAL_STEPS, ladder_layout

#: The layouts of every pair: the paints in the cell at a row and column. One listed three times has three parts.
NAMED: dict[str, Callable[[int, int], tuple[int, ...]]] = {
    "upper": lambda r, c: (r, c) if r <= c else (),
    "lower": lambda r, c: (r, c) if r >= c else (),
    "full": lambda r, c: (r, c),
    # Which paint leads alternates, so that each is seen both strong and weak, and the chart has a right way up.
    "ratios": lambda r, c: (r, c) if r <= c else (r, r, r, c) if (r + c) % 2 else (r, c, c, c),
    "first-column": lambda r, c: (r,) if c == 0 else (r, c - 1) if c <= r else (),
}
KINDS = (*NAMED, *USUAL_STEPS, "table")


def is_named(text: object) -> bool:
    """Whether this is a layout's name, with or without its steps, and not a file's."""
    return isinstance(text, str) and text.partition(":")[0].strip().lower() in KINDS


def named_layout(name: str, paints: Sequence[str]) -> Layout:
    """One of KINDS, for these paints."""
    kind, _, steps = name.lower().replace(" ", "").partition(":")
    if kind in USUAL_STEPS:
        return ladder_layout(kind, steps, paints)
    if kind == "table":
        return _table(steps, paints)
    if steps:
        raise PaintmixError(f'The "{kind}" layout has no steps. Give its name alone.')

    def recipe(used: tuple[int, ...]) -> Parts:
        return tuple((paints[i], float(used.count(i)) if len(set(used)) > 1 else 1.0) for i in dict.fromkeys(used))

    side = range(len(paints))
    grid = tuple(tuple(recipe(NAMED[kind](row, column)) for column in side) for row in side)
    return Layout(grid, tuple(paints), kind, listed=tuple(paints))


def _table(rows: str, paints: Sequence[str]) -> Layout:
    """Pure paints down the left and along the top, and their mixes between. In "table:3" the first 3 head the rows."""
    if rows and not (rows.isdecimal() and 0 < int(rows) < len(paints)):
        raise PaintmixError(f"{quote_value(rows)} is not how many of the {len(paints)} paints head the table's rows.")
    down, across = (paints[: int(rows)], paints[int(rows) :]) if rows else (paints, paints)

    def recipe(*names: str) -> Parts:
        return tuple((name, 1.0) for name in dict.fromkeys(names))

    header: tuple[Parts, ...] = (), *map(recipe, across)
    grid = header, *((recipe(left), *(recipe(left, top) for top in across)) for left in down)
    return Layout(grid, tuple(dict.fromkeys(paints)), f"table:{rows}" if rows else "table", listed=tuple(paints))
