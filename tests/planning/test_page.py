"""`paintmix plan`, and its page in a browser."""

import base64
import csv
import json
import re
from pathlib import Path

import numpy as np
import pytest
from helpers import write
from PIL import Image
from running import in_browser, needs_browser

from paintmix.io.recipe_text import parse_recipe
from paintmix.planning.drawing import borders, numbers

BOX = "name,hex\n<img src=x> $title,#c83732\nBlack + Blue,#234b96\nLemon,#f0dc46\nWhite,#f5f5f3\n"
PLAN = ("plan", "private/photo.jpg", "--palette", "box.csv", "--mixes", 3)


@pytest.fixture
def photo():
    """A blue sky over a yellow field, with a red barn at the right."""
    pixels = np.full((120, 180, 3), (130, 160, 210), np.uint8)
    pixels[60:] = (225, 205, 90)
    pixels[60:, 120:] = (190, 60, 55)
    exif = Image.Exif()
    exif[0x013B] = "A Secret Artist"
    Path("private").mkdir()
    Image.fromarray(pixels).save("private/photo.jpg", exif=exif, quality=95, subsampling=0)
    write("box.csv", BOX)


def test_the_page_holds_no_markup_of_names_no_metadata_and_no_address(command, photo):
    command(*PLAN)
    page = Path("plan.html").read_text(encoding="utf-8")
    pictures = [base64.b64decode(data) for data in re.findall(r'base64,([^"]*)', page)]
    assert len(pictures) >= 5
    assert not any(b"Secret" in picture for picture in pictures)
    assert "&lt;img src=x&gt; $title" in page
    assert not re.search("<img src=x|private|https?:", page)


def test_a_title_is_shown_as_text_whatever_it_holds(command, photo):
    Path("private/photo.jpg").rename("{{ 6 + 1 }} R&D's.jpg")
    command("plan", "{{ 6 + 1 }} R&D's.jpg", *PLAN[2:])
    assert "<h1>{{ 6 + 1 }} R&amp;D&#39;s" in Path("plan.html").read_text(encoding="utf-8")


def test_the_table_reads_back_as_the_recipes(command, photo):
    mixes = json.loads(command(*PLAN, "--total", "30ml", "-o", "p.csv", "--json"))["mixes"]
    rows = list(csv.DictReader(Path("p.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [dict(parse_recipe(row["recipe"])) for row in rows] == [mix["parts"] for mix in mixes]
    assert sorted(row["make"] for row in rows) == ["10 ml", "15 ml", "5 ml"]


def test_a_pinned_place_has_its_mix_on_the_sheet(command, photo):
    (mix,) = json.loads(command(*PLAN, "--mixes", 1, "--pin", "150,90", "-o", "p.png", "--json"))["mixes"]
    assert mix["family"] == "Reds"
    assert Image.open("p.png").getpixel((1200, 600)) == tuple(mix["rgb"])


@pytest.mark.parametrize(
    ("words", "cause"),
    [(["-o", "p.pdf"], ".html, .png or .csv"), (["--pin", "180,5"], "180 by 120"), (["-o", "box.csv"], "box.csv")],
)
def test_a_mistake_is_named_and_nothing_is_written(command, photo, words, cause):
    assert cause in command(*PLAN, *words, status=2)
    assert Path("box.csv").read_text() == BOX
    assert not Path("plan.html").exists()


def test_every_border_is_traced_once_and_every_region_numbered():
    labels = np.zeros((100, 150), np.uint8)
    labels[:, 100:] = 1
    labels[30:70, 20:60] = 2
    lengths = sorted(np.linalg.norm(np.diff(line, axis=0), axis=1).sum() for line in borders(labels))
    assert lengths == pytest.approx([100, 160], rel=0.03)
    placed = numbers(labels, [[0], [1], [2]])
    assert sorted((each.text, labels[int(each.y), int(each.x)]) for each in placed) == [("1", 0), ("2", 1), ("3", 2)]


@needs_browser
def test_on_a_phone_a_place_shows_its_mix_and_a_mix_its_places(command, photo):
    red = next(mix["number"] for mix in json.loads(command(*PLAN, "--json"))["mixes"] if mix["family"] == "Reds")
    seen = in_browser(f"""
        const frame = Object.assign(document.createElement("iframe"), {{src: "plan.html", width: 390, height: 844}});
        await new Promise((done) => {{ frame.onload = done; document.body.append(frame); }});
        const page = frame.contentDocument, one = (selector) => page.querySelector(selector);
        const touch = (element, x = 0.5, y = 0.5) => {{
            const box = element.getBoundingClientRect();
            const clientX = box.left + x * box.width, clientY = box.top + y * box.height;
            page.elementFromPoint(clientX, clientY).dispatchEvent(
                new MouseEvent("click", {{clientX, clientY, bubbles: true}}));
        }};
        touch(one("[for=show-outline]"));
        touch(one("svg"), 0.85, 0.8);
        const picked = one("#picked h4").textContent;
        const gap = one("#picked").getBoundingClientRect().top - one("svg").getBoundingClientRect().bottom;
        touch(one("#picked button"));
        page.querySelectorAll("#mixes .mix")[{red - 1}].click();
        const veil = (x, y) => one(".outline canvas").getContext("2d").getImageData(x, y, 1, 1).data[3] > 0;
        const shown = [...page.querySelectorAll("#views figure")].filter((each) => each.offsetHeight);
        return {{picked, gap, closed: one("#picked").hidden, veiled: [veil(150, 90), veil(20, 20)],
            shown: shown.map((each) => each.className), width: page.documentElement.scrollWidth}};
    """)
    assert seen["picked"].startswith(f"Mix {red} ")
    assert seen["gap"] > 0
    assert (seen["closed"], seen["veiled"], seen["shown"]) == (True, [False, True], ["outline"])
    assert seen["width"] <= 390
