"""Cutting an array into blocks, and sharing them among threads. The cuts never depend on the threads."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from math import prod
from typing import NamedTuple

import numpy as np

from paintmix.errors import PaintmixError, quote_value

Index = tuple[int | slice, ...]
#: Each thread needs this many pixels to repay the cost of starting it.
_PIXELS_A_THREAD = 131_072
#: A middling array is cut into at least this many blocks, to need little beside itself.
_FEWEST_BLOCKS = 56
#: No block is cut smaller than this many pixels.
_SMALLEST_BLOCK = 16_384
#: What all the threads together may hold at once, in bytes.
_WORKING_MEMORY = 22_000_000


class Block(NamedTuple):
    """How many pixels are mixed at once, and about how many bytes each needs meanwhile."""

    pixels: int
    bytes_a_pixel: int


def for_each_block(fill: Callable[[Index], None], shape: tuple[int, ...], block: Block, threads: int | None) -> None:
    """Call `fill` with the index of every block."""
    pixels = min(block.pixels, max(_SMALLEST_BLOCK, prod(shape) // _FEWEST_BLOCKS))
    fitting = _WORKING_MEMORY // (pixels * block.bytes_a_pixel)
    count = min(_allowed_threads(threads), fitting, prod(shape) // _PIXELS_A_THREAD)
    blocks = _blocks(shape, pixels)
    taking = threading.Lock()
    stop = threading.Event()

    def work() -> None:
        try:
            while not stop.is_set():
                with taking:
                    index = next(blocks, None)
                if index is None:
                    return
                fill(index)
        except BaseException:  # an error or Ctrl-C in one thread ends them all
            stop.set()
            raise

    if count < 2:
        work()
        return
    with ThreadPoolExecutor(count - 1, "paintmix") as pool:
        helpers = [pool.submit(work) for _ in range(count - 1)]
        work()
        for helper in helpers:
            helper.result()


def _allowed_threads(threads: int | None) -> int:
    setting = os.environ.get("PAINTMIX_THREADS", "").strip()
    if threads is None and not setting:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    text = setting if threads is None else str(threads)
    if not text.isdecimal() or int(text) < 1:
        given = f"PAINTMIX_THREADS={quote_value(setting)}" if threads is None else f"threads={quote_value(threads)}"
        raise PaintmixError(f"{given} is not a number of threads. Give 1 or more.")
    return int(text)


def _blocks(shape: tuple[int, ...], most: int) -> Iterator[Index]:
    """Indices that cut `shape` into contiguous runs of at most `most` pixels."""
    if prod(shape) <= most:
        if prod(shape):
            yield ()
        return
    axis = next(axis for axis in range(len(shape)) if prod(shape[axis + 1 :]) <= most)
    step = most // prod(shape[axis + 1 :])
    for outer in np.ndindex(*shape[:axis]):
        for start in range(0, shape[axis], step):
            yield (*outer, slice(start, start + step))
