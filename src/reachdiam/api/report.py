"""The public `report` function."""

from __future__ import annotations

import os
from dataclasses import dataclass
from html import escape
from typing import Any, Unpack

from reachdiam.api.read import GraphLike, read
from reachdiam.errors import Interrupted, optional_whole
from reachdiam.formats.options import ReadOptions
from reachdiam.formats.writers.tables import whole_file
from reachdiam.graph import Graph
from reachdiam.methods.driver import solve
from reachdiam.metrics.distances import measure_distances
from reachdiam.page.render import PageContent, render
from reachdiam.result import Result, headline
from reachdiam.run import OnProgress, Run
from reachdiam.search.cycles import component_sizes
from reachdiam.search.ordered import Ordered
from reachdiam.search.witness import witness_path

_EFFORT = 10**9  # Vertices and arcs, times the sources searched, that the statistics may take.
_FEWEST_SAMPLES, _MOST_SAMPLES, _ALL_UP_TO = 64, 1024, 20_000


@dataclass(frozen=True, kw_only=True, repr=False)
class Report:
    """A page about a graph. A notebook shows it in a frame."""

    html: str
    result: Result
    """The diameter that the page reports."""
    samples: int | None
    """How many sources the statistics were estimated from; None if they are exact."""
    output: str | None

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints: the result's keys, `samples` and `output`."""
        return self.result.to_dict() | {"samples": self.samples, "output": self.output}

    def __repr__(self) -> str:
        return f"<Report: {headline(self.result)}, {len(self.html.encode()):,} bytes>"

    def _repr_html_(self) -> str:
        return f'<iframe sandbox srcdoc="{escape(self.html)}" style="width:100%;height:45rem;border:0"></iframe>'


def report(
    graph: GraphLike,
    output: str | os.PathLike[str] | None = None,
    *,
    weight: str | bool | None = None,
    samples: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    progress: OnProgress | None = None,
    **reading: Unpack[ReadOptions],
) -> Report:
    """One self-contained HTML page: the diameter, its path, distance statistics and components.

    >>> report([("a", "b"), ("b", "c")]).html.startswith("<!DOCTYPE html>")
    True

    Args:
        graph: Anything that `read` takes; `weight` and `reading` go to it.
        output: A file to write the page to.
        samples: Estimate the statistics from this many sources. By default, only large graphs are sampled.
        seed: Fixes the choice of those sources; 0 by default.
        threads: By default, all usable cores.
        time_limit: Seconds after which to settle for bounds on the diameter.
        progress: Called with a `Progress` now and then, on the calling thread.
    """
    samples, seed = optional_whole("samples", samples, 1), optional_whole("the seed", seed, 0) or 0
    loaded = read(graph, weight, **reading)
    solving = Run(threads, time_limit)
    try:
        result = solve(loaded, "auto", solving, {}, progress)
    except Interrupted:
        raise KeyboardInterrupt from None  # There is no page to go with the bounds.
    witness, history, measuring = solving.witness, list(solving.history), Run(threads)

    def gather() -> PageContent:
        statistics = measure_distances(loaded, measuring, samples or _affordable(loaded), seed)
        sizes = component_sizes(Ordered.of(loaded))
        return PageContent(loaded, result, witness_path(loaded, witness)[1], history, statistics, *sizes)

    content = measuring.watch(gather, progress)
    html = render(content)
    if output is not None:
        with whole_file(output) as file:
            file.write(html.encode())
    written = None if output is None else os.fspath(output)
    return Report(html=html, result=result, samples=content.sample.distances.samples, output=written)


def _affordable(graph: Graph) -> int | None:
    """How many sources to sample; None for all."""
    sources = _EFFORT // max((graph.vertices + len(graph.tails)) * (4 if graph.weighted else 1), 1)
    if graph.vertices <= min(sources, _ALL_UP_TO):
        return None
    return min(max(sources, _FEWEST_SAMPLES), _MOST_SAMPLES)
