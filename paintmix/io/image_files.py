"""Opening an image file, within paintmix's limits and without changing Pillow's settings."""

from __future__ import annotations

import contextlib
import math
import struct
import warnings
from typing import BinaryIO

from PIL import Image, ImageFile, UnidentifiedImageError

from paintmix import limits
from paintmix.errors import PaintmixError, missing_extra

#: The way out of every limit on an image's size, whether it is a photo or a scan.
TOO_LARGE = "Save a smaller copy: 12 megapixels is plenty for a photo, and 300 dpi for a scan."
_FORMATS = ("PNG", "JPEG", "TIFF", "WEBP", "HEIF", "AVIF", "BMP", "GIF")
_HEIF_BRANDS = (b"heic", b"heix", b"hevc", b"heim", b"heis", b"mif1", b"msf1")
_HEAD_BYTES = 32


def open_image(stream: BinaryIO) -> ImageFile.ImageFile:
    """Read an image's header, as `Image.open` does.

    That call judges an image by its full size: it warns of a 108-megapixel photo and refuses one of 200, though a JPEG
    is decoded at a fraction of that. So the caller must use `draft_within_limits` before any pixel is read.
    """
    stream.seek(0)
    head = stream.read(_HEAD_BYTES)
    Image.init()
    _check_kind(head)
    for factory, accepts in (Image.OPEN[name] for name in _FORMATS if name in Image.OPEN):
        verdict = accepts is None or accepts(head)
        if verdict and not isinstance(verdict, str):  # text says why the format is not supported
            stream.seek(0)
            with contextlib.suppress(SyntaxError, IndexError, TypeError, struct.error):  # each means "not this format"
                return factory(stream, "")
    raise UnidentifiedImageError


def draft_within_limits(image: Image.Image, most_pixels: int) -> int:
    """Have a large JPEG decoded at a half, a quarter or an eighth of its width, and give that divisor.

    An image is refused if what is left to decode is past our limit, or past one that the host has set in Pillow.
    """
    width, height = image.size
    is_jpeg = image.format in ("JPEG", "MPO")
    # A progressive JPEG is held whole while it is decoded, however small the result.
    most = limits.JPEG_PIXELS if is_jpeg and not image.info.get("progressive") else limits.IMAGE_PIXELS
    limits.check(width * height, most, "pixels", TOO_LARGE)
    scale = math.ceil(math.sqrt(width * height / most_pixels))
    if is_jpeg and scale > 1:
        step = min(8, 2 ** int(math.log2(scale)))
        image.draft(image.mode, (max(1, width // step), max(1, height // step)))
    hosts_limit = 2 * (Image.MAX_IMAGE_PIXELS or limits.IMAGE_PIXELS)  # Pillow refuses at twice its setting
    limits.check(image.width * image.height, min(limits.IMAGE_PIXELS, hosts_limit), "pixels", TOO_LARGE)
    return round(width / image.width)


def without_size_warning(image: Image.Image) -> contextlib.AbstractContextManager[object]:
    """Keep Pillow from warning, as it decodes or crops an image, of a size that has been checked already.

    The filters of warnings are the whole process's, so they are touched only for an image of that size, and put back.
    """
    if Image.MAX_IMAGE_PIXELS is None or image.width * image.height <= Image.MAX_IMAGE_PIXELS:
        return contextlib.nullcontext()
    return warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning)


def _check_kind(head: bytes) -> None:
    if head.startswith(b"%PDF"):
        raise PaintmixError(
            "this is a PDF. Scan to PNG or JPEG instead, or convert it: pdftoppm -r 300 -png -singlefile scan.pdf scan"
        )
    if head[4:8] == b"ftyp" and (b"avif" in head or b"avis" in head):
        if "AVIF" not in Image.OPEN or "AVIF" not in Image.SAVE:  # a Pillow built without the codec has only an opener
            from paintmix.installing import install_command  # it is slow to import, and seldom needed

            command = install_command('"pillow>=11.3"')
            raise PaintmixError(
                f"this is an AVIF, which the installed Pillow cannot read. Save it as PNG or JPEG, or run: {command}"
            )
    elif head[4:8] == b"ftyp" and head[8:12] in _HEIF_BRANDS:
        try:
            import pillow_heif
        except ImportError:
            raise missing_extra("reading HEIC", "heic") from None
        pillow_heif.register_heif_opener()
