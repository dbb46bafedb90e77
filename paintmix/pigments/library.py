"""The library of pigments, blends and thinners, and finding one by a name or a Colour Index code.

`find_pigment` is the exact look-up, `read_name` reads a tube's whole label and may guess, and `search_pigments` ranks
candidates for a search. The data are `pigments.json`, `blends.json`, `names.txt` and `kin.txt`.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, lru_cache
from operator import mul

from paintmix.color.notation import Color
from paintmix.paints.palette import Paint
from paintmix.support.data import data_text

from .labels import Names
from .ranking import Rank, best_first, closeness
from .spelling import DEPTHS, Words, codes_in, words_of

#: The light that a library paint's surface returns, however dark the paint is. It is held in its S.
SURFACE = 0.003
#: The colour of the ground, which a thinner shows.
_PAPER = Color(246, 245, 241)


class Pigment:
    """One pigment, or a blend of several, as ordinary artists' paint.

    `absorb` and `scatter` are its Kubelka-Munk K and S for each band, in units of titanium white's scattering.
    `color` is its masstone without gloss, in sRGB. `measured` says whether its strength was measured or estimated.
    A blend acts as one pigment, and has its own as `parts`, each with its share.
    """

    def __init__(
        self,
        name: str,
        color: list[int],
        source: str,
        measured: bool = False,
        codes: tuple[str, ...] = (),
        aliases: tuple[str, ...] = (),
        k: tuple[float, ...] = (),
        s: tuple[float, ...] = (),
        parts: Composition = (),
    ) -> None:
        self.name = name
        self.color = Color(*color)
        self.source = source
        self.measured = measured
        self.codes = tuple(codes)
        self.aliases = tuple(aliases)
        self.absorb = tuple(k)
        self.scatter = tuple(s)
        self.parts = parts

    @property
    def pigments(self) -> tuple[Pigment, ...]:
        """The single pigments in it."""
        return tuple(pigment for pigment, _ in self.parts) or (self,)

    @property
    def is_thinner(self) -> bool:
        """Whether this is water or medium, whose colour is the ground's."""
        return not self.absorb

    @property
    def code(self) -> str:
        """Its Colour Index codes as a label gives them, such as "PB29 + PBk9"."""
        return " + ".join(dict.fromkeys(code for pigment in self.pigments for code in pigment.codes[:1]))

    @property
    def all_codes(self) -> tuple[str, ...]:
        """Every code that it, or a pigment in it, may be sold under."""
        return tuple(code for pigment in self.pigments for code in pigment.codes)

    @property
    def paint(self) -> Paint:
        """This pigment as an entry of a palette."""
        return Paint(self.name, self.color, self.code, self.name)

    def __repr__(self) -> str:
        return f"<Pigment: {self.name}>"


Composition = tuple[tuple[Pigment, float], ...]

THINNERS = WATER, MEDIUM = (
    Pigment("Water", list(_PAPER), "the ground"),
    Pigment(
        "Medium", list(_PAPER), "the ground", aliases=("Glazing Medium", "Gel Medium", "Matte Medium", "Gloss Medium")
    ),
)


@cache
def all_pigments() -> tuple[Pigment, ...]:
    """Load the single pigments, in order from whites round the hues to earths and blacks."""
    import json

    return tuple(Pigment(**entry) for entry in json.loads(data_text(__name__, "pigments.json"))["pigments"])


@cache
def all_blends() -> tuple[Pigment, ...]:
    """Load the convenience colours and hues that makers blend, each in typical proportions."""
    import json

    by_name = {pigment.name: pigment for pigment in all_pigments()}
    return tuple(
        blend_of(tuple((by_name[name], share) for name, share in parts.items()), **entry)
        for entry in json.loads(data_text(__name__, "blends.json"))["blends"]
        for parts in [entry.pop("parts")]
    )


def titanium_white() -> Pigment:
    """The white that tints are made with."""
    return all_pigments()[0]


def summed(parts: Composition) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """Compute a blend's K and S, one value for each band, as the sums of its pigments' weighted by their shares."""
    shares = [share for _, share in parts]
    absorb, scatter = (
        tuple(sum(map(mul, shares, band)) for band in zip(*spectra, strict=True))
        for spectra in ([pigment.absorb for pigment, _ in parts], [pigment.scatter for pigment, _ in parts])
    )
    return absorb, scatter


def blend_of(parts: Composition, name: str, color: Sequence[int], aliases: Sequence[str] = ()) -> Pigment:
    """Make a `Pigment` of a blend whose masstone is known, as sRGB on 0-255."""
    absorb, scatter = summed(parts)
    return Pigment(name, list(color), "a typical blend", aliases=tuple(aliases), k=absorb, s=scatter, parts=parts)


@cache
def by_words() -> dict[Words, Pigment]:
    """Index every pigment, blend and thinner by the `words_of` its name and of each alias."""
    every = (*all_blends(), *all_pigments(), *THINNERS)
    return {words_of(name): pigment for pigment in every for name in (pigment.name, *pigment.aliases)}


def with_code(code: str) -> list[Pigment]:
    """List the pigments of a Colour Index code, the usual one first. PB15:5, which none has, falls back to PB15."""
    exact = [pigment for pigment in all_pigments() if code in pigment.codes]
    exact.sort(key=lambda pigment: pigment.codes[0] != code)
    return exact or (with_code(code.partition(":")[0]) if ":" in code else [])


def _named(words: Words) -> Pigment | None:
    """Look up a set of words exactly, or else without its depth (light, medium or deep).

    Only a single pigment is found in any depth, since a blend's depths are other paints.
    """
    named = by_words().get(words) or _other_names("=").get(words)
    if named:
        return named
    plain = by_words().get(words.difference(DEPTHS))
    return plain if plain and not plain.parts and not plain.is_thinner else None


def find_pigment(text: str) -> Pigment | None:
    """Find the pigment that the whole of `text` names, by its name, its Colour Index code, or both.

    The words may be in any order and any usual spelling. Nothing is guessed: a word left over gives None.
    """
    words = words_of(text)
    codes = codes_in(text)
    named = _named(words) if words else None
    if not codes:
        return named
    coded = with_code(codes[0]) if len(codes) == 1 else []
    if not words:
        return next(iter(coded), None)
    return named if named in coded else None


def search_pigments(text: str) -> list[Pigment]:
    """List the pigments, blends and thinners that `text` may mean, best first."""
    meant = find_pigment(text) or sold_as(text)

    def rank(pigment: Pigment) -> Rank | None:
        near = closeness(text, pigment.name, pigment.aliases, pigment.all_codes, pigment is meant)
        return near and (near[0], bool(pigment.parts), *near[1:])

    found = best_first((*all_pigments(), *all_blends(), *THINNERS), rank)
    return found or list(filter(None, [read_name(text)[0]]))


def sold_as(text: str) -> Pigment | None:
    """Find the library's nearest paint to one that it lacks, by its exact name: Light Red for Venetian Red."""
    return _other_names("~").get(words_of(text))


def library_paint(text: str) -> Paint | None:
    """Find a pigment as `find_pigment` does, and return it as an entry of a palette."""
    pigment = find_pigment(text)
    return None if pigment is None else pigment.paint


@lru_cache(4096)
def read_name(label: str) -> tuple[Pigment | None, bool]:
    """Find the pigment or blend that a label's words name, whatever its codes. `labels.py` says how.

    Return it or None, and whether that is a guess.
    """
    words = words_of(label)
    if not words or words in by_words():
        return by_words().get(words), False
    name, is_sure = _names().read(label)
    pigment = by_words()[words_of(name)] if name else None
    return pigment, bool(name) and not is_sure


def kin_of(code: str) -> Pigment | None:
    """Find the library's nearest pigment to a Colour Index code that it lacks. An extender or a pearl has none."""
    return _kin().get(code) or _kin().get(code.partition(":")[0])


def table_rows(name: str) -> list[tuple[str, str, list[str]]]:
    """Parse a data file of lines "Paint = a, b" (the same) or "Paint ~ a, b" (near) into paint, sign and list."""
    lines = [line for line in data_text(__name__, name).splitlines() if line and not line.startswith("#")]
    rows = [line.partition(" = " if " = " in line else " ~ ") for line in lines]
    return [(paint, sign.strip(), listed.split(", ")) for paint, sign, listed in rows]


def _table(name: str, sign: str) -> dict[str, Pigment]:
    """Map each entry that a data file lists with this sign to its pigment."""
    rows = [(by_words().get(words_of(paint)), listed) for paint, own, listed in table_rows(name) if own == sign]
    return {entry: pigment for pigment, listed in rows if pigment for entry in listed}


@cache
def _other_names(sign: str) -> dict[Words, Pigment]:
    return {words_of(name): pigment for name, pigment in _table("names.txt", sign).items()}


@cache
def _kin() -> dict[str, Pigment]:
    return _table("kin.txt", "~")


@cache
def _names() -> Names:
    same, near = (
        {words: pigment.name for words, pigment in table.items()}
        for table in (_other_names("=") | by_words(), _other_names("~"))
    )
    return Names(same, near, [thinner.name for thinner in THINNERS])
