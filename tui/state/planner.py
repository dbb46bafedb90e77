"""The reference photo, and the settings of its plan."""

from __future__ import annotations

import contextlib
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from textual.reactive import var

from paintmix import limits
from paintmix.box.box import Box
from paintmix.color.notation import Color
from paintmix.errors import PaintmixError
from paintmix.io.images import Picture
from paintmix.io.photograph import Photograph
from paintmix.io.saving import write_atomic
from paintmix.paints.pile import needed_for
from paintmix.planning.canvas import parse_size
from paintmix.planning.choice import Choice, Made
from paintmix.planning.photo import WHOLE, Area, area_within, cropped
from paintmix.planning.plan import Brief
from paintmix.planning.tubes import few_tubes

from ..reference import COPY_NAME, Reference, Viewpoint, read_copy
from ..store import WHOLE_PHOTO, Painting, Pin, State
from .memory import Memory
from .observable import Observable, Value
from .paints import Paints

_PLANS_KEPT = 30
_PHOTOS_KEPT = 20
#: This ends the key of a plan in layers.
_LAYERS = "(in layers)"


class Start(NamedTuple):
    """What a plan starts from: an `earlier` choice, and which of its mixes to `keep`. None keeps them all."""

    earlier: Choice | None = None
    keep: frozenset[int] | None = None


class Planner(Observable):
    """The painting being planned: its cropped `photo`, its settings, and the `view` that Plan and Match share.

    `photograph` is the whole photo as it was taken. `photo` is in neutral light, if white paper is marked.
    """

    photo: var[Picture | None] = var(None, always_update=True)
    painting: Value[Painting] = Value(Painting)
    #: The mixes of the present plan that the painter has made.
    made: Value[tuple[Made, ...]] = Value(())

    def __init__(self, memory: Memory, paints: Paints) -> None:
        super().__init__()
        self._memory = memory
        self._paints = paints
        self.view = Viewpoint(memory.state.view)
        self.photograph: Photograph | None = None
        if memory.state.painting:
            self.painting = memory.state.painting
            try:
                self._take_up(read_copy(memory.store.folder, self.painting))
            except PaintmixError as error:
                memory.notices.append(f"Your last photo could not be opened. {error} Press o on Plan to open it again.")

    @property
    def choice(self) -> Choice | None:
        """The mixes of an earlier plan with these paints and settings, which the painter may have begun on."""
        return self.painting.choices.get(self._planned_with())

    @property
    def box(self) -> Box:
        """The paints to plan with: those that are ticked, or the few that were asked for; and any in a made pile."""
        box = self._paints.box
        box = few_tubes(self.painting.few, box) if self.uses_few else box
        begun = [needed_for(each.piles, [made.mix for made in each.made]) for each in self._of_this_box().values()]
        corrected = [made.tubes for each in self._of_this_box().values() for made in each.made]
        on_palette = {tube for piles in begun for pile in piles for tube in pile.tubes}
        on_palette |= {tube for tubes in corrected for tube, _ in tubes}
        if on_palette <= set(box.names):
            return box
        return box.holding(paint for paint in self._paints.usable if paint.label in on_palette or paint in box.paints)

    @property
    def in_layers(self) -> bool:
        """Whether the plan is of washes that are laid over each other."""
        return self.painting.in_layers and self._paints.water is not None

    @property
    def uses_few(self) -> bool:
        """Whether the plan keeps to a few tubes. That lapses if one of them is no longer ticked."""
        return bool(self.painting.few) and set(self.painting.few) <= set(self._paints.box.names)

    @property
    def brief(self) -> Brief:
        """What is asked of the plan of the cropped photo."""
        painting = self.painting
        focus = None
        with contextlib.suppress(PaintmixError):  # a focus that was cropped away waits for the crop to be undone
            focus = painting.focus and area_within(painting.focus, painting.crop)
        mixes = painting.washes if self.in_layers else painting.mixes
        size = parse_size(painting.size) if painting.size else None
        return Brief(mixes, tuple(map(self.color_of, painting.pins)), painting.total or None, focus, size)

    def color_of(self, pin: Pin) -> Color:
        """A pin's colour as the photo now shows it."""
        return pin.color if self.photograph is None else self.photograph.corrected(pin.color, (pin.x, pin.y))

    @property
    def pins(self) -> dict[Pin, Pin]:
        """Each pin, by the same pin with its place in the cropped photo."""
        left, top, right, bottom = self.painting.crop
        return {
            pin._replace(x=(pin.x - left) / (right - left), y=(pin.y - top) / (bottom - top)): pin
            for pin in self.painting.pins
        }

    @property
    def start(self) -> Start:
        """Choose what to plan from. A change of pins alone leaves the other mixes as they are."""
        if self.choice:
            return Start(self.choice)
        choices = self._of_this_box()
        if not choices:
            return Start()
        key, latest = list(choices.items())[-1]
        if self.in_layers or _without_pins(key) != _without_pins(self._planned_with()):
            return Start(latest, frozenset())
        unpinned = {mix for color, mix in latest.pins if color not in self.brief.pins}
        return Start(latest, frozenset(range(len(latest.mixes))) - unpinned if unpinned else None)

    def add_mixes(self, by: int, said: str = "") -> str:
        """Ask for more mixes or washes, or for fewer."""
        painting = self.painting
        if self.in_layers:
            return self.plan_with(replace(painting, washes=max(1, min(painting.washes + by, limits.PLAN_WASHES))), said)
        mixes = max(1, len(painting.pins), min(painting.mixes + by, limits.PLAN_MIXES))
        return self.plan_with(replace(painting, mixes=mixes), said)

    def pin(self, pins: tuple[Pin, ...], said: str = "") -> str:
        """Change the pins. Each one adds a mix, or a wash."""
        added = len(pins) - len(self.painting.pins)
        mixes = self.painting.mixes + added
        washes = max(1, min(self.painting.washes + added, limits.PLAN_WASHES))
        limits.check(mixes, limits.PLAN_MIXES, "mixes", "Press < for fewer, or k on a ◆ to unpin it.")
        return self.plan_with(replace(self.painting, pins=pins, mixes=max(1, mixes), washes=washes), said)

    def set_size(self, size: str) -> str:
        """Plan for a canvas of this size, or with "" of no stated size."""
        said = f"The regions now suit a canvas of {parse_size(size)}." if size else ""
        return self.plan_with(replace(self.painting, size=size), said)

    def crop(self, area: Area | None) -> None:
        """Paint only this part of the photo as it is now shown, or with None all of it again."""
        crop = WHOLE if area is None else self._in_whole_photo(area)
        if self.photograph is not None:
            self.photo = cropped(self.photograph.neutral(), crop)
            unplaced = {key: choice._replace(places="") for key, choice in self.painting.choices.items()}
            self.plan_with(replace(self.painting, crop=crop, choices=unplaced))
            self.view.restore(WHOLE_PHOTO)

    def mark_white(self, photograph: Photograph) -> None:
        """Take the same photo with white paper marked elsewhere, or nowhere."""
        self.photograph = photograph
        self.plan_with(replace(self.painting, white=photograph.white))
        self._show_crop()

    def focus_on(self, area: Area | None) -> None:
        """Give more of the mixes to this part of the photo as it is now shown, or with None to no part."""
        self.plan_with(replace(self.painting, focus=area and self._in_whole_photo(area)))

    def _in_whole_photo(self, area: Area) -> Area:
        start, end = np.reshape(self.painting.crop, (2, 2))
        left, top, right, bottom = (start + np.reshape(area, (2, 2)) * (end - start)).clip(0, 1).ravel().tolist()
        return left, top, right, bottom

    def use_photo(self, reference: Reference) -> None:
        """Make this the photo of Match and Plan. Pins, mixes and white belong to a photo. The rest carries over."""
        new = reference.painting
        old = self.painting
        is_same = new.digest == old.digest
        self.painting = replace(old, source=new.source) if is_same else replace(new, mixes=old.mixes, total=old.total)
        self.view.restore(WHOLE_PHOTO)
        notices = self._memory.notices

        def keep(state: State) -> None:
            known = {each.digest: each for each in filter(None, [state.painting, *state.earlier])}
            if (resumed := known.pop(new.digest, None)) and not is_same:
                self.painting = replace(resumed, source=new.source)
            planned = [each for each in known.values() if each.pins or each.choices or each.white]
            write_atomic(self._memory.store.folder / COPY_NAME, reference.copy)
            state.painting = self.painting
            state.earlier = tuple(planned[:_PHOTOS_KEPT])
            for lost in planned[_PHOTOS_KEPT:]:
                notices.append(f"Plans of {_PHOTOS_KEPT} other photos are kept, so that of {lost.source} is gone.")

        self._memory.keep(keep, "The photo")
        self._take_up(reference.picture)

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

    def record(self, mix: int, made: Made | None) -> None:
        """Remember that a mix of the present plan was made, or was not. Earlier plans, which may lack it, go."""
        if choice := self.choice:
            outdated = self._of_this_box()
            others = {key: each for key, each in self.painting.choices.items() if key not in outdated}
            choice = choice.with_made(mix, made)
            self.plan_with(replace(self.painting, choices=others | {self._planned_with(): choice}))
            self.made = choice.made

    def forget_unmade(self) -> None:
        """Forget the plans of which no mix was made.

        A begun plan in layers is kept as if another model had made it, so its unlaid washes are chosen afresh.
        """
        begun = {
            ("", *key[1:]) if key[-1] == _LAYERS else key: choice
            for key, choice in self.painting.choices.items()
            if choice.made
        }
        self.plan_with(replace(self.painting, choices=begun))

    def _of_this_box(self) -> dict[tuple[str, ...], Choice]:
        """The earlier plans, but for those whose tubes are mostly another box's."""
        names = set(self._paints.palette.names)

        def is_ours(choice: Choice) -> bool:
            tubes = {tube for _, own in choice.mixes for tube in own}
            return 2 * len(tubes & names) > len(tubes)

        return {
            key: choice
            for key, choice in self.painting.choices.items()
            if is_ours(choice) and (key[-1] == _LAYERS) == self.in_layers
        }

    def _take_up(self, picture: Picture) -> None:
        """Use the painting's whole photo, with the white paper that was marked in it."""
        self.photograph = Photograph(picture)
        try:
            self.photograph = self.photograph.with_white(self.painting.white)
        except PaintmixError as error:
            self.painting = replace(self.painting, white=None)
            self._memory.notices.append(f"The mark of white paper is gone from the photo. {error}")
        self._show_crop()

    def _show_crop(self) -> None:
        self.photo = None if self.photograph is None else cropped(self.photograph.neutral(), self.painting.crop)

    def _planned_with(self) -> tuple[str, ...]:
        painting = self.painting
        pins = " ".join(pin.color.hex for pin in painting.pins)
        areas = [] if (painting.crop, painting.focus) == (WHOLE, None) else [f"{painting.crop} {painting.focus}"]
        white = [] if painting.white is None else [f"white at {painting.white}"]
        size = [f"on {painting.size}"] if painting.size else []
        way = [_LAYERS] if self.in_layers else []
        return self._paints.model, str(self.brief.mixes), pins, *sorted(self.box.names), *areas, *white, *size, *way


def _without_pins(key: tuple[str, ...]) -> tuple[object, ...]:
    """Give what a plan was made with, as it would be if nothing were pinned."""
    model, mixes, pins, *rest = key
    return model, int(mixes) - len(pins.split()), rest
