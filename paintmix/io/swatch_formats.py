"""Readers of drawing programs' palettes: GIMP .gpl, Krita .kpl, Adobe .ase and .aco, Procreate .swatches.

To add a format, write a function from a `SwatchFile` to its `NamedColor`s, and list it in `SWATCH_FORMATS` at the end
of this file. `load_palette` and the studio's file dialogs take their formats from that table.
"""

from __future__ import annotations

import colorsys
import math
import re
import struct
import zipfile
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from paintmix import limits
from paintmix.color.notation import from_numbers
from paintmix.errors import PaintmixError, quote_value
from paintmix.gslc import Vector, clip, from_linear
from paintmix.names import tidy
from paintmix.paints.palette import Palette
from paintmix.support.json_field import Field

from .disk import archive, errors_at, warn
from .encoding import decode
from .json_documents import parse_json_text
from .rows import number

#: One swatch: its place in the file, such as "line 3"; its name, or "" if it has none; and its sRGB colour on 0-255.
NamedColor = tuple[str, str, Vector]


class SwatchFile(NamedTuple):
    """A file to read: its bytes, the name that notes call it by, and its text encoding if the user gave one."""

    data: bytes
    name: object
    encoding: str | None


class SwatchFormat(NamedTuple):
    """A format's file ending, its reader, and a pattern for how its files start, which finds them under any name.

    A format that shares its ending with tables, as .txt does, has no `suffix`, and is known by its start alone.
    """

    suffix: str | None
    read: Callable[[SwatchFile], Iterator[NamedColor]]
    signature: bytes | None = None


ROUGH_INKS = "its CMYK swatches name no press, so their colours are rough. Export them as RGB or Lab."
#: The curves of Elle Stone's profiles, which Krita ships, by the end of their names. Any other has sRGB's.
_KRITA_CURVES: dict[str, Callable[[float], float]] = {
    "g10": lambda signal: signal,
    "linear": lambda signal: signal,
    "g18": lambda signal: math.pow(signal, 461 / 256),
    "g22": lambda signal: math.pow(signal, 563 / 256),
    "labl": lambda signal: ((signal + 0.16) / 1.16) ** 3 if signal > 0.08 else signal * 2700 / 24389,
    "rec709": lambda signal: math.pow((signal + 0.099) / 1.099, 1 / 0.45) if signal >= 0.081 else signal / 4.5,
}


def from_cmyk(inks: Sequence[float]) -> Vector:
    """Convert four inks on 0-1 to sRGB on 0-255, by the naive formula of CSS Color 5's `device-cmyk()`."""
    return clip(*(round((1 - ink) * (1 - inks[3]) * 255, 3) for ink in inks[:3]))


def read_gpl(file: SwatchFile) -> Iterator[NamedColor]:
    """Read a GIMP palette: lines of `R G B name` under the heading "GIMP Palette"."""
    text = decode(file.data, file.encoding, file.name)
    lines = re.split(r"\r\n|\r|\n", text)
    if not text.lstrip().startswith("GIMP Palette"):
        raise PaintmixError('line 1: a .gpl palette starts with "GIMP Palette".')
    channels = 3
    for at, line in enumerate(map(str.strip, lines), 1):
        if re.fullmatch(r"Channels:\s*RGBA", line):
            channels = 4
        if not line or line.startswith(("#", "GIMP Palette", "Name:", "Columns:", "Channels:")):
            continue
        words = line.split(maxsplit=channels)
        with errors_at(f"line {at}"):
            if len(words) < channels or not all(re.fullmatch(r"\d{1,9}", word) for word in words[:channels]):
                raise PaintmixError(f"{quote_value(line)} is not {channels} whole numbers and a name.")
            levels = [int(word) for word in words[:channels]]
            if levels[3:] != [0]:  # pixel editors keep a wholly transparent entry, which is no colour
                yield f"line {at}", "".join(words[channels:]), from_numbers(levels)


def write_gpl(palette: Palette, title: str) -> str:
    """Return the text of a GIMP palette, with the paints that have a colour."""
    rows = ["{:3} {:3} {:3}\t{}".format(*paint.color, paint.name) for paint in palette if paint.color]
    return "\n".join(["GIMP Palette", f"Name: {tidy(title)}", "#", *rows, ""])


def read_ase(file: SwatchFile) -> Iterator[NamedColor]:
    """Read Adobe Swatch Exchange: big-endian blocks, of which type 1 is a colour and the others mark groups."""
    data = file.data
    if not data.startswith(b"ASEF"):
        raise PaintmixError('this is not an Adobe .ase palette: it does not start with "ASEF".')
    at = 12
    entries = []
    inks = False
    try:
        for block in range(1, struct.unpack_from(">I", data, 8)[0] + 1):
            kind, size = struct.unpack_from(">HI", data, at)
            (body,) = struct.unpack_from(f"{size}s", data, at + 6)
            at += 6 + size
            if kind == 1:
                end = 2 + 2 * struct.unpack_from(">H", body)[0]
                name = body[2:end].decode("utf-16-be").rstrip("\0")
                space = body[end : end + 4].strip().upper()
                values = struct.unpack_from(
                    f">{4 if space == b'CMYK' else 1 if space == b'GRAY' else 3}f", body, end + 4
                )
                inks |= space == b"CMYK"
                with errors_at(f"block {block}"):
                    entries.append((f"block {block}", name, _ase_color(space, values)))
    except (struct.error, UnicodeError):
        raise PaintmixError(f"it is cut short or damaged near byte {at}. Export it again.") from None
    if inks:
        warn(file.name, ROUGH_INKS)
    yield from entries


def _ase_color(space: bytes, values: tuple[float, ...]) -> Vector:
    """Convert RGB, CMYK or grey on 0-1, or D50 CIELAB with L* on 0-1, to sRGB on 0-255."""
    if space == b"LAB" and 0 <= values[0] <= 1.001 and all(abs(value) <= 200 for value in values):
        from paintmix.color.colorimetry import from_d50_lab

        return clip(*from_d50_lab((values[0] * 100, values[1], values[2])).tolist())
    if space not in (b"RGB", b"CMYK", b"GRAY") or not all(-0.001 <= value <= 1.001 for value in values):
        raise PaintmixError(
            f"{quote_value(values)} in {quote_value(space.decode('latin-1'))} is not a colour. Export it again."
        )
    if space == b"CMYK":
        return from_cmyk(values)
    return clip(*(round(value * 255, 3) for value in (values * 3)[:3]))


def read_aco(file: SwatchFile) -> Iterator[NamedColor]:
    """Read Photoshop's swatches: a list of colours, which a second list with their names may follow and replace."""
    data = file.data
    at = 0
    entries: list[tuple[str, int, list[int]]] = []
    try:
        while data[at : at + 4].strip(b"\0"):
            version, count = struct.unpack_from(">HH", data, at)
            if version not in (1, 2):
                raise PaintmixError("this is not a Photoshop .aco palette: it does not start with version 1 or 2.")
            at = at + 4
            entries = []
            for _ in range(count):
                space, *values = struct.unpack_from(">5H", data, at)
                at = at + 10
                name = ""
                if version == 2:
                    size = 2 * struct.unpack_from(">I", data, at)[0]
                    name = struct.unpack_from(f"{size}s", data, at + 4)[0].decode("utf-16-be").rstrip("\0")
                    at += 4 + size
                entries.append((name, space, values))
            if version == 2:
                break
    except (struct.error, UnicodeError):
        raise PaintmixError(f"it is cut short or damaged near byte {at}. Export it again.") from None
    if any(space == 2 for _, space, _ in entries):
        warn(file.name, ROUGH_INKS)
    for place, (name, space, values) in enumerate(entries, 1):
        with errors_at(f"swatch {place}"):
            color = _aco_color(space, values)
        yield f"swatch {place}", name, color


def _aco_color(space: int, values: list[int]) -> Vector:
    """Convert a swatch's four 16-bit values to sRGB on 0-255. `space` is Photoshop's number for its colour space."""
    shares = [value / 65535 for value in values]
    if space == 0:
        return _ase_color(b"RGB", tuple(shares[:3]))
    if space == 1:
        return _ase_color(b"RGB", colorsys.hsv_to_rgb(*shares[:3]))
    if space == 2:  # 0 is full ink
        return _ase_color(b"CMYK", tuple(1 - share for share in shares))
    if space == 7:  # in hundredths, and a* and b* are signed
        a, b = ((value - 65536 * (value > 32767)) / 100 for value in values[1:3])
        return _ase_color(b"LAB", (values[0] / 10000, a, b))
    if space == 8:  # 10000 is full ink
        return _ase_color(b"GRAY", (1 - values[0] / 10000,))
    raise PaintmixError("this is an ink from a colour book, with no colour of its own. Export it as RGB or Lab.")


def read_krita(file: SwatchFile) -> Iterator[NamedColor]:
    """Read a Krita palette: a zip with colorset.xml, which has a ColorSetEntry for each swatch, on 0-1."""
    from defusedxml import ElementTree

    with archive(file.data, "a Krita palette") as zipped:
        document = _member(zipped, "colorset.xml")
        limits.check(document.count(b"<"), limits.JSON_VALUES, "values", "Split the palette.")
        swatches = list(ElementTree.fromstring(document).iter("ColorSetEntry"))
    for place, swatch in enumerate(swatches, 1):
        with errors_at(f"swatch {place}"):
            own = next((child for child in swatch if child.tag != "Position"), swatch)
            color = _krita_color(own.tag, own.attrib)
        yield f"swatch {place}", swatch.get("name", ""), color


def _krita_color(model: str, attributes: dict[str, str]) -> Vector:
    """Convert the XML attributes of a Krita colour to sRGB on 0-255. Only sRGB's primaries are accepted."""
    space = attributes.get("space", "sRGB")
    if model not in ("RGB", "sRGB") or not space.lower().startswith("srgb"):
        raise PaintmixError(f"its colour is in {quote_value(space if model == 'RGB' else model)}. Export it as sRGB.")
    shares = tuple(number(attributes.get(channel, ""), channel) for channel in "rgb")
    to_light = next((curve for mark, curve in _KRITA_CURVES.items() if mark in space.lower()), None)
    if to_light is None:
        return _ase_color(b"RGB", shares)
    return clip(*(round(from_linear(to_light(min(max(share, 0), 1))), 3) for share in shares))


def _member(zipped: zipfile.ZipFile, name: str) -> bytes:
    """Unpack one file of a zip, unless it is too large."""
    limits.check(zipped.getinfo(name).file_size, limits.FILE_BYTES, "bytes when unpacked", "Split the palette.")
    return zipped.read(name)


def read_procreate(file: SwatchFile) -> Iterator[NamedColor]:
    """Read a Procreate palette: a zip with Swatches.json.

    That holds one palette or a list of them, with HSB swatches and null for empty slots.
    """
    with archive(file.data, "a Procreate palette") as zipped:
        names = [name for name in zipped.namelist() if name.rpartition("/")[2].lower() == "swatches.json"]
        if not names:
            raise PaintmixError("this is not a Procreate palette: there is no Swatches.json in it.")
        document = _member(zipped, names[0])
    root = parse_json_text(decode(document, None, file.name), limits.JSON_VALUES)
    for palette in root.items() if isinstance(root.value, list) else [root]:
        for slot in palette["swatches"].items():
            if slot.value is not None:
                name = slot.get("name")
                yield slot.path, name.text() if name else "", _procreate_color(slot)


def _procreate_color(slot: Field) -> Vector:
    """Convert an HSB swatch, in sRGB or Display P3, to sRGB on 0-255."""
    hue, saturation, brightness = (slot[key].number(-0.001, 1.001) for key in ("hue", "saturation", "brightness"))
    rgb = [255 * value for value in colorsys.hsv_to_rgb(hue % 1, saturation, brightness)]
    space = slot.get("colorSpace")
    if space and space.whole(0, 1) == 1:
        from paintmix.color.colorimetry import from_display_p3

        rgb = from_display_p3(rgb).tolist()
    return clip(*(round(level, 3) for level in rgb))


#: Every swatch format that can be read, in the order in which a file dialog lists them.
SWATCH_FORMATS = (
    SwatchFormat(".gpl", read_gpl, rb".{0,4}GIMP Palette"),  # a byte-order mark may come first
    SwatchFormat(".kpl", read_krita, rb"PK\x03\x04.*(?i:colorset\.xml)"),  # a zip names its members in plain text
    SwatchFormat(".ase", read_ase, rb"ASEF\0"),
    SwatchFormat(".aco", read_aco, rb"\0[\x01\x02]..\0[\0-\x09]"),  # a version, a count and a colour space
    SwatchFormat(".swatches", read_procreate, rb"PK\x03\x04.*(?i:swatches\.json)"),
)


def format_of(data: bytes, suffix: str) -> SwatchFormat | None:
    """Recognise a swatch format by how a file starts, or else by its lower-case ending. A table gives None."""
    by_start = [each for each in SWATCH_FORMATS if each.signature and re.match(each.signature, data, re.DOTALL)]
    by_suffix = [each for each in SWATCH_FORMATS if each.suffix == suffix]
    return next(iter(by_start + by_suffix), None)
