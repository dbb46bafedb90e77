"""The saved recipes."""

from __future__ import annotations

from paintmix.errors import PaintmixError, quote_value
from paintmix.names import name_key, tidy

from ..store import SavedRecipe, State
from .memory import Memory
from .observable import Observable, Value


class Saved(Observable):
    """The recipes that the painter has named and kept, the latest first."""

    recipes: Value[tuple[SavedRecipe, ...]] = Value(())

    def __init__(self, memory: Memory) -> None:
        super().__init__()
        self._memory = memory
        self.watch(memory, "state", self._read)

    def save_recipe(self, name: str, recipe: SavedRecipe, replacing: SavedRecipe | None = None) -> None:
        """Keep a recipe under a name that no other has."""
        if not name_key(name):
            raise PaintmixError("Give the recipe a name.")

        def save(state: State) -> None:
            others = [each for each in state.recipes if each != replacing]
            if any(name_key(each.name) == name_key(name) for each in others):
                raise PaintmixError(f"You already have a recipe called {quote_value(name)}. Choose another name.")
            state.recipes = [SavedRecipe(tidy(name), recipe.mixture, recipe.color, recipe.model), *others]

        self._memory.change(save)

    def remove_recipe(self, recipe: SavedRecipe) -> None:
        """Forget a recipe."""

        def remove(state: State) -> None:
            state.recipes = [each for each in state.recipes if each != recipe]

        self._memory.change(remove)

    def _read(self, state: State) -> None:
        self.recipes = tuple(state.recipes)
