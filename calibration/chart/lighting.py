"""Whether a picture's light needs correcting, the correction, and what to tell the painter."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from paintmix.color.colorimetry import Array, delta_e, from_linear, linear_to_lab, to_linear
from paintmix.color.paper import PAPER_LEVEL, PAPER_REFLECTANCE, UNEVEN, is_outshone, is_too_dark, tint_difference
from paintmix.errors import PaintmixError
from paintmix.gslc import Vector

from .paper import Paper

#: The light has a colour cast if the paper's chroma passes this.
_CAST = 6
#: The light is dim if the paper's L* stays below this.
_DIM = 87
#: Our own sheet is known to be white, so its paper is dim below this L*.
_DIM_SHEET = 94
#: Ivory canvas and cream paper lie between these in a* and b*. So does white paper under a mild lamp.
_CREAM = (-6, 0), (4, 22)
#: A lamp is redder than cream paper, with an a* past this share of its b*.
_LAMP_REDNESS = 0.08
#: Only a scanner lights paper evenly within this much L*.
_SCANNED = 1.5
#: White paint reflects at least this share of what its ground does.
_WHITE_PAINT = 0.7
#: The ground has a tint of its own if it differs from white paint's by more than this.
_OWN_TINT = 0.06
#: Where a tint may be the ground's or the light's, this share of it is in doubt.
_TINT_DOUBT = 0.5
#: Where a shadow's edge runs under the paint is a guess, which leaves in doubt this share of the light's range over the
#: cell.
_EDGE_DOUBT = 0.3
#: A camera's response is not quite sRGB, which leaves in doubt this share of a shadow's depth.
_DEPTH_DOUBT = 0.12
#: A place is in shadow if the logarithm of its light is this far below that of the lit paper.
_IN_SHADOW = 0.18
#: A channel at this sRGB level may have been clipped at white.
_CLIPPED = 252
#: The paper is clipped in a channel if it reaches that level at this share of the cells.
_CLIPPED_PAPER = 0.2
#: Paper has lost its texture if this share of what is lighter than white paper is cut off.
_NO_TEXTURE = 0.9
#: Where the paper is clipped, the logarithm of the exposure is in doubt by this.
_EXPOSURE_DOUBT = 0.25
#: That doubt grows by this much if every cell is clipped too.
_MORE_IF_CLIPPED = 0.7
#: With this share of its cells clipped, a hand-made chart is overexposed.
_SOME_CLIPPED = 0.1
#: With this share of its cells clipped, any chart is refused.
_MOST_CLIPPED = 0.6

_LESS_LIGHT = "Photograph it again with less exposure, so that the paper looks light grey."
_IF_NOT_WHITE = "If the ground is not white, give its own colour with --paper."
_CREAM_OR_LAMP = (
    "The ground is cream, or else white under a warm lamp, which the picture could not tell apart. {}. "
    "Give the ground's own colour with --paper, or use --correct-light if it is white."
)
_NO_PAPER = (
    "too little bare white paper shows to correct the light by. Leave some around the chart, "
    "or give the ground's own colour with --paper."
)


@dataclass(frozen=True)
class Lighting:
    """The light on a ground. `paper` was seen in a view whose light had been divided by `lamp`.

    `target` is the linear colour that the ground is brought to, or None if the picture is left as it is.
    `unsure` is how far the logarithm of the light may be off in each channel, all over the picture.
    """

    paper: Paper | None
    lamp: Array
    target: Array | None = None
    notes: tuple[str, ...] = ()
    unsure: Array | float = 0.0

    def ground(self, pixels: Array) -> Array:
        """The ground's linear colour at these points of the view, as photographed."""
        return np.ones((*pixels.shape[:-1], 3)) if self.paper is None else self.paper.light(pixels) * self.lamp

    def gains(self, pixels: Array) -> Array:
        """What to multiply linear light by at these points."""
        return np.ones((*pixels.shape[:-1], 3)) if self.target is None else self.target / self.ground(pixels)

    def shadow(self, patches: Array) -> tuple[Array, Array]:
        """For cells given by their corners `(n, 4, 2)`: whether a shadow falls on each, and the doubt that it leaves.

        The doubt is in the logarithm of the light.
        """
        if self.paper is None or self.paper.shade is None:
            return np.zeros(len(patches), bool), np.zeros(len(patches))
        level = np.log(self.ground(patches)).mean(axis=2)
        depth = (_lit_level(patches, level) - level).mean(axis=1).clip(0)
        across = np.ptp(level, axis=1)
        unseen = self.paper.doubt(patches.mean(axis=1))
        left = [depth, across] if self.target is None else [_DEPTH_DOUBT * depth, _EDGE_DOUBT * across]
        return depth > _IN_SHADOW, np.max([unseen, *left], axis=0)


def doubt_of(colors: Array, log_light: Array | float) -> Array:
    """In CIEDE2000, of colours whose light may be off by this much in its logarithm."""
    return delta_e(colors, from_linear(to_linear(colors) * np.exp(-log_light)).clip(0, 255))


def judge_light(
    seen: Lighting,
    spots: Array,
    colors: Array,
    correct: bool | None = None,
    true_color: Vector | None = None,
    *,
    is_printed: bool = False,
    whites: Array | None = None,
) -> Lighting:
    """Decide on a correction for cells of these linear `colors` at these `spots`. `whites` marks those of white paint.

    With `correct` None it is made where it is needed, and always on a sheet that `is_printed` by us. A `true_color` of
    the ground always makes it.
    """
    if seen.paper is None:
        if correct or true_color is not None:
            raise PaintmixError(_NO_PAPER)
        note = "No bare paper shows, so the light could not be checked. A shadow or a lamp would go into the colours."
        return replace(seen, notes=(note,))
    if true_color is not None:
        target = to_linear(np.array(true_color, float))
        return replace(seen, target=target, notes=("The light was corrected by the ground's own colour.",))
    ground = seen.ground(spots)
    if not is_printed and not _is_white(ground, colors):
        if correct:
            raise PaintmixError(_NO_PAPER)
        note = (
            "The ground is not white, so a lamp, a shadow or the exposure could not be corrected. "
            "If the light was poor, give the ground's own colour with --paper."
        )
        return replace(seen, notes=(note,))

    white = np.full(3, max(PAPER_REFLECTANCE, float(ground.max())))  # it may be photographed lighter still
    tint = np.ones(3) if is_printed or correct else _own_tint(ground, colors, whites)
    faults = _faults(ground if tint is None else ground / tint, seen.paper, _DIM_SHEET if is_printed else _DIM)
    listed = " and ".join(faults.values())
    if tint is None and "dim" not in faults and _is_likelier_cream(ground):
        evens = "uneven" in faults and correct is None
        note = _CREAM_OR_LAMP.format("Its tint was kept, and the light evened out" if evens else "It was left as it is")
        lightest = ground[ground.sum(axis=1).argmax()] if evens else None
        return replace(seen, target=lightest, notes=(note,), unsure=_TINT_DOUBT * _log_tint(ground))
    if correct is False:
        note = f"This picture needs its light corrected: {listed}. Use --correct-light."
        return replace(seen, notes=(note,) if faults else ())
    if not faults and not correct:
        return replace(seen, target=white) if is_printed else seen
    if is_printed:
        return replace(seen, target=white, notes=("The light was corrected by the sheet's white paper.",))
    if tint is not None and (tint != 1).any():
        note = f"The light was corrected, keeping the ground's tint, which the white paint shows: {listed}."
        return replace(seen, target=white * tint, notes=(note,))
    note = f"The light was corrected, taking the paper to be white: {listed or 'it needed little'}."
    if tint is not None:
        return replace(seen, target=white, notes=(note,))
    unsure = _TINT_DOUBT * _log_tint(ground) if _is_cream(ground) else 0.0
    return replace(seen, target=white, notes=(f"{note} {_IF_NOT_WHITE}",), unsure=unsure)


def judge_exposure(
    light: Lighting, spots: Array, colors: Array, pixels: Array, *, is_printed: bool = False, is_tilted: bool = False
) -> Lighting:
    """Doubt or refuse a picture whose paper is cut off at white, which hides how much light there was.

    A scanner or a drawing may put paper there and harm nothing. So it takes cells that are cut off too, or our own
    sheet seen by a camera, which `is_tilted` shows. Other paper must also have lost its texture in the `pixels`.
    """
    if light.paper is None:
        return light
    limit = to_linear(np.array(float(_CLIPPED)))
    channels = (light.ground(spots) >= limit).mean(axis=0) > _CLIPPED_PAPER
    if not is_printed:
        some = pixels[::4, ::4]
        channels &= (some > _CLIPPED).sum(axis=(0, 1)) > _NO_TEXTURE * (some > PAPER_LEVEL).sum(axis=(0, 1))
    is_clipped = (colors[:, channels] >= limit).any(axis=1)
    count = int(is_clipped.sum())
    share = float(is_clipped.mean())
    is_too_bright = (is_tilted or count > 0) if is_printed else (count > 1 and share > _SOME_CLIPPED)
    if not channels.any() or not is_too_bright:
        return light
    cells = f" and {count} of the {len(colors)} cells are" if count else " is"
    fault = f"overexposed: the paper{cells} brighter than it can record"
    if count > 2 and share > _MOST_CLIPPED:
        raise PaintmixError(f"the picture is {fault}. {_LESS_LIGHT}")
    note = f"The picture is {fault}, so the colours could not be read truly and are trusted less. {_LESS_LIGHT}"
    unsure = channels * (_EXPOSURE_DOUBT + _MORE_IF_CLIPPED * share)
    target = light.target
    if target is not None and count:  # the paper was at least as light as it looks
        target = target * min(1, PAPER_REFLECTANCE / target.max())
    return replace(light, target=target, notes=(note,), unsure=unsure)


def _own_tint(ground: Array, colors: Array, whites: Array | None) -> Array | None:
    """The ground's own linear colour as a share of white, if white paint shows it.

    A cell that is not known to be white shows it only by being neutral, and lighter than a cream ground.
    """
    share = colors / ground
    if whites is not None and (named := whites & (share.min(axis=1) > _WHITE_PAINT)).any():
        tint = (1 / share[named]).mean(axis=0)
        is_own = tint_difference(tint, np.ones(3)) > _OWN_TINT and tint[2] < tint[0]
        return tint / max(1, tint.max()) if is_own else np.ones(3)
    is_neutral = tint_difference(colors.clip(1e-3), np.ones(3)) < _OWN_TINT
    if _is_cream(ground) and (is_neutral & (share.mean(axis=1) > 1)).any():
        return np.asarray(np.exp(_log_tint(ground)))
    return None


def _log_tint(ground: Array) -> Array:
    mean = ground.mean(axis=0)
    return np.asarray(np.log(mean / mean.max()))


def _is_cream(ground: Array) -> bool:
    tint = linear_to_lab(ground).mean(axis=0)[1:]
    return bool(np.hypot(*tint) > _CAST and ((tint > _CREAM[0]) & (tint < _CREAM[1])).all())


def _is_likelier_cream(ground: Array) -> bool:
    lightness, a, b = linear_to_lab(ground).T
    return _is_cream(ground) and bool(a.mean() < _LAMP_REDNESS * b.mean() or np.ptp(lightness) < _SCANNED)


def _lit_level(points: Array, level: Array) -> Array:
    """The plane through the lighter part of these levels, which is what they would be without a shadow."""
    centered = (points - points.mean(axis=(0, 1))) / np.ptp(points)
    terms = np.concatenate([np.ones((*level.shape, 1)), centered], axis=2)
    plane = np.full(level.shape, np.quantile(level, 0.8))
    for _ in range(4):
        is_lit = level > plane - _IN_SHADOW / 2
        plane = terms @ np.linalg.lstsq(terms[is_lit], level[is_lit])[0]
    return plane


def _is_white(ground: Array, colors: Array) -> bool:
    return not is_too_dark(ground) and not is_outshone(ground, colors)


def _faults(ground: Array, paper: Paper, dim: float) -> dict[str, str]:
    lightness, a, b = linear_to_lab(ground).T
    faults = {}
    if np.ptp(lightness) > UNEVEN:
        what = "the light is uneven" if paper.shade is None else "a shadow lies on the chart"
        faults["uneven"] = f"{what} (the paper runs from L* {lightness.min():.0f} to {lightness.max():.0f})"
    if np.hypot(a.mean(), b.mean()) > _CAST:
        faults["cast"] = "the paper has a colour cast"
    if linear_to_lab(ground.max(axis=1, keepdims=True).repeat(3, axis=1))[:, 0].max() < dim:
        faults["dim"] = f"the paper looks grey (level {from_linear(ground).mean():.0f} of 255)"
    return faults
