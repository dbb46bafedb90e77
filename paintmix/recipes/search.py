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
from paintmix.names import name_key
from paintmix.notes import Note
from paintmix.optimize.branch_and_bound import BranchAndBound
from paintmix.optimize.least_squares import LeastSquares, Mixes
from paintmix.paints.pile import Pile, tubes_in
from paintmix.paints.totals import Batch, amount_in_words, least_measurable
from paintmix.pigments.identify import is_thinner
from paintmix.profile.measurements import BATCH

from .buying import hue_first, shortfall_of
from .cost import ADDITION, could_pay, doubt_of, matching_cost, waste_of, work_of
from .method import find_method, grains_in, is_direct, least_work
from .recipe import Recipe
from .steps import instructions_for

#: A simpler recipe within this much CIEDE2000 of the closest is nearly as good.
NEARLY = 1.0
#: An alternative may cost this much more than the best recipe.
_ALTERNATIVE = 4 * ADDITION
#: Past this CIEDE2000, which is not made for such distances, a recipe is judged by its hue first.
_FAR = 12.0
#: It may then miss by this factor more than the best one.
_LIKE_IT = 1.04
#: The factors by which a batch may be enlarged, so that a mix that was made can be measured again.
_A_LITTLE_MORE = (1, 1.1, 1.25, 1.5, 2)


class RecipeSearch:
    """`required` are positions in `paints`. Its recipes have no `expected` yet."""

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
        self.doubt = doubt_of(box)
        self._progress = progress
        self._lab = to_lab(np.array(target, float))
        self._latents = box.latents
        self._places = {name_key(paint.label): i for i, paint in enumerate(box.paints)}

    def cost(self, recipe: Recipe, doubt: float | None = None) -> float:
        """Give a recipe's cost, by the box's doubt unless its own is given."""
        miss = float(matching_cost(recipe.delta_e, self.doubt if doubt is None else doubt))
        return miss + work_of(recipe.piles) + waste_of(recipe.piles, grains_in(self.batch))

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
            if size <= (max_paints or size) and size <= (max_parts or size):
                recipes = _closest_first(
                    [*recipes, *self._cheaper(mixes, min(map(self.cost, recipes)), max_parts, count)]
                )
            if size >= limits.RECIPE_PAINTS - 1 and not could_pay(recipes[0].delta_e, self.doubt):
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
        """Keep the first recipe and its cheapest real alternatives: not padded, and differing in more than a white."""
        first = recipes[0]
        dearest = min(map(self.cost, recipes)) + _ALTERNATIVE
        kept = {self._roles(first): first}
        for recipe in sorted(recipes, key=self.cost):
            plainer = (other for other in recipes if other.parts.keys() < recipe.parts.keys())
            if self.cost(recipe) <= min([dearest, *map(self.cost, plainer)]):
                kept.setdefault(self._roles(recipe), recipe)
        return [first, *_closest_first(list(kept.values())[1:count])]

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

    def _cheaper(self, mixes: Mixes, to_beat: float, max_parts: int | None, count: int) -> list[Recipe]:
        """Put the best few of these mixes into whole parts, if they may cost less than `to_beat`."""
        costs = matching_cost(mixes.delta_e, self.doubt) + least_work(mixes.shares.T)
        order = np.argsort(costs, kind="stable")[: count + 2]
        best = mixes.take(order[costs[order] < to_beat])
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
        shares = np.array(parts, float)
        if grains_in(self.batch):
            counted = self._rounded(paints, shares, self._lab)
            if self._is_within_limit(counted):
                return counted
        recipe = self._recipe(paints, parts)
        if is_direct(parts) and not grains_in(self.batch):
            return self._mixed_as(recipe, [Pile(dict(recipe.parts.items()), 0)], self.batch)
        # These steps stand for given parts, so no doubt excuses straying from them.
        return self._mixed_as(recipe, self._method(paints, shares, to_lab(recipe.color), 0.0, self.batch), self.batch)

    def _is_within_limit(self, recipe: Recipe) -> bool:
        return sum(recipe.parts.values()) <= self._max_parts

    def _rounded(
        self, paints: Sequence[int], shares: Array, goal: Array, batch: Batch | None = None, doubt: float | None = None
    ) -> Recipe:
        """A recipe of about these shares, whose parts are just what its steps give."""
        batch = batch or self.batch
        piles = self._method(paints, shares, goal, self.doubt if doubt is None else doubt, batch)
        return self._mixed_as(Recipe.of(tubes_in(piles)[-1], self.box, self.target), piles, batch)

    def _method(
        self, paints: Sequence[int], shares: Array, goal: Array, doubt: float, batch: Batch | None
    ) -> tuple[Pile, ...]:
        def cost_of(mixes: Array) -> Array:
            colors = np.rint(self.model.mix_weights(self._latents[:, paints], mixes))
            return matching_cost(lab_delta_e(goal, to_lab(colors)), doubt)

        return find_method(cost_of, [self.box.names[i] for i in paints], shares, grains_in(batch))

    def _mixed_as(self, recipe: Recipe, piles: Sequence[Pile], batch: Batch | None) -> Recipe:
        return recipe.mixed_as(piles, instructions_for(piles, self.box, batch)[0])

    def _as_made(self, paints: Sequence[int], parts: Sequence[int], came_out: Vector) -> Recipe:
        """Where drops change its parts, its colour moves as the model says, and it may no longer be the same mix.

        Of a paint that is not counted in drops, a little more is made if that is what it takes to measure the same mix.
        """
        exact = self._recipe(paints, parts)
        if self.batch and grains_in(self.batch):
            more = (1,) if self.batch.is_counted else _A_LITTLE_MORE
            least = least_measurable(self.batch.unit)
            batches = [self.batch._replace(total=max(1, round(self.batch.total * by / least)) * least) for by in more]
            shares = np.array(parts, float)
            goal = to_lab(np.array(exact.color))
            tries = [self._rounded(paints, shares, goal, batch, doubt=0.0) for batch in batches]
            first = next((i for i, each in enumerate(tries) if delta_e(each.color, exact.color) <= NEARLY), 0)
            recipe = tries[first]
            if not self._is_within_limit(recipe):
                recipe = self._mixed_as(exact, recipe.piles, batches[first])
            if first:
                amount = amount_in_words(batches[first].total, self.batch.unit)
                steps = (*recipe.steps, str(Note("enlarged", amount=amount)))
                recipe = replace(recipe, steps=steps, enlarged_to=amount)
        else:
            recipe = self._whole(paints, parts)
        color = rounded((np.array(came_out) + recipe.color - exact.color).clip(0, 255).tolist())
        is_same = bool(delta_e(recipe.color, exact.color) <= NEARLY)
        return replace(recipe, color=color, delta_e=float(delta_e(color, self.target)), made=is_same)

    def _recipe(self, paints: Sequence[int], parts: Sequence[int]) -> Recipe:
        return Recipe.of(
            {self.box.names[i]: part for i, part in zip(paints, parts, strict=True)}, self.box, self.target
        )

    def _roles(self, recipe: Recipe) -> frozenset[str]:
        """Whites stand in for each other, and so do thinners."""
        paints = (self.box.palette[name] for name in recipe.parts)
        return frozenset(
            "a thinner" if is_thinner(paint) else "a white" if is_white(paint.known_rgb()) else paint.label
            for paint in paints
        )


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
