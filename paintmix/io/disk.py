"""The one door for files, on disk or in memory: bounded reads, and errors and notes that name their file."""

from __future__ import annotations

import contextlib
import io
import os
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import TypeGuard, cast

from paintmix import limits
from paintmix.errors import PaintmixError, PaintmixWarning, quote_value
from paintmix.names import printable
from paintmix.paints.sources import Frame, Stream, TableLike

from .frames import is_frame, table_bytes
from .memory_files import MemoryFile, read_stream, stream_name

PathLike = str | os.PathLike[str]
#: A file that may be opened as often as a reader needs.
File = Path | MemoryFile

_TOO_LARGE = "Check that this is the right file, or split it."


def as_path(path: PathLike) -> Path:
    """A Path, with `~` expanded."""
    if not isinstance(path, str | os.PathLike) or not os.fspath(path) or "\0" in str(path):
        raise PaintmixError(f"{quote_value(path)} is not a file's path.")
    return Path(os.path.expanduser(os.fsdecode(path)))


def is_file_like(given: object) -> TypeGuard[TableLike | File]:
    """Tell whether something is a path, a stream, some bytes or a DataFrame."""
    return (
        isinstance(given, str | os.PathLike | bytes | bytearray | memoryview | MemoryFile)
        or is_frame(given)
        or callable(getattr(given, "read", None))
    )


def as_file(
    given: TableLike | File,
    most_bytes: int = limits.FILE_BYTES,
    way_out: str = _TOO_LARGE,
    frame_bytes: Callable[[Frame], bytes] = table_bytes,
) -> File:
    """Take a path, a stream, some bytes or a DataFrame as a file. A stream is read now, once, and is left open."""
    if isinstance(given, MemoryFile):
        return given
    if isinstance(given, str) and "\n" in given and not os.path.exists(given):
        raise PaintmixError(f"{quote_value(given)} is not a file's path. Give a file's text as io.StringIO(text).")
    if isinstance(given, str | os.PathLike):
        return as_path(given)
    if isinstance(given, bytes | bytearray | memoryview):
        return MemoryFile("the data", bytes(given))
    if is_frame(given):
        with errors_at("the DataFrame"):
            return MemoryFile("the DataFrame", frame_bytes(given))
    if not is_file_like(given):
        raise PaintmixError(f"{quote_value(given)} is not a file. Give its path, an open stream or its bytes.")
    stream = cast(Stream, given)
    with errors_at(stream_name(stream)):
        return MemoryFile(stream_name(stream), read_stream(stream, most_bytes, way_out))


def size_of(file: File) -> int:
    """Count a file's bytes, without reading it."""
    return len(file.data) if isinstance(file, MemoryFile) else file.stat().st_size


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
def reading(path: TableLike | File) -> Iterator[File]:
    """Take anything that `as_file` does, and name it in every error raised while it is read."""
    file = as_file(path)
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


def read_bytes(file: File) -> bytes:
    """The whole of a file that is not an image."""
    limits.check(size_of(file), limits.FILE_BYTES, "bytes", _TOO_LARGE)
    with file.open("rb") as stream:
        data = stream.read(limits.FILE_BYTES + 1)
    limits.check(len(data), limits.FILE_BYTES, "bytes", _TOO_LARGE)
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
