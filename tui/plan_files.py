"""Writing a plan from the studio: as a page, or as an outline to trace."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from paintmix.calibration.progress import Progress
from paintmix.errors import PaintmixError
from paintmix.io.images import Picture
from paintmix.io.saving import write_atomic
from paintmix.notes import in_words
from paintmix.optimize.gamut import Gamut
from paintmix.planning.canvas import Canvas
from paintmix.planning.page import plan_page
from paintmix.planning.plan import Plan
from paintmix.planning.tracing import tracing_of
from paintmix.planning.tracing_files import tracing_file

from .dialogs import ChoiceDialog, Dialog
from .widgets.swatch_list import ListRow


class Printing(NamedTuple):
    """How an outline is printed."""

    page: str = "a4"
    grid: bool = False


#: The ways that each kind of file can be written.
_WAYS = {
    ".html": {"": Printing()},
    ".htm": {"": Printing()},
    ".svg": {"Plain": Printing(), "With a grid": Printing(grid=True)},
    ".pdf": {
        "On A4": Printing("a4"),
        "On A4, with a grid": Printing("a4", grid=True),
        "On letter": Printing("letter"),
        "On letter, with a grid": Printing("letter", grid=True),
        "On A3": Printing("a3"),
        "On A3, with a grid": Printing("a3", grid=True),
    },
}


class PlanFile(NamedTuple):
    """All that a plan's files are made from. `gamut` is called only if it is needed."""

    plan: Plan
    photo: Picture
    gamut: Callable[[], Gamut]
    title: str
    size: Canvas | None

    def write(self, path: str, printing: Printing, report: Progress) -> str:
        """Write the kind of file that the path names, and say what to do with it."""
        kind = Path(path).suffix.lower()
        if kind not in (".svg", ".pdf"):
            page = plan_page(self.photo, self.plan, self.gamut(), self.title, report)
            report("Writing", 1.0)
            write_atomic(path, page)
            return f"Wrote {path}. Open it in a browser, or send it to your phone."
        report("Tracing", 0.2)
        tracing = tracing_of(self.plan, self.size, *printing)
        contents = tracing_file(tracing, self.plan, self.title, kind)
        report("Writing", 1.0)
        write_atomic(path, contents)
        said = [f"Wrote {path}.", *in_words(tracing.in_words(is_tiled=kind == ".pdf"))]
        return " ".join(said if self.size else [*said, "Press S to give your canvas's size."])


def choose_printing(path: str, use: Callable[[Printing], object]) -> Dialog | object:
    """Give the dialog that asks how to write a file, or `use` the only way."""
    ways = _WAYS.get(Path(path).suffix.lower())
    if ways is None:
        raise PaintmixError("End the name with .html for the page, or with .pdf or .svg for an outline to trace.")
    printings = list(ways.values())
    if len(printings) == 1:
        return use(printings[0])
    return ChoiceDialog(
        "How would you like it?", [ListRow((), way, "") for way in ways], 0, lambda i: use(printings[i])
    )
