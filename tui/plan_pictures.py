"""The pictures that the Plan page shows of one photo."""

from __future__ import annotations

import numpy as np
from PIL import Image

from paintmix.calibration.progress import Progress
from paintmix.color.colorimetry import Array
from paintmix.io.images import Picture
from paintmix.optimize.gamut import Gamut
from paintmix.planning.drawing import where
from paintmix.planning.layers import WashPlan
from paintmix.planning.morphology import middles
from paintmix.planning.photo import reduced
from paintmix.planning.plan import Plan
from paintmix.planning.previewing import in_paint, misses
from paintmix.planning.regions import value_study
from paintmix.planning.tubes import Tubes

#: A terminal shows few pixels, so what only points at places is worked out on this many.
_MAP_PIXELS = 120_000
#: The CIEDE2000 at which a miss, and a gain, begin to be marked and are marked in full.
_MISS = (4, 8)
_GAIN = (1, 3)


def studies(picture: Picture, gamut: Gamut, report: Progress) -> dict[str, Array]:
    """The pictures that do not depend on the mixes."""
    report("Previewing", 0.0)
    preview = in_paint(picture, gamut)
    report("Comparing", 0.6)
    small = reduced(picture, _MAP_PIXELS)
    return {
        "preview": preview,
        "misses": _lit(small.pixels, _ramp(misses(small.pixels, _small(preview)), _MISS)),
        "values": value_study(small),
    }


def gains(picture: Picture, tubes: Tubes) -> dict[str, Array]:
    """The preview without the tube to buy, with it, and where it helps."""
    if tubes.preview_with_it is None:
        return {"without": tubes.preview}
    photo, before, after = map(_small, (reduced(picture).pixels, tubes.preview, tubes.preview_with_it))
    gained = misses(photo, before) - misses(photo, after)
    gain = _lit(after, _ramp(gained, _GAIN), _grey(after[gained > _GAIN[0]]))
    return {"gain": gain, "with": tubes.preview_with_it, "without": tubes.preview}


def places(plan: Plan, mix: int) -> Array:
    """One mix in its colour, on a ground that it shows against."""
    return where(plan, mix) if isinstance(plan, WashPlan) else _lit_places(plan.picture, plan.places_of(mix))


def _lit_places(picture: Array, places: Array) -> Array:
    return _lit(picture, places, _grey(picture[places]))


def homes(plan: Plan) -> dict[int, Array]:
    """The roomiest place of each mix, as fractions of the picture."""
    step = 1 + int((plan.labels.size / _MAP_PIXELS) ** 0.5)
    roomiest_last = sorted(middles(plan.labels[::step, ::step]), key=lambda middle: middle[3])
    return {
        mix: (np.array([x, y]) * step + 0.5) / plan.labels.shape[::-1]
        for label, x, y, _ in roomiest_last
        for mix in plan.stacks[label]
    }


def _small(pixels: Array) -> Array:
    return reduced(Picture(pixels), _MAP_PIXELS).pixels


def _ramp(values: Array, ends: tuple[int, int]) -> Array:
    return np.asarray(np.interp(values, ends, (0, 1)))


def _grey(colors: Array) -> int:
    """A light ground for dark colours, and a dark one for light."""
    return 200 if colors.size and colors.mean() < 100 else 45


def _lit(pixels: Array, weights: Array, ground: int | None = None) -> Array:
    """The pixels where the weight is 1, and a faint grey ghost of them where it is 0."""
    ground = _grey(pixels[weights > 0.5]) if ground is None else ground
    image = Image.fromarray(pixels)
    ghost = image.convert("L").point([ground + (level - 128) // 6 for level in range(256)]).convert("RGB")
    return np.asarray(Image.composite(image, ghost, Image.fromarray((weights * 255).astype(np.uint8))))
