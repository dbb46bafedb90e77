"""What each paint is called on a printed sheet, so that no two can look alike."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from functools import lru_cache

from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from paintmix.io.recipe_text import NamedAmounts
from paintmix.names import printable
from paintmix.pigments.short_names import short_names

from ..drawing import can_print
from .layout import Cell, Layout

#: The size of every label, in points.
LETTERS = 7
#: Points in a mm.
POINTS = 72 / 25.4
#: About how many letters of a label go into a mm.
_LETTERS_A_MM = 0.68
#: The fewest letters that are worth giving a name.
_FEWEST_LETTERS = 11
#: A narrower cell has its paints' numbers alone, in mm.
_ROOM_FOR_NAMES = 25.0
#: The letters that an abbreviated word keeps.
_ABBREVIATED = 3


def cell_labels(layout: Layout, paints: Sequence[str], width: float) -> dict[Cell, list[str]]:
    """Two lines at most: names if the page has room for them, else numbers, else the way to the checklist."""
    numbers = {name: f"#{number}" for number, name in enumerate(paints, 1)}
    short = short_names(paints)
    named = fitted_labels([short[name] for name in paints], width - _width("24 × ")) if width >= _ROOM_FOR_NAMES else {}

    def label(parts: NamedAmounts) -> list[str]:
        is_even = len({amount for _, amount in parts}) == 1
        ratio = [] if is_even else [":".join(f"{amount:g}" for _, amount in parts)]
        choices = [["+".join(numbers[name] for name, _ in parts), *ratio]]
        if named and len(parts) <= 2:
            choices.insert(0, [("" if is_even else f"{amount:g} × ") + named[short[name]] for name, amount in parts])
        return next((lines for lines in choices if max(map(_width, lines)) <= width), ["see the", "checklist"])

    return {cell: label(parts) for cell, parts in layout.cells.items()}


def fitted_labels(paints: Sequence[str], width: float) -> dict[str, str]:
    """Each paint's number, and as much of its name as fits in this width."""
    most = round(_LETTERS_A_MM * width)
    labels = short_labels(paints, max(most, _FEWEST_LETTERS), can_print)
    for letters in range(most - 1, _FEWEST_LETTERS - 1, -1):
        shorter = short_labels(paints, letters, can_print) if max(map(_width, labels.values())) > width else labels
        labels = {name: label if _width(label) <= width else shorter[name] for name, label in labels.items()}
    return labels


@lru_cache(1024)
def _width(text: str) -> float:
    """Of a label, in mm."""
    return float(text_to_path.get_text_width_height_descent(text, FontProperties(size=LETTERS), False)[0] / POINTS)


def short_labels(names: Sequence[str], most: int, can_print: Callable[[str], bool]) -> dict[str, str]:
    """Each paint's number, and as much of its name as fits in `most` characters. Words that tell it apart go last."""
    words = {name: printable(name).split() for name in names}
    sharers = Counter(word for own in words.values() for word in set(own))
    labels = {}
    for number, name in enumerate(names, 1):
        text = _shortened(words[name], sharers, most) if can_print(printable(name)) else "(see the checklist)"
        labels[name] = f"#{number} {text}"
    return labels


def _shortened(words: list[str], sharers: Counter[str], most: int) -> str:
    """Drop a maker's name, then abbreviate as a tube does, then drop the words that most other paints share."""
    kept = dict(enumerate(words))
    paints = max(sharers.values())
    while len(" ".join(kept.values())) > most and len(kept) > 1:
        commonest = max(kept, key=lambda i: sharers[words[i]])
        longest = max(kept, key=lambda i: len(kept[i]))
        is_a_makers = sharers[words[commonest]] == paints > 1 and commonest == min(kept) and len(kept) > 3
        if len(kept[longest]) > _ABBREVIATED + 1 and not is_a_makers:
            kept[longest] = f"{kept[longest][:_ABBREVIATED]}."
        else:
            del kept[commonest]
    # Each gap is marked where it is, or "Phthalo Blue Green Shade" could pass for a green.
    text = " ".join(word if i == 0 or i - 1 in kept else f"…{word}" for i, word in kept.items())
    if len(kept) == 1 and len(text) > most + 1:
        return f"{text[: most // 2]}…{text[-(most // 2) :]}"
    return text if len(words) - 1 in kept else f"{text}…"
