"""The equation of a coat of paint over a dry ground, which predicts glazes and is fitted to measured coats.

A coat is Kubelka's film (1948), with two additions. Paint in Water first sinks among the paper's fibres, and the
scattering of a thin coat builds up to that of the paint's body. Arrays have bands or channels on the first axis.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from paintmix.color.colorimetry import Array
from paintmix.optics.kubelka_munk import layer_ks

from .spectral import COAT, FIBRES, PAPER, Spectral

#: Paint in Water sinks among the paper's fibres, as in any wash, until they hold this share of an unthinned coat.
_SINKS = 0.3
#: How much absorption, KX, among the fibres gives each K/S.
_TONES = np.geomspace(1e-7, 1e4, 2000)
_TONED_RATIOS = layer_ks(_TONES, np.full_like(_TONES, FIBRES), 1.0, PAPER)


class Ground(NamedTuple):
    """A dry surface: its K/S `(BANDS, n)`, and the levels `(3, n)` that its colour has beyond those."""

    ratios: Array
    gaps: Array

    @classmethod
    def of_latents(cls, latents: Array, purity: float, model: Spectral) -> Ground:
        """The surface of mixes `(size, n)` as `mix` shows them: opaque, or as washes."""
        return cls(model.ratios_array(latents), model.gaps_array(latents, purity))

    @classmethod
    def of_colors(cls, colors: Array, model: Spectral) -> Ground:
        """The surface that the model's camera sees as these levels `(n, 3)`."""
        return cls.of_latents(model.encode_array(colors.T, np.dtype(np.float64)), 1.0, model)

    def levels(self, model: Spectral) -> Array:
        """Its colour `(n, 3)`."""
        return np.asarray((model.seen_array(self.ratios) + self.gaps).clip(0, 255).T)


class Layer(NamedTuple):
    """Mixes as they are brushed on. Thinners only dilute, so the optics are those of the other paints.

    Attributes:
        absorb, scatter: K and S, `(BANDS, n)`.
        thin_scatter: S in a coat of no thickness, `(BANDS, n)`.
        gaps: The levels `(3, n)` that the paint's colour has beyond those of its K and S.
        body: From `body`, for all the mixes or for each.
        sinks: Whether they hold Water, for all the mixes or for each.
    """

    absorb: Array
    scatter: Array
    thin_scatter: Array
    gaps: Array
    body: float | Array
    sinks: bool | Array

    def over(self, ground: Ground, coats: Array) -> Ground:
        """The surface that so many coats `(n,)` leave. The ground's own gap gives way to the paint's."""
        absorb = self.absorb
        thickness = COAT * self.body * coats
        # Over about one unthinned coat, the scattering builds up to that of the paint's body.
        scatter = self.scatter + (self.thin_scatter - self.scatter) * np.exp(-self.body * coats)
        sunk = np.minimum(thickness, COAT * _SINKS) * self.sinks
        under = ground.ratios
        if np.any(self.sinks):
            tone = np.interp(under, _TONED_RATIOS, _TONES)
            soaked = layer_ks(tone + sunk * absorb, FIBRES + sunk * self.scatter, 1.0, PAPER)
            under = np.where(sunk > 0, soaked, under)
        ratios = layer_ks(absorb, scatter, thickness - sunk, under)
        shows = np.exp(-2 * thickness * np.sqrt(absorb * (absorb + 2 * scatter))).mean(axis=0)
        return Ground(ratios, shows * ground.gaps + (1 - shows) * self.gaps)


def body(paint: float | Array, clear_water: float | Array, medium: float | Array) -> Array:
    """How many coats of unthinned paint are left by one coat of so many parts of paint and of thinner.

    Medium takes its share of the coat. Water is laid more freely and dries away: it leaves as much paint as `mix` has
    in a wash, but never more than an unthinned coat would. `clear_water` is its parts times its clearness.
    """
    return np.asarray(paint / (np.maximum(paint, COAT * clear_water) + medium))
