"""`preview`: a picture as near as some paints can come."""

from __future__ import annotations

import numpy as np
from PIL import Image, ImageFilter

from paintmix import limits
from paintmix.box.box import Box
from paintmix.color.colorimetry import Array, lab_delta_e, to_lab
from paintmix.io.images import Picture
from paintmix.optimize.gamut import Gamut
from paintmix.paints.palette import PaletteLike
from paintmix.profile.profile import Profile
from paintmix.support.threads import one_blas_thread

from .photo import Colors, ImageLike, as_picture, colors_of, reduced

#: A file with more pixels than this is averaged down.
_MOST_PIXELS = 25_000_000
#: The side of the look-up table.
_SIDE = 33
#: A node begins to be blended widely, and is wholly so, when its channels move by this many levels against each other.
_FAR_LEVELS = (25, 70)
#: How many times the table is blurred for that.
_WIDE_BLURS = 10
#: A photo's lightness is eased into the paints' over this many times as much of their range as it overshoots by.
_EASING = 0.5
#: A mix with less chroma than this can stand for a photo's black or white.
_NEUTRAL = 9.0
#: The share of a picture's pixels, at either end, that are too few to set its range of lightness.
_SPECKS = 0.002


@one_blas_thread()
def preview(image: ImageLike, palette: PaletteLike | None = None, *, profile: Profile | None = None) -> Array:
    """Show a picture as near as some paints can come, with its light and shade kept.

    Args:
        image: A path, an open stream, the file's bytes, a Pillow image, or an array `(height, width, 3)` of sRGB.
        palette: The paints to use, as for `find_recipes`.
        profile: What is known of the paints, from `load_profile` or `calibrate`.

    Returns:
        An array `(height, width, 3)` of uint8. A file of over 25 megapixels is averaged down first.

    Example:
        >>> preview("scan.png", "zorn").dtype.name
        'uint8'
    """
    gamut = gamut_of(Box.of(palette, profile))
    return in_paint(as_picture(image, _MOST_PIXELS), gamut)


def gamut_of(box: Box) -> Gamut:
    """Sample the mixes of the paints that a plan may use."""
    box, _ = box.choosing()
    limits.check(len(box.paints), limits.PLAN_PAINTS, "paints", "Give a palette of those that you would use.")
    return Gamut(box.covering())


@one_blas_thread()
def in_paint(picture: Picture, gamut: Gamut) -> Array:
    """Map a picture through a table that takes each colour to a mix. Only the part of it in use is worked out."""
    small = reduced(picture)
    nodes = np.indices((_SIDE,) * 3).transpose(3, 2, 1, 0) * (255 / (_SIDE - 1))  # Pillow's order: red runs fastest
    is_used = np.zeros((_SIDE,) * 3, bool)
    sample = picture.pixels.reshape(-1, 3)[:: max(1, picture.pixels.size // 3_000_000)]
    is_used[tuple(np.rint(sample[:, ::-1].T * np.float32((_SIDE - 1) / 255)).astype(np.uint8))] = True
    # A coarse net of nodes stands in wherever a stray pixel lies far from the rest.
    is_used = _blurred(is_used[..., None].astype(float))[..., 0] > 0
    is_used[::4, ::4, ::4] = True
    shifts = np.zeros(nodes.shape)
    wanted = eased(to_lab(nodes[is_used]), colors_of(small), gamut)
    shifts[is_used] = gamut.closest(wanted).colors - nodes[is_used]
    while not is_used.all():
        weights = _blurred(is_used[..., None].astype(float))
        shifts = np.where(is_used[..., None], shifts, _blurred(shifts) / np.maximum(weights, 1e-9))
        is_used = weights[..., 0] > 0
    # Neighbouring nodes may land on different faces of the gamut, which would show as a band. The further out they lie,
    # the further apart those faces are, and the more widely they are blended.
    near = wide = nodes + _blurred(shifts, 6)
    for _ in range(_WIDE_BLURS):
        wide = _blurred(wide, 1)
    beyond = np.interp(_blurred(np.ptp(shifts, axis=3, keepdims=True)), _FAR_LEVELS, (0, 1))
    table = ((near + beyond * (wide - near)).clip(0, 255) / 255).astype(np.float32)
    return np.asarray(Image.fromarray(picture.pixels).filter(ImageFilter.Color3DLUT(_SIDE, table.ravel())))


def eased(lab: Array, colors: Colors, gamut: Gamut, shadows_too: bool = True) -> Array:
    """Lab colours with the picture's range of lightness brought within the paints'.

    The middle tones stay as they are. Each end is bent in along a hyperbola (a soft knee), so that shadows and
    highlights that lie beyond any paint are flattened but never wiped out.
    """
    order = np.argsort(colors.lab[:, 0])
    own = colors.lab[order[np.searchsorted(colors.shares[order].cumsum(), [_SPECKS, 1 - _SPECKS])], 0]
    chroma = np.hypot(gamut.lab[:, 1], gamut.lab[:, 2])
    reached = gamut.lab[chroma <= max(_NEUTRAL, float(np.quantile(chroma, 0.05))), 0]
    lightness = lab[..., 0]
    for way, end, limit in ((-1, own[0], reached.min()), (1, own[1], max(reached.max(), gamut.lab[:, 0].max() - 5))):
        overshoot = way * (end - limit)
        if overshoot > 0 and (shadows_too or way > 0):
            room = min(_EASING * overshoot, np.ptp(reached) / 2) + 1e-6
            past = (way * (lightness - limit) + room).clip(0) / (room + overshoot)
            # This curve rises from 0 to 1 as `past` does, beginning with the slope of the middle tones.
            bent = past * (room + overshoot) / (room + overshoot * past)
            lightness = np.where(past > 0, limit + way * room * (bent - 1), lightness)
    return np.concatenate([lightness[..., None], lab[..., 1:]], axis=-1)


def misses(photo: Array, painted: Array) -> Array:
    """The CIEDE2000 at each pixel, which shows where the paints cannot follow."""
    rows = [lab_delta_e(to_lab(own), to_lab(other)) for own, other in zip(*map(_strips, (photo, painted)), strict=True)]
    return np.concatenate(rows)


def _strips(pixels: Array) -> list[Array]:
    return np.array_split(pixels, min(len(pixels), 1 + pixels.size // 60_000))


def _blurred(values: Array, centre: float = 2) -> Array:
    """A weighted mean of each node and its neighbours, along each of the first three axes."""
    for axis in range(3):
        before, after = (values.take(np.arange(_SIDE) + step, axis, mode="clip") for step in (-1, 1))
        values = (before + after + centre * values) / (centre + 2)
    return values
