"""Each cell's colour and σ, from the pixels well inside its patch."""

from __future__ import annotations

from dataclasses import dataclass

import cv2
import numpy as np

from paintmix.colorimetry import Array, from_linear, linearize
from paintmix.measurements import REPAINT_SIGMA

from .geometry import SQUARE, area, positions, project, rectify
from .lattice import Lattice

#: The borders tried, as a share of a patch's side. The last is the floor: at least 40% of each side is sampled.
BUFFERS = np.arange(0.1, 0.31, 0.04)
_MOST_DENSITY = 110


@dataclass(frozen=True)
class Samples:
    """A row for each cell. `boxes` are the corners of what was sampled, in grid coordinates."""

    colors: Array
    sigmas: Array
    boxes: Array
    glare: Array
    buffer: float


def sample(image: Array, matrix: Array, lattice: Lattice, sites: Array, gains: Array, paper: Array) -> Samples:
    """Measure the cells at `sites`. `gains` multiply each one's linear RGB; `paper` is the ground's levels there."""
    pitch = float(np.sqrt(np.median(area(project(matrix, sites[:, None] + SQUARE)))))
    density = min(max(pitch, 20), _MOST_DENSITY)
    centers, sizes = _patches(image, matrix, lattice, sites)
    views = [rectify(image, matrix, c - size / 2, size, density)[0] for c, size in zip(centers, sizes, strict=True)]
    spreads = np.array([[np.linalg.norm(_sigma(_inset(view, buffer))) for buffer in BUFFERS] for view in views])
    buffer = _best_buffer(spreads)
    glare = np.array([_glares(view, buffer, ground) for view, ground in zip(views, paper, strict=True)])
    colors, sigmas = [], []
    for view, gain in zip(views, gains, strict=True):
        levels = view if (gain == 1).all() else from_linear(linearize(view, np.dtype(np.float64)) * gain).clip(0, 255)
        colors.append(_robust_mean(_inset(levels, buffer), _inset(levels, BUFFERS[0])))
        sigmas.append(_sigma(_inset(levels, buffer)))
    boxes = centers[:, None] + (SQUARE - 0.5) * sizes[:, None] * (1 - 2 * buffer)
    return Samples(np.array(colors), np.array(sigmas), boxes, glare, buffer)


def _patches(image: Array, matrix: Array, lattice: Lattice, sites: Array) -> tuple[Array, Array]:
    """Each patch's centre and size: as seen, or else settled near where its neighbours say it should be."""
    usual = np.median(lattice.sizes, axis=0).clip(0.3, 0.95) if len(lattice.sites) > 2 else np.array([0.75, 0.75])
    seen = {tuple(site): i for i, site in enumerate(lattice.sites.tolist())}
    centers, sizes = sites + 0.5 + lattice.drift(sites), np.tile(usual, (len(sites), 1))
    for i, site in enumerate(sites.tolist()):
        own = seen.get(tuple(site))
        if own is None or (lattice.sizes[own] < 0.75 * usual).any():  # a small patch may be only a part of its cell
            centers[i] = _settle(image, matrix, centers[i], usual)
        else:
            centers[i], sizes[i] = sites[i] + 0.5 + lattice.offsets[own], np.minimum(lattice.sizes[own], usual * 1.05)
    return centers, sizes


def _settle(image: Array, matrix: Array, center: Array, size: Array) -> Array:
    """Slide a box a little, to where most of it has the colour at its centre."""
    density, slide = 40, 6
    box = 2 * np.rint(size * density / 2).astype(int) + 1
    extent = (box + 2 * slide) / density
    view = cv2.blur(rectify(image, matrix, center - extent / 2, extent, density)[0].astype(np.float32), (3, 3))
    off = np.linalg.norm(view - np.median(_inset(view, 0.3).reshape(-1, 3), axis=0), axis=2).clip(0, 30)
    costs = cv2.matchTemplate(off.astype(np.float32), np.full(box[::-1], 1 / box.prod(), np.float32), cv2.TM_CCORR)
    steps = positions(costs.shape) - slide
    return center + steps.reshape(-1, 2)[(costs + 0.015 * (steps**2).sum(axis=2)).argmin()] / density


def _best_buffer(spreads: Array) -> float:
    """The least buffer that about minimizes the largest ‖σ‖. Cells that no buffer mends have no say."""
    mendable = spreads[spreads.min(axis=1) <= REPAINT_SIGMA]
    largest = mendable.max(axis=0) if len(mendable) >= len(spreads) / 2 else np.quantile(spreads, 0.75, axis=0)
    return float(BUFFERS[np.argmax(largest <= 1.03 * largest.min() + 0.1)])


def _inset(view: Array, buffer: float) -> Array:
    down, across = (min(round(side * buffer), (side - 1) // 2) for side in view.shape[:2])
    return view[down : view.shape[0] - down, across : view.shape[1] - across]


def _sigma(view: Array) -> Array:
    return cv2.meanStdDev(view)[1].ravel()


def _robust_mean(view: Array, wider: Array) -> Array:
    """The mean without blots and marks. The wider view shows the paint, should a blot fill the middle."""
    pixels, around = view.reshape(-1, 3).astype(np.float32), wider[::2, ::2].reshape(-1, 3).astype(np.float32)
    color = np.median(around, axis=0)
    for _ in range(2):
        off = np.linalg.norm(around - color, axis=1)
        reach = max(4.0, 4.5 * float(np.quantile(off, 0.35)))
        color = around[off <= reach].mean(axis=0)
    kept = pixels[np.linalg.norm(pixels - color, axis=1) <= reach]
    return (kept if len(kept) > len(pixels) / 5 else around[off <= reach]).mean(axis=0, dtype=float)


def _glares(view: Array, buffer: float, paper: Array) -> bool:
    """Whether a highlight, lighter than the paper or near white, takes up much of a darker cell."""
    darkest = cv2.blur(np.ascontiguousarray(view).min(axis=2), (3, 3))
    bright = max(min(paper.min() + 12, 232), np.quantile(_inset(darkest, BUFFERS[0]), 0.2) + 40)
    return bool((_inset(darkest, buffer) >= bright).mean() > 0.08)
