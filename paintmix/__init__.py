"""Predict the colour of mixed paint.

>>> predict_mix("Admiral Blue", "King's Gold").hex
'#74755a'
"""

from __future__ import annotations

import os
import sys

from .core.color import Color
from .core.errors import PaintmixError, PaintmixWarning
from .core.palette import Paint, Palette
from .mixing import mix, predict_mix

TYPE_CHECKING = False  # importing `typing` would cost more than the rest of this package
if TYPE_CHECKING:
    from .coats import glaze
    from .files.palettes import load_palette
    from .latents import brush, brush_share, from_latent, mix_latents, ramp, to_latent
    from .learning.expected import Expected
    from .learning.prediction import expected_error
    from .painter.profile import Profile
    from .painter.profile_files import load_profile
    from .planning.plan import Plan, plan_painting
    from .planning.previewing import preview
    from .search.correcting import Correction, correct_mix, keep_batches
    from .search.glazes import find_glazes
    from .search.recipes import Recipe, find_recipes

__version__ = "0.3.0"
__all__ = [
    "Color",
    "Correction",
    "Expected",
    "Paint",
    "PaintmixError",
    "PaintmixWarning",
    "Palette",
    "Plan",
    "Profile",
    "Recipe",
    "brush",
    "brush_share",
    "correct_mix",
    "expected_error",
    "find_glazes",
    "find_recipes",
    "from_latent",
    "glaze",
    "keep_batches",
    "load_palette",
    "load_profile",
    "mix",
    "mix_latents",
    "plan_painting",
    "predict_mix",
    "preview",
    "ramp",
    "to_latent",
]

if not os.path.isdir(os.path.join(__path__[0], "cli")):
    # In a checkout the subpackages lie beside this folder, which would hide the installed ones.
    # This is what pkgutil.extend_path does, without the cost of importing it.
    __path__ += [
        folder
        for folder in (os.path.join(entry, __name__) for entry in sys.path)
        if os.path.isdir(os.path.join(folder, "cli"))
    ]
# The modules' released names, such as paintmix.profile, are found there.
__path__.append(os.path.join(__path__[0], "released"))

_LAZY = {
    **dict.fromkeys(("brush", "brush_share", "from_latent", "mix_latents", "ramp", "to_latent"), "latents"),
    "Correction": "search.correcting",
    "Expected": "learning.expected",
    "correct_mix": "search.correcting",
    "expected_error": "learning.prediction",
    "find_glazes": "search.glazes",
    "glaze": "coats",
    "keep_batches": "search.correcting",
    "Plan": "planning.plan",
    "plan_painting": "planning.plan",
    "preview": "planning.previewing",
    "Profile": "painter.profile",
    "Recipe": "search.recipes",
    "find_recipes": "search.recipes",
    "load_palette": "files.palettes",
    "load_profile": "painter.profile_files",
}
#: Modules that `import paintmix` alone made attributes of it in that release.
_LOADED_IN_0_1 = ("color", "errors", "limits", "models", "names", "palette")


def __getattr__(name: str) -> object:
    from importlib import import_module

    if name in _LAZY:
        try:
            return getattr(import_module(f".{_LAZY[name]}", __name__), name)
        except ModuleNotFoundError as error:
            error.add_note(f"paintmix.{name} needs {error.name}, which an install of the runtime alone leaves out.")
            raise
    if name in _LOADED_IN_0_1:
        return import_module(f".{name}", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
