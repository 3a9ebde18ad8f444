"""The public `verify` function."""

from __future__ import annotations

import math
from numbers import Real
from typing import Any, Unpack

import numpy as np

from reachdiam.api.read import GraphLike, read
from reachdiam.api.running import running
from reachdiam.arrays import Array
from reachdiam.errors import InputError, require_whole
from reachdiam.formats.options import ReadOptions
from reachdiam.graph import Graph
from reachdiam.hopsets.checks import Violation, false_edge, hopset_violation, with_shortcuts
from reachdiam.hopsets.results import AddedEdges, Arcs, Verdict
from reachdiam.methods.exact import method as bounds
from reachdiam.run import OnProgress, Run
from reachdiam.search.witness import witness_path

_NO_WEIGHTS = "leave out --hopset to check a shortcut set"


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
    loaded, stretch = read(graph, weight, **reading), float(epsilon or 0)
    arcs, hopbound = _added_arcs(added, loaded, hopset), None
    with running(threads, time_limit) as run:
        if hopset:
            fault = run.watch(lambda: hopset_violation(loaded, arcs, hops, stretch, run), progress)
        else:
            hopbound, fault = run.watch(lambda: _check_shortcuts(loaded, arcs, hops, run), progress)
    details: dict[str, Any] = {}
    if fault:
        source, target = loaded.named([fault.source, fault.target])
        details = fault._asdict() | {"source": source, "target": target}
    return Verdict(
        valid=fault is None,
        **details,
        hopbound=hopbound,
        kind="hopset" if hopset else "shortcuts",
        hops=hops,
        epsilon=stretch if hopset else None,
        size=len(arcs.tails),
        **run.facts(loaded if hopset else loaded.unweighted()),
    )


def _check_shortcuts(graph: Graph, added: Arcs, hops: int, run: Run) -> tuple[int | None, Violation | None]:
    if fault := false_edge(graph, added, run):
        return None, fault
    union = with_shortcuts(graph, added)
    run.offer_upper(union.longest_possible)
    bounds.solve(union, run)  # Not `auto`, which may call on the recursion that made the edges.
    hopbound, path = witness_path(union, run.witness)
    return int(hopbound), Violation("far-pair", int(path[0]), int(path[-1])) if hopbound > hops else None


def read_added(added: GraphLike, with_weights: bool) -> Graph:
    """The added edges as a graph of their own."""
    if isinstance(added, Graph):
        return added
    try:
        return read(added, bool(with_weights))
    except InputError as error:
        cause = error.cause.replace("leave out --weighted for hops", _NO_WEIGHTS)
        raise InputError(cause, error.file, error.line) from None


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
    ids = _match(labels, graph)
    tails, heads = ids[arcs.tails], ids[arcs.heads]
    if (unknown := (tails < 0) | (heads < 0)).any():
        at = unknown.argmax()
        tail, head = labels[[arcs.tails[at], arcs.heads[at]]].tolist()
        missing = tail if tails[at] < 0 else head
        raise InputError(f"added edge {tail!r} -> {head!r}: the graph has no vertex {missing!r}", file)
    return Arcs(tails, heads, arcs.weights)


def _match(labels: Array, graph: Graph) -> Array:
    """The graph's id of each label: that of an equal one, else of one with the same text, else -1."""
    ids: dict[Any, int] = {label: vertex for vertex, label in enumerate(graph.labels.tolist())}
    found = np.array([ids.get(label, -1) for label in labels.tolist()], np.int32)
    if (missing := found < 0).any():
        texts = {str(label): vertex for label, vertex in ids.items()}
        found[missing] = [texts.get(str(label), -1) for label in labels[missing].tolist()]
    return found
