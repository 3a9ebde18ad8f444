"""Bounding distances by pivots: d(s, t) is at most the least d(s, p) + d(p, t) over the pivots p."""

from __future__ import annotations

from typing import Any, NamedTuple

from reachdiam.arrays import Array
from reachdiam.compiler.kernel import inlined, kernel
from reachdiam.compiler.primitives import index, stopped
from reachdiam.compiler.vectors import any_within, greatest, least, load, plus, smallest, splat, store

FAN = 8
"""In the tree over the targets, the children of node i are the nodes from `FAN * i + 1`."""


class Legs(NamedTuple):
    """Some sources with their distances to the pivots, or some targets with their distances from them."""

    rows: Array
    """Flat: `vectors` vectors for each vertex, a lane for each pivot. Spare lanes are `infinity`."""
    vectors: int
    ids: Array
    worst: Array
    """For each vertex, a bound on its distance to every vertex of the other side."""
    peak: Array
    """One row: the largest value in each lane."""

    @property
    def size(self) -> int:
        return len(self.ids)


@kernel
def keep_rows(legs: Legs, keep: Array) -> int:
    """Move the vertices marked in `keep` to the front, renew `peak`, and return how many there are."""
    rows, vectors, ids, worst, peak = legs
    count = 0
    for k in range(vectors):
        store(peak, k, splat(peak, 0))
    for i in range(len(ids)):
        if keep[index(ids[i])]:
            for k in range(vectors):
                row = load(rows, i * vectors + k)
                store(peak, k, greatest(load(peak, k), row))
                if count < i:
                    store(rows, count * vectors + k, row)
            ids[count], worst[count] = ids[i], worst[i]
            count += 1
    return count


@inlined
def _through(legs: Legs, i: int, rows: Array, j: int) -> Array:
    """Lane-wise bounds, by way of the pivots, between vertex i of `legs` and row j of the other side."""
    vectors = legs.vectors
    best: Array = plus(load(legs.rows, i * vectors), load(rows, j * vectors))
    for k in range(1, vectors):
        best = least(best, plus(load(legs.rows, i * vectors + k), load(rows, j * vectors + k)))
    return best


@kernel
def bound_rows(legs: Legs, peak: Array, aside: Array, bound: Array, still_open: Array, limit: Any) -> tuple[int, int]:
    """Lower `worst` by the other side's `peak`, then `bound` to the larger of that and `aside`.

    Updates `still_open`, and returns for how many vertices `worst` exceeds `limit`, and how many stay open.
    """
    unresolved = staying = 0
    for i in range(len(legs.ids)):
        v, worst = index(legs.ids[i]), min(legs.worst[i], smallest(_through(legs, i, peak, 0)))
        legs.worst[i], bound[v] = worst, min(bound[v], max(worst, aside[v]))
        still_open[v] = bound[v] > limit
        unresolved += worst > limit
        staying += bound[v] > limit
    return unresolved, staying


@kernel
def worst_partner(legs: Legs, rows: Array, j: int) -> int:
    """The position in `legs` that the pivots put farthest from row j of the other side."""
    position, most = 0, smallest(_through(legs, 0, rows, j))
    for i in range(len(legs.ids)):
        distance = smallest(_through(legs, i, rows, j))
        if distance > most:
            position, most = i, distance
    return position


def inner_nodes(leaves: int) -> int:
    """How many nodes of the tree come before its leaves."""
    return -(-(leaves - 1) // (FAN - 1))


@kernel
def clear_pairs(sources: Legs, targets: Legs, tree: Array, inner: int, limit: Any, budget: int, stop: Array) -> int:
    """Lower `worst` to `limit` for each source that has a good enough pivot for every target.

    The targets are the leaves of a tree whose `inner` nodes, zeros in `tree` on entry, get lane-wise maxima, so
    that one test can clear a whole range. Returns the tests made, and ends once they exceed `budget`.
    """
    vectors, nodes = sources.vectors, inner + len(targets.ids)
    for node in range(nodes - 1, 0, -1):
        parent = (node - 1) // FAN * vectors
        for k in range(vectors):
            row = load(tree, node * vectors + k) if node < inner else load(targets.rows, (node - inner) * vectors + k)
            store(tree, parent + k, greatest(load(tree, parent + k), row))
    tests, culprit = 0, 0
    for s in range(len(sources.ids)):
        if tests > budget or stopped(stop):
            break
        # Neighbours tend to fail on the same target.
        if sources.worst[s] <= limit or smallest(_through(sources, s, targets.rows, culprit)) > limit:
            continue
        node = 0
        while True:
            tests += 1
            lanes = (
                _through(sources, s, tree, node) if node < inner else _through(sources, s, targets.rows, node - inner)
            )
            if not any_within(lanes, splat(tree, limit)):
                if node >= inner:
                    culprit = node - inner
                    break
                node = FAN * node + 1
                continue
            while node and (node % FAN == 0 or node + 1 == nodes):
                node = (node - 1) // FAN
            if node == 0:
                sources.worst[s] = limit
                break
            node += 1
    return tests
