"""Reading a NetworkX graph's edge lengths as its own searches do, and telling whether they can be used."""

from __future__ import annotations

import math
from collections.abc import Mapping
from itertools import chain
from numbers import Integral
from typing import Any

FLOYD_WARSHALL = ("floyd-warshall", "floyd-warshall-numpy")
"""The values of `method` under which NetworkX reads weights by other rules."""

Neighbours = dict[Any, Mapping[Any, Any]]
"""For each vertex in the graph's order, its successors and the data of the edges to them."""


def neighbours(graph: Any) -> Neighbours:
    """The adjacency of a graph in plain dictionaries. A view would filter its edges again at every pass."""
    lists = dict(graph.adjacency())
    return {v: lists[v] if type(lists[v]) is dict else dict(lists[v].items()) for v in graph}


def edge_lengths(graph: Any, lists: Neighbours, weight: Any, every_parallel: bool = False) -> list[Any]:
    """The length to each successor in `lists`, in their order. A missing attribute is 1, and None hides an edge.

    Of parallel edges the shortest counts, unless `every_parallel` asks for all of them.
    """
    if callable(weight):
        return [weight(u, v, data) for u, heads in lists.items() for v, data in heads.items()]
    edges = chain.from_iterable(heads.values() for heads in lists.values())
    if not graph.is_multigraph():
        return [data.get(weight, 1) for data in edges]
    if every_parallel:
        return [data.get(weight, 1) for parallel in edges for data in parallel.values()]
    return [min([data.get(weight, 1) for data in parallel.values()]) for parallel in edges]


def objection(lengths: list[Any], may_hide: bool = True) -> str | None:
    """Why searches in 64-bit numbers would not give NetworkX's answer for these lengths, if they would not."""
    kinds = set(map(type, lengths))
    if may_hide and type(None) in kinds:
        kinds.remove(type(None))
        lengths = [length for length in lengths if length is not None]
    if strange := sorted(kind.__name__ for kind in kinds if not issubclass(kind, Integral | float)):
        return f"a weight is of type {strange[0]}, not an integer or a float"
    if min(lengths, default=0) < 0:
        return "a weight is negative"
    try:
        total = sum(map(float, lengths))
    except OverflowError:
        total = math.inf
    whole = total if all(issubclass(kind, Integral) for kind in kinds) else 0
    if not total < 1e280 or whole >= 2**61:  # That leaves room for the sum of the distances over all pairs.
        return "a weight is infinite, NaN or too large for 64-bit sums"
    return None
