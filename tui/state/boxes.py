"""The painter's named boxes."""

from __future__ import annotations

from paintmix import limits
from paintmix.errors import PaintmixError, quote_value
from paintmix.names import name_key, tidy

from ..store import SavedBox, State
from .memory import Memory


class Boxes:
    """Makes, renames, opens and removes boxes in the studio's file. `Studio.change_box` then takes up the open one."""

    def __init__(self, memory: Memory) -> None:
        self._memory = memory

    @property
    def name(self) -> str:
        """The open box's name."""
        return self._memory.state.box_name

    @property
    def names(self) -> list[str]:
        """Every box's name, in alphabetical order."""
        return sorted([self.name, *(box.box_name for box in self._memory.state.other_boxes)], key=name_key)

    def open(self, name: str) -> None:
        """Open another box."""
        self._memory.change(lambda state: state.open_box(name))

    def make(self, name: str) -> None:
        """Open a new, empty box."""

        def make(state: State) -> None:
            new = SavedBox(_free_name(name, state, *state.other_boxes))
            state.other_boxes += (new,)
            state.open_box(new.box_name)

        self._memory.change(make)

    def rename(self, name: str) -> None:
        """Rename the open box."""

        def rename(state: State) -> None:
            state.box_name = _free_name(name, *state.other_boxes)

        self._memory.change(rename)

    def remove(self) -> None:
        """Remove the open box, and open the one that was open before it."""
        name = self.name

        def remove(state: State) -> None:
            if not state.other_boxes:
                raise PaintmixError("This is your only box. Change its tubes with b, or make another first.")
            if state.box_name == name:
                state.open_box(state.other_boxes[0].box_name)
                state.other_boxes = state.other_boxes[1:]

        self._memory.change(remove)


def _free_name(name: str, *others: SavedBox) -> str:
    if not name_key(name):
        raise PaintmixError("Give the box a name.")
    limits.check(len(name), limits.NAME_LENGTH, "characters in a box's name", "Shorten it.")
    if any(name_key(box.box_name) == name_key(name) for box in others):
        raise PaintmixError(f"You already have a box called {quote_value(name)}. Choose another name.")
    return tidy(name)
