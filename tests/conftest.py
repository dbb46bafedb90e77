import gc
import os

# These are read when their libraries are first imported. The tests run side by side, so more threads would only wait.
os.environ.update(TEXTUAL_ANIMATIONS="none", OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", OPENCV_FOR_THREADS_NUM="1")
# For the workers: glibc would otherwise hand each picture's memory back to the system, and fault it in again.
os.environ.update(MALLOC_MMAP_THRESHOLD_=str(1 << 25), MALLOC_TRIM_THRESHOLD_=str(1 << 29))

import pytest
from browsing import PHONE, Screen
from helpers import FIXTURES, ROOT
from hypothesis import settings
from running import BROWSER

from paintmix import load_profile
from paintmix.cli import main

# Textual makes millions of small objects, and at the usual threshold the collector takes a third of a test's time.
gc.set_threshold(100_000, 10, 10)
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    monkeypatch.setenv("COLORTERM", "truecolor")
    monkeypatch.setenv("SSH_CONNECTION", "test")  # so that the studio leaves the real clipboard alone
    for name in ("NO_COLOR", "FORCE_COLOR"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture(scope="session")
def real_data():
    folder = ROOT / os.environ.get("PAINTMIX_DATA", "")
    if not (folder / "mixtures").is_dir():
        pytest.skip("other people's measurements and photos are not part of the project; set PAINTMIX_DATA")
    return folder


@pytest.fixture(scope="session")
def profile():
    """Of the simulated paints in `helpers.PAINTS`."""
    return load_profile(FIXTURES / "profile-v1.json")


@pytest.fixture(scope="session")
def learnt():
    """The same swatches, as the spectral model fits them."""
    return load_profile(FIXTURES / "profile-v2.json")


@pytest.fixture(scope="module")
def browser():
    """Playwright holds an event loop while it runs, so it cannot last into the studio's tests."""
    playwright = pytest.importorskip("playwright.sync_api")
    if not BROWSER:
        pytest.skip("Chromium is not installed")
    with playwright.sync_playwright() as driver:
        flags = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]
        with driver.chromium.launch(executable_path=BROWSER, args=flags) as chromium:
            yield chromium


@pytest.fixture
def screen(browser):
    """Makes a `Screen`, a phone's unless another size is given. An error in a page's script fails the test."""
    made = []

    def make(size=PHONE, **options):
        made.append(Screen(browser, size, **options))
        return made[-1]

    yield make
    for each in made:
        each.page.close()
    assert [error for each in made for error in each.errors] == []


@pytest.fixture
def command(capsys):
    """Runs `paintmix`, checks its status, and gives its output, or its error. `.notes` holds the last run's notes."""

    def run(*words, status=0):
        assert main([str(word) for word in words]) == status
        out, err = capsys.readouterr()
        run.notes = "".join(line for line in err.splitlines(True) if line.startswith("paintmix: note: "))
        error = err.removeprefix(run.notes)
        assert error == "" if status == 0 else (out == "" and error.count("\n") == 1)
        return error if status else out

    return run
