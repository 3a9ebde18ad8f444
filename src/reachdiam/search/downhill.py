"""Single-source distances in a DAG whose vertices are numbered in topological order, in one pass."""

from __future__ import annotations

from reachdiam.arrays import CSR
from reachdiam.compiler.kernel import kernel
from reachdiam.compiler.primitives import index, length
from reachdiam.search.single import Trail


@kernel
def downhill(lists: CSR, step: int, source: int, trail: Trail) -> int:
    """As `explore`, but `trail.order` is not sorted at all. Arcs lead to later vertices if `step` is 1, or else -1."""
    offsets, heads, weights = lists
    distance, order = trail.distance, trail.order
    distance[source] = 0
    v, pending, reached, last, most = source, 1, 0, 0, distance[source]
    while pending:
        here = distance[index(v)]
        if here < trail.far:
            order[index(reached)] = v
            last, most = reached if here >= most else last, max(most, here)
            reached, pending = reached + 1, pending - 1
            for arc in range(index(offsets[index(v)]), index(offsets[index(v + 1)])):
                known = distance[index(heads[arc])]
                distance[index(heads[arc])] = min(known, here + length(weights, arc))
                pending += known == trail.far
        v += step
    order[last], order[reached - 1] = order[reached - 1], order[last]
    return reached
