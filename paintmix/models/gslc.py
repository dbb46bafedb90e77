"""The GSLC models, extended from the paper's 1:1 pairs to any ratio and any number of paints.

With weights w: g = Π cᵢ^wᵢ, mix = g + λ (Θg − g), λ = min(1, 2 (1 − Σ wᵢ²)). The latent is log c.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import exp, log, sqrt

from paintmix import gslc
from paintmix.gslc import Matrix, Vector

from .base import Model, transform_bounds

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Self

    from paintmix.color.colorimetry import Array, FloatType
    from paintmix.paints.palette import Palette
    from paintmix.support.json_field import Field

#: Stands for log 0. Any real share of it gives exactly 0, and a share of 0 gives no NaN.
LOG_ZERO = -1e30


class Gslc(Model):
    """What the two models share. A subclass gives the colour space that Θ acts in."""

    latent_size = 3
    published: Matrix
    _back: Matrix | None = None  # the linear part of `from_space`; `_to_levels` is the rest

    def __init__(self, theta: Matrix | None = None, intercept: Vector = (0.0, 0.0, 0.0)) -> None:
        self.theta = theta or self.published
        self.intercept = intercept

    @staticmethod
    def to_space(color: Sequence[float]) -> Sequence[float]:
        """A colour's coordinates."""
        return color

    from_space: Callable[[float, float, float], Vector] = staticmethod(gslc.clip)

    def to_space_array(self, colors: Array, dtype: FloatType) -> Array:
        """`to_space` for colours `(3, n)`."""
        return colors.astype(dtype)

    def encode(self, color: Sequence[float], paint: str | None = None) -> Sequence[float]:
        return [log(value) if value > 0 else LOG_ZERO for value in self.to_space(color)]

    def decode(self, latent: Sequence[float], purity: float) -> Vector:
        mean = [exp(value) for value in latent]
        share = min(1.0, 2 * (1 - purity))
        rows = zip(mean, gslc.apply(self.theta, *mean), self.intercept, strict=True)
        return self.from_space(*[g + share * (mixed + offset - g) for g, mixed, offset in rows])

    def pair(self, c1: Sequence[float], c2: Sequence[float]) -> Vector:
        (x1, y1, z1) = self.to_space(c1)
        (x2, y2, z2) = self.to_space(c2)
        (dx, dy, dz) = self.intercept
        x, y, z = gslc.apply(self.theta, sqrt(x1 * x2), sqrt(y1 * y2), sqrt(z1 * z2))
        return self.from_space(x + dx, y + dy, z + dz)

    def mix_two(self, c1: Sequence[float], c2: Sequence[float], w1: float, w2: float) -> Vector:
        (x1, y1, z1) = self.to_space(c1)
        (x2, y2, z2) = self.to_space(c2)
        (dx, dy, dz) = self.intercept
        if not (x1 > 0 and y1 > 0 and z1 > 0 and x2 > 0 and y2 > 0 and z2 > 0):
            return super().mix_two(c1, c2, w1, w2)
        x = exp(log(x1) * w1 + log(x2) * w2)
        y = exp(log(y1) * w1 + log(y2) * w2)
        z = exp(log(z1) * w1 + log(z2) * w2)
        share = min(1.0, 2 * (1 - (w1 * w1 + w2 * w2)))
        u, v, w = gslc.apply(self.theta, x, y, z)
        return self.from_space(x + share * (u + dx - x), y + share * (v + dy - y), z + share * (w + dz - z))

    def encode_array(self, colors: Array, dtype: FloatType) -> Array:
        import numpy as np

        with np.errstate(divide="ignore"):
            return np.maximum(np.log(self.to_space_array(colors, dtype), order="C"), LOG_ZERO)

    def decode_array(self, latents: Array, purity: Array | float) -> Array:
        import numpy as np

        mean = np.exp(latents)
        pure = mean if self._back is None else _times(self._back, mean)
        return self._to_levels(pure + np.minimum(1, 2 * (1 - purity), dtype=mean.dtype) * (self._mixed(mean) - pure))

    def pair_array(self, c1: Array, c2: Array, dtype: FloatType) -> Array:
        import numpy as np

        mean = self.to_space_array(c1.T, dtype)
        mean *= self.to_space_array(c2.T, dtype)
        return self._to_levels(self._mixed(np.sqrt(mean, out=mean))).T

    def _fused(self) -> tuple[Array, Array, Array]:
        """The way back to RGB, and Θ and the intercept with that folded in."""
        import numpy as np

        back = np.eye(3) if self._back is None else np.array(self._back)
        return back, back @ self.theta, (back @ self.intercept)[:, None]

    def _mixed(self, mean: Array) -> Array:
        _, matrix, offset = self._fused()
        mixed = _times(matrix, mean)
        if any(self.intercept):
            mixed += offset
        return mixed

    def bounds(self, corners: Array, purity: tuple[Array, Array]) -> tuple[Array, Array]:
        import numpy as np

        back, matrix, offset = self._fused()
        low = np.exp(corners.min(axis=1))
        high = np.exp(corners.max(axis=1))
        pure = np.array(transform_bounds(back, low, high))
        full = transform_bounds(matrix, low, high) + offset
        ends = np.array([pure + np.clip(2 * (1 - end), 0, 1) * (full - pure) for end in purity])
        return self._to_levels(ends[:, 0].min(axis=0)), self._to_levels(ends[:, 1].max(axis=0))

    def _to_levels(self, values: Array) -> Array:
        return values

    def to_json(self) -> dict[str, object]:
        return {"matrix": self.theta, "intercept": self.intercept}

    @classmethod
    def from_json(cls, field: Field, paints: Palette) -> Self:
        return cls(field["matrix"].matrix(), field["intercept"].vector())


class GslcRgb(Gslc):
    """Θ on gamma-encoded RGB, 0-255."""

    name = "gslc-rgb"
    published = gslc.THETA_RGB


class GslcXyz(Gslc):
    """Θ on CIEXYZ, 0-1, clipped in linear RGB on the way back."""

    name = "gslc-xyz"
    published = gslc.THETA_XYZ
    to_space = staticmethod(gslc.to_xyz)
    from_space = staticmethod(gslc.from_xyz)
    _back = gslc.M65_INVERSE

    def to_space_array(self, colors: Array, dtype: FloatType) -> Array:
        from paintmix.color.colorimetry import linearize

        return _times(gslc.M65, linearize(colors.T, dtype).T)

    def _to_levels(self, values: Array) -> Array:
        from paintmix.color.colorimetry import from_linear

        return from_linear(values)


def _times(matrix: Matrix | Array, values: Array) -> Array:
    """`matrix @ values`, in the memory order of `values`, so that interleaved pixels are never reshuffled."""
    import numpy as np

    if values.flags.f_contiguous:
        return np.asarray((values.T @ np.array(matrix, values.dtype).T.copy()).T)
    return np.asarray(np.array(matrix, values.dtype) @ values)
