"""How long steps report on themselves."""

from __future__ import annotations

from collections.abc import Callable

#: Called with what is being done and the share of the job that is finished. To cancel the job, raise from it.
Progress = Callable[[str, float], object]


def silent(step: str, done: float) -> None:
    """Report nothing."""
