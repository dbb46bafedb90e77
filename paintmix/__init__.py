"""Predict the colour of mixed paint.

>>> predict_mix("Admiral Blue", "King's Gold").hex
'#74755a'
"""

from __future__ import annotations

import os
import sys

from . import released
from .color.notation import AlphaColor, Color, UnitColor
from .errors import PaintmixError, PaintmixWarning
from .mixing.predict import mix, predict_mix
from .paints.palette import Paint, Palette

TYPE_CHECKING = False  # importing `typing` would cost more than the rest of this package
if TYPE_CHECKING:
    from .inference.expected import Expected
    from .inference.prediction import expected_error
    from .io.palettes import load_palette
    from .mixing.coats import glaze
    from .mixing.latents import brush, brush_share, from_latent, mix_latents, ramp, to_latent
    from .mixing.lerp import lerp
    from .paints.pile import Pile
    from .planning.layers import WashPlan, plan_washes
    from .planning.plan import Plan, plan_painting
    from .planning.previewing import preview
    from .profile.profile import Profile
    from .profile.storage import load_profile
    from .recipes.correcting import Correction, correct_mix
    from .recipes.finding import Recipe, find_recipes
    from .recipes.glazes import Glaze, find_glazes
    from .recipes.keeping import keep_batches
    from .recipes.strings import value_string

__version__ = "0.4.0"
__all__ = [
    "AlphaColor",
    "Color",
    "Correction",
    "Expected",
    "Glaze",
    "Paint",
    "PaintmixError",
    "PaintmixWarning",
    "Palette",
    "Pile",
    "Plan",
    "Profile",
    "Recipe",
    "UnitColor",
    "WashPlan",
    "brush",
    "brush_share",
    "correct_mix",
    "expected_error",
    "find_glazes",
    "find_recipes",
    "from_latent",
    "glaze",
    "keep_batches",
    "lerp",
    "load_palette",
    "load_profile",
    "mix",
    "mix_latents",
    "plan_painting",
    "plan_washes",
    "predict_mix",
    "preview",
    "ramp",
    "to_latent",
    "value_string",
]

if not os.path.isdir(os.path.join(__path__[0], "cli")):
    # In a checkout the subpackages lie beside this folder, which would hide the installed ones.
    # This is what pkgutil.extend_path does, without the cost of importing it.
    __path__ += [
        folder
        for folder in (os.path.join(entry, __name__) for entry in sys.path)
        if os.path.isdir(os.path.join(folder, "cli"))
    ]

released.install()

_LAZY = {
    "Correction": "recipes.correcting",
    "Expected": "inference.expected",
    "Glaze": "recipes.glazes",
    "Pile": "paints.pile",
    "Plan": "planning.plan",
    "Profile": "profile.profile",
    "Recipe": "recipes.finding",
    "WashPlan": "planning.layers",
    "brush": "mixing.latents",
    "brush_share": "mixing.latents",
    "correct_mix": "recipes.correcting",
    "expected_error": "inference.prediction",
    "find_glazes": "recipes.glazes",
    "find_recipes": "recipes.finding",
    "from_latent": "mixing.latents",
    "glaze": "mixing.coats",
    "keep_batches": "recipes.keeping",
    "lerp": "mixing.lerp",
    "load_palette": "io.palettes",
    "load_profile": "profile.storage",
    "mix_latents": "mixing.latents",
    "plan_painting": "planning.plan",
    "plan_washes": "planning.layers",
    "preview": "planning.previewing",
    "ramp": "mixing.latents",
    "to_latent": "mixing.latents",
    "value_string": "recipes.strings",
}


def _load(name: str) -> object:
    """Import a name when it is first asked for, and keep it, so that `paintmix.lerp` is quick in a loop."""
    from importlib import import_module

    if name in _LAZY:
        try:
            return globals().setdefault(name, getattr(import_module(f".{_LAZY[name]}", __name__), name))
        except ModuleNotFoundError as error:
            error.add_note(f"paintmix.{name} needs {error.name}, which an install of the runtime alone leaves out.")
            raise
    if name in released.MOVED:
        return import_module(f".{name}", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


if not TYPE_CHECKING:  # a checker that saw this would accept any name
    __getattr__ = _load


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
