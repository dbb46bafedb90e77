"""Ready palettes, by name."""

from __future__ import annotations

from paintmix.paints.palette import BUILTIN, Palette

from .library import all_blends, all_pigments, library_paint

#: Each box of library pigments: what it is, and its paints.
_BOXES = {
    "split-primary": (
        "A warm and a cool of each primary, with an earth and white",
        "Hansa Yellow Light, Cadmium Yellow Medium, Cadmium Red Light, Quinacridone Rose, Ultramarine Blue, "
        "Phthalo Blue Green Shade, Burnt Umber, Titanium White",
    ),
    "zorn": ("Anders Zorn's four, for portraits", "Yellow Ochre, Vermilion, Ivory Black, Titanium White"),
    "earth": (
        "Ochres, siennas and umbers, with one blue",
        "Yellow Ochre, Raw Sienna, Burnt Sienna, Venetian Red, Raw Umber, Burnt Umber, Green Earth, Ultramarine Blue, "
        "Ivory Black, Titanium White",
    ),
    "watercolour": (
        "A sketching box, with water in place of white",
        "Hansa Yellow Light, Yellow Ochre, Pyrrole Scarlet, Quinacridone Rose, Ultramarine Blue, Cerulean Blue, "
        "Phthalo Green Blue Shade, Burnt Sienna, Water",
    ),
}
#: The ready palettes that are a whole part of the library.
_WHOLE = {"artists": all_pigments, "blends": all_blends}
#: The tubes that every shop has: those of the boxes, and a few more.
COMMON = frozenset(name for _, names in _BOXES.values() for name in names.split(", ")) | {
    "Cadmium Orange",
    "Cobalt Blue",
    "Dioxazine Violet",
    "Mars Black",
    "Quinacridone Magenta",
    "Viridian",
}
#: What each ready palette is.
READY = {
    **{name: about for name, (about, _) in _BOXES.items()},
    "apple-barrel": 'The craft acrylics of the paper "Mixing Paint"',
    "artists": "Every single pigment of the library",
    "blends": "Every typical blend of the library",
}


def ready_palette(name: str) -> Palette | None:
    """One of READY, or None."""
    key = "-".join(name.lower().replace("_", " ").replace("color", "colour").split())
    if key in _WHOLE:
        return Palette(pigment.paint for pigment in _WHOLE[key]())
    if key in _BOXES:
        return Palette(filter(None, map(library_paint, _BOXES[key][1].split(", "))))
    return BUILTIN if key == "apple-barrel" else None
