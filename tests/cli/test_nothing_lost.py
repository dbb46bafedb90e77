import glob
import shutil
from pathlib import Path

import pytest
from helpers import FIXTURES, PAINTS, chart, scan, write


def test_a_second_chart_keeps_the_first_and_says_where(command):
    command("chart", "--paints", "A,B,C")
    first = {name: Path(name).read_bytes() for name in glob.glob("chart*")}
    command("chart", "--paints", "D,E")
    assert {name: Path(name.replace("chart", "chart.old-1")).read_bytes() for name in first} == first
    assert "kept as chart.old-1.layout.csv" in command.notes
    assert "D" in Path("chart.layout.csv").read_text()


def test_the_same_chart_twice_leaves_one_set(command):
    command("chart", "--paints", "A,B,C")
    command("chart", "--paints", "A,B,C")
    assert (len(glob.glob("chart*")), command.notes) == (3, "")


@pytest.mark.parametrize(
    ("flag", "name"), [("--measurements", "m.csv"), ("--overlay", "o.png"), ("--report", "r.html")]
)
def test_calibrate_keeps_a_file_that_it_could_not_make_again(command, flag, name):
    scan(*chart())
    write(name, "the painter's own")
    for _ in range(2):
        command("calibrate", "scan.png", "--paints", ",".join(PAINTS.names), "--model", "gslc-rgb", flag, name)
    assert [file.read_text() for file in Path().glob("*.old-*")] == ["the painter's own"]


def test_an_earlier_overlay_and_report_are_just_replaced(command):
    for layout in ("upper", "full"):
        scan(*chart(layout))
        outputs = "--overlay", "o.jpg", "--report", "r.html"
        command("calibrate", "scan.png", "--paints", 6, "--layout", layout, "--model", "gslc-rgb", *outputs)
    assert not list(Path().glob("*.old-*"))


def test_paints_keeps_the_palette_that_it_writes_over(command):
    shutil.copy(FIXTURES / "palette-v1.csv", "p.csv")
    command("paints", "-o", "p.csv")
    assert Path("p.old-1.csv").read_bytes() == (FIXTURES / "palette-v1.csv").read_bytes()
