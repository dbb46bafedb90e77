"""`plan_painting`."""

from __future__ import annotations

import io
from base64 import b64encode
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from PIL import Image

from paintmix.core import limits
from paintmix.core.color import rounded
from paintmix.core.colorimetry import Array, from_lab, to_even, to_lab
from paintmix.core.errors import PaintmixError
from paintmix.core.notebook import swatch
from paintmix.core.palette import Paint, PaletteLike
from paintmix.files.images import Picture
from paintmix.ingredients import one_rgb
from paintmix.painter.profile import Profile
from paintmix.search.batch import Batch, amount_in_words, least_measurable, measurable, parse_batch
from paintmix.search.finder import Finder, Recipe
from paintmix.search.gamut import Gamut, gamut_of
from paintmix.search.reach import wash_thinner
from paintmix.search.recipes import USUAL_PAINTS, USUAL_PARTS
from paintmix.search.steps import SAME

from .choosing import choose
from .order import family_of, mixing_order, shortcuts
from .photo import WORKING_PIXELS, Colors, ImageLike, as_picture, colors_of, reduced, stretched
from .previewing import eased, misses
from .regions import label, without_specks

Progress = Callable[[str, float], object]
_SHOWN_PIXELS = 640
#: However small its share, a mix is made in this many of the least amounts that can be measured.
_LEAST_BATCH = 4
#: A step is worth this much of the picture's mean CIEDE2000, with a mix's share of it taken within these bounds.
_WORTH_A_STEP, _SHARES = 0.025, (0.04, 0.12)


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

    @property
    def families(self) -> tuple[str, ...]:
        """Each mix's family of hue, such as "Greens"."""
        return tuple(family_of(recipe.color, self.in_washes) for recipe in self.recipes)

    def _repr_html_(self) -> str:
        small, file = Image.fromarray(self.picture), io.BytesIO()
        small.thumbnail((_SHOWN_PIXELS, _SHOWN_PIXELS), Image.Resampling.NEAREST)
        small.save(file, "PNG")
        mixes = (
            swatch(recipe.color.hex, f"{number}. {share:.0%} of the picture", " ".join(recipe.steps))
            for number, (recipe, share) in enumerate(zip(self.recipes, self.shares, strict=True), 1)
        )
        return f'<img alt="The plan" src="data:image/png;base64,{b64encode(file.getvalue()).decode()}">{"".join(mixes)}'

    def __repr__(self) -> str:
        return f"<Plan: {len(self.recipes)} {'washes' if self.in_washes else 'mixes'}, mean ΔE {self.delta_e:.1f}>"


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
    """
    gamut = gamut_of(palette, profile)
    return plan_of(as_picture(image, WORKING_PIXELS * 2), gamut, profile, mixes, pins, total, progress)


def plan_of(
    picture: Picture,
    gamut: Gamut,
    profile: Profile | None,
    mixes: int = 12,
    pins: Iterable[str | Paint | Sequence[float]] = (),
    total: str | None = None,
    progress: Progress | None = None,
) -> Plan:
    """`plan_painting`, for a picture that has been read and paints that have been sampled."""
    report, count = progress or (lambda step, done: None), limits.whole_number(mixes, "mixes", limits.PLAN_MIXES)
    batch = None if total is None else parse_batch(str(total))
    pinned = list(dict.fromkeys(one_rgb(pin) for pin in ([pins] if isinstance(pins, str) else pins)))
    if len(pinned) > count:
        raise PaintmixError(f"{len(pinned)} colours are pinned, and there are only {count} mixes. Ask for more mixes.")

    report("Choosing the mixes", 0.05)
    small = reduced(picture)
    smooth, colors = without_specks(small), colors_of(small)

    def in_range(lab: Array) -> Array:
        """Clouds are worth a mix of their own. Shadows beyond the darkest paint are painted as one mass."""
        return eased(lab, colors, gamut, shadows_too=False)

    pin_lab = to_lab(np.array(pinned, float).reshape(-1, 3))
    every, solid = (Colors(in_range(lab), shares) for lab, shares in (colors, colors_of(smooth)))
    centres, accents = choose(every, solid, gamut, count, pin_lab)
    report("Finding the regions", 0.25)
    labels = label(to_even(in_range(to_lab(smooth.pixels))), to_even(centres), accents)
    areas = np.bincount(labels.ravel(), minlength=len(centres)) / labels.size

    # Two centres may come to one recipe, which is then made once.
    recipes: dict[str, Recipe] = {}
    keys, amounts = [""] * len(centres), {}
    for i in (i for i in range(len(centres)) if areas[i] or i < len(pinned)):
        report("Finding the recipes", 0.4 + 0.6 * i / len(centres))
        amount = _amount(batch, areas[i])
        recipe = _recipe(centres[i], gamut, profile, amount, 1.0 if i < len(pinned) else areas[i])
        keys[i] = str(recipe)
        if keys[i] in recipes and batch:
            both = sum(area for area, key in zip(areas, keys, strict=True) if key == keys[i])
            amount = _amount(batch, both)
            recipe = _recipe(to_lab(np.array(recipe.color)), gamut, profile, amount, both)
        recipes[keys[i]], amounts[keys[i]] = recipe, amount
    found, in_washes = list(recipes), wash_thinner(gamut.paints) is not None
    order = [found[i] for i in mixing_order(np.array([recipes[key].color for key in found]), in_washes)]
    ordered = tuple(recipes[key] for key in order)
    labels = np.array([order.index(key) if key else 0 for key in keys], np.uint8)[labels]
    palette = np.array([recipe.color for recipe in ordered], np.uint8)

    labels = stretched(labels, picture.pixels.shape)
    painted, step = palette[labels], 1 + int((labels.size / WORKING_PIXELS) ** 0.5)
    counts = np.sum([np.bincount(row, minlength=len(ordered)) for row in labels], axis=0)
    return Plan(
        recipes=ordered,
        shares=tuple((counts / labels.size).tolist()),
        labels=labels,
        picture=painted,
        delta_e=float(misses(picture.pixels[::step, ::step], painted[::step, ::step]).mean()),
        amounts=tuple(amounts[key] or "" for key in order),
        shortcuts=tuple(shortcuts(ordered, gamut)),
        in_washes=in_washes,
    )


def _amount(batch: Batch | None, share: float) -> str | None:
    if batch is None:
        return None
    amount = max(batch.total * share, _LEAST_BATCH * least_measurable(batch.unit))
    least = least_measurable(batch.unit)
    return amount_in_words(round(measurable(amount, batch.unit) / least) * least, batch.unit)


def _recipe(lab: Array, gamut: Gamut, profile: Profile | None, amount: str | None, share: float) -> Recipe:
    """A mix that was really made, or else the one that best trades its miss over its `share` against its steps."""
    target = rounded(from_lab(lab).clip(0, 255).tolist())
    finder = Finder(
        gamut.model, profile, gamut.paints, (), target, parse_batch(amount) if amount else None, lambda: None
    )
    per_step = _WORTH_A_STEP / float(np.clip(share, *_SHARES))
    recipes = finder.made(None, None, swatches_too=True) or finder.within(USUAL_PAINTS, USUAL_PARTS, 2)
    if recipes[0].delta_e > min(SAME, 0.5 + 2 * per_step) and not recipes[0].made:
        recipes = finder.beyond(recipes, None, None, 1)
    best = min(recipes, key=lambda recipe: recipe.delta_e + per_step * len(recipe.steps))
    if (water := wash_thinner(gamut.paints)) is not None and not best.made:
        best = finder.thinned(best, water)
    return replace(finder.stated(best), recommended=True)
