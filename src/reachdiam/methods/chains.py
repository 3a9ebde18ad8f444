"""`chains`: a 3-approximation for DAGs, from a minimum chain cover. A flow, then O(width * m log n)."""

from __future__ import annotations

from reachdiam.graph import Graph
from reachdiam.methods.chain_estimate import ChainEstimator
from reachdiam.methods.options import Options
from reachdiam.run import Run
from reachdiam.structure.chains import minimum_cover
from reachdiam.structure.cycles import ordered_dag
from reachdiam.structure.propagated import propagated_bound


def solve(graph: Graph, run: Run, options: Options) -> None:
    dag = ordered_dag(graph, "the method chains", "use auto or sampling")
    run.limit(propagated_bound(dag, run))
    estimator = ChainEstimator(dag, run)
    estimator.measure(minimum_cover(dag, run), whole=True)
    run.limit(estimator.bound)
