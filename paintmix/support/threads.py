"""Keeping BLAS to one thread while paintmix searches or fits.

Our matrices have three to two dozen rows. On those, BLAS's threads only spin while they wait for each other, which
costs several times the CPU of the work itself when the cores are busy.
"""

from __future__ import annotations

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from threadpoolctl import ThreadpoolController

_IN_FORCE = threading.Lock()


@cache
def _controller() -> ThreadpoolController | None:
    """Find NumPy's BLAS, once, since that takes milliseconds. A program that embeds only NumPy goes without."""
    import numpy  # noqa: F401  # only a library that is loaded can be found

    try:
        from threadpoolctl import ThreadpoolController
    except ImportError:
        return None
    return ThreadpoolController()


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Run a block, or a decorated function, with one BLAS thread, and then put the host's setting back.

    The setting is the whole process's. So of calls that nest, or overlap between threads, only the first changes it.
    """
    controller = _controller()
    if controller is None or not _IN_FORCE.acquire(blocking=False):
        yield
        return
    try:
        with controller.limit(limits=1, user_api="blas"):
            yield
    finally:
        _IN_FORCE.release()


def start_blas_with_one_thread() -> None:
    """For our own programs, before they load NumPy: threads that are never started do not spin at start-up either."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
