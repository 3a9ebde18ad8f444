"""What `chains` and `chain-sampling` share: a 3-approximation of the distances that start on a chain."""

from __future__ import annotations

import threading

import numpy as np

from reachdiam.arrays import Number, infinity
from reachdiam.core.adjacency import transpose
from reachdiam.methods.chains.covers import Chains
from reachdiam.methods.chains.searches import ChainResults, measure_chains, new_front
from reachdiam.run import Run
from reachdiam.search.ordered import Ordered

_TASKS = 16  # For each thread. Chains differ a lot in cost, so several tasks each even out the load.


class ChainEstimator:
    """Runs the intra-chain recursion and the chain-BFS on chains of one DAG, on all threads."""

    def __init__(self, dag: Ordered, run: Run) -> None:
        self.dag, self.run = dag, run
        self.bound: Number = 0
        """At least every distance from a measured chain, and at most three times the value."""
        self._backwards = np.arange(dag.vertices, dtype=np.int32)[::-1].copy()
        self._mirror = transpose(dag.out, self._backwards, self._backwards)
        self._measured = 0
        self._scratch = threading.local()

    def measure(self, chains: Chains, whole: bool = False) -> None:
        """Offer the run the largest distance seen, and raise `bound`. `whole` says that no chains follow."""
        dag, run, count = self.dag, self.run, len(chains.starts) - 1
        mirrored = self._backwards[chains.members[::-1]]
        size = count // (_TASKS * run.threads) + 1

        def some(first: int) -> Number:
            if not hasattr(self._scratch, "front"):
                self._scratch.front = new_front(dag.vertices, dag.out.weights)
            starts = chains.starts[first : first + size + 1]
            shape = len(starts) - 1, 2
            found = ChainResults(np.zeros(shape, infinity(dag.out.weights).dtype), np.zeros(shape, np.int32))
            front = self._scratch.front
            run.count(measure_chains(dag.out, self._mirror, chains.members, mirrored, starts, front, found, run.stop))
            best = found.lengths[:, 0].argmax()
            source, target = dag.original[found.ends[best]].tolist()
            run.offer_lower(found.lengths[best, 0], source, target, rank=self._measured + first)
            run.check()
            if whole:
                run.fraction = (first + shape[0]) / count
            bound: Number = found.lengths[:, 1].max().item()
            return bound

        self.bound = max([self.bound, *run.map(some, range(0, count, size))])
        self._measured += count
