"""An outline to trace: its lines, its numbers, its size on paper, and the regions that a canvas allows."""

import io
import json
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image, ImageFilter
from pypdf import PdfReader
from sklearn.datasets import load_sample_image

from paintmix import PaintmixError, plan_painting, plan_washes
from paintmix.planning.canvas import Canvas, parse_size
from paintmix.planning.morphology import regions_of, room_at, widths_of
from paintmix.planning.outline import borders, curves, outline_of
from paintmix.planning.tracing import MARGIN, OVERLAP, tracing_of
from paintmix.planning.tracing_files import tracing_svg
from paintmix.planning.tracing_pdf import tracing_pdf

PHOTO = load_sample_image("china.jpg")[:400, :500].copy()
SVG = "{http://www.w3.org/2000/svg}"
POINTS = 72 / 25.4


@pytest.fixture(scope="module")
def plan():
    return plan_painting(PHOTO, "zorn", mixes=5, size="40x50cm")


def blobs(seed):
    noise = np.random.default_rng(seed).integers(256, size=(4, 90, 120), dtype=np.uint8)
    return np.argmax([Image.fromarray(each).filter(ImageFilter.GaussianBlur(4)) for each in noise], axis=0) - 1


@pytest.mark.parametrize(
    ("text", "millimetres"),
    [("40x50cm", (400, 500)), ('16" × 20"', (406.4, 508)), ("29,7 X 42 CM", (297, 420)), ("a3", (297, 420))],
)
def test_sizes(text, millimetres):
    assert parse_size(text)[:2] == pytest.approx(millimetres)


@pytest.mark.parametrize(("text", "cause"), [("40x50", "unit"), (40, "unit"), ("0x5cm", "limit"), ("4x5m", "limit")])
def test_bad_sizes(text, cause):
    with pytest.raises(PaintmixError, match=cause):
        plan_painting(PHOTO, "zorn", size=text)


def test_room_is_the_distance_to_the_border():
    y, x = np.mgrid[-30:31, -30:31]
    assert room_at(np.hypot(x, y) < 20, 25)[[30, 37], [30, 37]] == pytest.approx([20, 10], abs=1)


def test_a_circle_is_traced_as_one_smooth_closed_curve():
    y, x = np.mgrid[:100, :100] + 0.5
    (line,) = borders((np.hypot(x - 50, y - 50) < 30).astype(int))
    segments = curves(line)
    assert np.linalg.norm(line - 50, axis=1) == pytest.approx(30, abs=0.3)
    assert segments[:, 1] - segments[:, 0] == pytest.approx(np.roll(segments[:, 3] - segments[:, 2], 1, axis=0))


@pytest.mark.parametrize("seed", range(3))
def test_lines_end_on_other_lines_or_on_the_frame(seed):
    lines = [line for line in borders(blobs(seed)) if not np.array_equal(line[0], line[-1])]
    ends, counts = np.unique([line[i] for line in lines for i in (0, -1)], axis=0, return_counts=True)
    assert ((counts > 1) | (ends % [120, 90] == 0).any(axis=1)).all()


@pytest.mark.parametrize("seed", range(3))
def test_each_painted_region_has_one_number_that_lies_within_it(seed):
    labels = blobs(seed).repeat(4, 0).repeat(4, 1)
    regions = regions_of(labels)
    numbered = []
    for text, x, y, size in outline_of(labels, [[0], [11], [0, 2]]).numbers:
        across = max(0, 0.556 * len(text) * size / 2 - 0.6)  # a smoothed line may lie that far from the pixels' edge
        down = max(0, 0.72 * size / 2 - 0.6)
        (region,) = np.unique(regions[int(y - down) : int(y + down) + 1, int(x - across) : int(x + across) + 1])
        assert text == ["1", "12", "1+3"][labels[int(y), int(x)]]
        numbered.append(region)
    assert sorted(numbered) == np.unique(regions[labels >= 0]).tolist()


def test_a_smaller_canvas_has_fewer_regions_and_every_number_can_be_read(plan):
    small = plan_painting(PHOTO, "zorn", mixes=5, size="16x20cm")
    tracings = tracing_of(plan, parse_size("40x50cm")), tracing_of(small, parse_size("16x20cm"))
    assert len(tracings[1].numbers) < len(tracings[0].numbers) / 2
    for each, tracing in zip((plan, small), tracings, strict=True):
        assert widths_of(regions_of(each.labels), 20).min() * tracing.scale >= 4
        assert min(number.size for number in tracing.numbers) * tracing.scale * POINTS > 5


def test_the_focus_keeps_a_detail_that_is_too_fine_elsewhere():
    drawn = np.full((400, 500, 3), 200, np.uint8)
    drawn[:, :100] = 150
    drawn[100:103, 200:300] = 150
    drawn[300:303, 200:300] = 150
    labels = plan_painting(drawn, "zorn", mixes=2, size="40x50cm", focus=(150, 50, 350, 150)).labels
    assert labels[101, 250] == labels[200, 50] != labels[301, 250]


def test_washes_leave_no_sliver_between_their_edges():
    washes = plan_washes(PHOTO[::2, ::2], "watercolour", washes=4, size="20x25cm")
    assert widths_of(regions_of(washes.labels), 10).min() >= 5


def test_a_stark_line_is_widened_to_the_brush_and_not_lost():
    drawn = np.full((400, 500, 3), 235, np.uint8)
    drawn[200:202, 50:450] = 15
    dark = plan_painting(drawn, "zorn", mixes=2, size="32x40cm").picture[:, 250, 0] < 100
    assert 5 <= dark.sum() <= 7


@pytest.mark.parametrize(("page", "paper", "count"), [("a4", (210, 297), 6), ("letter", (215.9, 279.4), 6)])
def test_the_sheets_cover_the_canvas_at_its_true_size(plan, page, paper, count):
    tracing = tracing_of(plan, parse_size("40x50cm"), page, grid=True)
    assert (tracing.canvas, tracing.grid, len(tracing.sheets)) == (Canvas(500, 400), 50, count)
    last = tracing.sheets[-1]
    assert last.left + OVERLAP < 500 <= last.left + tracing.paper[0] - 2 * MARGIN
    assert last.top + OVERLAP < 400 <= last.top + tracing.paper[1] - 2 * MARGIN
    numbers = tracing.scale * np.array([number[1:3] for number in tracing.numbers])
    assert len(tracing.marks) == 14
    assert np.linalg.norm(np.array(tracing.marks)[:, None] - numbers, axis=2).min() > 7
    data = tracing_pdf(tracing, plan, "<b>Ö & co")
    pages = PdfReader(io.BytesIO(data)).pages
    assert sorted(pages[0].mediabox[2:]) == pytest.approx([POINTS * side for side in paper], abs=0.01)
    assert f"Sheet {last.name}" in pages[count - 1].extract_text()
    guide = " ".join(pages[count].extract_text().split())
    assert "<b>" in guide
    assert "50 × 40 cm" in guide
    assert " ".join(plan.recipes[0].steps) in guide
    assert data == tracing_pdf(tracing, plan, "<b>Ö & co")


def test_the_svg_has_the_canvas_s_size_and_keeps_a_title_as_text(plan):
    tracing = tracing_of(plan, parse_size("50x50cm"), grid=100)
    root = ElementTree.fromstring(tracing_svg(tracing, "</title><script>&\x07"))
    assert (root.get("width"), root.get("height"), tracing.corner) == ("500mm", "500mm", (0, 50))
    assert root.findtext(f"{SVG}title").startswith("</title><script>&")
    places = [(int(text.get("y")) // 10, int(text.get("x")) // 10) for text in root.findall(f".//{SVG}text")]
    regions = regions_of(plan.labels)
    assert len(places) > len({regions[y - 1, x] for y, x in places}) == regions.max() + 1
    assert root.find(f"{SVG}g[@id='grid']/{SVG}path").get("d").count("M") == 8


def test_the_command_says_which_crop_fills_the_canvas(command):
    Image.fromarray(PHOTO[:120, :120]).save("p.png")
    words = ("plan", "p.png", "--palette", "zorn", "--mixes", 2, "--size", "8x10in")
    assert "--crop 12,0,108,120" in command(*words, "-o", "p.svg")
    outline = json.loads(command(*words, "--crop", "12,0,108,120", "-o", "p.pdf", "--json"))["outline"]
    assert outline["picture_mm"] == outline["canvas_mm"] == [203.2, 254]
    assert len(PdfReader(Path("p.pdf")).pages) == outline["sheets"] + 1
