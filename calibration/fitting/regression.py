"""Linear regression with a ± from resampling, as the paper does it."""

from __future__ import annotations

import numpy as np
from sklearn.linear_model import LinearRegression

from paintmix.core.colorimetry import Array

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


def summary(draws: Array) -> tuple[tuple, tuple]:
    """The measured data's value and the σ of the draws, as nested tuples."""
    return _tuples(draws[0]), _tuples(draws[1:].std(axis=0) if len(draws) > 1 else np.zeros_like(draws[0]))


def geometric_mean(weights: Array, values: Array) -> Array:
    """`Π valuesʷ` for each mix. Any share of a zero gives zero."""
    return np.asarray(np.exp(weights @ np.log(values, out=np.full(values.shape, -1e30), where=values > 0)))


def _tuples(values: Array) -> tuple:
    return tuple(_tuples(row) if row.ndim else float(f"{row:.8g}") for row in values)
