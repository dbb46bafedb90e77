"""What `paintmix calibrate` prints: how good the profile is, what to mend and what to type; then the paper's part."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Sequence
from dataclasses import asdict

from paintmix.calibration.chart.measuring import Reading
from paintmix.calibration.report.strength import tinting_strengths
from paintmix.calibration.report.tables import (
    error_rows,
    evidence,
    matrix_notes,
    matrix_rows,
    matrix_summary,
    painters_notes,
    study_rows,
    verdict,
)
from paintmix.color.notation import rounded
from paintmix.inference.design import next_mixes
from paintmix.io.recipe_text import format_recipe
from paintmix.profile.profile import Profile

from .output import Output, Piece, color_json, command_line, print_json

_FILES = ("output", "overlay", "measurements", "report")
_MOST_TO_REPAINT = 4
#: A matrix has this many unknowns for each channel, so it passes through so many mixes whatever their colours.
_FITTED_EXACTLY = 3


def print_findings(profile: Profile, readings: Sequence[Reading], arguments: Namespace) -> None:
    """As text, or as JSON."""
    files = {"profile" if key == "output" else key: getattr(arguments, key) for key in _FILES}
    to_paint = [format_recipe(parts) for parts in next_mixes(profile)]
    if arguments.json:
        print_json(_describe(profile, readings) | {"files": files, "paint_next": to_paint})
        return
    out = Output()
    out.line(verdict(profile))
    out.line(evidence(profile))
    if not profile.fit().held_out.count and not arguments.details:
        out.table([[paint.color, rounded(paint.known_rgb()).hex, paint.label] for paint in profile.paints])
    _print_what_to_mend(out, profile)
    if to_paint:
        out.line("These mixes would teach it most next:")
        for recipe in to_paint:
            out.line(f"  {recipe}")
    for role, path in files.items():
        if path:
            out.line(f"Wrote the {role}: {path}")
    if readings and not (files["overlay"] or files["report"]):
        out.line("To check what was sampled, add --overlay overlay.png or --report report.html.")
    if files["profile"]:
        out.line(f'Now try: paintmix recipe "#8fb08a" --profile {command_line(files["profile"])}')
    else:
        out.line("No profile was saved. Add -o mine.json to keep it.")
    _print_matrices(out, profile, arguments.details)
    if arguments.details:
        _print_details(out, profile, readings)


def _print_what_to_mend(out: Output, profile: Profile) -> None:
    if profile.measurements.simulated:
        out.line("This canvas is simulated: the figures say nothing about real paint.")
    for note in painters_notes(profile):
        out.line(f"Note: {note}")
    for i in profile.suspects:
        label = profile.measurements.label_of(profile.measurements[i])
        out.line(f"Suspect: {label} disagrees with the rest, and was left out. It may be mislabelled.")
    doubtful = profile.measurements.to_repaint
    if doubtful:
        out.line("Cells to repaint, worst first:")
    for swatch in doubtful[:_MOST_TO_REPAINT]:
        out.line(rounded(swatch.color), f"  {profile.measurements.label_of(swatch)}: {swatch.problem}")
    if len(doubtful) > _MOST_TO_REPAINT:
        out.line(f"  The report lists {len(doubtful) - _MOST_TO_REPAINT} more.")


def _print_matrices(out: Output, profile: Profile, in_detail: bool) -> None:
    refitted = [fit for fit in profile.fits if fit.regression]
    notes = matrix_notes(profile)
    if refitted and profile.fit().held_out.count <= _FITTED_EXACTLY and not in_detail:
        return
    if refitted or notes:
        out.line()
        out.line("The paper's matrices, refitted to these swatches. --details adds its score table.")
        if profile.default_model == "pigment":
            out.line("Your profile mixes by the pigment model, so the errors below are not its own.")
    for fit in refitted:
        out.table(matrix_rows(fit), figures=True)
        out.line(matrix_summary(fit))
    for note in notes:
        out.line(note)


def _print_details(out: Output, profile: Profile, readings: Sequence[Reading]) -> None:
    if profile.study:
        out.line()
        out.line("The paper's score table: in-sample R²")
        out.table(study_rows(profile), figures=True)
    if count := profile.fit().held_out.count:
        out.line()
        out.line(f"Error on {count} mixes, each held out of the fit:")
        out.table(error_rows(profile), figures=True)
    out.line()
    rows: list[list[Piece]] = []
    for paint in profile.paints:
        tie = f"tied to {paint.pigment}" if paint.pigment else ""
        rows.append([paint.color, rounded(paint.known_rgb()).hex, paint.label, tie])
    out.table(rows)
    if any(paint.pigment for paint in profile.paints):
        out.line("A tie is where a paint's fit starts. To undo one, add --untie PAINT.")
    if coats := sum(bool(swatch.over) and not swatch.flag for swatch in profile.measurements):
        out.line(f"Coats over a ground, which tell how well the paints hide: {coats}.")
    for reading in readings:
        corners = " ".join(f"{x:.0f},{y:.0f}" for x, y in reading.corners)
        out.line(f"Grid corners: {corners}. Border buffer: {reading.buffer:.0%} of each patch.")


def _describe(profile: Profile, readings: Sequence[Reading]) -> dict[str, object]:
    strengths = tinting_strengths(profile)[1] if "pigment" in profile.models else []
    whites = {strength.paint: round(strength.whites, 2) for strength in strengths}
    return {
        "simulated": profile.measurements.simulated,
        "default_model": profile.default_model,
        "paints": [
            {"name": p.name, **color_json(p.color), "pigment": p.pigment or None, "tinting_strength": whites.get(p)}
            for p in profile.paints
        ],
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
