"""The library's ranked search, for any paints, and for an error's "Did you mean"."""

from __future__ import annotations

from collections.abc import Iterable

from paintmix.errors import quote_value
from paintmix.paints.palette import Paint

from .library import find_pigment, read_name, search_pigments
from .ranking import best_first, closeness
from .spelling import codes_in

_MOST_SUGGESTIONS = 3


def ranked(text: str, paints: Iterable[Paint]) -> list[Paint]:
    """The paints that `text` may mean, best first: by their own names, and then by their pigments and codes."""
    meant = find_pigment(text)

    def rank(paint: Paint) -> tuple[int, ...] | None:
        stated = paint.pigment or ""
        pigment = None if paint.pigment == "" else find_pigment(stated) or read_name(paint.label)[0]
        others = [stated, paint.code, *((pigment.name, *pigment.aliases) if pigment else ())]
        codes = codes_in(f"{stated}, {paint.code}, {paint.label}") or (pigment.all_codes if pigment else ())
        return closeness(text, paint.label, others, codes, meant is not None and pigment is meant)

    return best_first(paints, rank)


def did_you_mean(text: str) -> str:
    """A sentence, after a space, that names the library's nearest paints; or "" if none is near."""
    near = search_pigments(text)[:_MOST_SUGGESTIONS] if text.strip() else []
    return f" Did you mean {' or '.join(quote_value(pigment.name) for pigment in near)}?" if near else ""
