"""Ruling out pairs by pivots: d(s, t) is at most the least d(s, p) + d(p, t) over the pivots p.

A vertex is a row of `vectors` vectors with a lane for each pivot. The targets' rows are the leaves of a tree
whose inner rows hold lane-wise maxima, so one test can clear a whole range of targets.
"""

from __future__ import annotations

from typing import Any

from reachdiam.arrays import Array
from reachdiam.kernels.jit import inlined, kernel
from reachdiam.kernels.primitives import stopped
from reachdiam.kernels.vectors import differs, greatest, load, plus, splat, store

FAN = 8
"""The children of row i are the rows from `FAN * i + 1`."""


def inner_rows(leaves: int) -> int:
    """How many rows of the tree come before its leaves."""
    return max(-(-(leaves - 1) // (FAN - 1)), 0)


@kernel
def clear_sources(
    sources: Array,
    tree: Array,
    inner: int,
    rows: int,
    vectors: int,
    limit: Any,
    cleared: Array,
    budget: int,
    stop: Array,
) -> int:
    """Set `cleared` for each source that the pivots put below `limit` from every target.

    `tree` has `rows` rows, of which the first `inner` are zero and are overwritten. Returns the tests made,
    and leaves the remaining sources alone once that exceeds `budget`.
    """
    for node in range(rows - 1, 0, -1):
        parent = (node - 1) // FAN
        for k in range(vectors):
            store(
                tree,
                parent * vectors + k,
                greatest(load(tree, parent * vectors + k), load(tree, node * vectors + k)),
            )
    bar, tests, culprit = splat(tree, limit), 0, rows - 1
    for s in range(len(cleared)):
        if tests > budget or stopped(stop):
            break
        tests += 1
        if not _below(sources, s, tree, culprit, vectors, bar):  # Neighbours tend to fail on the same target.
            continue
        node = 0
        while True:
            tests += 1
            if not _below(sources, s, tree, node, vectors, bar):
                if node >= inner:
                    culprit = node
                    break
                node = FAN * node + 1
                continue
            while node and (node % FAN == 0 or node + 1 == rows):
                node = (node - 1) // FAN
            if node == 0:
                cleared[s] = True
                break
            node += 1
    return tests


@inlined
def _below(sources: Array, s: int, tree: Array, node: int, vectors: int, bar: Array) -> bool:
    below = False
    for k in range(vectors):
        through = plus(load(sources, s * vectors + k), load(tree, node * vectors + k))
        below |= differs(greatest(through, bar), through)
    return below
