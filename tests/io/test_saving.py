"""No save can lose a file."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import write

from paintmix import PaintmixError, PaintmixWarning
from paintmix.io import saving
from paintmix.io.saving import locked, write_atomic, write_keeping

SET = {Path("c.pdf"): "new sheet", Path("c.layout.csv"): "new layout"}


def folder():
    return {name: Path(name).read_text() for name in os.listdir()}


def fail_at(monkeypatch, name, call):
    """Make a function of `os` fail as a full disk does, on that call of it."""
    real = getattr(os, name)
    calls = []

    def failing(*arguments):
        calls.append(arguments)
        if len(calls) == call:
            raise OSError(errno.ENOSPC, "No space left on device")
        return real(*arguments)

    monkeypatch.setattr(os, name, failing)


def kill_a_save():
    code = "import os, paintmix.io.saving as s; os.fsync = lambda _: os._exit(9); s.write_atomic('p.csv', 'x')"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 9


def test_a_full_disk_leaves_the_old_file_whole(monkeypatch):
    write("p.csv", "old")
    fail_at(monkeypatch, "fsync", 1)
    with pytest.raises(PaintmixError, match="No space"):
        write_atomic("p.csv", "new")
    assert folder() == {"p.csv": "old"}


def test_a_kill_leaves_the_old_file_whole():
    write("p.csv", "old")
    kill_a_save()
    assert Path("p.csv").read_text() == "old"


@pytest.mark.skipif(os.name != "posix", reason="elsewhere a spare file is cleared only once it is old")
def test_the_next_save_clears_up_after_a_kill_but_not_after_a_running_program():
    kill_a_save()
    running = write(f".q.csv.paintmix-{os.getpid()}-0123abcd.tmp", "")
    write_atomic("other.csv", "new")
    assert set(folder()) == {"other.csv", running.name}


@pytest.mark.skipif(os.name != "posix", reason="needs links and permissions")
def test_a_save_keeps_a_link_and_the_permissions():
    write("real.csv", "old").chmod(0o600)
    Path("link.csv").symlink_to("real.csv")
    write_atomic("link.csv", "new")
    assert (Path("real.csv").read_text(), Path("real.csv").stat().st_mode & 0o777) == ("new", 0o600)


def test_a_set_is_kept_whole_if_any_of_it_would_change():
    write("c.pdf", "new sheet")
    write("c.layout.csv", "old layout")
    write("c.old-1.layout.csv", "older layout")
    with pytest.warns(PaintmixWarning, match=r"kept as c\.old-2\."):
        write_keeping(SET)
    assert folder() == {
        **{str(file): text for file, text in SET.items()},
        "c.old-2.pdf": "new sheet",
        "c.old-2.layout.csv": "old layout",
        "c.old-1.layout.csv": "older layout",
    }


def test_writing_the_same_again_sets_nothing_aside():
    write_keeping(SET)
    write_keeping(SET)
    assert len(folder()) == 2


def test_a_file_that_only_starts_the_same_is_kept():
    write("m.csv", "rows" * 5000 + "and my own row")
    with pytest.warns(PaintmixWarning):
        write_keeping({Path("m.csv"): "rows" * 5000})
    assert folder()["m.old-1.csv"].endswith("my own row")


@pytest.mark.parametrize(("step", "call"), [("fsync", 2), ("replace", 1), ("replace", 2)])
def test_a_set_that_fails_half_way_leaves_the_old_set(monkeypatch, step, call):
    write("c.pdf", "old sheet")
    write("c.layout.csv", "old layout")
    fail_at(monkeypatch, step, call)
    with pytest.raises(PaintmixError, match="No space"):
        write_keeping(SET)
    assert folder() == {"c.pdf": "old sheet", "c.layout.csv": "old layout"}


def test_old_and_new_files_are_never_on_disk_as_one_set(monkeypatch):
    write("c.pdf", "old sheet")
    write("c.layout.csv", "old layout")
    states = []
    rename = os.replace

    def noted(*names):
        rename(*names)
        states.append({file.read_text().startswith("old") for file in SET if file.exists()})

    monkeypatch.setattr(os, "replace", noted)
    with pytest.warns(PaintmixWarning):
        write_keeping(SET)
    assert {True, False} not in states
    assert states[-1] == {False}


@pytest.mark.parametrize("files", [SET, {Path("c.pdf"): "new sheet"}])
def test_a_copy_that_fails_half_way_is_never_put_back(monkeypatch, files):
    def half_a_copy(source, copy):
        Path(copy).write_text("old")
        raise OSError(errno.EFBIG, "File too large")

    write("c.pdf", "old sheet")
    fail_at(monkeypatch, "link", 1)
    monkeypatch.setattr(saving.shutil, "copy2", half_a_copy)
    with pytest.raises(PaintmixError, match=r"c\.pdf: .*too large.*unchanged"):
        write_keeping(files)
    assert folder() == {"c.pdf": "old sheet"}


def test_a_disk_without_links_still_keeps_the_old_file(monkeypatch):
    write("c.pdf", "old sheet")
    fail_at(monkeypatch, "link", 1)
    with pytest.warns(PaintmixWarning):
        write_keeping({Path("c.pdf"): "new sheet"})
    assert folder() == {"c.pdf": "new sheet", "c.old-1.pdf": "old sheet"}


def test_a_failed_set_leaves_none_of_its_new_files(monkeypatch):
    write("c.layout.csv", "old layout")
    fail_at(monkeypatch, "replace", 2)
    with pytest.raises(PaintmixError, match="unchanged"):
        write_keeping(SET)
    assert folder() == {"c.layout.csv": "old layout"}


def test_a_file_that_cannot_be_put_back_is_not_called_unchanged(monkeypatch):
    write("c.pdf", "old sheet")
    fail_at(monkeypatch, "replace", 1)
    fail_at(monkeypatch, "replace", 2)
    with pytest.raises(PaintmixError, match=r"device\. What was there is kept as c\.old-1\.pdf\.$"):
        write_keeping(SET)
    assert folder() == {"c.old-1.pdf": "old sheet"}


def test_all_of_a_file_has_left_the_program_before_it_is_synced(monkeypatch):
    sizes = []
    monkeypatch.setattr(os, "fsync", lambda handle: sizes.append(os.fstat(handle).st_size))
    write_atomic("p.csv", "short")
    assert sizes == [5]


def test_a_lock_that_is_never_given_up_is_reported(monkeypatch):
    monkeypatch.setattr(saving, "_LOCK_SECONDS", 0)
    with locked("p.json"), pytest.raises(PaintmixError, match="still saving"), locked(Path("p.json").absolute()):
        pass
