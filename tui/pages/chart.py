"""The chart of every pair."""

from __future__ import annotations

from textual.app import ComposeResult
from textual.binding import Binding

from paintmix.core.palette import Paint
from paintmix.learning.prediction import measured

from ..studio import Studio
from ..widgets.pair_grid import PairGrid
from ..widgets.swatches import Swatch, Swatches
from ..widgets.text import Note
from .base import Page


class ChartPage(Page):
    """Every 1:1 pair by the chosen model."""

    ID = "chart"
    HELP = """\
Every pair of paints at 1:1, with the pure paints down the diagonal.
arrows  move (shift: further)       enter or a click  load the pair
i       the likely error in figures"""
    BINDINGS = [Binding("i", "figures", show=False)]

    def __init__(self, studio: Studio) -> None:
        super().__init__(studio)
        self.grid, self.swatches, self.notes = PairGrid(), Swatches(id="pair"), Note()
        self.shows_figures = False

    def compose(self) -> ComposeResult:
        yield from (self.grid, self.swatches, self.notes)

    def enter(self) -> None:
        self.grid.focus()

    def mixture(self) -> list[tuple[Paint, int]]:
        return [(paint, 1) for paint in dict.fromkeys(self.grid.pair)]

    def sync(self) -> None:
        self.grid.show(self.studio.usable, lambda one, other: self.studio.color_of([(one, 1), (other, 1)]))
        self.on_pair_grid_moved()

    def on_pair_grid_moved(self) -> None:
        prediction, painted = self.studio.predict(self.mixture()), measured(self.mixture(), self.studio.profile)
        one, other = (Swatch(paint.color, [paint.label]) for paint in self.grid.pair if paint.color)
        mixes = [Swatch(prediction.color, [f"{prediction.color.hex} {prediction.model}"], main=True)]
        mixes += [Swatch(painted, [f"{painted.hex} measured"], main=True)] if painted else []
        self.swatches.show([one, *mixes, other])
        expected = prediction.expected
        self.notes.say(expected.brief if self.shows_figures else prediction.warning or f"{expected.in_words}.")

    def action_figures(self) -> None:
        self.shows_figures = not self.shows_figures
        self.on_pair_grid_moved()

    def on_pair_grid_chosen(self) -> None:
        self.load()
