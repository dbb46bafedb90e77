"""Readers of tables in text that is not simply delimited: CGATS, Markdown and JSON.

To add a format, write a function from its text to `Numbered` rows, with the header among them, and recognise it in
`marked_up_rows`. It then works for palettes, layouts and measurements alike.
"""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator

from paintmix import limits
from paintmix.errors import PaintmixError

from .disk import warn
from .headings import Columns
from .json_documents import parse_json_text
from .json_paints import paint_records
from .markdown import plain_text

#: Rows of cells, each with its line or entry number for messages. A row that was made up has the number 0.
Numbered = Iterator[tuple[int, list[str]]]

_MARKDOWN_RULE = re.compile(r"^[ \t]*\|?(?:[ \t]*:?-+:?[ \t]*\|)+(?:[ \t]*:?-+:?)?[ \t]*\r?$", re.MULTILINE)
_CGATS_CONDITION = re.compile("ILLUMINA|OBSERVER|WEIGHTING|MEASUREMENT_SOURCE")
_CGATS_MARKS = ("BEGIN_DATA_FORMAT", "END_DATA_FORMAT", "BEGIN_DATA", "END_DATA")
_JSON_COMMENT = re.compile(r"^[ \t]*//.*", re.MULTILINE)
_CGATS_WORD = re.compile(r'"((?:[^"]|"")*)"|(\S+)')


def marked_up_rows(text: str, file: object) -> Numbered | None:
    """Read the rows of CGATS, JSON or Markdown text. Return None if the text is none of those."""
    if re.search(r"^\s*BEGIN_DATA_FORMAT\b", text[:100_000].replace("\r", "\n"), re.MULTILINE):
        return _cgats(text, file)
    uncommented = _JSON_COMMENT.sub("", text)
    if re.match(r'\s*(\{\s*["}]|\[\s*(["{\[]|\]\s*$|$))', uncommented):
        return _json(parse_json_text(_as_one_document(uncommented), limits.JSON_VALUES).value)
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
    """Yield the rows of a Markdown table, without its rule, or the marks of emphasis in a cell."""
    for line, content in enumerate(text.splitlines(), 1):
        if "|" in content and not _MARKDOWN_RULE.match(content):
            cells = re.split(r"(?<!\\)\|", content.strip().removeprefix("|"))
            yield line, [plain_text(cell.strip()).replace("\\|", "|") for cell in cells]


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
    records = list(paint_records(value, ""))
    if len({group for group, _ in records}) > 1:
        records = [(group, {"set": group} | record) for group, record in records]
    yield from _with_header([record for _, record in records])


def _with_header(records: list[dict[str, str]]) -> Numbered:
    """Yield a header of every key that the records use, and then a row for each record."""
    header = list(dict.fromkeys(key for record in records for key in record))
    limits.check(len(header), limits.TABLE_COLUMNS, "columns", "Drop those that are not needed.")
    yield 0, header
    for entry, record in enumerate(records, 1):
        yield entry, [record.get(key, "") for key in header]
