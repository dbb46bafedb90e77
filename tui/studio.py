"""What the painter is working on. The pages show this and change it; it knows nothing of widgets."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence

from paintmix.color import Color
from paintmix.errors import PaintmixError, shown
from paintmix.files.disk import as_path
from paintmix.files.profiles import load_profile
from paintmix.names import name_key, tidy
from paintmix.notation import format_recipe
from paintmix.palette import BUILTIN, Paint, Palette
from paintmix.prediction import Mixture, Prediction, model_names, predict
from paintmix.profile import Profile

from .store import SavedRecipe, State, Store

LEAST_PAINTS, MOST_PAINTS, MOST_PARTS = 2, 6, 1000


def describe(mixture: Mixture) -> str:
    """A mixture as recipe text."""
    return format_recipe((paint.label, parts) for paint, parts in mixture if parts)


class Studio:
    """`mixture` is the mixer's paints and parts, of which `active` is the one that the next pick replaces."""

    def __init__(self, store: Store, stock: Palette = BUILTIN, profile_path: str | None = None) -> None:
        self.store, self.stock, self.notices = store, stock, store.notices
        self.profile: Profile | None = None
        self.profile_path = ""
        self.model = "pigment"
        self.target = Color(107, 142, 35)
        self.unticked: set[str] = set()
        self.mixture: list[tuple[Paint, int]] = []
        self.active = 0
        if profile_path is not None:
            self._open(profile_path)
        elif store.state.profile and stock is BUILTIN:
            try:
                self._open(store.state.profile)
            except PaintmixError as error:
                self.notices.append(f"Your last profile could not be opened. {error}")
        self._restock()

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
        """Those that Match and Gamut may use."""
        return [paint for paint in self.usable if paint.name not in self.unticked]

    def predict(self, mixture: Mixture | None = None, model: str | None = None) -> Prediction:
        """By default the mixer's paints, and the chosen model."""
        return predict(mixture or self.mixture, model or self.model, self.profile)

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
        self.active = 0
        self.set_parts(self.mixture[0][1])

    def switch(self, path: str, own_only: bool = False) -> None:
        """Use the profile at `path`, or none for ""."""
        self._open(path)
        self.mixture, self.unticked = [], set()

        def remember(state: State) -> None:
            state.profile, state.own_only = self.profile_path, own_only
            state.profiles = list(dict.fromkeys(filter(None, [self.profile_path, *state.profiles])))

        self._change(remember)

    def save_paints(self, paints: Sequence[Paint], replacing: Paint | None = None) -> None:
        """Add to the user's own paints, perhaps in place of one."""

        def save(state: State) -> None:
            kept = list(state.paints)
            at = next((i for i, p in enumerate(kept) if replacing and p.name == replacing.name), len(kept))
            taken = Palette(kept[:at] + kept[at + 1 :]).plus(self.profile.paints if self.profile else ())
            for paint in paints:
                if paint.name in taken and taken[paint.label].rgb != paint.rgb:
                    raise PaintmixError(f"You already have a paint called {shown(paint.name)}. Choose another name.")
            state.paints = Palette([*kept[:at], *paints, *kept[at + 1 :]])

        self._change(save)
        if replacing:
            self.mixture = [(paints[0] if p.name == replacing.name else p, parts) for p, parts in self.mixture]

    def remove_paint(self, paint: Paint) -> None:
        """Remove one of the user's own paints."""
        self._change(lambda state: setattr(state, "paints", Palette(p for p in state.paints if p.name != paint.name)))

    def save_recipe(self, name: str, recipe: SavedRecipe, replacing: SavedRecipe | None = None) -> None:
        """Keep a recipe under a name that no other has."""
        if not name_key(name):
            raise PaintmixError("Give the recipe a name.")

        def save(state: State) -> None:
            others = [each for each in state.recipes if each != replacing]
            if any(name_key(each.name) == name_key(name) for each in others):
                raise PaintmixError(f"You already have a recipe called {shown(name)}. Choose another name.")
            state.recipes = [SavedRecipe(tidy(name), recipe.mixture, recipe.color, recipe.model), *others]

        self._change(save)

    def remove_recipe(self, recipe: SavedRecipe) -> None:
        """Forget a recipe."""
        self._change(lambda state: setattr(state, "recipes", [each for each in state.recipes if each != recipe]))

    def _open(self, path: str) -> None:
        self.profile = load_profile(path) if path else None
        self.profile_path = path and os.path.abspath(as_path(path))
        self.model = self.profile.default_model if self.profile else "pigment"

    def _change(self, edit: Callable[[State], None]) -> None:
        try:
            self.store.change(edit)
        finally:
            self._restock()

    def _restock(self) -> None:
        own = self.store.state.paints
        if self.profile:
            self.paints = self.profile.paints.plus(own).plus(() if self.stock is BUILTIN else self.stock)
        else:
            self.paints = own if own and self.store.state.own_only and self.stock is BUILTIN else own.plus(self.stock)
        if not self.usable:
            self.paints = self.paints.plus(BUILTIN)
        if self.mixture:
            self.mixture = [(self._current(paint), parts) for paint, parts in self.mixture]
        else:
            pair = [paint for paint in self.usable if paint.name in ("Admiral Blue", "King's Gold")]
            self.load((paint, 1) for paint in (pair if len(pair) == 2 else self.usable[:2]))

    def _current(self, paint: Paint) -> Paint:
        known = self.paints.get(paint.name) if paint.name else None
        return known if known and known.rgb else paint
