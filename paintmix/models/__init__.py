"""The table of mixing models."""

from __future__ import annotations

from paintmix.errors import PaintmixError, quote_value, suggestion

from .base import Model
from .gslc import GslcRgb, GslcXyz
from .spectral import Spectral

#: Each model as it is without a profile.
MODELS: dict[str, Model] = {model.name: model for model in (GslcRgb(), GslcXyz(), Spectral())}
DEFAULT = "gslc-rgb"

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Protocol

    class _Fit(Protocol):
        @property
        def model(self) -> Model: ...

    class Profile(Protocol):
        """All that the core asks of a painter's profile."""

        def fit(self, model: str | None = None) -> _Fit: ...


def get_model(name: str | None, profile: Profile | None = None) -> Model:
    """The model called `name`, or the default: as fitted in `profile` if there is one."""
    if name is not None and not (isinstance(name, str) and name in MODELS):
        raise PaintmixError(
            f"There is no model {quote_value(name)}.{suggestion(str(name), MODELS)} The models are {', '.join(MODELS)}."
        )
    if profile is None:
        return MODELS[name or DEFAULT]
    if not hasattr(profile, "fits"):
        raise PaintmixError(f"profile={quote_value(profile)} is not a profile. Open it with load_profile(path) first.")
    return profile.fit(name).model


def paint_model(name: str | None, profile: Profile | None) -> Model:
    """`get_model`, for work whose default without a profile is "pigment" and not the paper's matrix."""
    return get_model("pigment" if name is None and profile is None else name, profile)
