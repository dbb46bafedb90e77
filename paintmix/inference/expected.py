"""How far real paint tends to be from a prediction, in figures and in a painter's words."""

from __future__ import annotations

import math
from dataclasses import dataclass

from paintmix.color.notation import Color
from paintmix.color.perception import CLOSE, SAME
from paintmix.notes import Note, in_words

#: A typical miss past this is worth a dab of paint to find out.
_WORTH_A_TEST = 7.0
#: What is said of a set of paints, by the typical miss that is left once their amounts are right.
_REACH = (
    (3.0, "can make it"),
    (8.0, "should come close"),
    (math.inf, "may miss hue"),
)
#: Two amounts in three lie within this power of the factor that holds nine in ten. Words give that likelier range.
LIKELY = 0.56
#: The factors on an amount that a painter thinks in, each with its words for less and for more.
_FACTORS = {
    1.25: "a little less or a little more",
    1.5: "a third less or half as much again",
    2.0: "half to twice as much",
    3.0: "a third to three times as much",
    4.0: "a quarter to four times as much",
    6.0: "far less or far more",
}


@dataclass(frozen=True)
class Expected:
    """How far real paint is likely to be from one prediction, and why. All misses are in CIEDE2000.

    Attributes:
        typical: The mean miss.
        p90: The miss that nine mixes in ten stay within.
        calibrated: Whether these figures rest on the painter's own swatches.
        caveat: A warning, such as that the mix lies beyond what was painted. It is usually empty.
        extremes: A darker and a lighter colour that the mix takes if its paints are stronger or weaker than thought.
        amounts: Each paint but the bulk one and the traces, most doubtful first, with two factors on its amount. The
            amount that really gives this colour lies between them nine times in ten by the model, and less often on
            real mixes.
        beyond_amounts: The typical miss that is left once the amounts are right.
        doubt: How the two extremes differ, such as "lighter or darker".
        traces: The paints under 1% of the mix, most doubtful first. No range can be trusted for them.

    Example:
        >>> expected_error(["Yellow Ochre", "Titanium White"], [1, 4]).in_words
        'This mix may come out deeper or paler: test a dab'
    """

    typical: float
    p90: float
    calibrated: bool
    caveat: str = ""
    extremes: tuple[Color, ...] = ()
    amounts: tuple[tuple[str, float, float], ...] = ()
    beyond_amounts: float | None = None
    doubt: str = ""
    traces: tuple[str, ...] = ()

    @property
    def in_words(self) -> str:
        """What to expect of a mix, for a painter who does not think in ΔE."""
        return f"This mix {self.outlook}"

    @property
    def outlook(self) -> str:
        """`in_words` without its subject, such as "should be close"."""
        if self.typical <= SAME:
            return "should look the same"
        if self.typical <= CLOSE:
            return "should be close"
        doubt = self.doubt or "different"
        if self.typical <= _WORTH_A_TEST:
            return f"may come out a little {doubt}"
        return f"may come out {doubt}: test a dab"

    @property
    def can_make_it(self) -> bool:
        """Whether the right amounts of these paints should give the predicted colour."""
        return self._left <= _REACH[0][0]

    @property
    def doubted_paint(self) -> str:
        """The paint whose amount is least sure, which is a trace if there is one. It is empty for a pure paint."""
        return next(iter((*self.traces, *(name for name, _, _ in self.amounts))), "")

    @property
    def advice(self) -> str:
        """One line for a recipe that is predicted to match: what is sure, and then what is not."""
        return self.advice_for(self.doubted_paint, is_gradual=True)

    def advice_for(self, name: str, is_gradual: bool) -> str:
        """Word `advice` to fit a recipe's steps.

        Args:
            name: What the steps call the `doubted_paint`.
            is_gradual: Whether they add it little by little.
        """
        notes = self._of_amounts(name, is_gradual)
        if self.doubted_paint or self.can_make_it:
            notes.insert(0, Note(next(code for most, code in _REACH if self._left <= most)))
        return " ".join(in_words(notes))

    @property
    def amounts_in_words(self) -> str:
        """The second sentence of `advice`, which is true however far the recipe is from its target."""
        return " ".join(in_words(self._of_amounts(self.doubted_paint, is_gradual=True)))

    def _of_amounts(self, name: str, is_gradual: bool) -> list[Note]:
        remedy = Note("go slowly" if is_gradual else "test a dab")
        if self.traces:
            return [Note("trace", paint=name, remedy=remedy)]
        if not self.amounts:
            return [] if self.typical <= SAME else [Note("tubes differ")]
        _, _, most = self.amounts[0]
        if self.typical <= SAME or most < 1.2:
            return [Note("amounts right")]
        factor = min(_FACTORS, key=lambda factor: abs(math.log(most**LIKELY / factor)))
        return [Note("amount in doubt", paint=name, range=_FACTORS[factor], remedy=remedy)]

    @property
    def _left(self) -> float:
        return self.typical if self.beyond_amounts is None else self.beyond_amounts

    @property
    def brief(self) -> str:
        """The two figures in a line that fits a narrow screen."""
        kind = "Typical" if self.calibrated else "Uncalibrated"
        return f"{kind} error ΔE {self.typical:.1f}, 9 in 10 within {self.p90:.1f}"

    def __str__(self) -> str:
        basis = "" if self.calibrated else " (uncalibrated)"
        return f"typical error ΔE {self.typical:.1f}, 9 in 10 within {self.p90:.1f}{basis}"
