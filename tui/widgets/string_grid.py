"""A plan's mixes as they lie on a palette: a row for each string, from light to dark."""

from __future__ import annotations

from dataclasses import dataclass

from rich.segment import Segment
from rich.style import Style
from textual import events
from textual.geometry import Region, Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip

from paintmix.planning.plan import Plan

from .text import FAINT, PLAIN, fit, on

#: The cells in a pile.
_PILE = 5
_MOTHER = Style(underline=True)


class StringGrid(ScrollView, can_focus=False):
    """The piles, each with its number. `cursor` is the chosen mix. A mother colour is underlined."""

    @dataclass
    class Moved(Message):
        """The user chose another mix."""

    def __init__(self, id: str) -> None:
        super().__init__(id=id)
        self.plan: Plan | None = None
        self.cursor = 0
        self._rows: list[tuple[tuple[int, ...], str]] = []
        self._mothers: set[int] = set()

    def show(self, plan: Plan | None, cursor: int | None = None) -> None:
        """Replace the plan, and perhaps choose a mix."""
        self.plan = plan
        strings = plan.strings if plan else []
        across = max(_PILE, self.size.width - 1) // _PILE
        self._mothers = {string.mother for string in strings if len(string.mixes) > 1}
        self._rows = [
            (string.mixes[start : start + across], "" if start else string.title)
            for string in strings
            for start in range(0, len(string.mixes), across)
        ]
        self.virtual_size = Size(0, len(self._rows))
        self.styles.height = max(1, len(self._rows))
        self.choose(self.cursor if cursor is None else cursor)

    def choose(self, mix: int) -> None:
        """Put the cursor on a mix."""
        if self.plan:
            self.cursor = min(mix, len(self.plan.recipes) - 1)
            row = next(y for y, (mixes, _) in enumerate(self._rows) if self.cursor in mixes)
            self.scroll_to_region(Region(0, row, 1, 1), animate=False, immediate=True)
        self.refresh()

    def move(self, by: int) -> None:
        """Go on or back in the order of mixing."""
        if self.plan:
            order = self.plan.mixing_order
            self.choose(order[(order.index(self.cursor) + by) % len(order)])
            self.post_message(self.Moved())

    def on_resize(self) -> None:
        self.show(self.plan)

    def on_click(self, event: events.Click) -> None:
        row = event.y + self.scroll_offset.y
        if row < len(self._rows) and event.x // _PILE < len(self._rows[row][0]):
            self.choose(self._rows[row][0][event.x // _PILE])
            self.post_message(self.Moved())

    def render_line(self, y: int) -> Strip:
        width = self.scrollable_content_region.width
        row = y + self.scroll_offset.y
        if self.plan is None or row >= len(self._rows):
            return Strip.blank(width, PLAIN)
        mixes, title = self._rows[row]
        segments = []
        for mix in mixes:
            recipe = self.plan.recipes[mix]
            style = on(recipe.color)
            number = str(mix + 1)
            segments += [
                Segment(f"{'▸' * (mix == self.cursor):>{3 - len(number)}}", style),
                Segment(number, style + _MOTHER if mix in self._mothers else style),
                Segment(f"{'✓' * recipe.made:2}", style),
            ]
        room = width - _PILE * len(mixes)
        return Strip([*segments, Segment(fit(f" {title}" * (room > _PILE), room), FAINT)]).adjust_cell_length(
            width, PLAIN
        )
