"""Lists of paints within a JSON document."""

from __future__ import annotations

from paintmix.core.field import Field
from paintmix.core.palette import Palette, make_paint

from .disk import errors_at


def read_paints(field: Field, *, colors_needed: bool = True) -> Palette:
    """A list of paints, as `paints_to_json` gives it."""
    paints = []
    for item in field.items():
        name, code, pigment = item["name"].text(), item.get("code"), item.get("pigment")
        color = item["color"].vector(0, 255) if colors_needed or item.get("color") else None
        with errors_at(item.path):
            paints.append(make_paint(name, color, code.text() if code else "", pigment.text() if pigment else None))
    with errors_at(field.path):
        return Palette(paints)


def paints_to_json(palette: Palette) -> list[dict[str, object]]:
    """Each paint's name, and whatever else it has."""
    entries = [{"name": p.name, "color": p.rgb, "code": p.code or None, "pigment": p.pigment} for p in palette]
    return [{key: value for key, value in entry.items() if value is not None} for entry in entries]
