"""Measurements from a table, including an instrument's L*a*b*, XYZ or reflectance."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from paintmix.color.colorimetry import Array, from_linear
from paintmix.errors import PaintmixError, quote_value
from paintmix.gslc import Vector
from paintmix.io.color_table import Conditions
from paintmix.paints.sources import TableLike
from paintmix.profile.measurement_tables import load_measurements
from paintmix.profile.measurements import WAVELENGTHS, Measurements
from paintmix.support.arguments import checked_text

from .colour_library import colour_science, spectral_weights

WHITES = ("D50", "D55", "D65", "D75", "A", "C", "E", *(f"F{number}" for number in range(1, 13)))
_TRADE_NAMES = {"TL84": "F11", "CWF": "F2"}
_OBSERVERS = {"2": "CIE 1931 2 Degree Standard Observer", "10": "CIE 1964 10 Degree Standard Observer"}
# A lone letter is an illuminant only after that word, or in brackets.
_ILLUMINANT = re.compile(
    r"(?<![A-Z0-9])(D ?(?:50|55|65|75)|TL ?84|CWF)(?!\d)"
    r"|(?:ILLUMINA[A-Z_]*[:=, ]+|[(\[])([ACE]|FL? ?\d\d?)(?![A-Z0-9*])"
)
_OBSERVER = re.compile(r"/ ?(2|10)(?![\d/])|\b(2|10) ?(?:°|º|DEG)|OBSERVER[A-Z_]*[:=, ]+(2|10)\b|CIE ?19(31|64)")


def read_measurements(path: TableLike, *, white: str | None = None, encoding: str | None = None) -> Measurements:
    """Read a table with a recipe and a colour in each row: `hex`, `r,g,b`, `L*,a*,b*` or reflectance.

    Args:
        path: A path, an open stream, the file's bytes, or a pandas DataFrame.
        white: The white point of `L*,a*,b*` readings, such as "D50" or "D65/10", where the table does not state it.
        encoding: The file's code page, such as "cp1250". It is needed only where that cannot be inferred.

    Returns:
        A swatch for each row, ready for `calibrate`.

    Raises:
        PaintmixError: If a row cannot be read. It names the line, and counts a DataFrame's header as line 1.

    Example:
        >>> from io import StringIO
        >>> from paintmix.calibration import read_measurements
        >>> table = StringIO("recipe,hex\\nCobalt,#234b96\\nCobalt + White:4,#8fa9d6\\n")
        >>> read_measurements(table)[1].recipe
        'Cobalt:1 + White:4'
    """
    return load_measurements(path, encoding, Converter(white))


class Converter:
    """Turns readings into sRGB, not clipped. Spectra are lit by D65; the rest is adapted to it by Bradford's method."""

    def __init__(self, white: str | None = None) -> None:
        self._given = "" if white is None else _illuminant_named(checked_text(white, "white", '"D50"'))
        self._given_observer = _observer_in(white or "")

    def from_coordinates(self, space: str, values: Vector, conditions: Conditions) -> Vector:
        illuminant = self._illuminant(space, conditions)
        observer = self._observer(conditions)
        hue_or_b = 360 if space == "LCh" else 200
        if not (0 <= values[0] <= 120 and abs(values[1]) <= 200 and abs(values[2]) <= hue_or_b):
            raise PaintmixError(f"{quote_value(values)} is not a colour in {space}, where white is 100.")
        with colour_science(f"Reading {space}") as colour:
            white = colour.CCS_ILLUMINANTS[_OBSERVERS[observer]][illuminant.replace("F", "FL")]
            if space == "XYZ":
                xyz = np.array(values) / 100
            elif space == "Hunter Lab":
                xyz = colour.Hunter_Lab_to_XYZ(np.array(values), 100 * colour.xy_to_XYZ(white), None) / 100
            else:
                xyz = colour.Lab_to_XYZ(colour.LCHab_to_Lab(values) if space == "LCh" else np.array(values), white)
            return _levels(colour.XYZ_to_sRGB(xyz, white, "Bradford", apply_cctf_encoding=False))

    def from_spectra(
        self, wavelengths: Sequence[float], spectra: Sequence[Sequence[float]]
    ) -> list[tuple[Vector, tuple[float, ...]]]:
        steps = np.diff(wavelengths)
        if wavelengths[0] > 420 or wavelengths[-1] < 680 or steps.max() > 25 or not steps.all():
            raise PaintmixError("reflectance must cover 420 to 680 nm in steps of up to 25 nm, each wavelength once.")
        lights = np.array(spectra) @ spectral_weights(wavelengths).T
        kept = (tuple(np.interp(WAVELENGTHS, wavelengths, spectrum).round(5).tolist()) for spectrum in spectra)
        return list(zip(map(_levels, lights), kept, strict=True))

    def _illuminant(self, space: str, conditions: Conditions) -> str:
        if conditions.illuminant:
            stated = _illuminant_named(conditions.illuminant)
        else:
            stated = _illuminant_in(conditions.heading) or _illuminant_in(conditions.title)
            unknown = re.search(r"(?i:illuminant)[:=, ]+([A-Z][\w-]*\d)", conditions.title)
            stated = stated or (_illuminant_named(unknown[1]) if unknown else "")
        if stated and self._given and stated != self._given:
            raise PaintmixError(f"the file says {stated}, but the white point given is {self._given}. Drop one.")
        if not stated and not self._given:
            raise PaintmixError(
                f"{space} needs its white point, and the file does not state one. Instruments often use D50. "
                'Give --white D50 or --white D65 (white="D50" in code), or add an "illuminant" column.'
            )
        return stated or self._given

    def _observer(self, conditions: Conditions) -> str:
        own = _observer_in(f"observer {conditions.observer}")
        if conditions.observer and not own:
            raise PaintmixError(f"the observer {quote_value(conditions.observer)} is not known. Use 2 or 10.")
        stated = own or _observer_in(f"{conditions.illuminant} {conditions.heading} {conditions.title}")
        return self._given_observer or stated or "2"


def _illuminant_in(text: str) -> str:
    """The illuminant that some text names, or ""."""
    found = ("".join(match).replace(" ", "").replace("FL", "F") for match in _ILLUMINANT.findall(text.upper()))
    names = {_TRADE_NAMES.get(name, name.replace("F0", "F")) for name in found} & set(WHITES)
    if len(names) > 1:
        raise PaintmixError(f"the file names several white points: {', '.join(sorted(names))}. Keep one.")
    return names.pop() if names else ""


def _illuminant_named(text: str) -> str:
    name = _illuminant_in(f"illuminant {text}")
    if not name:
        raise PaintmixError(
            f"{quote_value(text)} is not a known white point. Use D50, D55, D65, D75, A, C, E or F1 to F12."
        )
    return name


def _observer_in(text: str) -> str:
    match = _OBSERVER.search(text.upper())
    found = "".join(filter(None, match.groups())) if match else ""
    return {"31": "2", "64": "10"}.get(found, found)


def _levels(light: Array) -> Vector:
    r, g, b = from_linear(light).round(2).tolist()
    return r, g, b
