"""From a kind and its settings to an instance: the defaults, the limits, and what fits in memory."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.random import Generator

from reachdiam.arrays import MAX_ARCS, Array, Number
from reachdiam.core.memory import require_memory
from reachdiam.errors import InputError, require_whole
from reachdiam.graph import Graph
from reachdiam.instances import families, planted, reductions
from reachdiam.instances.instance import Instance
from reachdiam.instances.web import web


def family(kind: str, rng: Generator, size: int, degree: int | None, width: int | None) -> Instance:
    """A member of a family. Settings that are None get their defaults."""

    def setting(name: str, given: int | None, default: int, most: int = size - 1) -> int:
        if given is None:
            return min(default, most)
        return require_whole(f"the {name} of a {kind} graph of {size:,} vertices", given, 1, most)

    if kind == "cycle":
        _require_room(size)
        return Instance(kind, families.cycle(size), size - 1)
    if kind == "grid":
        width = setting("width", width, math.isqrt(size - 1) + 1, size)
        _require_room(4 * size)
        return Instance(kind, families.grid(size, width), (size - 1) // width + width - 1)
    if kind == "partial-k-tree":
        width = setting("width", width, 3)
        _require_room(size * (width + 1))
        return Instance(kind, families.partial_k_tree(rng, size, width))
    degree = setting("degree", degree, 12 if kind == "web" else 3)
    _require_room(size * degree, 20 if kind == "web" else 64)
    if kind == "dag":
        return Instance(kind, families.dag(rng, size, degree, setting("width", width, 8)))
    make = {"random": families.random, "regular": families.regular, "web": web}[kind]
    return Instance(kind, make(rng, size, degree))


def with_answer(kind: str, rng: Generator, size: int, factor: Number, answer: bool) -> Instance:
    """The reduction of a random input that has a solution, or has none."""
    quarter = size.bit_length() // 2 + 2 if kind == "ov" else size // 4 + 2
    _require_room(size * (3 * quarter + 2 if kind == "ov" else 2 * size))
    if kind == "simplicial":
        made = reductions.simplicial(planted.simplicial_graph(rng, size, answer), range(size), factor)
    elif kind == "triangle":
        made = reductions.triangle(*planted.tripartite_graph(rng, size, answer), range(3 * size))
    else:
        made = _of_vectors(kind, *planted.vector_sets(rng, size, quarter, answer), factor)
    return Instance(kind, made.graph, made.yes if answer else made.no, "yes" if answer else "no", made)


def of_graph(kind: str, graph: Graph, factor: Number) -> Instance:
    """The reduction of a user's graph, taken as undirected."""
    n, names = graph.vertices, graph.labels.tolist()
    _require_room(n * n + 4 * len(graph.tails))
    adjacent = np.zeros((n, n), np.bool_)
    adjacent[graph.tails, graph.heads] = adjacent[graph.heads, graph.tails] = True
    np.fill_diagonal(adjacent, False)
    if kind == "simplicial":
        made = reductions.simplicial(adjacent, names, factor)
    else:  # Three copies of a graph make a tripartite one with the same triangles.
        made = reductions.triangle(adjacent, adjacent, adjacent, 3 * names)
    return Instance(kind, made.graph, _reduction=made)


def of_vectors(kind: str, vectors: Any, factor: Number) -> Instance:
    """The reduction of a user's two sets of vectors."""
    try:
        left, right = map(np.asarray, vectors)
    except (TypeError, ValueError):
        raise InputError("vectors must be two sets, each a list of vectors of one length") from None
    if left.ndim != 2 or right.ndim != 2 or left.shape[1] != right.shape[1]:
        shapes = f"{left.shape} and {right.shape}"
        raise InputError(f"vectors must be two tables with the same number of columns, not of shapes {shapes}")
    if not all(side.dtype.kind in "biuf" and np.isin(side, (0, 1)).all() for side in (left, right)):
        raise InputError("vectors must hold only zeros and ones")
    _require_room(int(left.sum() + right.sum()) + (kind == "hd-ov") * len(left) * len(right))
    made = _of_vectors(kind, left != 0, right != 0, factor)
    return Instance(kind, made.graph, _reduction=made)


def _of_vectors(kind: str, left: Array, right: Array, factor: Number) -> reductions.Reduction:
    return reductions.ov(left, right) if kind == "ov" else reductions.hd_ov(left, right, factor)


def _require_room(edges: int, bytes_per_edge: int = 64) -> None:
    if edges > MAX_ARCS:
        raise InputError(f"this graph would have over {MAX_ARCS:,} edges, the most there can be; make it smaller")
    require_memory(edges * bytes_per_edge, f"a graph of about {edges:,} edges", "make it smaller")
