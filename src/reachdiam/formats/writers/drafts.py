"""Writing an output file whole or not at all."""

from __future__ import annotations

import errno
import os
import re
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from reachdiam.errors import InputError

_DESCRIPTOR = re.compile(r"/dev/(stdout|stderr|fd/\d+)|/proc/\w+/fd/\d+")
_drafts: set[Path] = set()


@contextmanager
def whole_file(path: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
    """A binary file that appears at `path` only once the block has finished without an exception.

    "-" is standard output. Devices and pipes are written to directly. A failure to write is an
    `InputError`, except for `BrokenPipeError`: a reader that has seen enough is no fault.
    """
    name = os.fspath(path)
    try:
        if name == "-":
            sys.stdout.flush()
            yield sys.stdout.buffer
            sys.stdout.buffer.flush()
        elif _DESCRIPTOR.fullmatch(name) or (os.path.exists(name) and not os.path.isfile(name)):
            with open(name, "ab") as file:
                yield file
        else:
            with _replacing(Path(os.path.realpath(name))) as replacement:
                yield replacement
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write the file: {error.strerror or error}", name) from None


@contextmanager
def _replacing(path: Path) -> Iterator[IO[bytes]]:
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    with draft_in(path.parent) as draft:
        with open(draft, "xb") as file:
            if path.exists():
                shutil.copymode(path, draft)
            yield file
        draft.replace(path)


@contextmanager
def draft_in(folder: Path) -> Iterator[Path]:
    """An unused name for a file or a folder, which is removed at the end of the block or by `discard_all`."""
    draft = folder / f".reachdiam-{os.urandom(8).hex()}.tmp"
    _drafts.add(draft)
    try:
        yield draft
    finally:
        _discard(draft)
        _drafts.discard(draft)


def discard_all() -> None:
    """Remove every draft, for a process that is about to end while other threads may still be writing."""
    for draft in list(_drafts):
        _discard(draft)


def _discard(draft: Path) -> None:
    with suppress(OSError):
        if draft.is_dir():
            shutil.rmtree(draft.rename(draft.with_suffix(".old")))  # Renamed, it can gain no more files.
        else:
            draft.unlink()
