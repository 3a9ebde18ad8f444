"""`treewidth`: exact. The separator recursion, and at each separator the farthest pair across it.

Abboud, Vassilevska Williams and Wang (SODA 2016), with only finite distances in the maximum. For a fixed bag
size b the time is O(m polylog n); for any b it is O(b n²) on top of the searches. Memory O(b n).
"""

from __future__ import annotations

import numpy as np

from reachdiam.arrays import Array, Number
from reachdiam.graph import Graph
from reachdiam.methods.treewidth.crossing import cross
from reachdiam.methods.treewidth.decomposition import Decomposition
from reachdiam.methods.treewidth.range_search import Farthest
from reachdiam.methods.treewidth.recursion import Recursion, Round
from reachdiam.methods.treewidth.separator_search import Scratch
from reachdiam.methods.treewidth.separators import recurse
from reachdiam.run import Run

_SHARE = 1 / 256  # Range search looks at one vertex in about the time of 256 direct sums, and gets as long as they do.
_BLOCK = 256  # The vertices that one vertex is compared with at a time.
_STACK = 4096  # The most tasks that a range search may have waiting.
_SHRINK = 1 - 1e-13  # See `Farthest.shrink`.


def solve(graph: Graph, run: Run, decomposition: Decomposition | None = None) -> None:
    recurse(graph, run, decomposition, _offer_crossing)
    run.offer_upper(run.value)


def _offer_crossing(recursion: Recursion, current: Round) -> None:
    run, pieces, kind = recursion.run, recursion.pieces, recursion.far.dtype

    def farthest_pair(forward: bool, parents: Array, scratch: Scratch) -> tuple[Number, list[int]]:
        farthest = Farthest(
            best=np.full(1, run.value, kind),
            pair=np.zeros(2, np.int32),
            shrink=kind.type(_SHRINK if kind.kind == "f" else 1),
            portals=np.empty(recursion.largest_bag, np.int32),
            stack=np.empty((_STACK, 5), np.int64),
            block=np.empty((2, _BLOCK), kind),
        )
        cross(recursion.views[forward], pieces, parents, _SHARE, farthest, scratch, run.stop)
        ends = recursion.original[farthest.pair].tolist()
        return farthest.best.item(), ends if forward else ends[::-1]

    costs = recursion.sizes[current.pieces]
    for value, (source, target) in recursion.both_ways(farthest_pair, current.pieces, costs):
        run.offer_lower(value, source, target)
