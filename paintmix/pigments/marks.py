"""Reading a pot's medium, kind and opacity from the plain words of its label, or of a cell in a table."""

from __future__ import annotations

import re
from functools import lru_cache

from paintmix.paints.marks import CHOICES, Marks
from paintmix.paints.palette import BUILTIN

from .library import find_pigment, read_name, sold_as
from .short_names import short_name
from .spelling import HUES, folded, usual_word

#: The words for each medium. Where a label has several, as "Water Mixable Oil Colour" does, the first row counts.
_MEDIA = {
    "ink": r"inks?(?! (?:blue|black))|encres?|tusche",
    "gouache": r"gouaches?|guazzo|poster (?:colou?r|paint)s?",
    "oil": r"oils?|alkyds?|huiles?|oleos?|olio|olfarben?",
    "acrylic": r"acryl\w*|acrilic\w+|akryl\w*",
    "watercolour": r"water[ -]?colou?rs?|aquarel\w*|acuarelas?|acquerell[oi]|(?:half|whole|full) pans?",
}
#: Ranges that are sold in one medium alone. They count where no plain word does.
_RANGES = {
    "watercolour": r"cotman|horadam|qor|aquafine|mission gold|white nights|gansai|primatek",
    "oil": r"winton|georgian|griffin|mussini|norma|gamblin|williamsburg|michael harding",
    "acrylic": r"galeria|cryla|system ?3|liquitex|(?:heavy|soft) body|citadel|vallejo|army painter|apple barrel",
}
#: These name a kind wherever they stand. A few are the best known of the hobby ranges' own names for metals.
_KINDS = {
    "varnish": r"varnish|vernis|firnis|lacquer|sealer|top ?coat",
    "texture": r"textured?|paste|crackle|pumice|(?:glass|micro) ?beads|gesso",
    "fluorescent": r"fluorescent|fluoro?|neon|day-?glo|phosphorescent|glow in the dark",
    "pearl": r"iridescent|interference|pearlescent|pearli[sz]ed|duochrome|shimmer|glitter|mica|colou?r ?shift",
    "metallic": r"(?<!non[ -])metal(?:l?ic)?s?|gunmetal|(?:chain|plate) ?mail|leadbelcher|ironbreaker|retributor",
    "shade": r"(?:quick|earth|flesh)shade|washe?s?|panel liner",
}
#: These name a kind only as the name's last word: Antique Gold is a metal, and Gold Ochre is not.
_LAST_WORDS = {
    "metallic": r"gold|silver|copper|bronze|brass|steel|pewter|platinum|alumini?um|chrome",
    "pearl": r"pearl",
    "shade": r"glaze",
}
_OPACITIES = {
    "semi-transparent": r"semi[ -]?transp\w*|translucent|s/?t|halblasierend",
    "semi-opaque": r"semi[ -]?opaque|s/?o|halbdeckend",
    "transparent": r"transp\w*|t|lasierend",
    "opaque": r"opaque|o|deckend",
}
#: In a column, these say that a pot is what each kind's name says, though in a label they would not.
_IN_A_CELL = {
    "paint": r"paint|ordinary|normal|regular|standard",
    "shade": r"shades?|contrast|speed ?paint",
    "medium": r"medium|thinner|retarder",
    "texture": r"technical",
}


def _first(table: dict[str, str], text: str, ending: str = r"\b") -> str:
    return next((name for name, words in table.items() if re.search(rf"\b(?:{words}){ending}", text)), "")


@lru_cache(8192)
def marks_in_label(label: str) -> Marks:
    """Read the marks that a label states plainly.

    >>> marks_in_label("Liquitex Iridescent Bright Gold")
    Marks(medium='acrylic', kind='pearl', opacity='')
    """
    text = folded(label)
    name = short_name(label)
    kind = _kind_in(text, name)
    medium = "" if kind == "shade" else _first(_MEDIA, text) or _first(_RANGES, text)  # Nuln Oil is no oil
    is_transparent = re.search(r"(?<!semi[ -])\btransparent\b", text)
    return Marks(medium, kind, "transparent" if is_transparent else "")


def _kind_in(label: str, name: str) -> str:
    if re.search(r"\bshade\b", label) and not _is_leaning(name):
        return "shade"
    if find_pigment(name) or sold_as(name):
        return ""
    last = _first(_LAST_WORDS, folded(name), r"\W*(?:(?:light|deep|dark|pale|fine|\d+)\W*)*$")
    is_known = last and (name in BUILTIN or read_name(name)[0] is not None)  # as King's Gold and Rich Green Gold are
    return _first(_KINDS, label) or ("" if is_known else last)


def _is_leaning(name: str) -> bool:
    """Tell whether "Shade" only says which way a paint leans, as in Phthalo Blue Green Shade, and not Sepia Shade."""
    before, shade, _ = folded(name).partition("shade")
    words = [usual_word(word) for word in re.findall(r"[a-z]+", before)]
    if not shade or len(words) < 2:
        return False
    return (words[-1] in HUES and words[-2] in HUES) or read_name(name)[0] is not None


def mark_in_cell(mark: str, cell: str) -> str:
    """Read a table's cell as a "medium", a "kind" or an "opacity". Give "" if it names none."""
    text = folded(cell).strip()
    if text in CHOICES[mark]:
        return text
    if mark == "medium":
        return _first(_MEDIA, text)
    if mark == "opacity":
        return next((name for name, words in _OPACITIES.items() if re.fullmatch(words, text)), "")
    alone = (name for name, words in _IN_A_CELL.items() if re.fullmatch(words, text))
    return _first(_KINDS, text) or _first(_LAST_WORDS, text) or next(alone, "")
