"""Time NetworkX's functions with and without `backend="reachdiam"`, and check that the answers agree.

The graph is the largest strong component of a file, as a `networkx.DiGraph`. The backend's time includes reading
that object. NetworkX takes minutes a function on 10,000 vertices, so by default only `diameter` is timed.
"""

from __future__ import annotations

import argparse
import math
import sys
import time
from pathlib import Path
from typing import Any

import networkx as nx
from measure import print_header, print_row, rounded

from reachdiam.api.read import read
from reachdiam.nx_backend import FUNCTIONS
from reachdiam.search.parts import largest_component


def network_of(file: Path, weighted: bool) -> Any:
    graph = largest_component(read(file, weighted), strong=True)
    ends = graph.named(graph.tails), graph.named(graph.heads)
    if graph.weights is None:
        return nx.DiGraph(zip(*ends, strict=True))
    network = nx.DiGraph()
    edges = zip(*ends, graph.weights.tolist(), strict=True)
    network.add_weighted_edges_from(sorted(edges, key=lambda edge: -edge[2]))  # Of parallel edges the last stays.
    return network


def timed(name: str, network: Any, weight: str | None, backend: str) -> tuple[Any, float]:
    started = time.perf_counter()
    answer = getattr(nx, name)(network, weight=weight, backend=backend)
    return answer, time.perf_counter() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    parser.add_argument("--functions", nargs="+", choices=FUNCTIONS, default=["diameter"])
    parser.add_argument("--weighted", action="store_true")
    arguments = parser.parse_args()
    network, weight = network_of(arguments.file, arguments.weighted), "weight" if arguments.weighted else None
    print(network)
    print_header("function", "NetworkX, s", "first call, s", "next call, s", "ratio of the first", "answers agree")
    agreed = []
    for name in arguments.functions:
        (ours, first), (_, again) = (timed(name, network, weight, "reachdiam") for _ in range(2))
        theirs, seconds = timed(name, network, weight, "networkx")
        agreed.append(math.isclose(ours, theirs) if isinstance(theirs, float) else ours == theirs)
        print_row([name, *map(rounded, (seconds, first, again, seconds / first)), "yes" if agreed[-1] else "NO"])
    if not all(agreed):
        sys.exit("the answers disagree")


if __name__ == "__main__":
    main()
