"""`Recipe`."""

from __future__ import annotations

from dataclasses import dataclass, field

from paintmix.color.notation import Color
from paintmix.color.perception import REACH, SAME
from paintmix.inference.expected import Expected
from paintmix.io.recipe_text import format_recipe
from paintmix.notes import Note
from paintmix.support.notebook import swatch

from .buying import Shortfall

_MOST_TO_PICTURE = 200


@dataclass(frozen=True)
class Recipe:
    """Whole parts of some paints, the colour that `mix` gives for them, and its CIEDE2000 from the target.

    `steps` says how to mix it, and `makes` how many parts they end with. `expected` is the model's own error, which
    comes on top. One recipe is `recommended`: of those nearly as close as the closest, the one that should come closest
    in real paint. If the painter has `made` this mix, `color` is how it came out, and `enlarged_to` is what the steps
    make where the amount asked for is too little to measure it.

    `out_of_reach` is set where even the closest recipe is plainly another colour. That speaks of the search's limits if
    both are given. If either is "auto" it speaks of the paints, and `shortfall` says how they fall short, if they do.
    """

    parts: dict[str, int]
    color: Color
    delta_e: float
    model: str
    expected: Expected
    out_of_reach: bool
    recommended: bool = False
    steps: tuple[str, ...] = ()
    made: bool = False
    shortfall: Shortfall | None = None
    makes: int = 0
    enlarged_to: str = ""
    #: The paints that the steps add little by little.
    _gradual: tuple[str, ...] = field(default=(), repr=False, compare=False)
    #: What the steps call each paint of `parts`.
    _names: tuple[str, ...] = field(default=(), repr=False, compare=False)

    @property
    def short_names(self) -> dict[str, str]:
        """What the steps call each paint, by its label in `parts`."""
        return dict(zip(self.parts, self._names or self.parts, strict=False))

    def __str__(self) -> str:
        return format_recipe(self.parts.items())

    def _repr_html_(self) -> str:
        is_limited = self.out_of_reach and self.shortfall is None
        hint = 'With max_paints="auto" and max_parts="auto" it may come closer.' if is_limited else ""
        return swatch(self.color.hex, str(self), " ".join(self.steps), f"ΔE {self.delta_e:.1f}. {self.advice}", hint)

    @property
    def amounts(self) -> dict[str, str]:
        """Each paint's parts as text, or its percentage where the parts are too many to picture."""
        total = sum(self.parts.values())
        if total <= _MOST_TO_PICTURE:
            return {name: str(part) for name, part in self.parts.items()}
        shares = {name: 100 * part / total for name, part in self.parts.items()}
        return {name: f"{share:.{4 if share > 99 else 3 if share > 10 else 2}g}%" for name, share in shares.items()}

    @property
    def advice(self) -> str:
        """What is sure of this recipe and what is not, in a line."""
        if self.made:
            return str(Note("made"))
        if self.delta_e <= SAME:
            doubted = self.expected.doubted_paint
            return self.expected.advice_for(self.short_names.get(doubted, doubted), doubted in self._gradual)
        if self.shortfall is not None:
            return str(Note("out of reach" if self.out_of_reach else "falls short", shortfall=self.shortfall))
        if self.delta_e <= REACH:
            return str(Note("close"))
        return str(Note("plainly off" if self.delta_e <= 2 * REACH else "another colour"))
