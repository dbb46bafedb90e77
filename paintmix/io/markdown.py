"""Taking Markdown's marks off a list or a cell."""

from __future__ import annotations

import re
from collections.abc import Sequence

from .headings import Columns
from .rows import Row

#: A bullet or a number, a tick box, or both.
_ITEM = re.compile(r"^(?:> *)*(?:(?:[-*+•·–]|\d{1,3}[.)])\s+)?(?:\[[ xX✓✔]?\](?!\()\s*|[☐☑☒✓✔✅]\ufe0f?\s*)?")
_HEADING_OR_RULE = re.compile(r"#{1,6}\s.*|[-*_= ]{3,}")
_EMPHASIS = re.compile(r"(?<![\w*])(\*{1,3}|_{1,3}|`)(?=[^\s*_])(.{1,200}?)(?<=\S)\1(?![\w*])")
_LINK = re.compile(r"\[([^\[\]]{1,200})\]\([^()\s]{0,2000}\)")


def plain_text(text: str) -> str:
    """Take the marks of bold, italics, code and links off a text.

    >>> plain_text("**Sap Green** `#507d2a`")
    'Sap Green #507d2a'
    """
    return _EMPHASIS.sub(r"\2", _EMPHASIS.sub(r"\2", _LINK.sub(r"\1", text)))  # twice, as one may hold another


def list_items(rows: Sequence[Row]) -> list[Row]:
    """Give the items of a list without their bullets, tick boxes and emphasis. Headings and rules are no items."""
    items = []
    for row in rows:
        if _HEADING_OR_RULE.fullmatch(row.cells[0]):
            continue
        line = plain_text(_ITEM.sub("", "\0".join(row.cells)))  # emphasis may span a comma
        if line.strip("\0"):
            items.append(Row(row.line, tuple(line.split("\0"))))
    if items != list(rows) and items and Columns(items[0].cells).label() is not None:
        return items[1:]  # a title, such as "Paints:"
    return items
