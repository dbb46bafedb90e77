"""Opening the scan, and checking how it was read."""

from __future__ import annotations

import os
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from textual import on
from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.widgets import Button, Checkbox

from paintmix import calibration
from paintmix.calibration.chart.layout import is_named, resolve_layout
from paintmix.calibration.chart.refusal import UnreadChartError
from paintmix.calibration.progress import Progress
from paintmix.color.notation import rounded
from paintmix.errors import PaintmixError
from paintmix.io.images import SUFFIXES, Picture, is_picture, read_image
from paintmix.profile.measurements import Measurements

from ...dialogs import ChoiceDialog, TextDialog
from ...file_dialog import FileDialog, before_writing, typed_path
from ...jobs import Jobs
from ...pointing import Pointed, PointingScreen
from ...studio import Studio
from ...widgets.scan_view import ScanView
from ...widgets.swatch_list import ListRow, SwatchList
from ...widgets.text import Note
from . import Step, in_studio_words
from .plan import CHOSEN, PlanStep

if TYPE_CHECKING:
    from paintmix.calibration.chart.identifying import PageOfSheet
    from paintmix.calibration.chart.measuring import Reading


class ScanStep(Step):
    """The Scan step. `measurements` is None until a read succeeds, and again as soon as a corner moves."""

    TITLE = "Scan"

    def __init__(self, studio: Studio, id: str, jobs: Jobs, plan: PlanStep) -> None:
        super().__init__(studio, id, jobs)
        self.plan = plan
        self.path = ""
        self.by_hand = False
        self.picture: Picture | None = None
        self.reading: Reading | None = None
        self.measurements: Measurements | None = None
        self.view = ScanView()
        self.cells = SwatchList("cells", lines=2)
        self.notes = Note()
        self.correct = Checkbox("Correct light", value=True, compact=True)
        self.block: int | None = None
        self.pointed: list[Pointed] = []
        self._asked: tuple[list[str], str] = ([], "")
        self._chosen_file = ""
        self._is_pure = False
        self._pages: dict[PageOfSheet, Measurements] = {}

    def compose(self) -> ComposeResult:
        with Horizontal(classes="line"):
            yield Button("Open scan…", id="open", compact=True)
            yield Button("Layout…", id="layout", compact=True)
            yield Button("Swatches…", id="loose", compact=True)
            yield self.correct
            yield Button("Overlay…", id="overlay", compact=True)
            yield Button("To the fit", name="fit", classes="next", compact=True)
        with Horizontal():
            yield self.view
            yield Vertical(VerticalScroll(self.notes, can_focus=False), self.cells, classes="findings")

    def begin(self) -> None:
        if self.picture is None and self.measurements is None:
            self.notes.say("Open a scan or a photo of the painted chart, or a table of measured colours.")
        elif self._asked != (self.plan.paints, self.plan.layout_source):
            self._read()

    @on(Button.Pressed, "#open")
    def _ask_for_scan(self) -> None:
        self.ask(FileDialog("Which scan, photo or table?", (*SUFFIXES, ".csv", ".xlsx"), self._open))

    @on(Button.Pressed, "#layout")
    def _ask_for_layout(self) -> None:
        def use(path: str) -> None:
            resolve_layout(path, None)
            self.plan.layout_source = self._chosen_file = path
            self._read()

        self.ask(FileDialog("Which layout file?", (".csv", ".xlsx"), use))

    @on(Button.Pressed, "#loose")
    def _ask_for_swatches(self) -> None:
        picture = self.picture
        if picture is None:
            self.complain(PaintmixError("Open a photo of the swatches first."))
            return

        def work(progress: Progress) -> Measurements:
            progress("Measuring the swatches", 0.3)
            from paintmix.calibration.chart.loose import measure_swatches

            swatches = [(place * picture.pixels.shape[1::-1], parts) for place, parts in self.pointed]
            return measure_swatches(picture, swatches, os.path.basename(self.path), self.plan.known_colors)

        def pointed(_: None) -> None:
            if self.pointed:
                self.reading = None
                self.view.mark(None, [(place, True) for place, _ in self.pointed])
                self.jobs.start(work, self._show)

        self.jobs.cancel()
        self.app.push_screen(PointingScreen(picture, self.pointed, self.plan.paints), pointed)

    @on(Button.Pressed, "#overlay")
    def _ask_for_overlay(self) -> None:
        reading = self.reading

        def save(typed: str) -> object:
            from paintmix.calibration.chart.overlay import draw_overlay, save_overlay

            assert reading
            path = typed_path(typed)
            return before_writing(
                [path], [self.path], lambda: save_overlay(draw_overlay(reading), path), f"Saved {path}"
            )

        if reading is None:
            self.complain(PaintmixError("There is no overlay until a scan has been read."))
        else:
            self.ask(TextDialog("Save a full-size picture of what was sampled", "Save", save, "overlay.png"))

    def on_scan_view_nudged(self) -> None:
        self.jobs.cancel()
        self.by_hand = True
        self.reading = None
        self.measurements = None
        corners = (f"{i}: {x:.0f},{y:.0f}" for i, (x, y) in enumerate(self.view.corners * self._extent, 1))
        self.notes.say("Corner 1 is the chart's top left. Press enter to read it again.", *corners)
        self.cells.show([])
        self.say()

    @on(ScanView.Confirmed)
    @on(Checkbox.Changed)
    def _read(self) -> None:
        names = self.plan.paints
        source = self.plan.layout_source
        self._asked = names, source
        picture = self.picture
        path = self.path
        colors = self.plan.known_colors
        correct = self.correct.value
        if picture is None:
            return
        corners = self.view.corners * self._extent if self.by_hand else None
        usual = "pure" if self._is_pure and self.by_hand else None  # a card stays one when its corners are moved
        self.reading = self.measurements = None
        self.cells.show([])
        self.view.mark(self.view.corners)
        self.notes.say("Not read yet. On the picture, space picks a corner, the arrows move it, and enter reads.")

        def work(progress: Progress) -> Reading | UnreadChartError:
            progress("Loading the libraries", 0.1)
            from paintmix.calibration.chart.finding.markers import find_sheet
            from paintmix.calibration.chart.identifying import Stated
            from paintmix.calibration.chart.reading import Hints, measure

            sheet = find_sheet(picture.pixels)
            is_known = sheet is not None and (sheet.edition == 2 or sheet.code is not None)
            if sheet and (source in CHOSEN or (is_known and corners is None and source != self._chosen_file)):
                stated = Stated(None, None, colors)  # the plan may have moved on since this sheet was printed
            elif source in CHOSEN:  # only a printed sheet has those mixes, so this is a chart of the painter's own
                stated = Stated(usual, names, colors)
            else:
                stated = Stated(source, names if is_named(source) else None, colors)
            try:
                return measure(picture, path, stated, Hints(corners, self.block, None if correct else False), progress)
            except UnreadChartError as refusal:
                return refusal

        def done(outcome: Reading | UnreadChartError) -> None:
            if isinstance(outcome, UnreadChartError):
                self._show_refusal(outcome)
            else:
                self._show_reading(outcome)

        self.plan.remember()
        self.jobs.start(work, done)

    def _show_refusal(self, refusal: UnreadChartError) -> None:
        """Mark what was found, and ask which block is meant if there are several."""
        assert self.picture
        size = np.array(self.picture.pixels.shape[1::-1])
        self.view.mark(None, [(patch.mean(axis=0) / size, True) for patch in refusal.patches])
        if len(refusal.blocks) < 2:
            self.complain(PaintmixError(in_studio_words(str(refusal))))
            return

        def choose(index: int) -> None:
            self.block = index + 1
            self._read()

        places = [(100 * block.mean(axis=0) / size).round() for block in refusal.blocks]
        rows = [ListRow([], f"The block {x:.0f}% across and {y:.0f}% down") for x, y in places]
        self.ask(ChoiceDialog("Several blocks on this page fit. Which is it?", rows, 0, choose))

    def _open(self, path: str) -> None:
        calibration.require()
        if not is_picture(path):
            self._take(path, None)
            self.jobs.start(lambda _: calibration.read_measurements(path), self._show)
            return

        def work(progress: Progress) -> Picture:
            progress("Opening the picture", 0.1)
            from paintmix.calibration.chart.reading import MOST_PIXELS

            return read_image(path, MOST_PIXELS)

        self.jobs.start(work, lambda picture: self._take(path, picture))

    def _take(self, path: str, picture: Picture | None) -> None:
        self.path = path
        self.picture = picture
        self.by_hand = False
        self._is_pure = False
        self.reading = None
        self.measurements = None
        self.block = None
        self.pointed = []
        self.view.show(picture.pixels if picture else None)
        self.view.mark(None)
        self.view.focus()
        self._read()

    @property
    def _extent(self) -> np.ndarray:
        assert self.picture
        return np.asarray(np.array(self.picture.pixels.shape[1::-1]) * self.picture.scale)

    def _show_reading(self, reading: Reading) -> None:
        self.reading = reading
        self._is_pure = all(len(swatch.parts) == 1 for swatch in reading.measurements)
        places = reading.boxes.mean(axis=1) * reading.picture.scale / self._extent
        sound = [not swatch.problem for swatch in reading.measurements]
        self.view.mark(reading.corners / self._extent, list(zip(places, sound, strict=True)))
        if reading.page is None:
            self._show(reading.measurements)
            return
        from paintmix.calibration.chart.identifying import missing_pages

        self._pages[reading.page] = reading.measurements
        pages = sorted(page for page in self._pages if page.fingerprint == reading.page.fingerprint)
        joined = sum((self._pages[page] for page in pages[1:]), self._pages[pages[0]])
        self._show(replace(joined, notes=(*missing_pages(pages), *dict.fromkeys(joined.notes))))

    def _show(self, measurements: Measurements) -> None:
        self.measurements = measurements
        bad = measurements.to_repaint
        verdict = f"{len(bad)} to repaint, marked ×." if bad else "None needs repainting."
        self.notes.say(f"Read {len(measurements)} cells. {verdict}", *map(in_studio_words, measurements.notes))
        places = ["row {}, col {}: ".format(*swatch.cell) if swatch.cell else "" for swatch in bad]
        rows = [
            ListRow([rounded(s.color)], s.recipe, "", (at + (s.flag or "uneven"),))
            for s, at in zip(bad, places, strict=True)
        ]
        pure = [s for s in measurements if len(s.parts) == 1 and not s.problem]
        name_of = self.studio.paints.name_of
        rows += [ListRow([rounded(s.color)], name_of(s.parts[0][0]), "", (rounded(s.color).hex,)) for s in pure]
        self.cells.show(rows, 0)
        self.say()
