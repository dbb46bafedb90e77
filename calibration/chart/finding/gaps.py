"""Rows and columns that lie unevenly. Whether a wide gap hides a bare column is for the layout to say."""

from __future__ import annotations

import numpy as np
from scipy.optimize import least_squares

from paintmix import limits
from paintmix.color.colorimetry import Array

from ..geometry import affine, project
from .blobs import Blobs
from .lattice import Lattice, describe, fitted, lattice_within

#: The least distance of a further line from the last, in cells.
_NEAREST = 0.6
#: The greatest distance of a further line from the last, in cells.
_FARTHEST = 2.8
#: A further line's patches are within this of a row or column, and of one another, in cells.
_IN_LINE = 0.3
#: A further line's patches are within this factor of the usual area.
_AREA_FACTOR = 2.5
#: It has patches for at least this share of the last line's.
_FILLED = 0.5
#: The weight of a line's shift, against a patch's residual.
_EVEN_SPACING = 0.25
#: The weight of a change of perspective, against a patch's residual.
_AS_GROWN = 0.1


def with_uneven_gaps(blobs: Blobs, lattice: Lattice, is_paint: Array) -> list[Lattice]:
    """The lattice; then with the lines that lie beyond a wide gap; and each of those without its unpainted lines."""
    widened = lattice = _straightened(blobs, lattice)
    for axis, direction in ((0, -1), (0, 1), (1, -1), (1, 1)):
        while (wider := _with_next_line(blobs, widened, is_paint, axis, direction)) is not None:
            widened = wider
    found = [lattice] if widened is lattice else [lattice, _straightened(blobs, widened)]
    return found + [closed for each in found if (closed := _without_empty_lines(blobs, each, is_paint)) is not None]


def _with_next_line(blobs: Blobs, lattice: Lattice, is_paint: Array, axis: int, direction: int) -> Lattice | None:
    lines = lattice.sites[:, axis]
    other = 1 - axis
    last = lines.max() if direction > 0 else lines.min()
    if np.ptp(lines) >= limits.CHART_SIDE:
        return None
    spots = project(np.linalg.inv(lattice.matrix), blobs.centers) - 0.5
    beyond = direction * (spots[:, axis] - last - lattice.offsets[lines == last, axis].mean())
    sites = np.rint(spots).astype(int)
    sites[:, axis] = last + direction
    misfit = abs(np.log(blobs.areas / np.median(blobs.areas[lattice.blobs])))
    near = np.flatnonzero(is_paint & (beyond > _NEAREST) & (beyond < _FARTHEST) & (misfit < np.log(_AREA_FACTOR)))
    near = near[np.isin(sites[near, other], lattice.sites[:, other]) & ~np.isin(near, lattice.blobs)]
    near = near[abs(spots[near] - sites[near] - lattice.drift(sites[near]))[:, other] < _IN_LINE]
    for first in near[np.argsort(beyond[near])]:
        members = _one_to_a_site(near[abs(beyond[near] - beyond[first]) < _IN_LINE], sites[:, other], misfit)
        if len(members) >= max(2, _FILLED * (lines == last).sum()):
            every = np.concatenate([lattice.sites, sites[members]])
            matrix = lattice.matrix @ affine(1, every.min(axis=0))
            return describe(blobs, matrix, every - every.min(axis=0), np.concatenate([lattice.blobs, members]))
    return None


def _one_to_a_site(members: Array, places: Array, misfit: Array) -> Array:
    members = members[np.argsort(misfit[members])]
    return np.asarray(members[np.unique(places[members], return_index=True)[1]])


def _without_empty_lines(blobs: Blobs, lattice: Lattice, is_paint: Array) -> Lattice | None:
    painted = is_paint[lattice.blobs]
    sites = lattice.sites[painted]
    ranks = np.column_stack([np.unique(lines, return_inverse=True)[1] for lines in sites.T])
    if len(sites) < 3 or np.array_equal(ranks, sites - sites.min(axis=0)):
        return None
    return _straightened(blobs, fitted(blobs, ranks, lattice.blobs[painted], lattice.matrix))


def _straightened(blobs: Blobs, lattice: Lattice) -> Lattice:
    """Fitted again with each row and column free to lie off an even spacing, which would else pass for perspective."""
    size = lattice.sites.max(axis=0) + 1
    if size.min() < 2:
        return lattice
    spots = lattice.sites + 0.5 + lattice.offsets - size / 2

    def change(values: Array) -> Array:
        return np.asarray(np.eye(3) + np.append(values[:8], 0).reshape(3, 3))

    def misses(values: Array) -> Array:
        shifts = values[8:][lattice.sites + np.array([0, size[0]])]
        off = project(change(values), spots) + size / 2 - lattice.sites - 0.5 - shifts
        return np.concatenate([off.ravel(), _EVEN_SPACING * values[8:], _AS_GROWN * values[:8]])

    found = change(least_squares(misses, np.zeros(8 + size.sum()), method="lm", xtol=1e-3, ftol=1e-3).x)
    matrix = lattice.matrix @ affine(1, size / 2) @ np.linalg.inv(found) @ affine(1, -size / 2)
    filled = lattice_within(blobs, matrix, (size[1], size[0]), lattice.sites, lattice.blobs)
    spans_it = len(filled.sites) >= len(lattice.sites) and (np.ptp(filled.sites, axis=0) + 1 == size).all()
    return filled if spans_it else describe(blobs, matrix, lattice.sites, lattice.blobs)
