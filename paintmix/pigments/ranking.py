"""How well a few typed words or a code fit a paint."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from .spelling import codes_in, is_slip, typed_words, usual_word, words_of

_Item = TypeVar("_Item")
Rank = tuple[int, ...]

_SAME, _SAME_WORDS, _MEANT, _BEGUN, _BEGUN_OTHER, _INSIDE, _MISSPELT, _MISSPELT_OTHER = range(8)


def closeness(text: str, name: str, others: Sequence[str], codes: Sequence[str], is_meant: bool) -> Rank | None:
    """Less is nearer, and None is no match. `others` are its other names; `is_meant` if `text` is known to name it."""
    typed = typed_words(text)
    asked = codes_in(text)
    if text.strip().casefold() == name.casefold():
        return (_SAME,)
    if not asked and typed and words_of(text) == words_of(name):
        return (_SAME_WORDS,)
    if is_meant:
        return (_MEANT,)
    if not all(any(f"{own}:".startswith(f"{code}:") for own in codes) for code in asked):
        return None
    if not typed:
        return (_BEGUN,) if asked or not text.strip() else None
    for tier, names, fits in (
        (_BEGUN, [name], _begins),
        (_BEGUN_OTHER, [*others, " ".join(codes)], _begins),
        (_INSIDE, [name], _is_inside),
        (_MISSPELT, [name], _is_near),
        (_MISSPELT_OTHER, others, _is_near),
    ):
        for own in (typed_words(each, with_codes=True) for each in names):
            if all(any(fits(word, whole) for whole in own) for word in typed):
                return (tier, not fits(typed[0], own[0]), len(own))
    return None


def best_first(items: Iterable[_Item], rank: Callable[[_Item], Rank | None]) -> list[_Item]:
    """Those that match, ties in their own order. Misspellings count only if nothing else does."""
    found = sorted(((near, item) for item in items if (near := rank(item))), key=lambda pair: pair[0])
    return [item for near, item in found if near[0] < _MISSPELT or found[0][0][0] >= _MISSPELT]


def _begins(word: str, whole: str) -> bool:
    return whole.startswith(word) or usual_word(word) == usual_word(whole)


def _is_inside(word: str, whole: str) -> bool:
    return _begins(word, whole) or (len(word) > 2 and word in whole)


def _is_near(word: str, whole: str) -> bool:
    return _begins(word, whole) or is_slip(word, whole) or (len(word) > 4 and is_slip(word, whole[: len(word)]))
