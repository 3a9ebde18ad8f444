"""Deciding what to search next: a pivot, or a batch of open vertices."""

from __future__ import annotations

import numpy as np

from reachdiam.arrays import Array
from reachdiam.kernels.propagate import best_connected
from reachdiam.pruning.bounds import Bounds
from reachdiam.pruning.hub import MOST_PIVOTS, Hub
from reachdiam.pruning.probes import Probe
from reachdiam.run import Run
from reachdiam.searches.engines import BLOCK, vertex_cost
from reachdiam.searches.searcher import Searcher
from reachdiam.structure.ordered import Ordered
from reachdiam.structure.propagated import Propagator

_SCOUTS = 64  # Sources spread over the graph, to find a long path before batches are planned against it.
_FREE_PIVOTS = 3  # Rounds of pivots that may close nothing before batches take over.


class Engine:
    """Call `step` until `done`. Costs are in rough nanoseconds of one thread, as the kernels count them."""

    def __init__(self, ordered: Ordered, run: Run) -> None:
        self.run = run
        self.spent = 0.0
        """The cost of the batches so far."""
        self._hub: Hub | None = None
        self._wasted = 0.0
        self._batch = BLOCK * run.threads
        self._per_closed: float | None = None
        self._scouted = False
        central = _has_hub(ordered)
        self.bounds = Bounds(Propagator(ordered, run, ordered.largest if central else -1), run)
        self._equip()
        if central:
            self._found_hub()
        else:
            self.bounds.propagate()
        self._tighten()

    @property
    def done(self) -> bool:
        return self.bounds.fewest == 0

    @property
    def remaining(self) -> float:
        """An estimate of what batches would cost to finish, at their latest rate."""
        fewest = self.bounds.fewest
        if self._per_closed is not None:
            return fewest * self._per_closed
        ordered = self.bounds.ordered
        if ordered.out.weights is None and self.run.value <= 60:
            return self._search_cost * min(fewest, 4 + fewest / 64)
        return self._search_cost * min(fewest, 6 + fewest / 8)

    def step(self) -> None:
        """One round of searches, and all that follows from them."""
        self._shrink()
        if self._hub is None and _has_hub(self.bounds.ordered):
            self._found_hub()
            self._tighten()
        elif self._pivot_pays():
            self._pivot_round()
        elif not self._scouted:
            self._scout()
        else:
            self._batch_round()

    @property
    def _search_cost(self) -> float:
        ordered = self.bounds.ordered
        return 2e4 + ordered.vertices * vertex_cost(ordered)

    def _equip(self) -> None:
        self._probes = self.bounds.both(lambda forward: Probe(self.bounds.ordered, forward, self.run))
        self._searcher: Searcher | None = None

    def _shrink(self) -> None:
        bounds = self.bounds
        keep = bounds.relevant()
        if 2 * np.count_nonzero(keep) < len(keep) > 500 and bounds.fewest > 2:
            if self._hub and keep[bounds.ordered.starts[bounds.ordered.largest]]:
                self._hub.restrict(keep)
            else:
                self._hub = None
            bounds.restrict(keep)
            self._equip()

    def _probe(self, source: int, target: int) -> None:
        """Search forwards from `source` and backwards from `target`, side by side."""
        bounds, ends = self.bounds, (target, source)
        bounds.both(lambda forward: self._probes[forward].search(ends[forward]), bounds.ordered.threads)
        for forward in bounds.sides:
            self._learn(forward)

    def _learn(self, forward: bool) -> None:
        probe = self._probes[forward]
        bound = self.bounds.bound[forward]
        bound[probe.source] = min(bound[probe.source], probe.distance[probe.farthest])

    def _distances(self) -> list[Array]:
        return [probe.distance for probe in self._probes]

    def _found_hub(self) -> None:
        bounds, ordered = self.bounds, self.bounds.ordered
        members = ordered.members(ordered.largest)
        pivot = best_connected(ordered.out, ordered.into, members.start, members.stop)
        self._probe(pivot, pivot)
        bounds.propagator.recentre(ordered.largest, self._distances())
        bounds.propagate()
        self._hub = Hub(bounds, self._distances())
        self._probe(self._probes[False].farthest, self._probes[True].farthest)

    def _pivot_pays(self) -> bool:
        hub, cost = self._hub, 2 * len(self.bounds.sides) * self._search_cost
        if not hub or not hub.count() or hub.pivots >= MOST_PIVOTS:
            return False
        return self.remaining > 1.5 * cost and self._wasted < _FREE_PIVOTS * cost + 0.1 * self.spent

    def _pivot_round(self) -> None:
        """Search from the ends of a pair that no pivot serves, and put a pivot half way between them."""
        assert self._hub
        bounds, before, value = self.bounds, self.remaining, self.run.value
        source, target = self._hub.worst_pair()
        self._probe(source, target)
        probe, members = self._probes[True], bounds.ordered.members(bounds.ordered.largest)
        path = probe.path_to(target)
        inside = path[(members.start <= path) & (path < members.stop)]
        if len(inside):
            pivot = int(inside[np.abs(probe.distance[inside] - probe.distance[target] / 2).argmin()])
            if len(bounds.sides) == 1:
                self._hub.add(self._distances())
            self._probe(pivot, pivot)
            self._hub.add(self._distances())
        self._tighten(propagate=False)
        cost = 2 * len(bounds.sides) * self._search_cost
        self._wasted = (
            max(self._wasted + cost - (before - self.remaining), 0) if self.run.value == value else 0
        )

    def _scout(self) -> None:
        self._scouted = True
        bounds = self.bounds
        if not self._hub:
            self._probe(int(bounds.bound[True].argmax()), int(bounds.bound[False].argmax()))
            self._probe(self._probes[False].farthest, self._probes[True].farthest)
            bounds.close()
        forward = bounds.count(True) <= bounds.count(False)
        candidates = np.flatnonzero(bounds.open[forward]).astype(np.int32)
        if len(candidates) > self._batch and not self._hub:
            self._search(forward, candidates[np.linspace(0, len(candidates) - 1, _SCOUTS).astype(np.intp)])
        self._tighten()

    def _batch_round(self) -> None:
        bounds = self.bounds
        forward = bounds.count(True) <= bounds.count(False)
        before, spent = bounds.fewest, self.spent
        if before <= BLOCK // 4:
            sources = np.flatnonzero(bounds.open[forward]).astype(np.int32)
        else:
            sources = bounds.plan(forward, min(self._batch, before))
        self._search(forward, sources)
        self._tighten()
        closed = max(before - bounds.fewest, 1)
        self._per_closed = (self.spent - spent) / closed
        if self.spent - spent < 4 * self._search_cost * self.run.threads or closed < 1.5 * len(sources):
            self._batch *= 2

    def _search(self, forward: bool, sources: Array) -> None:
        bounds = self.bounds
        searcher = self._searcher = self._searcher or Searcher(bounds.ordered, self.run, self.run.value)
        cost = searcher.cost

        def offer(block: Array, eccentricities: Array) -> None:
            best = eccentricities.argmax()
            if eccentricities[best] > self.run.value:
                probe = self._probes[forward]
                probe.search(int(block[best]))
                self._probes[not forward].search(probe.farthest)

        eccentricities = searcher.eccentricities(sources, forward, bounds.open[not forward], offer)
        self.spent += searcher.cost - cost
        bounds.learn(forward, sources, eccentricities)

    def _tighten(self, propagate: bool = True) -> None:
        bounds, hub = self.bounds, self._hub
        bounds.close()
        if hub and not self.done:
            hub.propagate()
            hub.tighten()
            hub.tighten_pairs(self._search_cost)
        if not self.done:
            bounds.propagate()
        if hub and not self.done:
            hub.tighten()
        bounds.report()


def _has_hub(ordered: Ordered) -> bool:
    if ordered.acyclic:
        return False
    members = ordered.members(ordered.largest)
    return 50 * (members.stop - members.start) >= ordered.vertices
