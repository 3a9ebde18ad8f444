"""Every vertex's distance to the farthest target, where all the vertices concerned reach all the targets.

Few targets are ever the farthest, so a backward search from each of these *antipodes* gives most vertices a
lower bound that is already right. Along an arc v -> w, far(v) <= length + far(w). So if the lower bounds
differ by the arc's length, v's is right whenever w's is. Only the vertices with no such arc need a search,
and one that comes out above its bound reveals a new antipode.

Where every vertex has its own antipode, as on cycles and expanders, nothing prunes. The attempt then ends at
a fraction of what searching from every vertex costs, and the lanes do the rest.
"""

from __future__ import annotations

import numpy as np

from reachdiam.arrays import ROUNDING, Array
from reachdiam.metrics.hierarchy.searcher import ContractingSearcher
from reachdiam.metrics.neighbour_rules import follow_tight_arcs
from reachdiam.metrics.pacing import pacing
from reachdiam.metrics.probe import Probe
from reachdiam.search.searcher import OnBlock
from reachdiam.search.strategies import BLOCK

_PATIENCE = 0.2  # The share of the cost of searching from every vertex that may go into looking for antipodes.
_LIKELY_SOURCES = 2048  # About how many are searched on a road network, where pruning works.
_PROBES = 8  # Antipodes sought in a round, at first.


class Antipodes:
    """Solves for the `sources`, which reach a hub. The `targets` are the vertices that the hub reaches."""

    def __init__(self, searcher: ContractingSearcher, forward: bool, sources: Array, targets: Array) -> None:
        """`sources` and `targets` are boolean."""
        ordered = searcher.ordered
        self._searcher, self._forward, self._sources, self._targets = searcher, forward, sources, targets
        self._probe = Probe(ordered, searcher.run)
        self._lower = np.where(sources, 0, -1).astype(self._probe.far.dtype)
        self._measured = np.zeros_like(self._lower)
        self._known = np.zeros(ordered.vertices, np.bool_)
        self._passes = 0.0
        """What following tight arcs has cost, in the searcher's units."""

    def solve(self) -> Array:
        """The largest distance from each source to a target; the other entries are negative."""
        searcher, ordered = self._searcher, self._searcher.ordered
        sources, before = np.flatnonzero(self._sources), searcher.cost
        searcher.prepare(min(len(sources), _LIKELY_SOURCES))
        batch = sources[len(sources) // 2 :][:BLOCK]
        self._measure(batch)
        budget = _PATIENCE * (searcher.cost - before) * len(sources) / len(batch)
        vertices = np.arange(ordered.vertices, dtype=np.int32)
        leader, size = vertices.copy(), 4 * _PROBES
        while True:
            surprised = self._explain(batch, size // 4, budget)
            bound = np.where(self._wrong(vertices), self._measured, self._lower)
            follow_tight_arcs(ordered.lists(self._forward), bound, self._known, leader)
            self._passes += 2.0 * ordered.arcs + 10.0 * ordered.vertices
            roots = np.flatnonzero((leader == vertices) & self._sources & ~self._known)
            if not len(roots) or self._overhead > budget:
                break
            # While searches still surprise, more antipodes may spare most of the roots, so only sample them.
            size = size * (2 if surprised else 8)
            batch = roots[:: -(-len(roots) // size)]
            self._measure(batch)
        if len(roots):
            while not np.array_equal(leader, further := leader[leader]):
                leader = further
            rest = np.flatnonzero(self._sources & ~self._known[leader])
            searcher.prepare(len(rest))
            self._measure(rest, pacing(searcher.run, rest))
        return np.where(self._known, self._measured, bound)

    def _measure(self, sources: Array, on_block: OnBlock | None = None) -> None:
        self._measured[sources] = self._searcher.eccentricities(sources, self._forward, self._targets, on_block)
        self._known[sources] = True

    def _wrong(self, vertices: Array) -> Array:
        """Which of these vertices were measured above their lower bounds, by more than rounding."""
        lower = self._lower[vertices]
        allowed = lower * (1 + ROUNDING) if lower.dtype.kind == "f" else lower
        wrong: Array = self._known[vertices] & (self._measured[vertices] > allowed)
        return wrong

    def _explain(self, batch: Array, probes: int, budget: float) -> bool:
        """Search from the antipodes of those measured vertices that exceed their bounds. Were there many?"""
        for probe in range(probes):
            wrong = batch[self._wrong(batch)]
            if not len(wrong) or self._overhead > budget:
                return probe > len(batch) // 16
            self._add_antipode(int(wrong[(self._measured[wrong] - self._lower[wrong]).argmax()]))
        return True

    def _add_antipode(self, source: int) -> None:
        """Find a source's antipode, and raise every lower bound to the distance to it."""
        reached = self._probe.search(source, self._forward)
        targets = reached[self._targets[reached]]
        self._probe.search(targets[self._probe.distance[targets].argmax()], not self._forward)
        np.maximum(self._lower, self._probe.distance, where=self._sources, out=self._lower)

    @property
    def _overhead(self) -> float:
        """What has been spent besides the searcher's cost."""
        return self._probe.cost + self._passes
