"""`paintmix plan`."""

from __future__ import annotations

import re
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from paintmix.box.ingredients import one_rgb, own_paints
from paintmix.color.notation import Color
from paintmix.errors import PaintmixError, quote_value
from paintmix.paints.palette import Palette

from . import options
from .output import Output, Piece, color_json, print_json, progress_bar, recipe_text

if TYPE_CHECKING:
    from paintmix.io.images import Picture
    from paintmix.planning.plan import Plan
    from paintmix.planning.tubes import Tubes

HELP = "plan a whole painting from a photo: its mixes, its regions and its tubes"
EXAMPLES = (
    "paintmix plan garden.jpg --palette split-primary",
    'paintmix plan garden.jpg --palette split-primary --mixes 8 --pin "#b0303a" --pin 120,80 -o garden.png',
    "paintmix plan garden.jpg --profile mine.json --mixes 5 --total 60ml -o mixes.csv",
)
_KINDS = (".html", ".htm", ".png", ".csv")
_POINT = re.compile(r"\s*(-?\d{1,9}(?:\.\d+)?)\s*,\s*(-?\d{1,9}(?:\.\d+)?)\s*")
#: A pinned place's colour is the median of a square that reaches this share of the photo's width from it.
_REACH = 0.003


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("photo", metavar="PHOTO", help="the picture to paint")
    parser.add_argument("--mixes", type=int, default=12, metavar="N", help="how many, at most (12)")
    parser.add_argument("--total", metavar="AMOUNT", help="the paint for the whole picture, such as 60ml")
    parser.add_argument(
        "--pin", action="append", default=[], metavar="COLOUR|X,Y", help="give a colour or a place a mix; may repeat"
    )
    parser.add_argument("--values", type=int, choices=(3, 4, 5), default=4, help="greys in the page's value study (4)")
    parser.add_argument("-o", "--output", default="plan.html", metavar="FILE", help=".html, .png or .csv (plan.html)")
    options.add_box(parser)


def run(arguments: Namespace) -> None:
    output = arguments.output
    kind = Path(arguments.output).suffix.lower()
    if kind not in _KINDS:
        raise PaintmixError(f"a plan cannot be saved as {quote_value(output)}. End the name with .html, .png or .csv.")
    options.check_files([output], [arguments.photo, arguments.palette, arguments.profile], force=False)
    with progress_bar() as progress:
        from paintmix.box.box import Box
        from paintmix.planning.drawing import plan_sheet
        from paintmix.planning.page import plan_page
        from paintmix.planning.photo import WORKING_PIXELS, as_picture
        from paintmix.planning.plan import plan_of
        from paintmix.planning.previewing import gamut_of
        from paintmix.planning.tubes import tubes_for

        progress("Reading the photo", 0.05)
        profile = options.profile_of(arguments)
        palette = options.palette_of(arguments)
        picture = as_picture(arguments.photo, 2 * WORKING_PIXELS)
        title = Path(arguments.photo).stem
        pins = [_pin(text, picture, own_paints(palette, profile)) for text in arguments.pin]
        progress("Sampling the paints", 0.1)
        gamut = gamut_of(Box.of(options.owned(arguments, palette), profile))
        plan = plan_of(
            picture,
            gamut,
            arguments.mixes,
            pins,
            arguments.total,
            lambda s, done: progress(s, 0.15 + done / 2),
        )
        progress("Weighing the tubes", 0.65)
        tubes = tubes_for(plan, picture, gamut)
        progress("Drawing the plan", 0.85)
        if kind == ".csv":
            options.save(output, _table(plan))
        elif kind == ".png":
            options.save(output, plan_sheet(plan, title))
        else:
            options.save(output, plan_page(picture, plan, gamut, title, values=arguments.values, tubes=tubes))
    if arguments.json:
        print_json(_describe(plan, tubes, output))
    else:
        _show(plan, tubes, output, profile is not None and profile.measurements.simulated)


def _pin(text: str, picture: Picture, known: Palette | None) -> tuple[float, ...] | Color:
    from paintmix.io.photo_colors import color_at_pixel

    point = _POINT.fullmatch(text)
    if not point:
        return one_rgb(text, known)
    return color_at_pixel(picture, float(point[1]), float(point[2]), _REACH)


def _table(plan: Plan) -> str:
    from paintmix.io.recipe_text import format_recipe, needs_quotes
    from paintmix.io.table import to_csv

    rows: list[list[object]] = [["number", "family", "recipe", "hex", "share", "make", "steps", "shortcut"]]
    for i, (recipe, family) in enumerate(zip(plan.recipes, plan.families, strict=True)):
        text = format_recipe(recipe.parts.items(), quote=needs_quotes(recipe.parts))
        share = round(plan.shares[i], 4)
        steps = " ".join(recipe.steps)
        rows.append([i + 1, family, text, recipe.color.hex, share, plan.amounts[i], steps, plan.shortcuts[i]])
    return to_csv(rows)


def _describe(plan: Plan, tubes: Tubes, output: str) -> dict[str, object]:
    buy = tubes.to_buy
    return {
        "output": output,
        "delta_e": round(plan.delta_e, 3),
        "preview_delta_e": round(tubes.delta_e, 3),
        "in_washes": plan.in_washes,
        "mixes": [
            {
                "number": i + 1,
                "family": family,
                "recipe": str(recipe),
                "parts": recipe.parts,
                **color_json(recipe.color),
                "share": round(plan.shares[i], 5),
                "amount": plan.amounts[i] or None,
                "steps": recipe.steps,
                "shortcut": plan.shortcuts[i] or None,
            }
            for i, (recipe, family) in enumerate(zip(plan.recipes, plan.families, strict=True))
        ],
        "tubes": {
            "needed": {name: round(share, 5) for name, share in tubes.needed.items()},
            "unused": tubes.unused,
            "few": tubes.few,
            "to_buy": buy and {"name": buy.label, "code": buy.code, "delta_e": round(tubes.delta_e_with_it, 3)},
        },
    }


def _show(plan: Plan, tubes: Tubes, output: str, is_simulated: bool) -> None:
    out = Output()
    count = len(plan.recipes)
    noun = ("wash" if plan.in_washes else "mix") + "es" * (count > 1)
    out.line(f"{count} {noun}, at a mean ΔE of {plan.delta_e:.1f} from the photo:")
    rows: list[list[Piece]] = []
    for i, recipe in enumerate(plan.recipes):
        share = f"{plan.shares[i]:4.0%}" if plan.shares[i] > 0.005 else " <1%"
        amount = [plan.amounts[i]] if plan.amounts[i] else []
        rows.append([f"{i + 1:2}", recipe.color, recipe.color.hex, share, *amount, recipe_text(recipe)])
    out.table(rows)
    for line in tubes.in_words():
        out.line(line)
    if is_simulated:
        out.line("This profile is of simulated paint.")
    out.line(f"Wrote {output}.")
