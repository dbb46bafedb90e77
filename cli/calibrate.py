"""`paintmix calibrate`."""

from __future__ import annotations

import functools
import operator
import os
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from paintmix.errors import PaintmixError
from paintmix.paints.palette import Palette

from . import options
from .output import progress_bar

if TYPE_CHECKING:
    from paintmix.calibration.chart.measuring import Reading
    from paintmix.calibration.progress import Progress
    from paintmix.profile.measurements import Measurements

HELP = "learn your own paints from a scanned chart or from measurements"
EXAMPLES = (
    "paintmix calibrate sheet.jpg -o mine.json --report report.html",
    'paintmix calibrate photo.jpg --paints "Lemon,Scarlet,Cobalt,Viridian,Umber,White" --layout tints -o mine.json',
    "paintmix calibrate scan.png --layout chart.layout.csv --overlay overlay.png -o mine.json",
    "paintmix calibrate readings.csv --white D50 -o mine.json",
    "paintmix calibrate mine.json second-scan.png --layout second.layout.csv -o both.json",
    "paintmix calibrate --demo --report report.html",
)


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("sources", nargs="*", metavar="SCAN|CSV|PROFILE", help="several are joined into one profile")
    add("-o", "--output", metavar="FILE", help="the profile to write")
    add("--paints", metavar="N|FILE|A,B,C", help="the chart's paints in order: their number, a file, or the names")
    add("--layout", metavar="NAME|FILE", help=f"of a hand-made chart: {options.LAYOUTS}")
    add("--block", type=int, metavar="N", help="which to read, of several blocks on the page")
    add("--corners", nargs=4, metavar="X,Y", help="of the grid: top left, top right, bottom right, bottom left")
    add("--correct-light", action=BooleanOptionalAction, help="by the bare paper; done unasked where it is needed")
    add("--paper", metavar="COLOUR", help="the ground's own colour, if it is not white")
    add("--white", metavar="D50|D65", help="the white point of L*a*b* readings")
    add("--overlay", metavar="OUT.png", help="write a picture of exactly what was sampled")
    add("--measurements", metavar="OUT.csv", help="write the measured colours")
    add("--report", metavar="OUT.html", help="write the report")
    add("--details", action="store_true", help="also print the score table, each model's error, and the paints' ties")
    add("--model", action="append", metavar="NAME", help="fit only this model; may repeat")
    add("--untie", action="append", default=[], metavar="PAINT", help="fit it without its pigment; may repeat")
    add("--intercept", action="store_true", help="give the GSLC refits a constant term")
    add("--seed", type=int, default=0, metavar="N", help="for the folds and the resampling (0)")
    add("--demo", action="store_true", help="run the whole path on a simulated canvas")
    options.add_paints(parser)
    options.add_force(parser)


def run(arguments: Namespace) -> None:
    from paintmix import calibration

    sources = arguments.sources if arguments.profile is None else [arguments.profile, *arguments.sources]
    scans = _check(arguments, sources)
    calibration.require()
    with progress_bar() as progress:
        from paintmix.calibration.chart.identifying import missing_pages
        from paintmix.calibration.chart.overlay import draw_overlay, save_overlay

        from .findings import print_findings

        palette = options.palette_of(arguments) or Palette()
        readings = {scan: _read_scan(scan, arguments, palette, progress) for scan in scans}
        if arguments.demo:
            from paintmix.calibration.demo import read_demo

            sources = [""]
            readings = {"": read_demo(progress)}
        sets = [readings[s].measurements if s in readings else _read_table(s, arguments) for s in sources]
        measurements = functools.reduce(operator.add, sets)
        unread = missing_pages(reading.page for reading in readings.values())
        measurements = replace(measurements, notes=(*unread, *measurements.notes))
        # These two are written before the fit, since they help most when it fails.
        overlays = [draw_overlay(each) for each in readings.values() if arguments.overlay or arguments.report]
        if arguments.overlay:
            save_overlay(overlays[0], arguments.overlay)
        if arguments.measurements:
            options.save(arguments.measurements, measurements.to_csv())
        profile = calibration.calibrate(
            measurements,
            palette=_untied(arguments.untie, measurements, palette),
            models=arguments.model,
            intercept=arguments.intercept,
            seed=arguments.seed,
            progress=progress,
        )
        if arguments.output:
            profile.save(arguments.output, overwrite=arguments.force)
        if arguments.report:
            progress("Writing the report", 1.0)
            from paintmix.calibration.report.page import write_report

            write_report(profile, arguments.report, overlays)
    print_findings(profile, list(readings.values()), arguments)


def _check(arguments: Namespace, sources: list[str]) -> list[str]:
    """Refuse what cannot work before any time is spent. Gives the sources that are pictures."""
    from paintmix.io.images import is_picture
    from paintmix.models import get_model

    if bool(sources) == arguments.demo:
        raise PaintmixError("give a scan, a table of measurements or a profile; or give --demo alone.")
    outputs = [arguments.output, arguments.overlay, arguments.measurements, arguments.report]
    options.check_files(outputs, [*sources, arguments.paints, arguments.layout, arguments.palette], arguments.force)
    taken = arguments.output and os.path.isfile(arguments.output) and os.path.getsize(arguments.output)
    if taken and not arguments.force:
        raise PaintmixError(f"{arguments.output} exists already. Choose another name, or add --force to replace it.")
    for name in arguments.model or ():
        get_model(name)
    scans = [source for source in sources if is_picture(source)]
    if (arguments.corners or arguments.overlay) and len(scans) + arguments.demo != 1:
        raise PaintmixError("--corners and --overlay need exactly one picture. The report shows every overlay.")
    return scans


def _read_scan(path: str, arguments: Namespace, palette: Palette, progress: Progress) -> Reading:
    from paintmix.calibration.chart.identifying import Stated
    from paintmix.calibration.chart.reading import MOST_PIXELS, Hints, measure
    from paintmix.calibration.chart.refusal import UnreadChartError
    from paintmix.io.images import read_image

    progress("Opening the picture", 0.0)
    picture = read_image(path, MOST_PIXELS)
    stated = Stated(arguments.layout, options.listed_paints(arguments.paints), palette, arguments.encoding)
    hints = Hints(arguments.corners, arguments.block, arguments.correct_light, arguments.paper)
    try:
        return measure(picture, path, stated, hints, progress)
    except UnreadChartError as refusal:
        from paintmix.calibration.chart.overlay import draw_found, save_overlay

        found = arguments.overlay or f"{Path(path).stem}.found.png"
        try:
            save_overlay(draw_found(picture, refusal), found)
        except PaintmixError:  # the refusal matters more than a folder that cannot be written to
            raise refusal from None
        raise PaintmixError(f"{refusal} What was found is drawn in {found}.") from None


def _read_table(path: str, arguments: Namespace) -> Measurements:
    from paintmix.calibration import read_measurements
    from paintmix.io.disk import warn
    from paintmix.models.five_bands import FiveBands
    from paintmix.profile.storage import is_profile, load_profile

    if is_profile(path) or path.lower().endswith(".json"):
        profile = load_profile(path)
        if any(isinstance(fit.model, FiveBands) for fit in profile.fits):
            error = profile.fit("pigment").held_out.mean
            warn(
                path,
                f"it has the older, five-band pigment model, whose held-out error was ΔE {error:.1f}. This run fits "
                "the spectral one to the same swatches. The file itself is unchanged; -o saves the new fit.",
            )
        return profile.measurements
    return read_measurements(path, white=arguments.white, encoding=arguments.encoding)


def _untied(names: list[str], measurements: Measurements, palette: Palette) -> Palette:
    """The palette, with these paints of the chart tied to no pigment."""
    on_chart = Palette({name: None for swatch in measurements for name, _ in swatch.parts})
    known = palette.plus(measurements.palette).plus(on_chart)
    return Palette(known[on_chart[name].label].tied("") for name in names).plus(palette)
