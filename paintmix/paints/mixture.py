"""`Mixture`: paints with amounts."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from .palette import Paint

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing_extensions import TypeVar

    Amount = TypeVar("Amount", bound=float, default=float, covariant=True)
else:
    Amount = float  # importing `typing` would cost more than the rest of the runtime

#: A mixture as a caller gives it: one paint or colour, or a dict of those to their parts.
MixtureLike = str | Paint | Sequence[float] | Mapping[str, float]


class Mixture(tuple[tuple[Paint, Amount], ...]):
    """An immutable sequence of `(paint, amount)`, with the amounts in any one unit. `Mixture[int]` has whole parts.

    >>> blue, white = Paint("Blue", (20, 40, 160)), Paint("White", (255, 255, 255))
    >>> Mixture([(blue, 1), (white, 4), (blue, 2)]).merged().named()
    {'Blue': 3, 'White': 4}
    """

    __slots__ = ()

    @property
    def paints(self) -> list[Paint]:
        """The paints, in order."""
        return [paint for paint, _ in self]

    @property
    def amounts(self) -> list[Amount]:
        """Their amounts, in order."""
        return [amount for _, amount in self]

    def merged(self) -> Mixture[Amount]:
        """List each paint once, and leave out those that there is none of."""
        totals: dict[Paint, Amount] = {}
        for paint, amount in self:
            if amount > 0:
                totals[paint] = totals.get(paint, 0) + amount  # type: ignore[assignment]
        return Mixture(totals.items())

    def named(self) -> dict[str, Amount]:
        """Give the amounts by the paints' labels, as `mix` takes them."""
        return {paint.label: amount for paint, amount in self.merged()}
