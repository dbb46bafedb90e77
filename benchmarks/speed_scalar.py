"""Pairs given as text, against pymixbox's `lerp` on tuples."""

from __future__ import annotations

import random
from collections.abc import Iterator
from itertools import cycle

import mixbox

from paintmix import mix, predict_mix

from .common import race


def rows() -> Iterator[tuple[str, str, str]]:
    chance = random.Random(0)
    hexes = cycle([f"#{chance.getrandbits(24):06x}" for _ in range(20_000)])
    peer, builtin, library, unseen = race(
        lambda: mixbox.lerp((35, 62, 153), (254, 195, 57), 0.5),
        lambda: predict_mix("Admiral Blue", "King's Gold"),
        lambda: mix(["Ultramarine Blue", "Hansa Yellow Light"], [1, 3]),
        lambda: predict_mix(next(hexes), next(hexes)),
        rounds=25,
        calls=300,
    )
    yield (
        "A pair by name: built-in paints, and library pigments",
        "≥ 1×",
        f"{peer / builtin:.1f}× and {peer / library:.1f}×",
    )
    yield "A pair of hex strings, each new", "≥ 3×", f"{peer / unseen:.1f}× ({unseen * 1e6:.1f} µs)"
