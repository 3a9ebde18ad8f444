"""`all-sources`: a search from every vertex. Exact, in O(n m) divided by the lanes that the graph allows."""

from __future__ import annotations

import numpy as np

from reachdiam.arrays import Array
from reachdiam.graph import Graph
from reachdiam.run import Run
from reachdiam.search.ordered import Ordered
from reachdiam.search.propagator import propagated_bound
from reachdiam.search.searcher import OnBlock, Searcher


def solve(graph: Graph, run: Run) -> None:
    ordered = Ordered.of(graph, run)
    run.offer_upper(propagated_bound(ordered, run))
    Searcher(ordered, run).eccentricities(np.arange(graph.vertices), on_block=offering(ordered, run, graph.vertices))
    run.offer_upper(run.value)


def offering(ordered: Ordered, run: Run, total: int) -> OnBlock:
    """An `on_block` that offers the run the largest eccentricity of each block, out of `total` sources."""
    before = run.searches

    def offer(sources: Array, eccentricities: Array) -> None:
        best = eccentricities.argmax()
        run.offer_lower(eccentricities[best], int(ordered.original[sources[best]]), None, rank=int(sources[best]))
        run.fraction = (run.searches - before) / total

    return offer
