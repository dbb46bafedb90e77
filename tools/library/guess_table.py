"""The table that gives a bare colour the optics of real paints of that colour.

Each node of a grid over sRGB gets a reflectance and a scattering. The reflectance starts as the mean of the simulated
paints near it, moved as little as possible to have exactly the node's colour. Both are then fitted, keeping that
colour, so that the simulated mixes are best predicted from their paints' colours alone.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import lsq_linear, minimize

from paintmix.color.colorimetry import Array, from_linear, linear_to_lab, to_linear
from paintmix.inference.forward import residual_and_jacobian
from paintmix.optics import kubelka_munk as km
from paintmix.optics.upsampling_arrays import corners

from . import bands
from .population import Population

#: The grid's sRGB levels on each axis.
LEVELS = (0, 36, 72, 122, 186, 255)
#: How many of the paints nearest in CIELAB a node starts from.
_NEIGHBOURS = 40
#: The most iterations of L-BFGS-B.
_STEPS = 150
#: σ of the change in log S from one band to the next.
_BAND_STEP = 1.0
#: σ of a band's change in reflectance, as a share of its room.
_MOVE = 0.5
#: The limit of a band's change in reflectance, as a share of its room.
_MOST_MOVE = 0.8
#: σ of the change in log S from one node to the next, against a CIEDE2000 of 1 in one mix.
_SMOOTH = 0.085
#: The nodes up to this index on every axis are dark.
_DARK_NODES = 2
#: Dark paints look alike and tint differently, so dark nodes may differ this many times more.
_DARK_FREEDOM = 2
#: The CIEDE2000 past which a residual counts by its size, and not by its square.
_SOFT = 4.0
#: A guess that errs least is dull, since it averages over pigments. Mixes are taught with this much more chroma.
_VIVID = 1.1
#: No paint has a screen's primaries, so no measurement says how they mix. These are what painters expect at 1:1.
_EXPECTED = (
    ("0000ff", "ffff00", "2c8048"), ("163dc7", "ffe200", "3c7c48"), ("ff0000", "ffff00", "ff7000"),
    ("ff0000", "0000ff", "5c1870"), ("ff0000", "ffffff", "ff6c7c"), ("000000", "0000ff", "0c1454"),
    ("0000ff", "ffffff", "5478ff"), ("ffff00", "ffffff", "ffff78"), ("00ffff", "ffff00", "70f878"),
    ("ff00ff", "ffff00", "ff7860"), ("00ffff", "ff00ff", "7078f0"), ("000000", "ffffff", "505050"),
    # Kimera's phthalo blues, phthalo green and magenta as it read them, with gloss, and about their 1:1 tints.
    ("332949", "f6f7f4", "0074b4"), ("342a46", "f6f7f4", "1470b2"), ("27373d", "f6f7f4", "009488"),
    ("63303b", "f6f7f4", "b44880"),
)  # fmt: skip
#: Each expectation counts as this many simulated mixes.
_EXPECTATION_WEIGHT = 40
#: An expectation of pure red counts as this many, since it lies so far beyond all paints.
_RED_WEIGHT = 70

_NODES = np.indices((len(LEVELS),) * 3).reshape(3, -1).T
_NODE_LIGHT = to_linear(np.array(LEVELS, float))[_NODES]
_IS_GREY = np.ptp(_NODES, axis=1) == 0


def build_table(population: Population) -> tuple[Array, Array]:
    """Reflectance, on the scale of linear sRGB, and S: each `(nodes, bands)`, with blue the fastest axis."""
    weights = bands.to_light()
    light = (population.paints @ weights.T).clip(0, 1)
    reflectance = _node_reflectance(population.paints, light)

    expected = to_linear(np.array([list(bytes.fromhex("".join(row))) for row in _EXPECTED], float).reshape(-1, 3, 3))
    pairs = len(light) + np.arange(len(expected))[:, None] * 2 + [0, 1, 1]
    is_red = [first == "ff0000" for first, _, _ in _EXPECTED]
    mixes = population.mixes @ weights.T
    grey = mixes @ [[0.2126], [0.7152], [0.0722]]
    lessons = _Lessons(
        _interpolation(np.concatenate([light, expected[:, :2].reshape(-1, 3)])),
        np.concatenate([population.members, pairs]),
        np.concatenate([population.shares, np.tile([0.5, 0.5, 0], (len(pairs), 1))]),
        from_linear(np.concatenate([grey + _VIVID * (mixes - grey), expected[:, 2]])).clip(0, 255),
        np.concatenate([np.ones(len(mixes)), np.where(is_red, _RED_WEIGHT, _EXPECTATION_WEIGHT)]),
    )
    return _taught(lessons, reflectance)


def _interpolation(light: Array) -> sparse.csr_array:
    """Each colour's weights on the nodes, by the tetrahedral interpolation that the runtime uses."""
    nodes, shares = corners(light, to_linear(np.array(LEVELS, float)))
    return sparse.csr_array(
        (shares.ravel(), (np.arange(len(light)).repeat(4), nodes.ravel())), (len(light), len(_NODES))
    )


def _node_reflectance(paints: Array, light: Array) -> Array:
    weights = bands.to_light()
    labs = linear_to_lab(light)
    count = paints.shape[1]
    nodes = []
    for own, is_grey in zip(_NODE_LIGHT, _IS_GREY, strict=True):
        near = np.argsort(((labs - linear_to_lab(own)) ** 2).sum(axis=1))[:_NEIGHBOURS]
        usual = np.sqrt(paints[near]).mean(axis=0) ** 2
        # A band near 0 or 1 has less room to move, and neighbouring bands move together.
        stiffness = np.diag(1 / np.sqrt((usual + 0.01) * (1.05 - usual)))
        rows = np.concatenate([stiffness, np.diff(stiffness, axis=0)])
        system = np.concatenate([1e4 * weights, rows]), np.concatenate([1e4 * own, rows @ usual])
        nodes.append(np.full(count, own[0]) if is_grey else lsq_linear(*system, (0, 1), method="bvls").x)
    return np.array(nodes)


class _Lessons(NamedTuple):
    """Mixes with known colours. `on_nodes` has a row for each paint, and `members` indexes those rows."""

    on_nodes: sparse.csr_array
    members: Array
    shares: Array
    levels: Array
    importance: Array

    def cost(self, reflectance: Array, scatter: Array) -> tuple[float, Array, Array]:
        """About the sum of the misses, with its gradients by the nodes' reflectance and by their S."""
        weights = bands.to_light()
        count = len(self.members)
        light = (self.on_nodes @ reflectance).clip(0, 1)
        own_scatter = self.on_nodes @ scatter
        own_ratio = km.reflectance_to_ks(light)
        mixing = sparse.csr_array(
            (self.shares.ravel(), (np.arange(count).repeat(3), self.members.ravel())), (count, len(light))
        )
        total = mixing @ own_scatter
        ratio = mixing @ (own_scatter * own_ratio) / total
        mixed = km.ks_to_reflectance(ratio) @ weights.T
        misses, by_level = residual_and_jacobian(from_linear(mixed), self.levels)
        sizes = np.sqrt(_SOFT**2 + (misses**2).sum(axis=1))

        by_mixed = np.einsum("nm,nml->nl", misses * (self.importance / sizes)[:, None], by_level) * _slope(
            from_linear, mixed
        )
        by_absorb = by_mixed @ weights * _slope(km.ks_to_reflectance, ratio) / total
        by_own_absorb = mixing.T @ by_absorb
        by_scatter = by_own_absorb * own_ratio - mixing.T @ (by_absorb * ratio)
        by_light = by_own_absorb * own_scatter * _slope(km.reflectance_to_ks, light)
        return float(self.importance @ sizes), self.on_nodes.T @ by_light, self.on_nodes.T @ by_scatter


def _slope(function: Callable[[Array], Array], at: Array) -> Array:
    return np.asarray((function(at + 1e-8) - function(at)) / 1e-8)


def _taught(lessons: _Lessons, start: Array) -> tuple[Array, Array]:
    """Reflectance and S that suit the lessons.

    A node's reflectance moves only in ways that keep its colour. White's S is held at 1, and a grey is alike in every
    band, so that greys mix to greys.
    """
    neighbours = np.argwhere(np.triu(abs(_NODES[:, None] - _NODES[None]).sum(axis=2) == 1))
    steps = sparse.csr_array(np.eye(len(_NODES))[neighbours[:, 0]] - np.eye(len(_NODES))[neighbours[:, 1]])
    is_dark = _NODES[neighbours].max(axis=(1, 2)) <= _DARK_NODES
    steps = sparse.diags_array(np.where(is_dark, 1 / _DARK_FREEDOM, 1)) @ steps
    room = np.minimum(start, 1 - start) * ~_IS_GREY[:, None]
    # For each node, the projection onto changes that leave its colour as it is, in units of the room in each band.
    seen = bands.to_light() * room[:, None]
    unseen = room[..., None] * (np.eye(start.shape[1]) - np.linalg.pinv(seen, rcond=1e-9) @ seen)

    def tied(logs: Array) -> Array:
        logs = np.where(_IS_GREY[:, None], logs.mean(axis=1, keepdims=True), logs)
        logs[-1] = 0
        return logs

    def unpacked(parameters: Array) -> tuple[Array, Array, Array]:
        moves, logs = parameters.reshape(2, *start.shape)
        return moves, start + np.einsum("nij,nj->ni", unseen, moves), tied(logs)

    def cost(parameters: Array) -> tuple[float, Array]:
        moves, reflectance, logs = unpacked(parameters)
        total, by_reflectance, by_scatter = lessons.cost(reflectance, np.exp(logs))
        rough = steps @ logs / _SMOOTH
        banded = np.diff(logs, axis=1) / _BAND_STEP
        overrun = np.maximum(0, abs(reflectance - start) - _MOST_MOVE * room) / (0.02 * room + 1e-9)
        total += sum((term**2).sum() for term in (rough, banded, moves / _MOVE, overrun)) / 2
        by_reflectance += overrun * np.sign(reflectance - start) / (0.02 * room + 1e-9)
        by_logs = by_scatter * np.exp(logs) + steps.T @ rough / _SMOOTH
        by_logs -= np.diff(banded, axis=1, prepend=0, append=0) / _BAND_STEP
        by_moves = np.einsum("nij,ni->nj", unseen, by_reflectance) + moves / _MOVE**2
        return total, np.concatenate([by_moves, tied(by_logs)]).ravel()

    first = np.stack([0 * start, -1.5 * (1 - _NODE_LIGHT.min(axis=1, keepdims=True)) + 0 * start])
    found = minimize(
        cost, first.ravel(), jac=True, method="L-BFGS-B", bounds=[(-8, 8)] * first.size, options={"maxiter": _STEPS}
    )
    _, reflectance, logs = unpacked(found.x)
    return reflectance, np.exp(logs)
