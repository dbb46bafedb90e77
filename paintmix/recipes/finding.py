"""`find_recipes`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from math import comb
from typing import Literal

from paintmix import limits
from paintmix.box.box import Box
from paintmix.color.colorimetry import Array
from paintmix.color.perception import REACH
from paintmix.errors import PaintmixError
from paintmix.paints.palette import Paint, PaletteLike
from paintmix.paints.totals import parse_batch
from paintmix.profile.profile import Profile
from paintmix.support.arguments import checked_progress
from paintmix.support.notebook import Shown
from paintmix.support.threads import one_blas_thread

from .cost import could_pay, doubt_in
from .recipe import Recipe
from .search import RecipeSearch

__all__ = ["AUTO", "Recipe", "find_recipes"]

Limit = int | Literal["auto"]
AUTO: Literal["auto"] = "auto"
#: The paints with which "auto" begins.
USUAL_PAINTS = 3
#: The parts with which it begins.
USUAL_PARTS = 12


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
        palette: The paints to use: a Palette, anything that `load_palette` reads, a dict of name to colour, or some
            paints' names. By default they are the profile's, or else the built-in ones.
        profile: Search with the paints and the default model of this calibration.
        max_paints: Paints in one recipe, 1 to 4; or "auto", for a fourth only where three fall short.
        max_parts: Parts in one recipe, all told; or "auto", for more than 12 only where those fall short.
        count: Recipes to return, at most.
        model: The model to mix by. The default is the profile's, or "pigment" where there is no profile.
        require: The names of paints that every recipe must use.
        exclude: The names of paints that no recipe may use.
        progress: Called often while the search runs. Raise from it to stop the search.
        total: How much to make, such as "30ml" or "12 drops". The steps are then in that unit.

    Returns:
        Recipes by rising `delta_e`, each of a different set of paints. The first is the closest within the limits.
        With `count` above 1, the simplest one that is nearly as good is among them. A mix that the painter has
        `made`, and that matched, comes before them all. It is `recommended`, or else the one of least cost is: the miss
        to expect in real paint, plus the work of mixing.

    Example:
        >>> closest = find_recipes("#8fb08a", "split-primary")[0]
        >>> closest.delta_e < 2 and mix(closest.parts) == closest.color
        True
    """
    box = Box.of(palette, profile, model)
    return recipes_in(box, target, max_paints, max_parts, count, require, exclude, progress, total)


def recipes_in(
    box: Box,
    target: object,
    max_paints: Limit,
    max_parts: Limit,
    count: int = 5,
    require: Iterable[str] | str = (),
    exclude: Iterable[str] | str = (),
    progress: Callable[[], object] | None = None,
    total: str | None = None,
) -> list[Recipe]:
    """Do `find_recipes`'s work in a box."""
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

    search = RecipeSearch(box, required, wanted, batch, checked_progress(progress), most_parts)
    recipes = search.search_within_limits(first_paints, most_parts or USUAL_PARTS, count)
    made = search.recall_made(most_paints, most_parts, swatches_too=is_auto)
    if not is_auto:
        recipes = [replace(recipe, out_of_reach=recipes[0].delta_e > REACH and not made) for recipe in recipes]
    elif could_pay(recipes[0].delta_e, search.doubt) and not made:
        recipes = search.search_beyond_limits(recipes, most_paints, most_parts, count)
    recipes = [*made, *(recipe for recipe in recipes if all(recipe.parts != own.parts for own in made))]
    recipes = search.pick_distinct(recipes, count) if is_auto else recipes[:count]
    recipes = [recipe.with_expected(box) for recipe in recipes]
    best = recipes[0] if made else min(recipes, key=lambda recipe: search.cost(recipe, doubt_in(recipe.expected)))
    return Shown(replace(recipe, recommended=recipe is best) for recipe in recipes)


def _given(limit: Limit, name: str, most: int) -> int | None:
    return None if isinstance(limit, str) and limit == AUTO else limits.whole_number(limit, name, most, ' or "auto"')
