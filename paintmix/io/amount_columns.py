"""Which of a log's columns hold amounts of paint, and the amounts in them."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence

from paintmix.errors import PaintmixError, quote_value, quote_values
from paintmix.paints.amounts import PERCENT, UNIT, Term, Unit, find_unit, in_one_unit, read_number

from .color_table import ColorTable
from .headings import AMOUNT
from .recipe_text import NamedAmounts
from .recipe_words import NUMBER
from .rows import Row, optional_number

_CELL = re.compile(rf"({NUMBER}) ?({UNIT})?")
_NOTHING = re.compile(r"[-–—]?|none", re.IGNORECASE)
_NUMBERS = re.compile(rf"[~≈<>+-]? ?{NUMBER}(?: ?[^\W\d]+| ?%|(?: ?(?::|to) ?{NUMBER})+| ?[-–+] ?{NUMBER})?")
_HEADING_UNIT = re.compile(
    rf"\s*[(\[（]\s*(?:in |wt ?)?({UNIT})\s*[)\]）]$|[ _,/]+(?i:(?:in )?(g|ml|mg|grams?|parts|drops|tsp|tbsp))$|\s*(%)$"
    r"|^(%|(?i:parts|drops|grams|ml))[ _]*(?i:of[ _])?(?<![^\W_])(?=\w)"
)
_PAINT_WORD = re.compile(
    r"\b(white|black|gr[ae]y|red|orange|yellow|green|blue|violet|purple|magenta|cyan|pink|brown|ochre|umber|sienna"
    r"|crimson|scarlet|lemon|cobalt|cadmium|ultramarine|phthalo|titanium|zinc|oxide|base|water|medium|binder|thinner"
    r"|extender|gesso|glaze|oil|solvent|turpentine|p(b[kr]?|[gorvwy]) ?\d+)\b"
)
_AMOUNT_WORD = re.compile(rf"\b({AMOUNT}|conc\w*|dilution|tint|dose|dosage|load\w*)\b|%")
#: What is counted or measured about a swatch, and is no part of its recipe.
_OTHER_NUMBERS = re.compile(
    r"\b(coats?|layers?|thickness|film|temp|temperature|humidity|rh|days?|hours?|minutes|age|dry|drying|year|date|time"
    r"|id|page|sheet|card|replicate|rep|repeat|reading|readings|rating|score|price|cost|total|sum|gloss|aperture|angle"
    r"|serial|index|whiteness|yellowness|wi|yi|opacity|contrast|strength|density|munsell|metamerism|stdev|tolerance"
    r"|lightness|chroma|saturation|brightness|luminance|hs[lvb]|pixels?|delta)\b"
    r"|^(batch|sample|swatch|mix|test|trial|patch|row|run|lot|item|cup|pot|jar|well|dab|pile|experiment|attempt|step)"
    r"( ?(no|nr|number|#))?\W*$|^(hue|value|d \w+)$"
    r"|\w (no|nr|number|code)\W*$"
)


def _words(table: ColorTable, column: int) -> str:
    return table.columns.header[column].casefold().replace("_", " ")


def paint_in(heading: str) -> str:
    """The paint that a heading such as "White (g)" names."""
    return _HEADING_UNIT.sub("", heading) or heading


def unit_of(heading: str) -> Unit | None:
    """The unit that a heading such as "White (g)" or "Drops 1" gives its column."""
    if "%" in heading or re.search(r"\b(percent|pct)", heading, re.IGNORECASE):
        return PERCENT
    if match := _HEADING_UNIT.search(heading):
        return find_unit(next(filter(None, match.groups())))
    return (
        next(filter(None, map(find_unit, re.findall(r"[a-zA-Z]{2,}", heading))), None) if _is_amount(heading) else None
    )


def _is_amount(heading: str) -> bool:
    return bool(re.fullmatch(rf"(?:.*[ _])?{AMOUNT}[ _]?[1-9a-f]?", heading, re.IGNORECASE))


def names_a_paint(table: ColorTable, column: int) -> bool:
    """Whether a heading is plainly a paint's, or a thinner's."""
    return bool(_PAINT_WORD.search(_words(table, column)))


def is_no_amount(table: ColorTable, column: int) -> bool:
    """Whether a heading is plainly of something else, such as Coats or Gloss. Gloss Medium is still a thinner."""
    words = _words(table, column)
    is_of_a_reading = re.search(r"\b(index|density|total|coats?)\b|^d \w+$", words)
    is_other = _OTHER_NUMBERS.search(words) or _is_instruments_index(table, column)
    return bool(is_of_a_reading or (is_other and not names_a_paint(table, column)))


def _is_instruments_index(table: ColorTable, column: int) -> bool:
    """Such as Tint or Haze %: it follows the reading, and has decimals that no one would measure paint out by."""
    readings = [*(each.columns[0] for each in table.columns.readings), *(i for _, i in table.columns.spectrum)]
    if column < min(readings, default=column + 1) or not re.search(r"%|\btint\b", _words(table, column)):
        return False
    return any((optional_number(row.cell(column)) or 0) % 0.25 for row in table.rows)


def is_nothing(text: str) -> bool:
    """Whether a cell says that there is none."""
    return bool(_NOTHING.fullmatch(text)) or optional_number(re.sub(rf" ?{UNIT}$", "", text)) == 0


def holds_amounts(table: ColorTable, column: int) -> bool:
    """Whether a column has some amounts, and nothing else."""
    cells = [row.cell(column) for row in table.rows if not is_nothing(row.cell(column))]
    return bool(cells) and all(_CELL.fullmatch(cell) or (optional_number(cell) or 0) > 0 for cell in cells)


def term_at(table: ColorTable, row: Row, name: str, column: int) -> Term:
    """A paint, with the amount in this column."""
    heading = table.columns.header[column]
    text = row.cell(column)
    amount = optional_number(text)
    unit = unit_of(heading)
    if amount is None and (match := _CELL.fullmatch(text)):
        amount = read_number(match[1])
        unit = find_unit(match[2] or "") or unit
    if amount is None and _NOTHING.fullmatch(text):
        return Term(name, 0.0 if text else None, unit if text else None)
    if amount is None:
        raise PaintmixError(f"{quote_value(heading)} is {quote_value(text)}, and it must be a number.")
    if amount < 0:
        raise PaintmixError(f"{quote_value(heading)} is negative. Give zero or more of each paint.")
    return Term(name, amount, unit)


def as_parts(terms: Sequence[Term]) -> NamedAmounts:
    """The amounts in one unit. Where only one unit is named, it is that of them all."""
    terms = [term for term in terms if term.amount != 0]
    units = {term.unit for term in terms if term.unit}
    text = " + ".join(term.name for term in terms)
    total = sum(term.amount or 0 for term in terms)
    if len(terms) == 1 and units == {PERCENT} and total not in (1, 100):
        raise PaintmixError(f"{quote_value(text)} is {total:g}% of the mix. Add the paint that makes up the rest.")
    missing = [term.name for term in terms if term.amount is None]
    if missing and len(terms) > 1 and PERCENT not in units:
        raise PaintmixError(f"the amount of {quote_value(missing[0])} is empty, and it must be a number.")
    are_shares = not missing and abs(total - 1) < 0.015
    if len(terms) == 1 or (len(units) == 1 and (PERCENT not in units or are_shares)):
        terms = [term._replace(unit=None) for term in terms]
    return tuple(zip((term.name for term in terms), in_one_unit(terms, text)[0], strict=True))


def refuse_unread_numbers(table: ColorTable, used: Collection[int], ratio: int | None) -> None:
    """Stop at a column of numbers that was not understood, since it may be part of each recipe."""
    columns = table.columns
    unread = {*columns.unknown, *columns.every("ratio")} - {*used, ratio, table.label}
    doubtful = [i for i in sorted(unread) if _holds_numbers(table, i) and _may_be_amounts(table, i, used)]
    if doubtful:
        raise PaintmixError(
            f"the numbers under {quote_values(columns.header[i] for i in doubtful)} were not understood, and the "
            'recipes may be wrong without them. If they are amounts, write each recipe like "Cobalt:1 + White:4", or '
            'give every paint a column headed like "White (parts)". If not, head the column "Notes" or drop it.'
        )


def _holds_numbers(table: ColorTable, column: int) -> bool:
    cells = [row.cell(column) for row in table.rows if not is_nothing(row.cell(column))]
    numbers = sum(bool(_NUMBERS.fullmatch(cell)) or optional_number(cell) is not None for cell in cells)
    return numbers > 0 and (2 * numbers >= len(cells) or _speaks_of_amounts(table, column))


def _speaks_of_amounts(table: ColorTable, column: int) -> bool:
    """Whether a heading speaks of a paint or of an amount."""
    return names_a_paint(table, column) or bool(_AMOUNT_WORD.search(_words(table, column)))


def _may_be_amounts(table: ColorTable, column: int, used: Collection[int]) -> bool:
    if is_no_amount(table, column):
        return False
    if _speaks_of_amounts(table, column) or {column - 1, column + 1} & set(used):
        return True
    cells = [row.cell(column) for row in table.rows]
    labels = [row.cell(table.label) for row in table.rows]
    if table.columns.readings or table.columns.spectrum:
        # Instruments add indices of their own without end. Whole numbers that tell namesakes apart are not those.
        is_whole = all(cell.isdigit() or ":" in cell or is_nothing(cell) for cell in cells)
        return is_whole and len(set(zip(labels, cells, strict=True))) > len(set(labels))
    is_row_count = len(cells) > 2 and cells == [str(n + 1) for n in range(len(cells))]
    return not (is_row_count and column == 0 and len(set(labels)) == len(labels))
