"""A caller's picture as pixels, and its colours as a weighted list."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from PIL import Image

from paintmix.color.colorimetry import Array, to_lab
from paintmix.errors import PaintmixError, quote_value
from paintmix.io.disk import warn
from paintmix.io.images import ImageLike as ImageLike
from paintmix.io.images import Picture, as_image, picture_of, read_image

#: A plan is worked out on a picture of about this many pixels.
WORKING_PIXELS = 500_000
#: A rectangle's left, top, right and bottom, as fractions of a picture's width and height.
Area = tuple[float, float, float, float]
WHOLE: Area = (0.0, 0.0, 1.0, 1.0)
#: The most pixels that a file is read at, so that a small crop of it is still sharp.
_MOST_TO_CROP = 25_000_000
#: A focus takes this share of the weight that the rest of the picture had.
_TO_FOCUS = 0.55
#: A pixel that is not opaque is bare ground if every channel is at least this, once it is laid on white.
_BARE_LEVEL = 240
#: Two colours make an edge if they are this many levels apart.
_EDGE_LEVELS = 40
#: A pixel is a blend of them if it lies within this share of their distance from the line between, and not at its ends.
_BLEND = 0.08
_BIN_BITS = 3  # colours that differ only in these low bits are counted together


class Colors(NamedTuple):
    """Colours as Lab, `(n, 3)`, and the share of the picture that each stands for."""

    lab: Array
    shares: Array


def as_picture(image: ImageLike, most_pixels: int) -> Picture:
    """A file is averaged down to `most_pixels`. A Pillow image or an array keeps its size.

    What is transparent is laid on white, as bare ground.
    """
    source = as_image(image)
    if isinstance(source, Image.Image):
        picture = picture_of(source)
    else:
        picture = read_image(source, most_pixels, allow_grey=True)
    for note in picture.notes:
        warn("the picture" if isinstance(source, Image.Image) else source, note)
    if picture.opaque is not None and not picture.opaque.any():
        raise PaintmixError("The picture is transparent all over, so it has no colours to paint.")
    return picture


def area_of(picture: Picture, corners: Iterable[float | str], name: str) -> Area:
    """Check a caller's left, top, right and bottom, in pixels of the original, and give them as fractions."""
    height, width = (side * picture.scale for side in picture.pixels.shape[:2])
    slack = picture.scale - 1  # averaging down drops a few pixels
    try:
        left, top, right, bottom = (float(corner) for corner in corners if not isinstance(corners, str))
    except (TypeError, ValueError, OverflowError):
        raise PaintmixError(f"{name} is {quote_value(corners)}. Give four numbers: left, top, right, bottom.") from None
    if not (0 <= left <= right - 1 < width + slack and 0 <= top <= bottom - 1 < height + slack):
        raise PaintmixError(
            f"{name} {left:g},{top:g},{right:g},{bottom:g} is not an area of the photo. "
            f"Give left, top, right, bottom within its {width} by {height} pixels."
        )
    return left / width, top / height, min(1, right / width), min(1, bottom / height)


def area_within(area: Area, crop: Area) -> Area:
    """Give an area of a whole picture as fractions of a crop of it. It is an error for the two not to overlap."""
    corners = (np.reshape(area, (2, 2)) - crop[:2]) / (np.subtract(crop[2:], crop[:2]))
    left, top, right, bottom = corners.clip(0, 1).ravel().tolist()
    if right <= left or bottom <= top:
        raise PaintmixError("The focus lies outside the crop. Give both in pixels of the whole photo.")
    return left, top, right, bottom


def framed(
    image: ImageLike,
    crop: Iterable[float | str] | None,
    focus: Iterable[float | str] | None,
    lit: Callable[[Picture], Picture] = lambda picture: picture,
) -> tuple[Picture, Area | None]:
    """Read and crop a picture for planning. The focus comes back as fractions of the crop.

    `lit` corrects the light of the whole picture, before the crop can cut its white paper away.
    """
    image = as_image(image)
    whole = as_picture(image, 2 * WORKING_PIXELS)
    frame = WHOLE if crop is None else area_of(whole, crop, "crop")
    inner = None if focus is None else area_within(area_of(whole, focus, "focus"), frame)
    if frame != WHOLE and whole.scale > 1:
        share = (frame[2] - frame[0]) * (frame[3] - frame[1])
        whole = as_picture(image, min(_MOST_TO_CROP, int(2 * WORKING_PIXELS / share)))
    return cropped(lit(whole), frame), inner


def cropped(picture: Picture, area: Area) -> Picture:
    """Cut an area out of a picture."""
    inside = _slices(picture, area)
    opaque = None if picture.opaque is None else picture.opaque[inside]
    if opaque is not None and not opaque.any():
        raise PaintmixError("The crop is transparent all over, so it has no colours to paint.")
    return replace(picture, pixels=picture.pixels[inside], opaque=opaque)


def _slices(picture: Picture, area: Area) -> tuple[slice, slice]:
    """The rows and the columns of an area, which holds at least one pixel."""
    height, width = picture.pixels.shape[:2]
    left = min(round(area[0] * width), width - 1)
    top = min(round(area[1] * height), height - 1)
    return np.s_[top : max(top + 1, round(area[3] * height)), left : max(left + 1, round(area[2] * width))]


def bare_ground(picture: Picture) -> Array:
    """Mark the pixels that are transparent, and so are not to be painted."""
    if picture.opaque is None:
        return np.zeros(picture.pixels.shape[:2], bool)
    return np.asarray(~picture.opaque & (picture.pixels.min(axis=2) >= _BARE_LEVEL))


def in_focus(picture: Picture, focus: Area | None) -> Array:
    """Mark the pixels of the focus, if there is one."""
    inside = np.zeros(picture.pixels.shape[:2], bool)
    if focus is not None:
        inside[_slices(picture, focus)] = True
    return inside


def importance(picture: Picture, focus: Area | None) -> Array:
    """Weigh each pixel: bare ground counts for nothing, and the focus for much."""
    weights = 1.0 - bare_ground(picture)
    inside = in_focus(picture, focus) * weights
    if inside.any():
        weights = (1 - _TO_FOCUS) * weights / weights.sum() + _TO_FOCUS * inside / inside.sum()
    return np.asarray(weights)


def edge_blends(picture: Picture) -> Array:
    """Mark the pixels that are only a blend of the two colours on either side of an edge."""
    pixels = np.pad(picture.pixels, [(2, 2), (2, 2), (0, 0)], "edge").astype(np.float32)
    blends = np.zeros(picture.pixels.shape[:2], bool) if picture.opaque is None else ~picture.opaque
    for before, after in ((pixels[:-4, 2:-2], pixels[4:, 2:-2]), (pixels[2:-2, :-4], pixels[2:-2, 4:])):
        step = after - before
        length = np.einsum("...i,...i", step, step)
        edge = length > _EDGE_LEVELS**2
        own = (pixels[2:-2, 2:-2][edge] - before[edge]) / np.sqrt(length[edge, None])
        along = np.einsum("ni,ni->n", own, step[edge]) / np.sqrt(length[edge])
        off = np.einsum("ni,ni->n", own, own) - along**2
        blends[edge] |= (off < _BLEND**2) & (abs(along - 0.5) < 0.5 - _BLEND / 4)
    return blends


def inside_patches(picture: Picture) -> Array:
    """Mark the pixels that have no edge beside them, as those of a thin line have."""
    pixels = np.pad(picture.pixels, [(1, 1), (1, 1), (0, 0)], "edge").astype(np.int16)
    across = abs(np.diff(pixels[1:-1], axis=1)).max(axis=2) < _EDGE_LEVELS / 2
    down = abs(np.diff(pixels[:, 1:-1], axis=0)).max(axis=2) < _EDGE_LEVELS / 2
    return np.asarray(across[:, 1:] & across[:, :-1] & down[1:] & down[:-1])


def reduced(picture: Picture, most_pixels: int = WORKING_PIXELS) -> Picture:
    """The picture, averaged down if it is larger than this."""
    height, width = picture.pixels.shape[:2]
    factor = (most_pixels / (height * width)) ** 0.5
    if factor >= 1:
        return picture
    size = max(1, round(width * factor)), max(1, round(height * factor))
    pixels = np.asarray(Image.fromarray(picture.pixels).resize(size, Image.Resampling.BOX))
    return Picture(pixels, opaque=None if picture.opaque is None else stretched(picture.opaque, pixels.shape))


def stretched(values: Array, shape: tuple[int, ...]) -> Array:
    """Labels at another height and width, each taken from the nearest."""
    rows, columns = ((np.arange(new) * 2 + 1) * old // (2 * new) for new, old in zip(shape, values.shape, strict=False))
    return np.asarray(values[rows][:, columns])


def colors_of(picture: Picture, weights: Array | None = None) -> Colors:
    """Average the pixels in each small cube of sRGB. By default each counts once, but for bare ground."""
    pixels = picture.pixels.reshape(-1, 3)
    if weights is None or not weights.any():
        weights = importance(picture, None)
    weights = weights.ravel() if weights.any() else np.ones(len(pixels))
    side = 256 >> _BIN_BITS
    bins = (pixels >> _BIN_BITS).astype(np.intp) @ [side * side, side, 1]
    counts = np.bincount(bins, weights)
    sums = np.array([np.bincount(bins, channel * weights) for channel in pixels.T]).T
    return Colors(to_lab(sums[counts > 0] / counts[counts > 0, None]), counts[counts > 0] / counts.sum())
