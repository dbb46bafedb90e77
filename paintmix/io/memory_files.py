"""`MemoryFile`: what a stream or some bytes hold, which readers then treat as they do a file on disk."""

from __future__ import annotations

import codecs
import io
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO, Literal

from paintmix import limits
from paintmix.errors import PaintmixError, quote_value
from paintmix.paints.sources import Stream

_CHUNK_BYTES = 1 << 20


@dataclass(frozen=True)
class MemoryFile:
    """A file's bytes, which may be read again and again. `label` is what errors and notes call it.

    It has those members of a Path that readers use.
    """

    label: str
    data: bytes = field(repr=False)

    def __str__(self) -> str:
        return self.label

    @property
    def name(self) -> str:
        """The label without any folders."""
        return Path(self.label).name

    @property
    def suffix(self) -> str:
        """The label's ending, such as ".csv"."""
        return Path(self.label).suffix

    @property
    def parent(self) -> Path:
        """The folder that the label names, or else the current one."""
        return Path(self.label).parent

    def open(self, mode: Literal["rb"]) -> BinaryIO:
        """Start to read it."""
        return io.BytesIO(self.data)


def stream_name(stream: Stream) -> str:
    """Give the name of the file that a stream was opened on, if it has one."""
    name = getattr(stream, "name", None)
    return (os.fsdecode(name) if isinstance(name, str | bytes | os.PathLike) else "") or "the stream"


def text_as_bytes(text: str) -> bytes:
    """Encode text with a byte-order mark, which overrules any `encoding` that the reader is given."""
    return codecs.BOM_UTF8 + text.removeprefix("\ufeff").encode("utf-8", "surrogatepass")


def read_stream(stream: Stream, most_bytes: int, way_out: str) -> bytes:
    """Read a stream from where it stands to its end, or until it passes `most_bytes`. It is left open."""
    held = io.BytesIO()
    while chunk := _next_chunk(stream):
        if isinstance(chunk, str):
            chunk = chunk.encode("utf-8", "surrogatepass") if held.tell() else text_as_bytes(chunk)
        held.write(chunk)
        limits.check(held.tell(), most_bytes, "bytes or more", way_out)
    if not held.tell():
        raise PaintmixError("it is empty, or has been read to its end. If so, rewind it first with seek(0).")
    return held.getvalue()


def _next_chunk(stream: Stream) -> bytes | str:
    try:
        chunk = stream.read(_CHUNK_BYTES)
    except UnicodeError:
        raise PaintmixError('it was opened as text, and cannot be decoded. Open it with "rb".') from None
    except MemoryError:
        raise
    except Exception as error:  # a closed file, a cut archive and a lost connection each raise a type of their own
        raise PaintmixError(f"it cannot be read ({quote_value(str(error))}). Open it again, to read.") from error
    if not isinstance(chunk, bytes | bytearray | memoryview | str):
        raise PaintmixError(f"reading it gave {quote_value(chunk)}. Give a blocking stream of bytes or text.")
    return chunk
