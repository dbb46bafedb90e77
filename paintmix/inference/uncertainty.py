"""The error that is stated for a mix, whichever model predicted it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from paintmix import limits
from paintmix.color import perception
from paintmix.color.colorimetry import Array, to_lab
from paintmix.color.notation import rounded
from paintmix.models import get_model
from paintmix.models.base import Model
from paintmix.models.blending import mix_paints
from paintmix.models.spectral import Spectral
from paintmix.names import name_key
from paintmix.paints.mixture import Mixture
from paintmix.paints.palette import Paint
from paintmix.profile.measurements import shares_of
from paintmix.profile.profile import Profile, spectral_of

from .dataset import LISTED_DOUBT
from .expected import Expected
from .forward import residual
from .posterior import Inflation, Posterior, residual_covariance, typical_and_p90
from .priors import LIBRARY_DOUBT, library_doubt
from .training import ENOUGH_MIXES, once_a_profile, posterior_of, sound_swatches

#: `c`: changing an amount by a factor of e must gain this much CIEDE2000. It keeps changes where `J` still holds.
_RIDGE = 2.0
#: σ of the log of an amount where the colour hardly depends on it, so that the ridge alone would call it sure.
_INSENSITIVE_SIGMA = 0.7
#: Nine in ten of a residual's Student distribution lie within this many σ either way.
_SIGMAS = 1.81
#: An uneven cell's doubt, in CIEDE2000, is up to about this share of its ‖σ‖.
_DOUBT_BY_SIGMA = 0.3
#: Posteriors over up to this many paints are cached, since a search asks again and again. Larger ones take megabytes.
_MOST_CACHED_PAINTS = 8
#: Two colours whose levels differ by no more than this have no direction worth naming.
_UNSEEN_LEVELS = 3
#: A factor on an amount that is past this only says that the amount is unknown.
_WIDEST_FACTOR = 100.0
#: A paint below this share of its mix gets no range. The range comes from the Jacobian at that amount, which for a
#: trace says little of the many times as much that may be needed. Chosen on the `errors` benchmark.
_TRACE_SHARE = 0.01


class AmountSplit(NamedTuple):
    """A mix's uncertainty, split into what other amounts of its paints would remove and what they would leave.

    Attributes:
        ranges: How far each log amount may be off either way, nine times in ten, `(paints,)`. The bulk paint's is 0.
        swing: The change in those logs `(paints,)`, as rare as that, which moves the colour most.
        to_remainder: The matrix `(3, 3)` from a residual to the part of it that no amounts remove.
    """

    ranges: Array
    swing: Array
    to_remainder: Array


def split_by_amounts(covariance: Array, by_amount: Array, bulk: int) -> AmountSplit:
    """Split a residual of this covariance `(3, 3)` into what other amounts would remove, and what they would leave.

    A residual `r` is put right by the change `d` in the log of each amount that minimises |r + Jd|² + |cd|² (ridge
    regression: Hoerl and Kennard, 1970). The Jacobian `J` is `by_amount` `(3, paints)`, with the bulk paint held. `d`
    and what it leaves are both linear in `r`, so their covariances follow from that of `r`.
    """
    is_free = np.arange(by_amount.shape[1]) != bulk
    jacobian = by_amount * is_free
    inverse = np.linalg.inv(jacobian.T @ jacobian + _RIDGE**2 * np.eye(len(is_free)))
    to_change = inverse @ jacobian.T
    change_covariance = to_change @ covariance @ to_change.T
    insensitive_variance = (_INSENSITIVE_SIGMA * _RIDGE**2) ** 2 * (inverse**2).sum(axis=1)
    to_remainder = np.eye(3) - jacobian @ to_change
    variances, axes = np.linalg.eigh(jacobian @ change_covariance @ jacobian.T)
    swing = change_covariance @ jacobian.T @ axes[:, -1] / np.sqrt(abs(variances[-1]) + 1e-12)
    ranges = np.sqrt(change_covariance.diagonal() + insensitive_variance) * is_free
    return AmountSplit(_SIGMAS * ranges, _SIGMAS * swing, to_remainder)


def expected(mixture: Mixture, model: Model, profile: Profile | None) -> Expected:
    """Estimate the error, in CIEDE2000, of a model's prediction for a mix.

    It is the pigment model's posterior predictive spread, with any distance from its answer to this model's as a bias.
    """
    paints, shares = _shares(mixture)
    posterior = _posterior(paints, profile)
    is_calibrated = profile is not None and all(
        paint in profile.paints and profile.has_seen(paint.label) for paint in paints
    )
    inflation = Inflation() if profile is None else Inflation(*profile.widening)
    if not is_calibrated:
        inflation = inflation._replace(unknown=max(inflation.unknown, 1.0))
    sensitivity = posterior.sensitivity(shares[None])
    reading = (posterior.noise * inflation.noise / 2) ** 2 * np.eye(3)
    if len(paints) == 1:  # nothing is measured out, so only the paint's own colour is in doubt
        covariance = seen = reading + _own_doubt(paints[0], profile) ** 2 * np.eye(3)
    else:
        covariance = residual_covariance(posterior, sensitivity, inflation)[0]
        seen = reading + posterior.covariance_given_camera(sensitivity.by_unknown)[0] * inflation.unknown**2
        if profile is not None:
            photo = _photo_doubt(profile) ** 2 / 3 * np.eye(3)
            covariance = covariance + photo
            seen = seen + photo

    bulk = max(range(len(paints)), key=lambda i: (shares[i], sum(paints[i].known_rgb())))
    split = split_by_amounts(covariance, sensitivity.by_amount[0], bulk)
    best = _point_estimate(paints, shares, posterior, profile)
    ends = np.array(
        [_point_estimate(paints, shares * np.exp(way * split.swing), posterior, profile) for way in (-1, 1)]
    )
    ends = ends[np.argsort(to_lab(ends)[:, 0])]
    doubt = perception.either_way(*ends) if np.ptp(ends, axis=0).max() > _UNSEEN_LEVELS else ""
    bias = np.zeros(3)
    if not isinstance(model, Spectral):
        predicted = np.array(mix_paints(model, mixture.paints, mixture.amounts))
        bias = residual(predicted, best)
        split = split_by_amounts(covariance + np.outer(bias, bias), sensitivity.by_amount[0], bulk)
        doubt = " and ".join(perception.shift(predicted, best)) if bias @ bias > covariance.trace() else doubt
    typical, p90 = typical_and_p90(
        np.array([covariance, split.to_remainder @ seen @ split.to_remainder.T]),
        np.array([bias, split.to_remainder @ bias])[:, None],
    )
    is_trace = (shares < _TRACE_SHARE) & (split.ranges > 0)
    return Expected(
        typical=round(float(typical[0]), 3),
        p90=round(float(p90[0]), 3),
        calibrated=is_calibrated,
        caveat="" if profile is None else _caveat(paints, shares, profile),
        extremes=tuple(rounded(end) for end in ends.tolist()),
        amounts=_factors(paints, split.ranges * ~is_trace),
        beyond_amounts=round(float(typical.min()), 3),
        doubt=doubt or "different from tube to tube",
        traces=tuple(paints[i].label for i in np.argsort(-split.ranges, kind="stable").tolist() if is_trace[i]),
    )


def _shares(mixture: Mixture) -> tuple[tuple[Paint, ...], Array]:
    """Each paint that is used, once and in a fixed order, and its share."""
    most = max(mixture.amounts)
    totals = dict(Mixture((paint, part / most) for paint, part in mixture).merged())
    paints = tuple(sorted(totals, key=lambda paint: (paint.name or "", paint.known_rgb())))
    limits.check(len(paints), limits.STATED_PAINTS, "paints in a mix", "An error is stated only for fewer.")
    shares = np.array([totals[paint] for paint in paints])
    return paints, shares / shares.sum()


def _posterior(paints: tuple[Paint, ...], profile: Profile | None) -> Posterior:
    if profile is None:
        return _cached_from_colors(paints) if len(paints) <= _MOST_CACHED_PAINTS else _from_colors(paints)
    mixed = _mixed_paints(profile)
    return posterior_of(profile).about(paints).keeping_greys([name_key(paint.label) not in mixed for paint in paints])


def _from_colors(paints: tuple[Paint, ...]) -> Posterior:
    return Posterior.from_colors(paints).keeping_greys([True] * len(paints))


_cached_from_colors = lru_cache(256)(_from_colors)


@once_a_profile
def _mixed_paints(profile: Profile) -> set[str]:
    recipes = (shares_of(swatch.parts) for swatch in sound_swatches(profile))
    return {key for recipe in recipes if len(recipe) > 1 for key, _ in recipe}


@once_a_profile
def _photo_doubt(profile: Profile) -> float:
    """The root mean square of the cells' doubts, beyond what their unevenness explains.

    That is the light's. Cells share it, so it neither averages out nor shows in held-out residuals.
    """
    cells = [swatch for swatch in sound_swatches(profile) if swatch.cell and not swatch.flag]
    squares = [max(0.0, swatch.doubt**2 - (_DOUBT_BY_SIGMA * swatch.spread) ** 2) for swatch in cells]
    return float(np.sqrt(np.mean(squares))) if cells else 0.0


def _own_doubt(paint: Paint, profile: Profile | None) -> float:
    """How far a pure paint may be from its colour, beyond a swatch's noise. A bare colour is itself."""
    if profile is not None and paint in profile.paints:
        pure = shares_of([(paint.label, 1)])
        if doubts := [swatch.doubt for swatch in sound_swatches(profile) if shares_of(swatch.parts) == pure]:
            return min(doubts)
        listed = profile.measurements.palette.get(paint.label)
        if listed is None or listed.rgb is None:
            return LIBRARY_DOUBT
        paint = listed
    return library_doubt(paint) or (LISTED_DOUBT if paint.name else 0.0)


def _factors(paints: Sequence[Paint], ranges: Array) -> tuple[tuple[str, float, float], ...]:
    factors = np.exp(np.minimum(ranges, np.log(_WIDEST_FACTOR))).tolist()
    order = [i for i in np.argsort(-ranges, kind="stable").tolist() if ranges[i] > 0]
    return tuple((paints[i].label, round(1 / factors[i], 3), round(factors[i], 3)) for i in order)


def _point_estimate(paints: Sequence[Paint], shares: Array, posterior: Posterior, profile: Profile | None) -> Array:
    """Predict sRGB levels `(3,)` by the pigment model, with anchors, or by the posterior if a profile lacks it."""
    has_spectral = profile is None or spectral_of(profile) is not None
    if has_spectral or len(paints) == 1:
        return np.array(mix_paints(get_model("pigment", profile if has_spectral else None), paints, shares.tolist()))
    return np.asarray(posterior.levels(shares[None])[0].clip(0, 255))


def _caveat(paints: Sequence[Paint], shares: Array, profile: Profile) -> str:
    if any(paint not in profile.paints for paint in paints):
        return "One colour is not in the profile, so its strength is a guess."
    if len(paints) == 1 and _own_doubt(paints[0], profile) >= LISTED_DOUBT:
        return "This paint was never measured by itself, so its colour is a guess."
    names = [paint.label for paint in paints]
    if not profile.mixed_together(names):
        return "Two of these paints were never mixed together in your profile, so this is less sure."
    if not profile.within_painted(zip(names, shares.tolist(), strict=True)):
        return "Beyond the ratios that were painted, so this is less sure."
    if profile.fit().held_out.count < ENOUGH_MIXES:
        return "The profile has too few mixes for its error to be more than a rough guide."
    return ""
