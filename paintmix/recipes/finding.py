"""`find_recipes`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from math import comb, hypot
from typing import Literal

from paintmix import limits
from paintmix.box.box import Box
from paintmix.color.colorimetry import Array
from paintmix.color.perception import REACH, SAME
from paintmix.errors import PaintmixError
from paintmix.paints.palette import Paint, PaletteLike
from paintmix.paints.totals import parse_batch
from paintmix.profile.profile import Profile
from paintmix.support.notebook import Shown
from paintmix.support.threads import one_blas_thread

from .recipe import Recipe
from .search import RecipeSearch

__all__ = ["AUTO", "Recipe", "find_recipes"]

Limit = int | Literal["auto"]
AUTO: Literal["auto"] = "auto"
#: Where "auto" begins.
USUAL_PAINTS = 3
USUAL_PARTS = 12
#: The surest recipe is chosen among those within this much CIEDE2000 of the closest.
_NEAR_EQUAL = 2.0
#: A plainer recipe that still matches may miss by this much more. One that does not match has a third of that.
_LOOKS_ALIKE = 1.5


@one_blas_thread()
def find_recipes(
    target: str | Paint | Sequence[float] | Array,
    palette: PaletteLike | None = None,
    *,
    profile: Profile | None = None,
    max_paints: Limit = 3,
    max_parts: Limit = 12,
    count: int = 5,
    model: str | None = None,
    require: Iterable[str] | str = (),
    exclude: Iterable[str] | str = (),
    progress: Callable[[], object] | None = None,
    total: str | None = None,
) -> list[Recipe]:
    """Find which paints, in what whole parts, come closest to a colour.

    Args:
        target: One colour, in any form that `predict_mix` takes.
        palette: The paints to use: a palette, a ready one's name, or some paints' names. By default the profile's, else
            the built-in ones.
        profile: Search with the paints and the default model of this calibration.
        max_paints: Paints in one recipe, 1 to 4; or "auto", for a fourth only where three fall short.
        max_parts: Parts in one recipe, all told; or "auto", for more than 12 only where those fall short.
        count: Recipes to return, at most.
        model: Instead of the profile's default, or of "pigment" where there is no profile.
        require, exclude: Names of paints that every recipe must use, or that none may.
        progress: Called often while the search runs. Raise from it to stop the search.
        total: How much to make, such as "30ml" or "12 drops". The steps are then in that unit.

    Returns:
        Recipes by rising `delta_e`, each of a different set of paints. The first is the closest within the limits.
        With `count` above 1, the simplest one that is nearly as good is among them. A mix that the painter has
        `made`, and that matched, comes before them all.

    Example:
        >>> closest = find_recipes("#8fb08a", "split-primary")[0]
        >>> closest.delta_e < 2 and mix(closest.parts) == closest.color
        True
    """
    box = Box.of(palette, profile, model)
    most_paints = _given(max_paints, "max_paints", limits.RECIPE_PAINTS)
    most_parts = _given(max_parts, "max_parts", limits.RECIPE_PARTS)
    count = limits.whole_number(count, "count", limits.RECIPE_COUNT)
    batch = None if total is None else parse_batch(str(total))
    wanted = box.rgb(target)
    box, needed = box.choosing(require, exclude)
    is_auto = most_paints is None or most_parts is None
    if is_auto:
        box = box.covering(needed)
    paints = box.paints
    required = [paints.index(paint) for paint in needed]
    if len(required) > min(most_paints or limits.RECIPE_PAINTS, most_parts or USUAL_PARTS):
        raise PaintmixError(f"{len(required)} paints are required, more than a recipe may hold. Raise the limits.")
    first_paints = most_paints or max(USUAL_PAINTS, len(required))
    sets = sum(comb(len(paints) - len(required), extra) for extra in range(first_paints - len(required) + 1))
    limits.check(sets, limits.SEARCH_SETS, "sets of paints to search", "Use fewer paints, or fewer in a recipe.")

    search = RecipeSearch(box, required, wanted, batch, progress or (lambda: None), most_parts)
    recipes = search.search_within_limits(first_paints, most_parts or USUAL_PARTS, count)
    made = search.recall_made(most_paints, most_parts, swatches_too=is_auto)
    if not is_auto:
        recipes = [replace(recipe, out_of_reach=recipes[0].delta_e > REACH and not made) for recipe in recipes]
    elif recipes[0].delta_e > SAME and not made:
        recipes = search.search_beyond_limits(recipes, most_paints, most_parts, count)
    recipes = [*made, *(recipe for recipe in recipes if all(recipe.parts != own.parts for own in made))]
    recipes = [
        search.add_expected(recipe) for recipe in (search.pick_distinct(recipes, count) if is_auto else recipes[:count])
    ]
    best = recipes[0] if made else _surest(_plainest(recipes) if is_auto else recipes)
    return Shown(replace(recipe, recommended=recipe is best) for recipe in recipes)


def _given(limit: Limit, name: str, most: int) -> int | None:
    return None if isinstance(limit, str) and limit == AUTO else limits.whole_number(limit, name, most, ' or "auto"')


def _plainest(recipes: list[Recipe]) -> list[Recipe]:
    """Of those that look the same as the closest, the ones with the fewest steps."""
    closest = recipes[0].delta_e
    worst = min(SAME, closest + _LOOKS_ALIKE) if closest <= SAME else closest + _LOOKS_ALIKE / 3
    alike = [recipe for recipe in recipes if recipe.delta_e <= worst]
    return [recipe for recipe in alike if len(recipe.steps) == min(len(each.steps) for each in alike)]


def _surest(recipes: list[Recipe]) -> Recipe:
    near = [recipe for recipe in recipes if recipe.delta_e <= recipes[0].delta_e + _NEAR_EQUAL]
    return min(near, key=lambda recipe: hypot(recipe.delta_e, recipe.expected.typical))
