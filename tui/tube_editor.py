"""The dialog that adds or changes one tube, by its name, its codes, its colour, or all three."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from textual import on
from textual.binding import Binding
from textual.containers import Horizontal
from textual.widget import Widget
from textual.widgets import Button, Input

from paintmix import notes
from paintmix.color.notation import Color
from paintmix.color.origin import is_absolute
from paintmix.errors import PaintmixError, quote_value
from paintmix.inference.prediction import tint_of
from paintmix.io.images import SUFFIXES, Picture, read_reference
from paintmix.io.palettes import pigment_cell
from paintmix.io.photograph import Photograph
from paintmix.paints.palette import Paint, make_paint
from paintmix.pigments.identify import identify_pigment, is_library_paint, with_library_color
from paintmix.pigments.spelling import codes_in

from .dialogs import Dialog
from .file_dialog import FileDialog
from .jobs import Jobs
from .labels import how_it_mixes, split_label
from .widgets.photo import Photo
from .widgets.picker import Picker
from .widgets.swatches import Swatch, Swatches
from .widgets.text import Note, TextBox

#: What the editor is dismissed with when the painter wants no more of a list's unknown tubes.
SKIP_THE_REST = "skip the rest"
_NO_TIE = pigment_cell(Paint("", pigment=""))
_ASK = "Give the codes on its label, or its colour: type it, pick it by eye, or point at it in a photo."


class TubeEditor(Dialog):
    """The dialog for a tube's name, codes and colour.

    `rgb` is the colour that the painter gave. While it is None, the name and the codes must supply one.
    """

    AUTO_FOCUS = ""
    BINDINGS = [
        Binding("ctrl+o", "photo", show=False),
        Binding("ctrl+l", "forget_color", show=False),
        Binding("ctrl+r", "skip_the_rest", show=False),
    ]

    def __init__(
        self,
        question: str,
        save: Callable[[Paint], object],
        start: Paint | None = None,
        has_more: bool = False,
        water: Paint | None = None,
    ) -> None:
        super().__init__(question, "Save", save)
        self.water = water
        self.start = start or Paint("")
        self.has_more = has_more
        self.rgb = None if is_library_paint(self.start) else self.start.rgb
        self.name_entry = TextBox(self.start.name or "", "As on the tube", id="tube-name")
        self.codes = TextBox(pigment_cell(self.start), "From the label, such as PB29 PBk9", id="tube-codes")
        self.picker = Picker(self.start.color or Color(128, 128, 128))
        self.photo = Photo()
        self.swatches = Swatches()
        self.reading = Note(classes="hint")
        self.photos = Jobs(self, self.complain)

    def fields(self) -> Iterator[Widget]:
        yield Horizontal(Note("Name", classes="label"), self.name_entry, classes="line")
        yield Horizontal(Note("Codes", classes="label"), self.codes, classes="line")
        yield Horizontal(Note("Colour", classes="label"), self.picker, self.photo, self.swatches, classes="picking")
        actions = {"photo": "Photo… (ctrl+o)", "forget_color": "Clear colour (ctrl+l)"}
        actions |= {"skip_the_rest": "Skip the rest (ctrl+r)"} if self.has_more else {}
        buttons = (Button(label, action=f"screen.{action}", compact=True) for action, label in actions.items())
        yield from (Horizontal(*buttons, classes="line"), self.reading)

    def values(self) -> tuple[object, ...]:
        if self.picker.problem:
            raise PaintmixError(self.picker.problem)
        paint = self._paint(self.name_entry.value)
        if paint.rgb is None:
            (self.picker.entry if self.codes.value or self.codes.has_focus else self.codes).focus()
            raise PaintmixError(f"{quote_value(paint.name)} needs its codes or its colour.")
        return (paint,)

    def on_mount(self) -> None:
        (self.codes if self.start.name and not self.start.rgb else self.name_entry).focus()
        self.call_after_refresh(self._preview)

    @on(Input.Changed)
    def _retyped(self) -> None:
        self._preview()

    @on(Picker.Changed)
    @on(Photo.Picked)
    def _colored(self, event: Picker.Changed | Photo.Picked) -> None:
        self.rgb = event.color
        if isinstance(event, Photo.Picked):
            self.picker.show(event.color)
        self._preview()
        if isinstance(event, Photo.Picked) and not is_absolute(event.color):
            self.reading.say(event.fault or str(notes.Note("light in it", remedy=notes.Note("mark white by key"))))

    def on_photo_white_marked(self, event: Photo.WhiteMarked) -> None:
        self.photo.open(event.photograph)
        self.problem.say()
        self.reading.say(event.said, "Now point at the paint.")

    def on_photo_white_refused(self, event: Photo.WhiteRefused) -> None:
        self.complain(event.error)

    def action_forget_color(self) -> None:
        self.rgb = None
        self.remove_class("photo")
        self.codes.focus()
        self._preview()

    def action_skip_the_rest(self) -> None:
        if self.has_more:
            self.dismiss(SKIP_THE_REST)

    def action_photo(self) -> None:
        def show(picture: Picture) -> None:
            self.photo.open(Photograph(picture))
            self.add_class("photo")
            self.photo.focus()
            self.reading.say(
                "Point at the paint. If white paper shows, point at that first and press W.", *picture.notes
            )

        def open_photo(path: str) -> None:
            self.reading.say("Opening the photo…")
            self.photos.start(lambda _: read_reference(path), show)

        self.app.push_screen(FileDialog("Which photo shows this paint?", SUFFIXES, open_photo))

    def _paint(self, label: str) -> Paint:
        name = label
        typed = self.codes.value.strip()
        if not typed and label != self.start.name:
            name, typed = split_label(label)
        pigment = "" if typed.lower() == _NO_TIE else typed or None
        is_new = pigment != self.start.pigment
        if pigment and is_new and not codes_in(pigment) and not identify_pigment(Paint("", pigment=pigment)):
            raise PaintmixError(
                f"{quote_value(typed)} is no pigment code, such as PB29. A colour goes on the next line."
            )
        return with_library_color(make_paint(name, self.rgb, self.start.code, pigment, self.start.marks))

    def _preview(self) -> None:
        self.problem.say()
        try:
            paint = self._paint(self.name_entry.value.strip() or "?")
        except PaintmixError:  # half typed; Enter says what is wrong
            paint = Paint("?", self.rgb)
        pure = paint.color
        tint = tint_of(paint, None, self.water)
        self.swatches.show(
            [Swatch(pure, ["pure"]), Swatch(tint, ["wash" if self.water else "tint"])] if pure and tint else []
        )
        if pure and self.rgb is None:
            self.picker.show(pure)
        if pure is None:
            if not self.picker.entry.has_focus:
                with self.picker.entry.prevent(Input.Changed):
                    self.picker.entry.value = ""
            self.reading.say(how_it_mixes(paint), _ASK)
        else:
            source = "The colour is the library's; change it if yours differs." if self.rgb is None else ""
            self.reading.say(
                how_it_mixes(paint) or ("" if identify_pigment(paint) else "It mixes by its colour alone."), source
            )
