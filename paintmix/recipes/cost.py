"""The one cost by which recipes, corrections, strings and plans are chosen.

    cost = the miss to expect in real paint + the work of mixing

Both are in CIEDE2000. The miss to expect joins the predicted miss and the doubt in it, as independent errors.
So where the doubt is large, as with only the tubes' names, a finer amount gains little and does not pay its work.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from paintmix.box.box import Box
from paintmix.color.colorimetry import Array
from paintmix.color.perception import SAME
from paintmix.inference.expected import Expected
from paintmix.paints.pile import Pile

#: The work of mixing one more paint into a pile.
ADDITION = 0.4
#: The work of a pile that is mixed only to be added to another, beyond its own additions.
PREMIX = 0.5
#: The work of measuring one part. It is what makes an awkward ratio dear.
PART = 0.012
#: The work of putting out a tube that nothing else uses.
TUBE = 0.4
#: The work of a mix that is made from no other mix. It will miss in a direction of its own.
UNRELATED = 0.6
#: The waste of doubling a batch in order to correct it.
DOUBLING = 0.35
#: The waste of a whole batch's worth of paint that is left over in premixes.
LEFT_OVER = 1.5
#: What is charged for a single colour that is predicted not to look the same as its target.
VISIBLE = 2.0

#: The miss of uncalibrated paints once their amounts have been put right by eye, roughly.
_UNCALIBRATED = 5.0
#: No swatch is painted and read more truly than this.
_LEAST_DOUBT = 1.0


def miss_to_expect(miss: ArrayLike, doubt: ArrayLike) -> Array:
    """Join a predicted miss and the doubt in that prediction."""
    return np.asarray(np.hypot(miss, doubt))


def matching_cost(miss: ArrayLike, doubt: ArrayLike) -> Array:
    """Give the cost, before its work, of a mix that is meant to match one colour."""
    return np.asarray(miss_to_expect(miss, doubt) + VISIBLE * (np.asarray(miss) > SAME))


def could_pay(miss: float, doubt: float) -> bool:
    """Tell whether removing a miss altogether would pay for one more addition."""
    return bool(matching_cost(miss, doubt) - doubt > ADDITION)


def pile_work(additions: ArrayLike, parts: ArrayLike) -> Array:
    """Give the work of piles with so many additions, and so many parts in all."""
    return np.asarray(ADDITION * np.asarray(additions) + PART * np.asarray(parts))


def work_of(piles: Sequence[Pile]) -> float:
    """Add up the work of mixing these piles."""
    return sum(float(pile_work(len(pile.parts) - 1, pile.total)) + PREMIX * (pile.mix is None) for pile in piles)


def waste_of(piles: Sequence[Pile], grains: int | None) -> float:
    """Charge for what is left of the premixes of a batch of a few `grains`, such as drops. Any other has no waste."""
    left = sum(max(0, piles[index].total - part) for pile in piles for index, part in pile.earlier.items())
    return LEFT_OVER * left / grains if grains else 0.0


def doubt_in(expected: Expected) -> float:
    """Give the doubt in one mix. A painter puts much of a large miss right by eye, so that counts for less."""
    return min(expected.typical, math.sqrt(_UNCALIBRATED * expected.typical))


def doubt_of(box: Box) -> float:
    """Estimate how far real paint is from any prediction for this box: less, the more of it has been calibrated."""
    profile = box.profile
    if profile is None or not profile.fit(box.model.name).held_out.count:
        return _UNCALIBRATED
    calibrated = np.clip(profile.fit(box.model.name).held_out.mean, _LEAST_DOUBT, _UNCALIBRATED)
    return float(np.mean([calibrated if profile.has_seen(name) else _UNCALIBRATED for name in box.names]))
