"""Checks on the types of a public call's arguments, so that a wrong one is a PaintmixError."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, TypeGuard, TypeVar

from paintmix.errors import PaintmixError, quote_value

Item = TypeVar("Item")


def is_collection(value: object) -> TypeGuard[Iterable[Any]]:
    """Tell whether a value holds items. Text and bytes do not, and nor does an array of no dimensions."""
    is_text = isinstance(value, str | bytes | bytearray | memoryview)
    return isinstance(value, Iterable) and not is_text and getattr(value, "ndim", 1) != 0


def listed(values: Iterable[Item] | str | None, name: str, what: str) -> list[Item | str]:
    """List an argument that holds some of `what`, a plural. Text is one of them, and None is none."""
    if values is None or isinstance(values, str):
        return [] if values is None else [values]
    if not is_collection(values):
        raise PaintmixError(f"{name} is {quote_value(values)}. Give a list of {what}.")
    return list(values)


def listed_names(names: Iterable[str] | str | None, name: str, what: str = "paints' names") -> list[str]:
    """List an argument that is one name, or holds several."""
    found = listed(names, name, what)
    for each in found:
        if not isinstance(each, str):
            raise PaintmixError(f"{name} holds {quote_value(each)}. Give a list of {what}.")
    return found


def checked_text(value: object, name: str, example: str) -> str:
    """Check an argument that must be text, such as `example`."""
    if not isinstance(value, str):
        raise PaintmixError(f"{name} is {quote_value(value)}, and it must be text, such as {example}.")
    return value


def checked_flag(value: object, name: str) -> bool:
    """Check an argument that must be true or false. None is false."""
    if getattr(value, "ndim", 0) or value not in (True, False, None):
        raise PaintmixError(f"{name} is {quote_value(value)}, and it must be True or False.")
    return bool(value)


def checked_progress(progress: Callable[..., object] | None) -> Callable[..., None]:
    """Check a `progress` argument, and give something that may always be called."""
    if progress is not None and not callable(progress):
        raise PaintmixError(f"progress is {quote_value(progress)}, and it must be a function, or None.")

    def report(*arguments: object) -> None:
        if progress is not None:
            progress(*arguments)

    return report
