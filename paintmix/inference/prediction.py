"""A predicted mix with all that a person should be told about it. The command and the TUI both show these."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from paintmix.box.ingredients import default_model, mixture_of, own_paints
from paintmix.color.notation import Color, checked_part, rounded
from paintmix.mixing.predict import listed_terms
from paintmix.models import MODELS, get_model
from paintmix.models.blending import mix_paints
from paintmix.paints.mixture import Mixture
from paintmix.paints.palette import Paint, PaletteLike
from paintmix.pigments.library import titanium_white
from paintmix.profile.profile import Profile

from .expected import Expected
from .uncertainty import expected

__all__ = [
    "Expected",
    "Prediction",
    "collapse",
    "expected_error",
    "measured",
    "mixed_color",
    "model_names",
    "pigment_profile",
    "predict",
    "tint_of",
]


@dataclass(frozen=True)
class Prediction:
    """One model's answer. `warning` explains a result that is a fault of the model."""

    model: str
    color: Color
    expected: Expected
    warning: str = ""


def model_names(profile: Profile | None) -> tuple[str, ...]:
    """The models on offer."""
    return tuple(MODELS) if profile is None else profile.models


def pigment_profile(profile: Profile | None) -> Profile | None:
    """The profile to use with the pigment model: this one if it holds that model, and otherwise none."""
    return profile if profile and "pigment" in profile.models else None


def mixed_color(mixture: Mixture, model: str | None, profile: Profile | None) -> Color:
    """The colour alone, which is far quicker than `predict`."""
    return rounded(mix_paints(get_model(model, profile), mixture.paints, mixture.amounts))


def predict(mixture: Mixture, model: str | None, profile: Profile | None) -> Prediction:
    """Mix resolved paints, and say how far to trust the result."""
    chosen = get_model(model, profile)
    color = mixed_color(mixture, model, profile)
    return Prediction(chosen.name, color, expected(mixture, chosen, profile), collapse(mixture, chosen.name))


def expected_error(
    colors: Iterable[str | Paint | Iterable[float]],
    parts: Iterable[float] | None = None,
    *,
    model: str | None = None,
    profile: Profile | None = None,
    palette: PaletteLike | None = None,
) -> Expected:
    """Estimate how far real paint is likely to be from what `mix` gives, in CIEDE2000.

    Args:
        colors: The paints or single colours, or a dict of those to their parts. None may be an image.
        parts: How much of each. By default they are equal.
        model: The model that mixes them, with the same default as in `mix`.
        profile: What is known of the paints, from `load_profile` or `calibrate`.
        palette: More paints to look names up in.

    Returns:
        The likely miss, in figures and in words.

    Example:
        >>> error = expected_error(["Ultramarine Blue", "Titanium White"], [1, 4])
        >>> round(error.typical), round(error.p90), error.calibrated
        (12, 19, False)
    """
    get_model(model, profile)
    known = own_paints(palette, profile)
    listed, amounts = listed_terms(colors, parts)
    mixture = mixture_of(zip(listed, map(checked_part, amounts), strict=True), known)
    return predict(mixture, model or default_model(mixture.paints, profile), profile).expected


def tint_of(paint: Paint, profile: Profile | None, water: Paint | None = None) -> Color | None:
    """One part of a paint in four of titanium white, or in fifty of `water`. This tells dark paints apart."""
    lightener = (water, 50) if water else (titanium_white().paint, 4)
    return mixed_color(Mixture([(paint, 1), lightener]), "pigment", pigment_profile(profile)) if paint.rgb else None


def measured(mixture: Mixture, profile: Profile | None) -> Color | None:
    """The colour that this mix had on the painter's chart, if it is there."""
    return None if profile is None else profile.measured(_named(mixture))


def _named(mixture: Mixture) -> list[tuple[str, float]]:
    return [(paint.name or "", part) for paint, part in mixture]


def collapse(mixture: Mixture, model: str) -> str:
    """Why GSLC fails, where one paint's zero channel wipes out another's."""
    colors = [paint.known_rgb() for paint, part in mixture if part > 0]
    if model == "gslc-rgb":
        channels = zip(("red", "green", "blue"), zip(*colors, strict=True), strict=True)
        wiped = [name for name, levels in channels if min(levels) < 0.5 and max(levels) > 16]
    elif model == "gslc-xyz":
        wiped = ["light"] if min(map(max, colors)) < 0.5 and max(map(max, colors)) > 16 else []
    else:
        return ""
    what = wiped[0] if len(wiped) == 1 and wiped != ["light"] else "channel"
    return f"GSLC multiplies channels: a zero {what} wipes out the other paint's." if wiped else ""
