"""The reference photo, and the settings of its plan."""

from __future__ import annotations

from dataclasses import replace

from textual.reactive import var

from paintmix.errors import PaintmixError
from paintmix.io.images import Picture
from paintmix.io.saving import write_atomic
from paintmix.planning.plan import Choice

from ..reference import COPY_NAME, Reference, Viewpoint, read_copy
from ..store import WHOLE_PHOTO, Painting, State
from .memory import Memory
from .observable import Observable, Value
from .paints import Paints

_PLANS_KEPT = 30
_PHOTOS_KEPT = 20


class Planner(Observable):
    """The painting being planned: its `photo`, the settings in `painting`, and the `view` that Plan and Match share."""

    photo: var[Picture | None] = var(None, always_update=True)
    painting: Value[Painting] = Value(Painting)

    def __init__(self, memory: Memory, paints: Paints) -> None:
        super().__init__()
        self._memory = memory
        self._paints = paints
        self.view = Viewpoint(memory.state.view)
        if memory.state.painting:
            self.painting = memory.state.painting
            try:
                self.photo = read_copy(memory.store.folder, self.painting)
            except PaintmixError as error:
                memory.notices.append(f"Your last photo could not be opened. {error} Press o on Plan to open it again.")

    @property
    def choice(self) -> Choice | None:
        """The mixes of an earlier plan with these paints and settings, which the painter may have begun on."""
        return self.painting.choices.get(self._planned_with())

    def use_photo(self, reference: Reference) -> None:
        """Make this the photo of Match and Plan. Pins and mixes belong to a photo. Other settings carry over."""
        new = reference.painting
        old = self.painting
        self.photo = reference.picture
        is_same = new.digest == old.digest
        self.painting = replace(old, source=new.source) if is_same else replace(new, mixes=old.mixes, total=old.total)
        self.view.restore(WHOLE_PHOTO)
        notices = self._memory.notices

        def keep(state: State) -> None:
            known = {each.digest: each for each in filter(None, [state.painting, *state.earlier])}
            if (resumed := known.pop(new.digest, None)) and not is_same:
                self.painting = replace(resumed, source=new.source)
            planned = [each for each in known.values() if each.pins or each.choices]
            write_atomic(self._memory.store.folder / COPY_NAME, reference.copy)
            state.painting = self.painting
            state.earlier = tuple(planned[:_PHOTOS_KEPT])
            for lost in planned[_PHOTOS_KEPT:]:
                notices.append(f"Plans of {_PHOTOS_KEPT} other photos are kept, so that of {lost.source} is gone.")

        self._memory.keep(keep, "The photo")

    def plan_with(self, painting: Painting, said: str = "") -> str:
        """Change the plan's settings. They are not kept if another studio has since opened another photo."""
        self.painting = painting

        def keep(state: State) -> None:
            if state.painting and state.painting.digest == painting.digest:
                state.painting = painting

        self._memory.keep(keep, "That")
        return said

    def keep_choice(self, choice: Choice) -> None:
        """Remember the mixes of a plan just made, so that undoing a change brings them back."""
        key = self._planned_with()
        choices = list(self.painting.choices.items())
        if choices[-1:] != [(key, choice)]:
            latest = [*(each for each in choices if each[0] != key), (key, choice)]
            self.plan_with(replace(self.painting, choices=dict(latest[-_PLANS_KEPT:])))

    def _planned_with(self) -> tuple[str, ...]:
        pins = " ".join(pin.color.hex for pin in self.painting.pins)
        return self._paints.model, str(self.painting.mixes), pins, *sorted(self._paints.box.names)
