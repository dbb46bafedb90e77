"""Arrays of latents, with their numbers on the last axis, in float32."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from paintmix.color.colorimetry import Array
from paintmix.errors import PaintmixError
from paintmix.models.base import Model

from .blocks import Block, Index, for_each_block
from .inputs import (
    ROUNDING,
    checked_parts,
    checked_pixels,
    common_shape,
    has_alpha_channel,
    numeric,
    without_channel_axis,
)

_BLOCK = Block(8_192, 800)
_SINGLE = np.dtype(np.float32)


def encode(model: Model, colors: object, scale: float | None) -> Array:
    """The latents of an array of colours. A latent has no alpha: that of RGBA is left for the caller to keep."""
    pixels = checked_pixels(colors, scale)[..., :3]
    own = model.latent_size
    out = np.zeros((*pixels.shape[:-1], own + len(model.fitted) + 1), _SINGLE)
    out[..., -1] = 1

    def fill(index: Index) -> None:
        levels = pixels[index].reshape(-1, 3).T
        latents = model.encode_array(
            levels if scale in (None, 255) else levels * (255 / (scale or 255)), np.dtype(np.float64)
        )
        out[index].reshape(-1, out.shape[-1])[:, :own] = latents.T

    for_each_block(fill, pixels.shape[:-1], _BLOCK, None)
    return out


def weighted_sum(latents: Sequence[object], parts: Sequence[object], size: int | None) -> Array:
    """`mix_latents`. The last number, the purity, is weighted twice."""
    arrays = [_checked(latents[0], size)]
    arrays += [_checked(latent, arrays[0].shape[-1]) for latent in latents[1:]]
    amounts = [without_channel_axis(checked_parts(amount), arrays).astype(float) for amount in parts]
    shape = common_shape([array.shape[:-1] for array in arrays], [amount.shape for amount in amounts])
    total = np.sum(np.broadcast_arrays(*amounts), axis=0)
    if not np.isfinite(total).all() or not total.all():
        raise PaintmixError("Every part is zero somewhere, or too large. Make at least one part positive.")
    out = np.zeros((*shape, arrays[0].shape[-1]), _SINGLE)
    for array, amount in zip(arrays, amounts, strict=True):
        weight = np.asarray(amount / total, _SINGLE)
        term = array * weight[..., None]
        term[..., -1] *= weight
        out += term
    return out


def decode(model: Model, latents: object, size: int, scale: float | None) -> Array:
    """The colours of an array of latents."""
    array = _checked(latents, size)
    own = model.latent_size
    out = np.empty((*array.shape[:-1], 3), {1: np.float32, 65535: np.uint16}.get(int(scale or 255), np.uint8))

    def fill(index: Index) -> None:
        values = array[index].reshape(-1, size).T.astype(float, order="C")
        shares = values[own:-1]
        purity = (shares**2).sum(axis=0) + (1 - shares.sum(axis=0)) ** 2 if model.fitted else values[-1]
        with np.errstate(all="ignore"):
            levels = model.decode_array(values[:own], purity).clip(0, 255).T * ((scale or 255) / 255)
        if np.isnan(levels).any():
            raise PaintmixError("The array holds numbers that are no paint's latent. Begin a canvas with to_latent.")
        out[index] = (levels if scale == 1 else np.rint(levels)).reshape(out[index].shape)

    for_each_block(fill, array.shape[:-1], _BLOCK, None)
    return out


def checked_coverage(coverage: object) -> Array:
    """A brush's coverage on 0-1. One of uint8 runs to 255."""
    covered = checked_parts(coverage)
    covered = covered / 255 if covered.dtype == np.uint8 else covered.astype(float)
    if covered.max(initial=0) > 1 + ROUNDING:
        raise PaintmixError(f"The coverage holds {covered.max():.7g}, and it must be from 0 to 1.")
    return np.asarray(np.minimum(covered[..., 0] if covered.ndim == 3 and covered.shape[2] == 1 else covered, 1))


def split_alpha_channel(colors: object, scale: float | None) -> tuple[Array, Array | None]:
    """An image's red, green and blue, and its alpha on 0-1 if it has four channels, opaque or not."""
    pixels = checked_pixels(colors, scale)
    if pixels.shape[-1] == 4:
        return pixels[..., :3], pixels[..., 3] / (scale or 255)
    return pixels, np.ones(()) if has_alpha_channel(colors) else None


def with_alpha_channel(colors: Array, alpha: float | Array) -> Array:
    """The colours with a fourth channel."""
    out = np.empty((*colors.shape[:-1], 4), colors.dtype)
    out[..., :3] = colors
    out[..., 3] = alpha if colors.dtype.kind == "f" else np.rint(alpha)
    return out


def _checked(latents: object, size: int | None) -> Array:
    array = numeric(latents, "latents", "iuf")
    if not array.ndim or size not in (None, array.shape[-1]):
        raise PaintmixError(
            f"Latents of the shape {array.shape} do not have {size} numbers each. Use one model and profile throughout."
        )
    return array.astype(_SINGLE, copy=False)
