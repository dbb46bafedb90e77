"""Fitting each paint's own parameters.

The fit is the most probable one under Student-t noise, which lets a bad swatch go, found by Gauss-Newton. The noise and
the width of the paints' priors are re-estimated from the data at each step, so there is nothing to set for a medium.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy import linalg, sparse

from paintmix.colorimetry import Array
from paintmix.models import fitted
from paintmix.models.pigment import Pigment

from .dataset import Dataset
from .optics import OWN, Optics

_STEPS = 18
_ADAPTING = range(2, 6)  # the steps that re-estimate the priors, which on a thin chart would widen without end
_TAILS = 6.0  # Student's ν
_NOISE, _NOISE_COUNT = 1.0, 4  # the prior guess at CIEDE2000 noise on each axis, and how many mixes' worth it has
_PRIOR_COUNT = 2  # the same for the priors' widths, in parameters
#: A swatch is suspect if the others predict it this far off, in CIEDE2000 and in standard errors.
_FAR, _SURPRISE = 10.0, 6.0
_MODEL_ERROR = 2.0  # on each axis; a thin chart fits so closely that its own noise understates this


def fit_pigment(data: Dataset, constants: Sequence[float] = fitted.PIGMENT) -> tuple[Pigment, list[int]]:
    """The fitted model, and the rows that it left out because they disagree with all the rest."""
    optics = Optics(data, constants)
    if not len(data):
        return optics.model(np.zeros(len(optics.prior))), []
    fit = _Fit(optics)
    for step in range(_STEPS):
        fit.step(adapt=step in _ADAPTING)
    while (~fit.used).sum() < 1 + len(data) // 20 and (suspects := fit.suspects()):
        fit.used[suspects] = False
        for _ in range(_STEPS // 4):
            fit.step(adapt=False)
    return optics.model(fit.parameters), np.flatnonzero(~fit.used).tolist()


class _Fit:
    def __init__(self, optics: Optics) -> None:
        self.optics = optics
        self.parameters = np.zeros(len(optics.prior))
        self.prior, self.variance = optics.prior.copy(), 6.0**2
        self.used = np.ones(len(optics.data), bool)
        self.misses = optics.misses(self.parameters)

    def step(self, adapt: bool) -> None:
        self.jacobian, self.trust = self.optics.jacobian(self.parameters), self._trust()
        weighted = self.jacobian.T @ sparse.diags_array(self.trust.repeat(3) / self.variance)
        curvature = (weighted @ self.jacobian).toarray() + np.diag(self.prior**-2)
        self.covariance = linalg.inv(curvature, check_finite=False)
        direction = -self.covariance @ (weighted @ self.misses.ravel() + self.parameters / self.prior**2)
        self.linear_misses = self.misses + (self.jacobian @ direction).reshape(-1, 3)
        self._descend(direction)

        learnt = 1 - np.diag(self.covariance) / self.prior**2  # how far the data, not the prior, sets each parameter
        squares = self._trust() @ (self.misses**2).sum(axis=1)
        spare = max(0, 3 * self.used.sum() - learnt.sum())
        self.variance = (squares + _NOISE_COUNT * _NOISE**2) / (spare + _NOISE_COUNT)
        for name, (_, sigma) in OWN.items() if adapt else ():
            group = self.optics.groups == name
            squares = (self.parameters[group] ** 2).sum() + _PRIOR_COUNT * sigma**2
            self.prior[group] = np.sqrt(squares / (learnt[group].sum() + _PRIOR_COUNT))

    def suspects(self) -> list[int]:
        """The swatch that the rest predict worst, if that is too far off. Leaving it out is linearised."""
        rows = self.jacobian.toarray().reshape(len(self.used), 3, -1)
        spread = (self.jacobian @ self.covariance).reshape(rows.shape) @ rows.transpose(0, 2, 1)
        release = np.linalg.inv(np.eye(3) - spread * (self.trust / self.variance)[:, None, None])
        misses = release @ self.linear_misses[:, :, None]
        doubt = (self.variance + _MODEL_ERROR**2) * np.eye(3) + spread @ release
        surprise = (misses * np.linalg.solve(doubt, misses)).sum(axis=(1, 2))
        surprise *= self.used & (np.linalg.norm(misses, axis=(1, 2)) > _FAR)
        worst = np.argsort(-surprise)[: 1 + len(surprise) // 200]
        return worst[surprise[worst] > _SURPRISE**2].tolist()

    def _trust(self) -> Array:
        return self.used * (_TAILS + 3) / (_TAILS + (self.misses**2).sum(axis=1) / self.variance)

    def _cost(self, parameters: Array, misses: Array) -> float:
        unlikely = (_TAILS + 3) * np.log1p((misses**2).sum(axis=1) / self.variance / _TAILS)
        return float(self.used @ unlikely + ((parameters / self.prior) ** 2).sum())

    def _descend(self, direction: Array) -> None:
        """Halve the step for as long as that helps, since a full one tends to overshoot."""
        start, best = self.parameters, self._cost(self.parameters, self.misses)
        for length in 0.5 ** np.arange(8):
            trial = start + length * direction
            misses = self.optics.misses(trial)
            cost = self._cost(trial, misses)
            if cost < best:
                self.parameters, self.misses, best = trial, misses, cost
            elif self.parameters is not start:
                return
