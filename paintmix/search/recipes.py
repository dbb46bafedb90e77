"""`find_recipes`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from math import comb, hypot

from paintmix.core import limits
from paintmix.core.color import Color
from paintmix.core.colorimetry import Array, delta_e
from paintmix.core.errors import PaintmixError
from paintmix.core.models import get_model
from paintmix.core.models.ties import is_thinner
from paintmix.core.palette import Paint, PaletteLike
from paintmix.files.notation import format_recipe
from paintmix.gslc import Vector
from paintmix.ingredients import one_rgb
from paintmix.learning.expected import Expected
from paintmix.learning.prediction import predict
from paintmix.painter.profile import Profile

from .branch import Search
from .goals import Found
from .stock import chosen_from, stock_of, whole_number

#: A simpler recipe within this much CIEDE2000 of the closest is nearly as good.
NEARLY = 1.0
#: The surest recipe is chosen among those within this much CIEDE2000 of the closest.
_NEAR_EQUAL = 2.0
#: A target that no recipe comes this close to is out of reach.
REACH = 5.0


@dataclass(frozen=True)
class Recipe:
    """Whole parts of some paints, the colour that `mix` gives for them, and its CIEDE2000 from the target.

    `expected` is the model's own error, which comes on top. `out_of_reach` is set where even the closest recipe within
    the search's limits is plainly another colour. One recipe is `recommended`: of those nearly as close as the closest,
    the one that should come closest in real paint, being surest and least upset by a slip in measuring.
    """

    parts: dict[str, int]
    color: Color
    delta_e: float
    model: str
    expected: Expected
    out_of_reach: bool
    recommended: bool = False

    def __str__(self) -> str:
        return format_recipe(self.parts.items())


def find_recipes(
    target: str | Paint | Sequence[float] | Array,
    palette: PaletteLike | None = None,
    *,
    profile: Profile | None = None,
    max_paints: int = 3,
    max_parts: int = 12,
    count: int = 5,
    model: str | None = None,
    require: Iterable[str] | str = (),
    exclude: Iterable[str] | str = (),
    progress: Callable[[], object] | None = None,
) -> list[Recipe]:
    """Find which paints, in what whole parts, come closest to a colour.

    Args:
        target: One colour, in any form that `predict_mix` takes.
        palette: The paints to use: a palette, a ready one's name, or some paints' names. By default the profile's, else
            the built-in ones.
        profile: Search with the paints and the default model of this calibration.
        max_paints: Paints in one recipe, 1 to 4.
        max_parts: Parts in one recipe, all told.
        count: Recipes to return, at most.
        model: Instead of the profile's default, or of "pigment" where there is no profile.
        require, exclude: Names of paints that every recipe must use, or that none may.
        progress: Called often while the search runs. Raise from it to stop the search.

    Returns:
        Recipes by rising `delta_e`, each of a different set of paints. The first is the closest within the limits.
        With `count` above 1, the simplest one that is nearly as good is among them.
    """
    chosen = get_model("pigment" if model is None and profile is None else model, profile)
    max_paints = whole_number(max_paints, "max_paints", limits.RECIPE_PAINTS)
    max_parts = whole_number(max_parts, "max_parts", limits.RECIPE_PARTS)
    count = whole_number(count, "count", limits.RECIPE_COUNT)
    known, stock = stock_of(palette, profile)
    wanted = one_rgb(target, known)
    paints, required = chosen_from(stock, require, exclude)
    if len(required) > min(max_paints, max_parts):
        raise PaintmixError(f"{len(required)} paints are required, more than a recipe may hold. Raise the limits.")
    sets = sum(comb(len(paints) - len(required), extra) for extra in range(max_paints - len(required) + 1))
    limits.check(sets, limits.SEARCH_SETS, "sets of paints to search", "Use fewer paints, or fewer in a recipe.")

    search = Search(chosen, paints, wanted, required, max_parts, progress)
    found = search.closest(max_paints, count)
    simple = search.simplest(found[0], found[0].delta_e + NEARLY) if count > 1 else None
    if simple:
        found = [*[other for other in found if other.paints != simple.paints][: count - 1], simple]
    found.sort(key=lambda each: (round(each.delta_e, 7), each.size, each.total))
    recipes = [_recipe(each, paints, wanted, chosen.name, profile, found[0].delta_e > REACH) for each in found]
    near = [recipe for recipe in recipes if recipe.delta_e <= recipes[0].delta_e + _NEAR_EQUAL]
    surest = min(near, key=lambda recipe: hypot(recipe.delta_e, recipe.expected.typical))
    return [replace(recipe, recommended=recipe is surest) for recipe in recipes]


def usual_parts(paints: Iterable[Paint]) -> int:
    """A fair `max_parts` for a box. A pale wash takes far more water than a pale tint takes white."""
    return 100 if any(map(is_thinner, paints)) else 12


def _recipe(
    found: Found, paints: Sequence[Paint], target: Vector, model: str, profile: Profile | None, out_of_reach: bool
) -> Recipe:
    mixture = [(paints[i], part) for i, part in zip(found.paints, found.parts, strict=True)]
    mixture.sort(key=lambda term: -term[1])
    prediction = predict(mixture, model, profile)
    distance = float(delta_e(prediction.color, target))
    parts = {paint.label: part for paint, part in mixture}
    return Recipe(parts, prediction.color, distance, model, prediction.expected, out_of_reach)
