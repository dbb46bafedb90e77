"""From a painted chart, or an instrument's readings, to a profile of the painter's own paints.

The names here load on first use, so that this package imports without its extra and can say how to get it.
"""

from __future__ import annotations

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

from paintmix.errors import missing_extra
from paintmix.profile.measurements import Measurement, Measurements

if TYPE_CHECKING:
    from .chart.reading import read_chart
    from .fitting.calibrate import calibrate
    from .instrument import read_measurements

__all__ = ["Measurement", "Measurements", "calibrate", "read_chart", "read_measurements"]

_LIBRARIES = ("cv2", "jinja2", "matplotlib", "scipy", "sklearn", "zxingcpp")
_LAZY = {"calibrate": "fitting.calibrate", "read_chart": "chart.reading", "read_measurements": "instrument"}


def require(job: str = "Calibration") -> None:
    """Say how to install the scientific libraries, if one is missing."""
    try:
        found = all(map(find_spec, _LIBRARIES))
    except (ImportError, ValueError):
        found = False
    if not found:
        raise missing_extra(job, "calibration")


def __getattr__(name: str) -> object:
    if name not in _LAZY:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    require()
    return getattr(import_module(f".{_LAZY[name]}", __name__), name)
