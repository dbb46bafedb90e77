"""A one-line slider."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from rich.segment import Segment
from textual.binding import Binding
from textual.message import Message
from textual.strip import Strip

from .canvas import Pointable
from .text import FAINT, FOCUS, PLAIN, on

_NUMBER = 5


class Slider(Pointable, can_focus=True):
    """Chooses one of `values`. `shade`, if set, colours the track by value. `zero` is a word to show for 0."""

    BINDINGS = [
        Binding("left", "step(-1)", show=False),
        Binding("right", "step(1)", show=False),
        Binding("shift+left,pagedown", "step(-10)", show=False),
        Binding("shift+right,pageup", "step(10)", show=False),
        Binding("home", "step(-999)", show=False),
        Binding("end", "step(999)", show=False),
        Binding("up", "app.focus_previous", show=False),
        Binding("down", "app.focus_next", show=False),
    ]

    @dataclass
    class Changed(Message):
        """The user moved it."""

        slider: Slider

    def __init__(self, label: str, values: Sequence[int], value: int = 0, zero: str = "0") -> None:
        super().__init__()
        self.label = f"{label} "
        self.values = values
        self.value = value
        self.zero = zero
        self.shade: Callable[[int], tuple[int, ...]] | None = None

    def action_step(self, by: int) -> None:
        self._move_to(self.values.index(self.value) + by)

    def pointed(self, x: int, y: int) -> None:
        if len(self.label) <= x or self.has_focus:
            self._move_to(self._index_at(x - len(self.label)))

    def render_line(self, y: int) -> Strip:
        knob = round(self.values.index(self.value) / (len(self.values) - 1) * (self._length - 1))
        track = [
            Segment("┃" if x == knob else " ", on(self.shade(self.values[self._index_at(x)])))
            if self.shade
            else Segment("●" if x == knob else "─", PLAIN if x == knob else FAINT)
            for x in range(self._length)
        ]
        label = Segment(self.label[:-1] + ("▸" if self.has_focus else " "), FOCUS if self.has_focus else PLAIN)
        return Strip([label, *track, Segment(f"{self.value or self.zero:>{_NUMBER}}", PLAIN)]).adjust_cell_length(
            self.size.width
        )

    @property
    def _length(self) -> int:
        return max(2, self.size.width - len(self.label) - _NUMBER)

    def _index_at(self, x: int) -> int:
        return round(x / (self._length - 1) * (len(self.values) - 1))

    def _move_to(self, index: int) -> None:
        self.value = self.values[max(0, min(index, len(self.values) - 1))]
        self.refresh()
        self.post_message(self.Changed(self))
