"""What the painter is working on. The pages show this and change it; it knows nothing of widgets."""

from __future__ import annotations

import contextlib
import itertools
import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from paintmix import limits
from paintmix.color.notation import Color
from paintmix.color.origin import PhotoColor, is_absolute
from paintmix.color.perception import is_white
from paintmix.errors import PaintmixError, quote_value
from paintmix.gslc import Vector
from paintmix.inference.prediction import Prediction, mixed_color, model_names, predict
from paintmix.io.disk import as_path, check_outputs, same_file
from paintmix.io.images import Picture
from paintmix.io.recipe_text import format_recipe
from paintmix.io.saving import write_atomic
from paintmix.mixing.coats import coat_colors
from paintmix.names import name_key, tidy
from paintmix.paints.mixture import Mixture
from paintmix.paints.palette import BUILTIN, Paint, Palette
from paintmix.pigments.identify import identify_pigment, is_library_paint, is_thinner
from paintmix.pigments.library import MEDIUM, library_paint
from paintmix.planning.plan import Choice
from paintmix.profile.profile import Profile
from paintmix.profile.storage import is_profile, load_profile
from paintmix.recipes.finding import Recipe

from .labels import is_shop_tube
from .reference import COPY_NAME, Reference, Viewpoint, read_copy
from .store import WHOLE_PHOTO, Painting, SavedRecipe, State, Store
from .washes import WASH, Parts, thinned, water_of

LEAST_PAINTS = 2
MOST_PAINTS = 6
MOST_PARTS = 1_000_000
LESS_SURE = "Glazes are less sure than mixes: much depends on how thickly you brush."
_PLANS_KEPT = 30
_PHOTOS_KEPT = 20
_FIRST_PAIR = ("Admiral Blue", "Ultramarine Blue"), ("King's Gold", "Yellow Light", "Lemon", "Yellow Medium")


def describe(mixture: Mixture) -> str:
    """A mixture as recipe text."""
    return format_recipe((paint.label, parts) for paint, parts in mixture if parts)


def _named_tubes(state: State) -> Palette:
    return Palette(filter(None, (BUILTIN.get(name) or library_paint(name) for name in state.box or ())))


class Studio:
    """`mixture` is the mixer's paints and parts, of which `active` is the one that the next pick replaces."""

    def __init__(self, store: Store, stock: Palette = BUILTIN, profile_path: str | None = None) -> None:
        self.store = store
        self.stock = stock
        self.notices = store.notices
        self.profile: Profile | None = None
        self.profile_path = ""
        self.model = "pigment"
        self.target = store.state.target or Color(107, 142, 35)
        self.batch = store.state.batch
        self.page = store.state.page or "mix"
        self.offered: Recipe | None = None
        self.painting = store.state.painting or Painting()
        self.view = Viewpoint(store.state.view)
        self.photo: Picture | None = None
        if store.state.painting:
            try:
                self.photo = read_copy(store.folder, self.painting)
            except PaintmixError as error:
                self.notices.append(f"Your last photo could not be opened. {error} Press o on Plan to open it again.")
        self.unticked: set[str] = set()
        self.mixture: list[tuple[Paint, int]] = []
        #: What the Glaze page lays its coats on, with a name, once something other than its list has chosen that.
        self.ground: tuple[str, Parts] | None = None
        self.active = 0
        if profile_path is not None:
            self._open(profile_path)
        elif store.state.profile and stock is BUILTIN:
            try:
                self._open(store.state.profile)
            except PaintmixError as error:
                self.notices.append(f"Your last profile could not be opened. {error}")
        elif store.state.profile:
            self._resume_with_stock()
        self._restock()
        self.unticked = set(store.state.unticked) & set(self.paints.names)
        if store.state.mixture and all(not paint.name or paint.name in self.paints for paint, _ in store.state.mixture):
            self.load(store.state.mixture)
        self._kept_place = self._place()

    @property
    def title(self) -> str:
        """Whose paints these are."""
        if self.profile is None:
            return "uncalibrated"
        return as_path(self.profile_path).stem + " (simulated)" * self.profile.measurements.simulated

    @property
    def usable(self) -> list[Paint]:
        """The paints that have a colour."""
        return [paint for paint in self.paints if paint.rgb]

    @property
    def ticked(self) -> list[Paint]:
        """Those that recipes, plans and glazes may use."""
        return [paint for paint in self.usable if paint.name not in self.unticked]

    @property
    def water(self) -> Paint | None:
        """The box's thinner, if it is painted in washes."""
        return water_of(self.usable)

    @property
    def thinner(self) -> Paint:
        """What glazes are thinned with. A box that has nothing of the kind borrows the library's Medium."""
        return self.water or next(filter(is_thinner, self.usable), MEDIUM.paint)

    @property
    def paper(self) -> Parts:
        """The bare ground."""
        return [(self.water or Paint(None, Color(255, 255, 255)), 1)]

    def coats(self, mixture: Mixture, ground: Mixture, most: int) -> list[Color]:
        """The colours of one coat, two coats and so on, over a dry ground."""
        return coat_colors(Mixture(mixture), Mixture(ground), list(range(1, most + 1)), self.profile)

    def predict(self, mixture: Mixture | None = None, model: str | None = None) -> Prediction:
        """By default the mixer's paints, and the chosen model."""
        return predict(Mixture(mixture or self.mixture), model or self.model, self.profile)

    def color_of(self, mixture: Mixture, model: str | None = None) -> Color:
        """The colour alone, which is far quicker."""
        return mixed_color(Mixture(mixture), model or self.model, self.profile)

    @property
    def is_first_run(self) -> bool:
        """Whether nothing at all says yet which paints the painter has."""
        state = replace(
            self.store.state, painting=None, target=None, batch="", page="", mixture=(), unticked=(), view=WHOLE_PHOTO
        )
        return state == State() and self.profile is None and self.stock is BUILTIN and not self.notices

    @property
    def own_paints(self) -> Palette:
        """The profile's paints and those that the painter made, in the box or not."""
        return Palette(self.profile.paints if self.profile else ()).plus(self.store.state.paints)

    @property
    def box(self) -> Palette:
        """The tubes that the painter has said they own. The paper's paints, when they only stand in, are not."""
        state = self.store.state
        if self.stock is not BUILTIN:
            return Palette(self.usable)
        owned = Palette(paint for paint in self._unshelved(self.own_paints) if paint.rgb)
        return owned if state.own_only and state.paints and not self.profile else owned.plus(_named_tubes(state))

    def sort_out(self, palette: Palette, unsaved: Iterable[Paint] = ()) -> tuple[Palette, list[Paint]]:
        """A list's known tubes and its unknown ones. A bare name means the painter's own paint, if they have one."""
        own = Palette(unsaved).plus(self.own_paints)
        paints = [(own.get(p.label) or p) if p.rgb is None or is_library_paint(p) else p for p in palette]
        return Palette(paint for paint in paints if paint.rgb), [paint for paint in paints if not paint.rgb]

    def use_tubes(self, tubes: Sequence[Paint]) -> str:
        """Use just these from now on. A profile stays in use, and the painter's other paints are kept, unticked."""
        chosen = Palette(tubes)
        learnt = self.profile.paints if self.profile else Palette()

        def remember(state: State) -> None:
            before = [*state.shelved, *(state.box or ()), *state.paints.names, *learnt.names]
            named = [p for p in chosen if is_shop_tube(p) or (p in learnt and p.label in (state.box or ()))]
            made = Palette(paint for paint in chosen if paint not in named and paint not in learnt)
            state.paints = self._with_new(state.paints, made)
            state.box = [paint.label for paint in named]
            state.own_only = False
            state.shelved = [name for name in dict.fromkeys([*before, *state.paints.names]) if name not in chosen]

        self.stock = BUILTIN
        self.mixture = []
        self.unticked = set()
        try:
            self._change(remember)
        except PaintmixError as error:  # the box can still be used until the studio is closed
            remember(self.store.state)
            self.mixture = []
            self._restock()
            return str(error)
        count = len(self.usable)
        can_pale = any(is_thinner(paint) or is_white(paint.known_rgb()) for paint in self.usable)
        hint = "Press b to change it." if can_pale else "To mix pale colours, press b and tick a white, or Water."
        return f"Your box has {count} paint{'s' * (count != 1)}. {hint}"

    def _with_new(self, own: Palette, new: Palette) -> Palette:
        """An earlier paint of another colour is never lost to a new one of its name: it is renamed."""
        earlier = []
        for paint in own:
            if paint.label in new and new[paint.label].rgb != paint.rgb:
                names = (f"{paint.label[: limits.NAME_LENGTH - 20]} (earlier {count})" for count in itertools.count(1))
                earlier.append(paint.named(next(name for name in names if name not in own and name not in new)))
                self.notices.append(f"Your earlier {paint.label} is kept, unticked, as {earlier[-1].label}.")
        return Palette(new.get(paint.label) or paint for paint in own).plus(new).plus(earlier)

    def toggle_tie(self, paint: Paint) -> str:
        """Undo the tie of one of the painter's own paints, or let its name make it again."""
        changed = paint.tied("" if identify_pigment(paint) else None)
        self.save_paints([changed], paint)
        pigment = identify_pigment(changed)
        return f"{paint.name} now mixes {f'as {pigment.name}' if pigment else 'by its colour alone'}."

    @property
    def usual_profile_path(self) -> str:
        """Where batches are kept unless the painter says otherwise. It does not depend on the current folder."""
        return self.profile_path or os.path.abspath(self.store.folder / "my-paints.json")

    def checked_profile_path(self, path: str) -> str:
        """A place to keep batches: a new file, the profile in use, or any profile if none is in use."""
        file = as_path(path)
        with contextlib.suppress(OSError):  # if this matters, the check below says so
            self.store.folder.mkdir(parents=True, exist_ok=True)
        check_outputs([file], [self.store.file])
        may_add = same_file(file, as_path(self.profile_path)) if self.profile_path else is_profile(file)
        if os.path.exists(file) and not may_add:
            raise PaintmixError("Another file has that name. Choose a new one.")
        return os.path.abspath(file)

    def adopt(self, profile: Profile, path: str) -> str:
        """Use the profile that batches were just kept in. The mixer and the ticks stay as they are."""
        self._use(profile, path)
        try:
            self._remember_profile(self.store.state.own_only)
        except PaintmixError as error:
            return f"Your batches are kept in {path}. Next time, open it with p, because {error}"
        return f"Now using {self.title}, which has learnt from your batches."

    def next_model(self) -> None:
        """Choose the next model in turn."""
        names = model_names(self.profile)
        self.model = names[(names.index(self.model) + 1) % len(names)]

    def pick(self, paint: Paint) -> None:
        """Put a paint in the active place."""
        self.mixture[self.active] = paint, self.mixture[self.active][1]

    def add(self, paint: Paint) -> None:
        """Put one more paint in the mixer."""
        if len(self.mixture) >= MOST_PAINTS:
            raise PaintmixError(f"The mixer holds up to {MOST_PAINTS} paints. Take one out with x.")
        self.mixture.append((paint, 1))
        self.active = len(self.mixture) - 1

    def take_out(self) -> None:
        """Take the active paint out of the mixer."""
        if len(self.mixture) <= LEAST_PAINTS:
            raise PaintmixError("A mix needs two paints. Pick another in its place, or set its parts to 0.")
        self.load(self.mixture[: self.active] + self.mixture[self.active + 1 :])

    def set_parts(self, parts: int) -> None:
        """Of the active paint. The last paint with any parts keeps one."""
        others = any(amount for i, (_, amount) in enumerate(self.mixture) if i != self.active)
        self.mixture[self.active] = self.mixture[self.active][0], min(MOST_PARTS, max(parts, 0 if others else 1))

    def load(self, mixture: Iterable[tuple[Paint, int]]) -> None:
        """Replace what is in the mixer. A name means today's paint of that name, where there is one."""
        entries = [(self._current(paint), parts) for paint, parts in mixture][:MOST_PAINTS]
        self.mixture = entries + [(self.usable[-1], 0)] * (LEAST_PAINTS - len(entries))
        self.active = next((i for i, (paint, parts) in enumerate(self.mixture) if parts and not is_thinner(paint)), 0)
        self.set_parts(self.mixture[self.active][1])

    def switch(self, path: str, own_only: bool = False) -> None:
        """Use the profile at `path`, or none for ""."""
        self._open(path)
        self.mixture = []
        self.unticked = set()
        self._remember_profile(own_only)
        self.plan_with(replace(self.painting, choices={}))

    def save_paints(self, paints: Sequence[Paint], replacing: Paint | None = None) -> None:
        """Add to the user's own paints, perhaps in place of one."""

        def save(state: State) -> None:
            kept = list(state.paints)
            at = next((i for i, p in enumerate(kept) if replacing and p.name == replacing.name), len(kept))
            taken = Palette(kept[:at] + kept[at + 1 :]).plus(self.profile.paints if self.profile else ())
            for paint in paints:
                if paint.name in taken and taken[paint.label].rgb != paint.rgb:
                    raise PaintmixError(
                        f"You already have a paint called {quote_value(paint.name)}. Choose another name."
                    )
            state.paints = Palette([*kept[:at], *paints, *kept[at + 1 :]])
            state.shelved = [name for name in state.shelved if name not in Palette(paints)]

        self._change(save)
        if replacing:
            self.mixture = [(paints[0] if p.name == replacing.name else p, parts) for p, parts in self.mixture]

    def remove_paint(self, paint: Paint) -> None:
        """Remove one of the user's own paints."""

        def remove(state: State) -> None:
            state.paints = Palette(each for each in state.paints if each.name != paint.name)
            if self.profile and paint.label in self.profile.paints:
                state.shelved.append(paint.label)

        self._change(remove)

    def save_recipe(self, name: str, recipe: SavedRecipe, replacing: SavedRecipe | None = None) -> None:
        """Keep a recipe under a name that no other has."""
        if not name_key(name):
            raise PaintmixError("Give the recipe a name.")

        def save(state: State) -> None:
            others = [each for each in state.recipes if each != replacing]
            if any(name_key(each.name) == name_key(name) for each in others):
                raise PaintmixError(f"You already have a recipe called {quote_value(name)}. Choose another name.")
            state.recipes = [SavedRecipe(tidy(name), recipe.mixture, recipe.color, recipe.model), *others]

        self._change(save)

    def remove_recipe(self, recipe: SavedRecipe) -> None:
        """Forget a recipe."""
        self._change(lambda state: setattr(state, "recipes", [each for each in state.recipes if each != recipe]))

    def use_photo(self, reference: Reference) -> None:
        """Make this the photo of Match and Plan. Pins and mixes belong to a photo. Other settings carry over."""
        new = reference.painting
        old = self.painting
        self.photo = reference.picture
        is_same = new.digest == old.digest
        self.painting = replace(old, source=new.source) if is_same else replace(new, mixes=old.mixes, total=old.total)
        self.view.restore(WHOLE_PHOTO)

        def keep(state: State) -> None:
            known = {each.digest: each for each in filter(None, [state.painting, *state.earlier])}
            if (resumed := known.pop(new.digest, None)) and not is_same:
                self.painting = replace(resumed, source=new.source)
            planned = [each for each in known.values() if each.pins or each.choices]
            write_atomic(self.store.folder / COPY_NAME, reference.copy)
            state.painting = self.painting
            state.earlier = tuple(planned[:_PHOTOS_KEPT])
            for lost in planned[_PHOTOS_KEPT:]:
                self.notices.append(f"Plans of {_PHOTOS_KEPT} other photos are kept, so that of {lost.source} is gone.")

        self._keep(keep, "The photo")

    def plan_with(self, painting: Painting, said: str = "") -> str:
        """Change the plan's settings. They are not kept if another studio has since opened another photo."""
        self.painting = painting

        def keep(state: State) -> None:
            if state.painting and state.painting.digest == painting.digest:
                state.painting = painting

        self._keep(keep, "That")
        return said

    @property
    def choice(self) -> Choice | None:
        """The mixes of an earlier plan with these paints and settings, which the painter may have begun on."""
        return self.painting.choices.get(self._planned_with())

    def keep_choice(self, choice: Choice) -> None:
        """Remember the mixes of a plan just made, so that undoing a change brings them back."""
        key = self._planned_with()
        choices = list(self.painting.choices.items())
        if choices[-1:] != [(key, choice)]:
            latest = [*(each for each in choices if each[0] != key), (key, choice)]
            self.plan_with(replace(self.painting, choices=dict(latest[-_PLANS_KEPT:])))

    def _planned_with(self) -> tuple[str, ...]:
        pins = " ".join(pin.color.hex for pin in self.painting.pins)
        return self.model, str(self.painting.mixes), pins, *sorted(paint.label for paint in self.ticked)

    def offer(self, recipe: Recipe, amount: str) -> None:
        """Hand Match a plan's recipe, whose colour becomes the target."""
        self.target = PhotoColor(*recipe.color)
        self.batch = amount
        self.offered = replace(recipe, delta_e=0.0, out_of_reach=False, shortfall=None, recommended=False)

    def keep_place(self) -> None:
        """Remember where the painter is, if that has changed."""

        def keep(state: State) -> None:
            state.page, state.target, state.batch, state.mixture, state.unticked, state.view = self._kept_place

        kept_target = self._kept_place[1]
        if self._place() != self._kept_place or is_absolute(self.target) != is_absolute(kept_target):
            self._kept_place = self._place()
            with contextlib.suppress(PaintmixError):  # nobody asked for this to be saved, so nobody is interrupted
                self._change(keep)

    def _place(self) -> tuple[str, Color, str, tuple[tuple[Paint, int], ...], tuple[str, ...], Vector]:
        return self.page, self.target, self.batch, tuple(self.mixture), tuple(sorted(self.unticked)), self.view.kept()

    def _keep(self, edit: Callable[[State], None], what: str) -> None:
        try:
            self._change(edit)
        except PaintmixError as error:
            self.notices.append(f"{what} will not be remembered. {error}")

    def _open(self, path: str) -> None:
        self._use(load_profile(path) if path else None, path)

    def _use(self, profile: Profile | None, path: str) -> None:
        self.profile = profile
        self.profile_path = path and os.path.abspath(as_path(path))
        self.model = profile.default_model if profile else "pigment"

    def _resume_with_stock(self) -> None:
        """With a palette given, the last profile is still used if it is of just those paints and the painter's own."""
        state = self.store.state
        with contextlib.suppress(PaintmixError):
            last = load_profile(state.profile)
            if set(last.paints.names) == {paint.name for paint in state.paints.plus(self.stock) if paint.rgb}:
                self._use(last, state.profile)

    def _remember_profile(self, own_only: bool) -> None:
        def remember(state: State) -> None:
            if self.profile and self.profile_path not in state.profiles:  # a new profile is seen whole
                state.shelved = [name for name in state.shelved if name not in self.profile.paints]
            state.profile = self.profile_path
            state.own_only = own_only
            state.profiles = list(dict.fromkeys(filter(None, [self.profile_path, *state.profiles])))

        self._change(remember)

    def _change(self, edit: Callable[[State], None]) -> None:
        try:
            self.store.change(edit)
        finally:
            self._restock()

    def _restock(self) -> None:
        state = self.store.state
        stock = self.stock if self.stock is not BUILTIN else _named_tubes(state)
        own = self._unshelved(state.paints)
        if self.profile:
            # A tube of the box that the profile has learnt, under whatever name, is not listed twice.
            profiled = self._unshelved(self.profile.paints)
            learnt = {identify_pigment(paint) for paint in profiled} - {None}
            self.paints = profiled.plus(own).plus(p for p in stock if identify_pigment(p) not in learnt)
        elif own and state.own_only and self.stock is BUILTIN:
            self.paints = own
        else:
            self.paints = own.plus(self.stock if state.box is None else stock)
        if not self.usable:
            self.paints = self.paints.plus(BUILTIN)
        if self.mixture:
            self.mixture = [(self._current(paint), parts) for paint, parts in self.mixture]
        else:
            self.load(thinned([(paint, 1) for paint in self._first_pair()], self.water, WASH))

    def _unshelved(self, paints: Palette) -> Palette:
        shelved = {name_key(name) for name in self.store.state.shelved}
        if self.stock is not BUILTIN:
            shelved -= {name_key(name) for name in self.stock.names}
        return Palette(paint for paint in paints if name_key(paint.label) not in shelved)

    def _first_pair(self) -> list[Paint]:
        """A blue and a yellow if the box has them, since that is the mix that everyone tries first."""
        blue, yellow = (next((p for p in self.usable if p.label.endswith(ends)), None) for ends in _FIRST_PAIR)
        return (
            [blue, yellow]
            if blue and yellow
            else sorted(self.usable, key=is_thinner)[: 1 if self.water and len(self.usable) < 3 else 2]
        )

    def _current(self, paint: Paint) -> Paint:
        known = self.paints.get(paint.name) if paint.name else None
        return known if known and known.rgb else paint
