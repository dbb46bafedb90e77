"""Loose swatches: the painter points at each one in a photo, and names its recipe."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical
from textual.widgets import Footer

from paintmix.box.ingredients import KnownNames
from paintmix.color.colorimetry import Array
from paintmix.color.notation import rounded
from paintmix.io.images import Picture
from paintmix.io.recipe_text import NamedAmounts, format_recipe, parse_recipe
from paintmix.names import name_key
from paintmix.paints.palette import Palette
from paintmix.profile.measurement_tables import checked_parts

from .dialogs import TextDialog
from .screens import ClosingScreen
from .widgets.canvas import PictureView
from .widgets.swatch_list import ListRow, SwatchList
from .widgets.text import Note, arrows

#: A place as fractions of the picture, and the recipe that is painted there.
Pointed = tuple[Array, NamedAmounts]
_HELP = "Click a swatch, or move the + with the arrows. Press enter to name its recipe, and esc when all are named."


class _Pointer(PictureView):
    BINDINGS = [*arrows("move", far=5)]

    def __init__(self, named: list[Pointed]) -> None:
        super().__init__()
        self.named = named
        self.place = np.full(2, 0.5)

    def marks(self) -> Mapping[tuple[int, int], str]:
        return {self.cell_of(place): "•" for place, _ in self.named} | {self.cell_of(self.place): "+"}

    def pointed(self, x: int, y: int) -> None:
        self.place = self.place_of(x, y)
        self.refresh()

    def action_move(self, dx: int, dy: int) -> None:
        self.place = (self.place + self.step * (dx, dy)).clip(0, 1)
        self.refresh()


class PointingScreen(ClosingScreen[None]):
    """The screen for pointing at loose swatches in a photo and naming them.

    Adds to `named`, which stays the caller's, so that leaving the screen loses nothing.
    """

    AUTO_FOCUS = "_Pointer"
    BINDINGS = [
        Binding("enter", "name", "Name this swatch"),
        Binding("u", "undo", "Undo the last"),
        Binding("escape", "dismiss", "Done"),
    ]

    def __init__(self, picture: Picture, named: list[Pointed], paints: list[str]) -> None:
        super().__init__()
        self.picture = picture
        self.named = named
        self.paints = paints
        self.pointer = _Pointer(named)
        self.list = SwatchList("pointed")
        self.list.can_focus = False

    def compose(self) -> ComposeResult:
        yield Note("Point at loose swatches", classes="heading")
        yield Horizontal(self.pointer, Vertical(Note(_HELP), self.list, classes="findings"))
        yield Footer(compact=True)

    def on_mount(self) -> None:
        self.pointer.show(self.picture.pixels)
        self._show()

    def action_name(self) -> None:
        last = format_recipe(self.named[-1][1]) if self.named else ""
        question = "What is this swatch? Give a paint, or a recipe such as Blue:1 + White:4"
        self.app.push_screen(TextDialog(question, "Add", self._add, last))

    def action_undo(self) -> None:
        del self.named[-1:]
        self._show()

    def _add(self, text: str) -> None:
        known = [*self.paints, *(name for _, parts in self.named for name, _ in parts)]
        spelling = {name_key(name): name for name in known}
        parts = checked_parts(parse_recipe(text, KnownNames(Palette(dict.fromkeys(spelling.values())))))
        self.named.append((self.pointer.place, tuple((spelling.get(name_key(n), n), part) for n, part in parts)))
        self._show()

    def _show(self) -> None:
        pixels = self.picture.pixels
        rows = []
        for place, parts in self.named:
            x, y = (place * (np.array(pixels.shape[1::-1]) - 1)).astype(int)
            rows.append(ListRow([rounded(pixels[y, x].tolist())], format_recipe(parts)))
        self.list.show(rows, max(0, len(rows) - 1))
        self.pointer.refresh()
