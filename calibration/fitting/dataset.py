"""Measurements as arrays, and their split into folds."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from paintmix import limits
from paintmix.colorimetry import Array, delta_e
from paintmix.errors import PaintmixError, shown, suggestion
from paintmix.measurements import Measurement, Measurements, shares_of
from paintmix.models.base import Model
from paintmix.names import name_key
from paintmix.palette import Paint, Palette
from paintmix.profile import Error
from paintmix.search.branch import latents_for

FOLDS = 5
_LEAST_SETS = 3


@dataclass(frozen=True)
class Dataset:
    """The paints, and a row for each usable mix. `index` is each mix's place in the measurements."""

    paints: Palette
    paint_sigma: Array
    weights: Array
    measured: Array
    sigma: Array
    index: Array

    @classmethod
    def of(cls, measurements: Measurements) -> Dataset:
        """Leave out flagged swatches, and average the replicates of each pure paint."""
        names: dict[str, str] = {}
        pure: dict[str, list[Measurement]] = {}
        mixes = {}
        for i, swatch in enumerate(measurements):
            if not swatch.flag:
                for key, name in {name_key(name): name for name, _ in swatch.parts}.items():
                    names.setdefault(key, name)
                shares = shares_of(swatch.parts)
                if len(shares) == 1:
                    pure.setdefault(shares[0][0], []).append(swatch)
                else:
                    mixes[i] = swatch
        order = dict.fromkeys([*pure, *(name_key(name) for swatch in mixes.values() for name, _ in swatch.parts)])
        limits.check(len(order), limits.PROFILE_PAINTS, "paints", "Split them into several profiles.")
        if not mixes:
            raise PaintmixError("There are no mixes to learn from. At least one swatch must be a mix of two paints.")
        _check_colors([names[key] for key in order if key not in pure], [names[key] for key in pure], measurements)
        paints, sigma = [], np.zeros((len(order), 3))
        for i, key in enumerate(order):
            if key in pure:
                color = np.mean([swatch.color for swatch in pure[key]], axis=0).round(2)
                sigma[i] = np.mean([swatch.sigma or (0, 0, 0) for swatch in pure[key]], axis=0)
            paints.append(Paint(names[key], color.tolist() if key in pure else measurements.palette[key].rgb))
        weights, column = np.zeros((len(mixes), len(order))), {key: i for i, key in enumerate(order)}
        for row, swatch in zip(weights, mixes.values(), strict=True):
            for name, amount in swatch.parts:
                row[column[name_key(name)]] += amount
        return cls(
            Palette(paints),
            sigma,
            weights / weights.sum(axis=1, keepdims=True),
            np.array([swatch.color for swatch in mixes.values()], float),
            np.array([swatch.sigma or (0, 0, 0) for swatch in mixes.values()], float),
            np.array(list(mixes)),
        )

    def __len__(self) -> int:
        return len(self.weights)

    @property
    def colors(self) -> Array:
        """The pure paints, `(paints, 3)`."""
        return np.array([paint.rgb for paint in self.paints], float)

    @property
    def purity(self) -> Array:
        """Each mix's sum of squared weights."""
        return (self.weights**2).sum(axis=1)

    @property
    def is_ladders(self) -> bool:
        """Whether most mixes hold a paint that is in no other set, so that a fold takes all there is to know of it."""
        sets = np.unique(self.weights > 0, axis=0)
        return len(sets) >= _LEAST_SETS and self.weights[:, sets.sum(axis=0) == 1].any(axis=1).mean() > 0.5

    def take(self, rows: Array) -> Dataset:
        """Some of the mixes, and all of the paints."""
        mixes = {name: getattr(self, name)[rows] for name in ("weights", "measured", "sigma", "index")}
        return replace(self, **mixes)

    def predict(self, model: Model) -> Array:
        """A model's colours for these mixes."""
        return model.decode_array(latents_for(model, list(self.paints)) @ self.weights.T, self.purity).clip(0, 255).T

    def resampled(self, draws: int, seed: int) -> tuple[Array, Array]:
        """The paints' and the mixes' colours: as measured, then drawn from each swatch's mean and σ."""
        random = np.random.default_rng(seed)
        noisy = self.sigma.any() or self.paint_sigma.any()
        paints, mixes = (
            np.concatenate([mean[None], random.normal(mean, sigma, (draws if noisy else 0, *mean.shape))]).clip(0, 255)
            for mean, sigma in ((self.colors, self.paint_sigma), (self.measured, self.sigma))
        )
        return paints, mixes

    def groups(self, by_recipe: bool = False) -> Array:
        """Each mix's number, from 0, among the distinct sets of paints or the distinct recipes."""
        keys = self.weights.round(6) if by_recipe else self.weights > 0
        return np.unique(keys, axis=0, return_inverse=True)[1].ravel()

    def folds(self, seed: int, by_recipe: bool = False) -> Iterator[Array]:
        """Masks of the mixes to hold out. Every ratio of one set of paints stays on one side.

        With fewer than three sets that would leave nothing to learn from, so each recipe is held out instead, as it is
        with `by_recipe`.
        """
        groups = self.groups(by_recipe)
        if groups.max() + 1 < _LEAST_SETS:
            groups = self.groups(by_recipe=True)
        fold = (np.random.default_rng(seed).permutation(groups.max() + 1) % FOLDS)[groups]
        return (fold == each for each in range(fold.max() + 1))

    def held_out(self, fit: Callable[[Dataset], Model], seed: int, by_recipe: bool = False) -> Array:
        """Each mix's colour by a model that was fitted without its fold."""
        predicted = np.zeros_like(self.measured)
        for held in self.folds(seed, by_recipe):
            predicted[held] = self.take(held).predict(fit(self.take(~held)))
        return predicted

    def error(self, predicted: Array) -> Error:
        """The mean miss, and the miss that a further mix should stay within nine times in ten."""
        misses = np.sort(delta_e(predicted, self.measured))
        rank = min(len(misses), int(np.ceil(0.9 * (len(misses) + 1))))
        return Error(round(float(misses.mean()), 3), round(float(misses[rank - 1]), 3), len(misses))


def _check_colors(unpainted: list[str], painted: list[str], measurements: Measurements) -> None:
    missing = [name for name in unpainted if not ((paint := measurements.palette.get(name)) and paint.rgb)]
    if missing:
        flagged = [s for s in measurements if s.flag and shares_of(s.parts) == ((name_key(missing[0]), 1),)]
        cause = f" {flagged[0].label} is {flagged[0].problem}." if flagged else suggestion(missing[0], painted)
        raise PaintmixError(
            f"There is no pure swatch of {', '.join(map(shown, missing[:5]))}.{cause} Add one, or give its colour in a "
            "palette (--palette FILE, or palette= in code): a CSV with name and hex columns."
        )
