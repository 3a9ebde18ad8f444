"""Searching both ways from a vertex, for the pair values d(u, v) + d(v, u) and min(d(u, v), d(v, u))."""

from __future__ import annotations

from typing import Any, NamedTuple

from reachdiam.arrays import CSR, Array
from reachdiam.compiler.kernel import inlined, kernel
from reachdiam.compiler.primitives import index, stopped, widened
from reachdiam.search.explore import explore
from reachdiam.search.single import Trail, forget


class Pairs(NamedTuple):
    """What is known about the pair values. The arrays have the type of the distances, or are empty."""

    round_trip: bool
    bound: Array
    """Of a pair whose value exceeds the best found, each end has a bound of at least that value.

    Threads share it without a lock: a lost update only leaves a looser bound.
    """
    seen: Array
    """Each vertex's largest value with a vertex visited so far; the least of them marks a central vertex."""


@kernel
def visit(
    lists: tuple[CSR, CSR],
    sources: Array,
    pairs: Pairs,
    limit: Any,
    trails: tuple[Trail, Trail],
    values: Array,
    stop: Array,
) -> int:
    """Write each source's largest finite pair value to `values`, and return the number of searches.

    `lists` are the arcs out and in. With bounds, which requires that no arc joins two components, each visit
    tightens them, and sources after the first are passed over once their bound is within `limit`.
    """
    there, back = trails
    searches = 0
    for i in range(len(sources)):
        v = widened(sources[i])
        if i and len(pairs.bound) and pairs.bound[v] <= limit:
            continue
        reached, reaching = explore(lists[0], lists[1], v, there, stop), explore(lists[1], lists[0], v, back, stop)
        if stopped(stop):
            break
        best = values[i]
        for t in there.order[:reached]:
            if back.distance[index(t)] < back.far or not pairs.round_trip:
                best = max(best, _value(pairs, there.distance[index(t)], back.distance[index(t)]))
        values[i], limit = best, max(limit, best)
        if len(pairs.bound):
            _tighten(there.order[:reached], there.distance, back.distance, pairs, limit)
        forget(there, reached)
        forget(back, reaching)
        searches += 2
    return searches


@inlined
def _value(pairs: Pairs, there: Any, back: Any) -> Any:
    return there + back if pairs.round_trip else min(there, back)


@kernel
def _tighten(members: Array, there: Array, back: Array, pairs: Pairs, limit: Any) -> None:
    """Bound the pairs of a component by way of its first member. Only those with both ends open matter."""
    bound, seen = pairs.bound, pairs.seen
    bound[members[0]] = 0
    farthest_there = farthest_back = farthest = there[members[0]]
    for t in members:
        value = _value(pairs, there[index(t)], back[index(t)])
        seen[index(t)] = max(seen[index(t)], value)
        if bound[index(t)] > limit:
            farthest_there = max(farthest_there, there[index(t)])
            farthest_back = max(farthest_back, back[index(t)])
            farthest = max(farthest, value)
    for t in members:
        known = bound[index(t)]
        if pairs.round_trip:  # Written so that no sum of four distances can overflow.
            through = farthest + min(there[index(t)] + back[index(t)], known - farthest)
        else:
            through = min(back[index(t)] + farthest_there, there[index(t)] + farthest_back)
        if through < known:
            bound[index(t)] = through
