"""The mixer."""

from __future__ import annotations

from math import gcd

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical
from textual.message import Message
from textual.widgets import Input

from paintmix.color.notation import Color, rounded
from paintmix.errors import PaintmixError
from paintmix.inference.prediction import collapse, measured, model_names
from paintmix.paints.mixture import Mixture
from paintmix.paints.palette import BUILTIN, Paint
from paintmix.pigments.identify import is_thinner

from ..dialogs import ColorDialog
from ..studio import Studio
from ..washes import at_dilution, body_of, dilution_of, next_dilution
from ..widgets.picker import Picker
from ..widgets.swatch_list import ListRow, SwatchList
from ..widgets.swatches import Swatch, Swatches
from ..widgets.text import Note, percent
from .base import Page
from .paint_box import PaintBox

_RAMP = ((1, 0), (9, 1), (4, 1), (2, 1), (1, 1), (1, 2), (1, 4), (1, 9), (0, 1))
_FINE_RAMP = (_RAMP[0], (24, 1), *_RAMP[1:4], (3, 2), (1, 1), (2, 3), *_RAMP[5:8], (1, 24), _RAMP[8])
_WASH_RAMP = tuple((1, water) for water in (5, 10, 20, 30, 50, 100, 200))
_FINE_WASH_RAMP = tuple((1, water) for water in (1, 2, 5, 10, 15, 20, 30, 50, 70, 100, 200, 500))


class PartsList(SwatchList):
    """The mixer's paints, each with its parts between a minus and a plus."""

    class Stepped(Message):
        """The user clicked the minus or the plus."""

        def __init__(self, by: int) -> None:
            super().__init__()
            self.by = by

    def clicked(self, x: int, again: bool) -> None:
        from_right = self.size.width - x
        if from_right <= 12:
            self.post_message(self.Stepped(1 if from_right <= 5 else -1))


class MixPage(Page):
    """The Mix page: paints at the left; their parts, the predicted mix and the ramp at the right."""

    ID = "mix"
    HELP = """\
enter  put this paint in the ▸ place    a    add it as one more paint
[ ]    move the ▸ to another place      x    take the ▸ paint out
← →    its parts (also - and +)         k    any colour, from the picker
/      search the paints                n    new paint of your own
e, d   edit or remove your own (*)      t    undo its tie to a pigment
i      the likely error in figures      g    the paper's two models beside it
The ramp runs from the ▸ paint to the rest. Click it to take that ratio.
In a wash it keeps the depth; with the ▸ on Water it runs from deep to pale."""
    BINDINGS = [
        Binding("slash", "search", "Search the paints", show=False),
        Binding("a", "add", "Add", tooltip="Add this paint to the mix"),
        Binding("x", "take_out", "Take the marked paint out", show=False),
        Binding("right,plus,equals_sign", "parts(1)", "Parts", key_display="←→", tooltip="One part more"),
        Binding("left,minus", "parts(-1)", "One part less", show=False),
        Binding("shift+right", "parts(10)", "Ten parts more", show=False),
        Binding("shift+left", "parts(-10)", "Ten parts less", show=False),
        Binding("right_square_bracket", "place(1)", "Place", key_display="[]", tooltip="Mark the next paint"),
        Binding("left_square_bracket", "place(-1)", "Mark the paint before", show=False),
        Binding("k", "picker", "Picker", tooltip="Use any colour"),
        Binding("g", "compare", "Show or hide the paper's models", show=False),
        Binding("i", "figures", "Show the error in figures", show=False),
    ]

    def __init__(self, studio: Studio) -> None:
        super().__init__(studio)
        self.box = PaintBox(studio)
        self.picker = Picker(Color(0, 0, 0))
        self.parts = PartsList("parts")
        self.notes = Note(id="notes")
        self.models = Swatches(id="models")
        self.ramp = Swatches(id="ramp")
        self.range = Swatches()
        self.range_note = Note(classes="hint")
        self.next = Note(id="next", classes="hint")
        self.shows_figures = False
        self._compares: bool | None = None

    def compose(self) -> ComposeResult:
        range_line = Horizontal(self.range_note, self.range, id="range", classes="line")
        yield Vertical(self.box, self.picker, classes="side")
        yield Vertical(self.parts, self.models, range_line, self.ramp, self.notes, self.next, classes="main")

    def on_mount(self) -> None:
        self.follow(self.studio.paints, self.studio.mixer)

    def enter(self) -> None:
        self.box.search.value = ""
        self.box.list.focus()

    def sync(self) -> None:
        studio = self.studio
        self.box.sync()
        self.picker.show(rounded(studio.mixer.mixture[studio.mixer.active][0].known_rgb()))
        total = sum(parts for _, parts in studio.mixer.mixture)
        self.parts.styles.height = len(studio.mixer.mixture)
        rows = [
            ListRow([p.color], studio.paints.name_of(p.label), f"{percent(parts / total):>4}   − {parts:^4} +")
            for p, parts in studio.mixer.mixture
        ]
        self.parts.show(rows, studio.mixer.active)

        prediction = studio.paints.predict(studio.mixer.mixture)
        painted = measured(studio.mixer.mixture, studio.paints.profile)
        shown = [
            (studio.paints.color_of(studio.mixer.mixture, name), f"▸{name}" if name == studio.paints.model else name)
            for name in self._model_order()
        ]
        shown[1:1] = [(painted, "measured")] if painted else []
        swatches = [
            Swatch(color, (name, color.hex, "{},{},{}".format(*color)), 5 if i == 0 and not painted else 3, i == 0)
            for i, (color, name) in enumerate(shown)
        ]
        if len(shown) == 1:
            by = "" if studio.paints.model == "pigment" else f"   by {studio.paints.model}"
            swatches = [Swatch(shown[0][0], ["{1}   {2}".format(*swatches[0].captions) + by], main=True)]
        self.models.show(swatches)
        self.ramp.show(
            [Swatch(studio.paints.color_of(self._at(*ratio)), ["{}:{}".format(*ratio)]) for ratio in self._ratios]
        )
        expected = prediction.expected
        has_range = studio.paints.model == "pigment" and len(set(expected.extremes)) > 1
        self.range.show(
            [Swatch(color) for color in (*expected.extremes[:1], prediction.color, *expected.extremes[1:])]
            if has_range
            else []
        )
        self.range_note.say("It may range" if has_range else "")
        collapses = self._is_comparing and collapse(studio.mixer.mixture, "gslc-rgb")
        warning = prediction.warning or ("gslc-rgb fails on a zero channel." if collapses else "")
        self.next.say("Next: 2 plans a photo, 3 matches a colour.")
        self.notes.say(f"{expected.in_words}.", expected.brief if self.shows_figures else "", expected.caveat, warning)

    def on_resize(self) -> None:
        self.sync()

    def on_paint_box_picked(self, event: PaintBox.Picked) -> None:
        self.studio.mixer.pick(event.paint)
        self.studio.mixer.set_parts(self.studio.mixer.mixture[self.studio.mixer.active][1] or 1)
        mixture = self.studio.mixer.mixture
        active = self.studio.mixer.active
        # The next pick must not take the water out of a wash.
        onward = (by for by in range(1, len(mixture)) if not is_thinner(mixture[(active + by) % len(mixture)][0]))
        self.action_place(next(onward, 0))

    def on_picker_changed(self, event: Picker.Changed) -> None:
        self.attempt(lambda: self.studio.mixer.pick(Paint(None, event.color)))

    @on(Input.Submitted, "#hex")
    def _check_typed(self) -> None:
        if self.picker.problem:
            self.complain(PaintmixError(self.picker.problem))

    def on_parts_list_stepped(self, event: PartsList.Stepped) -> None:
        self.action_parts(event.by)

    @on(SwatchList.Moved, "#parts")
    def _move_place(self, event: SwatchList.Moved) -> None:
        self.action_place(event.index - self.studio.mixer.active)

    @on(Swatches.Clicked, "#ramp")
    def _take_ratio(self, event: Swatches.Clicked) -> None:
        self.studio.mixer.mixture = self._at(*self._ratios[event.index])
        self.say()

    @on(Swatches.Clicked, "#models")
    def _take_model(self, event: Swatches.Clicked) -> None:
        name = self.models.swatches[event.index].captions[0]
        if name in model_names(self.studio.paints.profile):
            self.studio.paints.use_model(name)
        self.say()

    def action_figures(self) -> None:
        self.shows_figures = not self.shows_figures
        self.sync()

    def action_compare(self) -> None:
        self._compares = not self._is_comparing
        self.sync()

    def action_search(self) -> None:
        self.box.search.focus()

    def action_add(self) -> None:
        def add(paint: Paint) -> None:
            if paint.rgb is None:
                raise PaintmixError(f"{paint.name} has no published colour. Press enter to give it yours.")
            self.studio.mixer.add(paint)

        self.attempt(lambda: add(self.box.paint))

    def action_take_out(self) -> None:
        self.attempt(self.studio.mixer.take_out)

    def action_parts(self, by: int) -> None:
        mixture = self.studio.mixer.mixture
        paint, parts = mixture[self.studio.mixer.active]
        if is_thinner(paint) and dilution_of(mixture) >= 5:  # one part more of so much water cannot be seen
            step = round(
                (next_dilution(dilution_of(mixture), by) - dilution_of(mixture)) * sum(n for _, n in body_of(mixture))
            )
            by = step if step * by > 0 else by
        self.attempt(lambda: self.studio.mixer.set_parts(parts + by))

    def action_place(self, by: int) -> None:
        self.studio.mixer.active = (self.studio.mixer.active + by) % len(self.studio.mixer.mixture)
        self.say()

    def action_picker(self) -> None:
        studio = self.studio

        def preview(color: Color) -> list[Swatch]:
            terms = enumerate(studio.mixer.mixture)
            trial = Mixture((Paint(None, color) if i == studio.mixer.active else p, n) for i, (p, n) in terms)
            return [Swatch(color, ["colour"]), Swatch(studio.paints.color_of(trial), ["mix"])]

        replaced = studio.mixer.mixture.paints[studio.mixer.active]
        question = f"Any colour, in place of {studio.paints.name_of(replaced.label)}"
        self.ask(ColorDialog(question, lambda color: studio.mixer.pick(Paint(None, color)), self.picker.color, preview))

    @property
    def _ramps_depth(self) -> bool:
        """Whether the ramp runs from a deep wash to a pale one, and not from paint to paint."""
        mixture = self.studio.mixer.mixture
        paints = sum(not is_thinner(paint) for paint, _ in mixture)
        is_wash = paints < len(mixture) and bool(body_of(mixture))
        return is_wash and (paints == 1 or is_thinner(mixture[self.studio.mixer.active][0]))

    @property
    def _ratios(self) -> tuple[tuple[int, int], ...]:
        if self._ramps_depth:
            return _FINE_WASH_RAMP if self.size.width >= 120 else _WASH_RAMP
        return _FINE_RAMP if self.size.width >= 120 else _RAMP

    @property
    def _is_comparing(self) -> bool:
        """Whether every model is shown. Unasked, that is only for the paper's own paints."""
        if self._compares is None:
            return all(paint in BUILTIN for paint, _ in self.studio.mixer.mixture)
        return self._compares

    def _model_order(self) -> list[str]:
        others = [name for name in model_names(self.studio.paints.profile) if name != self.studio.paints.model]
        return [self.studio.paints.model, *(others if self._is_comparing else ())]

    def _at(self, first: int, second: int) -> Mixture[int]:
        """The mixture with the active paint and the rest in this ratio. Of two paints, the upper one comes first."""
        mixture = self.studio.mixer.mixture
        if self._ramps_depth:
            return at_dilution(mixture, second)
        dilution = dilution_of(mixture)
        places = [i for i, (paint, _) in enumerate(mixture) if not (dilution and is_thinner(paint))]
        lead = self.studio.mixer.active if len(places) > 2 else places[0]
        others = [int(i in places and i != lead) for i in range(len(mixture))]
        rest = [is_other * parts for is_other, (_, parts) in zip(others, mixture, strict=True)]
        rest = rest if any(rest) else others
        amounts = [first * sum(rest) if i == lead else second * parts for i, parts in enumerate(rest)]
        if dilution:
            return at_dilution(mixture, max(1, round(dilution)), amounts)
        return Mixture((paint, amount // gcd(*amounts)) for paint, amount in zip(mixture.paints, amounts, strict=True))
