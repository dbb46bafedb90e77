"""`paintmix mix`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from typing import TYPE_CHECKING

from paintmix.core.models import MODELS, get_model
from paintmix.core.models.ties import pigment_name
from paintmix.core.palette import Mixture
from paintmix.files.notation import parse_recipes
from paintmix.ingredients import KnownNames, default_model, mixture_of, own_paints

from . import options
from .output import Output, color_json, print_json

if TYPE_CHECKING:
    from paintmix.learning.prediction import Prediction

HELP = "predict the colour of a mix"
EXAMPLES = (
    "paintmix mix ultramarine titanium:4",
    'paintmix mix "Admiral Blue:2" "#fec339"',
    'paintmix mix "Flag Red:1 + White:4" --model all',
    "paintmix mix Cobalt Lemon:3 --profile mine.json",
)
_PLAINLY_DIFFERENT = 4.0  # CIEDE2000


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("paints", nargs="+", metavar="PAINT[:PARTS]", help="a name, #rrggbb or r,g,b")
    parser.add_argument("--model", metavar="NAME", help=f"{', '.join(MODELS)} or all")
    parser.add_argument("--figures", action="store_true", help="also give the likely error in ΔE, and its range")
    options.add_paints(parser)


def run(arguments: Namespace) -> None:
    from paintmix.learning.prediction import measured, model_names, predict

    profile = options.profile_of(arguments)
    known = own_paints(options.palette_of(arguments), profile)
    terms = parse_recipes(arguments.paints, KnownNames(known))
    mixture = mixture_of(terms, known)
    usual = default_model([paint for paint, _ in mixture], profile)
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
        paints = [
            {"name": paint.name, **color_json(paint.color), "parts": part, "pigment": pigment_name(paint) or None}
            for paint, part in mixture
        ]
        print_json({
            **described[main],
            "paints": paints,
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


def _second_opinion(mixture: Mixture, published: Prediction) -> Prediction | None:
    """The pigment model's answer, if it is plainly another colour than the published matrix's."""
    from paintmix.core.colorimetry import delta_e
    from paintmix.learning.prediction import predict

    physical = predict(mixture, "pigment", None)
    return physical if delta_e(physical.color, published.color) > _PLAINLY_DIFFERENT else None
