"""The plan's page, the calibration report and the painting example, used by touch, mouse and keyboard, and printed."""

import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from browsing import DESKTOP, PHONE, PHONE_ON_ITS_SIDE
from helpers import ROOT
from PIL import Image

from paintmix.calibration.report.page import write_report
from paintmix.cli import main

BOX = "name,hex\nRed,#c83732\nBlue,#234b96\nLemon,#f0dc46\nWhite,#f5f5f3\nSoot,#18181a\n"
#: Places in the picture, as shares of its width and height.
SKY = (0.3, 0.2)
FIELD = (0.3, 0.6)
BARN = (0.72, 0.6)
SHADOW = (0.3, 0.9)
SHEET = "#views .sheet"
FRAME = "#views .frame"


@pytest.fixture(scope="module")
def plans(browser, tmp_path_factory):
    """A blue sky, a yellow field, a red barn and a black shadow: upright in mixes, and wide in washes."""
    folder = tmp_path_factory.mktemp("plans")
    pixels = np.full((240, 180, 3), (130, 160, 210), np.uint8)
    pixels[120:] = (240, 220, 110)
    pixels[120:, 120:] = (190, 60, 55)
    pixels[200:] = (25, 25, 27)
    Image.fromarray(pixels).save(folder / "upright.png")
    Image.fromarray(pixels).resize((180, 120), Image.Resampling.NEAREST).save(folder / "wide.png")
    (folder / "box.csv").write_text(BOX)
    for name, options in (
        ("upright", ["--palette", folder / "box.csv", "--mixes", 4]),
        ("wide", ["--palette", "watercolour", "--layers", "--washes", 3]),
    ):
        assert main([*map(str, ["plan", folder / f"{name}.png", *options, "-o", folder / f"{name}.html"])]) == 0
    return folder


@pytest.fixture
def phone(screen, plans):
    return screen().open(plans / "upright.html")


def chosen(screen):
    """Name the colour of the one mix in the panel, which must be whole, in sight and clear of the picture."""
    panel = screen.box("#picked")
    frame = screen.box(FRAME)
    assert screen.shows_whole("#picked .mix")
    assert panel[1] >= frame[3] or panel[0] >= frame[2]
    color = list(bytes.fromhex(screen.page.get_attribute("#picked .swatch", "title")[1:]))
    known = {"sky": (130, 160, 210), "field": (240, 220, 110), "barn": (190, 60, 55), "shadow": (25, 25, 27)}
    return min(known, key=lambda name: np.linalg.norm(np.subtract(known[name], color)))


def size_of(screen, selector=SHEET):
    box = screen.box(selector)
    return box[2:] - box[:2]


def test_a_touch_while_zoomed_and_dragged_gives_the_mix_under_the_finger(phone):
    phone.page.tap("[for=show-outline]")
    corner = phone.point(SHEET, 2 / 3, 0.5)
    phone.pinch(corner, 4)
    assert size_of(phone)[0] == pytest.approx(4 * 390, rel=0.02)
    assert phone.point(SHEET, 2 / 3, 0.5) == pytest.approx(corner, abs=2)
    phone.drag(((200, 300), (120, 200)))
    assert phone.page.is_hidden("#picked")
    assert phone.page.evaluate("[visualViewport.scale, scrollY, document.documentElement.scrollWidth]") == [1, 0, 390]
    for offset, name in (((20, 20), "barn"), ((-20, 20), "field"), ((20, -20), "sky")):
        phone.tap(corner - (80, 100) + offset)
        assert chosen(phone) == name
    phone.page.tap("[for=show-photo]")
    assert phone.point(SHEET, 2 / 3, 0.5) == pytest.approx(corner - (80, 100), abs=2)


def test_a_double_tap_zooms_in_and_out_and_a_finger_still_scrolls_the_page(phone):
    barn = phone.point(SHEET, *BARN)
    phone.tap(barn, times=2)
    assert size_of(phone)[0] > 3 * 390
    assert phone.point(SHEET, *BARN) == pytest.approx(barn, abs=2)
    phone.tap(barn, times=2)
    assert size_of(phone)[0] == 390
    phone.drag(((200, 400), (200, 200)))
    phone.page.wait_for_function("() => scrollY > 100")
    assert phone.shows_whole("#picked")


def test_the_mix_stays_in_sight_if_the_browser_enlarges_the_whole_page(phone):
    phone.devtools.send("Emulation.setPageScaleFactor", {"pageScaleFactor": 3})
    phone.settle()
    phone.tap((60, 100))
    assert "This place" in phone.page.inner_text("#picked")
    names = ["offsetLeft", "offsetTop", "width", "height"]
    left, top, width, height = phone.page.evaluate("(names) => names.map((name) => visualViewport[name])", names)
    box = phone.page.evaluate("document.querySelector('#picked').getBoundingClientRect().toJSON()")
    assert [box["left"], box["right"], box["bottom"]] == pytest.approx([left, left + width, top + height], abs=1)


def test_a_number_gives_its_own_mix_even_where_it_overhangs_a_neighbour(phone):
    phone.page.tap("[for=show-outline]")
    phone.tap(phone.point(SHEET, *BARN))
    number = re.search(r"\d+", phone.page.inner_text("#picked b"))[0]
    text = f"svg text:text-is('{number}')"
    phone.page.locator(text).evaluate("(text) => text.setAttribute('x', 300)")
    phone.tap(phone.point(text) - (0, 25))
    assert chosen(phone) == "field"
    phone.tap(phone.point(text))
    assert chosen(phone) == "barn"


def test_a_mix_from_the_list_stands_out_and_is_labelled_in_every_view_with_a_way_back(phone):
    card = phone.page.locator("#mixes .mix", has_text="Mix 4")
    card.scroll_into_view_if_needed()
    scrolled = phone.page.evaluate("scrollY")
    card.tap()
    assert chosen(phone) == "shadow"
    assert phone.shows_whole(FRAME)
    for view in ("photo", "outline"):
        phone.page.tap(f"[for=show-{view}]")
        shadow, barn = phone.colors_at(phone.point(SHEET, *SHADOW), phone.point(SHEET, *BARN))
        assert (shadow.max() < 60, barn.min() > 180) == (True, True)
        assert phone.page.inner_text("#picked b") == "Showing only mix 4"
    phone.page.tap("#close")
    assert phone.page.is_hidden("#picked")
    assert phone.page.is_hidden("canvas")
    assert phone.page.evaluate("scrollY") == scrolled > 0


@pytest.mark.parametrize(("size", "side", "least"), [(PHONE, 0, 390), (PHONE_ON_ITS_SIDE, 1, 350)])
def test_an_upright_photo_fills_a_phone_either_way_round(screen, plans, size, side, least):
    phone = screen(size).open(plans / "upright.html")
    phone.tap(phone.point(SHEET, *SKY))
    assert chosen(phone) == "sky"
    assert size_of(phone)[side] >= least
    assert all(map(phone.shows_whole, (SHEET, "#zoom", "[for=show-values]")))


def test_a_number_of_several_washes_shows_them_all_while_zoomed(screen, plans):
    phone = screen().open(plans / "wide.html")
    phone.page.tap("[for=show-outline]")
    text = "svg text:has-text('+')"
    numbers = phone.page.locator(text).first.text_content().split("+")
    phone.tap(phone.point(text), times=2)
    phone.page.tap("#close")
    phone.tap(np.clip(phone.point(text), phone.box(FRAME)[:2] + 2, phone.box(FRAME)[2:] - 2))
    assert re.findall(r"Wash (\d)", phone.page.inner_text("#picked")) == numbers
    assert phone.box("#picked")[1] >= phone.box(FRAME)[3]
    phone.page.locator("#picked .mix button").last.tap()
    assert phone.page.inner_text("#picked b") == f"Showing only wash {numbers[-1]}"
    assert phone.page.is_visible("canvas")


def test_the_mouse_zooms_by_wheel_and_button_and_drags(screen, plans):
    desktop = screen(DESKTOP).open(plans / "upright.html")
    mouse = desktop.page.mouse
    whole = size_of(desktop)
    mouse.move(*desktop.point(SHEET, *FIELD))
    mouse.wheel(0, -480)
    desktop.page.wait_for_selector("[data-gestures=all]")
    desktop.settle()
    assert size_of(desktop) == pytest.approx(4 * whole, rel=0.01)
    before = desktop.box(SHEET)
    mouse.move(600, 400)
    mouse.down()
    mouse.move(100, 400, steps=2)
    mouse.up()
    assert desktop.box(SHEET)[0] == pytest.approx(before[0] - 500, abs=1)
    assert desktop.page.is_hidden("#picked")
    mouse.click(720, 450)
    assert chosen(desktop) == "barn"
    desktop.page.get_by_label("Fit the whole picture").click()
    assert size_of(desktop) == pytest.approx(whole, abs=0.1)
    desktop.page.get_by_label("Zoom in").click()
    assert size_of(desktop)[0] > 1.5 * whole[0]


def test_the_keyboard_zooms_and_chooses_a_place_and_focus_is_not_selection(screen, plans):
    desktop = screen(DESKTOP).open(plans / "upright.html")
    whole = size_of(desktop)
    for key in ["Tab", "Tab", "+", "+", *["Shift+ArrowRight"] * 12, "Shift+ArrowDown", "Enter"]:
        desktop.page.keyboard.press(key)
    assert size_of(desktop)[0] > 2 * whole[0]
    assert chosen(desktop) == "barn"
    assert desktop.point(".cursor")[0] < desktop.box(FRAME)[2]
    look = "(card) => [getComputedStyle(card).outlineStyle, getComputedStyle(card).boxShadow !== 'none']"
    other = desktop.page.locator("#mixes .mix[aria-pressed=false]").first
    other.focus()
    assert other.evaluate(look) == ["dashed", False]
    assert desktop.page.locator("#mixes .mix[aria-pressed=true]").evaluate(look) == ["none", True]
    desktop.page.keyboard.press("Escape")
    assert desktop.page.is_hidden("#picked")


def test_without_script_the_views_still_switch(screen, plans):
    phone = screen(java_script_enabled=False).open(plans / "upright.html")
    phone.tap(phone.point("[for=show-outline]"))
    phone.page.wait_for_selector("svg")
    assert size_of(phone, "svg") == pytest.approx([390, 520], abs=1)
    assert phone.page.is_hidden("#zoom")


@pytest.mark.skipif(not shutil.which("pdftoppm"), reason="Poppler is not installed")
@pytest.mark.parametrize("name", ["upright", "wide"])
def test_in_print_the_whole_outline_fills_one_page_either_way_round(screen, plans, name):
    desktop = screen(DESKTOP).open(plans / f"{name}.html")
    desktop.page.click("[for=show-outline]")
    desktop.page.get_by_label("Zoom in").click()
    for paper, is_landscape in (("A4", False), ("Letter", True)):
        desktop.page.pdf(path="plan.pdf", format=paper, landscape=is_landscape, page_ranges="2")
        subprocess.run(["pdftoppm", "-r", "50", "-gray", "-singlefile", "plan.pdf", "page"], check=True)
        ink = np.asarray(Image.open("page.pgm")) < 250
        # The long lines are the outline's border.
        sides = sorted(np.ptp(np.flatnonzero(ink.mean(axis=axis) > 0.7)) for axis in (0, 1))
        assert sides[1] / sides[0] == pytest.approx({"upright": 4 / 3, "wide": 3 / 2}[name], rel=0.02)
        assert sides[0] * sides[1] > 0.65 * ink.size


def test_the_report_on_a_phone_leads_with_the_next_step_and_needs_no_hover(screen, learnt):
    write_report(learnt, "report.html")
    phone = screen().open("report.html")
    assert phone.page.inner_text("h2") == "What to paint next"
    assert phone.shows_whole("h2 ~ ol li")
    assert phone.page.evaluate("document.documentElement.scrollWidth") == 390
    broken_words = phone.page.evaluate("""() => {
        const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
        const range = new Range();
        const broken = [];
        while (walker.nextNode()) {
            for (const word of walker.currentNode.data.matchAll(/[A-Za-z]+/g)) {
                range.setStart(walker.currentNode, word.index);
                range.setEnd(walker.currentNode, word.index + word[0].length);
                if (range.getClientRects().length > 1) broken.push(word[0]);
            }
        }
        return broken;
    }""")
    assert broken_words == []
    cell = phone.page.locator(".grid div[title*='+']").first
    cell.tap()
    assert cell.get_attribute("title") in cell.evaluate("(cell) => getComputedStyle(cell, '::after').content")
    phone.page.tap("summary")
    assert cell.get_attribute("title") in phone.page.inner_text("details")


def test_the_report_of_pure_swatches_alone_scores_no_predictions(command):
    Path("pure.csv").write_text("recipe,hex\nWhite,#f5f5f0\nLemon,#e9d52a\nCobalt,#1c4a9c\n")
    command("calibrate", "pure.csv", "--report", "report.html")
    headings = re.findall("<h2>(.*)</h2>", Path("report.html").read_text("utf-8"))
    assert headings[0] == "What to paint next"
    assert {"The swatches", "Measured against predicted", "Worst misses"} & {*headings} == {"The swatches"}


def test_the_painting_example_fills_a_phone_takes_two_fingers_and_clears(screen, command):
    command("export", "-o", "paintmix.glsl")
    shutil.copy(ROOT / "examples/paint.html", ".")
    phone = screen()
    phone.page.route("**/*", lambda route: route.fulfill(path=Path(route.request.url).name))
    phone.page.goto("http://localhost/paint.html")
    phone.page.wait_for_selector("body[data-ready]")
    assert (size_of(phone, "canvas") > (340, 600)).all()
    phone.drag(((80, 300), (80, 340)), ((300, 300), (300, 340)), steps=2)
    places = (80, 320), (190, 320), (300, 320)
    assert [color.min() < 220 for color in phone.colors_at(*places)] == [True, False, True]
    phone.page.get_by_text("Clear").tap()
    assert all(color.min() > 235 for color in phone.colors_at(*places))
