"""The propagated bound: eccentricity bounds for every vertex in linear time."""

from __future__ import annotations

from copy import copy
from functools import reduce

import numpy as np

from reachdiam.arrays import Array, Number, infinity
from reachdiam.run import Run
from reachdiam.search.ordered import Ordered
from reachdiam.search.propagate import BEST_CONNECTED, SKIP, Side, centre_distances, propagate
from reachdiam.search.single import new_trail


class Propagator:
    """Carries bounds over the components of one graph, in either direction."""

    def __init__(self, ordered: Ordered, run: Run, skipped: int | None = None) -> None:
        """Search each component from a centre, but for `skipped`, which awaits `recentre`."""
        self.ordered, self.far = ordered, infinity(ordered.out.weights)
        self.centred = [np.empty(ordered.vertices, self.far.dtype) for _ in range(1 if ordered.symmetric else 2)]
        self.centred += self.centred[: ordered.symmetric]
        """The distances to and from each vertex's centre. Unset for lone vertices."""
        self._scratch = self._new_scratch()
        in_skipped = 1 if skipped is None else ordered.starts[skipped + 1] - ordered.starts[skipped]
        if ordered.components - 1 + in_skipped < ordered.vertices:  # Some other component has several vertices.
            centres = np.full(ordered.components, BEST_CONNECTED, np.int32)
            if skipped is not None:
                centres[skipped] = SKIP
            self.move_centres(centres, run)

    def move_centres(self, centres: Array, run: Run) -> None:
        """Search each component from a new centre, as `centre_distances` takes them."""
        ordered = self.ordered

        def search(forward: bool) -> None:
            trail = new_trail(ordered.vertices, ordered.out.weights, blocked=True)
            lists, against = ordered.lists(forward), ordered.lists(not forward)
            centre_distances(lists, against, ordered.starts, centres, trail, self.centred[forward], run.stop)

        run.map(search, (True,) if self.centred[0] is self.centred[1] else (False, True), ordered.threads)
        run.check()

    def _new_scratch(self) -> list[tuple[Array, Array]]:
        room = 0 if self.ordered.acyclic else self.ordered.components + 1
        return [(np.full(room, self.far), np.empty(room, np.int32)) for _ in range(2)]

    def restricted(self, parts: list[Array]) -> Propagator:
        """The propagator of the subgraphs marked in `parts`, side by side."""
        smaller = copy(self)
        smaller.ordered = reduce(Ordered.beside, map(self.ordered.restricted, parts))
        kept = kept_vertices(parts)
        smaller.centred = [distance.take(kept) for distance in self.centred]
        smaller._scratch = smaller._new_scratch()
        return smaller

    def side(self, forward: bool) -> Side:
        ordered, centred = self.ordered, self.centred
        lists = ordered.lists(forward)
        linked = ordered.components > 1 and not ordered.symmetric
        to_centre, from_centre = centred[not forward], centred[forward]
        return Side(lists, ordered.starts, ordered.component, forward, linked, to_centre, from_centre, self.far)

    def recentre(self, component: int, distances: list[Array]) -> None:
        """Give a component a new centre, by the distances to it and from it."""
        members = self.ordered.members(component)
        for centred, distance in zip(self.centred, distances, strict=True):
            centred[members] = distance[members]

    def unknown(self) -> Array:
        """Bounds that say nothing yet."""
        return np.full(self.ordered.vertices, self.far - 1)

    def lower(self, forward: bool, wanted: Array, bound: Array) -> None:
        """Lower each vertex's `bound` on its distance to (or from) the `wanted` vertices, in place."""
        propagate(self.side(forward), wanted, bound, *self._scratch[forward])

    def bounds(self, forward: bool) -> Array:
        """An upper bound on each vertex's outward (or inward) eccentricity."""
        bound = self.unknown()
        self.lower(forward, np.ones(len(bound), np.bool_), bound)
        return bound


def kept_vertices(parts: list[Array]) -> Array:
    """For each vertex of `Propagator.restricted`, its number before."""
    return np.concatenate([np.flatnonzero(part) for part in parts])


def propagated_bound(ordered: Ordered, run: Run) -> Number:
    """A certain upper bound on the diameter, in linear time."""
    propagator = Propagator(ordered, run)
    upper: Number = min(propagator.bounds(forward).max(initial=0).item() for forward in (True, False))
    return upper
