"""Measured coats as a function of the fit's unknowns: `Layer.over`, and its Jacobians by finite differences."""

from __future__ import annotations

import numpy as np

from paintmix.color.colorimetry import Array
from paintmix.models.layers import Ground, Layer, body
from paintmix.models.spectral import FADE, WASH, Spectral
from paintmix.models.spectral_arrays import gaps_between
from paintmix.optics.camera import Camera
from paintmix.optics.upsampling import BANDS
from paintmix.pigments.identify import is_thinner, is_water

from . import forward
from .dataset import Dataset
from .priors import SIZE

_DIFFERENCE_STEP = 1e-5
#: Where the anchor lies in a paint's terms, after its K and S.
_ANCHOR = slice(SIZE, SIZE + 3)
#: Where Water's clearness lies, after the anchor.
_CLEAR_WATER = SIZE + 3


class CoatedSwatches:
    """A data set's coats, each with `count` outputs. `thins` marks the paints that the model holds as clear.

    The methods take the paints' log `optics` `(paints, SIZE)`, the camera's `settings`, and the `amounts`
    `(coats, paints)` that were laid. A coat's amounts sum to 1 if it is as thick as was stated.
    """

    def __init__(self, data: Dataset, thins: Array, count: int) -> None:
        self._count = count
        self._thins = thins
        self._is_solid = np.array([not is_thinner(paint) for paint in data.paints])
        self._is_water = np.array([is_water(paint) for paint in data.paints])
        self._is_anchored = ~data.is_estimated
        self._colors = data.colors
        self._coats = np.array([coat.coats for coat in data.coats], float)
        self._over = np.array([coat.over for coat in data.coats], float)

    def outputs(self, optics: Array, settings: Array, amounts: Array) -> Array:
        """Predict the coats: `(coats, count)`."""
        camera = Camera(settings.tolist())
        terms = self._terms(optics, np.arange(len(optics)), camera)
        return self._laid(amounts @ terms, amounts, np.arange(len(amounts)), self._grounds(camera), camera)

    def linearised(self, optics: Array, settings: Array, amounts: Array) -> forward.Jacobians:
        """Differentiate the coats' outputs, by finite differences."""
        outputs = self.outputs(optics, settings, amounts)
        perturbed_settings = settings + _DIFFERENCE_STEP * np.eye(len(settings))
        by_camera = np.stack([self.outputs(optics, each, amounts) - outputs for each in perturbed_settings], axis=2)
        camera = Camera(settings.tolist())
        grounds = self._grounds(camera)
        terms = self._terms(optics, np.arange(len(optics)), camera)
        present = amounts.any(axis=0)
        # Each paint is perturbed in each of its optics, and last in its amount.
        steps = _DIFFERENCE_STEP * np.eye(SIZE + 1)
        by_paint = np.zeros((*outputs.shape, len(optics), SIZE + 1))
        for paint in np.flatnonzero(present):
            rows = np.flatnonzero(amounts[:, paint])
            perturbed_terms = np.tile(terms, (SIZE + 1, 1, 1))
            perturbed_terms[:, paint] = self._terms(optics[paint] + steps[:, :SIZE], np.full(SIZE + 1, paint), camera)
            perturbed = np.tile(amounts[rows], (SIZE + 1, 1, 1))
            perturbed[..., paint] *= np.exp(steps[:, SIZE:])
            totals = np.concatenate(perturbed @ perturbed_terms)
            moved = self._laid(totals, np.concatenate(perturbed), np.tile(rows, SIZE + 1), grounds, camera)
            by_paint[rows, :, paint] = (moved.reshape(SIZE + 1, len(rows), -1) - outputs[rows]).transpose(1, 2, 0)
        by_optics = by_paint[:, :, present, :SIZE].reshape(*outputs.shape, -1)
        return forward.Jacobians(
            by_optics / _DIFFERENCE_STEP, by_camera / _DIFFERENCE_STEP, by_paint[..., SIZE] / _DIFFERENCE_STEP
        )

    def _grounds(self, camera: Camera) -> Ground:
        """A coat's ground was seen by the same camera as the coat."""
        return Ground.of_colors(self._over, Spectral(camera))

    def _terms(self, optics: Array, paints: Array, camera: Camera) -> Array:
        """What one part of each of these paints, with these log optics, adds to a coat: `(paints, SIZE + 4)`."""
        own = np.exp(optics)
        seen = forward.outputs(camera, own[:, :BANDS] / own[:, BANDS:])
        anchors = gaps_between(self._colors[paints], seen) * self._is_anchored[paints, None]
        clearness = np.where(self._thins[paints], own[:, BANDS:].mean(axis=1), 1 / WASH)
        solids = np.hstack([own, anchors]) * self._is_solid[paints, None]
        return np.column_stack([solids, clearness * self._is_water[paints]])

    def _laid(self, totals: Array, amounts: Array, rows: Array, grounds: Ground, camera: Camera) -> Array:
        """The outputs of the coats in `rows`, from the `totals` of their paints' terms."""
        paint = amounts @ self._is_solid
        medium = amounts @ ~(self._is_solid | self._is_water)
        purity = amounts**2 @ self._is_solid / paint**2
        means = totals.T / paint
        scatter = means[BANDS:SIZE]
        layer = Layer(
            absorb=means[:BANDS],
            scatter=scatter,
            thin_scatter=scatter,  # as for every paint whose coats a profile has seen
            gaps=means[_ANCHOR] * purity**FADE,
            body=body(paint, totals[:, _CLEAR_WATER], medium),
            sinks=amounts @ self._is_water > 0,
        )
        ground = Ground(grounds.ks[:, rows], grounds.gaps[:, rows])
        surface = layer.over(ground, self._coats[rows] * amounts.sum(axis=1))
        outputs = forward.outputs(camera, surface.ks.T, self._count)
        outputs[:, :3] += surface.gaps.T
        return outputs
