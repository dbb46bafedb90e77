"""A profile learns how well paints hide from coats over a ground. The colours here are made up."""

from pathlib import Path

import pytest
from helpers import write

from paintmix import PaintmixError, find_recipes, glaze, keep_batches, load_profile
from paintmix.calibration import calibrate, read_measurements
from paintmix.calibration.report.page import write_report
from paintmix.color.colorimetry import delta_e
from paintmix.inference.dataset import Dataset

BLACK = (30, 30, 30)
SWATCHES = "Sun,#f4d820,,\nSea,#1f45a0,,\nSoot,#1e1e1e,,\n"
MIXES = "Sun + Sea,#4a7a45,,\nSun:3 + Sea,#7f9c38,,\nSun:9 + Soot,#8d8428,,\nSea + Soot,#1e2638,,\n"


def read(rows):
    return read_measurements(write("m.csv", "recipe,hex,over,coats\n" + rows))


def test_a_ground_is_a_colour_or_a_paint_of_the_table_and_is_written_back():
    coats = 'Sun,#777722,soot,\nSun,#888822,000000,2.5\nSea,#112244,"0.5, 0.25, 1",1\nSun,#f4d822,-,3\n'
    measurements = read(coats + SWATCHES)
    assert [(s.over, s.coats) for s in measurements][:4] == [
        (BLACK, 1),
        ((0, 0, 0), 2.5),
        ((0.5, 0.25, 1), 1),
        (None, 1),
    ]
    measurements.save("again.csv")
    assert read_measurements("again.csv") == measurements


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ("Sooot,1", 'line 2: the ground "Sooot".*Soot'),
        ("Soot,0", "0 coats"),
        ("Soot,1e9", "coats"),
        ("Soot,x", "coats"),
    ],
)
def test_a_bad_coat_is_refused(cells, cause):
    with pytest.raises(PaintmixError, match=cause):
        read(f"Sun,#777722,{cells}\n{SWATCHES}")


def test_a_coat_over_black_tells_a_clear_paint_from_a_hiding_one_of_the_same_colour():
    clear, hiding = (
        glaze("Sun", "Sea", profile=calibrate(read(f"{SWATCHES}Sun,{color},Soot,1\n")))
        for color in ("#5c5c22", "#d8c424")
    )
    assert hiding.r > clear.r + 60


def test_a_thickness_that_was_not_painted_is_learnt():
    def thin(paint, coats, profile=None):
        return glaze({paint: 1, "Medium": 0 if profile else 2}, BLACK, thickness=coats, profile=profile)

    rows = "".join(f"Cadmium Yellow,{thin('Cadmium Yellow', n).hex},#1e1e1e,{n}\n" for n in (0.5, 1, 3))
    truth = thin("Cadmium Yellow", 2)
    profile = calibrate(read(rows))
    before = delta_e(glaze("Cadmium Yellow", BLACK, thickness=2), truth)
    assert delta_e(thin("Cadmium Yellow", 2, profile), truth) < before / 2


def test_coats_are_not_taken_for_opaque_swatches():
    plain = calibrate(read(SWATCHES + MIXES))
    coated = calibrate(read(SWATCHES + MIXES + "Sun,#77772a,Soot,1\nSun:7 + Sea,#55662a,Soot,1\n"))
    assert coated.paints == plain.paints
    assert coated.fits[:-1] == plain.fits[:-1]
    assert coated.fit("pigment").held_out.count == 4
    assert coated.measured([("Sun", 1)]).hex == "#f4d820"
    assert coated.measured([("Sun", 7), ("Sea", 1)]) is None
    assert all(r.parts != {"Sun": 7, "Sea": 1} for r in find_recipes("#55662a", profile=coated))


def test_a_held_out_mix_takes_its_coats_with_it():
    data = Dataset.of(read(SWATCHES + MIXES + "Sun,#77772a,Soot,1\nSun + Sea,#3a5a35,Soot,1\n"))
    assert [coat.recipe for coat in data.take([2, 3]).coats] == [data.coats[0].recipe]
    assert len(data.take([0, 1]).coats) == 2


def test_coats_alone_make_a_profile_that_is_saved_reported_refitted_and_added_to():
    rows = "Mine,#c03040,#fafafa,1\nMine,#502428,#1e1e1e,1\nTitanium White,#d8dade,#1e1e1e,1\nWater,#1e1e1e,#1e1e1e,1\n"
    profile = calibrate(read(rows))
    assert profile.models == ("pigment",)
    assert profile.has_seen("Mine")
    assert delta_e(glaze("Mine", BLACK, profile=profile), (0x50, 0x24, 0x28)) < 6
    profile.save("p.json")
    assert calibrate(load_profile("p.json")).measurements == profile.measurements
    write_report(profile, "r.html")
    assert "no mixes to measure" in Path("r.html").read_text("utf-8")
    kept = keep_batches([({"Mine": 1, "Titanium White": 3}, "#e08c9c")], profile=profile, trust=True)
    assert kept.measurements.swatches[:4] == profile.measurements.swatches
    assert delta_e(glaze("Mine", BLACK, profile=kept), (0x50, 0x24, 0x28)) < 6
    with pytest.raises(PaintmixError, match="only the pigment model"):
        calibrate(profile, models=["gslc-rgb"])


def test_a_coat_on_black_does_not_give_an_unknown_paint_its_colour():
    with pytest.raises(PaintmixError, match='no pure swatch of "Mine"'):
        calibrate(read("Mine,#502428,#1e1e1e,1\n"))


def test_a_coat_thinned_with_water_is_learnt_as_glaze_lays_it():
    wash = {"Burnt Sienna": 1, "Water": 20}
    ground = "#f0f0f0"
    painted = glaze(wash, ground)
    profile = calibrate(read(f"Burnt Sienna:1 + Water:20,{painted.hex},{ground},1\n"), palette="artists")
    assert delta_e(glaze(wash, ground, profile=profile), painted) < 2
