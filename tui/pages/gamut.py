"""What the ticked paints can reach."""

from __future__ import annotations

import numpy as np
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Vertical

from paintmix.color.colorimetry import to_lab
from paintmix.color.perception import REACH
from paintmix.optimize.gamut import Gamut
from paintmix.paints.mixture import Mixture
from paintmix.paints.palette import Paint

from ..jobs import Jobs
from ..labels import special_kind
from ..studio import Studio
from ..widgets.gamut_view import GamutView
from ..widgets.slider import Slider
from ..widgets.swatch_list import ListRow, SwatchList
from ..widgets.text import Note
from .base import Page


class GamutPage(Page):
    """The Reach page: the paints to tick at the left, which Match uses too; their reach at the right."""

    ID = "gamut"
    HELP = """\
What the ticked paints can reach. Hue runs round the grey centre, and chroma
outwards: red is right, yellow up, green left and blue down. ○ is a paint,
and ✚ the target from the Match page, which also uses only these paints.
enter  tick or untick      a  all or none      x  only the mixer's paints
l      one lightness, or all                  ← →  the lightness shown
v      every pair of paints, mixed or glazed"""
    BINDINGS = [
        Binding("v", "app.page('chart')", "Pairs", tooltip="Show every pair of paints"),
        Binding("a", "all", "All/none", tooltip="Tick all the paints, or none"),
        Binding("x", "mixer", "Mixer's paints", tooltip="Tick only the mixer's paints"),
        Binding("l", "slice", "One lightness", tooltip="Show one lightness, or all"),
        Binding("left", "lightness(-5)", "Show a darker level", show=False),
        Binding("right", "lightness(5)", "Show a lighter level", show=False),
    ]

    def __init__(self, studio: Studio) -> None:
        super().__init__(studio)
        self.list = SwatchList("ticks")
        self.view = GamutView()
        self.notes = Note(id="notes")
        self.lightness = Slider("Lightness", range(101))
        self.jobs = Jobs(self, self.complain)
        self._needs_gamut = True
        self._listed: list[Paint] = []

    def compose(self) -> ComposeResult:
        yield Vertical(self.list, classes="side")
        yield Vertical(self.view, self.lightness, self.notes, classes="main")

    def on_mount(self) -> None:
        self.follow(self.studio.paints, self.studio.target, self.jobs)
        self.watch(self.studio.paints, "box", self._expire_gamut)

    def enter(self) -> None:
        self.list.focus()

    def mixture(self) -> Mixture[int]:
        return Mixture([(Paint(None, self.studio.target.color), 1)])

    def sync(self) -> None:
        studio = self.studio
        box = studio.paints.box
        if self.view.target != studio.target.color or not self._listed:
            self.lightness.value = round(to_lab(np.array(studio.target.color))[0])
        self._listed = studio.paints.usable
        self.list.show([self._row(paint) for paint in self._listed])
        if self._needs_gamut:
            self._needs_gamut = False
            self.jobs.start(lambda _: Gamut(box) if box.paints else None, self._draw)
        self._draw(self.view.gamut)

    def on_swatch_list_chosen(self, event: SwatchList.Chosen) -> None:
        self.studio.paints.tick_all_but(self.studio.paints.unticked ^ {self._listed[event.index].label})
        self.say()

    def on_swatch_list_moved(self) -> None:
        self.view.chosen = self._listed[self.list.cursor]
        self.view.refresh()

    def on_slider_changed(self) -> None:
        self.view.one_lightness = True
        self.sync()

    def action_all(self) -> None:
        self.studio.paints.tick_all_but(() if self.studio.paints.unticked else self.studio.paints.palette.names)
        self.say()

    def action_mixer(self) -> None:
        mixed = {paint.name for paint in self.studio.mixer.mixture.paints}
        self.studio.paints.tick_all_but(name for name in self.studio.paints.palette.names if name not in mixed)
        self.say()

    def action_slice(self) -> None:
        self.view.one_lightness = not self.view.one_lightness
        self.sync()

    def action_lightness(self, by: int) -> None:
        self.lightness.action_step(by)

    def _row(self, paint: Paint) -> ListRow:
        paints = self.studio.paints
        is_ticked = paint.label in paints.box.palette or paint in paints.left_out
        return ListRow(
            [paint.color], f"{'[✓]' if is_ticked else '[ ]'} {paints.name_of(paint.label)}", special_kind(paint)
        )

    def _expire_gamut(self) -> None:
        self._needs_gamut = True

    def _draw(self, gamut: Gamut | None) -> None:
        view = self.view
        target = self.studio.target.color
        view.gamut = gamut
        view.paints = list(self.studio.paints.box.paints)
        view.target = target
        view.lightness = self.lightness.value
        view.chosen = self._listed[self.list.cursor]
        view.redraw()
        self.lightness.refresh()
        if gamut is None:
            self.notes.say("Mixing…" if self.jobs.busy else "Tick some paints.")
            return
        distance = gamut.distance(target)
        verdict = "out of reach" if distance > REACH else "within reach"
        scope = "At this lightness" if view.one_lightness else "At any lightness"
        self.notes.say(f"✚ {target.hex} is {verdict}: ΔE {distance:.1f}", f"{scope}. ○ a paint, ● this one.")
