"""Changing stored files: in turn, patiently, and not at all if they are only read."""

import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import filelock
import pytest

from paintmix import PaintmixError, keep_batches
from paintmix.io import saving
from paintmix.io.saving import locked, update, write_atomic
from paintmix.tui.store import Store


def test_changes_made_at_once_are_all_kept():
    Path("count").write_text("0")
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda _: update("count", lambda file: int(file.read_text()) + 1, str), range(12)))
    assert Path("count").read_text() == "12"


def test_a_profile_is_not_saved_over_a_change_in_progress(monkeypatch):
    profile = keep_batches([({"PW6": 6, "PB29": 1}, "#7f9ad4")], trust=True)
    monkeypatch.setattr(saving, "_LOCK_SECONDS", 0)
    with locked("p.json"), pytest.raises(PaintmixError, match="still saving"):
        profile.save("p.json", overwrite=True)


@pytest.mark.parametrize("call", ["replace", "chmod"])
@pytest.mark.parametrize(("refusals", "content"), [(2, "new"), (100, "old")])
def test_a_passing_refusal_is_tried_again(monkeypatch, call, refusals, content):
    real = getattr(os, call)
    left = iter(range(refusals))

    def held(*arguments, **options):
        if next(left, None) is not None:
            raise PermissionError(13, "Access is denied")
        real(*arguments, **options)

    Path("a.json").write_text("old")
    monkeypatch.setattr(os, call, held)
    monkeypatch.setattr(saving, "_RETRY_SECONDS", (0, 0, 0))
    if content == "old":
        with pytest.raises(PaintmixError, match="Access is denied"):
            write_atomic("a.json", "new")
    else:
        write_atomic("a.json", "new")
    assert Path("a.json").read_text() == content


def test_a_folder_that_cannot_be_written_is_still_read(monkeypatch):
    def refuse(*arguments, **options):
        raise OSError(30, "Read-only file system")

    Store(Path("state")).change(lambda state: setattr(state, "batch", "30ml"))
    monkeypatch.setattr(filelock.FileLock, "acquire", refuse)
    store = Store(Path("state"))
    assert (store.state.batch, store.notices) == ("30ml", [])
    with pytest.raises(PaintmixError, match="Read-only"):
        store.change(lambda state: None)
