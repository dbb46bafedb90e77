"""Amounts as painters write them: numbers with fractions, and the units that paint is measured in."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from paintmix.errors import PaintmixError, quote_value


class Unit(NamedTuple):
    """A unit, its size as a volume or as a weight if it has one, and the least of it that a person can measure."""

    one: str
    many: str
    least: float
    ml: float = 0.0
    grams: float = 0.0
    spellings: str = ""

    @property
    def is_counted(self) -> bool:
        """Whether only whole ones can be taken."""
        return self.least == 1


PART = Unit("part", "parts", 1 / 2)
PERCENT = Unit("%", "%", 0.1, spellings="percent")
#: Spoons, cups and ounces are the US customary ones, and a drop is the pharmacopoeias' twentieth of a millilitre.
#: An ounce is a fluid ounce beside volumes, and a weight beside weights.
_UNITS = (
    PART,
    PERCENT,
    Unit("drop", "drops", 1, ml=0.05),
    Unit("ml", "ml", 0.1, ml=1, spellings="cc millilitre milliliter"),
    Unit("cl", "cl", 0.01, ml=10, spellings="centilitre centiliter"),
    Unit("dl", "dl", 0.001, ml=100, spellings="decilitre deciliter"),
    Unit("l", "l", 0.001, ml=1000, spellings="litre liter ltr"),
    Unit("tsp", "tsp", 1 / 8, ml=4.92892159375, spellings="teaspoon"),
    Unit("tbsp", "tbsp", 1 / 8, ml=14.78676478125, spellings="tablespoon tbs"),
    Unit("spoon", "spoons", 1 / 8, spellings="spoonful"),
    Unit("cup", "cups", 1 / 8, ml=236.5882365),
    Unit("fl oz", "fl oz", 1 / 8, ml=29.5735295625, spellings="fluidounce"),
    Unit("oz", "oz", 1 / 8, ml=29.5735295625, grams=28.349523125, spellings="ounce"),
    Unit("pint", "pints", 0.01, ml=473.176473),
    Unit("quart", "quarts", 0.01, ml=946.352946, spellings="qt"),
    Unit("gallon", "gallons", 0.001, ml=3785.411784, spellings="gal"),
    Unit("mg", "mg", 10, grams=0.001, spellings="milligram"),
    Unit("g", "g", 0.1, grams=1, spellings="gram gramme"),
    Unit("kg", "kg", 0.001, grams=1000, spellings="kilo kilogram"),
    Unit("lb", "lb", 0.01, grams=453.59237, spellings="pound"),
    Unit("scoop", "scoops", 1 / 2),
    Unit("touch", "touches", 1),
    *(Unit(word, word + "s", 1) for word in ("dab", "blob", "dot", "drip", "pea", "pump", "squirt", "brushful")),
)
_SPELLINGS = {
    spelling.replace(" ", "") + ending: unit
    for unit in _UNITS
    for spelling in (unit.one, unit.many, *unit.spellings.split())
    for ending in ("", "s")
}

_GLYPHS = "¼½¾⅐⅑⅒⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"
#: Such as ¾, 1½, 1/2, 1 1/2 or 1-1/2.
FRACTION = rf"(?:(?:\d{{1,9}}[ -]?)?[{_GLYPHS}]|(?:\d{{1,9}}[ -])?\d{{1,6}} ?[/⁄] ?\d{{1,6}})"
#: Any spelling of a known unit.
UNIT = r"(?i:fl\.? ?oz|fluid ounces?|" + "|".join(sorted(_SPELLINGS, key=len, reverse=True)) + r")\.?"
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")


class Term(NamedTuple):
    """A paint of a recipe as it was written. Its amount and its unit may each be left out."""

    name: str
    amount: float | None = None
    unit: Unit | None = None


def find_unit(text: str) -> Unit | None:
    """The known unit with this spelling."""
    return _SPELLINGS.get(re.sub(r"[\s.]", "", text).lower())


def read_number(text: str) -> float:
    """The value of a decimal, or of a `FRACTION`."""
    if text[-1] in _GLYPHS:
        return float(text[:-1].strip(" -") or 0) + unicodedata.numeric(text[-1])
    if re.fullmatch(FRACTION, text):
        *whole, above, below = map(int, re.findall(r"\d+", text))
        if not below:
            raise PaintmixError(f"The amount {quote_value(text)} divides by zero. Write a fraction like 1/2.")
        return sum(whole) + above / below
    if _THOUSANDS.fullmatch(text):
        raise PaintmixError(f"The part {text} may have a decimal or a thousands comma. Write it with a dot or none.")
    return float(text.replace(",", "."))


def in_one_unit(terms: Sequence[Term], text: str) -> tuple[list[float], str]:
    """The amounts in the smallest of their units, and that unit. Parts and percentages have none."""
    units = list(dict.fromkeys(term.unit for term in terms if term.unit))
    amounts = [1.0 if term.amount is None else term.amount for term in terms]
    if units in ([], [PART]):
        return amounts, ""
    if PERCENT in units:
        return _percentages(terms, text), ""
    for term in terms:
        if term.unit is None:
            raise PaintmixError(
                f"In {quote_value(text)}, {quote_value(term.name)} has no unit. Give every paint one, or none."
            )
    sizes = _sizes(units, text)
    smallest = min(units, key=sizes.__getitem__)
    scales = [sizes[term.unit] / sizes[smallest] for term in terms if term.unit]
    return [float(f"{amount * scale:.10g}") for amount, scale in zip(amounts, scales, strict=True)], smallest.many


def _sizes(units: Sequence[Unit], text: str) -> dict[Unit, float]:
    if len(units) == 1:
        return {units[0]: 1.0}
    for sizes in ({unit: unit.ml for unit in units}, {unit: unit.grams for unit in units}):
        if all(sizes.values()):
            return sizes
    for unit in units:
        if not unit.ml and not unit.grams:
            raise PaintmixError(
                f"{quote_value(text)} mixes {unit.many}, which have no fixed size, with another unit. Use one unit."
            )
    raise PaintmixError(f"{quote_value(text)} mixes weight with volume, and paints differ in density. Use one of them.")


def _percentages(terms: Sequence[Term], text: str) -> list[float]:
    """One paint may be left without an amount, and takes the rest."""
    given = [term.amount for term in terms if term.amount is not None]
    if any(term.amount is not None and term.unit is not PERCENT for term in terms):
        raise PaintmixError(f"{quote_value(text)} mixes percentages with other amounts. Use one kind.")
    total = sum(given)
    left_out = len(terms) - len(given)
    if left_out > 1:
        raise PaintmixError(
            f"{quote_value(text)} leaves {left_out} paints without a percentage. Only one may take the rest."
        )
    if left_out and total >= 100:
        raise PaintmixError(f"The percentages in {quote_value(text)} add up to {total:g}, leaving none for the rest.")
    rounding = 0.5 * len(given)  # three thirds may be written as 33% each
    if total > 100 + rounding or (not left_out and len(terms) > 1 and total < 100 - rounding):
        raise PaintmixError(f"The percentages in {quote_value(text)} add up to {total:g}. Make them add up to 100.")
    return [float(f"{100 - total:.10g}") if term.amount is None else term.amount for term in terms]
