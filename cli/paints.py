"""`paintmix paints`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from paintmix.box.ingredients import own_paints
from paintmix.color.notation import Color
from paintmix.errors import PaintmixError, quote_value
from paintmix.paints.marks import ORDINARY_KINDS
from paintmix.paints.mixture import Mixture
from paintmix.paints.palette import BUILTIN, Paint, Palette
from paintmix.pigments.boxes import READY, ready_palette
from paintmix.pigments.identify import identify_pigment, is_library_paint, is_thinner, tie_note
from paintmix.pigments.kinds import kind_of, medium_of
from paintmix.pigments.library import Pigment, all_blends, find_pigment
from paintmix.pigments.search import did_you_mean, ranked
from paintmix.pigments.spelling import codes_in

from . import options
from .output import Output, Piece, color_json, print_json

if TYPE_CHECKING:
    from paintmix.mixing.coats import Hiding
    from paintmix.profile.profile import Profile

HELP = "list paints, search the library of pigments, or convert a palette"
EXAMPLES = (
    "paintmix paints artists",
    "paintmix paints artists --search phthalo",
    "paintmix paints --profile mine.json",
    "paintmix paints mine.csv -o mine.gpl",
)
#: The parts of water in the wash that is shown.
_WATER = 20


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", help=f"a palette file, or one of {', '.join(READY)}")
    parser.add_argument("words", nargs="*", metavar="WORD", help="the same as --search")
    parser.add_argument("--search", metavar="TEXT", help="only the paints of this name or code, the best match first")
    parser.add_argument("--labels", action="store_true", help="show each whole label, and not its short name")
    parser.add_argument("-o", "--output", metavar="FILE", help="write the paints as .csv or .gpl")
    parser.add_argument("--white", metavar="D50|D65", help="the white point of L*a*b* readings")
    options.add_box(parser)
    options.add_force(parser)


def run(arguments: Namespace) -> None:
    if arguments.file is not None:
        if arguments.palette is not None:
            raise PaintmixError("two palettes were given. Name one, with or without --palette.")
        arguments.palette = arguments.file
    options.check_files([arguments.output], [arguments.palette, arguments.profile], arguments.force)
    profile = options.profile_of(arguments)
    paints = own_paints(options.owned(arguments, options.palette_of(arguments)), profile) or BUILTIN
    box = paints
    if wanted := " ".join(filter(None, [arguments.search, *arguments.words])):
        if paints == ready_palette("artists"):
            paints = paints.plus(blend.paint for blend in all_blends())
        paints = _matching(paints, wanted)
    if arguments.output is not None:
        from paintmix.io.palettes import palette_text

        options.save(arguments.output, palette_text(paints, arguments.output))
    if arguments.output is not None and not arguments.json:
        Output().line(f"Wrote {arguments.output}")
        return
    from paintmix.box.box import Box

    whole = Box.of(box)
    names = whole.holding(paints).short_names
    water = None if box == ready_palette("artists") else whole.wash_thinner
    looks = list(zip(paints, _looks(paints, water, profile), strict=True))
    if arguments.json:
        print_json([_describe(paint, look, names[paint.label], whole.medium) for paint, look in looks])
    else:
        rows = [_row(paint, look, paint.label if arguments.labels else names[paint.label]) for paint, look in looks]
        filled = [i for i in range(len(rows[0])) if any(row[i] != "" for row in rows)]
        Output().table([[row[i] for i in filled] for row in rows])
        if whole.medium:
            Output().line(f"The medium is {whole.medium}{', so mixes are washes with Water' if water else ''}.")


class _Look(NamedTuple):
    """A paint with white, with the thinner of a box that is painted in washes, and as a coat."""

    tint: Color | None = None
    wash: Color | None = None
    hiding: Hiding | None = None


def _looks(paints: Palette, water: Paint | None, profile: Profile | None) -> Iterator[_Look]:
    from paintmix.inference.prediction import mixed_color, pigment_profile, tint_of
    from paintmix.mixing.coats import hiding

    own = pigment_profile(profile)
    for paint in paints:
        if not paint.rgb:
            yield _Look()
            continue
        wash = None if water is None else mixed_color(Mixture([(paint, 1), (water, _WATER)]), "pigment", own)
        yield _Look(tint_of(paint, profile), wash, None if is_thinner(paint) else hiding(paint, profile))


def _matching(paints: Palette, text: str) -> Palette:
    found = Palette(ranked(text, paints))
    if not found:
        raise PaintmixError(
            f"no paint here matches {quote_value(text)}.{did_you_mean(text)} "
            "`paintmix paints artists --search TEXT` searches the whole library."
        )
    return found


def _row(paint: Paint, look: _Look, name: str) -> list[Piece]:
    return [
        paint.color,
        look.wash or look.tint,
        name,
        paint.code,
        "" if kind_of(paint) in ORDINARY_KINDS else kind_of(paint),
        paint.color.hex if paint.color else "no published colour",
        look.hiding.over_white if look.hiding else None,
        look.hiding.over_black if look.hiding else None,
        look.hiding.word if look.hiding else "",
        _about(paint, identify_pigment(paint)),
    ]


def _about(paint: Paint, pigment: Pigment | None) -> str:
    if pigment is None:
        if paint.pigment and not codes_in(paint.pigment)[1:] and find_pigment(paint.pigment) is None:
            return f"not tied: {paint.pigment} is not in the library"
        return f"not tied: its colour is not that of {paint.pigment}" if paint.pigment and paint.rgb else ""
    if pigment.is_thinner:
        return "thins a paint"
    if pigment.parts:
        kind = "typical blend" if is_library_paint(paint) else "blend"
        return kind if paint.code == pigment.code else f"{kind} of {pigment.code}"
    if paint.rgb == pigment.color and paint.name == pigment.name:
        return f"strength {'measured' if pigment.measured else 'estimated'}"
    return f"mixes as {pigment.name}" + (f" ({pigment.code})" if pigment.code else "")


def _describe(paint: Paint, look: _Look, name: str, box_medium: str) -> dict[str, object]:
    pigment = identify_pigment(paint)
    coat = look.hiding
    hides = coat and {
        "word": coat.word,
        "over_white": coat.over_white.hex,
        "over_black": coat.over_black.hex,
        "contrast_ratio": round(coat.ratio, 3),
    }
    about = pigment and {
        "name": pigment.name,
        "codes": pigment.codes or codes_in(pigment.code),
        "aliases": pigment.aliases,
        "strength": "measured" if pigment.measured else "estimated",
        "source": pigment.source,
        "k": pigment.absorb,
        "s": pigment.scatter,
        "parts": [{"name": part.name, "code": part.code, "share": share} for part, share in pigment.parts],
    }
    return {
        "name": paint.name,
        "short_name": name,
        "kind": kind_of(paint),
        "medium": medium_of(paint) or box_medium or None,
        **color_json(paint.color),
        "code": paint.code or None,
        "tint": look.tint and look.tint.hex,
        "wash": look.wash and look.wash.hex,
        "hiding": hides,
        "pigment": about,
        "note": tie_note(paint) or None,
    }
