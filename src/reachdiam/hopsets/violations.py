"""Finding a fault in added edges, in O(n + m + their number) memory for each thread."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from reachdiam.arrays import MAX_TOTAL, Array, Number, infinity
from reachdiam.core.adjacency import group_arcs
from reachdiam.graph import Graph
from reachdiam.hopsets import ViolationName
from reachdiam.hopsets.results import Arcs
from reachdiam.hopsets.violation_kernels import COMPONENTS_PER_PASS, BellmanFord, Claim, first_violation, unreached_arc
from reachdiam.methods.exact import method as bounds
from reachdiam.run import Run
from reachdiam.search.ordered import Ordered
from reachdiam.search.single import new_trail
from reachdiam.search.witness import witness_path

_TOLERANCE = 1e-9  # Float lengths this close, relatively, count as equal.
_SOURCES = 64  # Checked by one call of the kernel.


class Violation(NamedTuple):
    """See `Verdict`. The two ends are the graph's vertex ids."""

    violation: ViolationName
    source: int
    target: int
    distance: Number | None = None
    weight: Number | None = None


def with_shortcuts(graph: Graph, added: Arcs) -> Graph:
    """The graph with the added edges, in hops. Its diameter is the hopbound that they reach."""
    tails, heads = np.concatenate([graph.tails, added.tails]), np.concatenate([graph.heads, added.heads])
    return Graph(graph.labels, tails, heads, None, len(tails))


def shortcut_violation(graph: Graph, added: Arcs, hops: int, run: Run) -> tuple[Violation | None, int | None]:
    """A fault, if any, and the hopbound, unless an edge creates reachability."""
    if fault := _false_edge(graph, added, run):
        return fault, None
    union = with_shortcuts(graph, added)
    run.offer_upper(union.longest_possible)
    bounds.solve(union, run)  # Not `auto`, which may use the separator recursion that built the edges.
    hopbound, path = witness_path(union, run.witness)
    return Violation("far-pair", int(path[0]), int(path[-1])) if hopbound > hops else None, int(hopbound)


def _false_edge(graph: Graph, added: Arcs, run: Run) -> Violation | None:
    """An added edge that creates reachability. One pass over the graph serves many strong components."""
    ordered = Ordered.of(graph.unweighted(), run)
    rank = np.argsort(ordered.original).astype(np.int32)
    lists = group_arcs(graph.vertices, rank[added.tails], rank[added.heads], None)
    bits = np.empty(ordered.components, np.int64)
    for first in range(0, ordered.components, COMPONENTS_PER_PASS):
        run.check()
        run.fraction = first / ordered.components
        if (arc := unreached_arc(ordered.into, lists, ordered.starts, ordered.component, first, bits)) >= 0:
            ends = [int(lists.offsets.searchsorted(arc, "right")) - 1, lists.heads[arc]]
            return Violation("false-edge", *ordered.original[ends].tolist())
    run.fraction = None
    return None


def hopset_violation(graph: Graph, added: Arcs, hops: int, epsilon: float, run: Run) -> Violation | None:
    """The fault at the lowest source, if any. Each gets a search, and `hops` rounds of Bellman and Ford."""
    n, lists, weights = graph.vertices, graph.out, _all_weights(graph, added)
    both = with_shortcuts(graph, added)
    union, far = group_arcs(n, both.tails, both.heads, weights), infinity(weights)
    tolerance = _TOLERANCE if weights.dtype.kind == "f" else 0.0
    # In floats 0.29 * 100 is just below 29, so epsilon is rounded up a little. The cap keeps its products finite.
    claim = Claim(union, min(hops, n), tolerance, min(epsilon, 1e300) * (1 + 1e-12) + tolerance)
    firsts = iter(range(0, n, _SOURCES))

    def work(_: int) -> Violation | None:
        trail, (frontier, changed) = new_trail(n, graph.weights), np.empty((2, n), np.int32)
        best, lengths = np.full((2, n), -1, far.dtype)
        rounds = BellmanFord(best, np.zeros(n, np.bool_), frontier, lengths, changed, far)
        for first in firsts:
            last = min(first + _SOURCES, n)
            source, target, arc = first_violation(lists, claim, first, last, trail, rounds, run.stop)
            run.check()
            run.count(last - first)
            run.fraction = run.searches / n
            if source < 0:
                continue
            for _ in firsts:  # Use up the higher sources, so that the other threads stop too.
                pass
            distance = trail.distance[target]
            if arc < 0 or union.weights is None:
                return Violation("far-pair", source, target, distance.item())
            if distance == trail.far:
                return Violation("false-edge", source, target)
            return Violation("short-edge", source, target, distance.item(), union.weights[arc].item())
        return None

    found = run.map(work, range(min(run.threads, -(-n // _SOURCES))))
    return min(filter(None, found), key=lambda violation: violation.source, default=None)


def _all_weights(graph: Graph, added: Arcs) -> Array:
    """The graph's weights and then the added ones: integers if all are whole, so that checks are exact."""
    own = np.ones(len(graph.tails), np.int64) if graph.weights is None else graph.weights
    new = np.empty(0, np.int64) if added.weights is None else added.weights
    if new.dtype.kind == "f" and (new == np.floor(new)).all() and new.max(initial=0) < MAX_TOTAL:
        new = new.astype(np.int64)
    return np.concatenate([own, new])
