"""Each cell's colour and σ, from the pixels well inside its patch."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import cv2
import numpy as np

from paintmix.color.colorimetry import Array, delta_e, from_linear, linearize
from paintmix.profile.measurements import REPAINT_SIGMA

from .finding.lattice import Lattice
from .geometry import SQUARE, area, positions, project, rectify

#: The borders tried, as a share of a patch's side. The last is the floor: at least 40% of each side is sampled.
BUFFERS = np.arange(0.1, 0.31, 0.04)
#: The fewest pixels to a cell at which it is sampled.
_LEAST_DENSITY = 20
#: The most pixels to a cell at which it is sampled.
_MOST_DENSITY = 110
#: A patch's side where too few were seen, in cells.
_USUAL_SIDE = 0.75
#: The bounds on the usual side of a patch, in cells.
_SIDES = (0.3, 0.95)
#: A patch with a side below this share of the usual may be only a part of one.
_PARTIAL = 0.75
#: A pixel is of the paint if it is within this many times the `_NEAREST_SHARE` quantile of the pixels' distances.
_REACH = 4.5
#: The quantile of the pixels' distances from the paint's colour that measures their spread.
_NEAREST_SHARE = 0.35
#: A pixel within this many levels of the paint's colour is always of the paint.
_LEAST_REACH = 4.0
#: A highlight is this many levels over the paper, unless it reaches `_BRIGHT`.
_OVER_PAPER = 12
#: The level at which a highlight need not be brighter than the paper.
_BRIGHT = 232
#: A highlight is this many levels over the darker part of its cell.
_OVER_CELL = 40
#: A cell has glare if highlights cover this share of it.
_GLARING_SHARE = 0.08
#: Where across a patch the light is worked out, as shares of its size.
_GAIN_POINTS = (positions((16, 16)) + 0.5) / 16 - 0.5
#: Three of a patch's nine parts have to differ for its colour to be in doubt.
_DOUBT_QUANTILE = 0.7


@dataclass(frozen=True)
class Samples:
    """A row for each cell. `boxes` are the corners of what was sampled, in grid coordinates.

    `doubts` say how far the colour depends on where in the cell one looks, in CIEDE2000.
    """

    colors: Array
    sigmas: Array
    doubts: Array
    boxes: Array
    glare: Array
    buffer: float


def sample(
    image: Array, matrix: Array, lattice: Lattice, sites: Array, gains: Callable[[Array], Array] | None, paper: Array
) -> Samples:
    """Measure the cells at `sites`.

    `gains` says what to multiply linear light by at points of the grid. `paper` is the ground's levels, once corrected.
    """
    return sample_boxes(image, matrix, *_patches(image, matrix, lattice, sites), gains, paper)


def sample_boxes(
    image: Array, matrix: Array, centers: Array, sizes: Array, gains: Callable[[Array], Array] | None, paper: Array
) -> Samples:
    """As `sample`, for patches of known centres and sizes."""
    pitch = float(np.sqrt(np.median(area(project(matrix, np.floor(centers)[:, None] + SQUARE)))))
    density = min(max(pitch, _LEAST_DENSITY), _MOST_DENSITY)
    views = []
    for center, size in zip(centers, sizes, strict=True):
        view = rectify(image, matrix, center - size / 2, size, density)[0]
        views.append(view if gains is None else corrected(view, gains(center + _GAIN_POINTS * size)))
    spreads = np.array([[np.linalg.norm(_sigma(_inset(view, buffer))) for buffer in BUFFERS] for view in views])
    buffer = _best_buffer(spreads)
    colors, sigmas, doubts = zip(*(measure_patch(view, buffer) for view in views), strict=True)
    glare = np.array([_glares(view, buffer, ground) for view, ground in zip(views, paper, strict=True)])
    boxes = centers[:, None] + (SQUARE - 0.5) * sizes[:, None] * (1 - 2 * buffer)
    return Samples(np.array(colors), np.array(sigmas), np.array(doubts), boxes, glare, buffer)


def measure_patch(view: Array, buffer: float) -> tuple[Array, Array, float]:
    """A patch's colour, its σ and its doubt.

    Grain and small blots raise σ but leave the colour sure. The doubt is how far the medians of the patch's nine parts
    typically are from its colour, which only streaks, a run of the wash or the edge of a shadow raise.
    """
    inner = _inset(view, buffer)
    color = _robust_mean(inner, _inset(view, BUFFERS[0]))
    parts = [part for rows in np.array_split(inner, 3) for part in np.array_split(rows, 3, axis=1) if part.size]
    medians = [np.median(part[::2, ::2].reshape(-1, 3), axis=0) for part in parts]
    return color, _sigma(inner), float(np.quantile(delta_e(medians, color), _DOUBT_QUANTILE))


def corrected(view: Array, gains: Array) -> Array:
    """A patch with its linear light multiplied by a small picture of gains, stretched over it."""
    gain = cv2.resize(gains.astype(np.float32), view.shape[1::-1])
    return from_linear(linearize(view, np.dtype(np.float32)) * gain).clip(0, 255)


def _patches(image: Array, matrix: Array, lattice: Lattice, sites: Array) -> tuple[Array, Array]:
    """Each patch's centre and size: as seen, or else settled near where its neighbours say it should be."""
    usual = np.median(lattice.sizes, axis=0).clip(*_SIDES) if len(lattice.sites) > 2 else np.full(2, _USUAL_SIDE)
    seen = {tuple(site): i for i, site in enumerate(lattice.sites.tolist())}
    centers = lattice.centers(sites)
    sizes = np.tile(usual, (len(sites), 1))
    for i, site in enumerate(sites.tolist()):
        own = seen.get(tuple(site))
        if own is None or (lattice.sizes[own] < _PARTIAL * usual).any():
            centers[i] = _settle(image, matrix, centers[i], usual)
        else:
            centers[i] = sites[i] + 0.5 + lattice.offsets[own]
            sizes[i] = np.minimum(lattice.sizes[own], usual * 1.05)
    return centers, sizes


def _settle(image: Array, matrix: Array, center: Array, size: Array) -> Array:
    """Slide a box a little, to where most of it has the colour at its centre."""
    density = 40
    slide = 6
    box = 2 * np.rint(size * density / 2).astype(int) + 1
    extent = (box + 2 * slide) / density
    view = cv2.blur(rectify(image, matrix, center - extent / 2, extent, density)[0].astype(np.float32), (3, 3))
    off = np.linalg.norm(view - np.median(_inset(view, 0.3).reshape(-1, 3), axis=0), axis=2).clip(0, 30)
    costs = cv2.matchTemplate(off.astype(np.float32), np.full(box[::-1], 1 / box.prod(), np.float32), cv2.TM_CCORR)
    steps = positions(costs.shape) - slide
    return np.asarray(center + steps.reshape(-1, 2)[(costs + 0.015 * (steps**2).sum(axis=2)).argmin()] / density)


def _best_buffer(spreads: Array) -> float:
    """The least buffer that about minimizes the largest ‖σ‖. Cells that no buffer mends have no say."""
    mendable = spreads[spreads.min(axis=1) <= REPAINT_SIGMA]
    largest = mendable.max(axis=0) if len(mendable) >= len(spreads) / 2 else np.quantile(spreads, 0.75, axis=0)
    return float(BUFFERS[np.argmax(largest <= 1.03 * largest.min() + 0.1)])


def _inset(view: Array, buffer: float) -> Array:
    down, across = (min(round(side * buffer), (side - 1) // 2) for side in view.shape[:2])
    return view[down : view.shape[0] - down, across : view.shape[1] - across]


def _sigma(view: Array) -> Array:
    return np.asarray(cv2.meanStdDev(view)[1].ravel())


def _robust_mean(view: Array, wider: Array) -> Array:
    """The mean without blots and marks. The wider view shows the paint, should a blot fill the middle."""
    pixels = view.reshape(-1, 3).astype(np.float32)
    around = wider[::2, ::2].reshape(-1, 3).astype(np.float32)
    color = np.median(around, axis=0)
    for _ in range(2):
        off = np.linalg.norm(around - color, axis=1)
        reach = max(_LEAST_REACH, _REACH * float(np.quantile(off, _NEAREST_SHARE)))
        color = around[off <= reach].mean(axis=0)
    kept = pixels[np.linalg.norm(pixels - color, axis=1) <= reach]
    return np.asarray((kept if len(kept) > len(pixels) / 5 else around[off <= reach]).mean(axis=0, dtype=float))


def _glares(view: Array, buffer: float, paper: Array) -> bool:
    """Whether a highlight, lighter than the paper or near white, takes up much of a darker cell."""
    darkest = cv2.blur(np.ascontiguousarray(view).min(axis=2), (3, 3))
    bright = max(min(paper.min() + _OVER_PAPER, _BRIGHT), np.quantile(_inset(darkest, BUFFERS[0]), 0.2) + _OVER_CELL)
    return bool((_inset(darkest, buffer) >= bright).mean() > _GLARING_SHARE)
