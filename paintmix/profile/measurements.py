"""Measured swatches: what calibration reads and a profile keeps."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from math import hypot

from paintmix.color.notation import checked_part, from_numbers, from_unscaled, rounded
from paintmix.errors import PaintmixError
from paintmix.gslc import Vector
from paintmix.io.palettes import pigment_cell
from paintmix.io.recipe_text import NamedAmounts, format_recipe, needs_quotes
from paintmix.io.saving import write_atomic
from paintmix.io.table import to_csv
from paintmix.names import name_key
from paintmix.paints.palette import Palette, with_colors_among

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
    """One swatch. `color` and `sigma` are sRGB 0-255; `cell` is its row and column on a chart, counted from 1.

    An instrument's reading may add `unclipped`, its levels where they lie beyond sRGB, and `spectrum`, its reflectance
    at each of WAVELENGTHS. `doubt` is how far its colour may be off, in CIEDE2000, beyond the usual noise. `by_eye`
    says that its parts were not measured, and only give its place in a ladder. One that lies `over` a ground of that
    colour is so many brushed `coats`, and any other hides its ground or is a wash.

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

    def __post_init__(self) -> None:
        """Take a dict of parts, and a colour in any notation."""
        if isinstance(self.parts, Mapping):
            object.__setattr__(self, "parts", tuple(self.parts.items()))
        for name in ("color", "over"):
            color = getattr(self, name)
            if isinstance(color, str):
                object.__setattr__(self, name, from_unscaled(color) or color)

    def checked(self) -> Measurement:
        """This swatch in plain tuples, once its recipe and its colours are known to be sound."""
        try:
            terms = [(name, checked_part(amount)) for name, amount in self.parts]
            colors = [from_numbers(tuple(color), 255) for color in (self.color, self.over) if color is not None]
        except PaintmixError:
            raise
        except (TypeError, ValueError):
            raise PaintmixError(
                "give its parts as a dict of name to amount, and its colour as three numbers."
            ) from None
        if not any(amount for _, amount in terms) or not colors or not all(isinstance(name, str) for name, _ in terms):
            raise PaintmixError("it needs a colour, and at least one named paint with a positive amount.")
        if not self.source and not self.sigma and any(level % 1 for level in colors[0]):
            from_unscaled(colors[0])
        over = None if self.over is None else colors[-1]
        return replace(self, parts=tuple((name, amount) for name, amount in self.parts), color=colors[0], over=over)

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
        """‖σ‖, or 0 where σ is not known."""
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
    """Swatches, in order. `palette` gives colours for paints that have no pure swatch; `notes` are for the user.

    >>> from paintmix.calibration import Measurement, Measurements
    >>> blue = Measurements((Measurement({"Cobalt": 1}, "#234b96"),))
    >>> white = Measurements((Measurement({"White": 1}, "#f5f5f3"),))
    >>> len(blue + white + blue)
    2
    """

    swatches: tuple[Measurement, ...]
    palette: Palette = field(default_factory=Palette)
    notes: tuple[str, ...] = ()
    simulated: bool = False

    def __iter__(self) -> Iterator[Measurement]:
        return iter(self.swatches)

    def __len__(self) -> int:
        return len(self.swatches)

    def __getitem__(self, index: int) -> Measurement:
        return self.swatches[index]

    def __add__(self, other: Measurements) -> Measurements:
        """Both sets. A swatch that this set already holds, to the last digit, is not added again."""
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
        """A swatch's label, with its picture's name if there are several."""
        has_several = len({each.source for each in self if each.cell}) > 1
        return swatch.label + (f" in {swatch.source}" if has_several and swatch.cell else "")

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the swatches as CSV, atomically."""
        write_atomic(path, self.to_csv())

    def to_csv(self) -> str:
        """The text of that file. Columns beyond the usual are there only if some swatch fills them."""
        used = {name for swatch in self for name, _ in swatch.parts}
        pure = Palette({s.parts[0][0]: None for s in self if len(s.parts) == 1 and not s.flag and not s.over})
        paints = with_colors_among(self.palette, used)
        listed = [
            Measurement(((paint.label, 1),), paint.rgb, source=PALETTE)
            for paint in paints
            if paint.rgb and paint.name not in pure
        ]
        quote = needs_quotes(used)
        rows: list[dict[object, object]] = []
        for s in (*self, *listed):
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


def _ground_cell(color: Vector) -> str:
    """As hex, unless that would round it."""
    whole = rounded(color)
    return whole.hex if tuple(whole) == tuple(color) else ", ".join(str(float(level)) for level in color)
