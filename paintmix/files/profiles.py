"""Profiles, to and from JSON."""

from __future__ import annotations

import os
from dataclasses import asdict

from .. import limits
from ..errors import PaintmixError
from ..measurements import FLAGS, WAVELENGTHS, Measurement, Measurements
from ..models import MODELS
from ..models.five_bands import FiveBands
from ..models.spectral import Spectral
from ..palette import Palette, make_paint
from ..profile import Error, Fit, Profile, Regression, StudyScore
from .disk import PathLike, as_path, located, read_bytes, reading
from .fields import Field, check_format, parse_json, to_json
from .saving import write_atomic

FORMAT = "paintmix profile"
#: Version 2 adds the spectral model, ties to pigments, and more of what an instrument or a photo says of a swatch.
VERSION = 2
_NEW_IN_A_SWATCH = ("unclipped", "spectrum", "doubt", "by_eye")


def load_profile(path: PathLike) -> Profile:
    """Open a profile that `calibrate` made. This needs none of the calibration libraries."""
    with reading(path) as file:
        root = parse_json(read_bytes(file), file)
        check_format(root, FORMAT, VERSION)
        paints = read_paints(root["paints"])
        limits.check(len(paints), limits.PROFILE_PAINTS, "paints", "Split the profile.")
        swatches = root["measurements"].items()
        limits.check(len(swatches), limits.MEASUREMENTS, "measurements", "Split the profile.")
        held = [name for name in MODELS if root["models"].get(name)]
        if not held or not paints:
            root["paints" if held else "models"].fail("not empty")
        widening = root.get("widening")
        unknown, noise = widening.numbers(2, 0.01, 100) if widening else (1.0, 1.0)
        return Profile(
            paints=paints,
            measurements=Measurements(
                tuple(_measurement(swatch) for swatch in swatches),
                read_paints(root["palette"], colors_needed=False),
                tuple(note.text() for note in root["measurement_notes"].items()),
                root["simulated"].flag(),
            ),
            fits=tuple(_fit(name, root["models"][name], paints) for name in held),
            default_model=root["default_model"].text(held),
            predictions=tuple(own.vector(0, 255) if (own := swatch.get("held_out")) else None for swatch in swatches),
            suspects=tuple(i for i, swatch in enumerate(swatches) if (own := swatch.get("suspect")) and own.flag()),
            study=tuple(_score(score) for score in root["study"].items()),
            notes=tuple(note.text() for note in root["notes"].items()),
            widening=(unknown, noise),
        )


def is_profile(path: PathLike) -> bool:
    """Whether a file looks like a profile, sound or not."""
    try:
        if not os.path.isfile(as_path(path)):
            return False
        with as_path(path).open("rb") as stream:
            return f'"{FORMAT}"'.encode() in stream.read(400).replace(b"\0", b"")
    except OSError:
        return False


def write_profile(profile: Profile, path: PathLike, *, overwrite: bool) -> None:
    """Save a profile."""
    text = profile_text(profile)
    file = as_path(path)
    if not overwrite and os.path.isfile(file) and os.path.getsize(file):
        with reading(file):
            if read_bytes(file) != text.encode("utf-8", "backslashreplace"):
                raise PaintmixError("this file exists already. Choose another name, or pass overwrite=True.")
    write_atomic(file, text)


def profile_text(profile: Profile) -> str:
    """The text of its file."""
    return to_json(_document(profile)) + "\n"


def read_paints(field: Field, *, colors_needed: bool = True) -> Palette:
    """A list of paints, as `paints_to_json` gives it."""
    paints = []
    for item in field.items():
        name, code, pigment = item["name"].text(), item.get("code"), item.get("pigment")
        color = item["color"].vector(0, 255) if colors_needed or item.get("color") else None
        with located(item.path):
            paints.append(make_paint(name, color, code.text() if code else "", pigment.text() if pigment else None))
    with located(field.path):
        return Palette(paints)


def paints_to_json(palette: Palette) -> list[dict[str, object]]:
    """Each paint's name, and whatever else it has."""
    entries = [{"name": p.name, "color": p.rgb, "code": p.code or None, "pigment": p.pigment} for p in palette]
    return [{key: value for key, value in entry.items() if value is not None} for entry in entries]


def _is_version_1(profile: Profile) -> bool:
    """Whether a profile holds nothing new, so that the release that made it can still open it once it is saved."""
    return not (
        any(isinstance(fit.model, Spectral) for fit in profile.fits)
        or any(getattr(swatch, key) for swatch in profile.measurements for key in _NEW_IN_A_SWATCH)
        or any(p.pigment is not None or p.rgb is None for p in (*profile.paints, *profile.measurements.palette))
    )


def _document(profile: Profile) -> dict[str, object]:
    predictions = dict(enumerate(profile.predictions))
    swatches = [
        asdict(swatch) | {"held_out": predictions.get(i), "suspect": i in profile.suspects}
        for i, swatch in enumerate(profile.measurements)
    ]
    return {
        "format": FORMAT,
        "version": 1 if _is_version_1(profile) else VERSION,
        "simulated": profile.measurements.simulated,
        "default_model": profile.default_model,
        "notes": profile.notes,
        **({} if _is_version_1(profile) else {"widening": profile.widening}),
        "paints": paints_to_json(profile.paints),
        "models": {
            fit.model.name: {
                "held_out": asdict(fit.held_out),
                "uncalibrated": asdict(fit.uncalibrated),
                **fit.model.to_json(),
                **({"regression": asdict(fit.regression)} if fit.regression else {}),
            }
            for fit in profile.fits
        },
        "measurements": [{key: value for key, value in swatch.items() if value} for swatch in swatches],
        "measurement_notes": profile.measurements.notes,
        "palette": paints_to_json(profile.measurements.palette),
        "study": [asdict(score) for score in profile.study],
    }


def _measurement(field: Field) -> Measurement:
    terms = [term.items(2) for term in field["parts"].items()]
    if not terms:
        field["parts"].fail("a list of names and parts")
    sigma, cell, flag, source = (field.get(key) for key in ("sigma", "cell", "flag", "source"))
    unclipped, spectrum, doubt, by_eye = (field.get(key) for key in _NEW_IN_A_SWATCH)
    return Measurement(
        tuple((name.text(), amount.number(1e-9, 1e9)) for name, amount in terms),
        field["color"].vector(0, 255),
        sigma.vector(0, 255) if sigma else None,
        (cell.items(2)[0].whole(1), cell.items(2)[1].whole(1)) if cell else None,
        flag.text(FLAGS) if flag else "",
        source.text() if source else "",
        unclipped.vector(-10_000, 10_000) if unclipped else None,
        spectrum.numbers(len(WAVELENGTHS), -2, 2) if spectrum else None,
        doubt.number(0, 200) if doubt else 0.0,
        by_eye.flag() if by_eye else False,
    )


def _error(field: Field) -> Error:
    return Error(field["mean"].number(0, 200), field["p90"].number(0, 200), field["count"].whole())


def _fit(name: str, field: Field, paints: Palette) -> Fit:
    refit = field.get("regression")
    regression = None
    if refit:
        regression = Regression(
            matrix=refit["matrix"].matrix(),
            matrix_sigma=refit["matrix_sigma"].matrix(),
            held_out=_error(refit["held_out"]),
            **{key + end: refit[key + end].vector() for key in ("intercept", "r2", "mse") for end in ("", "_sigma")},
        )
    is_five_bands = name == "pigment" and field.get("form") is None
    model = (FiveBands if is_five_bands else type(MODELS[name])).from_json(field, paints)
    return Fit(model, _error(field["held_out"]), _error(field["uncalibrated"]), regression)


def _score(field: Field) -> StudyScore:
    r2 = field["r2"].numbers(None)
    words = [field[key].text() for key in ("space", "combination", "symmetry")]
    return StudyScore(words[0], words[1], words[2], field["complete"].flag(), r2, field["r2_sigma"].numbers(len(r2)))
