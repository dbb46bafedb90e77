"""Opening a profile, of any format version."""

from __future__ import annotations

import os

from paintmix import limits
from paintmix.io.disk import PathLike, as_path, read_bytes, reading
from paintmix.io.json_documents import check_format, parse_json, read_paints
from paintmix.models import MODELS
from paintmix.models.five_bands import FiveBands
from paintmix.paints.palette import Palette
from paintmix.paints.sources import FileLike
from paintmix.support.json_field import Field

from .measurements import FLAGS, WAVELENGTHS, Measurement, Measurements
from .profile import FORMAT, NEW_IN_A_SWATCH, VERSION, Error, Fit, Profile, Regression, StudyScore


def load_profile(path: FileLike) -> Profile:
    """Open a profile that `calibrate` or `keep_batches` made. This needs none of the calibration libraries.

    Args:
        path: A path, an open stream, or the file's bytes.

    Returns:
        The profile, to pass as `profile` to any call that mixes.

    Raises:
        PaintmixError: If the file is not a profile, is damaged, or was written by a newer release.

    Example:
        >>> profile = load_profile("mine.json")
        >>> profile.models
        ('gslc-rgb', 'gslc-xyz', 'pigment')
    """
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


def _measurement(field: Field) -> Measurement:
    terms = [term.items(2) for term in field["parts"].items()]
    if not terms:
        field["parts"].fail("a list of names and parts")
    sigma, cell, flag, source = (field.get(key) for key in ("sigma", "cell", "flag", "source"))
    unclipped, spectrum, doubt, by_eye = (field.get(key) for key in NEW_IN_A_SWATCH)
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
        over.vector(0, 255) if (over := field.get("over")) else None,
        field["coats"].number(0, limits.COATS, ends=False) if over else 1.0,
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
