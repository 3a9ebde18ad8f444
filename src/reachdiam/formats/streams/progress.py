"""Telling a caller how much of a file has been read."""

from __future__ import annotations

import os
import stat
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import IO, Any

OnRead = Callable[[int, int | None], object]
"""Takes the bytes read so far, as they are stored, and the file's size, which is None for a pipe."""

_watcher: ContextVar[OnRead | None] = ContextVar("watcher", default=None)


@contextmanager
def watching_reads(watcher: OnRead) -> Iterator[None]:
    """Call `watcher` after each megabyte or so that this thread reads of a graph file, and at the file's end.

    An archive is counted twice: as it is taken in, and then as its member is read.
    """
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def reported(chunks: Iterator[bytes], size: int | None) -> Iterator[bytes]:
    """The chunks of a file of this size, counted for the watcher if there is one."""
    watcher, done = _watcher.get(), 0
    for chunk in chunks:
        yield chunk
        done += len(chunk)
        if watcher is not None:
            watcher(done, size and max(size, done))


def size_of(file: IO[Any]) -> int | None:
    """The bytes in an open file, if it is one on disk that is read as it is stored."""
    binary: Any = getattr(file, "buffer", file)
    try:
        status = os.fstat(binary.raw.fileno())
    except (AttributeError, OSError, ValueError):
        return None
    return status.st_size if stat.S_ISREG(status.st_mode) and status.st_size else None
