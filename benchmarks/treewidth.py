"""The treewidth methods, hopsets, shortcut sets and the verifier: times, scaling and sizes.

Usage: python benchmarks/treewidth.py FOLDER

FOLDER holds edge lists named *.tsv.gz; a name ending in -w is weighted. Those of `NARROW` are used.
"""

from __future__ import annotations

import math
import sys
import tempfile
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
from measure import graph_files, print_header, print_row, rounded

from reachdiam.api.diameter import diameter
from reachdiam.api.hopsets import hopset, shortcuts
from reachdiam.api.read import read
from reachdiam.api.verify import verify
from reachdiam.graph import Graph
from reachdiam.methods import MethodName
from reachdiam.methods.treewidth.decomposition import decompose
from reachdiam.result import Result, figure
from reachdiam.run import Run

NARROW = (
    "cfg-sdcc-largest",
    "cfg-sdcc-all",
    "commits-cargo",
    "wf-montage-w",
    "pace-transit-vbb",
    "road-berlin-w",
    "wiki-Vote",
)


def solve(graph: Graph, method: MethodName, repeats: int = 3) -> Result:
    """The fastest of some solves, each of which builds its own adjacency lists."""
    results = (diameter(replace(graph), method=method) for _ in range(repeats))
    return min(results, key=lambda result: result.seconds)


def cycle(n: int, weighted: bool) -> Graph:
    vertices = np.arange(n)
    weights = np.random.default_rng(1).integers(1, 101, n) if weighted else None
    return Graph.from_edges(vertices, np.roll(vertices, -1), weights)


def cycles() -> None:
    print("\n`treewidth` on directed cycles. Targets: 1,000,000 in under 30 s and 20 times the time of 100,000.")
    print("Without weights the bounds meet at the first separator; with weights the whole recursion runs.")
    print_header("cycle", "30,000, s", "100,000, s", "1,000,000, s", "ratio", "met")
    for weighted in False, True:
        results = [solve(cycle(n, weighted), "treewidth") for n in (30_000, 100_000, 1_000_000)]
        times = [result.seconds for result in results]
        ratio = times[2] / times[1]
        met = all(result.exact for result in results) and times[2] < 30 and ratio <= 20
        name = "weights 1 to 100" if weighted else "unweighted"
        print_row([name, *map(rounded, times), rounded(ratio), "yes" if met else "no"])


def diameters(graphs: Mapping[str, Graph]) -> None:
    print("\nThe two methods beside `auto`. Their seconds include the decomposition.")
    titles = "decomposition, s", "`treewidth`", "s", "`separators`", "s", "`auto`", "s"
    print_header("graph", "width", *titles)
    for name, graph in graphs.items():
        run = Run()
        row = [name, decompose(graph, run).width, rounded(run.seconds)]
        for method in "treewidth", "separators", "auto":
            result = solve(graph, method, 2)
            row += [figure(result.value), rounded(result.seconds)]
        print_row(row)


def hopsets(graphs: Mapping[str, Graph], out: Path) -> None:
    print("\nHopsets, written as CSV. Target: at most 2·n·b·log2(n) edges, where b is the largest bag.")
    print_header("graph", "n", "b", "edges", "2·n·b·log2(n)", "s", "passes `verify`", "s")
    for name, graph in graphs.items():
        added, n = hopset(graph, out), graph.vertices
        verdict, bag = verify(graph, added, 2, hopset=True), added.largest_bag or 0
        counts = (f"{count:,.0f}" for count in (n, bag, added.size, 2 * n * bag * math.log2(n)))
        print_row([name, *counts, rounded(added.seconds), "yes" if verdict else "no", rounded(verdict.seconds)])


def shortcut_sets(graphs: Mapping[str, Graph], out: Path) -> None:
    print("\nShortcut sets, written as CSV. The seconds of `pivots` include measuring the hopbound.")
    print_header("graph", "method", "edges", "hopbound", "s", "passes `verify`", "s")
    for name, graph in graphs.items():
        for method in "separators", "pivots":
            added = shortcuts(graph, out, method=method, seed=1)
            verdict = verify(graph, added, added.hopbound)
            row = [name, f"`{method}`", f"{added.size:,}", added.hopbound, rounded(added.seconds)]
            print_row([*row, "yes" if verdict else "no", rounded(verdict.seconds)])


def warm_up(out: Path) -> None:
    whole = cycle(2000, weighted=True)
    for graph in whole.unweighted(), whole, replace(whole, weights=np.linspace(1, 2, 2000)):
        solve(graph, "treewidth", 1)
        verify(graph, hopset(graph, out), 2, hopset=True)
    verify(whole, shortcuts(whole, out, method="pivots"), 2)


def main(folder: str) -> None:
    files = graph_files(Path(folder))
    graphs = {name: read(files[name], name.endswith("-w")) for name in NARROW if name in files}
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch, "added.csv")
        warm_up(out)
        cycles()
        diameters(graphs)
        hopsets(graphs, out)
        shortcut_sets(graphs, out)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
