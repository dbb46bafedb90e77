"""The true colour of a dab of paint, from a photo that also shows the target."""

from __future__ import annotations

from collections.abc import Sequence

from paintmix.core.color import Color, rounded
from paintmix.gslc import from_linear, to_linear

#: Light added to every channel before two are compared, so that a channel near black does not set a wild gain.
_FLARE = 0.01
#: A channel this high has been cut off by the camera, give or take the rounding of a JPEG.
_CLIPPED = 253
#: No paint is this dark in a photo that was exposed for it: the blackest reflects some 2%, which is level 39.
_BLACK = 12
#: A target that shows no more light than the flare, and under this share of its own, was photographed in the dark.
_UNDEREXPOSED = 0.25


def in_true_light(dab: Sequence[float], target_as_seen: Sequence[float], target: Sequence[float]) -> Color:
    """The dab under the light in which the target has its own colour. The lamp scales both alike, so it cancels."""
    channels = zip(map(to_linear, dab), map(to_linear, target_as_seen), map(to_linear, target), strict=True)
    return rounded(
        [from_linear(true + (own - seen) * (true + _FLARE) / (seen + _FLARE)) for own, seen, true in channels]
    )


def exposure_fault(seen: Sequence[float], place: str, true: Sequence[float] | None = None) -> str:
    """Why a photo cannot tell the colour at a `place`, such as "the dab", or "". `true` is that colour, if known."""
    if max(seen) >= _CLIPPED:
        return f"The photo is too bright at {place} to tell its colour. Take it again darker, or out of the glare."
    light = to_linear(max(seen))
    if max(seen) <= _BLACK or (true is not None and light < min(2 * _FLARE, _UNDEREXPOSED * to_linear(max(true)))):
        return f"The photo is too dark at {place} to tell its colour. Take it again in more light."
    return ""
