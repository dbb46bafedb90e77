"""The manual's examples run, page by page and in order, on simulated paints.

A block whose first line also names a file, as in ```csv paints.csv, is saved as that file.
"""

import doctest
import re
import shlex

import pytest
from helpers import ROOT, chart, scan, supply_inputs, write

from paintmix import limits
from tools.reference import reference

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+) ?(\S*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^(?:\$ )?paintmix (.*)\n((?:(?!\$ ).+\n)*)", re.MULTILINE)

#: A path in backticks, which ends in a slash or in a suffix of the source's. A bare name counts if it is a module's.
SOURCE_PATH = re.compile(r"`((?:[\w.-]+/)+(?:[\w.-]+\.(?:py|txt|json|js|glsl|html|md|toml|yml))?|\w+\.py)`")
#: Paths on the reader's computer: a folder that the product makes, and their own program.
READERS_PATHS = {"sheets/", "app/__main__.py"}


def text_of(page):
    return page.read_text(encoding="utf-8")


#: The reference's examples are those of the docstrings, which have a test of their own.
WITH_EXAMPLES = [page for page in PAGES if BLOCK.search(text_of(page)) and page.name != "reference.md"]


def test_the_reference_is_what_the_docstrings_give():
    assert text_of(ROOT / "docs/reference.md") == reference(), "Run `make reference`."


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: page.name)
def test_examples_run_and_print_what_they_show(page, command):
    scan(*chart())
    names = {}
    for language, file, code in BLOCK.findall(text_of(page)):
        if file:
            write(file, code)
        elif language == "pycon":
            examples = doctest.DocTestParser().get_doctest(code, names, page.name, None, 0)
            report = []
            doctest.DocTestRunner(False, False, doctest.ELLIPSIS).run(examples, out=report.append, clear_globs=False)
            assert not report, "".join(report)
            names = examples.globs
        elif language == "python":
            exec(compile(code, page.name, "exec"), names)
        elif language in ("sh", "console"):
            for line, shown in COMMAND.findall(code if language == "console" else code.replace("\n", "\n\n")):
                words = shlex.split(line, comments=True)
                supply_inputs(words)
                printed = command(*words)
                assert doctest.OutputChecker().check_output(shown or "...", printed, doctest.ELLIPSIS), printed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text_of(page)):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(target), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.fixture(scope="module")
def source_paths():
    """Every file and folder of the project, from its root. A folder ends in a slash."""
    tops = [top for top in ROOT.iterdir() if top.name in (".ci", ".github") or not top.name.startswith(".")]
    paths = [path for top in tops if top.name != "build" for path in (top, *top.rglob("*"))]
    return [f"/{path.relative_to(ROOT).as_posix()}{'/' if path.is_dir() else ''}" for path in paths]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_named_paths_exist(page, source_paths):
    """A page may leave out a path's first folders, as in `limits.py`."""
    named = set(SOURCE_PATH.findall(text_of(page))) - READERS_PATHS
    assert not [name for name in named if not any(path.endswith(f"/{name}") for path in source_paths)]


def test_every_limit_is_stated():
    stated = re.findall(
        r"\d[\d,]*(?=;| \|$)", text_of(ROOT / "docs/formats.md").partition("## Limits")[2], re.MULTILINE
    )
    assert sorted(stated) == sorted(f"{value:,}" for name, value in vars(limits).items() if name.isupper())
