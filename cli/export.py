"""`paintmix export`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from . import options
from .output import Output, print_json

HELP = "write the mixer as one file of JavaScript or GLSL"
EXAMPLES = (
    "paintmix export -o paintmix.mjs",
    "paintmix export -o paintmix.glsl --model gslc-rgb",
    "paintmix export -o my-paints.mjs --profile mine.json",
)


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("-o", "--output", default="paintmix.mjs", metavar="FILE", help=".mjs or .glsl (paintmix.mjs)")
    parser.add_argument("--model", metavar="NAME", help="the profile's own by default, or else pigment")
    options.add_paints(parser)
    options.add_force(parser)


def run(arguments: Namespace) -> None:
    from paintmix.export import declarations_for, source_for
    from paintmix.io.disk import as_path

    declarations = declarations_for(as_path(arguments.output))
    options.check_files([arguments.output, *declarations], [arguments.profile, arguments.palette], arguments.force)
    suffix = as_path(arguments.output).suffix or arguments.output
    text = source_for(suffix, arguments.model, options.profile_of(arguments), options.palette_of(arguments))
    options.save(arguments.output, text)
    for path, types in declarations.items():
        options.save(str(path), types)
    if arguments.json:
        print_json({"file": arguments.output, "bytes": len(text), "types": next(map(str, declarations), None)})
    else:
        beside = "".join(f" Its types are in {path.name}." for path in declarations)
        Output().line(f"Wrote {arguments.output}, {len(text) / 1000:.0f} KB.{beside}")
