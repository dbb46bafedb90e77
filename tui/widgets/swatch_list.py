"""A list whose rows start with swatches."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, overload

from rich.cells import cell_len
from rich.segment import Segment
from rich.style import Style
from textual import events
from textual.binding import Binding
from textual.geometry import Region, Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip

from paintmix.color.notation import Color

from .text import CURSOR, FAINT, FOCUS, PLAIN, fit, patch

#: The cells in a swatch, and the width under which a row of several has them half as wide.
_CHIP = 4
_ROOM_FOR_WIDE_CHIPS = 42
#: The cells that the marker, a space and a scroll bar take.
_MARGINS = 3
#: Rows of several lines have a blank line between them, or this where there is no room for that.
_RULED = Style(underline=True)


class ListRow(NamedTuple):
    """One row of a SwatchList.

    `aside` stands at the right, and `details` below if the list has the lines. A None colour is a blank.
    A `spare` aside gives up its room where the text would otherwise be cut short.
    """

    colors: Sequence[Color | None]
    text: str
    aside: str = ""
    details: tuple[str, ...] = ()
    spare: bool = False


class LazyRows(Sequence[ListRow]):
    """Rows that are made only when they are drawn, for a list of thousands."""

    def __init__(self, count: int, row_at: Callable[[int], ListRow]) -> None:
        self._indices = range(count)
        self._row_at = row_at

    def __len__(self) -> int:
        return len(self._indices)

    @overload
    def __getitem__(self, index: int) -> ListRow: ...

    @overload
    def __getitem__(self, index: slice) -> list[ListRow]: ...

    def __getitem__(self, index: int | slice) -> ListRow | list[ListRow]:
        if isinstance(index, slice):
            return [self._row_at(each) for each in self._indices[index]]
        return self._row_at(self._indices[index])


class SwatchList(ScrollView, can_focus=True):
    """A list of rows with swatches. Without `one_click`, only a click on the cursor's row chooses it."""

    BINDINGS = [
        Binding("up", "move(-1)", show=False),
        Binding("down", "move(1)", show=False),
        Binding("pageup", "move(-10)", show=False),
        Binding("pagedown", "move(10)", show=False),
        Binding("home", "move(-99999)", show=False),
        Binding("end", "move(99999)", show=False),
        Binding("enter,space", "choose", show=False),
    ]

    @dataclass
    class Event(Message):
        list: SwatchList
        index: int

        @property
        def control(self) -> SwatchList:
            return self.list

    class Moved(Event):
        """The user moved the cursor."""

    class Chosen(Event):
        """The user chose a row."""

    def __init__(self, id: str, *, lines: int = 1, one_click: bool = True, empty: str = "") -> None:
        super().__init__(id=id)
        self.rows: Sequence[ListRow] = ()
        self.cursor = 0
        self.empty = empty
        self._lines = self._least_lines = lines
        self._one_click = one_click
        self._is_spaced = False

    def show(self, rows: Sequence[ListRow], cursor: int | None = None) -> None:
        """Replace the rows."""
        self.rows = rows
        if self._least_lines > 1:  # a recipe that is cut short cannot be mixed
            self._lines = max([self._least_lines, *(1 + len(self._details(row)) for row in rows)])
            self._is_spaced = len(rows) * (self._lines + 1) <= self.size.height + 1
            self._lines += self._is_spaced
        self.virtual_size = Size(0, max(1, len(rows) * self._lines))
        self._place(self.cursor if cursor is None else cursor)

    def on_resize(self) -> None:
        if self._least_lines > 1:
            self.show(self.rows)

    def action_move(self, by: int) -> None:
        self._place(self.cursor + by)
        if self.rows:
            self.post_message(self.Moved(self, self.cursor))

    def action_choose(self) -> None:
        if self.rows:
            self.post_message(self.Chosen(self, self.cursor))

    def on_click(self, event: events.Click) -> None:
        spot = event.get_content_offset(self)
        index = (spot.y + self.scroll_offset.y) // self._lines if spot else len(self.rows)
        if spot and index < len(self.rows):
            again = index == self.cursor
            self.action_move(index - self.cursor)
            self.clicked(spot.x, again)

    def clicked(self, x: int, again: bool) -> None:
        """The row under the cursor was clicked."""
        if self._one_click or again:
            self.action_choose()

    def on_focus(self) -> None:
        self.refresh()

    def on_blur(self) -> None:
        self.refresh()

    def render_line(self, y: int) -> Strip:
        width = self.scrollable_content_region.width
        index, line = divmod(y + self.scroll_offset.y, self._lines)
        is_last_line = self._lines > 1 and line == self._lines - 1
        if index >= len(self.rows) or (is_last_line and self._is_spaced):
            return Strip([Segment(fit(self.empty if y == 0 else "", width), FAINT)])
        row = self.rows[index]
        here = index == self.cursor
        style = (FOCUS if self.has_focus else CURSOR) if here else PLAIN
        style += _RULED if is_last_line else None
        chip = _CHIP if len(row.colors) < 2 or width >= _ROOM_FOR_WIDE_CHIPS else _CHIP // 2
        swatches = [patch(color, chip) if color else Segment(f"{'?':^{chip}}", FAINT) for color in row.colors]
        lines = [row.text, *(self._details(row) if line else ())]
        words = " " + (lines[line] if line < len(lines) else "")
        room = width - 1 - chip * len(swatches)
        aside = f" {row.aside} " if row.aside and not line else ""
        if row.spare and cell_len(words + aside) > room:
            aside = ""
        text = fit(words, room - cell_len(aside))
        marker = Segment("▸" if here and not line else " ", PLAIN)
        segments = [marker, *swatches, Segment(text, style), Segment(aside, style if here else FAINT)]
        return Strip(segments).adjust_cell_length(width, PLAIN)

    def _details(self, row: ListRow) -> list[str]:
        """Lay a row's details on as many lines as they need, breaking only between them."""
        room = (self.size.width or _ROOM_FOR_WIDE_CHIPS) - _CHIP * len(row.colors) - _MARGINS
        lines: list[str] = []
        for piece in row.details:
            if lines and cell_len(f"{lines[-1]} {piece}") <= room:
                lines[-1] += f" {piece}"
            else:
                lines.append(piece)
        return lines

    def _place(self, cursor: int) -> None:
        self.cursor = max(0, min(cursor, len(self.rows) - 1))
        if self.size.height:
            self.scroll_to_region(Region(0, self.cursor * self._lines, 1, self._lines), animate=False, immediate=True)
        self.refresh()
