"""Fitting each model to a painter's measurements, and choosing the default."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import starmap
from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from paintmix import limits
from paintmix.box.ingredients import as_palette
from paintmix.color.colorimetry import Array, delta_e
from paintmix.color.notation import check_levels
from paintmix.errors import PaintmixError, quote_value
from paintmix.inference.dataset import FOLDS, Dataset
from paintmix.inference.training import assemble, learn_pigments, mixes_of
from paintmix.io.disk import errors_at
from paintmix.models import MODELS, get_model
from paintmix.models.base import Model
from paintmix.models.gslc import Gslc
from paintmix.paints.palette import PaletteLike
from paintmix.profile.measurements import Measurement, Measurements
from paintmix.profile.profile import Fit, Profile, tagged_note
from paintmix.support.arguments import checked_flag, checked_progress, listed_names

from ..progress import Progress, silent
from . import gslc
from .study import LEAST_MIXES, run_study
from .swaps import swapped_back

_FITTING_SHARE = 0.9  # of the time, for the progress bar
_MIXES_TO_TRUST_A_MATRIX = 15


def calibrate(
    measurements: Measurements | Profile,
    *,
    palette: PaletteLike | None = None,
    models: Iterable[str] | None = None,
    intercept: bool = False,
    seed: int = 0,
    progress: Progress | None = silent,
) -> Profile:
    """Fit the models to a painter's swatches, and score each on mixes that it was not fitted to.

    Args:
        measurements: The swatches, from `read_chart` or `read_measurements`. Join several sets with `+`. A profile
            is fitted afresh to its own.
        palette: Colours for paints that have no pure swatch, and pigments to tie paints to.
        models: The models to fit, of "gslc-rgb", "gslc-xyz" and "pigment". By default all are fitted.
        intercept: Give the GSLC refits a constant term, which the paper's equations lack.
        seed: The seed of the folds and the resampling. The same seed gives the same profile.
        progress: Called with each step and the share done.

    Returns:
        A profile, which is not yet saved. Its `matrix` gives the refitted Θ, and its `notes` are for the painter.

    Raises:
        PaintmixError: If a measurement is unsound, or there are too few to fit.

    Example:
        >>> from paintmix.calibration import Measurement, Measurements, calibrate
        >>> blue = Measurement({"Cobalt": 1}, "#234b96")
        >>> white = Measurement({"White": 1}, "#f5f5f3")
        >>> tint = Measurement({"Cobalt": 1, "White": 4}, "#8fa9d6")
        >>> calibrate(Measurements((blue, white, tint)), models=["pigment"])
        <Profile: 2 paints, 3 swatches, model pigment>
    """
    measurements = _checked(measurements, palette)
    wanted = [get_model(name).name for name in listed_names(models, "models", "models' names") or MODELS]
    intercept = checked_flag(intercept, "intercept")
    report = checked_progress(progress)
    if type(seed) is not int or seed < 0:
        raise PaintmixError(f"The seed is {quote_value(seed)}, and it must be a whole number from 0 up.")
    data = mixes_of(measurements)
    if not len(data):
        if "pigment" not in wanted:
            raise PaintmixError("There are no mixes, and only the pigment model can do without them. Fit that.")
        wanted = ["pigment"]
    steps = iter(np.linspace(0, _FITTING_SHARE, len(wanted) * FOLDS, endpoint=False).tolist())

    def each_fold(name: str) -> Callable[[], None]:
        return lambda: report(f"Fitting {name}", next(steps))

    with threadpool_limits(1):  # the matrices are small, and threads only wait on each other
        learnt = learn_pigments(data, seed, each_fold("pigment")) if "pigment" in wanted else None
        if learnt and (mended := swapped_back(measurements, data, learnt)) is not measurements:
            measurements = mended
            data = mixes_of(mended)
            learnt = learn_pigments(data, seed)
        results = [
            _refit_matrix(model, data, intercept, seed, each_fold(name))
            for name, model in MODELS.items()
            if name in wanted and isinstance(model, Gslc)
        ]
        report("Running the paper's study", _FITTING_SHARE)
        study = tuple(run_study(data, seed)) if len(data) >= LEAST_MIXES else ()
    if learnt:
        results.append(_Result(learnt.fit, learnt.held_out))
    best = _default(results, data)
    fits = tuple(result.fit for result in results)
    profile = assemble(measurements, data, fits, best.fit.model.name, best.held_out, learnt)
    report("Done", 1.0)
    return replace(profile, study=study, notes=(*profile.notes, *(result.note for result in results if result.note)))


class _Result(NamedTuple):
    fit: Fit
    held_out: Array
    note: str = ""


def _default(results: list[_Result], data: Dataset) -> _Result:
    """The pigment model, unless a matrix beats it beyond doubt. On a small chart a matrix often wins by luck."""
    best = min(reversed(results), key=lambda result: result.fit.held_out.mean)
    physical = results[-1]
    if physical.fit.model.name != "pigment" or len(results) == 1:
        return best
    gains = delta_e(physical.held_out, data.measured) - delta_e(best.held_out, data.measured)
    is_clear = len(data) >= _MIXES_TO_TRUST_A_MATRIX and gains.mean() > 3 * gains.std() / np.sqrt(len(data))
    return best if is_clear and not data.is_ladders else physical


def _refit_matrix(published: Gslc, data: Dataset, intercept: bool, seed: int, each_fold: Callable[[], None]) -> _Result:
    """The refit, unless it is no better than the published matrix."""
    name = published.name
    as_published = data.predict(published)
    unfitted = Fit(published, data.error(as_published), data.error(as_published))
    refit = gslc.refit(published, data, intercept)
    if refit is None:
        note = tagged_note(
            name,
            "the mixes are too few or too alike to determine a matrix (the fit is rank-deficient), "
            "so the published one is kept.",
        )
        return _Result(unfitted, as_published, note)

    def refit_without_a_fold(rest: Dataset) -> Model:
        each_fold()
        return gslc.refit(published, rest, intercept) or published

    held_out = data.held_out(refit_without_a_fold, seed)
    error = data.error(held_out)
    regression = gslc.describe(published, data, intercept, error, seed)
    if error.mean < unfitted.held_out.mean:
        return _Result(Fit(refit, error, unfitted.held_out, regression), held_out)
    note = tagged_note(
        name,
        "the refit is no better than the published matrix on held-out mixes "
        f"(ΔE {error.mean:.1f} against {unfitted.held_out.mean:.1f}), so the published one is kept.",
    )
    return _Result(replace(unfitted, regression=regression), as_published, note)


def _checked_swatch(number: int, swatch: Measurement) -> Measurement:
    with errors_at(f"measurement {number}"):
        return swatch.checked()


def _checked(given: Measurements | Profile, palette: PaletteLike | None) -> Measurements:
    measurements = given.measurements if isinstance(given, Profile) else given
    if not isinstance(measurements, Measurements):
        raise PaintmixError(f"{quote_value(given)} is not measurements. Get them from read_chart or read_measurements.")
    limits.check(len(measurements), limits.MEASUREMENTS, "measurements", "Split them into several profiles.")
    if not isinstance(given, Profile):
        measurements = replace(measurements, swatches=tuple(starmap(_checked_swatch, enumerate(measurements, 1))))
        check_levels([swatch.color for swatch in measurements], "these measurements")
    if palette is None:
        return measurements
    return replace(measurements, palette=as_palette(palette).plus(measurements.palette))
