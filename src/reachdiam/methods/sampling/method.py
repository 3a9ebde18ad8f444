"""`sampling`: D - K <= V with probability 1 - P, from (n / K) ln(1 / P) random sources.

A source among the first K + 1 vertices of a longest shortest path is at least D - K away from its end. A
sample of s vertices misses them all with probability below exp(-s K / n).
"""

from __future__ import annotations

import math

import numpy as np
from numpy.random import default_rng

from reachdiam.arrays import ROUNDING
from reachdiam.graph import Graph
from reachdiam.methods.additive import allowed_error, longest_stretch
from reachdiam.methods.all_sources import offering
from reachdiam.result import figure
from reachdiam.run import Run
from reachdiam.search.ordered import Ordered
from reachdiam.search.propagator import Propagator
from reachdiam.search.searcher import Searcher


def solve(
    graph: Graph, run: Run, error: float | None = None, failure_probability: float = 0.01, seed: int | None = None
) -> None:
    ordered, n = Ordered.of(graph, run), graph.vertices
    propagator = Propagator(ordered, run)
    bounds = propagator.bounds(True)
    run.offer_upper(min(bounds.max(initial=0), propagator.bounds(False).max(initial=0)))

    error = allowed_error(ordered, error)
    size = math.ceil(min(n / error * -math.log(failure_probability), n))
    sample = np.sort(default_rng(seed).choice(n, size, replace=False))

    searcher, offer = Searcher(ordered, run), offering(ordered, run, size)
    for part in sample[:1], sample[1:]:  # One search comes first, in case the time limit cuts a whole batch.
        bounds[part] = searcher.eccentricities(part, on_block=offer)
    shortfall = longest_stretch(ordered, error)
    run.probable = run.value + shortfall, 1 - failure_probability
    propagator.lower(True, np.ones(n, np.bool_), bounds)
    run.offer_upper(bounds.max(initial=0))
    assert run.upper is not None
    noise = 4 * ROUNDING * run.value if isinstance(run.value, float) else 0  # Bounds this close count as exact.
    if noise < (gap := run.upper - run.value) <= shortfall:
        run.notes.append(
            f"sampling's error of {figure(shortfall)} guarantees nothing here: the value is certainly within "
            f"{figure(gap)} of the diameter; pass a smaller --error, or use auto, which is exact"
        )
