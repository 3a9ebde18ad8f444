"""The public `eccentricities` function."""

from __future__ import annotations

from os import PathLike
from typing import Unpack

from reachdiam.api.read import GraphLike, read, reads_graph
from reachdiam.api.running import running
from reachdiam.errors import require_choice
from reachdiam.formats.options import ReadOptions
from reachdiam.formats.writers.tables import write_table
from reachdiam.metrics import DIRECTIONS, Direction
from reachdiam.metrics.eccentricities import Eccentricities, measure
from reachdiam.run import OnProgress

_ROWS = 1 << 18


@reads_graph
def eccentricities(
    graph: GraphLike,
    weight: str | bool | None = None,
    *,
    direction: Direction = "out",
    output: str | PathLike[str] | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    scheduler: str | None = None,
    client: object = None,
    progress: OnProgress | None = None,
    **reading: Unpack[ReadOptions],
) -> Eccentricities:
    """Each vertex's largest distance to a vertex that it reaches; 0 if it reaches none. Always exact.

    >>> dict(eccentricities([("a", "b"), ("b", "c")]))
    {'a': 2, 'b': 1, 'c': 0}
    >>> eccentricities([("a", "b"), ("b", "c")], direction="in")["c"]
    2

    Args:
        graph: Anything that `read` takes; `weight` and `reading` go to it.
        direction: `out`, or `in` for the largest distance from a vertex that reaches it.
        output: A file to write the table `vertex,eccentricity` to, as CSV or Parquet.
        threads: By default, all usable cores.
        time_limit: Seconds after which to give up with an `InputError`.
        scheduler, client: A Dask cluster to search on, as for `diameter`.
        progress: Called with a `Progress` now and then, on the calling thread.
    """
    require_choice("direction", direction, DIRECTIONS)
    loaded = read(graph, weight, **reading)
    with running(threads, time_limit, scheduler, client) as run:
        result = run.watch(lambda: measure(loaded, run, direction), progress)
    if output is not None:
        parts = (slice(start, start + _ROWS) for start in range(0, max(len(result), 1), _ROWS))
        write_table(output, ({"vertex": result.labels[part], "eccentricity": result.array[part]} for part in parts))
    return result
