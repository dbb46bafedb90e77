"""Growing a lattice through the patches: from one seed outwards, refitting the perspective as it goes."""

from __future__ import annotations

from dataclasses import dataclass

import cv2
import numpy as np
from scipy import ndimage
from scipy.spatial import KDTree

from paintmix import limits
from paintmix.colorimetry import Array

from .blobs import Blobs
from .geometry import SQUARE, affine, area, project

_SEEDS = 40
_REACH = 0.3  # how far a patch may lie from where it is expected, in cells


@dataclass(frozen=True)
class Lattice:
    """`matrix` takes grid coordinates to pixels. Site (c, r) is the cell from there to (c + 1, r + 1).

    `sites` are the cells where a patch was seen, `blobs` indexes those patches, and `offsets` and `sizes` say where
    each lies from its cell's centre and how large it is, in cells.
    """

    matrix: Array
    sites: Array
    blobs: Array
    offsets: Array
    sizes: Array

    def drift(self, sites: Array) -> Array:
        """How far from their centres the patches of any sites should lie, going by their row, column and neighbours."""
        return _drift(self.sites, self.offsets, sites)

    @property
    def raggedness(self) -> float:
        """The typical distance of a patch from its place in straight rows and columns, in cells."""
        return float(np.sqrt((self.offsets**2).sum(axis=1).mean()))


def find_lattices(blobs: Blobs) -> list[Lattice]:
    """Distinct lattices, the best supported first."""
    tree, lattices, tries = KDTree(blobs.centers), [], np.zeros(len(blobs.areas), int)
    seeds = 0
    for seed in np.argsort(-blobs.votes * blobs.areas**0.25)[: 15 * _SEEDS]:
        basis = None if tries[seed] >= 3 else _basis(blobs, seed)
        if basis is not None:
            lattice = _grow(blobs, tree, seed, basis)
            tries[lattice.blobs] += 1
            lattices.append(lattice)
            seeds += 1
            if seeds == _SEEDS:
                break
    lattices.sort(key=lambda each: -_support(blobs, each))
    distinct: list[Lattice] = []
    for lattice in lattices:
        if len(lattice.blobs) > 1 and all(np.isin(lattice.blobs, other.blobs).mean() < 0.5 for other in distinct):
            distinct.append(lattice)
    return distinct


def lattice_within(blobs: Blobs, matrix: Array, shape: tuple[int, int]) -> Lattice:
    """The patches that belong to the cells of a grid whose corners are known."""
    sites = np.indices(shape[::-1]).reshape(2, -1).T
    matched = np.full(len(sites), -1)
    if len(blobs.areas):
        tree = KDTree(blobs.centers)
        matched = _match(blobs, tree, matrix, sites, sites + 0.5, 0.6, 4.0)
        if (matched >= 0).any():
            rough = _describe(blobs, matrix, sites[matched >= 0], matched[matched >= 0])
            fill = float(np.median(rough.sizes.prod(axis=1)))
            matched = _match(blobs, tree, matrix, sites, sites + 0.5 + rough.drift(sites), fill, 2.2)
    return _describe(blobs, matrix, sites[matched >= 0], matched[matched >= 0])


def _support(blobs: Blobs, lattice: Lattice) -> float:
    return float((np.sqrt(blobs.areas[lattice.blobs]) * np.minimum(blobs.votes[lattice.blobs], 4)).sum()) * (
        1 - lattice.raggedness
    )


def _basis(blobs: Blobs, seed: int) -> Array | None:
    """The steps from a patch to its like on either axis, as columns: across, then down."""
    sides = blobs.sides[seed]
    apart = blobs.centers[abs(np.log(blobs.areas / blobs.areas[seed])) < 0.6] - blobs.centers[seed]
    steps: list[Array | None] = []
    within = apart @ np.linalg.inv(sides)
    for axis in (0, 1):
        along, aside = abs(within[:, axis]), abs(within[:, 1 - axis])
        lined = np.flatnonzero((along > 0.95) & (along < 3.2) & (aside < 0.45))
        nearest = lined[(along + aside)[lined].argmin()] if len(lined) else None
        steps.append(None if nearest is None else apart[nearest])
    if steps[0] is None and steps[1] is None:
        return None
    lengths = np.linalg.norm(sides, axis=1)
    gap = next(np.linalg.norm(step) - length for step, length in zip(steps, lengths, strict=True) if step is not None)
    both = [
        side * (1 + gap / length) if s is None else s for s, side, length in zip(steps, sides, lengths, strict=True)
    ]
    across, down = sorted(both, key=lambda step: -abs(step[0]) / np.linalg.norm(step))
    basis = np.array([across * np.sign(across[0]), down * np.sign(down[1])]).T
    return basis if np.linalg.det(basis) > 0.8 * blobs.areas[seed] else None


def _grow(blobs: Blobs, tree: KDTree, seed: int, basis: Array) -> Lattice:
    start = np.eye(3)
    start[:2] = np.column_stack([basis, blobs.centers[seed] - basis.sum(axis=1) / 2])
    matrix, sites, members = start, np.zeros((1, 2), int), np.array([seed])
    while np.ptp(sites, axis=0).max() <= limits.CHART_SIDE + 4:
        lattice = _describe(blobs, matrix, sites, members)
        fill = float(np.median(blobs.areas[members] / area(project(matrix, sites[:, None] + SQUARE))))
        for reach in (1, 2):  # the second steps over a row of cells that were not seen
            frontier = _frontier(sites, reach)
            matched = _match(blobs, tree, matrix, frontier, frontier + 0.5 + lattice.drift(frontier), fill, 2.2)
            fresh = np.unique(matched, return_index=True)[1]
            fresh = fresh[(matched[fresh] >= 0) & ~np.isin(matched[fresh], members)]
            if len(fresh):
                break
        else:
            break
        sites, members = np.concatenate([sites, frontier[fresh]]), np.concatenate([members, matched[fresh]])
        matrix = _fit(sites + 0.5, blobs.centers[members], start)
    return _describe(blobs, matrix @ affine(1, sites.min(axis=0)), sites - sites.min(axis=0), members)


def _frontier(sites: Array, reach: int) -> Array:
    origin = sites.min(axis=0) - reach
    taken = np.zeros(np.ptp(sites, axis=0) + 2 * reach + 1, bool)
    taken[tuple((sites - origin).T)] = True
    return np.argwhere(ndimage.maximum_filter(taken, 2 * reach + 1) & ~taken) + origin


def _match(blobs: Blobs, tree: KDTree, matrix: Array, sites: Array, spots: Array, fill: float, spread: float) -> Array:
    """For each site, the patch near its spot that covers about `fill` of a cell, within a factor `spread`, or -1."""
    near = tree.query(project(matrix, spots), range(1, min(8, tree.n) + 1))[1]
    off = abs(project(np.linalg.inv(matrix), blobs.centers[near]) - spots[:, None]).max(axis=2)
    share = blobs.areas[near] / abs(area(project(matrix, sites[:, None] + SQUARE)))[:, None].clip(1e-9)
    misfit = abs(np.log(share / fill))
    sizes = _sizes(matrix, blobs.centers[near], blobs.sides[near]).max(axis=2)
    cost = np.where((off < _REACH) & (misfit < np.log(spread)) & (sizes < 1.3), off + 0.3 * misfit, np.inf)
    return np.where(np.isfinite(cost.min(axis=1)), near[np.arange(len(near)), cost.argmin(axis=1)], -1)


def _fit(spots: Array, pixels: Array, start: Array) -> Array:
    """A homography where the sites can bear one, else an affine map that leans a little on the seed's."""
    if len(spots) >= 6 and np.linalg.eigvalsh(np.cov(spots.T))[0] > 0.25:
        matrix = cv2.findHomography(spots, pixels)[0]
        if matrix is not None:
            depth = (spots.min(axis=0) - 1 + SQUARE * (np.ptp(spots, axis=0) + 2)) @ matrix[2, :2] + matrix[2, 2]
            if depth.min() > depth.max() / 2.5:
                return matrix
    leaning = SQUARE
    inputs = np.column_stack([np.concatenate([spots, leaning]), np.ones(len(spots) + 4)])
    weights = np.array([1] * len(spots) + [0.1] * 4)[:, None]
    outputs = np.concatenate([pixels, project(start, leaning)])
    return np.vstack([np.linalg.lstsq(inputs * weights, outputs * weights)[0].T, [0, 0, 1]])


def _describe(blobs: Blobs, matrix: Array, sites: Array, members: Array) -> Lattice:
    centers = blobs.centers[members]
    offsets = project(np.linalg.inv(matrix), centers) - sites - 0.5
    return Lattice(matrix, sites, members, offsets, _sizes(matrix, centers, blobs.sides[members]))


def _sizes(matrix: Array, centers: Array, sides: Array) -> Array:
    """Patches' width and height in cells."""
    back, centers = np.linalg.inv(matrix), centers[..., None, :]
    return np.sqrt(((project(back, centers + sides / 2) - project(back, centers - sides / 2)) ** 2).sum(axis=-2))


def _drift(known: Array, offsets: Array, sites: Array) -> Array:
    apart = sites[:, None] - known[None]
    # A column shares its sideways drift and a row its vertical one.
    weights = np.where(apart == 0, 1.0, 0.15) / (1 + (apart**2).sum(axis=2, keepdims=True))
    return (weights * offsets).sum(axis=1) / (weights.sum(axis=1) + 0.05)
