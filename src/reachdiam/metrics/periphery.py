"""Every vertex whose eccentricity is the diameter D, exactly, by upper bounds.

Once D is known, a vertex is an *open source* while it may start a shortest path of that length to an open
target, and an *open target* likewise. Bounds through pivots close most vertices and searches close the rest,
from the side with fewer. It ends when a side is empty. Time O(n m) at worst; memory O(n + m).
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from reachdiam.arrays import ROUNDING, Array, Number
from reachdiam.graph import Graph
from reachdiam.methods import auto
from reachdiam.metrics import Direction
from reachdiam.metrics.probe import Probe
from reachdiam.result import attributes, counted, documented, figure
from reachdiam.run import Run
from reachdiam.search.ordered import Ordered
from reachdiam.search.propagator import Propagator
from reachdiam.search.searcher import Searcher
from reachdiam.search.strategies import BLOCK
from reachdiam.search.witness import witness_path

_FEW = 4  # Open vertices whose searches cost no more than a pivot's.
_LANES_A_SEARCH = 16  # Sources in a batch that cost about as much as one single search.
_DRY_PIVOTS = 2  # Pivots in a row that may close little before a batch is searched.
_MOST_BLOCKS = 16  # For each thread in one batch, so that bounds still act between batches.


@documented
@dataclass(frozen=True, kw_only=True, repr=False)
class Periphery:
    """The reachability diameter, and every vertex that starts a shortest path of that length."""

    value: Number
    """The reachability diameter."""
    periphery: tuple[Any, ...]
    """All vertices whose eccentricity is `value`, in the order of `Graph.labels`."""
    direction: Direction
    """`out`, or `in` for the vertices that end such a path."""
    weighted: bool
    vertices: int
    edges: int
    searches: int
    seconds: float

    def to_dict(self) -> dict[str, Any]:
        """The attributes by name, as `--json` prints them."""
        return attributes(self) | {"periphery": list(self.periphery)}

    def __repr__(self) -> str:
        return f"<Periphery: {counted(len(self.periphery), 'vertex', 'vertices')} at {figure(self.value)}>"


def measure_periphery(graph: Graph, run: Run, direction: Direction) -> Periphery:
    """The diameter and the periphery. Call it under `run.watch`."""
    run.offer_upper(graph.longest_possible)
    auto.solve(graph, run)
    value, _ = witness_path(graph, run.witness)
    ids = np.arange(graph.vertices)
    if value:
        ordered = Ordered.of(graph)
        ids = np.sort(ordered.original[_Search(ordered, run, direction == "out", value).solve()])
    return Periphery(
        value=value, periphery=graph.named(ids), direction=direction, searches=run.searches, **run.facts(graph)
    )


class _Search:
    """The lists of two are indexed by `forward`: the open sources are `_open[True]`."""

    def __init__(self, ordered: Ordered, run: Run, forward: bool, diameter: Number) -> None:
        """With `forward` the sources of the longest shortest paths are wanted, else their targets."""
        self._ordered, self._run, self._forward = ordered, run, forward
        self._least = diameter * (1 - ROUNDING) if isinstance(diameter, float) else diameter
        self._probe, self._propagator = Probe(ordered, run), Propagator(ordered, run)
        self._searcher = Searcher(ordered, run, diameter)
        self._bound = [self._propagator.unknown() for _ in range(2)]
        self._open = [np.ones(ordered.vertices, np.bool_) for _ in range(2)]
        self._found = np.zeros(ordered.vertices, np.bool_)
        self._remoteness = np.zeros_like(self._probe.distance[ordered.core])
        """How far each vertex of the largest component is from the ends that pivots were put between."""

    def solve(self) -> Array:
        """Marks the periphery."""
        size, dry = BLOCK, 0
        while fewest := self._tighten():
            self._run.fraction = 1 - fewest / self._ordered.vertices
            if fewest > _FEW and dry < _DRY_PIVOTS and self._pivot():
                dry = 0 if self._tighten() < 0.8 * fewest else dry + 1
            else:
                self._batch(size)
                size, dry = min(2 * size, _MOST_BLOCKS * BLOCK * self._run.slots), _DRY_PIVOTS - 1
        return self._found

    def _tighten(self) -> int:
        """Close what the bounds allow, and count the open vertices of the side with fewer."""
        for forward in True, False:
            if self._open[forward].any():
                self._propagator.lower(forward, self._open[not forward], self._bound[forward])
                self._open[forward] &= self._bound[forward] >= self._least
        return int(min(map(np.count_nonzero, self._open)))

    def _single(self, vertex: int, forward: bool) -> Array:
        """Close a vertex by a search. Returns the open vertices of the other side that it met, nearest first."""
        reached = self._probe.search(vertex, forward)
        met: Array = reached[self._open[not forward][reached]]
        ends = met[self._probe.distance[met] >= self._least]
        self._bound[forward][vertex] = self._probe.distance[met[-1]] if len(met) else 0
        self._open[forward][vertex] = False
        if len(ends):
            peripheral = vertex if forward == self._forward else ends
            self._found[peripheral], self._open[self._forward][peripheral] = True, False
        return met

    def _pivot(self) -> bool:
        """Move the largest component's centre half way between the source with the highest bound and its target."""
        ordered, probe = self._ordered, self._probe
        core = ordered.core
        if ordered.acyclic:
            return False
        targets = self._single(int(np.where(self._open[True], self._bound[True], -1).argmax()), True)
        if not len(targets):
            return True
        there = probe.distance[core].copy()
        self._single(int(targets[-1]), False)
        onward = probe.distance[core]
        if max(there[0], onward[0]) < probe.far:
            farther = np.maximum(there, onward)
            np.maximum(self._remoteness, farther, out=self._remoteness)
            halfway = np.flatnonzero(farther == farther.min())
            pivot = core.start + int(halfway[self._remoteness[halfway].argmin()])
            distances = []
            for forward in False, True:
                self._single(pivot, forward)
                distances.append(probe.distance.copy())
            self._propagator.recentre(ordered.largest, distances)
        return True

    def _batch(self, size: int) -> None:
        """Search from about `size` open vertices, spread over the side that has fewer."""
        own = self._forward
        counts = [np.count_nonzero(side) for side in self._open]
        forward = own if counts[own] <= 2 * counts[not own] else not own
        vertices = np.flatnonzero(self._open[forward])
        vertices = vertices[:: max(len(vertices) // size, 1)]
        found = self._searcher.eccentricities(vertices, forward, self._open[not forward])
        self._bound[forward][vertices] = found
        ends = found >= self._least
        if forward == own:
            self._found[vertices[ends]], self._open[own][vertices] = True, False
            return
        # A batch does not say which vertices are that far from these: that takes a search from each, or their own.
        self._open[forward][vertices[~ends]] = False
        if np.count_nonzero(ends) * _LANES_A_SEARCH < counts[own]:
            for vertex in vertices[ends].tolist():
                self._single(vertex, forward)
        else:
            vertices = np.flatnonzero(self._open[own])
            self._found[vertices] = self._searcher.eccentricities(vertices, own) >= self._least
            self._open[own][:] = False
