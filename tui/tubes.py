"""The dialog that holds the painter's box: tubes are ticked, typed, pasted or imported here."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial

from textual import events, on
from textual.binding import Binding
from textual.containers import Horizontal
from textual.message import Message
from textual.widget import Widget
from textual.widgets import Button, Input

from paintmix.errors import PaintmixError, quote_value
from paintmix.inference.prediction import tint_of
from paintmix.io.palettes import SUFFIXES, load_palette, read_palette_text
from paintmix.paints.marks import WASH_MEDIA
from paintmix.paints.palette import Paint, Palette, make_paint
from paintmix.pigments.boxes import READY, ready_palette
from paintmix.pigments.identify import is_library_paint
from paintmix.pigments.library import WATER
from paintmix.pigments.search import ranked
from paintmix.pigments.short_names import short_names

from .dialogs import Dialog
from .file_dialog import FileDialog
from .labels import (
    codes_of,
    how_it_mixes,
    is_begun,
    is_shop_tube,
    pots_begun,
    shop_tubes,
    special_kind,
    tube_meant,
    tube_with_color,
)
from .marks import choose_kind, choose_medium
from .store import Contents
from .studio import Studio
from .tube_editor import SKIP_THE_REST, TubeEditor
from .washes import box_of, water_of
from .widgets.swatch_list import LazyRows, ListRow, SwatchList
from .widgets.text import Note, TextBox

_BOXES = [name for name in READY if name not in ("artists", "blends")]
_HINT = "Each shows its pure colour, then its tint with white."
#: A longer list is taken for a maker's range, of which the painter owns a few.
_LONGEST_BOX = 100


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

    Nothing is saved until it is accepted. It starts by taking in any `imported` list.
    """

    AUTO_FOCUS = "_TubeList"
    BINDINGS = [
        Binding("slash", "search", show=False),
        Binding("down", "to_list", show=False),
        Binding("escape", "leave", show=False),
        Binding("n", "new", show=False),
        Binding("o", "import", show=False),
        Binding("a", "all", show=False),
        Binding("k", "kind", show=False),
        Binding("m", "medium", show=False),
        Binding("L", "labels", show=False),
        *(Binding(str(number), f"take('{name}')", show=False) for number, name in enumerate(_BOXES, 1)),
    ]

    def __init__(self, studio: Studio, imported: Palette | None = None) -> None:
        question = "Which tubes do you own? Space ticks one; a number takes a ready box."
        super().__init__(question, "Use these", partial(_use_tubes, studio))
        self.studio = studio
        self.imported = imported
        self.contents = studio.paints.contents
        self.ticked = list(studio.paints.owned.names)
        self.tubes = studio.paints.owned.plus(studio.paints.own_paints).plus(self.contents.range).plus(shop_tubes())
        self.listed = list(self.tubes)
        self._has_added = False
        self._has_chosen_medium = False
        #: What "tick all" ticks: the list last imported, or else the range and the box.
        self._all = self.contents.range.plus(studio.paints.owned).names
        self._shop = set(shop_tubes().names)
        self._names: dict[str, str] = {}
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
        others = {"n New tube…": "new", "o Import…": "import", "a All/none": "all", "k Kind…": "kind"}
        for actions in (ready, others | {"m Medium…": "medium", "L Labels": "labels"}):
            buttons = [Button(label, action=f"screen.{action}", compact=True) for label, action in actions.items()]
            for button in buttons:
                button.can_focus = False
            yield Horizontal(*buttons, classes="line")
        yield from (self.search, self.list, self.count)

    def values(self) -> tuple[object, ...]:
        if not self.ticked:
            raise PaintmixError("Tick some tubes with space, or press 1 for a good first box.")
        return ([self.tubes[name] for name in self.ticked], self.contents)

    def on_mount(self) -> None:
        self._show()
        if self.imported:
            self._load(self.imported, [])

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
            self._show(f"{self._name_of(paint)} is out.")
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
        self._forget_medium()
        self._show_from_top(READY[name] + ".")

    def action_all(self) -> None:
        self.ticked = [] if self.ticked else [self.tubes[name].label for name in self._all if self.tubes[name].rgb]
        self._show_from_top(
            "Press a again to untick all." if self.ticked else "Press / and type a pot's name to tick it."
        )

    def action_kind(self) -> None:
        pot = self.listed[self.list.cursor]

        def use(kind: str) -> None:
            self.contents = replace(self.contents, kinds={**self.contents.kinds, pot.label: kind})
            self._show(f"The kind of {self._name_of(pot)} is now {kind}.")

        self.app.push_screen(choose_kind(self._name_of(pot), self.contents.marked(pot), use))

    def action_medium(self) -> None:
        def use(medium: str) -> None:
            self.contents = replace(self.contents, medium=medium)
            self._has_chosen_medium = True
            self._show("")

        self.app.push_screen(choose_medium("What is this box's medium?", self.contents.medium or "", use))

    def action_labels(self) -> None:
        self.studio.paints.shows_labels = not self.studio.paints.shows_labels
        self._show_rows()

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
            self._show(f"{self._name_of(paint)} is already ticked. Space on it in the list unticks it.")
        else:
            try:
                self._put(make_paint(paint.name, paint.rgb, paint.code, paint.pigment, paint.marks))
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
        self._name_tubes()
        self._show(f"Ticked {self._name_of(paint)}. {how_it_mixes(paint)}")

    def _load(self, palette: Palette, kept: Sequence[str]) -> None:
        """Tick a list's known tubes beside those `kept`, and offer to add the rest. A long list is only the range."""
        added = [paint for paint in map(self.tubes.__getitem__, self.ticked) if not is_library_paint(paint)]
        known, unknown = self.studio.paints.sort_out(palette, added)
        is_range = len(palette) > _LONGEST_BOX
        pots = Palette(paint for paint in known if paint.label not in self._shop or not is_shop_tube(paint))
        self.contents = replace(self.contents, range=known if is_range else pots.plus(self.contents.range))
        self._all = known.names
        if not kept:
            self._forget_medium()
        if is_range:
            ticked = f"Your range has {len(known)} pots. Press / and type a few words to tick yours, or a for all."
            ticked += f" Left out as unknown: {len(unknown)}." * bool(unknown)
            unknown = []
            self._has_added = True
        else:
            ticked = f"Ticked {len(known)} of the list's {len(palette)}." if unknown else f"Ticked all {len(known)}."
        if special := box_of(known).special:
            ticked += (
                f" Metallics, shades and the like: {len(special)}. Press k on any other, since a name may not tell."
            )
        self.tubes = known.plus(unknown).plus(self.tubes)
        names = kept if is_range else (*kept, *known.names)
        self.ticked = list(dict.fromkeys(self.tubes[name].label for name in names))
        notices = self.studio.notices[:]
        self.studio.notices[:] = []
        self.list.focus()
        self._show_from_top(" ".join([ticked, *notices]), unknown)
        self._offer(unknown)

    def _forget_medium(self) -> None:
        """Drop the medium of the tubes that were replaced, unless it was chosen just now."""
        if not self._has_chosen_medium:
            self.contents = replace(self.contents, medium=None)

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
        if colored := tube_with_color(label):
            return [colored]
        in_range = set(self.contents.range.names)
        others = Palette(paint for paint in self.tubes if paint.label not in in_range)
        found = ranked(label, others)
        meant = tube_meant(label, others, found)
        namesake = self.tubes.get(meant.label)
        if namesake and namesake != meant and self._is_ticked(namesake):
            meant = meant.named(label)  # its codes tell it from the tube that is ticked
        pots = pots_begun(label, (paint for paint in self.tubes if paint.label in in_range))
        exact = self.tubes.get(label)
        # A pot of the range comes before the library's namesake, but "Water" is not the start of "Watercolor".
        is_exact = exact and not (is_shop_tube(exact) and pots and is_begun(label, pots[0]))
        return list(dict.fromkeys([*([exact] if exact and is_exact else []), *pots, meant, *found]))

    def _ticked_first(self, unknown: Sequence[Paint] = ()) -> None:
        self.tubes = Palette(self.tubes[name] for name in self.ticked).plus(unknown).plus(self.tubes)

    def _show_from_top(self, remark: str, unknown: Sequence[Paint] = ()) -> None:
        self._ticked_first(unknown)
        self.search.value = ""
        self._list()
        self._show(remark)

    def _show(self, remark: str = _HINT) -> None:
        box = box_of(self.contents.marked(self.tubes[name]) for name in self.ticked)
        self._water = water_of(box) or (WATER.paint if box.medium in WASH_MEDIA else None)
        medium = box.medium or self.contents.medium
        self._name_tubes()
        self._show_rows()
        self.problem.say()
        self.count.say(f"{len(self.ticked)} ticked{f', {medium}' if medium else ''}. {remark}")

    def _name_tubes(self) -> None:
        """Work out the short names. The library's tubes clash with the painter's only once they are ticked."""
        self._names = short_names([*(name for name in self.tubes.names if name not in self._shop), *self.ticked])

    def _name_of(self, paint: Paint) -> str:
        return paint.label if self.studio.paints.shows_labels else self._names.get(paint.label, paint.label)

    def _show_rows(self) -> None:
        listed = self.listed
        self.list.show(LazyRows(len(listed), lambda index: self._row(listed[index])))

    def _row(self, paint: Paint) -> ListRow:
        if paint.rgb is None:
            return ListRow([None, None], f"+ {paint.label}", "add it, by its codes or colour", spare=True)
        text = f"{'[✓]' if self._is_ticked(paint) else '[ ]'} {self._name_of(paint)}"
        kind = special_kind(self.contents.marked(paint))
        colors = [paint.color, self._tint_of(paint, self._water)]
        return ListRow(colors, text, kind or codes_of(paint) or paint.code, spare=not kind)


def import_box(studio: Studio, path: str) -> Dialog | str:
    """Make a palette the box at once. The dialog takes a range, and offers to add a list's unknown tubes."""
    palette = load_palette(path)
    if len(palette) > _LONGEST_BOX:
        return TubesDialog(studio, palette)
    known, unknown = studio.paints.sort_out(palette)
    contents = replace(studio.paints.contents, medium=None)
    if not unknown:
        return _use_tubes(studio, list(known), contents)
    if known:
        studio.use_tubes(list(known), contents)
    return TubesDialog(studio, palette)


def _use_tubes(studio: Studio, tubes: Sequence[Paint], contents: Contents) -> Dialog | str:
    """Make these tubes the box, and ask for its medium if nothing says. That is asked once, even if unanswered."""
    said = studio.use_tubes(tubes, contents)
    if not studio.paints.needs_medium:
        return said
    studio.paints.state_medium("")
    question = f"Your box has {len(tubes)} paint{'s' * (len(tubes) != 1)}, and no white. What is its medium?"
    return choose_medium(question, "", studio.state_medium) if studio.paints.contents.medium == "" else said
