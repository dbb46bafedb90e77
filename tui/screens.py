"""The base of every screen that opens over the pages."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from textual.events import Event
from textual.message import Message
from textual.screen import Screen

Result = TypeVar("Result")


class ClosingScreen(Screen[Result]):
    """A screen that does no work once it is closed. Textual would run what is queued, with its widgets gone."""

    @property
    def is_open(self) -> bool:
        """Whether it is showing, or lies under another screen."""
        return self in self.app.screen_stack

    def check_message_enabled(self, message: Message) -> bool:
        """Drop what its widgets say after it has closed."""
        is_from_a_widget = message.control is not None and not isinstance(message, Event)
        return super().check_message_enabled(message) and (not is_from_a_widget or self.is_open)

    def call_after_refresh(self, callback: Callable[..., object], *args: object, **kwargs: object) -> bool:
        """Call back after the next refresh, unless this screen has closed by then."""

        def if_open() -> object:
            return callback(*args, **kwargs) if self.is_open else None

        return super().call_after_refresh(if_open)
