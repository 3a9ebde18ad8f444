"""Arranging a contracted graph for the sweeps, in time linear in its links."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from reachdiam.arrays import CSR, Array
from reachdiam.compiler.kernel import kernel
from reachdiam.compiler.primitives import index, widened
from reachdiam.compiler.vectors import unreached
from reachdiam.metrics.hierarchy.contraction import Links


class Hierarchy(NamedTuple):
    """Each vertex has a position, and its lists name earlier positions only."""

    up: CSR
    """The arcs from each position to higher-ranking vertices."""
    down: CSR
    """The arcs into each position from higher-ranking vertices."""
    position: Array
    vertex: Array
    """The inverse of `position`."""
    kind: np.dtype[np.generic]
    """The type of the lanes, and of the lengths."""


def lay_out(links: Links, kind: np.dtype[np.generic]) -> Hierarchy:
    """Positions that keep neighbours close, so that a sweep finds what it reads in the cache."""
    n, total = len(links.size), int(links.size.sum())
    position, vertex = np.empty(n, np.int32), np.empty(n, np.int32)
    _number(links, np.zeros(n, np.int32), np.empty(n, np.int32), position, vertex)

    def lists(lengths: Array) -> CSR:
        offsets, heads, weights = np.zeros(n + 1, np.int32), np.empty(total, np.int32), np.empty(total)
        _gather(links, lengths, vertex, position, offsets, heads, weights)
        # A shortcut too long for a lane lies on no shortest path.
        return CSR(offsets, heads[: offsets[-1]], np.minimum(weights[: offsets[-1]], unreached(kind)).astype(kind))

    return Hierarchy(lists(links.to), lists(links.back), position, vertex, kind)


@kernel
def _number(links: Links, looked_at: Array, stack: Array, position: Array, vertex: Array) -> None:
    """Number each vertex as soon as all in its list have a number, depth first. `looked_at` starts as zeros."""
    count = 0
    for root in range(len(stack)):
        stack[0], depth = root, 0 if looked_at[root] == 0 else -1
        while depth >= 0:
            v = index(stack[index(depth)])
            looked_at[v] += 1
            if looked_at[v] > links.size[v]:
                position[v], vertex[count] = count, v
                count, depth = count + 1, depth - 1
                continue
            higher = links.other[index(links.start[v] + looked_at[v] - 1)]
            if not looked_at[index(higher)]:
                depth += 1
                stack[index(depth)] = higher


@kernel
def _gather(
    links: Links, lengths: Array, vertex: Array, position: Array, offsets: Array, heads: Array, weights: Array
) -> None:
    """Fill in adjacency lists with the links whose entry in `lengths` is finite."""
    count = 0
    for p in range(len(vertex)):
        first = widened(links.start[index(vertex[p])])
        for at in range(first, first + links.size[index(vertex[p])]):
            if lengths[index(at)] < np.inf:
                heads[index(count)], weights[index(count)] = position[index(links.other[index(at)])], lengths[index(at)]
                count += 1
        offsets[p + 1] = count
