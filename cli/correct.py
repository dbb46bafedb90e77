"""`paintmix correct`."""

from __future__ import annotations

import os
from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from typing import TYPE_CHECKING

from paintmix.box.ingredients import KnownNames, one_rgb, own_paints
from paintmix.color.notation import Color, rounded
from paintmix.errors import PaintmixError, quote_value
from paintmix.io.recipe_text import format_batch, parse_batch_amounts, unit_in
from paintmix.paints.palette import Palette

from . import options
from .output import Output, color_json, command_line, print_json
from .photos import Photos, Spot, add_white_at

if TYPE_CHECKING:
    from paintmix.profile.profile import Profile
    from paintmix.recipes.correcting import Correction

HELP = "say what to add to a batch that came out wrong"
EXAMPLES = (
    'paintmix correct "#8fb08a" --mixed "Titanium White:6 + Lemon Yellow:3 + Ultramarine:1" --got "#a3bd86"',
    'paintmix correct "#8fb08a" --mixed "White:9 + Lemon:4 + Cobalt" --got "#7fa393" --profile mine.json --total 30ml',
    'paintmix correct "#8fb08a" --mixed "PW6:6 + PY3:3 + PB29:1" --got dab.jpg@150,90 --target-at 280,90 --save a.json',
)
_UNKNOWN_LIGHT = (
    "its light will shift the colour. Photograph the dab beside the target, and give --target-at; "
    "or beside white paper, and give --white-at."
)

#: How a batch came out: a colour, or words such as "too dark".
Outcome = Color | str


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("target", metavar="TARGET", help="the colour that you want, or PHOTO@X,Y")
    add("--mixed", action="append", required=True, metavar="RECIPE", help="all that is in a batch; repeat for each")
    add(
        "--got",
        action="append",
        required=True,
        metavar="COLOUR",
        help="how it came out: a colour, words such as 'too dark', PHOTO@X,Y or a file of readings",
    )
    add("--target-at", action="append", default=[], metavar="X,Y", help="where the target lies in each --got photo")
    add_white_at(parser)
    add("--total", metavar="AMOUNT", help="how much of the last batch there is, such as 30ml")
    add("--max-paints", type=int, default=2, metavar="N", help="to add at once, up to 4 (2)")
    add("--count", type=int, default=3, metavar="N", help="corrections to show (3)")
    add("--save", metavar="FILE", help="write a profile that has learnt from these batches; it may be the --profile")
    add("--trust", action="store_true", help="use and keep a reading that was questioned")
    add("--white", metavar="D50|D65", help="the white point of L*a*b* readings")
    options.add_box(parser)
    options.add_force(parser)


def run(arguments: Namespace) -> None:
    from paintmix.paints.totals import parse_batch
    from paintmix.recipes.correcting import correct_mix

    if len(arguments.mixed) != len(arguments.got):
        raise PaintmixError(
            f"there are {len(arguments.mixed)} --mixed and {len(arguments.got)} --got. Give both for every batch."
        )
    _check_save(arguments)
    profile = options.profile_of(arguments)
    palette = options.palette_of(arguments)
    known = own_paints(palette, profile)
    photos = Photos(arguments.white_at, known, [arguments.target, *arguments.got])
    target = photos.color(arguments.target) or _color(arguments.target, known, arguments)
    palette = options.owned(arguments, palette)
    recipes = [_amounts(text, known) for text in arguments.mixed]
    tried = list(zip(recipes, _outcomes(arguments, target, known, photos), strict=True))
    photos.check_used()
    (amounts, got) = tried[-1]
    unit = unit_in(arguments.mixed[-1])
    if arguments.total is not None:
        batch = parse_batch(arguments.total)
        amounts = batch.amounts(amounts)
        unit = batch.unit
    corrections = correct_mix(
        target,
        [*tried[:-1], (amounts, got)],
        palette,
        profile=profile,
        max_paints=arguments.max_paints,
        count=arguments.count,
        unit=unit,
    )
    saved = None if arguments.save is None else _save(target, tried, palette, profile, arguments)
    if arguments.json:
        print_json(_describe(target, got, corrections, unit) | {"saved": saved})
    else:
        _show(target, got, corrections, unit, saved)


def _amounts(text: str, known: Palette | None) -> dict[str, float]:
    amounts = parse_batch_amounts(text, KnownNames(known))
    if not any(amounts.values()):
        raise PaintmixError(f"the batch {quote_value(text)} holds no paint. Make at least one amount positive.")
    return amounts


def _outcomes(arguments: Namespace, target: Color, known: Palette | None, photos: Photos) -> list[Outcome]:
    """How each batch came out."""
    spots = [photos.spot(text) for text in arguments.got]
    if arguments.target_at and len(arguments.target_at) != sum(map(bool, spots)):
        raise PaintmixError("give one --target-at for each --got that is a place in a photo, or none.")
    places = iter(arguments.target_at)
    return [
        _dab(spot, next(places, None), target, photos, arguments) if spot else _stated(text, known, arguments)
        for text, spot in zip(arguments.got, spots, strict=True)
    ]


def _stated(text: str, known: Palette | None, arguments: Namespace) -> Outcome:
    from paintmix.recipes.feedback import is_words

    is_named = text in (known or ()) or os.path.isfile(text)
    return text if not is_named and is_words(text) else _color(text, known, arguments)


def _dab(spot: Spot, target_at: str | None, target: Color, photos: Photos, arguments: Namespace) -> Color:
    """The colour at a place in a photo. The light is cancelled by the target beside it, or else by white paper."""
    from paintmix.io.disk import as_path, same_file, warn
    from paintmix.io.photo_colors import exposure_fault, in_true_light

    photo = spot.photo
    photograph, place = photos.locate(spot)
    color = photograph.color_at(place)
    fault = photograph.fault_at(place, what="the dab")
    of_target = photos.spot(arguments.target)
    if target_at is not None:
        _, beside = photos.locate(Spot(photo, target_at))
        fault = fault or exposure_fault(photograph.as_taken(beside), "the target", target)
        color = in_true_light(color, photograph.color_at(beside), target)
    elif of_target and same_file(as_path(of_target.photo), as_path(photo)):
        fault = fault or photograph.fault_at(photos.locate(of_target)[1], what="the target")
    elif not fault and photograph.light is None:
        warn(photo, _UNKNOWN_LIGHT)
    if fault and not arguments.trust:
        raise PaintmixError(f'{photo}: {fault} Or say what you see, as in --got "too dark".')
    if fault:
        warn(photo, fault)
    return color


def _color(text: str, known: Palette | None, arguments: Namespace) -> Color:
    """From a colour, or an instrument's file, whose last reading is the newest."""
    if text in (known or ()) or not os.path.isfile(text):
        return rounded(one_rgb(text, known))
    from paintmix.box.targets import parse_targets
    from paintmix.calibration.instrument import Converter
    from paintmix.io.disk import read_bytes, reading

    with reading(text) as file:
        readings = parse_targets(read_bytes(file), known, arguments.encoding, file, Converter(arguments.white))
        if not readings:
            raise PaintmixError("it holds no colour.")
    return rounded(readings[-1].known_rgb())


def _extends(arguments: Namespace) -> bool:
    """Whether the profile to save is the one in use."""
    from paintmix.io.disk import as_path, same_file

    return bool(arguments.save and arguments.profile and same_file(as_path(arguments.save), as_path(arguments.profile)))


def _check_save(arguments: Namespace) -> None:
    inputs = [arguments.palette, *(text.rpartition("@")[0] or text for text in (arguments.target, *arguments.got))]
    options.check_files([arguments.save], inputs, arguments.force or _extends(arguments))


def _save(
    target: Color,
    tried: list[tuple[dict[str, float], Outcome]],
    palette: Palette | None,
    profile: Profile | None,
    arguments: Namespace,
) -> str | None:
    """The file that was written. Batches that cannot be kept get a note, since the advice is still good."""
    from paintmix.io.disk import warn
    from paintmix.recipes.keeping import NotKeptError, QuestionedError, keep_in_file

    replace = arguments.force and not _extends(arguments)
    try:
        keep_in_file(arguments.save, target, tried, palette, profile, trust=arguments.trust, replace=replace)
    except QuestionedError as question:
        warn(arguments.save, f"nothing was kept. {question} If the reading is right, add --trust.")
        return None
    except NotKeptError as error:
        warn(arguments.save, f"nothing was kept. {error}")
        return None
    return str(arguments.save)


def _describe(target: Color, got: Outcome, corrections: list[Correction], unit: str) -> dict[str, object]:
    from paintmix.color.colorimetry import delta_e

    if isinstance(got, str):
        reading = color_json(None) | {"delta_e": None, "words": got}
    else:
        reading = color_json(got) | {"delta_e": round(float(delta_e(got, target)), 3), "words": None}
    return {
        "target": color_json(target),
        "got": reading,
        "question": corrections[0].question or None,
        "matches": corrections[0].matches,
        "out_of_reach": corrections[0].out_of_reach,
        "unit": unit or None,
        "corrections": [
            {"keep": each.keep, "add": each.add, "parts": each.parts, "steps": each.steps, **color_json(each.color)}
            | {"delta_e": round(each.delta_e, 3), "expected": asdict(each.expected)}
            for each in corrections
        ],
    }


def _show(target: Color, got: Outcome, corrections: list[Correction], unit: str, saved: str | None) -> None:
    from paintmix.color.colorimetry import delta_e

    out = Output()
    best = corrections[0]
    out.line(target, target.hex, "target")
    if isinstance(got, str):
        out.line(f"Your batch is {got}.")
    else:
        out.line(got, got.hex, f"ΔE {delta_e(got, target):4.1f}", "your batch")
    if best.question:
        out.line(best.question)
    if not best.add:
        out.line(best.instruction())
    for each in corrections if best.add else ():
        out.line(each.color, each.color.hex, f"ΔE {each.delta_e:4.1f}", each.instruction(unit))
    if best.out_of_reach and not best.question:
        out.line("The target is out of reach of these paints. Give more with --palette, or raise --max-paints.")
    if best.add:
        which = "The first" if len(corrections) > 1 else "This correction"
        out.line(f"{which}: {best.expected}. {best.expected.caveat}".rstrip())
        total = ["--total", f"{round(sum(best.parts.values()), 2):.15g} {unit}"] if unit else []
        batch = command_line("--mixed", format_batch(best.parts), *total)
        out.line(f"If it is still off, run this again with: {batch} --got COLOUR added.")
    if saved:
        out.line(f"Wrote the profile: {saved}")
