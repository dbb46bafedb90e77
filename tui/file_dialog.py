"""Choosing a file to open, and guarding one about to be written."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from textual.binding import Binding
from textual.widget import Widget
from textual.widgets import Input

from paintmix.io.disk import PathLike, as_path, check_outputs

from .dialogs import Dialog, TextDialog
from .widgets.swatch_list import ListRow, SwatchList


def typed_path(text: str) -> str:
    """A path as typed or dropped on the terminal, which may have quoted it."""
    text = text.strip()
    bare = text[1:-1] if len(text) > 1 and text[0] == text[-1] in "'\"" else text.replace("\\ ", " ")
    return text if os.path.exists(os.path.expanduser(text.replace("\0", ""))) else bare


def before_writing(
    outputs: Sequence[PathLike],
    inputs: Iterable[PathLike | None],
    write: Callable[[], object],
    said: str = "",
    aside: str = "",
) -> Dialog | str:
    """Write now and give what to say, or give the question to ask first if that would replace a file.

    `aside` follows that question.
    """

    def go_ahead() -> str:
        write()
        return said

    check_outputs(outputs, inputs)
    existing = [as_path(path).name for path in outputs if os.path.exists(as_path(path))]
    return Dialog(f"Replace {', '.join(existing)}? {aside}".strip(), "Replace", go_ahead) if existing else go_ahead()


class FileDialog(TextDialog):
    """A path to type, above what the folder holds that starts that way."""

    BINDINGS = [Binding("down", "to_list", show=False)]

    def __init__(self, question: str, suffixes: tuple[str, ...], action: Callable[[str], object]) -> None:
        super().__init__(question, "Open", action)
        self.entry.placeholder = "Type a path, or press ↓ to choose"
        self.entry.select_on_focus = False
        self.suffixes = suffixes
        self.list = SwatchList("entries", empty="  Nothing here starts like that.")
        self.paths: list[str] = []

    def fields(self) -> Iterator[Widget]:
        yield from (self.entry, self.list)

    def values(self) -> tuple[object, ...]:
        return (typed_path(self.entry.value),)

    def on_mount(self) -> None:
        self._list("")

    def on_input_changed(self, event: Input.Changed) -> None:
        self._list(typed_path(event.value))

    def on_swatch_list_chosen(self, event: SwatchList.Chosen) -> None:
        self.entry.value = self.paths[event.index]
        self.action_accept()

    def action_to_list(self) -> None:
        self.list.focus()

    def action_accept(self) -> None:
        """Open a file, or list a folder. The start of a name stands for the entry under the cursor."""
        path = typed_path(self.entry.value)
        if path and not os.path.exists(os.path.expanduser(path)) and self.paths and not path.endswith(os.sep):
            path = self.paths[self.list.cursor]
        is_folder = not path or os.path.isdir(os.path.expanduser(path))
        self.entry.value = os.path.join(path, "") if is_folder else path
        self.entry.action_end()
        if is_folder:
            self.list.focus()
        else:
            super().action_accept()

    def _order(self, entry: tuple[bool, str]) -> tuple[int, str]:
        """Folders, then files in the order of `suffixes`."""
        is_file, name = entry
        suffix = Path(name).suffix.lower()
        return self.suffixes.index(suffix) if is_file and suffix in self.suffixes else -1, name.casefold()

    def _list(self, typed: str) -> None:
        folder, start = os.path.split(typed)
        try:
            entries = [(not each.is_dir(), each.name) for each in os.scandir(os.path.expanduser(folder) or ".")]
        except (OSError, ValueError):
            entries = []
        names = [
            name + os.sep * (not is_file)
            for is_file, name in sorted(entries, key=self._order)
            if name.lower().startswith(start.lower())
            and name.startswith(".") == start.startswith(".")
            and (not is_file or Path(name).suffix.lower() in self.suffixes)
        ]
        self.paths = [os.path.join(folder, name) for name in names]
        if not start:
            names.append(".." + os.sep)
            self.paths.append(os.path.normpath(os.path.join(folder, "..")).rstrip(os.sep) + os.sep)
        self.list.show([ListRow((), name) for name in names], 0)
