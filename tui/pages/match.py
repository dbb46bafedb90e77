"""Recipes for a target colour."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical
from textual.widgets import Input

from paintmix import notes
from paintmix.box.owning import caution_for
from paintmix.calibration.progress import Progress
from paintmix.color.perception import SAME
from paintmix.errors import PaintmixError
from paintmix.names import printable
from paintmix.paints.mixture import Mixture
from paintmix.paints.palette import Paint, Palette
from paintmix.paints.totals import amount_in_words, parse_batch
from paintmix.recipes.finding import AUTO, Recipe, find_recipes
from paintmix.recipes.strings import step_names, string_in

from ..correcting import CorrectScreen
from ..jobs import Jobs
from ..studio import Studio
from ..widgets.photo import MARK_WHITE, Photo
from ..widgets.picker import Picker
from ..widgets.slider import Slider
from ..widgets.swatch_list import ListRow, SwatchList
from ..widgets.swatches import Swatch, Swatches
from ..widgets.text import Note, TextBox
from .base import Page

#: On either slider, 0 leaves the limit to the search.
_PARTS = (0, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 100)
_STRING_STEPS = 5


class _RecipeList(SwatchList):
    """The list of recipes. It names its enter key, so that the footer shows it while the list has the focus."""

    BINDINGS = [Binding("enter", "choose", "To mixer")]


class MatchPage(Page):
    """The Match page: the target at the left, from the picker or a photo; its recipes at the right."""

    ID = "match"
    HELP = """\
Which paints give this colour? Move the picker with the arrows or the mouse.
/      type a hex, or a pot's name    o    open a photo, and point at it
[ ]    another recipe                 k    back to the picker
enter  load the recipe into the mixer x    it came out wrong: correct it
i      the expected error, in figures  + -  zoom the photo
a      the batch, as 30ml or 12 drops v    its shadows and highlights
W      mark white paper in the photo, to take its light out; again removes it
★ marks the recipe to try first: the best for the work of mixing it.
The paints to use are those ticked on the Paints page. Any pot of your range
may be the target, but metallics, shades and the like stay out of recipes."""
    BINDINGS = [
        Binding("enter", "load", "To mixer", tooltip="Load the recipe into the mixer"),
        Binding("right_square_bracket", "recipe(1)", "Recipe", key_display="[]", tooltip="The next recipe"),
        Binding("left_square_bracket", "recipe(-1)", "The recipe before", show=False),
        Binding("slash", "type", "Hex", tooltip="Type the target"),
        Binding("o", "photo", "Photo", tooltip="Open a photo"),
        MARK_WHITE,
        Binding("x", "correct", "Correct", tooltip="Correct a batch"),
        Binding("v", "string", "Values", tooltip="Show this recipe's shadows and highlights, or the recipes again"),
        Binding("a", "amount", "Set the amount of the batch", show=False),
        Binding("m", "model", show=False),
        Binding("k", "picker", "Pick the target", show=False),
        Binding("i", "figures", "Show the error in figures", show=False),
    ]

    def __init__(self, studio: Studio) -> None:
        super().__init__(studio)
        self.picker = Picker(studio.target.color, lambda: studio.paints.pots)
        self.photo = Photo(studio.planner.view)
        self.limits = Slider("Paints", range(5), zero=AUTO), Slider("Parts ", _PARTS, zero=AUTO)
        self.amount = TextBox(placeholder="30ml, 12 drops", id="batch")
        self.swatches = Swatches()
        self.notes = Note(id="notes")
        self.list = _RecipeList("recipes", lines=2, one_click=False)
        self.recipes: list[Recipe] = []
        self.searches = Jobs(self, self._failed)
        self.photos = Jobs(self, self.complain)
        self.steps = Note(id="method")
        self.shows_figures = False
        #: The recipes that wait while the list shows a string.
        self._put_aside: tuple[list[Recipe], int] | None = None
        self._needs_search = True
        #: The batch that the plan's recipe was worked out for.
        self._offered_batch = ""

    def compose(self) -> ComposeResult:
        with Vertical(classes="side"):
            yield from (self.photo, self.picker, *self.limits)
            yield Horizontal(Note("Batch", classes="label"), self.amount, classes="line")
        yield Vertical(self.swatches, self.steps, self.notes, self.list, classes="main")

    def on_mount(self) -> None:
        with self.amount.prevent(Input.Changed):
            self.amount.value = printable(self.studio.target.batch)
        studio = self.studio
        self.follow(studio.paints, studio.target, studio.planner)
        studio.target.subscribe(self, self._expire_search)
        self.watch(studio.paints, "box", self._expire_search)
        self.watch(studio.paints, "shows_labels", lambda: self._relist(), init=False)
        self.watch(studio.target, "offered", self._take_offer)

    def enter(self) -> None:
        (self.photo if self.has_class("photo") else self.picker.field).focus()

    def mixture(self) -> Mixture[int]:
        parts = self.recipes[self.list.cursor].parts if self.recipes else {}
        paints = [(self.studio.paints.palette.get(name), amount) for name, amount in parts.items()]
        known = [(paint, amount) for paint, amount in paints if paint]
        return Mixture(known or [(Paint(None, self.studio.target.color), 1)])

    def sync(self) -> None:
        self._show_photo()
        self.studio.target.batch = self._typed_batch()
        self.picker.show(self.studio.target.color)
        if self._needs_search:
            self._needs_search = False
            self._search()
        self._show_chosen()

    def _show_photo(self) -> None:
        planner = self.studio.planner
        self.photo.photograph = planner.photograph
        self.photo.frame = planner.painting.crop
        if planner.photo is not None and planner.photo.pixels is not self.photo.picture:
            self.photo.show(planner.photo.pixels)

    def _expire_search(self) -> None:
        self._needs_search = True

    def _take_offer(self, offered: Recipe | None) -> None:
        """Show a plan's recipe and its batch at once, ahead of the search."""
        if offered:
            self.amount.value = self.studio.target.batch
            self._offered_batch = self._typed_batch()
            self._found([offered])

    def _search(self) -> None:
        target = self.studio.target
        ticked = self.studio.paints.box.palette
        profile = self.studio.paints.profile
        paints = target.max_paints or AUTO
        parts = target.max_parts or AUTO
        planned = target.offered
        is_same_batch = target.batch == self._offered_batch
        total = target.batch or None
        search = partial(find_recipes, target.color, profile=profile, model=self.studio.paints.model, total=total)

        def work(report: Progress) -> list[Recipe]:
            """Find recipes, with a plan's first. For another batch, that is worked out again from the same paints."""
            found = search(ticked, max_paints=paints, max_parts=parts, progress=lambda: report("Searching", 0.0))
            if planned is None:
                return found
            own = Palette(ticked[name] for name in planned.parts)
            first = planned if is_same_batch else search(own, max_paints=AUTO, max_parts=AUTO)[0]
            return [replace(first, recommended=False), *(each for each in found if each.parts != first.parts)]

        self.searches.start(work, self._found)

    @on(Picker.Changed)
    @on(Photo.Picked)
    def _retarget(self, event: Picker.Changed | Photo.Picked) -> None:
        self.studio.target.color = event.color
        self.picker.show(event.color)  # a change of origin alone is not announced
        pot = self.picker.pot
        fault = event.fault if isinstance(event, Photo.Picked) else ""
        self.say(f"The target is {pot.label}." if pot else fault)
        self._show_chosen()

    def on_slider_changed(self) -> None:
        self.studio.target.max_paints = self.limits[0].value
        self.studio.target.max_parts = self.limits[1].value

    @on(SwatchList.Moved)
    @on(Input.Changed)
    def _changed(self) -> None:
        self.sync()

    def on_input_submitted(self) -> None:
        if self.picker.problem:
            self.complain(PaintmixError(self.picker.problem))
        else:
            self.list.focus()

    @on(SwatchList.Chosen)
    def action_load(self) -> None:
        if self.recipes:
            self.load()

    def action_recipe(self, by: int) -> None:
        self.list.action_move(by)

    def action_leave(self) -> None:
        was_searching = self.searches.busy
        self.searches.cancel()
        if was_searching:
            self.recipes = []
            self.list.show([])
            self._show_chosen()
        self.enter()
        self.say("The search was stopped. Change the target or a limit to search again." if was_searching else "")

    def action_correct(self) -> None:
        if not self.recipes:
            self.complain(PaintmixError("There is no recipe to correct yet."))
            return
        recipe = self.recipes[self.list.cursor]
        target = self.studio.target
        if self._put_aside and not recipe.recommended:  # a shadow or a highlight is corrected towards its own colour
            target.offer(recipe, target.batch)
        is_planned = target.offered is not None and target.offered.piles == recipe.piles
        screen = CorrectScreen(self.studio, recipe.measured, recipe.color, target.offered_mix if is_planned else None)
        self.app.push_screen(screen, lambda said: self.say(said or ""))

    def action_string(self) -> None:
        def show(string: list[Recipe]) -> None:
            self._put_aside = self.recipes, self.list.cursor
            self.recipes = string
            self._relist(len(string) // 2)
            self._show_chosen()

        if self._put_aside:
            self.recipes, cursor = self._put_aside
            self._put_aside = None
            self._relist(cursor)
            self._show_chosen()
        elif self.recipes and not self.searches.busy:
            base = self.recipes[self.list.cursor]
            box = self.studio.paints.box
            total = self.studio.target.batch or None
            self.searches.start(lambda _: string_in(box, base.color, _STRING_STEPS, total, base=base), show)

    def action_figures(self) -> None:
        self.shows_figures = not self.shows_figures
        self._show_chosen()

    def action_type(self) -> None:
        self.picker.entry.focus()

    def action_amount(self) -> None:
        self.amount.focus()

    def action_picker(self) -> None:
        self.picker.show(self.studio.target.color)  # it passes over a colour that comes while its text has the focus
        self.set_class(not self.has_class("photo") and self.photo.picture is not None, "photo")
        self.enter()

    def action_white(self) -> None:
        if self.photo.picture is None:
            self.say("Press o to open a photo first.")
        elif self.has_class("photo"):
            self.photo.action_white()
        else:
            self.action_picker()
            self.say(str(notes.Note("mark white by key")))

    def action_photo(self) -> None:
        def show() -> None:
            self._show_photo()
            self.add_class("photo")
            self.enter()
            self.call_after_refresh(self.photo.action_move, 0, 0)

        self.ask_for_photo(self.photos, show)

    def _found(self, recipes: list[Recipe]) -> None:
        self._put_aside = None
        self.recipes = recipes
        self._relist(0 if self.studio.target.offered else next(i for i, each in enumerate(recipes) if each.recommended))
        self._show_chosen()

    def _relist(self, cursor: int | None = None) -> None:
        target = self.studio.target
        rows: list[ListRow] = []
        for i, recipe in enumerate(self.recipes):
            first, *rest = self._terms(recipe)
            if self._put_aside:
                rows.append(ListRow([recipe.color], first, step_names(len(self.recipes))[i], tuple(rest)))
                continue
            distance = f"{'made ' if recipe.made else '★ ' if recipe.recommended else ''}ΔE {recipe.delta_e:.1f}"
            is_planned = target.offered and target.offered_mix is not None and not i
            rows.append(ListRow([target.color, recipe.color], first, "plan" if is_planned else distance, tuple(rest)))
        self.list.show(rows, cursor)

    def _terms(self, recipe: Recipe) -> list[str]:
        """Write what goes into a recipe's last pile, and name the tubes of any pile among that."""
        name_of = self.studio.paints.name_of
        unit = recipe.measured.unit
        terms: list[str] = []
        for key, name, amount, tubes in recipe.measured.sources:
            measure = amount_in_words(amount, unit) if unit else f"{amount:g}"
            terms.append(f"{'+ ' * bool(terms)}{measure} {name_of(key) if isinstance(key, str) else f'of {name}'}")
            if isinstance(key, int) and not self._put_aside:
                terms += f"({', '.join(map(name_of, tubes))})".split()
        return terms

    def _failed(self, error: PaintmixError) -> None:
        self.recipes = []
        self.list.show([])
        self._show_chosen()
        self.complain(
            error if self.studio.paints.box.paints else PaintmixError("No paints are ticked. Tick some on page 1.")
        )

    def _typed_batch(self) -> str:
        return "" if self._amount_problem() else self.amount.value.strip()

    def _amount_problem(self) -> str:
        try:
            parse_batch(self.amount.value.strip() or "1")
        except PaintmixError as error:
            return str(error)
        return ""

    def _light_note(self) -> str:
        if not self.studio.target.has_light_in_it:
            return ""
        is_marked = self.studio.planner.painting.white is not None
        return str(notes.Note("light in it", remedy=notes.Note("point again" if is_marked else "mark white by key")))

    def _show_chosen(self) -> None:
        target = Swatch(self.studio.target.color, [f"target {self.studio.target.color.hex}"], main=True)
        searching = "Searching… esc stops." if self.searches.busy else ""
        if not self.recipes:
            self.swatches.show([target])
            self.steps.say()
            self.notes.say(searching)
            return
        recipe = self.recipes[self.list.cursor]
        if self._put_aside:
            self.swatches.show([Swatch(each.color, [each.color.hex], main=each is recipe) for each in self.recipes])
        else:
            self.swatches.show([target, Swatch(recipe.color, [f"your mix {recipe.color.hex}"], main=True)])
        self.steps.list_steps(recipe.steps)
        ticked = len(self.studio.paints.box.paints) + len(self.studio.paints.left_out)
        usable = len(self.studio.paints.usable)
        is_limited = any(slider.value for slider in self.limits) and recipe.shortfall is None
        self.notes.say(
            self._amount_problem()
            or searching
            or ("" if self._put_aside and not recipe.recommended else recipe.advice),
            self._light_note(),
            caution_for(self.picker.pot) if self.picker.pot else "",
            "Set Paints and Parts to auto to find all that they reach." if is_limited and recipe.delta_e > SAME else "",
            f"Only {ticked} of your {usable} paints are ticked." if recipe.shortfall and ticked < usable else "",
            *((recipe.expected.brief, recipe.expected.caveat) if self.shows_figures else ()),
        )
