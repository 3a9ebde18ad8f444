"""Random inputs for the reductions, with a planted answer that holds by construction and not by chance."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator

from reachdiam.arrays import Array


def simplicial_graph(rng: Generator, size: int, answer: bool) -> Array:
    """The adjacency matrix of a dense graph, of 4 or more vertices, with a simplicial vertex or without."""
    adjacent = np.triu(_coins(rng, size, size), 1)
    adjacent = adjacent | adjacent.T
    # On a hidden ring, the two neighbours of each vertex are not adjacent, so none is simplicial.
    ring = rng.permutation(size)
    for step, joined in (1, True), (2, False):
        adjacent[ring, np.roll(ring, step)] = adjacent[np.roll(ring, step), ring] = joined
    if answer:
        neighbours = np.flatnonzero(adjacent[ring[0]])
        adjacent[np.ix_(neighbours, neighbours)] = True
        np.fill_diagonal(adjacent, False)
    return adjacent


def tripartite_graph(rng: Generator, size: int, answer: bool) -> tuple[Array, Array, Array]:
    """The edges AB, BC and AC of a dense graph with three parts of this size, with a triangle or without."""
    # Paths through B keep to one of two hidden colours, and edges from A to C change colour.
    colours, (a, b, c) = _coins(rng, 3, size), rng.integers(size, size=3)
    colours[[0, 1, 2], [a, b, c]] = True
    ab = _coins(rng, size, size) & (colours[0, :, None] == colours[1])
    bc = _coins(rng, size, size) & (colours[1, :, None] == colours[2])
    ac = _coins(rng, size, size) & (colours[0, :, None] != colours[2])
    ab[a, b], bc[b, c], ac[a, c] = True, True, answer
    return ab, bc, ac


def vector_sets(rng: Generator, size: int, quarter: int, answer: bool) -> tuple[Array, Array]:
    """Two sets of vectors, of about 4 * `quarter` coordinates, that have an orthogonal pair or have none.

    Each vector holds a majority of a hidden half of the coordinates, so any two meet, but no coordinate is
    common to all. Every vector has the same number of ones, so degrees do not give the planted pair away.
    """
    hidden, extra = 2 * quarter - 1, quarter // 2
    typical = np.arange(hidden) < quarter, np.arange(2 * quarter) < extra
    left, right = (np.hstack([rng.permuted(np.tile(half, (size, 1)), axis=1) for half in typical]) for _ in range(2))
    if answer:
        a, b = rng.integers(size, size=2)
        right[b] = ~left[a]
        right[b, rng.permutation(hidden + np.flatnonzero(right[b, hidden:]))[extra + 1 :]] = False
    order = rng.permutation(left.shape[1])
    return left[:, order], right[:, order]


def _coins(rng: Generator, rows: int, columns: int) -> Array:
    return rng.integers(2, size=(rows, columns), dtype=np.bool_)
