"""`find_glazes`: which thin coats turn the colour that is on the canvas into the one that is wanted."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from paintmix import limits
from paintmix.box.box import Box
from paintmix.color.colorimetry import Array, lab_delta_e, lab_difference, to_lab
from paintmix.color.notation import Color, rounded
from paintmix.color.perception import REACH, SAME, is_white
from paintmix.errors import PaintmixError
from paintmix.mixing.coat_optics import coat_latent, coat_model, thin_scatter
from paintmix.mixing.coats import (
    Film,
    body_of,
    contrast_ratio,
    ground_of,
    terms_of,
    white_and_black,
)
from paintmix.models.layers import Ground
from paintmix.notes import Note, in_words
from paintmix.optimize.beam_search import beam_search
from paintmix.optimize.local_search import pattern_search
from paintmix.paints.mixture import MixtureLike
from paintmix.paints.palette import Paint, PaletteLike
from paintmix.paints.pile import tubes_in
from paintmix.paints.totals import Batch, parse_batch
from paintmix.pigments.identify import is_thinner, is_water
from paintmix.pigments.library import MEDIUM
from paintmix.profile.profile import Profile

from .cost import ADDITION, matching_cost, miss_to_expect
from .method import find_method, grains_in
from .steps import instructions_for

#: Coats whose contrast ratio is above this hide too much of the ground to be a glaze.
MOST_CONTRAST = 0.3
#: The same once a glaze has been rounded to whole parts.
_ROUNDED_CONTRAST = 1.1 * MOST_CONTRAST
#: The most coats in which a glaze is laid.
_MOST_COATS = 3
#: The most paint in one of them, as a share of an unthinned coat.
_MOST_BODY = 1 / 3
#: The least of a paint that is tried, in unthinned coats.
_TRACE = 2e-4
#: The amount of a single paint that is tried first.
_FIRST_AMOUNT = 0.02
#: The widths of the beam: the bare ground, then the single paints and the pairs that are tried with one more.
_PURSUED = (1, 10, 4)
#: The doubt that a glaze is chosen with, in CIEDE2000. A painter sees each coat, and can stop in time.
_DOUBT = 2.0
#: What is charged for each unit of contrast past the most.
_FOR_HIDING = 400.0
#: The steps of the pattern search, in the logarithm of each paint's amount.
_STEPS = (2, 2, 1, 1, 1, 0.5, 0.5, 0.25, 0.25, 0.12, 0.06, 0.03)


@dataclass(frozen=True)
class Glaze:
    """A thin mix, and how many coats of it bring a ground to a colour. `find_glazes` gives these.

    Attributes:
        parts: The whole parts of each paint and of the thinner, by name, as `glaze` takes them.
        coats: How many coats to lay. It is 0 if the ground is right as it is.
        color: The colour that they should give.
        delta_e: That colour's CIEDE2000 from the target.
        steps: How to mix it and lay it, in sentences.
        out_of_reach: Whether no glaze of these paints comes close.
        advice: A remark for the painter, such as why none does. It may be empty.

    Example:
        >>> best = find_glazes("#5a9a70", "#6ea0e1", ["Hansa Yellow Light", "Burnt Umber"])[0]
        >>> glaze(best.parts, "#6ea0e1", thickness=best.coats) == best.color
        True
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
        palette: The paints to use, as for `find_recipes`. White is never used, since it veils. They are thinned with
            the palette's Water if it has any, and otherwise with Medium.
        profile: What is known of the paints, from `load_profile` or `calibrate`.
        count: Glazes to return, at most.
        total: How much to make, such as "5ml", so that the steps are in that unit.

    Returns:
        Glazes of up to three paints, each of a different set. The first is the one to try: the closest, unless a
        simpler one is nearly as close.

    Example:
        >>> "Hansa Yellow Light" in find_glazes("#5a9a70", "#6ea0e1", ["Hansa Yellow Light", "Burnt Umber"])[0].parts
        True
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
        advice = str(Note("no glaze needed"))
        return [Glaze({thinner.label: 1}, 0, under, miss, in_words([Note("leave bare")]), advice=advice)]
    search = _GlazeSearch(profile, paints, thinner, ground, goal)
    glazes: dict[frozenset[str], Glaze] = {}
    for candidate in search.candidates()[: count + 2]:
        glaze = search.measured_out(candidate, batch, box.holding([*paints, thinner]))
        glazes.setdefault(frozenset(glaze.parts), glaze)
    best = sorted(glazes.values(), key=lambda each: _cost(each.delta_e, len(each.parts), each.coats))[:count]
    is_beyond = min(glaze.delta_e for glaze in best) > REACH
    return [
        replace(glaze, out_of_reach=is_beyond, advice=str(_advice(glaze, goal, bare, is_beyond, thinner)))
        for glaze in best
    ]


def _cost(miss: float, paints: int, coats: int) -> float:
    return float(miss_to_expect(miss, _DOUBT)) + ADDITION * (paints + coats)


def _coats_for(amount: float) -> int:
    return min(math.ceil(amount / _MOST_BODY), _MOST_COATS)


class _Candidate(NamedTuple):
    """Paints by position, and how many unthinned coats of each lie on the ground."""

    cost: float
    chosen: tuple[int, ...]
    amounts: Array


class _GlazeSearch:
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
        self.latents = np.array([coat_latent(paint, profile) for paint in paints]).T
        self.white, self.black = white_and_black(model)

    def candidates(self) -> list[_Candidate]:
        """Search sets of one, two and three paints, and give those in which each paint earns its place, best first."""
        bare = _Candidate(math.inf, (), np.zeros(0))
        found: list[_Candidate] = []
        for latest in beam_search(bare, self._grown, lambda grown: [each.cost for each in grown], _PURSUED):
            found = found + [each for each in latest if _gains(each, found)]
        return sorted(found, key=lambda each: each.cost)

    def _grown(self, parents: Sequence[_Candidate]) -> list[_Candidate]:
        """Try each with every paint that it lacks, in the best amounts."""
        starts: dict[frozenset[int], tuple[tuple[int, ...], list[float]]] = {}
        for parent, i in itertools.product(parents, range(len(self.paints))):
            if i not in parent.chosen:
                start = [*(0.7 * parent.amounts), 0.2 * parent.amounts.sum() or _FIRST_AMOUNT]
                starts.setdefault(frozenset((*parent.chosen, i)), ((*parent.chosen, i), start))
        if not starts:
            return []
        sets, first = zip(*starts.values(), strict=True)
        amounts, misses = pattern_search(partial(self._misses, np.array(sets)), np.array(first), _STEPS, _layable)
        return [
            _Candidate(_cost(miss, len(chosen), _coats_for(own.sum())), chosen, own)
            for miss, chosen, own in zip(misses, sets, amounts, strict=True)
        ]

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

    def measured_out(self, candidate: _Candidate, batch: Batch | None, box: Box) -> Glaze:
        """In whole parts and whole coats."""
        total = candidate.amounts.sum()
        coats = _coats_for(total)
        dilutions = np.geomspace(1e6, 1, 400)
        dilution = np.interp(total / coats, body_of(1.0, [(self.thinner, dilutions)], self.model), dilutions)
        shares = np.append(candidate.amounts / total, dilution) / (1 + dilution)
        paints = [*(self.paints[i] for i in candidate.chosen), self.thinner]
        names = [paint.label for paint in paints]
        laid = np.full(1, coats)

        def cost_of(mixes: Array) -> Array:
            film = self._film(candidate.chosen, mixes.T)
            contrast = contrast_ratio(film.over(self.white, laid), film.over(self.black, laid))
            miss = lab_delta_e(self.goal, to_lab(np.rint(film.over(self.ground, laid))))
            return np.where(contrast > _ROUNDED_CONTRAST, np.inf, matching_cost(miss, _DOUBT))

        piles = find_method(cost_of, names, shares, grains_in(batch))
        in_all = tubes_in(piles)[-1]
        parts = np.array([in_all.get(name, 0) for name in names], float)
        color = rounded(self._film(candidate.chosen, parts[:, None]).over(self.ground, laid)[0].tolist())
        brushing = Note("one coat") if coats == 1 else Note("coats", coats=coats)
        return Glaze(
            {name: in_all[name] for name in names if name in in_all},
            coats,
            color,
            float(lab_delta_e(self.goal, to_lab(color))),
            in_words([*instructions_for(piles, box, batch)[0].steps, brushing]),
        )

    def _film(self, chosen: tuple[int, ...], parts: Array) -> Film:
        """For `parts` `(paints + 1, n)` of the chosen paints, and last of the thinner."""
        paint = parts[:-1].sum(axis=0)
        shares = parts[:-1] / paint
        body = body_of(paint, [(self.thinner, parts[-1])], self.model)
        latent = self.latents[:, chosen] @ shares
        return Film(self.model, latent, self.thin[:, chosen] @ shares, (shares**2).sum(axis=0), body, [self.thinner])


def _layable(amounts: Array) -> Array:
    """Keep amounts `(..., paints)` above a trace, and within what the most coats can hold."""
    amounts = np.maximum(amounts, _TRACE)
    return np.asarray(amounts / np.maximum(amounts.sum(axis=-1, keepdims=True) / (_MOST_COATS * _MOST_BODY), 1))


def _gains(candidate: _Candidate, smaller: Sequence[_Candidate]) -> bool:
    """Whether each of its paints earns its place."""
    return all(candidate.cost < each.cost for each in smaller if set(each.chosen) < set(candidate.chosen))


def _advice(glaze: Glaze, goal: Array, bare: Array, is_beyond: bool, thinner: Paint) -> Note:
    if not is_beyond:
        return Note("glaze close" if glaze.delta_e <= SAME else "glaze near", caution=Note("glaze caution"))
    if goal[0] > bare[0] + SAME:
        why = Note("cannot lighten")
    elif lab_difference(to_lab(glaze.color), goal)[0] < -0.7 * glaze.delta_e:
        why = Note("hides first")
    else:
        why = Note("cannot filter")
    return Note("no wash" if is_water(thinner) else "no glaze", why=why)
