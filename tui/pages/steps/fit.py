"""Fitting, and saving the profile."""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

from textual import on
from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical, VerticalScroll
from textual.widgets import Button, Checkbox

from paintmix import calibration
from paintmix.calibration.progress import Progress
from paintmix.color.colorimetry import delta_e
from paintmix.color.notation import rounded
from paintmix.errors import PaintmixError
from paintmix.gslc import Vector
from paintmix.inference.design import next_mixes
from paintmix.io.disk import as_path
from paintmix.io.recipe_text import format_recipe
from paintmix.io.saving import update
from paintmix.profile.measurements import Measurement, Measurements
from paintmix.profile.profile import Profile
from paintmix.profile.storage import is_profile, load_profile

from ...dialogs import TextDialog
from ...file_dialog import before_writing, typed_path
from ...jobs import Jobs
from ...studio import Studio
from ...widgets.swatch_list import ListRow, SwatchList
from ...widgets.text import Note
from ..base import Goto
from . import Step, in_studio_words
from .plan import is_of_paints
from .scan import ScanStep

_KEY = "Painted, then predicted without seeing it"


class FitStep(Step):
    """The Fit step. It starts by itself when the user turns here with a chart read."""

    TITLE = "Fit"

    def __init__(self, studio: Studio, id: str, jobs: Jobs, scan: ScanStep) -> None:
        super().__init__(studio, id, jobs)
        self.scan = scan
        self.verdict = Note(id="verdict", classes="heading")
        self.notes = Note()
        self.key = Note(_KEY, classes="hint")
        self.compared = SwatchList("compared", lines=2)
        self.profile: Profile | None = None
        self._fitted: Measurements | None = None
        #: The profile that the chart was added to in that fit, as it then was.
        self._joined: Profile | None = None
        self.save = Button("Save and switch to it…", id="save-profile", compact=True)
        self.join = Checkbox("Add to the profile in use", compact=True)

    def compose(self) -> ComposeResult:
        yield Horizontal(Button("Fit", id="refit", compact=True), self.save, self.join, classes="line")
        yield self.verdict
        yield Horizontal(Vertical(self.key, self.compared), VerticalScroll(self.notes))

    def begin(self) -> None:
        scanned = self.scan.measurements
        profile = self.studio.paints.profile
        if scanned and scanned is not self._fitted:
            with self.join.prevent(Checkbox.Changed):
                self.join.value = profile is not None and _extends(scanned, profile)
        if self.profile is None or self._fitted is not self.scan.measurements:
            self._fit()

    def sync(self) -> None:
        self.save.disabled = self.profile is None
        self.join.display = self.studio.paints.profile is not None

    def rest(self) -> None:
        self.sync()
        (self.save if self.profile else self.query_one("#refit")).focus()

    @on(Button.Pressed, "#refit")
    @on(Checkbox.Changed)
    def _fit(self) -> None:
        self.profile = None
        self._fitted = self.scan.measurements
        colors = self.scan.plan.known_colors
        measurements = self._fitted
        self.compared.show([])
        self.notes.say()
        self.verdict.say("Not fitted yet." if measurements else "There is nothing to fit until a scan has been read.")
        if measurements is None:
            return
        self._joined = self.studio.paints.profile if self.join.value else None
        if self._joined:
            measurements = self._joined.measurements + measurements

        def work(progress: Progress) -> tuple[Profile, str, list[str]]:
            progress("Loading the libraries", 0.0)
            from paintmix.calibration.report.tables import verdict

            profile = calibration.calibrate(measurements, palette=colors, progress=progress)
            return profile, verdict(profile), [format_recipe(parts) for parts in next_mixes(profile)]

        self.jobs.start(work, lambda result: self._show(*result))

    def _show(self, profile: Profile, verdict: str, to_paint: list[str]) -> None:
        self.profile = profile
        self.verdict.say(in_studio_words(verdict))
        pairs = zip(profile.measurements, profile.predictions, strict=True)
        misses = [(float(delta_e(swatch.color, guess)), swatch, guess) for swatch, guess in pairs if guess]
        name_of = self.studio.paints.name_of
        rows = [_row(*each, name_of) for each in sorted(misses, key=lambda each: -each[0])]
        own = [ListRow([p.color], name_of(p.label), rounded(p.known_rgb()).hex) for p in profile.paints if p.color]
        self.key.say(_KEY if rows else "Your paints' own colours")
        self.compared.show(rows or own)
        from paintmix.calibration.report.tables import painters_notes

        swatches = profile.measurements
        self.notes.say(
            *(
                f"Suspect: {swatches.label_of(swatches[i])} may be mislabelled, and was left out."
                for i in profile.suspects
            ),
            *(f"Repaint {swatches.label_of(each)}: {each.problem}." for each in swatches.to_repaint if each.flag),
            *map(in_studio_words, painters_notes(profile)),
            "These mixes would teach it most next:" if to_paint else "",
            *(f"• {recipe}" for recipe in to_paint),
        )
        self.say()
        if self.has_focus_within:
            self.rest()

    @on(Button.Pressed, "#save-profile")
    def _ask_where(self) -> None:
        path = self.studio.paints.profile_path if self.join.value and self.studio.paints.profile else "my-paints.json"
        self.ask(TextDialog("Save the profile here, with its report beside it", "Save", self._save, path))

    def _save(self, typed: str) -> object:
        profile = self.profile
        reading = self.scan.reading
        file = as_path(typed_path(typed))
        file = file.parent / (file.name.removesuffix(".json") + ".json")
        report = file.with_suffix(".html")
        scanned = self._fitted
        joined = self._joined
        joined_path = self.studio.paints.profile_path
        colors = self.scan.plan.known_colors
        assert profile and scanned

        def work(progress: Progress) -> Profile:
            def up_to_date(_: Path) -> Profile:
                """The fit on show, or a new one if others have since changed the profile that the chart joins."""
                if joined is None or not is_profile(joined_path):
                    return profile
                held = load_profile(joined_path).measurements
                if held.to_csv() == joined.measurements.to_csv():
                    return profile
                return calibration.calibrate(held + scanned, palette=colors, progress=progress)

            return update(file, up_to_date, Profile.to_json, keep_old=True)

        def write_its_report(saved: Profile, progress: Progress) -> None:
            progress("Writing the report", 0.5)
            from paintmix.calibration.chart.overlay import draw_overlay
            from paintmix.calibration.report.page import write_report

            write_report(saved, report, [draw_overlay(reading)] if reading else [])

        def done(_: None) -> None:
            self.app.post_message(Goto("mix"))
            self.say(f"Now using {file.stem}. Its report is {os.path.abspath(report)}")

        def use(saved: Profile) -> None:
            try:
                self.studio.switch(str(file))
            except PaintmixError as error:
                self.studio.notices.append(f"The profile is saved as {file}. {error}")
            self.jobs.start(partial(write_its_report, saved), done)

        def write() -> None:
            self.jobs.start(work, use)

        kept = f"The earlier profile is kept beside it, as {file.stem}.old-….json." if file.exists() else ""
        return before_writing([file, report], [self.scan.path, self.studio.store.file], write, aside=kept)


def _row(miss: float, swatch: Measurement, guess: Vector, name_of: Callable[[str], str]) -> ListRow:
    first, *rest = (f"{amount:g} {name_of(name)}" for name, amount in swatch.parts)
    return ListRow(
        [rounded(swatch.color), rounded(guess)], first, f"ΔE {miss:.1f}", tuple(f"+ {term}" for term in rest)
    )


def _extends(scanned: Measurements, profile: Profile) -> bool:
    """Whether a chart leaves out pure paints that the profile has measured, or else is a new chart of its paints."""
    names = {name for swatch in scanned for name, _ in swatch.parts}
    held = {(swatch.cell, swatch.parts) for swatch in profile.measurements}
    is_again = all(swatch.cell and (swatch.cell, swatch.parts) in held for swatch in scanned)
    pure = {swatch.parts[0][0] for swatch in scanned if len(swatch.parts) == 1 and not swatch.over}
    relies_on_it = not profile.measurements.simulated and any(profile.measured([(name, 1)]) for name in names - pure)
    return relies_on_it or (is_of_paints(profile, names) and not is_again)
