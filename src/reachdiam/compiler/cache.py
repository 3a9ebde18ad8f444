"""Where compiled kernels are kept between processes."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterator
from functools import cache
from pathlib import Path


@cache
def cache_root() -> Path | None:
    """The first usable cache folder, or None if there is none. It is never inside the installation."""
    for folder, shared_parent in _candidates():
        try:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            # Cached kernels are code, so a folder that someone else could have filled will not do.
            if shared_parent and not _private(folder):
                continue
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return folder
    return None


def _candidates() -> Iterator[tuple[Path, bool]]:
    from platformdirs import user_cache_path

    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen) / "reachdiam", False
    yield user_cache_path("reachdiam", appauthor=False), False
    if hasattr(os, "getuid"):
        yield Path(tempfile.gettempdir()) / f"reachdiam-{os.getuid()}", True


def _private(folder: Path) -> bool:
    status = folder.lstat()
    return status.st_uid == os.getuid() and not status.st_mode & 0o077
