"""Computing what the page says about a graph, in a time that suits its size."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from reachdiam.arrays import Array, Number
from reachdiam.errors import Interrupted
from reachdiam.graph import Graph
from reachdiam.methods.driver import solve
from reachdiam.metrics import eccentricities
from reachdiam.metrics.distances import DistanceSample, measure_distances
from reachdiam.metrics.radius import Radius, measure_radius
from reachdiam.result import Result
from reachdiam.run import OnProgress, Run, Stopped
from reachdiam.search.cycles import component_sizes
from reachdiam.search.ordered import Ordered
from reachdiam.search.witness import witness_path

R = TypeVar("R")

_EFFORT = 10**9  # Vertices and arcs, times the sources searched, that the distance statistics may take.
_WEIGHTED_COST = 4  # A weighted search counts as this many without weights.
_FEWEST_SAMPLES, _MOST_SAMPLES, _ALL_UP_TO = 64, 1024, 20_000
_PATIENCE = 8.0  # Seconds for the radius, and for all eccentricities. Either can take a search from every vertex.


@dataclass(frozen=True)
class PageContent:
    graph: Graph
    result: Result
    path: Array
    """The result's path, in the graph's vertex ids."""
    history: list[tuple[float, Number, Number | None]]
    """Seconds, lower bound and upper bound after each change."""
    sample: DistanceSample
    strong: Array
    """The sizes of the strongly connected components."""
    weak: Array
    eccentricities: Array | None
    """Of every vertex, by id. None if they took too long, and likewise `radius`."""
    radius: Radius | None


def gather(
    graph: Graph,
    samples: int | None,
    seed: int,
    threads: int | None,
    time_limit: float | None,
    progress: OnProgress | None,
) -> PageContent:
    """Everything for the page. The time limit holds for the diameter, the radius and the eccentricities, each."""
    solving = Run(threads, time_limit)
    try:
        result = solve(graph, "auto", solving, {}, progress)
    except Interrupted:
        raise KeyboardInterrupt from None  # There is no page to go with the bounds.
    path, history = witness_path(graph, solving.witness)[1], list(solving.history)

    measuring, sources = Run(threads), samples or _affordable(graph)
    sample, (strong, weak) = measuring.watch(
        lambda: (measure_distances(graph, measuring, sources, seed), component_sizes(Ordered.of(graph))), progress
    )

    def if_quick(work: Callable[[Run], R]) -> R | None:
        run = Run(threads, _PATIENCE if time_limit is None else min(time_limit, _PATIENCE))
        try:
            return run.watch(lambda: work(run), progress)
        except Stopped:
            return None

    if sample.distances.estimated:
        every = if_quick(lambda run: eccentricities.measure(graph, run, "out").array)
    else:
        every = sample.eccentricities[sample.sources.argsort()]
    radius = if_quick(lambda run: measure_radius(graph, run, "out"))
    return PageContent(graph, result, path, history, sample, strong, weak, every, radius)


def _affordable(graph: Graph) -> int | None:
    """How many sources to sample; None for all."""
    sources = _EFFORT // max((graph.vertices + len(graph.tails)) * (_WEIGHTED_COST if graph.weighted else 1), 1)
    if graph.vertices <= min(sources, _ALL_UP_TO):
        return None
    return min(max(sources, _FEWEST_SAMPLES), _MOST_SAMPLES)
