"""The kind of a paint, and the medium of a paint and of a box: as they were stated, or else as the labels say."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

from paintmix.paints.palette import Paint

from .identify import is_thinner
from .marks import marks_in_label


def medium_of(paint: Paint) -> str:
    """Give a paint's medium as it was stated, or else as its label says; or ""."""
    return paint.marks.medium or marks_in_label(paint.name or "").medium


def kind_of(paint: Paint) -> str:
    """Give a paint's kind as it was stated, or else as its label says. It is "paint" if nothing says otherwise."""
    return paint.marks.kind or marks_in_label(paint.name or "").kind or ("medium" if is_thinner(paint) else "paint")


def medium_of_box(paints: Sequence[Paint], has_white: bool) -> str:
    """Give the medium that most of a box's paints have, or "". What was stated comes before what labels say.

    A white speaks against washes. So beside one, labels count only if half of the paints have a medium in theirs.
    """
    read = [medium for paint in paints if (medium := medium_of(paint))]
    is_enough = not has_white or 2 * len(read) >= len(paints)
    return _commonest(paint.marks.medium for paint in paints) or (_commonest(read) if is_enough else "")


def _commonest(media: Iterable[str]) -> str:
    return next((medium for medium, _ in Counter(filter(None, media)).most_common(1)), "")
