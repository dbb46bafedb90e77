"""Two-constant Kubelka-Munk mixing in five bands.

Three bands are linear red, green and blue. Cyan lies between green and blue, and violet between red and blue. For a
lone colour those two are just interpolated, so it decodes to itself. In a mix they can outlive their neighbours, and
that excess is added to the result: it is why blue and yellow make green.

The latent holds absorption K and scattering S for each band, then an anchor. K/S follows from reflectance. S, a paint's
strength, is guessed from its colour unless a profile has fitted it. A fitted paint may behave in mixes like a colour a
little off its own swatch. The anchor is that gap, added back in full for the pure paint and fading as it is diluted.
"""

from __future__ import annotations

from collections import namedtuple
from collections.abc import Iterable, Sequence
from math import exp, sqrt

from ..gslc import M65, Vector, clip, from_linear, to_linear
from . import fitted
from .base import Model, transform_bounds

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Self

    import numpy as np

    from ..colorimetry import Array
    from ..files.fields import Field
    from ..palette import Palette

BANDS = 5
#: The anchor is scaled by purity to this power: 0.85 at 99:1, 0.2 at 9:1 and nothing at 1:1.
FADE = 8

#: The constants that all paints share, and the open range of each.
RANGES = {
    "floor": (0.0, 0.5),  # reflectance of sRGB 0: light that the surface returns whatever the paint
    "ceiling": (0.5, 1.0),  # reflectance of sRGB 255
    "cyan_at": (0.0, 1.0),  # green's share of the cyan band
    "violet_at": (0.0, 1.0),  # red's share of the violet band
    **dict.fromkeys(("cyan_r", "cyan_g", "cyan_b", "violet_r", "violet_g", "violet_b"), (-10.0, 10.0)),  # excess → RGB
    "scatter": (-5.0, 5.0),  # S is proportional to a band's reflectance to this power
    **dict.fromkeys(("by_light", "by_chroma", "by_red", "by_green"), (-10.0, 10.0)),  # log S from the colour
    "by_primary": (-10.0, 10.0),  # the same near a screen's pure red, green or blue, where no real paint lies
    "bend": (0.3, 3.0),  # the power on K/S, which shapes how a tint fades; 1 in Kubelka and Munk's theory
}
Constants = namedtuple(
    "Constants",
    "floor ceiling cyan_at violet_at cyan_r cyan_g cyan_b violet_r violet_g violet_b "
    "scatter by_light by_chroma by_red by_green by_primary bend",
)


class Pigment(Model):
    """The pigment model. `paints` gives each fitted paint's name, measured colour, and K then S for every band."""

    name = "pigment"
    merges_repeats = True

    def __init__(
        self,
        constants: Sequence[float] = fitted.PIGMENT,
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
        return [own - _level(light) for own, light in zip(color, self._light(optics), strict=True)]

    def encode(self, color: Sequence[float], paint: str | None = None) -> Sequence[float]:
        if paint in self._paints:
            return self._paints[paint]
        floor, ceiling, cyan_at, violet_at = self.constants[:4]
        power, by_light, by_chroma, by_red, by_green, by_primary, bend = self.constants[10:]
        red, green, blue = color
        r, g, b = to_linear(red), to_linear(green), to_linear(blue)
        least, middle, most = sorted(color)
        by_hue = by_chroma * (most - least) + by_red * (red - blue) + by_green * (green - (red + blue) / 2)
        by_hue += by_primary * 255 * ((most - middle) / 255) ** 8
        strength = exp(by_light * sqrt(0.2126 * r + 0.7152 * g + 0.0722 * b + 0.001) + by_hue / 255)
        span = ceiling - floor
        r, g, b = floor + span * r, floor + span * g, floor + span * b
        c, v = b + cyan_at * (g - b), b + violet_at * (r - b)
        sr, sg, sb = strength * r**power, strength * g**power, strength * b**power
        sc, sv = strength * c**power, strength * v**power
        r, g, b = (1 - r) * (1 - r) / (r + r), (1 - g) * (1 - g) / (g + g), (1 - b) * (1 - b) / (b + b)  # K/S
        c, v = (1 - c) * (1 - c) / (c + c), (1 - v) * (1 - v) / (v + v)
        if bend != 1:
            r, g, b, c, v = (ratio ** (1 / bend) for ratio in (r, g, b, c, v))
        return sr * r, sg * g, sb * b, sc * c, sv * v, sr, sg, sb, sc, sv, 0.0, 0.0, 0.0

    def _light(self, latent: Sequence[float]) -> list[float]:
        constants = self.constants
        floor, span = constants.floor, constants.ceiling - constants.floor
        kr, kg, kb, kc, kv, sr, sg, sb, sc, sv = latent[: 2 * BANDS]
        ratios: Iterable[float] = kr / sr, kg / sg, kb / sb, kc / sc, kv / sv
        if constants.bend != 1:
            ratios = [ratio**constants.bend for ratio in ratios]
        r, g, b, c, v = [(1 / (1 + q + sqrt(q * (q + 2))) - floor) / span for q in ratios]
        return [wr * r + wg * g + wb * b + wc * c + wv * v for wr, wg, wb, wc, wv in self.from_bands]

    def decode(self, latent: Sequence[float], purity: float) -> Vector:
        r, g, b = self._light(latent)
        if not self._paints:
            return from_linear(r), from_linear(g), from_linear(b)
        fade = purity**FADE
        return clip(_level(r) + fade * latent[-3], _level(g) + fade * latent[-2], _level(b) + fade * latent[-1])

    def optics_array(self, colors: Array, dtype: np.dtype[Any]) -> tuple[Array, Array]:
        """Reflectance and log S, each `(BANDS, n)`, as guessed from colours `(3, n)`."""
        import numpy as np

        from ..colorimetry import linearize

        c = self.constants
        colors = np.ascontiguousarray(colors)
        light, levels = linearize(colors, dtype), colors.astype(dtype)
        by_hue = np.array([c.by_red - c.by_green / 2, c.by_green, -c.by_red - c.by_green / 2], dtype) / 255
        log_strength = c.by_light * np.sqrt(np.array(M65[1], dtype) @ light + 0.001) + by_hue @ levels
        least, most = levels.min(axis=0), levels.max(axis=0)
        primary = np.square(np.square(np.square((2 * most + least - levels.sum(axis=0)) / 255)))
        log_strength += c.by_chroma / 255 * (most - least) + c.by_primary * primary
        reflectance = (np.array(self.to_bands, dtype) * (c.ceiling - c.floor)) @ light
        reflectance += c.floor
        log_scatter = np.log(reflectance)
        log_scatter *= c.scatter
        log_scatter += log_strength
        return reflectance, log_scatter

    def encode_array(self, colors: Array, dtype: np.dtype[Any]) -> Array:
        return latents_of(*self.optics_array(colors, dtype), self.constants.bend)

    def decode_array(self, latents: Array, purity: Array | float) -> Array:
        import numpy as np

        from ..colorimetry import from_linear

        bands = self._bands(latents[:BANDS] / latents[BANDS : 2 * BANDS])
        levels = from_linear(np.array(self.from_bands, latents.dtype) @ bands)
        if self._paints:
            levels += latents[2 * BANDS :] * purity**FADE
        return levels

    def _bands(self, ratio: Array) -> Array:
        """K/S as reflectance, on the scale where sRGB runs from 0 to 1."""
        import numpy as np

        c = self.constants
        ratio = ratio if c.bend == 1 else ratio**c.bend
        bands = np.sqrt(ratio * (ratio + 2))
        bands += ratio
        bands += 1
        np.divide(1 / (c.ceiling - c.floor), bands, out=bands)
        bands -= c.floor / (c.ceiling - c.floor)
        return bands

    def bounds(self, corners: Array, purity: tuple[Array, Array]) -> tuple[Array, Array]:
        import numpy as np

        from ..colorimetry import from_linear

        # K/S is a ratio of linear functions, so its extremes lie at corners, and reflectance falls as it rises.
        ratio = corners[:BANDS] / corners[BANDS : 2 * BANDS]
        matrix = np.array(self.from_bands, corners.dtype)
        low, high = transform_bounds(matrix, self._bands(ratio.max(axis=1)), self._bands(ratio.min(axis=1)))
        low, high = from_linear(low), from_linear(high)
        if self._paints:
            least, most = corners[2 * BANDS :].min(axis=1), corners[2 * BANDS :].max(axis=1)
            faint, strong = purity[0] ** FADE, purity[1] ** FADE
            low += np.minimum(least * faint, least * strong)
            high += np.maximum(most * faint, most * strong)
        return low, high

    def to_json(self) -> dict[str, Any]:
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


def latents_of(reflectance: Array, log_scatter: Array, bend: float = 1.0) -> Array:
    """Latents with no anchor, from reflectance and log S, each `(BANDS, ...)`."""
    import numpy as np

    latents = np.empty((2 * BANDS + 3, *reflectance.shape[1:]), reflectance.dtype)
    absorb, scatter = latents[:BANDS], latents[BANDS : 2 * BANDS]
    np.exp(log_scatter, out=scatter)
    np.subtract(1, reflectance, out=absorb)
    absorb *= absorb
    absorb /= reflectance
    absorb *= 0.5
    if bend != 1:
        absorb **= 1 / bend
    absorb *= scatter
    latents[2 * BANDS :] = 0
    return latents


def _level(light: float) -> float:
    """Linear light as an sRGB level, not clipped."""
    return light * 3294.6 if light <= 10.31475 / 3294.6 else 269.025 * light ** (1 / 2.4) - 14.025
