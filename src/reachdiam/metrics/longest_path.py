"""The longest path of a DAG, also called its critical path, in O(n + m) time and memory."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from reachdiam.arrays import CSR, Array, Number, infinity
from reachdiam.compiler.kernel import kernel
from reachdiam.compiler.primitives import index, length
from reachdiam.graph import Graph
from reachdiam.result import attributes, counted, documented, exceeds, figure
from reachdiam.run import Run
from reachdiam.search.cycles import ordered_dag
from reachdiam.terminal import printable


@documented
@dataclass(frozen=True, kw_only=True, repr=False)
class LongestPath:
    """A longest path of a DAG."""

    value: Number
    """Its length."""
    source: Any
    target: Any
    """With `source`, the two ends of `path`. Both are None if the graph has no vertices."""
    path: tuple[Any, ...]
    """Its vertices, in the user's labels."""
    hops: int
    """The number of its edges."""
    weighted: bool
    vertices: int
    edges: int
    seconds: float
    fail_above: Number | None = None
    """The limit that was asked about, if any."""
    exceeds: bool | None = None
    """Whether `value` is above that limit. None without one."""

    def to_dict(self) -> dict[str, Any]:
        """The attributes by name, as `--json` prints them."""
        return attributes(self) | {"path": list(self.path)}

    def __repr__(self) -> str:
        ends = f", {self.source!r} -> {self.target!r}, {counted(self.hops, 'hop')}" if self.path else ""
        return printable(f"<LongestPath: {figure(self.value)}{ends}>")


def measure_longest_path(graph: Graph, run: Run, limit: Number | None = None) -> LongestPath:
    """A longest path, or an `InputError` that shows a cycle. Call it under `run.watch`."""
    dag = ordered_dag(graph, "a longest path", "break the cycle, or use diameter for the longest shortest path")
    longest, ids = np.zeros(dag.vertices, infinity(graph.weights).dtype), np.empty(dag.vertices, np.int32)
    count = _longest(dag.into, longest, np.empty_like(ids), ids) if dag.vertices else 0
    value, path = longest.max(initial=0).item(), graph.named(dag.original[ids[:count][::-1]])
    return LongestPath(
        value=value,
        source=path[0] if path else None,
        target=path[-1] if path else None,
        path=path,
        hops=max(count - 1, 0),
        fail_above=limit,
        exceeds=exceeds(value, value, limit),
        **run.facts(graph),
    )


@kernel
def _longest(into: CSR, longest: Array, previous: Array, path: Array) -> int:
    """Write a longest path backwards into `path`, and return its vertex count. Vertices are in topological order.

    `longest` starts as zeros and ends as the longest length into each vertex. Ties go to the later vertex, so
    the path takes in the edges of length 0 at both of its ends.
    """
    offsets, tails, weights = into
    last = 0
    for v in range(len(longest)):
        previous[v] = -1
        for arc in range(index(offsets[v]), index(offsets[v + 1])):
            through = longest[index(tails[arc])] + length(weights, arc)
            if through >= longest[v]:
                longest[v], previous[v] = through, tails[arc]
        if longest[v] >= longest[last] and previous[v] >= 0:
            last = v
    count = 0
    while last >= 0:
        path[count], last = last, previous[last]
        count += 1
    return count
