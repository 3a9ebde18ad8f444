"""`matrix-approx`: D / (1 + e) <= V, by rounding and the scaled distance products of Zwick (JACM 2002).

If w is the least weight such that the edges up to w give the whole closure, then w <= D < n w. So edges over
n w go, and the others are rounded up to multiples of (e / 8) w / n: whatever the weights, they become
integers up to 8 n^2 / e. Then log2 n squarings, each a few products of small integers, together overestimate
a distance by a factor of at most 1 + e / 2. The pair with the largest estimate is within 1 + e of D.
"""

from __future__ import annotations

import math
from bisect import bisect_left

import numpy as np

from reachdiam.arrays import Array, Number
from reachdiam.core.memory import require_memory
from reachdiam.errors import InputError
from reachdiam.graph import Graph
from reachdiam.methods.matrix.distances import NO_PATH, DistanceMatrix
from reachdiam.methods.matrix.reachability import closure, difference, one_step
from reachdiam.run import Run, Witness
from reachdiam.search.ordered import Ordered
from reachdiam.search.propagator import propagated_bound
from reachdiam.search.witness import witness_path

_FINEST = 1e-9  # Well above the noise of the floats that weights are rounded in.


def solve(graph: Graph, run: Run, epsilon: float = 0.1) -> None:
    n, epsilon = graph.vertices, min(epsilon, 1)
    squarings = max(n - 2, 1).bit_length()
    resolution = math.ceil(4 / math.expm1(math.log1p(max(epsilon, _FINEST) / 2) / squarings))
    what, advice = f"the method matrix-approx on {n:,} vertices", "use auto, which is exact and takes linear memory"
    require_memory(DistanceMatrix.bytes_needed(n, resolution), what, advice, graph.origin.file)
    if epsilon < (finest := max(_FINEST, 64 * n**3 / NO_PATH)):
        raise InputError(f"{what} needs an epsilon above {finest:.1e}; {advice}")

    ordered = Ordered.of(graph, run)
    run.offer_upper(propagated_bound(ordered, run))
    weights = np.ones(ordered.arcs, np.int64) if ordered.out.weights is None else ordered.out.weights
    bottleneck = _bottleneck(ordered, weights, run) if ordered.arcs else 0
    if bottleneck == 0:
        run.offer_upper(bottleneck)
        return
    units = 8 * n / epsilon  # How many units of rounded length the bottleneck weight is.
    matrix = DistanceMatrix(n, *_rounded(ordered, weights, bottleneck, units), resolution, run)
    for done in range(squarings):
        changed = matrix.square()
        largest, *pair = matrix.largest()
        source, target = ordered.original[pair].tolist()
        value, path = witness_path(graph, Witness(0, source, target))
        run.offer_lower(value, source, target, path)
        run.count(1)
        run.fraction = (done + 1) / squarings
        if not changed:
            break
    upper = largest / units * (1 + 1e-14) * bottleneck
    run.offer_upper(upper if isinstance(bottleneck, float) else int(upper))
    run.fraction = 1


def _bottleneck(ordered: Ordered, weights: Array, run: Run) -> Number:
    """The least weight such that the edges up to it give the whole closure."""

    def reach(most: Number) -> Array:
        light = weights <= most
        return closure(one_step(ordered.vertices, ordered.tails[light], ordered.out.heads[light]), run)

    choices = np.unique(weights)
    full = reach(choices[-1])
    least = bisect_left(choices, True, hi=len(choices) - 1, key=lambda w: not difference(reach(w), full))
    bottleneck: Number = choices[least].item()
    return bottleneck


def _rounded(ordered: Ordered, weights: Array, bottleneck: Number, units: float) -> tuple[Array, Array, Array]:
    """The tails, the heads and the lengths in whole units of the edges that a shortest path could use."""
    with np.errstate(over="ignore", under="ignore"):
        ratios = weights / bottleneck
    usable = ratios <= ordered.vertices
    return ordered.tails[usable], ordered.out.heads[usable], np.ceil(ratios[usable] * units).astype(np.int64)
