"""Where the painter left off."""

from __future__ import annotations

import contextlib

from paintmix.color.origin import is_absolute
from paintmix.errors import PaintmixError

from ..store import State
from .memory import Memory
from .mixer import Mixer
from .paints import Paints
from .planner import Planner
from .target import Target


class Place:
    """The page that is showing. `keep` saves it with the passing parts of the other states."""

    def __init__(self, memory: Memory, paints: Paints, mixer: Mixer, target: Target, planner: Planner) -> None:
        self._memory = memory
        self._paints = paints
        self._mixer = mixer
        self._target = target
        self._planner = planner
        self.page = memory.state.page or "mix"
        self._kept = self._now()

    def keep(self) -> None:
        """Remember where the painter is, if that has changed."""
        now = self._now()
        if now != self._kept or is_absolute(now.target) != is_absolute(self._kept.target):
            self._kept = now
            with contextlib.suppress(PaintmixError):  # nobody asked for this to be saved, so nobody is interrupted
                self._memory.change(self._write)

    def _now(self) -> State:
        state = State()
        self._write(state)
        return state

    def _write(self, state: State) -> None:
        state.page = self.page
        state.target = self._target.color
        state.batch = self._target.batch
        state.mixture = self._mixer.mixture
        state.unticked = tuple(sorted(self._paints.unticked))
        state.view = self._planner.view.kept()
