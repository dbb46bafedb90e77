"""`paintmix paints`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from paintmix.core.color import Color
from paintmix.core.errors import PaintmixError, quote_value
from paintmix.core.models.ties import tie_of
from paintmix.core.palette import BUILTIN, Paint, Palette
from paintmix.core.pigments.boxes import READY
from paintmix.core.pigments.library import find_pigment, search_pigments
from paintmix.core.pigments.spelling import codes_in
from paintmix.ingredients import own_paints

from . import options
from .output import Output, Piece, color_json, print_json

HELP = "list paints, search the library of pigments, or convert a palette"
EXAMPLES = (
    "paintmix paints artists",
    "paintmix paints artists --search phthalo",
    "paintmix paints --profile mine.json",
    "paintmix paints mine.csv -o mine.gpl",
)


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", help=f"a palette file, or one of {', '.join(READY)}")
    parser.add_argument("words", nargs="*", metavar="WORD", help="the same as --search")
    parser.add_argument("--search", metavar="TEXT", help="only the paints with this in their name, or of this code")
    parser.add_argument("-o", "--output", metavar="FILE", help="write the paints as .csv or .gpl")
    parser.add_argument("--white", metavar="D50|D65", help="the white point of L*a*b* readings")
    options.add_paints(parser)
    options.add_force(parser)


def run(arguments: Namespace) -> None:
    if arguments.file is not None:
        if arguments.palette is not None:
            raise PaintmixError("two palettes were given. Name one, with or without --palette.")
        arguments.palette = arguments.file
    options.check_files([arguments.output], [arguments.palette, arguments.profile], arguments.force)
    profile = options.profile_of(arguments)
    paints = own_paints(options.palette_of(arguments), profile) or BUILTIN
    if wanted := " ".join(filter(None, [arguments.search, *arguments.words])):
        paints = _matching(paints, wanted)
    if arguments.output is not None:
        from paintmix.files.palettes import palette_text

        options.save(arguments.output, palette_text(paints, arguments.output))
    if arguments.output is not None and not arguments.json:
        Output().line(f"Wrote {arguments.output}")
        return
    from paintmix.learning.prediction import tint_of

    tints = [tint_of(paint, profile) for paint in paints]
    if arguments.json:
        print_json([_describe(paint, tint) for paint, tint in zip(paints, tints, strict=True)])
    else:
        rows = [_row(paint, tint) for paint, tint in zip(paints, tints, strict=True)]
        filled = [i for i in range(len(rows[0])) if any(row[i] != "" for row in rows)]
        Output().table([[row[i] for i in filled] for row in rows])


def _matching(paints: Palette, text: str) -> Palette:
    pigments, words = search_pigments(text), text.casefold().split()
    found = Palette(
        paint
        for paint in paints
        if tie_of(paint) in pigments
        or all(word in paint.label.casefold() or word == paint.code.casefold() for word in words)
    )
    if not found:
        raise PaintmixError(
            f"no paint here matches {quote_value(text)}. `paintmix paints artists` lists the whole library."
        )
    return found


def _row(paint: Paint, tint: Color | None) -> list[Piece]:
    pigment, about = tie_of(paint), ""
    if pigment is not None and pigment.is_thinner:
        about = "thins a paint"
    elif pigment is not None and paint.rgb == pigment.color and paint.name == pigment.name:
        about = f"strength {'measured' if pigment.measured else 'estimated'}"
    elif pigment is not None:
        about = f"mixes as {pigment.name} ({pigment.codes[0]})"
    elif paint.pigment and len(codes_in(paint.pigment)) < 2 and find_pigment(paint.pigment) is None:
        about = f"not tied: {paint.pigment} is not in the library"
    elif paint.pigment:
        about = f"not tied: its colour or its blend is not one pigment's ({paint.pigment})"
    return [
        paint.color,
        tint,
        paint.label,
        paint.code,
        paint.color.hex if paint.color else "no published colour",
        about,
    ]


def _describe(paint: Paint, tint: Color | None) -> dict[str, object]:
    pigment = tie_of(paint)
    about = pigment and {
        "name": pigment.name,
        "codes": pigment.codes,
        "aliases": pigment.aliases,
        "strength": "measured" if pigment.measured else "estimated",
        "source": pigment.source,
        "k": pigment.absorb,
        "s": pigment.scatter,
    }
    return {
        "name": paint.name,
        **color_json(paint.color),
        "code": paint.code or None,
        "tint": tint and tint.hex,
        "pigment": about,
    }
