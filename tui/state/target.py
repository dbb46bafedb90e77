"""The colour to match, and what is asked of its recipes."""

from __future__ import annotations

from dataclasses import replace

from textual.reactive import var

from paintmix.color.notation import Color
from paintmix.color.origin import PhotoColor, is_absolute
from paintmix.recipes.finding import Recipe

from .observable import Observable, Value
from .paints import Paints

_FIRST_TARGET = Color(107, 142, 35)


class Target(Observable):
    """What Match searches for. Glaze and Reach use its colour too.

    Attributes:
        batch: How much to make, such as "30 ml", or "" for parts.
        max_paints: The most paints in a recipe. 0 leaves that to the search, as it does for `max_parts`.
        offered: A plan's recipe for this colour. It lapses when the colour, a limit or the box changes.
    """

    color: Value[Color] = Value(_FIRST_TARGET)
    batch: Value[str] = Value("")
    max_paints: Value[int] = Value(0)
    max_parts: Value[int] = Value(0)
    offered: var[Recipe | None] = var(None, always_update=True)

    def __init__(self, paints: Paints, color: Color | None, batch: str) -> None:
        super().__init__()
        self.color = color or _FIRST_TARGET
        self.batch = batch
        self.offered_mix: int | None = None
        self.watch(paints, "box", self._withdraw_offer, init=False)
        for name in ("color", "max_paints", "max_parts"):
            self.watch(self, name, self._withdraw_offer, init=False)

    @property
    def has_light_in_it(self) -> bool:
        """Whether the colour was taken from a photo whose light is not known."""
        return self.offered is None and not is_absolute(self.color)

    def offer(self, recipe: Recipe, amount: str, mix: int | None = None) -> None:
        """Hand Match a recipe, whose colour becomes the target. It may be this `mix` of the plan."""
        self.color = PhotoColor(*recipe.color)
        self.batch = amount
        self.offered_mix = mix
        self.offered = replace(recipe, delta_e=0.0, out_of_reach=False, shortfall=None, recommended=False)

    def _withdraw_offer(self) -> None:
        self.offered = None
