"""Naming the paints and saving a chart."""

from __future__ import annotations

import os
from collections.abc import Collection
from typing import NamedTuple

from textual import on
from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.widgets import Button, Checkbox, Select, TextArea

from paintmix import calibration
from paintmix.calibration.chart.cards import SIZES, Card, Piles, choose_card, offered_cards
from paintmix.calibration.chart.layout import DEEP_TO_PALE, PAGES, chart_files, chart_paints, resolve_layout
from paintmix.calibration.progress import Progress
from paintmix.errors import PaintmixError
from paintmix.names import name_key, printable
from paintmix.paints.palette import BUILTIN, Palette
from paintmix.paints.pile import tubes_in
from paintmix.profile.profile import Profile

from ...dialogs import TextDialog
from ...file_dialog import before_writing, typed_path
from ...jobs import Jobs
from ...store import State
from ...studio import Studio
from ...widgets.text import Note
from . import Step, in_studio_words

_SMALLEST = "small"
#: The size of each card, by the name under which the studio saves that choice. A card's mixes are chosen, and so are
#: known only from its sheet or its file.
CHOSEN = {_SMALLEST: "small", "more": "medium", "few": "large"}
_LAYOUTS = {
    **{f"A {size} card: {SIZES[size].lower()}": kind for kind, size in CHOSEN.items()},
    "The pure paints alone": "pure",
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


class _Request(NamedTuple):
    """All that a card is chosen from."""

    names: list[str]
    known: Palette
    profile: Profile | None
    piles: Piles

    def paints(self) -> Palette:
        """The paints that are named, with their colours. Of a large box, a painting's tubes are enough."""
        names = list(dict.fromkeys(tube for pile in self.piles for tube in pile)) or self.names
        return Palette(self.known.get(paint.label) or paint for paint in chart_paints(names))


class PlanStep(Step):
    """The Chart step. `layout_source` is what the scan is read by: a layout's name, or its file."""

    TITLE = "Chart"
    DEFAULT_CSS = """
    PlanStep .choices > Select, PlanStep .choices > #summary { margin-bottom: 1; }
    PlanStep .choices > Horizontal { height: 1; margin-bottom: 1; }
    PlanStep .choices > Horizontal > Select { width: 14; margin-right: 1; }
    """

    def __init__(self, studio: Studio, id: str, jobs: Jobs) -> None:
        super().__init__(studio, id, jobs)
        state = studio.store.state
        self.layout_source = state.chart_layout if state.chart_paints else _SMALLEST
        names = self._offered = state.chart_paints or self._box
        self.names = TextArea(
            "\n".join(map(printable, names)), compact=True, placeholder="Lemon Yellow\nUltramarine\n…"
        )
        self._kind = self.layout_source if self.layout_source in _LAYOUTS.values() else _SMALLEST
        self.kind = Select(_LAYOUTS.items(), value=self._kind, allow_blank=False, compact=True)
        pages = [(name.title().replace("X10", " × 10 in"), name) for name in PAGES]
        self.page = Select(pages, allow_blank=False, compact=True)
        self.black_bar = Checkbox("Black bar, for glazing", compact=True)
        self.for_plan = Checkbox("For the painting on Plan", value=True, compact=True)
        self.summary = Note(id="summary")
        self.choosing = Jobs(self, lambda error: self._offer({}, in_studio_words(str(error))))
        self._asked: _Request | None = None
        self._cards: dict[str, Card] = {}
        self._instead = ""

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
        hint = Note("Tab moves on from the names. To change page, press esc first.", classes="hint")
        yield Vertical(Note("Your paints, one to a line", classes="heading"), self.names, hint, classes="side")
        with Vertical(classes="main choices"):
            yield from (Note("What to paint", classes="heading"), self.kind, self.summary, self.for_plan)
            yield Horizontal(self.page, self.black_bar)
            yield Button("Save the chart to print…", id="save-chart", compact=True)
            yield Button("It is painted: go on to the scan", name="scan", classes="next", compact=True)

    def enter(self) -> None:
        (self.query("Button").first() if self.paints else self.names).focus()

    @on(TextArea.Changed)
    @on(Select.Changed)
    @on(Checkbox.Changed)
    def sync(self) -> None:
        if not self.studio.store.state.chart_paints and self.paints == self._offered != self._box:
            self._offered = self._box  # the box has changed, and the painter has not typed over it
            self.names.text = "\n".join(map(printable, self._offered))
        if self.kind.value != self._kind:
            self._kind = self.layout_source = str(self.kind.value)
        self.for_plan.display = self._kind in CHOSEN and bool(self._piles)
        if len(self.paints) < 2:
            self.summary.say("Name at least two paints.")
        elif self._kind not in CHOSEN:
            self.summary.say(self._work())
        else:
            self._ask_for_cards()
            self.summary.say(*self._comparison())

    def _work(self) -> str:
        """How much there is to paint of a named layout."""
        try:
            cells = resolve_layout(self._kind, self.paints)[0].cells.values()
        except PaintmixError as error:
            return in_studio_words(str(error))
        return f"{len(self.paints)} paints, and {sum(len(parts) > 1 for parts in cells)} mixes to paint."

    def _ask_for_cards(self) -> None:
        """Choose the cards afresh, if anything that they depend on has changed."""
        request = self._request()
        if request != self._asked:
            self._asked = request
            self._cards = {}
            self._instead = "Choosing the mixes…"
            self.choosing.start(lambda _: offered_cards(request.paints(), request.profile, request.piles), self._offer)

    def _offer(self, cards: dict[str, Card], instead: str = "") -> None:
        self._cards = cards
        self._instead = instead
        self.sync()

    def _comparison(self) -> list[str]:
        """The card that is chosen, and what each size costs and gains."""
        if not self._cards:
            return [self._instead]
        chosen = CHOSEN[self._kind]
        rows = [
            f"{'▸' if size == chosen else ' '} {size.title():7}{card.mixes:5}{card.minutes:9}{card.rough_gain:>18}"
            for size, card in self._cards.items()
        ]
        return [
            f"{self._cards[chosen].in_words}.",
            f"They add to {self.studio.paints.title}." if self._profile else "",
            f"{'Mixes':>14}{'Minutes':>9}{'Cuts the miss by':>18}",
            *rows,
            "Gains are forecasts, and times estimates.",
        ]

    def _request(self) -> _Request:
        return _Request(self.paints, self.known_colors, self._profile, self._piles if self.for_plan.value else [])

    @property
    def _piles(self) -> Piles:
        """The mixes of the present plan, if they are of these paints and hold at least two."""
        choice = self.studio.planner.choice
        if choice is None:
            return []
        mixes = [
            tubes for pile, tubes in zip(choice.piles, tubes_in(choice.piles), strict=True) if pile.mix is not None
        ]
        used = {name_key(tube) for tubes in mixes for tube in tubes}
        return mixes if len(used) > 1 and used <= set(map(name_key, self.paints)) else []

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
            if self._kind in CHOSEN:
                self._request().paints()
            else:
                resolve_layout(self._kind, self.paints)
            return TextDialog("Save the chart as .pdf or .png", "Save", self._save, "chart.pdf")

        self.attempt(ask)

    def _save(self, typed: str) -> object:
        files = chart_files(typed_path(typed))
        kind = self._kind
        page = str(self.page.value)
        request = self._request()
        has_bar = self.black_bar.value

        def work(progress: Progress) -> list[str]:
            progress("Drawing the chart", 0.2)
            from paintmix.calibration.chart.bars import with_black_bar
            from paintmix.calibration.chart.planning import save_chart, sheet_notes

            if kind in CHOSEN:
                layout = choose_card(request.paints(), CHOSEN[kind], request.profile, request.piles).layout
            else:
                layout, _ = resolve_layout(kind, request.names)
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
    """Whether a profile is of real paint, and most of these paints are its own or most of its own are among these."""
    shared = sum(name in profile.paints for name in names)
    return not profile.measurements.simulated and shared > min(len(names), len(profile.paints)) / 2
