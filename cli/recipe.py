"""`paintmix recipe`."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from dataclasses import asdict
from typing import TYPE_CHECKING

from paintmix import limits
from paintmix.box.ingredients import KnownNames, own_paints
from paintmix.errors import PaintmixError
from paintmix.paints.palette import Paint, Palette

from . import options
from .output import Output, color_json, complain, piles_json, print_json, recipe_text
from .photos import Photos, add_white_at

if TYPE_CHECKING:
    from paintmix.paints.totals import Batch
    from paintmix.profile.profile import Profile
    from paintmix.recipes.finding import Recipe
    from paintmix.recipes.glazes import Glaze

HELP = "find which paints, in what parts, give a colour"
EXAMPLES = (
    'paintmix recipe "#6b8e23" --palette split-primary',
    'paintmix recipe "#e8d8d0" --profile mine.json --total 30ml',
    'paintmix recipe olive --require "King\'s Gold" --exclude Black',
    'paintmix recipe "#5a9a70" --over "#6ea0e1" --palette split-primary',
    'paintmix recipe "#c88d69" --palette zorn --string',
    "paintmix recipe --photo harbour.jpg --colors 6",
    "paintmix recipe wall.jpg@600,580 --white-at 1100,600",
    "paintmix recipe - < targets.txt",
)


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "colors_wanted", nargs="*", metavar="TARGET", help="a colour, PHOTO@X,Y, or - for standard input"
    )
    parser.add_argument("--targets", metavar="FILE", help="a file with a colour on each line, or a table of them")
    parser.add_argument("--photo", metavar="IMAGE", help="match the main colours of a picture")
    parser.add_argument("--colors", "--colours", type=int, default=5, metavar="N", help="how many of those (5)")
    parser.add_argument("--over", metavar="COLOUR", help="find a glaze to lay over this dry colour or recipe")
    parser.add_argument(
        "--string", nargs="?", type=int, const=5, metavar="N", help="give N steps from shadow to highlight (5)"
    )
    parser.add_argument("--max-paints", type=_limit, default="auto", metavar="N", help="in a recipe, up to 4 (auto)")
    parser.add_argument("--max-parts", type=_limit, default="auto", metavar="N", help="in all, up to 1,000 (auto)")
    parser.add_argument("--count", type=int, default=5, metavar="N", help="recipes for each target (5)")
    parser.add_argument("--require", action="append", default=[], metavar="PAINT", help="use this paint; may repeat")
    parser.add_argument("--exclude", action="append", default=[], metavar="PAINT", help="leave it out; may repeat")
    parser.add_argument("--total", metavar="AMOUNT", help='how much to make, such as 30ml or "12 drops"')
    parser.add_argument("--figures", action="store_true", help="add each recipe's expected error, in ΔE")
    parser.add_argument("--model", metavar="NAME", help="instead of the profile's default, or of pigment")
    parser.add_argument("--white", metavar="D50|D65", help="the white point of L*a*b* readings")
    add_white_at(parser)
    options.add_box(parser)


def run(arguments: Namespace) -> None:
    from paintmix.paints.totals import parse_batch
    from paintmix.recipes.finding import find_recipes

    profile = options.profile_of(arguments)
    palette = options.palette_of(arguments)
    batch = None if arguments.total is None else parse_batch(arguments.total)
    known = own_paints(palette, profile)
    photos = Photos(arguments.white_at, known, [*arguments.colors_wanted, arguments.over], [arguments.photo])
    targets = list(_targets(arguments, known, photos))
    over = None if arguments.over is None else photos.in_recipe(arguments.over)
    photos.check_used()
    palette = options.owned(arguments, palette)
    if arguments.string is not None:
        _run_strings(arguments, targets, palette, profile)
        return
    if over is not None:
        _run_glazes(arguments, targets, over, palette, profile)
        return
    settings = {
        key: getattr(arguments, key)
        for key in ("max_paints", "max_parts", "count", "require", "exclude", "model", "total")
    }
    out = Output()
    described = []
    for i, target in enumerate(targets):
        recipes = find_recipes(target.known_rgb(), palette, profile=profile, **settings)
        if arguments.json:
            described.append(_describe(target, recipes, batch))
        else:
            _show(out, target, recipes, arguments, first=i == 0)
    if arguments.json:
        print_json(described)
    elif profile is not None and profile.measurements.simulated:
        out.line("This profile is of simulated paint.")


def _run_strings(arguments: Namespace, targets: list[Paint], palette: Palette | None, profile: Profile | None) -> None:
    """`--string`."""
    from paintmix.box.box import Box
    from paintmix.paints.totals import parse_batch
    from paintmix.recipes.strings import step_names, string_in

    for key in ("over", "max_paints", "max_parts"):
        if getattr(arguments, key) not in (None, "auto"):
            raise PaintmixError(f"--{key.replace('_', '-')} does not go with --string.")
    box, _ = Box.of(palette, profile, arguments.model).choosing(arguments.require, arguments.exclude)
    batch = None if arguments.total is None else parse_batch(arguments.total)
    out = Output()
    described = []
    for i, target in enumerate(targets):
        recipes = string_in(box, target.known_rgb(), arguments.string, arguments.total, arguments.require)
        names = step_names(len(recipes))
        described.append(_describe(target, recipes, batch) | {"names": names})
        if not arguments.json:
            _show_target(out, target, first=i == 0)
            _show_string(out, recipes, names)
    if arguments.json:
        print_json(described)


def _show_string(out: Output, recipes: list[Recipe], names: list[str]) -> None:
    """The whole run, and then the steps: the base's first, and each side's from the outermost in."""
    named = list(zip(names, recipes, strict=True))
    out.table([[recipe.color, recipe.color.hex, name, recipe_text(recipe)] for name, recipe in named])
    middle = len(named) // 2
    for name, recipe in (named[middle], *named[:middle], *named[:middle:-1]):
        out.line(f"{name.capitalize()}: {' '.join(recipe.steps)}", *[recipe.advice] * recipe.recommended)


def _run_glazes(
    arguments: Namespace, targets: list[Paint], over: str, palette: Palette | None, profile: Profile | None
) -> None:
    """`--over`."""
    from paintmix.io.disk import errors_at
    from paintmix.io.recipe_text import parse_batch_amounts
    from paintmix.recipes.glazes import find_glazes

    for key in ("max_paints", "max_parts", "require", "exclude", "model", "figures"):
        if getattr(arguments, key) not in (None, False, [], "auto", "pigment"):
            raise PaintmixError(f"--{key.replace('_', '-')} does not go with --over.")
    with errors_at("--over"):
        ground = parse_batch_amounts(over, KnownNames(own_paints(palette, profile)))
    out = Output()
    described = []
    for i, target in enumerate(targets):
        glazes = find_glazes(
            target.known_rgb(), ground, palette, profile=profile, count=arguments.count, total=arguments.total
        )
        if arguments.json:
            described.append(_describe_glazes(target, glazes))
        else:
            _show_glazes(out, target, glazes, first=i == 0)
    if arguments.json:
        print_json(described)
    elif profile is not None and profile.measurements.simulated:
        out.line("This profile is of simulated paint.")


def _describe_glazes(target: Paint, glazes: list[Glaze]) -> dict[str, object]:
    return {
        "target": {"name": target.name, **color_json(target.color)},
        "out_of_reach": glazes[0].out_of_reach,
        "glazes": [
            {
                "recipe": str(glaze),
                "parts": glaze.parts,
                "coats": glaze.coats,
                **color_json(glaze.color),
                "delta_e": round(glaze.delta_e, 3),
                "steps": glaze.steps,
                "advice": glaze.advice,
            }
            for glaze in glazes
        ],
    }


def _show_glazes(out: Output, target: Paint, glazes: list[Glaze], first: bool) -> None:
    """The first in full, and then the others. Where none gets there, only why, and the nearest."""
    _show_target(out, target, first)
    best, *others = glazes
    if best.out_of_reach:
        out.line(best.advice)
        out.line("Without --over, this command finds the mix for a bare ground. The nearest glaze is:")
        _show_glaze(out, best)
        return
    _show_glaze(out, best)
    for number, step in enumerate(best.steps, 1):
        out.line(f"  {number}. {step}")
    out.line(best.advice)
    if others:
        out.line("Or:")
    for glaze in others:
        _show_glaze(out, glaze)


def _show_glaze(out: Output, glaze: Glaze) -> None:
    coats = f"{glaze.coats} coat{'s' * (glaze.coats != 1)}"
    out.line(glaze.color, glaze.color.hex, f"ΔE {glaze.delta_e:4.1f}", coats, str(glaze))


def _show_target(out: Output, target: Paint, first: bool) -> None:
    if not first:
        out.line()
    assert target.color
    out.line(target.color, target.color.hex, f"target: {target.name}" if target.name else "target")


def _limit(text: str) -> int | str:
    try:
        return int(text)
    except ValueError:
        return text.strip().lower()


def _targets(arguments: Namespace, known: Palette | None, photos: Photos) -> Iterator[Paint]:
    from paintmix.box.owning import caution_for, target_among
    from paintmix.box.targets import parse_targets
    from paintmix.calibration.instrument import Converter
    from paintmix.io.disk import errors_at, read_bytes, reading

    words = arguments.colors_wanted
    nothing = not words and arguments.targets is None and arguments.photo is None
    if nothing and (sys.stdin is None or sys.stdin.isatty()):
        raise PaintmixError('there is no colour to match. Give one, such as "#6b8e23", or --targets, or --photo.')
    for word in (word for word in words if word != "-"):
        if seen := photos.color(word):
            yield Paint(word, seen)
            continue
        target = target_among(word, known)
        if caution := caution_for(target):
            complain(f"note: {caution}")
        yield target
    if nothing or "-" in (*words, arguments.targets):
        with errors_at("no colour was named, so standard input was read" if nothing else "standard input"):
            if sys.stdin is None:
                raise PaintmixError("it is closed.")
            data = sys.stdin.buffer.read(limits.FILE_BYTES + 1)
            limits.check(len(data), limits.FILE_BYTES, "bytes", "Split the list.")
            yield from parse_targets(data, known, arguments.encoding, "standard input", from_photo=photos.color)
    if arguments.targets not in (None, "-"):
        with reading(arguments.targets) as file:
            instrument = Converter(arguments.white)
            yield from parse_targets(read_bytes(file), known, arguments.encoding, file, instrument, photos.color)
    if arguments.photo is not None:
        from paintmix.io.photo_colors import main_colors

        limits.whole_number(arguments.colors, "--colors", limits.PHOTO_COLORS)
        picture = photos.whole(arguments.photo)
        pixels = picture.pixels if picture.opaque is None else picture.pixels[picture.opaque]
        if not pixels.size:
            raise PaintmixError(f"{arguments.photo}: it is transparent all over, so it has no colours to match.")
        for color, share in main_colors(pixels, arguments.colors):
            yield Paint(f"{share:.0%} of the photo", color)


def _describe(target: Paint, recipes: list[Recipe], batch: Batch | None) -> dict[str, object]:
    return {
        "target": {"name": target.name, **color_json(target.color)},
        "model": recipes[0].model,
        "out_of_reach": recipes[0].out_of_reach,
        "shortfall": recipes[0].shortfall and asdict(recipes[0].shortfall),
        "recipes": [
            {
                "recipe": str(recipe),
                "parts": recipe.parts,
                **color_json(recipe.color),
                "delta_e": round(recipe.delta_e, 3),
                "recommended": recipe.recommended,
                "made": recipe.made,
                "steps": recipe.steps,
                "summary": recipe.summary,
                "piles": piles_json(recipe.piles),
                "advice": recipe.advice,
                "expected": asdict(recipe.expected),
                **({"amounts": batch.amounts(recipe.parts), "unit": batch.unit} if batch else {}),
            }
            for recipe in recipes
        ],
    }


def _show(out: Output, target: Paint, recipes: list[Recipe], arguments: Namespace, first: bool) -> None:
    """The recommended recipe in full, and then the others."""
    from paintmix.color.perception import SAME

    _show_target(out, target, first)
    best = next(recipe for recipe in recipes if recipe.recommended)
    _show_recipe(out, best, arguments.figures)
    for number, step in enumerate(best.steps, 1):
        out.line(f"  {number}. {step}")
    out.line(best.advice)
    if best.delta_e > SAME and best.shortfall is None and (arguments.max_parts, arguments.max_paints) != ("auto",) * 2:
        out.line(
            "Your limits may be the cause. Without --max-parts and --max-paints, it finds all that the paints reach."
        )
    if best.expected.caveat and not best.made:
        out.line(best.expected.caveat)
    if arguments.figures:
        out.line(f"{best.model}: {best.expected}.")
    if len(recipes) > 1:
        out.line("Or:")
    for recipe in (recipe for recipe in recipes if recipe is not best):
        _show_recipe(out, recipe, arguments.figures)


def _show_recipe(out: Output, recipe: Recipe, with_figures: bool) -> None:
    figures = [f"ΔE {recipe.delta_e:4.1f}", *[f"±{recipe.expected.typical:4.1f}"] * with_figures]
    out.line(recipe.color, recipe.color.hex, *figures, recipe_text(recipe))
