"""Checking the arrays that a program hands in."""

from __future__ import annotations

import math
import sys
import warnings
from collections.abc import Sequence
from numbers import Real
from typing import TYPE_CHECKING, TypeGuard

import numpy as np

from paintmix.color.colorimetry import Array
from paintmix.color.notation import AmbiguousScaleError, checked_part, is_array
from paintmix.errors import PaintmixError, PaintmixWarning, quote_value

from .columns import cell_name, holds_text, in_channel_order, read_colors

if TYPE_CHECKING:
    from PIL.Image import Image

#: Arithmetic in float32 may leave a value this share of its scale out of range.
ROUNDING = 1e-6


def numeric(value: object, what: str, kinds: str) -> Array:
    """An array of one of these kinds of number. `what` it holds is for the error."""
    return _numbers_in(_as_array(value, what), value, what, kinds)


def _numbers_in(cells: Array, source: object, what: str, kinds: str) -> Array:
    array = _unboxed(cells, source, what) if cells.dtype.kind == "O" else cells
    if array.dtype.kind not in kinds:
        raise PaintmixError(f"An array of {what} must hold numbers, and this one holds {array.dtype}.")
    return array


def _unboxed(cells: Array, source: object, what: str) -> Array:
    """Numbers, or rows of them, that are held as objects, as pandas gives its nullable columns."""
    array = _as_array(cells.tolist(), what) if cells.size else cells.astype(np.uint8)
    if array.dtype.kind not in "biuf":
        for i, cell in enumerate(cells.flat):
            if cells.ndim and not isinstance(cell, Real):
                place = cell_name(source, cells.shape, i)
                raise PaintmixError(f"{place} holds {quote_value(cell)}, and an array of {what} must hold numbers.")
    return array


def _as_array(value: object, what: str) -> Array:
    if np.ma.is_masked(value):
        raise PaintmixError(f"The array of {what} has masked values. Fill them first, with .filled(value).")
    if _is_pillow_image(value):  # a mask turns as the picture that it was made from does
        from paintmix.io.images import upright

        value = upright(value, value)
    try:
        return np.asarray(value)
    except ValueError:
        raise PaintmixError(
            f"{quote_value(value)} is ragged: the rows of an array of {what} must be equally long."
        ) from None


def _extremes(array: Array, source: object, what: str) -> tuple[float, float]:
    low, high = (float(array.min()), float(array.max())) if array.size else (0.0, 0.0)
    if not (math.isfinite(low) and math.isfinite(high)):
        place = cell_name(source, array.shape, int(np.isfinite(array).argmin()))
        raise PaintmixError(f"{place}: the array of {what} holds NaN or infinity. Replace those values first.")
    return low, high


def _is_pillow_image(value: object) -> TypeGuard[Image]:
    """Asked without loading Pillow, which a caller who has such an image has done."""
    pillow = sys.modules.get("PIL.Image")
    return pillow is not None and isinstance(value, pillow.Image)


def _pixels_of(image: Image, scale: float) -> Array:
    from paintmix.io.images import pixels_of

    pixels, notes = pixels_of(image)
    for note in notes:
        warnings.warn(PaintmixWarning(note), stacklevel=2)
    return _bytes_on_scale(pixels, scale)


def _bytes_on_scale(pixels: Array, scale: float) -> Array:
    if scale == 255:
        return pixels
    return pixels / np.float32(255) if scale == 1 else pixels * np.uint16(257)


def has_alpha_channel(colors: object) -> bool:
    """Whether an image or an array of colours has alpha, even if it is opaque all over."""
    if _is_pillow_image(colors):
        return colors.has_transparency_data
    cells = np.asarray(colors)
    return not holds_text(cells) and numeric(cells, "colours", "iuf").shape[-1] == 4


def without_channel_axis(amount: Array, images: Sequence[Array]) -> Array:
    """A mask `(H, W, 1)`, as NumPy code keeps one to multiply an image by, means the same as `(H, W)`."""
    is_mask = any(image.ndim > 1 and amount.shape == (*image.shape[:-1], 1) for image in images)
    return amount[..., 0] if is_mask else amount


def checked_colors(value: object, scale: float | None) -> Array:
    """An opaque array `(..., 3)` within its scale."""
    array = checked_pixels(value, scale)
    if array.shape[-1] == 4:
        raise PaintmixError("This image is partly transparent. Lay it over its ground first, or drop its alpha.")
    return array


def checked_pixels(value: object, scale: float | None) -> Array:
    """An array within its scale: `(..., 3)` if it is wholly opaque, and otherwise `(..., 4)`."""
    top = scale or 255
    value = in_channel_order(value)
    if _is_pillow_image(value):
        array = _pixels_of(value, top)
    elif holds_text(cells := _as_array(value, "colours")):
        array = _bytes_on_scale(read_colors(cells, value, scale), top)
    else:
        array = _numbers_in(cells, value, "colours", "iuf")
    if array.shape[-1:] not in ((3,), (4,)):
        _extremes(array, value, "colours")  # a column whose cells are all missing holds NaN
        raise PaintmixError(
            f"An array of colours must have the shape (..., 3), or (..., 4) with alpha, not {array.shape}. "
            "Put red, green and blue on the last axis."
        )
    if array.dtype != np.uint8 or top != 255:
        low, high = _extremes(array, value, "colours")
        if low < -top * ROUNDING or high > top * (1 + ROUNDING):
            worst = low if low < -top * ROUNDING else high
            place = cell_name(value, array.shape, int((array == worst).argmax()))
            raise PaintmixError(f"{place}: the array holds {worst:.7g}, which is out of range: 0 to {top:g}.")
        if low < 0 or high > top:
            array = array.clip(0, top)
        if scale is None and array.dtype.kind == "f":
            _refuse_unit_floats(array[..., :3], "floats")
            _refuse_unit_floats(array[..., 3:], "alpha")
    is_opaque = array.shape[-1] == 4 and array.size and array[..., 3].min() == top
    return array[..., :3] if is_opaque else array


def _refuse_unit_floats(array: Array, what: str) -> None:
    if 0 < array.max(initial=0) <= 1 + ROUNDING:
        raise AmbiguousScaleError(f"An array of {what} within 0-1")


def checked_parts(value: object) -> Array:
    """A number or an array of them, none negative."""
    if not isinstance(value, list | tuple) and not is_array(value):
        return np.array(checked_part(value))
    array = numeric(value, "parts", "biuf")
    least, _ = _extremes(array, value, "parts")
    if least < 0:
        place = cell_name(value, array.shape, int(array.argmin()))
        raise PaintmixError(f"{place}: parts holds {least:g}, which is negative. Give zero or more of each paint.")
    return array


def common_shape(colors: list[tuple[int, ...]], parts: list[tuple[int, ...]]) -> tuple[int, ...]:
    """What these shapes broadcast to."""
    try:
        return np.broadcast_shapes(*colors, *parts)
    except ValueError:
        shapes = [f"colours {(*shape, 3)}" for shape in colors] + [f"parts {shape}" for shape in parts if shape]
        raise PaintmixError(
            f"These shapes do not broadcast: {', '.join(shapes)}. Make them match; parts have no colour axis."
        ) from None
