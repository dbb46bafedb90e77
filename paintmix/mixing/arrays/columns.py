"""Columns of colours: text in a NumPy array or a pandas Series, and the channels of a DataFrame."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from paintmix import limits
from paintmix.color.colorimetry import Array
from paintmix.color.notation import from_notation, split_alpha
from paintmix.errors import PaintmixError, quote_value, quote_values
from paintmix.io.frames import is_frame

#: So many cells are read at once, which keeps the working memory to a few megabytes.
_CELLS_A_BLOCK = 16_384
#: One more character than `#rrggbbaa` has, so that longer text is told from it.
_WIDTH = 10
_NOT_A_DIGIT = 16
_CHANNELS = (("r", "red"), ("g", "green"), ("b", "blue"), ("a", "alpha"))
#: The value of each ASCII character as a hex digit.
_DIGITS = np.array([int(c, 16) if c in "0123456789abcdefABCDEF" else _NOT_A_DIGIT for c in map(chr, range(128))], "u1")


def in_channel_order(colors: object) -> object:
    """Pick red, green, blue and any alpha by their labels, from a DataFrame or one of its rows that has such labels."""
    if not hasattr(colors, "iloc") or not hasattr(colors, "axes"):
        return colors
    labels = colors.axes[-1]
    if len(labels) > limits.TABLE_COLUMNS:  # a long column, whose labels are those of its rows
        return colors
    places = {str(label).strip().lower().rstrip("*"): i for i, label in enumerate(labels)}
    found = [next((places[name] for name in names if name in places), None) for names in _CHANNELS]
    if None not in found[:3] and not holds_text(np.asarray(colors.iloc[..., found[:1]])):
        return colors.iloc[..., [place for place in found if place is not None]]
    if is_frame(colors) and (found[:3].count(None) == 1 or {"l", "a", "b"} <= set(places)):
        raise PaintmixError(f"The columns {quote_values(labels)} are not sRGB. Give columns named r, g and b.")
    return colors


def holds_text(cells: Array) -> bool:
    """Whether these are strings, or objects of which any is a string. An empty column counts."""
    if cells.dtype.kind != "O":
        return cells.dtype.kind in "UT"
    return cells.shape == (0,) or any(isinstance(cell, str) for cell in cells.flat)


def read_colors(cells: Array, source: object, scale: float | None) -> Array:
    """Read each cell as bytes: `(..., 3)`, or `(..., 4)` if any is not opaque. `source` names the rows in an error."""
    pixels = np.empty((cells.size, 4), np.uint8)
    for start in range(0, cells.size, _CELLS_A_BLOCK):
        block = cells.flat[start : start + _CELLS_A_BLOCK].tolist()
        own = pixels[start : start + len(block)]
        is_read = _read_hex([cell if isinstance(cell, str) else "" for cell in block], own)
        for i in np.flatnonzero(~is_read).tolist():
            try:
                own[i] = _read_cell(block[i], scale)
            except PaintmixError as error:
                raise PaintmixError(f"{cell_name(source, cells.shape, start + i)}: {error}") from None
    pixels = pixels.reshape(*cells.shape, 4)
    return pixels[..., :3] if pixels[..., 3].min(initial=255) == 255 else pixels


def cell_name(source: object, shape: tuple[int, ...], flat_index: int) -> str:
    """Name a cell, to begin a sentence: by its labels in pandas, and otherwise by its index."""
    index = [int(i) for i in np.unravel_index(flat_index, shape)]
    axes = getattr(source, "axes", None)
    if not axes:
        return f"Row {index[0]}" if len(index) == 1 else f"Cell {index}"
    row, *columns = (axis[i : i + 1].tolist()[0] for axis, i in zip(axes, index, strict=False))
    column = columns[0] if columns else getattr(source, "name", None)
    position = "" if type(row) is int and row == index[0] else f" (at position {index[0]})"
    return f"Row {quote_value(row)}{position}" + ("" if column is None else f" of the column {quote_value(column)}")


def _read_hex(texts: list[str], pixels: Array) -> Array:
    """Read into `pixels` all the texts that are `#rgb`, or six or eight hex digits. Return which those were."""
    codes = np.array(texts, f"U{_WIDTH}").view(np.uint32).reshape(-1, _WIDTH)
    characters = np.ascontiguousarray(np.minimum(codes, 127).T, np.uint8)
    has_hash = characters[0] == ord("#")
    characters = np.where(has_hash, characters[1:], characters[:-1])
    digits = _DIGITS.take(characters[:8])

    def has_digits(count: int) -> Array:
        return np.asarray((digits[:count] != _NOT_A_DIGIT).all(axis=0) & ~characters[count:].any(axis=0))

    is_short = has_hash & has_digits(3)
    has_alpha = has_digits(8)
    levels = digits[::2] * 16 + digits[1::2]
    pixels[:, :3] = np.where(is_short, digits[:3] * 17, levels[:3]).T
    pixels[:, 3] = np.where(has_alpha, levels[3], 255)
    return np.asarray(is_short | has_digits(6) | has_alpha)


def _read_cell(cell: object, scale: float | None) -> tuple[int, ...]:
    if not isinstance(cell, str) or not cell.strip():
        raise PaintmixError(f"the colour is missing, or is not text: {quote_value(cell)}. Give one, or drop the row.")
    limits.check(len(cell), limits.NAME_LENGTH, "characters", "Give a colour such as #00357b.")
    return _read_notation(cell, scale)


@lru_cache(4096)
def _read_notation(text: str, scale: float | None) -> tuple[int, ...]:
    """A name is refused, since it stands for a paint's pigment as well as its colour, and a pixel cannot hold that."""
    opaque, opacity = split_alpha(text, scale)
    rgb = from_notation(str(opaque), scale)
    if rgb is None:
        raise PaintmixError(
            f"{quote_value(text)} is not a colour such as #00357b or rgb(0,53,123). "
            "A column cannot hold names: mix named paints a row at a time."
        )
    return (*map(round, rgb), round(255 * opacity))
