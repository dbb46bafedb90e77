"""What goes into an export, in whichever language."""

from __future__ import annotations

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.resources import files

import numpy as np

from paintmix import __version__, gslc
from paintmix.box.ingredients import one_color, own_paints, tube_of
from paintmix.color.colorimetry import Array
from paintmix.errors import PaintmixError
from paintmix.mixing.latents import latent_of
from paintmix.models import five_bands, spectral
from paintmix.models.base import Model
from paintmix.models.gslc import Gslc, GslcXyz
from paintmix.optics import kubelka_munk
from paintmix.optics.camera import NEWTON_STEPS
from paintmix.optics.upsampling_arrays import node_optics
from paintmix.paints.palette import BUILTIN, Paint, Palette
from paintmix.pigments.library import THINNERS, all_blends, all_pigments
from paintmix.profile.profile import Profile
from paintmix.support.data import data_text

Number = bool | int | float | Array


@dataclass(frozen=True)
class ExportedPaint:
    """`names` all stand for it, its own first. `latent` ends with the fitted paints' shares, and has no purity."""

    names: tuple[str, ...]
    latent: Sequence[float]


@dataclass(frozen=True)
class Contents:
    """`form` names the files with the formulas, which use `numbers` by name. `notice` is the legal text.

    `blends` are the library's, such as Payne's Grey. `fitted` is how many paints the model has fitted.
    """

    form: str
    numbers: dict[str, Number]
    paints: list[ExportedPaint]
    notice: str
    blends: Sequence[ExportedPaint] = ()
    fitted: int = 0


def contents_of(model: Model, profile: Profile | None, palette: Palette | None) -> Contents:
    """A model, with the painter's paints and the library's."""
    form, numbers = _numbers(model)
    title = f"The {model.name} model{'' if profile is None else ', as calibrated'}. Written by paintmix {__version__}."
    notice = "\n".join([title, "", template("LICENSE.txt"), data_text("paintmix.pigments", "CREDITS.txt")])
    paints, blends = _paints(model, own_paints(palette, profile))
    return Contents(form, numbers, paints, notice, blends, len(model.fitted))


def template(name: str) -> str:
    """One of this package's files."""
    return files(__package__).joinpath(name).read_text("utf-8")


def _paints(model: Model, own: Palette | None) -> tuple[list[ExportedPaint], list[ExportedPaint]]:
    """The paints, and then the library's blends. Each name is looked up just as `to_latent` would look it up."""
    pigments = (*all_pigments(), *THINNERS)
    texts = [*(BUILTIN if own is None else own).names, *(pigment.name for pigment in pigments)]
    texts += [name for pigment in pigments for name in (*pigment.aliases, *pigment.codes)]
    names: dict[Paint, list[str]] = {}
    blended = [name for blend in all_blends() for name in (blend.name, *blend.aliases)]
    for text in dict.fromkeys([*texts, *blended]):
        with contextlib.suppress(PaintmixError):  # it has no colour, or could mean two tubes
            paint = tube_of(text, own) or one_color(text, own)
            if paint.name:
                names.setdefault(paint, []).append(text)
    every = [ExportedPaint(tuple(known), latent_of(p, model)) for p, known in names.items()]
    plain = set(texts)
    return [p for p in every if p.names[0] in plain], [p for p in every if p.names[0] not in plain]


def _numbers(model: Model) -> tuple[str, dict[str, Number]]:
    if isinstance(model, Gslc):
        return "gslc", {
            "IN_XYZ": isinstance(model, GslcXyz),
            "THETA": np.array(model.theta),
            "INTERCEPT": np.array(model.intercept),
            "TO_XYZ": np.array(gslc.M65),
            "FROM_XYZ": np.array(gslc.M65_INVERSE),
        }
    if isinstance(model, five_bands.FiveBands):
        constants = {name.upper(): float(value) for name, value in model.constants._asdict().items()}
        return "five_bands", {**constants, "LUMINANCE": np.array(gslc.M65[1]), "FADE": float(five_bands.FADE)}
    if isinstance(model, spectral.Spectral):
        return "spectral", _spectral_numbers(model)
    raise PaintmixError(f"The {model.name} model cannot be exported.")


def _spectral_numbers(model: spectral.Spectral) -> dict[str, Number]:
    camera = model.camera
    table = model.basis.table
    surface = model.basis.surface
    return {
        "INTERNAL": surface.internal,
        "FLOOR": surface.floor,
        "CEILING": surface.ceiling,
        "PAPER": kubelka_munk.ks_to_internal_reflectance(spectral.PAPER),
        "FADE": float(spectral.FADE),
        "CAMERA_IS_TRUE": camera.is_true,
        "CAMERA_INVERSE": np.array(gslc.inverse(camera.matrix)),
        "FLARE": float(camera.flare),
        "LIFT": float(camera.lift),
        "CONTRAST": float(camera.contrast),
        "BEND": camera.bend,
        "NEWTON_STEPS": NEWTON_STEPS,
        "SENSITIVITY": np.array(camera.sensitivity(table.to_light)),
        "SIDE": len(table.axis),
        "AXIS": np.array(table.axis),
        "NODES": np.hstack(node_optics(np.dtype(np.float64), model.basis)),
    }
