"""Choosing a palette's piles together, so that they make strings.

It is a large neighbourhood search (Shaw, 1998; "ruin and recreate" in Schrimpf et al., 2000). Each round takes out a
few piles, with all that were made from them, and puts each back in the cheapest way that the rest allow. The cost is
that of `recipes/cost.py`: the miss to expect, averaged over the picture, and the work, averaged over the mixes.

A pile may be made from another only if it keeps the hue of their string's mother colour. Colours are in the coordinates
of `to_uniform`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from paintmix.box.box import Box
from paintmix.color.colorimetry import Array
from paintmix.paints.pile import Pile
from paintmix.recipes.cost import PREMIX, TUBE, UNRELATED, doubt_of, matching_cost, miss_to_expect

from .derivations import Derivations, Deriver

#: How many times a pile is put back, in all. This sets the time that the search takes.
_INSERTIONS = 480
#: How many of the piles nearest to a mix's aim are scored on the whole picture.
_SHORTLIST = 24
#: How many of those may come from one source.
_FROM_EACH = 4
#: Piles that are lighter or darker than a mix's aim by more than this are not looked at, if there are others.
_WINDOW = 5.0
#: A round that costs this much more is accepted at first, falling to nothing (threshold accepting; Dueck, 1990).
_THRESHOLD = 0.03
#: The piles of a palette miss together, and are judged beside each other. So only this share of the doubt counts.
_SHARED_DOUBT = 0.5
#: A string may reach this many times its mother's chroma.
_MOST_CHROMA = 1.8
#: It keeps at least this share of that, but for less as it comes within `_NEAR_THE_END` of black or white.
_LEAST_CHROMA = 0.55
_NEAR_THE_END = 22.0
#: The lightness of black and white paint, either side of 0.
_END = 34.0
#: The most piles that may lie between a mother colour and a mix. Each one's error is handed on.
_MOST_BETWEEN = 1
#: It may stray from its mother's hue by this distance, and by this share of its own chroma.
_STRAY = 2.5
_STRAY_BY_CHROMA = 0.2


class Node(NamedTuple):
    """A pile of the palette. `parent` is the key of the pile that it starts from, if any.

    `mother` is the colour of the first painted pile of its string, and is None for a premix.
    """

    parent: int | None
    base: int
    counts: Array
    shares: Array
    point: Array
    work: float
    mother: Array | None


#: Piles by their keys. A mix's key is its number from 0, and a premix's is negative.
Nodes = dict[int, Node]


def in_string(points: Array, mother: Array) -> Array:
    """Tell which colours `(n, 3)` keep the hue of a mother colour: they lie near the line from grey through it."""
    least = _LEAST_CHROMA * ((_END - abs(points[:, 0])) / _NEAR_THE_END).clip(0, 1)
    along = (points[:, 1:] @ mother[1:] / (mother[1:] @ mother[1:] + 1e-6)).clip(least, _MOST_CHROMA)
    stray = np.linalg.norm(points[:, 1:] - along[:, None] * mother[1:], axis=1)
    return np.asarray(stray <= _STRAY + _STRAY_BY_CHROMA * np.linalg.norm(points[:, 1:], axis=1))


class PaletteSearch:
    """The search for one picture, whose colours are `points` `(n, 3)` with these `weights`.

    `kept` are piles that stay as they are, by their mixes' numbers, and `count` is how many mixes there will be.
    """

    def __init__(self, box: Box, points: Array, weights: Array, kept: Sequence[Pile], count: int) -> None:
        self._names = box.names
        self._deriver = Deriver(box)
        self._doubt = _SHARED_DOUBT * doubt_of(box)
        self._points = points.astype(np.float32)
        self._weights = weights
        self._per_mix = 1 / count
        self._from_tubes = _by_lightness(self._deriver.from_tubes())
        self._derived: dict[bytes, Derivations] = {}
        self.nodes = self._as_nodes(kept)
        self._kept = set(self.nodes)
        premixes = self._deriver.premixes()
        for row in range(len(premixes.work)):
            self.nodes[-1 - len(kept) - row] = _node(premixes, row, None, None)

    def search(self, aims: Mapping[int, Array], progress: Callable[[float], object]) -> None:
        """Add a mix for each of these numbers, starting from about these colours."""
        if not aims:
            return
        random = np.random.default_rng(0)
        current = self._recreated(self.nodes, dict(aims), random)
        cost = least = self.cost(current)
        self.nodes = current
        done = 0
        insertions = min(_INSERTIONS, _INSERTIONS * len(aims) // 8)
        while done < insertions:
            progress(done / insertions)
            ruined, banned = self._ruin(current, sorted(aims), random)
            rest = {key: node for key, node in current.items() if key not in ruined}
            trial = self._recreated(rest, {key: current[key].point for key in sorted(ruined)}, random, banned)
            done += len(ruined)
            trial_cost = self.cost(trial)
            if trial_cost < cost + _THRESHOLD * (1 - done / insertions):
                current = trial
                cost = trial_cost
            if trial_cost < least:
                self.nodes = trial
                least = trial_cost

    def pin(self, number: int, point: Array) -> None:
        """Add the mix that matches one colour at the least cost, and leave the others as they are."""

        def cost_of(points: Array) -> Array:
            return matching_cost(np.linalg.norm(points - point, axis=1), self._doubt)

        options = self._options(self.nodes, point, cost_of, 1.0, None)
        self.nodes[number] = min(options, key=lambda option: option[1] + cost_of(option[0].point[None])[0])[0]

    def cost(self, nodes: Nodes) -> float:
        """Give the cost of a whole palette."""
        used = _in_use(nodes)
        miss = self._misses(np.array([node.point for key, node in used.items() if key >= 0])).min(axis=0)
        work = sum(
            node.work + PREMIX * (key < 0) + UNRELATED * (key >= 0 and _is_mother(node)) for key, node in used.items()
        )
        return float(self._weights @ miss + self._per_mix * (work + TUBE * _tubes(used.values()).sum()))

    def piles(self) -> list[Pile]:
        """List the palette's piles, each after the one that it is made from."""
        places: dict[int, int] = {}
        piles: list[Pile] = []

        def place(key: int) -> int:
            if key not in places:
                node = self.nodes[key]
                parts: dict[str | int, int] = {} if node.parent is None else {place(node.parent): node.base}
                parts.update({self._names[tube]: int(node.counts[tube]) for tube in np.flatnonzero(node.counts)})
                places[key] = len(piles)
                piles.append(Pile(parts, key if key >= 0 else None))
            return places[key]

        for key in sorted(key for key in self.nodes if key >= 0):
            place(key)
        return piles

    def _as_nodes(self, piles: Sequence[Pile]) -> Nodes:
        keys = [-1 - index if pile.mix is None else pile.mix for index, pile in enumerate(piles)]
        nodes: Nodes = {}
        for key, pile in zip(keys, piles, strict=True):
            parent, base = next(((keys[index], part) for index, part in pile.earlier.items()), (None, 0))
            counts = np.array([[pile.parts.get(name, 0) for name in self._names]])
            mixed = self._deriver.mixed(
                np.array([base]), counts, 0 * counts[0] if parent is None else nodes[parent].shares
            )
            inherited = None if parent is None else nodes[parent].mother
            nodes[key] = _node(mixed, 0, parent, mixed.points[0] if inherited is None and key >= 0 else inherited)
        return nodes

    def _ruin(self, nodes: Nodes, free: Sequence[int], random: np.random.Generator) -> tuple[set[int], int | None]:
        """Choose the mixes to take out: a few of like colour, or all that hold one tube, which is then banned."""
        banned = None
        holders = np.array([nodes[key].shares > 0 for key in free])
        if random.random() < 0.2:
            odds = holders.any(axis=0) / (holders.sum(axis=0) ** 2 + 1e-9)
            banned = int(random.choice(len(odds), p=odds / odds.sum()))
            ruined = {key for key, holds in zip(free, holders[:, banned], strict=True) if holds}
        else:
            points = np.array([nodes[key].point for key in free])
            apart = np.linalg.norm((points - random.choice(points)) * [0.5, 1, 1], axis=1)
            ruined = {free[i] for i in np.argsort(apart, kind="stable")[: random.integers(1, 5)]}
        while children := {key for key in free if nodes[key].parent in ruined} - ruined:
            ruined |= children
        return ruined, banned

    def _recreated(
        self, nodes: Nodes, aims: dict[int, Array], random: np.random.Generator, banned: int | None = None
    ) -> Nodes:
        """Put these mixes in, one at a time. Those still to come are counted on to be near their aims."""
        nodes = dict(nodes)
        misses = {key: self._misses(node.point[None])[0] for key, node in nodes.items() if key >= 0}
        misses |= {key: self._misses(aim[None])[0] for key, aim in aims.items()}
        for key in random.permutation(list(aims)).tolist():
            own = misses.pop(key)
            others = np.min([*misses.values(), np.full(len(own), np.inf)], axis=0)
            nodes[key] = self._cheapest(nodes, aims[key], own, others, banned)
            misses[key] = self._misses(nodes[key].point[None])[0]
        return nodes

    def _cheapest(self, nodes: Nodes, aim: Array, own: Array, others: Array, banned: int | None) -> Node:
        """Find the best pile for a mix that misses the picture's colours by `own`, where the rest miss by `others`."""
        if not (own < others).any():  # it serves nothing, so it goes where the picture is worst served
            aim = self._points[(self._weights * (others - self._doubt)).argmax()]
            own = self._misses(aim[None])[0]
        pull = self._weights * (own <= others) / own
        centre = (pull @ self._points / pull.sum()).astype(np.float32)
        share = float(self._weights @ (own <= others))
        spread = share / pull.sum()

        def rough_cost(points: Array) -> Array:
            return np.asarray(share * np.sqrt(((points - centre) ** 2).sum(axis=1) + spread**2))

        options = list(self._options(nodes, centre, rough_cost, self._per_mix, banned))
        misses = np.minimum(self._misses(np.array([node.point for node, _ in options])), others) @ self._weights
        return options[int((misses + [work for _, work in options]).argmin())][0]

    def _options(
        self, nodes: Nodes, aim: Array, cost_of: Callable[[Array], Array], scale: float, banned: int | None
    ) -> Iterator[tuple[Node, float]]:
        """Yield the few most promising piles for a colour, each with all the work that it adds, times `scale`."""
        used = _in_use(nodes)
        new_tube = TUBE * ~_tubes(used.values(), len(self._names))
        if banned is not None:
            new_tube[banned] = 1e3
        found: list[tuple[float, int, Derivations, int, int | None, Array | None, float]] = []
        for parent in (None, *nodes):
            source = None if parent is None else nodes[parent]
            mother = None if source is None else source.mother
            if mother is not None and (_depth(nodes, parent) > _MOST_BETWEEN or not in_string(aim[None], mother)[0]):
                continue
            near = _near(self._from_tubes if source is None else self._derived_from(source), aim[0])
            if not len(near.work):
                continue
            work = near.work + (near.shares > 0) @ new_tube + (UNRELATED if mother is None else 0)
            work += source.work + PREMIX if source is not None and parent not in used else 0
            costs = cost_of(near.points) + scale * work
            for row in np.argpartition(costs, min(_FROM_EACH, len(costs)) - 1)[:_FROM_EACH].tolist():
                found.append((costs[row], len(found), near, row, parent, mother, scale * work[row]))
        for _, _, near, row, parent, mother, added in sorted(found)[:_SHORTLIST]:
            yield _node(near, row, parent, near.points[row] if mother is None else mother), added

    def _derived_from(self, node: Node) -> Derivations:
        key = node.shares.tobytes() + (b"" if node.mother is None else node.mother.tobytes())
        if key not in self._derived:
            piles = self._deriver.from_pile(node.shares)
            self._derived[key] = _by_lightness(
                piles if node.mother is None else piles.take(in_string(piles.points, node.mother))
            )
        return self._derived[key]

    def _misses(self, points: Array) -> Array:
        """The miss to expect of each of the picture's colours, if it is painted with each of these: `(points, n)`."""
        return miss_to_expect(np.linalg.norm(points[:, None] - self._points, axis=2), self._doubt)


def _node(piles: Derivations, row: int, parent: int | None, mother: Array | None) -> Node:
    base, counts, shares, point, work = (column[row] for column in piles)
    return Node(parent, int(base), counts, shares, point, float(work), mother)


def _is_mother(node: Node) -> bool:
    return node.mother is not None and bool((node.mother == node.point).all())


def _depth(nodes: Nodes, key: int | None) -> int:
    """Count the painted piles that a pile is made by way of."""
    parent = None if key is None else nodes[key].parent
    return 0 if parent is None or parent < 0 else 1 + _depth(nodes, parent)


def _in_use(nodes: Nodes) -> Nodes:
    """Leave out the premixes that no mix is made from."""
    keys = [key for key in nodes if key >= 0]
    for key in keys:
        parent = nodes[key].parent
        if parent is not None and parent not in keys:
            keys.append(parent)
    return {key: nodes[key] for key in keys}


def _tubes(nodes: Iterable[Node], size: int = 0) -> Array:
    """Mark the tubes that any of these piles holds."""
    return np.asarray(np.any([node.shares > 0 for node in nodes] or [np.zeros(size, bool)], axis=0))


def _by_lightness(piles: Derivations) -> Derivations:
    return piles.take(np.argsort(piles.points[:, 0], kind="stable"))


def _near(piles: Derivations, lightness: float) -> Derivations:
    """Of piles in order of lightness, take those about as light as this, or as the nearest that there are."""
    own = piles.points[:, 0]
    if not len(own):
        return piles
    nearest = own[min(int(np.searchsorted(own, lightness)), len(own) - 1)]
    start, end = np.searchsorted(own, [min(nearest, lightness) - _WINDOW, max(nearest, lightness) + _WINDOW])
    return piles.take(np.s_[start:end])
