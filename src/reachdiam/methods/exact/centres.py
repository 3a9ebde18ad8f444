"""Better centres for many mid-sized components at once, such as a map of separate towns or a set of meshes."""

from __future__ import annotations

import numpy as np

from reachdiam.arrays import Array
from reachdiam.methods.exact.bounds import Bounds
from reachdiam.methods.exact.probes import Probes
from reachdiam.search.propagate import SKIP

LEAST_OPEN = 32
"""A component with fewer open vertices is cheaper to search from each of them."""
_TURNS = False, False, True, False, True, False, True
"""Whether each turn searches from the most central vertex or from the most remote: two ends, then alternately."""
_FAILED = 0.9  # The turns end if the first central one leaves this share open.


def open_by_component(bounds: Bounds) -> Array:
    """Each component's open sources, or 0 if those are few."""
    counts = np.add.reduceat(bounds.open[True], bounds.ordered.starts[:-1], dtype=np.int32)
    return np.where(counts >= LEAST_OPEN, counts, 0)


def centres_may_help(bounds: Bounds) -> bool:
    """Whether most open sources lie in components that have many."""
    return not bounds.ordered.acyclic and 2 * open_by_component(bounds).sum() > bounds.count(True)


def try_centres(bounds: Bounds, probes: Probes) -> None:
    """Search each component with many open sources from remote vertices, then from the most central by those.

    A round costs one search each way over those components, and the bounds keep the best of all rounds.
    """
    propagator, ordered = bounds.propagator, bounds.ordered
    farthest = np.zeros(ordered.vertices, propagator.far.dtype)
    """A lower bound on each vertex's eccentricity, in either direction, within its component."""
    before = int(open_by_component(bounds).sum())
    for turn, central in enumerate(_TURNS):
        counts = open_by_component(bounds)
        if not counts.any() or (turn == _TURNS.index(True) + 1 and counts.sum() > _FAILED * before):
            return
        members = np.flatnonzero(counts[ordered.component])
        to_centre, from_centre = (distance[members] for distance in propagator.centred)
        farthest[members] = np.maximum(farthest[members], np.maximum(to_centre, from_centre))
        centres = np.full(ordered.components, SKIP, np.int32)
        score = -farthest[members] if central else to_centre + from_centre
        best = members[_best_of_each(ordered.component[members], score)]
        centres[ordered.component[best]] = best
        propagator.move_centres(centres, bounds.run)
        ends = (members[distance[members].argmax()] for distance in propagator.centred)
        probes.search(*map(int, ends))
        bounds.propagate(anew=True)
        bounds.report()


def _best_of_each(groups: Array, score: Array) -> Array:
    """The positions of the highest scores in each run of equal `groups`."""
    firsts = np.flatnonzero(np.diff(groups, prepend=-1))
    return np.flatnonzero(score == np.repeat(np.maximum.reduceat(score, firsts), np.diff(firsts, append=len(groups))))
