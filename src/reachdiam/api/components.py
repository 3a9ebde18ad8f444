"""The public `components` function."""

from __future__ import annotations

from os import PathLike
from typing import Unpack

from reachdiam.api.read import GraphLike, read, reads_graph
from reachdiam.api.running import running
from reachdiam.formats.options import ReadOptions
from reachdiam.formats.writers.tables import write_table
from reachdiam.metrics.components import Components, measure_components
from reachdiam.run import OnProgress


@reads_graph
def components(
    graph: GraphLike,
    weight: str | bool | None = None,
    *,
    strong: bool = False,
    output: str | PathLike[str] | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    progress: OnProgress | None = None,
    **reading: Unpack[ReadOptions],
) -> Components:
    """The size and the exact reachability diameter of each weak or strong component, largest first.

    >>> components([("a", "b"), ("b", "c"), ("x", "y")]).components[0]
    Component(component=0, vertices=3, edges=2, diameter=2, source='a', target='c')

    Args:
        graph: Anything that `read` takes; `weight` and `reading` go to it.
        strong: Take the strongly connected components rather than the weak ones.
        output: A file to write the table `component,vertices,edges,diameter,source,target` to, as CSV or Parquet.
        threads: By default, all usable cores.
        time_limit: Seconds after which to give up with an `InputError`.
        progress: Called with a `Progress` now and then, on the calling thread.
    """
    loaded = read(graph, weight, **reading)
    with running(threads, time_limit) as run:
        result = run.watch(lambda: measure_components(loaded, run, bool(strong)), progress)
    if output is not None:
        write_table(output, [result.columns()])
    return result
