"""`paintmix chart`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from paintmix.box.ingredients import own_paints
from paintmix.paints.palette import Palette

from . import options
from .output import Output, command_line, print_json

HELP = "make a chart to paint: a printable sheet, its layout and a checklist"
EXAMPLES = (
    'paintmix chart --paints "Lemon,Scarlet,Ultramarine,White" -o chart.pdf',
    "paintmix chart --paints paints.txt --swatches 36 --page letter -o chart.pdf",
    "paintmix chart --palette mine.csv --layout ratios --black-bar -o chart.png",
)

#: The mixes that are worth painting of each paint, and the count of paints from which every pair is far more work.
_MIXES_A_PAINT = 3
_MANY_PAINTS = 9


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--paints", metavar="N|FILE|A,B,C", help="their number, a file of names, or the names")
    parser.add_argument("-o", "--output", default="chart.pdf", metavar="FILE", help=".pdf or .png (chart.pdf)")
    plan = parser.add_mutually_exclusive_group()
    plan.add_argument("--layout", metavar="NAME|FILE", help=options.LAYOUTS)
    plan.add_argument("--swatches", type=int, metavar="K", help="only the K most informative mixes; try 3 a paint")
    parser.add_argument("--page", default="a4", type=str.lower, metavar="SIZE", help="a4 (the default), letter or 8x10")
    parser.add_argument("--black-bar", action="store_true", help="add a box for each paint, to learn how well it hides")
    options.add_paints(parser)
    options.add_force(parser)


def run(arguments: Namespace) -> None:
    from paintmix import calibration

    calibration.require("Making a chart")
    from paintmix.calibration.chart.bars import with_black_bar
    from paintmix.calibration.chart.layout import DEEP_TO_PALE, chart_files, chart_paints, resolve_layout
    from paintmix.calibration.chart.planning import informative_layout, save_chart, sheet_notes
    from paintmix.calibration.chart.sheet_plan import pages_of

    files = chart_files(arguments.output)
    inputs = [arguments.paints, arguments.layout, arguments.palette, arguments.profile]
    options.check_files(files, inputs, arguments.force)
    profile = options.profile_of(arguments)
    known = own_paints(options.palette_of(arguments), profile)
    listed = options.listed_paints(arguments.paints)
    if arguments.swatches is None:
        layout, _ = resolve_layout(arguments.layout or "upper", listed, arguments.encoding, known)
    else:
        paints = chart_paints(known if listed is None else listed, arguments.encoding)
        colored = Palette((known and known.get(paint.label)) or paint for paint in paints)
        layout = informative_layout(colored, arguments.swatches, profile)
    layout = with_black_bar(layout) if arguments.black_bar else layout
    to_print = save_chart(layout, files[0], arguments.page)
    notes = sheet_notes(layout, arguments.page)

    mixes = sum(len(parts) > 1 for parts in layout.cells.values())
    if arguments.json:
        paths = dict(zip(("sheet", "layout", "checklist"), map(str, files), strict=True))
        counts = {"paints": layout.paints, "cells": len(layout.cells), "mixes": mixes}
        print_json({**paths, **counts, "to_print": list(map(str, to_print)), "notes": notes})
        return
    out = Output()
    out.line(f"{len(layout.paints)} paints and {mixes} mixes to paint.")
    if arguments.layout is None and arguments.swatches is None and len(layout.paints) >= _MANY_PAINTS:
        out.line(
            f"That is every pair. --swatches {_MIXES_A_PAINT * len(layout.paints)} chooses fewer, which teach most."
        )
    for note in notes:
        out.line(note)
    if layout.barred:
        out.line(f"{len(layout.barred)} boxes have a black bar. Brush ONE even coat across each.")
    if layout.name == "washes":
        out.line(f"These washes are all deep. For deep to pale, use --layout {DEEP_TO_PALE}")
    out.table([*(["Sheet", str(file)] for file in to_print), ["Layout", str(files[1])], ["Checklist", str(files[2])]])
    out.line("When it is dry, photograph or scan the whole sheet, and run:")
    photos = "photo.jpg" if len(pages_of(layout, arguments.page)) == 1 else "page1.jpg page2.jpg ..."
    joined = f"{command_line(arguments.profile)} {photos} -o both.json" if profile else f"{photos} -o mine.json"
    out.line(f"  paintmix calibrate {joined} --report report.html")
