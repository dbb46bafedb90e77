"""Scaling a recipe to an amount of paint, and rounding to what a person can measure."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from typing import NamedTuple

from paintmix.errors import PaintmixError, quote_value

from .amounts import FRACTION, PART, Unit, find_unit, read_number

_AMOUNT = re.compile(rf"\s*({FRACTION}|\d{{0,9}}(?:\.\d{{1,6}}|,\d{{1,2}})?)\s*((?:[^\W\d_]|[ .])*)")
_EIGHTHS = dict(zip((0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875), "⅛¼⅜½⅝¾⅞", strict=True))
#: From this many parts or spoons, a fraction of one more makes no difference that can be seen.
_WHOLE_FROM = 20


class Batch(NamedTuple):
    """A total amount, in whatever unit the user gave."""

    total: float
    unit: str

    @property
    def is_counted(self) -> bool:
        """Whether the unit is drops or the like, which must be whole."""
        return _unit(self.unit).is_counted

    def amounts(self, parts: Mapping[str, float]) -> dict[str, float]:
        """How much of each paint."""
        whole = sum(parts.values())
        return {name: self.total * part / whole for name, part in parts.items()}


def parse_batch(text: str) -> Batch:
    """Read an amount such as "30ml", "2,5 g" or "1½ tsp"."""
    match = _AMOUNT.fullmatch(text)
    total = read_number(match[1]) if match and match[1] else 0
    if not match or total <= 0 or any(letter.isnumeric() for letter in match[2]):
        raise PaintmixError(f"{quote_value(text)} is not an amount. Give a number above zero and a unit, such as 30ml.")
    return Batch(total, match[2].strip())


def least_measurable(unit: str) -> float:
    """The smallest amount that a person can measure in this unit."""
    return float(_unit(unit).least)


def measurable(amount: float, unit: str) -> float:
    """The nearest amount that a person can measure. Only nothing rounds to nothing.

    Drops are whole. Spoons go by eighths up to one and then by quarters, parts by halves, and the rest to two figures.
    """
    if amount <= 0:
        return 0.0
    known = _unit(unit)
    if not known.is_counted and known.least not in _EIGHTHS:
        return float(max(known.least, float(f"{amount:.2g}")))
    step = 1 if amount >= _WHOLE_FROM else max(known.least, 1 / 4) if amount > 1 else known.least
    return float(max(1, math.floor(amount / step + 0.5)) * step)


def amount_in_words(amount: float, unit: str) -> str:
    """Such as "1 drop", "1½ tsp" or "2.5 ml", or "3 parts" with no unit. The amount is not rounded to be measured."""
    known = _unit(unit)
    (whole, rest) = divmod(round(amount, 6), 1)
    is_fraction = known.least in _EIGHTHS and rest in _EIGHTHS
    number = f"{int(whole) or ''}{_EIGHTHS[rest]}" if is_fraction else f"{amount:.6f}".rstrip("0").rstrip(".")
    return f"{number} {known.one if amount == 1 or (is_fraction and not whole) else known.many}"


def _unit(text: str) -> Unit:
    """A unit that is not known keeps its spelling, and is measured as millilitres are."""
    return find_unit(text) or (Unit(text, text, 0.1) if text.strip() else PART)
