"""Mixing NumPy arrays a block at a time and on every core, so that memory stays flat however large they are."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from paintmix.color.colorimetry import Array
from paintmix.models.base import Model
from paintmix.models.gslc import Gslc
from paintmix.models.spectral import Spectral
from paintmix.paints.palette import Paint

from .blocks import for_each_block
from .general import Mixer, is_even_pair
from .gslc_bytes import GslcMixer, GslcPairMixer
from .inputs import checked_parts, checked_pixels, common_shape, without_channel_axis
from .spectral_bytes import SpectralMixer


def mix_arrays(
    model: Model,
    colors: Sequence[object],
    parts: Sequence[object],
    scale: float | None,
    threads: int | None = None,
    alpha: bool = False,
) -> Array:
    """Mix colours, each a resolved Paint or an unchecked array, in parts that are each a number or an array.

    A colour's parts are weighted by its alpha, which is not premultiplied, and the result's alpha is the mean by parts.
    The result has that fourth channel if any pixel given is not opaque, or if `alpha` asks for it.
    """
    sources = [color if isinstance(color, Paint) else checked_pixels(color, scale) for color in colors]
    images = [source for source in sources if not isinstance(source, Paint)]
    amounts = [without_channel_axis(checked_parts(amount), images) for amount in parts]
    shape = common_shape([image.shape[:-1] for image in images], [amount.shape for amount in amounts])
    has_alpha = alpha or any(image.shape[-1] == 4 for image in images)
    out = np.empty((*shape, 4 if has_alpha else 3), _result_type(images, scale))
    if has_alpha:
        out[..., 3] = scale or 255
    mixer: Mixer
    if images and out.dtype == np.uint8 and isinstance(model, Spectral):
        mixer = SpectralMixer(model, sources, amounts, out)
    elif out.dtype == np.uint8 and isinstance(model, Gslc):
        mixer = (GslcPairMixer if is_even_pair(sources, amounts) else GslcMixer)(model, sources, amounts, out)
    else:
        mixer = Mixer(model, sources, amounts, out, 255 / (scale or 255))
    for_each_block(mixer.fill, shape, mixer.block, threads)
    return out


def _result_type(images: Sequence[Array], scale: float | None) -> type[np.generic]:
    float_sizes = [image.dtype.itemsize for image in images if image.dtype.kind == "f"]
    if float_sizes or scale == 1:
        return np.float32 if float_sizes and max(float_sizes) <= 4 else np.float64
    return np.uint16 if scale == 65535 else np.uint8
