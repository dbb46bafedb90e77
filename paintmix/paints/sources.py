"""The types of what a program may give in place of a file. Only annotations use them, and they load no library."""

from __future__ import annotations

import os
from typing import Any, Protocol


class Stream(Protocol):
    """An open file, or anything else that reads bytes or text."""

    def read(self, size: int, /) -> bytes | str: ...


class Frame(Protocol):
    """A pandas DataFrame, which is known by its members so that pandas need not be installed."""

    @property
    def columns(self) -> Any: ...  # noqa: ANN401  # pandas' own types cannot be named here

    @property
    def index(self) -> Any: ...  # noqa: ANN401

    @property
    def iloc(self) -> Any: ...  # noqa: ANN401


#: A file: its path, a stream that reads it, or its bytes.
FileLike = str | os.PathLike[str] | Stream | bytes | bytearray | memoryview
#: A file that holds a table, or a DataFrame.
TableLike = FileLike | Frame
