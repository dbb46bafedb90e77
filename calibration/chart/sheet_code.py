"""The text of the sheet's QR code: its layout, or a fingerprint of one that is too large to carry."""

from __future__ import annotations

import base64
import hashlib
import json
import re
import string
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, replace

from paintmix import limits
from paintmix.io.recipe_text import NamedAmounts
from paintmix.paints.palette import make_paint
from paintmix.profile.measurements import shares_of

from .layout import Layout, is_named, named_layout
from .layout.grid import check_paint_count

# Capitals, digits and the colon are what a QR code packs most tightly.
_FIRST_WHOLE = "PAINTMIX1:"
_WHOLE = "PAINTMIX2:"
_FINGERPRINT = "PAINTMIX1ID:"
#: The second form is compressed against these words, so they are part of the format and can never change.
_USUAL_WORDS = (
    b"Winsor Permanent French Hansa Azo Arylide Benzimidazolone Naphthol Pyrrole Perylene Indanthrone Dioxazine "
    b"Bismuth Nickel Manganese Chromium Oxide Transparent Venetian Indian Naples Prussian Cerulean Viridian Vermilion "
    b"Scarlet Lake Madder Carmine Rose Magenta Gamboge Gold Emerald Olive Turquoise Purple Violet Orange Brown Earth "
    b'Primary Cyan Flesh Buff Zinc Mixing Mars Lamp Carbon Ivory Black","Water","Medium","Indigo","Sepia",'
    b'"Hooker\'s Sap Green","Payne\'s Grey","Alizarin Crimson","Quinacridone Raw Umber","Burnt Sienna","Yellow Ochre",'
    b'"Cobalt Blue Deep","Phthalo Green Shade","Lemon Hue","Cadmium Red Light","Cadmium Yellow Medium",'
    b'"Ultramarine Blue","Titanium White"'
)
#: The characters of a version 13 code that can lose 15% of itself. Its squares are 0.7 mm on the sheet, and finer ones
#: do not outlast a messaging app.
_CAPACITY = 483
#: The paints' letters. None can be part of a number.
_LETTERS = string.ascii_uppercase + "fghijk"
#: The most bytes that a code is unpacked to.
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
    number = {name: i for i, name in enumerate(layout.paints)}
    barred = sorted(layout.barred)
    if layout.name:
        fields: list[object] = [layout.listed, layout.name]
        fields += [[], [], [number[layout.cells[cell][0][0]] for cell in barred]] if barred else []
    else:
        rows = [" ".join(_cell_text(parts, number) for parts in row) for row in layout.grid]
        fields = [layout.paints, rows, sorted(layout.by_eye)]
        fields += [barred] if barred else []
    packer = zlib.compressobj(9, wbits=-15, zdict=_USUAL_WORDS)
    packed = packer.compress(json.dumps(fields, ensure_ascii=False, separators=(",", ":")).encode()) + packer.flush()
    text = _WHOLE + base64.b32encode(packed).decode().rstrip("=")
    return text if len(text) <= _CAPACITY else _FINGERPRINT + fingerprint(layout)


def _cell_text(parts: NamedAmounts, number: dict[str, int]) -> str:
    """A letter for each paint, followed by its parts unless they are 1, as in "A3C"."""
    return "".join(_LETTERS[number[name]] + f"{amount:g}" * (amount != 1) for name, amount in parts)


def fits_in_code(layout: Layout) -> bool:
    """Whether the code carries the whole layout, and not just its fingerprint."""
    return code_text(layout).startswith(_WHOLE)


def read_code(text: str) -> SheetCode | None:
    """None if the text is not a sheet's code, or is damaged."""
    if text.startswith(_FINGERPRINT):
        return SheetCode(text.removeprefix(_FINGERPRINT), None)
    if not text.startswith((_FIRST_WHOLE, _WHOLE)):
        return None
    unpacker = zlib.decompressobj(-15, _USUAL_WORDS) if text.startswith(_WHOLE) else zlib.decompressobj()
    try:
        letters = text.partition(":")[2]
        packed = base64.b32decode(letters + "=" * (-len(letters) % 8))
        layout = _layout(*json.loads(unpacker.decompress(packed, _MOST_BYTES)))
        check_paint_count(len(layout.paints))
        limits.check(max(layout.shape), limits.CHART_SIDE, "cells on a side", "")
        return SheetCode(fingerprint(layout), layout)
    except (ValueError, TypeError, LookupError, AttributeError, ArithmeticError, RecursionError, zlib.error):
        return None


def _layout(
    paints: list[str],
    cells: str | list[str] | list[list[str]],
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
    grid = tuple(tuple(tuple((names[i], amount) for i, amount in cell) for cell in _terms(row)) for row in cells)
    layout = Layout(grid, tuple(names), by_eye=frozenset((row, column) for row, column in by_eye))
    return replace(layout, barred=frozenset((row, column) for row, column in barred).intersection(layout.cells))


def _terms(row: str | list[str]) -> list[list[tuple[int, float]]]:
    """Each cell's paints, by number, with their parts. The first form has a list of cells such as "0:3 2:1"."""
    if isinstance(row, list):
        return [[(int(term.split(":")[0]), float(term.split(":")[1])) for term in cell.split()] for cell in row]
    cells = (re.findall(f"([{_LETTERS}])([^{_LETTERS}]*)", cell) for cell in row.split(" "))
    return [[(_LETTERS.index(letter), float(amount or 1)) for letter, amount in cell] for cell in cells]
