"""Filling the page's template."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import PurePath
from typing import NamedTuple

import jinja2
import numpy as np

from reachdiam import __version__
from reachdiam.arrays import Array, Number
from reachdiam.graph import Graph
from reachdiam.metrics.distances import DistanceSample
from reachdiam.page import charts
from reachdiam.page.drawing import draw
from reachdiam.result import Result, figure
from reachdiam.terminal import printable

_OPEN_STEPS = 6  # At each end of a long path; the rest is folded...
_FOLDED_STEPS = 600  # ...and past this many left out.
_REMOTE = 10
_MOMENTS = 400


@dataclass(frozen=True)
class PageContent:
    graph: Graph
    result: Result
    path: Array
    """The witness, in the graph's vertex ids."""
    history: list[tuple[float, Number, Number | None]]
    sample: DistanceSample
    strong: Array
    """The sizes of the strongly connected components."""
    weak: Array


class Step(NamedTuple):
    number: int
    label: object
    length: Number
    """Of the edge that leads here."""
    distance: Number


def render(content: PageContent) -> str:
    """The page. The template escapes every value, so labels stay text."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("reachdiam.page"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(label=_label, figure=figure, commas="{:,}".format, percent="{:.2f}%".format)
    graph, distances = content.graph, content.sample.distances
    pairs = np.array(list(distances.histogram.values()), np.int64)
    return environment.get_template("report.html").render(
        name=PurePath(graph.origin.file).name if graph.origin.file else "this graph",
        version=__version__,
        result=content.result,
        origin=graph.origin,
        drawing=draw(graph, content.path),
        path=_folded_steps(graph, content.path),
        distances=distances,
        distance_chart=charts.histogram(pairs, distances.bin_edges, "pairs"),
        eccentricity_chart=charts.histogram_of(content.sample.eccentricities, "vertices"),
        remote=_most_remote(content),
        components={"Strongly": _sizes(content.strong), "Weakly": _sizes(content.weak)},
        acyclic=len(content.strong) == graph.vertices,
        bounds_chart=charts.closing_bounds(_moments(content)),
    )


def _label(label: object, most: int = 80) -> str:
    text = printable(str(label)[: most + 1])
    return text if len(text) <= most else text[: most - 1] + "…"


def _folded_steps(graph: Graph, path: Array) -> dict[str, object]:
    lengths = _step_lengths(graph, path)
    distances = np.cumsum(lengths)

    def steps(numbers: range) -> list[Step]:
        return [Step(i, graph.labels[path[i]], lengths[i].item(), distances[i].item()) for i in numbers]

    every = range(len(path))
    if len(path) <= 3 * _OPEN_STEPS:
        return {"first": steps(every), "hidden": 0, "last": []}
    middle = every[_OPEN_STEPS:-_OPEN_STEPS]
    return {
        "first": steps(every[:_OPEN_STEPS]),
        "hidden": len(middle),
        "middle": steps(middle[:_FOLDED_STEPS]),
        "last": steps(every[-_OPEN_STEPS:]),
    }


def _step_lengths(graph: Graph, path: Array) -> Array:
    """The length of the shortest edge into each vertex of the path from the one before; 0 for the first."""
    if graph.weights is None:
        return np.minimum(np.arange(len(path)), 1)
    position = np.full(graph.vertices, -2, np.int32)
    position[path] = np.arange(len(path))
    along = position[graph.tails] + 1 == position[graph.heads]
    lengths = np.full(len(path), graph.weights.max(initial=0))
    lengths[:1] = 0
    np.minimum.at(lengths, position[graph.heads[along]], graph.weights[along])
    return lengths


def _most_remote(content: PageContent) -> list[tuple[object, Number]]:
    _, sources, eccentricities = content.sample
    top = np.argsort(-eccentricities, kind="stable")[:_REMOTE]
    known = dict(zip(sources[top].tolist(), eccentricities[top].tolist(), strict=True))
    if content.result.exact and len(content.path):  # A sample may have missed the most remote of all.
        known = {int(content.path[0]): content.result.value} | known
    return list(zip(content.graph.named(list(known)), known.values(), strict=True))[:_REMOTE]


def _sizes(sizes: Array) -> dict[str, int]:
    """The number of components, and the vertices in the largest, in lone ones and in the rest."""
    lone, largest = int(np.count_nonzero(sizes == 1)), int(sizes.max(initial=0, where=sizes > 1))
    return {
        "count": len(sizes),
        "largest": largest,
        "others": int(sizes.sum()) - largest - lone,
        "lone": lone,
    }


def _moments(content: PageContent) -> list[tuple[float, Number, Number]]:
    result = content.result
    known = [(seconds, low, max(low, high)) for seconds, low, high in content.history if high is not None]
    end = max(result.seconds - content.graph.numbering_seconds, known[-1][0])
    return [*known[:: -(-len(known) // _MOMENTS)], (end, result.value, result.upper)]
