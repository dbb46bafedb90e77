"""A painter's calibration: their paints, their measurements, and each model as fitted to them."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterable
from dataclasses import asdict, dataclass, fields
from functools import cached_property
from itertools import combinations

from paintmix.color.notation import Color, rounded
from paintmix.errors import PaintmixError, quote_value
from paintmix.gslc import SIGMA_RGB, SIGMA_XYZ, Matrix, Vector
from paintmix.io.disk import read_bytes, reading
from paintmix.io.json_documents import paints_to_json, to_json
from paintmix.io.saving import update
from paintmix.models.base import Model
from paintmix.models.gslc import Gslc
from paintmix.models.spectral import Spectral
from paintmix.names import name_key
from paintmix.paints.palette import Palette
from paintmix.support.arguments import checked_flag, checked_text, listed_names

from .measurements import Measurements, PartsLike, Shares, named_amounts, shares_of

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
    """How far a model's predictions are from mixes that it was not fitted to, in CIEDE2000.

    Attributes:
        mean: The mean miss.
        p90: The miss that nine mixes in ten stay within.
        count: How many mixes were scored.
    """

    mean: float
    p90: float
    count: int


@dataclass(frozen=True)
class Regression:
    """A refitted GSLC matrix and its scores, whether or not it is in use. `Profile.matrix` gives the one in use.

    Attributes:
        matrix: Θ, as three rows of three numbers.
        matrix_sigma: Its ±. This and each other `_sigma` come from resampling the swatches within their own spread.
        intercept: The constant term, which is zero unless one was asked for.
        intercept_sigma: Its ±.
        r2: R² for each channel, on the mixes that it was fitted to.
        r2_sigma: Its ±.
        mse: The mean squared error for each channel, on the same mixes.
        mse_sigma: Its ±.
        held_out: The refit's error on mixes that it was not fitted to.
    """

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
    """One model of a profile, and how well it does.

    Attributes:
        model: The model in use. Its `name` is what `model=` takes.
        held_out: Its error on mixes that it was not fitted to.
        uncalibrated: The error of the same model with no profile, on the same mixes.
        regression: For a GSLC model, the refit. It is None if the mixes could not determine one.
    """

    model: Model
    held_out: Error
    uncalibrated: Error
    regression: Regression | None = None


@dataclass(frozen=True)
class MixingMatrix:
    """The paper's matrix Θ as a profile mixes with it, in plain tuples.

    Attributes:
        theta: Three rows of three numbers, which `gslc.mix_rgb` or `gslc.mix_xyz` takes as `theta`.
        sigma: The ± of each. A refit's comes from the spread within the swatches, and is 0 where that is not known.
        intercept: The constant term. It is zero unless `calibrate` was given `intercept=True`; `gslc.py` has none.
        is_refitted: False if the published matrix was kept, because the refit was no better or could not be made.
            `theta` and `sigma` are then the paper's, and the profile's `notes` say why.
    """

    theta: Matrix
    sigma: Matrix
    intercept: Vector
    is_refitted: bool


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
    """What is known of a painter's own paints. `calibrate`, `keep_batches` and `load_profile` give one.

    A profile is immutable, and can be pickled.

    Attributes:
        paints: The paints, each with its colour.
        measurements: The swatches and the batches that it was fitted to.
        fits: Each model, as it was fitted. `fit` finds one by name.
        default_model: The name of the model that is used unless another is asked for.
        predictions: For each measurement, the colour that the default model predicted without seeing it. It is None
            for any but a sound mix.
        suspects: The indices of the measurements that disagree with all the rest.
        study: The paper's table of scores, worked out on these mixes. It is empty if they are too few.
        notes: What the fit has to tell the painter.
        widening: How much the held-out misses widened the stated errors: a factor on what is unknown of the paints,
            and one on a swatch's noise.

    Example:
        >>> profile = load_profile("mine.json")
        >>> profile.paints.names[:2]
        ('Lemon', 'Scarlet')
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
        """Give one model's fit, with its errors.

        Args:
            model: One of `models`, or None for the default.

        Example:
            >>> load_profile("mine.json").fit("gslc-rgb").held_out.count
            30
        """
        for fit in self.fits if isinstance(model, str | None) else ():
            if fit.model.name == (model or self.default_model):
                return fit
        raise PaintmixError(
            f"This profile has no {quote_value(model)} model, only {', '.join(self.models)}. "
            "Choose one of those as the model, or refit it with `paintmix calibrate PROFILE -o NEW`."
        )

    def matrix(self, model: str = "gslc-rgb") -> MixingMatrix:
        """Give the matrix Θ that this profile mixes with, and its ±, for use with `gslc.py` alone.

        Args:
            model: "gslc-rgb" for `gslc.mix_rgb`, or "gslc-xyz" for `gslc.mix_xyz`.

        Returns:
            The refit; or the published matrix, with `is_refitted` false, if the refit was no better on held-out mixes.

        Example:
            >>> from paintmix import gslc
            >>> profile = load_profile("mine.json")
            >>> blue, gold = (35, 62, 153), (254, 195, 57)
            >>> alone = gslc.mix_rgb(blue, gold, profile.matrix().theta)
            >>> tuple(map(round, alone)) == predict_mix(blue, gold, profile=profile, model="gslc-rgb")
            True
        """
        fit = None if isinstance(model, str) and model == "pigment" else self.fit(model)
        if fit is None or not isinstance(fit.model, Gslc):
            raise PaintmixError(f'The model {quote_value(model)} has no matrix. Ask for "gslc-rgb" or "gslc-xyz".')
        if fit.regression is None or fit.model.theta == fit.model.published:
            sigma = SIGMA_RGB if fit.model.name == "gslc-rgb" else SIGMA_XYZ
            return MixingMatrix(fit.model.theta, sigma, fit.model.intercept, is_refitted=False)
        return MixingMatrix(fit.model.theta, fit.regression.matrix_sigma, fit.model.intercept, is_refitted=True)

    def measured(self, parts: PartsLike) -> Color | None:
        """Give the colour that a recipe had when it was painted.

        Args:
            parts: A dict of each paint's name to its amount, such as a recipe's `parts`; or pairs of those.

        Returns:
            The mean of its swatches, or None if it has none. Coats and suspects do not count.

        Example:
            >>> load_profile("mine.json").measured({"Lemon": 2, "Cobalt": 2})
            Color(...)
        """
        colors = self._painted.get(shares_of(named_amounts(parts)))
        return rounded([sum(channel) / len(colors) for channel in zip(*colors, strict=True)]) if colors else None

    def has_seen(self, name: str) -> bool:
        """Tell whether a paint is in any swatch or batch. Any other is known no better than with no profile.

        Args:
            name: The paint's name, in any case or spacing.
        """
        return name_key(checked_text(name, "name", '"Cobalt"')) in self._seen

    def within_painted(self, parts: PartsLike) -> bool:
        """Tell whether each paint's share of a recipe is within the range of its shares in the painted mixes.

        Args:
            parts: A dict of each paint's name to its amount, such as a recipe's `parts`; or pairs of those.

        Example:
            >>> load_profile("mine.json").within_painted({"Lemon": 99, "Cobalt": 1})
            False
        """
        shares = shares_of(named_amounts(parts))
        ranges = [self._ranges.get(key, (1.0, 0.0)) for key, _ in shares]
        return len(shares) == 1 or all(
            low * (1 - share) <= _ODDS_SLACK * share * (1 - low)
            and share * (1 - high) <= _ODDS_SLACK * high * (1 - share)
            for (_, share), (low, high) in zip(shares, ranges, strict=True)
        )

    def mixed_together(self, names: Iterable[str]) -> bool:
        """Tell whether every two of some paints met in a painted mix.

        Args:
            names: The paints' names.
        """
        keys = {name_key(name) for name in listed_names(names, "names")}
        return all(pair in self._pairs for pair in combinations(sorted(keys), 2))

    @cached_property
    def workings(self) -> dict[str, object]:
        """A cache of what paintmix has worked out from this profile. Programs have no need of it."""
        return {}

    def __getstate__(self) -> dict[str, object]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def save(self, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
        """Write the profile as JSON. A failure leaves any old file whole.

        Args:
            path: The file to write.
            overwrite: Replace a different file that is already there. Without this, that is an error.

        Example:
            >>> profile = load_profile("mine.json")
            >>> profile.save("copy.json")
            >>> load_profile("copy.json").paints == profile.paints
            True
        """
        overwrite = checked_flag(overwrite, "overwrite")
        text = self.to_json()

        def checked(file: os.PathLike[str]) -> str:
            if not overwrite and os.path.isfile(file) and os.path.getsize(file):
                with reading(file) as existing:
                    if read_bytes(existing) != text.encode("utf-8", "backslashreplace"):
                        raise PaintmixError("this file exists already. Choose another name, or pass overwrite=True.")
            return text

        update(path, checked, str)

    def to_json(self) -> str:
        """Give the text that `save` writes."""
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
