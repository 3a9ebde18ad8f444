"""Choosing a batch of sources, and passing on what their searches showed. Conventions are `propagate`'s."""

from __future__ import annotations

from typing import Any

from reachdiam.arrays import CSR, Array
from reachdiam.compiler.kernel import kernel
from reachdiam.compiler.primitives import index, length, zero_like
from reachdiam.search.propagate import Side, by_neighbours

_CAUTION = 0.3  # A planned search is assumed to come out this far along from the likely value to the length to beat.


@kernel
def plan(
    side: Side,
    wanted: Array,
    bound: Array,
    to_beat: Any,
    stride: int,
    likely: Array,
    hoped: Array,
    sources: Array,
) -> int:
    """Fill `sources` with vertices whose `bound` exceeds `to_beat`, sinks first, and return how many there are.

    A vertex is passed over if the other searches will probably close it: a lone one by the guesses downstream,
    and in larger components all but every `stride`-th. `likely` holds the eccentricities measured so far, and
    is copied upstream as the guess. `hoped` is scratch for the bounds that those guesses give.
    """
    offsets, heads, _ = side.lists
    n, count, skip = len(bound), 0, 0
    for step in range(n):
        v = n - 1 - step if side.forward else step
        hope = bound[index(v)]
        if hope > to_beat:
            guess, c = zero_like(hope), side.component[index(v)]
            for arc in range(index(offsets[index(v)]), index(offsets[index(v + 1)])):
                guess = max(guess, likely[index(heads[arc])])
            likely[index(v)] = guess
            lone = side.starts[index(c + 1)] - side.starts[index(c)] == 1
            if lone:
                hope = min(hope, by_neighbours(side, v, wanted, hoped))
            if hope > to_beat:
                if lone or skip == 0:
                    sources[count] = v
                    count += 1
                    if count == len(sources):
                        break
                if not lone:
                    skip = skip - 1 if skip else stride - 1
                hope = guess + _CAUTION * (to_beat - guess)
        hoped[index(v)] = hope
    return count


@kernel
def spread(
    against: CSR, component: Array, sources: Array, bound: Array, to_beat: Any, queue: Array, queued: Array
) -> None:
    """Close what lies near `sources` in their own components: there, ecc(u) <= d(u, v) + ecc(v).

    `against` is the reverse of the lists searched. `queue` and `queued` (all false) have an entry for each
    vertex. The work is capped at a few passes over the graph.
    """
    offsets, heads, weights = against
    n, size = len(queue), len(sources)
    for i in range(size):
        queue[i], queued[sources[i]] = sources[i], True
    front, work = 0, 4 * (n + len(heads))
    while size:
        v = queue[front]
        front, size, queued[v] = front + 1 if front + 1 < n else 0, size - 1, False
        if bound[v] >= to_beat or work < 0:
            continue
        work -= 1 + offsets[v + 1] - offsets[v]
        for arc in range(index(offsets[v]), index(offsets[v + 1])):
            u, through = index(heads[arc]), bound[v] + length(weights, arc)
            if through <= to_beat and through < bound[u] and component[u] == component[v]:
                bound[u] = through
                if not queued[u]:
                    queue[front + size if front + size < n else front + size - n], queued[u] = (
                        heads[arc],
                        True,
                    )
                    size += 1
