"""What to paint: the layout, and the three files that a painter works from."""

from __future__ import annotations

import colorsys
from pathlib import Path

import numpy as np

from paintmix import limits
from paintmix.color.colorimetry import from_lab
from paintmix.errors import PaintmixError, quote_value
from paintmix.inference.design import as_parts, informative, paintable
from paintmix.inference.posterior import Posterior
from paintmix.inference.training import posterior_of
from paintmix.io.disk import PathLike
from paintmix.io.recipe_text import NamedAmounts, term_in_words
from paintmix.io.saving import write_keeping
from paintmix.names import printable
from paintmix.paints.palette import Paint, Palette
from paintmix.pigments.identify import is_thinner, usual_paint
from paintmix.profile.profile import Profile

from .coherence import looks_of
from .layout import Layout, chart_files, listed_layout
from .printed import remember
from .sheet import draw_sheet
from .sheet_code import fits_in_code
from .sheet_plan import pages_of


def informative_layout(paints: Palette, count: int, profile: Profile | None = None) -> Layout:
    """Each pure paint, then the `count` mixes that teach most, beyond what a profile already knows."""
    guessed = [_with_color(paint, i / len(paints)) for i, paint in enumerate(paints)]
    candidates = paintable(guessed)
    least = 1 if profile else (len(paints) + 1) // 2
    most = min(len(candidates), limits.CHART_SWATCHES)
    if not least <= count <= most:
        raise PaintmixError(f"{len(paints)} paints can have from {least} to {most} mixes, not {quote_value(count)}.")
    posterior = Posterior.from_colors(guessed) if profile is None else posterior_of(profile).about(guessed)
    chosen = candidates[sorted(informative(posterior, candidates, count, cover=profile is None))]
    pure = [((paint.label, 1.0),) for paint in guessed if not is_thinner(paint)]
    return listed_layout([*pure, *(as_parts(guessed, row) for row in chosen)], paints.names)


def save_chart(layout: Layout, sheet: PathLike, page: str) -> list[Path]:
    """Write the `chart_files` as a set, and remember the layout. An earlier, different set is kept under another name.

    Gives the files to print, which are several if the sheet is a picture and has several pages.
    """
    first, layout_file, checklist_file = chart_files(sheet)
    pages = draw_sheet(layout, page, first.suffix.lower()[1:])
    to_print = [first, *(first.with_stem(f"{first.stem}-page{i + 1}") for i in range(1, len(pages)))]
    texts = {layout_file: layout.to_csv(), checklist_file: checklist(layout, page)}
    write_keeping({**dict(zip(to_print, pages, strict=True)), **texts})
    remember(layout)
    return to_print


def sheet_notes(layout: Layout, page: str) -> list[str]:
    """What a painter must know of a large sheet."""
    pages = len(pages_of(layout, page))
    notes = [f"It takes {pages} pages, so that the boxes are large enough. Photograph each by itself."] * (pages > 1)
    if not fits_in_code(layout):
        notes.append("Its layout is too large for the code. This computer remembers it; another needs the layout file.")
    return notes


def checklist(layout: Layout, page: str = "a4") -> str:
    """Every cell, with a box to tick: the pure paints first."""
    lines = [
        "Mixing checklist",
        "",
        "Measure all parts the same way, by volume or by weight. Mix until no streak shows. Fill each box evenly,",
        "as thickly as you usually paint, and clean the knife between mixes. For watercolour, print on watercolour",
        "paper, and lay one even wash in each box.",
        "",
        "Paints, by their numbers on the sheet",
        *(f"#{number} {printable(name)}" for number, name in enumerate(layout.paints, 1)),
    ]
    pages = pages_of(layout, page)
    pure: list[str] = []
    mixes: list[str] = []
    barred: list[str] = []
    for number, block in enumerate(pages, 1):
        which = f"page {number}, " if len(pages) > 1 else ""
        for (row, column), parts in block.cells.items():
            kind = barred if (row, column) in block.barred else pure if len(parts) == 1 else mixes
            kind.append(f"[ ] {which}row {row + 1:2}, column {column + 1:2}   {_in_words(parts)}")
    lines += ["", "Pure paints", *pure, "", "Mixes", *mixes]
    if barred:
        lines += [
            "",
            "Across the black bar",
            "Brush ONE even coat, unthinned, over the whole box: paper and bar alike. It need not hide the bar.",
            "Leave bare the end of the bar that sticks out of the box.",
            *barred,
        ]
    return "\n".join(lines) + "\n"


def _in_words(parts: NamedAmounts) -> str:
    terms = [term_in_words(name, amount) for name, amount in parts]
    return printable(parts[0][0] if len(parts) == 1 else " + ".join(terms))


def _with_color(paint: Paint, hue: float) -> Paint:
    """Where a paint has no colour, one that its name suggests, or else one of this hue, from 0 to 1."""
    known = usual_paint(paint)
    if known.rgb:
        return known
    looks = looks_of(paint.label, Palette())
    r, g, b = 255 * np.array(colorsys.hsv_to_rgb(hue, 0.75, 0.7)) if looks is None else from_lab(looks)[0].clip(0, 255)
    return Paint(paint.name, (float(r), float(g), float(b)), paint.code, paint.pigment)
