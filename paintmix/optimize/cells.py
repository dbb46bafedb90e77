"""Cells: ranges of ratio between the paints of a set, and the whole-number recipes that lie in them."""

from __future__ import annotations

import itertools
from typing import NamedTuple

import numpy as np

from paintmix.color.colorimetry import Array

#: Ratios are halved on a log scale, which turns linear below this: a trace of paint changes little.
_TRACE = 0.02


class Cells(NamedTuple):
    """Boxes in the space of ratios between paints, as columns.

    Each cell belongs to the set `owner`, of which the paint `lead` has the most parts.
    `low` and `high` have a row for each other paint, counting on from `lead`: its ratio to the lead, in (low, high].
    """

    owner: Array
    lead: Array
    low: Array
    high: Array

    @classmethod
    def covering(cls, owners: Array, size: int, max_parts: int) -> Cells:
        """Make cells that hold every recipe of these sets."""
        high = np.ones((size - 1, len(owners) * size))
        return cls(owners.repeat(size), np.tile(np.arange(size), len(owners)), high / max_parts, high)

    def take(self, which: Array | slice) -> Cells:
        """Select some of the cells."""
        return Cells(*(field[..., which] for field in self))

    def corners(self) -> Array:
        """Give the parts at each cell's corners: `(size, corners, n)`."""
        ends = [np.array(corner) for corner in itertools.product(*zip(self.low, self.high, strict=True))]
        return self._in_order(np.ones((1, len(ends), len(self.owner))), np.stack(ends, axis=1))

    def middles(self, max_parts: int) -> tuple[Array, Array]:
        """Give the owners and parts of recipes near the cells' centres."""
        ratios = (self.low + self.high) / 2
        parts = np.maximum(1, ratios * max_parts / (1 + ratios.sum(axis=0))).astype(int)
        lead = max_parts - parts.sum(axis=0)
        return self.owner[lead > 0], self._in_order(lead[None], parts)[:, lead > 0]

    def split(self) -> Cells:
        """Halve each cell across its widest ratio."""
        low = self.low + _TRACE
        high = self.high + _TRACE
        widest = (high / low).argmax(axis=0)
        each = np.arange(len(self.owner))
        halves = self.take(each.repeat(2))
        cut = np.sqrt(low * high)[widest, each] - _TRACE
        halves.high[widest, 2 * each] = halves.low[widest, 2 * each + 1] = cut
        return halves

    def sparse(self, max_parts: int) -> Array:
        """Mark the cells that hold so few recipes that mixing them costs less than bounding the cell."""
        most = self._most(max_parts)
        size = len(self.low) + 1
        return np.asarray((most * (self.high - self.low)).prod(axis=0) * most / size <= 12 + most / 50)

    def recipes(self, max_parts: int) -> tuple[Array, Array]:
        """List the owner and parts of each recipe in the cells. Those under half of `max_parts` appear as multiples."""
        least = (max_parts / 2 / (1 + self.high.sum(axis=0))).astype(int)
        cell, step = _count_up(np.maximum(0, self._most(max_parts).astype(int) - least))
        lead = least[cell] + 1 + step
        floor = (self.low[:, cell] * lead).astype(int)
        sides = (self.high[:, cell] * lead).astype(int) - floor
        box, rest = _count_up(sides.prod(axis=0))
        parts = floor[:, box] + 1
        for row, side in zip(parts, sides, strict=True):
            rest, step = np.divmod(rest, side[box])
            row += step
        allowed = parts.sum(axis=0) + lead[box] <= max_parts
        box = box[allowed]
        parts = parts[:, allowed]
        cells = self.take(cell[box])
        return cells.owner, cells._in_order(lead[box][None], parts)

    def _most(self, max_parts: int) -> Array:
        return np.asarray(max_parts / (1 + self.low.sum(axis=0)) + 1e-9)

    def _in_order(self, lead: Array, others: Array) -> Array:
        parts = np.concatenate([lead, others])
        rows = np.arange(len(parts)).reshape(-1, *[1] * (parts.ndim - 1))
        return np.take_along_axis(parts, (rows - self.lead) % len(parts), axis=0)


def _count_up(lengths: Array) -> tuple[Array, Array]:
    """Give the run of each place, and the place within it, for runs of these lengths laid end to end."""
    run = np.repeat(np.arange(len(lengths)), lengths)
    return run, np.arange(len(run)) - (lengths.cumsum() - lengths)[run]
