"""`paintmix plan`."""

from __future__ import annotations

import re
from argparse import ArgumentParser, Namespace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from paintmix import limits
from paintmix.box.ingredients import one_rgb, own_paints
from paintmix.color.notation import Color, rounded
from paintmix.errors import PaintmixError, quote_value
from paintmix.paints.palette import Palette

from . import options
from .output import Output, Piece, color_json, piles_json, print_json, progress_bar, recipe_text
from .photos import Photos, add_white_at

if TYPE_CHECKING:
    from paintmix.io.images import Picture
    from paintmix.planning.photo import Area
    from paintmix.planning.plan import Plan
    from paintmix.planning.tracing import Tracing
    from paintmix.planning.tubes import Tubes

HELP = "plan a whole painting from a photo: its mixes, its regions and its tubes"
EXAMPLES = (
    "paintmix plan garden.jpg --palette split-primary",
    "paintmix plan garden.jpg --palette watercolour --layers",
    'paintmix plan garden.jpg --palette split-primary --mixes 8 --pin "#b0303a" --pin 120,80 -o garden.png',
    "paintmix plan garden.jpg --palette split-primary --size 40x50cm --grid -o outline.pdf",
    "paintmix plan garden.jpg --profile mine.json --mixes 5 --total 60ml -o mixes.csv",
)
_KINDS = (".html", ".htm", ".png", ".svg", ".pdf", ".csv")
_TRACINGS = (".svg", ".pdf")
_POINT = re.compile(r"\s*(-?\d{1,9}(?:\.\d+)?)\s*,\s*(-?\d{1,9}(?:\.\d+)?)\s*")
#: A pinned place's colour is the median of a square that reaches this share of the photo's width from it.
_REACH = 0.003


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("photo", metavar="PHOTO", help="the picture to paint")
    parser.add_argument("--layers", action="store_true", help="plan a watercolour as washes laid over each other")
    parser.add_argument(
        "--mixes", "--washes", type=int, metavar="N", help="how many, at most (12, or 6 in layers, and one a pin)"
    )
    area = "LEFT,TOP,RIGHT,BOTTOM"
    parser.add_argument("--crop", metavar=area, help="the part of the photo to paint, in pixels")
    parser.add_argument("--focus", metavar=area, help="a part that gets more of the mixes, such as a face")
    parser.add_argument("--few", action="store_true", help="use only the few tubes that would nearly do")
    parser.add_argument("--total", metavar="AMOUNT", help="the paint for the whole picture, such as 60ml")
    parser.add_argument(
        "--pin", action="append", default=[], metavar="COLOUR|X,Y", help="give a colour or a place a mix; may repeat"
    )
    parser.add_argument("--values", type=int, choices=(3, 4, 5), default=4, help="greys in the page's value study (4)")
    parser.add_argument("--size", metavar="WxH", help="the canvas, such as 40x50cm, which sets the smallest region")
    parser.add_argument(
        "--page", type=str.lower, choices=("a4", "letter", "a3"), help="the paper that a .pdf is tiled over (a4)"
    )
    parser.add_argument(
        "--grid", nargs="?", const=True, default=False, metavar="LENGTH", help="rule the outline in squares, as of 5cm"
    )
    parser.add_argument(
        "-o",
        "--output",
        default="plan.html",
        metavar="FILE",
        help=".html or .png for the whole plan, .svg or .pdf for an outline to trace, or .csv (plan.html)",
    )
    add_white_at(parser)
    options.add_box(parser)


def run(arguments: Namespace) -> None:
    output = arguments.output
    kind = _kind_of_file(arguments)
    options.check_files([output], [arguments.photo, arguments.palette, arguments.profile], force=False)
    with progress_bar() as progress:
        from paintmix.box.box import Box
        from paintmix.planning.canvas import parse_size
        from paintmix.planning.drawing import plan_sheet
        from paintmix.planning.layers import USUAL_WASHES, in_washes, washes_of
        from paintmix.planning.page import plan_page
        from paintmix.planning.plan import Brief, plan_of
        from paintmix.planning.previewing import gamut_of
        from paintmix.planning.tracing import grid_spacing, tracing_of
        from paintmix.planning.tracing_files import tracing_file
        from paintmix.planning.tubes import few_tubes, tubes_for

        size = None if arguments.size is None else parse_size(arguments.size)
        grid = grid_spacing(arguments.grid) if isinstance(arguments.grid, str) else arguments.grid
        progress("Reading the photo", 0.05)
        profile = options.profile_of(arguments)
        palette = options.palette_of(arguments)
        picture, focus, pins = _read_photo(arguments, own_paints(palette, profile))
        title = Path(arguments.photo).stem
        usual = min(Brief.mixes + len(pins), limits.PLAN_MIXES)
        if arguments.layers:
            usual = min(USUAL_WASHES + len(pins), limits.PLAN_WASHES)
        brief = Brief(usual if arguments.mixes is None else arguments.mixes, pins, arguments.total, focus, size)
        progress("Sampling the paints", 0.1)
        box = Box.of(options.owned(arguments, palette), profile)
        gamut = gamut_of(in_washes(box) if arguments.layers else box)
        planner = washes_of if arguments.layers else plan_of
        plan = planner(picture, gamut, brief, lambda step, done: progress(step, 0.15 + done / 2))
        progress("Weighing the tubes", 0.65)
        tubes = tubes_for(plan, picture, gamut)
        if arguments.few:
            gamut = gamut_of(few_tubes(tubes.few, gamut.box))
            plan = planner(picture, gamut, brief, lambda step, done: progress(step, 0.7 + done / 8))
            tubes = tubes_for(plan, picture, gamut)
        progress("Drawing the plan", 0.85)
        tracing = tracing_of(plan, size, arguments.page or "a4", grid) if kind in _TRACINGS else None
        if tracing is not None:
            options.save(output, tracing_file(tracing, plan, title, kind))
        elif kind == ".csv":
            options.save(output, _table(plan))
        elif kind == ".png":
            options.save(output, plan_sheet(plan, title))
        else:
            options.save(output, plan_page(picture, plan, gamut, title, values=arguments.values, tubes=tubes))
    if arguments.json:
        outline = tracing and _describe_tracing(tracing)
        print_json(_describe(plan, tubes, output) | {"in_layers": arguments.layers, "outline": outline})
        return
    out = Output()
    _show(out, plan, tubes, arguments.layers, profile is not None and profile.measurements.simulated)
    if tracing is not None:
        height, width = (side * picture.scale for side in picture.pixels.shape[:2])
        frame = [float(corner) for corner in _corners(arguments.crop) or (0, 0, width, height)]
        _show_tracing(out, tracing, kind, frame)
    out.line(f"Wrote {output}.")


def _kind_of_file(arguments: Namespace) -> str:
    kind = Path(arguments.output).suffix.lower()
    if kind not in _KINDS:
        raise PaintmixError(
            f"a plan cannot be saved as {quote_value(arguments.output)}. "
            "End the name with .html, .png, .svg, .pdf or .csv."
        )
    if (arguments.grid or arguments.page) and kind not in _TRACINGS:
        raise PaintmixError("--grid and --page are for an outline to trace. Add -o outline.pdf or -o outline.svg.")
    return kind


def _read_photo(arguments: Namespace, known: Palette | None) -> tuple[Picture, Area | None, tuple[Color, ...]]:
    """Give the part of the photo to paint, the focus within it, and the pinned colours."""
    from paintmix.io.photo_colors import color_at_pixel
    from paintmix.planning.photo import WORKING_PIXELS, as_picture, framed

    photos = Photos(arguments.white_at, known, arguments.pin, [arguments.photo])
    lit = partial(photos.in_neutral_light, arguments.photo)
    picture, focus = framed(arguments.photo, _corners(arguments.crop), _corners(arguments.focus), lit)
    whole = lit(as_picture(arguments.photo, 2 * WORKING_PIXELS)) if arguments.crop and arguments.pin else picture

    def pinned(text: str) -> Color:
        if point := _POINT.fullmatch(text):
            return rounded(color_at_pixel(whole, float(point[1]), float(point[2]), _REACH))
        return rounded(photos.color(text) or one_rgb(text, known))

    pins = tuple(map(pinned, arguments.pin))
    photos.check_used()
    return picture, focus, pins


def _corners(text: str | None) -> list[str] | None:
    return None if text is None else text.split(",")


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
                "summary": recipe.summary,
                "strength": recipe.strength or None,
                "shortcut": plan.shortcuts[i] or None,
            }
            for i, (recipe, family) in enumerate(zip(plan.recipes, plan.families, strict=True))
        ],
        "piles": piles_json(plan.piles),
        "strings": [string._asdict() for string in plan.strings],
        "tubes": {
            "needed": {name: round(share, 5) for name, share in tubes.needed.items()},
            "unused": tubes.unused,
            "few": tubes.few,
            "to_buy": buy and {"name": buy.label, "code": buy.code, "delta_e": round(tubes.delta_e_with_it, 3)},
        },
    }


def _row(plan: Plan, mix: int) -> list[Piece]:
    recipe = plan.recipes[mix]
    share = f"{plan.shares[mix]:4.0%}" if plan.shares[mix] > 0.005 else " <1%"
    amount = [plan.amounts[mix]] if plan.amounts[mix] else []
    strength = [recipe.strength or "paper"] if plan.in_washes else []
    return [f"{mix + 1:4}", recipe.color, recipe.color.hex, share, *amount, *strength, recipe_text(recipe)]


def _show_strings(out: Output, plan: Plan) -> None:
    for string in plan.strings:
        out.line(*(plan.recipes[mix].color for mix in string.mixes), f"{string.title}:")
        out.table([_row(plan, mix) for mix in plan.mixing_order if mix in string.mixes])
    if any(plan.shortcuts):
        out.line("Mix each string in the order listed, and make extra of a mix that others are made from.")
    if plan.in_washes:
        out.line("Each of these goes on bare paper. For washes that are laid over each other, add --layers.")


def _show(out: Output, plan: Plan, tubes: Tubes, in_layers: bool, is_simulated: bool) -> None:
    count = len(plan.recipes)
    noun = ("wash" if plan.in_washes else "mix") + "es" * (count > 1)
    out.line(f"{count} {noun}, at a mean ΔE of {plan.delta_e:.1f} from the photo:")
    if in_layers:
        out.line(f"Leave {(plan.labels < 0).mean():.0%} of the sheet white. Lay these in turn, and let each one dry:")
        out.table([_row(plan, mix) for mix in plan.mixing_order])
    else:
        _show_strings(out, plan)
    for line in tubes.in_words():
        out.line(line)
    if is_simulated:
        out.line("This profile is of simulated paint.")


def _describe_tracing(tracing: Tracing) -> dict[str, object]:
    return {
        "canvas_mm": [round(side, 1) for side in tracing.canvas[:2]],
        "picture_mm": [round(side, 1) for side in tracing.picture[:2]],
        "grid_mm": tracing.grid,
        "sheets": len(tracing.sheets),
        "numbers": len(tracing.numbers),
    }


def _show_tracing(out: Output, tracing: Tracing, kind: str, frame: list[float]) -> None:
    """Say how the outline lies on the canvas. `frame` is the picture's left, top, right and bottom in its photo."""
    for note in tracing.in_words(is_tiled=kind == ".pdf"):
        out.line(str(note))
    if not tracing.fills_canvas:
        out.line(
            f"The middle of the photo in that shape is --crop {','.join(map(str, tracing.canvas.filled_by(frame)))}"
        )
