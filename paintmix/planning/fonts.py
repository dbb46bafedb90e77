"""The font for a painter's own words on a printed plan."""

from __future__ import annotations

import unicodedata

from PIL import ImageFont

from paintmix.names import printable

#: Pillow's own font has little beyond ASCII, so the system's are tried first.
_FONTS = ("DejaVuSans.ttf", "Arial Unicode.ttf", "arial.ttf", "LiberationSans-Regular.ttf")

Font = ImageFont.FreeTypeFont | ImageFont.ImageFont


def system_font(size: float) -> Font:
    """Open a font of the system's that has many letters, or else Pillow's own."""
    for name in _FONTS:
        try:
            return ImageFont.truetype(name, size)
        except OSError:
            continue
    return ImageFont.load_default(size)


def file_of(font: Font) -> str | None:
    """Give the path of a font of the system's."""
    path = getattr(font, "path", None)
    return path if isinstance(path, str) else None


def drawable(text: str, font: Font) -> str:
    """Prepare text for a font. For one that is not the system's, fractions are spelt out and accents dropped."""
    if file_of(font):
        return printable(text)
    spaced = "".join(f" {letter}" if letter in "⅛¼⅜½⅝¾⅞" else letter for letter in printable(text))
    letters = unicodedata.normalize("NFKD", spaced).replace("\N{FRACTION SLASH}", "/")
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
