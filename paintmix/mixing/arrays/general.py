"""Mixing a block by any model, in any parts and any type of number."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache, reduce

import numpy as np

from paintmix.color.colorimetry import Array, FloatType
from paintmix.errors import PaintmixError
from paintmix.models.base import Model
from paintmix.models.gslc import Gslc
from paintmix.paints.palette import Paint

from .blocks import Block, Index

#: A sum of parts below this may have lost digits in float32.
_LEAST_TOTAL = 1e-20
#: A sum of parts above this may have overflowed in float32.
_MOST_TOTAL = 1e20


def is_even_pair(sources: Sequence[Paint | Array], amounts: Sequence[Array]) -> bool:
    """Whether these are two opaque images in equal parts."""
    are_even = len(amounts) == 2 and amounts[0].ndim == amounts[1].ndim == 0 and amounts[0] == amounts[1] > 0
    return bool(are_even) and all(not isinstance(source, Paint) and source.shape[-1] == 3 for source in sources)


@lru_cache(64)
def _latent_of(model: Model, paint: Paint) -> Sequence[float]:
    """Kept for the next dab."""
    return model.encode_paint(paint)


def _spread(array: Array, shape: tuple[int, ...]) -> Array:
    return array if array.shape == shape else np.broadcast_to(array, shape)


class Mixer:
    """Fills `out` from the broadcast inputs. `gain` takes their scale to 0-255."""

    def __init__(
        self, model: Model, sources: Sequence[Paint | Array], amounts: Sequence[Array], out: Array, gain: float = 1.0
    ) -> None:
        self.model = model
        self.out = out[..., :3]
        self.gain = gain
        self.out_alpha = out[..., 3:]
        self.work: FloatType = np.dtype(np.float32) if out.dtype == np.uint8 else np.dtype(np.float64)
        arrays = {i: s for i, s in enumerate(sources) if not isinstance(s, Paint)}
        shape = out.shape[:-1]
        self.images = {i: _spread(array[..., :3], (*shape, 3)) for i, array in arrays.items()}
        self.alphas = {i: _spread(array[..., 3], shape) for i, array in arrays.items() if array.shape[-1] == 4}
        self.amounts = [_spread(amount, shape) if amount.ndim else amount for amount in amounts]
        self.latents = {
            i: np.array(_latent_of(model, s), self.work) for i, s in enumerate(sources) if isinstance(s, Paint)
        }
        # Where each ingredient's weight counts towards purity: with its first mention, if the model merges repeats.
        firsts: dict[Paint, int] = {}
        self.groups = [
            firsts.setdefault(source, i) if isinstance(source, Paint) and model.merges_repeats else i
            for i, source in enumerate(sources)
        ]
        self.is_even_pair = is_even_pair(sources, amounts)
        has_mask = any(amount.ndim for amount in amounts)
        self._fixed_weights = None if has_mask or not out.size else self._shares(self.amounts)

    @property
    def block(self) -> Block:
        """Large enough that threads seldom wait for each other, and small enough to stay in a core's cache."""
        pixels, numbers = (24_576, 32) if isinstance(self.model, Gslc) else (8_192, 150)
        return Block(pixels, numbers * self.work.itemsize + 24 * len(self.amounts))

    def fill(self, index: Index) -> None:
        """Mix one block."""
        if self.is_even_pair:
            self.store(self.model.pair_array(self.pixels(0, index), self.pixels(1, index), self.work), index)
            return
        weights = self.weights(index)
        latent = reduce(np.add, (weight * self._latent(i, index) for i, weight in enumerate(weights)))
        self.store(self.model.decode_array(latent, self.purity(weights)).T, index)

    def pixels(self, i: int, index: Index) -> Array:
        """A block of one image, `(n, 3)`, on 0-255."""
        pixels = self.images[i][index].reshape(-1, 3)
        return pixels if self.gain == 1 else pixels.astype(float) * self.gain

    def weights(self, index: Index) -> list[Array]:
        """Each ingredient's share of 1: one number, or one for each pixel. This also writes the block's alpha."""
        shares = self._fixed_weights or self._shares(
            [amount[index].reshape(-1) if amount.ndim else amount for amount in self.amounts]
        )
        return self._by_alpha(shares, index) if self.alphas else shares

    def _by_alpha(self, shares: Sequence[Array], index: Index) -> list[Array]:
        """Where all is transparent the parts alone count, so that the hidden colour is still a mix."""
        top = self.work.type(255 / self.gain)
        laid = [
            share * (self.alphas[i][index].reshape(-1).astype(self.work) / top) if i in self.alphas else share
            for i, share in enumerate(shares)
        ]
        total = reduce(np.add, laid)
        alpha = np.minimum(total, 1) * top
        self.out_alpha[index].reshape(-1)[:] = np.rint(alpha) if self.out.dtype.kind == "u" else alpha
        is_empty = total == 0
        total = total + is_empty
        return [(own + share * is_empty) / total for own, share in zip(laid, shares, strict=True)]

    def _shares(self, amounts: Sequence[Array]) -> list[Array]:
        with np.errstate(over="ignore"):
            parts = [amount.astype(self.work, copy=False) for amount in amounts]
            total = reduce(np.add, parts)
        if total.min() < _LEAST_TOTAL or total.max() > _MOST_TOTAL:
            parts = [amount.astype(float) for amount in amounts]
            most = reduce(np.maximum, parts)
            if most.min() == 0:
                raise PaintmixError(
                    "Every part is zero somewhere, so there is no paint. Make at least one part positive."
                )
            parts = [part / most for part in parts]
            total = reduce(np.add, parts)
        return [np.asarray(part / total, self.work) for part in parts]

    def purity(self, weights: Sequence[Array]) -> Array:
        """The sum of the squared shares of the distinct ingredients."""
        shares: dict[int, Array] = {}
        for group, weight in zip(self.groups, weights, strict=True):
            shares[group] = shares[group] + weight if group in shares else weight
        return reduce(np.add, (share * share for share in shares.values()))

    def store(self, levels: Array, index: Index) -> None:
        """Write levels `(n, 3)`, which this may change, to the result."""
        levels.clip(0, 255, out=levels)
        if self.gain != 1:
            levels /= self.gain
        if self.out.dtype.kind == "u":
            np.rint(levels, out=levels)
        target = self.out[index].reshape(-1, 3)
        if levels.flags.c_contiguous:
            target[...] = levels
        else:  # a channel at a time is several times faster than NumPy's own transposing copy
            for channel in range(3):
                target[:, channel] = levels[:, channel]

    def _latent(self, i: int, index: Index) -> Array:
        if i in self.latents:
            return self.latents[i][:, None]
        return self.model.encode_array(np.ascontiguousarray(self.pixels(i, index).T), self.work)
