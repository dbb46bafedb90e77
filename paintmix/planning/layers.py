"""`plan_washes`: a watercolour as a few washes, laid one over another from light to dark."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from paintmix import limits
from paintmix.box.box import Box
from paintmix.color.colorimetry import Array, to_lab, to_uniform
from paintmix.color.notation import rounded
from paintmix.errors import PaintmixError
from paintmix.io.images import Picture
from paintmix.optimize.gamut import Gamut, nearest_rows
from paintmix.paints.mixture import Mixture
from paintmix.paints.palette import PaletteLike
from paintmix.paints.pile import Pile
from paintmix.paints.totals import parse_batch
from paintmix.profile.profile import Profile
from paintmix.recipes.recipe import Recipe
from paintmix.support.arguments import checked_progress
from paintmix.support.threads import one_blas_thread

from .canvas import parse_size
from .choice import Choice
from .choosing import typical_colors
from .following import as_chosen
from .laying_out import tubes_to_put_out
from .morphology import BARE
from .photo import ImageLike, bare_ground, colors_of, framed, importance, in_focus, reduced, stretched
from .plan import Brief, Plan, Progress, mean_miss, recipes_of
from .previewing import eased, gamut_of
from .shapes import masks_of, packed, presence_of, stack_indices, unpacked
from .strings import String
from .wash_search import DEEPEST, Stack, Washes, WashSearch, costs_of, stacks_of

USUAL_WASHES = 6
#: How many colours stand for the picture in the search.
_TYPICAL = 110
#: The pixels of the grid on which shapes are found: while the washes are being chosen, and at last.
_ROUGH_PIXELS = 12_000
_FINE_PIXELS = 50_000
#: No side of a grid is longer than this.
_LONGEST_SIDE = 1_000
#: How many times the washes are fitted again to their shapes.
_REFITS = 3
#: A pinned colour counts as this share of the picture.
_PIN_WEIGHT = 0.06
#: In the focus, a miss counts this many times against a shape's simplicity.
_IN_FOCUS = 2.0


@dataclass(frozen=True, eq=False, repr=False)
class WashPlan(Plan):
    """A `Plan` whose mixes overlap. `plan_washes` gives one.

    It has all the fields of a plan. Its `labels` index its `stacks`, and are -1 on the whites to reserve.

    Attributes:
        masks: For each wash, a boolean array `(height, width)` of where it goes.
        colors: The sRGB of each stack and, last, of the paper.
    """

    masks: tuple[Array, ...] = ()
    colors: tuple[tuple[int, ...], ...] = ()

    @property
    def washes(self) -> tuple[Recipe, ...]:
        """The recipes, in the order of laying."""
        return self.recipes

    @property
    def stacks(self) -> Sequence[Stack]:
        """For each label, the indices of the washes that lie one over another on its places."""
        return stacks_of(len(self.recipes))[1:]

    @property
    def strings(self) -> list[String]:
        """Each wash as a group of its own, named by its strength and its tubes."""

        def title(wash: Recipe) -> str:
            _, *paints = sorted(wash.parts, key=wash.parts.__getitem__, reverse=True)  # most of a wash is water
            return f"{wash.strength.title()}: {' + '.join(wash.short_names[paint] for paint in paints)}"

        return [String(title(wash), (i,), i) for i, wash in enumerate(self.washes)]

    def stage(self, laid: int) -> Array:
        """Draw the sheet as it should look when some of the washes are dry.

        Args:
            laid: How many have been laid. 0 gives the bare paper.

        Returns:
            An array `(height, width, 3)` of uint8.
        """
        laid = limits.whole_number(laid, "laid", limits.PLAN_WASHES, least=0)
        colors = dict(zip((*self.stacks, ()), self.colors, strict=True))
        so_far = [colors[tuple(number for number in stack if number < laid)] for stack in colors]
        return np.asarray(np.array(so_far, np.uint8)[self.labels])


@one_blas_thread()
def plan_washes(
    image: ImageLike,
    palette: PaletteLike | None = None,
    *,
    profile: Profile | None = None,
    washes: int = USUAL_WASHES,
    total: str | None = None,
    progress: Progress | None = None,
    crop: Iterable[float] | None = None,
    focus: Iterable[float] | None = None,
    size: str | None = None,
) -> WashPlan:
    """Plan a watercolour in layers: a few washes, light before dark, and at most three deep.

    Args:
        image: A path, an open stream, the file's bytes, a Pillow image, or an array `(height, width, 3)` of sRGB.
        palette: The paints, as for `find_recipes`. They are given Water if they have none, and their white is not used.
        profile: What is known of the paints, from `load_profile` or `calibrate`.
        washes: How many, at most.
        total: The paint for the whole picture, such as "60ml". Each wash's steps are then for its share of that.
        progress: Called with a step's name and the share done. Raise from it to stop.
        crop: The part of the picture to paint, as its left, top, right and bottom in pixels.
        focus: A part that is followed more closely, such as a face, in pixels of the whole picture.
        size: The paper, such as "30x40cm". On a smaller sheet, small shapes are merged so that a brush can paint them.

    Returns:
        The washes in the order of laying, and where each goes.

    Raises:
        PaintmixError: If the paints are oils, or anything is wrong in the arguments.

    Example:
        >>> plan = plan_washes("scan.png", "watercolour", washes=3)
        >>> len(plan.washes), plan.masks[0].dtype.name
        (3, 'bool')
    """
    box = in_washes(Box.of(palette, profile))
    picture, inner = framed(image, crop, focus)
    brief = Brief(washes, (), total, inner, None if size is None else parse_size(size))
    return washes_of(picture, gamut_of(box), brief, progress)


def in_washes(box: Box) -> Box:
    """Take a box's paints as watercolours, unless they are oils."""
    if box.medium == "oil":
        raise PaintmixError(
            "These paints are oils, which cannot be laid in washes. If they are not, state their medium."
        )
    return Box.of(box.palette.in_medium("watercolour"), box.profile, box.model.name)


@one_blas_thread()
def washes_of(
    picture: Picture,
    gamut: Gamut,
    brief: Brief,
    progress: Progress | None = None,
    earlier: Choice | None = None,
    keep: Collection[int] | None = None,
) -> WashPlan:
    """Do `plan_washes`' work. The arguments are those of `plan_of`, but a pin only draws the washes towards itself."""
    report = checked_progress(progress)
    count = limits.whole_number(brief.mixes, "washes", limits.PLAN_WASHES)
    batch = None if brief.total is None else parse_batch(str(brief.total))
    if gamut.box.wash_thinner is None or len(gamut.box.paints) < 2:
        raise PaintmixError("Washes need Water and at least one paint that is not white.")
    report("Choosing the washes", 0.05)
    small = reduced(picture)
    earlier = earlier or Choice((), 0, (), ())
    staying = range(len(earlier.mixes)) if keep is None else {*keep, *(made.mix for made in earlier.made)}
    kept = [pile for pile in earlier.piles if pile.mix in staying and set(pile.parts) <= set(gamut.box.names)]
    stored = unpacked(earlier.places, len(earlier.mixes), small.pixels.shape)
    laid = {} if stored is None else {pile.mix or 0: stored[pile.mix or 0] for pile in kept}
    sheet = _Sheet(small, gamut, brief, laid)
    count = max([len(earlier.mixes) if kept and keep is None else count, *((pile.mix or 0) + 1 for pile in kept)])
    box = tubes_to_put_out(gamut, sheet.typical.lab, {tube for pile in kept for tube in pile.tubes})
    washes = Washes(box, kept)
    fixed = {pile.mix or 0: washes.choices + index for index, pile in enumerate(kept)}
    rows = sheet.best_washes(washes, count, fixed, lambda done: report("Choosing the washes", 0.1 + 0.7 * done))
    report("Finding the shapes", 0.8)
    masks = sheet.masks(washes, rows)
    while len(used := _used(masks, fixed)) < len(rows):
        rows = [rows[number] for number in used]
        masks = sheet.masks(washes, rows)
    piles = tuple(washes.pile(row, number) for number, row in enumerate(rows))
    colors = washes.colors(rows).astype(int)
    made = tuple(each for each in earlier.made if each.mix in fixed)
    choice = _as_choice(piles, gamut.box)._replace(made=made, places=packed(masks))
    shares = masks.mean(axis=(1, 2))
    mixed = recipes_of(choice, as_chosen(choice), shares, gamut.box, batch)
    labels = stretched(stack_indices(masks) + BARE, picture.pixels.shape)
    paper_last = np.roll(colors, -1, axis=0)
    painted = paper_last.astype(np.uint8)[labels]
    return WashPlan(
        recipes=mixed.recipes,
        shares=tuple(shares.tolist()),
        labels=labels,
        picture=painted,
        delta_e=mean_miss(picture, painted),
        amounts=mixed.amounts,
        shortcuts=("",) * len(rows),
        in_washes=True,
        choice=choice,
        piles=mixed.piles,
        masks=tuple(stretched(mask, picture.pixels.shape) for mask in masks),
        colors=tuple(map(tuple, paper_last.tolist())),
    )


def _used(masks: Array, fixed: Collection[int]) -> list[int]:
    """List the washes that go somewhere, and those whose going would renumber a fixed one. One always stays."""
    return [number for number, mask in enumerate(masks) if mask.any() or number <= max(fixed, default=-1)] or [0]


def _as_choice(piles: tuple[Pile, ...], box: Box) -> Choice:
    colors = np.array([box.color(Mixture((box.palette[tube], n) for tube, n in pile.tubes.items())) for pile in piles])
    centres = tuple((lightness, a, b) for lightness, a, b in to_lab(colors).tolist())
    mixes = tuple((rounded(color), tuple(pile.tubes)) for color, pile in zip(colors.tolist(), piles, strict=True))
    return Choice(centres, 0, tuple(range(len(piles))), mixes, piles)


class _Sheet:
    """A picture, prepared for finding washes and their shapes. `laid` holds the masks of those that keep theirs."""

    def __init__(self, picture: Picture, gamut: Gamut, brief: Brief, laid: Mapping[int, Array]) -> None:
        self._laid = laid
        self._picture = picture
        self._gamut = gamut
        self._brief = brief
        self._colors = colors_of(picture, importance(picture, brief.focus))
        self.typical = typical_colors(self._colors._replace(lab=self._in_range(self._colors.lab)), _TYPICAL)

    def best_washes(
        self, washes: Washes, count: int, fixed: dict[int, int], progress: Callable[[float], object]
    ) -> list[int]:
        """Choose washes for the picture's colours. Then, in turn, find their shapes and fit them to those."""
        if len(fixed) == count:
            return [fixed[number] for number in range(count)]
        pins = to_lab(np.reshape(self._brief.pins, (-1, 3)))
        points = to_uniform(np.vstack([self.typical.lab, pins]))
        search = WashSearch(washes, points, np.append(self.typical.shares, [_PIN_WEIGHT] * len(pins)), count, fixed)
        rows = search.search(lambda done: progress(0.6 * done))
        grid = self._grid(_ROUGH_PIXELS)
        own = nearest_rows(self._points(grid), points)
        weights = importance(grid, self._brief.focus).ravel()
        for done in range(_REFITS):
            progress(0.6 + 0.4 * done / _REFITS)
            presence = self._presence(grid, washes, rows)
            deepest = np.sort(presence, axis=0)[::-1][DEEPEST : DEEPEST + 1].max(axis=0, initial=0.5)
            places = np.zeros((len(stacks_of(count)), len(points)), np.float32)
            np.add.at(places, (stack_indices(presence > deepest).ravel(), own), weights / weights.sum())
            nearest = costs_of(points, washes.colors(rows), stacks_of(count)).argmin(axis=0)
            pinned = np.arange(len(self.typical.lab), len(points))
            places[nearest[pinned], pinned] += _PIN_WEIGHT
            rows = search.refitted(rows, places)
        return rows

    def masks(self, washes: Washes, rows: Sequence[int]) -> Array:
        """Find where each of these washes goes, `(washes, height, width)`."""
        if len(self._laid) == len(rows):
            return np.array([self._laid[number] for number in range(len(rows))])
        presence = self._presence(self._grid(_FINE_PIXELS), washes, rows)
        focus = in_focus(self._picture, self._brief.focus)
        return masks_of(presence, self._laid, ~bare_ground(self._picture), focus, self._brief.size)

    def _presence(self, grid: Picture, washes: Washes, rows: Sequence[int]) -> Array:
        costs = costs_of(self._points(grid), washes.colors(rows), stacks_of(len(rows)))
        weights = np.where(in_focus(grid, self._brief.focus), _IN_FOCUS, 1).astype(np.float32)
        return presence_of(costs.reshape(-1, *weights.shape) * weights, len(rows), self._laid)

    def _grid(self, pixels: int) -> Picture:
        short, long = sorted(self._picture.pixels.shape[:2])
        return reduced(self._picture, max(1, min(pixels, _LONGEST_SIDE**2 * short // long)))

    def _points(self, grid: Picture) -> Array:
        return to_uniform(self._in_range(to_lab(grid.pixels.reshape(-1, 3)))).astype(np.float32)

    def _in_range(self, lab: Array) -> Array:
        return eased(lab, self._colors, self._gamut, shadows_too=False)
