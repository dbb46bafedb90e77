"""The mixer as one self-contained file of JavaScript or GLSL.

The formulas are in the `.js` and `.glsl` files here, one of each for every form of model. The numbers are put before
them from the model in use.
"""

from __future__ import annotations

from pathlib import Path

from paintmix.errors import PaintmixError, quote_value
from paintmix.models import paint_model
from paintmix.paints.palette import Palette
from paintmix.profile.profile import Profile

from . import glsl, javascript
from .contents import contents_of, template

_WRITERS = {".mjs": javascript.source, ".js": javascript.source, ".glsl": glsl.source}
_DECLARATIONS = {".mjs": ".d.mts", ".js": ".d.ts"}


def source_for(suffix: str, model: str | None, profile: Profile | None, palette: Palette | None) -> str:
    """Generate the mixer's source code for a file ending in `suffix`: ".mjs", ".js" or ".glsl".

    The model is by default the profile's, or else "pigment".

    >>> from paintmix.export import source_for
    >>> "export function mix(" in source_for(".mjs", None, None, None)
    True
    """
    if suffix.lower() not in _WRITERS:
        raise PaintmixError(f"{quote_value(suffix)} is not a kind of export. End the name with .mjs or .glsl.")
    chosen = paint_model(model, profile)
    return _WRITERS[suffix.lower()](contents_of(chosen, profile, palette))


def declarations_for(module: Path) -> dict[Path, str]:
    """Return the path and the text of the file of types that TypeScript looks for beside a module. A shader has none.

    >>> from pathlib import Path
    >>> from paintmix.export import declarations_for
    >>> [file.name for file in declarations_for(Path("mixer.mjs"))]
    ['mixer.d.mts']
    """
    suffix = _DECLARATIONS.get(module.suffix.lower())
    return {module.with_suffix(suffix): template("types.d.ts.txt")} if suffix else {}
