"""Recipes as painters word them, such as "1 part Red to 3 parts White" or "Red + White 1:3", put into recipe text.

Paints have numbers in their names too, so a bare number is an amount only beside a paint that is known, or where the
rest of the log shows it to be.
"""

from __future__ import annotations

import re
from collections.abc import Container, Iterable, Sequence

from paintmix import limits
from paintmix.color.css_names import CSS_COLORS
from paintmix.color.notation import from_notation
from paintmix.errors import PaintmixError, quote_value
from paintmix.names import name_key, tidy
from paintmix.paints.amounts import FRACTION, UNIT
from paintmix.pigments.labels import PRODUCT_NUMBER, names_a_range, stray_number
from paintmix.pigments.library import read_name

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
    re.compile(rf"(?P<amount>{NUMBER}) ?(?:x |[×*] ?)(?P<name>.+)"),
    re.compile(rf"(?P<name>.+?)(?: x| ?[×*=]) ?(?P<amount>{NUMBER})"),
    re.compile(rf"(?P<name>.+?) (?P<amount>{NUMBER}) ?[x×]"),
)
_COUNTED = (
    re.compile(rf"(?P<amount>{NUMBER}) (?P<name>.+)"),
    re.compile(rf"(?P<name>.+?) \(?(?P<amount>{NUMBER})\)?"),
)
_WRITTEN = re.compile(rf"(?P<name>.+): ?(?P<amount>{NUMBER}(?: ?{UNIT})?)")
#: What may stand between paints, the surest first.
_JOINS = (r"\+", r";|,(?!\d)|&| and | with | plus | to ", r"(?<!\d)/|/(?!\d)", r":")
#: An amount with no paint, such as "(2x)".
_AMOUNT_ALONE = re.compile(rf"\(?[x×]?{NUMBER} ?(?:{UNIT}|[x×])?\)?")
#: A word that joins the terms of a recipe.
_JOINING_WORD = re.compile(rf"to|and|with|plus|of|{UNIT}|[+,;].*|.*[+,;]")
#: A Colour Index name with a colon, such as PB15:3, whose last digit is no amount.
_INDEX_NAME = re.compile(r"\b(?:[PN](?:B[kr]?|[GORVWY])|Pigment \w+) ?\d+:\d\b", re.IGNORECASE)


def _first(forms: Iterable[re.Pattern[str]], text: str) -> re.Match[str] | None:
    return next(filter(None, (form.fullmatch(text) for form in forms)), None)


def _split(text: str, join: str = _JOINS[0]) -> list[str]:
    return [piece.strip() for piece in re.split(join, text)]


class Wording:
    """Rewords recipes, by the paints that are `known` and those that all the `texts` of their file imply."""

    def __init__(self, texts: Iterable[str], known: Container[str] = ()) -> None:
        self._known = known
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
        if not _is_plain(text) or name_key(text) in self._mixed or text in self._known:
            return text
        worded = _IN_WORDS.sub(lambda match: f"{_WORDS[match[1].lower()]} ", tidy(text))
        return self._from_ratio(worded) or self._from_amounts(worded) or text

    def _is_paint(self, name: str) -> bool:
        return name_key(name) in self._alone or name_key(name) in self._mixed or name in self._known

    def _from_ratio(self, text: str) -> str | None:
        match = _first(_RATIO_FORMS, text)
        *others, last = _split(text)
        if not match or any(_WRITTEN.fullmatch(piece) for piece in others):
            return None
        if any(
            code.start() < match.end("ratio") and match.start("ratio") < code.end()
            for code in _INDEX_NAME.finditer(text)
        ):
            return None
        if "/" in match["ratio"] and any(self._term(piece, [*others, last]) for piece in others):
            return None  # a fraction, among other amounts
        if self._is_paint(last.rpartition(":")[0]) or (others and self._is_paint(last)):
            return None
        amounts = _split(match["ratio"], "[:/]| to ")
        for join in _JOINS:
            names = _split(match["paints"], join)
            if len(names) == len(amounts) and all(names):
                self._check_ratio(text, names[-1], match["ratio"])
                return " + ".join(f"{name}:{amount}" for name, amount in zip(names, amounts, strict=True))
        if not others and not self._is_paint(match["paints"]) and "/" in match["ratio"]:
            return None
        raise PaintmixError(
            f"{quote_value(text)} does not name a paint for each number of its ratio. "
            'Write it like "Cobalt:1 + White:4", or put a paint\'s name in double quotes.'
        )

    def _check_ratio(self, text: str, name: str, ratio: str) -> None:
        """Refuse a ratio that could be something else. In a file, the other rows have settled that."""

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
        return self._from_lone(text)

    def _from_lone(self, text: str) -> str | None:
        """A swatch of one paint is the same whatever its amount."""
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
        if len(names) < len(pieces) or any(PRODUCT_NUMBER.fullmatch(match["amount"]) for match in matches):
            return False
        return any(len(self._numbers.get(name, ())) > 1 or self._is_paint(name) for name in names)


class TypedWording(Wording):
    """Rewords a recipe that was typed alone. No other rows tell what a number is, so a doubtful one is asked about."""

    def __init__(self, known: Container[str]) -> None:
        super().__init__((), known)

    def recipe_text(self, text: str) -> str:
        """The recipe as `parse_recipe` reads it."""
        return text if all(map(self._is_written, _split(text))) else super().recipe_text(text)

    def joined(self, arguments: Sequence[str]) -> list[str]:
        """The texts of a recipe that a shell has split into words, or into paints and their amounts."""
        loose = [argument for argument in arguments if not self._is_written(argument)]
        if len(arguments) < 2 or not loose:
            return list(arguments)
        if any(map(_JOINING_WORD.fullmatch, loose)):
            return [" ".join(arguments)]
        if not all(map(_is_plain, arguments)):
            return list(arguments)
        amounts_lead = arguments[0] in loose and bool(_AMOUNT_ALONE.fullmatch(arguments[0]))
        text = ""
        for argument in arguments:
            is_ratio = argument in loose and re.fullmatch(_RATIO, argument)
            is_amount = argument in loose and _AMOUNT_ALONE.fullmatch(argument)
            if is_amount and amounts_lead:
                text += f" + {argument} "
            elif is_ratio or is_amount:
                text += f" {argument}" if text else f"{argument} "
            else:
                text += argument if text.endswith(" ") else f" + {argument}"
        return [text.removeprefix(" + ")]

    def _is_written(self, piece: str) -> bool:
        """Whether this is a known paint, alone or with an amount after a colon."""
        match = _WRITTEN.fullmatch(piece)
        return self._is_paint(piece) or bool(match and self._is_paint(match["name"]))

    def _is_paint(self, name: str) -> bool:
        if name in self._known or name_key(name) in CSS_COLORS:
            return True
        try:
            return from_notation(name) is not None
        except PaintmixError:
            return False

    def _check_ratio(self, text: str, name: str, ratio: str) -> None:
        first = _split(ratio, "[:/]| to ")[0]
        if re.fullmatch(r"1/[2348]|2/3|3/[48]", ratio):
            raise _doubt(text, ratio, "a ratio or a fraction")
        if PRODUCT_NUMBER.fullmatch(first) and names_a_range(name) and not self._is_paint(name):
            raise _doubt(text, first, "part of a ratio or a product number")

    def _from_lone(self, text: str) -> str | None:
        return self._term(text, [text])

    def _term(self, piece: str, pieces: list[str]) -> str | None:
        if _WRITTEN.fullmatch(piece) and not any(code.end() == len(piece) for code in _INDEX_NAME.finditer(piece)):
            return piece
        match = None if self._is_paint(piece) else _first((*_MEASURED, *_COUNTED), piece)
        if not match:
            return piece if _WRITTEN.fullmatch(piece) else None
        name = match["name"].rstrip(" -,")
        amount = match["amount"]
        may_be_own = match.start("amount") > 0 and not stray_number(piece)
        if not may_be_own:
            is_amount = match.re in _MEASURED or self._is_paint(name) or read_name(name)[0]
            return f"{name}:{amount}" if is_amount else None
        if match.re in _MEASURED:
            return None if self._is_size(piece, pieces) else f"{name}:{amount}"
        is_among_amounts = any(stray_number(other) and not self._is_written(other) for other in pieces)
        if PRODUCT_NUMBER.fullmatch(amount) and (self._is_paint(name) or is_among_amounts):
            raise _doubt(" + ".join(pieces), amount, "an amount or a product number")
        return None

    def _is_size(self, piece: str, pieces: list[str]) -> bool:
        """Whether a measure is the size on a tube's label: it is, unless the other paints are measured out too."""
        measures = [match["amount"] for each in pieces if (match := _first(_MEASURED, each))]
        if not all(self._is_label(each) for each in pieces if _first(_MEASURED, each)):
            return False
        if len(set(measures)) > 1:
            raise _doubt(" + ".join(pieces), measures[0], "an amount or a tube's size")
        return not re.search(r"[x×*=] ?\d+$", piece)

    def _is_label(self, piece: str) -> bool:
        return names_a_range(piece) and not stray_number(piece) and read_name(piece)[0] is not None


def _doubt(text: str, number: str, meanings: str) -> PaintmixError:
    return PaintmixError(
        f"In {quote_value(text)}, {number} could be {meanings}. "
        'Give every paint its amount after a colon, like "Cobalt:1 + White:4".'
    )


def _is_plain(text: str) -> bool:
    """Quoted names are read as they stand, and very long text is left to the limits of recipe text."""
    return '"' not in text and len(text) < 500 and text.count("+") < limits.RECIPE_TERMS
