"""The public `hopset` and `shortcuts` functions."""

from __future__ import annotations

import os
from typing import Unpack

from reachdiam.api.destination import output_comes_second, output_name
from reachdiam.api.read import GraphLike, read, reads_graph
from reachdiam.api.running import running
from reachdiam.errors import InputError, optional_whole, require_choice
from reachdiam.formats.options import ReadOptions
from reachdiam.hopsets import SHORTCUT_METHODS, ShortcutMethod
from reachdiam.hopsets.building import by_pivots, by_separators
from reachdiam.hopsets.results import AddedEdges
from reachdiam.methods.pivots import DEFAULT_RATE, PIVOT_RATE, PivotRate
from reachdiam.methods.treewidth.labelled import DecompositionLike, in_ids
from reachdiam.run import OnProgress


@reads_graph
@output_comes_second
def hopset(
    graph: GraphLike,
    output: str | os.PathLike[str] | None = None,
    *,
    weight: str | bool | None = None,
    decomposition: DecompositionLike | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    progress: OnProgress | None = None,
    **reading: Unpack[ReadOptions],
) -> AddedEdges:
    """Weighted edges that change no distance, and give every reachable pair a shortest path of two edges.

    >>> ("a", "c", 7) in hopset([("a", "b", 5), ("b", "c", 2), ("c", "d", 1)], weight=True)
    True

    There are at most 2 n b log2 n of them, where b is the largest bag of a tree decomposition.

    Args:
        graph: Anything that `read` takes; `weight` and `reading` go to it.
        output: A file to stream the edges to, as CSV or by its extension. Without one, the result holds them.
        decomposition: One to use instead of finding one: a PACE `.td` file, a `TreeDecomposition`, or NetworkX's
            tree of frozensets.
        threads: By default, all usable cores. The edges never depend on it.
        time_limit: Seconds after which to give up with an `InputError`.
        progress: Called with a `Progress` now and then, on the calling thread.

    Raises:
        InputError: The graph or an argument cannot be used, or the edges would not fit.
    """
    loaded = read(graph, weight, **reading)
    name = output_name(output, loaded)
    tree = None if decomposition is None else in_ids(decomposition, loaded)
    with running(threads, time_limit) as run:
        return run.watch(lambda: by_separators(loaded, name, "hopset", tree, run), progress)


@reads_graph
@output_comes_second
def shortcuts(
    graph: GraphLike,
    output: str | os.PathLike[str] | None = None,
    *,
    method: ShortcutMethod = "separators",
    weight: str | bool | None = None,
    decomposition: DecompositionLike | None = None,
    seed: int | None = None,
    pivot_rate: PivotRate | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    progress: OnProgress | None = None,
    **reading: Unpack[ReadOptions],
) -> AddedEdges:
    """Edges that create no reachability, and bring every reachable pair within few edges. Weights play no part.

    >>> shortcuts([(v, (v + 1) % 10) for v in range(10)])
    <AddedEdges: shortcuts, 16 edges, hopbound 2, by separators>

    Args:
        method: `separators` gives hopbound 2 and suits graphs of small treewidth. `pivots` suits any graph,
            and the hopbound that it reached is measured.
        seed: Fixes the choices of `pivots`.
        pivot_rate: How many times as many pivots to draw as by default, or "paper" for the rate of the theorem.

    The other arguments and the errors are those of `hopset`.
    """
    require_choice("method", method, SHORTCUT_METHODS)
    if method == "pivots" and decomposition is not None:
        raise InputError("pivots uses no tree decomposition; leave it out, or choose separators")
    if method == "separators" and pivot_rate is not None:
        raise InputError("separators draws no pivots; leave out the pivot rate, or choose the method pivots")
    seed = optional_whole("the seed", seed, 0)
    rate = DEFAULT_RATE if pivot_rate is None else PIVOT_RATE.checked(pivot_rate)
    loaded = read(graph, weight, **reading).unweighted()
    name = output_name(output, loaded)
    tree = None if decomposition is None else in_ids(decomposition, loaded)
    with running(threads, time_limit) as run:
        if method == "pivots":
            return run.watch(lambda: by_pivots(loaded, name, seed, rate, run), progress)
        return run.watch(lambda: by_separators(loaded, name, "shortcuts", tree, run), progress)
