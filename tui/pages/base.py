"""What every page shares."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from textual.binding import Binding
from textual.containers import Container
from textual.message import Message

from paintmix import limits
from paintmix.color.notation import Color
from paintmix.errors import PaintmixError
from paintmix.io.images import SUFFIXES
from paintmix.paints.mixture import Mixture
from paintmix.paints.palette import Paint

from ..dialogs import Dialog, TextDialog
from ..file_dialog import FileDialog
from ..jobs import Jobs
from ..recipe_words import describe
from ..reference import Reference, open_reference
from ..state.observable import Observable
from ..store import SavedRecipe
from ..studio import Studio
from ..terminal import copy_on_this_computer, is_apple_terminal
from ..widgets.photo import Photo


@dataclass
class Said(Message):
    """Words for the status line."""

    text: str
    is_problem: bool = False


@dataclass
class Goto(Message):
    """Turn to another page."""

    page: str


class Panel(Container):
    """A page, or a part of one, that acts on the studio."""

    def __init__(self, studio: Studio, id: str) -> None:
        super().__init__(id=id)
        self.studio = studio

    def say(self, text: str = "") -> None:
        """Show words on the status line, or clear it."""
        self.app.post_message(Said(text))

    def complain(self, error: PaintmixError) -> None:
        """Show an error."""
        self.app.post_message(Said(str(error), is_problem=True))

    def attempt(self, action: Callable[[], object]) -> None:
        """Make a change. It may give a dialog to ask, or words to say, or fail."""
        try:
            outcome = action()
        except PaintmixError as error:
            self.complain(error)
        else:
            if isinstance(outcome, Dialog):
                self.ask(outcome)
            else:
                self.say(outcome if isinstance(outcome, str) else "")

    def ask(self, dialog: Dialog) -> None:
        """Open a dialog, and follow up what its action gives as `attempt` does."""
        self.app.push_screen(dialog, lambda outcome: self.attempt(lambda: outcome))


class Page(Panel):
    """A page of the studio. It has one mixture in view, which the shared keys copy or save."""

    ID = HELP = ""
    BINDINGS = [
        Binding("c", "copy", "Copy", tooltip="Copy the hex"),
        Binding("s", "save", "Save", tooltip="Save the recipe"),
        Binding("m", "model", "Model", tooltip="Use the next model"),
        Binding("escape", "leave", show=False),
    ]

    def __init__(self, studio: Studio) -> None:
        super().__init__(studio, self.ID)
        self._is_sync_due = False

    def follow(self, *states: Observable) -> None:
        """Redraw whenever one of these states changes."""
        for state in states:
            state.subscribe(self, self._sync_soon)

    def sync(self) -> None:
        """Draw the page from its states. The app also calls this on turning to the page."""

    def _sync_soon(self) -> None:
        """Redraw once, after the action in hand has made all its changes. A hidden page waits to be turned to."""
        if self.display and not self._is_sync_due:
            self._is_sync_due = True
            self.call_later(self._sync_if_showing)

    def _sync_if_showing(self) -> None:
        self._is_sync_due = False
        if self.display:
            self.sync()

    def enter(self) -> None:
        """Put the focus on the page's main control."""

    def mixture(self) -> Mixture[int]:
        """The mixture in view."""
        return self.studio.mixer.mixture

    def color(self) -> Color:
        """The colour of the mixture in view."""
        return self.studio.paints.color_of(self.mixture())

    def load(self, page: str = "mix") -> None:
        """Put the mixture in view in the mixer, and turn to a page that shows it."""
        self.studio.mixer.load(self.mixture())
        self.app.post_message(Goto(page))

    def ask_for_photo(self, jobs: Jobs, then: Callable[[], object]) -> None:
        """Open the reference photo, which the pages share."""

        def use(reference: Reference) -> None:
            self.studio.planner.use_photo(reference)
            then()

        def open_photo(path: str) -> str:
            jobs.start(lambda _: open_reference(path), use)
            return "Opening the photo…"

        self.ask(FileDialog("Which photo?", SUFFIXES, open_photo))

    def on_photo_white_marked(self, event: Photo.WhiteMarked) -> None:
        self.studio.planner.mark_white(event.photograph)
        self.say(event.said)

    def on_photo_white_refused(self, event: Photo.WhiteRefused) -> None:
        self.complain(event.error)

    def action_copy(self) -> None:
        text = self.color().hex
        self.app.copy_to_clipboard(text)
        if copy_on_this_computer(text):
            self.say(f"Copied {text}")
        elif is_apple_terminal():
            self.say(f"This terminal cannot copy. The colour is {text}")
        else:  # a terminal does not answer OSC 52, so nothing tells whether it obeyed
            self.say(f"Asked the terminal to copy {text}. Some ignore that, so check when you paste.")

    def action_save(self) -> None:
        self.save_mixture(self.color())

    def save_mixture(self, color: Color, name: str = "") -> None:
        """Ask what to call the mixture in view, and save it."""
        mixture = Mixture(
            (Paint(paint.name, paint.rgb, "", paint.pigment), parts) for paint, parts in self.mixture() if parts
        )
        recipe = SavedRecipe("", mixture, color, self.studio.paints.model)

        def save(name: str) -> str:
            self.studio.saved.save_recipe(name, recipe)
            return "Saved. Your recipes are on page 7."

        question = f"Name this recipe: {describe(self.studio.paints.as_shown(mixture))}"
        self.ask(TextDialog(question, "Save", save, name[: limits.NAME_LENGTH]))

    def action_model(self) -> None:
        self.attempt(self.studio.paints.next_model)

    def action_leave(self) -> None:
        self.enter()
        self.say()
