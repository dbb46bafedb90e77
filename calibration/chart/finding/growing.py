"""Growing lattices through the patches: from one seed outwards, refitting the perspective as it goes."""

from __future__ import annotations

import numpy as np
from scipy import ndimage
from scipy.spatial import KDTree

from paintmix import limits
from paintmix.color.colorimetry import Array

from ..geometry import SQUARE, affine, area, project
from .blobs import Blobs
from .lattice import AREA_FACTOR, CLEAR_VOTES, FAR_REACH, REACH, Lattice, describe, fit_matrix, matches

#: The most lattices that are grown.
_SEEDS = 24
#: The most patches that are tried as seeds.
_MOST_TRIED = 600
#: A patch that is already in this many lattices seeds no more.
_WELL_TRIED = 4
#: The least distance from a patch to its neighbour, in lengths of its own side.
_NEAREST = 0.95
#: The greatest distance from a patch to its neighbour, in lengths of its own side.
_FARTHEST = 3.2
#: How far a neighbour may lie off the line of a patch's side, in lengths of its own side.
_ASIDE = 0.45
#: A neighbour's area is within this of the seed's, as a natural logarithm.
_LIKE_AREA = 0.6
#: A cell's area is at least this share of its patch's.
_HOLDS = 0.8
#: Two lattices agree if they put this share of their common patches in the same rows and columns.
_AGREEING = 0.95
#: How much a lattice's support falls with the share of its sites that are empty, as a power.
_EMPTINESS = 0.2


def find_lattices(blobs: Blobs) -> list[Lattice]:
    """Distinct lattices, the best supported first."""
    if len(blobs.areas) < 2:
        return []
    tree = KDTree(blobs.centers)
    lattices = []
    tries = np.zeros(len(blobs.areas), int)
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


def _agree(one: Lattice, other: Lattice) -> bool:
    """Whether two lattices share most of their patches, and put those in the same rows and columns."""
    _, ours, theirs = np.intersect1d(one.blobs, other.blobs, return_indices=True)
    if len(ours) < len(one.blobs) / 2:
        return False
    return bool(
        np.unique(one.sites[ours] - other.sites[theirs], axis=0, return_counts=True)[1].max() > _AGREEING * len(ours)
    )


def _support(blobs: Blobs, lattice: Lattice) -> float:
    """Many large, clear patches. Of two lattices through the same ones, the one along their rows beats the diagonal."""
    evidence = (np.sqrt(blobs.areas[lattice.blobs]) * np.minimum(blobs.votes[lattice.blobs], CLEAR_VOTES)).sum()
    filled = len(lattice.sites) / np.prod(lattice.sites.max(axis=0) + 1)
    return float(evidence * (1 - lattice.raggedness) * filled**_EMPTINESS)


def _basis(blobs: Blobs, seed: int) -> Array | None:
    """The steps from a patch to its like on either axis, as columns: across, then down."""
    sides = blobs.sides[seed]
    gaps = blobs.centers[abs(np.log(blobs.areas / blobs.areas[seed])) < _LIKE_AREA] - blobs.centers[seed]
    steps: list[Array | None] = []
    within = gaps @ np.linalg.inv(sides)
    for axis in (0, 1):
        along = abs(within[:, axis])
        aside = abs(within[:, 1 - axis])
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
    return basis if np.linalg.det(basis) > _HOLDS * blobs.areas[seed] else None


def _grow(blobs: Blobs, tree: KDTree, seed: int, basis: Array) -> Lattice:
    start = np.eye(3)
    start[:2] = np.column_stack([basis, blobs.centers[seed] - basis.sum(axis=1) / 2])
    matrix = start
    sites = np.zeros((1, 2), int)
    members = np.array([seed])
    while np.ptp(sites, axis=0).max() <= limits.CHART_SIDE + 4:
        lattice = describe(blobs, matrix, sites, members)
        fill = float(np.median(blobs.areas[members] / area(project(matrix, sites[:, None] + SQUARE))))
        # Only when stuck does it look further afield: off centre, then past a row of cells that were not seen.
        for step, reach in ((1, REACH), (1, FAR_REACH), (2, REACH)):
            frontier = _frontier(sites, step)
            matched = matches(blobs, tree, matrix, lattice.centers(frontier), fill, AREA_FACTOR, reach)
            fresh = np.unique(matched, return_index=True)[1]
            fresh = fresh[(matched[fresh] >= 0) & ~np.isin(matched[fresh], members)]
            if len(fresh):
                break
        else:
            break
        sites = np.concatenate([sites, frontier[fresh]])
        members = np.concatenate([members, matched[fresh]])
        matrix = fit_matrix(sites + 0.5, blobs.centers[members], start)
    return describe(blobs, matrix @ affine(1, sites.min(axis=0)), sites - sites.min(axis=0), members)


def _frontier(sites: Array, reach: int) -> Array:
    origin = sites.min(axis=0) - reach
    taken = np.zeros(np.ptp(sites, axis=0) + 2 * reach + 1, bool)
    taken[tuple((sites - origin).T)] = True
    return np.asarray(np.argwhere(ndimage.maximum_filter(taken, 2 * reach + 1) & ~taken) + origin)
