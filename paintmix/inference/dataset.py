"""Measurements as arrays, and their split into folds."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress

import numpy as np

from paintmix import limits
from paintmix.color.colorimetry import Array, delta_e, to_lab
from paintmix.errors import PaintmixError, quote_value, suggestion
from paintmix.gslc import Vector
from paintmix.models.base import Model
from paintmix.names import name_key
from paintmix.paints.palette import Paint, Palette
from paintmix.pigments.identify import is_library_paint, is_thinner, usual_paint
from paintmix.profile.measurements import BATCH, Measurement, Measurements, shares_of
from paintmix.profile.profile import Error

from .observations import Observations

FOLDS = 5
_LEAST_SETS = 3


#: The doubt of a colour that comes from a palette and not from a swatch, in CIEDE2000.
LISTED_DOUBT = 2.0
#: A coat shows its paint's colour over a ground of this L* or more.
_LIGHT_GROUND = 70.0


@dataclass(frozen=True)
class Dataset:
    """The paints, and a row for each usable mix. `index` is each mix's place in the measurements.

    `pure` has each paint's own swatch, or None where the paint is known only by name, so that its colour is estimated.
    `coats` lie over a ground. They are neither pure colours nor mixes, and only the pigment model's fit sees them.
    """

    paints: Palette
    pure: tuple[Measurement | None, ...]
    mixes: tuple[Measurement, ...]
    weights: Array
    index: Array
    coats: tuple[Measurement, ...] = ()

    @classmethod
    def of(cls, measurements: Measurements, also: Iterable[str] = ()) -> Dataset:
        """Leave out flagged swatches, and average the replicates of each pure paint. `also` names more paints."""
        names = {name_key(name): name for name in also}
        replicates: dict[str, list[Measurement]] = {}
        mixes = {}
        coats = []
        for i, swatch in enumerate(measurements):
            if not swatch.flag:
                for key, name in {name_key(name): name for name, _ in swatch.parts}.items():
                    names.setdefault(key, name)
                shares = shares_of(swatch.parts)
                if swatch.over:
                    coats.append(swatch)
                elif len(shares) == 1:
                    replicates.setdefault(shares[0][0], []).append(swatch)
                else:
                    mixes[i] = swatch
        order = list(dict.fromkeys([*replicates, *names]))
        limits.check(len(order), limits.PROFILE_PAINTS, "paints", "Split them into several profiles.")
        charted = {name_key(name) for s in (*mixes.values(), *coats) if s.source != BATCH for name, _ in s.parts}
        found = [_paint(names[key], replicates.get(key, []), measurements.palette, key in charted) for key in order]
        found = [(paint if paint.rgb else _as_coated(paint, coats), swatch) for paint, swatch in found]
        missing = [paint.label for paint, _ in found if paint.rgb is None]
        if missing:
            raise _no_pure_swatch(missing, [names[key] for key in replicates], measurements)
        paints = Palette(paint for paint, _ in found)
        pure = tuple(swatch for _, swatch in found)
        # A coat of plain water or medium is only its ground.
        colored = tuple(coat for coat in coats if not all(is_thinner(paints[name]) for name, _ in coat.parts))
        mixed = tuple(mixes.values())
        return cls(paints, pure, mixed, _weights_of(mixed, paints), np.array(list(mixes), int), colored)

    @cached_property
    def coat_weights(self) -> Array:
        """Each paint's share of each coat, `(coats, paints)`."""
        return _weights_of(self.coats, self.paints)

    @cached_property
    def measured(self) -> Array:
        """The mixes' colours, `(mixes, 3)`."""
        return np.array([swatch.color for swatch in self.mixes], float).reshape(-1, 3)

    @property
    def is_estimated(self) -> Array:
        """Which paints have neither a swatch nor a listed colour."""
        return np.array([swatch is None for swatch in self.pure])

    def swatches(self) -> Observations:
        """The mixes, then the pure paints, and then the coats."""
        pure = np.eye(len(self.paints))[~self.is_estimated]
        weights = np.concatenate([self.weights, pure, self.coat_weights])
        return Observations.of([*self.mixes, *filter(None, self.pure), *self.coats], weights)

    def __len__(self) -> int:
        return len(self.weights)

    @property
    def colors(self) -> Array:
        """The pure paints, `(paints, 3)`."""
        return np.array([paint.rgb for paint in self.paints], float)

    @property
    def purity(self) -> Array:
        """Each mix's sum of squared weights."""
        return np.asarray((self.weights**2).sum(axis=1))

    @property
    def share_of_batches(self) -> float:
        """The share of the mixes that are kept batches, and not a chart's swatches."""
        return sum(swatch.source == BATCH for swatch in self.mixes) / max(len(self), 1)

    @property
    def has_chart(self) -> bool:
        """Whether any mix or coat is a chart's. Batches alone are too few and too alike to tell of a camera."""
        return any(swatch.source != BATCH for swatch in (*self.mixes, *self.coats))

    @property
    def has_enough_sets(self) -> bool:
        """Whether there are enough sets of paints for a fold to hold out whole ones."""
        return len(np.unique(self.weights > 0, axis=0)) >= _LEAST_SETS

    @property
    def is_ladders(self) -> bool:
        """Whether most mixes hold a paint that is in no other set, so that a fold takes all there is to know of it."""
        sets = np.unique(self.weights > 0, axis=0)
        return self.has_enough_sets and bool(self.weights[:, sets.sum(axis=0) == 1].any(axis=1).mean() > 0.5)

    def take(self, rows: Array) -> Dataset:
        """Some of the mixes, and all of the paints. A mix that is left out takes its coats, which would betray it."""
        mixes = tuple(self.mixes[i] for i in np.arange(len(self))[rows])
        coats = self.coats
        if coats:
            kinds = self._kinds(self.weights)
            gone = {kind.tobytes() for kind in kinds} - {kind.tobytes() for kind in kinds[rows]}
            coats = tuple(compress(coats, (kind.tobytes() not in gone for kind in self._kinds(self.coat_weights))))
        return replace(self, mixes=mixes, weights=self.weights[rows], index=self.index[rows], coats=coats)

    def _kinds(self, weights: Array) -> Array:
        """Rows that are equal for the recipes that are held out together."""
        return weights > 0 if self.has_enough_sets else weights.round(6)

    def predict(self, model: Model) -> Array:
        """A model's colours for these mixes."""
        latents = np.array([model.encode_paint(paint) for paint in self.paints])
        return model.decode_array((self.weights @ latents).T, self.purity).clip(0, 255).T

    def resampled(self, draws: int, seed: int) -> tuple[Array, Array]:
        """The paints' and the mixes' colours: as measured, then drawn from each swatch's mean and σ."""
        random = np.random.default_rng(seed)
        sigmas = [np.array([(s and s.sigma) or (0, 0, 0) for s in each], float) for each in (self.pure, self.mixes)]
        count = draws if any(sigma.any() for sigma in sigmas) else 0
        paints, mixes = (
            np.concatenate([mean[None], random.normal(mean, sigma, (count, *mean.shape))]).clip(0, 255)
            for mean, sigma in zip((self.colors, self.measured), sigmas, strict=True)
        )
        return paints, mixes

    def folds(self, seed: int) -> Iterator[Array]:
        """Masks of the mixes to hold out. Every ratio of one set of paints stays on one side.

        With fewer than three sets that would leave nothing to learn from, so each recipe is held out instead.
        """
        if not len(self):
            return iter(())
        groups = np.unique(self._kinds(self.weights), axis=0, return_inverse=True)[1].ravel()
        fold = (np.random.default_rng(seed).permutation(groups.max() + 1) % FOLDS)[groups]
        return (fold == each for each in range(fold.max() + 1))

    def held_out(self, fit: Callable[[Dataset], Model], seed: int) -> Array:
        """Each mix's colour by a model that was fitted without its fold."""
        predicted = np.zeros_like(self.measured)
        for held in self.folds(seed):
            predicted[held] = self.take(held).predict(fit(self.take(~held)))
        return predicted

    def error(self, predicted: Array) -> Error:
        """Compute the mean CIEDE2000 error, and the one that a further mix should stay within nine times in ten."""
        if not len(self):
            return Error(0.0, 0.0, 0)
        errors = np.sort(delta_e(predicted, self.measured))
        rank = min(len(errors), int(np.ceil(0.9 * (len(errors) + 1))))
        return Error(round(float(errors.mean()), 3), round(float(errors[rank - 1]), 3), len(errors))


def _paint(
    name: str, replicates: list[Measurement], palette: Palette, is_charted: bool
) -> tuple[Paint, Measurement | None]:
    """A paint, and the swatch that gives its colour: its own, one made from its listed colour, or none.

    A chart's mixes may overrule the library's colour. Batches may not, since a slip in one would pass for a new colour.
    """
    listed = palette.get(name) or Paint(name)
    if replicates:
        swatch = _averaged(replicates)
        return Paint(name, swatch.color, "", listed.pigment, listed.marks), swatch
    if listed.rgb and not (is_charted and is_library_paint(listed)):
        swatch = Measurement(((name, 1),), listed.rgb, doubt=LISTED_DOUBT)
        return Paint(name, listed.rgb, "", listed.pigment, listed.marks), swatch
    return usual_paint(Paint(name, None, "", listed.pigment, listed.marks)), None


def _as_coated(paint: Paint, coats: Sequence[Measurement]) -> Paint:
    """A paint with no known colour starts from that of its thickest coat on a light ground, if it has one."""
    alone = ((name_key(paint.label), 1),)
    own = [c for c in coats if c.over and shares_of(c.parts) == alone and to_lab(c.over)[0] >= _LIGHT_GROUND]
    return (
        Paint(paint.name, max(own, key=lambda coat: coat.coats).color, "", paint.pigment, paint.marks) if own else paint
    )


def _weights_of(swatches: Sequence[Measurement], paints: Palette) -> Array:
    weights = np.zeros((len(swatches), len(paints)))
    column = {name_key(name): i for i, name in enumerate(paints.names)}
    for row, swatch in zip(weights, swatches, strict=True):
        for name, amount in swatch.parts:
            row[column[name_key(name)]] += amount
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


def _averaged(replicates: list[Measurement]) -> Measurement:
    def mean(values: Sequence[Sequence[float]]) -> Vector:
        x, y, z = np.mean(values, axis=0).round(2).tolist()
        return x, y, z

    spectra = [swatch.spectrum for swatch in replicates if swatch.spectrum]
    return Measurement(
        replicates[0].parts,
        mean([swatch.color for swatch in replicates]),
        mean([swatch.sigma or (0, 0, 0) for swatch in replicates]),
        unclipped=mean([swatch.unclipped or swatch.color for swatch in replicates]),
        spectrum=tuple(np.mean(spectra, axis=0).tolist()) if spectra else None,
        doubt=min(swatch.doubt for swatch in replicates),
    )


def _no_pure_swatch(missing: list[str], painted: list[str], measurements: Measurements) -> PaintmixError:
    flagged = [s for s in measurements if s.flag and not s.over and shares_of(s.parts) == ((name_key(missing[0]), 1),)]
    cause = f" {flagged[0].label} is {flagged[0].problem}." if flagged else suggestion(missing[0], painted)
    return PaintmixError(
        f"There is no pure swatch of {', '.join(map(quote_value, missing[:5]))}.{cause} "
        "Add one, or give its colour in a palette (--palette FILE, or palette= in code): a CSV with name and hex "
        "columns. A later card has none, and is calibrated together with its profile."
    )
