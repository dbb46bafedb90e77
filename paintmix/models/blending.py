"""Mixing paints that have been looked up and checked."""

from __future__ import annotations

from collections.abc import Sequence
from math import fsum

from paintmix.errors import PaintmixError
from paintmix.gslc import Vector
from paintmix.paints.palette import Paint

from .base import Model


def mix_paints(model: Model, paints: Sequence[Paint], parts: Sequence[float]) -> Vector:
    """The unrounded mix of resolved paints in checked parts."""
    most = max(parts)
    if most == 0:
        raise PaintmixError("Every part is zero, so there is no paint. Make at least one part positive.")
    used = [(paint, part / most) for paint, part in zip(paints, parts, strict=True) if part > 0]
    # Sorted, so that even rounding cannot depend on the order.
    used.sort(key=lambda term: (term[0].name or "", term[0].known_rgb(), term[0].pigment or "", term[1]))
    if model.merges_repeats:
        merged: dict[Paint, float] = {}
        for paint, part in used:
            merged[paint] = merged.get(paint, 0.0) + part
        used = list(merged.items())
    if len(used) == 1:
        return used[0][0].known_rgb()
    total = fsum([part for _, part in used])
    if len(used) == 2 and not (
        model.merges_repeats and any(paint.name or paint.code or paint.pigment for paint, _ in used)
    ):
        (one, first), (other, second) = used
        if first == second:
            return model.pair(one.known_rgb(), other.known_rgb())
        return model.mix_two(one.known_rgb(), other.known_rgb(), first / total, second / total)
    return model.blend([model.encode_paint(paint) for paint, _ in used], [part / total for _, part in used])
