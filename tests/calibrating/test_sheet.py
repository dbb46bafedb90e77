"""The sheet and its checklist are safe to paint from."""

import pytest

from paintmix import PaintmixWarning
from paintmix.calibration import drawing
from paintmix.calibration.chart.labels import short_labels
from paintmix.calibration.chart.layout import listed_layout, named_layout
from paintmix.calibration.chart.planning import checklist, save_chart


def test_a_shortened_label_keeps_the_word_that_tells_its_paint_apart():
    names = [f"Maker & Maker Cadmium {hue} Light Hue" for hue in ("Yellow", "Red")]
    assert list(short_labels(names, 20, str.isascii).values()) == ["#1 …Yellow Light Hue", "#2 …Red Light Hue"]


def test_names_that_cannot_be_printed_are_told_apart_by_number():
    assert list(short_labels(["群青", "朱色"], 20, str.isascii).values()) == [
        f"#{n} (see the checklist)" for n in (1, 2)
    ]


def test_the_painter_is_told_of_a_name_that_no_font_can_print(monkeypatch):
    monkeypatch.setattr(drawing, "_FALLBACKS", ())
    with pytest.warns(PaintmixWarning, match="群青.*numbers in the checklist"):
        save_chart(named_layout("upper", ["群青", "White"]), "c.pdf", "a4")


def test_the_checklist_gives_each_paint_its_own_parts():
    layout = listed_layout([(("Blue", 1),), (("Blue", 1), ("White", 9)), (("White", 1),)], ["Blue", "White"])
    assert "[ ] row  1, column  2   1 part Blue + 9 parts White\n" in checklist(layout)
    assert "#2 White\n" in checklist(layout)
