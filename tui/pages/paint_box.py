"""The searchable list of paints, where the user's own are added, changed and removed."""

from __future__ import annotations

from dataclasses import dataclass

from textual.app import ComposeResult
from textual.binding import Binding
from textual.message import Message
from textual.widgets import Input

from paintmix.color.notation import Color
from paintmix.errors import PaintmixError
from paintmix.inference.prediction import tint_of
from paintmix.paints.palette import Paint
from paintmix.pigments.identify import identify_pigment, tie_note
from paintmix.pigments.search import ranked

from ..dialogs import Dialog
from ..labels import codes_of, special_kind
from ..studio import Studio
from ..tube_editor import TubeEditor
from ..widgets.swatch_list import ListRow, SwatchList
from ..widgets.text import TextBox
from .base import Panel


class PaintBox(Panel):
    """The list of paints with its search box. The user's own are marked with a star."""

    BINDINGS = [
        Binding("n", "new", "New", tooltip="Add a tube of your own"),
        Binding("e", "edit", "Edit", tooltip="Edit this tube"),
        Binding("t", "tie", "Undo or restore the tie to a pigment", show=False),
        Binding("d,delete", "remove", "Remove this tube", show=False),
        Binding("down", "to_list", show=False),
    ]

    @dataclass
    class Picked(Message):
        """The user chose a paint that has a colour."""

        paint: Paint

    def __init__(self, studio: Studio) -> None:
        super().__init__(studio, "paint-box")
        self.search = TextBox(placeholder="/ Search paints", id="search")
        self.list = SwatchList("paints", empty="  Not in your box. esc, then b.")
        self.listed: list[Paint] = []
        self._follow: str | None = None
        self._tints: dict[Paint, Color | None] = {}
        self._tinted_by = studio.paints.profile
        self._water = studio.paints.water

    @property
    def paint(self) -> Paint:
        """The paint under the cursor."""
        if not self.listed:
            raise PaintmixError("No paint is listed. Clear the search with esc.")
        return self.listed[self.list.cursor]

    def compose(self) -> ComposeResult:
        yield from (self.search, self.list)

    def sync(self) -> None:
        """List the paints that match the search."""
        follow = self._follow or (self.paint.name if self.listed else None)
        typed = self.search.value.strip()
        own = self.studio.paints.made
        self.listed = list(ranked(typed, list(self.studio.paints.palette)) if typed else self.studio.paints.palette)
        if self._tinted_by is not self.studio.paints.profile or self._water != self.studio.paints.water:
            self._tints = {}
            self._tinted_by = self.studio.paints.profile
            self._water = self.studio.paints.water
        rows = [self._row(paint, paint in own) for paint in self.listed]
        self.list.show(rows, next((i for i, paint in enumerate(self.listed) if paint.name == follow), None))
        self._follow = None

    def on_input_changed(self, event: Input.Changed) -> None:
        if event.value:
            self.listed = []
            self.list.cursor = 0
        self.sync()

    def on_input_submitted(self) -> None:
        self.list.focus()
        self.list.action_choose()

    def on_swatch_list_chosen(self, event: SwatchList.Chosen) -> None:
        event.stop()
        if self.paint.rgb is None:
            self.ask(self._editor(f"{self.paint.name} has no published colour. Give it yours.", self.paint))
        else:
            self.post_message(self.Picked(self.paint))
        self.search.value = ""

    def action_to_list(self) -> None:
        self.list.focus()

    def action_new(self) -> None:
        self.ask(self._editor("A new tube. Tab moves on to its codes and its colour."))

    def action_edit(self) -> None:
        self.attempt(lambda: self._editor("Rename or recolour this paint.", self._own(), self._own()))

    def action_remove(self) -> None:
        def question(paint: Paint) -> Dialog:
            return Dialog(
                f"Remove {paint.name} from your paints?", "Remove", lambda: self.studio.paints.remove_paint(paint)
            )

        self.attempt(lambda: question(self._own()))

    def action_tie(self) -> None:
        self.attempt(lambda: self.studio.toggle_tie(self._own()))

    def _row(self, paint: Paint, is_own: bool) -> ListRow:
        """A paint's row: its colour, its tint or wash, its name, and the codes of the pigments that it mixes as."""
        if paint not in self._tints:
            self._tints[paint] = tint_of(paint, self.studio.paints.profile, self._water)
        label = self.studio.paints.name_of(paint.label) + (" *" if is_own else "")
        kind = special_kind(paint)
        return ListRow([paint.color, self._tints[paint]], label, kind or codes_of(paint), spare=not kind)

    def _own(self) -> Paint:
        if self.paint not in self.studio.paints.made:
            raise PaintmixError("Only your own paints, marked *, can be changed. Press n to add one.")
        return self.studio.paints.made[self.paint.label]

    def _editor(self, question: str, start: Paint | None = None, replacing: Paint | None = None) -> Dialog:
        def save(paint: Paint) -> str:
            self.studio.save_paints([paint], replacing)
            self.search.value = ""
            self._follow = paint.name
            self.sync()
            pigment = identify_pigment(paint)
            note = tie_note(paint)
            tie = f" It mixes as {pigment.name}; t undoes that." if pigment else ""
            return f"Saved {paint.name}.{tie}" + (f" It {note}." if note else "")

        return TubeEditor(question, save, start, water=self._water)
