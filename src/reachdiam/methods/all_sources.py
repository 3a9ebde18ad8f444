"""`all-sources`: a search from every vertex. Exact, in O(n m) divided by the lanes that the graph allows."""

from __future__ import annotations

import numpy as np

from reachdiam.arrays import Array
from reachdiam.graph import Graph
from reachdiam.methods.options import Options
from reachdiam.run import Run
from reachdiam.searches.searcher import OnBlock, Searcher
from reachdiam.structure.ordered import Ordered
from reachdiam.structure.propagated import propagated_bound


def solve(graph: Graph, run: Run, options: Options) -> None:
    ordered = Ordered.of(graph)
    run.limit(propagated_bound(ordered, run))
    Searcher(ordered, run).eccentricities(np.arange(graph.vertices), on_block=offering(ordered, run, graph.vertices))
    run.limit(run.value)


def offering(ordered: Ordered, run: Run, total: int) -> OnBlock:
    """An `on_block` that offers the run the largest eccentricity of each block, out of `total` sources."""
    before = run.searches

    def offer(sources: Array, eccentricities: Array) -> None:
        best = eccentricities.argmax()
        run.found(eccentricities[best], int(ordered.original[sources[best]]), None, rank=int(sources[best]))
        run.fraction = (run.searches - before) / total

    return offer
