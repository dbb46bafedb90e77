"""Fitting each paint's K and S, and the camera, to swatches.

The fit is the maximum a posteriori (MAP) estimate under Gaussian priors and Student-t noise, which lets a bad swatch
go. A slip is the error in the log of a measured amount. Each step is:

1. Weigh each swatch by how well it fits (iteratively reweighted least squares: Lange, Little and Taylor, 1989).
2. Linearise the model. A swatch's true parts are unknowns too, since nobody measures them exactly. They are eliminated
   (a Schur complement, as in bundle adjustment: Triggs and others, 2000), which widens that swatch's noise in the
   directions that a slip would move its colour.
3. Solve the normal equations (Gauss-Newton), and halve the step until the cost falls.
4. Estimate the noise, allowing for the number of unknowns that the swatches have set (MacKay, 1992).
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import compress
from typing import NamedTuple

import numpy as np

from paintmix.color.colorimetry import Array
from paintmix.models.spectral import Spectral
from paintmix.optics.camera import LIMITS, Camera
from paintmix.profile.measurements import Measurement

from . import forward, priors
from .dataset import Dataset
from .forward import residual, residual_and_jacobian
from .forward_coats import CoatedSwatches
from .priors import SIZE

#: The most Gauss-Newton steps in a fit.
_STEPS = 14
#: The most in a refit, which starts near its optimum.
_STEPS_AFTER_A_SUSPECT = 4
#: How many times `follow_batches` works out the anchors and refits.
_ANCHOR_ROUNDS = 2
#: A paint with more than this share of a mix brings its anchor to it.
_NEARLY_PURE = 0.9
#: A model is copied from this many mixes of each paint.
_COPIES = 12
#: σ of each of those mixes, on each axis of CIEDE2000.
_COPY_NOISE = 1.5
#: The degrees of freedom ν of the Student-t noise.
_STUDENT_NU = 6.0
#: The prior σ of a swatch's noise, on each axis of CIEDE2000.
#: It is large, since it stands for the model's faults too, which a thin chart cannot show.
NOISE = 4.5
#: How many readings that prior is worth.
_NOISE_COUNT = 8
#: The prior σ for a swatch that nobody has seen. It serves for batches too, so that keeping one adds no doubt.
UNSEEN_NOISE = 2.0
#: How closely the paints are fitted to a batch, on each axis of CIEDE2000.
BATCH_NOISE = 1.2
_FIRST_NOISE = 5.0  # the first steps trust the swatches little, so that they do not leap
#: σ of the log of each amount, for each unit of noise: a painter whose swatches are noisier also measures less well.
SLIP = 0.1
_SLIP_BY_EYE = 0.8  # σ of the log of an amount that was judged by eye
_LONGEST_STEP = 1.5  # in any logarithm
_COST_TOLERANCE = 0.002  # a step that lowers the cost by less than this share ends the fit
_ROWS_AT_ONCE = 400
#: A swatch is suspect if the others predict it this far off, in CIEDE2000.
_SUSPECT_DELTA_E = 10.0
#: It must also be this many standard errors off, by Mahalanobis distance.
_SUSPECT_SIGMAS = 6.0
_MODEL_ERROR = 2.0  # on each axis; a thin chart fits so closely that its own noise understates this
_LIMITS = np.array(list(LIMITS.values()))


class Unknowns(NamedTuple):
    """The parameters of the fit.

    Attributes:
        optics: Each paint's log K and then log S, `(paints, SIZE)`.
        camera: The camera's settings, in the order of `LIMITS`.
        slips: The error in the log of each amount, `(swatches, paints)`.
    """

    optics: Array
    camera: Array
    slips: Array


class _LinearisedSwatches(NamedTuple):
    """Some swatches' residuals as a linear function of the unknowns in `columns`, with the slips eliminated."""

    rows: Array
    columns: Array
    jacobian: Array  # swatch, output, column
    residuals: Array  # as they would be with no slips
    inverse_noise: Array  # swatch, output, output; in units of the noise's variance
    to_slips: Array  # from a residual to the slips that best explain it


class MapEstimate:
    """The MAP estimate of the paints' optics and the camera, which `run` finds by Gauss-Newton steps.

    The fit starts from the priors, or from an earlier model. Starting from the uncalibrated model centres the priors on
    it too. The fit estimates the noise, unless `noise` gives it.
    With `holds_camera`, the camera stays as it starts.

    `prior_mean`, `prior_precision`, `hessian` and `covariance` are over the log optics, flattened, and then the camera.
    `noise` is σ on each axis of CIEDE2000.
    """

    def __init__(
        self, data: Dataset, start: Spectral | None = None, noise: float | None = None, holds_camera: bool = False
    ) -> None:
        self._holds_camera = holds_camera
        self.data = data
        self.swatches = data.swatches()
        self._knows_noise = noise is not None
        self.thins = np.array([(start or Spectral()).thins(paint) for paint in data.paints])
        self._coated = CoatedSwatches(data, self.thins, self.swatches.outputs)
        means, covariance = priors.paint_prior(list(data.paints), as_listed=start is not None and not start.latents)
        # The prior allows for the gloss in a paint's swatch. One that is known by its coats has no such swatch.
        is_coated = data.is_estimated & data.coat_weights.any(axis=0)
        for i in np.flatnonzero(is_coated).tolist():
            means[i] = np.log(Spectral().optics(data.paints[i]))
        self.prior_mean = np.concatenate([means.ravel(), priors.CAMERA_MEAN])
        self.prior_precision = np.diag(np.concatenate([0 * means.ravel(), priors.CAMERA_SIGMA**-2.0]))
        self.prior_precision[: means.size, : means.size] = np.linalg.inv(covariance)
        self.hessian = self.prior_precision
        self.used = np.ones(len(self.swatches.weights), bool)
        self.noise = noise or _FIRST_NOISE
        camera = priors.CAMERA_MEAN
        if start is not None:
            self.noise = noise or start.noise or NOISE
            camera = np.array(start.camera.settings)
            means = np.log([start.optics(paint) for paint in data.paints])
        self.unknowns = Unknowns(means, camera, 0 * self.swatches.weights)

    @property
    def covariance(self) -> Array:
        """The posterior covariance by Laplace's approximation: the inverse of the Gauss-Newton Hessian."""
        return np.linalg.inv(self.hessian)

    @property
    def cost(self) -> float:
        """−2 ln of the posterior, up to a constant that depends on the noise."""
        return self._cost(self.unknowns)

    def model(self) -> Spectral:
        """The fitted model. A paint that has no swatch of its own takes the colour that its mixes imply."""
        optics = self.unknowns.optics
        camera = Camera([float(f"{value:.6g}") for value in self.unknowns.camera])
        pure_ks = forward.mixture_ks(optics, np.eye(len(optics)), self.thins)
        implied = forward.outputs(camera, pure_ks).clip(0, 255).round(2)
        colors = np.where(self.data.is_estimated[:, None], implied, self.data.colors).tolist()
        values = [[float(f"{value:.6g}") for value in own] for own in np.exp(optics.clip(-25, 25))]
        names = self.data.paints.names
        return Spectral(
            camera, zip(names, colors, values, strict=True), round(self.noise, 3), compress(names, self.thins)
        )

    def run(self, steps: int = _STEPS) -> MapEstimate:
        """Take Gauss-Newton steps until the cost and the noise converge, or `steps` have been taken."""
        for step in range(steps if self.used.any() else 0):
            noise = self.noise
            gain = self._step()
            if step > 2 and gain < _COST_TOLERANCE and abs(self.noise / noise - 1) < 0.03:
                break
        return self

    def linearise(self) -> MapEstimate:
        """Compute the Hessian, and so the posterior covariance, at the starting model, without moving from it."""
        if self.used.any():
            self._normal_equations()
        return self

    def follow_batches(self) -> MapEstimate:
        """Go on until the batches are predicted as they came out, by taking their parts as exact.

        The painter will measure that recipe the same way again, so its slips are worth keeping. The posterior's spread
        is understated afterwards, so take `covariance` first.
        """
        swatches = self.swatches
        mixes = slice(len(self.data))
        is_followed = swatches.is_batch & (swatches.weights.max(axis=1) < 1)
        if not is_followed.any():
            return self
        # A paint that is nearly all of a batch is held to its colour, since its anchor would undo any move.
        is_most = (swatches.weights[is_followed] > _NEARLY_PURE).any(axis=0)
        is_held = (swatches.weights[:, is_most] == 1).any(axis=1) & ~swatches.is_coat
        closer = np.where(is_followed | is_held, max(1.0, self.noise / BATCH_NOISE), 1)[:, None]
        self.swatches = replace(
            swatches,
            emphasis=swatches.emphasis * closer,
            doubt=swatches.doubt * ~is_held,
            exact=swatches.exact | is_followed,
        )
        self.unknowns = self.unknowns._replace(slips=self.unknowns.slips * ~is_followed[:, None])
        self._knows_noise = True
        for _ in range(_ANCHOR_ROUNDS):
            # A nearly pure batch also carries its paint's anchor, which the optics must allow for.
            optics, camera, _slips = self.unknowns
            ks = forward.mixture_ks(optics, self.data.weights, self.thins)
            bare = forward.outputs(Camera(camera.tolist()), ks).clip(0, 255)
            observed = swatches.observed.copy()
            observed[mixes, :3] -= (self.data.predict(self.model()) - bare) * self.swatches.exact[mixes, None]
            self.swatches = replace(self.swatches, observed=observed)
            self.run(_STEPS_AFTER_A_SUSPECT)
        return self

    def drop_suspects(self) -> list[int]:
        """Leave out the mixes that disagree with all the rest, and fit again. Gives their rows in the data."""
        while len(self.data) and (~self.used).sum() < 1 + len(self.data) // 20 and (suspects := self._suspects()):
            self.used[suspects] = False
            self.run(_STEPS_AFTER_A_SUSPECT)
        return np.flatnonzero(~self.used).tolist()

    def _normal_equations(self) -> tuple[list[_LinearisedSwatches], Array]:
        """Set `hessian`, and return the linearised swatches and the gradient. Both are of half the cost."""
        robust_weights = self._robust_weights(self._squared_residuals(self.unknowns)) / self.noise**2
        parts = self._linearised()
        hessian = self.prior_precision.copy()
        gradient = self.prior_precision @ self._from_prior_mean(self.unknowns)
        for part in parts:
            weighted = (part.inverse_noise * robust_weights[part.rows, None, None]) @ part.jacobian
            flat = weighted.reshape(-1, len(part.columns))
            hessian[np.ix_(part.columns, part.columns)] += flat.T @ part.jacobian.reshape(flat.shape)
            gradient[part.columns] += part.residuals.ravel() @ flat
        self.hessian = hessian
        return parts, gradient

    def _step(self) -> float:
        """Take one Gauss-Newton step, and estimate the noise afresh. Return the share by which the cost fell."""
        parts, gradient = self._normal_equations()
        covariance = self.covariance
        direction = -covariance @ gradient
        if self._holds_camera:
            size = self.unknowns.optics.size
            direction[:size] = -np.linalg.solve(self.hessian[:size, :size], gradient[:size])
            direction[size:] = 0
        slips = np.zeros_like(self.unknowns.slips)
        for part in parts:
            residuals = part.residuals + part.jacobian @ direction[part.columns]
            slips[part.rows] = (part.to_slips @ residuals[..., None])[..., 0]
        gain = self._line_search(direction, self.swatches.in_order(slips))
        if not self._knows_noise:
            self._estimate_noise(covariance)
        return gain

    def _estimate_noise(self, covariance: Array) -> None:
        """Set `noise` from the residuals and its prior, allowing for the effective parameters (MacKay, 1992)."""
        effective_parameters = (
            len(covariance) - (covariance * self.prior_precision).sum()
        )  # how many unknowns the swatches have set
        squares = self._squared_residuals(self.unknowns)
        degrees_of_freedom = max(0.0, self.swatches.readings[self.used].sum() - effective_parameters)
        unseen_share = self.data.share_of_batches if self.data.has_chart else 1.0
        prior_noise = NOISE + (UNSEEN_NOISE - NOISE) * unseen_share
        self.noise = float(
            np.sqrt(
                (self._robust_weights(squares) @ squares + _NOISE_COUNT * prior_noise**2)
                / (degrees_of_freedom + _NOISE_COUNT)
            )
        )

        if self.data.is_ladders:  # they are smooth, and cannot show how far the model is wrong where their paints meet
            self.noise = max(self.noise, _MODEL_ERROR)

    def _line_search(self, direction: Array, slips: Array) -> float:
        """Backtrack: halve the step until the cost falls. Return the share by which it fell, or 0."""
        start = self.unknowns
        cost = self._cost(self.unknowns)
        optics_step = direction[: start.optics.size].reshape(start.optics.shape)
        camera_step = direction[start.optics.size :]
        for length in 0.5 ** np.arange(6):
            camera = (start.camera + length * camera_step).clip(-_LIMITS, _LIMITS)
            optics = start.optics + (length * optics_step).clip(-_LONGEST_STEP, _LONGEST_STEP)
            trial = Unknowns(optics, camera, start.slips + length * (slips - start.slips))
            gain = 1 - self._cost(trial) / max(cost, 1e-12)
            if gain > 0:
                self.unknowns = trial
                return gain
        return 0.0

    def _predicted(self, unknowns: Unknowns) -> Array:
        """Each swatch's outputs, `(swatches, outputs)`. The coats come last."""
        optics, camera, slips = unknowns
        is_coat = self.swatches.is_coat
        amounts = self.swatches.weights * np.exp(slips)
        ks = forward.mixture_ks(optics, amounts[~is_coat], self.thins)
        mixed = forward.outputs(Camera(camera.tolist()), ks, self.swatches.outputs)
        return np.vstack([mixed, self._coated.outputs(optics, camera, amounts[is_coat])]) if is_coat.any() else mixed

    def _jacobians(self) -> Iterator[tuple[Array, forward.Jacobians]]:
        """The swatches' rows, a group at a time, with the derivatives of their outputs."""
        optics, camera, slips = self.unknowns
        amounts = self.swatches.weights * np.exp(slips)
        mixed = np.flatnonzero(~self.swatches.is_coat)
        for start in range(0, len(mixed), _ROWS_AT_ONCE):
            rows = mixed[start : start + _ROWS_AT_ONCE]
            ks = forward.mixture_ks(optics, amounts[rows], self.thins)
            jacobians = forward.output_jacobians(camera, ks, self.swatches.outputs)
            ks_by_optics = forward.ks_jacobian(optics, amounts[rows], self.thins)
            by_optics = forward.by_optics(jacobians.by_log_ks, ks_by_optics[:, amounts[rows].any(axis=0)])
            yield (
                rows,
                forward.Jacobians(
                    by_optics, jacobians.by_camera, forward.by_amounts(jacobians.by_log_ks, ks_by_optics)
                ),
            )
        coated = np.flatnonzero(self.swatches.is_coat)
        if len(coated):
            yield coated, self._coated.linearised(optics, camera, amounts[coated])

    def _linearised(self) -> list[_LinearisedSwatches]:
        _optics, camera, slips = self.unknowns
        swatches = self.swatches
        residuals, by_output = self._residuals_and_jacobians(self._predicted(self.unknowns))
        slip_variance = self._slip_sigma() ** 2
        parts = []
        for rows, jacobians in self._jacobians():
            present = swatches.weights[rows].any(axis=0)
            jacobian = by_output[rows] @ np.concatenate([jacobians.by_optics, jacobians.by_camera], axis=2)
            columns = np.flatnonzero(np.concatenate([present.repeat(SIZE), np.ones(len(camera), bool)]))
            by_slip = by_output[rows] @ jacobians.by_amounts
            cross_covariance = by_slip.transpose(0, 2, 1) * slip_variance[rows, None, None]
            inverse_noise = np.linalg.inv(np.eye(swatches.outputs) + by_slip @ cross_covariance)
            without_slips = residuals[rows] - (by_slip @ slips[rows, :, None])[..., 0]
            parts.append(
                _LinearisedSwatches(
                    rows, columns, jacobian, without_slips, inverse_noise, -cross_covariance @ inverse_noise
                )
            )
        return parts

    def _residuals_and_jacobians(self, predicted: Array) -> tuple[Array, Array]:
        """Compute the weighted residuals `(swatches, outputs)`, and their Jacobians by the predicted outputs."""
        swatches = self.swatches
        weight = self._output_weights()
        by_output = np.tile(np.eye(swatches.outputs), (len(predicted), 1, 1))
        residuals = predicted - swatches.observed
        residuals[:, :3], by_output[:, :3, :3] = residual_and_jacobian(predicted[:, :3], swatches.observed[:, :3])
        return residuals * weight, by_output * weight[..., None]

    def _output_weights(self) -> Array:
        """Weigh each output, `(swatches, outputs)`. A swatch's own doubt, in CIEDE2000, adds to the common noise."""
        return self.swatches.emphasis / np.sqrt(1 + (self.swatches.doubt[:, None] / self.noise) ** 2)

    def _slip_sigma(self) -> Array:
        return np.select([self.swatches.by_eye, self.swatches.exact], [_SLIP_BY_EYE / self.noise, 1e-3], SLIP)

    def _squared_residuals(self, unknowns: Unknowns) -> Array:
        """Sum each swatch's squared residuals, `(swatches,)`, with its slips counted in."""
        swatches = self.swatches
        predicted = self._predicted(unknowns)
        residuals = predicted - swatches.observed
        residuals[:, :3] = residual(predicted[:, :3], swatches.observed[:, :3])
        return np.asarray(
            ((residuals * self._output_weights()) ** 2).sum(axis=1)
            + (unknowns.slips**2).sum(axis=1) / self._slip_sigma() ** 2
        )

    def _robust_weights(self, squares: Array) -> Array:
        """Compute the Student-t weights (ν + p) / (ν + r² / σ²), `(swatches,)`, for p readings each."""
        return self.used * (_STUDENT_NU + self.swatches.readings) / (_STUDENT_NU + squares / self.noise**2)

    def _from_prior_mean(self, unknowns: Unknowns) -> Array:
        return np.asarray(np.concatenate([unknowns.optics.ravel(), unknowns.camera]) - self.prior_mean)

    def _cost(self, unknowns: Unknowns) -> float:
        likelihood_cost = (_STUDENT_NU + self.swatches.readings) * np.log1p(
            self._squared_residuals(unknowns) / self.noise**2 / _STUDENT_NU
        )
        offset = self._from_prior_mean(unknowns)
        return float(self.used @ likelihood_cost + offset @ self.prior_precision @ offset)

    def _leave_one_out(
        self, part: _LinearisedSwatches, covariance: Array, robust_weights: Array
    ) -> tuple[Array, Array]:
        """Compute each swatch's leave-one-out residual `(n, outputs, 1)`, and its covariance `(n, outputs, outputs)`.

        No refit is needed: it is the residual divided by one less the swatch's leverage (Cook and Weisberg, Residuals
        and Influence in Regression, 1982).
        """
        identity = np.eye(self.swatches.outputs)
        fit_covariance = (
            part.jacobian @ covariance[np.ix_(part.columns, part.columns)] @ part.jacobian.transpose(0, 2, 1)
        )
        leverage = fit_covariance @ part.inverse_noise * robust_weights[part.rows, None, None]
        deleverage = np.linalg.pinv(identity - leverage)
        swatch_covariance = self.noise**2 * np.linalg.inv(part.inverse_noise) + _MODEL_ERROR**2 * identity
        return deleverage @ part.residuals[..., None], swatch_covariance + deleverage @ fit_covariance

    def _suspects(self) -> list[int]:
        """Find outliers: mixes whose leave-one-out residual is too large in CIEDE2000 and in Mahalanobis distance."""
        covariance = self.covariance
        robust_weights = self._robust_weights(self._squared_residuals(self.unknowns)) / self.noise**2
        squared_mahalanobis = np.zeros(len(self.used))
        for part in self._linearised():
            residuals, residual_covariance = self._leave_one_out(part, covariance, robust_weights)
            is_far = np.linalg.norm(residuals[:, :3], axis=(1, 2)) > _SUSPECT_DELTA_E
            squared_mahalanobis[part.rows] = is_far * (residuals * np.linalg.solve(residual_covariance, residuals)).sum(
                axis=(1, 2)
            )
        squared_mahalanobis = (squared_mahalanobis * self.used * 3 / self.swatches.readings)[: len(self.data)]
        worst = np.argsort(-squared_mahalanobis)[: 1 + len(squared_mahalanobis) // 200]
        return list(worst[squared_mahalanobis[worst] > _SUSPECT_SIGMAS**2].tolist())


def fit_pigment(data: Dataset) -> tuple[Spectral, list[int]]:
    """Fit the pigment model. Return it, and the rows that were left out because they disagree with all the rest."""
    fit = MapEstimate(data).run()
    suspects = fit.drop_suspects()
    if not data.has_chart:
        if (data.weights > _NEARLY_PURE).any():  # or the copy would repeat what the anchors get wrong
            fit.follow_batches()
        fit = _with_true_camera(fit.model(), data.take(fit.used[: len(data)]))
    return fit.follow_batches().model(), suspects


def _with_true_camera(learnt: Spectral, data: Dataset) -> MapEstimate:
    """A fit that mixes these paints as `learnt` does, by their optics alone.

    A free camera helps even a few batches to predict their neighbours, but it would also change every paint that was
    never mixed. So the paints are refitted, behind a true camera, to the batches and to mixes that `learnt` predicts.
    """
    random = np.random.default_rng(0)
    names = data.paints.names
    count = len(data.paints)
    weights = np.zeros((_COPIES * count if len(data) else 0, count))
    for i, row in enumerate(weights):
        others = random.choice(np.delete(np.arange(count), i % count), min(count - 1, 1 + i // count % 2), False)
        row[[i % count, *others]] = np.exp(random.normal(0, 1, 1 + len(others)))
    weights /= weights.sum(axis=1, keepdims=True)
    colors = replace(data, weights=weights).predict(learnt).tolist()
    copies = (
        Measurement(tuple((name, part) for name, part in zip(names, row, strict=True) if part), tuple(color))
        for row, color in zip(weights.tolist(), colors, strict=True)
    )
    both = replace(data, mixes=(*data.mixes, *copies), weights=np.vstack([data.weights, weights]))
    start = learnt.holding(((paint, learnt.colors[paint.label]) for paint in data.paints), Camera())
    fit = MapEstimate(both, start, learnt.noise, holds_camera=True)
    is_mix = fit.swatches.weights.max(axis=1) < 1
    closer = np.where(is_mix & ~fit.swatches.is_batch, learnt.noise / _COPY_NOISE, 1)[:, None]
    fit.swatches = replace(fit.swatches, emphasis=fit.swatches.emphasis * closer, exact=is_mix)
    return fit.run(_STEPS_AFTER_A_SUSPECT)
