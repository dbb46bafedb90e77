"""The dialog that holds the painter's box: tubes are ticked, typed, pasted or imported here."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from textual import events, on
from textual.binding import Binding
from textual.containers import Horizontal
from textual.message import Message
from textual.widget import Widget
from textual.widgets import Button, Input

from paintmix.errors import PaintmixError, quote_value
from paintmix.inference.prediction import tint_of
from paintmix.io.palettes import SUFFIXES, load_palette, read_palette_text
from paintmix.paints.palette import Paint, Palette, make_paint
from paintmix.pigments.boxes import READY, ready_palette
from paintmix.pigments.identify import is_library_paint
from paintmix.pigments.search import ranked

from .dialogs import Dialog
from .file_dialog import FileDialog
from .labels import codes_of, how_it_mixes, is_shop_tube, shop_tubes, tube_meant
from .studio import Studio
from .tube_editor import SKIP_THE_REST, TubeEditor
from .washes import water_of
from .widgets.swatch_list import ListRow, SwatchList
from .widgets.text import Note, TextBox

_BOXES = [name for name in READY if name not in ("artists", "blends")]
_HINT = "Each shows its pure colour, then its tint with white."


class _TubeList(SwatchList):
    """The list of tubes. Space ticks one, and enter is left to the dialog."""

    BINDINGS = [Binding("enter", "screen.submit", show=False)]


class _Search(TextBox):
    """The box for a tube's label.

    Enter empties it at once, so that a fast typist's next label is not joined on. The dialog takes a pasted list.
    """

    @dataclass
    class Entered(Message):
        """A label was typed, and enter pressed."""

        label: str

    def on_key(self, event: events.Key) -> None:
        if event.key == "enter" and self.value.strip():
            event.stop()
            self.post_message(self.Entered(self.value.strip()))
            self.value = ""
        elif event.key == "slash" and not self.value:  # the key that leads here, pressed again
            event.prevent_default().stop()

    def on_paste(self, event: events.Paste) -> None:
        if len(event.text.strip().splitlines()) > 1:
            event.prevent_default()


class TubesDialog(Dialog):
    """The dialog that asks which tubes the painter owns.

    `tubes` is all that can be ticked, the painter's first. One with no colour is still to be added.

    Nothing is saved until it is accepted. It starts by offering to add any `unknown` tubes.
    """

    AUTO_FOCUS = "_TubeList"
    BINDINGS = [
        Binding("slash", "search", show=False),
        Binding("down", "to_list", show=False),
        Binding("escape", "leave", show=False),
        Binding("n", "new", show=False),
        Binding("o", "import", show=False),
        *(Binding(str(number), f"take('{name}')", show=False) for number, name in enumerate(_BOXES, 1)),
    ]

    def __init__(self, studio: Studio, unknown: Sequence[Paint] = ()) -> None:
        question = "Which tubes do you own? Space ticks one; a number takes a ready box."
        super().__init__(question, "Use these", studio.use_tubes)
        self.studio = studio
        self.unknown = unknown
        self.ticked = list(studio.paints.owned.names)
        self.tubes = studio.paints.owned.plus(unknown).plus(studio.paints.own_paints).plus(shop_tubes())
        self.listed = list(self.tubes)
        self._has_added = False
        own = studio.paints.own_paints
        self._tint_of = lru_cache(None)(
            lambda paint, water: tint_of(paint, studio.paints.profile if paint in own else None, water)
        )
        self._water = studio.paints.water
        self.search = _Search(placeholder="/ Type a tube's label and press enter, or paste a list", id="tube-search")
        self.list = _TubeList("tubes")
        self.count = Note(id="ticked", classes="hint")

    def fields(self) -> Iterator[Widget]:
        ready = {f"{number} {name}": f"take('{name}')" for number, name in enumerate(_BOXES, 1)}
        for actions in (ready, {"n New tube…": "new", "o Import a list or palette…": "import"}):
            buttons = [Button(label, action=f"screen.{action}", compact=True) for label, action in actions.items()]
            for button in buttons:
                button.can_focus = False
            yield Horizontal(*buttons, classes="line")
        yield from (self.search, self.list, self.count)

    def values(self) -> tuple[object, ...]:
        if not self.ticked:
            raise PaintmixError("Tick some tubes with space, or press 1 for a good first box.")
        return ([self.tubes[name] for name in self.ticked],)

    def on_mount(self) -> None:
        self._show()
        self._offer(self.unknown)

    @on(Input.Changed)
    def _searched(self) -> None:
        self._list()
        self._show_rows()

    @on(_Search.Entered)
    def _entered(self, event: _Search.Entered) -> None:
        self._tick(self._found(event.label)[0])

    def submit(self) -> None:
        """Enter among a search's results ticks the one under the cursor, and goes back for the next label."""
        if self.search.value.strip():
            self._tick(self.listed[self.list.cursor])
            self.search.value = ""
            self.search.focus()
        else:
            self.action_accept()

    def on_swatch_list_chosen(self, event: SwatchList.Chosen) -> None:
        paint = self.listed[event.index]
        if self._is_ticked(paint):
            self.ticked.remove(paint.label)
            self._show(f"{paint.label} is out.")
        else:
            self._tick(paint)

    def on_paste(self, event: events.Paste) -> None:
        event.stop()
        lines = event.text.strip().splitlines()
        if len(lines) < 2:
            self.search.value = "".join(lines)
            self.search.focus()
            return
        try:
            self._load(read_palette_text("\n".join(lines)), self.ticked)
        except PaintmixError as error:
            self.complain(error)

    def action_submit(self) -> None:
        self.submit()

    def action_take(self, name: str) -> None:
        self.ticked = [self.tubes[paint.label].label for paint in ready_palette(name) or () if paint.rgb]
        self._show_from_top(READY[name] + ".")

    def action_new(self) -> None:
        self.app.push_screen(TubeEditor("A new tube.", self._add, water=self._water))

    def action_import(self) -> None:
        def load(palette: object) -> None:
            if isinstance(palette, Palette):
                self._load(palette, [])

        self.app.push_screen(FileDialog("Which list or palette? It becomes your box.", SUFFIXES, load_palette), load)

    def action_search(self) -> None:
        self.search.focus()

    def action_to_list(self) -> None:
        self.list.focus()

    def action_leave(self) -> None:
        def leave(is_sure: object) -> None:
            if is_sure:
                self.dismiss()

        if self.search.has_focus or self.search.value:
            self.search.value = ""
            self.list.focus()
        elif self._has_added:
            self.app.push_screen(Dialog("Leave, and forget the tubes that you added?", "Leave", lambda: True), leave)
        else:
            self.dismiss()

    def _is_ticked(self, paint: Paint) -> bool:
        return paint.label in self.ticked and self.tubes.get(paint.label) == paint

    def _tick(self, paint: Paint) -> None:
        if paint.rgb is None:
            self.app.push_screen(
                TubeEditor(f"{quote_value(paint.name)} is new to paintmix.", self._add, paint, water=self._water)
            )
        elif self._is_ticked(paint):
            self._show(f"{paint.label} is already ticked. Space on it in the list unticks it.")
        else:
            try:
                self._put(make_paint(paint.name, paint.rgb, paint.code, paint.pigment))
            except PaintmixError as error:
                self.complain(error)

    def _add(self, paint: Paint) -> None:
        """Take a tube from the editor, which stays open if its name is taken."""
        namesake = self.tubes.get(paint.label)
        if namesake and namesake.rgb and namesake != paint and not is_shop_tube(namesake):
            raise PaintmixError(f"You already have a paint called {quote_value(paint.name)}. Choose another name.")
        self._put(paint)

    def _put(self, paint: Paint) -> None:
        if (namesake := self.tubes.get(paint.label)) != paint:
            self.ticked = [name for name in self.ticked if namesake is None or name != namesake.label]
            self.tubes = Palette([paint]).plus(self.tubes)
            self._has_added = True
        self.ticked = list(dict.fromkeys([*self.ticked, paint.label]))
        if self.search.value or self.search.has_focus or namesake != paint:
            self._ticked_first()
        if not self.search.value:
            self.listed = list(self.tubes)
        self._show(f"Ticked {paint.label}. {how_it_mixes(paint)}")

    def _load(self, palette: Palette, kept: Sequence[str]) -> None:
        """Tick a list's known tubes beside those `kept`, and offer to add the rest."""
        added = [paint for paint in map(self.tubes.__getitem__, self.ticked) if not is_library_paint(paint)]
        known, unknown = self.studio.paints.sort_out(palette, added)
        self.tubes = known.plus(unknown).plus(self.tubes)
        self.ticked = [self.tubes[name].label for name in Palette(self.tubes[n] for n in (*kept, *known.names)).names]
        notices = self.studio.notices[:]
        self.studio.notices[:] = []
        self.list.focus()
        ticked = f"Ticked {len(known)} of the list's {len(palette)}." if unknown else f"Ticked all {len(known)}."
        self._show_from_top(" ".join([ticked, *notices]), unknown)
        self._offer(unknown)

    def _offer(self, unknown: Sequence[Paint]) -> None:
        def add_from(index: int, answer: object = None) -> None:
            if index < len(unknown) and answer != SKIP_THE_REST:
                paint = unknown[index]
                has_more = index + 1 < len(unknown)
                question = (
                    f"{quote_value(paint.name)} is new to paintmix ({index + 1} of {len(unknown)}). Esc skips it."
                )
                editor = TubeEditor(question, self._add, paint, has_more, self._water)
                self.app.push_screen(editor, lambda answer: add_from(index + 1, answer))

        add_from(0)

    def _list(self) -> None:
        typed = self.search.value.strip().lstrip("/")
        self.listed = self._found(typed) if typed else list(self.tubes)
        self.list.cursor = 0

    def _found(self, label: str) -> list[Paint]:
        """List the tubes that a label may mean. The first is what enter takes it for."""
        found = ranked(label, self.tubes)
        meant = tube_meant(label, self.tubes, found)
        namesake = self.tubes.get(meant.label)
        if namesake and namesake != meant and self._is_ticked(namesake):
            meant = meant.named(label)  # its codes tell it from the tube that is ticked
        return [meant, *(paint for paint in found if paint != meant)]

    def _ticked_first(self, unknown: Sequence[Paint] = ()) -> None:
        self.tubes = Palette(self.tubes[name] for name in self.ticked).plus(unknown).plus(self.tubes)

    def _show_from_top(self, remark: str, unknown: Sequence[Paint] = ()) -> None:
        self._ticked_first(unknown)
        self.search.value = ""
        self._list()
        self._show(remark)

    def _show(self, remark: str = _HINT) -> None:
        self._show_rows()
        self.problem.say()
        self.count.say(f"{len(self.ticked)} ticked. {remark}")

    def _show_rows(self) -> None:
        self._water = water_of([paint for paint in self.tubes if paint.rgb and self._is_ticked(paint)])
        self.list.show([self._row(paint) for paint in self.listed])

    def _row(self, paint: Paint) -> ListRow:
        if paint.rgb is None:
            return ListRow([None, None], f"+ {paint.label}", "add it, by its codes or colour", spare=True)
        text = f"{'[✓]' if self._is_ticked(paint) else '[ ]'} {paint.label}"
        return ListRow(
            [paint.color, self._tint_of(paint, self._water)], text, codes_of(paint) or paint.code, spare=True
        )


def import_box(studio: Studio, path: str) -> Dialog | str:
    """Make a palette the box at once. If some of its tubes are unknown, the dialog then offers to add them."""
    known, unknown = studio.paints.sort_out(load_palette(path))
    said = studio.use_tubes(list(known)) if known else ""
    return TubesDialog(studio, unknown) if unknown else said
