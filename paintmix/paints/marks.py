"""`Marks`: what a pot is, besides its colour and its pigment."""

from __future__ import annotations

from collections import namedtuple

from paintmix.errors import PaintmixError, quote_value

MEDIA = ("oil", "acrylic", "gouache", "watercolour", "ink")
#: The media that are thinned with water and laid on white paper, with no white paint.
WASH_MEDIA = ("watercolour", "ink")
KINDS = ("paint", "metallic", "pearl", "fluorescent", "shade", "texture", "varnish", "medium")
#: The kinds that enter a recipe unasked.
ORDINARY_KINDS = ("paint", "medium")
OPACITIES = ("transparent", "semi-transparent", "semi-opaque", "opaque")
CHOICES = {"medium": MEDIA, "kind": KINDS, "opacity": OPACITIES}

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import NamedTuple

    class _MarksFields(NamedTuple):
        medium: str = ""
        kind: str = ""
        opacity: str = ""

else:
    _MarksFields = namedtuple("Marks", CHOICES, defaults=("", "", ""))


class Marks(_MarksFields):
    """A paint's medium, kind and opacity, as the painter or their file stated them. "" leaves one to the label."""

    __slots__ = ()

    def over(self, others: Marks) -> Marks:
        """Take these marks, and those of `others` where these say nothing."""
        return Marks(*(own or other for own, other in zip(self, others, strict=True)))

    def checked(self) -> Marks:
        """Refuse a mark that is none of its CHOICES."""
        for (name, choices), value in zip(CHOICES.items(), self, strict=True):
            if value != "" and value not in choices:
                raise PaintmixError(f"{quote_value(value)} is no {name}. Choose from {', '.join(choices)}.")
        return self


UNMARKED = Marks()
