"""Distances from the chains of a DAG whose vertices are numbered in topological order.

A search is a sweep through that order, which needs no heap whatever the weights. A bitmap holds the vertices
that are waiting, so a sweep costs what it reaches, plus one step for every 64 vertices that it passes.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from reachdiam.arrays import CSR, Array, infinity
from reachdiam.compiler.kernel import kernel
from reachdiam.compiler.primitives import index, length, lowest_bit, stopped, widened, zero_like


class Front(NamedTuple):
    """What sweeps write. A distance counts only while its vertex waits, so nothing needs resetting."""

    waiting: Array
    distance: Array
    root: Array
    """The position in its chain of the vertex that each distance is from."""


class ChainResults(NamedTuple):
    """A row for each chain."""

    lengths: Array
    """The largest distance seen, and a bound on every distance from a vertex of the chain."""
    ends: Array
    """The source and the target of that distance."""


def new_front(vertices: int, weights: Array | None) -> Front:
    """A clean front for a graph of this size and type of weight."""
    waiting = np.zeros(vertices // 64 + 1, np.int64)
    return Front(waiting, np.empty(vertices, infinity(weights).dtype), np.empty(vertices, np.int32))


@kernel
def measure_chains(
    out: CSR,
    mirror: CSR,
    members: Array,
    mirrored: Array,
    starts: Array,
    front: Front,
    found: ChainResults,
    stop: Array,
) -> int:
    """Fill a row of `found` for each chain `members[starts[c]:starts[c + 1]]`; return the number of sweeps.

    `mirror` is the reversed graph with vertex v called n - 1 - v, and `mirrored` is `members` backwards under
    those names. If `stop` is raised, the distances found are real, but the bounds and the front are invalid.
    """
    top, total, sweeps = len(front.distance) - 1, len(members), 0
    for c in range(len(starts) - 1):
        first, size = widened(starts[c]), starts[c + 1] - starts[c]
        height, source, target = _sweep(out, members[first : first + size], True, front, stop)
        value, within = height, zero_like(height)
        # The recursion, unrolled: the vertex at the 1-based position p splits the run of the chain in which
        # p has the most trailing zeros. For odd p that run is the vertex alone.
        for p in range(2, size + 1, 2):
            if stopped(stop):
                break
            centre, span = first + p - 1, p & -p
            onward = members[centre : min(centre + span, first + size)]
            ahead, u, v = _sweep(out, onward, False, front, stop)
            if ahead > value:
                value, source, target = ahead, u, v
            behind, u, v = _sweep(mirror, mirrored[total - 1 - centre :][:span], False, front, stop)
            if behind > value:
                value, source, target = behind, top - v, top - u
            within = max(within, behind + ahead)
            sweeps += 1 + (len(onward) > 1)
        found.lengths[c, 0], found.lengths[c, 1] = value, within + height
        found.ends[c, 0], found.ends[c, 1] = source, target
        sweeps += 1
        if stopped(stop):
            break
    return sweeps


@kernel
def _sweep(lists: CSR, chain: Array, leaving: bool, front: Front, stop: Array) -> tuple[Any, int, int]:
    """The largest distance from `chain[0]` to a vertex of the chain, with its source and its target.

    With `leaving` this is the chain-BFS instead: each vertex of the graph is measured from the last vertex
    of the chain that reaches it.
    """
    offsets, heads, weights = lists
    waiting, distance, root = front
    source = target = widened(chain[0])
    last = len(distance) - 1 if leaving else chain[-1]
    word, count, met = source >> 6, 0 if stopped(stop) else 1, 0  # After a stop, the front is invalid.
    waiting[word], distance[source], root[source] = np.int64(1) << (source & 63), 0, 0
    best = widened(distance[source])
    while count:
        bits = waiting[index(word)]
        if bits == 0:
            if stopped(stop):
                break
            word += 1
            continue
        waiting[index(word)] = bits & (bits - 1)
        v, count = 64 * word + lowest_bit(bits), count - 1
        here, origin = widened(distance[index(v)]), widened(root[index(v)])
        member = met < len(chain) and v == chain[index(met)]
        if member and leaving:
            here, origin = zero_like(here), met
        met += member
        if here > best and (member or leaving):
            best, source, target = here, chain[index(origin)], v
        for arc in range(index(offsets[index(v)]), index(offsets[index(v + 1)])):
            head, through = heads[arc], here + length(weights, arc)
            if head > last:
                break
            w, slot, bit = index(head), index(head >> 6), np.int64(1) << (head & 63)
            if waiting[slot] & bit == 0:
                waiting[slot] |= bit
                count += 1
                distance[w], root[w] = through, origin
            elif origin > root[w] or (origin == root[w] and through < distance[w]):
                distance[w], root[w] = through, origin
    return best, source, target
