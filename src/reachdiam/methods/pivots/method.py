"""`pivots`: the deepest search of the pivot recursion, in near-linear time. Unweighted graphs only."""

from __future__ import annotations

from reachdiam.errors import InputError
from reachdiam.graph import Graph
from reachdiam.methods.pivots import DEFAULT_RATE, PivotRate
from reachdiam.methods.pivots.recursion import draws, pivot_searches
from reachdiam.run import Run
from reachdiam.search.ordered import Ordered
from reachdiam.search.propagator import propagated_bound


def solve(graph: Graph, run: Run, seed: int | None = None, pivot_rate: PivotRate = DEFAULT_RATE) -> None:
    if graph.weighted:
        raise InputError(
            "the method pivots counts edges, but this graph is weighted; use sampling or auto, or drop the weights"
        )
    ordered = Ordered.of(graph, run)
    run.offer_upper(propagated_bound(ordered, run))
    for searches in pivot_searches(ordered, run, seed, pivot_rate):
        if len(searches.pivots):
            best = searches.heights.argmax()
            ends = ordered.original[[searches.pivots[best], searches.ends[best]]].tolist()
            source, target = ends if searches.forward else ends[::-1]
            run.offer_lower(searches.heights[best], source, target)
    if next(draws(graph.vertices, pivot_rate)) == graph.vertices:  # The top level searched from every vertex.
        run.offer_upper(run.value)
