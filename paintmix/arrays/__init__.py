"""Mixing NumPy arrays a block at a time and on every core, so that memory stays flat however large they are."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from paintmix.core.colorimetry import Array
from paintmix.core.models.base import Model
from paintmix.core.models.gslc import Gslc
from paintmix.core.models.spectral import CLEAR, Spectral
from paintmix.core.palette import Paint

from .blocks import for_each_block
from .general import Mixer
from .gslc_bytes import GslcPairMixer
from .inputs import checked_colors, checked_parts, common_shape, without_channel_axis
from .spectral_bytes import SpectralMixer


def mix_arrays(
    model: Model, colors: Sequence[object], parts: Sequence[object], scale: float | None, threads: int | None = None
) -> Array:
    """Mix colours, each a resolved Paint or an unchecked array, in parts that are each a number or an array."""
    sources = [color if isinstance(color, Paint) else checked_colors(color, scale) for color in colors]
    images = [source for source in sources if not isinstance(source, Paint)]
    amounts = [without_channel_axis(checked_parts(amount), images) for amount in parts]
    shape = common_shape([image.shape[:-1] for image in images], [amount.shape for amount in amounts])
    out = np.empty((*shape, 3), _result_type(images, scale))
    mixer = Mixer(model, sources, amounts, out, 255 / (scale or 255))
    if images and out.dtype == np.uint8:
        if isinstance(model, Gslc) and mixer.is_even_pair:
            mixer = GslcPairMixer(model, sources, amounts, out)
        elif isinstance(model, Spectral) and model.is_plain and not any(own[CLEAR] for own in mixer.latents.values()):
            mixer = SpectralMixer(model, sources, amounts, out)
    for_each_block(mixer.fill, shape, mixer.block, threads)
    return out


def _result_type(images: Sequence[Array], scale: float | None) -> type[np.generic]:
    float_sizes = [image.dtype.itemsize for image in images if image.dtype.kind == "f"]
    if float_sizes or scale == 1:
        return np.float32 if float_sizes and max(float_sizes) <= 4 else np.float64
    return np.uint16 if scale == 65535 else np.uint8
