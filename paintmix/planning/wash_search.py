"""Choosing a few washes together, so that they and their overlaps make a picture's colours.

It is coordinate descent on the cost of `recipes/cost.py`: one wash at a time is replaced by the best of a sample of all
the washes that flow. Colours are in the coordinates of `to_uniform`.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Mapping, Sequence
from functools import cache

import numpy as np

from paintmix.box.box import Box
from paintmix.color.colorimetry import Array, to_lab, to_uniform
from paintmix.mixing.coat_optics import coat_latent, coat_model, thin_scatter
from paintmix.mixing.coats import Film, body_of
from paintmix.models.layers import Ground
from paintmix.paints.mixture import Mixture
from paintmix.paints.pile import Pile
from paintmix.recipes.cost import TUBE, miss_to_expect

from .derivations import Deriver, wash_patterns

#: The most washes that may lie on one place. More would turn to mud.
DEEPEST = 3
#: The doubt in a painted place, in CIEDE2000. Paper has none, so near-whites are left bare.
_DOUBT = 2.0
#: The work of keeping the first wash out of a place that will be painted. It is easier to flood the sheet.
_CUTTING_ROUND = 1.0
#: The work of laying a later wash on bare paper, where it must meet its neighbours' edges and cannot just cover them.
_BUTTING = 1.0
#: How many washes like the present one, and how many others, are tried in its place.
_NEAR = 110
_FAR = 130
_STARTS = 2
_ROUNDS = 3
#: A wash makes about this many of the picture's colours, which share its work.
_SHARED_BY = 3

#: The washes on one place, by their numbers in the order of laying.
Stack = tuple[int, ...]


@cache
def stacks_of(washes: int) -> tuple[Stack, ...]:
    """List every way in which so many washes can lie on one place. The first is bare paper."""
    return tuple(stack for depth in range(DEEPEST + 1) for stack in itertools.combinations(range(washes), depth))


def costs_of(points: Array, colors: Array, stacks: Sequence[Stack]) -> Array:
    """Cost painting `points` `(n, 3)` with `stacks` of the sRGB `colors` `(..., stacks, 3)`: `(..., stacks, n)`."""
    own = to_uniform(to_lab(colors)).astype(np.float32)
    squares = (own**2).sum(axis=-1)[..., None] - 2 * own @ points.T + (points**2).sum(axis=-1)
    doubt = np.array([[_DOUBT * bool(stack)] for stack in stacks], np.float32)
    work = np.array([[_work_of(stack)] for stack in stacks], np.float32)
    return np.asarray(miss_to_expect(np.sqrt(np.maximum(squares, 0)), doubt) + work)


def _work_of(stack: Stack) -> float:
    return 0.0 if not stack or stack[0] == 0 else _CUTTING_ROUND + _BUTTING * (len(stack) == 1)


class Washes:
    """Every wash of a box that flows, one to a row, and after them any `others`."""

    def __init__(self, box: Box, others: Sequence[Pile] = ()) -> None:
        deriver = Deriver(box)
        water = deriver.lightener
        given = np.array([[pile.parts.get(name, 0) for name in box.names] for pile in others], int)
        patterns = wash_patterns(len(box.paints), water)
        counts = np.vstack([patterns, given.reshape(-1, len(box.paints))])
        self._box = box
        self._counts = counts
        self.choices = len(patterns)
        self.paper = np.array(box.color(Mixture([(box.paints[water], 1)])), float)
        mixed = deriver.mixed(np.zeros(len(counts), int), counts, np.zeros(len(box.paints)))
        self.work = mixed.work
        self.points = mixed.points
        paints = counts * (np.arange(len(box.paints)) != water)
        self.tubes = paints > 0
        shares = (paints / paints.sum(axis=1, keepdims=True)).T
        model = coat_model(box.profile)
        self._film = Film(
            model,
            np.array([coat_latent(paint, box.profile) for paint in box.paints]).T @ shares,
            np.array([thin_scatter(paint, box.profile) for paint in box.paints]).T @ shares,
            (shares**2).sum(axis=0),
            body_of(paints.sum(axis=1), [(box.paints[water], counts[:, water])], model),
            [box.paints[water]],
        )

    def pile(self, row: int, number: int) -> Pile:
        """Give a wash as a pile."""
        return Pile(
            {name: int(part) for name, part in zip(self._box.names, self._counts[row], strict=True) if part}, number
        )

    def laid(self, rows: Array, grounds: Array) -> Array:
        """Lay each of these washes on each dry sRGB ground `(n, 3)`, as `glaze` does: `(rows, n, 3)`."""
        model, latent, thin, purity, body, thinners = self._film
        each = np.repeat(rows, len(grounds))
        film = Film(model, latent[:, each], thin[:, each], np.take(purity, each), np.take(body, each), thinners)
        ground = Ground(*(np.tile(part, len(rows)) for part in Ground.of_colors(grounds, model)))
        return np.rint(film.over(ground, np.ones(1))).reshape(len(rows), len(grounds), 3)

    def colors(self, rows: Sequence[int]) -> Array:
        """Predict the sRGB of each of `stacks_of(len(rows))`, for these washes in the order of laying."""
        colors: dict[Stack, Array] = {(): self.paper}
        for number, row in enumerate(rows):
            under = [stack for stack in colors if len(stack) < DEEPEST]
            laid = self.laid(np.array([row]), np.array([colors[stack] for stack in under]))[0]
            colors |= {(*stack, number): color for stack, color in zip(under, laid, strict=True)}
        return np.array([colors[stack] for stack in stacks_of(len(rows))])


class WashSearch:
    """The search for one picture, whose colours are `points` `(n, 3)` with these `weights`.

    A solution lists the rows of `count` washes in the order of laying. Those that are `fixed` keep their numbers.
    """

    def __init__(self, washes: Washes, points: Array, weights: Array, count: int, fixed: Mapping[int, int]) -> None:
        self._washes = washes
        self._points = points.astype(np.float32)
        self._weights = weights.astype(np.float32)
        self._count = count
        self._fixed = fixed
        self._free = [number for number in range(count) if number not in fixed]
        self._random = np.random.default_rng(0)

    def search(self, progress: Callable[[float], object]) -> list[int]:
        """Find washes for a painter who could put any of them on any pixel."""
        found = []
        for start in range(_STARTS):
            rows = [self._fixed.get(number, self._palest()) for number in range(self._count)]
            for done in range(_ROUNDS):
                progress((start + done / _ROUNDS) / _STARTS)
                for number in self._random.permutation(self._free).tolist():
                    rows[number], cost = self._best_instead(rows, number, None)
            found.append((cost if self._free else 0.0, rows))
        return self.in_order(min(found)[1])

    def refitted(self, rows: Sequence[int], places: Array) -> list[int]:
        """Improve washes whose shapes are settled. `places` `(stacks, n)` weighs each colour under each stack."""
        rows = list(rows)
        for number in self._free:
            rows[number], _ = self._best_instead(rows, number, places)
        return self.in_order(rows)

    def in_order(self, rows: Sequence[int]) -> list[int]:
        """Put the light washes before the dark."""
        palest_first = iter(
            sorted((rows[number] for number in self._free), key=lambda row: -self._washes.points[row, 0])
        )
        return [row if number in self._fixed else next(palest_first) for number, row in enumerate(rows)]

    def _palest(self) -> int:
        return int(self._washes.points[: self._washes.choices, 0].argmax())

    def _best_instead(self, rows: Sequence[int], number: int, places: Array | None) -> tuple[int, float]:
        """Find the best wash for one number, and the cost with it. Washes are nearly clear, so it is tried on top."""
        washes = self._washes
        others = [*rows[:number], *rows[number + 1 :]]
        without = [stack for stack in stacks_of(len(rows)) if number not in stack]
        colors = washes.colors(others)
        has_room = [len(stack) < DEEPEST for stack in without]
        with_it = [tuple(sorted((*stack, number))) for stack in itertools.compress(without, has_room)]
        apart = np.linalg.norm(washes.points[: washes.choices] - washes.points[rows[number]], axis=1)
        near = np.argsort(apart, kind="stable")[: 3 * _NEAR]
        tried = np.concatenate([
            [rows[number]], self._random.permutation(near)[:_NEAR], self._random.integers(washes.choices, size=_FAR)
        ])  # fmt: skip
        misses = costs_of(self._points, washes.laid(tried, colors[has_room]), with_it)
        if places is None:
            otherwise = costs_of(self._points, colors, without).min(axis=0)
            costs = np.minimum(misses.min(axis=1), otherwise) @ self._weights
        else:
            costs = np.einsum("wsn,sn->w", misses, places[[stacks_of(len(rows)).index(stack) for stack in with_it]])
        tubes = (washes.tubes[tried] | washes.tubes[others].any(axis=0)).sum(axis=1)
        costs = costs + (washes.work[tried] + washes.work[others].sum() + TUBE * tubes) / (_SHARED_BY * self._count)
        return int(tried[costs.argmin()]), float(costs.min())
