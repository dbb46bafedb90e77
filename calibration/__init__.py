"""From a painted chart, or an instrument's readings, to a profile of the painter's own paints.

The names here load on first use, so that this package imports without its extra and can say how to get it.
"""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, cast

from paintmix.errors import missing_extra
from paintmix.profile.measurements import Measurement, Measurements

__all__ = ["Measurement", "Measurements", "calibrate", "read_chart", "read_measurements"]

_LIBRARIES = ("cv2", "jinja2", "matplotlib", "scipy", "sklearn", "zxingcpp")
_LAZY = {"calibrate": "fitting.calibrate", "read_chart": "chart.reading", "read_measurements": "instrument"}


def _has_extra() -> bool:
    try:
        return all(map(find_spec, _LIBRARIES))
    except (ImportError, ValueError):
        return False


def require(job: str = "Calibration") -> None:
    """Say how to install the scientific libraries, if one is missing."""
    if not _has_extra():
        raise missing_extra(job, "calibration")


def _load(name: str) -> object:
    return getattr(import_module(f".{_LAZY[name]}", __name__), name)


def _stand_in(name: str) -> Callable[..., object]:
    """Make what a call is without the extra: it can be listed, and calling it says what to install."""

    def call(*arguments: object, **options: object) -> object:
        require()
        return cast("Callable[..., object]", _load(name))(*arguments, **options)

    call.__name__ = name
    call.__qualname__ = name
    call.__doc__ = str(missing_extra(name, "calibration"))
    return call


if TYPE_CHECKING:
    from .chart.reading import read_chart
    from .fitting.calibrate import calibrate
    from .instrument import read_measurements
else:  # a type checker that saw `__getattr__` would accept any name

    def __getattr__(name: str) -> object:
        if name not in _LAZY:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return _load(name) if _has_extra() else _stand_in(name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
