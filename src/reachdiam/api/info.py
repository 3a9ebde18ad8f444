"""The public `info` function."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Unpack

import numpy as np

from reachdiam.api.read import GraphLike, read, reads_graph
from reachdiam.api.running import running
from reachdiam.formats.options import ReadOptions
from reachdiam.graph import Graph
from reachdiam.methods.chains.covers import minimum_cover
from reachdiam.methods.treewidth.decomposition import decompose
from reachdiam.result import attributes, documented, extent
from reachdiam.run import OnProgress, Run
from reachdiam.search.cycles import component_sizes, condensation
from reachdiam.search.ordered import Ordered


@documented
@dataclass(frozen=True, kw_only=True, repr=False)
class Info:
    """The size and the structure of a graph."""

    vertices: int
    edges: int
    """As the input listed them, loops and parallel edges included."""
    weighted: bool
    loops: int
    weak_components: int
    largest_weak_component: int
    """In vertices, like `largest_strong_component`."""
    strong_components: int
    largest_strong_component: int
    dag: bool
    """Whether there is no cycle, loops aside."""
    width: int | None
    """On request: the most vertices of which none reaches another. With cycles, the condensation's width."""
    treewidth_upper: int | None
    """On request: the width of a tree decomposition of the graph without its directions."""
    file: str | None
    read_as: dict[str, str]
    """How the input was understood, such as its format and its columns."""

    def to_dict(self) -> dict[str, Any]:
        """The attributes by name, as `--json` prints them: without the widths that were not asked for."""
        return {name: item for name, item in attributes(self).items() if item is not None or name == "file"}

    def __repr__(self) -> str:
        shape = "a DAG" if self.dag else f"{self.strong_components:,} strong components"
        widths = ("width", self.width), ("treewidth at most", self.treewidth_upper)
        asked = "".join(f", {name} {width:,}" for name, width in widths if width is not None)
        return f"<Info: {extent(self)}, {shape}{asked}>"


@reads_graph
def info(
    graph: GraphLike,
    weight: str | bool | None = None,
    *,
    width: bool = False,
    treewidth: bool = False,
    threads: int | None = None,
    time_limit: float | None = None,
    progress: OnProgress | None = None,
    **reading: Unpack[ReadOptions],
) -> Info:
    """The size of a graph, its components, whether it is a DAG, and how it was read. It takes linear time.

    >>> info([("a", "b"), ("a", "c"), ("b", "d"), ("c", "d")], width=True)
    <Info: 4 vertices, 4 edges, a DAG, width 2>

    Args:
        graph: Anything that `read` takes; `weight` and `reading` go to it.
        width: Also find the width, which costs a maximum flow.
        treewidth: Also bound the treewidth, which costs a heuristic tree decomposition.
        threads: By default, all usable cores.
        time_limit: Seconds after which to give up with an `InputError`.
        progress: Called with a `Progress` now and then, on the calling thread.

    Raises:
        InputError: The graph cannot be read.
    """
    loaded = read(graph, weight, **reading)

    def work(run: Run) -> Info:
        ordered = Ordered.of(loaded.unweighted())
        strong, weak = component_sizes(ordered)
        return Info(
            vertices=loaded.vertices,
            edges=loaded.edges,
            weighted=loaded.weighted,
            loops=_loops(loaded),
            weak_components=len(weak),
            largest_weak_component=int(weak.max(initial=0)),
            strong_components=ordered.components,
            largest_strong_component=int(strong.max(initial=0)),
            dag=ordered.acyclic,
            width=len(minimum_cover(Ordered.of(condensation(ordered)), run).starts) - 1 if width else None,
            treewidth_upper=decompose(loaded, run).width if treewidth else None,
            file=loaded.origin.file,
            read_as=dict(loaded.origin.details),
        )

    with running(threads, time_limit) as run:
        return run.watch(lambda: work(run), progress)


def _loops(graph: Graph) -> int:
    """The loops that the input listed. They come before the arcs that an undirected reading adds."""
    return int(np.count_nonzero(graph.tails[: graph.edges] == graph.heads[: graph.edges]))
