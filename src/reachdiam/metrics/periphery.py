"""The periphery: every vertex whose eccentricity is the reachability diameter."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from reachdiam.arrays import ROUNDING, Number
from reachdiam.graph import Graph
from reachdiam.methods import auto
from reachdiam.metrics import Direction
from reachdiam.metrics.far_pairs import Goal, mark_far_pairs
from reachdiam.result import attributes, counted, documented, figure
from reachdiam.run import Run
from reachdiam.search.ordered import Ordered
from reachdiam.search.witness import witness_path


@documented
@dataclass(frozen=True, kw_only=True, repr=False)
class Periphery:
    """The reachability diameter, and every vertex that starts a shortest path of that length."""

    value: Number
    """The reachability diameter."""
    periphery: tuple[Any, ...]
    """All vertices whose eccentricity is `value`, in the order of `Graph.labels`."""
    direction: Direction
    """`out`, or `in` for the vertices that end such a path."""
    weighted: bool
    vertices: int
    edges: int
    searches: int
    seconds: float

    def to_dict(self) -> dict[str, Any]:
        """The attributes by name, as `--json` prints them."""
        return attributes(self) | {"periphery": list(self.periphery)}

    def __repr__(self) -> str:
        return f"<Periphery: {counted(len(self.periphery), 'vertex', 'vertices')} at {figure(self.value)}>"


def measure_periphery(graph: Graph, run: Run, direction: Direction) -> Periphery:
    """The diameter and the periphery. Call it under `run.watch`."""
    run.offer_upper(graph.longest_possible)
    auto.solve(graph, run)
    value, _ = witness_path(graph, run.witness)
    found = np.full(graph.vertices, value == 0)
    if value:
        least = value * (1 - ROUNDING) if isinstance(value, float) else value
        mark_far_pairs(Ordered.of(graph, run), run, Goal(least, direction == "out", found))
    return Periphery(
        value=value, periphery=graph.named(found), direction=direction, searches=run.searches, **run.facts(graph)
    )
