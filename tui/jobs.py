"""Work in the background. Its threads are daemons, so that quitting never waits for a search or a fit."""

from __future__ import annotations

import threading
import traceback
from collections.abc import Callable
from typing import Protocol, TypeVar, cast

from textual.widget import Widget

from paintmix.calibration.progress import Progress
from paintmix.errors import PaintmixError

from .state.observable import Observable, Value
from .studio import Studio

Result = TypeVar("Result")


class _App(Protocol):
    studio: Studio


class _CancelledError(Exception):
    pass


class Jobs(Observable):
    """Runs one job at a time for a widget. A new one cancels the last, which stops at its next report of progress.

    The callbacks run in the widget's own turn, and never for a cancelled job or on a closed screen.
    `busy` says whether a result is awaited.
    """

    busy: Value[bool] = Value(False)

    def __init__(
        self, owner: Widget, failed: Callable[[PaintmixError], None], progress: Progress | None = None
    ) -> None:
        super().__init__()
        self._owner = owner
        self._failed = failed
        self._progress = progress
        self._current: object = None
        self._one_at_a_time = threading.Lock()

    def cancel(self) -> None:
        """Drop the current job."""
        self._current = None
        self.busy = False

    def start(self, work: Callable[[Progress], Result], done: Callable[[Result], None]) -> None:
        """Run `work`, then hand its result to `done`."""
        token = self._current = object()
        self.busy = True
        store = cast(_App, self._owner.app).studio.store

        def report(step: str, share: float) -> None:
            if self._current is not token:
                raise _CancelledError
            if self._progress:
                self._owner.call_later(self._deliver, token, False, self._progress, step, share)

        def run() -> None:
            try:
                with self._one_at_a_time:
                    report("Starting", 0.0)
                    result = work(report)
                self._owner.call_later(self._deliver, token, True, done, result)
            except _CancelledError:
                pass
            except PaintmixError as error:
                self._owner.call_later(self._deliver, token, True, self._failed, error)
            except Exception as error:  # a thread's traceback would be lost, and the page left waiting
                kept = store.keep_traceback(traceback.format_exc())
                failure = PaintmixError(f"That failed unexpectedly: {type(error).__name__}: {error}. {kept}")
                self._owner.call_later(self._deliver, token, True, self._failed, failure)

        threading.Thread(target=run, daemon=True).start()

    def _deliver(self, token: object, last: bool, callback: Callable[..., None], *values: object) -> None:
        if self._current is token and self._owner.is_attached and self._owner.screen in self._owner.app.screen_stack:
            self._current = None if last else token
            self.busy = not last
            callback(*values)
