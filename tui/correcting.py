"""The step after a recipe: the painter says how the batch came out, and is told what to add."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical
from textual.screen import Screen
from textual.widgets import Footer, Input

from paintmix.core.color import Color
from paintmix.core.errors import PaintmixError
from paintmix.core.palette import Palette
from paintmix.files.images import SUFFIXES, Picture, read_reference
from paintmix.files.notation import format_batch, parse_batch_amounts
from paintmix.ingredients import KnownNames
from paintmix.painter.profile import Profile
from paintmix.search.correcting import Correction, correct_mix, keep_batches
from paintmix.search.dab import in_true_light

from .dialogs import Dialog, TextDialog
from .file_dialog import FileDialog, typed_path
from .jobs import Jobs
from .studio import Studio
from .widgets.photo import Photo
from .widgets.picker import Picker
from .widgets.swatch_list import Row, SwatchList
from .widgets.swatches import Swatch, Swatches
from .widgets.text import Entry, Note

_ASK = "How did it come out? Match the picker to it, type it with /, or press o for a photo."
_POINT_AT_TARGET = "Point at the target in the photo and press t, so that the light cancels. Then point at your dab."


class _Corrections(SwatchList):
    """Its own enter would hide the screen's from the footer."""

    BINDINGS = [Binding("enter", "choose", "Added it")]


class CorrectScreen(Screen[str]):
    """`earlier` are the batches before the one in hand, whose recipe is in `mixed` and whose colour is the picker's."""

    AUTO_FOCUS = "Field"
    BINDINGS = [
        Binding("enter", "added", "Added it"),
        Binding("right_square_bracket", "choose(1)", "Other", key_display="[]"),
        Binding("left_square_bracket", "choose(-1)", show=False),
        Binding("slash", "type", "Hex"),
        Binding("o", "photo", "Photo"),
        Binding("t", "mark_target", "Target is here"),
        Binding("s", "keep", "Keep"),
        Binding("escape", "leave", "Back"),
    ]

    def __init__(self, studio: Studio, parts: Mapping[str, float], predicted: Color, unit: str) -> None:
        super().__init__()
        self.studio, self.unit, self.box = studio, unit, Palette(studio.ticked)
        self.earlier: list[tuple[dict[str, float], Color]] = []
        self.corrections: list[Correction] = []
        self.is_read = False
        self.target_as_seen: Color | None = None
        self.pointed_at: Color | None = None
        self.picker, self.photo, self.mixed = Picker(predicted), Photo(), Entry(format_batch(parts), id="mixed")
        self.swatches, self.notes = Swatches(), Note(id="notes")
        self.list = _Corrections("corrections", lines=2, one_click=False)
        self.jobs, self.other_jobs = Jobs(self, self._failed), Jobs(self, self._failed)

    def compose(self) -> ComposeResult:
        yield Note("Correct the batch", classes="heading")
        yield Horizontal(Note("Mixed", classes="label"), self.mixed, classes="line")
        with Horizontal():
            yield Vertical(self.photo, self.picker, classes="side")
            yield Vertical(self.swatches, self.list, self.notes, classes="main")
        yield Footer(compact=True)

    def on_mount(self) -> None:
        self._show(_ASK)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "mark_target" or self.has_class("photo")

    def on_picker_changed(self) -> None:
        self.is_read = True
        self._search()

    def on_photo_picked(self, event: Photo.Picked) -> None:
        self.pointed_at = event.color
        if self.target_as_seen is not None:
            self.picker.show(in_true_light(event.color, self.target_as_seen, self.studio.target))
            self.on_picker_changed()

    @on(Input.Submitted)
    def _typed(self) -> None:
        if self.picker.problem:
            self._show(self.picker.problem)
            return
        self.list.focus()
        self.on_picker_changed()

    def on_swatch_list_moved(self) -> None:
        self._show()

    @on(SwatchList.Chosen)
    def action_added(self) -> None:
        """The painter has made the chosen correction, so the batch in hand is a new one."""
        if not self.is_read:
            self.on_picker_changed()  # it came out just as the picker shows
        elif self.corrections and self._chosen.add and not self.jobs.busy:
            chosen = self._chosen
            self.earlier = self._tried()
            self.mixed.value, self.is_read, self.corrections = format_batch(chosen.parts), False, []
            self.target_as_seen = None
            self.remove_class("photo")
            self.picker.show(chosen.color)
            self.picker.field.focus()
            self._show(f"Mix it in well. {_ASK}")

    def action_choose(self, by: int) -> None:
        self.list.action_move(by)

    def action_type(self) -> None:
        self.picker.entry.focus()

    def action_leave(self) -> None:
        if isinstance(self.focused, Input):
            self.list.focus()
        elif self.earlier:
            question = "Leave, and forget these batches? Press s first to keep what they taught."
            self.app.push_screen(Dialog(question, "Leave", lambda: True), self._leave_if)
        else:
            self.dismiss("")

    def action_photo(self) -> None:
        def show(picture: Picture) -> None:
            self.photo.show(picture.pixels)
            self.target_as_seen = None
            self.add_class("photo")
            self.photo.focus()
            self.refresh_bindings()
            self.call_after_refresh(self.photo.action_move, 0, 0)
            self._show(*picture.notes, _POINT_AT_TARGET)

        def open_photo(path: str) -> None:
            self.other_jobs.start(lambda _: read_reference(path), show)

        self.app.push_screen(FileDialog("Which photo of the dab beside the target?", SUFFIXES, open_photo))

    def action_mark_target(self) -> None:
        self.target_as_seen = self.pointed_at
        self._show("Now point at your dab.")

    def action_keep(self) -> None:
        def saved(path: str, profile: Profile) -> None:
            try:
                self.dismiss(self.studio.adopt(profile, path))
            except PaintmixError as error:
                self._failed(error)

        def keep(typed: str) -> None:
            tried = self._tried() if self.is_read else self.earlier
            if not tried:
                raise PaintmixError("There is nothing to keep until you say how a batch came out.")
            path = self.studio.checked_profile_path(typed_path(typed))
            self.other_jobs.start(
                lambda _: keep_batches(tried, self.box, profile=self.studio.profile), partial(saved, path)
            )

        usual = self.studio.profile_path or "my-paints.json"
        self.app.push_screen(TextDialog("Keep what these batches taught in this profile", "Keep", keep, usual))

    @property
    def _chosen(self) -> Correction:
        return self.corrections[min(self.list.cursor, len(self.corrections) - 1)]

    def _leave_if(self, sure: object) -> None:
        if sure:
            self.dismiss("")

    def _tried(self) -> list[tuple[dict[str, float], Color]]:
        amounts = parse_batch_amounts(self.mixed.value, KnownNames(self.studio.paints))
        return [*self.earlier, (amounts, self.picker.color)]

    def _search(self) -> None:
        try:
            search = partial(correct_mix, self.studio.target, self._tried(), self.box, profile=self.studio.profile)
        except PaintmixError as error:
            self._failed(error)
        else:
            self.jobs.start(lambda _: search(), self._found)
            self._show()

    def _found(self, corrections: list[Correction]) -> None:
        self.corrections, self.list.cursor = corrections, 0
        self._show()

    def _failed(self, error: PaintmixError) -> None:
        self.corrections = []
        self._show(str(error))

    def _show(self, *remarks: str) -> None:
        swatches = [
            Swatch(self.picker.color, [f"batch {len(self.earlier) + 1}"]),
            Swatch(self.studio.target, ["target"], main=True),
        ]
        rows = []
        for each in (each for each in self.corrections if each.add):
            first, *rest = (" ".join(filter(None, (f"+ {n:g}", self.unit, name))) for name, n in each.add.items())
            kept = "" if each.keep == 1 else f"to {each.keep:.0%} of the batch"
            rows.append(Row([each.color], first, f"ΔE {each.delta_e:.1f}", " ".join([*rest, kept])))
        self.list.show(rows)
        if self.corrections and not remarks:
            chosen = self._chosen
            reach = "The target is out of reach of the ticked paints." if chosen.out_of_reach else ""
            remarks = chosen.instruction(self.unit), reach, chosen.expected.caveat
            swatches += [Swatch(chosen.color, ["corrected"])] if chosen.add else []
        self.swatches.show(swatches)
        self.notes.say(*remarks or ["Working it out…"])
