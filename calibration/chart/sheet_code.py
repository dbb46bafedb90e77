"""The text of the sheet's QR code: its layout, or a fingerprint of one that is too large to carry."""

from __future__ import annotations

import base64
import hashlib
import json
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, replace

from paintmix.core import limits
from paintmix.core.palette import make_paint
from paintmix.painter.measurements import shares_of

from .layout import Layout, is_named, named_layout
from .layout.grid import check_paint_count

# Capitals, digits and the colon are what a QR code packs most tightly.
_WHOLE, _FINGERPRINT = "PAINTMIX1:", "PAINTMIX1ID:"
#: The characters of a version 13 code that can lose 15% of itself. Its squares are 0.7 mm on the sheet, and finer ones
#: do not outlast a messaging app.
_CAPACITY = 483
_MOST_BYTES = 100_000


@dataclass(frozen=True)
class SheetCode:
    """What a sheet says of itself. `layout` is None where it carries only the fingerprint."""

    fingerprint: str
    layout: Layout | None


def fingerprint(layout: Layout) -> str:
    """Alike for layouts with the same recipes in the same cells, however they are spelt or scaled."""
    cells = [[row, column, shares_of(parts)] for (row, column), parts in layout.cells.items()]
    cells += [[row, column] for row, column in sorted(layout.barred)]
    return hashlib.sha256(json.dumps(cells).encode()).hexdigest()[:16].upper()


def code_text(layout: Layout) -> str:
    """What to print."""
    number, barred = {name: i for i, name in enumerate(layout.paints)}, sorted(layout.barred)
    if layout.name:
        fields: list[object] = [layout.listed, layout.name]
        fields += [[], [], [number[layout.cells[cell][0][0]] for cell in barred]] if barred else []
    else:
        grid = [[" ".join(f"{number[n]}:{amount:g}" for n, amount in parts) for parts in row] for row in layout.grid]
        fields = [layout.paints, grid, sorted(layout.by_eye)]
        fields += [barred] if barred else []
    packed = zlib.compress(json.dumps(fields, ensure_ascii=False, separators=(",", ":")).encode(), 9)
    text = _WHOLE + base64.b32encode(packed).decode().rstrip("=")
    return text if len(text) <= _CAPACITY else _FINGERPRINT + fingerprint(layout)


def fits_in_code(layout: Layout) -> bool:
    """Whether the code carries the whole layout, and not just its fingerprint."""
    return code_text(layout).startswith(_WHOLE)


def read_code(text: str) -> SheetCode | None:
    """None if the text is not a sheet's code, or is damaged."""
    if text.startswith(_FINGERPRINT):
        return SheetCode(text.removeprefix(_FINGERPRINT), None)
    if not text.startswith(_WHOLE):
        return None
    try:
        letters = text.removeprefix(_WHOLE)
        packed = base64.b32decode(letters + "=" * (-len(letters) % 8))
        layout = _layout(*json.loads(zlib.decompressobj().decompress(packed, _MOST_BYTES)))
        check_paint_count(len(layout.paints))
        limits.check(max(layout.shape), limits.CHART_SIDE, "cells on a side", "")
        return SheetCode(fingerprint(layout), layout)
    except (ValueError, TypeError, LookupError, AttributeError, ArithmeticError, RecursionError, zlib.error):
        return None


def _layout(
    paints: list[str],
    cells: str | list[list[str]],
    by_eye: Sequence[list[int]] = (),
    barred: Sequence[list[int]] = (),
    barred_paints: Sequence[int] = (),
) -> Layout:
    """A grid says which of its cells are `barred`. A named layout says which paints have a barred box below it."""
    names = [make_paint(name).label for name in paints]
    check_paint_count(max(2, len(set(names))))
    if isinstance(cells, str):
        named = named_layout(cells if is_named(cells) else "", names)
        return named.with_bars([named.paints[i] for i in barred_paints])
    terms = [[[term.split(":") for term in cell.split()] for cell in row] for row in cells]
    grid = tuple(tuple(tuple((names[int(i)], float(amount)) for i, amount in cell) for cell in row) for row in terms)
    layout = Layout(grid, tuple(names), by_eye=frozenset((row, column) for row, column in by_eye))
    return replace(layout, barred=frozenset((row, column) for row, column in barred).intersection(layout.cells))
