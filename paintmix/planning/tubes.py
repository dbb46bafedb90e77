"""Which of a box's tubes a picture needs, which few would nearly do, and which one more would gain most."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from paintmix.box.box import Box
from paintmix.color.colorimetry import Array, lab_delta_e
from paintmix.io.images import Picture
from paintmix.optimize.gamut import Gamut
from paintmix.optimize.least_squares import LeastSquares, Mixes
from paintmix.paints.palette import Paint
from paintmix.pigments.boxes import COMMON
from paintmix.pigments.identify import is_thinner
from paintmix.recipes.buying import tubes_to_buy
from paintmix.support.threads import one_blas_thread

from .choosing import typical_colors
from .photo import Colors, colors_of, reduced
from .plan import Plan
from .previewing import in_paint, misses

_COLORS = 48
#: Fewer tubes nearly do while they add at most this to the mean CIEDE2000.
_NEARLY = 0.8
#: Nor may they add more than this to that of any one colour.
_NEARLY_AT_WORST = 10.0
#: A tube is worth buying if it takes this much from the mean CIEDE2000.
_WORTH_BUYING = 0.4
#: The gain of a tube that is seldom owned counts for this share of itself.
_FOR_RARITY = 0.85
_DOSES = (0.02, 0.3, 5.0)


@dataclass(frozen=True, eq=False)
class Tubes:
    """`needed` has each tube's share of all the paint in a plan, the most first. `few` would nearly do.

    `delta_e` is the mean CIEDE2000 of the `preview` from the photo. With the library's tube `to_buy`, if any is worth
    it, those become `delta_e_with_it` and `preview_with_it`.
    """

    needed: dict[str, float]
    unused: tuple[str, ...]
    few: tuple[str, ...]
    preview: Array
    delta_e: float
    to_buy: Paint | None = None
    preview_with_it: Array | None = None
    delta_e_with_it: float = 0.0
    #: What to call each tube, by its label.
    short_names: Mapping[str, str] = field(default_factory=dict)

    def listed(self, labels: Iterable[str]) -> str:
        """Name some tubes, with commas between them."""
        return ", ".join(self.short_names.get(label, label) for label in labels)

    def in_words(self) -> list[str]:
        """A sentence for each of the three questions."""
        spare = f" It does not need {self.listed(self.unused)}." if 0 < len(self.unused) <= len(self.needed) else ""
        lines = [f"The plan uses {self.listed(self.needed)}.{spare}"]
        if len(self.few) < len(self.needed):
            lines.append(f"These {len(self.few)} would nearly do: {self.listed(self.few)}.")
        if self.to_buy is None:
            return [*lines, "No one tube of the library would bring the picture much closer."]
        gain = f"the preview's mean miss would go from ΔE {self.delta_e:.1f} to {self.delta_e_with_it:.1f}"
        return [*lines, f"The one tube that would gain most is {self.to_buy.label} ({self.to_buy.code}): {gain}."]


@one_blas_thread()
def tubes_for(plan: Plan, picture: Picture, gamut: Gamut) -> Tubes:
    """The advice on tubes for a plan of this picture. Its previews are at the size that plans are worked out at."""
    picture = reduced(picture)
    totals = dict.fromkeys((paint.label for paint in gamut.box.paints), 0.0)
    for recipe, share in zip(plan.recipes, plan.shares, strict=True):
        for name, part in recipe.parts.items():
            totals[name] += max(share, 1e-6) * part / sum(recipe.parts.values())
    needed = {name: totals[name] for name in sorted(totals, key=lambda name: -totals[name]) if totals[name]}
    colors = typical_colors(colors_of(picture), _COLORS)
    few = _few(colors, gamut, [paint for paint in gamut.box.paints if paint.label in needed])
    thinners = {paint.label for paint in gamut.box.paints if is_thinner(paint)}
    if tubes_alone := {name: share for name, share in needed.items() if name not in thinners}:
        needed = {name: share / sum(tubes_alone.values()) for name, share in tubes_alone.items()}
        few = tuple(name for name in few if name in needed)
    painted = in_paint(picture, gamut)
    tubes = Tubes(needed, tuple(name for name in totals if not totals[name]), few, painted, _miss(picture, painted))
    tubes = replace(tubes, short_names=gamut.box.short_names)
    tube = _best_buy(colors, gamut)
    if tube is not None:
        better = in_paint(picture, Gamut(gamut.box.holding([*gamut.box.paints, tube])))
        if (miss := _miss(picture, better)) <= tubes.delta_e - _WORTH_BUYING:
            return replace(tubes, to_buy=tube, preview_with_it=better, delta_e_with_it=miss)
    return tubes


def few_tubes(few: Collection[str], box: Box) -> Box:
    """Keep only the few tubes that would nearly do, and the water of a box of washes."""
    return box.holding(paint for paint in box.paints if paint.label in few or paint == box.wash_thinner)


def _miss(picture: Picture, painted: Array) -> float:
    return float(misses(picture.pixels[::2, ::2], painted[::2, ::2]).mean())


def _few(colors: Colors, whole_box: Gamut, used: list[Paint]) -> tuple[str, ...]:
    """Backward elimination: the tube that is least missed goes, again and again."""
    gamut = whole_box if len(used) == len(whole_box.box.paints) else Gamut(whole_box.box.holding(used))

    def miss_with(kept: list[int]) -> Array:
        return lab_delta_e(colors.lab, gamut.closest(colors.lab, kept).lab)

    kept = list(range(len(used)))
    whole = miss_with(kept)
    while len(kept) > 2:
        trials = [(miss_with(rest) - whole, rest) for rest in ([i for i in kept if i != out] for out in kept)]
        trials = [(worse, rest) for worse, rest in trials if worse.max() <= _NEARLY_AT_WORST]
        loss, rest = min(((float(colors.shares @ worse), rest) for worse, rest in trials), default=(np.inf, kept))
        if loss > _NEARLY:
            break
        kept = rest
    return tuple(used[i].label for i in kept)


def _best_buy(colors: Colors, gamut: Gamut) -> Paint | None:
    """Each tube is added, at a few doses, to the closest mix for each colour out of reach, and that is refined."""
    tubes = tubes_to_buy(gamut.box)
    closest = gamut.closest(colors.lab)
    now = lab_delta_e(colors.lab, closest.lab)
    missed = np.flatnonzero(now > 1)
    if not len(missed) or not tubes:
        return None
    color, tube, dose = np.indices((len(missed), len(tubes), len(_DOSES))).reshape(3, -1)
    sets = np.vstack([closest.sets[:, missed[color]], len(gamut.box.paints) + tube])
    shares = np.vstack([closest.shares[:, missed[color]], np.array(_DOSES)[dose]])
    latents = np.hstack([gamut.box.latents, gamut.box.model.latents_of(tubes)])
    tried = LeastSquares(gamut.box.model, latents, colors.lab[missed[color]]).mixes(sets, shares / shares.sum(axis=0))
    best = np.arange(0, len(dose), len(_DOSES)) + tried.delta_e.reshape(-1, len(_DOSES)).argmin(axis=1)
    refined: Mixes = LeastSquares(gamut.box.model, latents, colors.lab[missed[color[best]]]).refined(
        tried.take(best), 5
    )
    gains = colors.shares[missed] @ (now[missed, None] - refined.delta_e.reshape(len(missed), -1)).clip(0)
    gains *= [1 if each.label in COMMON else _FOR_RARITY for each in tubes]
    return tubes[int(gains.argmax())]
