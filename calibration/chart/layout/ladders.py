"""Ladders: cells that go step by step from one paint towards another.

After a ladder's name may come its number of cells, as in "tints:6", when it was mixed by eye; or the parts of its
mixes, as in "tints:1:1,1:4".
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from paintmix import limits
from paintmix.errors import PaintmixError, quote_value
from paintmix.io.recipe_text import NamedAmounts
from paintmix.names import name_key

from .grid import Layout

Ratio = tuple[float, float]

#: The parts of the paint, and of what is added to it, where a ladder is printed with no steps given.
USUAL_STEPS: dict[str, tuple[Ratio, ...]] = {
    "tints": ((1, 1), (1, 3), (1, 9)),
    "shades": ((19, 1), (5, 1), (2, 1)),
    "washes": ((1, 1), (1, 4), (1, 15)),
    "values": ((1, 1), (1, 3), (1, 9)),
    "ladders": ((4, 1), (1, 1), (1, 4)),
}
#: Washes from deep to pale. Printed sheets rely on the steps of plain "washes", which all lie at the deep end.
DEEP_TO_PALE = "washes:1:5,1:20,1:60,1:200"
#: The parts added to one of paint in the first and the last step of a ladder mixed by eye. The fit starts from these.
_SPAN_BY_EYE = {"tints": (0.5, 10.0), "shades": (0.05, 1.0), "washes": (1.0, 30.0), "values": (0.5, 10.0)}
#: What each kind adds, and the words by which it is known among the painter's own paints.
_ADDED = {
    "tints": ("White", "white", "blanc", "blanco", "bianco", "weiss", "titanweiss", "pw6"),
    "shades": ("Black", "black", "noir", "negro", "nero", "schwarz"),
    "washes": ("Water", "water", "medium"),
}


def ladder_layout(kind: str, steps: str, paints: Sequence[str]) -> Layout:
    """A ladder of one of the kinds in USUAL_STEPS. `steps` is what follows its name, or ""."""
    ratios, by_eye = _ratios(kind, steps)
    if kind == "ladders":
        lines = [(*_ladder(a, b, ratios), ((b, 1.0),)) for a, b in _pairs(paints)]
    elif kind == "values":
        white, others = _added("tints", paints)
        black, others = _added("shades", others)
        shades = _by_eye("shades", len(ratios)) if steps else USUAL_STEPS["shades"]
        lines = [(*_ladder(paint, black, shades)[:0:-1], *_ladder(paint, white, ratios)) for paint in others]
    else:
        added, others = _added(kind, paints)
        lines = [_ladder(paint, added, ratios) for paint in others]
    if not lines:
        raise PaintmixError(f'The "{kind}" layout needs a paint to add to. Name one in --paints.')
    used = dict.fromkeys([*paints, *(name for line in lines for parts in line for name, _ in parts)])
    mixes = frozenset((r, c) for r, line in enumerate(lines) for c, parts in enumerate(line) if len(parts) > 1)
    name = f"{kind}:{steps}" if steps else kind
    layout = Layout(tuple(lines), tuple(used), name, mixes if by_eye else frozenset(), tuple(paints))
    return layout if kind == "ladders" else layout.transposed()


def even_steps(count: int) -> list[Ratio]:
    """So many mixes, evenly spaced between two paints."""
    return [(float(count - step), float(step + 1)) for step in range(count)]


def _ladder(paint: str, added: str, ratios: Sequence[Ratio]) -> tuple[NamedAmounts, ...]:
    return ((paint, 1.0),), *(((paint, float(own)), (added, float(other))) for own, other in ratios)


def _pairs(paints: Sequence[str]) -> list[tuple[str, str]]:
    pairs = list(zip(paints[::2], paints[1::2], strict=False))
    if len(paints) % 2 or any(first == second for first, second in pairs):
        raise PaintmixError('The "ladders" layout takes its paints two by two: the ends of each ladder, in order.')
    return pairs


def _added(kind: str, paints: Sequence[str]) -> tuple[str, list[str]]:
    """The paint that a kind of ladder adds, and the others. It is the last one so named."""
    usual, *words = _ADDED[kind]
    # "Cadmium Red Medium" is no medium, so a thinner has to be the whole name.
    named = [p for p in paints if set(words) & set([p.casefold()] if kind == "washes" else p.casefold().split())]
    added = named[-1] if named else usual
    return added, [paint for paint in paints if name_key(paint) != name_key(added)]


def _ratios(kind: str, steps: str) -> tuple[Sequence[Ratio], bool]:
    """The ladder's mixes, and whether they were made by eye."""
    if not steps:
        return USUAL_STEPS[kind], False
    if steps.isdecimal():
        mixes = {"ladders": int(steps) - 2, "values": (int(steps) - 1) / 2}.get(kind, int(steps) - 1)
        if mixes < 1 or mixes % 1 or int(steps) > limits.CHART_SIDE:
            odd = " an odd number," if kind == "values" else ""
            raise PaintmixError(f'A ladder of "{kind}" has{odd} from 3 to {limits.CHART_SIDE} cells, not {steps}.')
        return _by_eye(kind, int(mixes)), True
    try:
        ratios = [(float(own), float(added)) for own, added in (step.split(":") for step in steps.split(","))]
    except ValueError:
        ratios = []
    mixed = [ratio for ratio in ratios if 0 not in ratio]
    if kind == "values" or not mixed or not all(0 < part < math.inf for ratio in mixed for part in ratio):
        parts = "" if kind == "values" else f', or the parts of its mixes, as in "{kind}:1:1,1:4"'
        raise PaintmixError(f'{quote_value(steps)} is not a ladder\'s steps. Give its cells, as in "{kind}:7"{parts}.')
    limits.check(len(mixed), limits.CHART_SIDE - 2, "steps", "Split the chart.")
    return mixed, False


def _by_eye(kind: str, count: int) -> list[Ratio]:
    if kind == "ladders":
        return even_steps(count)
    first, last = _SPAN_BY_EYE[kind]
    places = [step / (count - 1) for step in range(count)] if count > 1 else [0.5]
    return [(1.0, float(f"{first * (last / first) ** place:.3g}")) for place in places]
