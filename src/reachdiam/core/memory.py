"""Refusing work that would not fit in memory, before anything is allocated."""

from __future__ import annotations

from pathlib import Path

from reachdiam.errors import InputError

_ALWAYS_FITS = 1 << 26
_CGROUP = Path("/sys/fs/cgroup/memory.max")


def free_memory() -> int:
    """The bytes that this process can still take: what the system has free, within a container's limit."""
    import psutil

    free = int(psutil.virtual_memory().available)
    try:
        return min(free, max(int(_CGROUP.read_text()) - psutil.Process().memory_info().rss, 0))
    except (OSError, ValueError):
        return free


def require_memory(needed: float, what: str, advice: str = "", file: str | None = None) -> None:
    """Raise an `InputError` saying that `what` will not fit, followed by `advice`, unless it does."""
    if needed > _ALWAYS_FITS and needed > (free := free_memory()):
        cause = f"{what} will not fit in memory: it needs about {needed / 1e9:,.1f} GB, {free / 1e9:,.1f} GB are free"
        raise InputError(f"{cause}; {advice}" if advice else cause, file)
