"""The one error type and the one warning type, and helpers that word them."""

from __future__ import annotations

from collections.abc import Iterable

from paintmix.names import name_key, printable


class PaintmixError(ValueError):
    """A mistake in what the user gave. The message holds the bad value, the cause and the way out."""


class PaintmixWarning(UserWarning):
    """A file was read under an assumption that the user should check."""


def quote_value(value: object) -> str:
    """A user's value as a message quotes it: short, and harmless on a terminal."""
    try:
        text = f'"{value}"' if isinstance(value, str) else repr(value)
    except ValueError:  # an integer of thousands of digits
        text = "a huge number"
    return printable(text if len(text) <= 100 else text[:97] + "...")


def quote_values(values: Iterable[object], most: int = 6) -> str:
    """Several values as a message quotes them."""
    quoted = [quote_value(value) for value in values]
    more = f" and {len(quoted) - most} more" if len(quoted) > most else ""
    return ", ".join(quoted[:most]) + more


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A sentence offering the choices nearest to `word`, or "" when none is near."""
    from difflib import get_close_matches

    by_key = {name_key(choice): choice for choice in choices}
    key = name_key(word)[:100]
    variants = [choice for other, choice in by_key.items() if other.startswith(f"{key}(")]
    if len(variants) > 1:
        return f" Several paints have that name, so say which: {quote_values(variants)}."
    near = get_close_matches(key, by_key, n=2, cutoff=0.65)
    if len(key) > 2:
        near += [other for other in by_key if key in other and other not in near]
    return f" Did you mean {' or '.join(quote_value(by_key[k]) for k in near[:3])}?" if near else ""


def missing_extra(job: str, extra: str) -> PaintmixError:
    """The error for a job whose optional libraries are not installed."""
    from paintmix.installing import how_to_reinstall

    return PaintmixError(f'{job} needs the "{extra}" extra. {how_to_reinstall(extra)}')


def missing_package(error: ModuleNotFoundError) -> PaintmixError:
    """The error for a program that is run on an install of the runtime alone."""
    from paintmix.installing import how_to_reinstall

    return PaintmixError(f"this needs the package {error.name}, which is not installed. {how_to_reinstall()}")
