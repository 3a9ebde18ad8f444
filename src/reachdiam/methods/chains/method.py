"""`chains`: a 3-approximation for DAGs, from a minimum chain cover. A flow, then O(width * m log n)."""

from __future__ import annotations

from reachdiam.graph import Graph
from reachdiam.methods.chains.covers import minimum_cover
from reachdiam.methods.chains.estimate import ChainEstimator
from reachdiam.run import Run
from reachdiam.search.cycles import ordered_dag
from reachdiam.search.propagator import propagated_bound


def solve(graph: Graph, run: Run) -> None:
    dag = ordered_dag(graph, "the method chains", "use auto or sampling")
    run.offer_upper(propagated_bound(dag, run))
    estimator = ChainEstimator(dag, run)
    estimator.measure(minimum_cover(dag, run), whole=True)
    run.offer_upper(estimator.bound)
