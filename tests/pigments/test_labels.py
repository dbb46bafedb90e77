"""Names and codes as labels write them, and the search."""

import pytest

from paintmix import Paint, PaintmixError, mix
from paintmix.pigments.library import (
    all_blends,
    all_pigments,
    find_pigment,
    kin_of,
    read_name,
    search_pigments,
    table_rows,
)
from paintmix.pigments.search import did_you_mean, ranked
from paintmix.pigments.spelling import codes_in, words_of

EVERY = (*all_pigments(), *all_blends())


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        ("PB29 + PBk9", "PB29 PBk9"),
        ("PW6, PW4", "PW6 PW4"),
        ("P.Y. 35", "PY35"),
        ("P.W.6/4", "PW6 PW4"),
        ("PB 15:3; PB15.3; PB15/3", "PB15:3 PB15:3 PB15:3"),
        ("PBK-9 P.Br. 7", "PBk9 PBr7"),
        ("C.I. Pigment Blue 29, Pigment Black 7, Natural Red 4", "PB29 PBk7 NR4"),
        ("PR101/PY42", "PR101 PY42"),
        ("PB15:3PG7PW6", "PB15:3 PG7 PW6"),
        ("Green No. 2, Nr. 4, 37ml, Happy 35", ""),
    ],
)
def test_codes_are_read_in_any_usual_spelling(text, codes):
    assert codes_in(text) == codes.split()


@pytest.mark.parametrize(
    ("label", "name"),
    [
        ("C.P. Cadmium Yellow Dark", "Cadmium Yellow Deep"),
        ("Transp. Red Iron Oxide", "Transparent Red Oxide"),
        ("Phthalo Blue (Green Sh.)", "Phthalo Blue Green Shade"),
        ("Thalo Green (B.S.)", "Phthalo Green Blue Shade"),
        ("Winsor & Newton Winsor Green (Blue Shade) 37ml", "Phthalo Green Blue Shade"),
        ("Winsor Blue (Green Shade)", "Phthalo Blue Green Shade"),
        ("Golden Heavy Body Yellow Ochre, 2 fl oz", "Yellow Ochre"),
        ("Golden Ochre", "Gold Ochre"),
        ("Perm. Grn Lt", "Permanent Green Light"),
        ("Fr. Ultramarine PB29", "Ultramarine Blue"),
        ("PAYNE\u2019S GRAY", "Payne's Grey"),
        ("Oxide of Chromium", "Chromium Oxide Green"),
        ("Terra di Siena Bruciata", "Burnt Sienna"),
        ("Kadmiumrot hell", "Cadmium Red Light"),
        ("Azul de Prusia", "Prussian Blue"),
        ("Cadmium-Free Red Light", "Cadmium Red Light Hue"),
        ("Cad. Red Med. Imit.", "Cadmium Red Medium Hue"),
        ("Light Ultramarine Blue", "Light Ultramarine Blue"),
    ],
)
def test_a_label_is_read_without_remark(label, name):
    assert read_name(label) == (find_pigment(name), False)
    assert find_pigment(name).name == name


@pytest.mark.parametrize(
    ("label", "name"),
    [
        ("Viridan", "Viridian"),
        ("Cadmuim Yelow Deep", "Cadmium Yellow Deep"),
        ("BurntUmber", "Burnt Umber"),
        ("Ultramarine Blue Light", "Ultramarine Blue"),
        ("Ultramarine (Green Shade)", "Ultramarine Blue"),
        ("Cobalt Blue (Ultram.)", "Cobalt Blue Hue"),
        ("Bismuth Yellow Hue", "Bismuth Yellow"),
        ("Maker & Sons Raw Umber 074", "Raw Umber"),
        ("Light Red", "Venetian Red"),
        ("Phthalo Yellow Green", "Yellow Green"),
    ],
)
def test_a_guess_is_said(label, name):
    assert read_name(label) == (find_pigment(name), True)


@pytest.mark.parametrize(
    "label",
    [
        *("Dragon Blood", "Ultramarines Blue", "Lahmian Medium", "Sea Water", "Deep Water", "Dark Angels Green"),
        *("Iridescent Burnt Sienna", "Ultramarine Blue (Metallic)", "Fluorescent Magenta", "Light Prussian Blue"),
        *("Cobalt Orange", "Burnt Amber", "Russian Blue", "Violet", "Red", "White", "Light", "", "37ml", "red " * 999),
    ],
    ids=lambda label: label[:30],
)
def test_no_other_paint_is_taken_for_one_of_ours(label):
    assert read_name(label) == (None, False)


def test_a_typed_name_may_be_another_name_but_never_a_guess():
    assert find_pigment("winsor violet").name == "Dioxazine Violet"
    assert [find_pigment(text) for text in ("Lemmon", "Viridan", "Scarlet Lake", "Light Prussian Blue")] == [None] * 4


def test_no_two_paints_share_a_name():
    assert [name for each in EVERY for name in (each.name, *each.aliases) if find_pigment(name) is not each] == []


def test_the_tables_name_only_paints_of_the_library_and_nothing_twice():
    names = table_rows("names.txt")
    kin = table_rows("kin.txt")
    assert {paint for paint, _, _ in names} <= {each.name for each in EVERY}
    assert {paint for paint, _, _ in kin} <= {each.name for each in all_pigments()}
    meanings = {(words_of(name), paint) for paint, _, listed in names for name in listed}
    assert len(meanings) == len(dict(meanings))
    codes = [code for _, _, listed in kin for code in listed]
    assert codes_in(" ".join(codes)) == list(dict.fromkeys(codes))


def test_a_code_has_kin_unless_it_is_an_extender_or_a_pearl():
    assert kin_of("PR48:4").name == "Pyrrole Red"
    assert [kin_of(code) for code in ("PW18", "PW20", "PR999")] == [None] * 3


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("burnt sienna", "Burnt Sienna"),
        ("ultramarine", "Ultramarine Blue"),
        ("phthalo green", "Phthalo Green Blue Shade"),
        ("payne", "Payne's Grey"),
        ("winsor blue", "Phthalo Blue Green Shade"),
        ("pg 18", "Viridian"),
        ("prusian", "Prussian Blue"),
        ("wat", "Water"),
    ],
)
def test_the_search_puts_the_likeliest_first(text, name):
    assert search_pigments(text)[0].name == name


def test_a_painters_tubes_rank_by_their_names_and_then_by_their_pigments():
    tubes = [Paint("Rust", None, "", "Burnt Sienna"), Paint("Sea", None, "1047", "PB29"), Paint("Burnt Sienna")]
    assert ranked("burnt sienna", tubes) == [tubes[2], tubes[0]]
    assert ranked("pb 29", tubes) == ranked("1047", tubes) == ranked("ultramarine", tubes) == [tubes[1]]
    assert ranked("", tubes) == tubes


def test_did_you_mean_is_a_sentence_or_nothing():
    assert did_you_mean("Viridan").startswith(' Did you mean "Viridian"')
    assert did_you_mean("Qwxyz") == did_you_mean(" ") == ""


def test_white_is_the_painters_only_white():
    box = {"Flake White Hue": "#f2f0e8", "Ivory Black": "#222222"}
    assert mix(["white"], palette=box).hex == "#f2f0e8"
    with pytest.raises(PaintmixError, match="not one of your paints"):
        mix(["white"], palette={"Flake White Hue": "#f2f0e8", "Warm White": "#fff4e0"})
