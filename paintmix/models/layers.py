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
_FIBRE_CAPACITY = 0.3
#: Absorptions KX among the paper's fibres, at which `_FIBRE_KS` is tabulated.
_FIBRE_KX = np.geomspace(1e-7, 1e4, 2000)
#: The K/S that paper seems to have with each of those absorptions. Interpolation inverts it.
_FIBRE_KS = layer_ks(_FIBRE_KX, np.full_like(_FIBRE_KX, FIBRES), 1.0, PAPER)


class Ground(NamedTuple):
    """A dry surface under a coat.

    Attributes:
        ks: The K/S `(BANDS, n)` of an opaque paint that looks the same.
        gaps: Its colour less the colour of that K/S, `(3, n)`, in sRGB levels.
    """

    ks: Array
    gaps: Array

    @classmethod
    def of_latents(cls, latents: Array, purity: float, model: Spectral) -> Ground:
        """Make the surface of mixes with these latents `(size, n)`, as `mix` shows them: opaque, or as washes."""
        return cls(model.ks_array(latents), model.gaps_array(latents, purity))

    @classmethod
    def of_colors(cls, colors: Array, model: Spectral) -> Ground:
        """Make the surface that the model's camera sees as these sRGB levels `(n, 3)`, by spectral upsampling."""
        return cls.of_latents(model.encode_array(colors.T, np.dtype(np.float64)), 1.0, model)

    def levels(self, model: Spectral) -> Array:
        """Compute the surface's sRGB levels `(n, 3)`, clipped to 0-255."""
        return np.asarray((model.seen_array(self.ks) + self.gaps).clip(0, 255).T)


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
        """Lay so many brushed coats `(n,)` on a ground, and return the new surface (Kubelka, 1948; see `layer_ks`).

        The ground's colour gap gives way to the paint's as the coat's transmittance falls.
        """
        absorb = self.absorb
        thickness = COAT * self.body * coats
        # Over about one unthinned coat, the scattering builds up to that of the paint's body.
        scatter = self.scatter + (self.thin_scatter - self.scatter) * np.exp(-self.body * coats)
        sunk = np.minimum(thickness, COAT * _FIBRE_CAPACITY) * self.sinks
        ground_ks = ground.ks
        if np.any(self.sinks):
            ground_kx = np.interp(ground_ks, _FIBRE_KS, _FIBRE_KX)
            soaked = layer_ks(ground_kx + sunk * absorb, FIBRES + sunk * self.scatter, 1.0, PAPER)
            ground_ks = np.where(sunk > 0, soaked, ground_ks)
        ks = layer_ks(absorb, scatter, thickness - sunk, ground_ks)
        # Down to the ground and back: exp(−2bSX) in Kubelka's notation, averaged over the bands.
        transmittance = np.exp(-2 * thickness * np.sqrt(absorb * (absorb + 2 * scatter))).mean(axis=0)
        return Ground(ks, transmittance * ground.gaps + (1 - transmittance) * self.gaps)


def body(paint: float | Array, clear_water: float | Array, medium: float | Array) -> Array:
    """Compute how many coats of unthinned paint, 0-1, one coat of so many parts of paint and of thinner leaves.

    Medium takes its share of the coat. Water is laid more freely and dries away: it leaves as much paint as `mix` has
    in a wash, but never more than an unthinned coat would. `clear_water` is its parts times its clearness.
    """
    return np.asarray(paint / (np.maximum(paint, COAT * clear_water) + medium))
