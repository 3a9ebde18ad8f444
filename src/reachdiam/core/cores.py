"""How many cores there are to use, and using them for a stream of work."""

from __future__ import annotations

import math
import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import TypeVar

from reachdiam.core.cgroups import cpu_quotas
from reachdiam.core.memory import address_space_left

T = TypeVar("T")
R = TypeVar("R")

_THREAD_SPACE = 256 << 20  # A thread reserves up to 136 MiB of addresses for its stack and heap; leave as much again.
_MOST_AHEAD = 8  # The one thread that hands out items and takes results cannot keep more than these busy.


def usable_cores() -> int:
    """The threads worth running: the cores that the process may use, within its CPU quota and `ulimit -v`."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    limits = [*map(math.ceil, cpu_quotas()), *(space // _THREAD_SPACE for space in address_space_left())]
    return max(min([cores, *limits]), 1)


def map_ahead(function: Callable[[T], R], items: Iterable[T]) -> Iterator[R]:
    """`function` of each item, in order. Other threads work on the next few items while the caller has this one."""
    items = iter(items)
    first = deque(islice(items, 2))
    threads = min(usable_cores(), _MOST_AHEAD) if len(first) > 1 else 1
    items = chain((first.popleft() for _ in range(len(first))), items)
    if threads == 1:
        yield from map(function, items)
        return
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(threads, "reachdiam") as pool:
        pending = deque(pool.submit(function, item) for item in islice(items, threads))
        for item in items:
            pending.append(pool.submit(function, item))
            yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
