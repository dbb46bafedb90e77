"""Each row's recipe, however a spreadsheet keeps it: as text, with a ratio beside it, or in a column for each paint."""

from __future__ import annotations

import re
from collections.abc import Callable

from paintmix.core.errors import PaintmixError, quote_value, quote_values

from .color_table import ColorTable
from .disk import errors_at, warn
from .notation import Parts, names_in, parse_recipe
from .rows import Row, number, optional_number

RecipeOf = Callable[[Row], Parts]

_PAINT_SLOT = re.compile(r"(?:paint|color|pigment|component|ingredient)([1-9a-f])")
_AMOUNT_SLOT = r"(?:parts?|amount|weight|grams|g|ml|qty|quantity|ratio|share|percent){slot}"
_UNIT = re.compile(
    r"\s*[(\[]\s*(g|grams?|mg|ml|parts?|drops?|%|wt ?%)\s*[)\]]$|[ _]+(g|ml|parts|drops|%)$", re.IGNORECASE
)


def read_recipes(table: ColorTable) -> list[Parts]:
    """The recipe of each row. Columns that were not read are named in a note."""
    recipe_of, used = _from_slots(table) or _from_paint_columns(table) or _from_text(table)
    table.note_unused(used)
    recipes = []
    for row in table.rows:
        with errors_at(f"line {row.line}"):
            recipes.append(_in_ratio(recipe_of(row), table.cell(row, "ratio")))
    return recipes


def _from_text(table: ColorTable) -> tuple[RecipeOf, list[int]]:
    names = names_in(row.cell(table.label) for row in table.rows)

    def recipe_of(row: Row) -> Parts:
        if not row.cell(table.label):
            raise PaintmixError("the recipe is empty. Fill it in or drop the row.")
        return parse_recipe(row.cell(table.label), names)

    return recipe_of, []


def _from_slots(table: ColorTable) -> tuple[RecipeOf, list[int]] | None:
    """Columns such as Paint 1, Parts 1, Paint 2, Parts 2."""
    keys = table.columns.keys
    slots: dict[int, int | None] = {}
    for i, key in enumerate(keys):
        if match := _PAINT_SLOT.fullmatch(key):
            pattern = _AMOUNT_SLOT.format(slot=match[1])
            slots[i] = next((j for j, other in enumerate(keys) if re.fullmatch(pattern, other)), None)
    if len(slots) < 2:
        return None

    def recipe_of(row: Row) -> Parts:
        filled = {row_paint: amount for row_paint, amount in slots.items() if row.cell(row_paint)}
        if len(filled) == 1:
            return ((row.cell(next(iter(filled))), 1.0),)
        return tuple((row.cell(i), 1.0 if at is None else _amount(table, row, at, None)) for i, at in filled.items())

    return recipe_of, [i for pair in slots.items() for i in pair if i is not None]


def _from_paint_columns(table: ColorTable) -> tuple[RecipeOf, list[int]] | None:
    """A column for each paint, headed by its name. Such a column is all amounts, and some swatch has none of it."""
    header = table.columns.header
    paints = {}
    for i in table.columns.unknown:
        amounts = [optional_number(_bare(row.cell(i)) or "0") for row in table.rows]
        if all(amount is not None and amount >= 0 for amount in amounts) and any(amounts):
            paints[i] = 0 in amounts
    # One paint, such as the white of a set of tints, may be in every swatch if its heading is plainly a paint's.
    paints = {i: True for i, has_gap in paints.items() if has_gap or "white" in header[i].lower()}
    has_written_mixes = any("+" in row.cell(table.label) for row in table.rows)
    is_complete = all(any(optional_number(_bare(row.cell(i))) for i in paints) for row in table.rows)
    if len(paints) < 2 or (has_written_mixes and not is_complete):
        return None
    names = {i: _UNIT.sub("", header[i]) for i in paints}
    if has_written_mixes and not all(
        any(n.lower() in r.cell(table.label).lower() for r in table.rows) for n in names.values()
    ):
        return None
    warn(table.file, f"each recipe was read from the columns {quote_values(names.values())}.")

    def recipe_of(row: Row) -> Parts:
        return tuple((name, _amount(table, row, i, "0")) for i, name in names.items())

    return recipe_of, list(paints)


def _bare(text: str) -> str:
    """An amount without its unit. A dash is none."""
    return re.sub(r"\s*(%|g|ml)$|^[-–—]$", "", text)


def _amount(table: ColorTable, row: Row, column: int, if_empty: str | None) -> float:
    amount = number(_bare(row.cell(column)) or if_empty or "", quote_value(table.columns.header[column]))
    if amount < 0:
        raise PaintmixError(
            f"{quote_value(table.columns.header[column])} is negative. Give zero or more of each paint."
        )
    return amount


def _in_ratio(parts: Parts, ratio: str) -> Parts:
    """The recipe with the amounts of a ratio such as 1:4."""
    if not ratio or len(parts) == 1:
        return parts
    amounts = [optional_number(_bare(term.strip())) for term in re.split(r"[:/+–-]|\bto\b", ratio)]
    if len(amounts) == 3 and len(parts) == 2 and ratio.endswith(":00"):  # a spreadsheet has taken it for a time
        amounts.pop()
    known = [amount for amount in amounts if amount is not None]
    if len(known) != len(amounts) or len(known) != len(parts):
        raise PaintmixError(
            f"the ratio {quote_value(ratio)} must have a number for each of {len(parts)} paints, as in 1:4."
        )
    written = [amount for _, amount in parts]
    agree = all(
        abs(a * sum(written) - b * sum(known)) < 1e-3 * sum(written) * sum(known)
        for a, b in zip(known, written, strict=True)
    )
    if set(written) != {1} and not agree:
        raise PaintmixError(f"the recipe's parts and the ratio {quote_value(ratio)} disagree. Correct or clear one.")
    return tuple((name, amount) for (name, _), amount in zip(parts, known, strict=True))
