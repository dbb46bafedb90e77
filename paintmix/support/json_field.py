"""A value in a JSON document, read so that every fault names its field."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NoReturn

from paintmix.errors import PaintmixError, quote_value
from paintmix.gslc import Matrix, Vector
from paintmix.names import printable


class Field:
    """A JSON value and the path that leads to it."""

    def __init__(self, value: object, path: str = "") -> None:
        self.value = value
        self.path = path

    def fail(self, expected: str) -> NoReturn:
        """Refuse this value."""
        where = f"the field {printable(self.path)}" if self.path else "the top level"
        raise PaintmixError(f"{where} is {quote_value(self.value)}, and it must be {expected}.")

    def get(self, key: str) -> Field | None:
        """A member of this object, or None if it is absent or null."""
        if not isinstance(self.value, dict):
            self.fail("an object")
        value = self.value.get(key)
        return None if value is None else Field(value, f"{self.path}.{key}".lstrip("."))

    def __getitem__(self, key: str) -> Field:
        member = self.get(key)
        if member is None:
            raise PaintmixError(f"the field {printable(f'{self.path}.{key}'.lstrip('.'))} is missing.")
        return member

    def items(self, length: int | None = None) -> list[Field]:
        """The entries of this list."""
        if not isinstance(self.value, list) or length not in (None, len(self.value)):
            self.fail("a list" if length is None else f"a list of {length}")
        return [Field(value, f"{self.path}[{i}]") for i, value in enumerate(self.value)]

    def number(self, low: float = -1e12, high: float = 1e12, *, ends: bool = True) -> float:
        """A number in the given range."""
        value = self.value
        expected = "a finite number" if low == -1e12 else f"a number between {low:g} and {high:g}"
        if not isinstance(value, int | float) or isinstance(value, bool):
            self.fail(expected)
        if not (low <= value <= high if ends else low < value < high):
            self.fail(expected)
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
            self.fail(f"one of {', '.join(map(quote_value, options[:8]))}" if options else "text")
        return self.value

    def flag(self) -> bool:
        """True or false."""
        if not isinstance(self.value, bool):
            self.fail("true or false")
        return self.value
