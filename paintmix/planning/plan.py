"""`plan_painting`."""

from __future__ import annotations

import io
from base64 import b64encode
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from PIL import Image

from paintmix import limits
from paintmix.box.box import Box
from paintmix.box.ingredients import one_rgb
from paintmix.color.colorimetry import Array, to_lab, to_uniform
from paintmix.color.notation import Color
from paintmix.errors import PaintmixError
from paintmix.gslc import Vector
from paintmix.io.images import Picture
from paintmix.optimize.gamut import Gamut, nearest_rows
from paintmix.paints.palette import Paint, PaletteLike
from paintmix.paints.totals import parse_batch
from paintmix.profile.profile import Profile
from paintmix.recipes.recipe import Recipe
from paintmix.support.notebook import swatch
from paintmix.support.threads import one_blas_thread

from .choosing import choose
from .order import family_of, mixing_order, shortcuts
from .photo import WORKING_PIXELS, Colors, ImageLike, as_picture, colors_of, reduced, stretched
from .previewing import eased, gamut_of, misses
from .recipes import Mixer
from .regions import label, without_specks

Progress = Callable[[str, float], object]
_SHOWN_PIXELS = 640


class Choice(NamedTuple):
    """What a plan chose. `numbers` has the mix of each of the `centres`, which are in Lab and begin with `accents`.

    `mixes` has each mix's colour and paints.
    """

    centres: tuple[Vector, ...]
    accents: int
    numbers: tuple[int, ...]
    mixes: tuple[tuple[Color, tuple[str, ...]], ...]


@dataclass(frozen=True, eq=False)
class Plan:
    """Some mixes, and where each goes. Every tuple has an entry for each mix, in the order of mixing.

    `labels` `(height, width)` indexes them, and `picture` is their colours so placed. `shares` are of its area, and
    `delta_e` is its mean CIEDE2000 from the photo. `amounts` says how much to make of each, if a total was given.
    `shortcuts` says how to make a mix from an earlier one, or is "".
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

    @property
    def families(self) -> tuple[str, ...]:
        """Each mix's family of hue, such as "Greens"."""
        return tuple(family_of(recipe.color, self.in_washes) for recipe in self.recipes)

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
) -> Plan:
    """Choose the mixes for a whole picture, and map it to them. The same input gives the same plan.

    Args:
        image: A path, a Pillow image, or an array `(height, width, 3)` of sRGB.
        palette, profile: The paints, as for `find_recipes`.
        mixes: How many, at most. There are fewer if the picture or the paints have no more colours.
        pins: Colours that must each have a mix.
        total: The paint for the whole picture, such as "60ml". Each mix's steps are then for its share of that.
        progress: Called with a step's name and the share done. Raise from it to stop.

    Example:
        >>> plan = plan_painting("scan.png", "split-primary", mixes=4)
        >>> len(plan.recipes), plan.picture.shape[2]
        (4, 3)
    """
    gamut = gamut_of(Box.of(palette, profile))
    return plan_of(as_picture(image, WORKING_PIXELS * 2), gamut, mixes, pins, total, progress)


@one_blas_thread()
def plan_of(
    picture: Picture,
    gamut: Gamut,
    mixes: int = 12,
    pins: Iterable[str | Paint | Sequence[float]] = (),
    total: str | None = None,
    progress: Progress | None = None,
    earlier: Choice | None = None,
) -> Plan:
    """`plan_painting`, for a picture that has been read and paints that have been sampled.

    With an `earlier` plan's choice, its mixes keep their numbers, colours and paints, and only their amounts change.
    """
    report = progress or (lambda step, done: None)
    count = limits.whole_number(mixes, "mixes", limits.PLAN_MIXES)
    batch = None if total is None else parse_batch(str(total))
    pinned = list(dict.fromkeys(one_rgb(pin) for pin in ([pins] if isinstance(pins, str) else pins)))
    if len(pinned) > count:
        raise PaintmixError(f"{len(pinned)} colours are pinned, and there are only {count} mixes. Ask for more mixes.")

    report("Choosing the mixes", 0.05)
    small = reduced(picture)
    smooth = without_specks(small)
    colors = colors_of(small)

    def in_range(lab: Array) -> Array:
        """Clouds are worth a mix of their own. Shadows beyond the darkest paint are painted as one mass."""
        return eased(lab, colors, gamut, shadows_too=False)

    if earlier:
        centres = np.array(earlier.centres)
        accents = earlier.accents
    else:
        every, solid = (Colors(in_range(lab), shares) for lab, shares in (colors, colors_of(smooth)))
        centres, accents = choose(every, solid, gamut, count, to_lab(np.array(pinned, float).reshape(-1, 3)))
    report("Finding the regions", 0.25)
    labels = label(to_uniform(in_range(to_lab(smooth.pixels))), to_uniform(centres), accents)
    areas = np.bincount(labels.ravel(), minlength=len(centres)) / labels.size

    mixer = Mixer(gamut.box, batch)
    if earlier:
        choice = earlier
        ordered = tuple(_again(earlier, areas, len(pinned), mixer, report))
    else:
        choice, ordered = _chosen(centres, accents, areas, len(pinned), mixer, report)
    labels = np.array(choice.numbers, np.uint8)[labels]
    own_areas = np.bincount(choice.numbers, areas).tolist()
    palette = np.array([recipe.color for recipe in ordered], np.uint8)

    labels = stretched(labels, picture.pixels.shape)
    painted = palette[labels]
    step = 1 + int((labels.size / WORKING_PIXELS) ** 0.5)
    counts = np.sum([np.bincount(row, minlength=len(ordered)) for row in labels], axis=0)
    return Plan(
        recipes=ordered,
        shares=tuple((counts / labels.size).tolist()),
        labels=labels,
        picture=painted,
        delta_e=float(misses(picture.pixels[::step, ::step], painted[::step, ::step]).mean()),
        amounts=tuple(each.enlarged_to or mixer.amount(area) for each, area in zip(ordered, own_areas, strict=True)),
        shortcuts=tuple(
            "" if each.made else way for each, way in zip(ordered, shortcuts(ordered, gamut.box), strict=True)
        ),
        in_washes=gamut.box.wash_thinner is not None,
        choice=choice,
    )


def _chosen(
    centres: Array, accents: int, areas: Array, pins: int, mixer: Mixer, report: Progress
) -> tuple[Choice, tuple[Recipe, ...]]:
    """A recipe for each centre that is used, in the order of mixing. Two that come to one recipe are made once."""
    recipes: dict[str, Recipe] = {}
    keys = [""] * len(centres)
    for i in (i for i in range(len(centres)) if areas[i] or i < pins):
        report("Finding the recipes", 0.4 + 0.6 * i / len(centres))
        recipe = mixer.recipe(centres[i], areas[i], is_pinned=i < pins)
        keys[i] = str(recipe)
        if keys[i] in recipes and mixer.batch:
            both = sum(area for area, key in zip(areas, keys, strict=True) if key == keys[i])
            recipe = mixer.recipe(to_lab(np.array(recipe.color)), both)
        recipes[keys[i]] = recipe
    found = list(recipes)
    in_washes = mixer.box.wash_thinner is not None
    order = [found[i] for i in mixing_order(np.array([recipes[key].color for key in found]), in_washes)]
    ordered = tuple(recipes[key] for key in order)
    nearest = nearest_rows(to_uniform(centres), to_uniform(to_lab(np.array([recipe.color for recipe in ordered]))))
    numbers = tuple(order.index(key) if key else int(near) for key, near in zip(keys, nearest, strict=True))
    places = tuple((lightness, a, b) for lightness, a, b in centres.tolist())
    return Choice(places, accents, numbers, tuple((each.color, tuple(each.parts)) for each in ordered)), ordered


def _again(choice: Choice, areas: Array, pins: int, mixer: Mixer, report: Progress) -> Iterator[Recipe]:
    for number, (color, names) in enumerate(choice.mixes):
        report("Finding the recipes", 0.4 + 0.6 * number / len(choice.mixes))
        own = np.flatnonzero(np.array(choice.numbers) == number)
        largest = own[areas[own].argmax()]
        area = areas[own].sum()
        fresh = mixer.recipe(np.array(choice.centres[largest]), area, is_pinned=largest < pins)
        yield mixer.again(fresh, color, names, area)
