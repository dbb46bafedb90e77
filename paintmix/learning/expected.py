"""How far real paint tends to be from a prediction."""

from __future__ import annotations

from dataclasses import dataclass

from paintmix.core.color import Color

#: What a typical miss up to each CIEDE2000 means to a painter.
_IN_WORDS = (
    (2.0, "should look the same"),
    (4.0, "should be close"),
    (7.0, "may need a small correction"),
    (11.0, "is a starting point: test a dab"),
    (float("inf"), "could be another colour: test a dab"),
)


@dataclass(frozen=True)
class Expected:
    """The mean and the 90th percentile of one mix's miss, in CIEDE2000.

    `extremes` is a darker and a lighter colour that the mix may well take, in the way that it is least sure.
    """

    typical: float
    p90: float
    calibrated: bool
    caveat: str = ""
    extremes: tuple[Color, ...] = ()

    @property
    def in_words(self) -> str:
        """For a painter who does not think in ΔE."""
        return "This mix " + next(words for most, words in _IN_WORDS if self.typical <= most)

    @property
    def brief(self) -> str:
        """For a narrow screen."""
        kind = "Typical" if self.calibrated else "Uncalibrated"
        return f"{kind} error ΔE {self.typical:.1f}, 9 in 10 within {self.p90:.1f}"

    def __str__(self) -> str:
        basis = "" if self.calibrated else " (uncalibrated)"
        return f"typical error ΔE {self.typical:.1f}, 9 in 10 within {self.p90:.1f}{basis}"
