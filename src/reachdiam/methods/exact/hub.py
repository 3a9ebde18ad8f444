"""Bounds from pivots in one large strongly connected component, the hub.

Whatever reaches the hub reaches everything that the hub does, by way of any pivot. So for such a source the
targets fall in two groups: those past the hub, bounded by the pivots, and those aside, bounded by propagation.
"""

from __future__ import annotations

import math

import numpy as np

from reachdiam.arrays import Array
from reachdiam.compiler.vectors import BYTES
from reachdiam.methods.exact.bounds import Bounds
from reachdiam.methods.exact.pairs import Legs, bound_rows, clear_pairs, inner_nodes, keep_rows, worst_partner

MOST_PIVOTS = 64


class Hub:
    """Pairs are indexed by `forward`, and described here for the forward entry."""

    def __init__(self, bounds: Bounds, distances: list[Array]) -> None:
        """`distances` are those to and from the first pivot."""
        self._bounds, self._far = bounds, bounds.propagator.far
        self.pivots = 0
        linked = self._linked = bounds.both(lambda forward: distances[not forward] < self._far)
        """Marks the vertices that reach the hub."""
        self._aside = bounds.both(lambda f: np.where(linked[not f], -self._far, bounds.bound[f]))
        """Bounds on the distances to the open targets that the hub does not reach."""
        self._wanted_then = [math.inf, math.inf]
        self._legs = bounds.both(lambda forward: self._no_legs(linked[forward] & bounds.open[forward]))
        """The open sources that reach the hub."""
        self.unresolved = min(len(legs.ids) for legs in self._legs)
        """How many vertices more pivots could help, on the side with fewer."""
        self.add(distances)

    def add(self, distances: list[Array]) -> None:
        """Add a pivot, by the distances to it and from it."""

        def extended(forward: bool) -> Legs:
            legs = self._legs[forward]
            if self.pivots == len(legs.peak):
                lanes = self.pivots + BYTES // self._far.itemsize
                rows = np.full((len(legs.ids), lanes), self._far)
                rows[:, : self.pivots] = legs.rows.reshape(len(legs.ids), self.pivots)
                legs = Legs(rows.ravel(), legs.vectors + 1, legs.ids, legs.worst, np.full(lanes, self._far))
            legs.rows[self.pivots :: len(legs.peak)] = distances[not forward][legs.ids]
            return legs

        self._legs = self._bounds.both(extended)
        self.pivots += 1

    def propagate(self) -> None:
        """Renew the bounds on the targets aside."""
        self._bounds.lower(self._aside, self._wanted_then)

    def tighten(self, pair_tests: int = 0) -> None:
        """Bound each source by its best pivot and that pivot's farthest open target, while that closes many.

        Then spend up to `pair_tests` on finding, for each source, a pivot for each target.
        """
        bounds = self._bounds
        self._keep(bounds.open)
        self._bound_rows()
        if pair_tests and self.unresolved and self.pivots > 1:
            forward = len(self._legs[True].ids) <= len(self._legs[False].ids)
            sources, targets = self._legs[forward], self._legs[not forward]
            inner = inner_nodes(len(targets.ids))
            tree = np.zeros(inner * len(targets.peak), self._far.dtype)
            clear_pairs(sources, targets, tree, inner, bounds.limit, pair_tests, bounds.run.stop)
            self._bound_rows()

    def worst_pair(self) -> tuple[int, int]:
        """An open source and an open target that the pivots serve badly."""
        sources, targets = self._legs[True], self._legs[False]
        t = worst_partner(targets, sources.rows, int(sources.worst.argmax()))
        return int(sources.ids[worst_partner(sources, targets.rows, t)]), int(targets.ids[t])

    def unresolved_vertices(self, forward: bool) -> Array:
        """The open sources that the pivots leave too far from some target past the hub."""
        legs = self._legs[forward]
        ids: Array = legs.ids[legs.worst > self._bounds.limit]
        return ids

    def remainder(self) -> list[Array]:
        """Once nothing is `unresolved`: the subgraphs, for `Bounds.restrict`, that hold the pairs left.

        No path of such a pair meets the hub. Its source does not reach the hub, or its target lies aside.
        """
        bounds = self._bounds
        self.propagate()
        from_linked = np.where(self._linked[False], -self._far, bounds.bound[False])
        bounds.propagator.lower(False, bounds.open[True] & self._linked[True], from_linked)
        return [(self._aside[False] >= 0) & (bounds.bound[True] >= 0), (from_linked >= 0) & (self._aside[True] >= 0)]

    def restrict(self, keep: Array) -> None:
        """Follow `Bounds.restrict` to one subgraph, which holds the hub."""
        self._keep([keep, keep])
        rank, both = np.cumsum(keep, dtype=np.int32), self._bounds.both
        self._linked = both(lambda forward: self._linked[forward][keep])
        self._aside = both(lambda forward: self._aside[forward][keep])
        self._legs = both(lambda f: self._legs[f]._replace(ids=rank[self._legs[f].ids] - 1))

    def _no_legs(self, marked: Array) -> Legs:
        ids, empty = np.flatnonzero(marked).astype(np.int32), np.empty(0, self._far.dtype)
        return Legs(empty, 0, ids, np.full(len(ids), self._far), empty)

    def _bound_rows(self) -> None:
        """Bound one side by the other, to and fro while that closes many."""
        bounds, closing = self._bounds, True

        def one_side(forward: bool) -> tuple[int, int]:
            legs, other = self._legs[forward], self._legs[not forward]
            if not len(other.ids):
                legs.worst[:] = 0
            state = self._aside[forward], bounds.bound[forward], bounds.open[forward]
            return bound_rows(legs, other.peak, *state, bounds.limit)

        while closing:
            before = sum(len(legs.ids) for legs in self._legs)
            unresolved, staying = zip(*bounds.both(one_side, self._threads), strict=True)
            self.unresolved, closing = min(unresolved), sum(staying) < 0.8 * before
            if sum(staying) < before:
                self._keep(bounds.open)

    @property
    def _threads(self) -> int:
        return 2 if min(len(legs.rows) for legs in self._legs) > 200_000 else 1

    def _keep(self, marks: list[Array]) -> None:
        def kept(forward: bool) -> Legs:
            legs = self._legs[forward]
            count = keep_rows(legs, marks[forward])
            return legs._replace(
                rows=legs.rows[: count * len(legs.peak)], ids=legs.ids[:count], worst=legs.worst[:count]
            )

        self._legs = self._bounds.both(kept, self._threads)
