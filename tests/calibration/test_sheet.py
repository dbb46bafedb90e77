"""The sheet and its checklist are safe to paint from."""

import itertools

import pytest
from helpers import random_paints
from matplotlib.backends.backend_agg import FigureCanvasAgg

from paintmix import PaintmixWarning, Palette, load_palette
from paintmix.calibration import drawing
from paintmix.calibration.chart.bars import with_black_bar
from paintmix.calibration.chart.labels import short_labels
from paintmix.calibration.chart.layout import listed_layout, named_layout
from paintmix.calibration.chart.planning import checklist, informative_layout, save_chart
from paintmix.calibration.chart.sheet import page_figure
from paintmix.calibration.chart.sheet_plan import BOX, COAT_BOX, pages_of, plan_sheet
from paintmix.pigments.library import library_paint


def test_a_shortened_label_keeps_the_word_that_tells_its_paint_apart():
    names = [f"Maker & Maker Cadmium {hue} Light Hue" for hue in ("Yellow", "Red")]
    assert list(short_labels(names, 20, str.isascii).values()) == ["#1 …Yellow Light Hue", "#2 …Red Light Hue"]


def test_a_label_is_abbreviated_before_it_loses_its_colour_word():
    labels = short_labels(["Cadmium Yellow Medium", "Cadmium Red", "Phthalo Blue Green Shade"], 19, str.isascii)
    assert list(labels.values()) == ["#1 Cad. Yellow Medium", "#2 Cadmium Red", "#3 Pht. Blue Gre. Sha."]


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


@pytest.mark.parametrize(
    ("count", "kind", "page"), [(10, "upper", "a4"), (16, "upper", "8x10"), (32, "values", "letter")]
)
def test_every_cell_is_on_one_page_in_a_box_that_a_brush_can_fill(count, kind, page):
    for layout in (plain := named_layout(kind, random_paints(count).names), with_black_bar(plain)):
        pages = pages_of(layout, page)
        box = COAT_BOX[1] - COAT_BOX[0] if layout.barred else BOX
        assert min((plan_sheet(each, page).cell * box).min() for each in pages) >= 15
        assert sorted(parts for each in pages for parts in each.cells.values()) == sorted(layout.cells.values())
        assert checklist(layout, page).count("[ ]") == len(layout.cells)


@pytest.mark.parametrize("kind", ["upper", "tints"])
def test_labels_are_large_enough_to_read_and_never_overprint(kind):
    names = [f"Winsor & Newton {paint.label}" for paint in load_palette("artists")][:16]
    with page_figure(named_layout(kind, names), "a4", 0) as drawn:
        texts = drawn.axes[0].texts
        boxes = [text.get_window_extent(FigureCanvasAgg(drawn).get_renderer()) for text in texts]
    assert min(text.get_fontsize() for text in texts) >= 7
    assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))


def test_a_box_with_water_is_given_washes_to_paint():
    box = Palette(library_paint(name) for name in ("Water", "Indigo", "Sepia", "Sap Green"))
    mixes = [dict(parts) for parts in informative_layout(box, 9).cells.values() if len(parts) > 1]
    assert min(parts["Water"] / sum(parts.values()) for parts in mixes) > 0.8
