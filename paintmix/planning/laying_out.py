"""From a picture's colours to a `Choice`: the aims, the tubes to put out, the piles, and their numbers."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from paintmix.box.box import Box
from paintmix.color.colorimetry import Array, delta_e, lab_delta_e, to_lab, to_uniform
from paintmix.color.notation import Color, rounded
from paintmix.color.perception import MATCH, SAME
from paintmix.optimize.gamut import Gamut
from paintmix.paints.mixture import Mixture
from paintmix.paints.pile import Pile, needed_for, tubes_in

from .choice import Choice
from .choosing import choose, typical_colors
from .following import appended, followed, recipe_for
from .palette_search import PaletteSearch
from .photo import Colors
from .strings import strings_of

#: The most tubes that the piles are searched among.
MOST_TUBES = 12
#: How many colours stand for the picture in that search.
_TYPICAL = 250
#: However small its places, a mix's aim counts for this share of an average mix's places.
_LEAST_WEIGHT = 0.12
#: An accent's counts for this.
_ACCENT_WEIGHT = 0.3


class Subject(NamedTuple):
    """A picture's colours: `every` one, those that are no blend at an edge, and those that a brush could paint."""

    every: Colors
    unblended: Colors
    solid: Colors


def lay_out(
    subject: Subject,
    gamut: Gamut,
    mixes: int,
    pins: Sequence[Color],
    earlier: Choice | None,
    keep: Collection[int] | None,
    progress: Callable[[float], object],
) -> Choice:
    """Choose up to so many mixes, the pins' among them. The pins are added last, and change no other mix.

    The mixes of an `earlier` choice that are to `keep` stay as they are, with their numbers. So do those that were
    made, those of pins that remain, and all that any of these is made from. With None, every one stays.
    """
    earlier = earlier or Choice((), 0, (), ())
    piles, _, made = followed(earlier, gamut.box)
    pinned = {color: mix for color, mix in earlier.pins if color in pins}
    new_pins = [pin for pin in pins if pin not in pinned]
    staying = {*(keep or ()), *made, *(each.mix for each in earlier.made), *pinned.values()}
    kept = needed_for(piles, range(len(earlier.mixes)) if keep is None else staying)
    earlier = earlier._replace(made=tuple(each for each in earlier.made if each.mix in made))
    colors = {pile.mix: earlier.mixes[pile.mix][0] for pile in kept if pile.mix is not None}
    if colors and keep is None and not new_pins:
        return earlier._replace(piles=tuple(kept), pins=tuple(pinned.items()))
    free = 0 if colors and keep is None else max(mixes - len(new_pins), max(colors, default=-1) + 1) - len(colors)
    aims, accents = _aims(subject, gamut, colors, free, earlier)
    typical = typical_colors(subject.every, _TYPICAL)
    points = to_uniform(np.vstack([typical.lab, *aims.values()]))
    total = max(1, len(colors) + len(aims))
    weights = np.append(typical.shares, [(_ACCENT_WEIGHT if mix in accents else _LEAST_WEIGHT) / total for mix in aims])
    wanted = np.vstack([typical_colors(typical, 48).lab, *aims.values(), *to_lab(np.reshape(new_pins, (-1, 3)))])
    box = tubes_to_put_out(gamut, wanted, {tube for pile in kept for tube in pile.tubes})
    search = PaletteSearch(box, points, weights, kept, total)
    search.search({mix: to_uniform(aim) for mix, aim in aims.items()}, progress)
    piles = _in_strings(search.piles(), colors, box)
    accents = [
        *_nearest(piles, box, [aims[mix] for mix in accents]),
        *(n for n in earlier.numbers[: earlier.accents] if n in colors),
    ]
    for pin in new_pins:
        piles, pinned[pin] = _with_pin(piles, pin, box, gamut.box)
    return _as_choice(piles, gamut.box, colors, [*accents, *pinned.values()], pinned)._replace(made=earlier.made)


def tubes_to_put_out(gamut: Gamut, wanted: Array, needed: Collection[str] = (), most: int = MOST_TUBES) -> Box:
    """Halve a large box again and again, keeping the tubes that do most for the `wanted` CIELAB colours."""
    box = gamut.box
    while len(box.paints) > most:
        closest = gamut.closest(wanted)
        effect = np.zeros(len(box.paints))
        for row, tubes in enumerate(closest.sets):
            without = closest.shares.copy()
            without[row] *= 1e-6
            moved = lab_delta_e(closest.lab, to_lab(box.model.mix_sets(box.latents, closest.sets, without)))
            np.add.at(effect, tubes, np.sqrt(moved) + closest.shares[row])
        effect[[paint.label in needed or paint == box.wash_thinner for paint in box.paints]] = np.inf
        most = max(most, int(np.isinf(effect).sum()))
        size = max(most, min(len(effect) // 2, int(np.count_nonzero(effect))))
        box = box.holding(box.paints[i] for i in np.sort(np.argsort(-effect, kind="stable")[:size]))
        if size > most:
            gamut = Gamut(box)
    return box


def _aims(
    subject: Subject, gamut: Gamut, kept: Mapping[int, Color], free: int, earlier: Choice
) -> tuple[dict[int, Array], list[int]]:
    """A CIELAB colour for each free number, and which of those are accents. No number below a kept one stays empty."""
    if not free:
        return {}, []
    held = to_lab(np.reshape(list(kept.values()), (-1, 3)))
    centres, accents = choose(subject.unblended, subject.solid, gamut, len(kept) + free, held)
    aims = dict(zip((number for number in count() if number not in kept), centres[len(kept) :], strict=False))
    gaps = (number for number in range(max(kept, default=0)) if number not in kept and number not in aims)
    return aims | {number: to_lab(earlier.mixes[number][0]) for number in gaps}, list(aims)[: accents - len(kept)]


def _colors(piles: Sequence[Pile], box: Box) -> list[Color]:
    """Each mix's colour, by its number."""
    mixes = {pile.mix: tubes for pile, tubes in zip(piles, tubes_in(piles), strict=True) if pile.mix is not None}
    return [box.color(Mixture((box.palette[name], part) for name, part in mixes[mix].items())) for mix in sorted(mixes)]


def _nearest(piles: Sequence[Pile], box: Box, labs: Sequence[Array]) -> list[int]:
    return [int(lab_delta_e(lab, to_lab(_colors(piles, box))).argmin()) for lab in labs]


def _in_strings(piles: list[Pile], kept: Collection[int], box: Box) -> list[Pile]:
    """Number the new mixes string by string, from light to dark, and put the piles in the order of their strings.

    Washes are laid from light to dark over the whole sheet, so they are numbered so.
    """
    if not piles:
        return piles
    colors = _colors(piles, box)
    order = [mix for string in strings_of(piles, colors) for mix in string.mixes]
    if box.wash_thinner is not None:
        order.sort(key=lambda mix: -to_lab(colors[mix])[0])
    free = [mix for mix in order if mix not in kept]
    numbers = dict(zip(free, sorted(free), strict=True))
    places: dict[int, int] = {}

    def place(index: int) -> None:
        for source in piles[index].earlier:
            place(source)
        places.setdefault(index, len(places))

    by_mix = {pile.mix: index for index, pile in enumerate(piles)}
    for mix in order:
        place(by_mix[mix])
    moved = (piles[index].moved(places) for index in places)
    return [pile if pile.mix is None else Pile(pile.parts, numbers.get(pile.mix, pile.mix)) for pile in moved]


def _with_pin(piles: list[Pile], pin: Color, box: Box, whole: Box) -> tuple[list[Pile], int]:
    """Add a mix for a pinned colour, unless one matches it already. Give the piles, and its number.

    It is made as any other, of the tubes in `box`. If that leaves a miss that shows, the `whole` box is tried too.
    """
    colors = _colors(piles, whole)
    if colors and (misses := delta_e(colors, pin)).min() <= SAME:
        return piles, int(misses.argmin())
    point = to_uniform(to_lab(pin))
    used = {tube for pile in piles for tube in pile.tubes}
    box = whole.holding(paint for paint in whole.paints if paint.label in used or paint in box.paints)
    search = PaletteSearch(box, point[None], np.ones(1), piles, 1)
    number = len(colors)
    search.pin(number, point)
    with_pin = search.piles()
    miss = float(delta_e(_colors(with_pin, whole)[number], pin))
    if miss > SAME and (recipe := recipe_for(pin, (), whole)).delta_e < max(SAME, miss - MATCH):
        with_pin = [*piles, *appended(recipe, number, len(piles))]
    return _in_strings(with_pin, range(number + 1), whole), number


def _as_choice(
    piles: Sequence[Pile], box: Box, kept: Mapping[int, Color], accents: Sequence[int], pins: Mapping[Color, int]
) -> Choice:
    colors = [kept.get(mix, color) for mix, color in enumerate(_colors(piles, box))]
    tubes = {pile.mix: tuple(held) for pile, held in zip(piles, tubes_in(piles), strict=True)}
    numbers = tuple(dict.fromkeys([*accents, *range(len(colors))]))
    centres = tuple((lightness, a, b) for lightness, a, b in to_lab([colors[mix] for mix in numbers]).tolist())
    mixes = tuple((rounded(color), tubes[mix]) for mix, color in enumerate(colors))
    return Choice(centres, len(set(accents)), numbers, mixes, tuple(piles), tuple(pins.items()))
