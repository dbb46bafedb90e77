"""`Photograph`: a picture to take colours from, with or without white paper marked in it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from paintmix.color.colorimetry import Array, from_linear, linear_to_lab, linearize, to_linear
from paintmix.color.notation import Color, rounded
from paintmix.color.origin import PhotoColor
from paintmix.color.paper import UNEVEN, could_be_lamplight, is_outshone, is_too_dark, tint_difference
from paintmix.errors import PaintmixError
from paintmix.notes import Note

from .images import Picture
from .paper_light import PaperLight, Place, fit_paper_light, in_blocks, places_in
from .photo_colors import color_at, exposure_fault, is_clipped

#: A colour is the median of a square that reaches this share of the photo's width from the place.
SPOT = 0.008
#: Past this `tint_difference` from grey, the paper is plainly under a lamp, whose spectrum three channels cannot undo.
_STRONG_CAST = 0.5
#: A picture is corrected in strips of this many pixels, which bounds the memory.
_STRIP_PIXELS = 250_000


@dataclass(frozen=True)
class Photograph:
    """A `picture` as it was taken. With paper marked at the place `white`, its `light` is known, with `doubts`."""

    picture: Picture
    white: Place | None = None
    light: PaperLight | None = None
    doubts: tuple[Note, ...] = ()

    def with_white(self, place: Place | None) -> Photograph:
        """Mark white paper at a place, or nowhere. What cannot tell the light is refused."""
        if place is None:
            return Photograph(self.picture)
        if not _is_opaque(self.picture, place):
            raise PaintmixError(str(Note("no paper")))
        seen = color_at(self.picture.pixels, *place, SPOT)
        paper = _linear(seen).clip(1e-3)
        if is_too_dark(paper):
            raise PaintmixError(str(Note("paper too dark", color=seen.hex)))
        if not could_be_lamplight(paper):
            raise PaintmixError(str(Note("paper not white", color=seen.hex)))
        if is_clipped(seen):
            raise PaintmixError(str(Note("paper burnt out")))
        blocks = in_blocks(self.picture.pixels)
        light = fit_paper_light(blocks, place, paper)
        doubts = {
            "paper outshone": is_outshone(light.paper(places_in(blocks)), blocks),
            "uneven light": np.ptp(linear_to_lab(light.across_sheet())[:, 0]) > UNEVEN,
            "strong cast": tint_difference(light.color, np.ones(3)) > _STRONG_CAST,
        }
        return Photograph(self.picture, place, light, tuple(Note(code) for code, holds in doubts.items() if holds))

    def color_at(self, place: Place, reach: float = SPOT) -> Color:
        """The colour around a place. It is a `PhotoColor`, unless white is marked and the place has no fault."""
        color = self.corrected(self.as_taken(place, reach), place)
        return PhotoColor(*color) if self.light is None or self.fault_at(place, reach) else color

    def as_taken(self, place: Place, reach: float = SPOT) -> PhotoColor:
        """The colour around a place, with the light in it."""
        return color_at(self.picture.pixels, *place, reach)

    def corrected(self, seen: Color, place: Place) -> Color:
        """A colour that was seen at a place, with as much of the light taken out as is known."""
        if self.light is None:
            return seen
        return rounded(from_linear(_linear(seen) * self.light.gains(np.array(place))).clip(0, 255).tolist())

    def fault_at(self, place: Place, reach: float = SPOT, what: str = "that place") -> str:
        """Why the photo cannot tell the colour of `what` lies at a place, or ""."""
        seen = self.as_taken(place, reach)
        if self.light is not None and is_outshone(self.light.paper(np.array(place)), _linear(seen)):
            return str(Note("lighter than paper", what=what))
        return exposure_fault(seen, what)

    def neutral(self) -> Picture:
        """The whole picture in neutral light, with the doubts among its notes; or as it is, if no white is marked."""
        picture = self.picture
        if self.light is None:
            return picture
        height, width = picture.pixels.shape[:2]
        pixels = np.empty_like(picture.pixels)
        across = (np.arange(width) + 0.5) / width
        down = (np.arange(height) + 0.5) / height
        step = max(1, _STRIP_PIXELS // width)
        for top in range(0, height, step):
            rows = slice(top, top + step)
            gains = self.light.gains(np.stack(np.meshgrid(across, down[rows]), axis=-1))
            pixels[rows] = np.rint(from_linear(linearize(picture.pixels[rows], gains.dtype) * gains)).clip(0, 255)
        if picture.opaque is not None:  # the white that shows through was never under the lamp
            bare = ~picture.opaque & (picture.pixels == 255).all(axis=2)
            pixels[bare] = 255
        return replace(picture, pixels=pixels, notes=(*picture.notes, *map(str, self.doubts)))


def _linear(color: Sequence[float]) -> Array:
    return to_linear(np.array(color, float))


def _is_opaque(picture: Picture, place: Place) -> bool:
    if picture.opaque is None:
        return True
    height, width = picture.opaque.shape
    return bool(picture.opaque[min(int(place[1] * height), height - 1), min(int(place[0] * width), width - 1)])
