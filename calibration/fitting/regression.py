"""Linear regression with a ± from resampling, as the paper does it."""

from __future__ import annotations

import numpy as np
from sklearn.linear_model import LinearRegression

from paintmix.core.colorimetry import Array
from paintmix.gslc import Matrix, Vector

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
    mse, variance = ((predicted - actual) ** 2).mean(axis=1), actual.var(axis=1)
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
