"""A plan's outline: the borders of its regions as smooth lines, and a number inside each. Lengths are in pixels."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import contourpy
import numpy as np

from paintmix.color.colorimetry import Array

from .morphology import Middle, middles, regions_of
from .photo import WORKING_PIXELS, stretched
from .plan import Plan

#: The size of the largest number, as a share of the picture's width on paper. On A4 that is 11 points.
_LARGEST_NUMBER = 0.02
#: A page's width over its height, within its margins.
PAGE_SHAPE = 0.76
#: The width and the height of a digit, as shares of the font's size. These hold the usual sans-serif fonts.
_DIGIT = np.array([0.66, 0.76])
#: A number takes this share of the room that it could, so that it stands clear of the lines.
_CLEARANCE = 0.88
#: A large region has its number again at this distance, as a share of the picture's longer side.
_REPEAT = 0.17
_SMOOTHING_PASSES = 8
#: Smoothing moves no point further than this along either axis, so that small regions keep their size.
_LEEWAY = 0.6
#: A line's curve passes through about one in so many of its points.
_KNOT_STEP = 4
#: The units of an SVG to a pixel.
PRECISION = 10


class Number(NamedTuple):
    """A region's number, its centre, and the size of its font."""

    text: str
    x: float
    y: float
    size: float

    @property
    def baseline(self) -> float:
        """The y of the digits' feet."""
        return self.y + 0.35 * self.size


class Outline(NamedTuple):
    """A picture's size, its borders as lines of `(n, 2)` x and y, and its numbers."""

    width: int
    height: int
    lines: list[Array]
    numbers: list[Number]


def working_labels(plan: Plan) -> Array:
    """Give a plan's labels at no more than the size that they were worked out at."""
    factor = min(1, math.sqrt(WORKING_PIXELS / plan.labels.size))
    return stretched(plan.labels, tuple(max(1, round(side * factor)) for side in plan.labels.shape))


def outline_of(labels: Array, stacks: Sequence[Sequence[int]], repeat: bool = False) -> Outline:
    """Trace the regions of `labels`, and number each with the mixes of its stack. A large one may `repeat` that."""
    lines = borders(labels)
    places = _spread_middles(labels) if repeat else middles(labels)
    return Outline(labels.shape[1], labels.shape[0], lines, _fitted_numbers(places, labels.shape, stacks, lines))


def numbers(labels: Array, stacks: Sequence[Sequence[int]] | None = None) -> list[Number]:
    """Place the numbers alone. With no `stacks`, each label is one mix."""
    return outline_of(labels, stacks or [[mix] for mix in range(labels.max() + 1)]).numbers


def borders(labels: Array) -> list[Array]:
    """Trace each border once, from junction to junction, by marching squares. A closed one ends where it starts."""
    beyond = int(labels.min()) - 1
    framed = np.pad(labels.astype(np.int16), 1, constant_values=beyond)
    lines = []
    for label in np.unique(labels)[:-1].tolist():
        inside = framed == label
        rows, columns = (np.flatnonzero(inside.any(axis=axis)) for axis in (1, 0))
        window = inside[rows[0] - 1 : rows[-1] + 2, columns[0] - 1 : columns[-1] + 2]
        # Just over a half, so that pixels that meet only at a corner are apart, as they are in `regions_of`.
        for loop in contourpy.contour_generator(z=window, line_type="Separate").lines(0.501):
            points = np.rint(2 * np.asarray(loop)) / 2 + [columns[0] - 1, rows[0] - 1]
            lines += [_smoothed(line - 0.5) for line, other in _stretches(points, framed, label) if other > label]
    return lines


def _stretches(loop: Array, labels: Array, label: int) -> Iterator[tuple[Array, int]]:
    """Cut a closed contour where the label on its far side changes, and give each stretch with that label."""
    points = loop[:-1]
    before, after = (labels[tuple(rounding(points).astype(int).T[::-1])] for rounding in (np.floor, np.ceil))
    others = before + after - label
    starts = np.flatnonzero(others != np.roll(others, 1))
    if not len(starts):
        yield loop, int(others[0])
        return
    junctions = np.floor((points[starts] + points[starts - 1]) / 2) + 0.5
    pieces = np.split(np.roll(points, -starts[0], axis=0), starts[1:] - starts[0])
    for i, piece in enumerate(pieces):
        yield np.vstack([junctions[i], piece, junctions[(i + 1) % len(pieces)]]), int(others[starts[i]])


def _smoothed(points: Array) -> Array:
    """Take out the pixels' stairs by constrained Laplacian smoothing. Open ends stay, so that lines still meet."""
    is_closed = np.array_equal(points[0], points[-1]) and (points[0] % 1).any()
    low = points - _LEEWAY
    high = points + _LEEWAY
    for _ in range(_SMOOTHING_PASSES):
        if is_closed:
            points[[0, -1]] = (points[-2] + 2 * points[0] + points[1]) / 4
        points[1:-1] = (points[:-2] + 2 * points[1:-1] + points[2:]) / 4
        np.minimum(np.maximum(points, low), high, out=points)
    return points


def curves(line: Array) -> Array:
    """Fit a line with a Catmull-Rom spline, as cubic Bézier segments `(n, 4, 2)`."""
    count = min(len(line), max(7, len(line) // _KNOT_STEP))
    knots = line[np.linspace(0, len(line) - 1, count).round().astype(int)]
    handles = np.gradient(knots, axis=0) / 3
    if np.array_equal(knots[0], knots[-1]):
        handles[[0, -1]] = (knots[1] - knots[-2]) / 6
    return np.stack([knots[:-1], knots[:-1] + handles[:-1], knots[1:] - handles[1:], knots[1:]], axis=1)


def svg_path(lines: Sequence[Array]) -> str:
    """Write lines as an SVG path of smooth curves, in whole units of which a pixel has `PRECISION`."""
    path = []
    for line in lines:
        segments = np.rint(PRECISION * curves(line)).astype(int)
        steps = segments[:, 1:] - segments[:, :1]
        path.append(f"M{_listed(segments[0, 0])}c{_listed(steps[0])}s{_listed(steps[1:, 1:])}")
    return "".join(path)


def _listed(values: Array) -> str:
    return " ".join(map(str, values.ravel().tolist())).replace(" -", "-")


def _spread_middles(labels: Array) -> list[Middle]:
    """Find each region's middle, and its other roomy places that are far from those before."""
    apart = _REPEAT * max(labels.shape)
    least_room = _LARGEST_NUMBER * max(labels.shape) / 2
    regions = regions_of(labels)
    chosen: dict[int, list[Middle]] = {}
    for middle in sorted(middles(labels, math.ceil(apart)), key=lambda middle: -middle.room):
        own = chosen.setdefault(int(regions[middle.y, middle.x]), [])
        is_far = all(math.hypot(middle.x - other.x, middle.y - other.y) > apart for other in own)
        if not own or (is_far and middle.room >= least_room):
            own.append(middle)
    return [middle for own in chosen.values() for middle in own]


def _fitted_numbers(
    places: Sequence[Middle], shape: tuple[int, ...], stacks: Sequence[Sequence[int]], lines: Sequence[Array]
) -> list[Number]:
    """Put a number at each place, as large as it can be without touching a line."""
    height, width = shape
    largest = _LARGEST_NUMBER * max(width, height * PAGE_SHAPE)
    points = np.vstack([np.empty((0, 2)), *lines, *((line[1:] + line[:-1]) / 2 for line in lines)])
    points = points[np.argsort(points[:, 1])]
    rows = points[:, 1].copy()
    placed = []
    for label, column, row, _ in places:
        text = "+".join(str(mix + 1) for mix in stacks[label])
        half = _DIGIT * [len(text), 1] / 2 / _CLEARANCE
        centre = np.array([column, row]) + 0.5
        near = points[slice(*np.searchsorted(rows, [row - largest, row + largest + 1]))]
        to_lines = (abs(near - centre) / half).max(axis=1).min(initial=largest)
        to_frame = (np.minimum(centre, [width, height] - centre) / half).min()
        placed.append(Number(text, float(centre[0]), float(centre[1]), float(min(to_lines, to_frame))))
    return placed
