"""Choosing the placement with the best score, or saying why none will do."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from paintmix.errors import PaintmixError

from ..coherence import Clashes, looks_mixed, twin_misfit, weights_of
from ..layout import NAMED, Layout
from .alternatives import ladders_of, meant, mistaken
from .faults import ENOUGH_CELLS, fault_of
from .placement import UPRIGHT, Evidence, Placement, placements
from .survey import Survey

#: By how much another layout has to outscore the one that the painter stated.
_STATED = 3.3
#: By how much one block of a page has to outscore the others to be chosen.
_CLEAR_BLOCK = 5.0
#: Colours are scored only where the shapes come within this many cells of the best.
_WORTH_SCORING = 4.0
#: The two triangles of a square are unrelated only if they differ by this CIELAB distance.
_UNRELATED = 15
#: Unrelated triangles also differ by this share of the mean distance between any two cells.
_UNRELATED_SHARE = 0.7
#: A layout is not suggested if more than this share of its cells would be bare.
_MOST_BARE = 0.1
#: How a chart lies, by its number of quarter turns.
_TURNS = ("upright", "a quarter turn to the left", "upside down", "a quarter turn to the right")


class MisfitError(PaintmixError):
    """The layout fits nothing in the picture. `is_specific` says that a grid was found, and that the cause is known."""

    is_specific = False


@dataclass(frozen=True)
class Choice:
    """The blocks of the page that the layout fits, in reading order, and notes on each.

    `best` indexes the one that fits clearly best, if one does.
    """

    blocks: list[Placement]
    notes: list[list[str]]
    best: int | None


def choose(surveys: list[Survey], layout: Layout, evidence: Evidence) -> Choice:
    """Every block that the layout fits."""
    own = [p for s in surveys for each in meant(layout, _lengths(s)) for p in placements(s, each, evidence)]
    sound = [placement for placement in own if not fault_of(placement)]
    blocks: list[tuple[Placement, list[str]]] = []
    causes = []
    while sound:
        fullest = max(sound, key=lambda placement: placement.coverage)
        here = [each for each in sound if each.overlaps(fullest) and each.coverage > fullest.coverage - _WORTH_SCORING]
        sound = [each for each in sound if not each.overlaps(fullest) and not fullest.overlaps(each)]
        alike = [each for each in own if each.layout.shape == fullest.layout.shape]
        if any(each.coverage > fullest.coverage + _WORTH_SCORING and each.overlaps(fullest) for each in alike):
            continue  # among enough lattices one will fit, but this place is far better explained by one that does not
        try:
            blocks.append(_read_block(here, _rivals(surveys, layout, evidence, fullest)))
        except MisfitError as error:
            causes.append(error)
    if not blocks:
        raise causes[0] if causes else _why_not(surveys, layout, evidence, own)
    placed = [block for block, _ in blocks]  # a list is empty while it is being sorted
    blocks.sort(key=lambda block: _reading_order(block[0], placed))
    # A block that is mixed less neatly may still be the one that is meant.
    scores = np.array([block.coverage + block.naming for block, _ in blocks])
    is_clear = (scores > scores.max() - _CLEAR_BLOCK).sum() == 1
    return Choice([b for b, _ in blocks], [notes for _, notes in blocks], int(scores.argmax()) if is_clear else None)


def better_layout(chosen: Placement, rivals: list[Placement]) -> str:
    """What the chart looks like, if another layout clearly outscores this one. Else ""."""
    layout = chosen.layout
    rivals = [rival for rival in rivals if rival.coverage > chosen.coverage - _WORTH_SCORING]
    best = max(rivals, key=lambda rival: rival.score, default=None)
    if best and best.score > chosen.score + _STATED and len(layout.paints) > 2:
        looks = str(best.layout) if layout.name else "the layout mirrored"
        if best.coverage > chosen.coverage + 1:
            return f"what is painted does not fit {layout}: it looks like {looks}. Check --paints and --layout."
        return (
            f"the colours and the paints' names do not fit {layout}: they look like {looks}. "
            "Check --layout, and the order of --paints."
        )
    lab = chosen.survey.lab[chosen.where]
    unrelated = max(_UNRELATED, _UNRELATED_SHARE * np.linalg.norm(lab[:, None] - lab[None], axis=2).mean())
    if layout.name in NAMED and (twin_misfit(weights_of(layout), lab) or 0) > unrelated:
        return f"the colours do not fit {layout}: its two triangles are unrelated. Check --layout."
    return ""


def contradiction_of(placement: Placement) -> str:
    """How a reading contradicts itself, or ""."""
    if placement.contradiction <= 1:
        return ""
    causes = [str(placement.clashes), "a corner lies far off the picture" if placement.overhang else ""]
    return f"the reading contradicts itself: {', and '.join(filter(None, causes))}."


def clash_notes(found: Clashes) -> list[str]:
    """A note on paints that do not look like their names. Bare cells are left to those that are to be repainted."""
    painted = found.painted
    return [f"{painted}. Check the paints' names, and that each is in its own place."] if painted.found else []


def _read_block(options: list[Placement], rivals: list[Placement]) -> tuple[Placement, list[str]]:
    chosen = max(options, key=lambda option: option.score)
    if cause := better_layout(chosen, rivals):
        raise _misfit(cause)
    if cause := contradiction_of(chosen):
        advice = "Check --layout, and the names and order of the paints."
        if any(clash.is_bare for clash in chosen.clashes.found):
            advice += " A paint that you left out needs its colour in a --palette."
        raise _misfit(f"where the layout fits best, {cause} {advice}")
    lab = chosen.survey.lab[chosen.where]
    weights = weights_of(chosen.layout)
    if chosen.elsewhere > len(lab) / 3 and looks_mixed(weights, lab) is False:
        raise _misfit(f"no grid on this page has colours that fit {chosen.layout}. Check --layout.")
    # Lying upright is all that the chosen one may have had in its favour.
    close = chosen.score - UPRIGHT * (2 if chosen.turns == 0 else 1)
    is_unsure = any(option.score > close and not option.reads_as(chosen) for option in options)
    if is_unsure and chosen.turns:
        cause = "nothing shows which way up the chart is, or where it starts. Turn the picture upright."
        raise _misfit(cause)
    notes = clash_notes(chosen.clashes)
    if is_unsure:
        notes.append("Nothing shows which way up this chart is, so it was read upright. Check the paints' colours.")
    elif chosen.turns:
        notes.append(
            f"The chart was read as lying {_TURNS[chosen.turns]}. Check that the paints' colours fit their names."
        )
    if chosen.elsewhere > len(lab) / 3:
        notes.append(f"{chosen.elsewhere} patches elsewhere on the page were not read.")
    return chosen, notes


def _rivals(surveys: list[Survey], layout: Layout, evidence: Evidence, near: Placement | None) -> list[Placement]:
    found = [p for s in surveys for other in mistaken(layout, _lengths(s)) for p in placements(s, other, evidence)]
    return [rival for rival in found if (near is None or rival.overlaps(near)) and not fault_of(rival)]


def _why_not(surveys: list[Survey], layout: Layout, evidence: Evidence, own: list[Placement]) -> MisfitError:
    if not surveys:
        return MisfitError("no grid of painted cells was found. Photograph the chart flat and whole.")
    largest = max(surveys, key=lambda survey: survey.patch.sum() * survey.patch_area)
    if layout.name and (looks := _what_it_looks_like(surveys, layout, evidence)):
        return _misfit(f"what is painted does not fit {layout}: it looks like {looks}. Check --paints and --layout.")
    rows, columns = np.ptp(np.argwhere(largest.patch), axis=0) + 1
    found = f"{largest.patch.sum()} patches in {rows} rows and {columns} columns"
    cause = f"no grid was found that fits {layout}. The most regular part has {found}"
    if own:
        cause += f", and at best {fault_of(max(own, key=lambda placement: placement.coverage))}"
    return MisfitError(f"{cause}. Check --paints and --layout. Loose swatches are read in the studio, one by one.")


def _what_it_looks_like(surveys: list[Survey], layout: Layout, evidence: Evidence) -> Layout | None:
    """The named layout that explains all the patches and their colours, if one does."""
    ladders = [
        p for survey in surveys for each in ladders_of(_lengths(survey)) for p in placements(survey, each, evidence)
    ]
    least_cells = min(ENOUGH_CELLS, len(layout.cells) / 2)
    rivals = [
        rival
        for rival in _rivals(surveys, layout, evidence, None) + ladders
        if not len(rival.left_over)
        and rival.missing.mean() <= _MOST_BARE
        and len(rival.layout.cells) >= max(least_cells, 3 * rival.elsewhere)
        and not fault_of(rival)
    ]
    if not rivals:
        return None
    fullest = max(rival.coverage for rival in rivals)
    best = max((r for r in rivals if r.coverage > fullest - _WORTH_SCORING), key=lambda r: r.score - r.naming)
    is_mixed = looks_mixed(weights_of(best.layout), best.survey.lab[best.where])
    if is_mixed is None:  # the shape is then all there is to go by, and any rectangle has a ladder's
        return None if best in ladders else best.layout
    return best.layout if is_mixed else None


def _misfit(cause: str) -> MisfitError:
    error = MisfitError(cause)
    error.is_specific = True
    return error


def _lengths(survey: Survey) -> list[int]:
    """The rows and columns that the patches span, and one more, since a pale line may show none."""
    rows, columns = (np.ptp(np.argwhere(survey.patch), axis=0) + 1).tolist()
    return sorted({rows, columns, rows + 1, columns + 1})


def _reading_order(block: Placement, blocks: list[Placement]) -> tuple[int, float]:
    x, y = block.corners.mean(axis=0)
    return sum(bool(other.corners[:, 1].max() < y) for other in blocks), float(x)
