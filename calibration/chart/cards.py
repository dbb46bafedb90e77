"""Cards: charts whose mixes are chosen, with what each should gain. This needs none of the scientific libraries."""

from __future__ import annotations

import colorsys
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from paintmix import limits
from paintmix.box.box import Box
from paintmix.color.colorimetry import Array, from_lab
from paintmix.errors import PaintmixError, quote_value
from paintmix.inference.design import as_parts, expected_miss, informative, paintable
from paintmix.inference.posterior import Inflation, Posterior
from paintmix.inference.training import posterior_of
from paintmix.io.disk import PathLike, errors_at, reading
from paintmix.io.recipe_text import names_in, parse_recipe
from paintmix.io.table import read_table
from paintmix.paints.palette import Paint, Palette
from paintmix.pigments.identify import is_thinner, usual_paint
from paintmix.profile.measurement_tables import checked_parts
from paintmix.profile.profile import Profile

from .coherence import looks_of
from .layout import Layout, listed_layout
from .layout.grid import check_paint_count

#: The sizes that are offered, smallest first.
SIZES = {"small": "Three mixes", "medium": "One mix a paint", "large": "Three mixes a paint"}
_MIXES_A_PAINT = {"small": 0, "medium": 1, "large": 3}
_FEWEST_MIXES = 3
#: Estimates, not measured, of the minutes that it takes to fill a box from a tube; and to measure out a mix, stir it,
#: paint it and clean the knife.
_MINUTES_A_PURE_BOX = 1 / 3
_MINUTES_A_MIX = 1.5
#: A gain is stated to the nearest of these percentages.
_GAIN_STEP = 5

#: The mixes of a painting, each as the parts of its tubes by their names.
Piles = Sequence[Mapping[str, float]]


class Card(NamedTuple):
    """A chart of chosen mixes. `gain` is the share of the typical miss that its mixes are forecast to remove."""

    layout: Layout
    gain: float

    @property
    def mixes(self) -> int:
        """How many of its boxes are mixes."""
        return sum(len(parts) > 1 for parts in self.layout.cells.values())

    @property
    def pure(self) -> int:
        """How many of its boxes are pure paints."""
        return len(self.layout.cells) - self.mixes

    @property
    def in_words(self) -> str:
        """What there is to paint."""
        pure = f"{self.pure} pure paint{'s' * (self.pure != 1)} and " if self.pure else ""
        return f"{pure}{self.mixes} mix{'es' * (self.mixes != 1)} to paint"

    @property
    def minutes(self) -> int:
        """An estimate of how long it takes to paint, without the drying."""
        return max(1, round(self.pure * _MINUTES_A_PURE_BOX + self.mixes * _MINUTES_A_MIX))

    @property
    def rough_gain(self) -> str:
        """The gain, no finer than it can be forecast."""
        percent = _GAIN_STEP * round(100 * self.gain / _GAIN_STEP)
        return f"{percent}%" if percent else f"under {_GAIN_STEP}%"


def choose_card(paints: Palette, size: str | int, profile: Profile | None = None, piles: Piles = ()) -> Card:
    """Lay out each pure paint that a profile has not measured, and then the mixes that teach most beyond what it knows.

    `size` is one of SIZES, or a number of mixes. Given a painting's `piles`, the card holds only their tubes, and
    teaches most about them. Watercolours are mixed with Water, whether or not it is listed.
    """
    if piles:
        tubes = Palette({name: None for pile in piles for name in pile})
        paints = Palette(paint for paint in paints if paint.label in tubes).plus(tubes)
    elif thinner := Box.of(Palette(map(usual_paint, paints))).wash_thinner:
        paints = paints.plus([thinner])
    check_paint_count(len(paints))
    guessed = [_with_color(paint, i / len(paints)) for i, paint in enumerate(paints)]
    pure = [((paint.label, 1.0),) for paint in guessed if not is_thinner(paint)]
    pure = [parts for parts in pure if profile is None or profile.measured(parts) is None]
    candidates = paintable(guessed)
    least = 0 if len(pure) > 1 else 1
    most = min(len(candidates), limits.CHART_SWATCHES)
    count = min(mixes_on(size, guessed), most) if isinstance(size, str) else size
    if not least <= count <= most:
        raise PaintmixError(f"{len(paints)} paints can have from {least} to {most} mixes, not {quote_value(count)}.")
    targets = _rows_of(piles, paints) if piles else candidates
    if profile is not None:
        fresh = candidates[[profile.measured(as_parts(guessed, row)) is None for row in candidates]]
        candidates = fresh if len(fresh) >= count else candidates
    posterior = Posterior.from_colors(guessed) if profile is None else posterior_of(profile).about(guessed)
    is_first = profile is None and not piles
    chosen = candidates[sorted(informative(posterior, candidates, count, is_first, targets))]
    inflation = Inflation() if profile is None else Inflation(*profile.widening)
    before, after = (expected_miss(posterior, painted, targets, inflation) for painted in (chosen[:0], chosen))
    recipes = [*pure, *(as_parts(guessed, row) for row in chosen)]
    used = {name for parts in recipes for name, _ in parts}
    return Card(listed_layout(recipes, [name for name in paints.names if name in used]), 1 - after / before)


def offered_cards(paints: Palette, profile: Profile | None = None, piles: Piles = ()) -> dict[str, Card]:
    """Choose a card of each of SIZES."""
    return {size: choose_card(paints, size, profile, piles) for size in SIZES}


def informative_layout(paints: Palette, count: int, profile: Profile | None = None) -> Layout:
    """Lay out the card of `count` mixes."""
    return choose_card(paints, count, profile).layout


def mixes_on(size: str, paints: Sequence[Paint]) -> int:
    """Count the mixes on a card of one of SIZES. Water and Medium are not counted as paints."""
    return max(_FEWEST_MIXES, _MIXES_A_PAINT[size] * sum(not is_thinner(paint) for paint in paints))


def read_piles(path: PathLike, known: Palette, encoding: str | None = None) -> Piles:
    """Read a painting's mixes from the "recipe" column of a table, such as `paintmix plan` writes."""
    with reading(path) as file:
        table = read_table(file, lambda cells: "recipe" in map(str.casefold, cells), encoding)
        if table.header is None or not table.rows:
            raise PaintmixError('it has no "recipe" column of mixes. Write one with: paintmix plan PHOTO -o mixes.csv')
        limits.check(len(table.rows), limits.CHART_SWATCHES, "mixes", "Keep those that matter most.")
        column = [cell.casefold() for cell in table.header.cells].index("recipe")
        names = names_in([row.cell(column) for row in table.rows], known.names)
        piles = []
        for row in table.rows:
            with errors_at(f"line {row.line}"):
                piles.append(dict(checked_parts(parse_recipe(row.cell(column), names))))
        return piles


def _rows_of(piles: Piles, paints: Palette) -> Array:
    """Each pile's parts of each paint, `(piles, paints)`."""
    rows = np.zeros((len(piles), len(paints)))
    for row, pile in zip(rows, piles, strict=True):
        for name, part in pile.items():
            row[paints.names.index(paints[name].label)] += part
    return rows


def _with_color(paint: Paint, hue: float) -> Paint:
    """Where a paint has no colour, one that its name suggests, or else one of this hue, from 0 to 1."""
    known = usual_paint(paint)
    if known.rgb:
        return known
    looks = looks_of(paint.label, Palette())
    r, g, b = 255 * np.array(colorsys.hsv_to_rgb(hue, 0.75, 0.7)) if looks is None else from_lab(looks)[0].clip(0, 255)
    return Paint(paint.name, (float(r), float(g), float(b)), paint.code, paint.pigment)
