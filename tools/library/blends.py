"""Write blends.json: the convenience colours and hues that makers blend, fitted from the shipped pigments.

The catalogue says what each blend usually holds and how it usually looks. Those looks are model-labelled, not measured.
Run this again whenever pigments.json changes.
"""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares

from paintmix.gslc import Vector
from paintmix.io.json_documents import to_json
from paintmix.pigments import library
from paintmix.pigments.library import SURFACE, Composition, Pigment, all_pigments
from paintmix.pigments.proportions import as_blend, cie94, color_of, expected_parts, looks_of

_ABOUT = (
    "Written by `python -m tools.library.blends`. The blends are typical, and no maker's: their shares "
    "are fitted to model-labelled colours. Which names are common, and what they hold, is partly from Ron Hockman's "
    "watercolour labels (github.com/rhockman/pigment_database, MIT)."
)
#: σ of a pure colour, in CIE94.
_PURE_SIGMA = 3.0
#: σ of a tint, in CIE94.
_TINT_SIGMA = 2.0
#: σ of the log of a share, about the share that `expected_parts` gives.
_SHARE_SIGMA = 2.0

# Names | pigments, by name where a code is shared | Lab of the thick paint | Lab of one part in four of titanium white.
# A blend that holds much white has no tint here, since its pure colour already settles its proportions. In place of
# the colours, a hue has the pigment that it imitates, and takes that pigment's aliases with "Hue" after them.
_CATALOGUE = """
Mixing White; Transparent White; Tinting White | PW4, PW6 | 95 -1 2
Soft White; Soft Mixing White; Titanium Zinc White; Mixed White | PW6, PW4 | Titanium White
Warm White; Ivory White; Antique White | PW6, PY42 | 94 0 10
Cool White | PW6, PB29, PBk9 | 93 -1 -3
Buff Titanium; Unbleached Titanium; Titan Buff; Buff White; Unbleached Titanium White | PW6, PY42, Raw Umber | 79 2 17
Parchment | PW6, PY42, PG7, PBk9 | 85 -2 12
Flake White Hue; Flake White Replacement; Lead White Hue | PW4, PW6 | Lead White

Primary Yellow; Process Yellow | PY74, PY3, PW6 | 86 -3 86 | 93 -9 52
Permanent Yellow Light | PY3, PY74 | 85 -6 86 | 93 -11 53
Permanent Yellow Medium; Permanent Yellow | PY74, PY83, PW6 | 81 8 84 | 91 -4 56
Permanent Yellow Deep; Golden Yellow | PY74, PY110, PW6 | 76 22 80 | 88 4 54
Gamboge; New Gamboge; Gamboge Hue; Gamboge Nova | PY74, PY150, PY110 | 70 21 74 | 88 2 52
Indian Yellow; Indian Yellow Hue | PY83, PY110, PY150 | 64 34 70 | 85 8 54
Quinacridone Gold; Quinacridone Gold Hue; Quinacridone Nickel Azo Gold | PY150, PO48 | 36 26 38 | 76 11 39
Stil de Grain; Brown Pink | PY150, Transparent Red Oxide, PBk9 | 30 16 28 | 75 7 30
Bronze Yellow | PY42, Red Oxide, PBk11 | 48 11 38
Naples Yellow Hue; Naples Yellow Medium Hue | PW6, PY42, PY83, PO73 | 80 10 44
Naples Yellow Light; Naples Yellow Light Hue | PW6, PY74, PY42, PO73 | 88 2 36
Naples Yellow Deep; Naples Yellow Deep Hue | PBr24, PW6, PY83 | 74 15 54
Naples Yellow Red; Naples Yellow Red Hue; Naples Orange | PW6, PY42, PO73 | 80 17 28
Jaune Brillant; Brilliant Yellow Light | PW6, PY74, PO73 | 88 7 32
Lemon Yellow Hue | PY3, PW6 | Cadmium Lemon
Cadmium Lemon Hue | PY3, PW6 | Cadmium Lemon
Cadmium Yellow Light Hue | PY3, PY74, PW6 | Cadmium Yellow Light
Cadmium Yellow Medium Hue | PY74, PY83, PW6 | Cadmium Yellow Medium
Cadmium Yellow Deep Hue | PY74, PY83, PO73, PW6 | Cadmium Yellow Deep
Chrome Yellow Hue | PY74, PY83, PW6 | Chrome Yellow
Aureolin Hue; Aureolin Modern | PY151, PY150, PW4 | Aureolin
Yellow Ochre Hue | PY42, Red Oxide, PW6 | Yellow Ochre

Yellow Orange; Cadmium Yellow Orange | PY83, PO73, PY74, PW6 | 71 34 76 | 85 12 48
Red Orange; Cadmium Red Orange | PO20, Cadmium Red Light | 53 58 59 | 75 31 26
Cadmium Orange Hue | PO73, PY83, PY74, PW6 | Cadmium Orange
Cadmium Red Light Hue | PR255, PO73, PY74, PW6 | Cadmium Red Light
Cadmium Red Medium Hue | PR170, PO73, PW6 | Cadmium Red Medium
Cadmium Red Deep Hue | PR170, PR179, PO73, PW6 | Cadmium Red Deep
Vermilion Hue | PR255, PO73, PW6 | 48 60 46 | 73 36 19
Primary Red | PR254, Quinacridone Red | 39 62 35 | 66 45 5
Alizarin Crimson Hue | PR177, PR179, PR122 | Alizarin Crimson
Crimson Lake | PR177, PR170, PR122 | 25 46 20 | 62 39 1
Carmine Hue; Permanent Carmine | PR264, Quinacridone Rose | 27 49 17 | 62 40 0
Rose Madder Hue; Permanent Madder Lake | Quinacridone Rose, PR177, PO48 | 28 48 21 | 66 37 4
Rose Dore; Pink Madder | Quinacridone Red, PY74, PW4 | 45 54 30 | 79 27 10
Brown Madder; Brown Madder Alizarin | PR206, PR179, PBk9 | 21 29 17 | 64 25 11
Burgundy; Bordeaux; Wine Red | PR177, Quinacridone Violet | 19 35 8 | 58 30 -2
Primary Magenta; Process Magenta | Quinacridone Rose, PR122, PW6 | 36 57 11 | 65 44 -9

Flesh Tint; Flesh; Flesh Pink; Portrait Pink; Peach Pink; Pale Rose Blush | PW6, PY42, PR255 | 75 22 21
Light Portrait Pink; Light Flesh | PW6, PO73, PY42, Quinacridone Red | 83 18 15
Shell Pink | PW6, PO73, Quinacridone Red | 81 24 12
Coral Pink | PW6, PO73, Quinacridone Red | 66 46 26
Brilliant Pink; Rose Pink | PW6, Quinacridone Red, PO73, PR122 | 66 46 2
Light Magenta | PW6, PR122, PR9 | 69 39 -1
Medium Magenta | PW6, PR122, PV23 | 50 51 -19

Mauve; Permanent Mauve | Quinacridone Violet, PB29, PR122 | 16 25 -17 | 59 23 -22
Purple Lake; Purple Madder | Quinacridone Violet, PR177, PV23 | 16 25 1 | 57 25 -9
Red Violet | PR122, PV23, PW6 | 23 36 -13 | 60 36 -23
Blue Violet | PB29, PV23, PW6 | 17 27 -37 | 57 18 -38
Medium Violet | PV23, PR122, PW6 | 32 32 -28
Light Violet; Brilliant Purple | PW6, PV23, PR122, PB29 | 55 26 -36
Lilac | PW6, PR122, PV23, PB29 | 68 25 -23
Lavender | PW6, PB29, PV23 | 66 12 -31
Cobalt Violet Hue | PR122, PV23, PW4, PW6 | 32 42 -29 | 76 19 -17
Manganese Violet Hue | PR122, PV23, PW4 | Manganese Violet

Indigo; Indigo Blue; Indigo Hue | PB27, PB29, PBk7, PV23 | 11 2 -9 | 48 0 -20
Navy Blue | PB29, PB15:1, PV23, PBk7 | 13 6 -20 | 53 1 -24
Primary Cyan; Process Cyan; Primary Blue; Cyan Blue | PB15:3, PW6, PG7 | 34 -3 -42 | 66 -17 -34
Brilliant Blue; Azure Blue | PW6, PB15:3, PG7 | 51 -13 -42
King's Blue; Royal Blue; King's Blue Deep | PW6, PB29, PB15:1 | 54 1 -43
King's Blue Light; Royal Blue Light | PW6, PB29, PB15:1 | 70 -6 -30
Light Blue Permanent | PW6, PB15:3, PG7 | 69 -22 -28
Sky Blue; Horizon Blue | PW6, PB15:3, PB29 | 69 -13 -31
Light Ultramarine Blue; Light Blue Violet | PW6, PB29, PB15:1 | 63 3 -40
Light Phthalo Blue | PW6, PB15:3 | 77 -16 -23
Verditer Blue | PB28, PW6, PB36 | 57 -2 -42
Cobalt Blue Hue | PB29, PB15:1, PW6 | 32 17 -55 | 69 -1 -35
Cerulean Blue Hue; Cerulean Hue | PB15:3, PW6, PB29, PG7 | 44 -7 -41 | 75 -13 -26
Manganese Blue Hue | PB15:3, PG7, PW4 | 39 -12 -37 | 79 -17 -22
Prussian Blue Hue | PB15:1, PB29, PV23, PBk7 | 11 4 -12 | 50 -4 -30
Smalt Hue | PB29, PV23, PBk9, PW4 | 19 16 -37 | 69 4 -24
Azurite Hue | PB15:3, PB29, Raw Umber, PW4 | 26 -4 -26 | 71 -10 -19

Marine Blue | PB15:3, PG7 | 12 -3 -16 | 65 -30 -21
Peacock Blue | PB15:3, PG7, PW4 | 24 -8 -26 | 68 -24 -27
Turquoise Blue | PW6, PB15:3, PG7 | 54 -30 -25
Turquoise Green; Aqua Green; Bright Aqua Green | PW6, PG7, PB15:3 | 62 -44 -8
Light Turquoise | PW6, PG7, PB15:3 | 72 -33 -14
Cobalt Teal Hue; Cobalt Turquoise Hue | PW6, PG7, PB15:3 | 61 -36 -15

Sap Green; Permanent Sap Green; Sap Green Hue | PG7, PY150, PO48, PY83 | 20 -10 16 | 69 -18 25
Hooker's Green; Hooker's Green Hue | PG7, PY150, PBk9, PY110 | 18 -11 9 | 65 -21 14
Hooker's Green Light | PG7, PY150, PY42, PO48 | 25 -20 17 | 71 -27 23
Hooker's Green Deep | PG7, PY150, PBk9, PB15:3 | 14 -8 3 | 61 -21 6
Olive Green; Olive Green Hue | PY42, PY150, PG7, PBk9, Red Oxide | 27 -4 20 | 71 -6 23
Light Olive Green | PY42, PY74, PG7, PBk9 | 46 -9 39 | 79 -9 32
Moss Green | PY129, PG7, PY42, PBk9 | 33 -11 28 | 74 -13 33
Forest Green; Pine Green | PG7, PY42, PY150, PBk9 | 21 -15 7 | 66 -21 7
Prussian Green | PB27, PG7, PY150 | 13 -8 0 | 58 -22 -3
Permanent Green; Permanent Green Medium | PG7, PY74, PW6 | 40 -45 23 | 74 -36 18
Permanent Green Light; Brilliant Green | PY3, PG7, PW6, PY74 | 51 -49 37 | 80 -35 27
Permanent Green Deep | PG7, PY74, PW6 | 29 -33 9 | 71 -36 7
Emerald Green; Emerald Green Hue; Paul Veronese Green; Veronese Green | PG7, PY3, PW6 | 49 -52 15
Light Emerald Green | PW6, PG7, PY3 | 67 -47 20
Cadmium Green; Cadmium Green Hue | PG18, Cadmium Yellow Light, PG7 | 48 -39 35 | 80 -25 25
Cadmium Green Light; Cadmium Green Light Hue | Cadmium Yellow Light, PG18, PW4 | 64 -37 56 | 86 -23 39
Cinnabar Green; Cinnabar Green Deep; Chrome Green; Chrome Green Hue | PY74, PB27, PG36, PY42 | 32 -22 19 | 70 -22 17
Cinnabar Green Light | PY74, PG7, PY42, PW6 | 57 -28 50 | 83 -21 37
Leaf Green; Grass Green | PY74, PG7, PW6 | 55 -37 48 | 82 -27 36
Light Green; Spring Green; May Green | PY3, PG7, PW6, PY74 | 65 -42 52
Yellow Green; Lime Green; Vivid Lime Green; Brilliant Yellow Green | PY3, PY74, PG7, PW6 | 73 -31 63
Light Phthalo Green; Mint Green | PW6, PG36, PG7 | 81 -32 4
Sage Green; Green Grey | PW6, PG17, PBk9, PY42 | 60 -11 11
Viridian Hue; Viridian Green Hue | PG7, Raw Umber, PW4 | 20 -22 -1 | 73 -32 -3
Cobalt Green Hue | PG36, PY42, PW4 | Cobalt Green
Green Earth Hue; Terre Verte Hue | PG7, Raw Sienna, PBk9, PW4 | 32 -11 12 | 80 -9 8
Chromium Oxide Green Hue | PG36, PY42, PBk9, PY74, PW6 | Chromium Oxide Green

Sepia; Sepia Hue; Sepia Brown | Burnt Umber, PBk7, PY42 | 15 4 6 | 62 3 8
Warm Sepia | Burnt Umber, PBk7, Burnt Sienna | 17 8 9 | 65 6 11
Van Dyke Brown Hue; Vandyke Brown Hue | Burnt Umber, PBk9 | 15 5 5 | 65 4 7
Asphaltum; Bitumen | Transparent Red Oxide, PBk9, PY150 | 15 7 8 | 66 7 15
Brown Ochre | PY43, Burnt Sienna, Raw Umber | 41 17 32 | 81 7 19
Raw Sienna Hue | PY42, Red Oxide, PBk9 | Raw Sienna
Burnt Sienna Hue | Transparent Red Oxide, PBk9, PY42 | Burnt Sienna
Raw Umber Hue | PY42, PBk9, Transparent Red Oxide, PY150 | Raw Umber
Burnt Umber Hue | Transparent Red Oxide, PBk9, PY42 | Burnt Umber

Payne's Grey; Gris de Payne | PB29, PBk9, PBk7 | 12 0 -5 | 56 -1 -11
Davy's Grey | PBk19, PW4, PG17, PBk9, PY42 | 38 -3 7 | 80 -2 4
Neutral Tint | PBk7, PB15:1, Quinacridone Violet | 11 2 -2 | 52 2 -6
Shadow Violet | PB29, PO73, PG18 | 17 5 -7 | 68 4 -8
Neutral Grey Light; Light Grey | PW6, PBk9, Raw Umber | 72 0 0
Neutral Grey; Neutral Grey Medium | PW6, PBk9, Raw Umber | 52 0 0
Neutral Grey Deep; Deep Grey | PBk9, PW6, Raw Umber | 35 0 0
Warm Grey | PW6, Raw Umber, PBk9, Red Oxide | 59 2 8
Cool Grey; Cold Grey | PW6, PBk9, PB29 | 58 -1 -4
Blue Grey | PW6, PB29, PBk9, PB15:3 | 55 -3 -14
Violet Grey | PW6, PV15, PBk9, PR122 | 62 8 -13
Charcoal Grey | PBk9, Raw Umber, PW4 | 17 0 1 | 64 0 1
Blue Black | PBk9, PB29 | 10 0 -2 | 61 -1 -6
Chromatic Black | PG36, Quinacridone Red | 11 0 0 | 60 0 -2
Ivory Black Hue | PBk11, PBk7, Burnt Umber | Ivory Black
"""


class BlendSpec(NamedTuple):
    """A blend of the catalogue: its name and aliases, what it holds, and how it should look, as Lab."""

    names: tuple[str, ...]
    pigments: tuple[Pigment, ...]
    pure: Vector
    tint: Vector | None = None


def catalogue() -> list[BlendSpec]:
    """Every blend, from whites round the hues to browns and greys."""
    return [_entry(*line.split(" | ")) for line in _CATALOGUE.splitlines() if line]


def _entry(names: str, holds: str, *looks: str) -> BlendSpec:
    own = names.split("; ")
    pigments = tuple(map(_pigment, holds.split(", ")))
    if looks[0][0].isdigit():
        pure, *tint = map(_lab, looks)
        return BlendSpec(tuple(own), pigments, _with_surface(pure), *tint)
    imitated = _pigment(looks[0])
    if own[0] == f"{imitated.name} Hue":
        own += [f"{alias} Hue" for alias in imitated.aliases]
    return BlendSpec(tuple(own), pigments, *looks_of(imitated))


def _lab(text: str) -> Vector:
    lightness, a, b = map(float, text.split())
    return lightness, a, b


def _with_surface(lab: Vector) -> Vector:
    """Add white light. CIELAB is taken as a plain cube root, which it is for all but the blackest colours."""
    lightness, a, b = lab
    roots = (lightness + 16) / 116 + np.array([a / 500, 0, -b / 200])
    x, y, z = np.cbrt(SURFACE + (1 - SURFACE) * roots**3).tolist()
    return 116 * y - 16, 500 * (x - y), 200 * (y - z)


def _pigment(text: str) -> Pigment:
    """By its name or its code. `find_pigment` would read the file that is being written."""
    found = [pigment for pigment in all_pigments() if pigment.name == text] or library.with_code(text)
    if not found:
        raise LookupError(f"The catalogue of blends names {text}, which the library lacks.")
    return found[0]


def fit(entry: BlendSpec) -> Composition:
    """The most probable shares, by least squares on their logs.

    `proportions.fitted_parts` does this for a painter's rough colour. Here the shares may stray much further from
    those expected, as a pale tint's must.
    """
    expected = np.log([share for _, share in expected_parts(entry.pigments, None)])

    def parts(logs: NDArray[np.float64]) -> Composition:
        return tuple(zip(entry.pigments, (np.exp(logs) / np.exp(logs).sum()).tolist(), strict=True))

    def residuals(logs: NDArray[np.float64]) -> NDArray[np.float64]:
        pure, tint = looks_of(as_blend(parts(logs)))
        terms = [_differences(pure, entry.pure) / _PURE_SIGMA, (logs - expected) / _SHARE_SIGMA]
        if entry.tint:
            terms.append(_differences(tint, entry.tint) / _TINT_SIGMA)
        return np.concatenate(terms)

    best = least_squares(residuals, expected, ftol=1e-6).x
    return tuple((pigment, float(f"{share:.3g}")) for pigment, share in parts(best))


def _differences(lab: Vector, target: Vector) -> NDArray[np.float64]:
    """Lightness, chroma and hue, weighted as in CIE94 about the target."""
    aim = complex(*target[1:])
    turned = (complex(*lab[1:]) - aim) * np.exp(-1j * np.angle(aim))
    return np.array([lab[0] - target[0], turned.real / (1 + 0.045 * abs(aim)), turned.imag / (1 + 0.015 * abs(aim))])


def misses(entry: BlendSpec, parts: Composition) -> tuple[float, float]:
    """How far these parts are from the entry's pure colour and from its tint, in CIE94."""
    pure, tint = looks_of(as_blend(parts))
    return cie94(pure, entry.pure), cie94(tint, entry.tint or tint)


def describe(entry: BlendSpec, parts: Composition) -> dict[str, object]:
    """A blend as blends.json holds it."""
    name, *aliases = entry.names
    shares = {pigment.name: share for pigment, share in parts}
    return {"name": name, "aliases": aliases, "color": list(color_of(parts)), "parts": shares}


def main(words: Sequence[str] | None = None) -> None:
    """Write blends.json, and list the blends that are furthest from how they should look."""
    parser = argparse.ArgumentParser("python -m tools.library.blends", description=__doc__)
    shipped = Path(library.__file__).parent
    parser.add_argument("output", type=Path, nargs="?", default=shipped, help="the folder to write to")
    folder = parser.parse_args(words).output
    fitted = {entry: fit(entry) for entry in catalogue()}
    blends = [describe(entry, parts) for entry, parts in fitted.items()]
    (folder / "blends.json").write_text(to_json({"about": _ABOUT, "blends": blends}) + "\n", "utf-8")
    missed = {entry.names[0]: misses(entry, parts) for entry, parts in fitted.items()}
    for name in sorted(missed, key=lambda name: -max(missed[name]))[:10]:
        print(f"{name}: the pure colour is {missed[name][0]:.1f} away, and the tint {missed[name][1]:.1f}")


if __name__ == "__main__":
    main()
