"""A lattice: rows and columns in perspective, and the patches that lie on it."""

from __future__ import annotations

from dataclasses import dataclass

import cv2
import numpy as np
from scipy.spatial import KDTree

from paintmix.color.colorimetry import Array

from ..geometry import SQUARE, affine, area, in_box, project
from .blobs import Blobs

#: How far a patch may lie from where it is expected, in cells.
REACH = 0.3
#: How far a patch may lie from where it is expected in the last round, in cells.
FAR_REACH = 0.42
#: A patch's area is within this factor of its neighbours'.
AREA_FACTOR = 2.2
#: A patch that is compared with `_USUAL_FILL`, and not with neighbours, is within this factor of it.
_WIDE_AREA_FACTOR = 4.0
#: The share of its cell that a patch usually fills.
_USUAL_FILL = 0.6
#: What a patch's misfit in the logarithm of its area weighs against its distance in cells.
_SIZE_WEIGHT = 0.3
#: No patch is wider or taller than this, in cells.
_LARGEST_PATCH = 1.3
#: The fewest sites that perspective is fitted to.
_FEWEST_SITES = 6
#: The least variance of those sites in their narrowest direction, in cells².
_LEAST_SPREAD = 0.25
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

    def centers(self, sites: Array) -> Array:
        """Where the patches of any sites should lie, in grid coordinates."""
        return np.asarray(sites + 0.5 + self.drift(sites))

    def only(self, blobs: Array) -> Lattice:
        """With just these of its patches."""
        kept = np.isin(self.blobs, blobs)
        return Lattice(self.matrix, self.sites[kept], self.blobs[kept], self.offsets[kept], self.sizes[kept])

    @property
    def raggedness(self) -> float:
        """The typical distance of a patch from where the other patches put it, in cells."""
        off = self.offsets - _drift(self.sites, self.offsets, self.sites, own=False)
        return float(np.sqrt((off**2).sum(axis=1).mean()))


def lattice_within(blobs: Blobs, matrix: Array, shape: tuple[int, int], known: Array, members: Array) -> Lattice:
    """The patches of a grid whose corners are known. `members` are already known to lie at the sites `known`."""
    sites = np.indices(shape[::-1]).reshape(2, -1).T
    lattice = describe(blobs, matrix, known, members)
    if not len(blobs.areas):
        return lattice
    tree = KDTree(blobs.centers)
    for reach in (REACH, REACH, FAR_REACH):  # each round learns more of the drift
        if len(lattice.sites):
            drift = lattice.drift(sites)
            fill = float(np.median(lattice.sizes.prod(axis=1)))
            factor = AREA_FACTOR
        else:
            drift = _line_drift(blobs, matrix, sites)
            fill = _USUAL_FILL
            factor = _WIDE_AREA_FACTOR
        matched = matches(blobs, tree, matrix, sites + 0.5 + drift, fill, factor, reach)
        lattice = describe(blobs, matrix, sites[matched >= 0], matched[matched >= 0])
    return lattice


def fitted(blobs: Blobs, sites: Array, members: Array, near: Array) -> Lattice:
    """The lattice through patches at these sites, counted afresh from 0. `near` is about its matrix."""
    first = sites.min(axis=0)
    return describe(
        blobs, fit_matrix(sites + 0.5, blobs.centers[members], near) @ affine(1, first), sites - first, members
    )


def _line_drift(blobs: Blobs, matrix: Array, sites: Array) -> Array:
    """How far each site's column and row lie from an even spacing, going by all the patches of about a cell's size."""
    extent = sites.max(axis=0) + 1
    spots = project(np.linalg.inv(matrix), blobs.centers)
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


def matches(blobs: Blobs, tree: KDTree, matrix: Array, spots: Array, fill: float, spread: float, reach: float) -> Array:
    """For each spot, the patch within `reach` that covers about `fill` of a cell, within a factor `spread`, or -1."""
    near = tree.query(project(matrix, spots), range(1, min(8, tree.n) + 1))[1]
    off = abs(project(np.linalg.inv(matrix), blobs.centers[near]) - spots[:, None]).max(axis=2)
    share = blobs.areas[near] / abs(area(project(matrix, spots[:, None] + SQUARE - 0.5)))[:, None].clip(1e-9)
    misfit = abs(np.log(share / fill))
    sizes = _sizes(matrix, blobs.centers[near], blobs.sides[near]).max(axis=2)
    cost = np.where(
        (off < reach) & (misfit < np.log(spread)) & (sizes < _LARGEST_PATCH), off + _SIZE_WEIGHT * misfit, np.inf
    )
    return np.where(np.isfinite(cost.min(axis=1)), near[np.arange(len(near)), cost.argmin(axis=1)], -1)


def fit_matrix(spots: Array, pixels: Array, start: Array) -> Array:
    """A homography where the sites can bear one, else an affine map that leans a little on the seed's."""
    if len(spots) >= _FEWEST_SITES and np.linalg.eigvalsh(np.cov(spots.T))[0] > _LEAST_SPREAD:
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
    back = np.linalg.inv(matrix)
    centers = centers[..., None, :]
    return np.asarray(
        np.sqrt(((project(back, centers + sides / 2) - project(back, centers - sides / 2)) ** 2).sum(axis=-2))
    )


def _drift(known: Array, offsets: Array, sites: Array, own: bool = True) -> Array:
    apart = sites[:, None] - known[None]
    # A column shares its sideways drift and a row its vertical one. Failing those, the nearest one's carries over.
    weights = _CARRY ** np.minimum(abs(apart), 4) / (1 + abs(apart[..., ::-1])) ** 1.5
    weights *= own | apart.any(axis=2, keepdims=True)
    return np.asarray((weights * offsets).sum(axis=1) / (weights.sum(axis=1) + 1e-4))
