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
