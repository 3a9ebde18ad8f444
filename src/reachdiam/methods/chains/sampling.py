"""`chain-sampling`: (D - K) / 3 <= V on a DAG, without randomness, in O((n / K) m log n).

Chains are added until no path has more than K uncovered vertices. A shortest path then meets a chain within
K edges, if it is that long, and the rest of it is a distance from that chain.
"""

from __future__ import annotations

from reachdiam.arrays import Array
from reachdiam.graph import Graph
from reachdiam.methods.additive import allowed_error, longest_stretch
from reachdiam.methods.chains.covers import Chains, greedy_chains
from reachdiam.methods.chains.estimate import ChainEstimator
from reachdiam.run import Run
from reachdiam.search.cycles import ordered_dag
from reachdiam.search.propagator import propagated_bound

_LARGEST_BATCH = 64  # Chains are measured in batches that double, so that both bounds improve early.


def solve(graph: Graph, run: Run, error: float | None = None) -> None:
    dag = ordered_dag(graph, "the method chain-sampling", "use auto or sampling")
    run.offer_upper(propagated_bound(dag, run))
    error, estimator, chains = allowed_error(dag, error), ChainEstimator(dag, run), greedy_chains(dag, run)
    held: list[Array] = []
    chain, batch, covered = next(chains, None), 1, 0
    while chain is not None:
        held.append(chain)
        covered += len(chain)
        run.fraction = covered / dag.vertices
        chain = next(chains, None)
        uncovered = 0 if chain is None else len(chain)
        if uncovered <= error or len(held) == batch:
            estimator.measure(Chains.of(held))
            run.offer_upper(longest_stretch(dag, uncovered) + estimator.bound)
            held, batch = [], min(2 * batch, _LARGEST_BATCH)
        if uncovered <= error:
            break
    run.fraction = 1
