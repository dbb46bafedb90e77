"""Pictures as upright sRGB pixels, whatever their format, depth, orientation and colour profile."""

from __future__ import annotations

import io
import math
import warnings
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from PIL import ExifTags, Image, ImageCms, UnidentifiedImageError

from .. import limits
from ..colorimetry import ADOBE_RGB, DISPLAY_P3, Array, from_primaries
from ..errors import PaintmixError, missing_extra, shown
from .disk import PathLike, reading

SUFFIXES = (".png", ".jpg", ".jpeg", ".tif", ".tiff", ".webp", ".heic", ".heif", ".avif", ".bmp", ".gif", ".pdf")
_FORMATS = ("PNG", "JPEG", "TIFF", "WEBP", "HEIF", "AVIF", "BMP", "GIF")
_HEIF_BRANDS = (b"heic", b"heix", b"hevc", b"heim", b"heis", b"mif1", b"msf1")
_STRIP_PIXELS = 4_000_000
_TURNS = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}


@dataclass(frozen=True)
class Picture:
    """`pixels` is `(height, width, 3)` uint8. Each stands for `scale` × `scale` pixels of the upright original."""

    pixels: Array
    scale: int = 1
    notes: tuple[str, ...] = ()


def read_image(path: PathLike, most_pixels: int) -> Picture:
    """Read a colour picture, averaged down by a whole factor if it has more than `most_pixels`."""
    with reading(path) as file:
        _check_kind(file)
        try:
            with warnings.catch_warnings(action="ignore"):  # Pillow warns of sizes that our own limit allows
                Image.init()
                with Image.open(file, formats=[name for name in _FORMATS if name in Image.OPEN]) as image:
                    return _read(image, most_pixels)
        except PaintmixError:
            raise
        except UnidentifiedImageError:
            raise PaintmixError("this is not an image, or it is damaged. Give a PNG, JPEG, TIFF or WebP.") from None
        except Image.DecompressionBombError:
            raise PaintmixError(f"it is past the limit of {limits.IMAGE_PIXELS:,} pixels. Scan at 300 dpi.") from None
        except Exception as error:  # decoders raise many types for damaged data
            raise PaintmixError(f"the image is truncated or damaged ({shown(str(error))}). Copy it again.") from None


def is_picture(path: PathLike) -> bool:
    """Whether a file is meant as a picture, by its name or else by how it starts."""
    with reading(path) as file:
        if file.suffix.lower() in SUFFIXES or not file.is_file():
            return file.suffix.lower() in SUFFIXES
        with file.open("rb") as stream:
            head = stream.read(12)
    return head.startswith((b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"RIFF", b"%PDF")) or head[4:8] == b"ftyp"


def _check_kind(file: Path) -> None:
    limits.check(file.stat().st_size, limits.IMAGE_BYTES, "bytes", "Scan at 300 dpi.")
    with file.open("rb") as stream:
        head = stream.read(32)
    if head.startswith(b"%PDF"):
        raise PaintmixError(
            "this is a PDF. Scan to PNG or JPEG instead, or convert it: pdftoppm -r 300 -png -singlefile scan.pdf scan"
        )
    if head[4:8] == b"ftyp" and head[8:12] in _HEIF_BRANDS and b"avif" not in head:
        try:
            import pillow_heif
        except ImportError:
            raise missing_extra("reading HEIC", "heic") from None
        pillow_heif.register_heif_opener()


def _read(image: Image.Image, most_pixels: int) -> Picture:
    limits.check(image.width * image.height, limits.IMAGE_PIXELS, "pixels", "Scan at 300 dpi.")
    if image.mode not in ("RGB", "RGBA", "RGBX", "P", "PA", "CMYK", "YCbCr", "LAB"):
        raise PaintmixError("this image is greyscale, so it holds no colours. Scan or photograph in colour.")
    scale = math.ceil(math.sqrt(image.width * image.height / most_pixels))
    width, drafted = image.width, 1
    if image.format in ("JPEG", "MPO") and scale > 1:  # JPEG can skip most of the work of decoding
        step = min(8, 2 ** int(math.log2(scale)))
        image.draft(image.mode, (max(1, image.width // step), max(1, image.height // step)))
        drafted = round(width / image.width)
    image.load()  # TIFF and HEIF turn themselves upright here, so the orientation is read after
    factor = math.ceil(scale / drafted)
    small, notes = _to_srgb(_reduce(image, factor), image)
    turn = _TURNS.get(image.getexif().get(ExifTags.Base.Orientation, 1))
    return Picture(np.asarray(small if turn is None else small.transpose(turn)), factor * drafted, notes)


def _reduce(image: Image.Image, factor: int) -> Image.Image:
    """Average down and lay any transparency on white, a strip at a time, so that no second full copy is made."""
    mode = image.mode if image.mode in ("CMYK", "LAB") else "RGB"
    small = Image.new(mode, (math.ceil(image.width / factor), math.ceil(image.height / factor)))
    rows = max(1, _STRIP_PIXELS // image.width // factor) * factor
    for top in range(0, image.height, rows):
        strip = image.crop((0, top, image.width, min(image.height, top + rows)))
        if image.has_transparency_data:
            strip = Image.alpha_composite(Image.new("RGBA", strip.size, "white"), strip.convert("RGBA"))
        if mode == "LAB":  # its a and b are signed, so they cannot be averaged as bytes
            strip = strip.resize((small.width, math.ceil(strip.height / factor)), Image.Resampling.NEAREST)
        else:
            strip = strip.convert(mode).reduce(factor)
        small.paste(strip, (0, top // factor))
    return small


def _to_srgb(small: Image.Image, original: Image.Image) -> tuple[Image.Image, tuple[str, ...]]:
    embedded = original.info.get("icc_profile")
    if embedded or small.mode == "LAB":
        try:
            source = ImageCms.createProfile("LAB") if small.mode == "LAB" else io.BytesIO(embedded or b"")
            intent = ImageCms.Intent.RELATIVE_COLORIMETRIC
            transform = ImageCms.buildTransform(
                ImageCms.ImageCmsProfile(source), ImageCms.createProfile("sRGB"), small.mode, "RGB", intent
            )
            return transform.apply(small), ()
        except (ImageCms.PyCMSError, OSError):
            return small.convert("RGB"), ("The image's colour profile is unusable, so its colours may be off.",)
    if small.mode == "CMYK":
        return small.convert("RGB"), ("This CMYK image has no colour profile, so its colours may be off.",)
    primaries, gamma = _declared_space(original)
    if primaries is None:
        return small, ()
    pixels = np.array(small)
    for row in pixels:
        row[...] = np.rint(from_primaries(row, primaries, gamma).clip(0, 255))
    return Image.fromarray(pixels), ()


def _declared_space(image: Image.Image) -> tuple[Array | None, float | None]:
    """Primaries and gamma, where a file names its colour space instead of embedding a profile."""
    if image.info.get("nclx_profile", {}).get("color_primaries") == 12:
        return DISPLAY_P3, None
    exif = image.getexif()
    uncalibrated = exif.get_ifd(ExifTags.IFD.Exif).get(ExifTags.Base.ColorSpace) == 0xFFFF
    has_interop = uncalibrated and ExifTags.IFD.Interop in exif.get_ifd(ExifTags.IFD.Exif)
    if has_interop and exif.get_ifd(ExifTags.IFD.Interop).get(ExifTags.Interop.InteropIndex) == "R03":
        return ADOBE_RGB, 563 / 256
    gamma = image.info.get("gamma")
    if gamma and "srgb" not in image.info and abs(gamma - 1 / 2.2) > 0.02:
        return np.eye(3), 1 / gamma
    return None, None
