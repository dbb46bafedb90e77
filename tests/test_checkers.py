"""What mypy and pyright make of a program that uses paintmix: the manual's examples pass, and wrong names fail."""

import doctest
import re
import shutil
import subprocess
import sys
import textwrap

import pytest
from helpers import ROOT

import paintmix

WRONG = """\
from paintmix import nonsense
from paintmix.calibration import rubbish
import paintmix
paintmix.predict_mixx("red", "blue")
paintmix.predict_mix("red", "blue").hexx
paintmix.predict_mix("red", "blue", modle="pigment")
"""
CHECKERS = {
    "mypy": ["--follow-imports=silent", "--check-untyped-defs", "--disable-error-code=import-untyped"],
    "pyright": ["--pythonpath", sys.executable],
}


def code_in(page):
    """The code of each Python example on a page."""
    for language, code in re.findall(r"^```(pycon|python)\n(.*?)^```$", page.read_text("utf-8"), re.M | re.S):
        examples = doctest.DocTestParser().get_examples(code)
        yield code if language == "python" else "".join(example.source for example in examples)


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    """A folder with paintmix as it is installed, a program for each page, and one that is wrong."""
    folder = tmp_path_factory.mktemp("programs")
    for source, target in (("paintmix", "paintmix"), ("calibration", "paintmix/calibration")):
        shutil.copytree(ROOT / source, folder / target, ignore=shutil.ignore_patterns("__pycache__"))
    for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        blocks = list(code_in(page))
        if page.name == "reference.md":  # each docstring stands alone, and has the package's names
            apart = (f"def example_{i}() -> None:\n{textwrap.indent(code, '    ')}" for i, code in enumerate(blocks))
            blocks = [f"from paintmix import {', '.join(paintmix.__all__)}\n", *apart]
        (folder / f"page_{page.stem.replace('-', '_')}.py").write_text("".join(blocks), "utf-8")
    (folder / "wrong.py").write_text(WRONG)
    return folder


@pytest.mark.parametrize("checker", CHECKERS)
def test_every_documented_use_passes_and_a_wrong_name_does_not(checker, programs, monkeypatch):
    pytest.importorskip(checker)
    monkeypatch.setenv("PYRIGHT_PYTHON_IGNORE_WARNINGS", "1")  # or it would ask the network for its latest version
    files = [file.name for file in programs.glob("*.py")]
    command = [sys.executable, "-m", checker, *CHECKERS[checker], *files]
    report = subprocess.run(command, cwd=programs, capture_output=True, encoding="utf-8").stdout
    errors = {(file, int(line)) for file, line in re.findall(r"(\w+)\.py:(\d+)\S* (?:- )?error", report)}
    assert errors == {("wrong", line) for line in (1, 2, 4, 5, 6)}, report
