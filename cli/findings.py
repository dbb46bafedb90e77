"""What `paintmix calibrate` prints. The paper's tables come first, so that a painter's summary stays on the screen."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Sequence
from dataclasses import asdict

from paintmix.calibration.chart.reading import Reading
from paintmix.calibration.report.strength import tinting_strengths
from paintmix.calibration.report.tables import error_rows, matrix_rows, matrix_summary, study_rows
from paintmix.color import rounded
from paintmix.profile import Profile

from .output import Output, color_json, print_json

_FILES = ("output", "overlay", "measurements", "report")


def print_findings(profile: Profile, readings: Sequence[Reading], arguments: Namespace) -> None:
    """As text, or as JSON."""
    files = {"profile" if key == "output" else key: getattr(arguments, key) for key in _FILES}
    if arguments.json:
        print_json(_describe(profile, readings) | {"files": files})
        return
    out = Output()
    _print_paper(out, profile)
    _print_summary(out, profile, readings)
    out.line()
    for role, path in files.items():
        if path:
            out.line(f"Wrote the {role}: {path}")
    if readings and not (files["overlay"] or files["report"]):
        out.line("To check what was sampled, add --overlay overlay.png or --report report.html.")
    if not files["profile"]:
        out.line("No profile was saved. Add -o mine.json to keep it.")


def _print_paper(out: Output, profile: Profile) -> None:
    if profile.study:
        out.line("The paper's score table: in-sample R²")
        out.table(study_rows(profile), figures=True)
        out.line()
    for fit in profile.fits:
        if fit.regression:
            out.table(matrix_rows(fit), figures=True)
            out.line(matrix_summary(fit))
            out.line()


def _print_summary(out: Output, profile: Profile, readings: Sequence[Reading]) -> None:
    out.table([[paint.color, rounded(paint.known_rgb()).hex, paint.name] for paint in profile.paints])
    for reading in readings:
        corners = " ".join(f"{x:.0f},{y:.0f}" for x, y in reading.corners)
        out.line(f"Grid corners: {corners}. Border buffer: {reading.buffer:.0%} of each patch.")
    if profile.measurements.to_repaint:
        out.line()
        out.line("Cells to repaint:")
        for swatch in profile.measurements.to_repaint:
            out.line(rounded(swatch.color), f"{swatch.label}: {swatch.problem}")
    out.line()
    out.line(f"Error on {profile.fit().held_out.count} mixes, each held out of the fit:")
    out.table(error_rows(profile), figures=True)
    for i in profile.suspects:
        out.line(f"Suspect: {profile.measurements[i].label} disagrees with the rest, and may be mislabelled.")
    for note in (*profile.measurements.notes, *profile.notes):
        out.line(f"Note: {note}")
    if profile.measurements.simulated:
        out.line("This canvas is simulated: the figures say nothing about real paint.")


def _describe(profile: Profile, readings: Sequence[Reading]) -> dict[str, object]:
    strengths = tinting_strengths(profile)[1] if "pigment" in profile.models else []
    whites = {strength.paint: round(strength.whites, 2) for strength in strengths}
    return {
        "simulated": profile.measurements.simulated,
        "default_model": profile.default_model,
        "paints": [{"name": p.name, **color_json(p.color), "tinting_strength": whites.get(p)} for p in profile.paints],
        "models": {
            fit.model.name: {
                "held_out": asdict(fit.held_out),
                "uncalibrated": asdict(fit.uncalibrated),
                "regression": fit.regression and asdict(fit.regression),
            }
            for fit in profile.fits
        },
        "charts": [{"corners": each.corners.round(1).tolist(), "buffer": round(each.buffer, 2)} for each in readings],
        "repaint": [
            {"recipe": swatch.recipe, "cell": swatch.cell, "problem": swatch.problem}
            for swatch in profile.measurements.to_repaint
        ],
        "suspects": [profile.measurements[i].label for i in profile.suspects],
        "notes": [*profile.measurements.notes, *profile.notes],
        "study": [asdict(score) for score in profile.study],
    }
