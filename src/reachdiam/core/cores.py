"""How many cores there are to use."""

from __future__ import annotations

import math
import os

from reachdiam.core.cgroups import cpu_quotas
from reachdiam.core.memory import address_space_left

_THREAD_SPACE = 256 << 20  # A thread reserves up to 136 MiB of addresses for its stack and heap; leave as much again.


def usable_cores() -> int:
    """The threads worth running: the cores that the process may use, within its CPU quota and `ulimit -v`."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    limits = [*map(math.ceil, cpu_quotas()), *(space // _THREAD_SPACE for space in address_space_left())]
    return max(min([cores, *limits]), 1)
