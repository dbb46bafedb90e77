"""Calibrating in three steps. The calibration libraries load only when a step needs them."""

from __future__ import annotations

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal
from textual.widgets import Button, ContentSwitcher, ProgressBar

from paintmix.errors import PaintmixError

from ..jobs import Jobs
from ..studio import Studio
from ..widgets.text import Note
from .base import Page
from .steps import Step, in_studio_words
from .steps.fit import FitStep
from .steps.plan import PlanStep
from .steps.scan import ScanStep


class CalibratePage(Page):
    """The Calibrate page. Its steps share one background job, and its progress bar."""

    ID = "calibrate"
    HELP = """\
Chart  Name your paints, save a card, print it, and paint it. Start small:
       a later card adds to it. With a plan, it is chosen for that painting.
Scan   Open its picture. Each · was sampled; each × is to repaint. If the
       corners are wrong: space picks one, the arrows nudge it or a click
       places it, t turns the chart, and enter reads it again.
       For swatches that lie in no grid, press Swatches… and point at each.
Fit    Learn your paints, see the error, then save the profile and use it.
[ ]    previous or next step    s  save    esc  cancel the work in progress"""
    BINDINGS = [
        Binding("right_square_bracket", "step(1)", "Step", key_display="[]", tooltip="The next step"),
        Binding("left_square_bracket", "step(-1)", "The step before", show=False),
        Binding("s", "keep", "Save", tooltip="Save the chart, or the profile that was fitted"),
        Binding("tab", "app.focus_next", "Next control", tooltip="Go to the next control"),
    ]

    def __init__(self, studio: Studio) -> None:
        super().__init__(studio)
        self.jobs = Jobs(self, self._failed, self._progress)
        self.plan = PlanStep(studio, "plan", self.jobs)
        self.scan = ScanStep(studio, "scan", self.jobs, self.plan)
        self.fit = FitStep(studio, "fit", self.jobs, self.scan)
        self.steps: list[Step] = [self.plan, self.scan, self.fit]
        self.switcher = ContentSwitcher(*self.steps, initial="plan")
        self.doing = Note(id="doing")
        self.bar = ProgressBar(1, show_eta=False, show_percentage=False)
        self.working = Horizontal(
            self.doing, self.bar, Button("Cancel (esc)", id="cancel", compact=True), classes="line"
        )

    @property
    def step(self) -> Step:
        """The step that is showing."""
        return self.switcher.get_child_by_id(self.switcher.current or "", Step)

    def compose(self) -> ComposeResult:
        with Horizontal(id="steps", classes="line"):
            for step in self.steps:
                button = Button(step.TITLE, id=f"to-{step.id}", name=step.id, compact=True)
                button.can_focus = False
                yield button
        yield from (self.switcher, self.working)

    def on_mount(self) -> None:
        self.follow(self.studio.paints, self.jobs)

    def enter(self) -> None:
        self.step.enter()

    def sync(self) -> None:
        self.working.display = self.jobs.busy
        for button in self.query("#steps Button"):
            button.set_class(button.name == self.step.id, "current")
        self.step.sync()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return self.step is not self.scan if action == "keep" else action not in ("copy", "save", "model")

    def action_keep(self) -> None:
        self.query_one("#save-profile" if self.step is self.fit else "#save-chart", Button).press()

    def action_step(self, by: int) -> None:
        self._turn_to(self.steps[max(0, min(self.steps.index(self.step) + by, len(self.steps) - 1))].id)

    @on(Button.Pressed, "#steps Button, .next")
    def _turn(self, event: Button.Pressed) -> None:
        self._turn_to(event.button.name)

    @on(Button.Pressed, "#cancel")
    def action_leave(self) -> None:
        was_busy = self.jobs.busy
        self.jobs.cancel()
        self.step.rest()
        self.say("Cancelled." if was_busy else "")

    def _turn_to(self, step: str | None) -> None:
        self.switcher.current = step
        self.step.begin()
        self.step.enter()
        self.refresh_bindings()
        self.sync()
        self.say()

    def _progress(self, step: str, done: float) -> None:
        self.doing.say(f"{step}…")
        self.bar.update(progress=done)

    def _failed(self, error: PaintmixError) -> None:
        self.complain(PaintmixError(in_studio_words(str(error))))
