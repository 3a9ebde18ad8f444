"""The largest finite round-trip distance and min-distance. Time O(n m) at worst, memory O(n + m).

Both functions offer `run.offer_lower` one end of the best pair. Within a component, the triangle inequality through
each visited vertex bounds the others, and only those whose bound exceeds the best value are visited in turn.
A pair from two components has no round trip, and its min-distance is its one finite distance.
"""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from dataclasses import replace

import numpy as np

from reachdiam.arrays import ROUNDING, Array, infinity
from reachdiam.graph import Graph
from reachdiam.methods.driver import load
from reachdiam.metrics.eccentricities import all_eccentricities
from reachdiam.metrics.notions.two_way import Pairs, visit
from reachdiam.run import Run
from reachdiam.search.ordered import Ordered
from reachdiam.search.propagator import Propagator
from reachdiam.search.searcher import Searcher
from reachdiam.search.single import Trail, new_trail
from reachdiam.search.witness import witness_path

_LARGEST_ROUND = 512  # Visits by each thread between two looks at the bounds.
_BEFORE_LANES = 8  # Rounds that get their chance before the lanes measure every open vertex.


def by_all_sources(ordered: Ordered, run: Run, round_trip: bool) -> None:
    """Search both ways from every vertex."""
    nothing = np.empty(0, infinity(ordered.out.weights).dtype)
    visitor = _Visitor(ordered, run, Pairs(round_trip, nothing, nothing))
    step = 64 * run.threads
    for first in range(0, ordered.vertices, step):
        visitor.visit(np.arange(first, min(first + step, ordered.vertices)))
        run.fraction = run.searches / (2 * ordered.vertices)
    run.offer_upper(run.value)


def by_bounds(graph: Graph, ordered: Ordered, run: Run, round_trip: bool) -> None:
    """Search only where the bounds leave room for a better pair."""
    if ordered.components <= 1:
        _within(ordered, run, round_trip, run.offer_upper)
    elif round_trip:
        _within(_components_only(graph, ordered), run, round_trip, run.offer_upper)
    elif not _diameter_crosses(graph, ordered, run):
        _within(_components_only(graph, ordered), run, round_trip, lambda upper: None)
        if run.upper is None or run.upper > _good_enough(run):
            _across(ordered, run)
    run.offer_upper(run.value)


class _Visitor:
    """Runs `visit` on all threads and reports what it finds."""

    def __init__(self, ordered: Ordered, run: Run, pairs: Pairs) -> None:
        self._ordered, self._run, self._pairs = ordered, run, pairs
        self._idle: list[tuple[Trail, Trail]] = []

    def visit(self, sources: Array) -> None:
        shares = min(self._run.threads, len(sources))
        self._run.map(self._share, [sources[first::shares].astype(np.int32) for first in range(shares)])

    def _share(self, sources: Array) -> None:
        ordered, run, kind = self._ordered, self._run, self._pairs.bound.dtype
        try:
            trails = self._idle.pop()
        except IndexError:
            trails = new_trail(ordered.vertices, ordered.out.weights), new_trail(ordered.vertices, ordered.out.weights)
        values, limit = np.zeros(len(sources), kind), kind.type(_good_enough(run))
        run.count(visit((ordered.out, ordered.into), sources, self._pairs, limit, trails, values, run.stop))
        run.offer_lower(values.max(), int(ordered.original[sources[values.argmax()]]), None)
        run.check()
        self._idle.append(trails)


def _good_enough(run: Run) -> float:
    """The bound up to which a vertex cannot improve on the best value."""
    return run.value * (1 + ROUNDING) if isinstance(run.value, float) else run.value


def _within(ordered: Ordered, run: Run, round_trip: bool, limit: Callable[[float], None]) -> None:
    """The best pair of a graph in which no arc joins two components. Upper bounds on it go to `limit`."""
    combined = np.add if round_trip else np.minimum
    propagator = Propagator(ordered, run)
    bound = combined(propagator.bounds(True), propagator.bounds(False))
    pairs = Pairs(round_trip, bound, np.zeros_like(bound))
    visitor, open_ = _Visitor(ordered, run, pairs), np.arange(ordered.vertices)
    rounds, count, measured = 0, 0, 2 * ordered.vertices
    while len(open_ := open_[bound[open_] > _good_enough(run)]):
        limit(bound[open_].max())
        rounds += 1
        if rounds > _BEFORE_LANES and 64 < len(open_) <= measured // 2:
            measured, wanted, searcher = len(open_), bound > _good_enough(run), Searcher(ordered, run)
            sides = [searcher.eccentricities(open_, forward, wanted) for forward in (True, False)]
            bound[open_] = np.minimum(bound[open_], combined(*sides))
            continue
        # The vertices with the highest bounds raise the best value; a central one lowers the most bounds.
        count = min(count + count // 4 + 1, _LARGEST_ROUND * run.threads, len(open_))
        highest = open_[np.argpartition(bound[open_], -count)[-count:]]
        members = ordered.members(ordered.component[highest[0]])
        visitor.visit(np.append(members.start + pairs.seen[members].argmin(), highest))


def _components_only(graph: Graph, ordered: Ordered) -> Ordered:
    """The graph without the arcs that join two components."""
    component = np.empty_like(ordered.component)
    component[ordered.original] = ordered.component
    kept = component[graph.tails] == component[graph.heads]
    weights = None if graph.weights is None else graph.weights[kept]
    return Ordered.of(replace(graph, tails=graph.tails[kept], heads=graph.heads[kept], weights=weights))


def _diameter_crosses(graph: Graph, ordered: Ordered, run: Run) -> bool:
    """Bound the min-distances by the reachability diameter, which is one if its path leaves a component."""
    scout = copy(run)  # It shares the clock, threads and stop flag, but keeps its offers to itself.
    scout.history = []
    try:
        load("auto", {})(graph, scout)
    finally:
        run.count(scout.searches - run.searches)
        run.offer_upper(graph.longest_possible if scout.upper is None else scout.upper)
    value, path = witness_path(graph, scout.witness)
    crosses = len({int(ordered.component[(ordered.original == end).argmax()]) for end in (*path[:1], *path[-1:])}) > 1
    if crosses:
        run.offer_lower(value, int(path[0]), None)
    return crosses


def _across(ordered: Ordered, run: Run) -> None:
    """The largest distance from one component to another, if it exceeds the best value."""
    eccentricity = all_eccentricities(ordered, run, True)
    highest = np.maximum.reduceat(eccentricity, ordered.starts[:-1])
    promising = np.flatnonzero(highest > _good_enough(run))
    searcher, elsewhere = Searcher(ordered, run), np.ones(ordered.vertices, np.bool_)
    for component in promising[np.argsort(-highest[promising], kind="stable")]:
        members = ordered.members(component)
        sources = members.start + np.flatnonzero(eccentricity[members] > _good_enough(run))
        if not len(sources):
            break
        elsewhere[members] = False
        farthest = searcher.eccentricities(sources, True, elsewhere)
        elsewhere[members] = True
        run.offer_lower(farthest.max(), int(ordered.original[sources[farthest.argmax()]]), None)
