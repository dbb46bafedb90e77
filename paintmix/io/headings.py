"""What a table's columns mean, as far as their headings tell."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from paintmix.errors import PaintmixError, quote_value

_CHANNELS = {"r": "red", "g": "green", "b": "blue"}
_SIGMA = ("sigma", "σ", "sd", "std", "stdev", "stddev")
#: What a log may put before or after the heading of a colour, as in "measured_red" or "hex_result".
_MEASURED = (
    *("measured", "meas", "observed", "obs", "actual", "result", "resulting", "reading", "scanned", "scan", "photo"),
    *("sampled", "swatch", "dry", "dried", "final", "output", "out", "mean", "average", "avg", "median"),
)
_AS_MEASURED = tuple(form for word in _MEASURED for form in (word + "{}", "{}" + word))
_LAB = rf"(cie|lab|cielab|{'|'.join(_MEASURED)})?"
#: The headings of red, of green and of blue, best first and each in the same order.
_CHANNEL_HEADINGS = [
    [
        short,
        f"srgb{short}",
        *(form.format(word) for word in (short, long) for form in _AS_MEASURED),
        long,
        f"rgb{short}",
    ]
    for short, long in _CHANNELS.items()
]
#: The headings of each role that one column fills, best first, as `heading_key` spells them.
_ROLES: dict[str, tuple[str, ...]] = {
    "recipe": ("recipe", "recipes", "mix", "mixture", "formula"),
    "name": ("name", "paintname", "colorname", "paint", "names", "paints", "samplename", "swatchname", "dataname"),
    "weak name": ("sample", "swatch", "label", "title", "trial", "target", "description", "pigment", "sampleid"),
    "hex": (
        *("hex", "hexcode", "hexcolor", "hexvalue", "colorhex", "rgbhex", "html", "rgb", "srgb"),
        *(form.format(word) for word in ("hex", "rgb", "srgb") for form in _AS_MEASURED),
        *("measuredcolor", "observedcolor", "resultcolor", "resultingcolor"),
    ),
    "code": ("code", "productcode", "sku", "colorcode", "itemno", "reference", "ref"),
    "set": ("set", "range", "line", "productline", "collection", "series", "brand", "manufacturer", "maker", "type"),
    "pigment": (
        *("pigment", "pigments", "pigmentcode", "pigmentcodes", "pigmentindex", "pigmentno", "pigmentnumber"),
        *("pigmentnumbers", "pigmentid", "pigmentsused", "pigmentcontent", "pigmentcomposition", "pigmentinfo"),
        *(
            index + ending
            for index in ("colorindex", "ci", "pigmentci", "cipigment")
            for ending in ("", "name", "names", "code", "codes", "no", "number", "genericname")
        ),
        *("cin", "cigeneric", "codes"),
    ),
    "ratio": (
        *("ratio", "ratios", "mixratio", "mixingratio", "parts", "proportion", "proportions"),
        *("ratioab", "ab", "ratioba", "amounts", "quantities"),
    ),
    "illuminant": ("illuminant", "whitepoint", "illuminantobserver", "illobs", "illumination", "lightsource", "white"),
    "observer": ("observer", "observerangle", "standardobserver", "obs"),
    "specular": ("specularcomponent", "specular", "scisce", "spinspex", "specularmode", "grouptraits"),
    "column": ("column", "col"),
    **{role: (role,) for role in ("row", "flag", "source", "doubt")},
    "by eye": ("byeye",),
    "over": ("over", "paintedover", "glazedover", "laidover"),
    "coats": ("coats", "layers", "numberofcoats"),
}
#: Headings that cannot change what a row means, so that they are passed over without a note.
_REMARKS = re.compile(
    r"notes?|comments?|remarks?|details?|date\w*|time|timestamp|id|no|nr|number|index|price|url|link|size|stock|total|sum"
    r"|lightfastness|permanence|opacity|transparency|sampleloc|device\w*|density\w*|[ch]\*(ab)?"
    r"|(d|δ|delta)([lcahb]\*?(cmc|\d+)?|[ch]\*?ab|e\*?(ab|uv|cmc\w*|cie\w*|\d\w*)?)|"
)
#: The headings of a column that names one paint of a mix.
PAINT = r"(?:paint|color|pigment|component|ingredient|colorant|tube)"
#: The headings of a column that says how much of a paint there is.
AMOUNT = (
    r"(?:parts?|amounts?|amt|weight|wt|mass|volume|vol|grams?|mg|g|ml|drops?|scoops?|tsp|units?|qty|quantity|ratio"
    r"|share|fraction|proportion|percent(?:age)?|pct)"
)
#: A heading such as "% 1" or "A (%)".
_SLOT_PERCENT = re.compile(r"% ?(?:of )?([1-9a-f])|([1-9a-f]) ?(?:%|\(%\))")
#: A heading such as "Paint 1 (g)".
_PAINT_IN_UNITS = re.compile(
    rf"{PAINT}[ _]?([1-9a-f]?) ?(?:[(\[](?:{AMOUNT}|%)[)\]]|%)|% ?(?:of )?{PAINT} ?([1-9a-f]?)"
)
#: Each kind of instrument reading, and the spellings of its three coordinates.
_COORDINATES: dict[str, tuple[str, str, str]] = {
    "Lab": (rf"{_LAB}l(\*|star)?", rf"{_LAB}a(\*|star)?", rf"{_LAB}b(\*|star)?"),
    "LCh": (r"(cie|lab|lch)?l(\*|star)?", r"(cie|lab|lch)?c(\*|star)?(ab)?", r"(cie|lab|lch)?h\*?(ab)?"),
    "XYZ": (r"(cie|xyz)?x", r"(cie|xyz)?y", r"(cie|xyz)?z"),
}
# What a heading may say of how a reading was made, outside brackets too.
_QUALIFIER = re.compile(r"\(.*?\)|\[.*?\]|d[5-7][05](\s*[/_]\s*(2|10)°?)?|hunter(?!lab)|(?<![a-z])sc[ie](?![a-z])")
#: The heading of one band of a spectrum, such as "R400" or "400 nm".
_WAVELENGTH = re.compile(r"(?:r|nm|spectral_?nm|spectral|spec|wl|%r)?[ _]?([3-8]\d\d)(?:[.,]0+)? ?(?:nm)?")
#: The fewest columns of wavelengths that are taken for a spectrum.
FEWEST_BANDS = 6


class Coordinates(NamedTuple):
    """Three columns of an instrument's reading. `qualifier` is what their headings add, such as "(D65)"."""

    space: str
    columns: tuple[int, ...]
    qualifier: str


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text[:80]).casefold()


def heading_key(text: str) -> str:
    """A heading without its case, punctuation, units and qualifiers."""
    folded = _folded(text).replace("colour", "color")
    if amount := _SLOT_PERCENT.fullmatch(folded) or _PAINT_IN_UNITS.fullmatch(folded):
        return "amount" + (amount[1] or amount[2] or "")
    if folded == "%":
        return "percent"
    bare = re.sub(r"0\s*[-–]\s*255", "", _QUALIFIER.sub("", folded))
    return re.sub(r"[^\w*]|_", "", bare)


def wavelength_of(text: str) -> float | None:
    """The nanometres in a heading such as "400nm"."""
    match = _WAVELENGTH.fullmatch(text.lower())
    return float(match[1]) if match else None


class Columns:
    """The role of each column, from a header row. Columns in `without` get none."""

    def __init__(self, header: Sequence[str], without: Sequence[int] = ()) -> None:
        self.header = header
        self.without = tuple(without)
        self.keys = ["\0" if i in without else heading_key(cell) for i, cell in enumerate(header)]
        self._number_repeated_paints()
        self._at = {role: at for role, spellings in _ROLES.items() if (at := self._first(spellings)) is not None}
        if "over" not in self._at:
            self._at.pop("coats", None)  # with no ground, they only say how a swatch was made to hide it
        self.readings = self._find_readings()
        if not self.readings and "illuminant" in self._at and self.keys[self._at["illuminant"]] == "white":
            del self._at["illuminant"]  # with no reading to have a white point, it is white paint
        self.rgb = self._find_rgb()
        self.sigma = self._three(
            [[h for word in _SIGMA for c in pair for h in (word + c, c + word)] for pair in _CHANNELS.items()]
        )
        self.unclipped = self._three([[f"unclipped{c}"] for c in _CHANNELS])
        bands = sorted((nm, i) for i, cell in enumerate(header) if (nm := wavelength_of(cell)))
        self.spectrum = bands if len(bands) >= FEWEST_BANDS else []
        self._find_other_names()

    def at(self, role: str) -> int | None:
        """The column with this role."""
        return self._at.get(role)

    def every(self, role: str) -> list[int]:
        """All the columns whose heading could fill this role."""
        return [self.keys.index(spelling) for spelling in _ROLES[role] if spelling in self.keys]

    def label(self, prefer: str = "name") -> int | None:
        """The column that says what each row is."""
        return next((self._at[role] for role in (prefer, "name", "recipe", "weak name") if role in self._at), None)

    @property
    def has_color(self) -> bool:
        """Whether the columns give a colour in any form."""
        return bool(self.rgb or self.readings or self.spectrum or "hex" in self._at)

    @property
    def has_device_rgb(self) -> bool:
        """CGATS's RGB_R, RGB_G and RGB_B are what a printer was sent, and not what was measured."""
        return bool(self.rgb) and self.header[self.rgb[0]] == "RGB_R"

    @property
    def unknown(self) -> list[int]:
        """The columns that have no role, and are not plainly remarks."""
        known = {*self.rgb, *self.sigma, *self.unclipped, *self._at.values(), *(i for _, i in self.spectrum)}
        known.update(i for reading in self.readings for i in reading.columns)
        known.update(
            i for role in _ROLES.keys() - {"over", "coats"} for i in self.every(role) if self.keys[i] != "white"
        )
        if self.readings:  # chroma and hue follow the lightness; elsewhere, C is a paint
            known.update(i for i, key in enumerate(self.keys) if key in ("c", "h") and i > self.readings[0].columns[0])
        return [i for i, key in enumerate(self.keys) if i not in known and not _REMARKS.fullmatch(key)]

    def check_unique(self) -> None:
        """Refuse a header that has a column in use twice."""
        in_readings = {i for reading in self.readings for i in reading.columns}
        for column in (self.at("recipe"), self.at("name"), self.at("hex"), *self.rgb):
            twins = [i for i, key in enumerate(self.keys) if column is not None and key == self.keys[column]]
            if len(set(twins) - in_readings) > 1:
                raise PaintmixError(f"two columns are headed {quote_value(self.header[twins[0]])}. Rename or drop one.")

    def _number_repeated_paints(self) -> None:
        """Paint, Amount, Paint, Amount is Paint 1, Amount 1, Paint 2, Amount 2."""
        paints = [i for i, key in enumerate(self.keys) if re.fullmatch(PAINT, key)]
        amounts = [i for i, key in enumerate(self.keys) if re.fullmatch(AMOUNT, key) and key != "g"]
        if 1 < len(paints) == len(amounts) and len({self.keys[i] for i in paints}) == 1:
            for slot, pair in enumerate(zip(paints, amounts, strict=True), 1):
                for i in pair:
                    self.keys[i] += str(slot)

    def _first(self, spellings: Sequence[str], besides: Sequence[int] = ()) -> int | None:
        present = filter(set(self.keys).__contains__, spellings)
        found = (i for spelling in present for i, key in enumerate(self.keys) if key == spelling and i not in besides)
        return next(found, None)

    def _three(self, spellings: Sequence[Sequence[str]], besides: Sequence[int] = ()) -> list[int]:
        found = [at for each in spellings if (at := self._first(each, besides)) is not None]
        return found if len(found) == 3 else []

    def _find_rgb(self) -> list[int]:
        """Three channels spelt alike come first, since a lone "Blue" beside `r,g,b` is a paint."""
        taken = [i for reading in self.readings for i in reading.columns]
        keys = set(self.keys)
        for alike in zip(*_CHANNEL_HEADINGS, strict=True):
            if keys.issuperset(alike) and (found := self._three([[spelling] for spelling in alike], taken)):
                return found
        return self._three(_CHANNEL_HEADINGS, taken)

    def _find_readings(self) -> list[Coordinates]:
        """Each three coordinates that share a qualifier. Of two columns headed "b", b* is the one after a*."""
        qualifiers = [" ".join(match[0] for match in _QUALIFIER.finditer(_folded(cell))) for cell in self.header]
        found = []
        for space, patterns in _COORDINATES.items():
            first, second, third = ([i for i, k in enumerate(self.keys) if re.fullmatch(p, k)] for p in patterns)
            for start in first if second and third else ():
                columns = [start]
                for candidates in (second, third):
                    order = sorted(candidates, key=lambda i: (qualifiers[i] != qualifiers[start], i < columns[-1], i))
                    columns.append(order[0])
                found.append(
                    Coordinates(space, tuple(columns), " ".join(dict.fromkeys(qualifiers[i] for i in columns)))
                )
        return found

    def _find_other_names(self) -> None:
        """Colour heads the names in one file and the hex in the next. Instruments write Trial Name and the like."""
        either = self._first(("color", "colors"))
        if either is not None and not self.has_color and self.label() is not None:
            self._at["hex"] = either
        elif either is not None:
            self._at.setdefault("name", either)
        for i, key in enumerate(self.keys):
            if re.fullmatch(r"(product|item|trial|batch|specimen|measurement|shade|english|pigment)name", key):
                self._at.setdefault("name", i)


def is_color_header(cells: Sequence[str]) -> bool:
    """Whether a row heads a table of labelled colours."""
    columns = Columns(cells)
    return columns.has_color and columns.label() is not None
