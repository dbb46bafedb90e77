"""The help screen."""

from __future__ import annotations

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import VerticalScroll
from textual.screen import ModalScreen
from textual.widgets import Static

from .widgets.text import Note

_EVERYWHERE = """\
1-8, F1-F8  pages             tab  next control        esc  leave a text box
c  copy the hex               s    save the recipe     m    next model
b  your box of tubes          p    switch profile      ?, q help, quit"""
_ABOUT = """\
ΔE says how different two colours look: under 2 is hard to see, and over 10
is another colour. A colour does not tell a paint's strength, so predictions
are rough until you calibrate."""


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
