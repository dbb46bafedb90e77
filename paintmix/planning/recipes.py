"""The recipe and the amount of each of a plan's mixes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from paintmix.box.box import Box
from paintmix.color.colorimetry import Array, from_lab
from paintmix.color.notation import Color, rounded
from paintmix.color.perception import SAME
from paintmix.paints.palette import Paint
from paintmix.paints.totals import Batch, amount_in_words, least_measurable, measurable, parse_batch
from paintmix.recipes.finding import USUAL_PAINTS, USUAL_PARTS
from paintmix.recipes.recipe import Recipe
from paintmix.recipes.search import RecipeSearch

#: However small its share, a mix is made in this many of the least amounts that can be measured.
_LEAST_BATCH = 4
#: A step is worth this much of the picture's mean CIEDE2000, with a mix's share of it taken within these bounds.
_WORTH_A_STEP = 0.025
_SHARES = (0.04, 0.12)


@dataclass(frozen=True)
class Mixer:
    """`batch` is the paint for the whole picture, if that is given. An `area` is a share of the picture."""

    box: Box
    batch: Batch | None

    def amount(self, area: float) -> str:
        """How much to make for an area, or "" if there is no total."""
        if self.batch is None:
            return ""
        unit = self.batch.unit
        least = least_measurable(self.batch.unit)
        amount = max(self.batch.total * area, _LEAST_BATCH * least)
        return amount_in_words(round(measurable(amount, unit) / least) * least, unit)

    def recipe(self, lab: Array, area: float, is_pinned: bool = False) -> Recipe:
        """A mix that was really made, or else the one that best trades its miss over its area against its steps."""
        target = rounded(from_lab(lab).clip(0, 255).tolist())
        return self._best(self._search(target, self.box.paints, area), 1.0 if is_pinned else area)

    def again(self, fresh: Recipe, color: Color, names: Sequence[str], area: float) -> Recipe:
        """An earlier plan's mix, in its colour and of its paints if they still make it. `fresh` is today's choice."""
        whole_box = self._search(color, self.box.paints, area)
        if made := whole_box.recall_made(None, None, swatches_too=False):
            return replace(whole_box.add_expected(made[0]), recommended=True)
        if fresh.color == color and set(fresh.parts) == set(names):
            return fresh
        own = [paint for paint in self.box.paints if paint.label in names]
        best = self._best(whole_box, 1.0)
        same = self._best(self._search(color, own, area), 1.0) if own else best
        return same if same.delta_e <= best.delta_e + SAME else best

    def _search(self, target: Color, paints: Sequence[Paint], area: float) -> RecipeSearch:
        batch = parse_batch(self.amount(area)) if self.batch else None
        return RecipeSearch(self.box.holding(paints), (), target, batch, lambda: None)

    def _best(self, search: RecipeSearch, share: float) -> Recipe:
        per_step = _WORTH_A_STEP / float(np.clip(share, *_SHARES))
        recipes = search.recall_made(None, None, swatches_too=True) or search.search_within_limits(
            USUAL_PAINTS, USUAL_PARTS, 2
        )
        if recipes[0].delta_e > min(SAME, 0.5 + 2 * per_step) and not recipes[0].made:
            recipes = search.search_beyond_limits(recipes, None, None, 1)
        best = min(recipes, key=lambda recipe: recipe.delta_e + per_step * len(recipe.steps))
        water = self.box.wash_thinner
        if water in search.paints and not best.made:
            best = search.thin_to_wash(best, search.paints.index(water))
        return replace(search.add_expected(best), recommended=True)
