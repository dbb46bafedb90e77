"""Which pigment, or blend of pigments, a painter's own paint is.

A name, codes and a colour are each evidence. Codes say what is in a tube, its name settles which pigment of a shared
code is meant, and its colour sets the proportions. A tie is only a starting point, and a doubtful one is not made.
"""

from __future__ import annotations

import itertools
from collections import namedtuple
from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import hypot

from paintmix.color.notation import Color
from paintmix.gslc import Vector
from paintmix.notes import Note, in_words
from paintmix.optics.kubelka_munk import reflectance_to_ks
from paintmix.paints.palette import Paint

from .agreement import as_sold, codes_agree, has_other_hue, is_too_dark, is_white
from .labels import stray_number
from .library import MEDIUM, SURFACE, Composition, Pigment, find_pigment, kin_of, read_name, sold_as, with_code
from .marks import marks_in_label
from .proportions import (
    GLOSSES,
    as_blend,
    cie94,
    expected_parts,
    fitted_parts,
    lab_of,
    lab_of_light,
    light_of_paint,
    looks_of,
    tinted,
)
from .short_names import short_name
from .spelling import HUES, codes_in, words_of

#: A pigment's own colours: its masstone, thick or so thin that the ground lightens it as this much white would.
_THIN_LAYERS = (0, 0.02, 0.06, 0.15, 0.4, 1)
#: In oil a transparent pigment scatters this much less, and looks nearly black.
_IN_OIL = 0.25
#: A colour further than this CIE94 from all of those is not that pigment.
_FURTHEST = 14.0
#: The same for a pigment that is named outright, as in a file that was saved when the library had other colours.
_FURTHEST_IF_SPELT = 32.0
#: A name and codes whose colours are further apart than this contradict each other.
_FURTHEST_NAME = 20.0
_USUAL = {"white": "Titanium White", "black": "Mars Black"}
#: The kinds of paint whose look no pigment of the library has.
_EFFECTS = ("metallic", "pearl", "fluorescent")
#: A paint that is only called Water is taken for a thinner if it could be paper, which has less chroma than this.
_PAPER_CHROMA = 10.0
#: Cream paper has less than this.
_CREAM_CHROMA = 20.0
#: Paper has more L* than this.
_PAPER_LIGHTNESS = 60.0
#: A clear medium is listed with more L* than this.
_CLEAR_LIGHTNESS = 85.0
_CLEAR_WORDS = frozenset(
    ("medium", "thinner", "retarder", "varnish", "extender", "improver", "clear", "glaze", "liquin")
)
#: The most pigments of a label that are used.
_MOST_CODES = 8
#: The most ways in which their shared codes are tried.
_MOST_READINGS = 8

#: A pigment or None, and the notes that tell the painter what was assumed.
_Tie = namedtuple("_Tie", "pigment notes", defaults=((),))


def identify_pigment(paint: Paint) -> Pigment | None:
    """By the paint's `pigment` if that is set, and by its name and its colour."""
    pigment: Pigment | None = _tie_for(paint, paint.rgb).pigment
    return pigment


def tie_notes(paint: Paint) -> tuple[Note, ...]:
    """List what was assumed in identifying a paint, such as a mended spelling."""
    usual = _usual_for(paint)
    return (Note("usual paint", name=usual.name),) if usual else tuple(_tie_for(paint, paint.rgb).notes)


def tie_note(paint: Paint) -> str:
    """Put `tie_notes` into words, as a clause that may follow the paint's name; or ""."""
    return "; ".join(in_words(tie_notes(paint)))


def pigment_name(paint: Paint) -> str:
    """The name of the pigment that a paint is tied to, or ""."""
    pigment = identify_pigment(paint)
    return "" if pigment is None else pigment.name


def is_thinner(paint: Paint) -> bool:
    """Whether a paint is water or medium."""
    pigment = identify_pigment(paint)
    return pigment is not None and pigment.is_thinner


def is_water(paint: Paint) -> bool:
    """Whether a paint is the thinner that dries away."""
    return pigment_name(paint) == "Water"


def is_library_paint(paint: Paint) -> bool:
    """Whether a paint's colour is the library's, and not one that the painter gave."""
    pigment = _tie_for(paint, None).pigment if paint.pigment else None
    return pigment is not None and paint.rgb in (pigment.color, _usual_color(paint, pigment))


def with_library_color(paint: Paint) -> Paint:
    """A paint that has no colour takes its pigment's, if it has one. It keeps its name, and a blend's codes.

    It is taken for a tube from a shop: plain "white" is the usual white, and "Vermilion" is what is sold as that.
    """
    pigment = None if paint.rgb else _usual_for(paint) or identify_pigment(paint)
    if pigment and paint.pigment is None:
        pigment = as_sold(pigment, paint.label, codes_in(f"{paint.label} {paint.code}"))
    return _colored(paint, pigment)


def _usual_for(paint: Paint) -> Pigment | None:
    """Find the usual white or black, for a paint of which nothing else is said."""
    if paint.rgb or paint.pigment is not None or codes_in(f"{paint.name} {paint.code}") or _effect_of(paint):
        return None
    return find_pigment(_USUAL.get(" ".join(words_of(short_name(paint.name or ""))), ""))


def _colored(paint: Paint, pigment: Pigment | None) -> Paint:
    if pigment is None:
        return paint
    stated = paint.pigment if paint.pigment and pigment.parts and codes_in(paint.pigment) else pigment.name
    return Paint(paint.name, _usual_color(paint, pigment), paint.code, stated, paint.marks)


def usual_paint(paint: Paint) -> Paint:
    """Give a paint with no colour its pigment's. Any other white or black takes the usual one's colour alone."""
    known = paint if paint.rgb else _colored(paint, identify_pigment(paint))
    hues = words_of(paint.label) & HUES
    usual = find_pigment(_USUAL[next(iter(hues))]) if len(hues) == 1 and hues <= set(_USUAL) else None
    return known if known.rgb or usual is None else paint._replace(rgb=usual.color)


def _usual_color(paint: Paint, pigment: Pigment) -> Color:
    """Makers name a blend for its colour, and reach that with many pigments. So the name's counts, if these have it."""
    named = read_name(paint.name or "")[0]
    if named is None or not named.parts or pigment.is_thinner:
        return pigment.color
    differs = _apart(named, pigment.color) > _FURTHEST / 2
    return named.color if differs and _distance(pigment, named.color) <= _FURTHEST / 2 else pigment.color


def _tie_for(paint: Paint, rgb: Vector | None) -> _Tie:
    """A `code` may be a maker's number, and counts only if it is the Colour Index's or the paint has no name."""
    has_code = paint.name is None or codes_in(paint.code)
    stated = paint.code if paint.pigment is None and has_code else paint.pigment
    if stated == "":
        return _Tie(None)
    if (effect := _effect_of(paint)) and not _spelt_out(stated or ""):
        return _Tie(None, [] if rgb else [Note("effect paint", effect=effect)])
    return _tie(paint.name or "", stated, rgb)


def _effect_of(paint: Paint) -> str:
    """Give a paint's kind if it is metallic, pearl or fluorescent, or else ""."""
    kind = paint.marks.kind or marks_in_label(paint.name or "").kind
    return kind if kind in _EFFECTS else ""


@lru_cache(8192)
def _tie(name: str, stated: str | None, rgb: Vector | None) -> _Tie:
    if rgb is not None and (unseen := _tie(name, stated, None)).pigment and unseen.pigment.color == rgb:
        return unseen
    named, is_guess = read_name(name)
    if spelt := _spelt_out(stated or ""):
        if spelt[0].is_thinner:
            return _Tie(spelt[0])
        pigment = _proportioned([[pigment] for pigment in spelt], named, rgb)
        return _if_possible(_Tie(pigment), rgb, _FURTHEST_IF_SPELT)
    codes = codes_in(stated or "") or codes_in(name)
    if named and codes and rgb is None:
        named = as_sold(named, name, codes)
    is_shade = named is not None and not named.parts and any(named in with_code(code) for code in codes)
    options, notes = _options(codes, named if is_shade else read_name(stated or "")[0] or named)
    if options and not _are_among(options, named):
        if not stated and (number := stray_number(name)):
            notes.append(Note("number left out", number=number))
        tie = _by_codes(name, named, codes, options, notes, rgb)
    elif named and not named.is_thinner:
        tie = _by_name(name, named, notes, rgb)
        if rgb is not None and is_guess and not codes and _apart(named, rgb) > _FURTHEST:  # a doubtful name
            return _Tie(None)
    else:
        return _as_thinner(name, named, rgb) or _Tie(None, notes)
    tie = _if_possible(tie, rgb, _FURTHEST)
    return tie if stated or tie.pigment or rgb is None else _Tie(None)


def _by_name(name: str, named: Pigment, notes: list[Note], rgb: Vector | None) -> _Tie:
    """Tie a tube to the paint that it names. With no colour to check, a guess must suit the label's other words."""
    is_guess = read_name(name)[1]
    if rgb is None and is_guess and not sold_as(name) and _is_belied(name, named):
        return _Tie(None, [Note("name belies pigment", pigment=named.name)])
    return _Tie(_proportioned([[named]], None, rgb), [*notes, Note("read as", name=named.name)] if is_guess else notes)


def _by_codes(
    name: str,
    named: Pigment | None,
    codes: Sequence[str],
    options: list[list[Pigment]],
    notes: list[Note],
    rgb: Vector | None,
) -> _Tie:
    """Tie a tube to what its codes hold; or to the paint that it names, if they are true of that and look unlike it."""
    is_guess = read_name(name)[1]
    if rgb is None and len(options) == 1:
        options = [[pigment for pigment in options[0] if not has_other_hue(name, pigment)] or options[0]]
    pigment = _proportioned(options, named, rgb)
    named = None if named is None or named.is_thinner else named
    agrees = named is not None and codes_agree(named, codes, is_guess)
    if named and not named.parts and named not in pigment.pigments and not agrees and not notes:
        notes = [Note("codes overrule name", pigment=pigment.name, named=named.name)]
    if rgb is not None:
        is_possible = any(distance <= _FURTHEST for distance in _distances(pigment, rgb))
        return _by_name(name, named, [], rgb) if named and agrees and not is_possible else _Tie(pigment, notes)
    if any(map(is_white, codes)) and is_too_dark(name, pigment):
        return _Tie(tinted(pigment), [*notes, Note("tint by name")])
    apart = _apart(named, pigment.color) if named else 0
    if named and agrees and apart > _FURTHEST / 2 and (not named.parts or apart > _FURTHEST):
        return _by_name(name, named, [], None)
    if named and not is_guess and apart > _FURTHEST_NAME:
        return _Tie(None, [Note("codes contradict name", pigment=pigment.name, named=named.name)])
    is_confirmed = named is not None and apart <= _FURTHEST
    if not is_confirmed and _is_belied(name, pigment):
        return _Tie(None, [Note("name belies pigment", pigment=pigment.name)])
    return _Tie(pigment, notes)


def _is_belied(name: str, pigment: Pigment) -> bool:
    return is_too_dark(name, pigment) or has_other_hue(name, pigment)


def _apart(pigment: Pigment, rgb: Vector) -> float:
    """The CIE94 from a colour to that of a thick layer of this paint."""
    return cie94(lab_of(pigment.color), lab_of(rgb))


def _if_possible(tie: _Tie, rgb: Vector | None, furthest: float) -> _Tie:
    """Undo a tie whose pigment has no colour within `furthest` CIE94 of the tube's."""
    if rgb is None or any(distance <= furthest for distance in _distances(tie.pigment, rgb)):
        return tie
    return _Tie(None, [Note("colour overrules pigment", pigment=tie.pigment.name)])


def _are_among(options: list[list[Pigment]], named: Pigment | None) -> bool:
    """Whether a lone code names only the chief part of a blend, as PW6 does on a tube of Buff Titanium."""
    return named is not None and len(options) == 1 and len(named.parts) > 1 and options[0][0] in named.pigments


def _spelt_out(stated: str) -> list[Pigment]:
    """The pigments of a cell that holds only the library's names for them, as "Viridian" or "Viridian + Zinc White"."""
    found = [None if codes_in(piece) else find_pigment(piece) for piece in stated.split("+")[:_MOST_CODES]]
    pigments = list(dict.fromkeys(filter(None, found)))
    return pigments if all(found) and (len(pigments) == 1 or not any(p.is_thinner for p in pigments)) else []


def _options(codes: Sequence[str], named: Pigment | None) -> tuple[list[list[Pigment]], list[Note]]:
    """For each code, the pigments that it may mean; and notes on those that the library lacks."""
    options = []
    notes = []
    for code in list(dict.fromkeys(codes))[:_MOST_CODES]:
        coded = with_code(code)
        if not coded and named and len(codes) == 1 and _stands_in(named, code):
            return [], [Note("unknown code, by name", unknown=code)]
        if not coded:
            coded = list(filter(None, [kin_of(code)]))
            notes += [Note("unknown code, by kin", unknown=code, kin=kin.name) for kin in coded]
            notes += [] if coded else [Note("unknown code, left out", unknown=code)]
        own = [pigment for pigment in coded if named and pigment in named.pigments][:1] or coded
        options += [own] if own and own not in options else []
    return options, notes


def _stands_in(named: Pigment, code: str) -> bool:
    """Whether a name says more than the kin of a code that the library lacks: it does, unless the two contradict."""
    kin = kin_of(code)
    return not named.is_thinner and (kin is None or _apart(named, kin.color) <= _FURTHEST_NAME)


def _proportioned(options: list[list[Pigment]], named: Pigment | None, rgb: Vector | None) -> Pigment:
    """One pigment of each option, blended to have this colour, or else to look like the paint that is named."""
    if len(options) == 1 and len(options[0]) > 1 and rgb is not None:
        return min(options[0], key=lambda pigment: _distance(pigment, rgb))
    if len(options) == 1 and len(options[0]) == 1:
        pigment = options[0][0]
        is_refitted = pigment.parts and rgb is not None and rgb != pigment.color
        return as_blend(fitted_parts(pigment.parts, lab_of(rgb))[0], pigment.name) if is_refitted and rgb else pigment
    looks = looks_of(named) if named and not named.is_thinner else None
    fits: list[tuple[float, Composition]] = []
    for pigments in itertools.islice(itertools.product(*options), _MOST_READINGS):
        parts = expected_parts(list(dict.fromkeys(pigments)), named)
        cost = 0.0
        if looks:
            parts, cost = fitted_parts(parts, *looks)
        if rgb is not None and rgb not in (as_blend(parts).color, named and named.color):
            parts, cost = fitted_parts(parts, lab_of(rgb))
        fits.append((cost + len(fits) / 2, parts))  # the usual pigment of a code comes first, and is likelier
    return as_blend(min(fits, key=lambda fit: fit[0])[1])


def _as_thinner(name: str, named: Pigment | None, rgb: Vector | None) -> _Tie | None:
    """Water or medium, unless a paint is only called so for its colour."""
    if rgb is None:
        is_clear = words_of(name) & _CLEAR_WORDS - {"medium"} and not words_of(name) & HUES
        return _Tie(named) if named else _Tie(MEDIUM, [Note("medium by name")]) if is_clear else None
    lightness, a, b = lab_of(rgb)
    is_grey = hypot(a, b) < _PAPER_CHROMA
    is_cream = hypot(a, b) < _CREAM_CHROMA and b > 2 * abs(a)
    if named and lightness > _PAPER_LIGHTNESS and (is_grey or is_cream):
        return _Tie(named, [] if is_grey else [Note("thinner over paper")])
    if named:
        return _Tie(None, [Note("not a thinner", thinner=named.name)])
    words = words_of(name)
    if words & _CLEAR_WORDS and not words & HUES and is_grey and lightness > _CLEAR_LIGHTNESS:
        return _Tie(MEDIUM, [Note("medium by colour")])
    return None


def _distance(pigment: Pigment, rgb: Vector) -> float:
    """The CIE94 from a colour to the nearest that this pigment has."""
    return min(_distances(pigment, rgb))


def _distances(pigment: Pigment, rgb: Vector) -> Iterator[float]:
    """Yield the CIE94 from a colour to each that this pigment has: in oil, thick, and in thin layers."""
    lab = lab_of(rgb)
    bands = zip(pigment.absorb, pigment.scatter, strict=True)
    body = [
        max(scatter - absorb / reflectance_to_ks(SURFACE), scatter / 10) for absorb, scatter in bands
    ]  # without its surface
    layers = [([own * _IN_OIL for own in body], 0), (pigment.scatter, 0), *((body, white) for white in _THIN_LAYERS)]
    for scatter, white in layers:
        light = light_of_paint(pigment.absorb, scatter, white)
        yield from (cie94(lab, lab_of_light(light, gloss)) for gloss in GLOSSES)
