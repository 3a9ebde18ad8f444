"""`matrix`: D is the least power of I + A that equals the transitive closure. Exact, for unweighted graphs.

Repeated squaring reaches the closure, and a binary search over the squares finds the power: about 2 log2 D
Boolean products, and log2 D matrices of n^2 bits.
"""

from __future__ import annotations

from reachdiam.arrays import Array
from reachdiam.core.memory import require_memory
from reachdiam.errors import InputError
from reachdiam.graph import Graph
from reachdiam.methods.matrix.reachability import difference, matrix_bytes, multiply, one_step
from reachdiam.run import Run
from reachdiam.search.ordered import Ordered
from reachdiam.search.propagator import propagated_bound


def solve(graph: Graph, run: Run) -> None:
    if graph.weighted:
        raise InputError(
            "the method matrix counts edges, but this graph is weighted; use matrix-approx or auto, or drop the weights"
        )
    ordered, n = Ordered.of(graph, run), graph.vertices
    run.offer_upper(upper := propagated_bound(ordered, run))
    if not ordered.arcs:
        return
    needed = (int(upper).bit_length() + 3) * matrix_bytes(n)
    advice = "use auto, which is exact and takes linear memory"
    require_memory(needed, f"the method matrix on {n:,} vertices", advice, graph.origin.file)

    def falls_short(power: Array, hops: int, further: Array) -> bool:
        """Whether a later power has a pair that this one lacks. Either way, the run learns a bound."""
        if pair := difference(power, further):
            source, target = ordered.original[list(pair)].tolist()
            run.offer_lower(hops + 1, source, target)
        else:
            run.offer_upper(hops)
        return pair is not None

    squares: list[Array] = []
    full = one_step(n, ordered.tails, ordered.out.heads)
    while falls_short(full, 1 << len(squares), square := multiply(full, full, run)):
        squares.append(full)
        full = square
    if squares:
        power, hops = squares.pop(), 1 << len(squares)
        while squares:
            longer, step = multiply(squares.pop(), power, run), 1 << len(squares)
            if falls_short(longer, hops + step, full):
                power, hops = longer, hops + step
