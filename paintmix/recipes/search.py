"""Recipes for one target: from the exact search, from beyond its limits, and from what the painter has made."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from paintmix import limits
from paintmix.box.box import Box
from paintmix.color.colorimetry import Array, delta_e, lab_delta_e, to_lab
from paintmix.color.notation import Color, rounded
from paintmix.color.perception import REACH, SAME, is_white
from paintmix.gslc import Vector
from paintmix.inference.expected import SLOWLY, Expected
from paintmix.inference.prediction import predict
from paintmix.io.recipe_text import format_recipe
from paintmix.names import name_key
from paintmix.optimize.branch_and_bound import BranchAndBound
from paintmix.optimize.least_squares import LeastSquares, Mixes
from paintmix.paints.mixture import Mixture
from paintmix.paints.palette import Paint
from paintmix.paints.totals import Batch, amount_in_words, least_measurable
from paintmix.pigments.identify import is_thinner
from paintmix.profile.measurements import BATCH
from paintmix.support.notebook import swatch

from .buying import Shortfall, hue_first, shortfall_of
from .steps import Stage, find_method, grains_in, in_words, is_direct, parts_of

#: A simpler recipe within this much CIEDE2000 of the closest is nearly as good.
NEARLY = 1.0
#: One more paint, or many more parts, must gain this much CIEDE2000.
_WORTH_IT = 0.5
#: An alternative may miss by this much more than the closest.
_ALTERNATIVE = 2.0
#: Past this CIEDE2000 a recipe is judged by its hue first, and may miss by this factor more than the best one.
_FAR = 12.0
_LIKE_IT = 1.04
_MOST_TO_PICTURE = 200
_A_LITTLE_MORE = (1, 1.1, 1.25, 1.5, 2)
#: Stands in for a recipe's error until the recipe is known to be wanted, since working that out takes time.
_UNSTATED = Expected(0.0, 0.0, False)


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
            return "You have made this mix, and it matched."
        if self.delta_e <= SAME:
            doubted = self.expected.doubted_paint
            is_first = any(step.endswith(f" {doubted}.") and "tart with " in step for step in self.steps)
            is_gradual = not is_first and any("little by little" in step for step in self.steps)
            return self.expected.advice if is_gradual else self.expected.advice.replace(SLOWLY, "so test a dab")
        if self.shortfall is not None:
            return f"{'Out of reach' if self.out_of_reach else 'Close, but not the same'}. {self.shortfall}"
        if self.delta_e <= REACH:
            return "This one is close, but not the same."
        return "This one is plainly off." if self.delta_e <= 2 * REACH else "This one is another colour."


class RecipeSearch:
    """`required` are positions in `paints`. Its recipes have no `expected` until they are `stated`."""

    def __init__(
        self,
        box: Box,
        required: Sequence[int],
        target: Vector,
        batch: Batch | None,
        progress: Callable[[], object],
        max_parts: int | None = None,
    ) -> None:
        self._max_parts = max_parts or math.inf
        self.box = box
        self.model = box.model
        self.profile = box.profile
        self.paints = box.paints
        self.required = required
        self.target = target
        self.batch = batch
        self._progress = progress
        self._lab = to_lab(np.array(target, float))
        self._latents = box.latents
        self._places = {name_key(paint.label): i for i, paint in enumerate(box.paints)}

    def search_within_limits(self, max_paints: int, max_parts: int, count: int) -> list[Recipe]:
        """The closest that exist within limits, and the simplest that is nearly as good."""
        search = BranchAndBound(self.model, self._latents, self.target, self.required, max_parts, self._progress)
        found = search.closest(max_paints, count)
        simple = search.simplest(found[0], found[0].delta_e + NEARLY) if count > 1 else None
        if simple:
            found = [*[other for other in found if other.paints != simple.paints][: count - 1], simple]
        return _closest_first([self._whole(each.paints, each.parts) for each in found])

    def search_beyond_limits(
        self, usual: list[Recipe], max_paints: int | None, max_parts: int | None, count: int
    ) -> list[Recipe]:
        """What more parts, and then a fourth paint, add to the `usual` recipes. A limit of None is open."""
        solver = LeastSquares(self.model, self._latents, self._lab, self._progress)
        optional = [i for i in range(len(self.paints)) if i not in self.required]
        starts = [self.required] if self.required else [[i] for i in optional]
        recipes = usual
        nearest = math.inf
        for mixes in solver.grow(starts, optional, limits.RECIPE_PAINTS):
            size = len(mixes.sets)
            nearest = min(nearest, mixes.delta_e[0])
            closest = recipes[0].delta_e
            is_allowed = size <= (max_paints or size) and size <= (max_parts or size)
            if is_allowed and _is_gain(mixes.delta_e[0], closest):
                more = self._closest_of(mixes, max_parts, count)
                is_fourth = size == limits.RECIPE_PAINTS and max_paints is None
                kept = [each for each in more if _is_gain(each.delta_e, closest if is_fourth else usual[0].delta_e)]
                recipes = _closest_first([*recipes, *kept])
            if size >= limits.RECIPE_PAINTS - 1 and recipes[0].delta_e <= SAME:
                return recipes
        if min(nearest, recipes[0].delta_e) <= SAME:
            return recipes
        out_of_reach = bool(min(nearest, recipes[0].delta_e) > REACH)
        if nearest > _FAR and max_parts is None:
            recipes = self._of_its_hue(recipes, starts, optional, max_paints or limits.RECIPE_PAINTS - 1)
        shortfall = shortfall_of(self._lab, recipes[0].color, self.box, self._progress)
        return [replace(recipe, out_of_reach=out_of_reach, shortfall=shortfall) for recipe in recipes]

    def recall_made(self, max_paints: int | None, max_parts: int | None, swatches_too: bool) -> list[Recipe]:
        """The kept batch, or the chart's swatch, that came out most like the target, if one looked the same."""
        if self.profile is None:
            return []
        measurements = self.profile.measurements
        suspects = self.profile.suspects
        distances = lab_delta_e(self._lab, to_lab(np.array([s.color for s in measurements], float).reshape(-1, 3)))
        for i in np.argsort(distances, kind="stable")[: np.count_nonzero(distances <= SAME)].tolist():
            swatch = measurements[i]
            amounts = dict.fromkeys(self.required, 0.0)
            for name, amount in swatch.parts:
                place = self._places.get(name_key(name), -1)
                amounts[place] = amounts.get(place, 0.0) + amount
            is_sound = not (swatch.flag or swatch.by_eye or swatch.over) and (
                swatch.source == BATCH or i not in suspects
            )
            if not is_sound or not (swatches_too or swatch.source == BATCH) or -1 in amounts or 0 in amounts.values():
                continue
            parts = _in_whole_parts(list(amounts.values()))
            if 1 < len(parts) <= (max_paints or len(parts)) and sum(parts) <= (max_parts or math.inf):
                return [self._as_made(list(amounts), parts, swatch.color)]
        return []

    def pick_distinct(self, recipes: list[Recipe], count: int) -> list[Recipe]:
        """The first recipe and its real alternatives: near it, not padded, and differing in more than their white."""
        worst = max(SAME, recipes[0].delta_e + _ALTERNATIVE / 2, min(recipes[0].delta_e + _ALTERNATIVE, 1.5 * SAME))
        kept: dict[frozenset[str], Recipe] = {}
        for recipe in recipes:
            plainer = (other for other in recipes if other.parts.keys() < recipe.parts.keys())
            is_padded = any(not _is_gain(recipe.delta_e, other.delta_e) for other in plainer)
            if recipe is recipes[0] or (recipe.delta_e <= worst and not is_padded):
                kept.setdefault(frozenset(self._role(name) for name in recipe.parts), recipe)
        first, *others = kept.values()
        if len(others) >= count > 1:  # the plainest keeps its place
            plainest = min(others, key=lambda recipe: len(recipe.steps))
            others = _closest_first([plainest, *[recipe for recipe in others if recipe is not plainest][: count - 2]])
        return [first, *others][:count]

    def thin_to_wash(self, recipe: Recipe, thinner: int) -> Recipe:
        """With at least as much of a thinner as of paint, since less cannot be laid as a wash."""
        parts = {self._places[name_key(name)]: part for name, part in recipe.parts.items()}
        paint = sum(parts.values()) - parts.get(thinner, 0)
        if parts.get(thinner, 0) >= paint:
            return recipe
        parts[thinner] = paint
        return self._rounded(list(parts), np.array(list(parts.values()), float), self._lab)

    def add_expected(self, recipe: Recipe) -> Recipe:
        """With its expected error."""
        mixture = Mixture((self.box.palette[name], part) for name, part in recipe.parts.items())
        return replace(recipe, expected=predict(mixture, self.model.name, self.profile).expected)

    def _of_its_hue(
        self, recipes: list[Recipe], starts: Sequence[Sequence[int]], pool: Sequence[int], max_paints: int
    ) -> list[Recipe]:
        """The recipes that a painter would take for a colour far out of reach, or one that is plainly more like it."""
        solver = LeastSquares(self.model, self._latents, self._lab, self._progress, hue_first)
        best = min(solver.grow(starts, pool, max_paints), key=lambda mixes: mixes.delta_e[0] + len(mixes.sets))
        misses = np.linalg.norm(hue_first(self._lab, to_lab([recipe.color for recipe in recipes])), axis=1)
        alike = [recipe for recipe, miss in zip(recipes, misses, strict=True) if miss <= _LIKE_IT * best.delta_e[0]]
        aim = to_lab(self.model.mix_sets(self._latents, best.sets[:, :1], best.shares[:, :1]))[0]
        return alike or [self._rounded(best.sets[:, 0].tolist(), best.shares[:, 0], aim)]

    def _closest_of(self, mixes: Mixes, max_parts: int | None, count: int) -> list[Recipe]:
        """The best few of these in whole parts. Of sets that all come close, those without traces are preferred."""
        costs = np.maximum(mixes.delta_e, _WORTH_IT) - 0.1 * np.log(mixes.shares.min(axis=0))
        best = mixes.take(np.argsort(costs, kind="stable")[: count + 2])
        recipes = []
        for paints, shares in zip(best.sets.T.tolist(), best.shares.T, strict=True):
            if max_parts is None:
                recipes.append(self._rounded(paints, shares, self._lab))
            else:
                own = self._latents[:, paints]
                search = BranchAndBound(self.model, own, self.target, range(len(paints)), max_parts, self._progress)
                recipes += [self._whole(paints, found.parts) for found in search.closest(len(paints), 1)]
        return recipes

    def _whole(self, paints: Sequence[int], parts: Sequence[int]) -> Recipe:
        """A recipe of exactly these parts, unless a batch of few drops rounds them to others within the limit."""
        own = [self.paints[i] for i in paints]
        shares = np.array(parts, float)
        if grains_in(self.batch):
            counted = self._rounded(paints, shares, self._lab)
            if self._is_within_limit(counted):
                return counted
        recipe = self._recipe(own, parts)
        if is_direct(parts) and not grains_in(self.batch):
            return replace(recipe, steps=in_words((Stage(tuple(parts)),), own, self.batch), makes=sum(parts))
        nearest = self._rounded(paints, shares, to_lab(np.array(recipe.color)))
        return replace(recipe, steps=nearest.steps, makes=nearest.makes)

    def _is_within_limit(self, recipe: Recipe) -> bool:
        return sum(recipe.parts.values()) <= self._max_parts

    def _rounded(self, paints: Sequence[int], shares: Array, goal: Array, batch: Batch | None = None) -> Recipe:
        """A recipe of about these shares, whose parts are just what its steps give."""
        own = [self.paints[i] for i in paints]
        batch = batch or self.batch
        method = find_method(self.model, self._latents[:, paints], shares, goal, grains_in(batch))
        return replace(self._recipe(own, parts_of(method)), steps=in_words(method, own, batch), makes=method[-1].total)

    def _as_made(self, paints: Sequence[int], parts: Sequence[int], came_out: Vector) -> Recipe:
        """Where drops change its parts, its colour moves as the model says, and it may no longer be the same mix.

        Of a paint that is not counted in drops, a little more is made if that is what it takes to measure the same mix.
        """
        exact = self._recipe([self.paints[i] for i in paints], parts)
        if self.batch and grains_in(self.batch):
            more = (1,) if self.batch.is_counted else _A_LITTLE_MORE
            least = least_measurable(self.batch.unit)
            batches = [self.batch._replace(total=max(1, round(self.batch.total * by / least)) * least) for by in more]
            shares = np.array(parts, float)
            goal = to_lab(np.array(exact.color))
            tries = [self._rounded(paints, shares, goal, batch) for batch in batches]
            first = next((i for i, each in enumerate(tries) if delta_e(each.color, exact.color) <= NEARLY), 0)
            recipe = tries[first]
            if not self._is_within_limit(recipe):
                recipe = replace(exact, steps=recipe.steps, makes=recipe.makes)
            if first:
                amount = amount_in_words(batches[first].total, self.batch.unit)
                steps = (*recipe.steps, f"That makes {amount}, which keeps the proportions that matched.")
                recipe = replace(recipe, steps=steps, enlarged_to=amount)
        else:
            recipe = self._whole(paints, parts)
        color = rounded((np.array(came_out) + recipe.color - exact.color).clip(0, 255).tolist())
        is_same = bool(delta_e(recipe.color, exact.color) <= NEARLY)
        return replace(recipe, color=color, delta_e=float(delta_e(color, self.target)), made=is_same)

    def _recipe(self, paints: Sequence[Paint], parts: Sequence[int]) -> Recipe:
        mixture = Mixture(sorted(zip(paints, parts, strict=True), key=lambda term: -term[1]))
        color = self.box.color(mixture)
        named = {paint.label: part for paint, part in mixture}
        return Recipe(named, color, float(delta_e(color, self.target)), self.model.name, _UNSTATED, False)

    def _role(self, name: str) -> str:
        """Whites stand in for each other, and so do thinners."""
        paint = self.paints[self._places[name_key(name)]]
        return "a thinner" if is_thinner(paint) else "a white" if is_white(paint.known_rgb()) else name


def _is_gain(miss: float, before: float) -> bool:
    return bool(miss <= before - _WORTH_IT or miss <= SAME < before)


def _closest_first(recipes: list[Recipe]) -> list[Recipe]:
    return sorted(recipes, key=lambda each: (round(each.delta_e, 7), len(each.parts), sum(each.parts.values())))


def _in_whole_parts(amounts: Sequence[float]) -> list[int]:
    """The same ratio in lowest terms, as nearly as anyone could have measured it."""
    for least in range(1, 201):
        scaled = [amount * least / min(amounts) for amount in amounts]
        if all(abs(value - round(value)) < 1e-4 * value for value in scaled):
            break
    parts = [round(value) for value in scaled]
    return [part // math.gcd(*parts) for part in parts]
