"""The base of the states, which announce their changes through Textual's reactive attributes."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from textual.dom import DOMNode
from textual.reactive import Reactive, var

Held = TypeVar("Held")


class Value(var[Held]):
    """A reactive attribute that stores every value, and announces those that differ from the last.

    Textual's own would drop an equal value, and so lose a colour's origin or a painting's earlier plans.
    """

    def __set__(self, node: DOMNode, value: Held) -> None:
        if value == getattr(node, self.name):
            node.set_reactive(self, value)
        else:
            super().__set__(node, value)


class Observable(DOMNode):
    """A holder of reactive attributes. It is never mounted, so it also works with no app running."""

    def __init__(self) -> None:
        super().__init__()
        self._announced = [name for name, attribute in vars(type(self)).items() if isinstance(attribute, Reactive)]
        for name in self._announced:
            getattr(self, name)  # Textual announces a default when it is first read, so read it before anyone watches

    def subscribe(self, node: DOMNode, callback: Callable[[], None]) -> None:
        """Call back whenever any reactive attribute changes, for as long as `node` lives."""
        for name in self._announced:
            node.watch(self, name, callback, init=False)
