"""A predicted mix with all that a person should be told about it. The command and the TUI both show these."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from .color import Color, rounded
from .mixing import mix_paints
from .models import MODELS, fitted, get_model
from .palette import Paint
from .profile import Profile

Mixture = Sequence[tuple[Paint, float]]


@dataclass(frozen=True)
class Expected:
    """How far real paint tends to be from a prediction, in CIEDE2000."""

    typical: float
    p90: float
    calibrated: bool
    caveat: str = ""

    @property
    def brief(self) -> str:
        """For a narrow screen."""
        kind = "Typical" if self.calibrated else "Uncalibrated"
        return f"{kind} error ΔE {self.typical:.1f}, 9 in 10 within {self.p90:.1f}"

    def __str__(self) -> str:
        basis = "" if self.calibrated else " (uncalibrated)"
        return f"typical error ΔE {self.typical:.1f}, 9 in 10 within {self.p90:.1f}{basis}"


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


def predict(mixture: Mixture, model: str | None, profile: Profile | None) -> Prediction:
    """Mix resolved paints, and say how far to trust the result."""
    chosen = get_model(model, profile)
    color = rounded(mix_paints(chosen, [paint for paint, _ in mixture], [part for _, part in mixture]))
    return Prediction(chosen.name, color, expected(mixture, chosen.name, profile), _collapse(mixture, chosen.name))


def measured(mixture: Mixture, profile: Profile | None) -> Color | None:
    """The colour that this mix had on the painter's chart, if it is there."""
    return None if profile is None else profile.measured(_named(mixture))


def expected(mixture: Mixture, model: str, profile: Profile | None) -> Expected:
    """The profile's held-out error, or the uncalibrated model's where the profile does not know a paint."""
    if profile is None:
        return Expected(*fitted.ERRORS[model], calibrated=False)
    if any(paint not in profile.paints for paint, part in mixture if part > 0):
        return Expected(*fitted.ERRORS[model], False, "One colour is not in the profile, so its strength is a guess.")
    error = profile.fit(model).held_out
    if not profile.within_painted(_named(mixture)):
        caveat = "Beyond the ratios that were painted, so the error may be larger."
    elif error.count < 10:
        caveat = "The profile has too few mixes for its error to be more than a rough guide."
    else:
        caveat = ""
    return Expected(error.mean, error.p90, True, caveat)


def _named(mixture: Mixture) -> list[tuple[str, float]]:
    return [(paint.name or "", part) for paint, part in mixture]


def _collapse(mixture: Mixture, model: str) -> str:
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
