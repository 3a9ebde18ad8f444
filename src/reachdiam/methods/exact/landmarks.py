"""Choosing the hub's next landmark: the most central vertex that serves a pair which no landmark serves yet."""

from __future__ import annotations

import numpy as np

from reachdiam.arrays import Array
from reachdiam.compiler.kernel import kernel
from reachdiam.methods.exact.bounds import Bounds
from reachdiam.methods.exact.hub import Hub
from reachdiam.methods.exact.probes import Probes

_MOST_LANDMARKS = 512  # Each makes the pair tests dearer.
_DETOUR = 0.5  # The share of a pair's slack that may go on being central. The rest lets the landmark serve neighbours.
_MOST_ENTRIES = 1 << 26  # The distances that the tables may hold on any graph.
_PER_VERTEX = 128  # On a larger graph they may hold so many for each vertex: 64 landmarks while all are open.


class Landmarks:
    """Rounds of landmarks for one hub."""

    def __init__(self, bounds: Bounds, hub: Hub) -> None:
        self._bounds, self._hub = bounds, hub
        self._remoteness: list[Array] = []
        """For each vertex of the hub, its largest distance to, and from, the vertices searched so far."""

    @property
    def has_room(self) -> bool:
        """Whether there may be another landmark."""
        most = max(_MOST_ENTRIES, _PER_VERTEX * self._bounds.ordered.vertices)
        return self._hub.landmarks < _MOST_LANDMARKS and self._hub.entries < most

    def round(self, probes: Probes) -> None:
        """Search from the two ends of a pair, and unless that settles the hub, from a landmark between them."""
        bounds, hub = self._bounds, self._hub
        first = not self._remoteness
        if first:
            self._remoteness = bounds.both(lambda f: bounds.propagator.centred[f][bounds.ordered.core].copy())
            self._note(probes)
        probes.search(*(probes.far_ends if first and not probes.fresh else hub.worst_pair()))
        self._note(probes)
        if bounds.symmetric:
            hub.add(probes.distances)
        else:
            probes.spread()
        bounds.close()
        hub.tighten()
        if hub.unresolved > 1:
            landmark = self._choose(probes)
            probes.search(landmark, landmark)
            self._note(probes)
            hub.add(probes.distances)
            bounds.close()
            hub.tighten()

    def _note(self, probes: Probes) -> None:
        """Take the latest searches into `_remoteness`, if they met the hub."""
        core = self._bounds.ordered.core
        for forward in self._bounds.sides:
            known, distance = self._remoteness[forward], probes.distances[forward][core]
            if distance[0] < self._bounds.propagator.far:
                np.maximum(known, distance, out=known)

    def _choose(self, probes: Probes) -> int:
        """The most central vertex of all if it promises to halve the gap between the bounds, else one for the pair."""
        bounds, core = self._bounds, self._bounds.ordered.core
        to_target, from_source = (distance[core] for distance in probes.distances)
        if bounds.symmetric:  # There was one search, so the partner is whatever is farthest.
            to_target = self._remoteness[True]
        to_beat = float(bounds.to_beat)
        enough = _DETOUR * to_beat + (1 - _DETOUR) * float((from_source + to_target).min())
        choice, for_pair = _most_central(from_source, to_target, enough, *self._remoteness)
        if sum(float(known[choice]) for known in self._remoteness) > (self._hub.upper + to_beat) / 2:
            choice = for_pair
        for known in self._remoteness:
            known[choice] = bounds.propagator.far  # No vertex is chosen twice.
        return int(core.start) + choice


@kernel
def _most_central(
    from_source: Array, to_target: Array, enough: float, outward: Array, inward: Array
) -> tuple[int, int]:
    """The least remote vertex, and the least remote of those that put the pair `enough` apart at most, or nearest."""
    centre = for_pair = 0
    lowest = lowest_for_pair = shortest = np.inf
    for v in range(len(from_source)):
        way = max(float(from_source[v]) + float(to_target[v]), enough)
        # The sum is the same all along a longest path; the maximum then prefers its middle.
        remote = 2.0 * outward[v] + 2.0 * inward[v] + max(outward[v], inward[v])
        if remote < lowest:
            centre, lowest = v, remote
        if way < shortest or (way == shortest and remote < lowest_for_pair):
            for_pair, shortest, lowest_for_pair = v, way, remote
    return centre, for_pair
