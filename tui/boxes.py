"""The dialog that switches, makes, renames and removes the painter's boxes."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from paintmix.errors import quote_value

from .dialogs import ChoiceDialog, Dialog, TextDialog
from .studio import Studio
from .tubes import TubesDialog
from .widgets.swatch_list import ListRow


def choose_box(studio: Studio) -> Dialog:
    """Make the dialog that offers each box, a new one, and changes to the one in use."""
    boxes = studio.boxes

    def make(name: str) -> Dialog:
        studio.change_box(partial(boxes.make, name))
        return TubesDialog(studio)

    quoted = quote_value(boxes.name)
    warning = f"Remove the box {quoted}, with its own paints and its range? Profiles and saved recipes stay."
    choices: list[tuple[str, Callable[[], object]]] = [
        *((name, partial(studio.change_box, partial(boxes.open, name))) for name in boxes.names),
        ("New box…", partial(TextDialog, "Name the new box, such as Watercolours", "Make", make)),
        (f"Rename {quoted}…", partial(TextDialog, "Rename this box", "Rename", boxes.rename, boxes.name)),
        (f"Remove {quoted}…", partial(Dialog, warning, "Remove", partial(studio.change_box, boxes.remove))),
    ]
    current = boxes.names.index(boxes.name)
    rows = [ListRow((), text, "in use" if i == current else "") for i, (text, _) in enumerate(choices)]
    return ChoiceDialog("Your boxes", rows, current, lambda index: choices[index][1]())
