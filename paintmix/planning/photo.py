"""A caller's picture as pixels, and its colours as a weighted list."""

from __future__ import annotations

import os
from typing import NamedTuple

import numpy as np
from PIL import Image

from paintmix.color.colorimetry import Array, to_lab
from paintmix.errors import PaintmixError
from paintmix.io.disk import warn
from paintmix.io.images import Picture, picture_of, read_image

ImageLike = str | os.PathLike[str] | Image.Image | Array
#: A plan is worked out on a picture of about this many pixels.
WORKING_PIXELS = 500_000
_BIN_BITS = 3  # colours that differ only in these low bits are counted together


class Colors(NamedTuple):
    """Colours as Lab, `(n, 3)`, and the share of the picture that each stands for."""

    lab: Array
    shares: Array


def as_picture(image: ImageLike, most_pixels: int) -> Picture:
    """A file is averaged down to `most_pixels`. A Pillow image or an array keeps its size.

    What is transparent is laid on white, as bare ground.
    """
    if isinstance(image, str | os.PathLike):
        picture = read_image(image, most_pixels, allow_grey=True)
        for note in picture.notes:
            warn(image, note)
    else:
        picture = picture_of(image)
    if picture.opaque is not None and not picture.opaque.any():
        raise PaintmixError("The picture is transparent all over, so it has no colours to paint.")
    return picture


def reduced(picture: Picture, most_pixels: int = WORKING_PIXELS) -> Picture:
    """The picture, averaged down if it is larger than this."""
    height, width = picture.pixels.shape[:2]
    factor = (most_pixels / (height * width)) ** 0.5
    if factor >= 1:
        return picture
    size = max(1, round(width * factor)), max(1, round(height * factor))
    return Picture(np.asarray(Image.fromarray(picture.pixels).resize(size, Image.Resampling.BOX)))


def stretched(values: Array, shape: tuple[int, ...]) -> Array:
    """Labels at another height and width, each taken from the nearest."""
    rows, columns = ((np.arange(new) * 2 + 1) * old // (2 * new) for new, old in zip(shape, values.shape, strict=False))
    return np.asarray(values[rows][:, columns])


def colors_of(picture: Picture) -> Colors:
    """The mean colour of each small cube of sRGB that the picture's pixels lie in."""
    pixels = picture.pixels.reshape(-1, 3)
    side = 256 >> _BIN_BITS
    bins = (pixels >> _BIN_BITS).astype(np.intp) @ [side * side, side, 1]
    counts = np.bincount(bins)
    sums = np.array([np.bincount(bins, channel) for channel in pixels.T]).T
    return Colors(to_lab(sums[counts > 0] / counts[counts > 0, None]), counts[counts > 0] / len(pixels))
