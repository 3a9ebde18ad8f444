"""Pair tests: d(s, t) is at most the least d(s, p) + d(p, t) over the landmarks p, and each pair may use its own.

The distances are rounded up to 16 bits, so that one vector operation tries 32 landmarks. The targets are the leaves
of a tree whose inner nodes hold lane-wise maxima, so that one test can clear a whole range of them.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from reachdiam.arrays import Array
from reachdiam.compiler.kernel import inlined, kernel
from reachdiam.compiler.primitives import index, stopped
from reachdiam.compiler.vectors import BYTES, any_within, greatest, least, load, plus, splat, store
from reachdiam.run import Run

_FAN = 8  # The children of node i are the nodes from `_FAN * i + 1`.
_LANES = BYTES // 2
_TOO_FAR = 2**16 - 1
_TINY = 1e-300  # A shorter length cannot be scaled up to 16 bits.
_WORTH_THREADS = 200_000  # Entries of the rows.
_CHUNK = 64  # Vertices whose rows are filled together, so that they stay in the cache.


def set_up_cost(vertices: int, landmarks: int) -> float:
    """What `served_sources` costs before its first test, in rough nanoseconds."""
    return vertices * (15 + 1.5 * landmarks)


def served_sources(tables: list[Array], columns: list[Array], to_beat: Any, allowance: float, run: Run) -> Array:
    """Marks the sources that are within `to_beat` of every target by way of some landmark.

    `tables` are those of the sources and the targets, and `columns` says which vertices of each to take. Sources
    stay unmarked once the tests have cost the `allowance`, in rough nanoseconds.
    """
    if to_beat.dtype.kind == "i" and to_beat < _TOO_FAR:
        scale, up, enough = 1.0, 0.0, int(to_beat)
    elif to_beat > _TINY:
        scale, up, enough = (_TOO_FAR - 1) / float(to_beat), 1.0, _TOO_FAR - 2
    else:
        return np.zeros(len(columns[0]), np.bool_)
    vectors, inner = -(-len(tables[0]) // _LANES), -(-(len(columns[1]) - 1) // (_FAN - 1))
    sources = np.empty((len(columns[0]), vectors * _LANES), np.uint16)
    tree = np.empty((inner + len(columns[1]), vectors * _LANES), np.uint16)
    tree[:inner] = 0
    rows, threads = (sources, tree[inner:]), 2 if sources.size > _WORTH_THREADS else 1
    run.map(lambda side: _fill_rows(tables[side], columns[side], scale, up, rows[side]), (0, 1), threads)
    served, tests = np.zeros(len(sources), np.bool_), int(allowance / (4 + 2 * vectors))
    _test(sources.ravel(), tree.ravel(), vectors, inner, enough, tests, served, run.stop)
    return served


@kernel
def _fill_rows(table: Array, columns: Array, scale: float, up: float, rows: Array) -> None:
    """Transpose, scale and round down after adding `up`. Spare lanes are too far to serve any pair."""
    for first in range(0, len(columns), _CHUNK):
        for i in range(first, min(first + _CHUNK, len(columns))):
            for lane in range(index(len(table)), index(rows.shape[1])):
                rows[index(i), lane] = _TOO_FAR
        for landmark in range(len(table)):
            for i in range(index(first), index(min(first + _CHUNK, len(columns)))):
                rows[i, index(landmark)] = int(min(table[index(landmark), index(columns[i])] * scale + up, _TOO_FAR))


@inlined
def _within(sources: Array, s: int, tree: Array, node: int, vectors: int, enough: int) -> bool:
    """Whether one landmark puts source s near enough to all the targets below a node."""
    best = plus(load(sources, s * vectors), load(tree, node * vectors))
    for k in range(1, vectors):
        best = least(best, plus(load(sources, s * vectors + k), load(tree, node * vectors + k)))
    within: bool = any_within(best, splat(tree, enough))
    return within


@kernel
def _test(
    sources: Array, tree: Array, vectors: int, inner: int, enough: int, tests: int, served: Array, stop: Array
) -> None:
    nodes = len(tree) // (vectors * _LANES)
    for node in range(nodes - 1, 0, -1):
        parent = (node - 1) // _FAN * vectors
        for k in range(vectors):
            store(tree, parent + k, greatest(load(tree, parent + k), load(tree, node * vectors + k)))
    culprit = inner
    for s in range(len(served)):
        if tests < 0 or stopped(stop):
            break
        if not _within(sources, s, tree, culprit, vectors, enough):  # Neighbours tend to fail on the same target.
            continue
        node = 0
        while True:
            tests -= 1
            if not _within(sources, s, tree, node, vectors, enough):
                if node >= inner:
                    culprit = node
                    break
                node = _FAN * node + 1
                continue
            while node and (node % _FAN == 0 or node + 1 == nodes):
                node = (node - 1) // _FAN
            if node == 0:
                served[s] = True
                break
            node += 1
