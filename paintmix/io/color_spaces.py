"""Pictures in other colour spaces, as sRGB: by an ICC profile, or by the space that the file declares."""

from __future__ import annotations

import io
import struct
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from PIL import ExifTags, Image, ImageCms

from paintmix.color.colorimetry import Array, from_linear, to_linear
from paintmix.errors import PaintmixError

_D65 = (0.3127, 0.3290)
_C = (0.310, 0.316)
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
#: The chromaticities of Adobe RGB (1998), in the same order.
_ADOBE_RGB = (*_D65, 0.64, 0.33, 0.21, 0.71, 0.15, 0.06)
#: The exponent of Adobe RGB (1998)'s transfer function.
_ADOBE_GAMMA = 563 / 256
#: Bradford's matrix (3, 3) from XYZ to cone responses, for chromatic adaptation.
_BRADFORD = np.array([[0.8951, 0.2664, -0.1614], [-0.7502, 1.7135, 0.0367], [0.0389, -0.0685, 1.0296]])
#: The HDR transfer functions, by their code in ITU-T H.273.
_HDR_CURVES = {16: "PQ", 18: "HLG"}
#: Every 8-bit level (256,), on 0-1.
_SIGNALS = np.arange(256.0) / 255
#: A curve whose first 8-bit step is more light than this, twice sRGB's, loses dark colours at 8 bits.
_COARSE_STEP = 0.0006
#: The rows of pixels that are converted together, which bounds the memory used.
_ROWS_AT_ONCE = 64

#: From a signal to light, both on 0-1.
Curve = Callable[[Array], Array]


class CodePoints(NamedTuple):
    """A colour space as PNG's cICP chunk and the nclx box of AVIF and HEIC name it, in ITU-T H.273's codes."""

    primaries: int
    transfer: int


class _Space(NamedTuple):
    chromaticities: Sequence[float]
    curve: Curve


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


def deep_converter(image: Image.Image, codes: CodePoints | None) -> Callable[[Array], Array] | None:
    """From 16-bit RGB to sRGB's levels, where the picture's curve is so near linear that 8 bits would not do."""
    embedded = image.info.get("icc_profile")
    by_profile = embedded and not (codes is not None and image.format == "PNG")
    space = _matrix_profile(embedded or b"") if by_profile else _declared_space(image, codes)
    return _converter(space, 65535) if space and space.curve(_SIGNALS)[1] > _COARSE_STEP else None


def _matrix_profile(icc: bytes) -> _Space | None:
    """An ICC.1 profile that is three primaries, or grey, and one curve. Pillow applies profiles at 8 bits only."""
    try:
        table = struct.iter_unpack(">4sII", icc[132 : 132 + 12 * min(100, int.from_bytes(icc[128:132], "big"))])
        tags = {name: icc[start : start + size] for name, start, size in table}
        if b"kTRC" in tags:
            return _Space(_PRIMARIES[1], _icc_curve(tags[b"kTRC"]))
        if b"A2B0" in tags or not tags[b"rTRC"] == tags[b"gTRC"] == tags[b"bTRC"]:
            return None
        primaries = [struct.unpack_from(">3i", tags[name], 8) for name in (b"rXYZ", b"gXYZ", b"bXYZ")]
        colors = [[sum(axis) for axis in zip(*primaries, strict=True)], *primaries]
        return _Space([value / sum(xyz) for xyz in colors for value in xyz[:2]], _icc_curve(tags[b"rTRC"]))
    except (KeyError, IndexError, ZeroDivisionError, struct.error):
        return None


def _icc_curve(tag: bytes) -> Curve:
    """A `curv` tag: nothing, an exponent or a table. Or a `para` tag, of type 0 (an exponent), 3 or 4."""
    if tag.startswith(b"curv"):
        table = struct.unpack_from(f">{int.from_bytes(tag[8:12], 'big')}H", tag, 12)
        if len(table) < 2:
            return _power(table[0] / 256 if table else 1)
        return lambda signal: np.interp(signal, np.linspace(0, 1, len(table)), table) / 65535
    count = {0: 1, 3: 5, 4: 7}[tag[9]]
    given = [value / 65536 for value in struct.unpack_from(f">{count}i", tag, 12)]
    g, a, b, c, d, e, f = given + [1.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0][count:]
    return lambda signal: np.where(signal >= d, np.maximum(a * signal + b, 0) ** g + e, c * signal + f)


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
        return _Space(_PRIMARIES[1], _srgb)
    chromaticities = image.info.get("chromaticity") or _PRIMARIES[1]
    gamma = image.info.get("gamma")
    # Programs write a gamma of 1/2.2 with sRGB's primaries to mean sRGB itself.
    means_srgb = not gamma or (abs(gamma - 1 / 2.2) < 0.02 and _is_srgb(chromaticities))
    return _Space(chromaticities, _srgb if means_srgb else _power(1 / float(gamma or 1)))


def _coded_space(codes: CodePoints) -> _Space:
    curves: dict[int, Curve] = {
        **dict.fromkeys((2, 13), _srgb),
        **dict.fromkeys((1, 6, 14, 15), _bt709),
        **{code: _power(gamma) for code, gamma in ((4, 2.2), (5, 2.8), (8, 1.0), (17, 2.6))},
    }
    if codes.transfer in _HDR_CURVES:
        name = _HDR_CURVES[codes.transfer]
        raise PaintmixError(f"this is an HDR picture ({name}), which has no fixed colours. Export it as sRGB.")
    if codes.primaries not in _PRIMARIES or codes.transfer not in curves:
        raise PaintmixError(
            f"its colour space (primaries {codes.primaries} and transfer {codes.transfer} of ITU-T H.273) is not one "
            "that paintmix reads. Export it as sRGB."
        )
    return _Space(_PRIMARIES[codes.primaries], curves[codes.transfer])


def _exif_says_adobe(exif: Image.Exif) -> bool:
    """A camera marks Adobe RGB as "uncalibrated", with the interoperability index R03."""
    details = exif.get_ifd(ExifTags.IFD.Exif)
    if details.get(ExifTags.Base.ColorSpace) != 0xFFFF or ExifTags.IFD.Interop not in details:
        return False
    return bool(exif.get_ifd(ExifTags.IFD.Interop).get(ExifTags.Interop.InteropIndex) == "R03")


def _srgb(signal: Array) -> Array:
    return to_linear(signal * 255)


def _power(gamma: float) -> Curve:
    return lambda signal: signal**gamma


def _bt709(signal: Array) -> Array:
    """The inverse of the transfer curve of ITU-R BT.709 and BT.2020."""
    return np.where(signal < 0.081, signal / 4.5, ((signal + 0.099) / 1.099) ** (1 / 0.45))


def _is_srgb(chromaticities: Sequence[float]) -> bool:
    return bool(np.allclose(chromaticities, _PRIMARIES[1], atol=0.002))


def _to_cones(chromaticities: Sequence[float]) -> Array:
    """Linear RGB to Bradford's cone responses, relative to the space's own white."""
    x, y = np.reshape(chromaticities, (4, 2)).T
    cones = _BRADFORD @ np.array([x, y, 1 - x - y])
    white = cones[:, 0]
    primaries = cones[:, 1:]
    return np.asarray(primaries * np.linalg.solve(primaries, white) / white[:, None])


def _converted(image: Image.Image, space: _Space) -> Image.Image:
    if _is_srgb(space.chromaticities) and space.curve is _srgb:
        return image
    convert = _converter(space, 255)
    pixels = np.array(image)
    for top in range(0, len(pixels), _ROWS_AT_ONCE):
        rows = pixels[top : top + _ROWS_AT_ONCE]
        rows[...] = convert(rows)
    return Image.fromarray(pixels)


def _converter(space: _Space, full: int) -> Callable[[Array], Array]:
    """From whole levels, of which `full` is white, to sRGB's."""
    matrix = np.linalg.solve(_to_cones(_PRIMARIES[1]), _to_cones(space.chromaticities))
    light = space.curve(np.arange(full + 1) / full)
    return lambda levels: np.rint(from_linear(light[levels] @ matrix.T).clip(0, 255))
