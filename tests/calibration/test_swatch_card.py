"""A card of pure swatches alone gives the paints their own colours. The pictures are simulated."""

from pathlib import Path

import cv2
import numpy as np
import pytest
from helpers import write
from PIL import Image

from paintmix import PaintmixError, Palette, load_profile
from paintmix.calibration import calibrate, read_chart
from paintmix.color.colorimetry import delta_e
from paintmix.inference.prediction import predict
from paintmix.paints.mixture import Mixture
from tools.damage import messaged, on_desk, under_lamp

TUBES = Palette({
    "Lemon Yellow": "#eedd44", "Cadmium Red": "#c53028", "Ultramarine": "#26348c", "Viridian": "#1d6a50",
    "Burnt Umber": "#4a3426", "Yellow Ochre": "#c39240", "Payne's Grey": "#3a414c",
})  # fmt: skip


def card(lines, seed=0, is_round=False):
    """Freehand swatches with their names under them. A line lists its paints' places in TUBES, and None is bare."""
    random = np.random.default_rng(seed)
    pixels = np.full((170 * len(lines) + 90, 190 * max(map(len, lines)) + 90, 3), (245, 245, 243), np.uint8)
    for row, line in enumerate(lines):
        for column, index in enumerate(line):
            if index is not None:
                paint = list(TUBES)[index]
                center = np.array([140 + 190 * column, 120 + 170 * row]) + random.integers(-12, 13, 2)
                half = random.integers((50, 40), (70, 52))
                if is_round:
                    cv2.ellipse(pixels, center.tolist(), half.tolist(), 0, 0, 360, paint.rgb, -1)
                else:
                    cv2.rectangle(pixels, (center - half).tolist(), (center + half).tolist(), paint.rgb, -1)
                cv2.putText(pixels, paint.label, (center + np.array([-55, 72])).tolist(), 0, 0.5, (60, 60, 60))
    return (pixels + random.normal(0, 1.5, pixels.shape)).clip(0, 255).astype(np.uint8)


def worst_miss(read):
    return max(float(delta_e(swatch.color, TUBES[swatch.recipe].rgb)) for swatch in read if swatch.recipe in TUBES)


@pytest.mark.parametrize(
    ("lines", "is_round", "on_a_desk"),
    [
        ([[0, 1]], False, False),
        ([[0, 1], [2]], False, False),
        ([[0], [1], [2], [3]], True, True),
        ([[0, 1, 2, 3], [4, 5, 6]], False, True),
        ([[0, 3], [1, 4], [2, 5]], True, False),
    ],
)
def test_it_is_read_in_any_arrangement_with_only_its_paints_named(lines, is_round, on_a_desk):
    pixels = card(lines, is_round=is_round)
    if on_a_desk:
        random = np.random.default_rng(1)
        pixels = messaged(under_lamp(on_desk(pixels, random, 0.04, 12)[0], random))
    Image.fromarray(pixels).save("card.png")
    names = TUBES.names[: sum(map(len, lines))]
    read = read_chart("card.png", names)
    assert tuple(swatch.recipe for swatch in read) == names
    assert worst_miss(read) < 2


def test_white_need_not_show_and_water_has_no_swatch():
    Image.fromarray(card([[0, None, 1, 2]])).save("card.png")
    read = read_chart("card.png", ["Lemon Yellow", "Titanium White", "Cadmium Red", "Ultramarine", "Water"], "pure")
    assert worst_miss(read) < 1
    assert (read[3].recipe, min(read[3].color) > 235, read[3].doubt > 2) == ("Titanium White", True, True)
    assert '"Titanium White" shows against' in " ".join(read.notes)


def test_a_wrong_count_or_wrong_names_are_refused():
    Image.fromarray(card([[0, 1, 2, 3]])).save("card.png")
    with pytest.raises(PaintmixError, match="4 swatches were found for 5 paints"):
        read_chart("card.png", TUBES.names[:5])
    with pytest.raises(PaintmixError, match="contradicts itself"):
        read_chart("card.png", ["Cobalt Blue", "Sap Green", "Lemon Yellow", "Cadmium Red"])


def test_a_layout_file_may_hold_only_pure_paints(recwarn):
    Image.fromarray(card([[0], [1], [2]])).save("card.png")
    assert worst_miss(read_chart("card.png", layout=write("l.csv", "\n".join(TUBES.names[:3])))) < 1
    assert not recwarn


def test_pure_colours_alone_make_a_profile_that_claims_nothing_of_mixing(command):
    write("pure.csv", "recipe,hex\n" + "".join(f"{paint.label},{paint.color.hex}\n" for paint in TUBES))
    printed = command("calibrate", "pure.csv", "-o", "mine.json", "--report", "r.html")
    assert "how they mix is still a guess" in printed
    assert "#26348c" in printed
    assert "no mixes to measure" in Path("r.html").read_text("utf-8")
    profile = load_profile("mine.json")
    assert [paint.rgb for paint in profile.paints] == [paint.rgb for paint in TUBES]
    alone = predict(Mixture([(profile.paints[0], 1)]), "pigment", profile).expected
    mixed, guessed = (
        predict(Mixture([(paints[0], 1), (paints[2], 1)]), "pigment", each).expected
        for paints, each in ((profile.paints, profile), (TUBES, None))
    )
    assert alone.typical < 2.5
    assert 0.7 < mixed.typical / guessed.typical < 1.4
    with pytest.raises(PaintmixError, match="only the pigment model"):
        calibrate(profile, models="gslc-rgb")
