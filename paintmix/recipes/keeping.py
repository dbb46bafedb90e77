"""`keep_batches`, and the reading of the batches that a caller gives."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from paintmix import limits
from paintmix.box.box import Box
from paintmix.box.ingredients import KnownNames, mixture_of, one_rgb
from paintmix.color.notation import Color, checked_part
from paintmix.color.origin import is_absolute
from paintmix.errors import PaintmixError, PaintmixWarning, quote_value
from paintmix.inference.batches import Tried, as_measurements
from paintmix.inference.dataset import Dataset
from paintmix.inference.plausibility import question_about
from paintmix.inference.training import assemble, learn_pigments
from paintmix.io.disk import PathLike
from paintmix.io.recipe_text import parse_recipe
from paintmix.io.saving import update
from paintmix.paints.mixture import Mixture
from paintmix.paints.palette import BUILTIN, Paint, Palette, PaletteLike
from paintmix.pigments.identify import is_library_paint
from paintmix.profile.measurements import BATCH
from paintmix.profile.profile import Profile
from paintmix.profile.storage import is_profile, load_profile
from paintmix.support.arguments import checked_flag, is_collection

from .feedback import is_words, says_right

__all__ = ["Batch", "keep_batches", "question_about", "resolved_batches", "words_in"]

#: Why a batch whose colour is a `PhotoColor` is left out.
UNKNOWN_LIGHT = (
    "A colour that rests on a photo alone is shifted by the light: it shows how far a batch is off, but not its true "
    "colour. To keep a batch, mark white paper in its photo and in the target's, or type its true colour."
)

#: A batch as a caller gives it: a dict of paint to amount, or recipe text; and its colour.
Batch = tuple[Mapping[str, float] | str, str | Paint | Sequence[float]]


def keep_batches(
    tried: Iterable[Batch], palette: PaletteLike | None = None, *, profile: Profile | None = None, trust: bool = False
) -> Profile:
    """Make a profile that has learnt from these batches, as well as from all that `profile` holds.

    The pigment model is refitted, and becomes the default. A paint keeps its colour unless a batch is of it alone.
    This needs none of the calibration libraries.

    Args:
        tried: Each batch, as a dict of paint to amount and the colour that it came out. One that is only described in
            words, such as "too dark", is left out. So, with a warning, is one whose colour paintmix took from a photo
            with nothing in it to give the light.
        palette: The box of paints. The profile holds them all, mixed or not.
        profile: What is already known of the paints.
        trust: Keep even a colour that the batch's paints should not be able to make.

    Returns:
        A new profile, which is not yet saved.

    Raises:
        PaintmixError: If no batch can be kept, or one has a colour that its paints should not be able to make.

    Example:
        >>> profile = keep_batches([({"Titanium White": 8, "Ultramarine Blue": 1}, "#8fa8e0")])
        >>> profile.has_seen("Ultramarine Blue")
        True
    """
    given = Box.of(palette, profile)
    known = given.known
    stock = given.palette
    resolved = resolved_batches(_measured(tried, known), known)
    if not checked_flag(trust, "trust") and (question := question_about(resolved, profile)):
        raise PaintmixError(f"{question} Nothing was kept. If it is right, use --trust, or trust=True in code.")
    batches = as_measurements(resolved)
    if palette is None and profile is None and not any(paint in BUILTIN for paint in batches.palette):
        stock = Palette()  # a painter who names their own tubes does not own the paper's
    box = _box_of(profile).plus(paint for paint in stock if paint.rgb).plus(batches.palette)
    if profile is not None:
        batches = replace(profile.measurements, palette=Palette()) + batches
    measurements = replace(batches, palette=box)
    limits.check(len(measurements), limits.MEASUREMENTS, "measurements", "Start a new profile.")
    data = Dataset.of(measurements)
    learnt = learn_pigments(data)
    matrices = () if profile is None else tuple(fit for fit in profile.fits if fit.model.name != "pigment")
    made = assemble(measurements, data, (*matrices, learnt.fit), "pigment", learnt.held_out, learnt)
    return replace(made, study=profile.study if profile else ())


def words_in(entry: object, known: Palette | None) -> str:
    """The words that a batch has in place of a colour, or "". The entry need not have been checked."""
    color = _outcome_of(entry)
    return color if isinstance(color, str) and is_words(color) and color not in (known or ()) else ""


def _measured(tried: Iterable[Batch], known: Palette | None) -> list[Batch]:
    """Without the batches whose own colour is unknown: those in words, and those in a photo's light."""
    entries = list(tried) if is_collection(tried) else []
    measured = [entry for entry in entries if _is_measured(entry, known)]
    photographed = sum(not is_absolute(_outcome_of(entry)) for entry in entries)
    if photographed and not measured:
        raise PaintmixError(UNKNOWN_LIGHT)
    if entries and not measured:
        raise PaintmixError(
            "A batch that is only described in words cannot be kept. Give the colour that it came out, as #rrggbb."
        )
    if photographed:
        note = f"Of {len(entries)} batches, {photographed} could not be kept. {UNKNOWN_LIGHT}"
        warnings.warn(PaintmixWarning(note), stacklevel=3)
    return measured


def _is_measured(entry: object, known: Palette | None) -> bool:
    return is_absolute(_outcome_of(entry)) and not words_in(entry, known)


def _outcome_of(entry: object) -> object:
    return entry[1] if isinstance(entry, tuple | list) and len(entry) == 2 else None


def _box_of(profile: Profile | None) -> Palette:
    """A profile's paints as they were listed. A colour that its chart estimated is listed now, so that it stands."""
    if profile is None:
        return Palette()
    charted = Palette({name: None for s in profile.measurements if s.source != BATCH for name, _ in s.parts})

    def as_listed(paint: Paint) -> Paint:
        listed = profile.measurements.palette.get(paint.label)
        if listed is None or listed.rgb is None or (paint.label in charted and is_library_paint(listed)):
            return paint
        return listed

    return Palette(map(as_listed, profile.paints))


def resolved_batches(tried: Iterable[Batch], known: Palette | None) -> list[Tried]:
    """Each batch's paints and colour, checked."""
    entries = list(tried) if is_collection(tried) else []
    if not entries:
        raise PaintmixError("tried must list at least one batch, as ({paint: amount}, the colour that came out).")
    limits.check(len(entries), limits.BATCHES, "batches", "Keep the earlier ones in a profile.")
    batches: list[Tried] = []
    for entry in entries:
        if not isinstance(entry, tuple | list) or len(entry) != 2 or not isinstance(entry[0], Mapping | str):
            raise PaintmixError(
                f"{quote_value(entry)} is not a batch. Give ({{paint: amount}}, the colour that came out)."
            )
        recipe, color = entry
        terms = parse_recipe(recipe, KnownNames(known)) if isinstance(recipe, str) else recipe.items()
        mixture = mixture_of(((name, checked_part(amount)) for name, amount in terms), known)
        if not any(amount for _, amount in mixture):
            raise PaintmixError(f"The batch {quote_value(recipe)} holds no paint. Make at least one amount positive.")
        if not all(amount == 0 or 1e-9 <= amount <= 1e9 for _, amount in mixture):
            raise PaintmixError(
                f"An amount in {quote_value(recipe)} is too large or too small. Keep them from 1e-9 to 1e9."
            )
        batches.append((Mixture(term for term in mixture if term[1]), one_rgb(color, known)))
    return batches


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

    A batch that the painter called "just right" has the target's colour, and so is kept only if that is truly known.
    """
    tried = [(recipe, target if isinstance(got, str) and says_right(got) else got) for recipe, got in tried]

    def learn(file: Path) -> Profile:
        current = load_profile(file) if not replace and is_profile(file) else profile
        if not trust and (question := _question(tried, palette, current)):
            raise QuestionedError(question)
        try:
            return keep_batches(tried, palette, profile=current, trust=True)
        except PaintmixError as error:
            raise NotKeptError(str(error)) from None

    return update(path, learn, Profile.to_json, keep_old=True)


def _question(tried: Sequence[Batch], palette: Palette | None, profile: Profile | None) -> str:
    known = Box.of(palette, profile).known
    measured = [entry for entry in tried if _is_measured(entry, known)]
    return question_about(resolved_batches(measured, known), profile) if measured else ""
