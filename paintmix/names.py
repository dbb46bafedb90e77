"""Paint names: when two are the same, and how to show one safely."""

from __future__ import annotations

import unicodedata

_FOLD = str.maketrans(dict.fromkeys("‘’‛ʼ`´′", "'") | dict.fromkeys("\u200b\u2060\ufeff\u00ad"))
_CONTROLS = (*range(0x20), *range(0x7F, 0xA0), 0x2028, 0x2029, *range(0x202A, 0x202F), *range(0x2066, 0x206A))
_VISIBLE = {code: ascii(chr(code))[1:-1] for code in _CONTROLS}


def name_key(name: str) -> str:
    """`name` without its case, spacing or style of apostrophe."""
    return "".join(unicodedata.normalize("NFKC", name.translate(_FOLD)).casefold().split())


def printable(text: str) -> str:
    """`text` with control characters spelled out, so that a terminal shows them and obeys none."""
    return text.translate(_VISIBLE).encode("utf-8", "backslashreplace").decode()


def tidy(name: str) -> str:
    """`name` on one line, with single spaces and composed accents."""
    return " ".join(unicodedata.normalize("NFC", name).split())
