"""Searches from a list of pivots, each in time proportional to what it reaches."""

from __future__ import annotations

from reachdiam.arrays import CSR, Array
from reachdiam.compiler.kernel import kernel
from reachdiam.compiler.primitives import index, stopped
from reachdiam.search.single import Trail, forget, search


@kernel
def count_visits(lists: CSR, pivots: Array, trail: Trail, visits: Array, found: Array, stop: Array) -> None:
    """Add to each vertex's `visits` the pivots that reach it. The lists have no weights.

    Row i of `found` becomes pivot i's eccentricity, a vertex that far away, and how many vertices it reaches.
    """
    for i in range(len(pivots)):
        reached = search(lists, pivots[i], trail, stop)
        if stopped(stop):
            return
        last = trail.order[reached - 1]
        found[i, 0], found[i, 1], found[i, 2] = trail.distance[last], last, reached
        for position in range(reached):
            visits[index(trail.order[position])] += 1
        forget(trail, reached)


@kernel
def list_distant(lists: CSR, pivots: Array, trail: Trail, pairs: Array, stop: Array) -> int:
    """Write each pivot and each vertex two or more arcs from it into a column of `pairs`; return how many."""
    count = 0
    for pivot in pivots:
        reached = search(lists, pivot, trail, stop)
        if stopped(stop):
            break
        for position in range(reached):
            v = trail.order[position]
            if trail.distance[index(v)] > 1:
                pairs[0, count], pairs[1, count] = pivot, v
                count += 1
        forget(trail, reached)
    return count
