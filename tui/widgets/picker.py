"""A picker for any colour: a hue and saturation field, sliders, and typed text."""

from __future__ import annotations

import colorsys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from textual.app import ComposeResult
from textual.containers import Vertical
from textual.message import Message
from textual.widgets import Input

from paintmix.box.ingredients import one_rgb
from paintmix.color.colorimetry import Array
from paintmix.color.notation import Color, rounded
from paintmix.color.origin import derived_from, is_absolute
from paintmix.errors import PaintmixError
from paintmix.paints.palette import Paint
from paintmix.pigments.short_names import called, with_words

from ..labels import pots_begun
from .canvas import Canvas
from .slider import Slider
from .text import TextBox, arrows


def _rgb(hue: float, saturation: float, value: float) -> Color:
    return rounded([255 * level for level in colorsys.hsv_to_rgb(hue, saturation, value)])


class HueField(Canvas, can_focus=True):
    """A field of colours, with hue across and saturation up, at one brightness."""

    BINDINGS = [*arrows("move")]
    hue = saturation = brightness = 0.0

    class Moved(Message):
        """The user moved the cursor."""

    def pixels(self, width: int, height: int) -> Array:
        # Never so dark that the hues cannot be told apart.
        rows = [1 - y / (height - 1) for y in range(height)]
        return np.array([[_rgb(x / width, row, max(0.3, self.brightness)) for x in range(width)] for row in rows])

    def marks(self) -> Mapping[tuple[int, int], str]:
        cell = (
            round(self.hue * self.size.width) % self.size.width,
            round((1 - self.saturation) * (self.size.height - 1)),
        )
        return {cell: "◉" if self.has_focus else "○"}

    def pointed(self, x: int, y: int) -> None:
        self._move_to(x / self.size.width, 1 - y / max(1, self.size.height - 1))

    def action_move(self, dx: int, dy: int) -> None:
        self._move_to(self.hue + dx / 72, self.saturation - dy / 20)

    def _move_to(self, hue: float, saturation: float) -> None:
        self.hue = hue % 1
        self.saturation = max(0, min(saturation, 1))
        self.brightness = self.brightness or 0.3  # black has no hue to show
        self.post_message(self.Moved())


class Picker(Vertical):
    """A colour picker. `color` is the current colour, and `problem` what is wrong with the typed text, if anything.

    A colour that is moved keeps its origin, such as a photo. One that is typed starts afresh.
    The name of any of `pots` may be typed too. `pot` is the one that was, if any.
    """

    @dataclass
    class Changed(Message):
        """The user chose another colour."""

        color: Color

    def __init__(self, color: Color, pots: Callable[[], Sequence[Paint]] = tuple) -> None:
        super().__init__()
        self._pots = pots
        self.pot: Paint | None = None
        self.color = color
        self.problem = ""
        self.field = HueField()
        self.brightness = Slider("V", range(101))
        self.channels = [Slider(name, range(256)) for name in "RGB"]
        self.entry = TextBox(placeholder="#rrggbb or r,g,b", id="hex")

    def compose(self) -> ComposeResult:
        yield from (self.field, self.brightness, *self.channels, self.entry)

    def on_mount(self) -> None:
        self._set(self.color)

    def show(self, color: Color) -> None:
        """Set the colour without announcing it."""
        is_other = color != self.color or is_absolute(color) != is_absolute(self.color)
        if is_other and not self.entry.has_focus:  # what is being typed is newer
            self._set(color)

    def on_hue_field_moved(self) -> None:
        moved = _rgb(self.field.hue, self.field.saturation, self.field.brightness)
        self._choose(derived_from(self.color, moved), keep_field=True)

    def on_slider_changed(self, event: Slider.Changed) -> None:
        event.stop()
        if event.slider is self.brightness:
            self.field.brightness = self.brightness.value / 100
            self.on_hue_field_moved()
        else:
            self._choose(derived_from(self.color, [slider.value for slider in self.channels]))

    def on_input_changed(self, event: Input.Changed) -> None:
        event.stop()
        try:
            typed = self._read(event.value)
        except PaintmixError as error:
            self.problem = str(error)
            self.entry.add_class("unread")
        else:
            self._choose(rounded(typed.known_rgb()), keep_text=True)
            self.pot = typed if typed.name else None

    def _read(self, text: str) -> Paint:
        """Read a pot's name, or words of it; or else any colour, which has no name; or else the start of a pot's."""
        pots = self._pots()
        if named := called(text, pots) or (text.replace(" ", "").isalpha() and with_words(text, pots)):
            return named[0]
        try:
            return Paint(None, one_rgb(text, None))
        except PaintmixError:
            is_notation = text.lstrip().startswith("#") or "," in text
            if begun := pots_begun(text, () if is_notation else pots):
                return begun[0]
            raise

    def _choose(self, color: Color, keep_field: bool = False, keep_text: bool = False) -> None:
        self._set(color, keep_field, keep_text)
        self.post_message(self.Changed(color))

    def _set(self, color: Color, keep_field: bool = False, keep_text: bool = False) -> None:
        self.color = color
        self.problem = ""
        self.pot = None
        field = self.field
        self.entry.remove_class("unread")
        if not keep_field:
            hue, field.saturation, field.brightness = colorsys.rgb_to_hsv(*(level / 255 for level in color))
            field.hue = hue if field.saturation else field.hue
        if not keep_text:
            with self.entry.prevent(Input.Changed):
                self.entry.value = color.hex
        self.brightness.value = round(field.brightness * 100)
        self.brightness.shade = lambda value: _rgb(field.hue, field.saturation, value / 100)
        for i, slider in enumerate(self.channels):
            slider.value = color[i]
            slider.shade = partial(_with_channel, color, i)
        for slider in (self.brightness, *self.channels):
            slider.refresh()
        field.redraw()


def _with_channel(color: Color, channel: int, level: int) -> tuple[int, ...]:
    return (*color[:channel], level, *color[channel + 1 :])
