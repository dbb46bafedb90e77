"""The chart of every pair."""

from __future__ import annotations

from textual.app import ComposeResult
from textual.binding import Binding

from paintmix.color.notation import Color
from paintmix.inference.prediction import measured
from paintmix.paints.mixture import Mixture
from paintmix.paints.palette import Paint
from paintmix.pigments.identify import is_thinner
from paintmix.recipes.washes import balanced_parts

from ..studio import Studio
from ..washes import GLAZE, LESS_SURE, WASH, next_dilution, thinned
from ..widgets.pair_grid import PairGrid
from ..widgets.swatches import Swatch, Swatches
from ..widgets.text import Note
from .base import Page


class ChartPage(Page):
    """The Pairs page: every pair by the chosen model, or each paint glazed over each."""

    ID = "chart"
    HELP = """\
Every pair of paints at 1:1, with each paint alone down the diagonal.
Washes are balanced to look midway, in the parts that show under the grid.
arrows  move (shift: further)       enter or a click  load the pair
g       glazed, or mixed again      - +  a paler or deeper wash or glaze
i       the likely error in figures   v  what the paints can reach
Glazed, each column's paint is laid over each row's, once that is dry."""
    BINDINGS = [
        Binding("v", "app.page('gamut')", "Reach", tooltip="Show what the paints can reach"),
        Binding("g", "glazed", "Mixed/glazed", tooltip="Glaze the pairs, or mix them"),
        Binding("minus", "thin(1)", "Paler/deeper", key_display="-+", tooltip="Paler washes"),
        Binding("plus,equals_sign", "thin(-1)", "Deeper washes", show=False),
        Binding("i", "figures", "Show the error in figures", show=False),
    ]

    def __init__(self, studio: Studio) -> None:
        super().__init__(studio)
        self.grid = PairGrid()
        self.swatches = Swatches(id="pair")
        self.notes = Note()
        self.heading = Note(classes="heading line")
        self.shows_figures = self.is_glazed = False
        self._water: Paint | None = None
        self._thinner = studio.paints.thinner
        self._dilution = GLAZE

    def compose(self) -> ComposeResult:
        yield from (self.heading, self.grid, self.swatches, self.notes)

    def on_mount(self) -> None:
        self.follow(self.studio.paints)

    def enter(self) -> None:
        self.grid.focus()

    def mixture(self) -> Mixture[int]:
        return self._coat(self.grid.pair[1]) if self.is_glazed else self._mixed(*self.grid.pair)

    def color(self) -> Color:
        return self._cell(*self.grid.pair)

    def sync(self) -> None:
        studio = self.studio
        water = self.studio.paints.water
        if water != self._water:
            self._dilution = WASH if water else GLAZE
        self._water = water
        self._thinner = studio.paints.thinner
        paints = [paint for paint in studio.paints.usable if not (is_thinner(paint) and (water or self.is_glazed))]
        self.grid.show(paints or studio.paints.usable, self._cell, self._name_of)
        depth = f"1:{self._dilution} in {self._name_of(self._thinner)}"
        if self.is_glazed:
            self.heading.say(
                f"Glazed: each column's paint, {depth}, over each row's dry {'wash' if water else 'paint'}"
            )
        else:
            self.heading.say(
                f"Mixed: each pair balanced by eye, as a wash, {depth}" if water else "Mixed: each pair at 1:1"
            )
        self.refresh_bindings()
        self.on_pair_grid_moved()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "thin" or self.is_glazed or self._water is not None

    def on_pair_grid_moved(self) -> None:
        if self.is_glazed:
            self._show_glaze(*self.grid.pair)
            return
        prediction = self.studio.paints.predict(self.mixture())
        painted = measured(self.mixture(), self.studio.paints.profile)
        parts = {paint: f"{part} × " for paint, part in self.mixture()} if self._water else {}
        one, other = (Swatch(self._alone(each), [parts.get(each, "") + self._name_of(each)]) for each in self.grid.pair)
        mixes = [Swatch(prediction.color, [f"{prediction.color.hex} {prediction.model}"], main=True)]
        mixes += [Swatch(painted, [f"{painted.hex} measured"], main=True)] if painted else []
        self.swatches.show([one, *mixes, other])
        expected = prediction.expected
        self.notes.say(expected.brief if self.shows_figures else prediction.warning or f"{expected.in_words}.")

    def action_figures(self) -> None:
        self.shows_figures = not self.shows_figures
        self.on_pair_grid_moved()

    def action_glazed(self) -> None:
        self.is_glazed = not self.is_glazed
        self.sync()
        self.say()

    def action_thin(self, by: int) -> None:
        self._dilution = max(1, next_dilution(self._dilution, by))
        self.sync()
        self.say()

    def on_pair_grid_chosen(self) -> None:
        if self.is_glazed:
            under = self.grid.pair[0]
            self.studio.mixer.ground = f"the chart's {self._name_of(under)}", self._mixed(under)
        self.load("glaze" if self.is_glazed else "mix")

    def _name_of(self, paint: Paint) -> str:
        return self.studio.paints.name_of(paint.label)

    def _show_glaze(self, under: Paint, over: Paint) -> None:
        color = self.color()
        alone = self.studio.paints.coats(self._coat(over), self.studio.paints.paper, 1)[0]
        self.swatches.show([
            Swatch(self._alone(under), [f"under: {self._name_of(under)}"], 3),
            Swatch(color, [f"{color.hex} glazed"], 2, main=True),
            Swatch(alone, [f"over: {self._name_of(over)}"], 3),
        ])  # fmt: skip
        self.notes.say(LESS_SURE)

    def _mixed(self, *paints: Paint) -> Mixture[int]:
        """One paint or a pair, which in a wash is balanced as a painter would by eye."""
        distinct = list(dict.fromkeys(paints))
        parts = (1, 1)
        if self._water and len(distinct) == 2:
            parts = balanced_parts(distinct[0], distinct[1], self._water, self._dilution, self.studio.paints.box)
        return thinned(Mixture(zip(distinct, parts, strict=False)), self._water, self._dilution)

    def _coat(self, paint: Paint) -> Mixture[int]:
        return thinned(Mixture([(paint, 1)]), self._thinner, self._dilution)

    def _alone(self, paint: Paint) -> Color:
        return paint.color if paint.color and not self._water else self.studio.paints.color_of(self._mixed(paint))

    def _cell(self, row: Paint, column: Paint) -> Color:
        if self.is_glazed:
            return self.studio.paints.coats(self._coat(column), self._mixed(row), 1)[0]
        return self._alone(row) if row == column else self.studio.paints.color_of(self._mixed(row, column))
