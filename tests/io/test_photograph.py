"""White paper takes the light out of a photo. The photos are simulated."""

import numpy as np
import pytest

from paintmix import PaintmixError
from paintmix.color.colorimetry import delta_e, from_linear, to_linear
from paintmix.color.origin import is_absolute
from paintmix.io.images import Picture
from paintmix.io.photograph import Photograph

WALL = (169, 184, 176)
WARM = (0.6, 0.5, 0.38)
PAPER = (0.7, 0.5)
BESIDE = (0.35, 0.5)


def photo(wall=WALL, lamp=WARM, paper=(245, 245, 245), gradient=0.0, scale=1):
    levels = np.full((180, 240, 3), wall, float)
    levels[50:130, 132:204] = paper
    light = to_linear(levels) * lamp * np.exp(gradient * np.linspace(-0.5, 0.5, 240))[:, None]
    noise = np.random.default_rng(0).normal(0, 2, levels.shape)
    return Picture(np.rint(from_linear(light) + noise).clip(0, 255).astype(np.uint8), scale)


def doubts(photograph):
    return [note.code for note in photograph.doubts]


@pytest.mark.parametrize("lamp", [WARM, (0.9, 0.55, 0.25), (0.55, 0.7, 0.95), (0.16, 0.15, 0.13)])
@pytest.mark.parametrize("wall", [WALL, (150, 60, 50), (40, 60, 110), (232, 232, 230)])
def test_a_wall_gets_its_own_colour_back(lamp, wall):
    unmarked = Photograph(photo(wall, lamp))
    color = unmarked.with_white(PAPER).color_at(BESIDE)
    assert delta_e(color, wall) < 2 < delta_e(unmarked.color_at(BESIDE), wall)
    assert is_absolute(color)
    assert not is_absolute(unmarked.color_at(BESIDE))


def test_a_gradient_is_followed_past_the_sheet_and_is_told():
    marked = Photograph(photo(gradient=0.6)).with_white(PAPER)
    assert delta_e(marked.color_at(BESIDE), WALL) < 1.5
    assert doubts(marked) == ["uneven light"]


def test_the_whole_picture_agrees_with_its_spots_and_keeps_its_scale():
    picture = photo(gradient=0.2, scale=2)
    neutral = Photograph(picture).with_white(PAPER).neutral()
    assert neutral.scale == 2
    assert delta_e(Photograph(neutral).as_taken(BESIDE), Photograph(picture).with_white(PAPER).color_at(BESIDE)) < 0.5


@pytest.mark.parametrize(
    ("picture", "words"),
    [
        (photo(lamp=(1.3, 1.1, 0.9)), "burnt out"),
        (photo(lamp=(0.04, 0.04, 0.04)), "too dark"),
        (photo(paper=(120, 220, 130)), "not white paper"),
        (photo(paper=(250, 230, 40)), "not white paper"),
        (photo(paper=(240, 150, 200)), "not white paper"),
        (Picture(photo().pixels, opaque=np.zeros((180, 240), bool)), "transparent"),
    ],
)
def test_what_cannot_tell_the_light_is_refused(picture, words):
    with pytest.raises(PaintmixError, match=words):
        Photograph(picture).with_white(PAPER)


def test_a_wall_taken_for_the_paper_is_doubted_and_what_outshines_it_is_not_trusted():
    marked = Photograph(photo()).with_white(BESIDE)
    assert "paper outshone" in doubts(marked)
    assert "lighter" in marked.fault_at(PAPER)
    assert not is_absolute(marked.color_at(PAPER))


def test_a_picture_of_one_pixel_can_be_marked():
    grey = Photograph(Picture(np.full((1, 1, 3), 200, np.uint8)))
    assert grey.with_white((0, 0)).neutral().pixels.tolist() == [[[245] * 3]]
