"""The typical blends look like the tubes that they are named for, and the shipped file is the generator's."""

import json
from math import atan2, degrees, hypot

import pytest

from paintmix.pigments.library import all_blends, all_pigments, find_pigment
from paintmix.pigments.proportions import as_blend, cie94, lab_of, looks_of
from paintmix.pigments.spelling import words_of
from paintmix.support.data import data_text
from tools.library import blends


def test_the_shipped_file_is_the_generators(tmp_path):
    blends.main([str(tmp_path)])
    written = json.loads((tmp_path / "blends.json").read_text("utf-8"))
    shipped = json.loads(data_text("paintmix.pigments", "blends.json"))
    assert written["about"] == shipped["about"]
    for new, old in zip(written["blends"], shipped["blends"], strict=True):
        assert (new["name"], new["aliases"]) == (old["name"], old["aliases"])
        assert new["parts"] == pytest.approx(old["parts"], rel=0.02), new["name"]
        assert cie94(lab_of(new["color"]), lab_of(old["color"])) < 1, new["name"]


def test_each_name_is_one_paints_alone():
    taken = {words_of(name) for pigment in all_pigments() for name in (pigment.name, *pigment.aliases)}
    for blend in all_blends():
        for name in (blend.name, *blend.aliases):
            assert words_of(name) not in taken, name
            assert find_pigment(name) is blend, name


def test_a_blend_is_whole_shares_of_several_pigments():
    for blend in all_blends():
        assert len(blend.parts) > 1, blend.name
        assert sum(share for _, share in blend.parts) == pytest.approx(1, abs=0.003), blend.name


def test_a_hue_holds_none_of_the_pigment_that_it_imitates():
    pairs = [(blend, own) for blend in all_blends() for own in all_pigments() if blend.name == f"{own.name} Hue"]
    assert len(pairs) > 20
    assert [blend.name for blend, own in pairs if own in blend.pigments] == []


def test_every_blend_is_near_its_typical_colours():
    for entry, blend in zip(blends.catalogue(), all_blends(), strict=True):
        assert max(blends.misses(entry, blend.parts)) < 12, blend.name


@pytest.mark.parametrize(
    "shares",
    [
        {"Titanium White": 0.97, "Phthalo Blue Green Shade": 0.03},
        {"Hansa Yellow Medium": 0.6, "Prussian Blue": 0.1, "Red Oxide": 0.3},
    ],
)
def test_the_fit_finds_the_shares_of_a_simulated_blend(shares):
    parts = tuple((find_pigment(name), share) for name, share in shares.items())
    entry = blends.BlendSpec(("Simulated",), tuple(pigment for pigment, _ in parts), *looks_of(as_blend(parts)))
    assert {pigment.name: share for pigment, share in blends.fit(entry)} == pytest.approx(shares, rel=0.15)


@pytest.mark.parametrize(
    ("name", "hues", "chromas"),
    [
        ("Payne's Grey", (250, 285), (6, 16)),
        ("Indigo", (258, 290), (14, 28)),
        ("Sepia", (50, 85), (4, 14)),
        ("Sap Green", (110, 135), (22, 42)),
        ("Hooker's Green", (135, 165), (18, 36)),
    ],
)
def test_dark_tubes_show_their_colour_in_a_tint(name, hues, chromas):
    pure, (_, a, b) = looks_of(find_pigment(name))
    assert pure[0] < 25
    assert hues[0] < degrees(atan2(b, a)) % 360 < hues[1]
    assert chromas[0] < hypot(a, b) < chromas[1]
