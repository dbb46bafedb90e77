"""What a set of paints can reach: an index of their mixes, and a map of those in hue and chroma."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from paintmix.box.box import Box
from paintmix.color.colorimetry import Array, lab_delta_e, to_lab, to_uniform
from paintmix.support.threads import one_blas_thread

from .least_squares import LeastSquares

#: Mixes in the sample.
_SAMPLES = 120_000
#: The most paints in one mix of the sample.
_PAINTS_A_MIX = 4
#: The index keeps one mix from each cube of this side, in about CIEDE2000.
_CELL = 2.0
#: In finding the closest mix, lightness counts this much more than CIEDE2000 has it: a picture lives by its values.
_LIGHTNESS_FIRST = np.array([1.1, 1, 1])
#: Iterations of Levenberg-Marquardt from the nearest mix in the sample.
_REFINING_STEPS = 4
#: Distances between pairs of points that are worked out at once.
_AT_ONCE = 2_000_000


class Nearest(NamedTuple):
    """A mix for each of some colours: columns of palette positions and of shares, and rows of sRGB and of Lab."""

    sets: Array
    shares: Array
    colors: Array
    lab: Array


def nearest_rows(points: Array, others: Array) -> Array:
    """Find the position of the nearest of the others to each point."""
    others = others.astype(np.float32)
    half_squares = (others**2).sum(axis=1) / 2
    step = max(1, _AT_ONCE // len(others))
    blocks = (points[at : at + step].astype(np.float32) @ others.T for at in range(0, max(1, len(points)), step))
    return np.concatenate([np.subtract(block, half_squares, out=block).argmax(axis=1) for block in blocks])


class Gamut:
    """A dense, seeded sample of the mixes of up to four of the paints, at ratios up to some thousands to one.

    `sets` and `shares` have a column for each mix, and `colors` and `lab` a row.
    """

    @one_blas_thread()
    def __init__(self, box: Box) -> None:
        self.box = box
        paints = box.paints
        random = np.random.default_rng(0)
        sets = random.integers(len(paints), size=(_PAINTS_A_MIX, _SAMPLES))
        parts = np.exp(random.uniform(-1, 0, sets.shape) * random.choice([2, 3, 6], _SAMPLES))
        parts[np.arange(_PAINTS_A_MIX)[:, None] >= random.choice([2, 3, 4, 4], _SAMPLES)] = 0
        # Pale colours need far more of the lightest paint than chance would give them.
        sets[0, ::3] = to_lab(np.array([paint.rgb for paint in paints], float))[:, 0].argmax()
        parts[0, ::3] = np.exp(random.uniform(-1, 7, len(parts[0, ::3])))
        sets[0, : len(paints)] = np.arange(len(paints))
        parts[1:, : len(paints)] = 0
        for i in range(_PAINTS_A_MIX):  # a paint drawn twice is one ingredient
            for j in range(i):
                same = sets[i] == sets[j]
                parts[j, same] += parts[i, same]
                parts[i, same] = 0
        self.sets = np.where(parts > 0, sets, sets[0])
        self.shares = parts / parts.sum(axis=0)
        blocks = (np.s_[:, at : at + 8192] for at in range(0, _SAMPLES, 8192))
        mixes = np.concatenate([box.model.mix_sets(box.latents, self.sets[own], self.shares[own]) for own in blocks])
        self.colors = np.rint(mixes).astype(np.uint8)
        self.lab = to_lab(self.colors)

    def nearest(self, lab: Array, among: Sequence[int] | None = None) -> Array:
        """Find the position in the sample of a mix near each Lab colour, using only the paints `among` if given."""
        rows = self._index if among is None else self._thinned(np.asarray(np.isin(self.sets, among).all(axis=0)))
        return np.asarray(rows[nearest_rows(to_uniform(lab) * _LIGHTNESS_FIRST, self._uniform[rows])])

    def closest(self, lab: Array, among: Sequence[int] | None = None) -> Nearest:
        """Find the same mixes as `nearest`, and refine their proportions."""
        rows = self.nearest(lab, among)
        sets = self.sets[:, rows]
        shares = self.shares[:, rows]
        if len(rows):
            solver = LeastSquares(self.box.model, self.box.latents, to_uniform(lab), difference=_value_first)
            shares = solver.refined(solver.mixes(sets, shares), _REFINING_STEPS).shares
        colors = self.box.model.mix_sets(self.box.latents, sets, shares)
        return Nearest(sets, shares, colors, to_lab(colors))

    @one_blas_thread()
    def distance(self, color: Sequence[float]) -> float:
        """Measure the CIEDE2000 from a colour to the closest mix."""
        lab = to_lab(np.array([color], float))
        return float(min(lab_delta_e(lab, self.closest(lab).lab)[0], lab_delta_e(lab, self.lab[self._index]).min()))

    @cached_property
    def _uniform(self) -> Array:
        return np.asarray(to_uniform(self.lab) * _LIGHTNESS_FIRST, np.float32)

    @cached_property
    def _cells(self) -> Array:
        """Each mix's cube, numbered from 0."""
        return np.asarray(
            np.unique((self._uniform // _CELL).astype(int) @ [1 << 20, 1 << 10, 1], return_inverse=True)[1]
        )

    @cached_property
    def _index(self) -> Array:
        return self._thinned(np.ones(_SAMPLES, bool))

    def _thinned(self, is_allowed: Array) -> Array:
        """Keep the first allowed mix of each cube. The pure paints come first of all."""
        rows = np.flatnonzero(is_allowed)[::-1]
        firsts = np.full(self._cells.max() + 1, -1)
        firsts[self._cells[rows]] = rows
        return firsts[firsts >= 0]

    def view(self, size: int, reach: float, lightness: float, band: float | None) -> tuple[Array, Array]:
        """Draw a square of the a*b* plane out to chroma `reach`, and a mask of the pixels that some mix reaches.

        Each pixel shows the mix nearest to `lightness`. With `band`, mixes further than that from it are left out.
        """
        x, y = position(self.lab, size, reach)
        off = abs(self.lab[:, 0] - lightness)
        shown = np.flatnonzero(off <= (np.inf if band is None else band))
        shown = shown[np.argsort(off[shown])]
        shown = shown[np.unique(y[shown] * size + x[shown], return_index=True)[1]]
        picture = np.zeros((size, size, 3), np.uint8)
        mask = np.zeros((size, size), bool)
        picture[y[shown], x[shown]] = self.colors[shown]
        mask[y[shown], x[shown]] = True
        for _ in range(8):
            _blend(picture, mask, ~mask & (_around(mask[..., None])[..., 0] >= 5))  # pixels that the sample missed
        for _ in range(2):
            _blend(picture, mask, mask)  # the sample's mixes vary in lightness, which would show as speckle
        return picture, mask


def _value_first(uniform: Array, lab: Array) -> Array:
    return np.asarray((to_uniform(lab) - uniform) * _LIGHTNESS_FIRST)


def _around(values: Array) -> Array:
    """Sum over each pixel and its eight neighbours."""
    padded = np.pad(values.astype(int), [(1, 1), (1, 1), (0, 0)])
    return np.asarray(np.lib.stride_tricks.sliding_window_view(padded, (3, 3), axis=(0, 1)).sum(axis=(-1, -2)))


def _blend(picture: Array, mask: Array, chosen: Array) -> None:
    """Give the chosen pixels the mean colour of the reached ones around them, and count them as reached."""
    picture[chosen] = _around(picture)[chosen] // _around(mask[..., None])[chosen]
    mask |= chosen


def position(lab: Array, size: int, reach: float) -> tuple[Array, Array]:
    """Place Lab colours in a view: a* runs right, to red, and b* up, to yellow."""
    x, y = (np.clip((1 + value / reach) / 2 * size, 0, size - 1).astype(int) for value in (lab[..., 1], -lab[..., 2]))
    return x, y
