"""The mixer: a few paints with their parts."""

from __future__ import annotations

from textual.reactive import var

from paintmix.errors import PaintmixError
from paintmix.paints.mixture import Mixture
from paintmix.paints.palette import Paint
from paintmix.pigments.identify import is_thinner

from ..washes import WASH, thinned
from .observable import Observable, Value
from .paints import Paints

LEAST_PAINTS = 2
MOST_PAINTS = 6
MOST_PARTS = 1_000_000
_FIRST_PAIR = ("Admiral Blue", "Ultramarine Blue"), ("King's Gold", "Yellow Light", "Lemon", "Yellow Medium")


class Mixer(Observable):
    """The mix in hand.

    Attributes:
        mixture: Its paints and their parts.
        active: The index of the paint that the next pick replaces.
        ground: The name and mixture of what it is glazed over, if that was chosen outside the Glaze page's list.
    """

    mixture: Value[Mixture[int]] = Value(Mixture)
    active: Value[int] = Value(0)
    ground: var[tuple[str, Mixture[int]] | None] = var(None, always_update=True)

    def __init__(self, paints: Paints, last: Mixture[int]) -> None:
        super().__init__()
        self._paints = paints
        if last and all(not paint.name or paint.name in paints.palette for paint in last.paints):
            self.load(last)
        else:
            self.reset()
        self.watch(paints, "palette", self._update_paints, init=False)

    def pick(self, paint: Paint) -> None:
        """Put a paint in the active place."""
        self._set_active(paint, self.mixture.amounts[self.active])

    def add(self, paint: Paint) -> None:
        """Put one more paint in the mixer."""
        if len(self.mixture) >= MOST_PAINTS:
            raise PaintmixError(f"The mixer holds up to {MOST_PAINTS} paints. Take one out with x.")
        self.mixture = Mixture([*self.mixture, (paint, 1)])
        self.active = len(self.mixture) - 1

    def take_out(self) -> None:
        """Take the active paint out of the mixer."""
        if len(self.mixture) <= LEAST_PAINTS:
            raise PaintmixError("A mix needs two paints. Pick another in its place, or set its parts to 0.")
        self.load(Mixture(term for i, term in enumerate(self.mixture) if i != self.active))

    def set_parts(self, parts: int) -> None:
        """Set the active paint's parts. The last paint with any parts keeps one."""
        others = any(amount for i, amount in enumerate(self.mixture.amounts) if i != self.active)
        self._set_active(self.mixture.paints[self.active], min(MOST_PARTS, max(parts, 0 if others else 1)))

    def load(self, mixture: Mixture[int]) -> None:
        """Replace what is in the mixer. A name means today's paint of that name, where there is one."""
        entries = [(self._current(paint), parts) for paint, parts in mixture][:MOST_PAINTS]
        self.mixture = Mixture(entries + [(self._paints.usable[-1], 0)] * (LEAST_PAINTS - len(entries)))
        self.active = next((i for i, (paint, parts) in enumerate(self.mixture) if parts and not is_thinner(paint)), 0)
        self.set_parts(self.mixture[self.active][1])

    def reset(self) -> None:
        """Start again with the box's first pair."""
        self.load(thinned(Mixture((paint, 1) for paint in self._first_pair()), self._paints.water, WASH))

    def swap(self, old: Paint, new: Paint) -> None:
        """Put `new` wherever a paint has the name of `old`."""
        self.mixture = Mixture((new if paint.name == old.name else paint, parts) for paint, parts in self.mixture)

    def _set_active(self, paint: Paint, parts: int) -> None:
        self.mixture = Mixture((paint, parts) if i == self.active else term for i, term in enumerate(self.mixture))

    def _update_paints(self) -> None:
        self.mixture = Mixture((self._current(paint), parts) for paint, parts in self.mixture)

    def _first_pair(self) -> list[Paint]:
        """Choose a blue and a yellow if the box has them, since that is the mix that everyone tries first."""
        usable = self._paints.usable
        blue, yellow = (next((p for p in usable if p.label.endswith(ends)), None) for ends in _FIRST_PAIR)
        if blue and yellow:
            return [blue, yellow]
        return sorted(usable, key=is_thinner)[: 1 if self._paints.water and len(usable) < 3 else 2]

    def _current(self, paint: Paint) -> Paint:
        known = self._paints.palette.get(paint.name) if paint.name else None
        return known if known and known.rgb else paint
