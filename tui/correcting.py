"""The step after a recipe: the painter says how the batch came out, and is told what to add."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial

from textual import events, on
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical
from textual.message import Message
from textual.widgets import Footer, Input, TextArea

from paintmix import limits, notes
from paintmix.box.ingredients import KnownNames
from paintmix.color.notation import Color
from paintmix.color.origin import is_absolute
from paintmix.errors import PaintmixError
from paintmix.io.images import SUFFIXES, Picture, read_reference
from paintmix.io.photo_colors import exposure_fault, in_true_light
from paintmix.io.photograph import Photograph
from paintmix.io.recipe_text import format_batch, parse_batch_amounts
from paintmix.names import printable
from paintmix.paints.palette import Palette
from paintmix.paints.totals import amount_in_words, least_measurable, measurable
from paintmix.planning.choice import Made
from paintmix.profile.profile import Profile
from paintmix.recipes.correcting import Correction, correct_mix
from paintmix.recipes.feedback import FAULTS, is_words
from paintmix.recipes.keeping import QuestionedError, keep_in_file
from paintmix.recipes.steps import Measured

from .dialogs import ChoiceDialog, Dialog, TextDialog
from .file_dialog import FileDialog, typed_path
from .jobs import Jobs
from .screens import ClosingScreen
from .studio import Studio
from .widgets.photo import MARK_WHITE, Photo
from .widgets.picker import Picker
from .widgets.swatch_list import ListRow, SwatchList
from .widgets.swatches import Swatch, Swatches
from .widgets.text import Note

_ASK = "How did it come out? Press w to say it in words, match the picker to it, type it with /, or o for a photo."
_POINT_AT_TARGET = (
    "Point at the target in the photo and press t, or at white paper and press W, so that the light cancels. "
    "Then point at your dab."
)
_NOT_FOR_KEEPING = "It cannot be kept, since its colour is known only in a photo's light."
_KEEPING = "Keeping your batches… This screen closes when they are saved."

#: A batch's amounts, and how it came out: a colour, or words such as "too dark".
_Batch = tuple[dict[str, float], Color | str]


class _Corrections(SwatchList):
    """The list of corrections. It names its enter key, so that the footer shows it while the list has the focus."""

    BINDINGS = [Binding("enter", "choose", "Added it")]


class _Recipe(TextArea):
    """One line of text, wrapped so that all of it shows."""

    class Submitted(Message):
        """Enter was pressed."""

    def __init__(self, text: str) -> None:
        super().__init__(printable(text), compact=True, highlight_cursor_line=False, id="mixed")

    def on_key(self, event: events.Key) -> None:
        if event.key == "enter":
            event.prevent_default().stop()
            self.post_message(self.Submitted())


class CorrectScreen(ClosingScreen[str]):
    """The screen that corrects a batch, step by step.

    `earlier` are the batches before the one in hand, whose recipe is in `mixed`.

    `outcome` is how that one came out, or None until the painter says. The batch may be this `mix` of the plan.
    """

    AUTO_FOCUS = "HueField"
    BINDINGS = [
        Binding("enter", "added", "Added it", tooltip="I have added it"),
        Binding("right_square_bracket", "choose(1)", "Other", key_display="[]", tooltip="The next correction"),
        Binding("left_square_bracket", "choose(-1)", "The correction before", show=False),
        Binding("w", "words", "Words", tooltip="Say in words how it missed"),
        Binding("slash", "type", "Type", tooltip="Type the batch's colour"),
        Binding("o", "photo", "Photo", tooltip="Open a photo"),
        Binding("t", "mark_target", "Target", tooltip="Mark the target in the photo"),
        MARK_WHITE,
        Binding("s", "keep", "Keep", tooltip="Keep the batches"),
        Binding("escape", "leave", "Back", tooltip="Go back"),
    ]

    def __init__(self, studio: Studio, measured: Measured, predicted: Color, mix: int | None = None) -> None:
        super().__init__()
        self.studio = studio
        self.unit = measured.unit
        self.mix = mix
        self.piles = {source.name: source for source in measured.sources if isinstance(source.key, int)}
        self.box = studio.paints.box.palette
        self.earlier: list[_Batch] = []
        self.outcome: Color | str | None = None
        self.corrections: list[Correction] = []
        self.target_as_seen: Color | None = None
        self.picker = Picker(predicted)
        self.photo = Photo()
        self.mixed = _Recipe(self._written({source.key: source.amount for source in measured.sources}))
        self.swatches = Swatches()
        self.notes = Note(id="notes")
        self.list = _Corrections("corrections", lines=2, one_click=False)
        self.jobs = Jobs(self, self._failed)
        self.photo_jobs = Jobs(self, self._failed)
        self.keeping = Jobs(self, self._not_kept)
        self._keep_on_trust: Callable[[], None] = lambda: None
        self._quits_when_kept = self._is_asking_to_leave = False

    def compose(self) -> ComposeResult:
        yield Note(f"Correct the batch{f', in {self.unit}' if self.unit else ''}", classes="heading")
        yield Horizontal(Note("Mixed", classes="label"), self.mixed, id="recipe")
        with Horizontal():
            yield Vertical(self.photo, self.picker, classes="side")
            yield Vertical(self.swatches, self.notes, self.list, classes="main")
        yield Footer(compact=True, show_command_palette=False)

    def on_mount(self) -> None:
        self.picker.entry.placeholder = "#rrggbb, or too dark"
        self._show(_ASK)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return not self.keeping.busy and (action not in ("mark_target", "white") or self.has_class("photo"))

    def on_picker_changed(self) -> None:
        self._came_out(self.picker.color)

    def on_photo_picked(self, event: Photo.Picked) -> None:
        photograph = self.photo.photograph
        if photograph is None or (self.target_as_seen is None and photograph.light is None):
            return
        target = self.studio.target
        if fault := photograph.fault_at(*self.photo.spot, "the dab"):
            self._unread(fault)
        elif self.target_as_seen is not None:
            self.picker.show(in_true_light(event.color, self.target_as_seen, target.color))
            self.on_picker_changed()
        elif target.has_light_in_it:
            self._unread(str(notes.Note("target in other light")))
        else:
            self.picker.show(event.color)
            self.on_picker_changed()

    def on_photo_white_marked(self, event: Photo.WhiteMarked) -> None:
        self.photo.open(event.photograph)
        self.target_as_seen = None
        self._unread(f"{event.said} {'Now point at your dab.' if event.photograph.light else _POINT_AT_TARGET}")

    def on_photo_white_refused(self, event: Photo.WhiteRefused) -> None:
        self._show(str(event.error))

    @on(Input.Submitted)
    def _typed(self) -> None:
        text = self.picker.entry.value.strip()
        if self.picker.problem and not is_words(text):
            self._show(self.picker.problem, 'Or use words, such as "a little too dark and too green".')
            return
        self.list.focus()
        self._came_out(text if self.picker.problem else self.picker.color)

    @on(_Recipe.Submitted)
    def _recipe_changed(self) -> None:
        self.list.focus()
        if self.outcome is not None:
            self._came_out(self.outcome)

    def on_swatch_list_moved(self) -> None:
        self._show()

    @on(SwatchList.Chosen)
    def action_added(self) -> None:
        """Take the chosen correction as made, so that the batch in hand is a new one."""
        if self.outcome is None:
            if not self.has_class("photo"):
                self.on_picker_changed()  # it came out just as the picker shows
        elif self.corrections and self._chosen.add and not self.jobs.busy:
            chosen = self._chosen
            try:
                self.earlier = self._tried()
                amounts = {key: chosen.keep * amount for key, amount in self._in_hand().items()}
            except PaintmixError as error:
                self._failed(error)
                return
            for tube, amount in chosen.add.items():
                amounts[tube] = amounts.get(tube, 0) + amount
            self.mixed.text = self._written(amounts)
            self.target_as_seen = None
            self.remove_class("photo")
            self.picker.show(chosen.color)
            self.picker.field.focus()
            self._unread(f"Mix it in well. {_ASK}")

    def action_choose(self, by: int) -> None:
        self.list.action_move(by)

    def action_type(self) -> None:
        self.picker.entry.focus()

    def action_words(self) -> None:
        faults = ["just right", *FAULTS]

        def said(words: object) -> None:
            if isinstance(words, str):
                self.list.focus()
                self._came_out(words)

        question = 'Beside the target, your batch is… (or type with /: "a little too green and too light")'
        rows = [ListRow([], fault) for fault in faults]
        self.app.push_screen(ChoiceDialog(question, rows, 1, faults.__getitem__), said)

    def action_photo(self) -> None:
        def show(picture: Picture) -> None:
            self.photo.open(Photograph(picture))
            self.target_as_seen = None
            self.add_class("photo")
            self.photo.focus()
            self.refresh_bindings()
            self.call_after_refresh(self.photo.action_move, 0, 0)
            self._show(*picture.notes, _POINT_AT_TARGET)

        def open_photo(path: str) -> None:
            self.photo_jobs.start(lambda _: read_reference(path), show)

        self.app.push_screen(
            FileDialog("Which photo of the dab beside the target or white paper?", SUFFIXES, open_photo)
        )

    def action_mark_target(self) -> None:
        photograph = self.photo.photograph
        if photograph is None:
            return
        fault = exposure_fault(photograph.as_taken(*self.photo.spot), "the target", self.studio.target.color)
        self.target_as_seen = None if fault else photograph.color_at(*self.photo.spot)
        self._unread(fault or "Now point at your dab.")

    def action_white(self) -> None:
        self.photo.action_white()

    def action_keep(self) -> None:
        def checked(typed: str) -> Callable[[], None]:
            tried = self._tried()
            if not tried:
                raise PaintmixError("There is nothing to keep until you say how a batch came out.")
            return partial(self._keep, tried, self.studio.paints.checked_profile_path(typed_path(typed)))

        if self.mix is not None and self.corrections and self._chosen.matches:
            self.studio.planner.record(self.mix, Made.of(self.mix, self._in_hand()))
            if not is_absolute(self._chosen.color):
                self._close(f"Mix {self.mix + 1} is kept in the plan as you made it.")
                return
        question = "Keep what these batches taught in this profile"
        self.app.push_screen(TextDialog(question, "Keep", checked, self.studio.paints.usual_profile_path), _follow)

    def action_leave(self) -> None:
        if isinstance(self.focused, Input | TextArea):
            self.list.focus()
        else:
            self._unless_batches_are_lost("Leave", self._close)

    def quit_when_safe(self) -> None:
        """Close the studio, but finish a save first, and ask about batches that are not kept."""
        if self.keeping.busy:
            self._quits_when_kept = True
            self._show()
        else:
            self._unless_batches_are_lost("Quit", self.app.exit)

    def _close(self, said: str = "") -> None:
        self.dismiss(said)

    def _unless_batches_are_lost(self, verb: str, go: Callable[[], None]) -> None:
        def answered(answer: object) -> None:
            self._is_asking_to_leave = False
            _follow(answer)

        if not self.earlier and self.outcome is None:
            go()
        elif not self._is_asking_to_leave:
            self._is_asking_to_leave = True
            question = f"{verb}, and forget these batches? To keep what they taught, cancel and press s."
            self.app.push_screen(Dialog(question, verb, lambda: go), answered)

    def _keep(self, tried: list[_Batch], path: str, trust: bool = False) -> None:
        def kept(profile: Profile) -> None:
            said = self.studio.paints.adopt(profile, path)
            if self._quits_when_kept:
                self.app.exit()
            else:
                self._close(said)

        usable = self.studio.paints.usable
        profile = self.studio.paints.profile
        target = self.studio.target.color
        box = Palette(usable) if len(usable) <= limits.PROFILE_PAINTS else self.box
        self._keep_on_trust = partial(self._keep, tried, path, trust=True)
        self.photo_jobs.cancel()
        self.keeping.start(lambda _: keep_in_file(path, target, tried, box, profile, trust=trust), kept)
        self._freeze(True)
        self._show()

    def _not_kept(self, error: PaintmixError) -> None:
        self._quits_when_kept = False
        self._freeze(False)
        self.jobs.cancel()  # or its advice would replace this news
        self.list.focus()
        self._show(f"Nothing was kept. {error}")
        if isinstance(error, QuestionedError):
            self.app.push_screen(Dialog(str(error), "Keep it anyway", lambda: self._keep_on_trust), _follow)

    def _freeze(self, frozen: bool) -> None:
        """Disable the controls while batches are being kept, so that the save misses no reading."""
        for widget in (self.mixed, self.picker, self.photo, self.list):
            widget.disabled = frozen
        self.refresh_bindings()

    @property
    def _chosen(self) -> Correction:
        return self.corrections[min(self.list.cursor, len(self.corrections) - 1)]

    def _tried(self) -> list[_Batch]:
        if self.outcome is None:
            return self.earlier
        held = {pile.key: pile.tubes for pile in self.piles.values()}
        amounts: dict[str, float] = {}
        for key, amount in self._in_hand().items():
            tubes = {key: 1} if isinstance(key, str) else held[key]
            for tube, part in tubes.items():
                amounts[tube] = amounts.get(tube, 0) + amount * part / sum(tubes.values())
        return [*self.earlier, (amounts, self.outcome)]

    def _in_hand(self) -> dict[str | int, float]:
        """Read the batch as it is written: tubes by their labels, and piles by their keys."""
        paints = self.studio.paints
        keys: dict[str, str | int] = {paints.short_names[label]: label for label in paints.palette.names}
        keys |= {name: pile.key for name, pile in self.piles.items()}
        known = paints.palette.plus(Palette(dict.fromkeys(keys)))
        amounts: dict[str | int, float] = {}
        for name, amount in parse_batch_amounts(self.mixed.text, KnownNames(known)).items():
            key = keys.get(known[name].label if name in known else name, name)
            amounts[key] = amounts.get(key, 0) + amount
        return {key: amount for key, amount in amounts.items() if amount}

    def _written(self, amounts: Mapping[str | int, float]) -> str:
        names = {pile.key: name for name, pile in self.piles.items()}
        named = {names.get(key) or self.studio.paints.name_of(str(key)): amount for key, amount in amounts.items()}
        return printable(format_batch({name: float(f"{amount:.3g}") for name, amount in named.items()}))

    def _came_out(self, outcome: Color | str) -> None:
        self.outcome = outcome
        self.corrections = []
        studio = self.studio
        try:
            search = partial(
                correct_mix, studio.target.color, self._tried(), self.box, profile=studio.paints.profile, unit=self.unit
            )
        except PaintmixError as error:
            self.jobs.cancel()
            self._failed(error)
        else:
            self.jobs.start(lambda _: search(), self._found)
            self._show()

    def _unread(self, remark: str) -> None:
        """Forget how the batch in hand came out, and show a remark."""
        self.jobs.cancel()
        self.outcome = None
        self.corrections = []
        self._show(remark)

    def _found(self, corrections: list[Correction]) -> None:
        self.corrections = corrections
        self.list.cursor = 0
        self._show()

    def _failed(self, error: PaintmixError) -> None:
        self.corrections = []
        self._show(str(error))

    def _row(self, correction: Correction) -> ListRow:
        def shown(amount: float) -> str:
            """Write an amount in words. One that goes in by a thinned mix is a trace, and is left to the steps."""
            is_trace = amount < least_measurable(self.unit) / 1.5
            return "a trace of" if is_trace else amount_in_words(measurable(amount, self.unit), self.unit)

        name_of = self.studio.paints.name_of
        first, *rest = (f"+ {shown(amount)} {name_of(name)}" for name, amount in correction.add.items())
        kept = [] if correction.keep > 0.8 else [f"(keeping {correction.keep:.0%} of the batch)"]
        return ListRow([correction.color], first, f"ΔE {correction.delta_e:.1f}", (*rest, *kept))

    def _show(self, *remarks: str) -> None:
        batch = f"batch {len(self.earlier) + 1}"
        words = f"Your {batch} is {self.outcome}." if isinstance(self.outcome, str) else ""
        swatches = [] if words else [Swatch(self.picker.color, [batch])]
        swatches.append(Swatch(self.studio.target.color, ["target"], main=True))
        self.list.show([self._row(each) for each in self.corrections if each.add])
        if self.keeping.busy:
            remarks = (_KEEPING, "Then the studio closes too." if self._quits_when_kept else "")
        elif self.corrections and not remarks:
            chosen = self._chosen
            reach = "The target is out of reach of the ticked paints." if chosen.out_of_reach else ""
            keep = " Press s to keep it for next time." if is_absolute(chosen.color) else f" {_NOT_FOR_KEEPING}"
            keep = keep if self.mix is None else " Press s to keep it in the plan."
            advice = chosen.instruction(self.unit) + keep * chosen.matches
            remarks = (chosen.question, advice) if chosen.question else (words, advice, reach, chosen.expected.caveat)
            swatches += [Swatch(chosen.color, ["corrected"])] if chosen.add else []
        self.swatches.show(swatches)
        self.notes.say(*remarks or ["Working it out…" if self.jobs.busy else _ASK])


def _follow(answer: object) -> None:
    """Do what a dialog's answer says, now that the dialog has closed."""
    if callable(answer):
        answer()
