"""The `pigment` model as version 1 profiles hold it: two-constant Kubelka-Munk mixing in five bands.

Nothing is fitted in this form now. It stays so that those profiles predict exactly what they did.

Three bands are linear red, green and blue. Cyan lies between green and blue, and violet between red and blue. For a
lone colour those two are just interpolated, so it decodes to itself. In a mix they can outlive their neighbours, and
that excess is added to the result: it is why blue and yellow make green.

The latent holds absorption K and scattering S for each band, then an anchor. K/S follows from reflectance. S, a paint's
strength, is guessed from its colour unless a profile has fitted it. A fitted paint may behave in mixes like a colour a
little off its own swatch. The anchor is that gap, added back in full for the pure paint and fading as it is diluted.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import exp, sqrt
from operator import mul

from paintmix.gslc import M65, Vector, clip, to_linear, unclipped_level

from .base import Model, transform_bounds, with_anchor_bounds
from .five_bands_constants import RANGES, Constants

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Self

    from paintmix.color.colorimetry import Array, FloatType
    from paintmix.paints.palette import Palette
    from paintmix.support.json_field import Field

BANDS = 5
#: The anchor is scaled by purity to this power: 0.85 at 99:1, 0.2 at 9:1 and nothing at 1:1.
FADE = 8


class FiveBands(Model):
    """`paints` gives each fitted paint's name, measured colour, and K then S for every band."""

    name = "pigment"
    latent_size = 2 * BANDS + 3
    merges_repeats = True

    def __init__(
        self,
        constants: Sequence[float],
        paints: Iterable[tuple[str, Sequence[float], Sequence[float]]] = (),
    ) -> None:
        self.constants = c = Constants(*constants)
        excess = ((c.cyan_r, c.violet_r), (c.cyan_g, c.violet_g), (c.cyan_b, c.violet_b))
        self.to_bands = (
            (1.0, 0.0, 0.0),
            (0.0, 1.0, 0.0),
            (0.0, 0.0, 1.0),
            (0.0, c.cyan_at, 1 - c.cyan_at),
            (c.violet_at, 0.0, 1 - c.violet_at),
        )
        self.from_bands = tuple(
            (*((i == j) - cyan * self.to_bands[3][j] - violet * self.to_bands[4][j] for j in range(3)), cyan, violet)
            for i, (cyan, violet) in enumerate(excess)
        )
        self._paints = {name: (*optics, *self._anchor(color, optics)) for name, color, optics in paints}

    def _anchor(self, color: Sequence[float], optics: Sequence[float]) -> list[float]:
        return [own - unclipped_level(light) for own, light in zip(color, self._light(optics), strict=True)]

    @property
    def fitted(self) -> tuple[str, ...]:
        return tuple(self._paints)

    def encode(self, color: Sequence[float], paint: str | None = None) -> Sequence[float]:
        if paint in self._paints:
            return self._paints[paint]
        c = self.constants
        red, green, blue = color
        light = [to_linear(level) for level in color]
        least, middle, most = sorted(color)
        by_hue = c.by_chroma * (most - least) + c.by_red * (red - blue) + c.by_green * (green - (red + blue) / 2)
        by_hue += c.by_primary * 255 * ((most - middle) / 255) ** 8
        strength = exp(c.by_light * sqrt(sum(map(mul, M65[1], light)) + 0.001) + by_hue / 255)
        reflectance = [c.floor + (c.ceiling - c.floor) * sum(map(mul, row, light)) for row in self.to_bands]
        scatter = [strength * band**c.scatter for band in reflectance]
        ks = [((1 - band) ** 2 / (2 * band)) ** (1 / c.bend) for band in reflectance]
        return (*map(mul, scatter, ks), *scatter, 0.0, 0.0, 0.0)

    def _light(self, latent: Sequence[float]) -> list[float]:
        c = self.constants
        ks = [(k / s) ** c.bend for k, s in zip(latent[:BANDS], latent[BANDS : 2 * BANDS], strict=True)]
        bands = [(1 / (1 + q + sqrt(q * (q + 2))) - c.floor) / (c.ceiling - c.floor) for q in ks]
        return [sum(map(mul, row, bands)) for row in self.from_bands]

    def decode(self, latent: Sequence[float], purity: float) -> Vector:
        r, g, b = self._light(latent)
        fade = purity**FADE
        return clip(
            unclipped_level(r) + fade * latent[-3],
            unclipped_level(g) + fade * latent[-2],
            unclipped_level(b) + fade * latent[-1],
        )

    def encode_array(self, colors: Array, dtype: FloatType) -> Array:
        from .five_bands_arrays import encode

        return encode(self.constants, self.to_bands, colors, dtype)

    def decode_array(self, latents: Array, purity: Array | float) -> Array:
        import numpy as np

        from paintmix.color.colorimetry import from_linear

        from .five_bands_arrays import band_reflectance

        bands = band_reflectance(self.constants, latents[:BANDS] / latents[BANDS : 2 * BANDS])
        levels = from_linear(np.array(self.from_bands, latents.dtype) @ bands)
        if self._paints:
            levels += latents[2 * BANDS :] * purity**FADE
        return levels

    def bounds(self, corners: Array, purity: tuple[Array, Array]) -> tuple[Array, Array]:
        import numpy as np

        from paintmix.color.colorimetry import from_linear

        from .five_bands_arrays import band_reflectance

        # K/S is a ratio of linear functions, so its extremes lie at corners, and reflectance falls as it rises.
        ks = corners[:BANDS] / corners[BANDS : 2 * BANDS]
        matrix = np.array(self.from_bands, corners.dtype)
        low, high = transform_bounds(
            matrix, band_reflectance(self.constants, ks.max(axis=1)), band_reflectance(self.constants, ks.min(axis=1))
        )
        return with_anchor_bounds(from_linear(low), from_linear(high), corners[2 * BANDS :], purity, FADE)

    def to_json(self) -> dict[str, object]:
        return {
            "constants": self.constants._asdict(),
            "paints": {name: {"k": v[:BANDS], "s": v[BANDS : 2 * BANDS]} for name, v in self._paints.items()},
        }

    @classmethod
    def from_json(cls, field: Field, paints: Palette) -> Self:
        constants = [field["constants"][name].number(*RANGES[name], ends=False) for name in Constants._fields]
        fitted_paints = []
        for paint in paints:
            own = field["paints"][paint.label]
            optics = (*own["k"].numbers(BANDS, 0.0, 1e12), *own["s"].numbers(BANDS, 1e-12, 1e12))
            fitted_paints.append((paint.label, paint.known_rgb(), optics))
        return cls(constants, fitted_paints)
