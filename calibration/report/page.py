"""The report: one HTML page that needs no other file and runs no script."""

from __future__ import annotations

import base64
import io
from collections.abc import Sequence
from importlib import resources
from typing import NamedTuple

import jinja2
import numpy as np
from mpl_toolkits.mplot3d import Axes3D
from PIL import Image

from paintmix.color.colorimetry import delta_e
from paintmix.color.notation import rounded
from paintmix.gslc import Vector
from paintmix.inference.design import next_mixes
from paintmix.io.disk import PathLike, as_path
from paintmix.io.recipe_text import format_recipe
from paintmix.io.saving import write_keeping
from paintmix.names import printable
from paintmix.paints.palette import Palette
from paintmix.profile.measurements import Measurement
from paintmix.profile.profile import Profile

from ..drawing import as_png, figure
from .strength import DEPTH, TINTS, tinting_strengths
from .tables import (
    error_rows,
    evidence,
    matrix_notes,
    matrix_rows,
    matrix_summary,
    painters_notes,
    pair_predictions,
    study_rows,
    verdict,
)

_WORST = 10
_LOOSE_COLUMNS = 20


class Compared(NamedTuple):
    """A swatch beside its held-out prediction, which only a sound mix has."""

    swatch: Measurement
    predicted: Vector | None
    miss: float


def write_report(profile: Profile, path: PathLike, overlays: Sequence[Image.Image] = ()) -> None:
    """Write the report, with the overlay of each chart that was just read."""
    compared = [
        Compared(swatch, predicted, float(delta_e(swatch.color, predicted)) if predicted else 0.0)
        for swatch, predicted in zip(profile.measurements, profile.predictions, strict=True)
    ]
    white, strengths = tinting_strengths(profile) if "pigment" in profile.models else (None, [])
    environment = jinja2.Environment(
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.filters["hex"] = lambda color: rounded([float(level) for level in color]).hex
    template = environment.from_string(resources.files(__package__).joinpath("report.html").read_text("utf-8"))
    page = template.render(
        profile=profile,
        fit=profile.fit(),
        overlays=[_jpeg(overlay) for overlay in overlays],
        suspects=[compared[i] for i in profile.suspects],
        grids=_grids(compared),
        worst=sorted((each for each in compared if each.predicted), key=lambda each: -each.miss)[:_WORST],
        errors=error_rows(profile),
        verdict=verdict(profile),
        evidence=evidence(profile),
        notes=painters_notes(profile),
        matrix_notes=matrix_notes(profile),
        least_sure=sorted(pair_predictions(profile), key=lambda each: -each[1].expected.typical)[:_WORST],
        to_paint=[format_recipe(parts) for parts in next_mixes(profile)],
        matrices=[(matrix_rows(fit), matrix_summary(fit)) for fit in profile.fits if fit.regression],
        study=study_rows(profile),
        white=white,
        strengths=strengths,
        tints=TINTS,
        depth=DEPTH,
        cube=base64.b64encode(_cube(profile.paints)).decode(),
    )
    write_keeping({as_path(path): page}, made_again=b"<title>paintmix calibration report</title>")


def _grids(compared: list[Compared]) -> list[dict[tuple[int, int], Compared]]:
    """A grid for each chart. Swatches with no place, and coats, which share a place, are laid out in order."""
    grids: list[dict[tuple[int, int], Compared]] = []
    loose = []
    source = None
    for each in compared:
        cell = each.swatch.cell
        if cell is None or each.swatch.over or max(cell) > 100:
            loose.append(each)
            continue
        if not grids or cell in grids[-1] or each.swatch.source != source:
            grids.append({})
        grids[-1][cell] = each
        source = each.swatch.source
    rest = {(1 + i // _LOOSE_COLUMNS, 1 + i % _LOOSE_COLUMNS): each for i, each in enumerate(loose)}
    return [*grids, rest] if rest else grids


def _jpeg(image: Image.Image) -> str:
    data = io.BytesIO()
    image.save(data, "JPEG", quality=85)
    return base64.b64encode(data.getvalue()).decode()


def _cube(paints: Palette) -> bytes:
    """The paints in RGB space, numbered as the page lists them."""
    colors = np.array([paint.rgb for paint in paints], float)
    with figure(5.5, 5) as drawn:
        axes: Axes3D = drawn.add_axes(
            (0, 0.04, 0.92, 0.96), projection="3d", xlabel="Red", ylabel="Green", zlabel="Blue"
        )
        axes.set(xlim=(0, 255), ylim=(0, 255), zlim=(0, 255))
        for number, (r, g, b) in enumerate(colors, 1):
            axes.plot([r, r], [g, g], [0, b], color="#999999", linewidth=0.6)
            axes.text(r + 8, g, b + 12, str(number), size=8)
        axes.scatter(*colors.T, c=colors / 255, s=130, edgecolors="#333333", depthshade=False)
        return as_png(drawn, 130)
