"""`value_string`: a colour's shadows and highlights, each made from its pile."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from paintmix import limits
from paintmix.box.box import Box
from paintmix.color.colorimetry import Array, from_lab, lab_difference, to_lab
from paintmix.notes import Note
from paintmix.paints.palette import Paint, PaletteLike
from paintmix.paints.pile import Pile, needed_for, tubes_in
from paintmix.paints.totals import parse_batch
from paintmix.profile.profile import Profile
from paintmix.support.notebook import Shown
from paintmix.support.threads import one_blas_thread

from .cost import TUBE, miss_to_expect, pile_work
from .finding import AUTO, recipes_in
from .method import WIDEST_RATIO, ratios
from .recipe import Recipe
from .steps import instructions_for

#: The L* from a base to its deepest shadow, and to its highest light, if the paints leave room for it.
_REACH = 22.0
#: The steps are the same size on both sides, unless one side leaves room for less than this.
_LEAST_REACH = 16.0
#: The share of the way to the paints' black or white that a string may go. The rest would have no hue.
_ROOM = 0.75
#: Chroma follows the room that is left towards black or white, to this power. Plain white or black would make it 1.
_FADING = 0.5
#: The weights of lightness, chroma and hue in a step's miss: its value matters most, and then its hue.
_WEIGHTS = np.array([2.0, 0.5, 1.5])
#: A step may be duller than its aim. One that is more vivid has a cast, which counts this many times as much.
_FOR_A_CAST = 4.0
#: The cost of making a step by way of the outermost one, and not straight from the base.
_BY_WAY_OF = 2.0
#: How many of the best single tubes are tried with a second.
_PURSUED = 6
#: An added tube may well be this many times as strong as it is taken to be. The shift in hue is a step's doubt.
_STRONGER = 1.5


class _Side(NamedTuple):
    """The steps on one side of the base, from the outermost in.

    `parts` is `(steps, 2 + tubes)`: of the base, of the outermost step, and of each of the `tubes`.
    """

    cost: float
    tubes: tuple[int, ...]
    parts: Array


@one_blas_thread()
def value_string(
    color: str | Paint | Sequence[float] | Array,
    palette: PaletteLike | None = None,
    *,
    profile: Profile | None = None,
    steps: int = 5,
    total: str | None = None,
) -> list[Recipe]:
    """Find a colour's shadows and highlights, in even steps of value that keep its hue.

    Args:
        color: The base: any colour, or one of the paints by name.
        palette: The paints to use, as for `find_recipes`.
        profile: What is known of the paints, from `load_profile` or `calibrate`.
        steps: How many recipes, the base's among them.
        total: How much of each step to make, such as "12 drops". The base's amount then covers the others.

    Returns:
        Recipes from shadow to highlight. The middle one is the base, and each other is that pile with one or two tubes.
        A step that needs less than can be measured takes them by way of the outermost step.

    Example:
        >>> [recipe.color.g > 141 for recipe in value_string("#c88d69", "zorn", steps=3)[::2]]
        [False, True]
    """
    return string_in(Box.of(palette, profile), color, steps, total)


def string_in(
    box: Box, color: object, steps: int, total: str | None, require: Sequence[str] = (), base: Recipe | None = None
) -> list[Recipe]:
    """Do `value_string`'s work in a box. The `base` may be a recipe that was found before."""
    count = limits.whole_number(steps, "steps", limits.STRING_STEPS, least=2)
    batch = None if total is None else parse_batch(str(total))
    target = box.rgb(color)
    box, needed = box.choosing(require)
    box = box.covering(needed)
    if base is None:
        found = recipes_in(box, target, AUTO, AUTO, require=[paint.label for paint in needed], total=total)
        base = next(recipe for recipe in found if recipe.recommended)
    middle = count // 2
    aims = _aims(to_lab(base.color), box, middle, count - 1 - middle)
    piles = [*(Pile(pile.parts) for pile in base.piles[:-1]), Pile(base.piles[-1].parts, middle)]
    source = next(iter(base.parts)) if len(base.parts) == 1 else len(piles) - 1  # a bottle needs no pile
    drops = round(batch.total) if batch and batch.is_counted and 2 < batch.total <= WIDEST_RATIO else 0
    for numbers in filter(None, (range(middle), range(count - 1, middle, -1))):
        side = _Stepper(box, base, drops).cheapest_side(aims[list(numbers)])
        sources: list[str | int] = [source, len(piles), *(box.names[tube] for tube in side.tubes)]
        for number, parts in zip(numbers, side.parts.tolist(), strict=True):
            piles.append(Pile({each: part for each, part in zip(sources, parts, strict=True) if part}, number))
    whole = batch and batch._replace(total=batch.total * count)
    instructions = instructions_for(piles, box, whole, dict.fromkeys(range(count), 1 / count), _names(middle, count))
    tubes = {pile.mix: held for pile, held in zip(piles, tubes_in(piles), strict=True)}
    recipes = []
    for number, aim in enumerate(from_lab(aims).clip(0, 255).tolist()):
        recipe = base if number == middle else Recipe.of(tubes[number], box, aim).with_expected(box)
        recipe = recipe.mixed_as(needed_for(piles, [number]), instructions[number])
        remarks = [str(Note("no step"))] if number != middle and recipe.parts == base.parts else []
        recipes.append(replace(recipe, steps=(*recipe.steps, *remarks), recommended=number == middle))
    return Shown(recipes)


def step_names(count: int) -> list[str]:
    """Name the steps of a string, from shadow to highlight."""
    return [str(name) for name in _names(count // 2, count).values()]


def _names(middle: int, count: int) -> dict[int, Note]:
    shadows = [Note("shadow", number=middle - number) for number in range(middle)]
    lights = [Note("highlight", number=number) for number in range(1, count - middle)]
    return dict(enumerate([*shadows, Note("base"), *lights]))


def _aims(base: Array, box: Box, shadows: int, lights: int) -> Array:
    """The CIELAB colour of each step."""
    tubes = to_lab([paint.known_rgb() for paint in box.paints])[:, 0]
    rooms = _ROOM * np.maximum([base[0] - tubes.min(), tubes.max() - base[0]], 0)
    down, up = np.minimum(rooms, np.clip(rooms.min(), _LEAST_REACH, _REACH)) / shadows
    lightness = base[0] + np.concatenate([-down * np.arange(shadows, 0, -1), up * np.arange(lights + 1)])
    left = np.minimum((lightness + 1) / (base[0] + 1), (101 - lightness) / (101 - base[0]))
    return np.column_stack([lightness, left[:, None] ** _FADING * base[1:]])


class _Stepper:
    """Finds the one or two tubes that take a base through some colours at the least cost."""

    def __init__(self, box: Box, base: Recipe, drops: int) -> None:
        self._box = box
        self._drops = drops
        self._shares = np.array([base.parts.get(name, 0) for name in box.names]) / sum(base.parts.values())
        self._lab = to_lab(base.color)

    def cheapest_side(self, aims: Array) -> _Side:
        """Choose the tubes and the parts for these CIELAB colours, of which the first is the furthest from the base."""
        others = np.flatnonzero(self._shares < 1).tolist()
        singles = sorted((self._side(aims, (tube,)) for tube in others), key=lambda side: side.cost)
        pairs = {(*sorted((one.tubes[0], other)),) for one in singles[:_PURSUED] for other in others}
        doubles = [self._side(aims, pair) for pair in sorted(pairs) if pair[0] != pair[1]]
        return min([self._side(aims, ()), *singles[:1], *doubles], key=lambda side: side.cost)

    def _side(self, aims: Array, tubes: tuple[int, ...]) -> _Side:
        direct = _parts(len(tubes), self._drops)
        if self._drops and len(tubes) == 1:  # one drop of a strong paint may be too much for a single batch
            direct = np.vstack([direct, [2 * self._drops - 1, 1]])
        direct = np.insert(direct, 1, 0, axis=1)
        added = direct[:, 2:] / direct.sum(axis=1, keepdims=True)
        outer_costs = self._costs(aims[:1], tubes, direct, added)[0]
        outer = int(outer_costs.argmin())
        blends = np.pad(_parts(1, self._drops), [(0, 0), (0, len(tubes))])
        parts = np.vstack([direct, blends])
        added = np.vstack([added, blends[:, 1:2] / blends.sum(axis=1, keepdims=True) * added[outer]])
        # The inner steps are spaced evenly up to the value that the outermost really has.
        inner = aims[1:].copy()
        reached = self._colors(tubes, added[[outer]])[0, 0]
        inner[:, 0] = np.linspace(reached, self._lab[0], len(aims) + 1)[1:-1]
        costs = self._costs(inner, tubes, parts, added) + _BY_WAY_OF * (parts[:, 1] > 0)
        work = TUBE * np.count_nonzero(self._shares[list(tubes)] == 0)
        return _Side(outer_costs[outer] + costs.min(axis=1).sum() + work, tubes, parts[[outer, *costs.argmin(axis=1)]])

    def _costs(self, aims: Array, tubes: tuple[int, ...], parts: Array, added: Array) -> Array:
        """Cost `(aims, n)` piles of these `parts`, in which the tubes have the shares `added` `(n, tubes)`."""
        labs = self._colors(tubes, added)
        variance = np.zeros(len(labs))
        for factors in 1 + (_STRONGER - 1) * np.eye(len(tubes)):
            stronger = self._colors(tubes, added * factors / (1 + added @ (factors - 1))[:, None])
            variance += (lab_difference(labs, stronger)[:, 1:] ** 2) @ _WEIGHTS[1:] ** 2
        differences = lab_difference(aims[:, None], labs)
        is_more_vivid = np.linalg.norm(labs[:, 1:], axis=1) > np.linalg.norm(aims[:, None, 1:], axis=2)
        differences[..., 1] *= np.where(is_more_vivid, _FOR_A_CAST, 1)
        misses = np.linalg.norm(differences * _WEIGHTS, axis=2)
        work = pile_work(np.count_nonzero(parts, axis=1) - 1, parts.sum(axis=1))
        return np.asarray(miss_to_expect(misses, np.sqrt(variance)) + work)

    def _colors(self, tubes: tuple[int, ...], added: Array) -> Array:
        """Predict the CIELAB of the base with these shares `(n, tubes)` of some tubes."""
        mixes = (1 - added.sum(axis=1, keepdims=True)) * self._shares
        mixes[:, tubes] += added
        used = np.flatnonzero(mixes.any(axis=0))
        return to_lab(self._box.model.mix_weights(self._box.latents[:, used], mixes[:, used]))


@cache
def _parts(tubes: int, drops: int) -> Array:
    """The parts of the base and of so many tubes, `(n, 1 + tubes)`, which add up to `drops` unless that is 0.

    Of two tubes, either may be left out, and the lesser is no more than the base.
    """
    if not tubes:
        return np.array([[drops or 1]])
    if drops:
        every = np.diff(list(itertools.combinations(range(1, drops), tubes)), prepend=0, append=drops)
    else:
        every = ratios(1 + tubes, WIDEST_RATIO)
    if tubes == 1:
        return np.asarray(every)
    fewer = [np.insert(_parts(1, drops), column, 0, axis=1) for column in (1, 2)]
    return np.vstack([every[every[:, 1:].min(axis=1) <= every[:, 0]], *fewer])
