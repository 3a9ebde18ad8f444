"""Unweighted graphs on the vertices 0 to size - 1, without loops, parallel edges or lone vertices."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator

from reachdiam.arrays import Array
from reachdiam.graph import Graph


def numbered(size: int, tails: Array, heads: Array) -> Graph:
    """The graph with these edges whose labels are its vertex ids."""
    ends = tails.astype(np.int32, copy=False), heads.astype(np.int32, copy=False)
    return Graph(np.arange(size, dtype=np.int64), *ends, None, len(tails))


def distinct(tails: Array, heads: Array) -> tuple[Array, Array]:
    """The edges in sorted order, without loops and repeats."""
    keys = (tails.astype(np.int64) << 32 | heads)[tails != heads]
    keys.sort()
    keys = keys[np.diff(keys, prepend=-1) != 0]
    return (keys >> 32).astype(np.int32), keys.astype(np.int32)


def cycle(size: int) -> Graph:
    """A directed cycle."""
    return numbered(size, np.arange(size), np.roll(np.arange(size), -1))


def grid(size: int, width: int) -> Graph:
    """Rows of `width` vertices, the last of which may be shorter, with edges both ways between neighbours."""
    across, down = np.flatnonzero(np.arange(1, size) % width), np.arange(size - width)
    near, far = np.concatenate([across, down]), np.concatenate([across + 1, down + width])
    return numbered(size, np.concatenate([near, far]), np.concatenate([far, near]))


def random(rng: Generator, size: int, degree: int) -> Graph:
    """`size * degree` edges drawn uniformly, and one more from each vertex that they miss."""
    drawn = np.sort(rng.choice(size * (size - 1), size * degree, replace=False, shuffle=False))
    tails, steps = np.divmod(drawn, size - 1)
    missed = np.ones(size, np.bool_)
    missed[tails] = missed[(tails + 1 + steps) % size] = False
    tails = np.concatenate([tails, np.flatnonzero(missed)])
    steps = np.concatenate([steps, rng.integers(size - 1, size=missed.sum())])
    return numbered(size, tails, (tails + 1 + steps) % size)


def regular(rng: Generator, size: int, degree: int) -> Graph:
    """A random graph in which `degree` edges leave each vertex and as many enter it."""
    if 2 * degree >= size:  # Repairs would not converge, but they do on the complement.
        absent = regular(rng, size, size - 1 - degree)
        present = ~np.eye(size, dtype=np.bool_)
        present[absent.tails, absent.heads] = False
        return numbered(size, *np.nonzero(present))
    tails = np.repeat(np.arange(size, dtype=np.int32), degree)
    heads = rng.permutation(tails)
    while True:
        rows = heads.reshape(size, degree)
        rows.sort()
        faulty = np.flatnonzero((heads == tails) | (np.diff(rows, prepend=np.int32(-1)) == 0).ravel())
        if not len(faulty):
            return numbered(size, tails, heads)
        mixed = np.union1d(faulty, rng.integers(len(heads), size=len(faulty) // 4 + 1))
        heads[mixed] = rng.permutation(heads[mixed])


def dag(rng: Generator, size: int, degree: int, width: int) -> Graph:
    """A deep DAG of exactly this width: `width` interleaved paths, and edges that skip a little way ahead.

    The paths cover it, and no edge enters their first vertices, which are therefore an antichain.
    """
    tails = np.repeat(np.arange(size), degree).reshape(size, degree)
    heads = np.maximum(tails + 1, width) + rng.integers(4 * max(width, degree), size=tails.shape)
    heads[:, 0] = np.minimum(tails[:, 0] + width, size - 1)
    return numbered(size, *distinct(tails[heads < size], heads[heads < size]))


def partial_k_tree(rng: Generator, size: int, width: int) -> Graph:
    """A weakly connected graph of treewidth at most `width`: about half the arcs of a random k-tree.

    Each vertex copies the bag of an earlier one, takes over one of its slots, and is joined to the others.
    """
    vertices = np.arange(size)
    first_bag = vertices <= width
    parent = np.where(first_bag, np.maximum(vertices - 1, 0), rng.integers(np.maximum(vertices, 1)))
    slot = np.where(first_bag, vertices, rng.integers(width + 1, size=size))
    anchor = (slot + 1 + rng.integers(width, size=size)) % (width + 1)  # The slot whose edge always stays.
    tails, heads = [], []
    for taken in range(width + 1):
        holder = np.where(slot == taken, vertices, parent)
        while not np.array_equal(holder, further := holder[holder]):
            holder = further
        directions = rng.integers(anchor == taken, 4)  # A bit for each.
        for bit, tail, head in (1, vertices, holder), (2, holder, vertices):
            tails.append(tail[directions & bit > 0])
            heads.append(head[directions & bit > 0])
    return numbered(size, *distinct(np.concatenate(tails), np.concatenate(heads)))
