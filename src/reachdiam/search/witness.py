"""Turning a method's best offer into a real shortest path."""

from __future__ import annotations

import numpy as np

from reachdiam.arrays import Array, Number
from reachdiam.graph import Graph
from reachdiam.run import Witness
from reachdiam.search.single import new_trail, path_back, search


def witness_path(graph: Graph, witness: Witness | None) -> tuple[Number, Array]:
    """The length and the vertices of the shortest path that `witness` stands for."""
    if witness is None:
        return _lightest_arc(graph)
    if witness.path is not None:
        return witness.value, witness.path
    forward = witness.source is not None
    start, end = (witness.source, witness.target) if forward else (witness.target, None)
    assert start is not None
    lists, against = (graph.out, graph.into) if forward else (graph.into, graph.out)
    trail = new_trail(graph.vertices, graph.weights)
    reached = search(lists, int(start), trail, np.zeros(1, np.uint8))
    end = int(trail.order[reached - 1] if end is None else end)
    path = path_back(against, trail.distance, int(start), end)
    return trail.distance[end].item(), path[::-1] if forward else path


def _lightest_arc(graph: Graph) -> tuple[Number, Array]:
    """A shortest path that takes no search to find."""
    proper = graph.tails != graph.heads
    if not proper.any():
        zero = 0 if graph.weights is None else graph.weights.dtype.type(0).item()
        return zero, np.zeros(min(graph.vertices, 1), np.int32)
    if graph.weights is None:
        arc = proper.argmax()
    else:
        arc = (proper & (graph.weights == graph.weights.min(where=proper, initial=graph.weights.max()))).argmax()
    return 1 if graph.weights is None else graph.weights[arc].item(), np.array([graph.tails[arc], graph.heads[arc]])
