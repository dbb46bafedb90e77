"""Adding batches to a profile's file, which other programs may be adding to as well."""

from __future__ import annotations

from collections.abc import Sequence

from paintmix.core.color import Color
from paintmix.core.errors import PaintmixError
from paintmix.core.palette import Palette
from paintmix.files.disk import PathLike, as_path
from paintmix.files.saving import locked, write_keeping
from paintmix.painter.profile import Profile
from paintmix.painter.profile_files import is_profile, load_profile

from .keeping import Batch, keep_batches, question_about, resolved_batches
from .stock import stock_of
from .words import is_words, says_right


class NotKeptError(PaintmixError):
    """The batches teach nothing that can be kept. The file is as it was."""


class QuestionedError(NotKeptError):
    """A batch has a colour that its paints should not be able to make. The message is the question to ask."""


def keep_in_file(
    path: PathLike,
    target: Color,
    tried: Sequence[Batch],
    palette: Palette | None,
    profile: Profile | None,
    *,
    trust: bool = False,
    replace: bool = False,
) -> Profile:
    """Add batches to the profile that is at `path` now. If there is none, or with `replace`, start from `profile`.

    A batch that the painter called "just right" has the target's colour.
    """
    tried = [(recipe, target if isinstance(got, str) and says_right(got) else got) for recipe, got in tried]
    with locked(path):
        if not replace and is_profile(path):
            profile = load_profile(path)
        if not trust and (question := _question(tried, palette, profile)):
            raise QuestionedError(question)
        try:
            learnt = keep_batches(tried, palette, profile=profile, trust=True)
        except PaintmixError as error:
            raise NotKeptError(str(error)) from None
        write_keeping({as_path(path): learnt.to_json()})
    return learnt


def _question(tried: Sequence[Batch], palette: Palette | None, profile: Profile | None) -> str:
    measured = [(recipe, color) for recipe, color in tried if not (isinstance(color, str) and is_words(color))]
    return question_about(resolved_batches(measured, stock_of(palette, profile)[0]), profile) if measured else ""
