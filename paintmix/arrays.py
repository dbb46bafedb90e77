"""Mixing NumPy arrays a cache-sized block at a time, so that memory stays flat however large they are."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Sequence
from math import prod
from typing import Any

import numpy as np

from .color import ALPHA_HINT, AMBIGUOUS_HINT
from .colorimetry import Array, FloatType
from .errors import PaintmixError, PaintmixWarning, shown
from .mixing import checked_part
from .models.base import Model
from .palette import Paint

BLOCK = 16384
_Index = tuple[int | slice, ...]


def mix_arrays(model: Model, colors: Sequence[object], parts: Sequence[object], scale: float | None) -> Array:
    """Mix colours, each a resolved Paint or an unchecked array, in parts that are each a number or an array."""
    sources = [color if isinstance(color, Paint) else _colors(color, scale) for color in colors]
    images = [source for source in sources if not isinstance(source, Paint)]
    amounts = [_without_channel_axis(_parts(amount), images) for amount in parts]
    shape = _broadcast([image.shape[:-1] for image in images], [amount.shape for amount in amounts])
    floats = [image.dtype for image in images if image.dtype.kind == "f"]
    if floats or scale == 1:
        work: FloatType = np.dtype(np.float64)
        out = np.empty((*shape, 3), np.float32 if floats and max(d.itemsize for d in floats) <= 4 else np.float64)
    elif scale == 65535:
        work = np.dtype(np.float64)
        out = np.empty((*shape, 3), np.uint16)
    else:
        work = np.dtype(np.float32)
        out = np.empty((*shape, 3), np.uint8)

    mixer = _BlockMixer(model, sources, amounts, shape, work, 255 / (scale or 255))
    for index in _blocks(shape) if out.size else ():
        levels = mixer.mix(index)
        levels.clip(0, 255, out=levels)
        if mixer.gain != 1:
            levels /= mixer.gain
        if out.dtype.kind == "u":
            np.rint(levels, out=levels)
        target = out[index].reshape(-1, 3)
        if levels.flags.c_contiguous:
            target[...] = levels
        else:
            for channel in range(3):
                target[:, channel] = levels[:, channel]
    return out


class _BlockMixer:
    """Mixes one block of the broadcast inputs."""

    def __init__(
        self,
        model: Model,
        sources: Sequence[Paint | Array],
        amounts: Sequence[Array],
        shape: tuple[int, ...],
        work: FloatType,
        gain: float,
    ) -> None:
        self.model, self.work, self.gain = model, work, gain
        self.images = {i: np.broadcast_to(s, (*shape, 3)) for i, s in enumerate(sources) if not isinstance(s, Paint)}
        self.amounts = [np.broadcast_to(amount, shape) if amount.ndim else amount for amount in amounts]
        self.latents = {
            i: np.array(model.encode_paint(source), work)[:, None]
            for i, source in enumerate(sources)
            if isinstance(source, Paint)
        }
        # Where each ingredient's weight counts towards purity: with its first mention, if the model merges repeats.
        firsts: dict[Paint, int] = {}
        self.groups = [
            firsts.setdefault(source, i) if isinstance(source, Paint) and model.merges_repeats else i
            for i, source in enumerate(sources)
        ]
        even = len(amounts) == 2 and amounts[0].ndim == amounts[1].ndim == 0 and amounts[0] == amounts[1] > 0
        self.is_pair = even and not self.latents

    def mix(self, index: _Index) -> Array:
        """The block's levels, `(n, 3)`."""
        if self.is_pair:
            return self.model.pair_array(self._pixels(0, index), self._pixels(1, index), self.work)
        amounts = [amount[index].reshape(-1).astype(float) if amount.ndim else amount for amount in self.amounts]
        most = amounts[0]
        for amount in amounts[1:]:
            most = np.maximum(most, amount)
        if not most.all():
            raise PaintmixError("Every part is zero somewhere, so there is no paint. Make at least one part positive.")
        total = sum(amount / most for amount in amounts)
        latent: Any = 0
        shares: dict[int, Any] = {}
        for i, amount in enumerate(amounts):
            weight = np.asarray(amount / most / total, self.work)
            own = self.latents[i] if i in self.latents else self.model.encode_array(self._pixels(i, index).T, self.work)
            latent = latent + weight * own
            shares[self.groups[i]] = shares.get(self.groups[i], 0) + weight
        return self.model.decode_array(latent, sum(share * share for share in shares.values())).T

    def _pixels(self, i: int, index: _Index) -> Array:
        pixels = self.images[i][index].reshape(-1, 3)
        return pixels if self.gain == 1 else pixels.astype(float) * self.gain


def _blocks(shape: tuple[int, ...]) -> Iterator[_Index]:
    """Indices that cut `shape` into contiguous runs of at most BLOCK pixels."""
    if prod(shape) <= BLOCK:
        yield ()
        return
    axis = next(axis for axis in range(len(shape)) if prod(shape[axis + 1 :]) <= BLOCK)
    step = BLOCK // prod(shape[axis + 1 :])
    for outer in np.ndindex(*shape[:axis]):
        for start in range(0, shape[axis], step):
            yield (*outer, slice(start, start + step))


def _numeric(value: object, what: str, kinds: str) -> Array:
    if np.ma.is_masked(value):
        raise PaintmixError(f"The array of {what} has masked values. Fill them first, with .filled(value).")
    try:
        array = np.asarray(value)
    except ValueError:
        raise PaintmixError(f"{shown(value)} is ragged: the rows of an array of {what} must be equally long.") from None
    if array.dtype.kind not in kinds:
        raise PaintmixError(f"An array of {what} must hold numbers, and this one holds {array.dtype}.")
    return array


def _extremes(array: Array, what: str) -> tuple[float, float]:
    low, high = (float(array.min()), float(array.max())) if array.size else (0.0, 0.0)
    if not np.isfinite([low, high]).all():
        raise PaintmixError(f"The array of {what} holds NaN or infinity. Replace those values first.")
    return low, high


def _managed(value: object) -> object:
    """A Pillow image in sRGB, whatever profile it carries. Anything else is left as it is."""
    mode = getattr(value, "mode", None)
    if not isinstance(mode, str):
        return value
    from PIL import Image

    from .color_spaces import to_srgb

    if not isinstance(value, Image.Image):
        return value
    if mode not in ("RGB", "RGBA"):
        raise PaintmixError('This image is not in RGB. Call .convert("RGB") on it first.')
    if mode == "RGBA" and value.getchannel("A").getextrema() != (255, 255):
        raise PaintmixError(f"This image is partly transparent. {ALPHA_HINT}")
    managed, notes = to_srgb(value if mode == "RGB" else value.convert("RGB"), value)
    for note in notes:
        warnings.warn(PaintmixWarning(note), stacklevel=2)
    return managed


def _without_channel_axis(amount: Array, images: Sequence[Array]) -> Array:
    """A mask `(H, W, 1)`, as NumPy code keeps one to multiply an image by, means the same as `(H, W)`."""
    is_mask = any(image.ndim > 1 and amount.shape == (*image.shape[:-1], 1) for image in images)
    return amount[..., 0] if is_mask else amount


def _colors(value: object, scale: float | None) -> Array:
    top = scale or 255
    array = _numeric(_managed(value), "colours", "iuf")
    if array.shape[-1:] == (4,) and array.size and _extremes(array[..., 3], "colours") == (top, top):
        array = array[..., :3]
    if array.shape[-1:] != (3,):
        hint = ALPHA_HINT if array.shape[-1:] == (4,) else "Put red, green and blue on the last axis."
        raise PaintmixError(f"An array of colours must have the shape (..., 3), not {array.shape}. {hint}")
    if array.dtype != np.uint8 or top != 255:
        low, high = _extremes(array, "colours")
        if low < 0 or high > top:
            raise PaintmixError(f"The array holds {low if low < 0 else high:g}, which is out of range: 0 to {top:g}.")
        if scale is None and array.dtype.kind == "f" and 0 < high <= 1:
            raise PaintmixError(f"An array of floats within 0-1 is ambiguous, as numbers are 0-255. {AMBIGUOUS_HINT}")
    return array


def _parts(value: Any) -> Array:
    if not isinstance(value, list | tuple) and not np.ndim(value):
        return np.array(checked_part(value))
    array = _numeric(value, "parts", "biuf")
    checked_part(_extremes(array, "parts")[0])
    return array


def _broadcast(colors: list[tuple[int, ...]], parts: list[tuple[int, ...]]) -> tuple[int, ...]:
    try:
        return np.broadcast_shapes(*colors, *parts)
    except ValueError:
        shapes = [f"colours {(*shape, 3)}" for shape in colors] + [f"parts {shape}" for shape in parts if shape]
        raise PaintmixError(
            f"These shapes do not broadcast: {', '.join(shapes)}. Make them match; parts have no colour axis."
        ) from None
