"""`calibrate`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

import numpy as np
from threadpoolctl import threadpool_limits

from paintmix import limits
from paintmix.colorimetry import Array
from paintmix.errors import PaintmixError, shown
from paintmix.measurements import Measurements
from paintmix.models import MODELS, get_model
from paintmix.models.base import Model
from paintmix.models.gslc import Gslc
from paintmix.palette import PaletteLike, as_palette, with_colors_among
from paintmix.profile import Fit, Profile

from ..progress import Progress, silent
from . import gslc
from .dataset import FOLDS, Dataset
from .pigment import fit_pigment
from .study import LEAST_MIXES, run_study


def calibrate(
    measurements: Measurements | Profile,
    *,
    palette: PaletteLike | None = None,
    models: Iterable[str] | None = None,
    intercept: bool = False,
    seed: int = 0,
    progress: Progress = silent,
) -> Profile:
    """Fit the models to a painter's swatches, and score each on mixes that it was not fitted to.

    Args:
        measurements: From `read_chart` or `read_measurements`; join several with `+`. A profile is refitted.
        palette: Colours for paints that have no pure swatch.
        models: The models to fit; all of them by default.
        intercept: Give the GSLC refits a constant term, which the paper's equations lack.
        seed: For the folds and the resampling.
        progress: Called with each step and the share done.
    """
    measurements = _checked(measurements, palette)
    wanted = [get_model(name).name for name in ([models] if isinstance(models, str) else models or MODELS)]
    if type(seed) is not int or seed < 0:
        raise PaintmixError(f"The seed is {shown(seed)}, and it must be a whole number from 0 up.")
    data = Dataset.of(measurements)
    run = _Run(data, seed, progress, len(wanted))
    with threadpool_limits(1):  # the matrices are small, and threads only wait on each other
        results = [
            run.matrix(model, intercept) if isinstance(model, Gslc) else run.pigment(model)
            for name, model in MODELS.items()
            if name in wanted
        ]
        progress("Running the paper's study", 0.9)
        study = tuple(run_study(data, seed)) if len(data) >= LEAST_MIXES else ()
    best, held_out = min(reversed(results), key=lambda result: result[0].held_out.mean)
    predictions = dict(zip(data.index.tolist(), map(tuple, held_out.round(2).tolist()), strict=True))
    progress("Done", 1.0)
    return Profile(
        paints=data.paints,
        measurements=replace(measurements, palette=with_colors_among(measurements.palette, data.paints.names)),
        fits=tuple(fit for fit, _ in results),
        default_model=best.model.name,
        predictions=tuple(predictions.get(i) for i in range(len(measurements))),
        suspects=tuple(data.index[run.suspects].tolist()),
        study=study,
        notes=(*_thin_data(data), *run.notes),
    )


class _Run:
    """Fits one model after another, and gathers what the painter should be told."""

    def __init__(self, data: Dataset, seed: int, progress: Progress, models: int) -> None:
        self.data, self.seed, self.progress = data, seed, progress
        self.steps = iter(np.linspace(0, 0.9, models * FOLDS, endpoint=False).tolist())
        self.notes: list[str] = []
        self.suspects: list[int] = []

    def matrix(self, published: Gslc, intercept: bool) -> tuple[Fit, Array]:
        """The refit, unless it is no better than the published matrix."""
        data, name = self.data, published.name
        plain = data.predict(published)
        published_error = data.error(plain)
        unfitted = Fit(published, published_error, published_error)
        refit = gslc.refit(published, data, intercept)
        if refit is None:
            self.notes.append(
                f"{name}: the mixes are too few or too alike to determine a matrix (the fit is rank-deficient), "
                "so the published one is kept."
            )
            return unfitted, plain
        held_out = self._cross_validate(name, lambda rest: gslc.refit(published, rest, intercept) or published)
        error = data.error(held_out)
        regression = gslc.describe(published, data, intercept, error, self.seed)
        if error.mean < unfitted.held_out.mean:
            return Fit(refit, error, unfitted.held_out, regression), held_out
        self.notes.append(
            f"{name}: the refit is no better than the published matrix on held-out mixes "
            f"(ΔE {error.mean:.1f} against {unfitted.held_out.mean:.1f}), so the published one is kept."
        )
        return replace(unfitted, regression=regression), plain

    def pigment(self, uncalibrated: Model) -> tuple[Fit, Array]:
        """Each paint's own parameters."""
        data = self.data
        held_out = self._cross_validate(uncalibrated.name, lambda rest: fit_pigment(rest)[0])
        model, self.suspects = fit_pigment(data)
        fit = Fit(model, data.error(held_out), data.error(data.predict(uncalibrated)))
        if data.is_ladders:
            self.notes.append(self._ladder_note())
        elif fit.held_out.mean > fit.uncalibrated.mean:
            self.notes.append(
                "pigment: these mixes did not help to predict each other. Paint more mixes of each paint."
            )
        return fit, held_out

    def _ladder_note(self) -> str:
        data = self.data
        note = (
            "pigment: most paints are mixed with only one other. Holding out a pair leaves nothing to learn its paint "
            "from, so the stated error is that of a paint not yet learnt. Mix each with a second to measure it better."
        )
        if len(set(data.groups(by_recipe=True))) >= 2 * len(set(data.groups())):
            error = data.error(data.held_out(lambda rest: fit_pigment(rest)[0], self.seed, by_recipe=True))
            note += f" Held-out ratios of the painted pairs miss by ΔE {error.mean:.1f}."
        return note

    def _cross_validate(self, name: str, fit: Callable[[Dataset], Model]) -> Array:
        def reporting(rest: Dataset) -> Model:
            self.progress(f"Fitting {name}", next(self.steps))
            return fit(rest)

        return self.data.held_out(reporting, self.seed)


def _checked(given: Measurements | Profile, palette: PaletteLike | None) -> Measurements:
    measurements = given.measurements if isinstance(given, Profile) else given
    if not isinstance(measurements, Measurements):
        raise PaintmixError(f"{shown(given)} is not measurements. Get them from read_chart or read_measurements.")
    limits.check(len(measurements), limits.MEASUREMENTS, "measurements", "Split them into several profiles.")
    if palette is None:
        return measurements
    return replace(measurements, palette=as_palette(palette).plus(measurements.palette))


def _thin_data(data: Dataset) -> Iterator[str]:
    if len(data) < 10:
        yield f"Too little data: with only {len(data)} of the 10 or more mixes needed, the errors are a rough guide."
    unmixed = [paint.label for paint, used in zip(data.paints, data.weights.sum(axis=0), strict=True) if not used]
    if unmixed:
        yield f"These paints are in no mix, so their strength is a guess: {', '.join(unmixed)}."
