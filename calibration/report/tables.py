"""A profile's figures as rows of text, for the terminal and the page alike. The first row of each is its header."""

from __future__ import annotations

import itertools
import math

from paintmix.inference.prediction import Prediction, predict
from paintmix.inference.training import once_a_profile
from paintmix.models.gslc import Gslc
from paintmix.paints.mixture import Mixture
from paintmix.paints.palette import Paint
from paintmix.pigments.identify import is_water
from paintmix.profile.profile import Fit, Profile, notes_on

from ..fitting.study import METHODS, SPACES

Rows = list[list[str]]

_MOST_PAIRS = 120
#: The parts of Water in a wash of two paints.
_WASH = 60


def verdict(profile: Profile) -> str:
    """How good a profile is, in a sentence: by what it states for the pairs that a painter may mix next."""
    stated = [prediction.expected for _, prediction in pair_predictions(profile)]
    middle = sorted(stated, key=lambda expected: expected.typical)[len(stated) // 2]
    return f"A new mix will typically miss by ΔE {middle.typical:.1f}. It {middle.outlook}."


def evidence(profile: Profile) -> str:
    """What the verdict rests on."""
    count = profile.fit().held_out.count
    if not count:
        return "That is an estimate, since there are no mixes to measure it on."
    return f"That rests on {count} mix{'es' * (count != 1)} of {len(profile.paints)} paints."


def matrix_notes(profile: Profile) -> list[str]:
    """The notes on refitting the paper's matrices."""
    return notes_on(profile, [fit.model.name for fit in profile.fits if isinstance(fit.model, Gslc)])


def painters_notes(profile: Profile) -> list[str]:
    """List the notes for the painter, each once: all but those on the paper's matrices."""
    notes = dict.fromkeys((*profile.measurements.notes, *profile.notes))
    return [note for note in notes if note not in matrix_notes(profile)]


@once_a_profile
def pair_predictions(profile: Profile) -> list[tuple[tuple[Paint, Paint], Prediction]]:
    """The 1:1 pairs, or an even sample of them, each with its own stated error. With Water, they are washes."""
    water = next((paint for paint in profile.paints if is_water(paint)), None)
    paints = [paint for paint in profile.paints if paint is not water] or list(profile.paints)
    pairs = list(itertools.combinations(paints, 2)) or [(paints[0], paints[0])]
    some = pairs[:: math.ceil(len(pairs) / _MOST_PAIRS)]
    thinned = [(water, _WASH)] if water else []
    return [(pair, predict(Mixture([*((paint, 1) for paint in pair), *thinned]), None, profile)) for pair in some]


def error_rows(profile: Profile) -> Rows:
    """Each model's CIEDE2000 on mixes that it was not fitted to, beside the same model uncalibrated."""
    rows = [["Model", "Mean ΔE00", "9 in 10 within", "Uncalibrated", "9 in 10 within"]]
    for fit in (fit for fit in profile.fits if fit.held_out.count):
        name = f"{fit.model.name} (default)" if fit.model.name == profile.default_model else fit.model.name
        errors = (fit.held_out.mean, fit.held_out.p90, fit.uncalibrated.mean, fit.uncalibrated.p90)
        rows.append([name, *(f"{value:.1f}" for value in errors)])
    return rows


def matrix_rows(fit: Fit) -> Rows:
    """A refitted GSLC matrix with its in-sample scores, or nothing if there is none."""
    refit = fit.regression
    if refit is None:
        return []
    channels = fit.model.name[-3:].upper()
    constant = any(refit.intercept)
    rows = [[fit.model.name, *channels, *["Intercept"] * constant, "R²", "MSE"]]
    for i, channel in enumerate(channels):
        pairs = [
            *zip(refit.matrix[i], refit.matrix_sigma[i], strict=True),
            *[(refit.intercept[i], refit.intercept_sigma[i])] * constant,
            (refit.r2[i], refit.r2_sigma[i]),
        ]
        mse = _with_sigma(refit.mse[i], refit.mse_sigma[i], _mse_digits(fit))
        rows.append([channel, *(_with_sigma(*pair, 3) for pair in pairs), mse])
    return rows


def matrix_summary(fit: Fit) -> str:
    """The sentence under `matrix_rows`."""
    refit = fit.regression
    if refit is None:
        return ""
    total = f"{sum(refit.mse):.{_mse_digits(fit)}f}"
    spread = "" if any(refit.mse_sigma) else " The swatches have no σ, so there is no ±."
    held_out = f"mean ΔE00 {refit.held_out.mean:.1f}, 9 in 10 within {refit.held_out.p90:.1f}"
    return f"MSE summed: {total}. Held out: {held_out}.{spread}"


def study_rows(profile: Profile) -> Rows:
    """The paper's score table: R² for each channel and method. Its header takes three rows."""
    scores = {(s.space, s.combination, s.symmetry, s.complete): s for s in profile.study}
    if not scores:
        return []
    rows = [
        ["Mixing", *("Linear" if combination == "linear" else "Geom." for combination, _, _ in METHODS)],
        ["Symm.", *("Arith." if symmetry == "arithmetic" else "Geom." for _, symmetry, _ in METHODS)],
        ["Sum", *("Comp." if complete else "Free" for _, _, complete in METHODS)],
    ]
    for space, channels in SPACES.items():
        found = [scores.get((space, *method)) for method in METHODS]
        for i, channel in enumerate(channels):
            rows.append([f"{space} {channel}", *(_score(s.r2[i], s.r2_sigma[i]) if s else "-" for s in found)])
    return rows


def _mse_digits(fit: Fit) -> int:
    return 1 if fit.model.name == "gslc-rgb" else 4


def _with_sigma(value: float, sigma: float, digits: int) -> str:
    return f"{value:.{digits}f}" + (f"±{sigma:.{digits}f}" if sigma else "")


def _score(value: float, sigma: float) -> str:
    """Short enough for eight columns on a terminal."""
    if value < -0.99:
        return "< -1"
    return (_with_sigma(value, sigma, 2) if sigma < 0.99 else f"{value:.2f}±>1").replace("0.", ".")
