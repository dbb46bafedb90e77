"""Writing files so that nothing is lost: not half a file, not half a set, and not what was there before."""

from __future__ import annotations

import contextlib
import errno
import filecmp
import itertools
import os
import re
import secrets
import shutil
import stat
import time
import warnings
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import TypeVar

from paintmix.errors import PaintmixError, PaintmixWarning
from paintmix.names import printable

from .disk import PathLike, as_path

_SPARE = re.compile(r"\..*\.paintmix-(\d+)-[0-9a-f]{8}\.tmp")
#: Where a process cannot be asked after, its spare file counts as abandoned after this long.
_ABANDONED_SECONDS = 600
#: How much of a file's start is searched for the mark that says it can be made again.
_HEAD_BYTES = 4096
#: How long a save waits for others to the same file, each of which may be refitting a large profile.
_LOCK_SECONDS = 120
#: The pauses between tries at a file that something else holds for a moment, as Windows' virus scanners do.
_RETRY_SECONDS = (0.02, 0.05, 0.1, 0.3, 0.6)


_Stored = TypeVar("_Stored")


class SetAsideWarning(PaintmixWarning):
    """Says where a file that was replaced is kept."""


def update(
    path: PathLike,
    change: Callable[[Path], _Stored],
    encode: Callable[[_Stored], bytes | str],
    *,
    keep_old: bool = False,
    wait: float | None = None,
) -> _Stored:
    """Change a stored file: lock it, read it afresh, change it and write it, so that nobody else's change is lost.

    Args:
        path: The file, which need not exist yet.
        change: Reads the file that it is given, and returns what that should hold. If it raises, nothing is written.
        encode: Turns that into the file's content.
        keep_old: Set the earlier file aside, as `write_keeping` does.
        wait: Seconds to wait for others that are changing the file.
    """
    file = as_path(path)
    with locked(file, wait):
        changed = change(file)
        if keep_old:
            write_keeping({file: encode(changed)})
        else:
            write_atomic(file, encode(changed))
    return changed


def move(source: Path, destination: PathLike) -> None:
    """Rename a file, in place of any that has the new name. A passing refusal is tried again."""
    _retried(lambda: os.replace(source, destination))


def write_atomic(path: PathLike, data: bytes | str) -> None:
    """Write beside `path`, flush, then rename, so that a kill or a full disk leaves the old file whole."""
    _write_all({as_path(path): _encoded(data)}, lambda: None)


def write_keeping(files: Mapping[Path, bytes | str], made_again: bytes | None = None) -> None:
    """Write files as a set. If that changes any that exist, all of those are first set aside, with a note.

    A file that has the mark `made_again` near its start is one that paintmix can make again, and is just replaced.
    """
    contents = {file: _encoded(data) for file, data in files.items()}
    old = [file for file in contents if file.is_file() and file.stat().st_size]
    new = [file for file in contents if not os.path.lexists(file)]
    kept: dict[Path, Path] = {}

    def set_aside() -> None:
        if all(_is_replaceable(file, contents[file], made_again) for file in old):
            return
        for file, aside in _free_names(old, list(contents)).items():
            _duplicate(file, aside)
            kept[file] = aside  # only now, since only a whole copy may ever be put back
        for file in old if len(contents) > 1 else ():  # so that a kill cannot leave old and new files as one set
            _retried(partial(os.unlink, os.path.realpath(file)))

    try:
        _write_all(contents, set_aside)
    except BaseException as error:
        for file in new if len(contents) > 1 else ():
            with contextlib.suppress(OSError):
                file.unlink()
        stranded = [printable(str(aside)) for file, aside in kept.items() if not _put_back(aside, file)]
        if stranded and isinstance(error, PaintmixError):
            failure = error.failure if isinstance(error, _UnwrittenError) else str(error)
            raise PaintmixError(f"{failure} What was there is kept as {', '.join(stranded)}.") from None
        raise
    for file, aside in kept.items():
        note = f"{printable(str(file))}: the file that was there is kept as {printable(str(aside))}."
        warnings.warn(SetAsideWarning(note), stacklevel=2)


@contextlib.contextmanager
def locked(path: PathLike, wait: float | None = None) -> Iterator[None]:
    """Make other programs wait while a file is read, changed and written. The lock is a hidden file beside it.

    Reading alone needs no lock, since a file is only ever replaced whole.
    """
    import filelock

    if os.path.exists(as_path(path)) and not os.path.isfile(as_path(path)):  # a pipe or a device stores nothing
        yield
        return
    target = Path(os.path.realpath(as_path(path)))
    if not os.path.exists(target.parent):  # filelock would make the folder
        raise _unwritten(path, os.strerror(errno.ENOENT))
    lock = filelock.FileLock(target.with_name(f".{target.name[:40]}.lock"))
    try:
        lock.acquire(timeout=_LOCK_SECONDS if wait is None else wait)
    except filelock.Timeout:
        raise _unwritten(path, "another program is still saving to it") from None
    except OSError as error:
        raise _unwritten(path, error.strerror or error) from None
    try:
        yield
    finally:
        lock.release()


def _retried(step: Callable[[], None]) -> None:
    for pause in _RETRY_SECONDS:
        with contextlib.suppress(PermissionError):
            step()
            return
        time.sleep(pause)
    step()


class _UnwrittenError(PaintmixError):
    """A file could not be written. `failure` says which and why, and nothing of what became of an earlier file."""

    failure: str


def _unwritten(file: PathLike, cause: object) -> PaintmixError:
    failure = f"{printable(str(file))}: it cannot be written: {cause}."
    error = _UnwrittenError(f"{failure} Any earlier file is unchanged.")
    error.failure = failure
    return error


def _spare_for(file: Path) -> Path:
    return file.with_name(f".{file.name[:40]}.paintmix-{os.getpid()}-{secrets.token_hex(4)}.tmp")


def _duplicate(file: Path, copy: Path) -> None:
    """Make `copy` whole or not at all. A second name for the same data takes no room, where the disk allows one."""
    try:
        os.link(os.path.realpath(file), copy)
    except OSError:
        spare = _spare_for(copy)
        try:
            shutil.copy2(file, spare)
            _retried(lambda: os.rename(spare, copy))
        finally:
            spare.unlink(missing_ok=True)


def _put_back(aside: Path, file: Path) -> bool:
    """Undo the setting aside of a file, and say whether that worked."""
    try:
        move(aside, os.path.realpath(file))
    except OSError:
        try:
            if not filecmp.cmp(aside, file, shallow=False):
                return False
        except OSError:
            return False
    with contextlib.suppress(OSError):
        aside.unlink()  # a rename between two names of the same data leaves both
    return True


def _encoded(data: bytes | str) -> bytes:
    return data.encode("utf-8", "backslashreplace") if isinstance(data, str) else data


def _is_replaceable(file: Path, content: bytes, made_again: bytes | None) -> bool:
    with file.open("rb") as stream:
        old = stream.read(max(len(content) + 1, _HEAD_BYTES))
    return old == content or (made_again is not None and made_again in old[:_HEAD_BYTES])


def _free_names(old: list[Path], whole_set: list[Path]) -> dict[Path, Path]:
    """`chart.pdf` and `chart.layout.csv` become `chart.old-1.pdf` and `chart.old-1.layout.csv`: still a set."""
    stem = whole_set[0].stem
    for number in itertools.count(1):
        names = {file: file.with_name(f"{stem}.old-{number}{file.name.removeprefix(stem)}") for file in whole_set}
        if not any(os.path.lexists(name) for name in names.values()):
            break
    return {file: names[file] for file in old}


def _write_all(contents: Mapping[Path, bytes], when_ready: Callable[[], None]) -> None:
    """Write every file under a spare name, call `when_ready`, then rename them all."""
    spares: dict[Path, Path] = {}
    try:
        for file, content in contents.items():
            if file.exists() and not file.is_file():  # a pipe or a device must be written to, never replaced
                file.write_bytes(content)
                continue
            target = Path(os.path.realpath(file))
            _sweep(target.parent)
            spares[target] = _spare_for(target)
            with spares[target].open("xb") as stream:
                stream.write(content)
                stream.flush()
                os.fsync(stream.fileno())
            if target.exists():
                _retried(partial(spares[target].chmod, stat.S_IMODE(target.stat().st_mode)))
        file = next(iter(contents))  # from here on, a failure is that of the set
        when_ready()
        for target, spare in spares.items():
            move(spare, target)
    except OSError as error:
        raise _unwritten(file, error.strerror or error) from None
    finally:
        for spare in spares.values():
            with contextlib.suppress(OSError):
                spare.unlink()


def _sweep(folder: Path) -> None:
    """Remove the spare files that a killed run left in this folder."""
    with contextlib.suppress(OSError):
        for name in os.listdir(folder):
            match = _SPARE.fullmatch(name)
            if match and _is_abandoned(folder / name, int(match[1])):
                (folder / name).unlink()


def _is_abandoned(spare: Path, process: int) -> bool:
    if os.name == "posix":
        try:
            os.kill(process, 0)  # only asks whether it is running
        except (ProcessLookupError, OverflowError):
            return True
        except PermissionError:
            pass
    return time.time() - spare.stat().st_mtime > _ABANDONED_SECONDS
