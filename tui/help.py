"""The help screen, and the entries of the command palette."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial

from textual.app import ComposeResult, SystemCommand
from textual.binding import Binding
from textual.containers import VerticalScroll
from textual.dom import DOMNode
from textual.screen import ModalScreen
from textual.widgets import Static

from .widgets.text import Note

_EVERYWHERE = """\
1-7, F1-F7  pages             tab  next control        esc  leave a text box
c  copy the hex               s    save the recipe     m    next model
b  your box of tubes          p    switch profile      ?, q help, quit
B  switch or make a box       L    full labels         ctrl+p  find an action"""
_ABOUT = """\
ΔE says how different two colours look: under 2 is hard to see, and over 10
is another colour. A colour does not tell a paint's strength, so predictions
are rough until you calibrate."""


def commands_of(owners: Iterable[DOMNode]) -> Iterator[SystemCommand]:
    """List the commands that these nodes have a described key for. A key's tooltip is its full name."""
    seen = set()
    for owner in owners:
        kinds = [kind for kind in type(owner).__mro__ if kind.__module__.startswith(__package__)]
        for binding in Binding.make_bindings(each for kind in kinds for each in vars(kind).get("BINDINGS", ())):
            title = binding.tooltip or binding.description
            if title and title not in seen:
                seen.add(title)
                key = owner.app.get_key_display(binding.with_key(binding.key, None))
                yield SystemCommand(title, f"Key: {key}", partial(owner.app.run_action, binding.action, owner))


class Help(ModalScreen[None]):
    """The keys of one page, and those that work on all."""

    BINDINGS = [Binding("escape,question_mark,q,enter", "dismiss", "Close")]

    def __init__(self, page: str, keys: str) -> None:
        super().__init__()
        self.sections = {f"Help: {page}": keys, "On every page": _EVERYWHERE, "Reading the numbers": _ABOUT}

    def compose(self) -> ComposeResult:
        with VerticalScroll(classes="box") as box:
            box.border_subtitle = "esc closes"
            for heading, text in self.sections.items():
                yield Note(heading, classes="heading")
                yield Static(text, markup=False)

    def on_click(self) -> None:
        self.dismiss()
