"""How well each pigment hides, as tubes of it are usually marked. The ratings are model-labelled, and makers differ.

They cannot be worked out from the library's K and S, since masstones and tints say little of how much light a thin coat
lets through.
"""

from __future__ import annotations

from .library import Pigment

#: Each word, with the least scattering SX of one coat that earns it, and the SX that is typical of it.
_WORDS = {"opaque": (1.5, 2.5), "semi-opaque": (0.7, 1.0), "semi-transparent": (0.3, 0.45), "transparent": (0.0, 0.15)}
#: The pigments that are rated with each word.
_PIGMENTS = {
    "opaque": """Titanium White, Mars Black, Carbon Black, Cadmium Lemon, Cadmium Yellow Light, Cadmium Yellow Medium,
        Cadmium Yellow Deep, Cadmium Orange, Cadmium Red Light, Cadmium Red Medium, Cadmium Red Deep, Bismuth Yellow,
        Chrome Yellow, Naples Yellow, Nickel Titanate Yellow, Chrome Titanate Yellow, Vermilion, Red Oxide, Indian Red,
        Venetian Red, Caput Mortuum, Mars Brown, Yellow Oxide, Chromium Oxide Green, Cobalt Teal""",
    "semi-opaque": """Lead White, Ivory Black, Yellow Ochre, Gold Ochre, Cerulean Blue, Cerulean Blue Chromium,
        Cobalt Green, Pyrrole Red, Pyrrole Scarlet, Pyrrole Orange, Pyrrole Crimson, Slate Grey""",
    "semi-transparent": """Zinc White, Vine Black, Raw Sienna, Burnt Sienna, Raw Umber, Burnt Umber, Van Dyke Brown,
        Cobalt Blue, Cobalt Blue Deep, Cobalt Violet, Manganese Violet, Potter's Pink, Hansa Yellow Light,
        Hansa Yellow Medium, Benzimidazolone Yellow, Benzimidazolone Yellow Medium, Diarylide Yellow, Naphthol Red,
        Naphthol Red Light, Isoindoline Yellow, Pyrazolone Orange, Anthraquinone Scarlet, Natural Indigo""",
    "transparent": """Ultramarine Blue, Ultramarine Violet, Ultramarine Pink, Prussian Blue, Indanthrone Blue, Viridian,
        Phthalo Blue Green Shade, Phthalo Blue Red Shade, Phthalo Green Blue Shade, Phthalo Green Yellow Shade,
        Phthalo Turquoise, Dioxazine Violet, Quinacridone Magenta, Quinacridone Rose, Quinacridone Red,
        Quinacridone Violet, Quinacridone Crimson, Quinacridone Maroon, Quinacridone Burnt Orange, Alizarin Crimson,
        Rose Madder, Madder Lake Deep, Carmine, Anthraquinone Red, Perylene Maroon, Aureolin, Nickel Azo Yellow,
        Isoindolinone Yellow, Green Gold, Green Earth, Transparent Red Oxide, Transparent Yellow Oxide, Disazo Brown""",
}
#: The typical SX of one coat, by the pigment's name.
_RATED = {name.strip(): _WORDS[word][1] for word, names in _PIGMENTS.items() for name in names.split(",")}


def rated_scattering(pigment: Pigment) -> float | None:
    """The SX that is typical of a pigment's rating, or the mean of a blend's. None if it has no rating."""
    parts = pigment.parts or [(pigment, 1.0)]
    if any(part.name not in _RATED for part, _ in parts):
        return None
    return sum(_RATED[part.name] * share for part, share in parts) / sum(share for _, share in parts)


def typical_scattering(word: str) -> float | None:
    """Give the SX that is typical of a word such as "opaque", or None for no word."""
    return _WORDS[word][1] if word else None


def word_for(scattering: float) -> str:
    """What a tube would say of a coat with this SX."""
    return next(word for word, (least, _) in _WORDS.items() if scattering >= least)
