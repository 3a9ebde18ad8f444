"""The public `chain_cover` function."""

from __future__ import annotations

from itertools import pairwise
from typing import Any, Unpack

from reachdiam.api.read import GraphLike, read, reads_graph
from reachdiam.errors import optional_whole
from reachdiam.formats.options import ReadOptions
from reachdiam.methods.chains.covers import limited_cover, minimum_cover
from reachdiam.run import OnProgress, Run
from reachdiam.search.cycles import ordered_dag


@reads_graph
def chain_cover(
    graph: GraphLike,
    weight: str | bool | None = None,
    *,
    chains: int | None = None,
    progress: OnProgress | None = None,
    **reading: Unpack[ReadOptions],
) -> list[tuple[Any, ...]]:
    """The fewest chains that hold each vertex of a DAG once. In a chain, each vertex reaches the next.

    Their number is the width: the most vertices of which none reaches another. Neighbours in a chain need
    not share an edge.

    >>> len(chain_cover([("a", "m"), ("b", "m"), ("m", "x"), ("m", "y")]))
    2
    >>> chain_cover([("b", "c"), ("a", "b")])
    [('a', 'b', 'c')]
    >>> chain_cover([("a", "b"), ("b", "c"), ("a", "x")], chains=1)
    [('a', 'b', 'c')]

    Args:
        graph: Anything that `read` takes; `weight` and `reading` go to it. Weights change no chain.
        chains: The most chains to return. If the width is larger, they leave some of the n vertices uncovered,
            but at most n / (`chains` + 1) on any one path. That makes them the paper's l-chain cover.
        progress: Called with a `Progress` now and then, on the calling thread.

    Raises:
        InputError: The graph cannot be read, or has a cycle other than a loop. The message shows one.
    """
    most = optional_whole("chains", chains, 1)
    loaded, run = read(graph, weight, **reading).unweighted(), Run(1)

    def work() -> list[tuple[Any, ...]]:
        dag = ordered_dag(loaded, "a chain cover", "info gives the width of its condensation")
        members, starts = minimum_cover(dag, run) if most is None else limited_cover(dag, most, run)
        labels = loaded.named(dag.original[members])
        return [labels[first:end] for first, end in pairwise(starts.tolist())]

    return run.watch(work, progress)
