"""The steps that a painter follows to mix some piles."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

import numpy as np

from paintmix.color.colorimetry import to_lab
from paintmix.inference.prediction import tint_of
from paintmix.notes import Note
from paintmix.paints.palette import Paint
from paintmix.paints.pile import Pile, tubes_in
from paintmix.paints.totals import Batch, amount_in_words, least_measurable
from paintmix.pigments.identify import is_thinner

from .method import MOST_GRAINS, grains_in, is_direct


def steps_of(
    piles: Sequence[Pile], paints: Sequence[Paint], batch: Batch | None, names: Mapping[str, str]
) -> list[Note]:
    """List the steps for a chain of piles. The pale or weak paint comes first, since a strong one is soon overdone.

    `names` has what to call each paint, by its label.
    """
    last = piles[-1]
    unit = batch.unit if batch else ""
    if len(paints) == 1 and is_thinner(paints[0]):
        return [Note("leave bare")]
    if len(paints) == 1:
        name = names[paints[0].label]
        amount = amount_in_words(_scaled(last.total, last.total, batch), unit)
        return [Note("use as it is", thing=Note("some", amount=amount, paint=name) if batch else name)]
    order = [paint.label for paint in sorted(paints, key=_strength)]
    steps = _premixing(piles, order, batch, names)
    amounts = {source: amount_in_words(_scaled(part, last.total, batch), unit) for source, part in last.parts.items()}
    things = [Note("some", amount=amounts[name], paint=names[name]) for name in order if name in amounts]
    things += [Note("some of the premix" if things else "some of that", amount=amounts[i]) for i in last.earlier]
    first, *rest = things
    if not rest:
        return [*steps, Note("take", thing=first)]
    counts = [*(last.parts[name] for name in order if name in amounts), *last.earlier.values()]
    is_one_drop = batch is not None and batch.is_counted and counts[-1] == 1
    return [
        *steps,
        Note("start afresh" if steps else "start", thing=first),
        *(Note("mix in", thing=thing) for thing in rest[:-1]),
        Note("add" if is_one_drop else "add slowly", thing=rest[-1]),
    ]


def gradual_paints(steps: Sequence[Note], names: Mapping[str, str]) -> tuple[str, ...]:
    """Name the paints whose amounts the steps let a painter creep up on: not the one that they start with."""
    if not any(step.code == "add slowly" for step in steps):
        return ()
    starts = (step.values["thing"] for step in steps if step.code in ("start", "start afresh"))
    first = {thing.values.get("paint") for thing in starts if isinstance(thing, Note)}
    return tuple(label for label, name in names.items() if name not in first)


def _premixing(
    piles: Sequence[Pile], order: Sequence[str], batch: Batch | None, names: Mapping[str, str]
) -> list[Note]:
    """A step for each pile but the last. Each makes enough for the next."""
    *premixes, last = piles
    unit = batch.unit if batch else ""
    in_all = tubes_in(piles)[-1]
    bulk = max(in_all, key=in_all.__getitem__)
    steps: list[Note] = []
    needed = _scaled(sum(last.earlier.values()), last.total, batch)
    for pile in reversed(premixes):
        part = math.ceil(needed / pile.total / _least_part(batch) - 1e-9) * _least_part(batch)
        tubes = {
            name: Note("some", amount=amount_in_words(pile.parts[name] * part, unit), paint=names[name])
            for name in order
            if name in pile.parts
        }
        needed = sum(pile.earlier.values()) * part
        thinner = tubes.pop(bulk, None)
        strong = [Note("some of that", amount=amount_in_words(needed, unit))] if needed else []
        strong += tubes.values()
        if thinner and (last.tubes or pile is not premixes[-1]):
            steps.insert(0, Note("thin", things=strong, thinner=thinner))
        else:
            steps.insert(0, Note("mix", things=[thinner, *strong] if thinner else strong))
    return steps


def measured_out(parts: Mapping[str, int], batch: Batch) -> dict[str, float]:
    """How much of each paint a batch holds when it is mixed by the steps, which round what they name."""
    if grains_in(batch) or not is_direct(list(parts.values())):
        return batch.amounts(parts)
    return {name: _scaled(part, sum(parts.values()), batch) for name, part in parts.items()}


def _least_part(batch: Batch | None) -> float:
    """The smallest part of a thinned mix. Whoever makes a bucketful has no scale that weighs drops."""
    if batch is None:
        return 1
    least = least_measurable(batch.unit)
    return least if grains_in(batch) else max(least, float(f"{batch.total / MOST_GRAINS:.1g}"))


def _scaled(count: int, total: int, batch: Batch | None) -> float:
    if batch is None:
        return count
    grain = least_measurable(batch.unit)
    if grains_in(batch):
        return count * grain
    grain = max(grain, 10.0 ** math.floor(math.log10(batch.total / MOST_GRAINS)))
    return round(count / total * batch.total / grain) * grain


def _strength(paint: Paint) -> float:
    """How far a paint darkens white. A yellow goes in early however vivid it is, since it cannot swamp a mix."""
    return -np.inf if is_thinner(paint) else -float(to_lab(np.array(tint_of(paint, None) or (255, 255, 255)))[0])
