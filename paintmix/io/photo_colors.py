"""Colours from photos: a spot's own, and a dab's beside its target in the same light."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from PIL import Image

from paintmix.color.colorimetry import Array, lab_delta_e, to_lab
from paintmix.color.notation import Color, rounded
from paintmix.color.origin import PhotoColor, derived_from
from paintmix.errors import PaintmixError
from paintmix.gslc import from_linear, to_linear

from .images import Picture

_SAMPLE = 40_000
_ALIKE = 3.0
#: Light added to every channel before two are compared, so that a channel near black does not set a wild gain.
_FLARE = 0.01
#: A channel this high has been cut off by the camera, give or take the rounding of a JPEG.
_CLIPPED = 253
#: No paint is this dark in a photo that was exposed for it: the blackest reflects some 2%, which is level 39.
_BLACK = 12
#: A target that shows no more light than the flare, and under this share of its own, was photographed in the dark.
_UNDEREXPOSED = 0.25


def color_at(pixels: Array, x: float, y: float, reach: float) -> PhotoColor:
    """The median colour around a place. The place, and the reach, are fractions of the picture's size."""
    height, width = pixels.shape[:2]
    column = min(int(x * width), width - 1)
    row = min(int(y * height), height - 1)
    radius = int(reach * width)
    near = pixels[max(0, row - radius) : row + radius + 1, max(0, column - radius) : column + radius + 1]
    return _median(near.reshape(-1, near.shape[-1]))


def color_at_pixel(picture: Picture, x: float, y: float, reach: float) -> PhotoColor:
    """`color_at` a place that a user gave in the pixels of the original picture, once it is checked."""
    return color_at(picture.pixels, *place_of_pixel(picture, x, y), reach)


def place_of_pixel(picture: Picture, x: float, y: float) -> tuple[float, float]:
    """Check a place that a user gave in the pixels of the original picture, and give it as fractions."""
    height, width = (side * picture.scale for side in picture.pixels.shape[:2])
    if not (0 <= x < width and 0 <= y < height):
        raise PaintmixError(f"{x:g},{y:g} is not a place in the photo. Give X,Y in its {width} by {height} pixels.")
    if picture.opaque is not None and not picture.opaque[int(y) // picture.scale, int(x) // picture.scale]:
        raise PaintmixError(f"the picture is transparent at {x:g},{y:g}, so it has no colour there.")
    return x / width, y / height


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
        sizes = np.array([len(group) for group in groups], float)
        lab = np.array(centres)
        apart = lab_delta_e(lab[:, None], lab[None])
        cost = apart**2 * np.outer(sizes, sizes) / np.add.outer(sizes, sizes) if len(groups) > count else apart.copy()
        np.fill_diagonal(cost, np.inf)
        i, j = sorted(divmod(int(cost.argmin()), len(groups)))
        if len(groups) <= count and apart[i, j] > _ALIKE:
            break
        centres[i] = np.average([centres[i], centres.pop(j)], axis=0, weights=sizes[[i, j]])
        groups[i] = np.concatenate([groups[i], groups.pop(j)])
    groups.sort(key=len, reverse=True)
    return [(_median(group), len(group) / len(flat)) for group in groups]


def _median(pixels: Array) -> PhotoColor:
    return PhotoColor(*rounded(np.median(pixels, axis=0).tolist()))


def in_true_light(dab: Sequence[float], target_as_seen: Sequence[float], target: Sequence[float]) -> Color:
    """The dab under the light in which the target has its own colour. The lamp scales both alike, so it cancels.

    The result is only as well known as `target`: if that came from a photo, the dab is now in that photo's light.
    """
    channels = zip(map(to_linear, dab), map(to_linear, target_as_seen), map(to_linear, target), strict=True)
    return derived_from(
        target, [from_linear(true + (own - seen) * (true + _FLARE) / (seen + _FLARE)) for own, seen, true in channels]
    )


def is_clipped(seen: Sequence[float]) -> bool:
    """Whether the camera cut off a channel of this colour."""
    return max(seen) >= _CLIPPED


def exposure_fault(seen: Sequence[float], place: str, true: Sequence[float] | None = None) -> str:
    """Why a photo cannot tell the colour at a `place`, such as "the dab", or "". `true` is that colour, if known."""
    if is_clipped(seen):
        return f"The photo is too bright at {place} to tell its colour. Take it again darker, or out of the glare."
    light = to_linear(max(seen))
    if max(seen) <= _BLACK or (true is not None and light < min(2 * _FLARE, _UNDEREXPOSED * to_linear(max(true)))):
        return f"The photo is too dark at {place} to tell its colour. Take it again in more light."
    return ""
