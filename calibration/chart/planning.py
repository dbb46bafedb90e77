"""What to paint: the layout, and the three files that a painter works from."""

from __future__ import annotations

import colorsys

import numpy as np

from paintmix import limits
from paintmix.colorimetry import from_lab
from paintmix.errors import PaintmixError, shown
from paintmix.files.disk import PathLike
from paintmix.files.saving import write_keeping
from paintmix.names import plain
from paintmix.notation import Parts
from paintmix.palette import Palette

from ..fitting.design import informative, paintable
from .coherence import looks_of
from .layout import Layout, chart_files, listed_layout
from .sheet import draw_sheet


def informative_layout(paints: Palette, count: int) -> Layout:
    """Each pure paint, then the `count` mixes that teach most."""
    guessed = _with_colors(paints)
    candidates = paintable(guessed)
    least, most = (len(paints) + 1) // 2, min(len(candidates), limits.CHART_SWATCHES)
    if not least <= count <= most:
        raise PaintmixError(f"{len(paints)} paints can have from {least} to {most} mixes, not {shown(count)}.")
    chosen = candidates[sorted(informative(guessed, candidates, count))]
    mixes = [tuple((paints[int(i)].label, float(row[i])) for i in np.flatnonzero(row)) for row in chosen]
    return listed_layout([*(((name, 1.0),) for name in paints.names), *mixes], paints.names)


def save_chart(layout: Layout, sheet: PathLike, page: str) -> None:
    """Write the three `chart_files` as a set. An earlier, different set is kept under another name."""
    files = chart_files(sheet)
    contents = draw_sheet(layout, page, files[0].suffix.lower()[1:]), layout.to_csv(), checklist(layout)
    write_keeping(dict(zip(files, contents, strict=True)))


def checklist(layout: Layout) -> str:
    """Every cell, with a box to tick: the pure paints first."""
    lines = [
        "Mixing checklist",
        "",
        "Measure all parts the same way, by volume or by weight. Mix until no streak shows. Fill each box evenly,",
        "as thickly as you usually paint, and clean the knife between mixes.",
        "",
        "Paints, by their numbers on the sheet",
        *(f"#{number} {plain(name)}" for number, name in enumerate(layout.paints, 1)),
    ]
    for heading, pure in (("Pure paints", True), ("Mixes", False)):
        cells = [(cell, parts) for cell, parts in layout.cells.items() if (len(parts) == 1) == pure]
        lines += [
            "",
            heading,
            *(f"[ ] row {r + 1:2}, column {c + 1:2}   {_in_words(parts)}" for (r, c), parts in cells),
        ]
    return "\n".join(lines) + "\n"


def _in_words(parts: Parts) -> str:
    terms = [f"{amount:g} part{'s' * (amount != 1)} {name}" for name, amount in parts]
    return plain(parts[0][0] if len(parts) == 1 else " + ".join(terms))


def _with_colors(paints: Palette) -> Palette:
    """Where a paint has no colour, one that its name suggests, or else one from round the hue circle."""
    colors = {}
    for i, name in enumerate(paints.names):
        looks = looks_of(name, paints)
        spread = 255 * np.array(colorsys.hsv_to_rgb(i / len(paints), 0.75, 0.7))
        colors[name] = (spread if looks is None else from_lab(looks)[0].clip(0, 255)).tolist()
    return Palette(colors)
