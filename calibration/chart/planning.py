"""The three files that a painter works from: the sheet, its layout and its checklist."""

from __future__ import annotations

from pathlib import Path

from paintmix.io.disk import PathLike
from paintmix.io.recipe_text import NamedAmounts, term_in_words
from paintmix.io.saving import write_keeping
from paintmix.names import printable

from .cards import informative_layout
from .layout import Layout, chart_files
from .printed import remember
from .sheet import draw_sheet
from .sheet_code import fits_in_code
from .sheet_plan import pages_of

__all__ = ["checklist", "informative_layout", "save_chart", "sheet_notes"]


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
    lines += ["", "Pure paints", *pure] if pure else []
    lines += ["", "Mixes", *mixes] if mixes else []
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
