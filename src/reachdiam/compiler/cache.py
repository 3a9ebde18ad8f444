"""Where kernels that were not built with the package are kept between processes."""

from __future__ import annotations

import os
from collections.abc import Iterator
from functools import cache
from pathlib import Path


@cache
def cache_folders() -> tuple[Path, ...]:
    """The folders to look in, up to the first that can be written to. None is inside the installation."""
    folders = []
    for folder, shared_parent in _candidates():
        try:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            # Cached kernels are code, so a folder that someone else could have filled will not do.
            if shared_parent and not _private(folder):
                continue
        except OSError:
            continue
        folders.append(folder)
        if os.access(folder, os.W_OK):
            break
    return tuple(folders)


def writable_cache() -> Path | None:
    """The folder for new kernels, or None if there is none."""
    return next((folder for folder in cache_folders() if os.access(folder, os.W_OK)), None)


def _candidates() -> Iterator[tuple[Path, bool]]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen) / "reachdiam", False
    from tempfile import gettempdir

    from platformdirs import user_cache_path

    yield user_cache_path("reachdiam", appauthor=False), False
    if hasattr(os, "getuid"):
        yield Path(gettempdir()) / f"reachdiam-{os.getuid()}", True


def _private(folder: Path) -> bool:
    status = folder.lstat()
    return status.st_uid == os.getuid() and not status.st_mode & 0o077
