"""The order in which to mix a plan's colours, and which are best made from an earlier one."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from paintmix.box.box import Box
from paintmix.color.colorimetry import Array, lab_delta_e, to_lab
from paintmix.color.perception import PURE_WHITE, looks_white
from paintmix.paints.totals import amount_in_words
from paintmix.pigments.identify import is_thinner
from paintmix.recipes.finding import Recipe

#: The hue of CIELAB, in degrees, at which each family begins. A colour with less chroma than this is a grey.
_FAMILIES = (
    (345, "Reds"),
    (42, "Oranges"),
    (80, "Yellows"),
    (102, "Greens"),
    (195, "Blues"),
    (305, "Violets"),
)
_GREY = 10.0
_GREYS = "Greys"
#: A colour with less L* than this is a dark, whatever its hue.
_DARK = 19.0
_DARKS = "Darks"
#: An orange with less L* than this is a brown.
_BROWN = 55.0
_DEPTHS = ((72, "Pale washes"), (42, "Middle washes"), (-1, "Dark washes"))
#: Parts of an earlier mix and of one tube, and the CIEDE2000 within which that must give the later mix.
_RATIOS = np.array([(parts, 1) for parts in (1, 1.5, 2, 3, 4, 5, 6, 8, 10, 12, 16, 20)] + [(1, 2), (1, 3)])
_AS_GOOD = 2.0


def family_of(color: Sequence[float], in_washes: bool) -> str:
    """Such as "Greens". Washes go from light to dark across the whole sheet, so they are known by their depth."""
    lightness, a, b = to_lab(np.array(color, float))
    if in_washes:
        return next(name for least, name in _DEPTHS if lightness >= least)
    if looks_white(np.array([lightness, a, b]), PURE_WHITE):
        return "Whites"
    if lightness < _DARK:
        return _DARKS
    hue = np.degrees(np.arctan2(b, a))
    name = _GREYS if np.hypot(a, b) < _GREY else min(_FAMILIES, key=lambda family: (hue - family[0]) % 360)[1]
    return "Browns" if name == "Oranges" and lightness < _BROWN else name


def mixing_order(colors: Array, in_washes: bool) -> list[int]:
    """Light to dark within a family, since a light mix is soon spoilt by a dirty knife. The palest family is first."""
    lightness = to_lab(colors)[:, 0]
    families = [family_of(color, in_washes) for color in colors]
    palest = {
        family: max(own for own, its in zip(lightness, families, strict=True) if its == family) for family in families
    }
    return sorted(range(len(colors)), key=lambda i: (-palest[families[i]], families[i], -lightness[i]))


def shortcuts(recipes: Sequence[Recipe], box: Box) -> list[str]:
    """For each mix, how to make it from an earlier one and one tube, where that takes fewer steps; or ""."""
    names = box.names
    shares = np.array([[recipe.parts.get(name, 0) for name in names] for recipe in recipes], float)
    shares /= shares.sum(axis=1, keepdims=True)
    used = np.flatnonzero(shares.any(axis=0))
    found = [""]
    weights = _RATIOS / _RATIOS.sum(axis=1, keepdims=True)
    for later, recipe in enumerate(recipes[1:], 1):
        earlier, tube, ratio = np.indices((later, len(used), len(weights))).reshape(3, -1)
        mixes = shares[earlier][:, used] * weights[ratio, :1] + np.eye(len(used))[tube] * weights[ratio, 1:]
        levels = box.model.mix_weights(box.latents[:, used], mixes)
        miss = lab_delta_e(to_lab(np.array(recipe.color)), to_lab(levels))
        miss[(shares[earlier] > 0).sum(axis=1) < 2] = np.inf
        best = int(miss.argmin())
        if miss[best] > _AS_GOOD or len(recipe.steps) <= 2:
            found.append("")
            continue
        paint = box.paints[used[tube[best]]]
        (of_mix, of_tube) = _RATIOS[ratio[best]].tolist()
        verb = "thin it with" if is_thinner(paint) else "add"
        taken = amount_in_words(of_mix, "")
        added = amount_in_words(of_tube, "")
        name = box.short_names[paint.label]
        found.append(f"Or make extra of mix {earlier[best] + 1}, take {taken} of it, and {verb} {added} {name}.")
    return found
