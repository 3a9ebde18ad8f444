"""Building adjacency lists by counting sort, in O(n + m)."""

from __future__ import annotations

import numpy as np

from reachdiam.arrays import CSR, Array
from reachdiam.compiler.kernel import kernel
from reachdiam.compiler.primitives import copy_weight, index, look_ahead


def group_arcs(vertices: int, tails: Array, heads: Array, weights: Array | None) -> CSR:
    """The lists of the arcs `tails[i] -> heads[i]` (int32), in their given order and without loops."""
    lists = _blank(vertices, len(tails), weights)
    _group(lists, tails, heads, weights)
    return _trimmed(lists)


def transpose(lists: CSR, kept: Array, rank: Array, degrees: Array | None = None) -> CSR:
    """The reversed lists of the subgraph on `kept`, renumbered, each sorted by vertex.

    Vertex `kept[i]` becomes i. `rank` is the inverse of `kept`, and negative for the vertices left out. Giving the
    lengths of the new lists as `degrees` saves counting them.
    """
    result = _blank(len(kept), len(lists.heads), lists.weights)
    if degrees is not None:
        result.offsets[2:] = degrees
    _transpose(lists, kept, rank, degrees is not None, result)
    return _trimmed(result)


def _blank(vertices: int, arcs: int, weights: Array | None) -> CSR:
    # The spare offset lets one array serve for counts, then write positions, then offsets.
    blank_weights = None if weights is None else np.empty(arcs, weights.dtype)
    return CSR(np.zeros(vertices + 2, np.int32), np.empty(arcs, np.int32), blank_weights)


def _trimmed(lists: CSR) -> CSR:
    arcs = lists.offsets[-1]
    return CSR(lists.offsets[:-1], lists.heads[:arcs], None if lists.weights is None else lists.weights[:arcs])


@kernel
def _accumulate(counts: Array) -> None:
    total = 0
    for i in range(len(counts)):
        total += counts[i]
        counts[i] = total


@kernel
def _group(lists: CSR, tails: Array, heads: Array, weights: Array | None) -> None:
    offsets = lists.offsets
    for arc in range(len(tails)):
        offsets[index(tails[arc] + 2)] += tails[arc] != heads[arc]
    _accumulate(offsets)
    for arc in range(len(tails)):
        if tails[arc] != heads[arc]:
            cursor = index(tails[arc] + 1)
            position = index(offsets[cursor])
            offsets[cursor] += 1
            lists.heads[position] = heads[arc]
            copy_weight(weights, arc, lists.weights, position)


@kernel
def _transpose(lists: CSR, kept: Array, rank: Array, counted: bool, result: CSR) -> None:
    offsets, heads, weights = lists
    cursors = result.offsets
    if len(kept) == len(rank) and not counted:
        for arc in range(len(heads)):
            cursors[index(rank[index(heads[arc])] + 2)] += 1
    elif not counted:
        for tail in kept:
            for arc in range(index(offsets[tail]), index(offsets[tail + 1])):
                head = rank[index(heads[arc])]
                if head >= 0:
                    cursors[index(head + 2)] += 1
    _accumulate(cursors)
    for new in range(len(kept)):
        look_ahead(offsets, heads, kept, new, len(kept))
        tail = kept[new]
        for arc in range(index(offsets[index(tail)]), index(offsets[index(tail + 1)])):
            head = rank[index(heads[arc])]
            if head >= 0:
                position = index(cursors[index(head + 1)])
                cursors[index(head + 1)] += 1
                result.heads[position] = new
                copy_weight(weights, arc, result.weights, position)
