"""The dialog that switches profile, or whose paints are listed."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from paintmix.io.palettes import SUFFIXES

from .dialogs import ChoiceDialog, Dialog
from .file_dialog import FileDialog
from .studio import Studio
from .tubes import import_box
from .widgets.swatch_list import ListRow


def choose_profile(studio: Studio) -> Dialog:
    """Make the dialog that offers no profile, one used before, another from a file, or a palette to import."""
    state = studio.store.state
    paths = list(dict.fromkeys(filter(None, [studio.paints.profile_path, *state.profiles])))

    choices: list[tuple[str, Callable[[], object]]] = [
        *((f"{Path(path).stem}  ({Path(path).parent})", partial(studio.switch, path)) for path in paths),
        ("No profile: my box and my own paints", partial(studio.switch, "")),
        *([("No profile: only my own paints", partial(studio.switch, "", True))] if state.paints else []),
        ("Open a profile…", partial(FileDialog, "Which profile?", (".json",), studio.switch)),
        (
            "Import a palette as my box…",
            partial(FileDialog, "Which palette?", SUFFIXES, partial(import_box, studio)),
        ),
    ]
    current = 0 if studio.paints.profile else len(paths) + (state.own_only and bool(state.paints))
    rows = [ListRow((), text, "in use" if i == current else "") for i, (text, _) in enumerate(choices)]
    return ChoiceDialog("Profile and paints", rows, current, lambda index: choices[index][1]())
