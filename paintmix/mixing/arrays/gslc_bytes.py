"""The GSLC models on 8-bit images, as fast as NumPy can. A test holds them to the general form."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from paintmix import gslc
from paintmix.color.colorimetry import Array, from_linear
from paintmix.models.gslc import LOG_ZERO, Gslc, GslcXyz
from paintmix.paints.palette import Paint

from .blocks import Block, Index
from .general import Mixer
from .tables import LIGHT_STEPS, Transform, light_of_bytes, store_light

_LOG_OF_LEVEL = np.append(LOG_ZERO, np.log(np.arange(1, 256))).astype(np.float32)


class GslcMixer(Mixer):
    """Any parts: `Gslc.decode`, worked in place with a row for each channel."""

    def __init__(self, model: Gslc, sources: Sequence[Paint | Array], amounts: Sequence[Array], out: Array) -> None:
        super().__init__(model, sources, amounts, out)
        self.in_xyz = isinstance(model, GslcXyz)
        self.to_space = model.to_space_array
        self.shift = (np.array(model.theta) - np.eye(3)).astype(np.float32)
        self.intercept = np.array(model.intercept, np.float32)[:, None]

    def fill(self, index: Index) -> None:
        weights = self.weights(index)
        mean = np.zeros((3, self.out[index].size // 3), np.float32)
        for i in self.images:
            logs = self._logs(self.pixels(i, index))
            logs *= weights[i]
            mean += logs
        for i, latent in self.latents.items():
            mean += latent[:, None] * weights[i]
        np.exp(mean, out=mean)
        mixed = self.shift @ mean
        if self.intercept.any():
            mixed += self.intercept
        mixed *= (2 - 2 * self.purity(weights)).clip(0, 1)
        mixed += mean
        self.store((from_linear(np.array(gslc.M65_INVERSE, np.float32) @ mixed) if self.in_xyz else mixed).T, index)

    def _logs(self, pixels: Array) -> Array:
        if not self.in_xyz:
            return _LOG_OF_LEVEL.take(pixels.T.astype(np.intp, order="C"), mode="wrap")
        with np.errstate(divide="ignore"):
            logs = np.log(self.to_space(pixels.T, self.work), order="C")
        return np.asarray(logs.clip(LOG_ZERO, -LOG_ZERO, out=logs))


class GslcPairMixer(Mixer):
    """The paper's case, mix = Θ √(c₁ c₂) + intercept, with the way back from CIEXYZ folded into Θ."""

    def __init__(self, model: Gslc, sources: Sequence[Paint | Array], amounts: Sequence[Array], out: Array) -> None:
        super().__init__(model, sources, amounts, out)
        self.in_xyz = isinstance(model, GslcXyz)
        back = LIGHT_STEPS * np.array(gslc.M65_INVERSE) if self.in_xyz else np.eye(3)
        self.to_xyz = Transform(np.array(gslc.M65))
        self.theta = Transform(back @ model.theta)
        self.intercept = (back @ model.intercept).astype(np.float32)

    @property
    def block(self) -> Block:
        return Block(65_536, 60) if self.in_xyz else Block(131_072, 30)

    def fill(self, index: Index) -> None:
        one = self.pixels(0, index)
        other = self.pixels(1, index)
        if self.in_xyz:
            mean = self.to_xyz(light_of_bytes(one))
            mean *= self.to_xyz(light_of_bytes(other))
            np.sqrt(mean, out=mean)
        else:
            mean = np.sqrt(np.multiply(one, other, dtype=np.uint16, casting="unsafe"), dtype=np.float32)
        mixed = self.theta(mean)
        if self.intercept.any():
            mixed += self.intercept
        if self.in_xyz:
            store_light(mixed, self.out[index].reshape(-1, 3))
        else:
            self.store(mixed, index)
