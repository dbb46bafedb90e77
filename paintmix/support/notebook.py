"""Swatches for a notebook, which asks an object for `_repr_html_`. Names stay text."""

from __future__ import annotations

from html import escape
from typing import TypeVar

from paintmix.names import printable

_Item = TypeVar("_Item")


def swatch(hex_color: str | None, title: str, *lines: str) -> str:
    """A chip of colour, or an empty one, beside a title and more lines of text."""
    chip = f"flex:none;width:3em;min-height:1.8em;border:1px solid #8888;background:{hex_color or 'none'}"
    text = "<br>".join([f"<b>{escape(printable(title))}</b>", *(escape(printable(line)) for line in lines if line)])
    return f'<div style="display:flex;gap:.6em;margin:.2em 0"><div style="{chip}"></div><div>{text}</div></div>'


class Shown(list[_Item]):
    """A list of colours or recipes that a notebook draws. Colours lie side by side, as a gradient."""

    def _repr_html_(self) -> str | None:
        colors = [getattr(item, "hex", None) for item in self]
        if all(isinstance(color, str) for color in colors):
            chips = "".join(f'<div style="flex:1;background:{escape(str(color))}"></div>' for color in colors)
            return f'<div style="display:flex;height:3em;max-width:48em;border:1px solid #8888">{chips}</div>'
        drawings = [getattr(item, "_repr_html_", None) for item in self]
        return "".join(draw() for draw in drawings if draw) if all(drawings) else None
