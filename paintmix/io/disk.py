"""Paths, bounded reads, and errors and notes that name their file."""

from __future__ import annotations

import contextlib
import io
import os
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from paintmix import limits
from paintmix.errors import PaintmixError, PaintmixWarning, quote_value
from paintmix.names import printable

PathLike = str | os.PathLike[str]


def as_path(path: PathLike) -> Path:
    """A Path, with `~` expanded."""
    if not isinstance(path, str | os.PathLike) or not os.fspath(path) or "\0" in str(path):
        raise PaintmixError(f"{quote_value(path)} is not a file's path.")
    return Path(os.path.expanduser(path))


@contextlib.contextmanager
def errors_at(place: object) -> Iterator[None]:
    """Put `place`, such as a file or a line, before any PaintmixError raised inside."""
    try:
        yield
    except PaintmixError as error:
        joint = ", " if str(error).startswith(("line ", "row ")) else ": "
        error.args = (f"{printable(str(place))}{joint}{error}",)
        raise


@contextlib.contextmanager
def reading(path: PathLike) -> Iterator[Path]:
    """Name the file in every error raised while it is read."""
    file = as_path(path)
    with errors_at(file):
        try:
            yield file
        except FileNotFoundError:
            raise PaintmixError("there is no such file. Check the name and the folder.") from None
        except OSError as error:
            raise PaintmixError(f"it cannot be read: {error.strerror or error}.") from None


def warn(file: object, message: str) -> None:
    """Tell the user of an assumption made in reading `file`."""
    warnings.warn(PaintmixWarning(f"{printable(str(file))}: {message}"), stacklevel=3)


def read_bytes(file: Path) -> bytes:
    """The whole of a file that is not an image."""
    way_out = "Check that this is the right file, or split it."
    limits.check(file.stat().st_size, limits.FILE_BYTES, "bytes", way_out)
    with file.open("rb") as stream:
        data = stream.read(limits.FILE_BYTES + 1)
    limits.check(len(data), limits.FILE_BYTES, "bytes", way_out)
    return data


@contextlib.contextmanager
def archive(data: bytes, kind: str) -> Iterator[zipfile.ZipFile]:
    """Open a zipped format. Whatever fails inside, in zlib, XML or a library, means that the file is damaged."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as zipped:
            unpacked = sum(entry.file_size for entry in zipped.infolist())
            limits.check(unpacked, limits.UNPACKED_BYTES, "bytes when unpacked", "Save the colours alone as CSV.")
            yield zipped
    except (PaintmixError, MemoryError):
        raise
    except Exception as error:
        raise PaintmixError(f"it is damaged, or is not {kind} ({quote_value(str(error))}). Export it again.") from None


def check_outputs(outputs: Iterable[PathLike | None], inputs: Iterable[PathLike | None] = ()) -> None:
    """Refuse, before any work is done, outputs that would replace an input or each other."""
    taken = [(as_path(path), "an input") for path in inputs if path]
    for output in [as_path(path) for path in outputs if path is not None]:
        with errors_at(output):
            if os.path.isdir(output):
                raise PaintmixError("this is a folder. Give a file name.")
            if not os.path.isdir(output.parent):
                raise PaintmixError("its folder does not exist. Create it first.")
            for other, role in taken:
                if same_file(output, other):
                    raise PaintmixError(f"this file is also {role}, and would be replaced. Choose another name.")
        taken.append((output, "another output"))


def same_file(first: Path, second: Path) -> bool:
    """Whether two paths, which need not exist yet, lead to one file."""
    try:
        return first.samefile(second)
    except OSError:
        return os.path.realpath(first) == os.path.realpath(second)
