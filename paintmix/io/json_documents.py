"""Reading and writing JSON documents."""

from __future__ import annotations

import json
import re

from paintmix import limits
from paintmix.errors import PaintmixError, quote_value
from paintmix.paints.marks import CHOICES
from paintmix.paints.palette import Palette, make_paint
from paintmix.support.json_field import Field

from .disk import errors_at
from .encoding import decode


class NewerFormatError(PaintmixError):
    """The file is sound, but a later paintmix wrote it."""


def parse_json(data: bytes, file: object) -> Field:
    """The root of a JSON document."""
    return parse_json_text(decode(data, None, file))


def parse_json_text(text: str, most_values: int | None = None) -> Field:
    """The same for text. With `most_values`, a longer document is refused before it is built."""
    if most_values is not None:
        limits.check(text.count(","), most_values, "values", "Check that this is the right file, or split it.")
    depth = 0
    for match in re.finditer(r'"(?:[^"\\]|\\.)*+"?|([\[{])|([\]}])', text):
        depth += bool(match[1]) - bool(match[2])
        limits.check(depth, limits.JSON_DEPTH, "levels of nesting", "This is not a file that paintmix can use.")
    try:
        return Field(json.loads(text, object_pairs_hook=_unique))
    except json.JSONDecodeError as error:
        raise PaintmixError(f"line {error.lineno}: it is cut short, damaged or not JSON ({error.msg}).") from None
    except PaintmixError:
        raise
    except ValueError:
        raise PaintmixError("it holds a number that is too long to read.") from None


def _unique(pairs: list[tuple[str, object]]) -> dict[str, object]:
    members: dict[str, object] = {}
    for key, value in pairs:
        if key in members:
            raise PaintmixError(f"the field {quote_value(key)} is there twice. Drop one.")
        members[key] = value
    return members


def check_format(root: Field, kind: str, newest: int) -> None:
    """Check that a document is one of our `kind`, in a format version that this release knows."""
    if not isinstance(root.value, dict) or root.value.get("format") != kind:
        raise PaintmixError(f'this is not a {kind}: the field format must be "{kind}".')
    version = root["version"].whole(1)
    if version > newest:
        raise NewerFormatError(
            f"it has format version {version}, from a newer paintmix; this one reads up to {newest}. Upgrade paintmix."
        )


def to_json(value: object, indent: str = "") -> str:
    """JSON for people to read: short values stay on one line."""
    flat = json.dumps(value, ensure_ascii=False, allow_nan=False)
    if len(flat) <= 160 or not isinstance(value, dict | list | tuple):
        return flat
    inner = indent + "  "
    if isinstance(value, dict):
        lines = [f"{inner}{to_json(key)}: {to_json(item, inner)}" for key, item in value.items()]
    else:
        lines = [inner + to_json(item, inner) for item in value]
    return f"{flat[0]}\n" + ",\n".join(lines) + f"\n{indent}{flat[-1]}"


def read_paints(field: Field, *, colors_needed: bool = True) -> Palette:
    """A list of paints, as `paints_to_json` gives it."""
    paints = []
    for item in field.items():
        name = item["name"].text()
        code = item.get("code")
        pigment = item.get("pigment")
        color = item["color"].vector(0, 255) if colors_needed or item.get("color") else None
        with errors_at(item.path):
            paint = make_paint(name, color, code.text() if code else "", pigment.text() if pigment else None)
            paints.append(paint.marked(*(mark.text() if (mark := item.get(key)) else "" for key in CHOICES)))
    with errors_at(field.path):
        return Palette(paints)


def paints_to_json(palette: Palette) -> list[dict[str, object]]:
    """Each paint's name, and whatever else it has."""
    entries = [
        {"name": paint.name, "color": paint.rgb, "code": paint.code or None, "pigment": paint.pigment}
        | {key: mark for key, mark in paint.marks._asdict().items() if mark}
        for paint in palette
    ]
    return [{key: value for key, value in entry.items() if value is not None} for entry in entries]
