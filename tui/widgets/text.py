"""Text that is never markup, and styles for what is drawn by hand."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from rich.cells import cell_len, set_cell_size
from rich.color import Color as RichColor
from rich.console import Group
from rich.segment import Segment
from rich.style import Style
from rich.table import Column, Table
from rich.text import Text
from textual.binding import Binding
from textual.color import Color as ScreenColor
from textual.widgets import Input, Static

from paintmix.names import printable

GROUND = (38, 38, 38)
PLAIN = Style(color="#e0e0e0", bgcolor="#262626")
FAINT = PLAIN + Style(color="#9e9e9e")
CURSOR = Style(color="#ffffff", bgcolor="#444444")
_OUTLINE = Style(color="#8a8a8a")
_LOST_WITHIN = 26
FOCUS = Style(color="#1c1c1c", bgcolor="#d0d0d0", bold=True)
ARROWS = {"left": (-1, 0), "right": (1, 0), "up": (0, -1), "down": (0, 1)}


@lru_cache(4096)
def on(color: tuple[int, ...]) -> Style:
    """The style of a swatch: its colour behind, and ink that shows on it."""
    ink = ScreenColor(color[0], color[1], color[2]).get_contrast_text(1).rich_color
    return Style.from_color(ink, RichColor.from_rgb(*color))


def patch(color: tuple[int, ...], width: int, edge: str = " ") -> Segment:
    """One row of a swatch. A colour that would be lost on the background is outlined, with this `edge` along it."""
    if width < 2 or max(abs(level - ground) for level, ground in zip(color, GROUND, strict=True)) > _LOST_WITHIN:
        return Segment(" " * width, on(color))
    return Segment(edge * width if edge != " " else f"▏{' ' * (width - 2)}▕", on(color) + _OUTLINE)


def fit(text: str, width: int) -> str:
    """Pad or cut users' text to exactly this many cells."""
    text = printable(text)
    return (
        set_cell_size(text, max(0, width))
        if cell_len(text) <= width or width < 2
        else set_cell_size(text, width - 1) + "…"
    )


def percent(share: float) -> str:
    """Write a share as a percentage. A trace is not rounded to nothing, nor the rest to everything."""
    return "<1%" if 0 < share < 0.01 else ">99%" if 0.99 < share < 1 else f"{share:.0%}"


def arrows(action: str, far: int = 5) -> Sequence[Binding]:
    """The arrow keys as `action(dx, dy)`. Shift goes further."""
    return [
        Binding(shift + key, f"{action}({dx * size}, {dy * size})", show=False)
        for key, (dx, dy) in ARROWS.items()
        for shift, size in (("", 1), ("shift+", far))
    ]


class Note(Static):
    """Lines of plain text."""

    def __init__(self, text: str = "", id: str | None = None, classes: str | None = None) -> None:
        super().__init__(printable(text), markup=False, id=id, classes=classes)

    def say(self, *lines: str) -> None:
        """Show the lines that are not empty."""
        self.update("\n".join(printable(line) for line in lines if line))

    def list_steps(self, steps: Sequence[str], before: str = "", after: str = "") -> None:
        """Show numbered steps with their numbers hanging, perhaps between two lines."""
        table = Table.grid(Column(no_wrap=True), Column(overflow="fold"), padding=(0, 1))
        for number, step in enumerate(steps, 1):
            table.add_row(f"{number}.", Text(printable(step)))
        above, below = ([Text(printable(line))] if line else [] for line in (before, after))
        self.update(Group(*above, table, *below))


class TextBox(Input):
    """A one-line input. While it is empty, `?` still opens the help."""

    def __init__(self, value: str = "", placeholder: str = "", id: str | None = None) -> None:
        super().__init__(printable(value), placeholder, id=id, compact=True, max_length=1000)

    def check_consume_key(self, key: str, character: str | None) -> bool:
        wants_help = character == "?" and (not self.value or self.selected_text == self.value)
        return not wants_help and super().check_consume_key(key, character)
