"""The dialogs that ask for a box's medium and for a pot's kind."""

from __future__ import annotations

from collections.abc import Callable

from paintmix.paints.marks import KINDS, MEDIA, ORDINARY_KINDS, WASH_MEDIA
from paintmix.paints.palette import Paint
from paintmix.pigments.kinds import kind_of

from .dialogs import ChoiceDialog, Dialog
from .widgets.swatch_list import ListRow


def choose_medium(question: str, current: str, use: Callable[[str], object]) -> Dialog:
    """Make the dialog that offers each medium, and "" to leave it to the labels."""
    media = (*MEDIA, "")
    rows = [
        ListRow((), medium or "go by the labels", "washes, with Water" * (medium in WASH_MEDIA)) for medium in media
    ]
    return ChoiceDialog(question, rows, media.index(current), lambda index: use(media[index]))


def choose_kind(name: str, pot: Paint, use: Callable[[str], object]) -> Dialog:
    """Make the dialog that offers each kind for a pot."""
    rows = [ListRow((), kind, "left out of recipes" * (kind not in ORDINARY_KINDS)) for kind in KINDS]
    return ChoiceDialog(f"What kind of pot is {name}?", rows, KINDS.index(kind_of(pot)), lambda i: use(KINDS[i]))
