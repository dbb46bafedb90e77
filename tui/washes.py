"""Mixes that hold Water or Medium."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import gcd

from paintmix.box.box import Box
from paintmix.models import get_model
from paintmix.paints.mixture import Mixture
from paintmix.paints.palette import Paint, Palette
from paintmix.pigments.identify import is_thinner

#: Parts of thinner to one of paint, in steps that can be told apart.
DILUTIONS = (0, 1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 70, 100, 150, 200, 300, 500, 700, 1000, 2000)
#: The dilutions of a wash of middle depth, and of a usual glaze in medium.
WASH = 30
GLAZE = 10
LESS_SURE = "Glazes are less sure than mixes: much depends on how thickly you brush."


def box_of(paints: Iterable[Paint]) -> Box:
    """Make a box of just these paints, to ask for its medium, its special pots or its short names."""
    return Box(Palette(paints), None, get_model("pigment", None))


def water_of(box: Box) -> Paint | None:
    """The thinner of a box that is painted in washes."""
    return None if all(map(is_thinner, box.paints)) else box.wash_thinner


def body_of(mixture: Mixture[int]) -> Mixture[int]:
    """The paints that give a mix its colour."""
    return Mixture((paint, parts) for paint, parts in mixture if parts and not is_thinner(paint))


def dilution_of(mixture: Mixture[int]) -> float:
    """A mix's parts of thinner to one of paint; 0 if it lacks either."""
    body = sum(parts for _, parts in body_of(mixture))
    return sum(parts for _, parts in mixture) / body - 1 if body else 0


def thinned(body: Mixture[int], thinner: Paint | None, dilution: int) -> Mixture[int]:
    """Add `dilution` parts of thinner for each part of paint."""
    return Mixture([*body, (thinner, dilution * sum(body.amounts))]) if thinner and dilution and body else body


def next_dilution(dilution: float, by: int) -> int:
    """The next step that is paler, or for a negative `by` deeper."""
    if by > 0:
        return next((step for step in DILUTIONS if step > dilution), DILUTIONS[-1])
    return next((step for step in reversed(DILUTIONS) if step < dilution), 0)


def at_dilution(mixture: Mixture[int], dilution: int, amounts: Sequence[int] | None = None) -> Mixture[int]:
    """Thin a mix to `dilution` by its first thinner alone. The paints keep their places, and may get new `amounts`."""
    given = zip(mixture, amounts or [parts for _, parts in mixture], strict=True)
    body = [0 if is_thinner(paint) else parts for (paint, _), parts in given]
    body[next(i for i, (paint, _) in enumerate(mixture) if is_thinner(paint))] = dilution * sum(body)
    return Mixture((paint, parts // gcd(*body)) for paint, parts in zip(mixture.paints, body, strict=True))
