"""Given the diameter D, all the vertices that start (or end) a shortest path of that length.

A vertex is an *open source* while it may start such a path to an open target, and an *open target* likewise. Upper
bounds close most vertices, and searches close the rest, until one side is empty. The pairs that a large strong
component joins are bounded through landmarks in it. No path of any other pair meets that component, so those pairs
are sought in smaller graphs. Time O(n m) at worst; memory O(n + m).
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import cached_property
from typing import NamedTuple

import numpy as np

from reachdiam.arrays import Array, Number
from reachdiam.metrics.hierarchy.searcher import ContractingSearcher
from reachdiam.metrics.landmark_bounds import open_pairs, worst_pair
from reachdiam.metrics.probe import Probe
from reachdiam.run import Run
from reachdiam.search.ordered import Ordered
from reachdiam.search.propagator import Propagator
from reachdiam.search.strategies import BLOCK, batch_searches

_HUB_SHARE = 0.02  # Of the vertices, for a component to be worth landmarks.
_LANES_A_SEARCH = 16  # Sources in a batch that cost about as much as one single search.
_FEW = 4  # Open vertices whose searches cost no more than a landmark's.
_MOST_LANDMARKS = 48
_MOST_FAILURES = 4  # Landmarks in a row that may close under a tenth of the open vertices.
_SEARCHES_A_LANDMARK = 48  # One more for so many searches that batches would cost, which is several landmarks' worth.
_MOST_BLOCKS = 16  # For each thread in one batch, so that bounds still act between batches.


class Goal(NamedTuple):
    least: Number
    """A distance from here up counts as D."""
    forward: bool
    """Whether the paths' sources are wanted, rather than their targets."""
    found: Array
    """The output: marks those vertices, by their ids in the `Graph`."""


def mark_far_pairs(ordered: Ordered, run: Run, goal: Goal) -> None:
    """Fill in `goal.found`. D must be above 0."""
    while ordered.arcs:
        core = ordered.core
        if ordered.acyclic or core.stop - core.start < _HUB_SHARE * ordered.vertices:
            _Propagated(ordered, run, goal).solve()
            return
        hub = _ThroughHub(ordered, run, goal)
        targets, sources = (marks.copy() for marks in hub.open)
        hub.solve()
        if (sources & ~targets).any():
            _Propagated(ordered.restricted(~targets), run, goal, sources[~targets]).solve()
        if sources.all():
            return
        rest = _Propagated(ordered.restricted(~sources), run, goal)
        if not rest.tighten():
            return
        ordered = rest.ordered.restricted(rest.relevant())


class _Sides(ABC):
    """The open vertices and the searches that close them. Lists of two are indexed by `forward`."""

    def __init__(self, ordered: Ordered, run: Run, goal: Goal) -> None:
        self.ordered, self.run, self.goal = ordered, run, goal
        self.open = [np.ones(ordered.vertices, np.bool_) for _ in range(2)]
        """Marks the open targets and the open sources."""
        self._size = BLOCK

    @cached_property
    def probe(self) -> Probe:
        return Probe(self.ordered, self.run)

    @cached_property
    def searcher(self) -> ContractingSearcher:
        return ContractingSearcher(self.ordered, self.run)

    @abstractmethod
    def tighten(self) -> int:
        """Close what the bounds allow, and count the open vertices of the side with fewer."""

    def single(self, vertex: int, forward: bool) -> None:
        """Close a vertex by a search, whose distances stay in `probe`."""
        reached, wanted = self.probe.search(vertex, forward), self.goal.forward
        ends = reached[self.probe.distance[reached] >= self.goal.least]
        self.open[forward][vertex] = False
        if len(ends):
            self._mark(np.array([vertex]) if forward == wanted else ends)

    def batch(self) -> tuple[bool, Array, Array]:
        """Close more vertices each time, spread over one side. Returns that side, them, and their eccentricities."""
        wanted, counts = self.goal.forward, [int(np.count_nonzero(side)) for side in self.open]
        forward = wanted if counts[wanted] <= 2 * counts[not wanted] else not wanted
        vertices = np.flatnonzero(self.open[forward])[:: -(-counts[forward] // self._size)]
        if self._size > BLOCK:  # One batch did not settle it, so many more may follow.
            self.searcher.prepare(counts[forward])
        self._size = min(2 * self._size, _MOST_BLOCKS * BLOCK * self.run.slots)
        found = self.searcher.eccentricities(vertices, forward, self.open[not forward])
        self.open[forward][vertices] = False
        ends = vertices[found >= self.goal.least]
        if forward == wanted:
            self._mark(ends)
        elif len(ends) * _LANES_A_SEARCH < counts[wanted]:  # A batch does not say which vertices are that far.
            for vertex in ends.tolist():
                self.single(vertex, forward)
        else:
            rest = np.flatnonzero(self.open[wanted])
            self._mark(rest[self.searcher.eccentricities(rest, wanted) >= self.goal.least])
            self.open[wanted][:] = False
        return forward, vertices, found

    def _mark(self, vertices: Array) -> None:
        self.goal.found[self.ordered.original[vertices]] = True
        self.open[self.goal.forward][vertices] = False


class _Propagated(_Sides):
    """For any graph: bounds are carried from each component to those before it."""

    def __init__(self, ordered: Ordered, run: Run, goal: Goal, sources: Array | None = None) -> None:
        super().__init__(ordered, run, goal)
        self._propagator = Propagator(ordered, run)
        self._bound = [self._propagator.unknown() for _ in range(2)]
        if sources is not None:
            self.open[True] = sources

    def solve(self) -> None:
        while self.tighten():
            keep = self.relevant()
            if 2 * np.count_nonzero(keep) < len(keep):
                self._restrict(keep)
            forward, vertices, found = self.batch()
            self._bound[forward][vertices] = found

    def tighten(self) -> int:
        for forward in True, False, True:
            if self.open[forward].any():
                self._propagator.lower(forward, self.open[not forward], self._bound[forward])
                self.open[forward] &= self._bound[forward] >= self.goal.least
        return int(min(map(np.count_nonzero, self.open)))

    def relevant(self) -> Array:
        """Marks the vertices that may lie between an open source and an open target."""
        return (self._bound[False] >= 0) & (self._bound[True] >= 0)

    def _restrict(self, keep: Array) -> None:
        self.ordered = self.ordered.restricted(keep)
        self._propagator = Propagator(self.ordered, self.run)
        self.probe, self.searcher = Probe(self.ordered, self.run), ContractingSearcher(self.ordered, self.run)
        self.open, self._bound = ([values[keep] for values in pair] for pair in (self.open, self._bound))


class _ThroughHub(_Sides):
    """For the sources that reach the largest component and the targets that it reaches, which start as open."""

    def __init__(self, ordered: Ordered, run: Run, goal: Goal) -> None:
        super().__init__(ordered, run, goal)
        core = ordered.core
        self._remoteness = np.zeros_like(self.probe.distance[core])
        """How far each vertex of the hub is from the pairs that landmarks were put between."""
        self._ids = [np.arange(ordered.vertices)] * 2
        self._distances = [np.empty((0, ordered.vertices), self._remoteness.dtype)] * 2
        """A row for each landmark: its distances to the targets in `_ids`, and from the sources."""
        self._add_landmark(core.start + int(np.diff(ordered.out.offsets[core.start : core.stop + 1]).argmax()))
        self.open = [distances[0] < self.probe.far for distances in self._distances]

    def solve(self) -> None:
        fewest, failures = self.tighten(), 0
        while fewest:
            patience = _MOST_FAILURES + batch_searches(self.ordered, self.goal.least, fewest) // _SEARCHES_A_LANDMARK
            if fewest > _FEW and failures < patience and len(self._distances[True]) < _MOST_LANDMARKS:
                self._split_worst_pair()
            else:
                self.batch()
            before, fewest = fewest, self.tighten()
            failures = failures + 1 if fewest > 0.9 * before or failures >= patience else 0

    def tighten(self) -> int:
        self._forget_closed()
        sources, targets = open_pairs(self._distances[True], self._distances[False], self.goal.least)
        self.open[True][self._ids[True]], self.open[False][self._ids[False]] = sources, targets
        self._forget_closed()
        return min(map(len, self._ids))

    def _forget_closed(self) -> None:
        for side in False, True:
            still = self.open[side][self._ids[side]]
            self._ids[side], self._distances[side] = (
                self._ids[side][still],
                self._distances[side].compress(still, axis=1),
            )

    def _split_worst_pair(self) -> None:
        """Search from both ends of a pair that the landmarks serve badly, and put a landmark half way between them."""
        core, (source, target) = self.ordered.core, worst_pair(self._distances[True], self._distances[False])
        self.single(self._ids[True][source], True)
        there = self.probe.distance[core].copy()
        self.single(self._ids[False][target], False)
        farther = np.maximum(there, self.probe.distance[core])
        np.maximum(self._remoteness, farther, out=self._remoteness)
        halfway = np.flatnonzero(farther == farther.min())
        self._add_landmark(core.start + int(halfway[self._remoteness[halfway].argmin()]))

    def _add_landmark(self, landmark: int) -> None:
        for side in False, True:
            if not (side and self.ordered.symmetric):
                self.probe.search(landmark, not side)
            self._distances[side] = np.vstack([self._distances[side], self.probe.distance[self._ids[side]]])
