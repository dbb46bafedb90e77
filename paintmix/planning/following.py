"""A plan's piles as they are today: as the painter has really mixed them, and by what the profile has learnt."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from paintmix.box.box import Box
from paintmix.color.colorimetry import delta_e
from paintmix.color.notation import Color
from paintmix.color.perception import MATCH
from paintmix.paints.pile import Pile, needed_for, tubes_in
from paintmix.recipes.cost import doubt_of, matching_cost, pile_work
from paintmix.recipes.finding import USUAL_PAINTS, USUAL_PARTS
from paintmix.recipes.method import ratios
from paintmix.recipes.recipe import Recipe
from paintmix.recipes.search import RecipeSearch

from .choice import Choice
from .derivations import FINEST


class Followed(NamedTuple):
    """The `piles` that the colours are predicted from, the same `as_mixed`, and the colour of each mix that was `made`.

    A pile that was corrected by eye has its planned colour. So its planned parts predict those made from it best.
    """

    piles: list[Pile]
    as_mixed: list[Pile]
    made: dict[int, Color]


def followed(choice: Choice, box: Box) -> Followed:
    """Bring a choice's piles up to date. Every mix keeps its number, and comes as near to its colour as it can.

    A mix for which the profile holds a batch that matched is that batch. The piles made from it still are, in new parts
    if they need them. A mix that has lost a tube, or was stored with no piles, gets a recipe of its own,
    which has yet to be made.
    """
    stored = choice.piles or [Pile({}, number) for number in range(len(choice.mixes))]
    piles: list[Pile] = []
    places: dict[int, int] = {}
    made = {}
    by_eye = {each.mix: each for each in choice.made if all(tube in box.names for tube, _ in each.tubes)}
    for index, pile in enumerate(stored):
        can_be_mixed = pile.parts and set(pile.tubes) <= set(box.names) and set(pile.earlier) <= set(places)
        if pile.mix is None and not can_be_mixed:
            continue
        if pile.mix is None:
            piles.append(pile.moved(places))
        else:
            color, tubes = choice.mixes[pile.mix]
            if batches := _search(box, color).recall_made(None, None, swatches_too=False):
                made[pile.mix] = batches[0].color
                by_eye.pop(pile.mix, None)
                piles += appended(batches[0], pile.mix, len(piles))
            elif can_be_mixed and pile.mix in by_eye:
                made[pile.mix] = color
                piles.append(pile.moved(places))
            elif can_be_mixed:
                piles.append(_retuned(pile.moved(places), piles, color, box))
            else:
                piles += appended(recipe_for(color, tubes, box), pile.mix, len(piles))
        places[index] = len(piles) - 1
    needed = tuple(needed_for(piles, range(len(choice.mixes))))
    still_made = tuple(each for mix, each in by_eye.items() if mix in made)
    return as_chosen(choice._replace(piles=needed, made=still_made))._replace(made=made)


def as_chosen(choice: Choice) -> Followed:
    """Take a choice's piles as they are, but for the painter's own corrections."""
    by_eye = {each.mix: each for each in choice.made}
    as_mixed = [by_eye[pile.mix].instead_of(pile) if pile.mix in by_eye else pile for pile in choice.piles]
    return Followed(list(choice.piles), as_mixed, {mix: choice.mixes[mix][0] for mix in by_eye})


def recipe_for(color: Color, tubes: Sequence[str], box: Box) -> Recipe:
    """Find the cheapest recipe for a colour: of just these tubes if the box has them, and else of any."""
    has_them = bool(tubes) and set(tubes) <= set(box.names)
    own = box.holding(box.palette[name] for name in tubes) if has_them else box
    search = _search(own, color, range(len(tubes)) if has_them else ())
    usual = search.search_within_limits(max(USUAL_PAINTS, len(search.required)), USUAL_PARTS, 1)
    return min(search.search_beyond_limits(usual, None, None, 1), key=search.cost)


def _search(box: Box, color: Color, required: Sequence[int] = ()) -> RecipeSearch:
    return RecipeSearch(box, required, color, None, lambda: None)


def appended(recipe: Recipe, mix: int, start: int) -> list[Pile]:
    """Give a recipe's own piles, for a sequence that has `start` piles already."""
    places = {index: start + index for index in range(len(recipe.piles))}
    return [Pile(pile.moved(places).parts, None if pile.mix is None else mix) for pile in recipe.piles]


def _retuned(pile: Pile, earlier: Sequence[Pile], color: Color, box: Box) -> Pile:
    """The same sources, in the parts that give this colour at the least cost. Parts that still give it stay."""
    held = tubes_in(earlier)
    sources = [{source: 1} if isinstance(source, str) else held[source] for source in pile.parts]
    shares = np.array([[tubes.get(name, 0) / sum(tubes.values()) for name in box.names] for tubes in sources])
    options = np.vstack([list(pile.parts.values()), ratios(len(sources), FINEST)])
    totals = options.sum(axis=1)
    misses = delta_e(box.colors(options @ shares / totals[:, None]), color)
    if misses[0] <= MATCH:
        return pile
    costs = matching_cost(misses, doubt_of(box)) + pile_work(len(sources) - 1, totals)
    return Pile(dict(zip(pile.parts, options[costs.argmin()].tolist(), strict=True)), pile.mix)
