"""`paintmix plan`, and the files that it writes."""

import base64
import csv
import io
import json
import re
from pathlib import Path

import numpy as np
import pytest
from helpers import write
from PIL import Image

from paintmix.io.recipe_text import parse_recipe
from paintmix.planning.outline import borders, numbers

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
    [(["-o", "p.doc"], ".html, "), (["--pin", "180,5"], "180 by 120"), (["-o", "box.csv"], "box.csv")],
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
    assert lengths == pytest.approx([100, 160], rel=0.04)  # corners are rounded
    placed = numbers(labels, [[0], [1], [2]])
    assert sorted((each.text, labels[int(each.y), int(each.x)]) for each in placed) == [("1", 0), ("2", 1), ("3", 2)]


def test_the_share_that_the_caption_gives_is_the_share_that_is_pink(command):
    greens = np.linspace((128, 128, 128), (100, 150, 100), 300).astype(np.uint8)
    Image.fromarray(np.tile(greens, (100, 1, 1))).save("greens.png")
    write("greys.csv", "name,hex\nSoot,#202020\nChalk,#f5f5f5\n")
    command("plan", "greens.png", "--palette", "greys.csv", "--mixes", 2)
    page = Path("plan.html").read_text(encoding="utf-8")
    data, stated = re.search(r'cannot follow" src="[^,]*,([^"]*)".*?\((\d+)%\)', page).groups()
    pixels = np.asarray(Image.open(io.BytesIO(base64.b64decode(data))), int)
    assert 20 < int(stated) < 90
    assert 100 * (pixels[..., 0] - pixels[..., 1] > 25).mean() == pytest.approx(int(stated), abs=1.5)
