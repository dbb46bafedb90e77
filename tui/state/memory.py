"""The states' way to the studio's file."""

from __future__ import annotations

from collections.abc import Callable

from textual.reactive import var

from paintmix.errors import PaintmixError

from ..store import State, Store
from .observable import Observable


class Memory(Observable):
    """The store, with `state` announced after every save, since a save also reads what other studios wrote."""

    state: var[State] = var(State, always_update=True)

    def __init__(self, store: Store) -> None:
        super().__init__()
        self.store = store
        self.notices = store.notices
        self.state = store.state

    def change(self, edit: Callable[[State], None]) -> None:
        """Save an edit, or raise a PaintmixError. It is made in this studio's box, though another has switched."""

        def in_own_box(state: State) -> None:
            state.open_box(self.state.box_name)
            edit(state)

        try:
            self.store.change(in_own_box)
        finally:
            self.state = self.store.state

    def keep(self, edit: Callable[[State], None], what: str) -> None:
        """Save an edit, or leave a notice that `what` will not be remembered."""
        try:
            self.change(edit)
        except PaintmixError as error:
            self.notices.append(f"{what} will not be remembered. {error}")
