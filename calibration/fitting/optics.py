"""The pigment model as a function of free parameters, with its Jacobian.

Every parameter is a shift from what the uncalibrated model would guess, with a Gaussian prior around zero. So a paint
that few mixes speak of stays near that guess, and 1:1 pairs alone leave the curve's shape near the physics.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.special import expit, logit

from paintmix.colorimetry import Array, lab_difference, to_lab
from paintmix.models.pigment import BANDS, FADE, RANGES, Constants, Pigment, latents_of

from .dataset import Dataset

#: Prior σ of the shared shifts. The first four constants shift in logit, within their ranges.
SHARED = {
    **Constants(0.7, 0.2, 1.0, 1.0, 0.07, 0.07, 0.07, 0.13, 0.13, 0.13, 0.2, 0.6, 0.6, 0.5, 0.5, 1e-6, 0.1)._asdict(),
    "cyan": 0.35,  # logit reflectance of every paint's cyan band
    "violet": 0.35,
}
#: Each paint's groups of shifts: how many, and their prior σ.
OWN = {
    "color": (3, 0.125),  # logit reflectance of red, green and blue
    "between": (2, 1.3),  # the same for cyan and violet, which a swatch does not show
    "band strength": (BANDS, 0.38),  # log S
    "lightness": (1, 0.05),  # logit reflectance of every band
    "strength": (1, 1.2),  # log S of every band
}
OWN_SIZE = sum(size for size, _ in OWN.values())
_MEASURED_CEILING = 0.95  # a measured 255 is a real white, unlike a screen's
_ENOUGH_RATIOS = 20
_STEP = 1e-5
_FLOAT = np.dtype(float)
_LOW, _HIGH = np.array([RANGES[name] for name in Constants._fields]).T


def shifted(constants: Sequence[float], shifts: Array) -> list[float]:
    """Constants moved by unbounded shifts, and kept within their ranges."""
    values = np.array(constants) + shifts
    span = (_HIGH - _LOW)[:4]
    values[:4] = _LOW[:4] + span * expit(logit((constants[:4] - _LOW[:4]) / span) + shifts[:4])
    return values.clip(_LOW + 1e-4, _HIGH - 1e-4).tolist()


def miss(predicted: Array, measured: Array, measured_lab: Array) -> Array:
    """Vectors whose lengths are CIEDE2000. A channel measured at 0 or 255 was clipped, so any value past it fits."""
    low, high = np.where(measured < 0.5, 0, -60), np.where(measured > 254.5, 255, 400)
    return lab_difference(measured_lab, to_lab(predicted.clip(low, high)))


class Optics:
    """Parameters are one vector: the shared shifts, then each paint's own."""

    def __init__(self, data: Dataset, constants: Sequence[float]) -> None:
        self.data, self.constants = data, Constants(*constants)._replace(ceiling=_MEASURED_CEILING)
        self.colors, self.lab, self.purity = data.colors.T, to_lab(data.measured), data.purity
        own = [(name, sigma) for name, (size, sigma) in OWN.items() for _ in range(size)] * len(data.paints)
        self.groups = np.array(["shared"] * len(SHARED) + [name for name, _ in own])
        self.prior = np.array([*SHARED.values(), *(sigma for _, sigma in own)])
        # Equal parts do not pin the shape of a tint's curve, so it is freed only as other ratios are seen.
        uneven = (data.weights.max(axis=1) * (data.weights > 0).sum(axis=1) > 1.2).sum()
        self.prior[list(SHARED).index("bend")] *= np.clip(uneven / _ENOUGH_RATIOS, 0.1, 1)

    def model(self, parameters: Array) -> Pigment:
        """The fitted model."""
        base, latents = self._latents(*self._split(parameters))
        optics = latents[: 2 * BANDS, 0].clip(1e-12, 1e12).T.tolist()
        return Pigment(
            base.constants, [(p.label, p.known_rgb(), own) for p, own in zip(self.data.paints, optics, strict=True)]
        )

    def misses(self, parameters: Array) -> Array:
        """`(mixes, 3)`."""
        return miss(self._levels(*self._latents(*self._split(parameters)))[0], self.data.measured, self.lab)

    def jacobian(self, parameters: Array) -> sparse.csr_array:
        """Of the flattened misses, by finite differences joined with the chain rule."""
        shared, own = self._split(parameters)
        base, latents = self._latents(shared, own + _nudges(OWN_SIZE)[:, :, None])
        by_own = (latents[:, 1:] - latents[:, :1]) / _STEP  # latent, parameter, paint
        total = latents[:, 0] @ self.data.weights.T
        steps = _STEP * (abs(total) + 1e-3)
        levels = self._decode(base, total[:, None] + _nudges(len(total))[:, :, None] / _STEP * steps[:, None])
        by_latent = (levels[1:] - levels[0]) / steps[:, :, None]  # latent, mix, channel
        moved = [self._levels(*self._latents(shared + nudge, own))[0] for nudge in _nudges(len(shared)).T[1:]]
        by_shared = (np.array(moved) - levels[0]) / _STEP  # parameter, mix, channel
        misses = miss(levels[0] + _nudges(3).T[:, None] * 100, self.data.measured, self.lab)
        by_level = ((misses[1:] - misses[0]) / (100 * _STEP)).transpose(1, 2, 0)  # mix, miss, channel

        mixes, paints = np.nonzero(self.data.weights)
        blocks = (by_level @ by_latent.transpose(1, 2, 0))[mixes] @ by_own.transpose(2, 0, 1)[paints]
        blocks *= self.data.weights[mixes, paints][:, None, None]
        starts = np.searchsorted(mixes, np.arange(len(self.data) + 1))
        right = sparse.bsr_array((blocks, paints, starts), (3 * len(self.data), own.size))
        left = sparse.csr_array((by_level @ by_shared.transpose(1, 2, 0)).reshape(-1, len(shared)))
        return sparse.hstack([left, right.tocsr()], format="csr")

    def _split(self, parameters: Array) -> tuple[Array, Array]:
        """The shared shifts, and the paints' own as `(OWN_SIZE, variants, paints)`."""
        return parameters[: len(SHARED)], parameters[len(SHARED) :].reshape(-1, OWN_SIZE).T[:, None]

    def _latents(self, shared: Array, own: Array) -> tuple[Pigment, Array]:
        """The model without fitted paints, and the paints' latents `(size, variants, paints)`."""
        base = Pigment(shifted(self.constants, shared[:-2]))
        reflectance, log_scatter = base.optics_array(self.colors, _FLOAT)
        shift = own[:BANDS] + own[-2] + np.array([0, 0, 0, *shared[-2:]])[:, None, None]
        reflectance = expit((logit(reflectance)[:, None] + shift).clip(-12, 12))
        latents = latents_of(
            reflectance, (log_scatter[:, None] + own[BANDS : 2 * BANDS] + own[-1]).clip(-12, 12), base.constants.bend
        )
        alone = base.decode_array(latents.reshape(len(latents), -1), 1.0).reshape(3, *latents.shape[1:])
        latents[2 * BANDS :] = self.colors[:, None] - alone
        return base, latents

    def _levels(self, base: Pigment, latents: Array) -> Array:
        return self._decode(base, latents @ self.data.weights.T)

    def _decode(self, base: Pigment, totals: Array) -> Array:
        """Colours `(variants, mixes, 3)` from latents `(size, variants, mixes)`."""
        levels = base.decode_array(totals.reshape(len(totals), -1), 1.0).reshape(3, *totals.shape[1:])
        return (levels + totals[2 * BANDS :] * self.purity**FADE).transpose(1, 2, 0)


def _nudges(size: int) -> Array:
    """Columns of small steps: none, then one along each axis."""
    return _STEP * np.eye(size, size + 1, 1)
