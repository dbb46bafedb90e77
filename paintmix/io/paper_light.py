"""The light in a photo, from the sheet of white paper that a painter points at."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from PIL import Image

from paintmix.color.colorimetry import Array, to_linear
from paintmix.color.paper import PAPER_REFLECTANCE

#: A place's x and y, as fractions of a picture's width and height.
Place = tuple[float, float]

#: The sheet is traced in blocks, this many to the picture's longer side, which average the noise away.
_BLOCKS = 120
#: A block is of the sheet if its logarithm is this near the fitted light in every channel: about 1 in L*. It is so
#: tight because an off-white wall must not pass for more paper in less light.
_ON_SHEET = 0.035
#: Holds the slopes towards zero, so that a scrap of a few blocks has next to none. It is in blocks squared.
_STIFFNESS = 200.0
#: The slope is followed to this many half-widths from the sheet's middle. Further off it could as well be a curl.
_REACH = 2.5
_LEAST_LIGHT = 1e-3


@dataclass(frozen=True)
class PaperLight:
    """White paper's linear colour over a photo: `color` `(3,)` at the sheet's `middle`, with a plane in its logarithm.

    `slope` is that plane's, and `half_size` the sheet's. Like `middle` they are `(2,)`, in fractions of the picture.
    """

    color: Array
    middle: Array
    half_size: Array
    slope: Array

    def paper(self, places: Array) -> Array:
        """The linear colour `(..., 3)` that white paper would have at these places `(..., 2)`."""
        offsets = (places - self.middle).clip(-_REACH * self.half_size, _REACH * self.half_size)
        return np.asarray(self.color * np.exp(offsets @ self.slope)[..., None])

    def gains(self, places: Array) -> Array:
        """What to multiply linear light by at these places, to make it neutral."""
        return PAPER_REFLECTANCE / self.paper(places)

    def across_sheet(self) -> Array:
        """The paper's linear colour `(2, 3)` at its darkest corner and at its lightest."""
        return self.paper(self.middle + np.outer([-1, 1], np.sign(self.slope) * self.half_size))


def places_in(pixels: Array) -> Array:
    """The place `(height, width, 2)` of each pixel's centre."""
    height, width = pixels.shape[:2]
    return np.stack(np.meshgrid((np.arange(width) + 0.5) / width, (np.arange(height) + 0.5) / height), axis=-1)


def in_blocks(pixels: Array) -> Array:
    """A picture's linear light, in blocks."""
    height, width = pixels.shape[:2]
    shrink = min(1, _BLOCKS / max(height, width))
    size = max(1, round(width * shrink)), max(1, round(height * shrink))
    small = np.asarray(Image.fromarray(pixels).resize(size, Image.Resampling.BOX))
    return to_linear(small.astype(float)).clip(_LEAST_LIGHT)


def fit_paper_light(blocks: Array, place: Place, seen: Array) -> PaperLight:
    """Trace the sheet outwards from a `place` of the linear colour `seen`, and fit the light that lies on it."""
    size = np.array(blocks.shape[1::-1])
    offsets = (places_in(blocks) - place) * size
    terms = np.concatenate([np.ones((*blocks.shape[:2], 1)), offsets], axis=-1)
    logs = np.log(blocks)
    level = np.log(seen)
    slope = np.zeros(2)
    sheet = np.zeros(blocks.shape[:2], bool)
    within = np.abs(offsets).max(axis=-1) <= 1.5
    while True:
        agrees = np.abs(logs - level - (offsets @ slope)[..., None]).max(axis=-1) < _ON_SHEET
        grown = sheet | (within & agrees)
        if grown.sum() == sheet.sum():
            break
        sheet = grown
        within = _dilated(sheet)
        normal = terms[sheet].T @ terms[sheet] + np.diag([0, _STIFFNESS, _STIFFNESS])
        slope = np.linalg.solve(normal, terms[sheet].T @ logs[sheet].mean(axis=1))[1:]
        level = (logs[sheet] - (offsets[sheet] @ slope)[:, None]).mean(axis=0)
    extent = offsets[sheet] if sheet.any() else np.zeros((1, 2))
    middle = (extent.min(axis=0) + extent.max(axis=0)) / 2
    half_size = (np.ptp(extent, axis=0) + 1) / 2
    return PaperLight(np.exp(level + middle @ slope), place + middle / size, half_size / size, slope * size)


def _dilated(mask: Array) -> Array:
    padded = np.pad(mask, 1)
    return np.asarray(mask | padded[:-2, 1:-1] | padded[2:, 1:-1] | padded[1:-1, :-2] | padded[1:-1, 2:])
