"""Refitting a GSLC matrix.

A mix is g + λ (Θg + b − g), so `mix − (1 − λ) g` is linear in `λg` and `λ`. For 1:1 pairs λ is 1: the paper's fit.
"""

from __future__ import annotations

import numpy as np
from sklearn.linear_model import LinearRegression

from paintmix.color.colorimetry import Array
from paintmix.gslc import Matrix, Vector
from paintmix.inference.dataset import Dataset
from paintmix.models.gslc import Gslc
from paintmix.profile.profile import Error, Regression

#: Draws from the swatches' means and σ.
DRAWS = 100


def regress(inputs: Array, outputs: Array) -> Array:
    """Coefficients `(draws, outputs, inputs)` for stacks `(draws, rows, columns)`, whose first is the measured data."""
    measured = LinearRegression(fit_intercept=False).fit(inputs[0], outputs[0]).coef_
    across = inputs[1:].transpose(0, 2, 1)  # the draws only give a spread, so they are solved all at once
    drawn = np.linalg.pinv(across @ inputs[1:], hermitian=True) @ (across @ outputs[1:])
    return np.concatenate([measured[None], drawn.transpose(0, 2, 1)])


def scores(predicted: Array, actual: Array) -> tuple[Array, Array]:
    """R² and MSE for each draw and channel. R² is 0 for a channel that never varies."""
    mse = ((predicted - actual) ** 2).mean(axis=1)
    variance = actual.var(axis=1)
    return 1 - np.divide(mse, variance, out=np.ones_like(mse), where=variance > 1e-20).clip(0, 1e6), mse


def summary(draws: Array) -> tuple[Array, Array]:
    """The measured data's value, and the σ of the draws."""
    return draws[0], draws[1:].std(axis=0) if len(draws) > 1 else np.zeros_like(draws[0])


def geometric_mean(weights: Array, values: Array) -> Array:
    """`Π valuesʷ` for each mix. Any share of a zero gives zero."""
    return np.asarray(np.exp(weights @ np.log(values, out=np.full(values.shape, -1e30), where=values > 0)))


def as_numbers(values: Array) -> tuple[float, ...]:
    """As a profile keeps them: to eight digits."""
    return tuple(float(f"{value:.8g}") for value in values)


def as_vector(values: Array) -> Vector:
    """The same for three."""
    x, y, z = as_numbers(values)
    return x, y, z


def as_matrix(values: Array) -> Matrix:
    """The same for three rows of three."""
    x, y, z = map(as_vector, values)
    return x, y, z


def refit(published: Gslc, data: Dataset, intercept: bool) -> Gslc | None:
    """The model with the best matrix for these mixes, or None if they cannot determine one."""
    inputs, outputs, _ = _problem(published, data, data.colors[None], data.measured[None], intercept)
    if len(data) < inputs.shape[2] or np.linalg.matrix_rank(inputs[0], rtol=1e-4) < inputs.shape[2]:
        return None
    matrix, offset = _unpack(published, regress(inputs, outputs))
    return type(published)(as_matrix(matrix[0]), as_vector(offset[0]))


def describe(published: Gslc, data: Dataset, intercept: bool, held_out: Error, seed: int) -> Regression:
    """The refit's coefficients and in-sample scores, each with its ±."""
    inputs, outputs, rest = _problem(published, data, *data.resampled(DRAWS, seed), intercept)
    coefficients = regress(inputs, outputs)
    r2, mse = scores(inputs @ coefficients.transpose(0, 2, 1) + rest, outputs + rest)
    matrix, offset = _unpack(published, coefficients)
    (theta, theta_sigma) = map(as_matrix, summary(matrix))
    (constant, constant_sigma) = map(as_vector, summary(offset))
    (r2_value, r2_sigma) = map(as_vector, summary(r2))
    (mse_value, mse_sigma) = map(as_vector, summary(mse))
    return Regression(theta, theta_sigma, constant, constant_sigma, r2_value, r2_sigma, mse_value, mse_sigma, held_out)


def _problem(model: Gslc, data: Dataset, paints: Array, mixes: Array, intercept: bool) -> tuple[Array, Array, Array]:
    """Inputs, outputs, and the part of each mix that the matrix does not touch."""
    paints, mixes = (
        model.to_space_array(colors.reshape(-1, 3).T, np.dtype(np.float64)).T.reshape(colors.shape)
        for colors in (paints, mixes)
    )
    mean = geometric_mean(data.weights, paints)
    share = np.minimum(1, 2 * (1 - data.purity))[:, None]
    unit = np.full((*mean.shape[:2], int(intercept)), _white(model))
    return share * np.concatenate([mean, unit], axis=2), mixes - (1 - share) * mean, (1 - share) * mean


def _unpack(model: Gslc, coefficients: Array) -> tuple[Array, Array]:
    return coefficients[:, :, :3], coefficients[:, :, 3:].sum(axis=2) * _white(model)


def _white(model: Gslc) -> float:
    """The intercept's input. It is the size of the others, so that the test of rank is fair."""
    return model.to_space((255, 255, 255))[1]
