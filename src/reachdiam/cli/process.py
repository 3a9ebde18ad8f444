"""Settings that suit a short-lived process. The library leaves its caller's process alone."""

from __future__ import annotations

import ctypes
import gc
import sys

_MALLOC = {-8: 1, -1: 1 << 27, -3: 1 << 25}  # glibc's M_ARENA_MAX, M_TRIM_THRESHOLD and M_MMAP_THRESHOLD.


def tune() -> None:
    """Collect garbage less often, and let the solver reuse the memory that reading has freed.

    Importing Numba makes so many objects that collecting would take a tenth of a run, and on a small graph the
    first touch of fresh pages costs as much as the searches.
    """
    gc.set_threshold(300_000)
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        for setting, value in _MALLOC.items():
            mallopt(setting, value)
