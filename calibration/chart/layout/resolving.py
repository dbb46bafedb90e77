"""From what a user gives for the paints and the layout, to a layout."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from numbers import Integral

from paintmix.errors import PaintmixError, quote_value, suggestion
from paintmix.io.disk import File, is_file_like
from paintmix.io.palettes import read_palette
from paintmix.io.recipe_text import NamedAmounts
from paintmix.paints.palette import Paint, Palette, make_paint
from paintmix.paints.sources import TableLike
from paintmix.support.arguments import is_collection

from .files import read_layout
from .grid import Layout, check_paint_count, listed_layout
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
#: Every layout that can be asked for by name.
KINDS = (*NAMED, *USUAL_STEPS, "table", "pure")
PaintsLike = int | Iterable[str | Paint] | TableLike | File | None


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
    if kind == "pure":
        return replace(listed_layout([((name, 1.0),) for name in paints], paints), name=kind, listed=tuple(paints))

    def recipe(used: tuple[int, ...]) -> NamedAmounts:
        return tuple((paints[i], float(used.count(i)) if len(set(used)) > 1 else 1.0) for i in dict.fromkeys(used))

    side = range(len(paints))
    grid = tuple(tuple(recipe(NAMED[kind](row, column)) for column in side) for row in side)
    return Layout(grid, tuple(paints), kind, listed=tuple(paints))


def _table(rows: str, paints: Sequence[str]) -> Layout:
    """Pure paints down the left and along the top, and their mixes between. In "table:3" the first 3 head the rows."""
    if rows and not (rows.isdecimal() and 0 < int(rows) < len(paints)):
        raise PaintmixError(f"{quote_value(rows)} is not how many of the {len(paints)} paints head the table's rows.")
    down, across = (paints[: int(rows)], paints[int(rows) :]) if rows else (paints, paints)

    def recipe(*names: str) -> NamedAmounts:
        return tuple((name, 1.0) for name in dict.fromkeys(names))

    header: tuple[NamedAmounts, ...] = (), *map(recipe, across)
    grid = header, *((recipe(left), *(recipe(left, top) for top in across)) for left in down)
    return Layout(grid, tuple(dict.fromkeys(paints)), f"table:{rows}" if rows else "table", listed=tuple(paints))


def chart_paints(paints: PaintsLike, encoding: str | None = None) -> Palette:
    """A chart's paints from a count, names, a palette or a file that lists them. Colours are kept where given."""
    entries = _entries(paints, encoding)
    listed = Palette(entries)
    if len(listed) < len(entries):
        twice = next(paint for i, paint in enumerate(entries) if paint.name in Palette(entries[:i]))
        raise PaintmixError(f"{quote_value(twice.name)} is listed twice. Give each paint its own name.")
    check_paint_count(len(listed))
    return listed


def resolve_layout(
    layout: TableLike | File, paints: PaintsLike, encoding: str | None = None, palette: Palette | None = None
) -> tuple[Layout, Palette]:
    """The layout that a name or a file means, and the paints as listed. Unlisted, they are the palette's."""
    if is_named(layout):
        return _named(str(layout).strip().lower(), (palette or None) if paints is None else paints, encoding)
    if isinstance(layout, str) and not os.path.splitext(layout)[1] and not os.path.exists(layout):
        raise PaintmixError(
            f"There is no layout {quote_value(layout)}.{suggestion(layout, KINDS)} "
            f"Use {', '.join(KINDS)} or a CSV file."
        )
    listed = Palette() if paints is None else chart_paints(paints, encoding)
    found = read_layout(layout, listed.plus(palette or ()), encoding)
    pure = {parts[0][0] for parts in found.cells.values() if len(parts) == 1}
    if listed and len(listed) not in (len(found.paints), len(pure)) and not set(found.paints) <= set(listed.names):
        raise PaintmixError(f"{len(listed)} paints were given, but the layout names {len(found.paints)}.")
    return found, listed


def _named(name: str, paints: PaintsLike, encoding: str | None) -> tuple[Layout, Palette]:
    entries = _entries(paints, encoding)
    # A paint may end several ladders, or head both a row and a column. One paint is enough for a ladder of tints.
    may_repeat = name.startswith(("ladders", "table:"))
    listed = Palette(entries) if may_repeat or len(entries) == 1 else chart_paints(entries)
    layout = named_layout(name, [listed[paint.label].label for paint in entries])
    check_paint_count(len(layout.paints))
    return layout, listed


def _entries(paints: PaintsLike, encoding: str | None) -> list[Paint]:
    if is_file_like(paints):
        return list(read_palette(paints, encoding, names_suffice=True))
    if is_collection(paints):
        return [paint if isinstance(paint, Paint) else make_paint(paint) for paint in paints]
    if isinstance(paints, Integral):
        check_paint_count(int(paints))
        return [Paint(f"Paint {number + 1}", None) for number in range(int(paints))]
    raise PaintmixError("Say which paints are on the chart: --paints with their number, or a file of their names.")
