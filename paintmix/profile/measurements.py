"""Measured swatches: what calibration reads and a profile keeps."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import hypot
from numbers import Number, Real
from typing import TYPE_CHECKING, TypeVar, cast

from paintmix import limits
from paintmix.color.notation import checked_part, from_numbers, from_unscaled, rounded
from paintmix.errors import PaintmixError, quote_value
from paintmix.gslc import Vector
from paintmix.io.palettes import pigment_cell
from paintmix.io.recipe_text import NamedAmounts, format_recipe, needs_quotes
from paintmix.io.saving import write_atomic
from paintmix.io.table import to_csv
from paintmix.names import name_key
from paintmix.paints.palette import Palette, with_colors_among
from paintmix.support.arguments import checked_flag, checked_text, is_collection, listed, listed_names

#: The paper repaints a cell whose ‖σ‖ is above this.
REPAINT_SIGMA = 15.0
#: Grain raises σ and does no harm. So where a cell's doubt is known, it is repainted above this, in CIEDE2000.
REPAINT_DOUBT = 6.0
#: Why a swatch may be kept out of a fit.
FLAGS = ("unpainted", "glare", "excluded")
#: Where a swatch's reflectance is kept, in nm.
WAVELENGTHS = tuple(range(400, 701, 10))
#: The `source` of a colour that came from a palette, and not from a swatch.
PALETTE = "palette"
#: The `source` of a swatch on a chart that was simulated.
SIMULATED = "simulated"
#: The `source` of a batch that was kept.
BATCH = "batch"
#: The columns that every saved table of measurements has.
_USUAL_COLUMNS = ("recipe", "r", "g", "b", "sigma_r", "sigma_g", "sigma_b", "row", "column", "flag", "source")

Shares = tuple[tuple[str, float], ...]
Numbers = TypeVar("Numbers", bound=tuple[float, ...])
#: A recipe as a caller gives it: a dict of name to amount, or pairs of those.
PartsLike = Mapping[str, float] | Iterable[tuple[str, float]]


def named_amounts(parts: PartsLike) -> list[tuple[str, float]]:
    """Check a caller's recipe, and list it as pairs of name and amount."""
    return [(name, checked_part(amount)) for name, amount in _pairs(parts)]


def _pairs(parts: PartsLike) -> NamedAmounts:
    terms = parts.items() if isinstance(parts, Mapping) else parts
    pairs = [tuple(term) if is_collection(term) else () for term in terms] if is_collection(terms) else [()]
    if not all(len(pair) == 2 and isinstance(pair[0], str) and isinstance(pair[1], Number) for pair in pairs):
        raise PaintmixError(f"{quote_value(parts)} is not a recipe. Give a dict of each paint's name to its amount.")
    return tuple((pair[0], pair[1]) for pair in pairs)


def shares_of(parts: Iterable[tuple[str, float]]) -> Shares:
    """A recipe in a form that ignores order, scale, repeats and spelling: each name's key and its share of 1."""
    totals: dict[str, float] = {}
    for name, amount in parts:
        if amount > 0:
            totals[name_key(name)] = totals.get(name_key(name), 0.0) + amount
    whole = sum(totals.values())
    return tuple(sorted((key, float(f"{amount / whole:.6g}")) for key, amount in totals.items()))


@dataclass(frozen=True)
class Measurement:
    """One swatch: what was mixed, and the colour that it came out. `calibrate` checks its fields.

    Attributes:
        parts: Pairs of a paint's name and its amount. They may be given as a dict.
        color: Its colour, as sRGB on 0-255. It may be given as hex or in any other notation.
        sigma: The spread of each channel within the swatch, on the same scale, if that is known.
        cell: Its row and its column on a chart, counted from 1.
        flag: "unpainted", "glare" or "excluded" keeps it out of the fit. It is otherwise empty.
        source: Where it came from, such as the scan's name.
        unclipped: Its levels as an instrument read them, if they lie beyond sRGB.
        spectrum: Its reflectance on 0-1, from 400 to 700 nm in steps of 10, if an instrument read that.
        doubt: How far its colour may be off beyond the usual noise, in CIEDE2000.
        by_eye: Whether its parts were not measured, and only give its place in a ladder.
        over: For a thin coat, the colour of the ground. Any other swatch hides its ground, or is a wash.
        coats: How many brushed coats lie on that ground.

    Example:
        >>> from paintmix.calibration import Measurement
        >>> swatch = Measurement({"Cobalt": 1, "White": 4}, "#8fa9d6")
        >>> swatch.recipe
        'Cobalt:1 + White:4'
    """

    parts: NamedAmounts
    color: Vector
    sigma: Vector | None = None
    cell: tuple[int, int] | None = None
    flag: str = ""
    source: str = ""
    unclipped: Vector | None = None
    spectrum: tuple[float, ...] | None = None
    doubt: float = 0.0
    by_eye: bool = False
    over: Vector | None = None
    coats: float = 1.0

    if TYPE_CHECKING:  # the constructor takes more than the fields hold

        def __init__(
            self,
            parts: PartsLike,
            color: str | Sequence[float],
            sigma: Vector | None = None,
            cell: tuple[int, int] | None = None,
            flag: str = "",
            source: str = "",
            unclipped: Vector | None = None,
            spectrum: tuple[float, ...] | None = None,
            doubt: float = 0.0,
            by_eye: bool = False,
            over: str | Sequence[float] | None = None,
            coats: float = 1.0,
        ) -> None: ...

    def __post_init__(self) -> None:
        """Take a dict of parts, and a colour in any notation. Their values are left to `checked`."""
        object.__setattr__(self, "parts", _pairs(self.parts))
        object.__setattr__(self, "color", _channels(self.color))
        if self.over is not None:
            object.__setattr__(self, "over", _channels(self.over))

    def checked(self) -> Measurement:
        """Give this swatch in plain tuples, or raise a PaintmixError that says which field is unsound."""
        if not any(amount for _, amount in named_amounts(self.parts)):
            raise PaintmixError("it needs at least one named paint with a positive amount.")
        color = from_numbers(self.color, 255)
        if checked_text(self.flag, "flag", '"glare"') not in ("", *FLAGS):
            raise PaintmixError(f"the flag {quote_value(self.flag)} is not known. Use {', '.join(FLAGS)}, or none.")
        swatch = replace(
            self,
            color=color,
            sigma=_numbers(self.sigma, "sigma", 3, 0, 255),
            cell=_cell(self.cell),
            source=checked_text(self.source, "source", '"scan.png"'),
            unclipped=_numbers(self.unclipped, "unclipped", 3, -10_000, 10_000),
            spectrum=_numbers(self.spectrum, "spectrum", len(WAVELENGTHS), -2, 2),
            doubt=_number(self.doubt, "doubt", 0, 200),
            by_eye=checked_flag(self.by_eye, "by_eye"),
            over=None if self.over is None else from_numbers(self.over, 255),
            coats=_number(self.coats, "coats", 1e-9, limits.COATS - 1e-9),
        )
        if not swatch.source and not swatch.sigma and any(level % 1 for level in color):
            from_unscaled(color)
        return swatch

    @property
    def recipe(self) -> str:
        """The recipe as text."""
        return format_recipe(self.parts)

    @property
    def label(self) -> str:
        """The recipe, and where the swatch is."""
        ground = f" over {rounded(self.over).hex}" if self.over else ""
        return self.recipe + ground + (f" (row {self.cell[0]}, column {self.cell[1]})" if self.cell else "")

    @property
    def spread(self) -> float:
        """The length of `sigma` as a vector, or 0 where that is not known."""
        return hypot(*self.sigma) if self.sigma else 0.0

    @property
    def problem(self) -> str:
        """Why the swatch should be painted again, or "". A doubt with no σ is the light's, not the paint's."""
        if self.flag:
            return f"{self.flag}, left out of the fit"
        if self.sigma and self.doubt:
            return f"uneven, its colour in doubt by ΔE {self.doubt:.0f}" if self.doubt > REPAINT_DOUBT else ""
        return f"uneven, ‖σ‖ = {self.spread:.0f}" if self.spread > REPAINT_SIGMA else ""


@dataclass(frozen=True)
class Measurements:
    """Swatches in order, as `calibrate` takes them. Iterate over them, index them, or join two sets with `+`.

    Attributes:
        swatches: Each `Measurement`. They may be given as a list.
        palette: Colours for the paints that have no pure swatch.
        notes: What the painter should be told about the reading, such as that the light was corrected.
        simulated: Whether any of them was simulated, and not painted.

    Example:
        >>> from paintmix.calibration import Measurement, Measurements
        >>> blue = Measurements([Measurement({"Cobalt": 1}, "#234b96")])
        >>> white = Measurements([Measurement({"White": 1}, "#f5f5f3")])
        >>> len(blue + white + blue)
        2
    """

    swatches: tuple[Measurement, ...]
    palette: Palette = field(default_factory=Palette)
    notes: tuple[str, ...] = ()
    simulated: bool = False

    if TYPE_CHECKING:  # the constructor takes more than the fields hold

        def __init__(
            self,
            swatches: Iterable[Measurement],
            palette: Palette = ...,
            notes: Iterable[str] = (),
            simulated: bool = False,
        ) -> None: ...

    def __post_init__(self) -> None:
        """Take the swatches and the notes in any collection."""
        swatches = listed(self.swatches, "swatches", "Measurement objects")
        for number, swatch in enumerate(swatches, 1):
            if not isinstance(swatch, Measurement):
                raise PaintmixError(f"measurement {number}: {quote_value(swatch)} is not a Measurement.")
        if not isinstance(self.palette, Palette):
            raise PaintmixError(f"palette is {quote_value(self.palette)}. Give a Palette, such as load_palette does.")
        object.__setattr__(self, "swatches", tuple(swatches))
        object.__setattr__(self, "notes", tuple(listed_names(self.notes, "notes", "sentences")))
        object.__setattr__(self, "simulated", checked_flag(self.simulated, "simulated"))

    def __iter__(self) -> Iterator[Measurement]:
        return iter(self.swatches)

    def __len__(self) -> int:
        return len(self.swatches)

    def __getitem__(self, index: int) -> Measurement:
        return self.swatches[index]

    def __add__(self, other: Measurements) -> Measurements:
        """Both sets. A swatch that this set already holds, to the last digit, is not added again."""
        if not isinstance(other, Measurements):
            raise PaintmixError(f"{quote_value(other)} is not measurements. Put swatches in Measurements to add them.")
        held = set(self.swatches)
        return Measurements(
            self.swatches + tuple(swatch for swatch in other if swatch not in held),
            other.palette.plus(self.palette),
            self.notes + other.notes,
            self.simulated or other.simulated,
        )

    @property
    def to_repaint(self) -> tuple[Measurement, ...]:
        """The swatches that have a `problem`, worst first, unless another picture has them well painted."""
        sound = {(shares_of(each.parts), each.over): each.source for each in self if not each.problem}
        faulty = [s for s in self if s.problem and sound.get((shares_of(s.parts), s.over), s.source) == s.source]
        return tuple(sorted(faulty, key=lambda swatch: (not swatch.flag, -swatch.doubt, -swatch.spread)))

    def label_of(self, swatch: Measurement) -> str:
        """Give a swatch's label, with its picture's name if these swatches come from several.

        Args:
            swatch: One of these swatches.
        """
        if not isinstance(swatch, Measurement):
            raise PaintmixError(f"{quote_value(swatch)} is not a Measurement.")
        has_several = len({each.source for each in self if each.cell}) > 1
        return swatch.label + (f" in {swatch.source}" if has_several and swatch.cell else "")

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the swatches as CSV, which `read_measurements` reads back. A failure leaves any old file whole.

        Args:
            path: The file to write. One that is already there is replaced.
        """
        write_atomic(path, self.to_csv())

    def to_csv(self) -> str:
        """Give the text that `save` writes. Columns beyond the usual are there only if some swatch fills them."""
        used = {name for swatch in self for name, _ in swatch.parts}
        pure = Palette({s.parts[0][0]: None for s in self if len(s.parts) == 1 and not s.flag and not s.over})
        paints = with_colors_among(self.palette, used)
        given = [
            Measurement(((paint.label, 1),), paint.rgb, source=PALETTE)
            for paint in paints
            if paint.rgb and paint.name not in pure
        ]
        quote = needs_quotes(used)
        rows: list[dict[object, object]] = []
        for s in (*self, *given):
            tied = paints.get(s.parts[0][0]) if len(s.parts) == 1 else None
            row: dict[object, object] = {
                "recipe": format_recipe(s.parts, quote=quote),
                **dict(zip("rgb", s.color, strict=True)),
            }
            row |= zip(("sigma_r", "sigma_g", "sigma_b"), s.sigma or (), strict=False)
            row |= zip(("row", "column"), s.cell or (), strict=False)
            row |= {"flag": s.flag, "source": s.source, "doubt": s.doubt or "", "by_eye": "yes" if s.by_eye else ""}
            row |= {"over": _ground_cell(s.over), "coats": s.coats} if s.over else {}
            row["pigment"] = pigment_cell(tied) if tied else ""
            row |= zip(("unclipped_r", "unclipped_g", "unclipped_b"), s.unclipped or (), strict=False)
            row |= zip(WAVELENGTHS, s.spectrum or (), strict=False)
            rows.append(row)
        filled = (key for row in rows for key, value in row.items() if value != "")
        header = list(dict.fromkeys([*_USUAL_COLUMNS, *filled]))
        return to_csv([header, *([row.get(key, "") for key in header] for row in rows)])


def _channels(color: object) -> tuple[object, ...]:
    """Read a colour as a tuple of numbers. One that is a tuple already keeps its class."""
    given = from_unscaled(color) if isinstance(color, str) else color
    channels = given if isinstance(given, tuple) else tuple(given) if is_collection(given) else ()
    if len(channels) < 3 or not all(isinstance(level, Number) for level in channels):
        raise PaintmixError(f"{quote_value(color)} is not a colour. Give its hex, or three numbers.")
    return channels


def _number(value: object, name: str, least: float, most: float) -> float:
    if not isinstance(value, Real) or not least <= value <= most:  # type: ignore[operator]
        raise PaintmixError(f"{name} has {quote_value(value)}, where it needs a number from {least:g} to {most:g}.")
    return float(value)


def _numbers(values: Numbers | None, name: str, count: int, least: float, most: float) -> Numbers | None:
    """Check a field that holds so many numbers, or nothing."""
    if values is None:
        return None
    numbers = tuple(_number(value, name, least, most) for value in values) if is_collection(values) else ()
    if len(numbers) != count:
        raise PaintmixError(f"{name} is {quote_value(values)}, and it must be {count} numbers, or None.")
    return cast(Numbers, numbers)


def _cell(cell: tuple[int, int] | None) -> tuple[int, int] | None:
    place = _numbers(cell, "cell", 2, 1, 1e6)
    return place and (int(place[0]), int(place[1]))


def _ground_cell(color: Vector) -> str:
    """As hex, unless that would round it."""
    whole = rounded(color)
    return whole.hex if tuple(whole) == tuple(color) else ", ".join(str(float(level)) for level in color)
