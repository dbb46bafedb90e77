"""Finding the paints in a JSON value of any shape, and telling a paint's own fields from a group's members."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import TypeGuard

from paintmix.errors import PaintmixError
from paintmix.pigments.spelling import HUES, codes_in, words_of

from .headings import Columns
from .tubes import is_codes, is_known

_LIST_KEYS = ("colors", "colours", "paints", "swatches", "tubes")
_COLOR_TEXT = re.compile(r"#|(0x)?[\da-f]{6}$|[a-z]+\(|[\d.]+[, ]", re.IGNORECASE)
#: A key that is a colour. Six bare digits are not taken for one by themselves, as they may be a product's number.
_COLOR_KEY = re.compile(
    r"#([\da-f]{6}|(?!\d+$)[\da-f]{3})|(?!\d+$)(0x)?[\da-f]{6}|(rgb|hsl)a?\(.*\)|\d+, ?\d+, ?\d+", re.IGNORECASE
)


def paint_records(value: object, group: str) -> Iterator[tuple[str, dict[str, str]]]:
    """Yield each paint within a JSON value, as the name of its group and its cells by heading."""
    if isinstance(value, list):
        objects = [each for each in value if isinstance(each, dict)]
        # Objects with the same keys are of one sort, so a tube that the library knows speaks for the others.
        tube_keys = {frozenset(each) for each in objects if _is_tube(each) or _has_pigments(each)}
        for each in value:
            if isinstance(each, dict):
                is_group = (_members(each) and frozenset(each) not in tube_keys) or _is_keyed_by_color(each)
                yield from paint_records(each, group) if is_group else [(group, _flattened(each))]
            elif _is_collection(each) and not (len(each) == 2 and isinstance(each[1], str)):
                yield from paint_records(each, group)
            elif isinstance(each, str) and not _COLOR_TEXT.match(each):
                yield group, {"name": each}
            else:
                yield group, _flattened({"name": "", "hex": each})
    elif not isinstance(value, dict):
        raise PaintmixError("it must hold a list of paints.")
    elif _is_keyed_by_color(value):
        yield from ((group, cells) for cells in _by_color(value))
    elif _is_tube(value):
        yield group, _flattened(value)
    elif members := _members(value):
        title = next((value[key] for key in ("name", "brand", "title") if isinstance(value.get(key), str)), group)
        for key, member in members.items():
            if _is_codes_of(key, member):
                yield group, _flattened({"name": key, "pigment": member})
            else:
                yield from paint_records(member, title if key.lower() in _LIST_KEYS else f"{group} {key}".strip())
    elif _is_paint(value):
        yield group, _flattened(value)
    else:
        for name, each in value.items():
            yield group, _flattened({"name": name, **(each if isinstance(each, dict) else {"hex": each})})


def _is_collection(value: object) -> TypeGuard[list[object]]:
    """Tell whether a value is a list of objects or of texts, and so not one colour's numbers."""
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict | str)


def _is_paint(value: dict[str, object]) -> bool:
    """Whether an object's keys are a paint's fields, and not paints' names."""
    columns = Columns([key for key, each in value.items() if not isinstance(each, dict) or key in ("rgb", "color")])
    is_named = any(columns.at(role) is not None for role in ("name", "recipe", "pigment", "hex"))
    return is_named or bool(columns.readings or columns.spectrum) or (bool(columns.rgb) and "r" in columns.keys)


def _members(value: dict[str, object]) -> Mapping[str, object]:
    """Select the members of an object that are groups of paints."""
    nested = {key: each for key, each in value.items() if isinstance(each, dict) or _is_collection(each)}
    listed = {key: each for key, each in nested.items() if key.lower() in _LIST_KEYS}
    if listed and not Columns([key for key in value if key not in listed]).has_color:
        return listed
    objects = {key: each for key, each in nested.items() if isinstance(each, list) and isinstance(each[0], dict)}
    if _is_paint(value):
        return {} if Columns(list(value)).has_color else objects
    groups = {key: each for key, each in nested.items() if not isinstance(each, dict) or not _is_paint(each)}
    return objects or groups


def _flattened(record: dict[str, object]) -> dict[str, str]:
    """Flatten a nested object into text cells by key. An outer key wins over an inner one, and so does its name."""
    is_named = bool(_own_name(record))
    cells: dict[str, str] = {}
    for key, value in record.items():
        if is_named and _is_pigments(key) and (isinstance(value, dict) or _is_collection(value)):
            cells[key] = _pigments_in(value)
        elif isinstance(value, dict):
            inner = _flattened(value)
            if is_named and "name" in inner:
                inner[key] = inner.pop("name")
            cells = inner | cells
        else:
            cells[key] = ",".join(map(str, value)) if isinstance(value, list) else "" if value is None else str(value)
    return cells


def _pigments_in(value: object) -> str:
    """Write a tube's nested pigments as one cell: their codes, or else their names."""
    items = value if isinstance(value, list) else [value]
    names = [_own_name(item) if isinstance(item, dict) else str(item) for item in items]
    return ", ".join(dict.fromkeys(codes_in(str(value)))) or " + ".join(filter(None, names))


def _is_pigments(key: str) -> bool:
    """Tell whether a key is that of a tube's pigments."""
    return Columns([key]).at("pigment") is not None or key.lower() in ("ingredients", "composition", "components")


def _own_name(value: dict[str, object]) -> str:
    """Give the name that an object has among its own texts, or ""."""
    texts = {key: each for key, each in value.items() if isinstance(each, str)}
    at = Columns(list(texts)).label()
    return "" if at is None else list(texts.values())[at]


def _is_tube(value: object) -> bool:
    """Tell whether an object is one named tube, though it has lists that could pass for a group's members."""
    if not isinstance(value, dict) or not (members := _members(value)) or not (name := _own_name(value)):
        return False
    return all(_describes(name, key, member) for key, member in members.items())


def _describes(name: str, key: str, member: object) -> bool:
    """Tell whether a nested value describes the tube of this name, as its hues, pigments or prices do."""
    items = member if isinstance(member, list) else [member]
    if key.lower() in ("colors", "colours") and isinstance(member, list) and all(isinstance(i, str) for i in items):
        texts = [str(item) for item in items]
        if any(map(_COLOR_TEXT.match, texts)):
            return len(texts) == 1 and is_known(name)
        return is_known(name) or all(words_of(text) <= HUES or not is_known(text) for text in texts)
    if key.lower() in _LIST_KEYS:
        return False
    paints = [item for item in items if isinstance(item, dict) and _is_paint(item)]
    if any(Columns(list(paint)).has_color for paint in paints) and not _is_pigments(key):
        return False
    return is_known(name) or not paints


def _has_pigments(value: dict[str, object]) -> bool:
    """Tell whether an object has a name, and nothing nested but pigments with no colours of their own."""
    members = _members(value)
    if not members or not all(map(_is_pigments, members)) or not _own_name(value):
        return False
    return not any(Columns(list(cells)).has_color for _, cells in paint_records(dict(members), ""))


def _by_color(value: dict[str, object]) -> Iterator[dict[str, str]]:
    """Yield the paints of an object whose keys are colours. Each value is a paint's fields, its name or its names."""
    for color, each in value.items():
        for paint in each if isinstance(each, list) else [each]:
            cells = _flattened(paint if isinstance(paint, dict) else {"name": paint})
            yield {"hex": color} | cells


def _is_keyed_by_color(value: dict[str, object]) -> bool:
    """Tell whether most keys are colours, and their values are not."""
    keyed = [each for key, each in value.items() if _COLOR_KEY.fullmatch(key)]
    return 2 * len(keyed) > len(value) and not any(isinstance(each, str) and each.startswith("#") for each in keyed)


def _is_codes_of(name: str, member: object) -> bool:
    """Tell whether a key is a known tube, and its list that tube's Colour Index codes."""
    return (
        _is_collection(member) and all(isinstance(each, str) and is_codes(each) for each in member) and is_known(name)
    )
