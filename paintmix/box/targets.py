"""Lists of colours to match."""

from __future__ import annotations

from collections.abc import Callable

from paintmix import limits
from paintmix.color.notation import Color
from paintmix.errors import PaintmixError
from paintmix.io.color_table import ColorTable, Instrument
from paintmix.io.disk import errors_at
from paintmix.io.headings import Columns
from paintmix.io.rows import Row, optional_number
from paintmix.io.shapes import labelled_colors
from paintmix.io.table import parse_table
from paintmix.paints.palette import Paint, Palette

from .ingredients import one_color, one_rgb


def parse_targets(
    data: bytes,
    paints: Palette | None,
    encoding: str | None,
    source: object,
    instrument: Instrument | None = None,
    from_photo: Callable[[str], Color | None] = lambda _: None,
) -> list[Paint]:
    """One colour on each line, perhaps with a label; or a table with a header. A target's name is its label.

    `from_photo` reads a colour that is a place in a photo, and gives None for any other text.
    """
    table = parse_table(data, lambda cells: Columns(cells).has_color, encoding, source)
    limits.check(len(table.rows), limits.TARGETS, "targets", "Split the list.")
    targets = []
    if table.header is None:
        for row in table.rows:
            with errors_at(f"line {row.line}"):
                targets += _in_line(row, paints, from_photo)
        return targets
    colors = ColorTable(table._replace(rows=[_with_hex(row, from_photo) for row in table.rows]), "name", source)
    for row, reading in zip(colors.rows, colors.readings(instrument), strict=True):
        if reading is None:
            raise PaintmixError(f"line {row.line}: there is no colour. Fill it in or drop the row.")
        targets.append(Paint(row.cell(colors.label) or None, reading.color))
    colors.note_unused()
    return targets


def _with_hex(row: Row, from_photo: Callable[[str], Color | None]) -> Row:
    """Put a hex colour in each cell that is a place in a photo."""
    with errors_at(f"line {row.line}"):
        seen = [from_photo(cell) if "@" in cell else None for cell in row.cells]
    return row._replace(cells=tuple(color.hex if color else cell for color, cell in zip(seen, row.cells, strict=True)))


def _in_line(row: Row, paints: Palette | None, from_photo: Callable[[str], Color | None]) -> list[Paint]:
    """Lines of one list may be split in different ways, so each is joined and read afresh."""
    text = ",".join(filter(None, row.cells)).replace(";", ",").strip(", ")
    if not text:
        return []
    if paints and text in paints:
        return [one_color(text, paints)]
    if "@" in text:
        label, _, place = text.partition(",") if "," in text.rpartition("@")[0] else ("", "", text)
        if seen := from_photo(place.strip()):
            return [Paint(label or place, seen)]
    found = labelled_colors(row.cells) or labelled_colors(text.split(","))
    if found:
        return [Paint(label or None, one_rgb(color)) for label, color in found]
    label, _, name = text.rpartition(",")
    if label and optional_number(name.strip(" )")) is None:
        return [Paint(label, one_rgb(name, paints))]
    return [one_color(text, paints)]
