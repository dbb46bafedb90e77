"""Growing a lattice through the patches: from one seed outwards, refitting the perspective as it goes."""

from __future__ import annotations

from dataclasses import dataclass

import cv2
import numpy as np
from scipy import ndimage
from scipy.spatial import KDTree

from paintmix.core import limits
from paintmix.core.colorimetry import Array

from ..geometry import SQUARE, affine, area, in_box, project
from .blobs import Blobs

#: So many lattices are grown, from at most so many patches. A patch already in so many of them seeds no more.
_SEEDS, _MOST_TRIED, _WELL_TRIED = 24, 600, 4
#: How far a patch may lie from where it is expected, in cells.
_REACH, _FAR_REACH = 0.3, 0.42
#: A patch's area is within this factor of its neighbours'; or of `_USUAL_FILL` of a cell within the wider one.
_AREA_FACTOR, _WIDE_AREA_FACTOR, _USUAL_FILL = 2.2, 4.0, 0.6
#: No patch is wider or taller than this, in cells.
_LARGEST_PATCH = 1.3
#: A patch's neighbour lies between these distances along its side, and within this to one side, in its own sides.
_NEAREST, _FARTHEST, _ASIDE = 0.95, 3.2, 0.45
#: The far side of a grid is at most this many times as distant as its near side.
_STEEPEST = 2.5
#: The share of a column's drift that carries over to the next.
_CARRY = 0.08
#: Passes past this many make a patch no clearer.
CLEAR_VOTES = 4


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

    def only(self, blobs: Array) -> Lattice:
        """With just these of its patches."""
        kept = np.isin(self.blobs, blobs)
        return Lattice(self.matrix, self.sites[kept], self.blobs[kept], self.offsets[kept], self.sizes[kept])

    @property
    def raggedness(self) -> float:
        """The typical distance of a patch from where the other patches put it, in cells."""
        off = self.offsets - _drift(self.sites, self.offsets, self.sites, own=False)
        return float(np.sqrt((off**2).sum(axis=1).mean()))


def find_lattices(blobs: Blobs) -> list[Lattice]:
    """Distinct lattices, the best supported first."""
    tree, lattices, tries = KDTree(blobs.centers), [], np.zeros(len(blobs.areas), int)
    seeds = 0
    for seed in np.argsort(-blobs.votes * blobs.areas**0.25)[:_MOST_TRIED]:
        basis = None if tries[seed] >= _WELL_TRIED else _basis(blobs, seed)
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
        if len(lattice.blobs) > 1 and not any(_agree(lattice, other) for other in distinct):
            distinct.append(lattice)
    return distinct


def lattice_within(blobs: Blobs, matrix: Array, shape: tuple[int, int], known: Array, members: Array) -> Lattice:
    """The patches of a grid whose corners are known. `members` are already known to lie at the sites `known`."""
    sites = np.indices(shape[::-1]).reshape(2, -1).T
    lattice = describe(blobs, matrix, known, members)
    if not len(blobs.areas):
        return lattice
    tree = KDTree(blobs.centers)
    for reach in (_REACH, _REACH, _FAR_REACH):  # each round learns more of the drift
        if len(lattice.sites):
            drift, fill, factor = lattice.drift(sites), float(np.median(lattice.sizes.prod(axis=1))), _AREA_FACTOR
        else:
            drift, fill, factor = _line_drift(blobs, matrix, sites), _USUAL_FILL, _WIDE_AREA_FACTOR
        matched = _match(blobs, tree, matrix, sites + 0.5 + drift, fill, factor, reach)
        lattice = describe(blobs, matrix, sites[matched >= 0], matched[matched >= 0])
    return lattice


def fitted(blobs: Blobs, sites: Array, members: Array, near: Array) -> Lattice:
    """The lattice through patches at these sites, counted afresh from 0. `near` is about its matrix."""
    first = sites.min(axis=0)
    return describe(blobs, _fit(sites + 0.5, blobs.centers[members], near) @ affine(1, first), sites - first, members)


def _line_drift(blobs: Blobs, matrix: Array, sites: Array) -> Array:
    """How far each site's column and row lie from an even spacing, going by all the patches of about a cell's size."""
    extent, spots = sites.max(axis=0) + 1, project(np.linalg.inv(matrix), blobs.centers)
    sizes = _sizes(matrix, blobs.centers, blobs.sides)
    is_cell = (sizes.prod(axis=1) > _USUAL_FILL / _WIDE_AREA_FACTOR) & (sizes.max(axis=1) < _LARGEST_PATCH)
    weights = np.minimum(blobs.votes, CLEAR_VOTES) * (is_cell & in_box(spots, 0, extent))
    drift = np.zeros(sites.shape)
    for axis in (0, 1):
        even = np.arange(extent[axis]) + 0.5
        lines = even
        for _ in range(5):  # k-means, in which an empty line stays where it is
            nearest = abs(spots[:, axis, None] - lines).argmin(axis=1)
            total = np.bincount(nearest, weights * spots[:, axis], len(even))
            lines = (total + even) / (np.bincount(nearest, weights, len(even)) + 1)
        drift[:, axis] = (lines - even)[sites[:, axis]]
    return drift


def _agree(one: Lattice, other: Lattice) -> bool:
    """Whether two lattices share most of their patches, and put those in the same rows and columns."""
    _, ours, theirs = np.intersect1d(one.blobs, other.blobs, return_indices=True)
    if len(ours) < len(one.blobs) / 2:
        return False
    return bool(
        np.unique(one.sites[ours] - other.sites[theirs], axis=0, return_counts=True)[1].max() > 0.95 * len(ours)
    )


def _support(blobs: Blobs, lattice: Lattice) -> float:
    """Many large, clear patches. Of two lattices through the same ones, the one along their rows beats the diagonal."""
    evidence = (np.sqrt(blobs.areas[lattice.blobs]) * np.minimum(blobs.votes[lattice.blobs], CLEAR_VOTES)).sum()
    filled = len(lattice.sites) / np.prod(lattice.sites.max(axis=0) + 1)
    return float(evidence * (1 - lattice.raggedness) * filled**0.2)


def _basis(blobs: Blobs, seed: int) -> Array | None:
    """The steps from a patch to its like on either axis, as columns: across, then down."""
    sides = blobs.sides[seed]
    gaps = blobs.centers[abs(np.log(blobs.areas / blobs.areas[seed])) < 0.6] - blobs.centers[seed]
    steps: list[Array | None] = []
    within = gaps @ np.linalg.inv(sides)
    for axis in (0, 1):
        along, aside = abs(within[:, axis]), abs(within[:, 1 - axis])
        lined = np.flatnonzero((along > _NEAREST) & (along < _FARTHEST) & (aside < _ASIDE))
        nearest = lined[(along + aside)[lined].argmin()] if len(lined) else None
        steps.append(None if nearest is None else gaps[nearest])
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
        lattice = describe(blobs, matrix, sites, members)
        fill = float(np.median(blobs.areas[members] / area(project(matrix, sites[:, None] + SQUARE))))
        # Only when stuck does it look further afield: off centre, then past a row of cells that were not seen.
        for step, reach in ((1, _REACH), (1, _FAR_REACH), (2, _REACH)):
            frontier = _frontier(sites, step)
            matched = _match(blobs, tree, matrix, frontier + 0.5 + lattice.drift(frontier), fill, _AREA_FACTOR, reach)
            fresh = np.unique(matched, return_index=True)[1]
            fresh = fresh[(matched[fresh] >= 0) & ~np.isin(matched[fresh], members)]
            if len(fresh):
                break
        else:
            break
        sites, members = np.concatenate([sites, frontier[fresh]]), np.concatenate([members, matched[fresh]])
        matrix = _fit(sites + 0.5, blobs.centers[members], start)
    return describe(blobs, matrix @ affine(1, sites.min(axis=0)), sites - sites.min(axis=0), members)


def _frontier(sites: Array, reach: int) -> Array:
    origin = sites.min(axis=0) - reach
    taken = np.zeros(np.ptp(sites, axis=0) + 2 * reach + 1, bool)
    taken[tuple((sites - origin).T)] = True
    return np.asarray(np.argwhere(ndimage.maximum_filter(taken, 2 * reach + 1) & ~taken) + origin)


def _match(blobs: Blobs, tree: KDTree, matrix: Array, spots: Array, fill: float, spread: float, reach: float) -> Array:
    """For each spot, the patch within `reach` that covers about `fill` of a cell, within a factor `spread`, or -1."""
    near = tree.query(project(matrix, spots), range(1, min(8, tree.n) + 1))[1]
    off = abs(project(np.linalg.inv(matrix), blobs.centers[near]) - spots[:, None]).max(axis=2)
    share = blobs.areas[near] / abs(area(project(matrix, spots[:, None] + SQUARE - 0.5)))[:, None].clip(1e-9)
    misfit = abs(np.log(share / fill))
    sizes = _sizes(matrix, blobs.centers[near], blobs.sides[near]).max(axis=2)
    cost = np.where((off < reach) & (misfit < np.log(spread)) & (sizes < _LARGEST_PATCH), off + 0.3 * misfit, np.inf)
    return np.where(np.isfinite(cost.min(axis=1)), near[np.arange(len(near)), cost.argmin(axis=1)], -1)


def _fit(spots: Array, pixels: Array, start: Array) -> Array:
    """A homography where the sites can bear one, else an affine map that leans a little on the seed's."""
    if len(spots) >= 6 and np.linalg.eigvalsh(np.cov(spots.T))[0] > 0.25:
        matrix = cv2.findHomography(spots, pixels)[0]
        if matrix is not None:
            depth = (spots.min(axis=0) - 1 + SQUARE * (np.ptp(spots, axis=0) + 2)) @ matrix[2, :2] + matrix[2, 2]
            if depth.min() > depth.max() / _STEEPEST:
                return np.asarray(matrix)
    inputs = np.column_stack([np.concatenate([spots, SQUARE]), np.ones(len(spots) + 4)])
    weights = np.array([1] * len(spots) + [0.1] * 4)[:, None]
    outputs = np.concatenate([pixels, project(start, SQUARE)])
    return np.vstack([np.linalg.lstsq(inputs * weights, outputs * weights)[0].T, [0, 0, 1]])


def describe(blobs: Blobs, matrix: Array, sites: Array, members: Array) -> Lattice:
    """The lattice of this matrix, with these patches at these sites."""
    centers = blobs.centers[members]
    offsets = project(np.linalg.inv(matrix), centers) - sites - 0.5
    return Lattice(matrix, sites, members, offsets, _sizes(matrix, centers, blobs.sides[members]))


def _sizes(matrix: Array, centers: Array, sides: Array) -> Array:
    """Patches' width and height in cells."""
    back, centers = np.linalg.inv(matrix), centers[..., None, :]
    return np.asarray(
        np.sqrt(((project(back, centers + sides / 2) - project(back, centers - sides / 2)) ** 2).sum(axis=-2))
    )


def _drift(known: Array, offsets: Array, sites: Array, own: bool = True) -> Array:
    apart = sites[:, None] - known[None]
    # A column shares its sideways drift and a row its vertical one. Failing those, the nearest one's carries over.
    weights = _CARRY ** np.minimum(abs(apart), 4) / (1 + abs(apart[..., ::-1])) ** 1.5
    weights *= own | apart.any(axis=2, keepdims=True)
    return np.asarray((weights * offsets).sum(axis=1) / (weights.sum(axis=1) + 1e-4))
