"""Large swatches side by side, and the ramp of ratios."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rich.segment import Segment
from textual.message import Message
from textual.strip import Strip

from paintmix.color.notation import Color

from .canvas import Pointable
from .text import FAINT, PLAIN, fit, patch


class Swatch(NamedTuple):
    """A colour, the lines of text below it, and its share of the width."""

    color: Color
    captions: Sequence[str] = ()
    share: int = 1
    main: bool = False


class Swatches(Pointable):
    """Swatches that touch, since colours are easiest to compare at an edge."""

    swatches: Sequence[Swatch] = ()

    @dataclass
    class Clicked(Message):
        """The user pointed at a swatch."""

        row: Swatches
        index: int

        @property
        def control(self) -> Swatches:
            return self.row

    def show(self, swatches: Sequence[Swatch]) -> None:
        """Replace the swatches."""
        self.swatches = swatches
        self.refresh()

    def pointed(self, x: int, y: int) -> None:
        if self.swatches:
            self.release_mouse()
            self.post_message(self.Clicked(self, sum(edge <= x for edge in self._edges()[1:-1])))

    def render_line(self, y: int) -> Strip:
        line = y - self.size.height + max((len(swatch.captions) for swatch in self.swatches), default=0)
        edges = self._edges()
        segments = []
        for swatch, left, right in zip(self.swatches, edges, edges[1:], strict=False):
            if line < 0:
                edge = " " if y - line < 3 else "▔" if y == 0 else "▁" if line == -1 else " "
                segments.append(patch(swatch.color, right - left, edge))
            else:
                caption = swatch.captions[line] if line < len(swatch.captions) else ""
                segments.append(Segment(fit(caption, right - left - 1) + " ", PLAIN if swatch.main else FAINT))
        return Strip(segments).adjust_cell_length(self.size.width, PLAIN)

    def _edges(self) -> list[int]:
        shares = [swatch.share for swatch in self.swatches]
        return [self.size.width * sum(shares[:i]) // max(1, sum(shares)) for i in range(len(shares) + 1)]
