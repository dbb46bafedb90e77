"""`Studio`: the holder of the states that the pages show and change."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from paintmix.paints.mixture import Mixture
from paintmix.paints.palette import BUILTIN, Paint, Palette
from paintmix.pigments.identify import identify_pigment

from .state.boxes import Boxes
from .state.memory import Memory
from .state.mixer import Mixer
from .state.paints import Paints
from .state.place import Place
from .state.planner import Planner
from .state.saved import Saved
from .state.target import Target
from .store import WHOLE_PHOTO, Contents, State, Store


class Studio:
    """The states, and the few changes that span several of them."""

    def __init__(self, store: Store, stock: Palette = BUILTIN, profile_path: str | None = None) -> None:
        self.store = store
        self.notices = store.notices
        self.memory = Memory(store)
        self.boxes = Boxes(self.memory)
        self.paints = Paints(self.memory, stock, profile_path)
        self.mixer = Mixer(self.paints, store.state.mixture)
        self.target = Target(self.paints, store.state.target, store.state.batch)
        self.planner = Planner(self.memory, self.paints)
        self.saved = Saved(self.memory)
        self.place = Place(self.memory, self.paints, self.mixer, self.target, self.planner)

    @property
    def is_first_run(self) -> bool:
        """Whether nothing at all says yet which paints the painter has."""
        state = replace(
            self.store.state,
            painting=None,
            target=None,
            batch="",
            page="",
            mixture=Mixture(),
            unticked=(),
            view=WHOLE_PHOTO,
        )
        return state == State() and self.paints.profile is None and self.paints.stock is BUILTIN and not self.notices

    def use_tubes(self, tubes: Sequence[Paint], contents: Contents | None = None) -> str:
        """Make these tubes the box, and start the mixer again."""
        said = self.paints.use_tubes(tubes, contents)
        self.mixer.reset()
        return said

    def state_medium(self, medium: str) -> str:
        """Set the box's medium, and start the mixer again."""
        self.paints.state_medium(medium)
        self.mixer.reset()
        return self.paints.summary()

    def change_box(self, change: Callable[[], None]) -> str:
        """Make a change of `boxes` that opens another box, and take that box up."""
        self.place.keep()
        change()
        self.paints.take_up_box()
        self.mixer.reset()
        return f"Now using the box {self.boxes.name}."

    def switch(self, path: str, own_only: bool = False) -> None:
        """Use the profile at `path`, or none for "". The ticks, the mixer and a plan not yet begun start again."""
        self.paints.open_profile(path)
        self.paints.tick_all_but(())
        try:
            self.paints.remember_profile(own_only)
        finally:
            self.mixer.reset()
        self.planner.forget_unmade()

    def save_paints(self, paints: Sequence[Paint], replacing: Paint | None = None) -> None:
        """Add to the painter's own paints, perhaps in place of one, which the mixer then gives up too."""
        self.paints.save_paints(paints, replacing)
        if replacing:
            self.mixer.swap(replacing, paints[0])

    def toggle_tie(self, paint: Paint) -> str:
        """Undo the tie of one of the painter's own paints, or let its name make it again."""
        changed = paint.tied("" if identify_pigment(paint) else None)
        self.save_paints([changed], paint)
        pigment = identify_pigment(changed)
        return f"{paint.name} now mixes {f'as {pigment.name}' if pigment else 'by its colour alone'}."
