"""Tables of colours that have no ordinary header, put into the ordinary shape."""

from __future__ import annotations

import re
from collections.abc import Sequence

from .headings import FEWEST_BANDS, wavelength_of
from .rows import HEADER_WITHIN, Row, Table, optional_number

_COLOR = r"#[0-9a-f]{3,8}|(?:rgba?|hsla?|hwb|lab|lch|oklab|oklch|color)\([^()]*\)"
#: A colour with the brackets or the dashes that set it off from its label.
_SET_OFF_COLOR = re.compile(rf"(?: [-–—] ?|[–—])?(?:[(\[](?:{_COLOR})[)\]]|{_COLOR})(?: ?[-–—] )?", re.IGNORECASE)
_BARE_HEX = re.compile(r"(?:0x)?[0-9a-f]{6}", re.IGNORECASE)


def with_header(table: Table) -> Table:
    """The table with a header, if its rows are spectra down the page or each plainly a colour. Else as it is."""
    if table.header is not None:
        return table
    return _spectra_across(table.rows) or _named_colors(table.rows) or table


def labelled_colors(cells: Sequence[str]) -> list[tuple[str, str]]:
    """The labels and the colours, as text, in a row. The label may be missing, and may stand on either side."""
    filled = [cell for cell in cells if cell]
    line = ",".join(filled)
    colors = re.findall(_COLOR, line, re.IGNORECASE)
    # With words on both sides of the colour, those after it are a remark.
    sides = [side.strip(" \t,;:=") for side in _SET_OFF_COLOR.split(line)]
    label = next(filter(None, sides), "")
    if len(colors) == 1 or (colors and not label):
        return [(label, color) for color in colors]
    if len(filled) in (3, 4) and all(optional_number(cell) is not None for cell in filled[-3:]):
        # Four numbers could be a numbered colour or a colour with alpha.
        if len(filled) == 3 or optional_number(filled[0]) is None:
            return [("".join(filled[:-3]), " ".join(cell.replace(",", ".") for cell in filled[-3:]))]
    elif len(filled) <= 2 and filled and _BARE_HEX.fullmatch(filled[-1]):
        return [("".join(filled[:-1]), filled[-1][-6:])]
    return []


def _named_colors(rows: list[Row]) -> Table | None:
    found = [labelled_colors(row.cells) for row in rows]
    start = next((i for i, colors in enumerate(found) if colors), len(rows))
    above = [[cell for cell in row.cells if cell] for row in rows[:start]]
    if start == len(rows) or not all(found[start:]) or any(len(cells) > 1 for cells in above):
        return None
    named = [Row(row.line, pair) for row, pairs in zip(rows, found, strict=True) for pair in pairs]
    return Table(" ".join(cells[0] for cells in above), Row(rows[0].line, ("name", "hex")), named)


def _spectra_across(rows: list[Row]) -> Table | None:
    """A column of wavelengths and one for each sample, turned so that each sample is a row."""
    is_band = [wavelength_of(row.cells[0]) is not None for row in rows]
    start = is_band.index(True) if any(is_band[:HEADER_WITHIN]) else 0
    bands = [row for row, band in zip(rows, is_band, strict=True) if band]
    if not start or len(bands) < FEWEST_BANDS or optional_number(bands[0].cell(1).rstrip("% ")) is None:
        return None
    width = max(len(row.cells) for row in bands)
    names = next((row for row in reversed(rows[:start]) if len(row.cells) == width), rows[start - 1])
    samples = [Row(names.line, (names.cell(i), *(row.cell(i) for row in bands))) for i in range(1, width)]
    title = " ".join(cell for row in rows[:start] if row is not names for cell in row.cells)
    return Table(title, Row(names.line, ("name", *(row.cells[0] for row in bands))), samples)
