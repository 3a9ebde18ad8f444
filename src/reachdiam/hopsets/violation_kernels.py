"""Checking added edges against plain searches of the graph. Nothing here knows how they were made."""

from __future__ import annotations

from typing import Any, NamedTuple

from reachdiam.arrays import CSR, Array
from reachdiam.compiler.kernel import kernel
from reachdiam.compiler.primitives import index, stopped
from reachdiam.search.single import Trail, forget, search

COMPONENTS_PER_PASS = 63
"""The components that `unreached_arc` follows at a time: the bits of a positive int64."""


@kernel
def unreached_arc(into: CSR, added: CSR, starts: Array, component: Array, first: int, bits: Array) -> int:
    """An arc of `added` whose head its tail does not reach, or -1. It checks the tails in one pass's components.

    Those start at `first`. Vertices are numbered as in `Ordered`. `bits` is scratch, an int64 for each component.
    """
    last, final = min(first + COMPONENTS_PER_PASS, len(starts) - 1), -1
    for arc in range(added.offsets[starts[first]], added.offsets[starts[last]]):
        final = max(final, component[added.heads[arc]])
    for c in range(first, final + 1):
        reaching = 1 << (c - first) if c < last else 0
        for arc in range(index(into.offsets[index(starts[c])]), index(into.offsets[index(starts[c + 1])])):
            before = component[index(into.heads[arc])]
            if first <= before < c:
                reaching |= bits[index(before)]
        bits[c] = reaching
    for c in range(first, last):
        for arc in range(added.offsets[starts[c]], added.offsets[starts[c + 1]]):
            head = component[added.heads[arc]]
            if head < c or not (bits[head] >> (c - first)) & 1:
                return arc
    return -1


class Claim(NamedTuple):
    """A hopset's promise. An arc may fall short of its distance, and a path exceed it, by these shares of it."""

    union: CSR
    """The graph's arcs and the added ones, with weights."""
    hops: int
    shortfall: float
    excess: float


class BellmanFord(NamedTuple):
    """One thread's memory, of n entries each. Between sources `best` is all -1 and `queued` all False."""

    best: Array
    queued: Array
    frontier: Array
    lengths: Array
    changed: Array
    far: Any


@kernel
def first_violation(
    lists: CSR, claim: Claim, first: int, last: int, trail: Trail, rounds: BellmanFord, stop: Array
) -> tuple[int, int, int]:
    """The first source in a range that breaks the claim, a target, and the arc at fault or -1; else all -1.

    After a violation, `trail` has the distances from that source and neither it nor `rounds` is clean.
    """
    offsets, heads, weights = claim.union
    assert weights is not None
    distance, best = trail.distance, rounds.best
    for source in range(first, last):
        reached = search(lists, source, trail, stop)
        if stopped(stop):
            break
        for arc in range(offsets[source], offsets[source + 1]):
            true = distance[heads[arc]]
            if true == trail.far or true - weights[arc] > claim.shortfall * true:
                return source, int(heads[arc]), arc
        # A path that overshoots by this much on the way can be of no use to any target.
        useless = min(2 * claim.excess * distance[trail.order[reached - 1]], float(rounds.far))
        for v in trail.order[:reached]:
            best[index(v)] = min(distance[index(v)] + best.dtype.type(useless) + 1, rounds.far)
        _relax(offsets, heads, weights, source, claim.hops, rounds, stop)
        for v in trail.order[:reached]:
            found, true = best[index(v)], distance[index(v)]
            if found == rounds.far or found - true > claim.excess * true:
                return source, int(v), -1
            best[index(v)] = -1
        forget(trail, reached)
    return -1, -1, -1


@kernel
def _relax(
    offsets: Array, heads: Array, weights: Array, source: int, hops: int, rounds: BellmanFord, stop: Array
) -> None:
    """Lower `best` to the lengths of the shortest paths of at most `hops` arcs."""
    best, queued, frontier, lengths, changed, _ = rounds
    best[source], frontier[0], lengths[0], size = 0, source, 0, 1
    while size and hops and not stopped(stop):
        hops, count = hops - 1, 0
        for i in range(size):
            v = frontier[i]
            for arc in range(index(offsets[index(v)]), index(offsets[index(v + 1)])):
                w, through = heads[arc], lengths[i] + weights[arc]
                if through < best[index(w)]:
                    best[index(w)] = through
                    if hops and not queued[index(w)]:
                        queued[index(w)], changed[index(count)] = True, w
                        count += 1
        for i in range(count):
            w = changed[i]
            frontier[i], lengths[i], queued[index(w)] = w, best[index(w)], False
        size = count
