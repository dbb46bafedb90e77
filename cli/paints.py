"""`paintmix paints`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from paintmix.errors import PaintmixError
from paintmix.ingredients import own_paints
from paintmix.palette import BUILTIN

from . import options
from .output import Output, color_json, print_json

HELP = "list paints, or convert a palette"
EXAMPLES = ("paintmix paints", "paintmix paints --profile mine.json", "paintmix paints mine.csv -o mine.gpl")


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", help="a palette; by default the built-in one")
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
    paints = own_paints(options.palette_of(arguments), options.profile_of(arguments)) or BUILTIN
    if arguments.output is not None:
        from paintmix.files.palettes import palette_text

        options.save(arguments.output, palette_text(paints, arguments.output))
    if arguments.json:
        print_json([{"name": paint.name, **color_json(paint.color), "code": paint.code or None} for paint in paints])
    elif arguments.output is not None:
        Output().line(f"Wrote {arguments.output}")
    else:
        rows = [[p.color, p.name, p.code, p.color.hex if p.color else "no published colour"] for p in paints]
        Output().table(rows if any(paint.code for paint in paints) else [[*row[:2], row[3]] for row in rows])
