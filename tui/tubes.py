"""The dialog in which a painter ticks the tubes that they own, or takes a ready box."""

from __future__ import annotations

from collections.abc import Iterator

from textual import on
from textual.binding import Binding
from textual.containers import Horizontal
from textual.widget import Widget
from textual.widgets import Button, Input

from paintmix.core.errors import PaintmixError
from paintmix.core.palette import BUILTIN, Paint
from paintmix.core.pigments.boxes import READY, ready_palette
from paintmix.core.pigments.library import THINNERS, all_pigments, search_pigments
from paintmix.learning.prediction import tint_of

from .dialogs import Dialog
from .studio import Studio
from .widgets.swatch_list import Row, SwatchList
from .widgets.text import Entry, Note

_BOXES = [name for name in READY if name != "artists"]
_HINT = "Each shows its pure colour, then its tint with white."


class _TubeList(SwatchList):
    """Space ticks, and enter is left to the dialog."""

    BINDINGS = [Binding("enter", "screen.accept", show=False)]


class TubesDialog(Dialog):
    """Its list holds the library's pigments, then the paper's craft paints."""

    AUTO_FOCUS = "_TubeList"
    BINDINGS = [
        Binding("slash", "search", show=False),
        Binding("down", "to_list", show=False),
        *(Binding(str(number), f"take('{name}')", show=False) for number, name in enumerate(_BOXES, 1)),
    ]

    def __init__(self, studio: Studio) -> None:
        super().__init__(
            "Which tubes do you own? Space ticks one; a number takes a ready box.", "Use these", studio.choose_box
        )
        self.tubes = [*(pigment.paint for pigment in (*all_pigments(), *THINNERS)), *(p for p in BUILTIN if p.rgb)]
        self.tints = {paint: tint_of(paint, None) for paint in self.tubes}
        self.ticked = list(studio.store.state.box or ())
        self.has_own_paints = bool(studio.store.state.paints)
        self.listed = self.tubes
        self.search = Entry(placeholder="/ Search by name or code, such as PB29", id="tube-search")
        self.list, self.count = _TubeList("tubes", empty="  No tube is called that."), Note(classes="hint")

    def fields(self) -> Iterator[Widget]:
        buttons = [
            Button(f"{number} {name}", name=name, classes="ready", compact=True)
            for number, name in enumerate(_BOXES, 1)
        ]
        for button in buttons:
            button.can_focus = False
        yield from (Horizontal(*buttons, classes="line"), self.search, self.list, self.count)

    def values(self) -> tuple[object, ...]:
        if not self.ticked and not self.has_own_paints:
            raise PaintmixError("Tick some tubes with space, or press 1 for a good first box.")
        return (self.ticked,)

    def on_mount(self) -> None:
        self._show()

    def on_input_changed(self, event: Input.Changed) -> None:
        named = {pigment.name for pigment in search_pigments(event.value)}
        self.listed = [p for p in self.tubes if p.name in named or event.value.strip().casefold() in p.label.casefold()]
        self.list.cursor = 0
        self._show()

    def submit(self) -> None:
        """Enter in the search ticks the first tube that was found, so that a whole box can be typed in."""
        if not self.search.value.strip():
            self.action_accept()
        elif self.listed:
            self._toggle(self.listed[self.list.cursor])
            self.search.value = ""

    def on_swatch_list_chosen(self, event: SwatchList.Chosen) -> None:
        self._toggle(self.listed[event.index])

    @on(Button.Pressed, ".ready")
    def _pressed(self, event: Button.Pressed) -> None:
        self.action_take(event.button.name or "")

    def action_take(self, name: str) -> None:
        self.ticked = [paint.label for paint in ready_palette(name) or () if paint.rgb]
        # A box's tubes come first, where the painter can see what they have taken.
        self.tubes.sort(key=lambda paint: paint.name not in self.ticked)
        self.search.value, self.listed, self.list.cursor = "", self.tubes, 0
        self._show(READY[name] + ".")

    def action_search(self) -> None:
        self.search.focus()

    def action_to_list(self) -> None:
        self.list.focus()

    def _toggle(self, paint: Paint) -> None:
        if paint.label in self.ticked:
            self.ticked.remove(paint.label)
        else:
            self.ticked.append(paint.label)
        self._show(f"{paint.label} is {'in' if paint.label in self.ticked else 'out'}.")

    def _show(self, remark: str = _HINT) -> None:
        rows = []
        for paint in self.listed:
            box = "☑" if paint.name in self.ticked else "☐"
            rows.append(Row([paint.color, self.tints[paint]], f"{box} {paint.label}", paint.code))
        self.list.show(rows)
        self.count.say(f"{len(self.ticked)} ticked. {remark}")
