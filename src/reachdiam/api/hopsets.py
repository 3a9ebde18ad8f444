"""The public `hopset` and `shortcuts` functions."""

from __future__ import annotations

import os
from collections.abc import Iterator
from importlib import import_module
from itertools import chain
from typing import Unpack

import numpy as np

from reachdiam.api.read import GraphLike, read
from reachdiam.api.running import running
from reachdiam.compiler.kernel import compiler
from reachdiam.core.memory import require_memory
from reachdiam.errors import InputError, optional_whole, require_choice
from reachdiam.formats.options import ReadOptions
from reachdiam.formats.writers.tables import write_table
from reachdiam.graph import Graph
from reachdiam.hopsets import SHORTCUT_METHODS, ShortcutMethod
from reachdiam.hopsets.checks import with_shortcuts
from reachdiam.hopsets.results import AddedEdges, Arcs
from reachdiam.hopsets.room import in_memory, room_for
from reachdiam.hopsets.two_hops import joined, most_edges, two_hop_edges
from reachdiam.methods import auto
from reachdiam.methods.pivots.recursion import pivot_shortcuts
from reachdiam.methods.treewidth.decomposition import Decomposition, decompose
from reachdiam.methods.treewidth.pace_td import read_decomposition
from reachdiam.methods.treewidth.recursion import Recursion
from reachdiam.run import OnProgress, Run

_MEASURING = 48  # The bytes that an edge takes while the hopbound is measured.


def hopset(
    graph: GraphLike,
    output: str | os.PathLike[str] | None = None,
    *,
    weight: str | bool | None = None,
    decomposition: str | os.PathLike[str] | None = None,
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
        decomposition: A PACE `.td` file to use instead of finding a decomposition.
        threads: By default, all usable cores. The edges never depend on it.
        time_limit: Seconds after which to give up with an `InputError`.
        progress: Called with a `Progress` now and then, on the calling thread.

    Raises:
        InputError: The graph or an argument cannot be used, or the edges would not fit.
    """
    name, loaded = _name(output), read(graph, weight, **reading)
    tree = None if decomposition is None else read_decomposition(decomposition, loaded)
    with running(threads, time_limit) as run:
        return run.watch(lambda: _by_separators(loaded, name, "hopset", tree, run), progress)


def shortcuts(
    graph: GraphLike,
    output: str | os.PathLike[str] | None = None,
    *,
    method: ShortcutMethod = "separators",
    weight: str | bool | None = None,
    decomposition: str | os.PathLike[str] | None = None,
    seed: int | None = None,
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

    The other arguments and the errors are those of `hopset`.
    """
    require_choice("method", method, SHORTCUT_METHODS)
    if method == "pivots" and decomposition is not None:
        raise InputError("pivots uses no tree decomposition; leave it out, or choose separators")
    seed, name = optional_whole("the seed", seed, 0), _name(output)
    loaded = read(graph, weight, **reading).unweighted()
    tree = None if decomposition is None else read_decomposition(decomposition, loaded)
    with running(threads, time_limit) as run:
        if method == "pivots":
            return run.watch(lambda: _by_pivots(loaded, name, seed, run), progress)
        return run.watch(lambda: _by_separators(loaded, name, "shortcuts", tree, run), progress)


def _name(output: str | os.PathLike[str] | None) -> str | None:
    if output is not None and not (isinstance(output, str | os.PathLike) and os.fspath(output)):
        raise InputError(f"the output must be a path, not {output!r}")
    return None if output is None else os.fspath(output)


def _by_separators(graph: Graph, output: str | None, kind: str, tree: Decomposition | None, run: Run) -> AddedEdges:
    exact = kind == "hopset"
    room, recursion = room_for(graph, output, exact), Recursion(graph, tree or decompose(graph, run), run)
    most, bag = most_edges(recursion), min(recursion.largest_bag, graph.vertices)
    advice = f"the graph is too wide, with a bag of {bag:,} vertices and up to {most:,} edges to add"
    advice += "; shortcuts --method pivots suits any graph"
    require_memory(recursion.table_bytes, "the table of separator distances", advice)
    if not room.holds(most):  # The bound can be far above the size, so count before refusing.
        for _ in room.guarded(two_hop_edges(recursion, exact)):
            pass
    return _deliver(two_hop_edges(recursion, exact), graph, output, run, kind, "separators", 2, bag)


def _by_pivots(graph: Graph, output: str | None, seed: int | None, run: Run) -> AddedEdges:
    disk, memory = room_for(graph, output, False), in_memory(_MEASURING, "the hopbound is measured there")
    found = (Arcs(tails, heads, None) for tails, heads in pivot_shortcuts(graph, run, seed))
    none = np.empty(0, np.int32)
    batches = [Arcs(none, none, None), *disk.guarded(memory.guarded(found))]
    union, run.fraction = with_shortcuts(graph, joined(batches)), None
    run.offer_upper(union.longest_possible)
    auto.solve(union, run)
    return _deliver(iter(batches), graph, output, run, "shortcuts", "pivots", int(run.value), None)


def _deliver(
    batches: Iterator[Arcs],
    graph: Graph,
    output: str | None,
    run: Run,
    kind: str,
    method: str,
    hopbound: int,
    largest_bag: int | None,
) -> AddedEdges:
    """Write or keep one or more batches, and describe them."""
    sizes = []

    def counted(batch: Arcs) -> Arcs:
        run.check()
        sizes.append(len(batch.tails))
        return batch

    # The first batch does the compiling, which Ctrl-C cannot stop, before there is a draft file to clean up.
    held, taken = None, map(counted, chain([next(batches)], batches))
    if output is None:
        held = graph.labels, joined(list(taken))
    else:
        with compiler.off_the_clock():
            import_module("polars")
        write_table(output, (batch.labelled(graph.labels) for batch in taken))
    return AddedEdges(
        kind=kind,
        size=sum(sizes),
        hopbound=hopbound,
        method=method,
        largest_bag=largest_bag,
        output=output,
        **run.facts(graph),
        _held=held,
    )
