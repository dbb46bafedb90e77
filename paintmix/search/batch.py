"""Scaling a recipe to an amount of paint."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from typing import NamedTuple

from paintmix.core.errors import PaintmixError, quote_value


class Batch(NamedTuple):
    """A total amount, in whatever unit the user gave."""

    total: float
    unit: str

    def amounts(self, parts: Mapping[str, float]) -> dict[str, float]:
        """How much of each paint."""
        whole = sum(parts.values())
        return {name: self.total * part / whole for name, part in parts.items()}

    def describe(self, parts: Mapping[str, float]) -> str:
        """The amounts in words, each to at least three figures."""
        return " + ".join(
            f"{name} {round(amount, max(0, 2 - math.floor(math.log10(amount)))):g} {self.unit}".rstrip()
            for name, amount in self.amounts(parts).items()
        )


def parse_batch(text: str) -> Batch:
    """Read an amount such as "30ml" or "2,5 g"."""
    match = re.fullmatch(r"\s*(\d{0,9}(?:\.\d{1,6}|,\d{1,2})?)\s*((?:[^\W\d_]|[ .])*)", text)
    total = float(match[1].replace(",", ".")) if match and match[1] else 0
    if not match or total <= 0:
        raise PaintmixError(f"{quote_value(text)} is not an amount. Give a number above zero and a unit, such as 30ml.")
    return Batch(total, match[2].strip())
