"""The paper's four reductions: graphs whose diameter answers another problem.

Each takes Boolean matrices and numbers its vertices layer by layer, so that a witness path can be read as a
solution. All four graphs are DAGs. The proofs are in the paper's two sections "Lower Bounds".
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from reachdiam.arrays import Array, Number
from reachdiam.graph import Graph


class Reduction(NamedTuple):
    """The diameter of `graph` is `yes` if the source problem has a solution, and otherwise at most `no`."""

    graph: Graph
    no: Number
    yes: Number
    solution: Callable[[Sequence[int]], Any]
    """The solution that a shortest path of length `yes` stands for."""


class _Layer(NamedTuple):
    """An edge from `first_tail + i` to `first_head + j` wherever `matrix[i, j]` is true."""

    matrix: Array
    first_tail: int
    first_head: int
    weight: Number = 1


def simplicial(adjacent: Array, names: Sequence[Any], factor: Number) -> Reduction:
    """3c + 1 if the neighbours of some vertex form a clique, else 3. `adjacent` is symmetric, without loops.

    Four copies of the vertices are joined by edges, non-edges and edges. A vertex reaches its own last copy
    in three steps exactly if two of its neighbours are not adjacent.
    """
    n, heavy = len(adjacent), 3 * factor + 1
    same = np.eye(n, dtype=np.bool_)
    apart = ~(adjacent | same)  # The paper keeps the diagonal, by which any neighbour would give three steps.
    layers = _Layer(adjacent, 0, n), _Layer(apart, n, 2 * n), _Layer(adjacent, 2 * n, 3 * n)
    graph = _joined(*layers, _Layer(same, 0, 3 * n, heavy), weighted=True)
    return Reduction(graph, 3, heavy, lambda path: names[path[0]])


def hd_ov(left: Array, right: Array, factor: Number) -> Reduction:
    """2c + 1 if a row of `left` and a row of `right` are orthogonal, else 2.

    Two vectors are joined through every coordinate they share, and directly by a heavy edge.
    """
    heavy = 2 * factor + 1
    direct = _Layer(_complete(len(left), len(right)), 0, len(left), heavy)
    graph = _joined(*_through_coordinates(left, right), direct, weighted=True)
    return Reduction(graph, 2, heavy, lambda path: (path[0], path[-1] - len(left)))


def triangle(ab: Array, bc: Array, ac: Array, names: Sequence[Any]) -> Reduction:
    """2 if the tripartite graph with these edges between its parts A, B and C has a triangle, else 1.

    The edges from A to C are complemented, so a path through B is shortest only if it closes a triangle.
    """
    b, c = len(ab), len(ab) + len(bc)
    graph = _joined(_Layer(ab, 0, b), _Layer(bc, b, c), _Layer(~ac, 0, c))
    return Reduction(graph, 1, 2, lambda path: tuple(names[v] for v in path))


def ov(left: Array, right: Array) -> Reduction:
    """3 if a row of `left` and a row of `right` are orthogonal, else 2.

    Two vectors are joined through every coordinate they share, and by a detour through two more vertices.
    """
    x = len(left) + len(right) + left.shape[1]
    detour = (
        _Layer(_complete(len(left), 1), 0, x),
        _Layer(_complete(1, 1), x, x + 1),
        _Layer(_complete(1, len(right)), x + 1, len(left)),
    )
    graph = _joined(*_through_coordinates(left, right), *detour)
    return Reduction(graph, 2, 3, lambda path: (path[0], path[-1] - len(left)))


def _through_coordinates(left: Array, right: Array) -> tuple[_Layer, _Layer]:
    first = len(left) + len(right)
    return _Layer(left, 0, first), _Layer(right.T, first, len(left))


def _complete(rows: int, columns: int) -> Array:
    return np.ones((rows, columns), np.bool_)


def _joined(*layers: _Layer, weighted: bool = False) -> Graph:
    tails, heads, weights = [], [], []
    for layer in layers:
        rows, columns = np.nonzero(layer.matrix)
        tails.append(rows.astype(np.int32) + layer.first_tail)
        heads.append(columns.astype(np.int32) + layer.first_head)
        if weighted:
            weights.append(np.full(len(rows), layer.weight))
    lengths = np.concatenate(weights) if weighted else None
    return Graph.from_edges(np.concatenate(tails), np.concatenate(heads), lengths)
