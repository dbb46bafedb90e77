"""The library's pigments: what each is called, which measurement it comes from, and how strong it is.

Kremer's cards give no Colour Index codes, so those are model-labelled, from the pigments' names.
"""

from __future__ import annotations

from typing import NamedTuple


class Entry(NamedTuple):
    """`source` is a set and a sample in it, or two samples of one series where the usual tube lies between them.

    Where the sample has no tint, the strength is estimated.
    It is then `factor` times that of the measured pigment `like`. A `factor` that is two Colour Index codes is their
    ratio in Walter's dry pigments. Any other is a judgement from the kind of pigment. Where a code is shared, it means
    the first entry that has it.

    `wetted` is the share of a matt card's scattering that is left in paint. Clays and lakes bend light little more than
    a binder does, so they turn dark and clear in it. It too is a judgement.
    """

    name: str
    code: str
    source: str
    aliases: str = ""
    like: str = ""
    factor: float | tuple[str, str] = 1.0
    wetted: float = 1.0


#: Kimera sells its acrylics for their unusual load of pigment. Ordinary artists' paint has about this share of it.
KIMERA_TO_ORDINARY = 0.6

_OCHRE = "Yellow Oxide"
_OXIDE = "Red Oxide"
_ROSE = "Quinacridone Magenta"
_AZO = "Benzimidazolone Yellow"
_RED = "Naphthol Red"
_BLUE = "Ultramarine Blue"

ENTRIES = (
    Entry("Titanium White", "PW6", "kimera white", "Titanium, Titanium Dioxide, Blanc de Titane, Titanweiss"),
    Entry("Zinc White", "PW4", "revigo ZincWhite", "Zinc, Chinese White, Blanc de Zinc, Zinkweiss"),
    Entry("Lead White", "PW1", "revigo LeadWhite", "Flake White, Cremnitz White"),
    Entry(
        "Hansa Yellow Light",
        "PY3",
        "kremer 23850",
        "Lemon Yellow, Lemon, Hansa Lemon, Arylide Yellow Light, Azo Yellow Light",
        _AZO,
        1.2,
    ),
    Entry("Cadmium Lemon", "PY35 PY37", "kremer 21010", "Cadmium Yellow Lemon, Cadmium Primrose", _AZO, 1.5),
    Entry("Bismuth Yellow", "PY184", "kremer 43910", "Bismuth Vanadate Yellow, Vanadium Yellow, Bismuth", _AZO, 1.8),
    Entry("Nickel Titanate Yellow", "PY53", "kremer 43200", "Nickel Titanium Yellow, Nickel Yellow", _AZO, 0.35),
    Entry("Cadmium Yellow Light", "PY35 PY37", "kremer 21030", "", _AZO, 2.2),
    Entry(_AZO, "PY151", "kimera cold yellow", "Azo Yellow, Benzimidazolone Yellow Light"),
    Entry("Benzimidazolone Yellow Medium", "PY154", "kremer 23310", "", _AZO, 1.3),
    Entry(
        "Hansa Yellow Medium",
        "PY74",
        "kremer 23650",
        "Hansa Yellow, Arylide Yellow, Azo Yellow Medium, Hansa",
        _AZO,
        2.5,
    ),
    Entry("Aureolin", "PY40", "kremer 43500", "Cobalt Yellow", _AZO, 0.6),
    Entry("Chrome Yellow", "PY34", "revigo ChromeYellowOtero"),
    Entry(
        "Cadmium Yellow Medium", "PY35 PY37", "kremer 21040", "Cadmium Yellow, Jaune de Cadmium, Kadmiumgelb", _AZO, 3.0
    ),
    Entry("Cadmium Yellow Deep", "PY37 PY35", "kremer 21060 and 21080", "", _AZO, 3.0),
    Entry("Naples Yellow", "PY41", "kremer 43125", "Lead Antimonate Yellow", _OCHRE, 0.9),
    Entry("Chrome Titanate Yellow", "PBr24", "kremer 43300", "Chrome Titanate, Titanium Orange", _OCHRE, 0.7),
    Entry("Diarylide Yellow", "PY83", "kimera warm yellow", "Diarylide"),
    Entry("Isoindolinone Yellow", "PY110", "kremer 23670", "", "Diarylide Yellow", 0.6),
    Entry("Isoindoline Yellow", "PY139", "kremer 24000", "", "Diarylide Yellow", 0.8),
    Entry("Nickel Azo Yellow", "PY150", "kremer 23350", "", "Diarylide Yellow", 0.6),
    Entry("Green Gold", "PY129", "kremer 23330", "Azomethine Yellow", "Diarylide Yellow", 0.6),
    Entry("Cadmium Orange", "PO20", "kremer 21080", "", _RED, 0.9),
    Entry("Pyrrole Orange", "PO73", "kremer 23178", "", _RED, 0.9),
    Entry("Pyrazolone Orange", "PO34", "kimera orange", "Diarylide Orange"),
    Entry(
        "Cadmium Red Medium", "PR108", "kremer 21110 and 21120", "Cadmium Red, Rouge de Cadmium, Kadmiumrot", _RED, 0.9
    ),
    Entry("Cadmium Red Light", "PR108", "kremer 21100 and 21110", "Cadmium Scarlet, Cadmium Vermilion", _RED, 0.9),
    Entry("Cadmium Red Deep", "PR108", "kremer 21130", "", _RED, 0.9),
    Entry("Vermilion", "PR106", "revigo Vermillion", "Cinnabar"),
    Entry("Pyrrole Scarlet", "PR255", "kremer 23179", "Pyrrole Red Light", _RED, 1.1),
    Entry("Pyrrole Red", "PR254", "kremer 23180", "Pyrrole", _RED, 1.3),
    Entry("Pyrrole Crimson", "PR264", "kremer 23182", "Pyrrole Rubine, Pyrrole Red Deep", _RED, 1.5),
    Entry("Anthraquinone Scarlet", "PR168", "kremer 23200", "Anthanthrone Red", _RED, 0.6),
    Entry("Naphthol Red Light", "PR9", "kremer 23291", "Naphthol Scarlet", _RED, 0.9),
    Entry(_RED, "PR170", "kimera red", "Naphthol Crimson, Naphthol Red Medium, Naphthol"),
    Entry(
        "Alizarin Crimson",
        "PR83",
        "kremer 23610",
        "Alizarin, Alizarin Lake, Alizarin Red, Alizarin Madder Lake",
        _ROSE,
        0.9,
    ),
    Entry("Anthraquinone Red", "PR177", "kremer 23230", "Permanent Alizarin Crimson", _ROSE, 1.0),
    Entry("Carmine", "NR4", "revigo Cochineal", "Cochineal, Carmine Lake"),
    Entry("Rose Madder", "NR9", "kremer 37202", "Madder Lake", _ROSE, 0.3),
    Entry("Madder Lake Deep", "NR9", "kremer 372141", "Rose Madder Deep", _ROSE, 0.7),
    Entry("Potter's Pink", "PR233", "kremer 10150", "Potters Pink, Pinkcolor", _BLUE, 0.15),
    Entry("Perylene Maroon", "PR179", "kremer 23504", "", _ROSE, 1.2),
    Entry(
        "Quinacridone Rose",
        "PV19",
        "kremer 23720",
        "Permanent Rose, Quinacridone Pink, Quinacridone",
        _ROSE,
        ("PV19", "PR122"),
    ),
    Entry("Quinacridone Red", "PV19", "kremer 23402", "", _ROSE, ("PV19", "PR122")),
    Entry(_ROSE, "PR122", "kimera magenta"),
    Entry("Quinacridone Violet", "PV19", "kremer 23710", "", _ROSE, 1.0),
    Entry("Quinacridone Crimson", "PR202", "walter PR202", "Quinacridone Fuchsia", _ROSE, ("PR202", "PR122")),
    Entry("Quinacridone Maroon", "PR206", "kremer 23480", "Quinacridone Burnt Scarlet", _ROSE, 0.9),
    Entry("Quinacridone Burnt Orange", "PO48", "kremer 23585", "Quinacridone Burnt Sienna", _ROSE, 0.8),
    Entry("Dioxazine Violet", "PV23", "kimera violet", "Dioxazine Purple, Dioxazine, Carbazole Violet"),
    Entry("Manganese Violet", "PV16", "kremer 45350", "Mineral Violet", _BLUE, 0.4),
    Entry("Cobalt Violet", "PV14", "kremer 45800", "", _BLUE, 0.2),
    Entry("Ultramarine Violet", "PV15", "kremer 45110", "", _BLUE, 0.3),
    Entry("Ultramarine Pink", "PR259", "kremer 42601", "Ultramarine Red", _BLUE, 0.2),
    Entry(
        _BLUE,
        "PB29",
        "revigo UltramarineBlue",
        "Ultramarine, French Ultramarine, French Ultramarine Blue, Outremer, Bleu Outremer, Ultramarinblau",
    ),
    Entry("Cobalt Blue", "PB28", "revigo CobaltBlue", "Cobalt, Bleu de Cobalt, Kobaltblau"),
    Entry("Cobalt Blue Deep", "PB74", "kremer 45700", "", "Cobalt Blue", 0.9),
    Entry("Cerulean Blue", "PB35", "kremer 45730", "Cerulean", _BLUE, 0.55),
    Entry("Cerulean Blue Chromium", "PB36", "kremer 45740", "Cerulean Blue Deep", _BLUE, 0.9),
    Entry("Cobalt Teal", "PG50 PB36", "kremer 45750", "Cobalt Turquoise", _BLUE, 0.4),
    Entry("Phthalo Blue Green Shade", "PB15:3 PB15:4 PB15", "kimera blue green shade", "Phthalo Blue, Phthalo"),
    Entry("Phthalo Blue Red Shade", "PB15:1 PB15:2 PB15:6", "kimera blue red shade"),
    Entry("Phthalo Turquoise", "PB16", "kremer 23080", "", "Phthalo Blue Green Shade", 0.8),
    Entry(
        "Prussian Blue",
        "PB27",
        "revigo PrussianBlue",
        "Prussian, Paris Blue, Milori Blue, Berlin Blue, Bleu de Prusse, Preussischblau",
    ),
    Entry("Indanthrone Blue", "PB60", "kremer 23100", "Anthraquinone Blue, Indanthrone", "Phthalo Blue Red Shade", 0.7),
    Entry("Natural Indigo", "NB1 PB66", "kremer 36000", "", "Prussian Blue", 0.5),
    Entry("Phthalo Green Blue Shade", "PG7", "kimera green", "Phthalo Green"),
    Entry("Phthalo Green Yellow Shade", "PG36", "kremer 23010", "", "Phthalo Green Blue Shade", 0.75),
    Entry("Viridian", "PG18", "revigo ViridianGreen", "Viridian Green"),
    Entry(
        "Chromium Oxide Green", "PG17", "kremer 44204", "Chromium Oxide, Chrome Oxide Green, Chrome Oxide", _OXIDE, 0.8
    ),
    Entry("Cobalt Green", "PG26", "kremer 44100", "", "Viridian", 0.9),
    Entry("Green Earth", "PG23", "kremer 41700", "Terre Verte", "Viridian", 0.3, wetted=0.22),
    Entry("Yellow Ochre", "PY43 PY42", "kremer 40040", "Ochre, Ocre Jaune, Lichter Ocker", _OCHRE, 0.9),
    Entry("Gold Ochre", "PY43 PY42", "kremer 40214", "Golden Ochre", _OCHRE, 0.9),
    Entry(_OCHRE, "PY42 PY43", "kimera yellow oxide", "Mars Yellow, Yellow Iron Oxide"),
    Entry("Transparent Yellow Oxide", "PY42", "kremer 52200", "Transparent Yellow Iron Oxide", _OCHRE, 0.8),
    Entry("Burnt Sienna", "PBr7", "kremer 40430", "Terre de Sienne Brulee, Siena Gebrannt", _OXIDE, 0.5),
    Entry(
        "Raw Sienna",
        "PBr7 PY43 PY42",
        "kremer 40410",
        "Natural Sienna, Terre de Sienne Naturelle, Siena Natur",
        _OCHRE,
        0.9,
    ),
    Entry(
        "Raw Umber",
        "PBr7 PBr6",
        "kremer 40612",
        "Natural Umber, Terre d'Ombre Naturelle, Umbra Natur",
        _OXIDE,
        0.8,
        wetted=0.35,
    ),
    Entry("Burnt Umber", "PBr7 PBr6", "kremer 40710", "Terre d'Ombre Brulee, Umbra Gebrannt", _OXIDE, 0.7, wetted=0.45),
    Entry(_OXIDE, "PR101 PR102", "kimera red oxide", "Mars Red, Red Iron Oxide, English Red"),
    Entry("Venetian Red", "PR102 PR101", "kremer 40510", "Red Ochre", _OXIDE, 0.7),
    Entry("Indian Red", "PR101 PR102", "kremer 48250", "", _OXIDE, 1.1),
    Entry("Transparent Red Oxide", "PR101", "kremer 52350", "Transparent Red Iron Oxide", _OXIDE, 0.7),
    Entry("Caput Mortuum", "PR101 PR102", "kremer 48220", "Mars Violet, Violet Oxide", _OXIDE, 1.2),
    Entry("Mars Brown", "PBr6", "kremer 48300", "Brown Iron Oxide", _OXIDE, 0.9),
    Entry("Disazo Brown", "PBr23", "kremer 23493", "Gubbio Red", _ROSE, 1.0),
    Entry("Van Dyke Brown", "NBr8", "kremer 41000", "Vandyke Brown, Van Dyck Brown, Cassel Earth", _OXIDE, 0.4),
    Entry("Slate Grey", "PBk19", "kremer 40920", "Slate Gray", "Viridian", 0.3, wetted=0.2),
    Entry("Ivory Black", "PBk9", "revigo BoneBlack", "Bone Black, Noir d'Ivoire, Elfenbeinschwarz"),
    Entry("Vine Black", "PBk8", "kremer 12015", "Charcoal Black", "Ivory Black", 0.7),
    Entry("Mars Black", "PBk11", "kremer 48804", "Black Iron Oxide, Black Oxide", "Carbon Black", 0.55),
    Entry("Carbon Black", "PBk7 PBk6", "kimera black", "Lamp Black"),
)
