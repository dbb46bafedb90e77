"""Where a colour came from, which decides whether anything absolute may be learnt from it."""

from __future__ import annotations

from collections.abc import Sequence

from .notation import Color, rounded


class PhotoColor(Color):
    """A colour as a camera showed it under an unknown light, or one that was worked out from such a colour.

    It can be aimed at, and compared with another in the same light, but it is not the surface's own colour. Whatever
    removes the light gives a plain `Color`.
    """

    __slots__ = ()


def is_absolute(color: object) -> bool:
    """Whether a colour is free of a photo's unknown light, as one that was typed or measured is."""
    return not isinstance(color, PhotoColor)


def derived_from(source: object, rgb: Sequence[float]) -> Color:
    """The nearest colour to `rgb`, which was worked out from `source` and so is no better known."""
    return rounded(rgb) if is_absolute(source) else PhotoColor(*rounded(rgb))
