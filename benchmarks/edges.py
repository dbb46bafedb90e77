"""How soft a brush's edge is, and how even a ramp: the worst of 255 steps between two saturated colours."""

from __future__ import annotations

import itertools
from argparse import Namespace
from collections.abc import Callable

import mixbox
import numpy as np

from paintmix import brush, mix, ramp
from paintmix.color.colorimetry import delta_e

from .common import table

Rgb = tuple[int, ...]
_SHARES = np.linspace(0, 1, 256)


def run(arguments: Namespace) -> None:
    ways: dict[str, Callable[[Rgb, Rgb], object]] = {
        "`mix`, by parts": lambda a, b: mix([a, b], [1 - _SHARES, _SHARES], model="pigment"),
        "`brush`": lambda a, b: brush(a, b, _SHARES),
        "`ramp`": lambda a, b: ramp(a, b, len(_SHARES)),
        "Mixbox": lambda a, b: [mixbox.lerp(a, b, share) for share in _SHARES],
    }
    pairs = list(itertools.combinations(itertools.product((0, 128, 255), repeat=3), 2))
    rows = []
    for name, way in ways.items():
        paths = np.array([way(a, b) for a, b in pairs])
        worst = delta_e(paths[:, 1:], paths[:, :-1]).max(axis=1)
        rows.append([name, float(np.median(worst)), float(worst.max())])
    table(f"The worst step in ΔE00 of {len(pairs)} pairs (targets: brush 3, ramp 2)", ["", "Median", "Worst"], rows)
