"""Deciding when the graph should be cut down to what the open pairs can use."""

from __future__ import annotations

import numpy as np

from reachdiam.arrays import Array
from reachdiam.methods.exact.bounds import Bounds
from reachdiam.methods.exact.hub import Hub
from reachdiam.search.ordered import Ordered

_REBUILD = 1.5  # What building the smaller graph costs, in passes over the larger.
_MOST_KEPT = 0.8  # Shrinking is not even priced if it keeps a larger share of the vertices.
_LEAST_SAVED = 0.4  # The share of the graph that must go, since scratch and measured rates go with it.
_LEAST_SAVED_BY_SPLIT = 0.01  # A split needs to save little, because its parts get hubs of their own.


def parts_worth_keeping(bounds: Bounds, settled_hub: Hub | None, remaining: float) -> list[Array]:
    """The subgraphs for `Bounds.restrict`, or none if the searches saved would not repay building them.

    The graph is split round a `settled_hub`, one with nothing unresolved. `remaining` is what batches would cost.
    """
    ordered, cost = bounds.ordered, _REBUILD * bounds.pass_cost
    if remaining < cost:
        return []
    parts = settled_hub.remainder() if settled_hub else [bounds.relevant()]
    if not settled_hub and np.count_nonzero(parts[0]) > _MOST_KEPT * ordered.vertices:
        return []
    saved = 1 - sum(_bulk(ordered, part) for part in parts) / (ordered.vertices + ordered.arcs)
    enough = _LEAST_SAVED_BY_SPLIT if settled_hub else _LEAST_SAVED
    return parts if saved >= enough and remaining * saved >= cost else []


def _bulk(ordered: Ordered, marked: Array) -> int:
    """The number of the marked vertices, plus about the number of arcs among them."""
    kept = np.flatnonzero(marked)
    arcs = min((offsets[1:].take(kept) - offsets.take(kept)).sum() for offsets, _, _ in (ordered.out, ordered.into))
    return len(kept) + int(arcs)
