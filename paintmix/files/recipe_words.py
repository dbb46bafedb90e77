"""Recipes as a log words them, such as "1 part Red to 3 parts White" or "Red + White 1:3", put into recipe text.

Paints have numbers in their names too, so a bare number is an amount only where the rest of the log shows it to be.
"""

from __future__ import annotations

import re
from collections.abc import Iterable

from paintmix.core import limits
from paintmix.core.errors import PaintmixError, quote_value
from paintmix.core.names import name_key, tidy

from .amounts import FRACTION, UNIT

NUMBER = rf"(?:{FRACTION}|\d+(?:[.,]\d+)?|[.,]\d+)"
_RATIO = r"\d+(?:[.,]\d+)?(?:(?: ?: ?| to )\d+(?:[.,]\d+)?)+"
_RATIO_FORMS = (
    re.compile(rf"(?P<paints>.+?)[ ,=@(\[-]+(?:(?:ratio|at|in) )?(?P<ratio>{_RATIO})[)\]]?(?: mix| ratio)?"),
    re.compile(rf"\(?(?P<ratio>{_RATIO})\)?,? (?:mix )?(?:of )?(?P<paints>.+)"),
    re.compile(r"(?P<paints>.+?)[ (]+(?P<ratio>\d\d?/\d\d?(?:/\d\d?)*)\)?"),
)
_COUNTS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_WORDS = {"a": 1, "half a": 0.5} | {word: value for value, word in enumerate(_COUNTS, 1)}
_IN_WORDS = re.compile(rf"\b({'|'.join(_WORDS)}) (?=(?:parts?|drops?)\b)", re.IGNORECASE)
_MEASURED = (
    re.compile(rf"(?P<amount>{NUMBER} ?{UNIT}) (?:of )?(?P<name>.+)"),
    re.compile(rf"(?P<name>.+?)[ :=(]+(?P<amount>{NUMBER} ?{UNIT})\)?"),
    re.compile(rf"(?P<amount>{NUMBER}) ?[x×*] (?P<name>.+)"),
    re.compile(rf"(?P<name>.+?)(?: x| ?[×*=]) ?(?P<amount>{NUMBER})"),
)
_COUNTED = (
    re.compile(rf"(?P<amount>{NUMBER}) (?P<name>.+)"),
    re.compile(rf"(?P<name>.+?) \(?(?P<amount>{NUMBER})\)?"),
)
_WRITTEN = re.compile(rf"(?P<name>.+): ?(?P<amount>{NUMBER}(?: ?{UNIT})?)")
#: What may stand between paints, the surest first.
_JOINS = (r"\+", r";|,(?!\d)|&| and | with | plus | to ", r"(?<!\d)/|/(?!\d)", r":")
_INDEX_NAME = re.compile(r"\b(?:[PN](?:B[kr]?|[GORVWY])|Pigment \w+) ?\d+:\d\b", re.IGNORECASE)


def _first(forms: Iterable[re.Pattern[str]], text: str) -> re.Match[str] | None:
    return next(filter(None, (form.fullmatch(text) for form in forms)), None)


def _split(text: str, join: str = _JOINS[0]) -> list[str]:
    return [piece.strip() for piece in re.split(join, text)]


class Wording:
    """Rewords the recipes of one log."""

    def __init__(self, texts: Iterable[str]) -> None:
        split = [_split(text) for text in set(map(tidy, texts)) if _is_plain(text)]
        self._alone = {name_key(pieces[0]) for pieces in split if len(pieces) == 1}
        #: The paints of mixes that are in recipe text throughout.
        self._mixed: set[str] = set()
        self._numbers: dict[str, set[str]] = {}
        for pieces in split:
            written = [match for piece in pieces if (match := _WRITTEN.fullmatch(piece))]
            if len(written) == len(pieces) > 1:
                self._mixed.update(name_key(match["name"]) for match in written)
            for piece in pieces if len(pieces) > 1 else ():
                if match := _first(_COUNTED, piece):
                    self._numbers.setdefault(name_key(match["name"]), set()).add(match["amount"])

    def recipe_text(self, text: str) -> str:
        """The recipe as `parse_recipe` reads it."""
        if not _is_plain(text) or name_key(text) in self._mixed:
            return text
        worded = _IN_WORDS.sub(lambda match: f"{_WORDS[match[1].lower()]} ", tidy(text))
        return self._from_ratio(worded) or self._from_amounts(worded) or text

    def _is_paint(self, name: str) -> bool:
        return name_key(name) in self._alone or name_key(name) in self._mixed

    def _from_ratio(self, text: str) -> str | None:
        match = _first(_RATIO_FORMS, text)
        *others, last = _split(text)
        if not match or _INDEX_NAME.search(last) or any(_WRITTEN.fullmatch(piece) for piece in others):
            return None
        if self._is_paint(last.rpartition(":")[0]) or (others and self._is_paint(last)):
            return None
        amounts = _split(match["ratio"], "[:/]| to ")
        for join in _JOINS:
            names = _split(match["paints"], join)
            if len(names) == len(amounts) and all(names):
                return " + ".join(f"{name}:{amount}" for name, amount in zip(names, amounts, strict=True))
        if not others and not self._is_paint(match["paints"]) and "/" in match["ratio"]:
            return None
        raise PaintmixError(
            f"{quote_value(text)} does not name a paint for each number of its ratio. "
            'Write it like "Cobalt:1 + White:4", or put a paint\'s name in double quotes.'
        )

    def _from_amounts(self, text: str) -> str | None:
        for join in ("|".join(_JOINS[:2]), *_JOINS):
            pieces = _split(text, join)
            terms = [term for piece in pieces if (term := self._term(piece, pieces))]
            if len(terms) == len(pieces) > 1:
                return None if terms == _split(text) else " + ".join(terms)
        pieces = _split(text)
        if len(pieces) > 1:
            terms = [self._term(piece, pieces) or piece for piece in pieces]
            return None if terms == pieces else " + ".join(terms)
        lone = _first(_MEASURED, text)
        if not lone or not self._is_paint(lone["name"]):
            return None
        if "%" in lone["amount"] and not lone["amount"].startswith("100"):
            raise PaintmixError(
                f'{quote_value(text)} does not say what the rest is. Write it like "Cobalt:25% + White".'
            )
        return lone["name"]

    def _term(self, piece: str, pieces: list[str]) -> str | None:
        """One paint of a mix as "name:amount", if it has an amount."""
        if _WRITTEN.fullmatch(piece):
            return piece
        if self._is_paint(piece):
            return None
        match = _first(_MEASURED, piece)
        if not match:
            match = _first(_COUNTED, piece)
            if not match or not (self._is_paint(match["name"]) or self._are_counted(pieces)):
                return None
        return f"{match['name']}:{match['amount']}"

    def _are_counted(self, pieces: list[str]) -> bool:
        """Whether each paint has a number, and one of them has another number elsewhere, as no product code would."""
        matches = [match for piece in pieces if (match := _first(_COUNTED, piece)) and not self._is_paint(piece)]
        names = {name_key(match["name"]) for match in matches}
        if len(names) < len(pieces) or any(re.fullmatch(r"0\d+|(?!100$)\d{3,}", match["amount"]) for match in matches):
            return False
        return any(len(self._numbers.get(name, ())) > 1 or self._is_paint(name) for name in names)


def _is_plain(text: str) -> bool:
    """Quoted names are read as they stand, and very long text is left to the limits of recipe text."""
    return '"' not in text and len(text) < 500 and text.count("+") < limits.RECIPE_TERMS
