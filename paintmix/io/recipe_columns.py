"""Each row's recipe, however a spreadsheet keeps it: as text, with a ratio beside it, or in a column for each paint."""

from __future__ import annotations

import re
from collections.abc import Callable

from paintmix.errors import PaintmixError, quote_value, quote_values
from paintmix.paints.amounts import Term

from .amount_columns import (
    as_parts,
    holds_amounts,
    is_no_amount,
    is_nothing,
    names_a_paint,
    paint_in,
    refuse_unread_numbers,
    term_at,
    unit_of,
)
from .color_table import ColorTable
from .disk import errors_at, warn
from .headings import AMOUNT, PAINT
from .recipe_text import NamedAmounts, names_in, parse_recipe
from .rows import Row, optional_number

#: How to read a row's recipe, and the columns that this uses.
Reader = tuple[Callable[[Row], NamedAmounts], list[int]]

_PAINT_SLOT = re.compile(rf"{PAINT}([1-9a-f])(?:name)?|(?:first|second|third|fourth){PAINT}")
_PARTNER = re.compile(rf"(?:mixed|tinted|thinned)?with|plus|(?:added|other){PAINT}")
_PURE = re.compile(r"pure|neat|masstone|full( strength)?|straight|tube|n/?a", re.IGNORECASE)


def read_recipes(table: ColorTable) -> list[NamedAmounts]:
    """The recipe of each row. Where a mix takes a row for each paint, the table is left with one row for the mix.

    A column that was not read stops the reading if it holds numbers, and is otherwise named in a note.
    """
    recipe_of, used = _from_slots(table) or _from_rows(table) or _from_paint_columns(table) or _from_text(table)
    ratio = table.columns.at("ratio")
    if ratio in used:
        ratio = None
    refuse_unread_numbers(table, used, ratio)
    recipes = []
    first_ratios: dict[NamedAmounts, str] = {}
    for row in table.rows:
        with errors_at(f"line {row.line}"):
            parts = recipe_of(row)
            if ratio is not None and len(parts) == 1:
                _check_pure(parts[0][0], row.cell(ratio), first_ratios.setdefault(parts, row.cell(ratio)))
            elif ratio is not None and row.cell(ratio):
                parts = _in_ratio(parts, row.cell(ratio), table.columns.header[ratio])
            recipes.append(parts)
    table.note_unused(used)
    return recipes


def _from_text(table: ColorTable) -> Reader:
    texts = {row: row.cell(table.label) for row in table.rows}
    names = names_in(texts.values())

    def recipe_of(row: Row) -> NamedAmounts:
        if not texts[row]:
            raise PaintmixError("the recipe is empty. Fill it in or drop the row.")
        return parse_recipe(texts[row], names)

    return recipe_of, []


def _headed(table: ColorTable, pattern: str) -> list[int]:
    """The columns with such a heading, other than a colour's."""
    columns = table.columns
    colors = {*columns.rgb, columns.at("hex")}
    return [i for i, key in enumerate(columns.keys) if re.fullmatch(pattern, key) and i not in colors]


def _slots(table: ColorTable) -> dict[int, int | None]:
    """Each column that names a paint of the mix, with the column of its amount."""
    keys = table.columns.keys
    paints = _headed(table, f"{_PAINT_SLOT.pattern}|{_PARTNER.pattern}")
    if len(paints) == 1:
        paints = sorted(paints + _headed(table, f"{PAINT}|base")[:1])
    slots: dict[int, int | None] = {}
    for i in paints:
        match = _PAINT_SLOT.fullmatch(keys[i])
        slot = rf"{PAINT}?{match[1]}" if match and match[1] else re.escape(keys[i])
        slots[i] = next(iter(_headed(table, rf"{AMOUNT}(?:of)?{slot}|{slot}{AMOUNT}")), None)
    spare = [i for i in _headed(table, rf"{AMOUNT}\d?") if i not in slots.values()]
    without = [i for i, amount in slots.items() if amount is None]
    for step in (1, -1):
        if without and all(i + step in spare and holds_amounts(table, i + step) for i in without):
            return slots | {i: i + step for i in without}
    return slots


def _from_slots(table: ColorTable) -> Reader | None:
    """Columns such as Paint 1, Parts 1, Paint 2, Parts 2."""
    slots = _slots(table)
    header = table.columns.header
    amounts = [i for i in slots.values() if i is not None]
    has_amounts = bool(amounts) or table.columns.at("ratio") is not None
    if len(slots) < 2 or (not has_amounts and all(holds_amounts(table, i) for i in slots)):
        return None
    # "Parts 2" alone is so many parts to one of the first paint.
    is_to_one = all("part" in header[i].lower() for i in amounts)

    def recipe_of(row: Row) -> NamedAmounts:
        terms = []
        for paint, amount in slots.items():
            name = row.cell(paint)
            if not is_nothing(name):
                terms.append(
                    Term(name, 1.0 if is_to_one else None) if amount is None else term_at(table, row, name, amount)
                )
            elif amount is not None and not is_nothing(row.cell(amount)):
                raise PaintmixError(f"{quote_value(header[amount])} has no paint. Name it, or clear the amount.")
        parts = as_parts(terms)
        return ((parts[0][0], 1.0),) if len(parts) == 1 else parts

    return recipe_of, [*slots, *amounts]


def _from_rows(table: ColorTable) -> Reader | None:
    """Columns such as Mix, Paint, Amount, with a row for each paint of a mix. An empty Mix is the one above."""
    paint, amount = (next(iter(_headed(table, pattern)), None) for pattern in (f"{PAINT}(?:name)?", AMOUNT))
    mix = next(
        iter(_headed(table, r"(recipe|mix|mixture|sample|swatch|batch|trial)(id|no|number|name)?|name|id")), None
    )
    if paint is None or amount is None or mix is None or not holds_amounts(table, amount):
        return None
    mixes: dict[str, list[Row]] = {}
    label = ""
    for row in table.rows:
        label = row.cell(mix) or label
        mixes.setdefault(label, []).append(row)
    if all(len({row.cell(paint) for row in rows}) == 1 for rows in mixes.values()):
        return None
    columns = table.columns
    colors = [*columns.rgb, columns.at("hex"), *(i for each in columns.readings for i in each.columns)]
    colors += [i for _, i in columns.spectrum]
    members = {}
    for label, rows in mixes.items():
        colored = {tuple(map(row.cell, colors)): row for row in rows if any(map(row.cell, colors))}
        if len(colored) > 1:
            raise PaintmixError(f"line {rows[0].line}: the rows of {quote_value(label)} differ in colour. Give it one.")
        members[next(iter(colored.values()), rows[0])] = rows
    table.rows = list(members)

    def recipe_of(row: Row) -> NamedAmounts:
        return as_parts([term_at(table, each, each.cell(paint), amount) for each in members[row]])

    return recipe_of, [mix, paint, amount]


def _from_paint_columns(table: ColorTable) -> Reader | None:
    """A column for each paint, headed by its name. Some swatch has none of it, or the heading is plainly a paint's."""
    header = table.columns.header
    labels = [row.cell(table.label) for row in table.rows]
    amounts = _headed(table, AMOUNT)
    names = {
        i: paint_in(header[i])
        for i in table.columns.unknown
        if i not in amounts
        and holds_amounts(table, i)
        and not is_no_amount(table, i)
        and (names_a_paint(table, i) or unit_of(header[i]) or any(is_nothing(row.cell(i)) for row in table.rows))
    }
    # In a ladder such as Paint, Paint (g), White (g), the row names the first paint.
    is_ladder = table.label in _headed(table, PAINT) and len(amounts) == 1 and holds_amounts(table, amounts[0])
    own = amounts if is_ladder else []
    if len(names) + len(own) < 2:
        return None
    is_complete = all(any(not is_nothing(row.cell(i)) for i in (*names, *own)) for row in table.rows)
    if any("+" in label for label in labels):
        is_named = all(any(name.lower() in label.lower() for label in labels) for name in names.values())
        if own or not (is_complete and is_named):
            return None
    elif not own and table.label in _headed(table, PAINT) and len(set(labels)) < len(labels):
        return None  # the rows name a paint whose amount is not among these
    warn(table.file, f"each recipe was read from the columns {quote_values(names.values())}.")

    def recipe_of(row: Row) -> NamedAmounts:
        paints = dict.fromkeys(own, row.cell(table.label)) | {i: name for i, name in names.items() if row.cell(i)}
        return as_parts([term_at(table, row, name, i) for i, name in paints.items()])

    return recipe_of, [*names, *own]


def _ratio_terms(ratio: str) -> list[float | None]:
    terms = re.split(r"[:/+–-]|\bto\b", ratio)
    return [optional_number(re.sub(r"\s*(%|g|ml|parts?|drops?)$", "", term.strip())) for term in terms]


def _check_pure(name: str, ratio: str, first: str) -> None:
    """Refuse a ratio beside one paint, unless it says that the paint is pure. `first` is that of its first row."""
    terms = _ratio_terms(ratio)
    if is_nothing(ratio) or _PURE.fullmatch(ratio) or terms in ([1], [100]):
        return
    is_all_one = len(terms) > 1 and None not in terms and sum(map(bool, terms)) == 1
    is_lone_amount = len(terms) == 1 and ratio == first and "%" not in ratio and (terms[0] or 0) > 1
    if not is_all_one and not is_lone_amount:
        raise PaintmixError(
            f"{quote_value(name)} has the ratio {quote_value(ratio)}, but to what? Name the other paint, as in "
            f"{quote_value(name + ' + White')}, or clear the ratio if the paint is pure."
        )


def _is_reversed(parts: NamedAmounts, heading: str) -> bool:
    """Whether a heading such as "Ratio (white:colour)" puts the second of two paints first."""
    match = re.search(r"(\w+) ?(?::|/| to ) ?\w", heading.lower())
    if not match or len(parts) != 2:
        return False
    first, second = (match[1] in name.lower().split() for name, _ in parts)
    return not first and (second or match[1] == "b")


def _in_ratio(parts: NamedAmounts, ratio: str, heading: str) -> NamedAmounts:
    """The recipe with the amounts of a ratio such as 1:4."""
    amounts = _ratio_terms(ratio)
    if len(amounts) == 3 and len(parts) == 2 and ratio.endswith(":00"):  # a spreadsheet has taken it for a time
        amounts.pop()
    known = [amount for amount in amounts if amount is not None]
    if len(known) != len(amounts) or len(known) != len(parts):
        raise PaintmixError(
            f"the ratio {quote_value(ratio)} must have a number for each of {len(parts)} paints, as in 1:4."
        )
    if _is_reversed(parts, heading):
        known.reverse()
    written = [amount for _, amount in parts]
    agree = all(
        abs(a * sum(written) - b * sum(known)) < 1e-3 * sum(written) * sum(known)
        for a, b in zip(known, written, strict=True)
    )
    if set(written) != {1} and not agree:
        raise PaintmixError(f"the recipe's parts and the ratio {quote_value(ratio)} disagree. Correct or clear one.")
    return tuple((name, amount) for (name, _), amount in zip(parts, known, strict=True))
