"""The one shape of every model: colour → latent vector, a weighted sum of latents, latent → colour."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from operator import mul

from paintmix.gslc import Vector

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Self

    from paintmix.color.colorimetry import Array, FloatType
    from paintmix.paints.palette import Paint, Palette
    from paintmix.support.json_field import Field


class Model(ABC):
    """A mixing model. Immutable.

    Colours are sRGB 0-255 and already checked. Weights sum to 1, and `purity` is the sum of their squares: 1 for one
    paint, 1/2 for a 1:1 pair. The array methods hold channels on the first axis.
    """

    name: str
    #: How many numbers `encode` gives.
    latent_size: int
    #: Whether a paint listed twice is one ingredient. Not so for GSLC, where a paint mixed with itself shifts.
    merges_repeats = False

    @property
    def fitted(self) -> tuple[str, ...]:
        """The names of the paints that it holds a latent of its own for."""
        return ()

    @abstractmethod
    def encode(self, color: Sequence[float], paint: str | None = None) -> Sequence[float]:
        """The latent of a colour. `paint` is its name, where it has one."""

    @abstractmethod
    def decode(self, latent: Sequence[float], purity: float) -> Vector:
        """The colour of a weighted sum of latents, clipped."""

    @abstractmethod
    def encode_array(self, colors: Array, dtype: FloatType) -> Array:
        """`encode` for colours `(3, n)`, in the given precision."""

    @abstractmethod
    def decode_array(self, latents: Array, purity: Array | float) -> Array:
        """`decode` for latents `(size, n)`, not clipped."""

    @abstractmethod
    def bounds(self, corners: Array, purity: tuple[Array, Array]) -> tuple[Array, Array]:
        """The least and greatest channels `(3, n)` that `decode_array` can give.

        The latent lies anywhere in the convex hull of `corners` `(size, corners, n)`, and its purity in the given
        range. The recipe search is exact as long as these bounds hold, and quick as long as they are tight.
        """

    @abstractmethod
    def to_json(self) -> dict[str, object]:
        """The fitted numbers, for a profile."""

    @classmethod
    @abstractmethod
    def from_json(cls, field: Field, paints: Palette) -> Self:
        """The model that `to_json` described."""

    def encode_paint(self, paint: Paint) -> Sequence[float]:
        """`encode` for a paint. A model may override this to use what else the paint knows of itself."""
        return self.encode(paint.known_rgb(), paint.name)

    def latents_of(self, paints: Sequence[Paint]) -> Array:
        """Stack the paints' latents as columns, `(size, paints)`."""
        import numpy as np

        return np.array([self.encode_paint(paint) for paint in paints]).T.copy()

    def mix_weights(self, latents: Array, weights: Array) -> Array:
        """Mix `latents` `(size, paints)` by each row of `weights` `(n, paints)`, into clipped colours `(n, 3)`."""
        return self.decode_array(latents @ weights.T, (weights**2).sum(axis=1)).clip(0, 255).T

    def mix_sets(self, latents: Array, sets: Array, parts: Array) -> Array:
        """Do the same for mixes of a few paints each: `sets` `(k, n)` index `latents`, and have these `parts`."""
        weights = parts / parts.sum(axis=0)
        total = latents[:, sets[0]] * weights[0]
        for paints, weight in zip(sets[1:], weights[1:], strict=True):
            total += latents[:, paints] * weight
        return self.decode_array(total, (weights * weights).sum(axis=0)).clip(0, 255).T

    def pair(self, c1: Sequence[float], c2: Sequence[float]) -> Vector:
        """The 1:1 mix of two bare colours. A model may override this with a faster form."""
        return self.mix_two(c1, c2, 0.5, 0.5)

    def mix_two(self, c1: Sequence[float], c2: Sequence[float], w1: float, w2: float) -> Vector:
        """The mix of two bare colours. A model may override this with a faster form."""
        latent = [a * w1 + b * w2 for a, b in zip(self.encode(c1), self.encode(c2), strict=True)]
        return self.decode(latent, w1 * w1 + w2 * w2)

    def pair_array(self, c1: Array, c2: Array, dtype: FloatType) -> Array:
        """`pair` for colours `(n, 3)`, not clipped."""
        latents = self.encode_array(c1.T, dtype)
        latents += self.encode_array(c2.T, dtype)
        latents *= 0.5
        return self.decode_array(latents, 0.5).T

    def blend(self, latents: Sequence[Sequence[float]], weights: Sequence[float]) -> Vector:
        """Decode the weighted sum of latents."""
        total = [sum(map(mul, weights, column)) for column in zip(*latents, strict=True)]
        return self.decode(total, sum(map(mul, weights, weights)))

    def __setattr__(self, name: str, value: object) -> None:
        if name in self.__dict__:
            raise AttributeError("a model is immutable")
        super().__setattr__(name, value)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self.__dict__ == other.__dict__

    def __hash__(self) -> int:
        return hash(self.name)


def transform_bounds(matrix: Array, low: Array, high: Array) -> tuple[Array, Array]:
    """The bounds of `matrix @ x` for any `x` between `low` and `high`."""
    middle = matrix @ ((low + high) / 2)
    reach = abs(matrix) @ ((high - low) / 2)
    return middle - reach, middle + reach


def with_anchor_bounds(
    low: Array, high: Array, anchors: Array, purity: tuple[Array, Array], fade: int
) -> tuple[Array, Array]:
    """The bounds after adding an anchor, which lies among its corners' and is scaled by purity to the power `fade`."""
    import numpy as np

    least = anchors.min(axis=1)
    most = anchors.max(axis=1)
    faint = purity[0] ** fade
    strong = purity[1] ** fade
    return low + np.minimum(least * faint, least * strong), high + np.maximum(most * faint, most * strong)
