"""Tables in text that is not simply delimited: CGATS, Markdown and JSON. Each reader gives numbered rows of cells."""

from __future__ import annotations

import re
from collections.abc import Iterator

from paintmix.core import limits
from paintmix.core.errors import PaintmixError
from paintmix.core.field import Field

from .disk import warn
from .json_documents import parse_json_text

Numbered = Iterator[tuple[int, list[str]]]

_MARKDOWN_RULE = re.compile(r"^[ \t]*\|?(?:[ \t]*:?-+:?[ \t]*\|)+(?:[ \t]*:?-+:?)?[ \t]*\r?$", re.MULTILINE)
_CGATS_WORD = re.compile(r'"((?:[^"]|"")*)"|(\S+)')


def marked_up_rows(text: str, file: object) -> Numbered | None:
    """The rows of a text in one of these formats, or None if it is in none."""
    if re.search(r"^\s*BEGIN_DATA_FORMAT\b", text[:100_000].replace("\r", "\n"), re.MULTILINE):
        return _cgats(text, file)
    if re.match(r'\s*(\{\s*["}]|\[\s*(["{\[\]]|$))', text):
        return _json(parse_json_text(text, limits.JSON_VALUES))
    if _MARKDOWN_RULE.search(text[:100_000]):
        return _markdown(text)
    return None


def _cgats(text: str, file: object) -> Numbered:
    """ANSI CGATS.17, which ArgyllCMS's .ti3 follows: keywords, the fields' names, then a row for each sample."""
    section = ""
    fields: list[str] = []
    has_spectra = re.search(r"SPEC(TRAL)?_|\bnm\d", text)
    if not has_spectra and not re.search(r"ILLUMINA|\bD[5-7][05]\b", text, re.IGNORECASE):
        warn(file, "it names no illuminant, so CGATS's own, D50, was taken.")
        yield 0, ["Illuminant D50"]
    for line, content in enumerate(text.splitlines(), 1):
        words = [match[2] or match[1].replace('""', '"') for match in _CGATS_WORD.finditer(content)]
        if not words or content.lstrip().startswith("#"):
            continue
        if words[0] == "END_DATA":
            return
        if words[0] in ("BEGIN_DATA_FORMAT", "BEGIN_DATA", "END_DATA_FORMAT"):
            section = words[0]
            if section == "BEGIN_DATA":
                yield line, fields
        elif section == "BEGIN_DATA_FORMAT":
            fields += words
        elif section == "BEGIN_DATA":
            by_tabs = [cell.strip('" ') for cell in content.strip().split("\t")]
            yield line, by_tabs if len(words) != len(fields) and len(by_tabs) == len(fields) else words
        elif re.search("ILLUMINA|OBSERVER|WEIGHTING|MEASUREMENT_SOURCE", words[0]):
            yield line, [" ".join(words)]
    raise PaintmixError("this CGATS file is cut short: it has no END_DATA. Export it again.")


def _markdown(text: str) -> Numbered:
    for line, content in enumerate(text.splitlines(), 1):
        if "|" in content and not _MARKDOWN_RULE.match(content):
            cells = re.split(r"(?<!\\)\|", content.strip().removeprefix("|"))
            yield line, [re.sub(r"^(\*\*|`)(.+)\1$", r"\2", cell.strip()).replace("\\|", "|") for cell in cells]


def _json(root: Field) -> Numbered:
    """A list of objects or of colours, perhaps under one key; or an object from name to colour."""
    value = root.value
    if isinstance(value, dict) and str(value.get("format")).startswith("paintmix "):
        raise PaintmixError(f"this is a {value['format']}, not a table. Give a profile with --profile.")
    if isinstance(value, dict):
        lists = [each for each in value.values() if isinstance(each, list) and each and isinstance(each[0], dict | str)]
        named = [each for key, each in value.items() if key in ("colors", "colours", "paints", "swatches")]
        value = (named or lists or [value])[0]
    if isinstance(value, dict):
        value = [{"name": name, **(each if isinstance(each, dict) else {"hex": each})} for name, each in value.items()]
    if not isinstance(value, list):
        root.fail("a list of paints")
    records = [_flattened(each if isinstance(each, dict) else {"name": "", "hex": each}) for each in value]
    header = list(dict.fromkeys(key for record in records for key in record))
    limits.check(len(header), limits.TABLE_COLUMNS, "columns", "Drop those that are not needed.")
    yield 0, header
    for entry, record in enumerate(records, 1):
        yield entry, [record.get(key, "") for key in header]


def _flattened(record: dict[str, object]) -> dict[str, str]:
    cells: dict[str, str] = {}
    for key, value in record.items():
        if isinstance(value, dict):
            cells = _flattened(value) | cells
        else:
            cells[key] = ",".join(map(str, value)) if isinstance(value, list) else "" if value is None else str(value)
    return cells
