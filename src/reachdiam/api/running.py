"""Starting a run, on this machine or with a cluster."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec

from reachdiam.errors import InputError
from reachdiam.run import Run


@contextmanager
def running(
    threads: int | None, time_limit: float | None = None, scheduler: str | None = None, client: object = None
) -> Iterator[Run]:
    """A run whose clock starts once the cluster, if one is asked for, is ready."""
    run = Run(threads, time_limit)
    if scheduler is None and client is None:
        yield run
        return
    if scheduler is not None and client is not None:
        raise InputError("give either a scheduler or a client, not both")
    if not find_spec("distributed"):
        raise InputError("a cluster needs Dask: install the extra reachdiam[dask]")
    from reachdiam.searches.cluster import connected

    with connected(scheduler, client, run.threads) as cluster:
        run = Run(threads, time_limit)
        run.cluster = cluster
        yield run
