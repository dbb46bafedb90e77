"""Readers of tables in text that is not simply delimited: CGATS, Markdown and JSON.

To add a format, write a function from its text to `Numbered` rows, with the header among them, and recognise it in
`marked_up_rows`. It then works for palettes, layouts and measurements alike.
"""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Mapping
from typing import TypeGuard

from paintmix import limits
from paintmix.errors import PaintmixError

from .disk import warn
from .headings import Columns
from .json_documents import parse_json_text

#: Rows of cells, each with its line or entry number for messages. A row that was made up has the number 0.
Numbered = Iterator[tuple[int, list[str]]]

_MARKDOWN_RULE = re.compile(r"^[ \t]*\|?(?:[ \t]*:?-+:?[ \t]*\|)+(?:[ \t]*:?-+:?)?[ \t]*\r?$", re.MULTILINE)
_CGATS_CONDITION = re.compile("ILLUMINA|OBSERVER|WEIGHTING|MEASUREMENT_SOURCE")
_CGATS_MARKS = ("BEGIN_DATA_FORMAT", "END_DATA_FORMAT", "BEGIN_DATA", "END_DATA")
_LIST_KEYS = ("colors", "colours", "paints", "swatches", "tubes")
_COLOR_TEXT = re.compile(r"#|(0x)?[\da-f]{6}$|[a-z]+\(|[\d.]+[, ]", re.IGNORECASE)
_CGATS_WORD = re.compile(r'"((?:[^"]|"")*)"|(\S+)')


def marked_up_rows(text: str, file: object) -> Numbered | None:
    """Read the rows of CGATS, JSON or Markdown text. Return None if the text is none of those."""
    if re.search(r"^\s*BEGIN_DATA_FORMAT\b", text[:100_000].replace("\r", "\n"), re.MULTILINE):
        return _cgats(text, file)
    if re.match(r'\s*(\{\s*["}]|\[\s*(["{\[\]]|$))', text):
        return _json(parse_json_text(_as_one_document(text), limits.JSON_VALUES).value)
    if _MARKDOWN_RULE.search(text[:100_000]):
        return _markdown(text)
    return None


def _cgats(text: str, file: object) -> Numbered:
    """Read ANSI CGATS.17, which ArgyllCMS's .ti3 and .sp follow.

    Yield the keywords on illuminant and observer, then the fields' names, then each sample's values.
    """
    keywords, fields, data = _cgats_sections(text)
    conditions = [
        (line, [" ".join(words)])
        for line, content in keywords
        if _CGATS_CONDITION.search((words := _words(content))[0])
    ]
    stated = " ".join([*(cells[0] for _, cells in conditions), *fields])
    # Free text states no illuminant, but where it hints at another one the reader must be told which is meant.
    is_in_doubt = any(re.search(r"\bD(55|65|75)\b", content) for _, content in keywords)
    columns = Columns(fields)
    if not (columns.spectrum or is_in_doubt or re.search(r"ILLUMINA|D[5-7][05]", stated, re.IGNORECASE)):
        warn(file, "it names no illuminant, so CGATS's own, D50, was taken.")
        yield 0, ["Illuminant D50"]
    yield from conditions
    yield data[0][0], fields if columns.label() is not None else [*fields, "SAMPLE_NAME"]
    yield from _cgats_samples(data[1:], len(fields))


def _words(content: str) -> list[str]:
    """Split a line of CGATS at white space, keeping quoted text whole."""
    return [match[2] or match[1].replace('""', '"') for match in _CGATS_WORD.finditer(content)]


def _cgats_sections(text: str) -> tuple[list[tuple[int, str]], list[str], list[tuple[int, str]]]:
    """Split CGATS into its numbered keyword lines, its fields' names, and its numbered lines from BEGIN_DATA on."""
    keywords: list[tuple[int, str]] = []
    fields: list[str] = []
    data: list[tuple[int, str]] = []
    section = ""
    for line, whole in enumerate(text.splitlines(), 1):
        if whole.lstrip().startswith("#"):
            keywords += [] if data else [(line, "# " + whole)]
            continue
        for content in re.split(rf"(?<!\S)({'|'.join(_CGATS_MARKS)})(?!\S)", whole):
            if content == "END_DATA" and data:
                return keywords, fields, data
            if content in _CGATS_MARKS:
                section = content
                data += [(line, "")] if section == "BEGIN_DATA" else []
            elif section == "BEGIN_DATA_FORMAT":
                fields += _words(content.partition("#")[0])
            elif content.strip():
                (data if section == "BEGIN_DATA" else keywords).append((line, content))
    raise PaintmixError("this CGATS file is cut short: it has no END_DATA. Export it again.")


def _cgats_samples(data: list[tuple[int, str]], width: int) -> Numbered:
    """Yield a row of `width` values for each sample, which may be wrapped over several lines."""
    lines = []
    for line, content in data:
        words = _words(re.sub(r'\s#\s[^"]*$', "", content))
        by_tabs = [cell.strip('" ') for cell in content.strip().split("\t")]
        lines.append((line, by_tabs if len(words) != width and len(by_tabs) == width else words))
    values = [(line, word) for line, words in lines for word in words]
    starts = set(itertools.accumulate(len(words) for _, words in lines))
    is_wrapped = width and len(values) % width == 0 and starts.issuperset(range(width, len(values), width))
    if not is_wrapped:
        yield from lines
        return
    for start in range(0, len(values), width):
        yield values[start][0], [word for _, word in values[start : start + width]]


def _markdown(text: str) -> Numbered:
    """Yield the rows of a Markdown table, without its rule, or the bold and code marks around a cell."""
    for line, content in enumerate(text.splitlines(), 1):
        if "|" in content and not _MARKDOWN_RULE.match(content):
            cells = re.split(r"(?<!\\)\|", content.strip().removeprefix("|"))
            yield line, [re.sub(r"^(\*\*|`)(.+)\1$", r"\2", cell.strip()).replace("\\|", "|") for cell in cells]


def _as_one_document(text: str) -> str:
    """Turn JSON Lines, which has an object on each line, into a JSON list. Other text stays as it is."""
    lines = [line.strip().rstrip(",") for line in text.strip().split("\n")]
    if len(lines) > 1 and all(line[0] + line[-1] == "{}" for line in lines if line):
        return "[" + "\n".join(line and line + "," for line in lines).rstrip(",") + "]"
    return text


def _json(value: object) -> Numbered:
    """Turn parsed JSON into a header and a row for each paint.

    It may be a list of objects or of colours, or an object from name to colour. Groups become a `set` column.
    """
    if isinstance(value, dict) and str(value.get("format")).startswith("paintmix "):
        raise PaintmixError(f"this is a {value['format']}, not a table. Give a profile with --profile.")
    records = list(_records(value, ""))
    if len({group for group, _ in records}) > 1:
        records = [(group, {"set": group} | record) for group, record in records]
    yield from _with_header([record for _, record in records])


def _records(value: object, group: str) -> Iterator[tuple[str, dict[str, str]]]:
    """Yield each paint within a JSON value, as the name of its group and its cells by heading."""
    if isinstance(value, list):
        for each in value:
            if isinstance(each, dict):
                yield from _records(each, group) if _members(each) else [(group, _flattened(each))]
            elif _is_collection(each) and not (len(each) == 2 and isinstance(each[1], str)):
                yield from _records(each, group)
            elif isinstance(each, str) and not _COLOR_TEXT.match(each):
                yield group, {"name": each}
            else:
                yield group, _flattened({"name": "", "hex": each})
    elif not isinstance(value, dict):
        raise PaintmixError("it must hold a list of paints.")
    elif members := _members(value):
        title = next((value[key] for key in ("name", "brand", "title") if isinstance(value.get(key), str)), group)
        for key, member in members.items():
            yield from _records(member, title if key.lower() in _LIST_KEYS else f"{group} {key}".strip())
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


def _with_header(records: list[dict[str, str]]) -> Numbered:
    """Yield a header of every key that the records use, and then a row for each record."""
    header = list(dict.fromkeys(key for record in records for key in record))
    limits.check(len(header), limits.TABLE_COLUMNS, "columns", "Drop those that are not needed.")
    yield 0, header
    for entry, record in enumerate(records, 1):
        yield entry, [record.get(key, "") for key in header]


def _flattened(record: dict[str, object]) -> dict[str, str]:
    """Flatten a nested object into text cells by key. An outer key wins over an inner one."""
    cells: dict[str, str] = {}
    for key, value in record.items():
        if isinstance(value, dict):
            cells = _flattened(value) | cells
        else:
            cells[key] = ",".join(map(str, value)) if isinstance(value, list) else "" if value is None else str(value)
    return cells
