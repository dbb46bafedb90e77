"""The words and the Colour Index codes in a paint's name, spelt one way."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

Words = frozenset[str]

#: A name with one of these left over is some other paint, as Cobalt Green is not Cobalt.
HUES = frozenset(
    [
        "white",
        "yellow",
        "orange",
        "red",
        "crimson",
        "scarlet",
        "rose",
        "pink",
        "magenta",
        "violet",
        "blue",
        "turquoise",
        "teal",
        "green",
        "brown",
        "grey",
        "gray",
        "black",
        "gold",
        "golden",
        "buff",
        "unbleached",
        "iridescent",
        "fluorescent",
        "metallic",
        "interference",
        "pearl",
    ]
)

_CODE = re.compile(r"(?<![a-z])([pn])[ .-]?(bk|br|[wyorvbg])[ .-]?0*(\d{1,3})(:\d(?!\d))?(?![\da-z])")
_SPELLINGS = {
    "phthalo": "phthalocyanine pthalo phtalo phtalocyanine thalo monastral",
    "cadmium": "cad",
    "quinacridone": "quin quinacridon",
    "alizarin": "alizarine",
    "pyrrole": "pyrrol pyrole",
    "naphthol": "napthol naphtol",
    "vermilion": "vermillion",
    "ochre": "ocher",
    "sienna": "siena",
    "cerulean": "coeruleum caeruleum ceruleum",
    "indanthrone": "indanthrene indanthren",
    "violet": "purple",
    "light": "pale lt",
    "medium": "mid middle med",
    "deep": "dark dk",
    "green": "gs greenish",
    "red": "rs reddish",
    "blue": "bs bluish",
    "yellow": "ys yellowish",
    "": "shade genuine",
}
_USUAL = {variant: usual for usual, variants in _SPELLINGS.items() for variant in variants.split()}


def _folded(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@lru_cache(4096)
def words_of(text: str) -> Words:
    """The words, without any code. Their order is dropped, except that the last hue of two is marked as the shade."""
    found = re.findall(r"[^\W_]+", _CODE.sub(" ", _folded(text)))
    words = [usual for word in found if (usual := _USUAL.get(word, word))]
    # "Phthalo Blue Green Shade" and "Phthalo Green Blue Shade" hold the same words.
    if {"phthalo", "blue", "green"} <= set(words):
        named = [i for i, word in enumerate(found) if word in ("blue", "green") and found[i + 1 : i + 2] != ["shade"]]
        main = found[named[0]] if named else "blue"
        words = [f"{word} shade" if word in ("blue", "green") and word != main else word for word in words]
    return frozenset(words)


def codes_in(text: str) -> list[str]:
    """Each Colour Index code, as PB15:3 or PBk7."""
    return [f"{kind.upper()}{hue.title()}{number}{form}" for kind, hue, number, form in _CODE.findall(_folded(text))]


def typed_words(text: str, with_codes: bool = False) -> tuple[str, ...]:
    """The words in their order, without case, accents or apostrophes."""
    folded = _folded(text) if with_codes else _CODE.sub(" ", _folded(text))
    return tuple(re.findall(r"[^\W_]+", folded.replace("'", "")))


def usual_word(word: str) -> str:
    """One word as the library spells it."""
    return _USUAL.get(word) or word


def is_slip(word: str, right: str) -> bool:
    """Whether a word is within one slip of another, or two if both are long."""
    most = 2 if min(len(word), len(right)) > 8 else 1
    return min(len(word), len(right)) > 3 and _within(word, right, most)


def _within(a: str, b: str, slips: int) -> bool:
    """A bounded Damerau-Levenshtein distance: a slip adds, drops, changes or swaps a letter."""
    if a == b or not slips or abs(len(a) - len(b)) > slips:
        return a == b
    while a[:1] == b[:1]:
        a, b = a[1:], b[1:]
    rests = [(a[1:], b), (a, b[1:]), (a[1:], b[1:])] + [(a[2:], b[2:])] * (a[:2] == b[1::-1])
    return any(_within(*rest, slips - 1) for rest in rests)
