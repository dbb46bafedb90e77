"""Other programs' palettes: GIMP and Krita .gpl, Adobe .ase, Procreate .swatches.

Each reader yields where an entry is, its name ("" if it has none) and its sRGB colour.
"""

from __future__ import annotations

import colorsys
import re
import struct
from collections.abc import Iterator

from ..color import from_numbers
from ..errors import PaintmixError, shown
from ..gslc import Vector, clip
from ..names import tidy
from ..palette import Palette
from .disk import archive, located, warn
from .fields import Field, parse_json

Entry = tuple[str, str, Vector]


def read_gpl(text: str) -> Iterator[Entry]:
    """Lines of `R G B name` under the heading "GIMP Palette"."""
    lines = re.split(r"\r\n|\r|\n", text)
    if not text.lstrip().startswith("GIMP Palette"):
        raise PaintmixError('line 1: a .gpl palette starts with "GIMP Palette".')
    for number, line in enumerate(map(str.strip, lines), 1):
        if re.fullmatch(r"Channels:\s*RGBA", line):
            raise PaintmixError(f"line {number}: its colours have alpha, and paint has none. Export it as RGB.")
        if line and not line.startswith(("#", "GIMP Palette", "Name:", "Columns:")):
            with located(f"line {number}"):
                match = re.fullmatch(r"(\d{1,9})\s+(\d{1,9})\s+(\d{1,9})(?:\s+(.*))?", line)
                if not match:
                    raise PaintmixError(f"{shown(line)} is not three whole numbers and a name.")
                color = from_numbers([int(match[i]) for i in (1, 2, 3)])
            yield f"line {number}", match[4] or "", color


def write_gpl(palette: Palette, title: str) -> str:
    """A .gpl palette of the paints that have a colour."""
    rows = ["{:3} {:3} {:3}\t{}".format(*paint.color, paint.name) for paint in palette if paint.color]
    return "\n".join(["GIMP Palette", f"Name: {tidy(title)}", "#", *rows, ""])


def read_ase(data: bytes, file: object) -> Iterator[Entry]:
    """Adobe Swatch Exchange: big-endian blocks, of which type 1 is a colour and the others mark groups."""
    if not data.startswith(b"ASEF"):
        raise PaintmixError('this is not an Adobe .ase palette: it does not start with "ASEF".')
    at, entries, inks = 12, [], False
    try:
        for block in range(1, struct.unpack_from(">I", data, 8)[0] + 1):
            kind, size = struct.unpack_from(">HI", data, at)
            (body,) = struct.unpack_from(f"{size}s", data, at + 6)
            at += 6 + size
            if kind == 1:
                end = 2 + 2 * struct.unpack_from(">H", body)[0]
                name, space = body[2:end].decode("utf-16-be").rstrip("\0"), body[end : end + 4].strip().upper()
                values = struct.unpack_from(
                    f">{4 if space == b'CMYK' else 1 if space == b'GRAY' else 3}f", body, end + 4
                )
                inks |= space == b"CMYK"
                with located(f"block {block}"):
                    entries.append((f"block {block}", name, _ase_color(space, values)))
    except (struct.error, UnicodeError):
        raise PaintmixError(f"it is cut short or damaged near byte {at}. Export it again.") from None
    if inks:
        warn(file, "its CMYK swatches name no press, so their colours are rough. Export them as RGB or Lab.")
    yield from entries


def _ase_color(space: bytes, values: tuple[float, ...]) -> Vector:
    if space == b"LAB" and 0 <= values[0] <= 1.001 and all(abs(value) <= 200 for value in values):
        from ..colorimetry import from_d50_lab

        return clip(*from_d50_lab((values[0] * 100, values[1], values[2])).tolist())
    if space not in (b"RGB", b"CMYK", b"GRAY") or not all(-0.001 <= value <= 1.001 for value in values):
        raise PaintmixError(f"{shown(values)} in {shown(space.decode('latin-1'))} is not a colour. Export it again.")
    if space == b"CMYK":
        values = tuple((1 - ink) * (1 - values[3]) for ink in values[:3])
    return clip(*(round(value * 255, 3) for value in (values * 3)[:3]))


def read_procreate(data: bytes, file: object) -> Iterator[Entry]:
    """A zip that holds Swatches.json: one palette or a list of them, with HSB swatches and null for empty slots."""
    with archive(data, "a Procreate palette") as zipped:
        names = [name for name in zipped.namelist() if name.rpartition("/")[2].lower() == "swatches.json"]
        if not names:
            raise PaintmixError("this is not a Procreate palette: there is no Swatches.json in it.")
        document = zipped.read(names[0])
    root = parse_json(document, file)
    for palette in root.items() if isinstance(root.value, list) else [root]:
        for slot in palette["swatches"].items():
            if slot.value is not None:
                name = slot.get("name")
                yield slot.path, name.text() if name else "", _procreate_color(slot)


def _procreate_color(slot: Field) -> Vector:
    hue, saturation, brightness = (slot[key].number(-0.001, 1.001) for key in ("hue", "saturation", "brightness"))
    rgb = [255 * value for value in colorsys.hsv_to_rgb(hue % 1, saturation, brightness)]
    space = slot.get("colorSpace")
    if space and space.whole(0, 1) == 1:
        from ..colorimetry import DISPLAY_P3, from_primaries

        rgb = from_primaries(rgb, DISPLAY_P3).tolist()
    return clip(*(round(level, 3) for level in rgb))
