"""What Pillow leaves unread in an image's container: its declared colour space, and text too long for Pillow."""

from __future__ import annotations

import io
import re
import struct
import zlib
from collections.abc import Iterator
from typing import BinaryIO

from .color_spaces import CodePoints

_PNG = b"\x89PNG\r\n\x1a\n"
_TEXT_CHUNKS = (b"tEXt", b"zTXt", b"iTXt")
#: Pillow refuses a whole PNG if one text unpacks to more bytes than this, as an editor's history may.
_LONG_TEXT = 1_000_000
#: The boxes that describe an AVIF or HEIC picture lie within this many bytes of the start.
_HEAD_BYTES = 65_536


def prepare(stream: BinaryIO) -> tuple[BinaryIO, CodePoints | None]:
    """What Pillow should open, and the colour space that the container declares."""
    head = stream.read(_HEAD_BYTES)
    if head[4:8] == b"ftyp":
        box = re.search(rb"colrnclx(.{4})", head, re.DOTALL)
        return stream, CodePoints(*struct.unpack(">HH", box[1])) if box else None
    if not head.startswith(_PNG):
        return stream, None
    codes = None
    kept = [(0, len(_PNG))]
    dropped = False
    for kind, start, length in _chunks(stream):
        if kind == b"cICP" and length >= 2:
            codes = CodePoints(*stream.read(2))
        if kind in _TEXT_CHUNKS and _is_long(kind, stream.read(min(length, _LONG_TEXT))):
            dropped = True
        else:
            kept.append((start, length + 12))
    if not dropped:
        return stream, codes
    without_text = io.BytesIO()
    for start, length in kept:
        stream.seek(start)
        without_text.write(stream.read(length))
    return without_text, codes


def _chunks(stream: BinaryIO) -> Iterator[tuple[bytes, int, int]]:
    """Each PNG chunk's kind, start and length of data. The stream stands at that data."""
    start = stream.seek(len(_PNG))
    while len(header := stream.read(8)) == 8 and header[4:].isalpha():
        length = int.from_bytes(header[:4], "big")
        yield header[4:], start, length
        start = stream.seek(start + length + 12)


def _is_long(kind: bytes, data: bytes) -> bool:
    if len(data) >= _LONG_TEXT:
        return True
    after_keyword = data.partition(b"\0")[2]
    if kind == b"zTXt":
        packed = after_keyword[1:]
    elif kind == b"iTXt" and after_keyword.startswith(b"\1"):
        packed = after_keyword[2:].split(b"\0", 2)[-1]
    else:
        return False
    try:
        return len(zlib.decompressobj().decompress(packed, _LONG_TEXT)) >= _LONG_TEXT
    except zlib.error:
        return False
