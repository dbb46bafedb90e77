"""Naming the paints and saving a chart."""

from __future__ import annotations

import os
from collections.abc import Collection

from textual import on
from textual.app import ComposeResult
from textual.containers import Vertical
from textual.widgets import Button, Checkbox, Select, TextArea

from paintmix import calibration
from paintmix.calibration.chart.layout import DEEP_TO_PALE, PAGES, chart_files, chart_paints, resolve_layout
from paintmix.calibration.progress import Progress
from paintmix.errors import PaintmixError
from paintmix.names import printable
from paintmix.paints.palette import BUILTIN, Palette
from paintmix.profile.profile import Profile

from ...dialogs import TextDialog
from ...file_dialog import before_writing, typed_path
from ...jobs import Jobs
from ...store import State
from ...studio import Studio
from ...widgets.text import Note
from . import Step, in_studio_words

FEW = "few"
_MORE = "more"
#: The layouts whose mixes are chosen, and so are known only from their sheet or their file.
CHOSEN = (FEW, _MORE)
_LAYOUTS = {
    "Three well-chosen mixes a paint": FEW,
    "One more mix a paint, for a profile": _MORE,
    "A ladder of tints for each paint": "tints",
    "A ladder of washes for each paint": DEEP_TO_PALE,
    "Every pair (upper triangle)": "upper",
    "Every pair at two ratios": "ratios",
    "Every pair (lower triangle)": "lower",
    "Every pair twice (full square)": "full",
    "Pure paints in the first column": "first-column",
    "A ladder of shades for each paint": "shades",
    "Shades above and tints below each paint": "values",
    "Ladders between the paints, two by two": "ladders",
    "A table headed by the pure paints": "table",
}


class PlanStep(Step):
    """The Chart step. `layout_source` is what the scan is read by: a layout's name, or its file."""

    TITLE = "Chart"

    def __init__(self, studio: Studio, id: str, jobs: Jobs) -> None:
        super().__init__(studio, id, jobs)
        state = studio.store.state
        self.layout_source = state.chart_layout if state.chart_paints else FEW
        names = self._offered = state.chart_paints or self._box
        self.names = TextArea(
            "\n".join(map(printable, names)), compact=True, placeholder="Lemon Yellow\nUltramarine\n…"
        )
        self._kind = self.layout_source if self.layout_source in _LAYOUTS.values() else FEW
        self.kind = Select(_LAYOUTS.items(), value=self._kind, allow_blank=False, compact=True)
        pages = [(name.title().replace("X10", " × 10 in"), name) for name in PAGES]
        self.page = Select(pages, allow_blank=False, compact=True)
        self.black_bar = Checkbox("Black bar, to learn how each hides", compact=True)
        self.summary = Note()

    @property
    def paints(self) -> list[str]:
        """The names as typed."""
        return [line.strip() for line in self.names.text.splitlines() if line.strip()]

    @property
    def known_colors(self) -> Palette:
        """The colours that the painter has vouched for, for paints with no pure cell."""
        return Palette(paint for paint in self.studio.paints.usable if paint not in BUILTIN)

    @property
    def _box(self) -> list[str]:
        """The painter's paints, if they have said which those are."""
        studio = self.studio
        has_box = studio.store.state.box is not None or studio.paints.stock is not BUILTIN
        return [paint.label for paint in (studio.paints.usable if has_box else studio.paints.made)]

    def compose(self) -> ComposeResult:
        yield Vertical(Note("Your paints, one to a line", classes="heading"), self.names, classes="side")
        with Vertical(classes="main form"):
            yield from (Note("What to paint", classes="heading"), self.kind, Note("Page", classes="heading"), self.page)
            yield from (self.black_bar, self.summary)
            yield Button("Save the chart to print…", id="save-chart", compact=True)
            yield Button("It is painted: go on to the scan", name="scan", classes="next", compact=True)
            yield Note("Tab moves on from the names. To change page, press esc first.", classes="hint")

    def enter(self) -> None:
        (self.query("Button").first() if self.paints else self.names).focus()

    @on(TextArea.Changed)
    @on(Select.Changed)
    def sync(self) -> None:
        if not self.studio.store.state.chart_paints and self.paints == self._offered != self._box:
            self._offered = self._box  # the box has changed, and the painter has not typed over it
            self.names.text = "\n".join(map(printable, self._offered))
        if self.kind.value != self._kind:
            self._kind = self.layout_source = str(self.kind.value)
        self.summary.say(self._work() if len(self.paints) > 1 else "Name at least two paints.")

    def _work(self) -> str:
        """How much there is to paint."""
        if self._kind in CHOSEN:
            beyond = (
                f" They add to {self.studio.paints.title}. Pure paints are painted again too." if self._profile else ""
            )
            return f"{len(self.paints)} paints, and {self._count()} mixes to paint.{beyond}"
        try:
            cells = resolve_layout(self._kind, self.paints)[0].cells.values()
        except PaintmixError as error:
            return in_studio_words(str(error))
        return f"{len(self.paints)} paints, and {sum(len(parts) > 1 for parts in cells)} mixes to paint."

    def _count(self) -> int:
        """How many mixes are chosen."""
        paints = len(self.paints)
        return min(paints, paints * (paints - 1) // 2) * (3 if self._kind == FEW else 1)

    @property
    def _profile(self) -> Profile | None:
        """The profile in use, if a chart of these paints would add to it."""
        profile = self.studio.paints.profile
        return profile if profile and is_of_paints(profile, self.paints) else None

    def remember(self) -> None:
        """Keep the plan, since painting a chart takes days."""

        def edit(state: State) -> None:
            state.chart_paints = self.paints
            state.chart_layout = self.layout_source

        try:
            self.studio.memory.change(edit)
        except PaintmixError as error:
            self.studio.notices.append(str(error))

    @on(Button.Pressed, "#save-chart")
    def _ask_where(self) -> None:
        def ask() -> TextDialog:
            calibration.require("Making a chart")
            resolve_layout("upper" if self._kind in CHOSEN else self._kind, self.paints)
            return TextDialog("Save the chart as .pdf or .png", "Save", self._save, "chart.pdf")

        self.attempt(ask)

    def _save(self, typed: str) -> object:
        files = chart_files(typed_path(typed))
        kind = self._kind
        page = str(self.page.value)
        known = self.known_colors
        names = self.paints
        has_bar = self.black_bar.value
        count = self._count()
        profile = self._profile

        def work(progress: Progress) -> list[str]:
            progress("Drawing the chart", 0.2)
            from paintmix.calibration.chart.bars import with_black_bar
            from paintmix.calibration.chart.planning import informative_layout, save_chart, sheet_notes

            if kind in CHOSEN:
                paints = Palette(known.get(paint.label) or paint for paint in chart_paints(names))
                layout = informative_layout(paints, count, profile)
            else:
                layout, _ = resolve_layout(kind, names)
            progress("Drawing the chart", 0.7)
            layout = with_black_bar(layout) if has_bar else layout
            save_chart(layout, files[0], page)
            return sheet_notes(layout, page)

        def done(notes: list[str]) -> None:
            self.layout_source = os.path.abspath(files[1]) if kind in CHOSEN or has_bar else kind
            self.remember()
            self.query_one(".next").focus()
            saved = f"Saved {os.path.abspath(files[0])}, with its checklist and layout. Paint it, then scan it."
            self.say(" ".join([saved, *notes]))

        return before_writing(files, [self.studio.paints.profile_path], lambda: self.jobs.start(work, done))


def is_of_paints(profile: Profile, names: Collection[str]) -> bool:
    """Whether a profile is of real paint, and holds most of these."""
    return not profile.measurements.simulated and sum(name in profile.paints for name in names) > len(names) / 2
