"""Fractions, units and percentages, and amounts that can be measured."""

import pytest

from paintmix import PaintmixError
from paintmix.box.ingredients import KnownNames
from paintmix.io.recipe_text import parse_recipe, parse_recipes, unit_in
from paintmix.paints.totals import amount_in_words, measurable, parse_batch

KNOWN = KnownNames(None)


@pytest.mark.parametrize(
    ("text", "batch"),
    [
        ("1½ tsp", (1.5, "tsp")),
        ("2 ¼cups", (2.25, "cups")),
        ("1/2 cup", (0.5, "cup")),
        ("1 1/2 oz", (1.5, "oz")),
        ("11/2", (5.5, "")),
        ("¾", (0.75, "")),
        ("2,5 g", (2.5, "g")),
    ],
)
def test_a_total_may_be_a_fraction(text, batch):
    assert parse_batch(text) == batch


@pytest.mark.parametrize("text", ["1/0 cup", "0/2 cup", "1.5½ tsp", "½½", "tsp"])
def test_what_is_no_total_is_refused(text):
    with pytest.raises(PaintmixError, match="amount"):
        parse_batch(text)


def test_only_drops_and_the_like_are_counted():
    assert [parse_batch(f"9 {unit}").is_counted for unit in ("Drops", "dabs", "ml", "")] == [True, True, False, False]


@pytest.mark.parametrize(
    ("text", "parts", "unit"),
    [
        ("PW6:8ml + PB29:1 mL", {"PW6": 8, "PB29": 1}, "ml"),
        ("PW6:2 ml + PB15:3:3 drops", {"PW6": 40, "PB15:3": 3}, "drops"),
        ("Snow:1 tbsp + Sky:½ teaspoon", {"Snow": 3, "Sky": 0.5}, "tsp"),
        ("PW6:1 lb + PR101:2 oz", {"PW6": 16, "PR101": 2}, "oz"),
        ("PW6:1 cup + PR101:1 1/2 oz", {"PW6": 8, "PR101": 1.5}, "oz"),
        ("PW6:1/4 + PB29:1/2", {"PW6": 0.25, "PB29": 0.5}, ""),
        ("PW6:1/4", {"PW6": 0.25}, ""),
        ("PW6:3 parts + PB15:3", {"PW6": 3, "PB15:3": 1}, ""),
        ("PB29:30% + PW6:70 %", {"PB29": 30, "PW6": 70}, ""),
        ("PB15:3 + PY3:12.5%", {"PB15:3": 87.5, "PY3": 12.5}, ""),
        ("A:33% + B:33% + C:33%", {"A": 33, "B": 33, "C": 33}, ""),
    ],
)
def test_recipe_text_is_read_in_one_unit(text, parts, unit):
    assert (dict(parse_recipe(text, KNOWN)), unit_in(text)) == (parts, unit)


def test_separate_texts_share_their_units():
    assert parse_recipes(["PB29:30%", "PW6"], KNOWN) == (("PB29", 30), ("PW6", 70))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("PW6:8g + PB29:1ml", "weight with volume"),
        ("PW6:8ml + PB29", "no unit"),
        ("PW6:8ml + PB29:2 dabs", "no fixed size"),
        ("PW6:80% + PB29:30%", "add up to 110"),
        ("PW6:40% + PB29:30%", "add up to 70"),
        ("PW6:100% + PB29", "none for the rest"),
        ("PW6:40% + PB29 + PY3", "Only one"),
        ("PW6:40% + PB29:2", "percentages with other"),
        ("PW6:-2ml + PB29:1ml", "negative"),
        ("PW6:1/0 + PB29", "zero"),
    ],
)
def test_amounts_that_cannot_be_compared_name_the_cause(text, cause):
    with pytest.raises(PaintmixError, match=cause):
        parse_recipe(text, KNOWN)


@pytest.mark.parametrize(
    ("amount", "unit", "words"),
    [
        (4.17, "drops", "4 drops"),
        (0.091, "drops", "1 drop"),
        (1.43, "tsp", "1½ tsp"),
        (0.36, "cups", "⅜ cup"),
        (2.46, "ml", "2.5 ml"),
        (1234, "g", "1200 g"),
        (3.1, "", "3 parts"),
        (0.6, "", "½ part"),
        (436.4, "", "436 parts"),
        (0.333, "jars", "0.33 jars"),
    ],
)
def test_amounts_are_rounded_to_what_can_be_measured(amount, unit, words):
    assert amount_in_words(measurable(amount, unit), unit) == words
