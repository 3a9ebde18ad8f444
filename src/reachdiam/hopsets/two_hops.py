"""The paper's exact hopset of hopbound 2: edges to and from each separator vertex, within its piece.

The first separator vertex that the recursion finds on a shortest path has both ends in its piece, so two
edges replace the path. With bags of size b there are at most 2 n b log2 n edges. Those that an earlier
separator vertex makes needless are left out, and a shortcut set, which need not keep distances, spares more.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from reachdiam.arrays import Array
from reachdiam.hopsets.results import Arcs
from reachdiam.methods.treewidth.recursion import Recursion, split
from reachdiam.methods.treewidth.separator_search import Scratch, list_hops

_BATCH = 1 << 19  # Candidate edges in each direction, give or take one piece's vertices.


def most_edges(recursion: Recursion) -> int:
    """A bound on the size, known before any search: the pairs of a separator vertex and a later one."""
    cuts = recursion.pieces.cut.astype(np.int64)
    return 2 * recursion.cells - int(cuts @ (cuts + 1))


def two_hop_edges(recursion: Recursion, exact: bool) -> Iterator[Arcs]:
    """One or more batches of the hopset if `exact`, else of the shortcut set, in the graph's vertex ids."""
    pieces, original, far = recursion.pieces, recursion.original, recursion.far

    def arcs(tails: Array, heads: Array, lengths: Array) -> Arcs:
        weights = lengths.astype(np.result_type(far, np.int64)) if exact else None
        return Arcs(original[tails], original[heads], weights)

    def listed(forward: bool, sources: Array, scratch: Scratch) -> Arcs:
        room = int(recursion.sizes[pieces.owner[sources]].sum())
        found = np.empty(room, np.int32), np.empty(room, np.int32), np.empty(room, far.dtype)
        count = list_hops(recursion.views[forward], pieces, sources, exact, found, scratch)
        hubs, others, lengths = (column[:count] for column in found)
        return arcs(hubs, others, lengths) if forward else arcs(others, hubs, lengths)

    for current in recursion.rounds():
        for sources in split(current.sources, recursion.sizes[pieces.owner[current.sources]], _BATCH):
            yield joined(recursion.both_ways(listed, sources, recursion.sizes[pieces.owner[sources]]))
    if not recursion.cells:
        yield arcs(original, original, original)


def joined(batches: Sequence[Arcs]) -> Arcs:
    """One or more batches as one."""
    tails, heads, weights = zip(*batches, strict=True)
    return Arcs(np.concatenate(tails), np.concatenate(heads), None if weights[0] is None else np.concatenate(weights))
