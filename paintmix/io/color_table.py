"""The colour in each row of a table. A column that could change a row's meaning is used, or named in a note."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager
from typing import NamedTuple, Protocol

from paintmix.color.notation import from_notation, from_numbers
from paintmix.errors import PaintmixError, quote_value, quote_values
from paintmix.gslc import Vector, clip

from .bad_rows import BadRows
from .disk import errors_at, warn
from .headings import Columns, Coordinates
from .rows import Row, Table, number, optional_number
from .shapes import with_header
from .swatch_formats import ROUGH_INKS, from_cmyk

#: What a palette says for a paint whose colour is not known.
UNKNOWN = "unknown"

_WITH_GLOSS = re.compile(r"(?<![a-z])(sci|spin|rsin|included)(?![a-z])", re.IGNORECASE)
_WITHOUT_GLOSS = re.compile(r"(?<![a-z])(sce|spex|rsex|excluded)(?![a-z])", re.IGNORECASE)
#: A cell of words, such as "Blue" or "Red-violet", and not of a colour's digits.
_WORDS = re.compile(rf"(?!(?:[a-f]{{6}}|{UNKNOWN})$)[^\W\d][^#\d]*", re.IGNORECASE)
_INK_HEADINGS = (
    ("c", "m", "y", "k"),
    ("cyan", "magenta", "yellow", "black"),
    ("cyan", "magenta", "yellow", "key"),
    ("cmykc", "cmykm", "cmyky", "cmykk"),
    ("cmyk",),
)
#: Colours closer than this CIEDE2000 are one colour, rounded or converted by another program.
_SAME_COLOR = 1.0
#: A row's written colour agrees with its spectrum within this CIEDE2000.
_SAME_AS_SPECTRUM = 3.0


class Conditions(NamedTuple):
    """How a reading was made: by the row's own cells, by its columns' headings, and by the text around the table."""

    illuminant: str
    observer: str
    heading: str
    title: str


class Instrument(Protocol):
    """Converts an instrument's readings to sRGB levels, not clipped. The calibration package has one."""

    def from_coordinates(self, space: str, values: Vector, conditions: Conditions) -> Vector:
        """`space` is "Lab", "Hunter Lab", "LCh" or "XYZ"."""

    def from_spectra(
        self, wavelengths: Sequence[float], spectra: Sequence[Sequence[float]]
    ) -> list[tuple[Vector, tuple[float, ...]]]:
        """Each colour, with its reflectance as `Measurement.spectrum` holds it. Reflectance is 0-1."""


class ColorRead(NamedTuple):
    """A row's colour within sRGB. `unclipped` is the reading itself, where that lies beyond."""

    color: Vector
    unclipped: Vector | None = None
    spectrum: tuple[float, ...] | None = None


class ColorTable:
    """A table that must have a `label` column ("name" or "recipe") and, unless `readings` is never asked, colours.

    `bad_rows` says whether a row that cannot be read stops the reading, which by default it does.
    """

    def __init__(self, table: Table, label: str, file: object, bad_rows: BadRows | None = None) -> None:
        table = with_header(table)
        if table.header is None:
            raise no_header(table, label)
        self.title = table.title
        self.rows = table.rows
        self.file = file
        self.bad_rows = bad_rows or BadRows()
        self.columns = Columns(table.header.cells)
        self.columns = Columns(table.header.cells, [*self._amounts_named_as_colors(), *self._hue_columns()])
        self.label = self.columns.label(label)
        with errors_at(f"line {table.header.line}"):
            self.columns.check_unique()
            if not table.rows:
                raise PaintmixError("there are no rows below the header.")
        self._check_widths()
        self._keep_one_kind(self._specular_column(), _gloss_rank, "with and without gloss")
        self._keep_one_kind(self.columns.at("illuminant"), _illuminant_rank, "under several lights")

    def cell(self, row: Row, role: str) -> str:
        """The text in the column with this role, or ""."""
        return row.cell(self.columns.at(role))

    def catching(self, row: Row) -> AbstractContextManager[None]:
        """Hand an error in reading this row to `bad_rows`."""
        return self.bad_rows.catching(row, row.cell(self.label))

    def vector(self, row: Row, at: Sequence[int]) -> Vector:
        """Three cells' numbers."""
        x, y, z = (number(row.cell(i), quote_value(self.columns.header[i])) for i in at)
        return x, y, z

    def note_unused(self, used: Iterable[int] = (), roles: Iterable[str] = ()) -> None:
        """Name the columns that hold something and were not read: unknown ones, and those with these roles."""
        unread = {*self.columns.unknown, *(i for role in roles for i in self.columns.every(role))}
        unread -= {*used, self.label, self._specular_column()}
        names = [self.columns.header[i] for i in sorted(unread) if any(row.cell(i) for row in self.rows)]
        if names:
            warn(self.file, f"these columns were not used: {quote_values(names)}.")

    def readings(self, instrument: Instrument | None) -> list[ColorRead | None]:
        """Each row's colour, or None where its colour cells are empty or say "unknown"."""
        columns = self.columns
        is_measured = bool(columns.readings or columns.spectrum)
        is_device = columns.has_device_rgb and is_measured
        has_srgb = columns.at("hex") is not None or (bool(columns.rgb) and not is_device)
        if instrument is None and is_measured and not has_srgb:
            raise PaintmixError(
                "it holds an instrument's readings. Convert them first with `paintmix paints FILE -o paints.csv`."
            )
        if is_device:
            warn(self.file, "RGB_R, RGB_G and RGB_B are a device's values, so the measured colours were read instead.")
        spectral = self._spectra(instrument) if instrument else {}
        coordinates = self._best_coordinates() if not has_srgb and len(spectral) < len(self.rows) else None
        readings: list[ColorRead | None] = []
        for i, row in enumerate(self.rows):
            reading = None
            with self.catching(row):
                reading = self._written(row, () if is_device else columns.rgb)
                if i in spectral:
                    reading = self._reconciled(row, reading, spectral[i])
                elif reading is None and instrument and columns.readings:
                    reading = self._converted(row, coordinates or columns.readings[0], instrument)
            readings.append(reading)
        self._check_scale(readings)
        self._note_clipped(readings)
        return readings

    def ink_columns(self) -> list[int]:
        """In a palette with no other colours: the columns of cyan, magenta, yellow and black, or one with all four."""
        keys = self.columns.keys
        found = (headings for headings in _INK_HEADINGS if not self.columns.has_color and set(headings) <= set(keys))
        return [keys.index(heading) for heading in next(found, ())]

    def from_inks(self, at: Sequence[int]) -> list[Vector | None]:
        """Each row's rough colour from its `ink_columns`, which are percentages, or all within 0-1."""
        inks: dict[Row, list[float]] = {}
        for row in self.rows:
            cells = [row.cell(i) for i in at] if len(at) > 1 else re.findall(r"-?[\d.]+", row.cell(at[0]))
            with self.catching(row):
                amounts = [number(cell.rstrip("% "), "an ink") for cell in cells] if any(cells) else []
                if len(amounts) not in (0, 4) or not all(0 <= ink <= 100 for ink in amounts):
                    raise PaintmixError("CMYK is four numbers from 0 to 100.")
                inks[row] = amounts
        full = 100 if any(ink > 1 for amounts in inks.values() for ink in amounts) else 1
        warn(self.file, ROUGH_INKS)
        return [from_cmyk([ink / full for ink in inks[row]]) if inks.get(row) else None for row in self.rows]

    def _amounts_named_as_colors(self) -> list[int]:
        """Columns headed White, or Red, Green and Blue, that hold how much of a paint is in each mix."""
        columns = self.columns
        rows = self.rows
        white = columns.at("illuminant")
        amounts = []
        if white is not None and all(optional_number(row.cell(white) or "0") is not None for row in rows):
            amounts.append(white)
        spelt_out = bool(columns.rgb) and columns.keys[columns.rgb[0]] == "red"
        if spelt_out and (columns.at("hex") is not None or columns.readings or columns.spectrum):
            levels = [[optional_number(row.cell(i)) or 0 for i in columns.rgb] for row in rows]
            if max(map(max, levels), default=0) <= 100 and sum(0 in row for row in levels) > len(rows) / 2:
                amounts += columns.rgb
        return amounts

    def _is_hue(self, row: Row) -> bool:
        """Whether a row has only a word, such as "Blue", under a heading of "Colour" that might have held its hex."""
        at = self.columns.at("hex")
        return at is not None and self.columns.keys[at] in ("color", "colors") and bool(_WORDS.fullmatch(row.cell(at)))

    def _hue_columns(self) -> list[int]:
        """Find a column headed "Colour" that holds only such words."""
        at = self.columns.at("hex")
        are_hues = [self._is_hue(row) for row in self.rows if row.cell(at)]
        return [at] if at is not None and are_hues and all(are_hues) else []

    def _check_widths(self) -> None:
        width = len(self.columns.header)
        for row in self.rows:
            extra = row.cells[width:]
            if extra and (self.label == width - 1 or any(re.fullmatch(r"#?[\d.a-fA-F]+", cell) for cell in extra)):
                with self.catching(row):
                    raise PaintmixError(
                        f"there are {len(row.cells)} cells under {width} headings. "
                        "Put quotes round any name or number that holds a comma."
                    )

    def _specular_column(self) -> int | None:
        """By its heading, or else by what it holds, since every maker heads it differently."""
        for i in (self.columns.at("specular"), *self.columns.unknown):
            if i is not None and all(_gloss_rank(row.cell(i)) != 1 for row in self.rows):
                return i
        return None

    def _keep_one_kind(self, column: int | None, rank: Callable[[str], int], kinds: str) -> None:
        """Where samples were read several ways, keep the best way's rows. Averaging them would give no real colour."""
        ways: dict[str, set[str]] = {}
        for row in self.rows:
            ways.setdefault(row.cell(self.label), set()).add(row.cell(column))
        repeated = sorted({way for each in ways.values() if len(each) > 1 for way in each if way})
        if len(repeated) < 2:
            if column == self._specular_column() and len({row.cell(column) for row in self.rows}) > 1:
                warn(self.file, f"its samples were read {kinds}, so their colours may not compare.")
            return
        best = min(repeated, key=rank)
        self.rows = [row for row in self.rows if row.cell(column) == best or best not in ways[row.cell(self.label)]]
        warn(
            self.file,
            f"it has readings {kinds} ({quote_values(repeated)}). Those marked {quote_value(best)} were used.",
        )

    def _best_coordinates(self) -> Coordinates | None:
        readings = self.columns.readings
        if not readings:
            return None
        best = min(
            readings, key=lambda r: ("hunter" in r.qualifier, _illuminant_rank(r.qualifier), _gloss_rank(r.qualifier))
        )
        if len({each.qualifier for each in readings if each.space == best.space}) > 1:
            used = quote_values(self.columns.header[i] for i in best.columns)
            warn(self.file, f"it has several sets of readings, and {used} were used.")
        return best

    def _converted(self, row: Row, coordinates: Coordinates, instrument: Instrument) -> ColorRead | None:
        if not any(row.cell(i) for i in coordinates.columns):
            return None
        headings = " ".join(self.columns.header[i] for i in coordinates.columns)
        # HunterLab makes instruments too, so a title alone counts only where the headings have no stars.
        in_title = re.search(r"hunter[ _]+l", self.title, re.IGNORECASE) and "*" not in headings
        is_hunter = coordinates.space == "Lab" and ("hunter" in coordinates.qualifier or in_title)
        context = " ".join([self.title, *(self.columns.header[i] for i in self.columns.unknown)])
        conditions = Conditions(self.cell(row, "illuminant"), self.cell(row, "observer"), headings, context)
        values = self.vector(row, coordinates.columns)
        return _within_srgb(
            instrument.from_coordinates("Hunter Lab" if is_hunter else coordinates.space, values, conditions)
        )

    def _written(self, row: Row, rgb: Sequence[int]) -> ColorRead | None:
        """The colour that the row gives as hex, or as r, g and b."""
        text = "" if self._is_hue(row) else self.cell(row, "hex").lstrip("'")
        color = None
        if text and text.lower() != UNKNOWN:
            color = from_notation(re.sub(r"^0[xX]", "#", text), 255)
            if color is None:
                hint = " A spreadsheet may have taken it for a number: start it with #." if text[0].isdigit() else ""
                raise PaintmixError(
                    f"{quote_value(text)} is not a colour. Write six hex digits, such as #00357b.{hint}"
                )
        if any(row.cell(i) for i in rgb):
            levels = from_numbers(self.vector(row, rgb), 255)
            if color and _levels_apart(color, levels) > 1:
                raise PaintmixError(
                    f"{quote_value(text)} and the r, g, b cells are different colours. Correct or clear one."
                )
            color = levels
        if color and any(row.cell(i) for i in self.columns.unclipped):
            unclipped = self.vector(row, self.columns.unclipped)
            if _levels_apart(clip(*unclipped), color) <= 1:  # else the colour has been edited since
                return ColorRead(color, unclipped)
        return None if color is None else ColorRead(color)

    def _reconciled(self, row: Row, written: ColorRead | None, spectral: ColorRead) -> ColorRead:
        if written is None:
            return spectral
        if _delta_e(written.color, spectral.color) <= _SAME_AS_SPECTRUM:
            return written._replace(spectrum=spectral.spectrum)
        warn(
            self.file,
            f"line {row.line}: the colour is not its spectrum's, which was used. Clear the one that is wrong.",
        )
        return spectral

    def _spectra(self, instrument: Instrument) -> dict[int, ColorRead]:
        """By position, for the rows that have a spectrum."""
        bands = [(nm, i) for nm, i in self.columns.spectrum if any(row.cell(i) for row in self.rows)]
        spectra = {}
        for at, row in enumerate(self.rows):
            if any(row.cell(i) for _, i in bands):
                with errors_at(f"line {row.line}"):
                    spectra[at] = [number(row.cell(i).rstrip("% "), f"reflectance at {nm:g} nm") for nm, i in bands]
                    if not -2 <= min(spectra[at]) <= max(spectra[at]) <= 200:
                        raise PaintmixError("reflectance must be 0-1, or 0-100 as a percentage.")
        if not spectra:
            return {}
        peaks = {at: max(spectrum) for at, spectrum in spectra.items()}
        unit = 100 if max(peaks.values()) > 2 else 1
        darkest = min(peaks, key=peaks.__getitem__)
        if unit == 100 and 0 < peaks[darkest] <= 1:
            line = self.rows[darkest].line
            raise PaintmixError(f"line {line}: this row is within 0-1 while others are percentages. Use one scale.")
        converted = instrument.from_spectra([nm for nm, _ in bands], [[v / unit for v in s] for s in spectra.values()])
        return {at: _within_srgb(*each) for at, each in zip(spectra, converted, strict=True)}

    def _check_scale(self, readings: Sequence[ColorRead | None]) -> None:
        """Refuse `r,g,b` on 0-1. One colour in whole levels may be that dark, but not a set."""
        colors = [reading.color for reading in readings if reading and any(reading.color)]
        levels = [level for color in colors for level in color]
        could_be_levels = len(colors) == 1 and not any(level % 1 for level in levels)
        if self.columns.rgb and 0 < max(levels, default=0) <= 1 and not could_be_levels:
            raise PaintmixError(
                f"line {self.rows[0].line}: every value is within 0-1, but colours are 0-255. Multiply them by 255."
            )

    def _note_clipped(self, readings: Sequence[ColorRead | None]) -> None:
        moves = {
            row.cell(self.label): _delta_e(reading.color, reading.unclipped)
            for row, reading in zip(self.rows, readings, strict=True)
            if reading and reading.unclipped
        }
        moved = [name for name, move in moves.items() if move > _SAME_COLOR]
        if moved:
            warn(
                self.file,
                f"{quote_values(moved)} cannot be shown in sRGB, and moved by up to ΔE {max(moves.values()):.0f} when "
                "clipped to it. A calibration fits the reading itself.",
            )


def no_header(table: Table, label: str) -> PaintmixError:
    """The error for a table whose columns cannot be told."""
    first = table.rows[0]
    return PaintmixError(
        f"line {first.line}: no header was found in {quote_value(', '.join(first.cells))} or below it. "
        f'The table needs a row of headings: "{label},hex" or "{label},r,g,b".'
    )


def _within_srgb(levels: Vector, spectrum: tuple[float, ...] | None = None) -> ColorRead:
    color = clip(*levels)
    return ColorRead(color, None if color == levels else levels, spectrum)


def _gloss_rank(text: str) -> int:
    """A painter sees the colour without its gloss, so that comes first."""
    return 0 if _WITHOUT_GLOSS.search(text) else 2 if _WITH_GLOSS.search(text) else 1


def _illuminant_rank(text: str) -> int:
    """sRGB's own white comes first, then other daylight."""
    return 0 if "d65" in text.lower() else 1 if re.search(r"d\d\d", text.lower()) else 2


def _levels_apart(one: Vector, other: Vector) -> float:
    return max(abs(a - b) for a, b in zip(one, other, strict=True))


def _delta_e(one: Vector, other: Vector) -> float:
    from paintmix.color.colorimetry import delta_e

    return float(delta_e([*map(float, one)], [*map(float, other)]))
