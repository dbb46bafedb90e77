"""How truly a colour is read from a photo with white paper in it, under simulated lamps."""

from __future__ import annotations

import io
from argparse import Namespace
from collections.abc import Iterator

import numpy as np
from PIL import Image

from paintmix import PaintmixError
from paintmix.calibration.colour_library import colour_science
from paintmix.color.colorimetry import Array, delta_e, from_linear, linear_to_lab
from paintmix.color.paper import PAPER_REFLECTANCE
from paintmix.gslc import M65
from paintmix.io.images import Picture
from paintmix.io.photograph import Photograph

from .common import table

_WAVELENGTHS = np.arange(400, 701, 10)
_TO_SRGB = np.linalg.inv(M65)
#: Lamps as gains on linear red, green and blue.
_GAINS = {"warm": (0.9, 0.68, 0.42), "cool": (0.6, 0.72, 0.9), "dim": (0.2, 0.18, 0.15)}
#: CIE illuminants: a filament, a halophosphate tube, a triphosphor tube, and a warm and a cool LED.
_ILLUMINANTS = ("A", "FL2", "FL11", "LED-B2", "LED-B5")
#: The camera's white balance takes out this share of the lamp's colour, in its logarithm.
_BALANCED = 0.7
#: The light falls by this much in its logarithm from one side of the photo to the other.
_GRADIENT = 0.25
#: A real sheet is not quite the white that is assumed: the logarithm of its reflectance has this deviation.
_PAPER_DOUBT = 0.03
#: A colour is muted, as most walls are, below this chroma.
_MUTED = 30
_PAPER = (0.7, 0.5)
_WALL = (0.4, 0.5)


def _cases() -> Iterator[tuple[str, Array, Array, Array]]:
    """Each lamp's name, the 24 colours `(24, 3)` in daylight and to the camera, and a perfect white to the camera."""
    with colour_science("The benchmark of lamps") as colour:
        patches = colour.SDS_COLOURCHECKERS["BabelColor Average"].values()
        spectra = np.array([patch[_WAVELENGTHS] for patch in patches])
        eye = colour.MSDS_CMFS["CIE 1931 2 Degree Standard Observer"][_WAVELENGTHS]
        nikon = colour.MSDS_CAMERA_SENSITIVITIES["Nikon 5100 (NPL)"][_WAVELENGTHS]
        lamps = {name: colour.SDS_ILLUMINANTS[name][_WAVELENGTHS] for name in ("D65", *_ILLUMINANTS)}
    daylight = lamps["D65"][:, None] * eye @ _TO_SRGB.T
    true = spectra @ (daylight / daylight.sum(axis=0))
    for name, gains in _GAINS.items():
        yield f"{name}, as gains", true, true * gains, np.array(gains)

    def balanced(lamp: str) -> tuple[Array, Array]:
        white = lamps[lamp] @ nikon
        return spectra * lamps[lamp] @ nikon / white, white

    # The camera has one colour matrix, fitted to these colours in daylight. One that adapts it to the lamp does better.
    in_daylight, day_white = balanced("D65")
    matrix = np.linalg.lstsq(in_daylight, true)[0]
    matrix /= matrix.sum(axis=0)
    for name in lamps:
        raw, white = balanced(name)
        cast = (white / day_white) ** (1 - _BALANCED)
        exposure = 0.7 / (cast @ matrix).max()
        yield name, true, raw * cast @ matrix * exposure, cast @ matrix * exposure


def _photo(wall: Array, paper: Array, random: np.random.Generator) -> Picture:
    """A wall with a sheet on it, under a gradient of light in any direction, with noise, as a JPEG."""
    light = np.empty((360, 480, 3))
    light[:] = wall
    light[100:260, 280:400] = paper
    down, across = np.mgrid[-0.375:0.375:360j, -0.5:0.5:480j]
    angle = random.uniform(0, 2 * np.pi)
    light *= np.exp(_GRADIENT * (np.cos(angle) * across + np.sin(angle) * down))[..., None]
    levels = from_linear(light.clip(0, 1)) + random.normal(0, 3, light.shape)
    file = io.BytesIO()
    Image.fromarray(np.rint(levels).clip(0, 255).astype(np.uint8)).save(file, "JPEG", quality=80)
    return Picture(np.asarray(Image.open(file)))


def run(arguments: Namespace) -> None:
    random = np.random.default_rng(0)
    rows = []
    for name, true, seen, white in _cases():
        before = []
        after = []
        for own, wall in zip(from_linear(true.clip(0, 1)), seen, strict=True):
            paper = white * PAPER_REFLECTANCE * np.exp(random.normal(0, _PAPER_DOUBT))
            photograph = Photograph(_photo(wall, paper, random))
            before.append(float(delta_e(photograph.color_at(_WALL), own)))
            try:
                after.append(float(delta_e(photograph.with_white(_PAPER).color_at(_WALL), own)))
            except PaintmixError:
                after.append(np.inf)
        errors = np.array(after)
        muted = np.hypot(*linear_to_lab(true)[:, 1:].T) < _MUTED
        rows.append([name, float(np.mean(before)), *_summary(errors[muted]), *_summary(errors)])
    header = ["Lamp", "Unmarked", "Muted", "Worst", "Within 3", "All", "Worst", "Within 3"]
    title = "The ColorChecker's colours as walls in simulated photos: mean ΔE00 from daylight. The target is 3."
    table(title, header, rows)


def _summary(errors: Array) -> list[object]:
    return [float(errors.mean()), float(errors.max()), f"{(errors < 3).sum()} of {len(errors)}"]
