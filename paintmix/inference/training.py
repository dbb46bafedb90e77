"""The pigment model's part of a profile: its fit, its held-out error, and what it leaves unknown."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import wraps
from itertools import combinations
from typing import NamedTuple, TypeVar, cast

import numpy as np

from paintmix import limits
from paintmix.color.colorimetry import Array, delta_e
from paintmix.errors import PaintmixError
from paintmix.models import MODELS
from paintmix.models.spectral import Spectral
from paintmix.paints.palette import Paint, Palette
from paintmix.pigments.identify import is_thinner, pigment_name
from paintmix.pigments.library import Pigment, find_pigment
from paintmix.profile.measurements import BATCH, Measurement, Measurements
from paintmix.profile.profile import Fit, Profile, spectral_of

from . import fit as fitting
from .dataset import Dataset
from .posterior import Inflation, Posterior, inflation_from, residual_covariance, typical_and_p90

#: With fewer mixes than this, a held-out error is only a rough guide.
ENOUGH_MIXES = 10

_Result = TypeVar("_Result")


class Learnt(NamedTuple):
    """`held_out` is each mix's colour by a fit that never saw it. `suspects` are rows of the data."""

    fit: Fit
    paints: Palette
    held_out: Array
    suspects: list[int]
    widening: Inflation
    notes: list[str]


def mixes_of(measurements: Measurements) -> Dataset:
    """The data, which must hold a coat or two paints."""
    data = Dataset.of(measurements)
    if len(data.paints) < 2 and not data.coats:
        raise PaintmixError("There are no mixes to learn from, and fewer than two paints. Add a swatch of another.")
    return data


def learn_pigments(data: Dataset, seed: int = 0, each_fold: Callable[[], None] = lambda: None) -> Learnt:
    """Fit the pigment model, and test it and its stated errors on mixes that it was not fitted to."""
    held_out = np.zeros_like(data.measured)
    stated = np.zeros(len(data))
    for held in data.folds(seed):
        each_fold()
        fit = fitting.MapEstimate(data.take(~held)).run()
        fit.drop_suspects()
        posterior = Posterior.of(fit)
        held_out[held] = data.take(held).predict(fit.model())
        own = posterior.sensitivity(data.weights[held])
        stated[held] = typical_and_p90(residual_covariance(posterior, own, Inflation()))[0]
    model, suspects = fitting.fit_pigment(data)
    sound = np.delete(np.arange(len(data)), suspects)
    tests_new_pairs = data.has_enough_sets and not data.is_ladders
    widening = inflation_from(delta_e(held_out, data.measured)[sound], stated[sound], tests_new_pairs)
    result = Fit(model, data.error(held_out), data.error(data.predict(MODELS["pigment"])))
    paints = Palette(
        _as_fitted(paint, model, bool(guessed)) for paint, guessed in zip(data.paints, data.is_estimated, strict=True)
    )
    return Learnt(result, paints, held_out, suspects, widening, list(_notes(data, result)))


def assemble(
    measurements: Measurements,
    data: Dataset,
    fits: tuple[Fit, ...],
    default: str,
    held_out: Array,
    learnt: Learnt | None,
) -> Profile:
    """A profile of these fits. `held_out` is the default model's. One with kept batches holds the whole palette."""
    predictions = dict(zip(data.index.tolist(), map(tuple, held_out.round(2).tolist()), strict=True))
    listed = Palette(paint for paint in measurements.palette if paint.label in data.paints)
    profile = Profile(
        paints=learnt.paints if learnt else data.paints,
        measurements=replace(measurements, palette=listed),
        fits=fits,
        default_model=default,
        predictions=tuple(predictions.get(i) for i in range(len(measurements))),
        suspects=tuple(data.index[learnt.suspects].tolist()) if learnt else (),
        notes=(*_thin_data(data), *(learnt.notes if learnt else ())),
        widening=(learnt.widening.unknown, learnt.widening.noise) if learnt else (1.0, 1.0),
    )
    return _with_box(profile, measurements.palette) if any(s.source == BATCH for s in measurements) else profile


def _with_box(profile: Profile, box: Palette) -> Profile:
    """With the box's order and codes, and its other paints, which keep the optics that their colours suggest."""
    others = [paint.tied(pigment_name(paint)) for paint in box if paint.rgb and paint.label not in profile.paints]
    room = limits.PROFILE_PAINTS - len(profile.paints)
    notes = profile.notes
    if len(others) > room:
        notes += (
            f"A profile holds {limits.PROFILE_PAINTS} paints, so {len(others) - room} unmixed ones are left out.",
        )
    held = profile.paints.plus(others[:room])
    listed = Palette(paint for paint in box if paint.label in held)
    paints = Palette(
        Paint(own.name, own.rgb, paint.code, own.pigment, paint.marks)
        for paint in listed.plus(held)
        for own in [held[paint.label]]
    )

    def with_all_paints(fit: Fit) -> Fit:
        model = fit.model
        if not isinstance(model, Spectral):
            return fit
        return replace(fit, model=model.holding((paint, paint.known_rgb()) for paint in paints))

    measurements = replace(profile.measurements, palette=listed)
    fits = tuple(map(with_all_paints, profile.fits))
    return replace(profile, paints=paints, measurements=measurements, fits=fits, notes=notes)


def sound_swatches(profile: Profile) -> tuple[Measurement, ...]:
    """The swatches that a profile's pigment model was fitted to."""
    kept = (swatch for i, swatch in enumerate(profile.measurements) if i not in profile.suspects)
    return tuple(swatch for swatch in kept if all(name in profile.paints for name, _ in swatch.parts))


def once_a_profile(work: Callable[[Profile], _Result]) -> Callable[[Profile], _Result]:
    """Keep what a function works out from a profile with that profile."""

    @wraps(work)
    def remembered(profile: Profile) -> _Result:
        if work.__name__ not in profile.workings:
            profile.workings[work.__name__] = work(profile)
        return cast(_Result, profile.workings[work.__name__])

    return remembered


@once_a_profile
def posterior_of(profile: Profile) -> Posterior:
    """What a profile's swatches leave unknown. One without a spectral fit has one made, for this alone."""
    data = Dataset.of(Measurements(sound_swatches(profile), profile.paints), profile.paints.names)
    data = replace(data, paints=Palette(profile.paints[name] for name in data.paints.names))
    stored = spectral_of(profile)
    fit = fitting.MapEstimate(data, stored).linearise() if stored else fitting.MapEstimate(data).run()
    return Posterior.of(fit)


def _as_fitted(paint: Paint, model: Spectral, is_estimated: bool) -> Paint:
    """With its colour if that was estimated, and its tie written down, so that a later library cannot change it."""
    rgb = model.colors[paint.label] if is_estimated else paint.rgb
    return Paint(paint.name, rgb, paint.code, pigment_name(paint), paint.marks)


def _notes(data: Dataset, fit: Fit) -> Iterator[str]:
    if data.is_ladders:
        yield (
            "Most paints are mixed with only one other, so each of their mixes is tested without any of the rest. "
            "Those misses are of a paint not yet learnt, and the profile does better. Mix each with a second paint."
        )
    elif len(data) >= ENOUGH_MIXES and fit.held_out.mean > fit.uncalibrated.mean:
        yield "These mixes did not help to predict each other. Check the labels, or paint more mixes of each paint."


def _thin_data(data: Dataset) -> Iterator[str]:
    if not len(data) and not data.coats:
        yield "There are no mixes, so the paints have their own colours, but how they mix is still a guess."
    elif not len(data):
        yield "There are coats but no mixes, so no error was measured. Paint some mixes to learn how the paints mix."
    elif len(data) < ENOUGH_MIXES:
        yield f"Too little data to test the errors: with fewer than {ENOUGH_MIXES} mixes, they are a rough guide."
    charts: dict[str, set[object]] = {}
    for swatch in (swatch for swatch in data.mixes if swatch.cell):
        charts.setdefault(swatch.source, set()).add((swatch.cell, swatch.parts))
    for (one, cells), (other, others) in combinations(charts.items(), 2):
        if len(cells & others) > 0.9 * max(len(cells), len(others)):
            yield (
                f"{one} and {other} show the same layout. If they are two photos of one chart, calibrate from the "
                "better alone, since its mixes now count twice."
            )
            break
    tubes: dict[Pigment | None, list[str]] = {}
    for name in data.paints.names:
        tubes.setdefault(find_pigment(name), []).append(name)
    for names in (names for pigment, names in tubes.items() if pigment and len(names) > 1):
        yield f"{' and '.join(names)} were fitted as different paints. If they are one tube, spell it one way."
    uses = data.weights.sum(axis=0) + data.coat_weights.sum(axis=0)
    unmixed = [paint.label for paint, used in zip(data.paints, uses, strict=True) if not used]
    if unmixed and uses.any():
        yield f"These paints are in no mix, so their strength is a guess: {', '.join(unmixed)}."
    if charts and data.is_estimated.mean() > 0.5:
        yield "Most paints have no pure swatch here. If this is a later card, calibrate it together with its profile."
    for paint, is_estimated in zip(data.paints, data.is_estimated, strict=True):
        if is_estimated and not is_thinner(paint):
            told = "coats" if not len(data) else "mixes and coats" if data.coats else "mixes"
            yield f"{paint.name} has no swatch of its own, so its colour is estimated from its name and its {told}."
