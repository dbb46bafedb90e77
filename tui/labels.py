"""What a painter means by the words that they type for a tube."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from paintmix.color.notation import from_notation
from paintmix.io.tubes import with_codes_apart
from paintmix.names import name_key, tidy
from paintmix.paints.marks import ORDINARY_KINDS
from paintmix.paints.palette import BUILTIN, Paint, Palette
from paintmix.pigments.boxes import COMMON
from paintmix.pigments.identify import identify_pigment, is_library_paint, tie_note, tie_notes, with_library_color
from paintmix.pigments.kinds import kind_of
from paintmix.pigments.library import THINNERS, all_blends, all_pigments, find_pigment, sold_as
from paintmix.pigments.short_names import short_name
from paintmix.pigments.spelling import codes_in, words_of


def shop_tubes() -> Palette:
    """Every tube that a box can hold by name: pigments, thinners, typical blends, and the paper's craft paints."""
    library = (pigment.paint for pigment in (*all_pigments(), *THINNERS, *all_blends()))
    return Palette([*(paint for paint in library if paint.label not in BUILTIN), *(p for p in BUILTIN if p.rgb)])


def is_shop_tube(paint: Paint) -> bool:
    """Whether its name alone says all that there is to a paint, so that a box need keep no more."""
    named = find_pigment(paint.label)
    if paint in BUILTIN or paint.label in BUILTIN or named is None:
        return paint in BUILTIN
    is_same = paint.name == named.name and paint.code in ("", named.code)
    return is_same and is_library_paint(paint) and identify_pigment(paint) is named


def split_label(label: str) -> tuple[str, str]:
    """Split a label into its name and the Colour Index codes that end it. Codes alone are their own name."""
    label = tidy(label)
    for word in re.finditer(r"(?<![^\s(,;:])\w", label):
        name = label[: word.start()].rstrip(" ([,;:-")
        rest = label[word.start() :].rstrip(" )]")
        if codes_in(rest) and not words_of(rest):
            return name or label, rest
    return label, ""


def tube_with_color(label: str) -> Paint | None:
    """Read a label that ends in a hex colour, such as "Deep Scarlet #C2191F". Give None for any other."""
    typed = re.fullmatch(r"(.*?[^\s,;:(])[\s,;:(]*(#[0-9a-fA-F]{6})\)?", tidy(label))
    if typed is None:
        return None
    name, codes = split_label(typed[1])
    return Paint(name, from_notation(typed[2]), pigment=codes or None)


def pots_begun(typed: str, pots: Iterable[Paint]) -> list[Paint]:
    """Find the pots of whose label or code each typed word starts a word. The nearest short name comes first."""
    found = [pot for pot in pots if _begins(typed, [f"{pot.label} {pot.code}"])]
    return sorted(found, key=lambda pot: (not is_begun(typed, pot), len(short_name(pot.label))))


def is_begun(typed: str, pot: Paint) -> bool:
    """Whether each typed word starts a word of a pot's short name."""
    return _begins(typed, [short_name(pot.label)])


def special_kind(paint: Paint) -> str:
    """A pot's kind, or "" for an ordinary one."""
    kind = kind_of(paint)
    return "" if kind in ORDINARY_KINDS else kind


def tube_meant(label: str, tubes: Palette, found: Sequence[Paint]) -> Paint:
    """Find the tube that a label means: one of `tubes`, or a new one, which has no colour if it is unknown.

    `found` is what a search of `tubes` gave, best first. The start of a name stands for that tube, and for
    the painter's own or a common one before a rare one.
    """
    numbered = (paint for paint in found if words_of(label) and name_key(paint.code) == name_key(label))
    if same := tubes.get(label) or next(numbered, None):
        return same
    name, codes = split_label(label)
    own = with_library_color(with_codes_apart(Paint(tidy(label))))  # named as a file of labels would name it
    pigment = identify_pigment(own)
    listed = tubes.get(pigment.name) if pigment else None
    if listed and identify_pigment(listed) is pigment and (not words_of(name) or _is_start_of(name, listed.label)):
        return listed
    if not codes and not find_pigment(name):
        found = sorted(found, key=lambda paint: paint.label not in COMMON and is_shop_tube(paint))
        if sold_as(name):  # a whole name, and not the start of another in the shop
            found = [paint for paint in found if not is_shop_tube(paint)]
        begun = next((paint for paint in found if _begins(name, [paint.label])), None)
        if begun := begun or (None if own.rgb else next((p for p in found if _begins(name, _aliases(p))), None)):
            return begun
    namesake = tubes.get(name)
    if namesake is None or is_shop_tube(namesake):
        return own
    return namesake if namesake.pigment == own.pigment else own.named(tidy(label))


def how_it_mixes(paint: Paint) -> str:
    """A sentence on what a tube is taken for, with anything that was assumed; or "" if its name says it all."""
    pigment = identify_pigment(paint)
    note = tie_note(paint)
    is_told = any(each.code == "codes overrule name" for each in tie_notes(paint))
    said = []
    if pigment and name_key(pigment.name) != name_key(paint.label) and not is_told:
        said.append(f"It mixes as {pigment.name}.")
    if pigment and pigment.parts and is_library_paint(paint):
        said.append("Its proportions are typical ones.")
    return " ".join([*said, *([f"It {note}."] if note else [])])


def codes_of(paint: Paint) -> str:
    """The codes of the pigments that a paint mixes as."""
    pigment = identify_pigment(paint)
    return pigment.code if pigment else ""


def _aliases(paint: Paint) -> Sequence[str]:
    pigment = identify_pigment(paint)
    return pigment.aliases if pigment else ()


def _begins(typed: str, names: Iterable[str]) -> bool:
    """Whether each typed word starts a word of one of these names."""
    starts = _plain_words(typed)
    return bool(starts) and any(
        all(any(word.startswith(start) for word in _plain_words(name)) for start in starts) for name in names
    )


def _is_start_of(typed: str, name: str) -> bool:
    starts = _plain_words(typed)
    words = _plain_words(name)
    return len(starts) <= len(words) and all(map(str.startswith, words, starts))


def _plain_words(text: str) -> list[str]:
    return re.findall(r"\w+", re.sub("['\u2019]", "", text.casefold()))
