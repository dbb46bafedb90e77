"""What a table's columns mean, and the colour in each of its rows."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Sequence
from typing import Protocol

from ..color import from_notation, from_numbers
from ..errors import PaintmixError, shown
from ..gslc import Vector
from .disk import located
from .table import Row, Table

#: What a palette says for a paint whose colour is not known.
UNKNOWN = "unknown"

_CHANNELS = (("r", "red"), ("g", "green"), ("b", "blue"))
_SIGMA = ("sigma", "σ", "sd", "std", "stdev", "stddev")
_EITHER = ("color", "colors")  # names in one file, hex in the next
#: The headings of each role, best first, as `_heading` spells them.
_ROLES: dict[str, tuple[str, ...]] = {
    "recipe": ("recipe", "recipes", "mix", "mixture", "formula"),
    "name": ("name", "paintname", "colorname", "paint", "names", "paints", "samplename", "swatchname", "target"),
    "weak name": ("pigment", "sample", "swatch", "label", "title", "description"),
    "hex": ("hex", "hexcode", "hexcolor", "hexvalue", "colorhex", "rgbhex", "html", "rgb", "srgb"),
    "code": ("code", "productcode", "sku"),
    "white": ("illuminant", "whitepoint", "white"),
    **{role: (role,) for role in ("row", "flag", "source")},
    "column": ("column", "col"),
    "L*": ("l*", "ciel*", "labl", "ciel", "lstar", "l"),
    "a*": ("a*", "ciea*", "laba", "ciea", "astar", "a"),
    "b*": ("b*", "cieb*", "labb", "cieb", "bstar"),
    **{
        short: (long, short, f"srgb{short}", f"rgb{short}", f"mean{short}", f"{short}mean") for short, long in _CHANNELS
    },
    **{
        f"sigma {short}": tuple(h for word in _SIGMA for c in (short, long) for h in (word + c, c + word))
        for short, long in _CHANNELS
    },
}


class Instrument(Protocol):
    """Converts an instrument's readings to sRGB. The calibration package has one."""

    def from_lab(self, lab: Vector, stated: str) -> Vector:
        """`stated` is whatever the file says that may name the white point."""

    def from_spectra(self, wavelengths: Sequence[float], spectra: Sequence[Sequence[float]]) -> list[Vector]:
        """Reflectance is 0-1."""


def _heading(text: str) -> str:
    text = re.sub(r"\(.*?\)|\[.*?\]|d[5-7][05]|0\s*[-–]\s*255", "", unicodedata.normalize("NFKC", text[:80]).casefold())
    return re.sub(r"[^\w*]|_", "", text).replace("colour", "color")


class Columns:
    """The role of each column, from a header row."""

    def __init__(self, header: Sequence[str]) -> None:
        self.header = header
        self._headings = headings = [_heading(cell) for cell in header]
        self._at: dict[str, int] = {}
        for role, spellings in _ROLES.items():
            spelling = next((s for s in spellings if s in headings), None)
            if spelling:
                self._at[role] = headings.index(spelling)
        self._share_out_b()
        self.rgb, self.lab = self._all("r", "g", "b"), self._all("L*", "a*", "b*")
        self.sigma = self._all("sigma r", "sigma g", "sigma b")
        bands = (re.fullmatch(r"(?:r|nm|spectralnm|spectral|spec|wl)?[ _]?([3-8]\d\d)(?:[.,]0+)? ?(?:nm)?", c.lower())
                 for c in header)  # fmt: skip
        self.spectrum = sorted((float(band[1]), i) for i, band in enumerate(bands) if band)
        self.spectrum = self.spectrum if len(self.spectrum) >= 6 else []
        either = next((i for i, heading in enumerate(headings) if heading in _EITHER), None)
        if either is not None and not self.has_color and self.label() is not None:
            self._at["hex"] = either
        elif either is not None:
            self._at.setdefault("name", either)

    def _share_out_b(self) -> None:
        """A bare "b" is blue after G, and b* after a."""
        for i, heading in enumerate(self._headings):
            if heading == "b" and "L*" in self._at and "a*" in self._at:
                if self._at["a*"] == i - 1 or "g" not in self._at:
                    self._at.setdefault("b*", i)
                else:
                    self._at["b"] = i
        if "b*" in self._at and self._at.get("b") == self._at["b*"]:
            del self._at["b"]

    def _all(self, *roles: str) -> list[int]:
        return [self._at[role] for role in roles] if all(role in self._at for role in roles) else []

    def at(self, role: str) -> int | None:
        """The column with this role."""
        return self._at.get(role)

    def label(self, prefer: str = "name") -> int | None:
        """The column that says what each row is."""
        return next((self._at[role] for role in (prefer, "name", "recipe", "weak name") if role in self._at), None)

    @property
    def has_color(self) -> bool:
        """Whether the columns give a colour in any form."""
        return bool(self.rgb or self.lab or self.spectrum or "hex" in self._at)

    def check_unique(self) -> None:
        """Refuse a header that has a column in use twice."""
        for role in ("recipe", "name", "hex", "r", "g", "b"):
            column = self._at.get(role)
            twins = [i for i, h in enumerate(self._headings) if column is not None and h == self._headings[column]]
            if len([i for i in twins if i != self._at.get("b*")]) > 1:
                raise PaintmixError(f"two columns are headed {shown(self.header[twins[0]])}. Rename or drop one.")


def is_color_header(cells: Sequence[str]) -> bool:
    """Whether a row heads a table of labelled colours."""
    columns = Columns(cells)
    return columns.has_color and columns.label() is not None


def color_columns(table: Table, label: str) -> Columns:
    """The columns of a table that must have a `label` ("name" or "recipe") and a colour."""
    if table.header is None:
        first = table.rows[0]
        raise PaintmixError(
            f"line {first.line}: no header was found in {shown(', '.join(first.cells))} or below it. "
            f'The table needs a row of headings: "{label},hex" or "{label},r,g,b".'
        )
    columns = Columns(table.header.cells)
    with located(f"line {table.header.line}"):
        columns.check_unique()
        if not table.rows:
            raise PaintmixError("there are no rows below the header.")
    width = len(table.header.cells)
    for row in table.rows:
        extra = row.cells[width:]
        if extra and (
            columns.label(label) == width - 1 or any(re.fullmatch(r"#?[\d.a-fA-F]+", cell) for cell in extra)
        ):
            raise PaintmixError(
                f"line {row.line}: there are {len(row.cells)} cells under {width} headings. "
                "Put quotes round any name or number that holds a comma."
            )
    return columns


def number(text: str, what: str) -> float:
    """A cell's number, with a decimal point or a decimal comma."""
    cleaned = unicodedata.normalize("NFKC", text).replace("−", "-").replace(",", ".").lstrip("'")
    if not re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", cleaned) or not math.isfinite(float(cleaned)):
        raise PaintmixError(f"{what} is {shown(text) if text else 'empty'}, and it must be a number.")
    return float(cleaned)


def vector(row: Row, columns: Columns, at: Sequence[int]) -> Vector:
    """Three cells' numbers."""
    x, y, z = (number(row.cell(i), shown(columns.header[i])) for i in at)
    return x, y, z


def read_colors(table: Table, columns: Columns, instrument: Instrument | None) -> list[Vector | None]:
    """Each row's colour as sRGB 0-255, or None where its colour cells are empty or say "unknown"."""
    direct = bool(columns.rgb) or columns.at("hex") is not None
    if not direct and instrument is None and columns.has_color:
        raise PaintmixError(
            "it holds an instrument's readings. Convert them first with `paintmix paints FILE -o paints.csv`."
        )
    if not direct and instrument is not None and columns.spectrum:
        return [*_spectra(table, columns, instrument)]
    colors: list[Vector | None] = []
    for row in table.rows:
        with located(f"line {row.line}"):
            color = _srgb(row, columns)
            if color is None and instrument is not None and any(row.cell(i) for i in columns.lab):
                stated = row.cell(columns.at("white")) or " ".join([table.title, *columns.header])
                color = instrument.from_lab(vector(row, columns, columns.lab), stated)
            colors.append(color)
    levels = [level for color in colors if color for level in color]
    if columns.rgb and 0 < max(levels, default=0) <= 1 and any(level % 1 for level in levels):
        raise PaintmixError(
            f"line {table.rows[0].line}: every value is within 0-1, but colours are 0-255. Multiply them by 255."
        )
    return colors


def _srgb(row: Row, columns: Columns) -> Vector | None:
    text = row.cell(columns.at("hex")).lstrip("'")
    written = None
    if text and text.lower() != UNKNOWN:
        written = from_notation(re.sub(r"^0[xX]", "#", text), 255)
        if written is None:
            hint = " A spreadsheet may have taken it for a number: start it with #." if text[0].isdigit() else ""
            raise PaintmixError(f"{shown(text)} is not a colour. Write six hex digits, such as #00357b.{hint}")
    if not any(row.cell(i) for i in columns.rgb):
        return written
    levels = from_numbers(vector(row, columns, columns.rgb), 255)
    if written and max(abs(a - b) for a, b in zip(written, levels, strict=True)) > 1:
        raise PaintmixError(f"{shown(text)} and the r, g, b cells are different colours. Correct or clear one.")
    return levels


def _spectra(table: Table, columns: Columns, instrument: Instrument) -> list[Vector]:
    spectra = []
    for row in table.rows:
        with located(f"line {row.line}"):
            spectrum = [number(row.cell(i).rstrip("% "), f"reflectance at {nm:g} nm") for nm, i in columns.spectrum]
            if not -2 <= min(spectrum) <= max(spectrum) <= 200:
                raise PaintmixError("reflectance must be 0-1, or 0-100 as a percentage.")
            spectra.append(spectrum)
    peaks = [max(spectrum) for spectrum in spectra]
    unit = 100 if max(peaks) > 2 else 1
    if unit == 100 and 0 < min(peaks) <= 1:
        line = table.rows[peaks.index(min(peaks))].line
        raise PaintmixError(f"line {line}: this row is within 0-1 while others are percentages. Use one scale.")
    return instrument.from_spectra([nm for nm, _ in columns.spectrum], [[v / unit for v in s] for s in spectra])
