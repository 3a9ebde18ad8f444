"""Cutting a graph down to its largest component."""

from __future__ import annotations

from dataclasses import replace
from typing import Literal

import numpy as np

from reachdiam.arrays import Array
from reachdiam.graph import Graph
from reachdiam.search.ordered import Ordered


def largest_component(graph: Graph, kind: Literal["weak", "strong"]) -> tuple[Graph, int]:
    """The component with the most vertices, and how many components have as many.

    Of those it takes the one with the most edges, and then the one with the earliest vertex.
    """
    if not graph.vertices:
        return graph, 1
    ordered = Ordered.of(graph.unweighted() if kind == "strong" else graph.unweighted().two_way())
    component = np.empty_like(ordered.component)
    component[ordered.original] = ordered.component
    sizes = np.bincount(component)
    tied = sizes == sizes.max()
    tails, heads = component[graph.tails[: graph.edges]], component[graph.heads[: graph.edges]]
    merit = np.where(tied, np.bincount(tails[tails == heads], minlength=len(sizes)), -1)
    return _induced(graph, component == component[merit[component].argmax()]), int(tied.sum())


def _induced(graph: Graph, keep: Array) -> Graph:
    """The marked vertices, in their order, with the arcs between them."""
    number = np.cumsum(keep, dtype=np.int32) - 1
    inside = keep[graph.tails] & keep[graph.heads]
    return replace(
        graph,
        labels=graph.labels[keep],
        tails=number[graph.tails[inside]],
        heads=number[graph.heads[inside]],
        weights=None if graph.weights is None else graph.weights[inside],
        edges=int(np.count_nonzero(inside[: graph.edges])),  # The listed edges come before their reverses.
    )
