"""The rounds of the exact engine: pivots in the hub, and batches of open vertices."""

from __future__ import annotations

import numpy as np

from reachdiam.arrays import Array
from reachdiam.methods.exact.bounds import Bounds
from reachdiam.methods.exact.centres import crowded, try_centres
from reachdiam.methods.exact.hub import MOST_PIVOTS, Hub
from reachdiam.methods.exact.ledger import Ledger
from reachdiam.methods.exact.probes import Probes
from reachdiam.run import Run
from reachdiam.search.ordered import Ordered
from reachdiam.search.propagate import best_connected
from reachdiam.search.propagator import Propagator
from reachdiam.search.searcher import Searcher
from reachdiam.search.strategies import BLOCK, source_cost

SCOUTS = 64
"""Sources spread over a graph without a hub, to find a long path before batches are planned against it."""
_HUB_SHARE = 0.02  # Of the vertices, for a component to be the hub.
_REBUILD = 1.5  # What shrinking the graph costs, in passes over it.
_LONGEST_ROUND = 3e8  # The cost for each thread past which batches stop growing, so that bounds keep moving.
_ROUND_TRIP = 5e7  # What a round loses to a cluster's scheduler.


class Engine:
    """Call `step` until `done`. The run's bounds are valid throughout. Costs are as in `ledger`."""

    def __init__(self, ordered: Ordered, run: Run) -> None:
        self.run, self.ledger = run, Ledger(BLOCK * run.slots)
        has_hub = _has_hub(ordered)
        self.bounds = Bounds(Propagator(ordered, run, ordered.largest if has_hub else None), run)
        self._probes = Probes(self.bounds)
        self._searcher: Searcher | None = None
        self._hub: Hub | None = None
        self._scouted, self._centred = has_hub, False
        if has_hub:
            self._found_hub()
        else:
            self._first_look()

    @property
    def done(self) -> bool:
        return self.run.settled or self.bounds.fewest == 0

    @property
    def remaining(self) -> float:
        """An estimate of what batches would cost to finish."""
        return min(self._outlook().values())

    def step(self) -> None:
        """One round of searches, and all that follows from them."""
        self._shrink()
        hub = self._hub
        if self.done:
            return
        if hub is None and _has_hub(self.bounds.ordered):
            self._found_hub()
        elif hub and hub.unresolved:
            self._hub_round(hub)
        elif not self._centred and self.bounds.fewest > BLOCK:
            self._centred = True
            if not self.bounds.ordered.acyclic and 2 * crowded(self.bounds).sum() > self.bounds.count(True):
                try_centres(self.bounds, self._probes)
        elif not self._scouted and self.bounds.fewest > 4 * BLOCK:
            self._scout()
        else:
            self._batch_round()

    def _outlook(self, counts: dict[bool, int] | None = None) -> dict[bool, float]:
        """What batches would cost to close so many vertices of each side, by default all that are open."""
        bounds, search = self.bounds, self._probes.cost
        counts = counts or {forward: bounds.count(forward) for forward in bounds.sides}
        outlook = self.ledger.outlook(counts, search * source_cost(bounds.ordered, self.run.value))
        return {forward: cost + search * min(counts[forward], 6) for forward, cost in outlook.items()}

    def _first_look(self) -> None:
        """Double sweeps from the vertices with the highest bounds."""
        bounds = self.bounds
        bounds.propagate()
        bounds.report()
        if not self.done:
            self._probes.search(int(bounds.bound[True].argmax()), int(bounds.bound[False].argmax()))
            bounds.close()
        if not self.done:
            self._probes.turn_round()
        self._tighten()

    def _found_hub(self) -> None:
        bounds, ordered = self.bounds, self.bounds.ordered
        pivot = best_connected(ordered.out, ordered.into, ordered.core.start, ordered.core.stop)
        self._probes.search(pivot, pivot)
        distances = bounds.both(lambda forward: self._probes.distances[forward].copy())
        bounds.propagator.recentre(ordered.largest, distances)
        bounds.propagate(anew=True)
        bounds.report()
        self._probes.turn_round()
        bounds.close()
        if not self.done:
            self._hub = Hub(bounds, distances)
        self._tighten()

    def _shrink(self) -> None:
        """Drop what no pair left can use, if the searches saved repay rebuilding the graph."""
        bounds, hub, ordered = self.bounds, self._hub, self.bounds.ordered
        remaining, splitting = self.remaining, bool(hub and not hub.unresolved)
        # The workers of a cluster keep the graph that they have, unless its hub can go.
        if remaining < _REBUILD * bounds.pass_cost or (self.run.cluster and self._searcher and not splitting):
            return
        parts = hub.remainder() if hub and splitting else [bounds.relevant()]
        if not splitting and np.count_nonzero(parts[0]) > 0.8 * ordered.vertices:
            return
        saved = 1 - sum(map(ordered.bulk, parts)) / (ordered.vertices + ordered.arcs)
        if saved < (0.01 if splitting else 0.4) or remaining * saved < _REBUILD * bounds.pass_cost:
            return
        if hub and not splitting and parts[0][ordered.core.start]:
            hub.restrict(parts[0])
        else:
            self._hub = None
            self.ledger.forget_rates()
        bounds.restrict(parts)
        self._probes, self._searcher = Probes(bounds, self._probes.cost), None
        if splitting:
            self._tighten()

    def _hub_round(self, hub: Hub) -> None:
        """Work on the pairs that the hub joins: by another pivot, or else by searching."""
        bounds, cost = self.bounds, 2.5 * len(self.bounds.sides) * self._probes.cost
        vertices = {forward: hub.unresolved_vertices(forward) for forward in bounds.sides}
        outlook = self._outlook({forward: len(ids) for forward, ids in vertices.items()})
        forward = min(outlook, key=outlook.__getitem__)
        lanes = source_cost(bounds.ordered, self.run.value)
        if hub.pivots < MOST_PIVOTS and self.ledger.pivot_pays(cost, outlook[forward], lanes):
            self._pivot_round(hub, cost)
        elif (
            bounds.fewest > max(4 * hub.unresolved, 2 * SCOUTS)
            and len(vertices[forward]) <= self.ledger.sides[forward].size
        ):
            self._search(forward, vertices[forward])
        else:
            self._batch_round()

    def _pivot_round(self, hub: Hub, cost: float) -> None:
        """Search from the ends of a pair that no pivot serves, and put a pivot half way between them."""
        bounds, probes = self.bounds, self._probes
        before, value = hub.unresolved, self.run.value
        source, target = hub.worst_pair()
        probes.search(source, target)
        pivot = probes.halfway(target, bounds.ordered.core)
        if bounds.symmetric:
            hub.add(probes.distances)
        probes.search(pivot, pivot)
        hub.add(probes.distances)
        bounds.close()
        hub.tighten(pair_tests=int((cost + self.ledger.dry / 3) / 12))
        if self.ledger.note_pivots(cost, before, 0 if self.run.value > value else hub.unresolved):
            self._tighten()
        else:
            bounds.report()

    def _scout(self) -> None:
        self._scouted = True
        forward = self.bounds.count(True) <= self.bounds.count(False)
        candidates = self.bounds.open_vertices(forward)
        self._search(forward, np.unique(candidates[np.linspace(0, len(candidates) - 1, SCOUTS).astype(np.intp)]))

    def _batch_round(self) -> None:
        forward = self.ledger.next_side(self._outlook())
        bounds, record = self.bounds, self.ledger.sides[forward]
        before = bounds.count(forward)
        sources = (
            bounds.open_vertices(forward) if before <= 2 * SCOUTS else bounds.plan(forward, record.size, record.prunes)
        )
        cost = self._search(forward, sources)
        closed = before - bounds.count(forward)
        record.spent += cost + bounds.pass_cost
        record.per_closed = (cost + bounds.pass_cost) / closed
        record.prunes = closed >= 1.5 * len(sources)
        # Larger batches prune less well, but spare passes over the graph and keep all threads busy.
        share = cost / self.run.slots
        overhead = bounds.pass_cost + (_ROUND_TRIP if self.run.cluster else 0)
        if share < 2 * overhead or (not record.prunes and share < _LONGEST_ROUND):
            record.size = min(2 * record.size, max(bounds.ordered.vertices, 1))

    def _search(self, forward: bool, sources: Array) -> float:
        """Search from open vertices, draw the consequences, and return the cost."""
        bounds = self.bounds
        searcher = self._searcher = self._searcher or Searcher(bounds.ordered, self.run, self._probes.depth)
        before = searcher.cost
        eccentricities = searcher.eccentricities(sources, forward, bounds.open[not forward])
        best = eccentricities.argmax()
        if eccentricities[best] > self.run.value:
            self._probes.double_sweep(forward, int(sources[best]))
        bounds.learn(forward, sources, eccentricities)
        self._tighten()
        return searcher.cost - before

    def _tighten(self) -> None:
        """Apply the rules that need no search, unless searching what is left costs less."""
        bounds, hub = self.bounds, self._hub
        bounds.close()
        if hub and not self.done:
            hub.propagate()
            hub.tighten()
        if not self.done and bounds.fewest * self._probes.cost > bounds.pass_cost:
            bounds.propagate()
            if hub:
                hub.tighten()
        bounds.report()


def _has_hub(ordered: Ordered) -> bool:
    """Whether the largest component is worth pivots of its own."""
    if ordered.acyclic:
        return False
    return int(ordered.core.stop - ordered.core.start) >= _HUB_SHARE * ordered.vertices
