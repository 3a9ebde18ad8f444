"""The public `distances` function."""

from __future__ import annotations

from typing import Unpack

from reachdiam.api.read import GraphLike, read, reads_graph
from reachdiam.api.running import running
from reachdiam.errors import optional_whole
from reachdiam.formats.options import ReadOptions
from reachdiam.metrics.distances import Distances, measure_distances
from reachdiam.run import OnProgress


@reads_graph
def distances(
    graph: GraphLike,
    weight: str | bool | None = None,
    *,
    samples: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    scheduler: str | None = None,
    client: object = None,
    progress: OnProgress | None = None,
    **reading: Unpack[ReadOptions],
) -> Distances:
    """The histogram, the mean, and the effective and harmonic diameters of the distances between distinct vertices.

    >>> result = distances([("a", "b"), ("b", "c"), ("c", "d")])
    >>> result.histogram, result.reachable_pairs, result.effective_diameter
    ({1: 3, 2: 2, 3: 1}, 6, 3)

    Args:
        graph: Anything that `read` takes; `weight` and `reading` go to it.
        samples: Estimate the figures from this many random sources, with standard errors. By default every vertex
            is a source.
        seed: Fixes the choice of those sources.
        threads: By default, all usable cores.
        time_limit: Seconds after which to give up with an `InputError`.
        scheduler, client: A Dask cluster to search on, as for `diameter`.
        progress: Called with a `Progress` now and then, on the calling thread.
    """
    samples, seed = optional_whole("samples", samples, 1), optional_whole("the seed", seed, 0)
    loaded = read(graph, weight, **reading)
    with running(threads, time_limit, scheduler, client) as run:
        return run.watch(lambda: measure_distances(loaded, run, samples, seed), progress).distances
