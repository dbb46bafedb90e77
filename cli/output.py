"""Printing: swatches on a terminal, plain text in a pipe. Users' text is never markup or an escape."""

from __future__ import annotations

import contextlib
import io
import json
import shlex
import subprocess
import sys
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, TextIO

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from paintmix.color.notation import Color
from paintmix.names import printable
from paintmix.tui.terminal import color_advice

if TYPE_CHECKING:
    from paintmix.calibration.progress import Progress
    from paintmix.paints.pile import Pile
    from paintmix.recipes.recipe import Recipe

Piece = str | Color | None

#: For an output whose encoding lacks our own symbols, as a pipe on Windows does.
_SPELT_OUT = {"Δ": "d", "σ": "sigma", "‖": "|", "²": "2", "±": "+/-", "×": "x", "…": "...", "’": "'"}


class Output:
    """Standard output. A Color among a line's pieces is a swatch, and None is a blank one."""

    def __init__(self) -> None:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(errors="backslashreplace")
        self._console = Console(soft_wrap=True, highlight=False)
        self._swatches = sys.stdout.isatty() and not self._console.no_color and bool(self._console.color_system)
        self._advice = color_advice(self._console.color_system) if sys.stdout.isatty() else ""

    def line(self, *pieces: Piece) -> None:
        """Print the pieces with two spaces between them."""
        if self._advice and any(isinstance(piece, Color) for piece in pieces):
            complain(f"note: {self._advice}")
            self._advice = ""
        if not self._swatches:
            print(_printable("  ".join(piece for piece in pieces if isinstance(piece, str)), sys.stdout).rstrip())
            return
        texts = [Text(_printable(piece, sys.stdout)) if isinstance(piece, str) else _swatch(piece) for piece in pieces]
        self._console.print(Text("  ").join(texts))

    def table(self, rows: Sequence[Sequence[Piece]], *, figures: bool = False) -> None:
        """Print aligned columns. With `figures`, all but the first are aligned right, and set closer."""
        columns = zip(*rows, strict=True)
        widths = [
            max(cell_len(printable(cell)) if isinstance(cell, str) else 0 for cell in column) for column in columns
        ]
        for row in rows:
            padded = [_pad(cell, widths[i], figures and i > 0, i == len(row) - 1) for i, cell in enumerate(row)]
            gap = "  " if sum(widths) + 2 * len(widths) < 80 else " "
            self.line(*([gap.join(map(str, padded))] if figures else padded))


def complain(message: str) -> None:
    """Print a note or an error on standard error, if there is one."""
    if sys.stderr is not None:
        with contextlib.suppress(OSError):
            print(f"paintmix: {_printable(message, sys.stderr)}", file=sys.stderr)


def command_line(*words: object) -> str:
    """A command to suggest, quoted for this system's shell."""
    texts = [str(word) for word in words]
    return subprocess.list2cmdline(texts) if sys.platform == "win32" else shlex.join(texts)


def _printable(text: str, stream: TextIO) -> str:
    encoding = getattr(stream, "encoding", None) or "utf-8"
    missing = {ord(symbol): words for symbol, words in _SPELT_OUT.items() if not symbol.encode(encoding, "ignore")}
    return printable(text).translate(missing)


def _swatch(color: Color | None) -> Text:
    return Text(" " * 6, f"on {color.hex}" if color else "")


def _pad(cell: Piece, width: int, right: bool, last: bool) -> Piece:
    if not isinstance(cell, str):
        return cell
    space = " " * (width - cell_len(printable(cell)))
    return space + cell if right else cell if last else cell + space


def recipe_text(recipe: Recipe) -> str:
    """Show a recipe in a line, as its piles."""
    return "; ".join(recipe.summary)


def print_json(value: object) -> None:
    """Print ASCII JSON, in which no character can act on a terminal."""
    print(json.dumps(value, indent=2))


def piles_json(piles: Sequence[Pile]) -> list[dict[str, object]]:
    """Describe piles. An earlier pile is given by its index in this list."""
    return [
        {
            "tubes": pile.tubes,
            "piles": [{"index": i, "parts": part} for i, part in pile.earlier.items()],
            "mix": pile.mix,
        }
        for pile in piles
    ]


def color_json(color: Color | None) -> dict[str, object]:
    """A colour's two JSON fields."""
    return {"hex": color and color.hex, "rgb": color and list(color)}


@contextlib.contextmanager
def progress_bar() -> Iterator[Progress]:
    """A progress callback. It draws on standard error if that is a terminal, and leaves nothing behind."""
    from rich import progress

    columns = progress.SpinnerColumn(), progress.TextColumn("{task.description}", markup=False), progress.BarColumn()
    bar = progress.Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
    task = bar.add_task("Loading the libraries", total=1)
    with bar if sys.stderr is not None and sys.stderr.isatty() else contextlib.nullcontext():
        yield lambda step, done: bar.update(task, description=step, completed=done)
