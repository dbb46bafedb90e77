"""Notes on the paper's matrices are kept apart from the painter's."""

from paintmix import load_profile
from paintmix.calibration import Measurement, Measurements, calibrate
from paintmix.calibration.report.tables import matrix_notes, painters_notes


def test_a_saved_profile_still_tells_its_notes_apart():
    blue = Measurement({"Cobalt": 1}, "#234b96")
    white = Measurement({"White": 1}, "#f5f5f3")
    tint = Measurement({"Cobalt": 1, "White": 4}, "#8fa9d6")
    calibrate(Measurements((blue, white, tint))).save("p.json")
    profile = load_profile("p.json")
    assert [note[:19] for note in matrix_notes(profile)] == ["gslc-rgb: the mixes", "gslc-xyz: the mixes"]
    assert painters_notes(profile) == list(profile.notes[:-2])
