"""An addition as doses that a person can measure, some by way of a premix, and as steps to follow."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import partial
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np

from paintmix.color.colorimetry import Array
from paintmix.notes import Note, in_words
from paintmix.optimize.beam_search import beam_search
from paintmix.paints.totals import amount_in_words, least_measurable, measurable

from .additions import Additions
from .cost import ADDITION, LEFT_OVER, PREMIX

#: The shares of a batch that are easy to take.
_SHARES = {
    1.0: "all",
    0.75: "three quarters",
    0.5: "half",
    1 / 3: "a third",
    0.25: "a quarter",
    0.2: "a fifth",
    0.1: "a tenth",
    0.05: "a twentieth",
    0.02: "a fiftieth",
}
#: How many times larger a batch may grow before only a share of it is kept.
_MOST_GROWTH = 2.0
#: How large it then ends, against the whole batch.
_GROWTH_WHEN_DIVIDED = 1.5
#: How many measures one measure of a paint may be thinned with, in one go.
_ONCE = ((1,), (2,), (3,), (4,), (5,), (7,), (9,), (12,), (15,), (19,))
#: The same in two goes.
_TWICE = ((4, 4), (5, 5), (7, 5), (7, 7), (9, 9), (12, 9), (12, 12), (15, 15), (19, 19))
#: A dose of fewer of the smallest measures than this may be too coarse to give directly.
_FINE_ENOUGH = 4
_BEAM = 8


class Dose(NamedTuple):
    """Add `amount` of a paint, or of a premix of it.

    That is `measure` of the paint with `thinnings[0]` times as much `thinner`, and so again for each further thinning.
    With no `thinner` named, it is thinned with some of the batch.
    """

    paint: str
    amount: float
    thinnings: tuple[int, ...] = ()
    thinner: str = ""
    measure: float = 1.0
    is_strong: bool = False
    #: For a touch that is too small to measure: its share of what the batch already holds of that paint.
    again: float = 0.0

    @property
    def neat(self) -> float:
        """How much of the paint itself goes in."""
        return self.amount / math.prod(1 + times for times in self.thinnings)

    @property
    def set_aside(self) -> float:
        """How much of the batch is taken to thin with."""
        return 0.0 if self.thinner else self.measure * sum(self.thinnings)

    @property
    def fresh(self) -> float:
        """How much paint it takes from the tubes, with what is left over of a premix."""
        if not self.thinnings:
            return self.amount
        return self.measure * (1 + sum(self.thinnings)) - self.set_aside

    def steps(self, unit: str, letters: Iterator[str]) -> list[Note]:
        """Say how to give it. Each premix is named by the next of the `letters`."""
        if self.again:
            return [Note("add a touch", paint=self.paint, share=_SHARES[self.again])]
        steps = []
        some = partial(Note, "some", paint=self.paint)
        for times in self.thinnings:
            name = Note("premix", letter=next(letters))
            amount = amount_in_words(self.measure * times, unit)
            bulk = Note("some" if self.thinner else "some set aside", amount=amount, paint=self.thinner)
            steps.append(
                Note("make premix", name=name, things=some(amount=amount_in_words(self.measure, unit)), bulk=bulk)
            )
            some = partial(Note, "some of", paint=name)
        is_gradual = self.is_strong and self.amount > least_measurable(unit)
        return [
            *steps,
            Note("add slowly" if is_gradual else "add", thing=some(amount=amount_in_words(self.amount, unit))),
        ]


class Dosing(NamedTuple):
    """Go on with this share of the batch, and give it these doses in order."""

    share: float
    doses: tuple[Dose, ...]

    def steps(self, unit: str) -> tuple[str, ...]:
        """What to do, a sentence at a time."""
        steps = []
        if self.share != 1:
            steps.append(Note("keep share", share=_SHARES.get(self.share, f"{self.share:.0%}")))
        if aside := sum(dose.set_aside for dose in self.doses):
            steps.append(Note("set aside of that" if steps else "set aside", amount=amount_in_words(aside, unit)))
        letters = iter(ascii_uppercase)
        return in_words([*steps, *(step for dose in self.doses for step in dose.steps(unit, letters))])


class Doser:
    """Finds the doses that come nearest to what an addition would do, for the least trouble.

    `total` is the size of the batch in `unit`, and `is_pale` marks the whites and the thinners among `names`. A
    wash is strengthened from the tip of a brush, and not by way of a premix.
    """

    def __init__(
        self, search: Additions, names: Sequence[str], is_pale: Array, unit: str, max_paints: int, is_wash: bool
    ) -> None:
        self.is_wash = is_wash
        self.search = search
        self.names = list(names)
        self.unit = unit
        self.max_paints = max_paints
        self.is_pale = is_pale
        self.least = least_measurable(unit)
        self.total = float(search.batch_posterior.amounts[-1].sum())
        self.strength = search.strengths()

    def best(self, addition: Array) -> tuple[float, Dosing] | None:
        """The cost and the doses, by a beam search that rounds one paint at a time, the smallest amount first."""
        growth = 1 + addition.sum()
        fitting = (share for share in _SHARES if share * growth <= _GROWTH_WHEN_DIVIDED)
        share = 1.0 if growth <= _MOST_GROWTH else next(fitting, min(_SHARES))
        paints = sorted(np.flatnonzero(addition).tolist(), key=lambda paint: addition[paint])

        def with_next_dose(dosings: Sequence[Dosing]) -> list[Dosing]:
            paint = paints[len(dosings[0].doses)]
            doses = list(self._doses(paint, float(addition[paint]) * share * self.total, paints))
            trials = (Dosing(share, (*each.doses, dose)) for each in dosings for dose in doses)
            return [each for each in trials if self._can_be_done(each, paints)]

        def cost(dosings: Sequence[Dosing]) -> Array:
            unrounded = addition.copy()
            unrounded[paints[: len(dosings[0].doses)]] = 0
            return self._costs(dosings, unrounded)

        rounds = list(beam_search(Dosing(share, ()), with_next_dose, cost, [_BEAM] * len(paints)))
        if len(rounds) < len(paints):
            return None
        weak_first = sorted(
            rounds[-1][0].doses, key=lambda dose: (dose.is_strong, self.strength[self.names.index(dose.paint)])
        )
        chosen = Dosing(share, tuple(weak_first))
        return float(self._costs([chosen], 0 * addition, with_doubt=True)[0]), chosen

    def outcome(self, dosing: Dosing) -> tuple[float, Array]:
        """The share of the batch that ends in the new one, and how much of each paint joins it."""
        keep = dosing.share
        added = np.zeros(len(self.names))
        for dose in dosing.doses:
            added[self.names.index(dose.paint)] += dose.neat
            if dose.thinner:
                added[self.names.index(dose.thinner)] += dose.amount - dose.neat
            elif dose.thinnings:
                keep -= (dose.set_aside - (dose.amount - dose.neat)) / self.total
        return keep, added

    def _costs(self, trials: Sequence[Dosing], unrounded: Array, *, with_doubt: bool = False) -> Array:
        rows = []
        trouble = []
        for trial in trials:
            keep, added = self.outcome(trial)
            rows.append(np.maximum(unrounded, added / (keep * self.total)))
            thinnings = sum(len(dose.thinnings) for dose in trial.doses)
            trouble.append((PREMIX + ADDITION) * thinnings + LEFT_OVER * (1 - keep / trial.share))
        return np.asarray(self.search.cost(np.array(rows), with_doubt=with_doubt) + trouble)

    def _can_be_done(self, dosing: Dosing, paints: Sequence[int]) -> bool:
        used = {self.names[paint] for paint in paints} | {dose.thinner for dose in dosing.doses if dose.thinner}
        aside = sum(dose.set_aside for dose in dosing.doses)
        return len(used) <= self.max_paints and aside <= 0.6 * dosing.share * self.total

    def _doses(self, paint: int, amount: float, others: Sequence[int]) -> Iterator[Dose]:
        """The ways to give about this amount. Some are well off it, to make up for the rounding of another paint."""
        name = self.names[paint]
        least = self.least
        is_strong = not self.is_pale[paint]
        near = (amount - least, amount * 0.8, amount * 0.93, amount, amount * 1.07, amount * 1.25, amount + least)
        for each in sorted({measurable(each, self.unit) for each in near if each > 0}):
            yield Dose(name, each, is_strong=is_strong)
        if amount >= _FINE_ENOUGH * least:
            return
        held = float(self.search.batch[paint]) * self.total
        if self.is_wash and held:
            touches = (share for share in _SHARES if 0.5 * amount <= share * held < min(2 * amount, least))
            yield from (Dose(name, share * held, is_strong=is_strong, again=share) for share in touches)
            return
        for thinner in self._thinners(paint, others):
            for measures in (1, 2, 3):
                taken = measurable(measures * least, self.unit)
                for thinnings in _ONCE + _TWICE if measures == 1 else _ONCE:
                    dose = Dose(name, taken, thinnings, thinner, least, is_strong)
                    if measures <= thinnings[-1] and 0.55 <= dose.neat / amount <= 1.6:
                        yield dose

    def _thinners(self, paint: int, others: Sequence[int]) -> list[str]:
        """The batch itself, its white or water or else its main paint, and any weaker paint that is being added."""
        batch = self.search.batch
        pale = batch * self.is_pale
        main = int((pale if pale.any() else batch).argmax())
        weaker = [other for other in others if self.strength[other] < self.strength[paint]]
        return ["", *(self.names[each] for each in dict.fromkeys([main, *weaker]) if each != paint)]
