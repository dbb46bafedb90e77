"""Pictures as upright sRGB pixels, whatever their format, depth, orientation and colour profile."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import BinaryIO

import numpy as np
from PIL import ExifTags, Image, ImageFile, PngImagePlugin, TiffImagePlugin, UnidentifiedImageError

from paintmix import limits
from paintmix.color.colorimetry import Array
from paintmix.errors import PaintmixError, quote_value
from paintmix.paints.sources import FileLike

from . import containers
from .color_spaces import CodePoints, deep_converter, to_srgb
from .disk import File, PathLike, as_file, as_path, is_file_like, reading, size_of
from .frames import is_frame
from .image_files import TOO_LARGE, draft_within_limits, open_image, without_size_warning

#: A picture as a caller gives it: a file, a Pillow image, or an array of sRGB.
ImageLike = FileLike | File | Image.Image | Array

SUFFIXES = (".png", ".jpg", ".jpeg", ".tif", ".tiff", ".webp", ".heic", ".heif", ".avif", ".bmp", ".gif", ".pdf")
_COLOR_MODES = ("RGB", "RGBA", "RGBX", "P", "PA", "CMYK", "YCbCr", "LAB")
_STRIP_PIXELS = 4_000_000
_DEEP_STRIP_PIXELS = 250_000
#: Pillow keeps the high byte of a 16-bit sample. Told that the bytes are in the other order, it keeps the low one.
_OTHER_ORDER = {";16B": ";16L", ";16L": ";16B", ";16N": ";16B" if sys.byteorder == "little" else ";16L"}
#: A pixel with this alpha or more, of 255, counts as opaque.
_NEARLY_OPAQUE = 250
#: Arithmetic in float32 may leave a sample this share of its scale out of range.
_ROUNDING = 1e-6
#: Floats that stay under this, and are mostly under 1, are on 0-1 with brighter highlights, and not on 0-255.
_HIGHLIGHTS = 32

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
    """`pixels` is `(height, width, 3)` uint8. Each stands for `scale` × `scale` pixels of the upright original.

    Transparency is laid on white. `opaque` then marks the pixels that show none of that white.
    """

    pixels: Array
    scale: int = 1
    notes: tuple[str, ...] = ()
    opaque: Array | None = None


def as_image(given: ImageLike) -> File | Image.Image:
    """Take a caller's picture as something that may be read again and again: a file, or a Pillow image."""
    if isinstance(given, Image.Image):
        return given
    if is_file_like(given) and not is_frame(given):
        return as_file(given, limits.IMAGE_BYTES, TOO_LARGE)
    return _from_array(given)


def read_image(path: ImageLike, most_pixels: int, *, allow_grey: bool = False) -> Picture:
    """Read a picture in any form, averaged down by a whole factor if it has more than `most_pixels`."""
    image = as_image(path)
    if isinstance(image, Image.Image):
        with _in_memory(image):
            _check_mode(image, allow_grey)
            return _read(image, None, most_pixels)
    with reading(image) as file, file.open("rb") as stream:
        limits.check(size_of(file), limits.IMAGE_BYTES, "bytes", TOO_LARGE)
        try:
            return _decoded(stream, most_pixels, allow_grey)
        except (PaintmixError, MemoryError):
            raise
        except UnidentifiedImageError:
            raise PaintmixError("this is not an image, or it is damaged. Give a PNG, JPEG, TIFF or WebP.") from None
        except Image.DecompressionBombError:
            raise PaintmixError(f"it has more pixels than Pillow will decode. {TOO_LARGE}") from None
        except Exception as error:  # decoders raise many types for damaged data
            raise PaintmixError(
                f"the image is truncated or damaged ({quote_value(str(error))}). Copy it again."
            ) from None


def _decoded(stream: BinaryIO, most_pixels: int, allow_grey: bool) -> Picture:
    source, codes = containers.prepare(stream)
    image = open_image(source)
    drafted = draft_within_limits(image, most_pixels)
    _check_mode(image, allow_grey)
    with without_size_warning(image):
        deep = _from_deep(image, source, codes)
        picture = _read(deep, None, most_pixels) if deep else _read(_from_planes(image, source), codes, most_pixels)
    return replace(picture, scale=picture.scale * drafted)


def _check_mode(image: Image.Image, allow_grey: bool) -> None:
    if image.mode not in _COLOR_MODES and not allow_grey:
        raise PaintmixError("this image is greyscale, so it holds no colours. Scan or photograph in colour.")


def read_reference(path: PathLike) -> Picture:
    """Read a photo whose colours are to be matched. It may be grey, and a megapixel is plenty."""
    return read_image(path, 1_000_000, allow_grey=True)


def picture_of(image: ImageLike) -> Picture:
    """Read a picture whole. It may be grey."""
    return read_image(image, limits.IMAGE_PIXELS, allow_grey=True)


def pixels_of(image: Image.Image) -> tuple[Array, tuple[str, ...]]:
    """The same pixels as uint8 `(height, width, 3 or 4)` with their alpha kept, and any doubts about their colours."""
    with _in_memory(image) as opened:
        if not opened.has_transparency_data:
            picture = _read(opened, None, limits.IMAGE_PIXELS)
            return picture.pixels, picture.notes
        layered = opened.convert("RGBA")
        colors, notes = to_srgb(layered.convert("RGB"), opened)
        colors.putalpha(layered.getchannel("A"))
        return upright(colors, opened), notes


def upright(layer: Image.Image, original: Image.Image) -> Array:
    """Some channels of a picture, turned as its EXIF orientation says."""
    turn = _TURNS.get(original.getexif().get(ExifTags.Base.Orientation, 1))
    return np.asarray(layer if turn is None else layer.transpose(turn))


@contextmanager
def _in_memory(image: Image.Image) -> Iterator[Image.Image]:
    limits.check(image.width * image.height, limits.IMAGE_PIXELS, "pixels", "Scale the picture down.")
    if not image.width * image.height:
        raise PaintmixError("The picture has no pixels.")
    try:
        with without_size_warning(image):
            _load(image)
            yield image
    except PaintmixError:
        raise
    except (OSError, ValueError, Image.DecompressionBombError) as error:
        raise PaintmixError(f"The picture cannot be read: {quote_value(str(error))}.") from None


def _load(image: Image.Image) -> None:
    try:
        image.load()
    except (AssertionError, AttributeError):  # what Pillow raises once it has let go of the file
        raise PaintmixError("The picture's file was closed before it was read. Call its load() first.") from None


def _from_array(given: object) -> Image.Image:
    try:
        pixels = np.asarray(given)
    except ValueError:
        pixels = np.zeros(0)
    is_image = pixels.ndim == 2 or (pixels.ndim == 3 and pixels.shape[2] in (3, 4))
    if not is_image or not pixels.size or pixels.dtype.kind not in "uif" or is_frame(given):
        shown = f"An array of shape {pixels.shape}" if isinstance(given, np.ndarray) else quote_value(given)
        raise PaintmixError(
            f"{shown} is not a picture. Give a path, a stream, a Pillow image or an array (height, width, 3)."
        )
    limits.check(pixels.shape[0] * pixels.shape[1], limits.IMAGE_PIXELS, "pixels", "Scale the picture down.")
    return Image.fromarray(_as_bytes(pixels))


def _as_bytes(samples: Array) -> Array:
    """Samples that do not state their scale, on the smallest of 0-1 (for floats), 0-255 and 0-65535 that holds them."""
    if samples.dtype == np.uint8:
        return samples
    scales = (1, 255) if samples.dtype.kind == "f" else (255, 65535)
    top = next((scale for scale in scales if samples.max() <= scale * (1 + _ROUNDING)), None)
    if top is None or samples.min() < -top * _ROUNDING:
        raise PaintmixError(
            "The picture's values must be finite and from 0 to 255, or floats from 0 to 1, or 16-bit whole numbers."
        )
    if top == 255 and samples.dtype.kind == "f" and np.median(samples) <= 1 and samples.max() < _HIGHLIGHTS:
        raise PaintmixError("The picture's floats run past 1, as an HDR picture's do. Save it with 8 or 16 bits.")
    return np.asarray(np.rint(samples * np.float32(255 / top)), np.uint8)


def is_picture(path: PathLike) -> bool:
    """Whether a file is meant as a picture, by its name or else by how it starts."""
    file = as_path(path)
    with reading(file):
        if file.suffix.lower() in SUFFIXES or not file.is_file():
            return file.suffix.lower() in SUFFIXES
        with file.open("rb") as stream:
            head = stream.read(12)
    return head.startswith((b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"RIFF", b"%PDF")) or head[4:8] == b"ftyp"


def _from_deep(image: Image.Image, source: BinaryIO, codes: CodePoints | None) -> Image.Image | None:
    """A 16-bit picture of linear light, converted to sRGB before it is cut to 8 bits. None for any other picture."""
    if not isinstance(image, PngImagePlugin.PngImageFile | TiffImagePlugin.TiffImageFile) or not image.tile:
        return None
    is_grey = image.mode.startswith("I;16")
    raw_mode = _raw_mode(image.tile[0][3])
    is_deep = is_grey or (raw_mode.startswith(("RGB;", "RGBA;", "RGBX;")) and raw_mode[-4:] in _OTHER_ORDER)
    is_planar = (
        isinstance(image, TiffImagePlugin.TiffImageFile) and image.tag_v2.get(TiffImagePlugin.PLANAR_CONFIGURATION) == 2
    )
    convert = deep_converter(image, codes) if is_deep and not is_planar else None
    if convert is None:
        return None
    image.load()
    low = None if is_grey else _low_bytes(source, raw_mode)
    whole = Image.new("RGB", image.size)
    rows = max(1, _DEEP_STRIP_PIXELS // image.width)
    for top in range(0, image.height, rows):
        box = (0, top, image.width, min(image.height, top + rows))
        levels = np.asarray(image.crop(box)).astype(np.uint16)
        levels = np.dstack([levels] * 3) if low is None else (levels << 8 | np.asarray(low.crop(box)))[..., :3]
        whole.paste(Image.fromarray(convert(levels).astype(np.uint8)), box)
    if image.mode == "RGBA":
        whole.putalpha(image.getchannel("A"))
    whole.getexif()[ExifTags.Base.Orientation] = image.getexif().get(ExifTags.Base.Orientation, 1)
    return whole


def _raw_mode(arguments: object) -> str:
    """How a tile's bytes are laid out: the first of its decoder's arguments, or the only one."""
    return str(arguments[0] if isinstance(arguments, tuple) else arguments)


def _low_bytes(source: BinaryIO, raw_mode: str) -> Image.Image:
    swapped = raw_mode[:-4] + _OTHER_ORDER[raw_mode[-4:]]
    with open_image(source) as image:
        image.tile = [
            ImageFile._Tile(codec, box, offset, (swapped, *given[1:]) if isinstance(given, tuple) else swapped)
            for codec, box, offset, given in image.tile
        ]
        return image.copy()


def _from_planes(image: Image.Image, source: BinaryIO) -> Image.Image:
    """Pillow misreads a TIFF that keeps 16-bit red, green and blue in separate planes, so tifffile decodes that."""
    if not isinstance(image, TiffImagePlugin.TiffImageFile) or len(image.getbands()) < 3:
        return image
    tags = image.tag_v2
    is_planar = tags.get(TiffImagePlugin.PLANAR_CONFIGURATION) == 2
    is_raw = tags.get(TiffImagePlugin.COMPRESSION, 1) == 1  # libtiff, which reads the others, is right
    if not (is_planar and is_raw and max(tags[TiffImagePlugin.BITSPERSAMPLE]) == 16):
        return image
    import tifffile

    source.seek(0)
    planes = tifffile.imread(source, key=0)[: len(image.getbands())]
    whole = Image.merge(image.mode, [Image.fromarray((plane >> 8).astype(np.uint8)) for plane in planes])
    whole.info = dict(image.info)
    whole.getexif()[ExifTags.Base.Orientation] = tags.get(ExifTags.Base.Orientation, 1)
    return whole


def _read(image: Image.Image, codes: CodePoints | None, most_pixels: int) -> Picture:
    factor = math.ceil(math.sqrt(image.width * image.height / most_pixels))
    image.load()  # TIFF and HEIF turn themselves upright here, so the orientation is read after
    small, alpha = _reduce(image, factor)
    small, notes = to_srgb(small, image, codes)
    opaque = None if alpha is None else upright(alpha, image) >= _NEARLY_OPAQUE
    return Picture(upright(small, image), factor, notes, opaque)


def _reduce(image: Image.Image, factor: int) -> tuple[Image.Image, Image.Image | None]:
    """The colours laid on white and any alpha, averaged down a strip at a time so that no second full copy is made."""
    if image.mode in ("F", "I"):
        image = Image.fromarray(_as_bytes(np.asarray(image)))
    if image.mode == "RGB" and factor == 1 and not image.has_transparency_data:
        return image, None
    mode = image.mode if image.mode in ("CMYK", "LAB") else "RGB"
    small = Image.new(mode, (math.ceil(image.width / factor), math.ceil(image.height / factor)))
    alpha = Image.new("L", small.size) if image.has_transparency_data else None
    rows = max(1, _STRIP_PIXELS // image.width // factor) * factor
    for top in range(0, image.height, rows):
        strip = image.crop((0, top, image.width, min(image.height, top + rows)))
        if strip.mode.startswith("I"):  # 16-bit grey, which `convert` would clip and not scale
            strip = Image.fromarray((np.asarray(strip).clip(0, 65535) >> 8).astype(np.uint8))
        if alpha is not None:
            strip = strip.convert("RGBA")
            alpha.paste(strip.getchannel("A").reduce(factor), (0, top // factor))
            strip = Image.alpha_composite(Image.new("RGBA", strip.size, "white"), strip)
        if mode == "LAB":  # its a and b are signed, so they cannot be averaged as bytes
            strip = strip.resize((small.width, math.ceil(strip.height / factor)), Image.Resampling.NEAREST)
        else:
            strip = strip.convert(mode).reduce(factor)
        small.paste(strip, (0, top // factor))
    return small, alpha
