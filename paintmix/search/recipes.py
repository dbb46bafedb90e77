"""`find_recipes`."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import comb

from .. import limits
from ..color import Color, from_notation
from ..colorimetry import delta_e
from ..errors import PaintmixError, shown
from ..gslc import Vector
from ..ingredients import one_rgb, own_paints
from ..models import get_model
from ..notation import format_recipe
from ..palette import BUILTIN, Paint, Palette, PaletteLike, as_palette
from ..prediction import Expected, predict
from ..profile import Profile
from .branch import Search
from .goals import Found

#: A simpler recipe within this much CIEDE2000 of the closest is nearly as good.
NEARLY = 1.0
#: A target that no recipe comes this close to is out of reach.
REACH = 5.0


@dataclass(frozen=True)
class Recipe:
    """Whole parts of some paints, the colour that `mix` gives for them, and its CIEDE2000 from the target.

    `expected` is the model's own error, which comes on top. `out_of_reach` is set where even the closest recipe within
    the search's limits is plainly another colour.
    """

    parts: dict[str, int]
    color: Color
    delta_e: float
    model: str
    expected: Expected
    out_of_reach: bool

    def __str__(self) -> str:
        return format_recipe(self.parts.items())


def find_recipes(
    target: object,
    palette: PaletteLike | Sequence[str] | None = None,
    *,
    profile: Profile | None = None,
    max_paints: int = 3,
    max_parts: int = 12,
    count: int = 5,
    model: str | None = None,
    require: Iterable[str] | str = (),
    exclude: Iterable[str] | str = (),
) -> list[Recipe]:
    """Find which paints, in what whole parts, come closest to a colour.

    Args:
        target: One colour, in any form that `predict_mix` takes.
        palette: The paints to use: a palette, or some paints' names. By default the profile's, else the built-in ones.
        profile: Search with the paints and the default model of this calibration.
        max_paints: Paints in one recipe, 1 to 4.
        max_parts: Parts in one recipe, all told.
        count: Recipes to return, at most.
        model: Instead of the profile's default, or of "pigment" where there is no profile.
        require, exclude: Names of paints that every recipe must use, or that none may.

    Returns:
        Recipes by rising `delta_e`, each of a different set of paints. The first is the closest within the limits.
        With `count` above 1, the simplest one that is nearly as good is among them.
    """
    chosen = get_model("pigment" if model is None and profile is None else model, profile)
    max_paints = _whole(max_paints, "max_paints", limits.RECIPE_PAINTS)
    max_parts = _whole(max_parts, "max_parts", limits.RECIPE_PARTS)
    count = _whole(count, "count", limits.RECIPE_COUNT)
    known, stock = _stock(palette, profile)
    wanted = one_rgb(target, known)
    paints, required = _choose(stock, require, exclude)
    if len(required) > min(max_paints, max_parts):
        raise PaintmixError(f"{len(required)} paints are required, more than a recipe may hold. Raise the limits.")
    sets = sum(comb(len(paints) - len(required), extra) for extra in range(max_paints - len(required) + 1))
    limits.check(sets, limits.SEARCH_SETS, "sets of paints to search", "Use fewer paints, or fewer in a recipe.")

    search = Search(chosen, paints, wanted, required, max_parts)
    found = search.closest(max_paints, count)
    simple = search.simplest(found[0], found[0].delta_e + NEARLY) if count > 1 else None
    if simple:
        found = [*[other for other in found if other.paints != simple.paints][: count - 1], simple]
    found.sort(key=lambda each: (round(each.delta_e, 7), each.size, each.total))
    return [_recipe(each, paints, wanted, chosen.name, profile, found[0].delta_e > REACH) for each in found]


def _recipe(
    found: Found, paints: Sequence[Paint], target: Vector, model: str, profile: Profile | None, out_of_reach: bool
) -> Recipe:
    mixture = [(paints[i], part) for i, part in zip(found.paints, found.parts, strict=True)]
    mixture.sort(key=lambda term: -term[1])
    prediction = predict(mixture, model, profile)
    distance = float(delta_e(prediction.color, target))
    parts = {paint.label: part for paint, part in mixture}
    return Recipe(parts, prediction.color, distance, model, prediction.expected, out_of_reach)


def _whole(value: object, name: str, most: int) -> int:
    number = operator.index(value) if hasattr(value, "__index__") and not isinstance(value, bool) else 0
    if not 1 <= number <= most:
        raise PaintmixError(f"{name} is {shown(value)}, and it must be a whole number from 1 to {most:,}.")
    return number


def _stock(palette: PaletteLike | Sequence[str] | None, profile: Profile | None) -> tuple[Palette | None, Palette]:
    """The paints that may name a target, and those that may be mixed."""
    if palette is None or (isinstance(palette, list | tuple) and all(isinstance(name, str) for name in palette)):
        known = own_paints(None, profile)
        every = BUILTIN if known is None else known
        if palette is None:
            return known, every
        names = [str(name) for name in palette]
        return known, Palette(name if name not in every and from_notation(name) else every[name] for name in names)
    given = as_palette(palette)
    every = given if profile is None else profile.paints.plus(given)
    return every, Palette(every[name] for name in given.names)


def _choose(
    stock: Palette, require: Iterable[str] | str, exclude: Iterable[str] | str
) -> tuple[list[Paint], list[int]]:
    """The paints to search, and the positions among them of those required."""
    needed, banned = (
        {stock[name] for name in ([names] if isinstance(names, str) else names or ())} for names in (require, exclude)
    )
    for paint in needed:
        paint.known_rgb()
        if paint in banned:
            raise PaintmixError(f"{shown(paint.name)} is both required and excluded. Choose one.")
    paints = [paint for paint in stock if paint.rgb is not None and paint not in banned]
    if not paints:
        raise PaintmixError("There are no paints left to mix. Exclude fewer, or give a palette with colours.")
    return paints, [i for i, paint in enumerate(paints) if paint in needed]
