"""Refusing work that would not fit in memory, before anything is allocated."""

from __future__ import annotations

from collections.abc import Iterator

from reachdiam.core import cgroups
from reachdiam.core.cgroups import content, figure
from reachdiam.errors import InputError

_ALWAYS_FITS = 1 << 26  # Asking the system is not worth its time for less.
_KEPT = 16 << 20  # What splitting a few blocks of text takes at once.


def free_memory() -> int:
    """The bytes that this process can still take: what the system has free, within cgroups and `ulimit`."""
    free = figure(content(cgroups.PROC, "meminfo"), "MemAvailable")
    if free is None:  # Not Linux.
        import psutil

        free = int(psutil.virtual_memory().available)
    return max(min([free, *cgroups.memory_left(), *address_space_left()]), 0)


def address_space_left() -> Iterator[int]:
    """The bytes that are left under `ulimit -v` and under `ulimit -d`, where Linux enforces them."""
    limits = content(cgroups.PROC, "self/limits")
    for name, use in (("Max address space", "VmSize"), ("Max data size", "VmData")):
        if (limit := figure(limits, name)) is not None:
            yield limit - (figure(content(cgroups.PROC, "self/status"), use) or 0)


def keep_freed_memory() -> None:
    """Have glibc keep a few freed megabytes for reuse, rather than return them and fault them in for each block.

    It keeps up to twice the largest allocation that it has seen freed: see M_MMAP_THRESHOLD in mallopt(3).
    """
    bytes(_KEPT // 2)


def require_memory(needed: float, what: str, advice: str = "", file: str | None = None) -> None:
    """Raise an `InputError` saying that `what` will not fit, followed by `advice`, unless it does."""
    if needed > _ALWAYS_FITS and needed > (free := free_memory()):
        cause = f"{what} will not fit in memory: it needs about {_amount(needed)}, {_amount(free)} are free"
        raise InputError(f"{cause}; {advice}" if advice else cause, file)


def _amount(size: float) -> str:
    return f"{size / 1e9:,.1f} GB" if size >= 1e9 else f"{size / 1e6:.0f} MB"
