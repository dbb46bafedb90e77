"""Pictures in other colour spaces, as sRGB: by an ICC profile, or by the space that the file declares."""

from __future__ import annotations

import io
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from PIL import ExifTags, Image, ImageCms

from paintmix.core.colorimetry import Array, from_linear, to_linear
from paintmix.core.errors import PaintmixError

_D65, _C = (0.3127, 0.3290), (0.310, 0.316)
#: The chromaticities of white, red, green and blue, by their code in ITU-T H.273. Code 2 is "not stated".
_PRIMARIES: dict[int, tuple[float, ...]] = {
    **dict.fromkeys((1, 2), (*_D65, 0.64, 0.33, 0.30, 0.60, 0.15, 0.06)),  # sRGB
    4: (*_C, 0.67, 0.33, 0.21, 0.71, 0.14, 0.08),  # NTSC
    5: (*_D65, 0.64, 0.33, 0.29, 0.60, 0.15, 0.06),  # PAL
    **dict.fromkeys((6, 7), (*_D65, 0.630, 0.340, 0.310, 0.595, 0.155, 0.070)),  # SMPTE C
    9: (*_D65, 0.708, 0.292, 0.170, 0.797, 0.131, 0.046),  # BT.2020
    11: (0.314, 0.351, 0.680, 0.320, 0.265, 0.690, 0.150, 0.060),  # DCI-P3
    12: (*_D65, 0.680, 0.320, 0.265, 0.690, 0.150, 0.060),  # Display P3
}
_ADOBE_RGB, _ADOBE_GAMMA = (*_D65, 0.64, 0.33, 0.21, 0.71, 0.15, 0.06), 563 / 256
_BRADFORD = np.array([[0.8951, 0.2664, -0.1614], [-0.7502, 1.7135, 0.0367], [0.0389, -0.0685, 1.0296]])
_HDR_CURVES = {16: "PQ", 18: "HLG"}
_LEVELS = np.arange(256.0)
_ROWS_AT_ONCE = 64


class CodePoints(NamedTuple):
    """A colour space as PNG's cICP chunk and the nclx box of AVIF and HEIC name it, in ITU-T H.273's codes."""

    primaries: int
    transfer: int


class _Space(NamedTuple):
    chromaticities: Sequence[float]
    light: Array  # for each of the 256 levels


def to_srgb(
    pixels: Image.Image, original: Image.Image, codes: CodePoints | None = None
) -> tuple[Image.Image, tuple[str, ...]]:
    """`pixels` in sRGB, and any doubt about that. `original` is the opened file that they came from."""
    embedded = original.info.get("icc_profile")
    cicp_leads = codes is not None and original.format == "PNG"  # as the PNG specification orders them
    if pixels.mode == "LAB" or (embedded and not cicp_leads):
        return _by_profile(pixels, embedded or b"")
    if pixels.mode == "CMYK":
        return pixels.convert("RGB"), ("This CMYK image has no colour profile, so its colours may be off.",)
    space = _declared_space(original, codes)
    return _converted(pixels.convert("RGB"), space), ()


def _by_profile(pixels: Image.Image, embedded: bytes) -> tuple[Image.Image, tuple[str, ...]]:
    try:
        source = ImageCms.ImageCmsProfile(
            ImageCms.createProfile("LAB") if pixels.mode == "LAB" else io.BytesIO(embedded)
        )
        if source.profile.xcolor_space.strip() == "GRAY":
            pixels = pixels.convert("L")
        elif pixels.mode == "L":
            pixels = pixels.convert("RGB")
        # No ink is as dark as a screen's black, and viewers stretch a press's range to reach it.
        flags = ImageCms.Flags.BLACKPOINTCOMPENSATION if pixels.mode == "CMYK" else ImageCms.Flags.NONE
        intent = ImageCms.Intent.RELATIVE_COLORIMETRIC
        transform = ImageCms.buildTransform(source, ImageCms.createProfile("sRGB"), pixels.mode, "RGB", intent, flags)
        return transform.apply(pixels), ()
    except (ImageCms.PyCMSError, OSError):
        return pixels.convert("RGB"), ("The image's colour profile is unusable, so its colours may be off.",)


def _declared_space(image: Image.Image, codes: CodePoints | None) -> _Space:
    """Where a file names its colour space instead of embedding a profile. One that says nothing is sRGB."""
    nclx = image.info.get("nclx_profile")
    if nclx:
        codes = CodePoints(nclx["color_primaries"], nclx["transfer_characteristics"])
    if codes:
        return _coded_space(codes)
    if _exif_says_adobe(image.getexif()):
        return _Space(_ADOBE_RGB, _power(_ADOBE_GAMMA))
    if "srgb" in image.info:
        return _Space(_PRIMARIES[1], to_linear(_LEVELS))
    chromaticities, gamma = image.info.get("chromaticity") or _PRIMARIES[1], image.info.get("gamma")
    # Programs write a gamma of 1/2.2 with sRGB's primaries to mean sRGB itself.
    means_srgb = not gamma or (abs(gamma - 1 / 2.2) < 0.02 and _is_srgb(chromaticities))
    return _Space(chromaticities, to_linear(_LEVELS) if means_srgb else _power(1 / float(gamma or 1)))


def _coded_space(codes: CodePoints) -> _Space:
    curves: dict[int, Callable[[], Array]] = {
        **dict.fromkeys((2, 13), lambda: to_linear(_LEVELS)),
        **dict.fromkeys((1, 6, 14, 15), _bt709),
        4: lambda: _power(2.2),
        5: lambda: _power(2.8),
        8: lambda: _power(1.0),
        17: lambda: _power(2.6),
    }
    if codes.transfer in _HDR_CURVES:
        name = _HDR_CURVES[codes.transfer]
        raise PaintmixError(f"this is an HDR picture ({name}), which has no fixed colours. Export it as sRGB.")
    if codes.primaries not in _PRIMARIES or codes.transfer not in curves:
        raise PaintmixError(
            f"its colour space (primaries {codes.primaries} and transfer {codes.transfer} of ITU-T H.273) is not one "
            "that paintmix reads. Export it as sRGB."
        )
    return _Space(_PRIMARIES[codes.primaries], curves[codes.transfer]())


def _exif_says_adobe(exif: Image.Exif) -> bool:
    """A camera marks Adobe RGB as "uncalibrated", with the interoperability index R03."""
    details = exif.get_ifd(ExifTags.IFD.Exif)
    if details.get(ExifTags.Base.ColorSpace) != 0xFFFF or ExifTags.IFD.Interop not in details:
        return False
    return bool(exif.get_ifd(ExifTags.IFD.Interop).get(ExifTags.Interop.InteropIndex) == "R03")


def _power(gamma: float) -> Array:
    return (_LEVELS / 255) ** gamma


def _bt709() -> Array:
    """The inverse of the transfer curve of ITU-R BT.709 and BT.2020."""
    signal = _LEVELS / 255
    return np.where(signal < 0.081, signal / 4.5, ((signal + 0.099) / 1.099) ** (1 / 0.45))


def _is_srgb(chromaticities: Sequence[float]) -> bool:
    return bool(np.allclose(chromaticities, _PRIMARIES[1], atol=0.002))


def _to_cones(chromaticities: Sequence[float]) -> Array:
    """Linear RGB to Bradford's cone responses, relative to the space's own white."""
    x, y = np.reshape(chromaticities, (4, 2)).T
    cones = _BRADFORD @ np.array([x, y, 1 - x - y])
    white, primaries = cones[:, 0], cones[:, 1:]
    return np.asarray(primaries * np.linalg.solve(primaries, white) / white[:, None])


def _converted(image: Image.Image, space: _Space) -> Image.Image:
    if _is_srgb(space.chromaticities) and np.array_equal(space.light, to_linear(_LEVELS)):
        return image
    matrix = np.linalg.solve(_to_cones(_PRIMARIES[1]), _to_cones(space.chromaticities))
    pixels = np.array(image)
    for top in range(0, len(pixels), _ROWS_AT_ONCE):
        rows = pixels[top : top + _ROWS_AT_ONCE]
        rows[...] = np.rint(from_linear(space.light[rows] @ matrix.T).clip(0, 255))
    return Image.fromarray(pixels)
