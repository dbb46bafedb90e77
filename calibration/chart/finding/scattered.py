"""The swatches of a card that has no grid to go by, and the orders in which they may be read."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from paintmix.color.colorimetry import Array

from .blobs import Blobs

#: A typical swatch is the median of this many of the largest, or of the clearest. Two swatches outvote one stray mark.
_TYPICAL_OF = 3
#: A swatch has at least this share of a typical one's area. Smaller marks are lettering and drips.
_LEAST_AREA = 0.2
#: A swatch is seen in at least this share of the passes that see a typical one. A shadow's edge is softer.
_LEAST_VOTES = 0.2
#: The most patches that are compared.
_MOST_PATCHES = 1000
#: A patch that lies in another is no mottle of it if their colours differ by this in CIELAB.
_OTHER_PAINT = 25
#: A patch with less chroma than this may be a stretch of paper.
_PAPER_CHROMA = 12
#: Such a patch is paper if other paint covers this share of it.
_COVERED = 0.02


def swatches_among(blobs: Blobs) -> Blobs:
    """Keep one patch for each swatch. The blobs come largest first."""
    if not len(blobs.areas):
        return blobs
    blobs = blobs.take(blobs.votes > _LEAST_VOTES * np.median(np.sort(blobs.votes)[-_TYPICAL_OF:]))
    blobs = blobs.take(np.arange(min(len(blobs.areas), _MOST_PATCHES)))
    offsets = blobs.centers[None] - blobs.centers[:, None]
    along = offsets @ blobs.sides.transpose(0, 2, 1) / (blobs.sides**2).sum(axis=2)[:, None]
    holds = np.triu((abs(along) < 0.5).all(axis=2))  # by the outer patch, and then the inner
    is_other = np.linalg.norm(blobs.lab[None] - blobs.lab[:, None], axis=2) > _OTHER_PAINT
    is_neutral = np.hypot(blobs.lab[:, 1], blobs.lab[:, 2]) < _PAPER_CHROMA
    is_ground = (holds & is_other) @ blobs.areas > np.where(is_neutral, _COVERED, _LEAST_AREA) * blobs.areas
    kept: list[int] = []
    for blob in np.flatnonzero(~is_ground).tolist():
        if not holds[kept, blob].any():
            kept.append(blob)
    outermost = blobs.take(np.array(kept, int))
    return outermost.take(outermost.areas > _LEAST_AREA * np.median(outermost.areas[:_TYPICAL_OF]))


def reading_orders(swatches: Blobs) -> Iterator[list[list[int]]]:
    """Give the swatches line by line: in rows, then in columns, and then both with the picture turned each way."""
    apart = swatches.centers[None] - swatches.centers[:, None]
    distances = np.linalg.norm(apart, axis=2) + np.diag(np.full(len(apart), np.inf))
    x, y = apart[np.arange(len(apart)), distances.argmin(axis=1)].T
    # Nearest neighbours lie along a row or a column, so their directions agree up to a quarter turn.
    skew = np.angle(np.exp(4j * np.arctan2(y, x)).sum()) / 4
    for angle in skew + np.pi / 2 * np.arange(4):
        across = np.array([np.cos(angle), np.sin(angle)])
        down = np.array([-np.sin(angle), np.cos(angle)])
        yield _lines(swatches, across, down)
        yield _lines(swatches, down, across)


def _lines(swatches: Blobs, along: Array, onward: Array) -> list[list[int]]:
    """Group the swatches into lines that run `along`. A new line starts more than half a swatch further `onward`."""
    places = swatches.centers @ onward
    depth = np.median(abs(swatches.sides @ onward).max(axis=1))
    order = np.argsort(places)
    lines = np.split(order, np.flatnonzero(np.diff(places[order]) > depth / 2) + 1)
    return [line[np.argsort(swatches.centers[line] @ along)].tolist() for line in lines]
