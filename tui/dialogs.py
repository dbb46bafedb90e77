"""Small questions, asked over the page. Each runs an action, and stays open to show the error if that fails."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical
from textual.screen import ModalScreen
from textual.widget import Widget
from textual.widgets import Button

from paintmix.color.notation import Color
from paintmix.errors import PaintmixError

from .screens import ClosingScreen
from .widgets.picker import Picker
from .widgets.swatch_list import ListRow, SwatchList
from .widgets.swatches import Swatch, Swatches
from .widgets.text import Note, TextBox


class Dialog(ClosingScreen[object], ModalScreen[object]):
    """A question with two answers. A subclass adds fields, and hands their values to the action."""

    BINDINGS = [Binding("escape", "dismiss", "Cancel"), Binding("enter", "accept", "Accept")]
    AUTO_FOCUS = "Input, SwatchList, Button"

    def __init__(self, question: str, verb: str, action: Callable[..., object]) -> None:
        super().__init__()
        self.question = question
        self.verb = verb
        self.action = action
        self.problem = Note(id="problem")

    def fields(self) -> Iterator[Widget]:
        """What lies between the question and the buttons."""
        yield from ()

    def values(self) -> tuple[object, ...]:
        """The action's arguments."""
        return ()

    def compose(self) -> ComposeResult:
        with Vertical(classes="box"):
            yield Note(self.question, classes="heading")
            yield from self.fields()
            yield self.problem
            with Horizontal(classes="line"):
                yield Button(f"{self.verb} (enter)", id="accept", compact=True)
                yield Button("Cancel (esc)", action="screen.dismiss", compact=True)

    def complain(self, error: PaintmixError) -> None:
        """Show an error."""
        self.problem.say(str(error))

    def submit(self) -> None:
        """Enter was pressed in a text box."""
        self.action_accept()

    def on_input_submitted(self) -> None:
        self.submit()

    @on(Button.Pressed, "#accept")
    def _accepted(self) -> None:
        self.action_accept()

    def action_accept(self) -> None:
        if not self.is_current:
            return
        try:
            outcome = self.action(*self.values())
        except PaintmixError as error:
            self.complain(error)
        else:
            self.dismiss(outcome)


class TextDialog(Dialog):
    """Asks for a line of text."""

    def __init__(self, question: str, verb: str, action: Callable[[str], object], value: str = "") -> None:
        super().__init__(question, verb, action)
        self.entry = TextBox(value)

    def fields(self) -> Iterator[Widget]:
        yield self.entry

    def values(self) -> tuple[object, ...]:
        return (self.entry.value.strip(),)


class ChoiceDialog(Dialog):
    """Asks for one of some rows, by its index."""

    def __init__(self, question: str, rows: Sequence[ListRow], cursor: int, action: Callable[[int], object]) -> None:
        super().__init__(question, "Choose", action)
        self.list = SwatchList("choices")
        self.list.styles.height = min(12, len(rows))
        self.call_later(self.list.show, rows, cursor)

    def fields(self) -> Iterator[Widget]:
        yield self.list

    def values(self) -> tuple[object, ...]:
        return (self.list.cursor,)

    def on_swatch_list_chosen(self) -> None:
        self.action_accept()


class ColorDialog(Dialog):
    """Asks for a colour. `preview` gives the swatches to show for one."""

    def __init__(
        self,
        question: str,
        action: Callable[[Color], object],
        color: Color,
        preview: Callable[[Color], Sequence[Swatch]],
    ) -> None:
        super().__init__(question, "Use", action)
        self.picker = Picker(color)
        self.preview = preview
        self.swatches = Swatches()

    def fields(self) -> Iterator[Widget]:
        yield Horizontal(self.picker, self.swatches, classes="picking")

    def values(self) -> tuple[object, ...]:
        if self.picker.problem:
            raise PaintmixError(self.picker.problem)
        return (self.picker.color,)

    def on_mount(self) -> None:
        self.on_picker_changed()

    def on_picker_changed(self) -> None:
        self.swatches.show(self.preview(self.picker.color))
