"""Coats of the mixer's mix over a ground, and the glaze that turns a ground into a wanted colour."""

from __future__ import annotations

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical, VerticalScroll

from paintmix import notes
from paintmix.color.notation import Color
from paintmix.errors import PaintmixError
from paintmix.mixing.coats import hiding
from paintmix.paints.mixture import Mixture
from paintmix.paints.palette import Paint
from paintmix.pigments.identify import is_thinner
from paintmix.recipes.glazes import Glaze, find_glazes

from ..dialogs import ColorDialog
from ..jobs import Jobs
from ..labels import special_kind
from ..recipe_words import describe
from ..studio import Studio
from ..washes import DILUTIONS, GLAZE, LESS_SURE, WASH, body_of, dilution_of, thinned
from ..widgets.slider import Slider
from ..widgets.swatch_list import ListRow, SwatchList
from ..widgets.swatches import Swatch, Swatches
from ..widgets.text import Note, fit
from .base import Page

_COATS = 4
_BLACK = Mixture([(Paint(None, Color(0, 0, 0)), 1)])


class _Grounds(SwatchList):
    """The list of grounds. Its cursor chooses the ground, so a click only moves the cursor."""

    def clicked(self, x: int, again: bool) -> None:
        """Do nothing more, since only enter tries the glaze."""


class GlazePage(Page):
    """The Glaze page: the coats above; below, the grounds at the left, and the way to the target at the right."""

    ID = "glaze"
    HELP = """\
The mixer's mix, thinned, in one to four coats over a dry ground.
↑ ↓    another ground                 ← →    less or more water or medium
k      any colour as the ground       [ ]    fewer or more coats
d      let the ▸ coats dry: they are the ground for your next mix
/      type or pick the target        enter  try the glaze that was found
Each paint shows one coat over white and over black, and how well it hides.
The target is Match's, and the paints are those ticked on the Paints page."""
    BINDINGS = [
        Binding("right,minus", "thin(1)", "Thin", key_display="←→", tooltip="A paler glaze"),
        Binding("left,plus,equals_sign", "thin(-1)", "A deeper glaze", show=False),
        Binding("right_square_bracket", "coats(1)", "Coats", key_display="[]", tooltip="One coat more"),
        Binding("left_square_bracket", "coats(-1)", "One coat less", show=False),
        Binding("k", "ground", "Ground", tooltip="Any colour as the ground"),
        Binding("d", "dry", "Dry", tooltip="Let the coats dry into the ground"),
        Binding("slash", "target", "Target", tooltip="Type or pick the target"),
        Binding("enter", "try", "Try the glaze that was found", show=False),
    ]

    def __init__(self, studio: Studio) -> None:
        super().__init__(studio)
        self.heading = Note(classes="heading line")
        self.slider = Slider("Medium", DILUTIONS, GLAZE)
        self.swatches = Swatches(id="coats")
        self.list = _Grounds("grounds")
        self.outcome = Swatches(id="outcome")
        self.steps = Note()
        self.searches = Jobs(self, self._failed)
        self.found: Glaze | None = None
        self.coats = 1
        self._grounds: list[tuple[str, Mixture[int]]] = []
        self._hiding: dict[Paint, ListRow] = {}
        self._mixed: Mixture[int] = Mixture()
        self._has_new_ground = False
        #: The ground's colour in the last search, or None if the box or the target has changed since.
        self._searched_over: Color | None = None

    @property
    def ground(self) -> Mixture[int]:
        """What the coats lie on."""
        return self._grounds[self.list.cursor][1]

    def compose(self) -> ComposeResult:
        yield from (self.heading, self.slider, self.swatches)
        with Horizontal():
            yield Vertical(
                Note("Ground (paints: over white, over black)", classes="heading line"), self.list, classes="side"
            )
            with Vertical(classes="main"):
                yield Note("To the target (enter tries it)", classes="heading line")
                yield from (self.outcome, VerticalScroll(self.steps))
        yield Note(LESS_SURE, classes="hint line")

    def on_mount(self) -> None:
        studio = self.studio
        self.follow(studio.paints, studio.mixer, studio.target)
        self.watch(studio.paints, "box", self._expire_search)
        self.watch(studio.target, "color", self._expire_search)
        self.watch(studio.paints, "profile", self._forget_hiding)
        self.watch(studio.mixer, "ground", self._note_new_ground, init=False)

    def enter(self) -> None:
        self.list.focus()

    def mixture(self) -> Mixture[int]:
        mixture = self.studio.mixer.mixture
        if self.slider.value == round(dilution_of(mixture)):
            return Mixture((paint, parts) for paint, parts in mixture if parts)
        return thinned(body_of(mixture), self.studio.paints.thinner, self.slider.value) or mixture

    def color(self) -> Color:
        return self.studio.paints.coats(self.mixture(), self.ground, self.coats)[-1]

    def action_save(self) -> None:
        """Save the glaze with the colour of its mix alone, and suggest a name that tells of the ground."""
        over = f"{_coats(self.coats)} over {self._grounds[self.list.cursor][0]} gives {self.color().hex}"
        self.save_mixture(self.studio.paints.color_of(self.mixture()), over)

    def sync(self) -> None:
        studio = self.studio
        self._follow_mixer()
        self._list_grounds()
        body = body_of(studio.mixer.mixture) or studio.mixer.mixture
        self.heading.say(f"{describe(studio.paints.as_shown(body))}, over {self._grounds[self.list.cursor][0]}")
        bare = studio.paints.color_of(self.ground, "pigment")
        most = max(_COATS, self.coats)
        swatches = [Swatch(bare, ["bare ground", bare.hex])]
        for count, color in enumerate(studio.paints.coats(self.mixture(), self.ground, most), 1):
            is_chosen = count == self.coats
            swatches.append(Swatch(color, [f"{'▸' * is_chosen}{_coats(count)}", color.hex], main=is_chosen))
        self.swatches.show(swatches)
        self._search(bare)

    @on(Slider.Changed)
    @on(SwatchList.Moved)
    def _changed(self) -> None:
        self.sync()
        self.say()

    @on(Swatches.Clicked, "#coats")
    def _take_coats(self, event: Swatches.Clicked) -> None:
        self.action_coats(event.index - self.coats)

    def action_thin(self, by: int) -> None:
        self.slider.action_step(by)

    def action_coats(self, by: int) -> None:
        self.coats = max(1, min(self.coats + by, max(_COATS, self.coats)))
        self._changed()

    def action_dry(self) -> None:
        self._lay_on(self.color(), "dried")
        self.coats = 1
        self.say("That is the ground now. Change the mix on page 4 to lay another over it.")

    def action_ground(self) -> None:
        def preview(color: Color) -> list[Swatch]:
            glazed = self.studio.paints.coats(self.mixture(), Mixture([(Paint(None, color), 1)]), self.coats)[-1]
            return [Swatch(color, ["ground"]), Swatch(glazed, ["glazed"])]

        self.ask(ColorDialog("What is on the canvas?", self._lay_on, self.swatches.swatches[0].color, preview))

    def action_target(self) -> None:
        def preview(color: Color) -> list[Swatch]:
            return [Swatch(self.swatches.swatches[0].color, ["ground"]), Swatch(color, ["target"])]

        def aim(color: Color) -> None:
            self.studio.target.color = color

        self.ask(ColorDialog("Which colour do you want?", aim, self.studio.target.color, preview))

    @on(SwatchList.Chosen)
    @on(Swatches.Clicked, "#outcome")
    def action_try(self) -> None:
        studio = self.studio
        found = self.found
        if found is None:
            return
        if self.ground is self._mixed:  # the mixer is about to change, and the ground must not
            studio.mixer.ground = "your last mix", self.ground
        paints = studio.paints
        studio.mixer.load(Mixture((paints.palette.get(name) or paints.thinner, n) for name, n in found.parts.items()))
        self._follow_mixer(0)
        self.coats = found.coats
        self.sync()
        self.say("That glaze is in the mixer now.")

    def _lay_on(self, color: Color, word: str = "") -> None:
        self.studio.mixer.ground = f"{word} {color.hex}".strip(), Mixture([(Paint(None, color), 1)])

    def _follow_mixer(self, unthinned: int | None = None) -> None:
        """Set the slider to the dilution of a new mix, if that holds its own thinner."""
        thinner = self.studio.paints.name_of(self.studio.paints.thinner.label)
        self.slider.label = f"{fit(thinner, 20).rstrip()}, parts to 1 of paint "
        if self.studio.mixer.mixture != self._mixed or unthinned is not None:
            self._mixed = Mixture(self.studio.mixer.mixture)
            self.slider.value = round(dilution_of(self._mixed)) or (
                self.slider.value if unthinned is None else unthinned
            )
            self.slider.values = sorted({*DILUTIONS, self.slider.value})
        self.slider.refresh()

    def _list_grounds(self) -> None:
        studio = self.studio
        water = self.studio.paints.water
        plain = [
            ("the paper" if water else "white", studio.paints.paper),
            ("black", _BLACK),
            ("the mix itself", self._mixed),
        ]
        plain += [studio.mixer.ground] if studio.mixer.ground else []
        paints = [paint for paint in studio.paints.usable if not is_thinner(paint)]
        chosen = self._grounds[self.list.cursor][0] if self._grounds else ""
        depth = f" 1:{WASH}" if water else ""
        names = {paint: studio.paints.name_of(paint.label) for paint in paints}
        self._grounds = plain + [
            (names[paint] + depth, thinned(Mixture([(paint, 1)]), water, WASH)) for paint in paints
        ]
        for paint in paints:
            if paint not in self._hiding:
                hides = hiding(paint, studio.paints.profile)
                self._hiding[paint] = ListRow(
                    [hides.over_white, hides.over_black], "", special_kind(paint) or hides.word
                )
            self._hiding[paint] = self._hiding[paint]._replace(text=names[paint])
        rows = [
            ListRow([studio.paints.color_of(parts, "pigment")] * 2, name[0].upper() + name[1:]) for name, parts in plain
        ]
        same = next((i for i, (name, _) in enumerate(self._grounds) if name == chosen), 0)
        self.list.show(
            rows + [self._hiding[paint] for paint in paints], len(plain) - 1 if self._has_new_ground else same
        )
        self._has_new_ground = False

    def _note_new_ground(self) -> None:
        self._has_new_ground = True

    def _forget_hiding(self) -> None:
        self._hiding = {}

    def _expire_search(self) -> None:
        self._searched_over = None

    def _search(self, bare: Color) -> None:
        target = self.studio.target.color
        ticked = self.studio.paints.box.palette
        profile = self.studio.paints.profile
        if bare != self._searched_over:
            self._searched_over = bare
            self.found = None
            self._show_outcome("Searching…")
            self.searches.start(lambda _: find_glazes(target, bare, ticked, profile=profile)[0], self._found)

    def _found(self, found: Glaze) -> None:
        self.found = found
        steps = [f"{number}. {step}" for number, step in enumerate(found.steps, 1)]
        lines = [found.advice] if found.out_of_reach else [*steps, found.advice]
        if self.studio.target.has_light_in_it:
            lines.insert(0, str(notes.Note("light in it", remedy=notes.Note("mark white on match"))))
        self._show_outcome(*lines)

    def _failed(self, error: PaintmixError) -> None:
        self._show_outcome(
            str(error) if self.studio.paints.box.paints else "No paints are ticked. Tick some on page 1."
        )

    def _show_outcome(self, *lines: str) -> None:
        target = self.studio.target.color
        found = self.found
        glazed = (
            [
                Swatch(
                    found.color, [f"{'nearest' if found.out_of_reach else 'glazed'}, ΔE {found.delta_e:.1f}"], main=True
                )
            ]
            if found
            else []
        )
        self.outcome.show([Swatch(target, [f"target {target.hex}"], main=True), *glazed])
        self.steps.say(*lines)


def _coats(count: int) -> str:
    return f"{count} coat{'s' * (count != 1)}"
