"""An ES module."""

from __future__ import annotations

import json
from collections.abc import Iterable

import numpy as np

from .contents import Contents, Number, template


def source(contents: Contents) -> str:
    """The whole file."""
    notice = "\n".join(f" * {line}".rstrip() for line in contents.notice.splitlines())
    numbers = "\n".join(f"const {name} = {_literal(value)};" for name, value in contents.numbers.items())
    paints = "".join(f"  [{_strings(paint.names)}, {_list(paint.latent)}],\n" for paint in contents.paints)
    formulas = (template(name) for name in ("srgb.js", f"{contents.form}.js", "mixing.js"))
    return "\n".join([f"/*!\n{notice}\n */\n", f"{numbers}\n", f"const PAINTS = [\n{paints}];\n", *formulas])


def _literal(value: Number) -> str:
    if not isinstance(value, np.ndarray):
        return json.dumps(value)
    return _list(value) if value.ndim == 1 else "[\n" + "".join(f"  {_list(row)},\n" for row in value) + "]"


def _list(values: Iterable[float]) -> str:
    return "[" + ",".join(f"{value:.6g}" for value in values) + "]"


def _strings(names: tuple[str, ...]) -> str:
    """In ASCII, and with no "<", so that the module is safe within a page's script tag too."""
    return json.dumps(names).replace("<", "\\u003c")
