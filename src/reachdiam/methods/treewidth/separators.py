"""`separators`: the paper's Algorithm 2. The largest distance to or from a separator vertex is at least D / 2.

The first separator vertex that the recursion finds on a longest shortest path has both its ends in its piece,
so the two distances of that vertex add up to at least D. Time O(b m log² n), memory O(b n), for bags of size b.
"""

from __future__ import annotations

from collections.abc import Callable

from reachdiam.arrays import Number
from reachdiam.core.memory import free_memory
from reachdiam.graph import Graph
from reachdiam.methods import all_sources
from reachdiam.methods.treewidth.decomposition import Decomposition, decompose
from reachdiam.methods.treewidth.recursion import Recursion, Round
from reachdiam.run import Run
from reachdiam.search.ordered import Ordered
from reachdiam.search.propagator import propagated_bound

_SMALL_TABLE = 1 << 27  # Bytes. With a smaller table the recursion always runs.
_SOURCES_PER_SEARCH = 32  # About how many sources of `all-sources` cost as much as one search here.


def solve(graph: Graph, run: Run, decomposition: Decomposition | None = None) -> None:
    recurse(graph, run, decomposition, lambda recursion, current: None)


def recurse(
    graph: Graph, run: Run, decomposition: Decomposition | None, on_round: Callable[[Recursion, Round], None]
) -> None:
    """Run Algorithm 2 until it ends or the run's bounds meet, and show each round to `on_round`.

    A graph so wide that the recursion would save nothing, or not fit in memory, is solved by `all-sources`.
    """
    if run.witness is None:  # Otherwise `auto` has handed over a run that has this bound already.
        run.offer_upper(propagated_bound(Ordered.of(graph, run), run))
    recursion = Recursion(graph, decomposition or decompose(graph, run), run)
    if recursion.table_bytes > _SMALL_TABLE and (
        _SOURCES_PER_SEARCH * recursion.cells > graph.vertices**2 or 2 * recursion.table_bytes > free_memory()
    ):
        run.solved_by = "all-sources"
        all_sources.solve(graph, run)
        return
    upper: Number = 0
    for current in recursion.rounds():
        if len(current.sources):
            upper = max(upper, _offer_heights(recursion, current, run))
        if run.settled:
            return
        on_round(recursion, current)
    run.offer_upper(upper)


def _offer_heights(recursion: Recursion, current: Round, run: Run) -> Number:
    """Offer the round's largest distance, and return a bound on the paths through its separators."""
    inward, outward = (recursion.heights(forward, current.sources) for forward in (False, True))
    for forward, heights in (True, outward), (False, inward):
        source = current.sources[heights.argmax()]
        ends = recursion.original[[source, recursion.ends[int(forward), source]]].tolist()
        run.offer_lower(heights.max(), *(ends if forward else ends[::-1]))
    through: Number = (inward + outward).max().item()
    return through
