"""Every vertex's eccentricity: its largest distance to (or from) a vertex that it reaches.

Time O(n m) at worst, divided by the lanes that the graph allows; memory O(n + m). Around a large strongly
connected component, `Antipodes` settles most vertices without a search. Elsewhere the lanes search from every
vertex, except those that have no arc or can only follow one.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from reachdiam.arrays import Array, Number, infinity
from reachdiam.graph import Graph
from reachdiam.metrics.antipodes import Antipodes
from reachdiam.metrics.hierarchy.searcher import ContractingSearcher
from reachdiam.metrics.neighbour_rules import inherit
from reachdiam.metrics.pacing import pacing
from reachdiam.metrics.probe import Probe
from reachdiam.result import Tabular, attributes, documented, figure
from reachdiam.run import Run
from reachdiam.search.ordered import Ordered
from reachdiam.search.propagator import Propagator
from reachdiam.search.searcher import Searcher

_LEAST_HUB = 2048  # A component with fewer vertices is only a few blocks of lanes.
_LEAST_SHARE = 1 / 64  # A hub takes passes over the whole graph, which a smaller share would not repay.


@documented
@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Eccentricities(Mapping[Any, Number], Tabular):
    """A read-only mapping from each vertex to its eccentricity, with the facts of the computation."""

    labels: Array
    """The vertices, as in `Graph.labels`."""
    array: Array
    """Their eccentricities, in the same order, as int64 or float64."""
    direction: str
    """`out` for distances from each vertex, `in` for distances to it."""
    weighted: bool
    vertices: int
    edges: int
    searches: int
    seconds: float

    @cached_property
    def eccentricities(self) -> dict[Any, Number]:
        """The mapping as a plain dictionary."""
        return dict(zip(self.labels.tolist(), self.array.tolist(), strict=True))

    def __getitem__(self, vertex: Any) -> Number:
        return self.eccentricities[vertex]

    def __iter__(self) -> Iterator[Any]:
        return iter(self.eccentricities)

    def __len__(self) -> int:
        return self.vertices

    def columns(self) -> dict[str, Array]:
        """The table `vertex`, `eccentricity` as NumPy arrays."""
        return {"vertex": self.labels, "eccentricity": self.array}

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints: the facts, and the mapping with its labels as strings."""
        mapping = dict(zip(map(str, self.labels.tolist()), self.array.tolist(), strict=True))
        return attributes(self, "labels", "array") | {"eccentricities": mapping}

    def __repr__(self) -> str:
        largest = figure(self.array.max(initial=0).item())
        return f"<Eccentricities: {self.direction}ward, of {self.vertices:,} vertices, the largest {largest}>"


def measure(graph: Graph, run: Run, direction: str) -> Eccentricities:
    """The eccentricities of a graph's labels. Call it under `run.watch`."""
    ordered = Ordered.of(graph, run)
    array = np.empty(graph.vertices, np.int64 if graph.weights is None else graph.weights.dtype)
    array[ordered.original] = all_eccentricities(ordered, run, direction == "out")
    return Eccentricities(
        labels=graph.labels,
        array=array,
        direction=direction,
        searches=run.searches,
        **run.facts(graph),
    )


def all_eccentricities(ordered: Ordered, run: Run, forward: bool) -> Array:
    """The outward (or inward) eccentricity of each vertex of `ordered`."""
    result = np.zeros(ordered.vertices, infinity(ordered.out.weights).dtype)
    left = np.arange(ordered.vertices)
    while len(left):
        hub = ordered.core
        if hub.stop - hub.start < max(_LEAST_HUB, _LEAST_SHARE * ordered.vertices):
            result[left] = _by_lanes(ordered, run, forward)
            break
        sources, targets = (_reached(ordered, hub.start, way, run) for way in (not forward, forward))
        result[left[sources]] = _through_hub(ordered, run, forward, sources, targets)[sources]
        # What does not reach the hub reaches nothing that does, so it is a problem of its own.
        ordered, left = ordered.restricted(~sources), left[~sources]
    return result


def _reached(ordered: Ordered, start: int, forward: bool, run: Run) -> Array:
    probe = Probe(ordered, run)
    probe.search(start, forward)
    reached: Array = probe.distance < probe.far
    return reached


def _through_hub(ordered: Ordered, run: Run, forward: bool, sources: Array, targets: Array) -> Array:
    """The eccentricities of the `sources` that reach a hub, which reaches the `targets`."""
    result = Antipodes(ContractingSearcher(ordered, run), forward, sources, targets).solve()
    if (sources & ~targets).any():
        # A path to any other vertex avoids the targets altogether, and is seldom the longer one.
        others, ids = ordered.restricted(~targets), np.flatnonzero(~targets)
        doubtful = np.flatnonzero(sources[ids] & (Propagator(others, run).bounds(forward) > result[ids]))
        aside = Searcher(others, run).eccentricities(doubtful, forward)
        result[ids[doubtful]] = np.maximum(result[ids[doubtful]], aside)
    return result


def _by_lanes(ordered: Ordered, run: Run, forward: bool) -> Array:
    lists = ordered.lists(forward)
    degree = np.diff(lists.offsets)
    heir = (degree == 1) & (np.diff(ordered.starts) == 1)[ordered.component]
    sources = np.flatnonzero((degree > 0) & ~heir)
    result = np.zeros(ordered.vertices, infinity(lists.weights).dtype)
    result[sources] = Searcher(ordered, run).eccentricities(sources, forward, on_block=pacing(run, sources))
    inherit(lists, np.flatnonzero(heir)[:: -1 if forward else 1].copy(), result)
    return result
