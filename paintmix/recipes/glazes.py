"""`find_glazes`: which thin coats turn the colour that is on the canvas into the one that is wanted."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, cast

import numpy as np

from paintmix import limits
from paintmix.box.box import Box
from paintmix.color.colorimetry import Array, lab_delta_e, lab_difference, to_lab
from paintmix.color.notation import Color, rounded
from paintmix.color.perception import REACH, SAME, is_white
from paintmix.errors import PaintmixError
from paintmix.mixing.coats import (
    Film,
    body_of,
    coat_model,
    contrast_ratio,
    ground_of,
    terms_of,
    thin_scatter,
    white_and_black,
)
from paintmix.models.base import Model
from paintmix.models.layers import Ground
from paintmix.paints.mixture import MixtureLike
from paintmix.paints.palette import Paint, PaletteLike
from paintmix.paints.totals import Batch, parse_batch
from paintmix.pigments.identify import is_thinner, is_water
from paintmix.pigments.library import MEDIUM
from paintmix.profile.profile import Profile

from .steps import find_method, grains_in, in_words, parts_of

#: Coats whose contrast ratio is above this hide too much of the ground to be a glaze.
MOST_CONTRAST = 0.3
#: A glaze is laid in at most so many coats, each of which holds at most this share of an unthinned one.
_MOST_COATS = 3
_MOST_BODY = 1 / 3
#: The least of a paint that is tried, in unthinned coats.
_TRACE = 2e-4
#: How many of the best single paints are tried with a second, and of the best pairs with a third.
_PURSUED = (10, 4)
#: In CIEDE2000: what is charged for each paint and each coat, and for each unit of contrast past the most.
_PER_PAINT = 0.8
_PER_COAT = 0.2
_FOR_HIDING = 400.0
#: The steps of the pattern search, in the logarithm of each paint's amount.
_STEPS = (2, 2, 1, 1, 1, 0.5, 0.5, 0.25, 0.25, 0.12, 0.06, 0.03)


@dataclass(frozen=True)
class Glaze:
    """So many `coats` of a mix of these `parts` give `color`, which is `delta_e` from the target.

    `out_of_reach` is whether no glaze of the paints comes close, and `advice` then says why.
    """

    parts: dict[str, int]
    coats: int
    color: Color
    delta_e: float
    steps: tuple[str, ...]
    out_of_reach: bool = False
    advice: str = ""

    def __str__(self) -> str:
        return " + ".join(f"{name}:{part}" for name, part in self.parts.items())


def find_glazes(
    target: str | Paint | Sequence[float] | Array,
    over: MixtureLike,
    palette: PaletteLike | None = None,
    *,
    profile: Profile | None = None,
    count: int = 3,
    total: str | None = None,
) -> list[Glaze]:
    """Find which glazes bring a dry ground closest to a colour.

    Args:
        target: The colour that is wanted.
        over: What is on the canvas: a colour, a paint, or a dict of parts.
        palette, profile: As for `find_recipes`. White is never used, since it veils. The paints are thinned with the
            palette's Water if it has any, and otherwise with Medium.
        count: Glazes to return, at most.
        total: How much to make, such as "5ml", so that the steps are in that unit.

    Returns:
        Glazes of up to three paints, each of a different set. The first is the one to try: the closest, unless a
        simpler one is nearly as close.
    """
    count = limits.whole_number(count, "count", limits.RECIPE_COUNT)
    batch = None if total is None else parse_batch(str(total))
    box, _ = Box.of(palette, profile).choosing()
    model = coat_model(profile)
    paints = [paint for paint in box.paints if not is_thinner(paint) and not is_white(paint.known_rgb())]
    if not paints:
        raise PaintmixError("There are no paints to glaze with, as white only veils. Give a palette with colours.")
    ground = ground_of(box.mixture(terms_of(over)), model)
    goal = to_lab(box.rgb(target))
    thinner = box.wash_thinner or next(filter(is_thinner, box.paints), MEDIUM.paint)
    under = rounded(ground.levels(model)[0].tolist())
    bare = to_lab(under)
    if (miss := float(lab_delta_e(goal, bare))) <= SAME / 2:
        advice = "The ground is already that colour, and needs no glaze."
        return [Glaze({thinner.label: 1}, 0, under, miss, ("Leave the ground bare.",), advice=advice)]
    search = _Search(profile, paints, thinner, ground, goal)
    glazes: dict[frozenset[str], Glaze] = {}
    for candidate in search.candidates()[: count + 2]:
        glaze = search.measured_out(candidate, batch)
        glazes.setdefault(frozenset(glaze.parts), glaze)
    best = sorted(glazes.values(), key=lambda each: _cost(each.delta_e, len(each.parts), each.coats))[:count]
    is_beyond = min(glaze.delta_e for glaze in best) > REACH
    return [
        replace(glaze, out_of_reach=is_beyond, advice=_advice(glaze, goal, bare, is_beyond, thinner)) for glaze in best
    ]


def _cost(miss: float, paints: int, coats: int) -> float:
    return max(miss, SAME / 2) + miss / 10 + _PER_PAINT * paints + _PER_COAT * coats


def _coats_for(amount: float) -> int:
    return min(math.ceil(amount / _MOST_BODY), _MOST_COATS)


class _Candidate(NamedTuple):
    """Paints by position, and how many unthinned coats of each lie on the ground."""

    cost: float
    chosen: tuple[int, ...]
    amounts: Array


class _Search:
    """A glaze's colour depends only on how much of each paint it leaves, so its thinner and coats are settled last."""

    def __init__(
        self, profile: Profile | None, paints: Sequence[Paint], thinner: Paint, ground: Ground, goal: Array
    ) -> None:
        model = coat_model(profile)
        self.thin = np.array([thin_scatter(paint, profile) for paint in paints]).T
        self.model = model
        self.paints = paints
        self.thinner = thinner
        self.ground = ground
        self.goal = goal
        self.latents = model.latents_of(paints)
        self.white, self.black = white_and_black(model)

    def candidates(self) -> list[_Candidate]:
        """The best first. It is a beam search: the best sets of each size are tried with every other paint."""
        everyone = range(len(self.paints))
        found = latest = self._refined({(i,): [0.02] for i in everyone})
        for pursued in _PURSUED[: len(self.paints) - 1]:
            starts: dict[frozenset[int], tuple[tuple[int, ...], list[float]]] = {}
            for each, i in itertools.product(latest[:pursued], everyone):
                if i not in each.chosen:
                    amounts = [*(0.7 * each.amounts), 0.2 * each.amounts.sum()]
                    starts.setdefault(frozenset((*each.chosen, i)), ((*each.chosen, i), amounts))
            latest = self._refined(dict(starts.values()))
            found = found + [each for each in latest if _gains(each, found)]
        return sorted(found, key=lambda each: each.cost)

    def _refined(self, starts: dict[tuple[int, ...], list[float]]) -> list[_Candidate]:
        """Every set's best amounts, by a pattern search (after Hooke and Jeeves, 1961) of all the sets at once."""
        sets = np.array(list(starts))
        amounts = np.array(list(starts.values()))
        moves = np.array(list(itertools.product((0, -1, 1), repeat=sets.shape[1])))
        rows = np.arange(len(sets))
        for step in _STEPS:
            tried = np.maximum(amounts[:, None] * np.exp(step * moves), _TRACE)
            tried /= np.maximum(tried.sum(axis=2, keepdims=True) / (_MOST_COATS * _MOST_BODY), 1)
            misses = self._misses(sets, tried)
            amounts = tried[rows, misses.argmin(axis=1)]
            least = misses.min(axis=1)
        found = [
            _Candidate(_cost(miss, len(chosen), _coats_for(own.sum())), chosen, own)
            for miss, chosen, own in zip(least, starts, amounts, strict=True)
        ]
        return sorted(found, key=lambda each: each.cost)

    def _misses(self, sets: Array, amounts: Array) -> Array:
        """For amounts `(sets, tries, paints)`, with the charge for hiding."""
        body = amounts.sum(axis=2)
        shares = amounts / body[..., None]
        latent, thin = (
            np.einsum("lsp,stp->lst", each[:, sets], shares).reshape(len(each), -1)
            for each in (self.latents, self.thin)
        )
        film = Film(self.model, latent, thin, (shares**2).sum(axis=2).ravel(), body.ravel(), [self.thinner])
        once = np.ones(1)
        contrast = contrast_ratio(film.over(self.white, once), film.over(self.black, once))
        miss = lab_delta_e(self.goal, to_lab(film.over(self.ground, once)))
        return np.asarray(miss + _FOR_HIDING * np.maximum(contrast - MOST_CONTRAST, 0)).reshape(body.shape)

    def measured_out(self, candidate: _Candidate, batch: Batch | None) -> Glaze:
        """In whole parts and whole coats."""
        total = candidate.amounts.sum()
        coats = _coats_for(total)
        dilutions = np.geomspace(1e6, 1, 400)
        dilution = np.interp(total / coats, body_of(1.0, [(self.thinner, dilutions)], self.model), dilutions)
        shares = np.append(candidate.amounts / total, dilution) / (1 + dilution)
        laid = _Laid(self, candidate.chosen, coats)
        method = find_method(cast(Model, laid), np.eye(len(shares)), shares, self.goal, grains_in(batch))
        parts = parts_of(method)
        paints = [*(self.paints[i] for i in candidate.chosen), self.thinner]
        color = rounded(laid.film(np.array(parts, float)[:, None]).over(self.ground, np.full(1, coats))[0].tolist())
        last = "Brush on one even coat." if coats == 1 else f"Brush on {coats} even coats, and let each one dry."
        return Glaze(
            {paint.label: part for paint, part in zip(paints, parts, strict=True) if part},
            coats,
            color,
            float(lab_delta_e(self.goal, to_lab(color))),
            (*in_words(method, paints, batch), last),
        )


def _gains(candidate: _Candidate, smaller: Sequence[_Candidate]) -> bool:
    """Whether each of its paints earns its place."""
    return all(candidate.cost < each.cost for each in smaller if set(each.chosen) < set(candidate.chosen))


class _Laid(NamedTuple):
    """What `find_method` needs of a model, for mixes laid as coats. A latent is the parts, the thinner's last."""

    search: _Search
    chosen: tuple[int, ...]
    coats: int

    def film(self, parts: Array) -> Film:
        search = self.search
        paint = parts[:-1].sum(axis=0)
        shares = parts[:-1] / paint
        body = body_of(paint, [(search.thinner, parts[-1])], search.model)
        latent, thin = (each[:, self.chosen] @ shares for each in (search.latents, search.thin))
        return Film(search.model, latent, thin, (shares**2).sum(axis=0), body, [search.thinner])

    def decode_array(self, parts: Array, purity: Array) -> Array:
        """A mix that is rounded until it hides is given a colour far from the goal, so that it is not chosen."""
        search = self.search
        film = self.film(parts)
        coats = np.full(1, self.coats)
        hides = contrast_ratio(film.over(search.white, coats), film.over(search.black, coats)) > 1.1 * MOST_CONTRAST
        return np.where(hides, 255.0 * (search.goal[0] < 50), film.over(search.ground, coats).T)


def _advice(glaze: Glaze, goal: Array, bare: Array, is_beyond: bool, thinner: Paint) -> str:
    if not is_beyond:
        how = "should come close" if glaze.delta_e <= SAME else "comes near, but will not match"
        return f"This glaze {how}. Much depends on how thickly you brush, so try it on a scrap, and start thin."
    if goal[0] > bare[0] + SAME:
        why = "it is lighter than the ground, and a clear glaze cannot lighten so far"
    elif lab_difference(to_lab(glaze.color), goal)[0] < -0.7 * glaze.delta_e:
        why = "these paints hide the ground before they make it so dark"
    else:
        why = "a glaze only takes light away, and these paints cannot filter that colour out of this ground"
    if is_water(thinner):
        return f"No glaze gets there: {why}. Lift the first wash, or leave the paper bare there."
    return f"No glaze gets there: {why}. It needs an opaque mix, or a lighter ground under the glaze."
