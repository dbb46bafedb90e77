"""`paintmix mix`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from dataclasses import asdict
from math import hypot
from typing import TYPE_CHECKING

from paintmix.box.ingredients import KnownNames, default_model, mixture_of, own_paints
from paintmix.errors import PaintmixError
from paintmix.io.disk import errors_at
from paintmix.io.recipe_text import parse_recipes
from paintmix.models import MODELS, get_model
from paintmix.paints.mixture import Mixture
from paintmix.paints.palette import Palette
from paintmix.pigments.identify import pigment_name

from . import options
from .output import Output, color_json, print_json
from .photos import Photos, add_white_at

if TYPE_CHECKING:
    from paintmix.inference.prediction import Prediction
    from paintmix.profile.profile import Profile

HELP = "predict the colour of a mix"
EXAMPLES = (
    "paintmix mix ultramarine titanium:4",
    'paintmix mix "Admiral Blue:2" "#fec339"',
    'paintmix mix "Flag Red:1 + White:4" --model all',
    'paintmix mix "hansa yellow light" Medium:6 --over "#6ea0e1" --coats 2',
    "paintmix mix Cobalt Lemon:3 --profile mine.json",
)
_PLAINLY_DIFFERENT = 4.0  # CIEDE2000
#: About how far, in CIEDE2000, films of one paint were from their predictions by name. See docs/coats.md.
_COAT_ERROR = 7.0


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("paints", nargs="+", metavar="PAINT[:PARTS]", help="a name, #rrggbb, r,g,b or PHOTO@X,Y")
    parser.add_argument("--model", metavar="NAME", help=f"{', '.join(MODELS)} or all")
    parser.add_argument("--over", metavar="COLOUR", help="lay the mix as a coat over this dry colour or recipe")
    parser.add_argument("--coats", type=float, metavar="N", help="how many coats, with --over; 0.5 is a thin one (1)")
    parser.add_argument("--figures", action="store_true", help="also give the likely error in ΔE, and its range")
    add_white_at(parser)
    options.add_box(parser)


def run(arguments: Namespace) -> None:
    from paintmix.inference.prediction import measured, model_names, predict

    profile = options.profile_of(arguments)
    known = own_paints(options.owned(arguments, options.palette_of(arguments)), profile)
    photos = Photos(arguments.white_at, known, [*arguments.paints, arguments.over])
    terms = parse_recipes([photos.in_recipe(text) for text in arguments.paints], KnownNames(known))
    over = None if arguments.over is None else photos.in_recipe(arguments.over)
    photos.check_used()
    if over is not None:
        _show_coat(arguments, terms, over, known, profile)
        return
    if arguments.coats is not None:
        raise PaintmixError('--coats needs a ground to lay them on. Add --over, such as --over "#ffffff".')
    mixture = mixture_of(terms, known)
    usual = default_model(mixture.paints, profile)
    main = get_model(usual if arguments.model in (None, "all") else arguments.model, profile).name
    names = model_names(profile) if arguments.model == "all" else [main]
    predictions = {name: predict(mixture, name, profile) for name in names}
    second = (
        _second_opinion(mixture, predictions[main])
        if arguments.model is None and profile is None and usual is None
        else None
    )
    painted = measured(mixture, profile)
    simulated = profile is not None and profile.measurements.simulated

    if arguments.json:
        described = {
            name: {"model": name, **color_json(p.color), "expected": asdict(p.expected), "warning": p.warning or None}
            for name, p in predictions.items()
        }
        print_json({
            **described[main],
            "paints": _paints_json(mixture),
            "measured": painted and color_json(painted),
            "simulated": simulated,
            "alternative": second and {"model": second.model, **color_json(second.color)},
            "predictions": list(described.values()),
        })  # fmt: skip
        return
    out = Output()
    colors = [(p.color, p.model) for p in (*predictions.values(), second) if p]
    colors += [(painted, "measured")] if painted else []
    out.table([[color, color.hex, "rgb({},{},{})".format(*color), source] for color, source in colors])
    error = predictions[main].expected
    extremes = error.extremes if main == "pigment" and len(set(error.extremes)) > 1 else ()
    out.line(*extremes, f"{error.in_words}.")
    if arguments.figures:
        for prediction in predictions.values():
            out.line(f"{prediction.model}: {prediction.expected}")
        if extremes:
            out.line("With stronger or weaker paints it lies between {} and {}.".format(*(c.hex for c in extremes)))
        for name, least, most in error.amounts:
            out.line(f"For this colour, {name} is likely to need {least:.2f} to {most:.1f} times its amount.")
    if "pigment" in predictions and profile is None:
        ties = dict.fromkeys(
            f"{p.name} mixes as {pigment_name(p)}." for p, _ in mixture if pigment_name(p) not in ("", p.name)
        )
        for tie in ties:
            out.line(tie)
    remarks = [
        text for p in predictions.values() for text in (p.expected.caveat, p.warning and f"{p.model}: {p.warning}")
    ]
    for remark in dict.fromkeys(filter(None, [*remarks, simulated and "This profile is of simulated paint."])):
        out.line(str(remark))
    if second:
        out.line("The pigment model disagrees, and is usually closer to real paint. Choose it with --model pigment.")


def _paints_json(mixture: Mixture) -> list[dict[str, object]]:
    return [
        {"name": paint.name, **color_json(paint.color), "parts": part, "pigment": pigment_name(paint) or None}
        for paint, part in mixture
    ]


def _show_coat(
    arguments: Namespace, terms: Sequence[tuple[str, float]], over: str, known: Palette | None, profile: Profile | None
) -> None:
    """`--over`. The error of laying a coat adds to that of the mix itself."""
    from paintmix.inference.prediction import pigment_profile, predict
    from paintmix.mixing.coats import coat_and_ground, coat_colors

    if arguments.model not in (None, "pigment"):
        raise PaintmixError("only the pigment model knows of coats. Leave out --model, or --over.")
    with errors_at("--over"):
        under = parse_recipes([over], KnownNames(known))
    mixture, ground = coat_and_ground(terms, under, known)
    coats = 1.0 if arguments.coats is None else arguments.coats
    (color,), (bare,) = (coat_colors(mixture, ground, [each], profile) for each in (coats, 0))
    own = predict(mixture, "pigment", pigment_profile(profile)).expected.typical
    typical = hypot(own, _COAT_ERROR)
    simulated = profile is not None and profile.measurements.simulated
    words = "A coat is less sure than a mix, and much depends on how thickly you brush: test it on a scrap"
    if arguments.json:
        print_json({
            "model": "pigment",
            **color_json(color),
            "expected": {"typical": round(typical, 1), "in_words": words},
            "paints": _paints_json(mixture),
            "coats": coats,
            "over": {**color_json(bare), "paints": _paints_json(ground)},
            "simulated": simulated,
        })  # fmt: skip
        return
    out = Output()
    rows = [(color, f"{coats:g} coat{'s' * (coats != 1)}"), (bare, "the ground")]
    out.table([[each, each.hex, "rgb({},{},{})".format(*each), label] for each, label in rows])
    out.line(f"{words}.")
    if arguments.figures:
        out.line(f"Expect about ΔE {typical:.0f}, where the mix alone has {own:.0f}.")
        out.line("That is an estimate from films over black and white, and not from one colour over another.")
    if simulated:
        out.line("This profile is of simulated paint.")


def _second_opinion(mixture: Mixture, published: Prediction) -> Prediction | None:
    """The pigment model's answer, if it is plainly another colour than the published matrix's."""
    from paintmix.color.colorimetry import delta_e
    from paintmix.inference.prediction import predict

    physical = predict(mixture, "pigment", None)
    return physical if delta_e(physical.color, published.color) > _PLAINLY_DIFFERENT else None
