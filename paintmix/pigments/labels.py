"""Matching the words on a tube's label to the name of a paint in the library.

`library.read_name` is the way in, and `spelling.words_of` makes the sets of words that are compared. `Names.read` then
tries these in turn, and stops at the first that names a paint:

1. The label's words as they stand.
2. Its words without the maker, the range and the size.
3. Those with their misspellings corrected, and then without a shade such as "red shade".
4. Those of step 2, with unknown words allowed to be left over.
5. The label without what it has in brackets.

A match from step 3 on is always reported as a guess.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping

from .spelling import DEPTHS, HUES, USUAL, Words, is_slip, typed_words, usual_word, without_codes, words_of

#: A match: the paint's name in the library, or "" if there is none; and whether it is sure, and not a guess.
Reading = tuple[str, bool]
#: The reading of a label that names no known paint.
_UNKNOWN: Reading = ("", False)
#: Text with more words than this is not a label.
_MOST_WORDS = 24

#: Makers, ranges and sizes that hold words which could be taken for part of the name.
_PHRASES = (
    r"\b(w(insor|indsor)? ?(&|and|\+|/)? ?n(ewton)?|old holland|van gogh|da vinci|m\.? ?graham|michael harding|"
    r"daniel smith|royal talens|bob ross|white nights|blue ridge|(heavy|soft) body|high flow|"
    r"(medium|high|low) viscosity|"
    r"water[ -]?(mixable|soluble|colou?rs?)|extra[ -]fine?|mid[ -]tone|series [a-z\d]|fl\.? oz|"
    r"(no|nr|s)?\.? ?\d+ ?(ml|oz|g|cc|l)?)\b"
)
#: A maker's product number has a leading zero, or three digits or more. 100 is likelier to be an amount.
PRODUCT_NUMBER = re.compile(r"0\d+|(?!100$)\d{3,}")
#: The numbers that a label marks as its own: a catalogue or series number, or a size that paint is sold in.
_MARKED_NUMBER = re.compile(
    r"\b(?:no|nr|series|serie|s|system)\.? ?\d+\b|#\d+\b|(?<![\d.,/])(?:"
    r"(?:[5-9]|[1-9]\d+)(?:[.,]\d+)? ?(?:ml|cc|g)|\d+(?:[.,]\d+)? ?(?:(?:us )?fl\.? ?)?(?:oz|l))\b"
)
#: The words for a shade, such as "red shade", "greenish" or "GS".
_SHADE = r"\b((red|green|blue|yellow|violet|orange) sh(ade)?|reddish|greenish|blue?ish|yellowish|[rgby]s)\b"


def _set(words: str) -> Words:
    return frozenset(words.split())


#: Makers, ranges and other words that say nothing of the colour.
_IDLE = _set(
    "liquitex gamblin daler rowney rembrandt amsterdam talens schmincke holbein sennelier lukas maimeri blockx "
    "williamsburg grumbacher utrecht blick pebeo lefranc bourgeois matisse atelier lascaux vallejo reeves arteza "
    "langridge vasari jacksons mijello qor winton galeria cotman artisan griffin georgian cryla system graduate basics "
    "mussini norma primacryl akademie horadam cobra classico academy open fluid professional artist artists student "
    "studio standard expert oil oils acrylic acrylics gouache alkyd aquarelle colour color colours colors paint tube "
    "pan ml oz and the in fine finest extra pure linseed safflower"
)
#: These qualify a paint, and leave it much the same.
_GRADES = _set(
    "permanent lake transparent opaque natural french italian german cyprus turkey turkish light medium deep new "
    "modern classic original traditional antique intense brilliant bright rich warm cool mix nova synthetic iron "
    "historical replacement alternative"
)
#: These name an effect paint, which the library cannot model.
_EFFECTS = _set(
    "iridescent fluorescent fluo metallic interference pearl pearlescent neon reflex glitter shimmer duochrome glow "
    "phosphorescent luminous mica metal"
)
#: Left over, one of these makes some other paint.
_TELLING = HUES | _set("tint burnt raw pastel silver copper bronze") | {"blue shade", "green shade"}
#: Left over, one of these says what an imitation is made of, as in "Cobalt Blue (Ultramarine)".
_MATERIALS = _set("phthalo azo ultramarine quinacridone naphthol arylide pyrrole")
#: Left over, one of these names some other pigment.
_METALS = _set("cadmium cobalt chromium manganese nickel")


def stray_number(label: str) -> str:
    """Find the first number that may be an amount, or return "".

    A Colour Index code, a size, and a series or product number are not amounts.
    """
    numbers = re.findall(r"(?<![^\W_x])\d+(?:[.,:/⁄]\d+)*(?: ?%)?", _MARKED_NUMBER.sub(" ", without_codes(label)))
    return next((number for number in numbers if not PRODUCT_NUMBER.fullmatch(number)), "")


def names_a_range(label: str) -> bool:
    """Whether the text names a maker or a range, as a tube's whole label does."""
    words = re.sub(r"\d\S*|\b(?:ml|fl|oz|and|in|the)\b", " ", without_codes(label))
    return bool(re.search(_PHRASES, words) or (_IDLE | {"golden"}).intersection(typed_words(words)))


class Names:
    """An index of the known names of paints, which labels are matched against.

    Args:
        same: The library's name for each set of words that means that very paint.
        near: The library's name for each set of words that means only a paint like it.
        thinners: The names of water and medium, which match only if no word is left over.
    """

    def __init__(self, same: Mapping[Words, str], near: Mapping[Words, str], thinners: Collection[str]) -> None:
        self._known = {words: (name, False) for words, name in near.items()}
        self._known |= {words: (name, True) for words, name in same.items()}
        self._thinners = thinners
        self._vocabulary = frozenset(USUAL).union(_GRADES, _EFFECTS, *self._known)
        self._depths: dict[Words, list[Words]] = {}
        self._words_for: dict[str, Words] = {}
        for words in self._known:
            self._depths.setdefault(words.difference(DEPTHS), []).append(words)
        for words, name in same.items():
            self._words_for[name] = words | self._words_for.get(name, words)

    def read(self, label: str) -> Reading:
        """Find the paint that a label names. The match is a guess if it passes over a number that may be an amount."""
        if words_of(label) in self._known:
            return self._known[words_of(label)]
        name, is_sure = self._read_words(label)
        return name, is_sure and not stray_number(label)

    def _read_words(self, label: str) -> Reading:
        """Match a label that is not itself a known name, by steps 2 to 5 of the module's docstring."""
        typed = typed_words(re.sub(_PHRASES, " ", without_codes(label)))
        if len(typed) > _MOST_WORDS or _EFFECTS & words_of(label):
            return _UNKNOWN
        if typed[:1] == ("golden",) and words_of(" ".join(typed)) not in self._known and len(typed) > 1:
            typed = typed[1:]  # the maker
        text = " ".join(typed)
        if (found := self._imitated(text, False))[0]:
            return found
        mended = " ".join(map(self._mended, typed))
        outer = re.sub(_PHRASES + r"|\([^()]*\)", " ", without_codes(label))
        for guess, is_loose in ((mended, False), (re.sub(_SHADE, " ", mended), False), (text, True)):
            if name := self._imitated(guess, is_loose)[0]:
                return name, False
        is_aside = "(" in label and not (words_of(text) - words_of(outer)) & {"tint", "light", "burnt", "raw"}
        return (self._imitated(outer, False)[0] if is_aside else ""), False

    def _imitated(self, text: str, is_loose: bool) -> Reading:
        """Match text that may say "Hue": to the blend of that name if there is one, else to the paint imitated."""
        words = words_of(text)
        if words in self._known:
            return self._known[words]
        if "hue" not in words:
            return self._nearest(words, is_loose)
        if words - _IDLE in self._known:
            return self._known[words - _IDLE]
        name, is_sure = self._nearest(words - {"hue"}, is_loose)
        hue = self._hue_of(name)
        return (hue, is_sure) if hue else (name, False)

    def _hue_of(self, name: str) -> str:
        """Find the name of the "Hue" blend that imitates a paint, or return ""."""
        names = [words_of(name), *(words for words, found in self._known.items() if found == (name, True))]
        return next((self._known[words | {"hue"}][0] for words in names if words | {"hue"} in self._known), "")

    def _nearest(self, words: Words, is_loose: bool) -> Reading:
        """Find the longest known name among the words, in the nearest depth (light, medium or deep).

        With `is_loose`, unknown words may be left over, unless they would make it some other paint.
        """
        if words - _IDLE in self._known:
            return self._known[words - _IDLE]
        within = [base for base in self._depths if base <= words]
        for base in sorted(within, key=lambda base: (-len(base - _GRADES), -len(base))):
            own = min(self._depths[base], key=lambda own: (abs(_depth(own) - _depth(words)), len(own ^ words)))
            name, is_sure = self._known[own]
            rest = words - own - _IDLE
            if name in self._thinners or not base:
                if own <= words and not rest:
                    return name, is_sure
                continue
            is_plain = base - _GRADES <= HUES
            is_other_depth = bool(own - words) or _depth(own) != _depth(words)
            if is_plain and (rest - _GRADES or (is_other_depth and len(base - _GRADES) < 2)):
                continue  # Light Red is no kind of Deep Red, nor Violet of Medium Violet
            strange = rest - _GRADES - self._words_for.get(name, own)
            if not strange:
                return name, is_sure and rest <= {"medium"} and _depth(own) == _depth(words)
            if strange <= _MATERIALS and (hue := self._hue_of(name)):
                return hue, False
            if is_loose and len(base - _GRADES) > 1 and not strange & (_TELLING | _MATERIALS | _METALS):
                return name, False
        return _UNKNOWN

    def _mended(self, word: str) -> str:
        """Correct a misspelt word, or split two that were run together.

        The first letter is trusted, since Amber is not Umber. A plural is not a misspelling.
        """
        if word in self._vocabulary or word in _IDLE or word.removesuffix("s") in self._vocabulary:
            return word
        near = [own for own in self._vocabulary if own[0] == word[0] and len(own) > 4 and is_slip(word, own)]
        halves = [(word[:i], word[i:]) for i in range(3, min(len(word) - 2, 16))]
        apart = [" ".join(pair) for pair in halves if self._vocabulary.issuperset(pair)]
        return min(near or apart or [word], key=lambda own: (not is_slip(word, usual_word(own)), own))


def _depth(words: Words) -> int:
    """Return 1 for a deep paint, -1 for a light one, and 0 for any other."""
    return ("deep" in words) - ("light" in words)
