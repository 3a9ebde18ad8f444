"""Bounds from pivots in one large strongly connected component, the hub.

Whatever reaches the hub reaches everything that the hub does, by way of any pivot. So for such a source the
targets fall in two groups: those past the hub, bounded by the pivots, and those aside, bounded by propagation.
"""

from __future__ import annotations

import numpy as np

from reachdiam.arrays import Array
from reachdiam.kernels.pairs import clear_sources, inner_rows
from reachdiam.kernels.vectors import BYTES, unreached
from reachdiam.pruning.bounds import Bounds

MOST_PIVOTS = 48


class Hub:
    """Pairs are indexed by `forward`, and described here for the forward entry."""

    def __init__(self, bounds: Bounds, distances: list[Array]) -> None:
        """`distances` are those to and from the first pivot."""
        self._bounds, far = bounds, bounds.propagator.far
        self._linked = bounds.both(lambda forward: distances[not forward] < far)
        """Marks the vertices that reach the hub."""
        self._aside = bounds.both(
            lambda forward: np.where(self._linked[not forward], -far, bounds.bound[forward])
        )
        """Bounds on the distances to the open targets that the hub does not reach."""
        self._ids = bounds.both(lambda forward: np.flatnonzero(self._linked[forward] & bounds.open[forward]))
        """The open sources that reach the hub."""
        self._legs = bounds.both(lambda forward: distances[not forward][self._ids[forward]][None])
        """A row for each pivot: the distances to it from those sources."""

    @property
    def pivots(self) -> int:
        return len(self._legs[True])

    def count(self) -> int:
        """How many open vertices the pivots could close, on the side with fewer."""
        return min(map(len, self._ids))

    def add(self, distances: list[Array]) -> None:
        """Add a pivot, by the distances to it and from it."""
        legs, ids = self._legs, self._ids
        self._legs = self._bounds.both(
            lambda forward: np.vstack([legs[forward], distances[not forward][ids[forward]]])
        )

    def propagate(self) -> None:
        """Renew the bounds on the targets aside."""
        bounds = self._bounds

        def lower(forward: bool) -> None:
            bounds.propagator.lower(forward, bounds.open[not forward], self._aside[forward])

        bounds.both(lower, bounds.ordered.threads)

    def tighten(self) -> None:
        """Bound each source by its best pivot and that pivot's farthest open target, while that closes many."""
        before = self.count() * 2 + 1
        while self.count() < 0.9 * before:
            before = self.count()
            for forward in self._bounds.sides:
                self._drop_closed()
                farthest = self._legs[not forward].max(axis=1, initial=0)
                self._lower(forward, (self._legs[forward] + farthest[:, None]).min(axis=0))
            self._drop_closed()

    def tighten_pairs(self, budget: float) -> None:
        """Close the sources for which every open target has some good pivot, in about `budget` nanoseconds."""
        bounds = self._bounds
        for forward in sorted(bounds.sides, key=lambda forward: len(self._ids[forward])):
            if self.pivots < 2 or not self.count():
                return
            sources, targets = self._legs[forward], self._legs[not forward]
            inner = inner_rows(targets.shape[1])
            rows, tree = _rows(sources, 0), _rows(targets, inner)
            vectors, limit = rows[0].nbytes // BYTES, bounds.limit
            above = np.nextafter(limit, np.inf) if limit.dtype.kind == "f" else limit + 1
            cleared, tests = np.zeros(len(rows), np.bool_), int(budget / (3 + vectors))
            clear_sources(
                rows.ravel(), tree.ravel(), inner, len(tree), vectors, above, cleared, tests, bounds.run.stop
            )
            self._lower(forward, np.where(cleared, limit, bounds.propagator.far))
            self._drop_closed()

    def worst_pair(self) -> tuple[int, int]:
        """An open source and an open target that the pivots serve badly."""
        sources, targets = self._legs[True], self._legs[False]
        s = (sources + targets.max(axis=1)[:, None]).min(axis=0).argmax()
        t = (targets + sources[:, [s]]).min(axis=0).argmax()
        s = (sources + targets[:, [t]]).min(axis=0).argmax()
        return int(self._ids[True][s]), int(self._ids[False][t])

    def restrict(self, keep: Array) -> None:
        """Follow `Bounds.restrict`."""
        self._drop_closed(keep)
        rank, both = np.cumsum(keep) - 1, self._bounds.both
        linked, aside, ids = self._linked, self._aside, self._ids
        self._linked, self._aside = both(lambda f: linked[f][keep]), both(lambda f: aside[f][keep])
        self._ids = both(lambda forward: rank[ids[forward]])

    def _lower(self, forward: bool, past: Array) -> None:
        bounds, ids = self._bounds, self._ids[forward]
        bound = np.minimum(bounds.bound[forward][ids], np.maximum(past, self._aside[forward][ids]))
        bounds.bound[forward][ids], bounds.open[forward][ids] = bound, bound > bounds.limit

    def _drop_closed(self, keep: Array | None = None) -> None:
        def remaining(forward: bool) -> tuple[Array, Array]:
            ids, legs = self._ids[forward], self._legs[forward]
            still = (self._bounds.open[forward] if keep is None else keep)[ids]
            return (ids, legs) if still.all() else (ids[still], legs.compress(still, axis=1))

        self._ids, self._legs = map(list, zip(*self._bounds.both(remaining), strict=True))


def _rows(legs: Array, blank: int) -> Array:
    """`blank` rows of zeros, then a row of whole vectors for each column of `legs`."""
    kind = legs.dtype if legs.dtype.kind == "f" else np.dtype(f"u{legs.itemsize}")
    lanes = BYTES // kind.itemsize
    rows = np.full((blank + legs.shape[1], -(-len(legs) // lanes) * lanes), unreached(kind))
    rows[:blank] = 0
    rows[blank:, : len(legs)] = legs.T
    return rows
