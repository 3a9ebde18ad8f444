"""`auto`: `bounds`, changing to `treewidth` when the bounds stall on a graph that is narrow.

Where all eccentricities are alike, bounds close one vertex a search. On a wide graph the lane kernels that
`bounds` falls back on are then the best there is; on a narrow one, such as a ring, separators are.
"""

from __future__ import annotations

import math

from reachdiam.graph import Graph
from reachdiam.methods.exact.engine import Engine
from reachdiam.methods.treewidth import method as treewidth
from reachdiam.methods.treewidth.decomposition import decompose_if_narrow
from reachdiam.run import Run
from reachdiam.search.ordered import Ordered

_PER_BAG_VERTEX = 25  # What `treewidth` costs, in rough nanoseconds, over n log n times the bag size.
_PATIENCE = 0.25  # The share of that cost which bounds may spend first.
_WIDEST = 48


def solve(graph: Graph, run: Run) -> None:
    run.solved_by = "bounds"
    engine = Engine(Ordered.of(graph), run)
    # The constant stands for setting up the recursion, which a small graph never repays.
    unit = 4e6 + _PER_BAG_VERTEX * graph.vertices * math.log2(graph.vertices + 1) + 10 * len(graph.tails)
    worth_trying = max(2, len(graph.tails) // (2 * graph.vertices + 1))  # Width w allows w n edges.
    while not engine.done:
        spent = engine.ledger.spent + engine.ledger.wasted
        width = min(int(min(spent / _PATIENCE, engine.remaining / 2) / unit) - 1, _WIDEST)
        if width >= worth_trying:
            if narrow := decompose_if_narrow(graph, run, width):
                run.solved_by = "treewidth"
                treewidth.solve(graph, run, narrow)
                return
            worth_trying = 2 * width
        engine.step()
