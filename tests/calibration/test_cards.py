"""Cards of chosen mixes: their sizes, one for a painting, and a later one. The paint is simulated."""

import json
from dataclasses import replace

import numpy as np
import pytest
from helpers import PAINTS, measured, painted_sheet, write
from PIL import Image

from paintmix import Paint, PaintmixError, Palette, load_profile
from paintmix.calibration import calibrate
from paintmix.calibration.chart.cards import choose_card, offered_cards
from paintmix.calibration.chart.layout import read_layout
from paintmix.calibration.chart.simulating import simulated_mixes
from paintmix.inference.design import expected_miss, informative, paintable
from paintmix.inference.posterior import Inflation, Posterior
from tools.damage import messaged, on_desk, under_lamp

BOX = "name,hex\n" + "".join(f"{paint.label},{paint.color.hex}\n" for paint in PAINTS)


def recipes(layout):
    return [dict(parts) for parts in layout.cells.values()]


def test_a_larger_card_takes_longer_and_gains_more():
    small, medium, large = offered_cards(PAINTS).values()
    assert [(card.pure, card.mixes) for card in (small, medium, large)] == [(6, 3), (6, 6), (6, 18)]
    assert small.minutes < medium.minutes < large.minutes
    assert 0.1 < small.gain < medium.gain < large.gain < 0.8
    assert choose_card(PAINTS, 0).gain == 0


def test_mixes_chosen_for_some_targets_teach_more_about_them():
    posterior = Posterior.from_colors(list(PAINTS))
    candidates = paintable(list(PAINTS))
    targets = np.array([[0, 1, 0, 0, 0, 30.0], [0, 1, 0, 0, 1, 60]])
    general, own = (
        expected_miss(posterior, candidates[informative(posterior, candidates, 2, False, each)], targets, Inflation())
        for each in (None, targets)
    )
    assert own < 0.8 * general


def test_a_card_for_a_plan_holds_its_tubes_and_follows_its_piles(command):
    write("box.csv", BOX)
    whites = []
    for parts in (40, 0.1):
        write("plan.csv", f"number,recipe\n1,Scarlet:1 + White:{parts}\n2,Scarlet:1 + Cobalt:1 + White:{2 * parts}\n")
        assert "chosen for plan.csv" in command("chart", "--palette", "box.csv", "--plan", "plan.csv")
        layout = read_layout("chart.layout.csv", Palette())
        assert (set(layout.paints), len(layout.cells)) == ({"Scarlet", "Cobalt", "White"}, 6)
        whites.append(sum(mix.get("White", 0) for mix in recipes(layout)))
    assert whites[0] > whites[1] + 10
    assert '"recipe" column' in command("chart", "--plan", "box.csv", status=2)
    assert "one of the two" in command("chart", "--plan", "plan.csv", "--layout", "upper", status=2)


def test_every_pair_is_still_the_default_but_the_small_card_is_told_of_first(command):
    printed = command("chart", "--paints", "Lemon,Scarlet,Cobalt,White")
    assert "--card" in printed.splitlines()[0]
    assert len(read_layout("chart.layout.csv", Palette()).cells) == 10
    assert json.loads(command("chart", "--paints", "Lemon,Scarlet,Cobalt,White", "--card", "--json"))["mixes"] == 3


def test_a_card_of_watercolours_is_of_washes(command):
    command("chart", "--paints", "Cotman Watercolour Lemon Yellow,Cotman Watercolour Ultramarine", "--card")
    mixes = [mix for mix in recipes(read_layout("chart.layout.csv", Palette())) if len(mix) > 1]
    assert [mix["Water"] >= 5 for mix in mixes] == [True] * 3


def test_only_a_new_paint_gets_a_pure_box_on_a_later_card():
    first = choose_card(PAINTS, "small").layout
    profile = calibrate(measured(first, simulated_mixes(first, PAINTS)), models="pigment")
    later = choose_card(PAINTS.plus([Paint("Orange", (230, 120, 30))]), "small", profile).layout
    assert [mix for mix in recipes(later) if len(mix) == 1] == [{"Orange": 1}]
    assert not any(map(profile.measured, later.cells.values()))
    with pytest.raises(PaintmixError, match="from 1 to"):
        choose_card(PAINTS, 0, profile)


def test_a_small_card_and_a_later_one_read_back_from_untidy_photos(command):
    write("box.csv", BOX)
    random = np.random.default_rng(0)
    for paints, sources, output in (("--palette", [], "one.json"), ("--profile", ["one.json"], "two.json")):
        command("chart", paints, *(sources or ["box.csv"]), "--card", "-o", "card.png")
        layout = replace(read_layout("card.layout.csv", Palette()), paints=PAINTS.names)
        page = Image.fromarray((painted_sheet("card.png", simulated_mixes(layout, PAINTS)) * 0.96).astype("u1"))
        photo = under_lamp(on_desk(np.array(page.reduce(3)), random, 0.05, 180)[0], random)
        Image.fromarray(messaged(photo)).save(f"{output}.jpg")
        command("calibrate", *sources, f"{output}.jpg", "--model", "pigment", "-o", output)
    both = load_profile("two.json")
    assert (len(both.measurements), both.fit().held_out.count, both.measurements.to_repaint) == (12, 6, ())
    assert both.paints == load_profile("one.json").paints
    assert "together with its profile" in command("calibrate", "two.json.jpg")
