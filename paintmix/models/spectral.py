"""The `pigment` model: two-constant Kubelka-Munk mixing in eight bands of the spectrum.

The latent is K for each band, then S for each, then an offset and an anchor, both in sRGB levels, and last how clear
the mix is. The offset and the anchor each close the gap between a paint's own colour and the colour of its K and S, so
that a pure paint is always exactly itself. An upsampled paint has an offset, which mixes like any other part
of the latent. A fitted paint has an anchor, which fades as the paint is diluted: its gap is then a fault of one swatch,
such as gloss, that its mixes do not share.

Only water and medium are clear. A mix that holds them is a wash: a coat on white paper, whose thickness is one over how
clear it is. So paint alone hides the paper, and a trace of water changes little. A thinner's K is its paper's tone.

A latent becomes a colour in three steps: the optics of the mix, the coat over its ground, and the camera.

K and S each mix linearly in concentration (Duncan, 1940).
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from math import fsum
from operator import mul

from paintmix.gslc import Vector, clip, unclipped_level
from paintmix.optics import upsampling
from paintmix.optics.camera import LIMITS, Camera
from paintmix.optics.kubelka_munk import ks_to_reflectance, layer_ks, reflectance_to_ks
from paintmix.optics.upsampling import BANDS, BASES, BASIS, FIRST_BASIS, Basis
from paintmix.pigments.library import Pigment

from .base import Model, transform_bounds, with_anchor_bounds
from .spectral_pair import bare_latent, mix_pair

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Self

    from paintmix.color.colorimetry import Array, FloatType
    from paintmix.paints.palette import Paint, Palette
    from paintmix.support.json_field import Field

#: Where the absorption K of each band lies in a latent.
ABSORB = slice(0, BANDS)
#: Where the scattering S of each band lies.
SCATTER = slice(BANDS, 2 * BANDS)
#: Where an upsampled paint's colour correction lies, in sRGB levels.
OFFSET = slice(2 * BANDS, 2 * BANDS + 3)
#: Where a fitted paint's colour correction lies, in sRGB levels.
ANCHOR = slice(2 * BANDS + 3, 2 * BANDS + 6)
#: Where the clearness lies: one over a wash's thickness, or 0 for an opaque mix.
CLEAR = 2 * BANDS + 6
#: The anchor is scaled by purity to this power: 0.85 at 99:1, 0.2 at 9:1 and nothing at 1:1.
FADE = 8
#: The thickness of one brushed coat, about 25 µm dry, in the units in which titanium white's S is 1.
COAT = 4.3
#: The thickness of a wash, in the same units.
WASH = 14.0
#: The K/S of the white under a wash, which is lighter than any paper.
PAPER = 0.001
#: Pigment sinks among the paper's fibres, which scatter light within the wash: this is their S times its thickness.
FIBRES = 0.25
_NO_GAP = (0.0, 0.0, 0.0)


@lru_cache(64)
def sensitivity_of(camera: Camera, basis: Basis) -> list[list[float]]:
    """Return a camera's spectral sensitivities, `(3, BANDS)`."""
    return basis.table.to_light if camera.is_true else camera.sensitivity(basis.table.to_light)


@lru_cache(256)
def _paper_kx(ks: float) -> float:
    """Find the KX that makes a wash of plain water look like paper of this K/S, by bisection of its logarithm."""
    low = 1e-3
    high = 1e2
    for _ in range(16):
        middle = (low * high) ** 0.5
        low, high = (middle, high) if layer_ks(middle, FIBRES, 1.0, PAPER) < ks else (low, middle)
    return low


class Spectral(Model):
    """The two-constant Kubelka-Munk model, uncalibrated or as fitted to a painter's swatches.

    Args:
        camera: What saw the swatches. The default changes nothing.
        paints: Each fitted paint's name, its sRGB colour, and its `optics`.
        noise: σ of their swatches, on each axis of CIEDE2000.
        thinners: The names of those that are clear. Water from a version 2 profile is not, and is a weak white.
        basis: The bands, the surface and the table for spectral upsampling.
    """

    name = "pigment"
    latent_size = CLEAR + 1
    merges_repeats = True

    def __init__(
        self,
        camera: Camera | None = None,
        paints: Iterable[tuple[str, Sequence[float], Sequence[float]]] = (),
        noise: float = 0.0,
        thinners: Iterable[str] = (),
        basis: Basis = BASIS,
    ) -> None:
        self.camera = camera or Camera()
        self.noise = noise
        self.basis = basis
        self.is_plain = self.camera.is_true and basis == BASIS
        paints = list(paints)
        clear = frozenset(thinners)
        self.colors = {name: (color[0], color[1], color[2]) for name, color, _ in paints}
        self.latents = {name: self._latent(optics, name in clear, color, True) for name, color, optics in paints}

    def __setstate__(self, state: dict[str, object]) -> None:
        """A pickle from before washes has no basis, and latents with no clearness."""
        vars(self).update(state)
        if "basis" not in state:
            latents = {name: (*latent, 0.0) for name, latent in self.latents.items()}
            del vars(self)["_is_plain"]
            vars(self).update(basis=FIRST_BASIS, latents=latents, is_plain=False)

    @property
    def fitted(self) -> tuple[str, ...]:
        return tuple(self.latents)

    def encode(self, color: Sequence[float], paint: str | None = None) -> Sequence[float]:
        return self.latents[paint] if paint in self.latents else self._upsampled(color, None)

    def encode_paint(self, paint: Paint) -> Sequence[float]:
        from paintmix.pigments.identify import identify_pigment

        if paint.name in self.latents:
            return self.latents[paint.name]
        return self._upsampled(paint.known_rgb(), identify_pigment(paint))

    def thins(self, paint: Paint) -> bool:
        """Whether a paint is clear."""
        return self.encode_paint(paint)[CLEAR] > 0

    def optics(self, paint: Paint) -> list[float]:
        """Return a paint's K and then its S, `(2 * BANDS,)`, as fitted and stored. A thinner has clearness for S."""
        latent = self.encode_paint(paint)
        return [*latent[ABSORB], *([latent[CLEAR]] * BANDS if latent[CLEAR] else latent[SCATTER])]

    def holding(self, paints: Iterable[tuple[Paint, Sequence[float]]], camera: Camera | None = None) -> Spectral:
        """A model that has these paints, each with a colour, fitted to the optics that this one gives them."""
        listed = list(paints)
        fitted = [(paint.label, color, self.optics(paint)) for paint, color in listed]
        thinners = [paint.label for paint, _ in listed if self.thins(paint)]
        return Spectral(camera or self.camera, fitted, self.noise, thinners, self.basis)

    def _upsampled(self, color: Sequence[float], pigment: Pigment | None) -> tuple[float, ...]:
        """Make the latent of a paint that was not fitted, from its colour and any known pigment."""
        if self.is_plain and pigment is None:
            return bare_latent(color)
        true = self.camera.true_color(color)
        is_clear = pigment is not None and pigment.is_thinner
        if pigment is None or is_clear or not self.basis.shares_optics(BASIS):
            light, scatter = upsampling.from_color(true, self.basis)
        else:
            light, scatter = upsampling.from_pigment(true, pigment.absorb, pigment.scatter, pigment.color)
        ks = [reflectance_to_ks(band, self.basis.surface) ** (1 / self.camera.bend) for band in light]
        if is_clear:
            return self._latent([*(_paper_kx(band_ks) / WASH for band_ks in ks), *[1 / WASH] * BANDS], True, color)
        return self._latent((*map(mul, scatter, ks), *scatter), False, color)

    def _latent(
        self, optics: Sequence[float], is_clear: bool, color: Sequence[float], is_fitted: bool = False
    ) -> tuple[float, ...]:
        """Make the latent of these optics, with the gap to `color`. A channel that they clip at 0 or 255 has no gap."""
        clear = fsum(optics[SCATTER]) / BANDS if is_clear else 0.0
        own = (*optics[ABSORB], *([FIBRES * clear] * BANDS if is_clear else optics[SCATTER]))
        gap = [
            0.0 if (level == 0 and seen < 0) or (level == 255 and seen > 255) else level - seen
            for level, seen in zip(color, self._levels(own, clear), strict=True)
        ]
        return (*own, *_NO_GAP, *gap, clear) if is_fitted else (*own, *gap, *_NO_GAP, clear)

    def _levels(self, latent: Sequence[float], clear: float) -> list[float]:
        optics = zip(latent[ABSORB], latent[SCATTER], strict=True)
        return self.seen([layer_ks(k, s, 1 / clear, PAPER) if clear else k / s for k, s in optics])

    def seen(self, ks: Sequence[float]) -> list[float]:
        """Convert K/S `(BANDS,)` to the three sRGB levels, not clipped, that the camera records."""
        camera = self.camera
        bands = [ks_to_reflectance(band_ks**camera.bend, self.basis.surface) for band_ks in ks]
        levels = [
            unclipped_level(sum(map(mul, row, bands)) + camera.flare) for row in sensitivity_of(camera, self.basis)
        ]
        return [camera.tone(level, within) for level, within in zip(levels, clip(*levels), strict=True)]

    def decode(self, latent: Sequence[float], purity: float) -> Vector:
        terms = zip(self._levels(latent, sum(latent[CLEAR:])), latent[OFFSET], latent[ANCHOR], strict=True)
        return clip(*(level + offset + anchor * purity**FADE for level, offset, anchor in terms))

    def mix_two(self, c1: Sequence[float], c2: Sequence[float], w1: float, w2: float) -> Vector:
        return mix_pair(c1, c2, w1, w2) if self.is_plain else super().mix_two(c1, c2, w1, w2)

    def encode_array(self, colors: Array, dtype: FloatType) -> Array:
        from .spectral_arrays import encode

        return encode(self.camera, self.basis, colors, dtype)

    def decode_array(self, latents: Array, purity: Array | float) -> Array:
        return self.seen_array(self.ks_array(latents)) + self.gaps_array(latents, purity)

    def ks_array(self, latents: Array) -> Array:
        """Compute the apparent K/S `(BANDS, n)` of latents `(size, n)`: their own, or that of their washes on paper."""
        ks = latents[ABSORB] / latents[SCATTER]
        washes = latents[CLEAR].nonzero()[0]
        if len(washes):
            own = latents[:, washes]
            ks[:, washes] = layer_ks(own[ABSORB], own[SCATTER], 1 / own[CLEAR], PAPER)
        return ks

    def seen_array(self, ks: Array) -> Array:
        """Convert K/S `(BANDS, n)` to the sRGB levels `(3, n)`, not clipped, that the camera records."""
        from .spectral_arrays import ks_to_levels

        return ks_to_levels(self.camera, ks, self.basis)

    def gaps_array(self, latents: Array, purity: Array | float) -> Array:
        """Compute the sRGB levels `(3, n)` that the offsets and anchors of latents `(size, n)` add."""
        return latents[OFFSET] + latents[ANCHOR] * purity**FADE if self.latents else latents[OFFSET]

    def bounds(self, corners: Array, purity: tuple[Array, Array]) -> tuple[Array, Array]:
        from .spectral_arrays import band_reflectance, seen_levels, to_seen

        # K/S is a ratio of linear functions, so its extremes lie at corners, and reflectance falls as it rises.
        camera = self.camera
        ks = corners[ABSORB] / corners[SCATTER]
        offsets = corners[OFFSET]
        most = ks.max(axis=1)
        least = ks.min(axis=1)
        washes = corners[CLEAR].any(axis=0).nonzero()[0]
        if len(washes):  # so are a wash's KX and SX. Its reflectance falls with the first, and rises with the second
            own = corners[:, :, washes]
            absorb, scatter = (own[part] / own[CLEAR].clip(1e-9) for part in (ABSORB, SCATTER))
            most[:, washes] = layer_ks(absorb.max(axis=1), scatter.min(axis=1), 1.0, PAPER)
            least[:, washes] = layer_ks(absorb.min(axis=1), scatter.max(axis=1), 1.0, PAPER)
        darkest = band_reflectance(camera, most, self.basis)
        lightest = band_reflectance(camera, least, self.basis)
        low, high = transform_bounds(to_seen(camera, self.basis), darkest, lightest)
        low = seen_levels(camera, low) + offsets.min(axis=1)
        high = seen_levels(camera, high) + offsets.max(axis=1)
        return with_anchor_bounds(low, high, corners[ANCHOR], purity, FADE) if self.latents else (low, high)

    @property
    def is_of_version_2(self) -> bool:
        """Whether a profile of that version can hold it."""
        return self.basis == FIRST_BASIS and not any(latent[CLEAR] for latent in self.latents.values())

    def to_json(self) -> dict[str, object]:
        return {
            "form": "spectral",
            "basis": self.basis.name,
            "camera": dict(zip(LIMITS, self.camera.settings, strict=True)),
            "noise": self.noise,
            "paints": {
                name: {"k": own[ABSORB], **({"clear": own[CLEAR]} if own[CLEAR] else {"s": own[SCATTER]})}
                for name, own in self.latents.items()
            },
        }

    @classmethod
    def from_json(cls, field: Field, paints: Palette) -> Self:
        field["form"].text(["spectral"])
        basis = BASES[named.text(BASES)] if (named := field.get("basis")) else FIRST_BASIS
        camera = Camera([field["camera"][name].number(-most, most) for name, most in LIMITS.items()])
        fitted = []
        thinners = []
        for paint in paints:
            own = field["paints"][paint.label]
            clear = own.get("clear")
            rest = [clear.number(1e-9, 1e9)] * BANDS if clear else own["s"].numbers(BANDS, 1e-12, 1e12)
            fitted.append((paint.label, paint.known_rgb(), (*own["k"].numbers(BANDS, 1e-12, 1e12), *rest)))
            thinners += [paint.label] if clear else []
        return cls(camera, fitted, field["noise"].number(0, 200), thinners, basis)
