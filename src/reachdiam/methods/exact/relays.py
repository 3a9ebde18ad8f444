"""Relays: landmarks for a long graph without a hub, such as a log of events that each lead to some later ones.

Propagation follows longest paths, so there it soon overshoots. But nearly all that lies well before a vertex reaches
it, and nearly all that lies well after is reached by it. So for one round that vertex can stand in for a hub.
"""

from __future__ import annotations

import numpy as np

from reachdiam.methods.exact.bounds import Bounds
from reachdiam.methods.exact.hub import Hub
from reachdiam.methods.exact.probes import Probes

_LEAD = 64
"""A relay lies this fraction of the longest path beyond the open vertices, so that they reach it without a detour."""
RELAY_PASSES = 3
"""What a relay costs, in passes over the graph: two searches, a propagation, and the tables."""


def try_relay(bounds: Bounds, probes: Probes, forward: bool) -> None:
    """Bound all vertices by way of one on the longest path found, just past the last open source (or target) on it."""
    if not len(probes.path):
        probes.double_sweep(forward, int(bounds.bound[forward].argmax()))
    path = probes.path if forward else probes.path[::-1]
    still_open = np.flatnonzero(bounds.open[forward].take(path))
    relay = int(path[min(still_open.max(initial=0) + len(path) // _LEAD + 1, len(path) - 1)])
    probes.search(relay, relay)
    bounds.close()
    hub = Hub(bounds, probes.distances)
    hub.propagate()
    hub.tighten()
    bounds.report()
