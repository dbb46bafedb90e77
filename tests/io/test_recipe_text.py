"""One reader for every wording of a recipe, which drops no number."""

import pytest

from paintmix import PaintmixError, Palette, mix
from paintmix.box.ingredients import KnownNames
from paintmix.io.recipe_text import names_in, parse_recipe, parse_recipes, unit_in

KNOWN = KnownNames(None)
A = "Zinc White"
B = "Burnt Umber"


@pytest.mark.parametrize(
    ("text", "amounts", "unit"),
    [
        (f"{A} + {B} 7:2", (7, 2), ""),
        (f"{A} + {B} 120:1", (120, 1), ""),
        (f"70% {A} + 30% {B}", (70, 30), ""),
        (f"{A} 20ml + {B} 5ml", (20, 5), "ml"),
        (f"7 {A} + 2 {B}", (7, 2), ""),
        (f"{A} (7) + {B} (2)", (7, 2), ""),
        (f"{A} 7 + {B}", (7, 1), ""),
        (f"2 parts {A} to 1 part {B}", (2, 1), ""),
        (f"{A} x3 + {B}", (3, 1), ""),
        (f"{A} 3x + {B}", (3, 1), ""),
        (f"3 drops {A}, 1 drop {B}", (3, 1), "drops"),
        (f"{A} 1 tbsp + {B} 1/2 tsp", (3, 0.5), "tsp"),
        (f"{A} 1/4 + {B} 1/2", (0.25, 0.5), ""),
    ],
)
def test_every_wording_gives_its_amounts_whole_or_split_by_a_shell(text, amounts, unit):
    parts = tuple(zip((A, B), amounts, strict=True))
    assert parse_recipe(text, KNOWN) == parts
    assert parse_recipes(text.split(), KNOWN) == parts
    assert parse_recipe(text, names_in([text], [A, B])) == parts
    assert unit_in(text) == unit


@pytest.mark.parametrize("arguments", [[A, B, "3:1"], ["3", A, "1", B], [A, "3", B], [f"{A} 3", f"{B} 1"]])
def test_amounts_may_be_arguments_of_their_own(arguments):
    assert parse_recipes(arguments, KNOWN) == ((A, 3), (B, 1))


@pytest.mark.parametrize(
    "name",
    ["PB15:3", "PB 29", "#102030", "10,20,30", "rgb(10 20 30)", "Blue 2", "Gamblin Viridian 37ml", "Viridian No. 12"],
)
def test_a_names_own_number_is_no_amount(name):
    known = KnownNames(Palette({"Blue 2": "#123456", "Blue": "#0000aa"}))
    assert parse_recipe(f"{A} + {name}", known) == ((A, 1), (name, 1))
    assert parse_recipe(f"{A} + {name} 5:2", known) == ((A, 5), (name, 2))
    assert parse_recipe(f"{A}:5 + {name}:2", known) == ((A, 5), (name, 2))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"{A} + {B} 3:2:1", "each number of its ratio"),
        (f"{A} 8ml + {B}", "no unit"),
        (f"{A} 8g + {B} 1ml", "weight with volume"),
        (f"{A} 748 + {B}", "product number"),
        (f"Gamblin {A} 200 + Gamblin {B} 1", "product number"),
        (f"{A} + {B} 1/2", "ratio or a fraction"),
        (f"Gamblin {A} 150ml + Gamblin {B} 37ml", "tube's size"),
    ],
)
def test_a_doubtful_number_is_asked_about(text, cause):
    with pytest.raises(PaintmixError, match=cause):
        parse_recipe(text, KNOWN)


@pytest.mark.parametrize("name", [f"{A} 8", f"80% {A}", f"{A} (0.125)", f"{A} 2ml", f"{A}:3", "PW4 8"])
def test_the_library_drops_no_amount_from_a_name(name):
    with pytest.raises(PaintmixError):
        mix([name, B])


def test_a_ratio_that_runs_on_from_a_code_is_asked_about(command):
    assert '"PY3" has two numbers' in command("mix", "PW6 + PY3:5:1", status=2)
    assert command("mix", "PW6:5 + PB15:3:1") == command("mix", "Titanium White:5 + Phthalo Blue Green Shade")
