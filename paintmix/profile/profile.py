"""A painter's calibration: their paints, their measurements, and each model as fitted to them."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterable
from dataclasses import asdict, dataclass, fields
from functools import cached_property
from itertools import combinations

from paintmix.color.notation import Color, rounded
from paintmix.errors import PaintmixError, quote_value
from paintmix.gslc import Matrix, Vector
from paintmix.io.disk import read_bytes, reading
from paintmix.io.json_documents import paints_to_json, to_json
from paintmix.io.saving import update
from paintmix.models.base import Model
from paintmix.models.spectral import Spectral
from paintmix.names import name_key
from paintmix.paints.palette import Palette

from .measurements import Measurements, Shares, shares_of

FORMAT = "paintmix profile"
#: Version 2 adds the spectral model, ties to pigments, and more of what an instrument or a photo says of a swatch.
#: Version 3 names the spectral model's basis, and adds clear thinners and swatches that are coats.
#: Version 4 adds a paint's medium, kind and opacity.
VERSION = 4
#: The fields of a `Measurement` that version 2 added.
NEW_IN_A_SWATCH = ("unclipped", "spectrum", "doubt", "by_eye")
#: The odds of a painted ratio are themselves only good to about this factor.
_ODDS_SLACK = 1.1


@dataclass(frozen=True)
class Error:
    """A model's CIEDE2000 on `count` mixes that it was not fitted to."""

    mean: float
    p90: float
    count: int


@dataclass(frozen=True)
class Regression:
    """A refitted GSLC matrix and its in-sample scores. Each `_sigma` is the ± from resampling."""

    matrix: Matrix
    matrix_sigma: Matrix
    intercept: Vector
    intercept_sigma: Vector
    r2: Vector
    r2_sigma: Vector
    mse: Vector
    mse_sigma: Vector
    held_out: Error


@dataclass(frozen=True)
class Fit:
    """A model in use, its held-out error, and the error of the same model uncalibrated on the same mixes."""

    model: Model
    held_out: Error
    uncalibrated: Error
    regression: Regression | None = None


@dataclass(frozen=True)
class StudyScore:
    """R² and its ± for each channel of one fit in the paper's study."""

    space: str
    combination: str
    symmetry: str
    complete: bool
    r2: tuple[float, ...]
    r2_sigma: tuple[float, ...]


@dataclass(frozen=True)
class Profile:
    """The result of `calibrate`. Immutable.

    `predictions` has the default model's held-out colour for each measurement, or None for any but a sound mix.
    `suspects` indexes the measurements that disagree with all the rest. `widening` is what the held-out misses said of
    the stated errors: a factor on what is unknown of the paints, and one on a swatch's noise.
    """

    paints: Palette
    measurements: Measurements
    fits: tuple[Fit, ...]
    default_model: str
    predictions: tuple[Vector | None, ...] = ()
    suspects: tuple[int, ...] = ()
    study: tuple[StudyScore, ...] = ()
    notes: tuple[str, ...] = ()
    widening: tuple[float, float] = (1.0, 1.0)

    @property
    def models(self) -> tuple[str, ...]:
        """The names of the models that this profile holds."""
        return tuple(fit.model.name for fit in self.fits)

    def fit(self, model: str | None = None) -> Fit:
        """The fit of the named model, or of the default."""
        for fit in self.fits:
            if fit.model.name == (model or self.default_model):
                return fit
        raise PaintmixError(
            f"This profile has no {quote_value(model)} model, only {', '.join(self.models)}. "
            "Refit it with `paintmix calibrate PROFILE -o NEW`."
        )

    def measured(self, parts: Iterable[tuple[str, float]]) -> Color | None:
        """The colour of this recipe if it was painted, averaged over replicates. Coats and suspects do not count."""
        colors = self._painted.get(shares_of(parts))
        return rounded([sum(channel) / len(colors) for channel in zip(*colors, strict=True)]) if colors else None

    def has_seen(self, name: str) -> bool:
        """Whether a paint is in any swatch or batch. The rest of the box is known no better than with no profile."""
        return name_key(name) in self._seen

    def within_painted(self, parts: Iterable[tuple[str, float]]) -> bool:
        """Whether each paint's share of this recipe is within the range of its shares in the painted mixes."""
        shares = shares_of(parts)
        ranges = [self._ranges.get(key, (1.0, 0.0)) for key, _ in shares]
        return len(shares) == 1 or all(
            low * (1 - share) <= _ODDS_SLACK * share * (1 - low)
            and share * (1 - high) <= _ODDS_SLACK * high * (1 - share)
            for (_, share), (low, high) in zip(shares, ranges, strict=True)
        )

    def mixed_together(self, names: Iterable[str]) -> bool:
        """Whether every two of these paints met in some painted mix."""
        return all(pair in self._pairs for pair in combinations(sorted({*map(name_key, names)}), 2))

    @cached_property
    def workings(self) -> dict[str, object]:
        """Where paintmix keeps what it has worked out from this profile, so as to do that once."""
        return {}

    def __getstate__(self) -> dict[str, object]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def save(self, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
        """Write the profile as JSON, atomically. A different file at `path` is replaced only with `overwrite`.

        >>> profile = load_profile("mine.json")
        >>> profile.save("copy.json")
        >>> load_profile("copy.json").paints == profile.paints
        True
        """
        text = self.to_json()

        def checked(file: os.PathLike[str]) -> str:
            if not overwrite and os.path.isfile(file) and os.path.getsize(file):
                with reading(file) as existing:
                    if read_bytes(existing) != text.encode("utf-8", "backslashreplace"):
                        raise PaintmixError("this file exists already. Choose another name, or pass overwrite=True.")
            return text

        update(path, checked, str)

    def to_json(self) -> str:
        """The text of that file."""
        return to_json(_document(self)) + "\n"

    def __repr__(self) -> str:
        return f"<Profile: {len(self.paints)} paints, {len(self.measurements)} swatches, model {self.default_model}>"

    @cached_property
    def _painted(self) -> dict[Shares, list[Vector]]:
        painted: dict[Shares, list[Vector]] = {}
        for i, swatch in enumerate(self.measurements):
            if not swatch.flag and not swatch.over and i not in self.suspects:
                painted.setdefault(shares_of(swatch.parts), []).append(swatch.color)
        return painted

    @cached_property
    def _seen(self) -> set[str]:
        return {key for swatch in self.measurements if not swatch.flag for key, _ in shares_of(swatch.parts)}

    @cached_property
    def _ranges(self) -> dict[str, tuple[float, float]]:
        ranges: dict[str, tuple[float, float]] = {}
        for shares in self._painted:
            for key, share in shares if len(shares) > 1 else ():
                low, high = ranges.get(key, (share, share))
                ranges[key] = min(low, share), max(high, share)
        return ranges

    @cached_property
    def _pairs(self) -> set[tuple[str, str]]:
        return {pair for shares in self._painted for pair in combinations([key for key, _ in shares], 2)}


def spectral_of(profile: Profile) -> Spectral | None:
    """A profile's pigment model, unless it has none or has version 1's."""
    return next((fit.model for fit in profile.fits if isinstance(fit.model, Spectral)), None)


def tagged_note(model: str, text: str) -> str:
    """Tag a note with the name of the model that it concerns. A saved profile holds its notes only as text."""
    return f"{model}: {text}"


def notes_on(profile: Profile, models: Collection[str]) -> list[str]:
    """Select the notes that `tagged_note` tagged with one of these models."""
    return [note for note in profile.notes if note.partition(": ")[0] in models]


def _least_version(profile: Profile) -> int:
    """The oldest that can hold a profile, so that the release that made it can still open it once it is saved."""
    spectral = spectral_of(profile)
    paints = (*profile.paints, *profile.measurements.palette)
    if any(any(paint.marks) for paint in paints):
        return 4
    if (spectral and not spectral.is_of_version_2) or any(swatch.over for swatch in profile.measurements):
        return 3
    has_new_swatch = any(getattr(swatch, key) for swatch in profile.measurements for key in NEW_IN_A_SWATCH)
    return 2 if spectral or has_new_swatch or any(p.pigment is not None or p.rgb is None for p in paints) else 1


def _document(profile: Profile) -> dict[str, object]:
    predictions = dict(enumerate(profile.predictions))
    version = _least_version(profile)
    swatches = [
        asdict(swatch)
        | {"coats": swatch.over and swatch.coats, "held_out": predictions.get(i), "suspect": i in profile.suspects}
        for i, swatch in enumerate(profile.measurements)
    ]
    return {
        "format": FORMAT,
        "version": version,
        "simulated": profile.measurements.simulated,
        "default_model": profile.default_model,
        "notes": profile.notes,
        **({} if version == 1 else {"widening": profile.widening}),
        "paints": paints_to_json(profile.paints),
        "models": {
            fit.model.name: {
                "held_out": asdict(fit.held_out),
                "uncalibrated": asdict(fit.uncalibrated),
                **{key: value for key, value in fit.model.to_json().items() if key != "basis" or version > 2},
                **({"regression": asdict(fit.regression)} if fit.regression else {}),
            }
            for fit in profile.fits
        },
        "measurements": [{key: value for key, value in swatch.items() if value} for swatch in swatches],
        "measurement_notes": profile.measurements.notes,
        "palette": paints_to_json(profile.measurements.palette),
        "study": [asdict(score) for score in profile.study],
    }
