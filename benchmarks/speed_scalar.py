"""Single colours, against pymixbox on tuples."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator
from itertools import cycle

import mixbox

from paintmix import brush, lerp, mix, predict_mix

from .common import race

Rows = Iterator[tuple[str, str, str]]
Rgb = tuple[int, ...]
#: Rounds are short, so that on a busy machine some are not interrupted.
_ROUNDS = 100
_CALLS = 75


def rows() -> Rows:
    yield from _strokes()
    yield from _texts()


def _strokes() -> Rows:
    """Every call has new colours and a new share, as in a drawing program."""
    chance = random.Random(0)
    dabs = [(*(tuple(chance.randbytes(3)) for _ in range(3)), chance.random()) for _ in range(_ROUNDS * _CALLS)]

    def on_next_dab(job: Callable[[Rgb, Rgb, Rgb, float], object]) -> Callable[[], object]:
        remaining = iter(dabs)
        return lambda: job(*next(remaining))

    peer, lerped, brushed, peer_of_three, three = race(
        on_next_dab(lambda a, b, _, t: mixbox.lerp(a, b, t)),
        on_next_dab(lambda a, b, _, t: lerp(a, b, t)),
        on_next_dab(lambda a, b, _, t: brush(a, b, t)),
        on_next_dab(lambda a, b, c, t: _three_by_mixbox(a, b, c, t / 2, 0.5, 0.5 - t / 2)),
        on_next_dab(lambda a, b, c, t: mix([a, b, c], [t / 2, 0.5, 0.5 - t / 2], model="pigment")),
        rounds=_ROUNDS,
        calls=_CALLS,
    )
    yield "`lerp`, with new colours and a new share", "≥ 1.3×", f"{peer / lerped:.1f}× ({lerped * 1e6:.1f} µs)"
    yield "`brush` on one colour, likewise", "≥ 1×", f"{peer / brushed:.1f}× ({brushed * 1e6:.1f} µs)"
    yield (
        "Three colours by `mix`, `pigment`, against pymixbox's latents",
        "≥ 1×",
        f"{peer_of_three / three:.1f}× ({three * 1e6:.1f} µs)",
    )


def _three_by_mixbox(a: Rgb, b: Rgb, c: Rgb, of_a: float, of_b: float, of_c: float) -> Rgb:
    latents = zip(mixbox.rgb_to_latent(a), mixbox.rgb_to_latent(b), mixbox.rgb_to_latent(c))  # noqa: B905
    return mixbox.latent_to_rgb([of_a * x + of_b * y + of_c * z for x, y, z in latents])


def _texts() -> Rows:
    chance = random.Random(0)
    hexes = cycle([f"#{chance.getrandbits(24):06x}" for _ in range(20_000)])
    peer, builtin, library, unseen = race(
        lambda: mixbox.lerp((35, 62, 153), (254, 195, 57), 0.5),
        lambda: predict_mix("Admiral Blue", "King's Gold"),
        lambda: mix(["Ultramarine Blue", "Hansa Yellow Light"], [1, 3]),
        lambda: predict_mix(next(hexes), next(hexes)),
        rounds=_ROUNDS,
        calls=_CALLS,
    )
    yield (
        "A pair by name: built-in paints, and library pigments",
        "≥ 1×",
        f"{peer / builtin:.1f}× and {peer / library:.1f}×",
    )
    yield "A pair of hex strings, each new", "≥ 3×", f"{peer / unseen:.1f}× ({unseen * 1e6:.1f} µs)"
