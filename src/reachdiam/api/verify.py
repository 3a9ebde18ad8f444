"""The public `verify` function."""

from __future__ import annotations

import math
from numbers import Real
from typing import Unpack

from reachdiam.api.read import GraphLike, read, read_as, reads_graph
from reachdiam.api.running import running
from reachdiam.errors import InputError, require_whole
from reachdiam.formats.options import ReadOptions
from reachdiam.formats.reading import Reading
from reachdiam.graph import Graph, mere_edge_lists
from reachdiam.hopsets import Kind
from reachdiam.hopsets.results import AddedEdges, Arcs, Verdict
from reachdiam.hopsets.verifying import judge, renumbered
from reachdiam.run import OnProgress

_NO_WEIGHTS = "leave out --hopset to check a shortcut set"


@reads_graph
def verify(
    graph: GraphLike,
    added: AddedEdges | GraphLike,
    hops: int,
    *,
    hopset: bool = False,
    epsilon: float | None = None,
    weight: str | bool | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    progress: OnProgress | None = None,
    **reading: Unpack[ReadOptions],
) -> Verdict:
    """Whether `added` is a shortcut set: it creates no reachability, and each reachable pair is within `hops` edges.

    >>> path = [("a", "b"), ("b", "c"), ("c", "d")]
    >>> verify(path, [("a", "c")], hops=2).valid
    True
    >>> verify(path, [("a", "c", 1)], hops=2, hopset=True).reason
    "the added edge 'a' -> 'c' shrinks a distance: it weighs 1, less than 2"

    Args:
        graph: Anything that `read` takes; `weight` and `reading` go to it, and not to `added`.
        added: A result of `hopset` or `shortcuts`, or anything that `read` takes.
        hops: The most edges that a pair may need.
        hopset: Check a hopset instead: no distance shrinks, and each pair has a path of at most `hops` edges
            within a factor 1 + `epsilon` of its distance. `added` must have weights.
        epsilon: By default 0.
        threads: By default, all usable cores.
        time_limit: Seconds after which to give up with an `InputError`.
        progress: Called with a `Progress` now and then, on the calling thread.

    Raises:
        InputError: An argument cannot be used, or `added` names a vertex that the graph lacks.
    """
    if isinstance(hops, bool):
        raise InputError(f"hops must be a whole number, not {hops!r}")
    hops = require_whole("hops", hops, 0)
    if epsilon is not None and not (isinstance(epsilon, Real) and 0 <= float(epsilon) < math.inf):
        raise InputError(f"epsilon must be a number from 0, not {epsilon!r}")
    if epsilon is not None and not hopset:
        raise InputError("epsilon is the stretch of a hopset; pass --hopset too, or leave it out")
    loaded = read(graph, weight, **reading)
    arcs = _added_arcs(added, loaded, hopset)
    kind: Kind = "hopset" if hopset else "shortcuts"
    with running(threads, time_limit) as run:
        return run.watch(lambda: judge(loaded, arcs, kind, hops, float(epsilon or 0), run), progress)


def read_added(added: GraphLike, with_weights: bool) -> Graph:
    """The added edges as a graph of their own, with their labels as written."""
    if isinstance(added, Graph):
        return added
    with mere_edge_lists():
        return read_as(added, Reading(bool(with_weights), {}, without_weights=_NO_WEIGHTS, verbatim=True))


def _added_arcs(added: AddedEdges | GraphLike, graph: Graph, with_weights: bool) -> Arcs:
    """The added edges in the graph's vertex ids."""
    file = None
    if isinstance(added, AddedEdges) and added._held:
        labels, arcs = added._held
    else:
        if isinstance(added, AddedEdges) and added.output == "-":
            raise InputError("the added edges went to standard output, and cannot be read back")
        given = read_added(added.output or "" if isinstance(added, AddedEdges) else added, with_weights)
        labels, arcs, file = given.labels, Arcs(given.tails, given.heads, given.weights), given.origin.file
    if with_weights and arcs.weights is None and len(arcs.tails):
        raise InputError(f"the added edges have no weights; {_NO_WEIGHTS}", file)
    return renumbered(arcs, labels, graph, file)
