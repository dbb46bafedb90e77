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

from .cost import TUBE, pile_work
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
#: How many of the best single tubes are tried with a second.
_PURSUED = 6


class _Side(NamedTuple):
    """The steps on one side of the base: their cost, their tubes, and their parts `(steps, 1 + tubes)`."""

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
        palette, profile: The paints, as for `find_recipes`.
        steps: How many recipes, the base's among them.
        total: How much of each step to make, such as "12 drops". The base's amount then covers the others.

    Returns:
        Recipes from shadow to highlight. The middle one is the base, and each other is that pile with one or two tubes.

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
        found = recipes_in(box, target, AUTO, AUTO, require=[paint.label for paint in needed])
        base = next(recipe for recipe in found if recipe.recommended)
    middle = count // 2
    aims = _aims(to_lab(base.color), box, middle, count - 1 - middle)
    piles = [*(Pile(pile.parts) for pile in base.piles[:-1]), Pile(base.piles[-1].parts, middle)]
    source = len(piles) - 1
    drops = round(batch.total) if batch and batch.is_counted and 2 < batch.total <= WIDEST_RATIO else 0
    for numbers in filter(None, (range(middle - 1, -1, -1), range(middle + 1, count))):
        side = _cheapest_side(box, base, aims[list(numbers)], drops)
        sources: list[str | int] = [source, *(box.names[tube] for tube in side.tubes)]
        for number, parts in zip(numbers, side.parts.tolist(), strict=True):
            piles.append(Pile({each: part for each, part in zip(sources, parts, strict=True) if part}, number))
    whole = batch and batch._replace(total=batch.total * count)
    instructions = instructions_for(piles, box, whole, dict.fromkeys(range(count), 1 / count), _names(middle, count))
    tubes = {pile.mix: held for pile, held in zip(piles, tubes_in(piles), strict=True)}
    recipes = []
    for number, aim in enumerate(from_lab(aims).clip(0, 255).tolist()):
        recipe = base if number == middle else Recipe.of(tubes[number], box, aim).with_expected(box)
        recipe = recipe.mixed_as(needed_for(piles, [number]), instructions[number])
        recipes.append(replace(recipe, recommended=number == middle))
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


def _cheapest_side(box: Box, base: Recipe, aims: Array, drops: int) -> _Side:
    """Find the one or two tubes that take the base through these colours, in order, at the least cost."""
    shares = np.array([base.parts.get(name, 0) for name in box.names], float)
    shares /= shares.sum()
    latents = np.column_stack([box.latents, box.latents @ shares])

    def side_of(tubes: tuple[int, ...]) -> _Side:
        parts = _parts(len(tubes), drops)
        weights = parts / parts.sum(axis=1, keepdims=True)
        mixes = weights[:, :1] * shares
        mixes[:, tubes] += weights[:, 1:]
        levels = box.model.decode_array(latents[:, [-1, *tubes]] @ weights.T, (mixes**2).sum(axis=1)).clip(0, 255).T
        misses = np.linalg.norm(lab_difference(aims[:, None], to_lab(levels)) * _WEIGHTS, axis=2)
        costs = misses + pile_work(np.count_nonzero(parts, axis=1) - 1, parts.sum(axis=1))
        new_tubes = np.count_nonzero(shares[list(tubes)] == 0)
        return _Side(float(costs.min(axis=1).sum()) + TUBE * new_tubes, tubes, parts[costs.argmin(axis=1)])

    singles = sorted((side_of((tube,)) for tube in range(len(shares))), key=lambda side: side.cost)
    pairs = {tuple(sorted((one.tubes[0], other))) for one in singles[:_PURSUED] for other in range(len(shares))}
    return min(
        [singles[0], *(side_of(pair) for pair in sorted(pairs) if pair[0] != pair[1])], key=lambda side: side.cost
    )


@cache
def _parts(tubes: int, drops: int) -> Array:
    """The parts of the base and of so many tubes, `(n, 1 + tubes)`, which add up to `drops` unless that is 0.

    Of two tubes, either may be left out.
    """
    if drops:
        every = np.diff(list(itertools.combinations(range(1, drops), tubes)), prepend=0, append=drops)
    else:
        every = ratios(1 + tubes, WIDEST_RATIO)
    fewer = [np.insert(_parts(1, drops), column, 0, axis=1) for column in (1, 2)] if tubes > 1 else []
    return np.vstack([every, *fewer])
