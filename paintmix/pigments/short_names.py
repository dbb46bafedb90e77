"""What to call a tube: its colour's name alone, with the maker only where two tubes would be confused."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

from paintmix.names import name_key
from paintmix.paints.palette import Paint

from .library import find_pigment, sold_as
from .spelling import HUES, codes_in, typed_words, words_of

_MAKERS = (
    r"w(?:insor|indsor)? ?(?:&|and|\+|/)? ?n(?:ewton)?|old holland|van gogh|da vinci|m\.? ?graham|michael harding|"
    r"daniel smith|(?:royal )?talens|bob ross|white nights|blue ridge|liquitex|gamblin|daler(?:[ -]rowney)?|rembrandt|"
    r"amsterdam|schmincke|holbein|sennelier|lukas|maimeri(?:blu)?|blockx|williamsburg|grumbacher|utrecht|blick|"
    r"p[eé]b[eé]o|lefranc(?: (?:& )?bourgeois)?|matisse|atelier|lascaux|vallejo|reeves|arteza|langridge|vasari|"
    r"jackson['’]?s|mijello|qor|winton|galeria|cotman|golden|citadel|(?:the )?army painter|reaper|scale ?75|"
    r"ak interactive|tamiya|humbrol|revell|folk ?art|decoart|apple barrel|kuretake|turner|shinhan|roman szmal"
)
#: The words that name a range, a grade or a medium.
_RANGE = (
    r"artists?['’]?s?|professional|students?|studio|academy|akademie|basics|graduate|standard|expert|extra[ -]fine|"
    r"(?:heavy|soft) body|high flow|fluid|open|water[ -]?(?:mixable|soluble|colou?rs?)|oils?|acrylics?|gouache|alkyd|"
    r"aquarelle?|inks?|colou?rs?|paints?|designers['’]?|artisan|griffin|georgian|cryla|system ?3|mussini|norma|"
    r"primacryl|horadam|cobra|classico|mission gold|americana|warpaints|fanatic|model|game|air|base|layer|dry|"
    r"technical|shade|contrast"
)
#: A size, or a product or series number.
_NUMBER = (
    r"\d+(?:[.,]\d+)? ?(?:ml|cc|g|(?:fl\.? ?)?oz)|(?:no|nr|series)\.? ?\w{1,4}|(?:#|[a-z]{1,2})?\d{3,}|"
    r"[a-e]\d\d|\d+\.\d{3}|(?:half|whole|full) pan|tube"
)
#: These are no colour's name, so what stands before them is.
_FINISHES = frozenset(("gloss", "matt", "matte", "satin"))
_GAP = r"[\s,:|·–—-]+"
_MAKER_AT_START = re.compile(rf"(?:{_MAKERS}){_GAP}", re.IGNORECASE)
#: After another maker, "Golden" is part of the colour's name.
_PREFIX = re.compile(rf"(?:(?!golden)(?:{_MAKERS}|{_RANGE}|{_NUMBER}){_GAP})+", re.IGNORECASE)
#: Whatever stands before a medium's name is a maker, though it be one that is not listed.
_UP_TO_MEDIUM = re.compile(rf".*?\b(?:water[ -]?colou?rs?|oils?|acrylics?|gouache){_GAP}", re.IGNORECASE)
_SUFFIX = re.compile(
    rf"{_GAP}[(\[]?(?:{_NUMBER}|finest|(?:artists?['’]? )?(?:water[ -]?colou?r|acrylic|gouache|oil(?= \w))"
    r"(?: (?:colou?r|paint))?)[)\]]?$",
    re.IGNORECASE,
)


@lru_cache(8192)
def short_name(label: str) -> str:
    """Take the maker, the range, the size and the codes off a label.

    >>> short_name("Winsor & Newton Artists' Oil Colour Titanium White 37ml PW6")
    'Titanium White'
    """
    name = _without_suffixes(label)
    if find_pigment(name) or sold_as(name):  # Golden Ochre has no maker
        return name
    starts = filter(None, (_MAKER_AT_START.match(name), _UP_TO_MEDIUM.match(name)))
    rests = [_after(start) for start in starts] or [name]
    return min(rests, key=lambda rest: (not (find_pigment(rest) or sold_as(rest) or words_of(rest) & HUES), len(rest)))


def _after(maker: re.Match[str]) -> str:
    """Give what follows a maker and its range, or the whole text if that is no name."""
    rest = maker.string[maker.end() :]
    rest = rest[prefix.end() :] if (prefix := _PREFIX.match(rest)) else rest
    is_a_name = words_of(rest) - _FINISHES and not (maker[0].strip().casefold() in HUES and words_of(rest) <= HUES)
    return rest if is_a_name else maker.string


def _without_suffixes(label: str) -> str:
    ends = (word.start() for word in re.finditer(r"(?<=[\s,;:(\[])[PN]", label))
    end = next((at for at in ends if codes_in(label[at:]) and not words_of(label[at:])), len(label))
    name = label[:end].rstrip(" ,;:([-–—")
    shorter = _SUFFIX.sub("", name)
    if not words_of(shorter) or shorter.count("(") != shorter.count(")"):
        return label
    return label if shorter == label else _without_suffixes(shorter)


def _with_maker(label: str) -> str:
    maker = _MAKER_AT_START.match(label)
    return f"{short_name(label)} ({maker[0].strip(' ,:|·–—-')})" if maker and short_name(label) != label else label


def short_names(labels: Iterable[str]) -> dict[str, str]:
    """Give each label its short name. Of those that clash, each gets its maker, or failing that stays whole."""
    names = {label: short_name(label) for label in labels}
    for longer in (_with_maker, str):
        counts = Counter(map(name_key, names.values()))
        names = {label: longer(label) if counts[name_key(name)] > 1 else name for label, name in names.items()}
    return names


def called(name: str, paints: Iterable[Paint]) -> list[Paint]:
    """Find the paints that go by this short name, with their maker or without."""
    key = name_key(name)
    return [paint for paint in paints if key in (name_key(short_name(paint.label)), name_key(_with_maker(paint.label)))]


def with_words(text: str, paints: Iterable[Paint]) -> list[Paint]:
    """Find the paints whose labels have every word of this text."""
    words = set(typed_words(text))
    return [paint for paint in paints if words and words <= set(typed_words(paint.label))]
