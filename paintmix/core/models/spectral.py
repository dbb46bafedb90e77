"""The `pigment` model: two-constant Kubelka-Munk mixing in eight bands of the spectrum.

The latent is K for each band, then S for each, then an offset and an anchor, both in sRGB levels. Each closes the gap
between a paint's own colour and the colour of its K and S, so that a pure paint is always exactly itself. A guessed
paint has an offset, which mixes like any other part of the latent. A fitted paint has an anchor, which fades as the
paint is diluted: its gap is then a fault of one swatch, such as gloss, that its mixes do not share.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from operator import mul

from paintmix.gslc import Vector, clip, unclipped_level

from ..pigments.library import Pigment
from . import guess
from .base import Model, transform_bounds, with_anchor_bounds
from .camera import LIMITS, Camera
from .guess import BANDS
from .kubelka_munk import light_of, ratio_of
from .spectral_pair import mix_pair

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Self

    from ..colorimetry import Array, FloatType
    from ..field import Field
    from ..palette import Paint, Palette

#: Where K, S, the offset and the anchor lie in a latent.
ABSORB, SCATTER = slice(0, BANDS), slice(BANDS, 2 * BANDS)
OFFSET, ANCHOR = slice(2 * BANDS, 2 * BANDS + 3), slice(2 * BANDS + 3, 2 * BANDS + 6)
#: The anchor is scaled by purity to this power: 0.85 at 99:1, 0.2 at 9:1 and nothing at 1:1.
FADE = 8
_NO_GAP = (0.0, 0.0, 0.0)


@lru_cache(64)
def _sensitivity(camera: Camera) -> list[list[float]]:
    return camera.sensitivity(guess.table().to_light)


class Spectral(Model):
    """`paints` gives each fitted paint's name, its colour, and its K then S. `noise` is that of their swatches."""

    name = "pigment"
    merges_repeats = True

    def __init__(
        self,
        camera: Camera | None = None,
        paints: Iterable[tuple[str, Sequence[float], Sequence[float]]] = (),
        noise: float = 0.0,
    ) -> None:
        self.camera, self.noise = camera or Camera(), noise
        self._is_plain = self.camera.is_true
        paints = list(paints)
        self.colors = {name: (color[0], color[1], color[2]) for name, color, _ in paints}
        self.latents = {name: (*optics, *_NO_GAP, *self._gap(optics, color)) for name, color, optics in paints}

    def encode(self, color: Sequence[float], paint: str | None = None) -> Sequence[float]:
        return self.latents[paint] if paint in self.latents else self._guessed(color, None)

    def encode_paint(self, paint: Paint) -> Sequence[float]:
        from .ties import tie_of

        if paint.name in self.latents:
            return self.latents[paint.name]
        return self._guessed(paint.known_rgb(), tie_of(paint))

    def _guessed(self, color: Sequence[float], pigment: Pigment | None) -> tuple[float, ...]:
        reflectance, scatter = guess.from_pigment(self.camera.true_color(color), pigment)
        absorb = [s * ratio_of(r) ** (1 / self.camera.bend) for r, s in zip(reflectance, scatter, strict=True)]
        is_exact = self._is_plain and pigment is None
        return (*absorb, *scatter, *(_NO_GAP if is_exact else self._gap((*absorb, *scatter), color)), *_NO_GAP)

    def _gap(self, optics: Sequence[float], color: Sequence[float]) -> list[float]:
        """A channel at 0 or 255 has no gap if the optics run past it."""
        return [
            0.0 if (own == 0 and seen < 0) or (own == 255 and seen > 255) else own - seen
            for own, seen in zip(color, self._levels(optics), strict=True)
        ]

    def _levels(self, latent: Sequence[float]) -> list[float]:
        camera = self.camera
        bands = [light_of((k / s) ** camera.bend) for k, s in zip(latent[ABSORB], latent[SCATTER], strict=True)]
        weights = guess.table().to_light if self._is_plain else _sensitivity(camera)
        levels = [unclipped_level(sum(map(mul, row, bands)) + camera.flare) for row in weights]
        return [camera.tone(level, within) for level, within in zip(levels, clip(*levels), strict=True)]

    def decode(self, latent: Sequence[float], purity: float) -> Vector:
        terms = zip(self._levels(latent), latent[OFFSET], latent[ANCHOR], strict=True)
        return clip(*(level + offset + anchor * purity**FADE for level, offset, anchor in terms))

    def mix_two(self, c1: Sequence[float], c2: Sequence[float], w1: float, w2: float) -> Vector:
        return mix_pair(c1, c2, w1, w2) if self._is_plain else super().mix_two(c1, c2, w1, w2)

    def encode_array(self, colors: Array, dtype: FloatType) -> Array:
        from .spectral_arrays import encode

        return encode(self.camera, colors, dtype)

    def decode_array(self, latents: Array, purity: Array | float) -> Array:
        from .spectral_arrays import levels_of

        levels = levels_of(self.camera, latents[ABSORB] / latents[SCATTER]) + latents[OFFSET]
        return levels + latents[ANCHOR] * purity**FADE if self.latents else levels

    def bounds(self, corners: Array, purity: tuple[Array, Array]) -> tuple[Array, Array]:
        from .spectral_arrays import bands_of, seen_levels, to_seen

        # K/S is a ratio of linear functions, so its extremes lie at corners, and reflectance falls as it rises.
        camera, ratio, offsets = self.camera, corners[ABSORB] / corners[SCATTER], corners[OFFSET]
        darkest, lightest = bands_of(camera, ratio.max(axis=1)), bands_of(camera, ratio.min(axis=1))
        low, high = transform_bounds(to_seen(camera), darkest, lightest)
        low, high = seen_levels(camera, low) + offsets.min(axis=1), seen_levels(camera, high) + offsets.max(axis=1)
        return with_anchor_bounds(low, high, corners[ANCHOR], purity, FADE) if self.latents else (low, high)

    def to_json(self) -> dict[str, object]:
        return {
            "form": "spectral",
            "camera": dict(zip(LIMITS, self.camera.settings, strict=True)),
            "noise": self.noise,
            "paints": {name: {"k": own[ABSORB], "s": own[SCATTER]} for name, own in self.latents.items()},
        }

    @classmethod
    def from_json(cls, field: Field, paints: Palette) -> Self:
        field["form"].text(["spectral"])
        camera = Camera([field["camera"][name].number(-most, most) for name, most in LIMITS.items()])
        fitted = []
        for paint in paints:
            own = field["paints"][paint.label]
            optics = (*own["k"].numbers(BANDS, 1e-12, 1e12), *own["s"].numbers(BANDS, 1e-12, 1e12))
            fitted.append((paint.label, paint.known_rgb(), optics))
        return cls(camera, fitted, field["noise"].number(0, 200))
