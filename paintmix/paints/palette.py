"""Paints, palettes, and the built-in palette of the paper's sixteen paints."""

from __future__ import annotations

import os
from collections import namedtuple
from collections.abc import Iterable, Iterator, Mapping, Sequence

from paintmix import limits
from paintmix.color.notation import FORMS, Color, from_numbers, from_unscaled, is_iterable, rounded
from paintmix.errors import PaintmixError, quote_value, suggestion
from paintmix.gslc import Vector
from paintmix.names import name_key, tidy

from .marks import UNMARKED, Marks

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import NamedTuple, Self

    from .sources import TableLike

    class _PaintFields(NamedTuple):
        name: str | None
        rgb: Vector | None = None
        code: str = ""

else:
    _PaintFields = namedtuple("Paint", "name rgb code", defaults=(None, ""))


class Paint(_PaintFields):
    """One paint, which unpacks as its name, colour and code.

    Args:
        name: What it is called. A bare colour has None.
        rgb: Its sRGB colour, 0-255 and unrounded, or None where no colour is known. `color` gives it as a Color.
        code: The maker's or the pigment's code.
        pigment: The library's pigment that it is made of, by name or code. None leaves that to its name, and "" ties it
            to none.
        marks: Its medium, kind and opacity. Set them with `marked`.

    Example:
        >>> Paint("My Blue", (20, 40, 160), pigment="PB29").color
        Color(r=20, g=40, b=160)
    """

    pigment: str | None = None
    marks: Marks = UNMARKED

    def __new__(
        cls,
        name: str | None,
        rgb: Vector | None = None,
        code: str = "",
        pigment: str | None = None,
        marks: Marks = UNMARKED,
    ) -> Self:
        paint = super().__new__(cls, name, rgb, code)
        if pigment is not None:
            vars(paint)["pigment"] = pigment
        if marks != UNMARKED:
            vars(paint)["marks"] = marks
        return paint

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a paint is immutable")

    def __eq__(self, other: object) -> bool:
        if tuple.__eq__(self, other) is not True:
            return False
        return not isinstance(other, Paint) or (self.pigment == other.pigment and self.marks == other.marks)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return tuple.__hash__(self)

    def __repr__(self) -> str:
        extras = "".join(f", {name}={value!r}" for name, value in vars(self).items())
        return f"{super().__repr__()[:-1]}{extras})"

    if not TYPE_CHECKING:  # mypy makes its own for a named tuple

        def _replace(self, **fields: object) -> Paint:
            return Paint(**{**self._asdict(), **vars(self), **fields})

        __replace__ = _replace

    def named(self, name: str) -> Paint:
        """This paint under another name."""
        return Paint(name, self.rgb, self.code, self.pigment, self.marks)

    def tied(self, pigment: str | None) -> Paint:
        """This paint with another `pigment`."""
        return Paint(self.name, self.rgb, self.code, pigment, self.marks)

    def marked(self, medium: str = "", kind: str = "", opacity: str = "") -> Paint:
        """This paint with a medium, a kind or an opacity stated. Its other marks stay."""
        marks = Marks(medium, kind, opacity).checked().over(self.marks)
        return Paint(self.name, self.rgb, self.code, self.pigment, marks)

    @property
    def color(self) -> Color | None:
        """`rgb`, rounded."""
        return None if self.rgb is None else rounded(self.rgb)

    @property
    def label(self) -> str:
        """The name, or a bare colour's hex."""
        return self.name or rounded(self.known_rgb()).hex

    def known_rgb(self) -> Vector:
        """`rgb`, or an error that says how to supply it."""
        if self.rgb is None:
            raise PaintmixError(
                f"{quote_value(self.name)} has no published colour. Give its colour in place of its name, or list it "
                "in your own palette: a CSV with name and hex columns, for --palette or load_palette."
            )
        return self.rgb


def make_paint(
    name: object, color: object = None, code: str = "", pigment: str | None = None, marks: Marks = UNMARKED
) -> Paint:
    """A Paint from a user's name and colour, both checked."""
    if not isinstance(name, str) or not name_key(name):
        raise PaintmixError(f"{quote_value(name)} cannot name a paint: give it a name in text.")
    limits.check(len(name), limits.NAME_LENGTH, "characters in a paint's name", "Shorten it.")
    rgb = None
    if isinstance(color, str):
        rgb = from_unscaled(color)
    elif is_iterable(color):
        rgb = from_numbers(tuple(color), 255)
    if rgb is None and color is not None:
        raise PaintmixError(f"{quote_value(color)} is not a colour. Write {FORMS.rpartition(', ')[0]}.")
    return checked_fields(Paint(tidy(name), rgb, code, pigment, marks))


def checked_fields(paint: Paint) -> Paint:
    """A user's Paint, if each field is of the right type. A code may be a number, and is given back as text."""
    is_text = isinstance(paint.name, str | None) and isinstance(paint.pigment, str | None)
    if not (is_text and isinstance(paint.marks, Marks) and (paint.rgb is None or is_iterable(paint.rgb))):
        raise PaintmixError(
            f"{quote_value(paint)} is not a paint. Give its name and pigment as text, its colour as three numbers, "
            "and its marks by `marked`."
        )
    if isinstance(paint.code, str):
        return paint
    return Paint(paint.name, paint.rgb, "" if paint.code is None else str(paint.code), paint.pigment, paint.marks)


def _as_paint(entry: object) -> Paint:
    """An entry of a palette: a Paint, a name with its colour, or a colour alone, which its hex then names."""
    if isinstance(entry, Paint):
        return make_paint(entry.name, entry.rgb, entry.code, entry.pigment, entry.marks)
    if isinstance(entry, tuple) and len(entry) in (2, 3) and isinstance(entry[0], str):
        name, color, *code = entry
        return make_paint(name, from_unscaled(color) or color, *code)
    rgb = from_unscaled(entry)
    if rgb is None:
        raise PaintmixError(f"{quote_value(entry)} is not a paint: give Paints, colours, or a dict of name to colour.")
    return Paint(rounded(rgb).hex, rgb)


class Palette:
    """An immutable, ordered set of paints. Iterate for Paints; index by name or by position.

    Args:
        paints: Paints, pairs of a name and a colour, or a dict of name to colour. To read a file, use `load_palette`.

    Example:
        >>> Palette({"My Blue": "#1428a0", "Chalk": (250, 250, 245)})["chalk"].color
        Color(r=250, g=250, b=245)
    """

    __slots__ = ("_by_key", "_paints")

    def __init__(self, paints: Iterable[Paint | Sequence[object]] | Mapping[str, object] = ()) -> None:
        if not is_iterable(paints):
            raise PaintmixError(f"{quote_value(paints)} is not a list of paints, or a dict of name to colour.")
        self._by_key: dict[str, Paint] = {}
        for entry in paints.items() if isinstance(paints, Mapping) else paints:
            paint = _as_paint(entry)
            if self._by_key.setdefault(name_key(paint.label), paint).rgb != paint.rgb:
                raise PaintmixError(
                    f"{quote_value(paint.name)} is listed with two different colours. Rename or drop one."
                )
            limits.check(len(self._by_key), limits.PALETTE_PAINTS, "paints", "Split the palette.")
        self._paints = tuple(self._by_key.values())

    @property
    def names(self) -> tuple[str, ...]:
        """The paints' names, in order."""
        return tuple(paint.label for paint in self._paints)

    def get(self, name: str) -> Paint | None:
        """The paint called `name`, ignoring case, spacing and the style of apostrophe."""
        return self._by_key.get(name_key(name)) if isinstance(name, str) else None

    def plus(self, others: Iterable[Paint]) -> Palette:
        """This palette, then those of `others` whose names it lacks."""
        return Palette([*self, *(paint for paint in others if paint.label not in self)])

    def in_medium(self, medium: str) -> Palette:
        """This palette with every paint stated to be of one medium, such as "watercolour"."""
        return Palette(paint.marked(medium=medium) for paint in self)

    def __getitem__(self, name: str | int) -> Paint:
        if isinstance(name, int):
            return self._paints[name]
        paint = self.get(name)
        if paint is None:
            raise PaintmixError(f"There is no paint called {quote_value(name)}.{suggestion(str(name), self.names)}")
        return paint

    def __contains__(self, name: object) -> bool:
        if isinstance(name, Paint):  # it is the same tube however it is marked
            return any(name[:] == own[:] and name.pigment == own.pigment for own in self._paints)
        return self.get(name) is not None if isinstance(name, str) else name in self._paints

    def __iter__(self) -> Iterator[Paint]:
        return iter(self._paints)

    def __len__(self) -> int:
        return len(self._paints)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Palette) and self._paints == other._paints

    def __hash__(self) -> int:
        return hash(self._paints)

    def __reduce__(self) -> tuple[type[Palette], tuple[tuple[Paint, ...]]]:
        return Palette, (self._paints,)

    def _repr_html_(self) -> str:
        from paintmix.support.notebook import swatch

        return "".join(swatch(paint.color.hex if paint.color else None, paint.label) for paint in self)

    def __repr__(self) -> str:
        return f"Palette({list(self._paints)!r})"


if TYPE_CHECKING:
    PaletteLike = Palette | Mapping[str, object] | Sequence[Paint | Sequence[object]] | TableLike
else:  # streams and DataFrames are known by protocols, which would import `typing`
    PaletteLike = Palette | Mapping[str, object] | Sequence[Paint | Sequence[object]] | str | os.PathLike[str]


def with_colors_among(palette: Palette, names: Iterable[str]) -> Palette:
    """The paints of `palette` that have one of these names, and a colour, a tie or a mark."""
    keys = {name_key(name) for name in names}
    return Palette(
        paint
        for paint in palette
        if (paint.rgb or paint.pigment is not None or any(paint.marks)) and name_key(paint.label) in keys
    )


#: The Apple Barrel acrylics of "Mixing Paint", with the catalogue colours that it quotes. It has none for two.
BUILTIN = Palette(
    [
        Paint("Fuchsia", (251, 93, 177), "20216E"),
        Paint("Purple Pansy", (64, 20, 103), "21488"),
        Paint("Admiral Blue", (35, 62, 153), "21484"),
        Paint("Too Blue", (9, 40, 104), "20771"),
        Paint("Tropical Blue", None, "20348"),
        Paint("Holly Branch", (1, 96, 91), "21478"),
        Paint("Lime Tree", (176, 194, 54), "21476"),
        Paint("Yellow Flame", None, "21474"),
        Paint("King's Gold", (254, 195, 57), "20760"),
        Paint("Jack-o-lantern", (247, 148, 30), "21472"),
        Paint("Flag Red", (183, 44, 38), "21469"),
        Paint("Barn Red", (128, 0, 15), "20577"),
        Paint("Melted Chocolate", (85, 59, 35), "20258"),
        Paint("Black", (0, 0, 0), "20504"),
        Paint("Pavement", (55, 50, 78), "21490"),
        Paint("White", (255, 255, 255), "20503"),
    ]
)
