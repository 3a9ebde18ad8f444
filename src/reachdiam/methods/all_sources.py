"""`all-sources`: a search from every vertex. Exact, in O(n m) divided by the lanes that the graph allows."""

from __future__ import annotations

import numpy as np

from reachdiam.arrays import Array
from reachdiam.graph import Graph
from reachdiam.methods.options import Options
from reachdiam.run import Run
from reachdiam.searches.searcher import Searcher
from reachdiam.structure.ordered import Ordered
from reachdiam.structure.propagated import propagated_bound


def solve(graph: Graph, run: Run, options: Options) -> None:
    ordered = Ordered.of(graph)
    run.limit(propagated_bound(ordered, run))

    def offer(sources: Array, eccentricities: Array) -> None:
        best = eccentricities.argmax()
        run.found(eccentricities[best], int(ordered.original[sources[best]]), None)
        run.fraction = run.searches / graph.vertices

    Searcher(ordered, run).eccentricities(np.arange(graph.vertices), on_block=offer)
    run.limit(run.value)
