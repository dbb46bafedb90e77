"""colour-science, imported without its side effects on the host program."""

from __future__ import annotations

import warnings
from types import ModuleType

import numpy as np


def colour_science() -> ModuleType:
    """The library. Its import takes a second, and would switch NumPy's print options and the warning filters."""
    with np.printoptions(), warnings.catch_warnings(action="ignore"):
        import colour
    return colour
