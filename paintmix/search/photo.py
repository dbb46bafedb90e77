"""The colours of a reference photo."""

from __future__ import annotations

import numpy as np
from PIL import Image

from paintmix.core.color import Color, rounded
from paintmix.core.colorimetry import Array, lab_delta_e, to_lab

_SAMPLE = 40_000
_ALIKE = 3.0


def color_at(pixels: Array, x: float, y: float, reach: float) -> Color:
    """The median colour around a place. The place, and the reach, are fractions of the picture's size."""
    height, width = pixels.shape[:2]
    column, row, radius = min(int(x * width), width - 1), min(int(y * height), height - 1), int(reach * width)
    near = pixels[max(0, row - radius) : row + radius + 1, max(0, column - radius) : column + radius + 1]
    return rounded(np.median(near, axis=(0, 1)).tolist())


def main_colors(pixels: Array, count: int) -> list[tuple[Color, float]]:
    """Up to `count` colours with the share of the picture that each stands for, the largest first.

    Pillow cuts the picture into many small clusters. The pair that costs least to join, by Ward's rule in CIEDE2000, is
    joined until `count` are left and no two look alike. Each is shown by its median, a colour that is really there.
    """
    flat = pixels.reshape(-1, 3)
    if len(flat) > _SAMPLE:
        flat = flat[np.random.default_rng(0).integers(len(flat), size=_SAMPLE)]
    labels = np.asarray(Image.fromarray(flat[None]).quantize(96, Image.Quantize.MAXCOVERAGE, kmeans=2))[0]
    groups = [flat[labels == label] for label in np.unique(labels)]
    centres = [to_lab(group).mean(axis=0) for group in groups]
    while len(groups) > 1:
        sizes, lab = np.array([len(group) for group in groups], float), np.array(centres)
        apart = lab_delta_e(lab[:, None], lab[None])
        cost = apart**2 * np.outer(sizes, sizes) / np.add.outer(sizes, sizes) if len(groups) > count else apart.copy()
        np.fill_diagonal(cost, np.inf)
        i, j = sorted(divmod(int(cost.argmin()), len(groups)))
        if len(groups) <= count and apart[i, j] > _ALIKE:
            break
        centres[i] = np.average([centres[i], centres.pop(j)], axis=0, weights=sizes[[i, j]])
        groups[i] = np.concatenate([groups[i], groups.pop(j)])
    groups.sort(key=len, reverse=True)
    return [(rounded(np.median(group, axis=0).tolist()), len(group) / len(flat)) for group in groups]
