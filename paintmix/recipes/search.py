"""Recipes for one target: from the exact search, from beyond its limits, and from what the painter has made."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from paintmix import limits
from paintmix.box.box import Box
from paintmix.color.colorimetry import Array, delta_e, lab_delta_e, to_lab
from paintmix.color.notation import rounded
from paintmix.color.perception import REACH, SAME, is_white
from paintmix.gslc import Vector
from paintmix.inference.expected import Expected
from paintmix.inference.prediction import predict
from paintmix.names import name_key
from paintmix.notes import Note, in_words
from paintmix.optimize.branch_and_bound import BranchAndBound
from paintmix.optimize.least_squares import LeastSquares, Mixes
from paintmix.paints.mixture import Mixture
from paintmix.paints.palette import Paint
from paintmix.paints.pile import Pile, tubes_in
from paintmix.paints.totals import Batch, amount_in_words, least_measurable
from paintmix.pigments.identify import is_thinner
from paintmix.profile.measurements import BATCH

from .buying import hue_first, shortfall_of
from .method import find_method, grains_in, is_direct
from .recipe import Recipe
from .steps import gradual_paints, steps_of

#: A simpler recipe within this much CIEDE2000 of the closest is nearly as good.
NEARLY = 1.0
#: One more paint, or many more parts, must gain this much CIEDE2000.
_WORTH_IT = 0.5
#: An alternative may miss by this much more than the closest.
_ALTERNATIVE = 2.0
#: Past this CIEDE2000 a recipe is judged by its hue first, and may miss by this factor more than the best one.
_FAR = 12.0
_LIKE_IT = 1.04
_A_LITTLE_MORE = (1, 1.1, 1.25, 1.5, 2)
#: Stands in for a recipe's error until the recipe is known to be wanted, since working that out takes time.
_UNSTATED = Expected(0.0, 0.0, False)


class RecipeSearch:
    """`required` are positions in `paints`. Its recipes have no `expected` until `add_expected` gives it."""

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
            return _with_steps(
                recipe, [Pile({paint.label: part for paint, part in zip(own, parts, strict=True)}, 0)], own, self.batch
            )
        nearest = self._rounded(paints, shares, to_lab(np.array(recipe.color)))
        return _with_steps_of(nearest, recipe)

    def _is_within_limit(self, recipe: Recipe) -> bool:
        return sum(recipe.parts.values()) <= self._max_parts

    def _rounded(self, paints: Sequence[int], shares: Array, goal: Array, batch: Batch | None = None) -> Recipe:
        """A recipe of about these shares, whose parts are just what its steps give."""
        own = [self.paints[i] for i in paints]
        batch = batch or self.batch
        names = [paint.label for paint in own]

        def miss_of(mixes: Array) -> Array:
            return lab_delta_e(goal, to_lab(np.rint(self.model.mix_weights(self._latents[:, paints], mixes))))

        piles = find_method(miss_of, names, shares, grains_in(batch))
        in_all = tubes_in(piles)[-1]
        return _with_steps(self._recipe(own, [in_all.get(name, 0) for name in names]), piles, own, batch)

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
                recipe = _with_steps_of(recipe, exact)
            if first:
                amount = amount_in_words(batches[first].total, self.batch.unit)
                steps = (*recipe.steps, str(Note("enlarged", amount=amount)))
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
        names = tuple(self.box.short_names[label] for label in named)
        return Recipe(named, color, float(delta_e(color, self.target)), self.model.name, _UNSTATED, False, _names=names)

    def _role(self, name: str) -> str:
        """Whites stand in for each other, and so do thinners."""
        paint = self.paints[self._places[name_key(name)]]
        return "a thinner" if is_thinner(paint) else "a white" if is_white(paint.known_rgb()) else name


def _with_steps(recipe: Recipe, piles: Sequence[Pile], paints: Sequence[Paint], batch: Batch | None) -> Recipe:
    steps = steps_of(piles, paints, batch, recipe.short_names)
    return replace(
        recipe, steps=in_words(steps), makes=piles[-1].total, _gradual=gradual_paints(steps, recipe.short_names)
    )


def _with_steps_of(other: Recipe, recipe: Recipe) -> Recipe:
    return replace(recipe, steps=other.steps, makes=other.makes, _gradual=other._gradual)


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
