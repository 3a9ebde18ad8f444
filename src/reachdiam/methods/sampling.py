"""`sampling`: D - K <= V with probability 1 - P, from (n / K) ln(1 / P) random sources.

A source among the first K + 1 vertices of a longest shortest path is at least D - K away from its end. A
sample of s vertices misses them all with probability below exp(-s K / n).
"""

from __future__ import annotations

import math

import numpy as np

from reachdiam.graph import Graph
from reachdiam.methods.additive import allowed_error, longest_stretch
from reachdiam.methods.all_sources import offering
from reachdiam.methods.options import Options
from reachdiam.run import Run
from reachdiam.searches.searcher import Searcher
from reachdiam.structure.ordered import Ordered
from reachdiam.structure.propagated import Propagator

_FAILURE_PROBABILITY = 0.01


def solve(graph: Graph, run: Run, options: Options) -> None:
    ordered, n = Ordered.of(graph), graph.vertices
    propagator = Propagator(ordered, run)
    bounds = propagator.bounds(True)
    run.limit(min(bounds.max(initial=0), propagator.bounds(False).max(initial=0)))

    error, failure = allowed_error(ordered, options), float(options.failure_probability or _FAILURE_PROBABILITY)
    size = math.ceil(min(n / error * -math.log(failure), n))
    sample = np.sort(np.random.default_rng(options.seed).choice(n, size, replace=False))

    searcher, offer = Searcher(ordered, run), offering(ordered, run, size)
    for part in sample[:1], sample[1:]:  # One search comes first, in case the time limit cuts a whole batch.
        bounds[part] = searcher.eccentricities(part, on_block=offer)
    run.probable = run.value + longest_stretch(ordered, error), 1 - failure
    propagator.lower(True, np.ones(n, np.bool_), bounds)
    run.limit(bounds.max(initial=0))
