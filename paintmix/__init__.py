"""Predict the colour of mixed paint.

>>> predict_mix("Admiral Blue", "King's Gold").hex
'#74755a'
"""

from __future__ import annotations

import os
import sys

from .color import Color
from .errors import PaintmixError, PaintmixWarning
from .mixing import mix, predict_mix
from .palette import Paint, Palette

TYPE_CHECKING = False  # importing `typing` would cost more than the rest of this package
if TYPE_CHECKING:
    from .expected import Expected
    from .files.palettes import load_palette
    from .files.profiles import load_profile
    from .prediction import expected_error
    from .profile import Profile
    from .search.correcting import Correction, correct_mix, keep_batches
    from .search.recipes import Recipe, find_recipes

__version__ = "0.1.0"
__all__ = [
    "Color",
    "Correction",
    "Expected",
    "Paint",
    "PaintmixError",
    "PaintmixWarning",
    "Palette",
    "Profile",
    "Recipe",
    "correct_mix",
    "expected_error",
    "find_recipes",
    "keep_batches",
    "load_palette",
    "load_profile",
    "mix",
    "predict_mix",
]

if not os.path.isdir(os.path.join(__path__[0], "cli")):
    # In a checkout the subpackages lie beside this folder, which would hide the installed ones.
    # This is what pkgutil.extend_path does, without the cost of importing it.
    __path__ += [
        folder
        for folder in (os.path.join(entry, __name__) for entry in sys.path)
        if os.path.isdir(os.path.join(folder, "cli"))
    ]

_LAZY = {
    "Correction": "search.correcting",
    "Expected": "expected",
    "correct_mix": "search.correcting",
    "expected_error": "prediction",
    "keep_batches": "search.correcting",
    "Profile": "profile",
    "Recipe": "search.recipes",
    "find_recipes": "search.recipes",
    "load_palette": "files.palettes",
    "load_profile": "files.profiles",
}


def __getattr__(name: str) -> object:
    if name not in _LAZY:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from importlib import import_module

    return getattr(import_module(f".{_LAZY[name]}", __name__), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
