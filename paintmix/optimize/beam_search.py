"""Beam search: candidates grow a step at a time, and only the cheapest of each round go on."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

Candidate = TypeVar("Candidate")


def beam_search(
    start: Candidate,
    expand: Callable[[Sequence[Candidate]], Sequence[Candidate]],
    cost: Callable[[Sequence[Candidate]], ArrayLike],
    widths: Iterable[int],
) -> Iterator[list[Candidate]]:
    """Yield each round's candidates, the cheapest first. It ends early if a round has none.

    Args:
        start: What the first round grows from.
        expand: Takes some candidates to all those that are one step further.
        cost: Takes candidates to their costs.
        widths: For each round, how many of the last round's candidates are expanded.
    """
    beam = [start]
    for width in widths:
        grown = expand(beam[:width])
        if not len(grown):
            return
        beam = [grown[i] for i in np.argsort(cost(grown), kind="stable")]
        yield beam
