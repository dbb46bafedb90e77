"""`paintmix chart`."""

from __future__ import annotations

import contextlib
from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from paintmix.box.ingredients import own_paints
from paintmix.errors import PaintmixError
from paintmix.paints.palette import Palette

from . import options
from .output import Output, command_line, print_json

if TYPE_CHECKING:
    from paintmix.calibration.chart.cards import Card, Piles
    from paintmix.profile.profile import Profile

HELP = "make a chart to paint: a printable sheet, its layout and a checklist"
EXAMPLES = (
    'paintmix chart --paints "Lemon,Scarlet,Ultramarine,White" --card -o chart.pdf',
    "paintmix chart --paints paints.txt --swatches 36 --page letter -o chart.pdf",
    "paintmix chart --palette split-primary --plan portrait.jpg -o chart.pdf",
    "paintmix chart --palette mine.csv --layout ratios --black-bar -o chart.png",
)

_SIZES = ("small", "medium", "large")


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--paints", metavar="N|FILE|A,B,C", help="their number, a file of names, or the names")
    parser.add_argument("-o", "--output", default="chart.pdf", metavar="FILE", help=".pdf or .png (chart.pdf)")
    plan = parser.add_mutually_exclusive_group()
    plan.add_argument(
        "--card",
        nargs="?",
        const=_SIZES[0],
        choices=_SIZES,
        metavar="SIZE",
        help="start here: small (the default) has three chosen mixes, medium one a paint, and large three a paint",
    )
    plan.add_argument("--swatches", type=int, metavar="K", help="a card of the K most informative mixes")
    plan.add_argument("--layout", metavar="NAME|FILE", help=options.LAYOUTS)
    parser.add_argument(
        "--plan", metavar="PHOTO|CSV", help="choose the card for this painting: its photo, or its plan as .csv"
    )
    parser.add_argument("--page", default="a4", type=str.lower, metavar="SIZE", help="a4 (the default), letter or 8x10")
    parser.add_argument("--black-bar", action="store_true", help="add a box for each paint, to learn how well it hides")
    options.add_paints(parser)
    options.add_force(parser)


def run(arguments: Namespace) -> None:
    from paintmix import calibration

    calibration.require("Making a chart")
    from paintmix.calibration.chart.bars import with_black_bar
    from paintmix.calibration.chart.cards import choose_card, offered_cards
    from paintmix.calibration.chart.layout import DEEP_TO_PALE, chart_files, resolve_layout
    from paintmix.calibration.chart.planning import save_chart, sheet_notes
    from paintmix.calibration.chart.sheet_plan import pages_of

    if arguments.plan and arguments.layout:
        raise PaintmixError("--plan chooses the mixes, and --layout fixes them. Give one of the two.")
    files = chart_files(arguments.output)
    inputs = [arguments.paints, arguments.layout, arguments.palette, arguments.profile, arguments.plan]
    options.check_files(files, inputs, arguments.force)
    profile = options.profile_of(arguments)
    known = own_paints(options.palette_of(arguments), profile)
    size = arguments.card if arguments.swatches is None else arguments.swatches
    size = _SIZES[0] if size is None and arguments.plan else size
    card = None
    cards: dict[str, Card] = {}
    if size is None:
        listed = options.listed_paints(arguments.paints)
        layout, _ = resolve_layout(arguments.layout or "upper", listed, arguments.encoding, known)
        if arguments.layout is None:
            with contextlib.suppress(PaintmixError):  # the sheet is good even where no card can be offered beside it
                cards = offered_cards(_paints(arguments, known), profile)
    else:
        paints = _paints(arguments, known)
        piles = _piles(arguments, paints, profile)
        cards = offered_cards(paints, profile, piles)
        card = cards.get(size) or choose_card(paints, size, profile, piles)
        layout = card.layout
    layout = with_black_bar(layout) if arguments.black_bar else layout
    to_print = save_chart(layout, files[0], arguments.page)
    notes = sheet_notes(layout, arguments.page)

    mixes = sum(len(parts) > 1 for parts in layout.cells.values())
    if arguments.json:
        paths = dict(zip(("sheet", "layout", "checklist"), map(str, files), strict=True))
        counts = {"paints": layout.paints, "cells": len(layout.cells), "mixes": mixes}
        offers = {name: _describe(each) for name, each in cards.items()}
        extras = {"card": card and _describe(card), "cards": offers}
        print_json({**paths, **counts, "to_print": list(map(str, to_print)), "notes": notes, **extras})
        return
    out = Output()
    if card:
        _print_card(out, card, arguments.plan)
    elif cards:
        out.line("The quickest start is the small card. For that, add --card.")
    if cards:
        _print_sizes(out, cards)
    if card is None:
        every_pair = "This sheet has every pair: " if cards else ""
        out.line(f"{every_pair}{len(layout.paints)} paints and {mixes} mixes to paint.")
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
    tubes = f" {command_line('--palette', arguments.palette)}" if arguments.palette else ""  # a sheet holds only names
    out.line(f"  paintmix calibrate {joined}{tubes} --report report.html")


def _paints(arguments: Namespace, known: Palette | None) -> Palette:
    """The paints to choose a card from, with their colours."""
    from paintmix.calibration.chart.layout import chart_paints

    listed = options.listed_paints(arguments.paints)
    if listed is None and arguments.plan:  # a plan names its own tubes, and may take them from a large range
        return known or Palette()
    paints = chart_paints(known if listed is None else listed, arguments.encoding)
    return Palette((known and known.get(paint.label)) or paint for paint in paints)


def _piles(arguments: Namespace, paints: Palette, profile: Profile | None) -> Piles:
    """The mixes of the `--plan`, if one was given. A photo is planned as `paintmix plan` does by default."""
    if arguments.plan is None:
        return []
    from paintmix.calibration.chart.cards import read_piles
    from paintmix.io.images import is_picture
    from paintmix.pigments.identify import usual_paint
    from paintmix.planning.plan import plan_painting

    if not is_picture(arguments.plan):
        return read_piles(arguments.plan, paints, arguments.encoding)
    if not paints:
        raise PaintmixError("Say which paints to plan the photo with: --palette, --profile or --paints.")
    plan = plan_painting(arguments.plan, Palette(map(usual_paint, paints)), profile=profile)
    return [recipe.parts for recipe in plan.recipes]


def _describe(card: Card) -> dict[str, float]:
    return {"pure": card.pure, "mixes": card.mixes, "minutes": card.minutes, "gain": round(card.gain, 3)}


def _print_card(out: Output, card: Card, plan: str | None) -> None:
    chosen = f", chosen for {plan}" if plan else ""
    out.line(f"{card.in_words}{chosen}: about {card.minutes} minutes.")
    if card.mixes:
        out.line(f"That should cut the typical miss{' on its mixes' * bool(plan)} by {card.rough_gain}.")


def _print_sizes(out: Output, cards: dict[str, Card]) -> None:
    rows = [[f"--card {size}", str(c.mixes), str(c.minutes), c.rough_gain] for size, c in cards.items()]
    out.table([["", "Mixes", "Minutes", "Cuts the miss by"], *rows], figures=True)
    out.line("Gains are forecasts for these paints. Times are estimates, without drying.")
