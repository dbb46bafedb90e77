"""Other layouts that a picture may show: some that the painter meant as well, and some that they mistook."""

from __future__ import annotations

import contextlib
import itertools
from collections.abc import Iterable

from paintmix import limits
from paintmix.errors import PaintmixError

from ..layout import NAMED, Layout, named_layout
from ..layout.ladders import USUAL_STEPS


def meant(layout: Layout, lengths: Iterable[int]) -> list[Layout]:
    """Ladders and tables may run either way. A ladder with no steps given was mixed by eye, and may be any length."""
    if not layout.name or layout.name in NAMED:
        return [layout]
    layouts = [layout]
    if layout.name in USUAL_STEPS:
        layouts = _named([f"{layout.name}:{length}" for length in range(2, max(lengths) + 1)], layout.listed) or layouts
    return layouts + [each.transposed() for each in layouts]


def mistaken(layout: Layout, lengths: Iterable[int]) -> list[Layout]:
    """Layouts that a painter may have confused with this one, for a grid with these `lengths` of side."""
    if not layout.name:
        return [layout.mirrored()]
    if layout.name not in NAMED:
        return []
    others = _named([name for name in NAMED if name != layout.name], layout.paints)
    for count in set(lengths) - {len(layout.paints)}:
        if 2 <= count <= limits.CHART_PAINTS:
            paints = [*layout.paints, *(f"#{number}" for number in range(count))][:count]
            others += _named(dict.fromkeys([layout.name, "upper", "full", "first-column"]), paints)
    return others


def ladders_of(lengths: Iterable[int]) -> list[Layout]:
    """Ladders of tints that fill a grid with these sides, which is what a chart of an unknown kind most often is."""
    layouts = []
    for count, cells in itertools.product(lengths, repeat=2):
        if count <= limits.CHART_PAINTS:
            layouts += _named([f"tints:{cells}"], [f"#{number}" for number in range(count)])
    return layouts + [each.transposed() for each in layouts]


def _named(names: Iterable[str], paints: Iterable[str]) -> list[Layout]:
    layouts = []
    for name in names:
        with contextlib.suppress(PaintmixError):  # no ladder has that length
            layouts.append(named_layout(name, list(paints)))
    return layouts
