"""Every pair of paints, as on a painted chart."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache

from rich.cells import cell_len
from rich.segment import Segment
from textual import events
from textual.binding import Binding
from textual.message import Message
from textual.strip import Strip
from textual.widget import Widget

from paintmix.color.notation import Color
from paintmix.paints.palette import Paint

from .text import FAINT, FOCUS, PLAIN, arrows, fit, on

_MOST_FOR_NAMES = 30


class PairGrid(Widget, can_focus=True):
    """A grid of every pair of paints. One too large for the screen scrolls with the cursor."""

    ALLOW_SELECT = False
    BINDINGS = [*arrows("move"), Binding("enter", "choose", "Load pair")]

    class Moved(Message):
        """The cursor moved."""

    class Chosen(Message):
        """The user chose the pair under the cursor."""

    paints: Sequence[Paint] = ()
    _paint_names: Sequence[str] = ()
    cursor = (0, 1)  # row and column

    @property
    def pair(self) -> tuple[Paint, Paint]:
        """The paints under the cursor."""
        return self.paints[self.cursor[0]], self.paints[self.cursor[1]]

    def show(self, paints: Sequence[Paint], mix: Callable[[Paint, Paint], Color], name: Callable[[Paint], str]) -> None:
        """Replace the paints, their names, and the colour of a row's with a column's."""
        self.paints = paints
        self._paint_names = [name(paint) for paint in paints]
        self._color = cache(lambda r, c: mix(paints[r], paints[c]))
        self._place(*self.cursor)

    def action_move(self, dx: int, dy: int) -> None:
        self._place(self.cursor[0] + dy, self.cursor[1] + dx)
        self.post_message(self.Moved())

    def action_choose(self) -> None:
        self.post_message(self.Chosen())

    def on_click(self, event: events.Click) -> None:
        (height, width), (rows, columns) = self._measure()
        row = (event.y - 1) // height
        column = (event.x - self._names) // width
        if 0 <= row < rows and 0 <= column < columns:
            self._place(row + self._first[0], column + self._first[1])
            self.action_choose()

    def on_mouse_scroll_down(self) -> None:
        self.action_move(0, 1)

    def on_mouse_scroll_up(self) -> None:
        self.action_move(0, -1)

    def render_line(self, y: int) -> Strip:
        (height, width), (rows, columns) = self._measure()
        across = range(self._first[1], self._first[1] + columns)
        step, line = divmod(y - 1, height)
        row = self._first[0] + step
        middle = line == (height - 1) // 2
        if y == 0:
            segments = [Segment(" " * self._names, PLAIN)]
            segments += [Segment(f"{c + 1:^{width}}"[-width:], FOCUS if c == self.cursor[1] else FAINT) for c in across]
        elif step < rows:
            name = fit(f"{row + 1:2} {self._paint_names[row]}" * middle, self._names - 1)
            segments = [Segment(name, FOCUS if middle and row == self.cursor[0] else PLAIN), Segment(" ", PLAIN)]
            for column in across:
                mark = "◆" if middle and (row, column) == self.cursor else ""
                segments.append(Segment(f"{mark:^{width}}", on(self._color(row, column))))
        else:
            segments = []
        return Strip(segments).adjust_cell_length(self.size.width, PLAIN)

    def _measure(self) -> tuple[tuple[int, int], tuple[int, int]]:
        """A cell's height and width, and how many rows and columns show."""
        count = len(self.paints)
        down = max(1, self.size.height - 1)
        across = max(3, self.size.width - self._names)
        height = max(1, down // max(1, count))
        width = max(3, across // max(1, count))
        return (height, width), (min(count, down // height), min(count, across // width))

    @property
    def _names(self) -> int:
        """The width of the column of names: what they need, up to a third of the screen."""
        longest = max(map(cell_len, self._paint_names), default=0)
        return max(4, min(longest + 4, _MOST_FOR_NAMES, self.size.width // 3))

    @property
    def _first(self) -> list[int]:
        """The first row and column that show."""
        spans = zip(self.cursor, self._measure()[1], strict=True)
        return [max(0, min(at - shown // 2, len(self.paints) - shown)) for at, shown in spans]

    def _place(self, row: int, column: int) -> None:
        last = len(self.paints) - 1
        self.cursor = max(0, min(row, last)), max(0, min(column, last))
        self.refresh()
