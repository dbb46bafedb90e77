"""JSON, read so that every fault names its field."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable
from typing import Any, NoReturn

from .. import limits
from ..errors import PaintmixError, shown
from ..gslc import Matrix, Vector
from ..names import plain
from .encoding import decode


class NewerFormatError(PaintmixError):
    """The file is sound, but a later paintmix wrote it."""


class Field:
    """A JSON value and the path that leads to it."""

    def __init__(self, value: Any, path: str = "") -> None:
        self.value, self.path = value, path

    def fail(self, expected: str) -> NoReturn:
        """Refuse this value."""
        where = f"the field {plain(self.path)}" if self.path else "the top level"
        raise PaintmixError(f"{where} is {shown(self.value)}, and it must be {expected}.")

    def get(self, key: str) -> Field | None:
        """A member of this object, or None if it is absent or null."""
        if not isinstance(self.value, dict):
            self.fail("an object")
        value = self.value.get(key)
        return None if value is None else Field(value, f"{self.path}.{key}".lstrip("."))

    def __getitem__(self, key: str) -> Field:
        member = self.get(key)
        if member is None:
            raise PaintmixError(f"the field {plain(f'{self.path}.{key}'.lstrip('.'))} is missing.")
        return member

    def items(self, length: int | None = None) -> list[Field]:
        """The entries of this list."""
        if not isinstance(self.value, list) or length not in (None, len(self.value)):
            self.fail("a list" if length is None else f"a list of {length}")
        return [Field(value, f"{self.path}[{i}]") for i, value in enumerate(self.value)]

    def number(self, low: float = -1e12, high: float = 1e12, *, ends: bool = True) -> float:
        """A number in the given range."""
        value = self.value
        if type(value) not in (int, float) or not (low <= value <= high if ends else low < value < high):
            self.fail("a finite number" if low == -1e12 else f"a number between {low:g} and {high:g}")
        return value

    def whole(self, low: int = 0, high: int = 10**9) -> int:
        """A whole number in the given range."""
        if type(self.value) is not int or not low <= self.value <= high:
            self.fail(f"a whole number from {low} to {high}")
        return self.value

    def numbers(self, length: int | None, low: float = -1e12, high: float = 1e12) -> tuple[float, ...]:
        """A list of numbers."""
        return tuple(item.number(low, high) for item in self.items(length))

    def vector(self, low: float = -1e12, high: float = 1e12) -> Vector:
        """A list of three numbers."""
        x, y, z = self.numbers(3, low, high)
        return x, y, z

    def matrix(self) -> Matrix:
        """Three lists of three numbers."""
        x, y, z = (row.vector() for row in self.items(3))
        return x, y, z

    def text(self, choices: Iterable[str] = ()) -> str:
        """A string; one of `choices` if there are any."""
        options = list(choices)
        if not isinstance(self.value, str) or (options and self.value not in options):
            self.fail(f"one of {', '.join(map(shown, options[:8]))}" if options else "text")
        return self.value

    def flag(self) -> bool:
        """True or false."""
        if not isinstance(self.value, bool):
            self.fail("true or false")
        return self.value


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


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if key in members:
            raise PaintmixError(f"the field {shown(key)} is there twice. Drop one.")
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


def to_json(value: Any, indent: str = "") -> str:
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
