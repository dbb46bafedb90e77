"""A whole painting, planned from the reference photo."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Vertical, VerticalScroll

from paintmix import limits
from paintmix.calibration.progress import Progress
from paintmix.color.colorimetry import Array
from paintmix.errors import PaintmixError
from paintmix.io.images import Picture
from paintmix.optimize.gamut import Gamut
from paintmix.paints.mixture import Mixture
from paintmix.paints.totals import parse_batch
from paintmix.planning.choice import Made
from paintmix.planning.drawing import whites
from paintmix.planning.layers import WashPlan, washes_of
from paintmix.planning.morphology import BARE
from paintmix.planning.plan import Plan, plan_of, ticked
from paintmix.planning.tubes import Tubes, tubes_for

from .. import plan_pictures
from ..correcting import CorrectScreen
from ..dialogs import TextDialog
from ..file_dialog import before_writing, typed_path
from ..jobs import Jobs
from ..plan_files import PlanFile, Printing, choose_printing
from ..store import Pin
from ..studio import Studio
from ..widgets.photo import MARK_WHITE
from ..widgets.plan_view import PlanView
from ..widgets.string_grid import StringGrid
from ..widgets.swatches import Swatch, Swatches
from ..widgets.text import Note, percent
from .base import Goto, Page

_VIEWS = ("photo", "preview", "plan", "whites", "misses", "values")
_CAPTIONS = {
    "photo": "Photo",
    "preview": "Preview, as near as your paints come",
    "plan": "Plan",
    "misses": "In colour: where your paints cannot follow",
    "values": "Values",
    "places": "Where this mix goes",
    "stage": "The sheet, when this wash is dry",
    "whites": "The whites to reserve",
    "gain": "Where the new tube gains; the rest is faded",
    "with": "With the new tube",
    "without": "With your tubes alone",
}


class PlanPage(Page):
    """The Plan page: the picture, and beside it the mixes and the steps of the one under the cursor."""

    ID = "plan"
    HELP = """\
Can my paints do this photo, what do I mix, and what should I buy?
o      open a photo                   v    next view: preview, values…
arrows point at a place, for its mix  [ ]  the mixes, in the order of mixing
+ - 0  zoom; ctrl+arrows pan          f    fill the screen with the picture
C, F   crop; focus, as on a face      k    pin this colour, or unpin it
< >    fewer or more mixes            a    the amount of paint in all
t      tubes: to use, and to buy      T    only the few that nearly do
d      I have made this mix           x    it came out wrong: correct it
enter  take the mix to Match          w    write a page, or an outline to trace
S      the canvas's size, which sets the smallest region and the outline's size
W      mark white paper in the photo, to take its light out; again removes it
l      washes in layers, or apart. With ] on a wash, v shows the sheet after it"""
    BINDINGS = [
        Binding("enter", "match", "Match", tooltip="Take the mix to Match"),
        Binding("o", "photo", "Photo", tooltip="Open a photo"),
        Binding("v", "view(1)", "View", tooltip="The next view"),
        Binding("V", "view(-1)", "The view before", show=False),
        Binding("greater_than_sign,full_stop", "mixes(1)", "Mixes", key_display="<>", tooltip="More mixes"),
        Binding("less_than_sign,comma", "mixes(-1)", "Fewer mixes", show=False),
        Binding("right_square_bracket", "choose(1)", "The next mix", show=False),
        Binding("left_square_bracket", "choose(-1)", "The mix before", show=False),
        Binding("k", "pin", "Pin", tooltip="Pin this colour"),
        Binding("C", "mark('crop')", "Crop", tooltip="Crop the photo"),
        Binding("F", "mark('focus')", "Focus", tooltip="Mark an area that gets more of the mixes"),
        MARK_WHITE,
        Binding("T", "few", "Use only the few tubes that would nearly do, or all again", show=False),
        Binding("l", "layers", "Plan washes in layers, or each on bare paper", show=False),
        Binding("d", "made", "Made", tooltip="Tick this mix as made, or untick it"),
        Binding("x", "correct", "Correct this mix", show=False),
        Binding("a", "amount", "Set the amount of paint", show=False),
        Binding("t", "tubes", "Tubes", tooltip="Which tubes are needed, and which to buy"),
        Binding("w", "write", "Write", tooltip="Write the plan as a web page, or an outline to trace"),
        Binding("S", "size", "Set the size of the canvas", show=False),
        Binding("f", "fill", "Give the picture the whole width", show=False),
        Binding("plus,equals_sign", "zoom(1)", "Zoom in", show=False),
        Binding("minus", "zoom(-1)", "Zoom out", show=False),
        Binding("c", "copy", show=False),
        Binding("s", "save", show=False),
        Binding("m", "model", show=False),
    ]

    def __init__(self, studio: Studio) -> None:
        super().__init__(studio)
        self.canvas = PlanView(studio.planner.view)
        self.caption = Note(id="caption")
        self.list = StringGrid("mixes")
        self.swatches = Swatches()
        self.words = Note()
        self.planning, self.advising, self.writing = (Jobs(self, self._failed, self._progress) for _ in range(3))
        self.photos = Jobs(self, self.complain)
        self.plan: Plan | None = None
        self.tubes: Tubes | None = None
        self.pictures: dict[str, Array] = {}
        self.showing = "plan"
        self.shows_tubes = False
        self.shows_places = False
        self.shows_stage = False
        self._gains: dict[str, Array] = {}
        self._homes: dict[int, Array] = {}
        self._doing = ""
        self._marking = ""
        self._needs_pictures = True
        self._needs_plan = True

    def compose(self) -> ComposeResult:
        yield Vertical(self.canvas, self.caption, classes="main")
        yield Vertical(self.list, self.swatches, VerticalScroll(self.words, id="mix-words"), id="mix-panel")

    def on_mount(self) -> None:
        studio = self.studio
        self.follow(studio.paints, studio.planner, self.planning, self.advising, self.writing)
        self.watch(studio.paints, "box", self._expire_pictures)
        self.watch(studio.planner, "photo", self._expire_pictures)
        self.watch(studio.planner, "painting", self._expire_plan)
        self.watch(studio.planner, "made", self._follow_ticks)

    def enter(self) -> None:
        self.canvas.focus()

    def mixture(self) -> Mixture[int]:
        if self.plan is None:
            return super().mixture()
        recipe = self.plan.recipes[self.list.cursor]
        return Mixture((self.studio.paints.palette[name], parts) for name, parts in recipe.parts.items())

    def sync(self) -> None:
        photo = self.studio.planner.photo
        if photo is not None and self._needs_pictures:
            self._needs_pictures = False
            self.pictures = {"photo": photo.pixels}
        if photo is not None and self._needs_plan:
            self._needs_plan = False
            self._replan(photo)
        self._show()

    @on(PlanView.Picked)
    def _pointed(self) -> None:
        if stack := self._stack_here():
            self.list.choose(stack[-1])
        self.shows_places = False
        self._show()

    def _stack_here(self) -> Sequence[int]:
        """The mixes that are laid on the place under the cursor."""
        label = BARE if self.plan is None else self.canvas.label_in(self.plan.labels)
        return () if self.plan is None or label == BARE else self.plan.stacks[label]

    @on(PlanView.Zoomed)
    def _zoomed(self) -> None:
        self._show_caption()

    @on(StringGrid.Moved)
    def _chosen(self) -> None:
        self.shows_places = True
        self.shows_tubes = False
        if self.list.cursor in self._homes:
            self.canvas.go_to(self._homes[self.list.cursor])
        self._show()

    def action_match(self) -> None:
        if self._has_plan() and self.plan:
            mix = self.list.cursor
            self.studio.target.offer(self.plan.recipes[mix], self.plan.amounts[mix], mix)
            self.app.post_message(Goto("match"))

    def action_correct(self) -> None:
        if self._has_plan() and self.plan:
            mix = self.list.cursor
            self.studio.target.offer(self.plan.recipes[mix], self.plan.amounts[mix], mix)
            screen = CorrectScreen(self.studio, self.plan.recipes[mix].measured, self.plan.recipes[mix].color, mix)
            self.app.push_screen(screen, lambda said: self.say(said or ""))

    def action_made(self) -> None:
        choice = self.studio.planner.choice
        if self._has_plan() and self.plan and choice:
            mix = self.list.cursor
            was_made = any(made.mix == mix for made in choice.made)
            if not was_made:  # that changes no mix, so there is no need to wait for a new plan
                self.plan = ticked(self.plan, mix)
                self.list.show(self.plan)
            self.studio.planner.record(mix, None if was_made else Made(mix))
            self.say(f"Mix {mix + 1} is unticked." if was_made else f"Mix {mix + 1} is made, and stays in the plan.")

    def action_mark(self, what: str) -> None:
        """Take the cursor as one corner of the crop or the focus, and next time as the other."""
        planner = self.studio.planner
        if planner.photo is None:
            self._has_plan()
        elif self._marking != what:
            self._marking = what
            self.canvas.corner = planner.view.place.copy()
            self.say(f"Move to the opposite corner, and press {what[0].upper()} again. Without moving, it is cleared.")
        else:
            area = self.canvas.marked_area()
            self._stop_marking()
            self.attempt(lambda: planner.crop(area) if what == "crop" else planner.focus_on(area))
        self.canvas.refresh()

    def _stop_marking(self) -> None:
        self._marking = ""
        self.canvas.corner = None

    def action_few(self) -> None:
        planner = self.studio.planner
        plan = self.plan
        photo = planner.photo
        gamut = self._sampler()

        def use(few: tuple[str, ...]) -> None:
            self._expire_pictures()
            planner.plan_with(replace(planner.painting, few=few))
            names = ", ".join(map(self.studio.paints.name_of, planner.box.names))
            self.say(f"Using only {names}. T brings the others back." if few else "Using all your ticked tubes.")

        if planner.uses_few:
            use(())
        elif self._has_plan() and plan and photo:
            self.advising.start(lambda _: tubes_for(plan, photo, gamut()).few, use)

    def action_photo(self) -> None:
        self.ask_for_photo(self.photos, self.say)

    def action_white(self) -> None:
        if self.studio.planner.photo is None:
            self._has_plan()
        self.canvas.action_white()

    def action_choose(self, by: int) -> None:
        if isinstance(self.plan, WashPlan) and not self.shows_places:  # washes are followed from the next to lay
            self.list.choose(next((i for i, wash in enumerate(self.plan.washes) if not wash.made), 0))
            by = 0
        self.list.move(by)

    def action_zoom(self, by: int) -> None:
        self.canvas.action_zoom(by)

    def action_fill(self) -> None:
        self.toggle_class("filled")
        self._show_caption()
        self.enter()

    def action_view(self, by: int) -> None:
        if self.shows_tubes:
            names = list(self._gains)
            self._gains = {name: self._gains[name] for name in names[by:] + names[:by]}
        elif not self.shows_places:
            views = [view for view in _VIEWS if view != "whites" or view in self.pictures or view == self.showing]
            self.showing = views[(views.index(self.showing) + by) % len(views)]
        elif isinstance(self.plan, WashPlan):
            self.shows_stage = not self.shows_stage
        else:
            self.shows_places = False
        self._show()

    def action_leave(self) -> None:
        was_busy = self._is_busy
        for jobs in (self.planning, self.advising, self.writing):
            jobs.cancel()
        self.shows_places = self.shows_tubes = False
        self._stop_marking()
        self.enter()
        self._show()
        self.say("Stopped." if was_busy else "")

    def action_mixes(self, by: int) -> None:
        said = "Made and pinned mixes stay, with their numbers." if by < 0 and self._has_fixed_mixes else ""
        self.attempt(lambda: self.studio.planner.add_mixes(by, said))

    def action_layers(self) -> None:
        planner = self.studio.planner
        if self.studio.paints.water is None:
            self.say("Only a box of washes is planned in layers. Press b, and then m, to set its medium.")
        else:
            planner.plan_with(replace(planner.painting, in_layers=not planner.in_layers))

    @property
    def _has_fixed_mixes(self) -> bool:
        earlier = self.studio.planner.start.earlier
        return earlier is not None and bool(earlier.made or earlier.pins)

    def action_pin(self) -> None:
        planner = self.studio.planner
        if planner.photograph is None:
            self._has_plan()
            return
        place, reach = self.canvas.spot
        new = Pin(planner.photograph.as_taken(place, reach), *place)
        pins = tuple(
            pin for shown, pin in planner.pins.items() if pin.color != new.color and not self.canvas.is_at(shown)
        )
        if pins == planner.painting.pins:
            said = f"Pinned {planner.color_of(new).hex}. It gets a mix, unless one matches it."
            self.attempt(lambda: planner.pin((*pins, new), said))
        else:
            self.attempt(lambda: planner.pin(pins, "Unpinned."))

    def action_amount(self) -> None:
        def use(total: str) -> str:
            parse_batch(total or "1")
            return self.studio.planner.plan_with(replace(self.studio.planner.painting, total=total))

        question = "How much paint for the whole picture, such as 60ml? Leave it empty for parts."
        self.ask(TextDialog(question, "Use", use, self.studio.planner.painting.total))

    def action_tubes(self) -> None:
        if self.shows_tubes or self._has_plan():
            self.shows_tubes = not self.shows_tubes
            self.shows_places = False
            self.remove_class("filled")
            self._advise()
            self._show()

    def action_size(self) -> None:
        question = "How large is your canvas, such as 40x50cm or 16x20in? It sets the smallest region."
        self.ask(TextDialog(question, "Use", self.studio.planner.set_size, self.studio.planner.painting.size))

    def action_write(self) -> None:
        planner = self.studio.planner
        if not self._has_plan() or self.plan is None or planner.photo is None:
            return
        title = Path(planner.painting.source).stem
        file = PlanFile(self.plan, planner.photo, self._sampler(), title, planner.brief.size)
        inputs = [str(self.studio.store.file), self.studio.paints.profile_path, planner.painting.source]

        def start(path: str, printing: Printing) -> object:
            write = partial(file.write, path, printing)
            return before_writing([path], inputs, lambda: self.writing.start(write, self.say))

        def named(typed: str) -> object:
            return choose_printing(typed_path(typed), partial(start, typed_path(typed)))

        question = "Write the plan as a web page. Or end the name with .pdf or .svg, for an outline to trace."
        self.ask(TextDialog(question, "Write", named, f"{title}-plan.html"))

    @property
    def _is_busy(self) -> bool:
        return self.planning.busy or self.advising.busy or self.writing.busy

    def _has_plan(self) -> bool:
        """Tell whether there is a plan, and if there is none, say why."""
        if self.studio.planner.photo is None:
            self.say("Press o to open a photo first.")
        elif self.plan is None:
            self.say("Try again once the plan shows." if self.planning.busy else "No plan yet. Press > to make one.")
        return self.plan is not None

    def _sampler(self) -> Callable[[], Gamut]:
        """Give a function that samples the gamut of the box as it is now. That takes a while, so a job calls it."""
        box = self.studio.planner.box

        def sample() -> Gamut:
            if not box.paints:
                raise PaintmixError("No paints are ticked. Tick some on the Paints page.")
            limits.check(len(box.paints), limits.PLAN_PAINTS, "paints", "Untick some on the Paints page.")
            return Gamut(box.covering())

        return sample

    def _replan(self, photo: Picture) -> None:
        brief = self.studio.planner.brief
        gamut = self._sampler()
        has_studies = "preview" in self.pictures
        start = self.studio.planner.start
        planner = washes_of if self.studio.planner.in_layers else plan_of
        self.plan = None
        self.tubes = None
        self._gains = {}
        self._homes = {}
        self.shows_places = False
        self.list.show(None)
        self.advising.cancel()

        def work(report: Progress) -> tuple[Plan, dict[int, Array], dict[str, Array]]:
            report("Mixing your paints", 0.0)
            sampled = gamut()
            studies = {} if has_studies else plan_pictures.studies(photo, sampled, _part(report, 0.1, 0.3))
            plan = planner(photo, sampled, brief, _part(report, 0.3, 1), *start)
            return plan, plan_pictures.homes(plan), studies

        def done(result: tuple[Plan, dict[int, Array], dict[str, Array]]) -> None:
            if not self._needs_plan and result[0].choice:
                self.studio.planner.keep_choice(result[0].choice)
            self._planned(result)

        self.planning.start(work, done)

    def _expire_plan(self) -> None:
        self._needs_plan = True

    def _follow_ticks(self) -> None:
        if self.plan is None or self.plan.choice is None or self.plan.choice.made != self.studio.planner.made:
            self._expire_plan()

    def _expire_pictures(self) -> None:
        self._needs_pictures = True
        self._expire_plan()

    def _planned(self, result: tuple[Plan, dict[int, Array], dict[str, Array]]) -> None:
        plan, self._homes, studies = result
        self.plan = plan
        self.pictures |= {**studies, "plan": plan.picture}
        self.pictures.pop("whites", None)
        if isinstance(plan, WashPlan):
            self.pictures["whites"] = whites(plan)
        self.list.show(plan)
        self._advise()
        if self.list.cursor in self._stack_here():
            self._show()
        else:
            self._pointed()

    def _advise(self) -> None:
        plan = self.plan
        photo = self.studio.planner.photo
        gamut = self._sampler()
        if not self.shows_tubes or self.tubes or self.advising.busy or plan is None or photo is None:
            return

        def work(report: Progress) -> tuple[Tubes, dict[str, Array]]:
            report("Trying tubes", 0.1)
            tubes = tubes_for(plan, photo, gamut())
            report("Comparing", 0.9)
            return tubes, plan_pictures.gains(photo, tubes)

        def done(result: tuple[Tubes, dict[str, Array]]) -> None:
            self.tubes, self._gains = result
            self._show()

        self.advising.start(work, done)

    def _progress(self, step: str, share: float) -> None:
        self._doing = f"{step}… {share:.0%}  esc stops"
        self._show_caption()

    def _failed(self, error: PaintmixError) -> None:
        self.shows_tubes = False
        self.complain(error)

    @property
    def _view(self) -> str:
        if self.shows_tubes and self._gains:
            return next(iter(self._gains))
        if self.shows_places and self.plan:
            return "stage" if self.shows_stage and isinstance(self.plan, WashPlan) else "places"
        return self.showing if self.showing in self.pictures else "photo"

    def _show(self) -> None:
        view = self._view
        self.set_class(self.shows_tubes or self.plan is None, "words-only")
        self.set_class(self.studio.planner.photo is None, "empty")
        if view == "places" and self.plan:
            picture: Array | None = plan_pictures.places(self.plan, self.list.cursor)
        elif view == "stage" and isinstance(self.plan, WashPlan):
            picture = self.plan.stage(self.list.cursor + 1)
        else:
            picture = (self.pictures | self._gains).get(view)
        self.canvas.photograph = self.studio.planner.photograph
        self.canvas.frame = self.studio.planner.painting.crop
        self.canvas.focus_area = self.studio.planner.brief.focus
        self.canvas.display_as(picture, view in ("plan", "places", "stage", "values"), list(self.studio.planner.pins))
        self._show_caption()
        self._show_words()
        if self.plan:
            color = self.plan.recipes[self.list.cursor].color
            self.swatches.show([Swatch(color)])

    def _show_caption(self) -> None:
        caption = _CAPTIONS[self._view]
        zoom = self.studio.planner.view.zoom
        if self.plan and self._view == "plan":
            kind = ("wash", "washes") if self.plan.in_washes else ("mix", "mixes")
            count = len(self.plan.recipes)
            asked = self.studio.planner.brief.mixes
            caption += f": {count} {kind[count > 1]}{f' of {asked}' * (count < asked)}, ΔE {self.plan.delta_e:.1f}"
        if isinstance(self.plan, WashPlan) and self.shows_places:
            caption += f" · {self.list.cursor + 1} · v: {'where' if self.shows_stage else 'the sheet after'}"
        elif isinstance(self.plan, WashPlan):
            caption += f" · here: {'+'.join(str(mix + 1) for mix in self._stack_here()) or 'white'}"
        elif self.plan and (self.has_class("filled") or self._view == "places"):
            caption += f" · mix {self.list.cursor + 1}"
        caption += f" · ×{zoom:g}" if zoom > 1 else " · +- zoom" * (len(caption) < 40)
        self.caption.say(self._doing if self._is_busy else caption if self.studio.planner.photo else "")

    def _show_words(self) -> None:
        plan = self.plan
        i = self.list.cursor
        words = self.words
        if self.studio.planner.photo is None:
            words.say("Press o to open a photo.", " ", "You will see it in your paints, with the mixes to make.")
        elif plan is None:
            count = self.studio.planner.brief.mixes
            words.say(f"Planning {count} mixes…" if self.planning.busy else "Press > to plan again.")
        elif self.shows_tubes:
            advice = self.tubes.in_words()[::-1] if self.tubes else ["Trying tubes…"]
            words.say("v compares, t goes back.", *(line for sentence in advice for line in (" ", sentence)))
        else:
            recipe = plan.recipes[i]
            name = f"{'Wash' if plan.in_washes else 'Mix'} {i + 1}"
            heading = f"{name} · {percent(plan.shares[i])} · {plan.amounts[i] or recipe.color.hex}"
            words.list_steps(recipe.steps, heading, "✓ Made. If you run short, mix more in this way." * recipe.made)


def _part(report: Progress, start: float, end: float) -> Progress:
    """Progress through one stretch of a longer job."""
    return lambda step, share: report(step, start + share * (end - start))
