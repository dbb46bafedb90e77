"""The true colour of a dab of paint, from a photo that also shows the target."""

from __future__ import annotations

from collections.abc import Sequence

from paintmix.core.color import Color, rounded
from paintmix.gslc import from_linear, to_linear

#: Light added to every channel before two are compared, so that a channel near black does not set a wild gain.
_FLARE = 0.01


def in_true_light(dab: Sequence[float], target_as_seen: Sequence[float], target: Sequence[float]) -> Color:
    """The dab under the light in which the target has its own colour. The lamp scales both alike, so it cancels."""
    channels = zip(map(to_linear, dab), map(to_linear, target_as_seen), map(to_linear, target), strict=True)
    return rounded(
        [from_linear(true + (own - seen) * (true + _FLARE) / (seen + _FLARE)) for own, seen, true in channels]
    )
