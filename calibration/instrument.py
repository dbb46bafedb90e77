"""Measurements from a table, including an instrument's L*a*b* or reflectance."""

from __future__ import annotations

import re
import warnings
from collections.abc import Sequence
from functools import cached_property
from types import ModuleType

import numpy as np

from paintmix.colorimetry import Array, from_linear
from paintmix.errors import PaintmixError, shown
from paintmix.files.disk import PathLike
from paintmix.files.measurements import load_measurements
from paintmix.gslc import Vector, clip
from paintmix.measurements import Measurements

from . import require
from .science import colour_science

WHITES = ("D50", "D55", "D65", "D75", "A", "C")
_OBSERVERS = {"2": "CIE 1931 2 Degree Standard Observer", "10": "CIE 1964 10 Degree Standard Observer"}


def read_measurements(path: PathLike, *, white: str | None = None, encoding: str | None = None) -> Measurements:
    """Read a CSV or .xlsx table with a `recipe` column and a colour: `hex`, `r,g,b`, `L*,a*,b*` or reflectance.

    `white`, such as "D50" or "D65/10", is the white point of L*a*b* readings where the file does not state it.
    `encoding` is needed only where a code page cannot be inferred.
    """
    return load_measurements(path, encoding, Converter(white))


class Converter:
    """Turns readings into sRGB, clipped. Spectra are lit by D65; L*a*b* is adapted to it by Bradford's transform."""

    def __init__(self, white: str | None = None) -> None:
        self._white = None if white is None else _white_in(f"illuminant {white}")
        if white is not None and self._white is None:
            raise PaintmixError(f"{shown(white)} is not a known white point. Use one of {', '.join(WHITES)}.")

    @cached_property
    def _colour(self) -> ModuleType:
        """For `from_lab`, which is called for every row."""
        require("Reading L*a*b*")
        return colour_science()

    def from_lab(self, lab: Vector, stated: str) -> Vector:
        own = _white_in(f"illuminant {stated}" if len(stated) < 8 else stated)
        if own and self._white and own[0] != self._white[0]:
            raise PaintmixError(f"the file says {own[0]}, but the white point given is {self._white[0]}. Drop one.")
        white = self._white or own
        if white is None:
            raise PaintmixError(
                "L*a*b* needs its white point, and the file does not state one. Instruments often use D50. "
                'Give --white D50 or --white D65 (white="D50" in code), or add an "illuminant" column.'
            )
        if not (0 <= lab[0] <= 110 and max(map(abs, lab)) <= 200):
            raise PaintmixError(f"{shown(lab)} is not an L*a*b* colour: L* runs from 0 to 100.")
        colour = self._colour
        xy = colour.CCS_ILLUMINANTS[_OBSERVERS[white[1]]][white[0]]
        xyz = colour.Lab_to_XYZ(np.array(lab), xy)
        return _levels(colour.XYZ_to_sRGB(xyz, xy, "Bradford", apply_cctf_encoding=False))

    def from_spectra(self, wavelengths: Sequence[float], spectra: Sequence[Sequence[float]]) -> list[Vector]:
        steps = np.diff(wavelengths)
        if wavelengths[0] > 420 or wavelengths[-1] < 680 or steps.max() > 25 or not steps.all():
            raise PaintmixError("reflectance must cover 420 to 680 nm in steps of up to 25 nm, each wavelength once.")
        require("Reading reflectance")
        colour = colour_science()
        shape = colour.SpectralShape(380, 780, 1)
        # Interpolation is linear in the readings, so one conversion for each wavelength serves every spectrum.
        bands = np.array([np.interp(shape.wavelengths, wavelengths, band) for band in np.eye(len(wavelengths))])
        with warnings.catch_warnings(action="ignore"):
            light = colour.SDS_ILLUMINANTS["D65"]
            xyz = colour.msds_to_XYZ(bands, illuminant=light, method="Integration", shape=shape) / 100
        return [_levels(row) for row in colour.XYZ_to_sRGB(np.array(spectra) @ xyz, apply_cctf_encoding=False)]


def _white_in(text: str) -> tuple[str, str] | None:
    """The white point and the observer that some text names."""
    found = re.findall(r"(?<![A-Z0-9])(D ?(?:50|55|65|75))(?!\d)|ILLUMINANT:? +([AC])\b", text.upper())
    names = {"".join(match).replace(" ", "") for match in found}
    if len(names) > 1:
        raise PaintmixError(f"the file names several white points: {', '.join(sorted(names))}. Keep one.")
    wide = re.search(r"/ ?10\b|\b10 ?(°|deg)", text, re.IGNORECASE)
    return (names.pop(), "10" if wide else "2") if names else None


def _levels(light: Array) -> Vector:
    return clip(*from_linear(light).round(2).tolist())
