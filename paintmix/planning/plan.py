"""`plan_painting`."""

from __future__ import annotations

import io
from base64 import b64encode
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from PIL import Image

from paintmix import limits
from paintmix.box.box import Box
from paintmix.color.colorimetry import Array, delta_e, to_lab, to_uniform
from paintmix.color.notation import Color, rounded
from paintmix.color.perception import family_of
from paintmix.errors import PaintmixError
from paintmix.io.images import Picture
from paintmix.notes import Note
from paintmix.optimize.gamut import Gamut
from paintmix.paints.palette import Paint, PaletteLike
from paintmix.paints.pile import Pile, needed_for, tubes_in
from paintmix.paints.totals import Batch, parse_batch
from paintmix.profile.profile import Profile
from paintmix.recipes.recipe import Recipe
from paintmix.recipes.steps import instructions_for
from paintmix.support.arguments import checked_progress, listed
from paintmix.support.notebook import swatch
from paintmix.support.threads import one_blas_thread

from .canvas import Canvas, parse_size
from .choice import Choice, Made
from .following import Followed, followed
from .laying_out import Subject, lay_out
from .morphology import BARE
from .photo import (
    WORKING_PIXELS,
    Area,
    Colors,
    ImageLike,
    bare_ground,
    colors_of,
    edge_blends,
    framed,
    importance,
    in_focus,
    inside_patches,
    reduced,
    stretched,
)
from .previewing import eased, gamut_of, misses
from .regions import label, without_specks
from .strings import String, strings_of

Progress = Callable[[str, float], object]
_SHOWN_PIXELS = 640
_BARE_COLOR = (255, 255, 255)
#: However small its places, a mix is given this share of the paint.
_LEAST_SHARE = 0.015


@dataclass(frozen=True)
class Brief:
    """What a painter asks of a plan. The fields are `plan_painting`'s arguments, but `focus` is in fractions."""

    mixes: int = 12
    pins: tuple[Color, ...] = ()
    total: str | None = None
    focus: Area | None = None
    size: Canvas | None = None


@dataclass(frozen=True, eq=False)
class Plan:
    """Some mixes, how to make them, and where each goes. `plan_painting` gives one.

    Attributes:
        recipes: The mixes, numbered string by string from light to dark. Any for pins come last.
        shares: Each one's share of the picture's area.
        labels: The mix of each pixel, `(height, width)`, or -1 where the ground is left bare.
        picture: The mixes' colours in those places, as uint8 `(height, width, 3)`.
        delta_e: That picture's mean CIEDE2000 from the photo.
        amounts: How much of each to make, if a total was given. That covers the mixes that are made from it.
        shortcuts: For each, how it is made from another mix, or "".
        in_washes: Whether the paints are thinned with water, and not lightened with white.
        choice: What the studio keeps in order to make the same plan again. Programs have no need of it.
        piles: The mixes and their premixes, in the order of mixing.

    Example:
        >>> import numpy as np
        >>> plan = plan_painting(np.full((2, 2, 3), (169, 196, 224), np.uint8), "split-primary")
        >>> plan.shares, plan.labels.tolist()
        ((1.0,), [[0, 0], [0, 0]])
    """

    recipes: tuple[Recipe, ...]
    shares: tuple[float, ...]
    labels: Array
    picture: Array
    delta_e: float
    amounts: tuple[str, ...]
    shortcuts: tuple[str, ...]
    in_washes: bool = False
    choice: Choice | None = None
    piles: tuple[Pile, ...] = ()

    @property
    def strings(self) -> list[String]:
        """The mixes, grouped into runs from light to dark that are made from one mother colour."""
        return strings_of(self.piles, [recipe.color for recipe in self.recipes])

    @property
    def stacks(self) -> Sequence[tuple[int, ...]]:
        """For each label, the mixes that are laid on its places."""
        return [(mix,) for mix in range(len(self.recipes))]

    def places_of(self, mix: int) -> Array:
        """Mark the pixels that a mix is laid on.

        Args:
            mix: Its index in `recipes`.

        Returns:
            A boolean array `(height, width)`.
        """
        mix = limits.whole_number(mix, "mix", limits.PLAN_MIXES, least=0)
        return np.asarray(np.array([*(mix in stack for stack in self.stacks), False])[self.labels])

    @property
    def mixing_order(self) -> list[int]:
        """The indices of the mixes, each after the one that it is made from."""
        return [pile.mix for pile in self.piles if pile.mix is not None] or list(range(len(self.recipes)))

    @property
    def families(self) -> tuple[str, ...]:
        """Each mix's family of hue, such as "Greens"."""
        return tuple(family_of(recipe.color) for recipe in self.recipes)

    def _repr_html_(self) -> str:
        small = Image.fromarray(self.picture)
        file = io.BytesIO()
        small.thumbnail((_SHOWN_PIXELS, _SHOWN_PIXELS), Image.Resampling.NEAREST)
        small.save(file, "PNG")
        mixes = (
            swatch(recipe.color.hex, f"{number}. {share:.0%} of the picture", " ".join(recipe.steps))
            for number, (recipe, share) in enumerate(zip(self.recipes, self.shares, strict=True), 1)
        )
        return f'<img alt="The plan" src="data:image/png;base64,{b64encode(file.getvalue()).decode()}">{"".join(mixes)}'

    def __repr__(self) -> str:
        return f"<Plan: {len(self.recipes)} {'washes' if self.in_washes else 'mixes'}, mean ΔE {self.delta_e:.1f}>"


@one_blas_thread()
def plan_painting(
    image: ImageLike,
    palette: PaletteLike | None = None,
    *,
    profile: Profile | None = None,
    mixes: int = 12,
    pins: Iterable[str | Paint | Sequence[float]] = (),
    total: str | None = None,
    progress: Progress | None = None,
    crop: Iterable[float] | None = None,
    focus: Iterable[float] | None = None,
    size: str | None = None,
) -> Plan:
    """Choose the mixes for a whole picture, and map it to them. The same input gives the same plan.

    Args:
        image: A path, an open stream, the file's bytes, a Pillow image, or an array `(height, width, 3)` of sRGB.
        palette: The paints to use, as for `find_recipes`.
        profile: What is known of the paints, from `load_profile` or `calibrate`.
        mixes: How many, at most. There are fewer if the picture or the paints have no more colours.
        pins: Colours that each get one of those mixes. The others are planned as if there were no pins.
        total: The paint for the whole picture, such as "60ml". Each mix's steps are then for its share of that.
        progress: Called with a step's name and the share done. Raise from it to stop.
        crop: The part of the picture to paint, as its left, top, right and bottom in pixels.
        focus: A part that gets more of the mixes and finer regions, such as a face, in pixels of the whole picture.
        size: The canvas, such as "40x50cm". On a smaller one, small regions are merged so that a brush can paint them.

    Returns:
        The plan. For a file it has at most a megapixel, while a Pillow image or an array keeps its size.

    Example:
        >>> plan = plan_painting("scan.png", "split-primary", mixes=4)
        >>> len(plan.recipes), plan.picture.shape[2]
        (4, 3)
    """
    box = Box.of(palette, profile)
    colors = tuple(rounded(box.rgb(pin)) for pin in listed(pins, "pins", "colours"))
    picture, inner = framed(image, crop, focus)
    brief = Brief(mixes, colors, total, inner, None if size is None else parse_size(size))
    return plan_of(picture, gamut_of(box), brief, progress)


@one_blas_thread()
def plan_of(
    picture: Picture,
    gamut: Gamut,
    brief: Brief,
    progress: Progress | None = None,
    earlier: Choice | None = None,
    keep: Collection[int] | None = None,
) -> Plan:
    """Do `plan_painting`'s work, for a picture that has been read and paints that have been sampled.

    Of an `earlier` plan's choice, the mixes to `keep` stay, with their numbers and colours; by default all do. A mix
    that the profile shows to have been made always stays. The rest are chosen afresh.
    """
    report = checked_progress(progress)
    count = limits.whole_number(brief.mixes, "mixes", limits.PLAN_MIXES)
    batch = None if brief.total is None else parse_batch(str(brief.total))
    pins = list(dict.fromkeys(brief.pins))
    if len(pins) > count:
        raise PaintmixError(f"{len(pins)} colours are pinned, and there are only {count} mixes. Ask for more mixes.")
    report("Choosing the mixes", 0.05)
    small = reduced(picture)
    smooth = without_specks(small)
    weights = importance(small, brief.focus)
    colors = colors_of(small, weights)

    def in_range(lab: Array) -> Array:
        """Clouds are worth a mix of their own. Shadows beyond the darkest paint are painted as one mass."""
        return eased(lab, colors, gamut, shadows_too=False)

    unblended = weights * ~edge_blends(small)
    each = colors, colors_of(small, unblended), colors_of(smooth, weights * inside_patches(smooth))
    subject = Subject(*(Colors(in_range(lab), shares) for lab, shares in each))
    choice = lay_out(
        subject, gamut, count, pins, earlier, keep, lambda done: report("Laying out the palette", 0.2 + 0.6 * done)
    )
    report("Finding the regions", 0.8)
    points = to_uniform(in_range(to_lab(smooth.pixels)))
    centres = to_uniform(np.array(choice.centres))
    labels = label(points, centres, choice.accents, bare_ground(small), in_focus(small, brief.focus), brief.size)
    labels = np.array([*choice.numbers, BARE], np.int8)[labels]
    if earlier is None:
        used = sorted({*np.unique(labels).tolist(), *(mix for _, mix in choice.pins)} - {BARE}) or [0]
        choice = choice.with_only(used)
        labels = np.where(labels == BARE, BARE, np.searchsorted(used, labels)).astype(np.int8)
    return _measured_out(choice, stretched(labels, picture.pixels.shape), picture, gamut.box, batch)


class Mixed(NamedTuple):
    """The fields of a plan that say what to mix."""

    recipes: tuple[Recipe, ...]
    amounts: tuple[str, ...]
    piles: tuple[Pile, ...]


def recipes_of(choice: Choice, followed: Followed, areas: Array, box: Box, batch: Batch | None) -> Mixed:
    """Write the recipes of a choice's mixes, which share the `batch` by their `areas`."""
    planned, piles, made = followed
    shares = np.maximum(areas / (areas.sum() or 1), _LEAST_SHARE)
    instructions = instructions_for(piles, box, batch, dict(enumerate((shares / shares.sum()).tolist())))
    recipes = []
    for mix, (color, _) in enumerate(choice.mixes):
        own = needed_for(piles, [mix])
        recipe = Recipe.of(tubes_in(own)[-1], box, color).mixed_as(own, instructions[mix]).with_expected(box)
        shown = made.get(mix) or Recipe.of(tubes_in(needed_for(planned, [mix]))[-1], box, color).color
        miss = float(delta_e(shown, color))
        recipes.append(replace(recipe, color=shown, delta_e=miss, made=mix in made, recommended=True))
    return Mixed(tuple(recipes), tuple(instructions[mix].amount for mix in range(len(recipes))), tuple(piles))


def ticked(plan: Plan, mix: int) -> Plan:
    """Give the same plan, with one more of its mixes made as it was planned."""
    recipes = tuple(replace(each, made=True) if i == mix else each for i, each in enumerate(plan.recipes))
    return replace(plan, recipes=recipes, choice=plan.choice and plan.choice.with_made(mix, Made(mix)))


def mean_miss(picture: Picture, painted: Array) -> float:
    """Give the mean CIEDE2000 of a painted picture from its photo, on a sample if it is large."""
    step = 1 + int((painted.size / 3 / WORKING_PIXELS) ** 0.5)
    return float(misses(picture.pixels[::step, ::step], painted[::step, ::step]).mean())


def _measured_out(choice: Choice, labels: Array, picture: Picture, box: Box, batch: Batch | None) -> Plan:
    """Make the plan of a choice whose places are known."""
    counts = np.sum([np.bincount(row[row != BARE], minlength=len(choice.mixes)) for row in labels], axis=0)
    recipes, amounts, piles = recipes_of(choice, followed(choice, box), counts, box, batch)
    derived = {pile.mix for pile in piles if any(piles[index].mix is not None for index in pile.earlier)}
    painted = np.array([*(recipe.color for recipe in recipes), _BARE_COLOR], np.uint8)[labels]
    return Plan(
        recipes=recipes,
        shares=tuple((counts / labels.size).tolist()),
        labels=labels,
        picture=painted,
        delta_e=mean_miss(picture, painted),
        amounts=amounts,
        shortcuts=tuple(
            str(Note("from a mix", things=each.summary[-1])) if mix in derived else ""
            for mix, each in enumerate(recipes)
        ),
        in_washes=box.wash_thinner is not None,
        choice=choice,
        piles=piles,
    )
