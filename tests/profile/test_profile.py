"""What a profile knows of its chart, and how it is saved."""

import json
from dataclasses import replace
from pathlib import Path

import pytest
from helpers import write

from paintmix import Paint, PaintmixError, Palette, load_profile
from paintmix.calibration import Measurement, Measurements
from paintmix.profile.storage import is_profile


@pytest.fixture
def ladder(profile):
    recipes = [(("A", 1),), (("A", 1), ("B", 1)), (("A", 1), ("B", 4)), (("a", 2), ("b", 8)), (("B", 1), ("C", 1))]
    swatches = [Measurement(parts, (10 * i, 0, 255), (0, 0, 255)) for i, parts in enumerate(recipes)]
    swatches.append(Measurement((("A", 1), ("C", 1)), (0, 0, 0), flag="glare"))
    return replace(profile, measurements=Measurements(tuple(swatches)), predictions=(None,) * 6, suspects=())


@pytest.mark.parametrize(
    ("b", "is_within"), [(0, True), (0.85, False), (0.95, True), (2, True), (4.3, True), (4.6, False)]
)
def test_a_ratio_is_within_those_painted_to_a_tenth(ladder, b, is_within):
    assert ladder.within_painted([("A", 1), ("B", b)]) is is_within


def test_paints_met_only_in_a_sound_swatch(ladder):
    assert [ladder.mixed_together([*names]) for names in ("AB", "CB", "AC", "ABC")] == [True, True, False, False]


def test_a_painted_recipe_gives_the_mean_of_its_replicates(ladder):
    assert ladder.measured([("B", 12), ("A", 3)]) == (25, 0, 255)
    assert ladder.measured([("A", 1), ("C", 1)]) is None


def test_levels_at_the_ends_of_their_range_come_back(ladder):
    ladder.save("p.json")
    assert load_profile("p.json").measurements == ladder.measurements


@pytest.mark.parametrize(
    "new",
    [
        Measurements((Measurement((("A", 1),), (1, 2, 3), doubt=0.5),)),
        Measurements((Measurement((("A", 1),), (1, 2, 3)),), Palette([Paint("A", None, "", "")])),
    ],
)
def test_anything_new_makes_a_version_2_profile_that_comes_back(profile, new):
    replace(profile, measurements=new).save("p.json")
    assert json.loads(Path("p.json").read_text("utf-8"))["version"] == 2
    assert load_profile("p.json").measurements == new


def test_a_version_1_profile_widens_no_error(profile):
    assert profile.widening == (1, 1)


@pytest.mark.parametrize("other", ["!", "~"])
def test_no_other_file_is_replaced_unasked(profile, other):
    with pytest.raises(PaintmixError, match="exists already"):
        profile.save(write("p.json", other))
    assert Path("p.json").read_text() == other


def test_a_profile_is_known_by_its_contents(profile):
    profile.save("p.txt")
    assert [is_profile(name) for name in ("p.txt", write("p.json", "{}"), "absent.json")] == [True, False, False]
