"""Recipe text: `Cadmium Red:1 + Titanium White:4`.

Parts default to 1. An amount may be a fraction, and have a unit or be a percentage: `White:½ tsp + Blue:3 drops`.
A name may itself hold `+` or `:`. It is then recognised among the known names, or written in double quotes, with any
quote inside it doubled. Other wordings, such as `Red + White 1:4`, are first put into this form by `recipe_words`.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from contextlib import suppress

from paintmix import limits
from paintmix.errors import PaintmixError, quote_value
from paintmix.names import name_key, tidy
from paintmix.paints.amounts import FRACTION, PERCENT, UNIT, Term, find_unit, in_one_unit, read_number

from .recipe_words import TypedWording, Wording

NamedAmounts = tuple[tuple[str, float], ...]

_QUOTED = r'"(?:[^"]|"")+"'
_NUMBER = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE]-?\d+)?"
_PIECE = re.compile(rf"(\s*{_QUOTED}(?=\s*(?:[:+]|$))[^+]*|[^+]*)(\+|$)")
_WITH_PARTS = re.compile(rf"(.*):\s*({FRACTION}|-?{_NUMBER})(?:\s*({UNIT}))?", re.DOTALL)


def format_recipe(parts: Iterable[tuple[str, float]], *, quote: bool = False) -> str:
    """Write a recipe. With `quote`, every name is quoted, so that it reads back whatever the other paints' names."""
    terms = [('"' + name.replace('"', '""') + '"' if quote else name, amount) for name, amount in parts]
    if len(terms) == 1:
        return terms[0][0]
    return " + ".join(f"{name}:" + f"{amount:.10g}".replace("e+", "e") for name, amount in terms)


def format_batch(amounts: Mapping[str, float]) -> str:
    """Write what is in a batch, to four figures, so that it reads back. A lone paint keeps its amount."""
    terms = [(name, float(f"{amount:.4g}")) for name, amount in amounts.items()]
    text = format_recipe(terms, quote=needs_quotes(amounts))
    return text if len(terms) > 1 else f"{text}:{terms[0][1]:g}"


def parse_batch_amounts(text: str, known: Container[str]) -> dict[str, float]:
    """Read recipe text as how much there is of each paint, however often it is named."""
    amounts: dict[str, float] = {}
    for name, amount in parse_recipe(text, known):
        amounts[name] = amounts.get(name, 0) + amount
    return amounts


def term_in_words(name: str, amount: float) -> str:
    """Such as "2 parts White"."""
    return f"{amount:g} {'part' if amount == 1 else 'parts'} {name}"


def needs_quotes(names: Iterable[str]) -> bool:
    """Whether any of these names could be misread in recipe text."""
    return any(re.search(r'[+:"]', name) or name == "-" for name in names)


def parse_recipe(text: str, known: Container[str] = ()) -> NamedAmounts:
    """Read recipe text. Unknown names are kept as written, and amounts are all in the unit that `unit_in` gives."""
    return parse_recipes([text], known)


def parse_recipes(texts: Sequence[str], known: Container[str] = ()) -> NamedAmounts:
    """Read several texts as one recipe, so that their units and percentages are taken together."""
    if isinstance(known, _Names):
        written = [known.wording.recipe_text(text) for text in texts]
    else:
        wording = TypedWording(known)
        texts = wording.joined(texts)
        written = [wording.recipe_text(text) for text in texts]
    terms = [term for text in written for term in _terms(text, known)]
    whole = " + ".join(texts)
    amounts = in_one_unit(terms, whole)[0]
    if any(amount < 0 or not math.isfinite(amount) for amount in amounts):
        raise PaintmixError(f"{quote_value(whole)} has a negative or endless part. Give zero or more of each paint.")
    return tuple((term.name, amount) for term, amount in zip(terms, amounts, strict=True))


def unit_in(text: str) -> str:
    """The unit of the amounts that recipe text is read as: the smallest that it names, or none for parts."""
    with suppress(PaintmixError):  # `parse_recipe` reports it, and knows the painter's own names
        text = TypedWording(()).recipe_text(text)
    matches = (_WITH_PARTS.fullmatch(piece.strip()) for piece in _pieces(text))
    terms = [_with_amount(match) for match in matches if match and match[3]]
    return "" if any(term.unit is PERCENT for term in terms) else in_one_unit(terms, text)[1]


def names_in(texts: Iterable[str], known: Iterable[str] = ()) -> Container[str]:
    """The paint names that a file's recipes imply, so that "PB15:3" and "Black+" are found to be names."""
    texts = set(texts)
    known = list(known)
    names = _Names(known, Wording(texts, _Keys(known)))
    written = set()
    for text in texts:
        with suppress(PaintmixError):  # reported when its row is read
            written.add(tidy(names.wording.recipe_text(text)))
    distinct = sorted(written, key=len)
    split = {text: _pieces(text) for text in distinct if text.count("+") < limits.RECIPE_TERMS}
    heads = {name_key(_head(piece)) for pieces in split.values() if len(pieces) > 1 for piece in pieces}
    runs = {
        name_key(_head("+".join(pieces[i:j])))
        for pieces in split.values()
        for i in range(len(pieces))
        for j in range(i + 2, min(i + 4, len(pieces)) + 1)
        if j - i < len(pieces)
    }
    for text, pieces in split.items():
        if text.startswith('"') and len(pieces) == 1:
            names.add(_head(text))
        elif len(pieces) == 1:
            # Parts on a lone paint say nothing, so "PB15:3" is a name unless only "PB15" is ever mixed.
            lone = _head(text)
            is_amount = name_key(text) not in heads and (name_key(lone) in heads or text.endswith(":1"))
            names.add(lone if is_amount else text)
        elif not any(_WITH_PARTS.fullmatch(piece.strip()) for piece in pieces) and '"' not in text:
            blank = not all(piece.strip() for piece in pieces)
            mixed_whole = name_key(text) in runs and not _readings(pieces, names.__contains__)
            if mixed_whole or (blank and " +" not in text and "+ " not in text and len(pieces) < 4):
                names.add(text)
    return names


class _Keys:
    """Names, whatever their case and spacing."""

    def __init__(self, names: Iterable[str]) -> None:
        self._keys = {name_key(name) for name in names}

    def add(self, name: str) -> None:
        self._keys.add(name_key(name))

    def __contains__(self, name: object) -> bool:
        return name_key(str(name)) in self._keys


class _Names(_Keys):
    """The paints of a file, and how it words its recipes."""

    def __init__(self, names: Iterable[str], wording: Wording) -> None:
        super().__init__(names)
        self.wording = wording


def _pieces(text: str) -> list[str]:
    """The text between plus signs that are not in quotes."""
    pieces: list[str] = []
    for match in _PIECE.finditer(text):
        pieces.append(match[1])
        limits.check(len(pieces), limits.RECIPE_TERMS, "paints in one recipe", "Check the text for stray + signs.")
        if not match[2]:
            break
    return pieces


def _unquote(name: str) -> str:
    name = name.strip()
    return tidy(name[1:-1].replace('""', '"') if re.fullmatch(_QUOTED, name) else name)


def _head(piece: str) -> str:
    match = _WITH_PARTS.fullmatch(piece.strip())
    return _unquote(match[1] if match else piece)


def _with_amount(match: re.Match[str]) -> Term:
    return Term(_unquote(match[1]), read_number(match[2]), find_unit(match[3] or ""))


def _terms(text: str, known: Container[str]) -> tuple[Term, ...]:
    if _is_name(text, known):
        return (Term(tidy(text)),)
    pieces = _pieces(text)
    readings = _readings(pieces, lambda name: _is_name(name, known))
    if len(readings) > 1:
        plain = ([(name, 1 if amount is None else amount) for name, amount, _ in reading] for reading in readings)
        options = " or ".join(format_recipe(reading, quote=True) for reading in plain)
        raise PaintmixError(
            f"{quote_value(text)} can be read in two ways. Put the names in quotes: {quote_value(options)[1:-1]}"
        )
    return readings[0] if readings else tuple(_term(piece, text, known) for piece in pieces)


def _is_name(text: str, known: Container[str]) -> bool:
    """A known paint with a unit or a fraction is an amount of it, though "PW6:1/2" would pass for a label's codes."""
    match = _WITH_PARTS.fullmatch(text.strip())
    is_measured = match and (match[3] or re.fullmatch(FRACTION, match[2])) and _unquote(match[1]) in known
    return not is_measured and text in known


def _term(piece: str, text: str, known: Container[str]) -> Term:
    match = _WITH_PARTS.fullmatch(piece.strip())
    name = _head(piece)
    if not name_key(name) or (not match and ":" in piece and '"' not in piece and not re.search(r":\s*[^\W\d]", piece)):
        raise PaintmixError(f'{quote_value(text)} is not a recipe. Write it like "Cadmium Red:1 + Titanium White:4".')
    if '"' not in piece and name not in known and _head(name) != name and _head(name) in known:
        raise PaintmixError(
            f"In {quote_value(text)}, {quote_value(_head(name))} has two numbers. Give each paint its own amount, like "
            '"Cobalt:1 + White:4", or put a paint\'s name in double quotes.'
        )
    return _with_amount(match) if match else Term(name)


def _readings(pieces: Sequence[str], is_known: Callable[[str], bool]) -> list[tuple[Term, ...]]:
    """Up to two ways to read the pieces as known paints."""
    tails: dict[int, list[tuple[Term, ...]]] = {len(pieces): [()]}
    for start in reversed(range(len(pieces))):
        found: list[tuple[Term, ...]] = []
        for end in range(start + 1, min(start + 5, len(pieces)) + 1):
            run = "+".join(pieces[start:end]).strip()
            terms = [Term(_unquote(run))] if tails[end] and is_known(_unquote(run)) else []
            match = _WITH_PARTS.fullmatch(run)
            if match and tails[end] and is_known(_unquote(match[1])):
                terms.append(_with_amount(match))
            found += [(term, *tail) for term in terms for tail in tails[end]]
        tails[start] = found[:2]
    return tails[0]
