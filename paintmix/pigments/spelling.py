"""Normalising a paint's name into its words and its Colour Index codes, each spelt one way.

Two names mean the same paint if `words_of` gives the same set for both. A new spelling or translation of a word goes in
`_SPELLINGS`, and a new name for a paint in the library's `names.txt`.
"""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from itertools import pairwise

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

#: The depths that one paint is sold in.
DEPTHS = ("light", "medium", "deep")

#: The letters of a Colour Index code for the hues that are not just their initial.
_CODE_HUES = {"black": "bk", "bl": "bk", "brown": "br"}
#: A Colour Index code in folded text. Its groups are unpacked in `codes_in`.
_CODE = re.compile(
    r"(?<![a-z])(?:c\.? ?i\.? )?(?!n\.?o[ .]*\d|nr\.)"  # "No. 2" and "Nr. 4" are numbers
    r"(?:([pn])[ .-]{0,2}(b\.?[kr]|bl|[wyorvbg])|"
    r"(p(?=ig)|n(?=at))(?:igment|ig\.|atural) (white|yellow|orange|red|violet|blue|green|brown|black))"
    r"[ .-]{0,2}0*(\d{1,3})(?:(?:[:.]|(?<=15)[/-])(\d)(?!\d))?((?:/\d{1,3})*)"
    r"(?!\d)(?=$|[^a-z]|[pn][a-z.]{1,4} ?\d)"
)
#: English variants and abbreviations, and then French, German, Italian and Spanish.
_SPELLINGS = {
    "phthalo": "phthalocyanine pthalo phtalo phtalocyanine thalo monastral monestial phthalocyanin ftalo ftalocianina",
    "cadmium": "cad cadm kadmium cadmio",
    "quinacridone": "quin quinac quinacr quinacridon chinacridon quinacridona chinacridone",
    "alizarin": "alizarine aliz alizarina",
    "pyrrole": "pyrrol pyrole pyrrolo",
    "naphthol": "napthol naphtol",
    "benzimidazolone": "benzimidazol benzimida benzi imidazolone",
    "arylide": "arylamide",
    "dioxazine": "diox dioxazin dioxacina",
    "vermilion": "vermillion vermillon zinnober vermiglione bermellon",
    "ochre": "ocher ocre ocker ocra",
    "sienna": "siena sienne",
    "umber": "ombre ombra umbra sombra",
    "cerulean": "coeruleum caeruleum ceruleum cerul coelin ceruleo",
    "indanthrone": "indanthrene indanthren",
    "ultramarine": "ultram ultramar ultramarin outremer oltremare",
    "cobalt": "cblt kobalt cobalto",
    "prussian": "prusse preussisch prussia prusia",
    "titanium": "titane titanio",
    "zinc": "zink zinco cinc",
    "chromium": "chrom cromo",
    "oxide": "ox oxyde oxid ossido oxido",
    "ivory": "ivoire elfenbein avorio marfil",
    "naples": "neapel napoli napoles",
    "indian": "indien indisch indiano indio",
    "venetian": "venise venezia venecia",
    "english": "anglais englisch inglese ingles",
    "mars": "marte",
    "lemon": "lmn citron zitron zitronen limone limon",
    "carmine": "carmin karmin carminio",
    "crimson": "crim cramoisi carmesi",
    "scarlet": "ecarlate scharlach scarlatto escarlata",
    "madder": "garance krapp garanza granza",
    "lake": "laque lack lacca laca",
    "earth": "terre terra tierra erde",
    "emerald": "smaragd smeraldo esmeralda",
    "sap": "vessie saft vescica vejiga",
    "olive": "oliv oliva",
    "sepia": "seppia",
    "indigo": "indaco",
    "turquoise": "turq turquois turkis turchese turquesa",
    "primary": "primaire primar primario",
    "paynes": "payne",
    "hookers": "hooker",
    "davys": "davy daveys davey",
    "dyke": "dyck dijk",
    "burnt": "bt brnt burned brulee brule gebrannt gebrannte bruciata tostada",
    "natural": "nat natur naturelle naturel naturale",
    "permanent": "perm permanente",
    "transparent": "transp trans transparente trasparente",
    "french": "fr",
    "brilliant": "brill brillant brillante",
    "white": "wht blanc weiss bianco blanco",
    "black": "blk noir schwarz nero negro",
    "grey": "gray gris grau grigio",
    "brown": "brn brun braun bruno pardo",
    "orange": "org orng arancio naranja",
    "violet": "purple violett violetto violeta",
    "green": "gs greenish grn vert verte grun gruen grune verde",
    "red": "rs reddish rouge rot rosso rojo",
    "blue": "bs bluish blueish blu bleu blau azul",
    "yellow": "ys yellowish ylw yel yell jaune gelb giallo gialla amarillo",
    "light": "pale lt lgt clair hell chiaro claro",
    "medium": "mid middle med moyen mittel medio",
    "deep": "dark dk dp fonce dunkel scuro oscuro",
    "hue": "imit imitation imitazione imitacion imitatie substitute subst free tone farbton",
    "": "shade sh genuine cp of de di d",
}
#: The library's spelling of each variant. It is "" for a word that is dropped.
USUAL = {variant: usual for usual, variants in _SPELLINGS.items() for variant in variants.split()}
#: Initials with stops, such as "G.S." for green shade and "C.P." for chemically pure.
_INITIALS = re.compile(r"\b(c(?=\. ?p\b)|[grby](?=[./] ?s\b))[./] ?([ps])\b")
#: The last part of a German compound, as in "Kobaltblau".
_GERMAN_ENDING = re.compile(
    r"(?<=[a-z]{4})(oxid|lack|ocker|weiss|schwarz|grau|braun|violett|grue?n|blau|gelb|rot\b|(?<=[mh])orange)"
)
#: The apostrophe of a possessive, as in "Payne's".
_APOSTROPHE = re.compile(r"['\u2019`\u00b4] ?(?=s\b)")
#: After "Light", one of these dark pigments names a tint with white. Before it, only a lighter grade.
_TINTED = frozenset(("ultramarine", "phthalo", "prussian", "indanthrone", "dioxazine", "quinacridone", "alizarin"))


def folded(text: str) -> str:
    """Fold text to lower case, without accents, trade marks, or the apostrophe of a possessive."""
    letters = unicodedata.normalize("NFKD", _APOSTROPHE.sub("", text.casefold().replace("\u2122", " ")))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@lru_cache(4096)
def words_of(text: str) -> Words:
    """Reduce a name to its set of words in the library's spelling, without any Colour Index code.

    Where the order matters, as for a shade or a tint, the word is marked before the order is dropped.

    >>> sorted(words_of("Cad. Yellow Pale (PY35)"))
    ['cadmium', 'light', 'yellow']
    """
    found = typed_words(_GERMAN_ENDING.sub(r" \1", _INITIALS.sub(r"\1\2", folded(text))))
    words = [USUAL.get(word, word) for word in found]
    # "Phthalo Blue Green Shade" and "Phthalo Green Blue Shade" hold the same words.
    if "blue" in words and "green" in words and not {"phthalo", "winsor"}.isdisjoint(words):
        hues = [i for i, word in enumerate(words) if word in ("blue", "green")]
        main = words[next((i for i in hues if not _is_shade(found, i)), hues[0])]
        words = [f"{word} shade" if i in hues and word != main else word for i, word in enumerate(words)]
    if "phthalo" in words and ("yellow", "green") in pairwise(found):  # a lime blend, and no shade of the pigment
        words[found.index("yellow")] = "lime"
    if "jaune" in found and "brilliant" in words:  # a cream, which Brilliant Yellow need not be
        words[found.index("jaune")] = "jaune"
    if "light" in words and not _TINTED.isdisjoint(words[words.index("light") :]):
        words[words.index("light")] = "tint"
    is_earth = "sienna" in words or "umber" in words  # Terre de Sienne is Sienna
    return frozenset(word for word in words if word and not (is_earth and word == "earth"))


def _is_shade(words: tuple[str, ...], i: int) -> bool:
    """Tell whether the hue at index `i` names a shade, as in "green shade", "greenish" or "GS"."""
    return words[i] in ("gs", "bs") or words[i].endswith("ish") or words[i + 1 : i + 2] in (("shade",), ("sh",))


def codes_in(text: str) -> list[str]:
    """List the Colour Index codes in a text, each in its standard form.

    >>> codes_in("P.W.6/4, PB15.3, Pigment Blue 29")
    ['PW6', 'PW4', 'PB15:3', 'PB29']
    """
    codes = []
    for kind, letters, long_kind, word, number, form, more in _CODE.findall(folded(text)):
        hue = _CODE_HUES.get(letters or word) or letters.replace(".", "") or word[0]
        numbers = [f"{number}:{form}" if form else number, *more.split("/")[1:]]
        codes += [f"{(kind or long_kind).upper()}{hue.title()}{each}" for each in numbers]
    return codes


def without_codes(text: str) -> str:
    """Fold text as `folded` does, and put a space in the place of each Colour Index code."""
    return _CODE.sub(" ", folded(text))


def typed_words(text: str, with_codes: bool = False) -> tuple[str, ...]:
    """Split folded text into its words, in their order and with their spelling as typed."""
    return tuple(re.findall(r"[^\W_]+", folded(text) if with_codes else without_codes(text)))


def usual_word(word: str) -> str:
    """Return the library's spelling of one folded word."""
    return USUAL.get(word) or word


def is_slip(word: str, right: str) -> bool:
    """Tell whether `word` is a typing slip for `right`: one edit away, or two if both have over 8 letters.

    Words of 3 letters or fewer never match.
    """
    most = 2 if min(len(word), len(right)) > 8 else 1
    return min(len(word), len(right)) > 3 and _within(word, right, most)


def _within(a: str, b: str, slips: int) -> bool:
    """Tell whether the Damerau-Levenshtein distance between two words is at most `slips`.

    A slip adds, drops or changes a letter, or swaps two.
    """
    if a == b or not slips or abs(len(a) - len(b)) > slips:
        return a == b
    while a[:1] == b[:1]:
        a = a[1:]
        b = b[1:]
    rests = [(a[1:], b), (a, b[1:]), (a[1:], b[1:])] + [(a[2:], b[2:])] * (a[:2] == b[1::-1])
    return any(_within(*rest, slips - 1) for rest in rests)
