"""The painter's paints, which of them are ticked, and the profile and model that mix them."""

from __future__ import annotations

import contextlib
import itertools
import os
from collections.abc import Iterable, Sequence
from dataclasses import replace

from textual.reactive import var

from paintmix import limits
from paintmix.box.box import Box
from paintmix.color.notation import Color
from paintmix.color.perception import is_white
from paintmix.errors import PaintmixError, quote_value
from paintmix.inference.prediction import Prediction, mixed_color, model_names, predict
from paintmix.io.disk import as_path, check_outputs, same_file
from paintmix.mixing.coats import coat_colors
from paintmix.models import get_model
from paintmix.names import name_key
from paintmix.paints.marks import WASH_MEDIA
from paintmix.paints.mixture import Mixture
from paintmix.paints.palette import BUILTIN, Paint, Palette
from paintmix.pigments.identify import identify_pigment, is_library_paint, is_thinner, is_water
from paintmix.pigments.library import MEDIUM, WATER, library_paint
from paintmix.pigments.short_names import short_names
from paintmix.profile.profile import Profile
from paintmix.profile.storage import is_profile, load_profile

from ..labels import is_shop_tube
from ..store import Contents, State
from ..washes import box_of, water_of
from .memory import Memory
from .observable import Observable, Value


class Paints(Observable):
    """The paints at hand and how they mix.

    Attributes:
        stock: The palette that the studio was started with. BUILTIN itself means that none was given.
        palette: Every paint that is listed. Some may have no colour.
        made: The paints that the painter made, listed or not.
        unticked: The names of those that recipes, plans and glazes may not use.
        box: The ticked paints but for the special pots, with the model and the profile.
        left_out: The special pots that are ticked.
        shows_labels: Whether tubes are shown by their full labels, and not by their short names.
    """

    palette: Value[Palette] = Value(Palette)
    made: Value[Palette] = Value(Palette)
    unticked: Value[frozenset[str]] = Value(frozenset)
    profile: var[Profile | None] = var(None, always_update=True)
    model: Value[str] = Value("pigment")
    box: Value[Box] = Value(lambda: Box.of(None))
    left_out: Value[tuple[Paint, ...]] = Value(())
    shows_labels: Value[bool] = Value(False)

    def __init__(self, memory: Memory, stock: Palette, profile_path: str | None) -> None:
        super().__init__()
        self._memory = memory
        self.stock = stock
        self.profile_path = ""
        self._whole = box_of(())
        if profile_path is not None:
            self.open_profile(profile_path)
        elif memory.state.profile and stock is BUILTIN:
            self._open_last_profile()
        elif memory.state.profile:
            self._resume_with_stock()
        self._restock()
        self.tick_all_but(set(memory.state.unticked) & set(self.palette.names))
        memory.subscribe(self, self._restock)

    @property
    def title(self) -> str:
        """The name of the profile in use, or "uncalibrated"."""
        if self.profile is None:
            return "uncalibrated"
        return as_path(self.profile_path).stem + " (simulated)" * self.profile.measurements.simulated

    @property
    def usable(self) -> list[Paint]:
        """The paints that have a colour."""
        return [paint for paint in self.palette if paint.rgb]

    @property
    def water(self) -> Paint | None:
        """The box's thinner, if it is painted in washes."""
        return water_of(self._whole)

    @property
    def contents(self) -> Contents:
        """What the painter has said of the box. A palette that the studio was started with has its own medium."""
        contents = self._memory.state.contents
        return contents if self.stock is BUILTIN else replace(contents, medium=None)

    @property
    def needs_medium(self) -> bool:
        """Whether to ask for the medium: the box has no white, nothing says how it is used, and nobody was asked."""
        whole = self._whole
        return self.contents.medium is None and not (whole.has_white or whole.medium or whole.wash_thinner)

    @property
    def short_names(self) -> dict[str, str]:
        """The short name of every listed paint, by its label."""
        return self._whole.short_names

    @property
    def pots(self) -> list[Paint]:
        """The pots that may be named as a target: the box's, and then the rest of its range."""
        return [*self.usable, *(pot for pot in self.contents.range if pot.label not in self.palette)]

    @property
    def thinner(self) -> Paint:
        """What glazes are thinned with. A box that has nothing of the kind borrows the library's Medium."""
        return self.water or next(filter(is_thinner, self.usable), MEDIUM.paint)

    @property
    def paper(self) -> Mixture[int]:
        """The bare ground."""
        return Mixture([(self.water or Paint(None, Color(255, 255, 255)), 1)])

    @property
    def own_paints(self) -> Palette:
        """The profile's paints and those that the painter made, in the box or not."""
        return Palette(self.profile.paints if self.profile else ()).plus(self._memory.state.paints)

    @property
    def owned(self) -> Palette:
        """The tubes that the painter has said they own. The paper's paints, when they only stand in, are not."""
        state = self._memory.state
        if self.stock is not BUILTIN:
            return Palette(paint for paint in self._listed() if paint.rgb)
        owned = Palette(paint for paint in self._unshelved(self.own_paints) if paint.rgb)
        return owned if state.own_only and state.paints and not self.profile else owned.plus(_named_tubes(state))

    @property
    def usual_profile_path(self) -> str:
        """Where batches are kept unless the painter says otherwise. It does not depend on the current folder."""
        return self.profile_path or os.path.abspath(self._memory.store.folder / "my-paints.json")

    def name_of(self, label: str) -> str:
        """Give the name to show for a paint of the box."""
        return label if self.shows_labels else self.short_names.get(label, label)

    def as_shown(self, mixture: Mixture[int]) -> Mixture[int]:
        """Rename a mixture's paints for the screen. They need not be in the box."""
        if self.shows_labels:
            return mixture
        names = short_names([*self.palette.names, *(paint.label for paint in mixture.paints)])
        return Mixture((paint.named(names[paint.label]), parts) for paint, parts in mixture)

    def coats(self, mixture: Mixture, ground: Mixture, most: int) -> list[Color]:
        """The colours of one coat, two coats and so on, over a dry ground."""
        return coat_colors(mixture, ground, list(range(1, most + 1)), self.profile)

    def predict(self, mixture: Mixture) -> Prediction:
        """Predict a mixture's colour and its likely error, by the chosen model."""
        return predict(mixture, self.model, self.profile)

    def color_of(self, mixture: Mixture, model: str | None = None) -> Color:
        """Predict a mixture's colour alone, which is far quicker. The model is by default the chosen one."""
        return mixed_color(mixture, model or self.model, self.profile)

    def tick_all_but(self, names: Iterable[str]) -> None:
        """Untick these paints, and tick the rest."""
        self.unticked = frozenset(names)
        self._fill_box()

    def use_model(self, name: str) -> None:
        """Mix by this model."""
        self.model = name
        self._fill_box()

    def next_model(self) -> None:
        """Choose the next model in turn."""
        names = model_names(self.profile)
        self.use_model(names[(names.index(self.model) + 1) % len(names)])

    def sort_out(self, palette: Palette, unsaved: Iterable[Paint] = ()) -> tuple[Palette, list[Paint]]:
        """Split a list into known tubes and unknown ones. A bare name means the painter's own paint, if any."""
        own = Palette(unsaved).plus(self.own_paints)
        paints = [
            own[p.label].marked(*p.marks) if p.label in own and (p.rgb is None or is_library_paint(p)) else p
            for p in palette
        ]
        return Palette(paint for paint in paints if paint.rgb), [paint for paint in paints if not paint.rgb]

    def use_tubes(self, tubes: Sequence[Paint], contents: Contents | None = None) -> str:
        """Make these tubes the box. A profile stays in use, and the painter's other paints are kept, unticked."""
        chosen = Palette(tubes)
        learnt = self.profile.paints if self.profile else Palette()

        def remember(state: State) -> None:
            before = [*state.shelved, *(state.box or ()), *state.paints.names, *learnt.names]
            plain = [paint for paint in chosen if not any(paint.marks)]
            named = [p for p in plain if is_shop_tube(p) or (p in learnt and p.label in (state.box or ()))]
            made = Palette(paint for paint in chosen if paint not in named and paint not in learnt)
            state.paints = self._with_new(state.paints, made)
            state.box = [paint.label for paint in named]
            state.own_only = False
            state.contents = contents or state.contents
            state.shelved = [name for name in dict.fromkeys([*before, *state.paints.names]) if name not in chosen]

        self.stock = BUILTIN
        self.unticked = frozenset()
        try:
            self._memory.change(remember)
        except PaintmixError as error:  # the box can still be used until the studio is closed
            remember(self._memory.state)
            self._restock()
            return str(error)
        return self.summary()

    def summary(self) -> str:
        """Say how many paints the box has, and how it makes pale colours."""
        count = len(self.owned)
        can_pale = any(is_thinner(paint) or is_white(paint.known_rgb()) for paint in self.usable)
        white = "a white" if self._whole.medium else "a white, or Water"
        hint = "Press b to change it." if can_pale else f"To mix pale colours, press b and tick {white}."
        washes = ", painted in washes" * (self._whole.medium in WASH_MEDIA)
        return f"Your box has {count} paint{'s' * (count != 1)}{washes}. {hint}"

    def state_medium(self, medium: str) -> None:
        """Remember the box's medium. "" leaves it to the labels."""

        def remember(state: State) -> None:
            state.contents = replace(state.contents, medium=medium)

        self._memory.keep(remember, "The medium")

    def take_up_box(self) -> None:
        """Use the paints, the profile and the ticks of the box that has just been opened."""
        self.stock = BUILTIN
        self._open_last_profile()
        self._restock()
        self.tick_all_but(set(self._memory.state.unticked) & set(self.palette.names))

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

        self._memory.change(save)

    def remove_paint(self, paint: Paint) -> None:
        """Remove one of the user's own paints."""

        def remove(state: State) -> None:
            state.paints = Palette(each for each in state.paints if each.name != paint.name)
            if self.profile and paint.label in self.profile.paints:
                state.shelved.append(paint.label)

        self._memory.change(remove)

    def open_profile(self, path: str) -> None:
        """Load the profile at `path`, or none for "". `remember_profile` then lists its paints."""
        self._use(load_profile(path) if path else None, path)

    def remember_profile(self, own_only: bool) -> None:
        """Save which profile is in use, and list its paints."""

        def remember(state: State) -> None:
            if self.profile and self.profile_path not in state.profiles:  # a new profile is seen whole
                state.shelved = [name for name in state.shelved if name not in self.profile.paints]
            state.profile = self.profile_path
            state.own_only = own_only
            state.profiles = list(dict.fromkeys(filter(None, [self.profile_path, *state.profiles])))

        self._memory.change(remember)

    def checked_profile_path(self, path: str) -> str:
        """Check a place to keep batches: a new file, the profile in use, or any profile if none is in use."""
        file = as_path(path)
        with contextlib.suppress(OSError):  # if this matters, the check below says so
            self._memory.store.folder.mkdir(parents=True, exist_ok=True)
        check_outputs([file], [self._memory.store.file])
        may_add = same_file(file, as_path(self.profile_path)) if self.profile_path else is_profile(file)
        if os.path.exists(file) and not may_add:
            raise PaintmixError("Another file has that name. Choose a new one.")
        return os.path.abspath(file)

    def adopt(self, profile: Profile, path: str) -> str:
        """Use the profile that batches were just kept in. The mixer and the ticks stay as they are."""
        self._use(profile, path)
        try:
            self.remember_profile(self._memory.state.own_only)
        except PaintmixError as error:
            return f"Your batches are kept in {path}. Next time, open it with p, because {error}"
        return f"Now using {self.title}, which has learnt from your batches."

    def _with_new(self, own: Palette, new: Palette) -> Palette:
        """Add new paints to the painter's own. An earlier one of the same name and another colour is renamed."""
        earlier = []
        for paint in own:
            if paint.label in new and new[paint.label].rgb != paint.rgb:
                names = (f"{paint.label[: limits.NAME_LENGTH - 20]} (earlier {count})" for count in itertools.count(1))
                earlier.append(paint.named(next(name for name in names if name not in own and name not in new)))
                self._memory.notices.append(f"Your earlier {paint.label} is kept, unticked, as {earlier[-1].label}.")
        return Palette(new.get(paint.label) or paint for paint in own).plus(new).plus(earlier)

    def _use(self, profile: Profile | None, path: str) -> None:
        self.profile_path = path and os.path.abspath(as_path(path))
        self.profile = profile  # after its path, which its watchers read
        self.model = profile.default_model if profile else "pigment"

    def _open_last_profile(self) -> None:
        try:
            self.open_profile(self._memory.state.profile)
        except PaintmixError as error:
            self._use(None, "")
            self._memory.notices.append(f"Your last profile could not be opened. {error}")

    def _resume_with_stock(self) -> None:
        """Use the last profile with a given palette, if it is of just those paints and the painter's own."""
        state = self._memory.state
        with contextlib.suppress(PaintmixError):
            last = load_profile(state.profile)
            if set(last.paints.names) == {paint.name for paint in state.paints.plus(self.stock) if paint.rgb}:
                self._use(last, state.profile)

    def _restock(self) -> None:
        listed = Palette(map(self.contents.marked, self._listed()))
        medium = box_of(listed).medium
        if medium in WASH_MEDIA:  # every paint is marked, so that any few of them are still painted in washes
            listed = listed.plus([] if any(map(is_water, listed)) else [WATER.paint]).in_medium(medium)
        self._whole = box_of(listed)
        self.palette = listed
        self.made = self._memory.state.paints
        self._fill_box()

    def _listed(self) -> Palette:
        state = self._memory.state
        stock = self.stock if self.stock is not BUILTIN else _named_tubes(state)
        own = self._unshelved(state.paints)
        if self.profile:
            # A tube of the box that the profile has learnt, under whatever name, is not listed twice.
            profiled = self._unshelved(self.profile.paints)
            learnt = {identify_pigment(paint) for paint in profiled} - {None}
            listed = profiled.plus(own).plus(p for p in stock if identify_pigment(p) not in learnt)
        elif own and state.own_only and self.stock is BUILTIN:
            listed = own
        else:
            listed = own.plus(self.stock if state.box is None else stock)
        return listed if any(paint.rgb for paint in listed) else listed.plus(BUILTIN)

    def _fill_box(self) -> None:
        whole = self._whole
        self.left_out = tuple(pot for pot in whole.special if pot.name not in self.unticked)
        kept_out = self.unticked | {pot.label for pot in whole.special}
        ticked = Palette(paint for paint in self.usable if paint.name not in kept_out)
        if ticked and whole.medium in WASH_MEDIA:
            ticked = ticked.plus(filter(is_water, self.usable))
        self.box = Box(ticked, ticked, get_model(self.model, self.profile), self.profile, whole)

    def _unshelved(self, paints: Palette) -> Palette:
        shelved = {name_key(name) for name in self._memory.state.shelved}
        if self.stock is not BUILTIN:
            shelved -= {name_key(name) for name in self.stock.names}
        return Palette(paint for paint in paints if name_key(paint.label) not in shelved)


def _named_tubes(state: State) -> Palette:
    return Palette(filter(None, (BUILTIN.get(name) or library_paint(name) for name in state.box or ())))
